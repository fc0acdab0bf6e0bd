/* Entries for a Lyapunov and a Dulac candidate. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define SX_TYPE_CANDIDATES_FORM (sx_candidates_form_get_type())
G_DECLARE_FINAL_TYPE(SxCandidatesForm, sx_candidates_form, SX, CANDIDATES_FORM, AdwBin)

GtkWidget *sx_candidates_form_new(SxSession *session);
