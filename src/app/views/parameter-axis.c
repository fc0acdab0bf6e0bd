#include "app/views/parameter-axis.h"

#include "base/number.h"
#include "figure/plots/diagram-view.h"

#include <math.h>

/* A log scale shows this share of a range's upper end, if the range reaches down to 0. */
#define LOG_LOWER_SHARE 1e-3

/* The ends of a range are rounded more finely than values, so that zooming does not drift. */
#define END_FINENESS 5

double
sx_parameter_axis_locate(const SxAxis *axis, const SxModel *model)
{
    double value =
        axis->coordinate < model->n_parameters ? model->parameters[axis->coordinate].value : NAN;

    return axis->log ? log10(value) : value;
}

double
sx_parameter_axis_value(const SxAxis *axis, double pixels, double position)
{
    double pixel = (axis->range.hi - axis->range.lo) / pixels;
    double value = axis->log ? pow(10, position) : position;

    return sx_number_round(value, axis->log ? value * pixel * G_LN10 : pixel);
}

SxParameterAxis
sx_parameter_axis_choice(const SxAxis *axis, double pixels)
{
    SxRange range = {sx_parameter_axis_value(axis, END_FINENESS * pixels, axis->range.lo),
                     sx_parameter_axis_value(axis, END_FINENESS * pixels, axis->range.hi)};

    return (SxParameterAxis){axis->coordinate, axis->log, TRUE, range};
}

SxParameterAxis
sx_parameter_axis_with_log(const SxModel *model, SxParameterAxis choice, gboolean log)
{
    SxRange range = sx_sweep_of_axis(model, &choice).range;

    if (log && range.lo <= 0)
        range.lo = sx_number_round(LOG_LOWER_SHARE * range.hi, LOG_LOWER_SHARE * range.hi);
    return (SxParameterAxis){choice.parameter, log, TRUE, range};
}
