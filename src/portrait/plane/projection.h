/* Converts between states and points of a plane. It belongs to one thread. */
#pragma once

#include "model/formula.h"
#include "portrait/plane/slice.h"

typedef struct SxProjection SxProjection;

SxProjection *sx_projection_new(SxSystem *system, const SxPlane *plane);
void sx_projection_free(SxProjection *self);

SxSystem *sx_projection_get_system(const SxProjection *self);
const SxPlane *sx_projection_get_plane(const SxProjection *self);

/* @logs may be NULL. The point is not finite if the state has no place, as 0 on a log axis. */
SxPoint sx_projection_point(SxProjection *self, double time, const double *state,
                            const double *logs);

/* Whether several threads may call that at once. */
gboolean sx_projection_is_shareable(const SxProjection *self);

/* Changes @state so that it shows at @point; variables that the axes leave free keep their
 * values. FALSE, with @state untouched, if there is no such state or doubles cannot hold it. */
gboolean sx_projection_state(SxProjection *self, SxPoint point, double *state);

/* A translated sentence on how a click sets what the axes leave free; NULL if that is nothing. */
const char *sx_projection_describe_click(const SxProjection *self);

/* Whether a point fixes the whole state, and the time if that matters. */
gboolean sx_projection_is_complete(const SxProjection *self);

/* What else must be held for a point to fix it. NULL if nothing, or if that would not help. */
const SxSlice *sx_projection_get_slice(const SxProjection *self);

/* Whether it is complete or has a slice, so that a field and nullclines have a meaning. */
gboolean sx_projection_has_field(const SxProjection *self);

/* The flow at each point, in plotted units a unit of time; NaN where there is none. */
void sx_projection_velocities(SxProjection *self, const SxPoint *points, guint count,
                              SxPoint *velocities);

/* One output of @formula at each point; NaN where it needs what point and slice leave free. */
void sx_projection_evaluate(SxProjection *self, SxFormula formula, guint output,
                            const SxPoint *points, guint count, double *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxProjection, sx_projection_free)
