/* The confidence band of a fit, in the time series. */
#pragma once

#include "figure/layers/bands.h"
#include "portrait/results.h"

/* The report whose bands are to be drawn, or NULL. */
const SxFitReport *sx_confidence_find(const SxPortrait *portrait);

void sx_confidence_draw(const SxFitReport *report, const SxAxis *axis, const SxFrame *frame,
                        SxCanvas *canvas, SxColor color);

void sx_confidence_describe(SxLegend *legend, SxColor color);
