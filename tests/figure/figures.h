/* Making figures and reading them, for the tests of plots. */
#pragma once

#include "figure/figure.h"
#include "picture.h"

SxPortrait *portrait_of(const char *text);

/* Light, and 700 × 600. */
SxFigure figure_of(SxPlot plot, SxPortrait *portrait);

char *svg_of(const SxFigure *figure, SxPlane *drawn);

/* Takes @bytes, which must not be NULL. */
char *text_of(GBytes *bytes);

/* @words are sought in the result of svg_texts(). */
gboolean says(const SxFigure *figure, const char *words);
gboolean has_layer(const SxFigure *figure, const char *id);

/* @point is in plotted units. */
gboolean shows_color(const SxFigure *figure, SxPoint point, SxColor color);

/* The pixel @dx and @dy from where @point is drawn. */
SxPoint near(SxRect area, const SxPlane *plane, SxPoint point, double dx, double dy);
