/* The quantiles of many sample paths against time. */
#pragma once

#include "figure/page/legend.h"
#include "portrait/portrait.h"

/* A band's edge in plotted units. On a log axis, 0 lies far out of view. */
double sx_band_place_edge(const SxAxis *axis, double value);

/* What the outer quantiles cover at @times, in plotted units; reversed if nothing. */
SxRange sx_band_range(const SxSpread *spread, const SxAxis *axis, SxRange times);

/* Draws nothing if there is no band for @axis. */
void sx_band_draw(const SxSpread *spread, const SxAxis *axis, const SxFrame *frame,
                  SxCanvas *canvas, SxColor color);
void sx_bands_describe(const SxSpread *spread, SxLegend *legend, SxColor color);
