/* Goes between states and points of a plane. It belongs to one thread. */
#pragma once

#include "analysis/plane/plane.h"
#include "model/formula.h"

typedef struct SxProjection SxProjection;

SxProjection *sx_projection_new(SxSystem *system, const SxPlane *plane);
void sx_projection_free(SxProjection *self);

SxSystem *sx_projection_get_system(const SxProjection *self);
const SxPlane *sx_projection_get_plane(const SxProjection *self);

/* @logs may be NULL. The point is not finite if the state has no place, as 0 on a log axis. */
SxPoint sx_projection_point(SxProjection *self, double time, const double *state,
                            const double *logs);

/* Changes @state so that it shows at @point; variables that the axes leave free keep their
 * values. FALSE, with @state untouched, if there is no such state or doubles cannot hold it. */
gboolean sx_projection_state(SxProjection *self, SxPoint point, double *state);

/* Whether a point fixes the whole state, and the time if that matters, so that a field and
 * nullclines have a meaning. */
gboolean sx_projection_is_complete(const SxProjection *self);

/* The flow at each point, in plotted units a unit of time; NaN where there is none. */
void sx_projection_velocities(SxProjection *self, const SxPoint *points, guint count,
                              SxPoint *velocities);

/* One output of @formula at each point; NaN where it needs something that the point leaves free. */
void sx_projection_evaluate(SxProjection *self, SxFormula formula, guint output,
                            const SxPoint *points, guint count, double *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxProjection, sx_projection_free)
