/* The return map under the plane: each crossing of the section against the next. */
#pragma once

#include "app/views/pane.h"

#define SX_TYPE_RETURNS_PANE (sx_returns_pane_get_type())
G_DECLARE_FINAL_TYPE(SxReturnsPane, sx_returns_pane, SX, RETURNS_PANE, SxPane)

GtkWidget *sx_returns_pane_new(SxSession *session);
