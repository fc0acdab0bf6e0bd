#include "analysis/bifurcations/sweep.h"

#include <math.h>

SxSweep
sx_sweep_of_slider(const SxModel *model, guint parameter)
{
    const SxParameter *slider = &model->parameters[parameter];

    return (SxSweep){parameter, slider->range, slider->log};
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
sx_sweep_to_level(const SxSweep *self, double value)
{
    return (self->log ? log(value) : value) / measure_range(self);
}

SxRange
sx_sweep_levels(const SxSweep *self)
{
    return (SxRange){sx_sweep_to_level(self, self->range.lo),
                     sx_sweep_to_level(self, self->range.hi)};
}

double
sx_sweep_from_level(const SxSweep *self, double level)
{
    SxRange levels = sx_sweep_levels(self);

    if (level == levels.lo || level == levels.hi)
        return level == levels.lo ? self->range.lo : self->range.hi;
    return self->log ? exp(level * measure_range(self)) : level * measure_range(self);
}

double
sx_sweep_gap(const SxSweep *self, double a, double b)
{
    return fabs(sx_sweep_to_level(self, a) - sx_sweep_to_level(self, b));
}

double
sx_sweep_slope(const SxSweep *self, double value)
{
    return measure_range(self) * (self->log ? value : 1);
}
