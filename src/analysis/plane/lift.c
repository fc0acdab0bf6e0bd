/* An axis that shows a variable gives its value outright. For named quantities the remaining
 * variables are found by a damped Gauss–Newton iteration with the step of least norm, all lanes
 * at once. A variable whose box is not negative moves by its logarithm, so it stays positive and
 * can go below the smallest double. It finds the state next to its guess, and can miss one that
 * lies beyond a fold of the quantity. */
#include "analysis/plane/lift.h"

#include "analysis/plane/box.h"

#include <string.h>

#define LEAST_VALUE 1e-300
#define LEAST_LOG (-300 * G_LN10)

#define MOST_ITERATIONS 60
/* A lane gives up after this many iterations that left more than this share of its miss. */
#define MOST_SETBACKS 12
#define SETBACK 0.97
#define LONG_STEP 4
#define MOST_SURPRISE 0.002
#define DIFFERENCE_STEP 1e-7 /* of the box, or of a logarithm */

/* Misses, in pixels: the iteration aims for the first, and settles for the second. */
#define AIMED_MISS 1e-6
#define ALLOWED_MISS 0.05

/* Below this squared sine of the angle between their gradients, two axes count as one. */
#define LEAST_INDEPENDENCE 1e-12

typedef double Lanes[SX_LANES];

typedef struct {
    Lanes value;
    Lanes log;
    gboolean sought; /* no axis shows it */
    gboolean by_log;
    Lanes best; /* its logarithm or share of the box, where the miss was least */
    Lanes step;
    Lanes slope[2]; /* of each axis's miss */
} Variable;

struct SxLift {
    SxSystem *system;
    SxAxis axes[2];
    double scale[2];
    guint dimension;
    guint n_quantity_axes;
    gboolean unique;
    SxEvaluator *evaluators[SX_N_FORMULAS];

    guint count;
    Lanes time;
    Variable *variables;
    Lanes target[2];
};

static gboolean
shows_quantity(const SxLift *self, guint axis)
{
    guint coordinate = self->axes[axis].coordinate;

    return coordinate >= self->dimension && coordinate != SX_COORDINATE_TIME;
}

const SxEvaluator *
sx_lift_run(SxLift *self, SxFormula formula)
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

static void
set_log(Variable *variable, guint lane, double logarithm)
{
    variable->log[lane] = logarithm;
    variable->value[lane] = logarithm < LEAST_LOG ? LEAST_VALUE : exp(logarithm);
}

/* Only quantities read the logs, so a plane without them is spared the cost. */
static void
set_value(const SxLift *self, Variable *variable, guint lane, double value)
{
    variable->value[lane] = value;
    variable->log[lane] = self->n_quantity_axes > 0 ? log(value) : NAN;
}

static double
box_width(const SxLift *self, guint variable)
{
    SxRange range = sx_system_get_box(self->system)[variable];

    return range.hi - range.lo;
}

static void
set_unknown(SxLift *self, guint v, guint lane, double unknown)
{
    if (self->variables[v].by_log)
        set_log(&self->variables[v], lane, unknown);
    else
        set_value(self, &self->variables[v], lane, unknown * box_width(self, v));
}

static void
guess(SxLift *self, guint v, guint lane, double value)
{
    Variable *variable = &self->variables[v];

    variable->best[lane] = variable->by_log ? log(value) : value / box_width(self, v);
    set_unknown(self, v, lane, variable->best[lane]);
}

/* How far each state shows from its target, in pixels; 0 along an axis that is no quantity. */
static void
measure_misses(SxLift *self, Lanes misses[2])
{
    const SxEvaluator *quantities = sx_lift_run(self, SX_FORMULA_QUANTITIES);

    for (guint a = 0; a < 2; a++) {
        memset(misses[a], 0, sizeof(Lanes));
        if (!shows_quantity(self, a))
            continue;

        const double *values =
            sx_evaluator_output(quantities, self->axes[a].coordinate - self->dimension);
        for (guint i = 0; i < self->count; i++) {
            double plotted = self->axes[a].log ? log10(values[i]) : values[i];
            misses[a][i] = (plotted - self->target[a][i]) * self->scale[a];
        }
    }
}

/* By forward differences, since they go through the logs as the quantities do. */
static void
measure_slopes(SxLift *self, Lanes misses[2])
{
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        Lanes nudges = {0};
        Lanes nudged[2];

        if (!variable->sought)
            continue;
        for (guint i = 0; i < self->count; i++) {
            nudges[i] = DIFFERENCE_STEP * (1 + fabs(variable->best[i]));
            set_unknown(self, v, i, variable->best[i] + nudges[i]);
        }
        measure_misses(self, nudged);
        for (guint i = 0; i < self->count; i++) {
            for (guint a = 0; a < 2; a++)
                variable->slope[a][i] = (nudged[a][i] - misses[a][i]) / nudges[i];
            set_unknown(self, v, i, variable->best[i]);
        }
    }
}

/* step = −Jᵀ (J Jᵀ)⁻¹ miss. FALSE if the axes cannot be moved independently. */
static gboolean
choose_step(SxLift *self, guint lane, double miss_x, double miss_y)
{
    double xx = shows_quantity(self, 0) ? 0 : 1;
    double yy = shows_quantity(self, 1) ? 0 : 1;
    double xy = 0;

    for (guint v = 0; v < self->dimension; v++) {
        double x = self->variables[v].slope[0][lane];
        double y = self->variables[v].slope[1][lane];
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }

    double determinant = xx * yy - xy * xy;
    if (!(determinant > LEAST_INDEPENDENCE * xx * yy))
        return FALSE;

    double weight_x = (xy * miss_y - yy * miss_x) / determinant;
    double weight_y = (xy * miss_x - xx * miss_y) / determinant;
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        variable->step[lane] =
            variable->slope[0][lane] * weight_x + variable->slope[1][lane] * weight_y;
    }
    return TRUE;
}

/* Moves a lane by this much of its step; with @keep, for good. */
static void
take_step(SxLift *self, guint lane, double damping, gboolean keep)
{
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        if (!variable->sought)
            continue;

        double unknown = variable->best[lane];
        if (damping > 0)
            unknown += damping * variable->step[lane];
        if (keep)
            variable->best[lane] = unknown;
        else
            set_unknown(self, v, lane, unknown);
    }
}

static double
miss_at(Lanes misses[2], guint lane)
{
    return fabs(misses[0][lane]) + fabs(misses[1][lane]);
}

/* A long step must also do as foreseen, or it may have leapt to where a quantity is flat. */
static gboolean
is_progress(const SxLift *self, Lanes misses[2], Lanes tried[2], guint lane, double damping)
{
    double length = 0;
    double surprise = 0;

    for (guint v = 0; v < self->dimension; v++)
        length += damping * fabs(self->variables[v].step[lane]);
    for (guint a = 0; a < 2; a++)
        surprise += fabs(tried[a][lane] - (1 - damping) * misses[a][lane]);
    return miss_at(tried, lane) < miss_at(misses, lane) &&
           (length < LONG_STEP || surprise < MOST_SURPRISE * damping * miss_at(misses, lane));
}

/* One iteration for the lanes whose damping is not 0; it becomes 0 as they finish. */
static void
iterate(SxLift *self, Lanes misses[2], Lanes damping, guint *setbacks)
{
    Lanes tried[2];

    measure_slopes(self, misses);
    for (guint i = 0; i < self->count; i++) {
        if (damping[i] > 0 && choose_step(self, i, misses[0][i], misses[1][i]))
            take_step(self, i, damping[i], FALSE);
        else
            damping[i] = 0;
    }
    measure_misses(self, tried);
    for (guint i = 0; i < self->count; i++) {
        if (damping[i] == 0)
            continue;
        setbacks[i] += !(miss_at(tried, i) < SETBACK * miss_at(misses, i));
        if (is_progress(self, misses, tried, i, damping[i])) {
            take_step(self, i, damping[i], TRUE);
            misses[0][i] = tried[0][i];
            misses[1][i] = tried[1][i];
            damping[i] = miss_at(misses, i) > AIMED_MISS ? fmin(1, 4 * damping[i]) : 0;
        } else {
            take_step(self, i, 0, FALSE);
            damping[i] /= 8;
        }
        if (setbacks[i] >= MOST_SETBACKS)
            damping[i] = 0;
    }
}

static gboolean
any_positive(const double *values, guint count)
{
    for (guint i = 0; i < count; i++)
        if (values[i] > 0)
            return TRUE;
    return FALSE;
}

/* Goes from the guesses to the targets. Lanes that fail end as NaN. */
static void
solve(SxLift *self)
{
    Lanes misses[2];
    Lanes damping = {0};
    guint setbacks[SX_LANES] = {0};

    measure_misses(self, misses);
    for (guint i = 0; i < self->count; i++)
        damping[i] = miss_at(misses, i) > AIMED_MISS ? 1 : 0;
    for (guint n = 0; n < MOST_ITERATIONS && any_positive(damping, self->count); n++)
        iterate(self, misses, damping, setbacks);

    for (guint i = 0; i < self->count; i++) {
        if (miss_at(misses, i) <= ALLOWED_MISS)
            continue;
        for (guint v = 0; v < self->dimension; v++)
            self->variables[v].value[i] = self->variables[v].log[i] = NAN;
    }
}

/* Sets all that the axes give outright, and the targets for the rest. */
static void
aim(SxLift *self, const SxPoint *points, guint count, double free_time)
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

static gboolean
stays_positive(const SxLift *self, guint variable)
{
    return sx_system_get_box(self->system)[variable].lo >= 0;
}

/* Off the middle, where a symmetric quantity has no slope. */
static double
plain_guess(const SxLift *self, guint variable)
{
    return sx_system_get_box(self->system)[variable].lo + 0.55 * box_width(self, variable);
}

void
sx_lift_points(SxLift *self, const SxPoint *points, guint count)
{
    gboolean solvable = self->unique && self->n_quantity_axes > 0;

    aim(self, points, count, NAN);
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        if (!variable->sought)
            continue;

        variable->by_log = stays_positive(self, v);
        guess(self, v, 0, solvable ? plain_guess(self, v) : NAN);
        for (guint i = 1; i < count; i++) {
            variable->best[i] = variable->best[0];
            variable->value[i] = variable->value[0];
            variable->log[i] = variable->log[0];
        }
    }
    if (solvable)
        solve(self);
}

const double *
sx_lift_values(const SxLift *self, guint variable)
{
    return self->variables[variable].value;
}

/* A variable on which neither axis depends comes back as it is in @state. */
static gboolean
move_from(SxLift *self, SxPoint point, const double *from, double *state)
{
    aim(self, &point, 1, 0);
    for (guint v = 0; v < self->dimension; v++) {
        self->variables[v].by_log = stays_positive(self, v) && from[v] > 0;
        self->variables[v].slope[0][0] = self->variables[v].slope[1][0] = 0;
        if (self->variables[v].sought)
            guess(self, v, 0, from[v]);
    }
    if (self->n_quantity_axes > 0) {
        Lanes misses[2];
        measure_misses(self, misses);
        measure_slopes(self, misses);
        solve(self);
    }

    g_autofree double *moved = g_memdup2(state, self->dimension * sizeof(double));
    for (guint v = 0; v < self->dimension; v++) {
        const Variable *variable = &self->variables[v];
        if (variable->sought && self->n_quantity_axes == 0)
            continue;
        if (!isfinite(variable->value[0]) || variable->value[0] == LEAST_VALUE)
            return FALSE;
        if (!variable->sought || variable->slope[0][0] != 0 || variable->slope[1][0] != 0)
            moved[v] = variable->value[0];
        if (variable->sought && moved[v] < 0 && stays_positive(self, v))
            return FALSE;
    }
    memcpy(state, moved, self->dimension * sizeof(double));
    return TRUE;
}

gboolean
sx_lift_move_state(SxLift *self, SxPoint point, double *state)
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

/* The Jacobian determinant of the quantity axes by the sought variables, which are as many; 0
 * if it is lost in rounding. */
static double
orientation(const SxLift *self, guint lane)
{
    const Variable *first = &self->variables[self->variables[0].sought ? 0 : 1];

    if (self->n_quantity_axes == 1)
        return first->slope[0][lane] + first->slope[1][lane];

    double direct = first[0].slope[0][lane] * first[1].slope[1][lane];
    double crossed = first[0].slope[1][lane] * first[1].slope[0][lane];
    return fabs(direct - crossed) < 1e-5 * fabs(direct) ? 0 : direct - crossed;
}

/* A fold turns the determinant's sign. */
static gboolean
keeps_orientation(SxLift *self)
{
    static const SxPoint origins[SX_LANES];
    Lanes misses[2];
    guint positive = 0;
    guint negative = 0;

    aim(self, origins, SX_LANES, NAN);
    for (guint a = 0; a < 2; a++)
        if (self->axes[a].coordinate == SX_COORDINATE_TIME)
            memset(self->time, 0, sizeof(Lanes));
    for (guint v = 0; v < self->dimension; v++)
        for (guint i = 0; i < SX_LANES; i++)
            guess(self, v, i, sx_box_sample(self->system, i, v));
    measure_misses(self, misses);
    measure_slopes(self, misses);
    for (guint i = 0; i < SX_LANES; i++) {
        double determinant = orientation(self, i);
        positive += determinant > 0;
        negative += determinant < 0;
    }
    return (positive == 0) != (negative == 0);
}

SxLift *
sx_lift_new(SxSystem *system, const SxPlane *plane)
{
    SxLift *self = g_new0(SxLift, 1);
    SxPoint scale = sx_plane_is_usable(plane) ? sx_plane_scale(plane) : (SxPoint){1, 1};
    guint n_sought = 0;

    self->system = sx_system_ref(system);
    self->axes[0] = plane->x;
    self->axes[1] = plane->y;
    self->scale[0] = scale.x;
    self->scale[1] = scale.y;
    self->dimension = sx_system_get_dimension(system);
    self->n_quantity_axes = shows_quantity(self, 0) + shows_quantity(self, 1);
    self->variables = g_new0(Variable, self->dimension);
    for (guint v = 0; v < self->dimension; v++) {
        self->variables[v].sought = v != plane->x.coordinate && v != plane->y.coordinate;
        n_sought += self->variables[v].sought;
    }
    self->unique = plane->x.coordinate != plane->y.coordinate &&
                   n_sought == self->n_quantity_axes && (n_sought == 0 || keeps_orientation(self));
    return self;
}

void
sx_lift_free(SxLift *self)
{
    for (guint i = 0; i < SX_N_FORMULAS; i++)
        g_clear_pointer(&self->evaluators[i], sx_evaluator_free);
    g_free(self->variables);
    sx_system_unref(self->system);
    g_free(self);
}

gboolean
sx_lift_is_unique(const SxLift *self)
{
    return self->unique;
}
