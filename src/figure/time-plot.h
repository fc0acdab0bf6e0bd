/* The variables against time. */
#pragma once

#include "figure/figure.h"

/* Returns the axes' rectangle. @drawn gets the time axis and the left scale. */
SxRect sx_time_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
