/* Ghosts and overlays on a plot. */
#pragma once

#include "figure/figure.h"
#include "figure/legend.h"

/* How many of them the figure shows. */
guint sx_comparisons_count(const SxPortrait *portrait);

/* Its entry: its label, or a word for it. */
void sx_comparison_describe(const SxDocument *document, guint index, SxLook look, SxLegend *legend);
