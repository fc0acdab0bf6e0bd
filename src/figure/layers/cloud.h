/* Many sample paths at one time, as dots. */
#pragma once

#include "figure/page/frame.h"
#include "figure/page/legend.h"
#include "portrait/portrait.h"

/* Draws nothing while the portrait has no paths. */
void sx_cloud_draw(const SxPortrait *portrait, double time, const SxFrame *frame, SxCanvas *canvas,
                   const SxTheme *theme);

/* Says what share of the paths a layer lacks, if any. */
void sx_legend_add_lost(SxLegend *legend, double share);
