/* The sliders that float over the plane in full screen, with a menu that chooses them. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_FLOATING_SLIDERS (sx_floating_sliders_get_type())
G_DECLARE_FINAL_TYPE(SxFloatingSliders, sx_floating_sliders, SX, FLOATING_SLIDERS, AdwBin)

/* It starts hidden, and has rows only while it is visible. */
GtkWidget *sx_floating_sliders_new(SxSession *session);
