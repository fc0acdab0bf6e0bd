/* The signs of findings, for lists that point at the plot. */
#pragma once

#include "figure/figure.h"

/* Draws @item's marker or line sample, as on the plot, centred in @width × @height. */
void sx_symbol_draw(cairo_t *cr, const SxPortrait *portrait, SxItem item, const SxTheme *theme,
                    double width, double height);
