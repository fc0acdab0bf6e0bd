/* What the pointer and fingers do on the plane.
 *
 * Signals:
 *   moved (): the pointer is somewhere else, or something else is under it
 *   menu (): a context menu is wanted at the pointer
 */
#pragma once

#include "app/views/plot-widget.h"

#define SX_TYPE_PLANE_INPUT (sx_plane_input_get_type())
G_DECLARE_FINAL_TYPE(SxPlaneInput, sx_plane_input, SX, PLANE_INPUT, GObject)

SxPlaneInput *sx_plane_input_new(SxSession *session, SxPlotWidget *plot);

/* Whether the pointer is over the axes' rectangle, and its place in the plot if so. */
gboolean sx_plane_input_get_pointer(SxPlaneInput *self, SxPoint *place);

/* Starts an orbit at a place of the plot, as a click on nothing does. */
void sx_plane_input_add_orbit(SxPlaneInput *self, SxPoint place);
