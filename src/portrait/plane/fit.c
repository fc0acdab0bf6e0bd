/* The ranges that hold what a portrait has found. */
#include "portrait/plane/box.h"
#include "portrait/portrait.h"

#define MARGIN 0.06
#define SAMPLES_AN_ORBIT 2000
#define SAMPLES_A_STEP 4

/* Findings that span less than this share of their size are one point. */
#define MIN_SPAN 1e-6

typedef struct {
    SxProjection *projection;
    SxRange x;
    SxRange y;
} Bounds;

static void
include_point(Bounds *self, SxPoint point)
{
    if (!sx_point_is_finite(point))
        return;
    self->x = sx_range_hull(self->x, (SxRange){point.x, point.x});
    self->y = sx_range_hull(self->y, (SxRange){point.y, point.y});
}

/* An orbit that escapes counts only near the box. */
static void
include_orbit(Bounds *self, const SxOrbit *orbit)
{
    const SxSystem *system = sx_projection_get_system(self->projection);
    guint dimension = sx_system_get_dimension(system);
    g_autofree double *state = g_new(double, 2 * dimension);
    double *logs = state + dimension;
    guint n_steps = sx_orbit_n_steps(orbit);
    SxEnd end = sx_orbit_get_summary(orbit)->end;
    gboolean escapes = end == SX_END_ESCAPED || end == SX_END_SINGULAR;

    for (guint i = 0; i < n_steps; i += 1 + n_steps / SAMPLES_AN_ORBIT) {
        SxStep step = sx_orbit_get_step(orbit, i);

        for (guint k = sx_system_get_model(system)->is_map ? SAMPLES_A_STEP : 1;
             k <= SAMPLES_A_STEP; k++) {
            double theta = (double)k / SAMPLES_A_STEP;
            sx_step_state(&step, theta, state, logs);
            if (!escapes || sx_box_is_near(system, state))
                include_point(self, sx_projection_point(self->projection,
                                                        sx_step_time(&step, theta), state, logs));
        }
    }
}

static void
include_compared(Bounds *self, const SxCompared *compared)
{
    if (!compared->fits)
        return;

    g_autoptr(SxProjection) projection = sx_projection_new(compared->system, &compared->plane);
    Bounds bounds = {projection, self->x, self->y};

    for (guint i = 0; i < compared->trajectories->len; i++)
        include_orbit(&bounds, sx_trajectory_at(compared->trajectories, i)->orbit);
    *self = (Bounds){self->projection, bounds.x, bounds.y};
}

/* A population's axis is not given a negative margin. */
static SxRange
fit_axis(const SxSystem *system, const SxAxis *axis, SxRange held)
{
    if (axis->coordinate == SX_COORDINATE_TIME || !isfinite(held.hi - held.lo))
        return axis->range;

    double span = held.hi - held.lo;
    double margin = MARGIN * span;
    if (span <= MIN_SPAN * fabs(held.hi))
        margin = (axis->range.hi - axis->range.lo) / 2;

    SxRange range = {held.lo - margin, held.hi + margin};
    if (!axis->log && held.lo >= 0 && axis->coordinate < sx_system_get_dimension(system) &&
        sx_system_get_box(system)[axis->coordinate].lo >= 0)
        range.lo = fmax(range.lo, 0);
    return range;
}

SxPlane
sx_portrait_fit(const SxPortrait *self)
{
    g_autoptr(SxProjection) projection = sx_projection_new(self->system, &self->plane);
    Bounds bounds = {projection, SX_RANGE_EMPTY, SX_RANGE_EMPTY};
    SxPlane plane = self->plane;

    for (guint i = 0; i < sx_count(self->trajectories); i++) {
        const SxTrajectory *trajectory = self->trajectories->pdata[i];
        include_point(&bounds, trajectory->start);
        include_orbit(&bounds, trajectory->orbit);
    }
    for (guint i = 0; i < sx_count(self->equilibria); i++)
        include_point(&bounds,
                      ((const SxEquilibriumShape *)self->equilibrium_shapes->pdata[i])->at);
    for (guint i = 0; i < sx_count(self->cycles); i++)
        include_orbit(&bounds, ((const SxCycle *)self->cycles->pdata[i])->orbit);
    for (guint i = 0; i < sx_count(self->comparisons); i++)
        include_compared(&bounds, self->comparisons->pdata[i]);

    plane.x.range = fit_axis(self->system, &plane.x, bounds.x);
    plane.y.range = fit_axis(self->system, &plane.y, bounds.y);
    return sx_plane_is_usable(&plane) ? plane : self->plane;
}
