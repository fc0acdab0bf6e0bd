/* Shows an angle on a plane: all that differs by whole turns is drawn at the same place. */
#pragma once

#include "portrait/geometry/curve-builder.h"
#include "portrait/plane/projection.h"

/* The length of a turn along each axis, or 0. Against time an angle is wrapped only if the view is
 * no higher than a turn, so that a time series can show the turns add up. */
SxPoint sx_wrapping_get_turns(const SxPlane *plane, const SxModel *model);

/* As sx_projection_point(), but a point out of view is moved by whole turns towards the view. */
SxPoint sx_wrapping_place(SxProjection *projection, double time, const double *state,
                          const double *logs);

/* Lets @builder keep what lies any number of turns away. */
void sx_wrapping_open(SxCurveBuilder *builder, SxPoint turns);

/* Takes @curves, and returns all their copies that reach into the view. */
GPtrArray *sx_wrapping_repeat(GPtrArray *curves, const SxPlane *plane, SxPoint turns);
