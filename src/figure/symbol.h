/* The symbols of findings, for lists that refer to the plot. */
#pragma once

#include "figure/figure.h"
#include "figure/style.h"

/* Blank if there is no such item. */
SxStyle sx_symbol_style(const SxPortrait *portrait, SxItem item, const SxTheme *theme);

/* Draws @item's marker or line sample, as on the plot, centred in @width × @height. */
void sx_symbol_draw(cairo_t *cr, const SxPortrait *portrait, SxItem item, const SxTheme *theme,
                    double width, double height);
