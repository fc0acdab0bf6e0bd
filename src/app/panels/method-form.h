/* How orbits are computed and read: a paper's fixed scheme, and the individuals in a unit. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_METHOD_FORM (sx_method_form_get_type())
G_DECLARE_FINAL_TYPE(SxMethodForm, sx_method_form, SX, METHOD_FORM, AdwBin)

GtkWidget *sx_method_form_new(SxSession *session);
