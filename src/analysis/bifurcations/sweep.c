#include "analysis/bifurcations/sweep.h"

#include <math.h>

SxSweep
sx_sweep_of_slider(const SxModel *model, guint parameter)
{
    const SxParameter *slider = &model->parameters[parameter];

    return (SxSweep){parameter, slider->range, slider->log};
}

gboolean
sx_sweep_equal(SxSweep a, SxSweep b)
{
    return a.parameter == b.parameter && a.log == b.log && sx_range_equal(a.range, b.range);
}

double
sx_sweep_share(const SxSweep *self, double value)
{
    SxRange range = self->range;

    if (self->log)
        return (log(value) - log(range.lo)) / (log(range.hi) - log(range.lo));
    return (value - range.lo) / (range.hi - range.lo);
}

double
sx_sweep_value(const SxSweep *self, double share)
{
    SxRange range = self->range;

    if (share == 0 || share == 1)
        return share == 0 ? range.lo : range.hi;
    if (self->log)
        return exp((1 - share) * log(range.lo) + share * log(range.hi));
    return (1 - share) * range.lo + share * range.hi;
}

static double
measure_range(const SxSweep *self)
{
    SxRange range = self->range;

    return self->log ? log(range.hi) - log(range.lo) : range.hi - range.lo;
}

double
sx_sweep_scale(const SxSweep *self, double value)
{
    return (self->log ? log(value) : value) / measure_range(self);
}

SxRange
sx_sweep_scaled_range(const SxSweep *self)
{
    return (SxRange){sx_sweep_scale(self, self->range.lo), sx_sweep_scale(self, self->range.hi)};
}

double
sx_sweep_unscale(const SxSweep *self, double scaled_value)
{
    SxRange scaled_range = sx_sweep_scaled_range(self);

    if (scaled_value == scaled_range.lo || scaled_value == scaled_range.hi)
        return scaled_value == scaled_range.lo ? self->range.lo : self->range.hi;
    return self->log ? exp(scaled_value * measure_range(self)) : scaled_value * measure_range(self);
}

double
sx_sweep_gap(const SxSweep *self, double a, double b)
{
    return fabs(sx_sweep_scale(self, a) - sx_sweep_scale(self, b));
}

double
sx_sweep_slope(const SxSweep *self, double value)
{
    return measure_range(self) * (self->log ? value : 1);
}
