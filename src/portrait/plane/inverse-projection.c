#include "portrait/plane/inverse-projection-private.h"

#include <string.h>

const SxEvaluator *
sx_inverse_projection_run(SxInverseProjection *self, SxFormula formula)
{
    gsize size = self->count * sizeof(double);

    if (!self->evaluators[formula])
        self->evaluators[formula] = sx_evaluator_new(self->system, formula, SX_LANES);

    SxEvaluator *evaluator = self->evaluators[formula];
    memcpy(sx_evaluator_time(evaluator), self->time, size);
    for (guint v = 0; v < self->dimension; v++) {
        memcpy(sx_evaluator_variable(evaluator, v), self->variables[v].value, size);
        memcpy(sx_evaluator_log(evaluator, v), self->variables[v].log, size);
    }
    sx_evaluator_run(evaluator, self->count);
    return evaluator;
}

/* Sets all that the axes give outright, and the targets for the rest. */
static void
aim(SxInverseProjection *self, const SxPoint *points, guint count, double free_time)
{
    self->count = count;
    for (guint i = 0; i < count; i++) {
        self->time[i] = free_time;
        self->target[0][i] = points[i].x;
        self->target[1][i] = points[i].y;
    }
    for (guint a = 0; a < 2; a++) {
        const SxAxis *axis = &self->axes[a];
        const double *target = self->target[a];

        if (axis->coordinate == SX_COORDINATE_TIME) {
            for (guint i = 0; i < count; i++)
                self->time[i] = axis->log ? pow(10, target[i]) : target[i];
        } else if (axis->coordinate < self->dimension) {
            Variable *variable = &self->variables[axis->coordinate];
            for (guint i = 0; i < count; i++) {
                if (axis->log)
                    set_log(variable, i, target[i] * G_LN10);
                else
                    set_value(self, variable, i, target[i]);
            }
        }
    }
}

/* Off the middle, where a symmetric quantity has no slope. */
static double
plain_guess(const SxInverseProjection *self, guint variable)
{
    SxRange range = sx_system_get_box(self->system)[variable];

    return range.lo + 0.55 * (range.hi - range.lo);
}

/* A point that no state of the level set projects to becomes NaN. */
static void
keep_totals(SxInverseProjection *self)
{
    g_autofree double *state = g_new(double, self->dimension);

    for (guint i = 0; i < self->count; i++) {
        for (guint v = 0; v < self->dimension; v++)
            state[v] = self->variables[v].value[i];

        gboolean possible = sx_slice_keep_totals(self->system, self->slice->totals, state);
        for (guint v = 0; v < self->dimension; v++)
            if (!possible || self->variables[v].role == ROLE_HIDDEN)
                set_value(self, &self->variables[v], i, possible ? state[v] : NAN);
    }
}

void
sx_inverse_projection_solve(SxInverseProjection *self, const SxPoint *points, guint count)
{
    /* A forcing of amplitude 0 leaves the model autonomous, yet its formulas still read the time.
     */
    gboolean timed = self->slice || sx_system_is_autonomous(self->system);

    aim(self, points, count, timed ? sx_document_of(self->system)->portrait->moment : NAN);
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        if (variable->role == ROLE_SHOWN)
            continue;

        variable->by_log = stays_positive(self, v);
        if (variable->role == ROLE_SOUGHT)
            sx_inversion_guess(self, v, 0, self->invertible ? plain_guess(self, v) : NAN);
        else
            set_value(self, variable, 0, self->slice ? sx_slice_value(self->system, v) : NAN);
        for (guint i = 1; i < count; i++) {
            variable->best[i] = variable->best[0];
            variable->value[i] = variable->value[0];
            variable->log[i] = variable->log[0];
        }
    }
    if (self->invertible && self->n_quantity_axes > 0)
        sx_inversion_solve(self);
    if (self->slice && self->slice->totals)
        keep_totals(self);
}

const double *
sx_inverse_projection_values(const SxInverseProjection *self, guint variable)
{
    return self->variables[variable].value;
}

/* A hidden variable stays as it is in @state. */
static gboolean
move_from(SxInverseProjection *self, SxPoint point, const double *from, double *state)
{
    aim(self, &point, 1, 0);
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];

        variable->by_log = stays_positive(self, v) && from[v] > 0;
        if (variable->role == ROLE_SOUGHT)
            sx_inversion_guess(self, v, 0, from[v]);
        else if (variable->role == ROLE_HIDDEN)
            set_value(self, variable, 0, state[v]);
    }
    if (self->n_quantity_axes > 0)
        sx_inversion_solve(self);
    if (self->slice && self->slice->totals)
        keep_totals(self);

    for (guint v = 0; v < self->dimension; v++) {
        Role role = self->variables[v].role;
        double value = self->variables[v].value[0];

        if (!isfinite(value) || (role != ROLE_HIDDEN && value == MIN_VALUE) ||
            (role == ROLE_SOUGHT && value < 0 && stays_positive(self, v)))
            return FALSE;
    }
    for (guint v = 0; v < self->dimension; v++)
        state[v] = self->variables[v].value[0];
    return TRUE;
}

gboolean
sx_inverse_projection_move_state(SxInverseProjection *self, SxPoint point, double *state)
{
    if (!sx_point_is_finite(point))
        return FALSE;
    if (move_from(self, point, state, state))
        return TRUE;

    g_autofree double *plain = g_new0(double, self->dimension);
    for (guint v = 0; v < self->dimension; v++)
        plain[v] = plain_guess(self, v);
    return move_from(self, point, plain, state);
}

static gboolean
has_time_axis(const SxInverseProjection *self)
{
    return self->axes[0].coordinate == SX_COORDINATE_TIME ||
           self->axes[1].coordinate == SX_COORDINATE_TIME;
}

/* Against time, or in a view of three axes, no slice would say anything about the orbits. */
static SxSlice *
choose_slice(const SxInverseProjection *self)
{
    const SxDocument *document = sx_document_of(self->system);

    if (!self->invertible || has_time_axis(self) || document->portrait->n_view_axes == 3 ||
        sx_inverse_projection_is_complete(self))
        return NULL;

    SxSlice *slice = g_malloc0(sizeof(SxSlice) + self->dimension * sizeof(SxHeld));
    slice->time = sx_system_is_autonomous(self->system) ? NAN : document->portrait->moment;
    slice->totals =
        sx_slice_find_totals(self->system, self->axes[0].coordinate, self->axes[1].coordinate);
    for (guint v = 0; v < self->dimension; v++)
        if (self->variables[v].role == ROLE_HIDDEN && !sx_slice_hides(slice, v))
            slice->held[slice->n_held++] = (SxHeld){v, sx_slice_value(self->system, v)};
    return slice;
}

SxInverseProjection *
sx_inverse_projection_new(SxSystem *system, const SxPlane *plane)
{
    SxInverseProjection *self = g_new0(SxInverseProjection, 1);
    SxPoint scale = sx_plane_is_usable(plane) ? sx_plane_scale(plane) : (SxPoint){1, 1};

    self->system = sx_system_ref(system);
    self->axes[0] = plane->x;
    self->axes[1] = plane->y;
    self->scale[0] = scale.x;
    self->scale[1] = scale.y;
    self->dimension = sx_system_get_dimension(system);
    self->n_quantity_axes = shows_quantity(self, 0) + shows_quantity(self, 1);
    self->variables = g_new0(Variable, self->dimension);
    for (guint v = 0; v < self->dimension; v++)
        if (v != plane->x.coordinate && v != plane->y.coordinate)
            self->variables[v].role = ROLE_HIDDEN;
    self->invertible = (self->n_quantity_axes == 0 || sx_inversion_survey(self)) &&
                       plane->x.coordinate != plane->y.coordinate;
    self->slice = choose_slice(self);
    return self;
}

void
sx_inverse_projection_free(SxInverseProjection *self)
{
    for (guint i = 0; i < SX_N_FORMULAS; i++)
        g_clear_pointer(&self->evaluators[i], sx_evaluator_free);
    g_free(self->slice);
    g_free(self->variables);
    sx_system_unref(self->system);
    g_free(self);
}

gboolean
sx_inverse_projection_hides_variables(const SxInverseProjection *self)
{
    for (guint v = 0; v < self->dimension; v++)
        if (self->variables[v].role == ROLE_HIDDEN)
            return TRUE;
    return FALSE;
}

gboolean
sx_inverse_projection_shows_sums(const SxInverseProjection *self)
{
    return self->n_sought > self->n_quantity_axes;
}

gboolean
sx_inverse_projection_is_complete(const SxInverseProjection *self)
{
    return self->invertible && !sx_inverse_projection_hides_variables(self) &&
           (sx_system_is_autonomous(self->system) || has_time_axis(self));
}

const SxSlice *
sx_inverse_projection_get_slice(const SxInverseProjection *self)
{
    return self->slice;
}
