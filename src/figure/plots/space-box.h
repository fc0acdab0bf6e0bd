/* The walls, grid, ticks and titles of the 3-D view. */
#pragma once

#include "figure/plots/space.h"

/* Where along @axis the wall behind the box stands: −0.5 or 0.5. */
double sx_space_back_wall(const SxSpace *space, int axis);

void sx_space_draw_walls(const SxSpace *space, SxCanvas *canvas, const SxTheme *theme);
void sx_space_draw_scales(const SxSpace *space, SxCanvas *canvas, const SxModel *model,
                          const SxTheme *theme);
