/* Ghosts and overlays on a plot. */
#pragma once

#include "figure/figure.h"
#include "figure/page/legend.h"

/* How many of them the figure shows. */
guint sx_comparisons_count(const SxPortrait *portrait);

/* Its entry: its label, or a word for it. */
void sx_comparison_describe(const SxDocument *document, guint index, SxStyle style,
                            SxLegend *legend);

/* Its look among orbits. */
SxStyle sx_comparison_style(const SxDocument *document, guint index, const SxTheme *theme);
