/* The phase plane with its tools, or what stands in for it while there is no model. It expects
 * the actions of plane-actions.h on an ancestor. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_PLANE_VIEW (sx_plane_view_get_type())
G_DECLARE_FINAL_TYPE(SxPlaneView, sx_plane_view, SX, PLANE_VIEW, AdwBin)

GtkWidget *sx_plane_view_new(SxSession *session);

/* Gives the keyboard to the plane itself. */
void sx_plane_view_focus(GtkWidget *view);
