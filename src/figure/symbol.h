/* The signs of findings, for lists that point at the plot. */
#pragma once

#include "figure/figure.h"
#include "figure/look.h"

/* Blank if there is no such item. */
SxLook sx_symbol_look(const SxPortrait *portrait, SxItem item, const SxTheme *theme);

/* Draws @item's marker or line sample, as on the plot, centred in @width × @height. */
void sx_symbol_draw(cairo_t *cr, const SxPortrait *portrait, SxItem item, const SxTheme *theme,
                    double width, double height);
