/* Field data on a plot. */
#pragma once

#include "figure/page/frame.h"
#include "figure/style.h"

/* Returns SxPoint, in plotted units, for the observations that have a place on @plane. A named
 * quantity that was not observed is worked out if all the variables were. */
GArray *sx_observations_place(const SxDataSet *set, SxSystem *system, const SxPlane *plane);

/* Markers, joined in their order by @style's line. */
void sx_observations_draw(GArray *points, const SxFrame *frame, SxCanvas *canvas, SxStyle style,
                          const SxTheme *theme);

/* Its label, or a word for it. */
const char *sx_observations_name(const SxDataSet *set);
