/* For models of more than two variables: the values at which the hidden variables are held for the
 * direction field, and the position of the Poincaré section. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_SLICE_FORM (sx_slice_form_get_type())
G_DECLARE_FINAL_TYPE(SxSliceForm, sx_slice_form, SX, SLICE_FORM, AdwBin)

GtkWidget *sx_slice_form_new(SxSession *session);
