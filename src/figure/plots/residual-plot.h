/* A small plot of a fit's residuals against time. */
#pragma once

#include "analysis/fit/fit-report.h"
#include "figure/canvas/canvas.h"
#include "portrait/plane/plane.h"

/* A variable has the colour that it has on @plane. */
void sx_residual_plot_draw(const SxFitReport *report, const SxPlane *plane, SxCanvas *canvas,
                           SxRect area, const SxTheme *theme);
