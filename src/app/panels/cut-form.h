/* How a model of more than two variables is cut: where the hidden ones are held for the field,
 * and where the Poincaré section lies. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_CUT_FORM (sx_cut_form_get_type())
G_DECLARE_FINAL_TYPE(SxCutForm, sx_cut_form, SX, CUT_FORM, AdwBin)

GtkWidget *sx_cut_form_new(SxSession *session);
