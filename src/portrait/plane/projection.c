#include "portrait/plane/projection.h"

#include "portrait/plane/inverse-projection.h"

#include <glib/gi18n.h>
#include <string.h>

struct SxProjection {
    SxSystem *system;
    SxPlane plane;
    guint dimension;
    SxInverseProjection *inverse;
    SxEvaluator *quantities; /* NULL unless an axis shows one */
};

static gboolean
shows_quantity(const SxProjection *self, const SxAxis *axis)
{
    return axis->coordinate >= self->dimension && axis->coordinate != SX_COORDINATE_TIME;
}

SxProjection *
sx_projection_new(SxSystem *system, const SxPlane *plane)
{
    SxProjection *self = g_new0(SxProjection, 1);

    self->system = sx_system_ref(system);
    self->plane = *plane;
    self->dimension = sx_system_get_dimension(system);
    self->inverse = sx_inverse_projection_new(system, plane);
    if (shows_quantity(self, &plane->x) || shows_quantity(self, &plane->y))
        self->quantities = sx_evaluator_new(system, SX_FORMULA_QUANTITIES, 1);
    return self;
}

void
sx_projection_free(SxProjection *self)
{
    g_clear_pointer(&self->quantities, sx_evaluator_free);
    sx_inverse_projection_free(self->inverse);
    sx_system_unref(self->system);
    g_free(self);
}

SxSystem *
sx_projection_get_system(const SxProjection *self)
{
    return self->system;
}

const SxPlane *
sx_projection_get_plane(const SxProjection *self)
{
    return &self->plane;
}

gboolean
sx_projection_is_shareable(const SxProjection *self)
{
    return !self->quantities;
}

static double
plotted(const SxProjection *self, const SxAxis *axis, double time, const double *state,
        const double *logs)
{
    double value = time;

    if (axis->coordinate < self->dimension) {
        if (axis->log && logs)
            return logs[axis->coordinate] / G_LN10;
        value = state[axis->coordinate];
    } else if (axis->coordinate != SX_COORDINATE_TIME) {
        value = *sx_evaluator_output(self->quantities, axis->coordinate - self->dimension);
    }
    return axis->log ? log10(value) : value;
}

SxPoint
sx_projection_point(SxProjection *self, double time, const double *state, const double *logs)
{
    if (self->quantities) {
        *sx_evaluator_time(self->quantities) = time;
        for (guint v = 0; v < self->dimension; v++) {
            *sx_evaluator_variable(self->quantities, v) = state[v];
            *sx_evaluator_log(self->quantities, v) = logs ? logs[v] : log(state[v]);
        }
        sx_evaluator_run(self->quantities, 1);
    }
    return (SxPoint){plotted(self, &self->plane.x, time, state, logs),
                     plotted(self, &self->plane.y, time, state, logs)};
}

gboolean
sx_projection_state(SxProjection *self, SxPoint point, double *state)
{
    return sx_inverse_projection_move_state(self->inverse, point, state);
}

const char *
sx_projection_describe_click(const SxProjection *self)
{
    if (sx_inverse_projection_shows_sums(self->inverse))
        return _("The variables behind each axis keep the proportions that they have in the "
                 "selected orbit");

    const SxSlice *slice = sx_inverse_projection_get_slice(self->inverse);
    if (sx_inverse_projection_hides_variables(self->inverse) &&
        !(slice && slice->totals && slice->n_held == 0))
        return _("The variables that are not shown start as in the selected orbit");
    return NULL;
}

gboolean
sx_projection_is_complete(const SxProjection *self)
{
    return sx_inverse_projection_is_complete(self->inverse);
}

const SxSlice *
sx_projection_get_slice(const SxProjection *self)
{
    return sx_inverse_projection_get_slice(self->inverse);
}

gboolean
sx_projection_has_field(const SxProjection *self)
{
    return sx_inverse_projection_is_complete(self->inverse) ||
           sx_inverse_projection_get_slice(self->inverse);
}

/* The rate of each lifted state along @axis, where it stands at @places. @reduced holds their
 * reduced rates, which give a log axis its rate without dividing by a tiny population. */
static void
axis_rates(SxProjection *self, const SxAxis *axis, const SxEvaluator *reduced, const double *places,
           guint count, double *rates)
{
    guint coordinate = axis->coordinate;

    if (coordinate == SX_COORDINATE_TIME) {
        for (guint i = 0; i < count; i++)
            rates[i] = 1;
    } else if (coordinate >= self->dimension) {
        const SxEvaluator *evaluator =
            sx_inverse_projection_run(self->inverse, SX_FORMULA_QUANTITY_RATES);
        memcpy(rates, sx_evaluator_output(evaluator, coordinate - self->dimension),
               count * sizeof(double));
    } else {
        memcpy(rates, sx_evaluator_output(reduced, coordinate), count * sizeof(double));
    }

    gboolean per_capita =
        coordinate < self->dimension && sx_system_is_proportional(self->system, coordinate);
    for (guint i = 0; i < count; i++) {
        if (axis->log)
            rates[i] /= per_capita ? G_LN10 : G_LN10 * exp(G_LN10 * fmax(places[i], -300));
        else if (per_capita)
            rates[i] = places[i] == 0 ? 0 : rates[i] * places[i];
    }
}

static void
block_velocities(SxProjection *self, const SxPoint *points, guint count, SxPoint *velocities)
{
    double places[2][SX_LANES];
    double rates[2][SX_LANES];

    for (guint i = 0; i < count; i++) {
        places[0][i] = points[i].x;
        places[1][i] = points[i].y;
    }
    sx_inverse_projection_solve(self->inverse, points, count);

    const SxEvaluator *reduced = sx_inverse_projection_run(self->inverse, SX_FORMULA_REDUCED_RATES);
    const double *found = sx_inverse_projection_values(self->inverse, 0);
    axis_rates(self, &self->plane.x, reduced, places[0], count, rates[0]);
    axis_rates(self, &self->plane.y, reduced, places[1], count, rates[1]);
    for (guint i = 0; i < count; i++) {
        velocities[i] = (SxPoint){rates[0][i], rates[1][i]};
        if (isnan(found[i]) || !sx_point_is_finite(velocities[i]))
            velocities[i] = (SxPoint){NAN, NAN};
    }
}

void
sx_projection_velocities(SxProjection *self, const SxPoint *points, guint count,
                         SxPoint *velocities)
{
    if (!sx_projection_has_field(self)) {
        for (guint i = 0; i < count; i++)
            velocities[i] = (SxPoint){NAN, NAN};
        return;
    }
    for (guint done = 0; done < count; done += SX_LANES)
        block_velocities(self, points + done, MIN(count - done, SX_LANES), velocities + done);
}

void
sx_projection_evaluate(SxProjection *self, SxFormula formula, guint output, const SxPoint *points,
                       guint count, double *values)
{
    for (guint done = 0; done < count; done += SX_LANES) {
        guint block = MIN(count - done, SX_LANES);

        sx_inverse_projection_solve(self->inverse, points + done, block);
        memcpy(values + done,
               sx_evaluator_output(sx_inverse_projection_run(self->inverse, formula), output),
               block * sizeof(double));
    }
}
