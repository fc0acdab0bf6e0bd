/* Draws one plot. The screen and every export use this, from any thread. */
#pragma once

#include "figure/figure-spec.h"

/* Translated. */
const char *sx_plot_title(SxPlot plot);

/* Whether the model has such a plot. If not, G_IO_ERROR_NOT_SUPPORTED says why. */
gboolean sx_plot_suits(SxPlot plot, const SxDocument *document, GError **error);

/* Where the axes' rectangle lies in a phase figure of @system; compute its portrait for that
 * size. It does not depend on the ranges, so it holds still during a zoom. */
SxRect sx_figure_plot_area(SxSystem *system, double width, double height, gboolean captioned);

/* Returns the axes' rectangle, and in @drawn, which may be NULL, the axes themselves. */
SxRect sx_figure_draw(const SxFigure *self, cairo_t *cr, SxPlane *drawn);
SxRect sx_figure_paint(const SxFigure *self, SxCanvas *canvas, SxPlane *drawn);

/* @theme, unless the document is to be printed in black and white. */
const SxTheme *sx_figure_theme_for(const SxDocument *document, const SxTheme *theme);

/* The portrait alone, without axes or text, filling the figure. */
void sx_figure_draw_thumbnail(const SxFigure *self, cairo_t *cr);
