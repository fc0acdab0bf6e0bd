/* The variables behind named quantities are found by a damped Gauss–Newton iteration with the
 * step of least norm, all lanes at once. A variable whose box is not negative moves by its
 * logarithm, so it stays positive and can go below the smallest double. It finds the state next
 * to its guess, and can miss one that lies beyond a fold of the quantity.
 *
 * It has a line search of its own, because one step may have to cross hundreds of decades. With
 * the trust radius of numerics/newton.h, at 1, 4, 30 or 1000, points in the tests stay unsolved. */
#include "portrait/plane/box.h"
#include "portrait/plane/projection-private.h"

#include <string.h>

#define MAX_ITERATIONS 60
/* A lane gives up after this many iterations that left more than this share of its miss. */
#define MAX_SETBACKS 12
#define SETBACK 0.97
#define LONG_STEP 4
#define MAX_SURPRISE 0.002
#define DIFFERENCE_STEP 1e-7 /* of the box, or of a logarithm */

/* Misses, in pixels: the iteration aims for the first, and settles for the second. */
#define AIMED_MISS 1e-6
#define ALLOWED_MISS 0.05

/* Below this squared sine of the angle between their gradients, two axes count as one. */
#define MIN_INDEPENDENCE 1e-12

/* With more variables than this, fewer states are sampled. */
#define FEW_VARIABLES 8

static double
box_width(const SxProjection *self, guint variable)
{
    SxRange range = sx_system_get_box(self->system)[variable];

    return range.hi - range.lo;
}

static void
set_unknown(SxProjection *self, guint v, guint lane, double unknown)
{
    if (self->variables[v].by_log)
        set_log(&self->variables[v], lane, unknown);
    else
        set_value(self, &self->variables[v], lane, unknown * box_width(self, v));
}

void
sx_inversion_guess(SxProjection *self, guint v, guint lane, double value)
{
    Variable *variable = &self->variables[v];

    variable->best[lane] = variable->by_log ? log(value) : value / box_width(self, v);
    set_unknown(self, v, lane, variable->best[lane]);
}

/* How far each state shows from its target, in pixels; 0 along an axis that is no quantity. */
static void
measure_misses(SxProjection *self, Lanes misses[2])
{
    const SxEvaluator *quantities = sx_projection_run(self, SX_FORMULA_QUANTITIES);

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
measure_slopes(SxProjection *self, Lanes misses[2])
{
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        Lanes nudges = {0};
        Lanes nudged[2];

        if (variable->role != ROLE_SOUGHT)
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

/* Where there is a choice, the parts of a sum take steps of one size, and so keep their
 * proportions; a population that is absent stays so. */
static double
freedom(const SxProjection *self, guint v, guint lane)
{
    const Variable *variable = &self->variables[v];
    double slope = fabs(variable->slope[0][lane]) + fabs(variable->slope[1][lane]);

    if (self->n_sought <= self->n_quantity_axes)
        return 1;
    return slope == 0 || (variable->value[lane] == 0 && stays_positive(self, v)) ? 0 : 1 / slope;
}

/* step = −W Jᵀ (J W Jᵀ)⁻¹ miss, W being the freedoms. FALSE if the axes cannot be moved
 * independently. */
static gboolean
choose_step(SxProjection *self, guint lane, double miss_x, double miss_y)
{
    double xx = shows_quantity(self, 0) ? 0 : 1;
    double yy = shows_quantity(self, 1) ? 0 : 1;
    double xy = 0;

    for (guint v = 0; v < self->dimension; v++) {
        double x = self->variables[v].slope[0][lane];
        double y = self->variables[v].slope[1][lane];
        double weight = freedom(self, v, lane);
        xx += weight * x * x;
        xy += weight * x * y;
        yy += weight * y * y;
    }

    double determinant = xx * yy - xy * xy;
    if (!(determinant > MIN_INDEPENDENCE * xx * yy))
        return FALSE;

    double weight_x = (xy * miss_y - yy * miss_x) / determinant;
    double weight_y = (xy * miss_x - xx * miss_y) / determinant;
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        variable->step[lane] = freedom(self, v, lane) * (variable->slope[0][lane] * weight_x +
                                                         variable->slope[1][lane] * weight_y);
    }
    return TRUE;
}

/* Moves a lane by this much of its step; with @keep, for good. */
static void
take_step(SxProjection *self, guint lane, double damping, gboolean keep)
{
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];
        if (variable->role != ROLE_SOUGHT)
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

/* A long step must also agree with its linear prediction, or it may have jumped to where a quantity
 * is flat. */
static gboolean
is_progress(const SxProjection *self, Lanes misses[2], Lanes tried[2], guint lane, double damping)
{
    double length = 0;
    double surprise = 0;

    for (guint v = 0; v < self->dimension; v++)
        length += damping * fabs(self->variables[v].step[lane]);
    for (guint a = 0; a < 2; a++)
        surprise += fabs(tried[a][lane] - (1 - damping) * misses[a][lane]);
    return miss_at(tried, lane) < miss_at(misses, lane) &&
           (length < LONG_STEP || surprise < MAX_SURPRISE * damping * miss_at(misses, lane));
}

/* One iteration for the lanes whose damping is not 0; it becomes 0 as they finish. */
static void
iterate(SxProjection *self, Lanes misses[2], Lanes damping, guint *setbacks)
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
        if (setbacks[i] >= MAX_SETBACKS)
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

void
sx_inversion_solve(SxProjection *self)
{
    Lanes misses[2];
    Lanes damping = {0};
    guint setbacks[SX_LANES] = {0};

    measure_misses(self, misses);
    for (guint i = 0; i < self->count; i++)
        damping[i] = miss_at(misses, i) > AIMED_MISS ? 1 : 0;
    for (guint n = 0; n < MAX_ITERATIONS && any_positive(damping, self->count); n++)
        iterate(self, misses, damping, setbacks);

    for (guint i = 0; i < self->count; i++) {
        if (miss_at(misses, i) <= ALLOWED_MISS)
            continue;
        for (guint v = 0; v < self->dimension; v++)
            self->variables[v].value[i] = self->variables[v].log[i] = NAN;
    }
}

/* The Jacobian determinant of the quantity axes by the sought variables, which are as many; 0
 * if it is lost in rounding. */
static double
orientation(const SxProjection *self, const Variable *const sought[2], guint lane)
{
    if (self->n_quantity_axes == 1)
        return sought[0]->slope[0][lane] + sought[0]->slope[1][lane];

    double direct = sought[0]->slope[0][lane] * sought[1]->slope[1][lane];
    double crossed = sought[0]->slope[1][lane] * sought[1]->slope[0][lane];
    return fabs(direct - crossed) < 1e-5 * fabs(direct) ? 0 : direct - crossed;
}

/* At a fold the determinant changes its sign. */
static gboolean
keeps_orientation(const SxProjection *self, const Variable *const sought[2])
{
    guint positive = 0;
    guint negative = 0;

    for (guint i = 0; i < self->count; i++) {
        double determinant = orientation(self, sought, i);
        positive += determinant > 0;
        negative += determinant < 0;
    }
    return (positive == 0) != (negative == 0);
}

static gboolean
has_slope(const SxProjection *self, const Variable *variable)
{
    for (guint i = 0; i < self->count; i++)
        if (fabs(variable->slope[0][i]) + fabs(variable->slope[1][i]) > 0)
            return TRUE;
    return FALSE;
}

gboolean
sx_inversion_survey(SxProjection *self)
{
    const Variable *sought[2] = {self->variables, self->variables};
    Lanes misses[2];

    self->count = self->dimension > FEW_VARIABLES ? SX_LANES / 8 : SX_LANES;
    for (guint v = 0; v < self->dimension; v++) {
        if (self->variables[v].role == ROLE_HIDDEN)
            self->variables[v].role = ROLE_SOUGHT;
        for (guint i = 0; i < self->count; i++)
            sx_inversion_guess(self, v, i, sx_box_sample(self->system, i, v));
    }
    measure_misses(self, misses);
    measure_slopes(self, misses);
    for (guint v = 0; v < self->dimension; v++) {
        Variable *variable = &self->variables[v];

        if (has_slope(self, variable)) {
            sought[MIN(self->n_sought, 1)] = variable;
            self->n_sought++;
        } else if (variable->role == ROLE_SOUGHT) {
            variable->role = ROLE_HIDDEN;
            memset(variable->slope, 0, sizeof variable->slope);
        }
    }
    return self->n_sought == self->n_quantity_axes && keeps_orientation(self, sought);
}
