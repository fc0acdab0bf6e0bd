/* Parameters as the axes of a plot. Positions on them are in plotted units. */
#pragma once

#include "portrait/plane/plane.h"

/* The position of the parameter's present value; @axis has its index for a coordinate. */
double sx_parameter_axis_locate(const SxAxis *axis, const SxModel *model);

/* The shortest decimal within a pixel of @position, on an axis that is @pixels long. */
double sx_parameter_axis_value(const SxAxis *axis, double pixels, double position);

/* The choice that shows @axis's range. */
SxParameterAxis sx_parameter_axis_choice(const SxAxis *axis, double pixels);

/* @choice on the other kind of scale, with a range that suits it. */
SxParameterAxis sx_parameter_axis_with_log(const SxModel *model, SxParameterAxis choice,
                                           gboolean log);
