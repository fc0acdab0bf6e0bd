/* The regime map. Dragging in it sets both of its parameters. */
#pragma once

#include "app/views/pane.h"

#define SX_TYPE_REGIME_PANE (sx_regime_pane_get_type())
G_DECLARE_FINAL_TYPE(SxRegimePane, sx_regime_pane, SX, REGIME_PANE, SxPane)

GtkWidget *sx_regime_pane_new(SxSession *session);
