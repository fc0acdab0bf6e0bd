/* The form for the integration scheme, the individuals in a unit of density, and the forcing
 * period. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_METHOD_FORM (sx_method_form_get_type())
G_DECLARE_FINAL_TYPE(SxMethodForm, sx_method_form, SX, METHOD_FORM, AdwBin)

GtkWidget *sx_method_form_new(SxSession *session);
