#include "portrait/plane/projection-private.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean
has_time_axis(const SxProjection *self)
{
    return self->axes[0].coordinate == SX_COORDINATE_TIME ||
           self->axes[1].coordinate == SX_COORDINATE_TIME;
}

static gboolean
hides_variables(const SxProjection *self)
{
    for (guint v = 0; v < self->dimension; v++)
        if (self->variables[v].role == ROLE_HIDDEN)
            return TRUE;
    return FALSE;
}

gboolean
sx_projection_is_complete(const SxProjection *self)
{
    return self->invertible && !hides_variables(self) &&
           (sx_system_is_autonomous(self->system) || has_time_axis(self));
}

/* Against time, or in a view of three axes, no slice would say anything about the orbits. */
static SxSlice *
choose_slice(const SxProjection *self)
{
    const SxDocument *document = sx_document_of(self->system);

    if (!self->invertible || has_time_axis(self) || document->portrait->n_view_axes == 3 ||
        sx_projection_is_complete(self))
        return NULL;

    SxSlice *slice = g_malloc0(sizeof(SxSlice) + self->dimension * sizeof(SxHeld));
    slice->time = sx_system_is_autonomous(self->system) ? NAN : document->portrait->moment;
    slice->totals =
        sx_slice_find_totals(self->system, self->axes[0].coordinate, self->axes[1].coordinate);
    for (guint v = 0; v < self->dimension; v++) {
        if (self->variables[v].role != ROLE_HIDDEN || sx_slice_hides(slice, v))
            continue;
        if (document->model.variables[v].delay)
            slice->constant_past = TRUE;
        else
            slice->held[slice->n_held++] = (SxHeld){v, sx_slice_value(self->system, v)};
    }
    return slice;
}

SxProjection *
sx_projection_new(SxSystem *system, const SxPlane *plane)
{
    SxProjection *self = g_new0(SxProjection, 1);
    SxPoint scale = sx_plane_is_usable(plane) ? sx_plane_scale(plane) : (SxPoint){1, 1};

    self->system = sx_system_ref(system);
    self->plane = *plane;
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
    if (self->n_quantity_axes > 0)
        self->quantities = sx_evaluator_new(system, SX_FORMULA_QUANTITIES, 1);
    return self;
}

void
sx_projection_free(SxProjection *self)
{
    for (guint i = 0; i < SX_N_FORMULAS; i++)
        g_clear_pointer(&self->evaluators[i], sx_evaluator_free);
    g_clear_pointer(&self->quantities, sx_evaluator_free);
    g_free(self->slice);
    g_free(self->variables);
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

const SxEvaluator *
sx_projection_run(SxProjection *self, SxFormula formula)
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
aim(SxProjection *self, const SxPoint *points, guint count, double free_time)
{
    self->count = count;
    for (guint i = 0; i < count; i++) {
        self->time[i] = free_time;
        self->target[0][i] = points[i].x;
        self->target[1][i] = points[i].y;
    }
    /* The horizontal axis comes last, as it gives the state of a cobweb. */
    for (guint a = 2; a-- > 0;) {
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
plain_guess(const SxProjection *self, guint variable)
{
    SxRange range = sx_system_get_box(self->system)[variable];

    return range.lo + 0.55 * (range.hi - range.lo);
}

/* A point that no state of the level set projects to becomes NaN. */
static void
keep_totals(SxProjection *self)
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

static void
hold_past(SxProjection *self)
{
    const SxModel *model = sx_system_get_model(self->system);

    for (guint v = model->n_variables - model->n_delayed; v < model->n_variables; v++) {
        const SxExpr *source = model->variables[v].source;

        if (!model->variables[v].delay || self->variables[v].role != ROLE_HIDDEN)
            continue;

        const double *values =
            source->kind == SX_EXPR_VARIABLE
                ? self->variables[source->index].value
                : sx_evaluator_output(sx_projection_run(self, SX_FORMULA_QUANTITIES),
                                      source->index);
        for (guint i = 0; i < self->count; i++)
            set_value(self, &self->variables[v], i, values[i]);
    }
}

/* Gives the hidden variables that follow from the others their values. */
static void
complete_states(SxProjection *self)
{
    hold_past(self);
    if (self->slice && self->slice->totals) {
        keep_totals(self);
        hold_past(self);
    }
}

/* Finds the state at each of up to SX_LANES points. What axes and slice leave free is NaN. */
static void
find_states(SxProjection *self, const SxPoint *points, guint count)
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
    complete_states(self);
}

/* A hidden variable stays as it is in @state. */
static gboolean
move_from(SxProjection *self, SxPoint point, const double *from, double *state)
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
    complete_states(self);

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
sx_projection_state(SxProjection *self, SxPoint point, double *state)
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

const char *
sx_projection_describe_click(const SxProjection *self)
{
    if (self->n_sought > self->n_quantity_axes)
        return _("The variables behind each axis keep the proportions that they have in the "
                 "selected orbit");

    const SxModel *model = sx_system_get_model(self->system);
    guint n_hidden = 0, n_past = 0;

    for (guint v = 0; v < self->dimension; v++) {
        n_hidden += self->variables[v].role == ROLE_HIDDEN && !model->variables[v].delay;
        n_past += self->variables[v].role != ROLE_HIDDEN && model->variables[v].delay;
    }
    if (n_past > 0)
        return _(
            "The delayed value gives a constant past, from which the orbit jumps to its start");
    if (n_hidden > 0 && !(self->slice && self->slice->totals && self->slice->n_held == 0))
        return _("The variables that are not shown start as in the selected orbit");
    return NULL;
}

const SxSlice *
sx_projection_get_slice(const SxProjection *self)
{
    return self->slice;
}

gboolean
sx_projection_has_field(const SxProjection *self)
{
    return sx_projection_is_complete(self) || self->slice;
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
        const SxEvaluator *evaluator = sx_projection_run(self, SX_FORMULA_QUANTITY_RATES);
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
    find_states(self, points, count);

    const SxEvaluator *reduced = sx_projection_run(self, SX_FORMULA_REDUCED_RATES);
    const double *found = self->variables[0].value;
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

        find_states(self, points + done, block);
        memcpy(values + done, sx_evaluator_output(sx_projection_run(self, formula), output),
               block * sizeof(double));
    }
}
