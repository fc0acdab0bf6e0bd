/* A parameter over a range. */
#pragma once

#include "model/model.h"

typedef struct {
    guint parameter;
    SxRange range; /* lo < hi */
    gboolean log;  /* steps and widths go by the logarithm; the range must be positive */
} SxSweep;

/* Over the slider's range, on its scale. */
SxSweep sx_sweep_of_slider(const SxModel *model, guint parameter);

gboolean sx_sweep_equal(SxSweep a, SxSweep b);

/* How far along the range @value lies, from 0 to 1, and back. */
double sx_sweep_share(const SxSweep *self, double value);
double sx_sweep_value(const SxSweep *self, double share);

/* As an unknown, the parameter is scaled so that its range has length 1. It is not shifted, which
 * would cost digits near 0. */
double sx_sweep_scale(const SxSweep *self, double value);
double sx_sweep_unscale(const SxSweep *self, double scaled_value);
SxRange sx_sweep_scaled_range(const SxSweep *self);

/* The distance between two values, once scaled. */
double sx_sweep_gap(const SxSweep *self, double a, double b);

/* The derivative of the value by the scaled value. */
double sx_sweep_slope(const SxSweep *self, double value);
