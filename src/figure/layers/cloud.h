/* Many sample paths at one time, as dots. */
#pragma once

#include "figure/page/frame.h"
#include "figure/page/legend.h"
#include "figure/plots/space.h"

/* Draws nothing while the portrait has no paths. */
void sx_cloud_draw(const SxPortrait *portrait, double time, const SxFrame *frame, SxCanvas *canvas,
                   const SxTheme *theme);

/* The dots in the 3-D view. Nearer ones are larger. */
void sx_cloud_draw_in_space(const SxPortrait *portrait, double time, const SxSpace *space,
                            SxCanvas *canvas, const SxTheme *theme);

/* When a cloud that does not move is shown. The portrait must have one. */
double sx_cloud_still_time(const SxPortrait *portrait);
