/* Newton's method on the return map, whose derivative comes from differences of orbits that run
 * side by side. Populations enter by their logarithm. It fails on very unstable cycles.
 *
 * That derivative also serves as the monodromy matrix. Unlike the variational equation it costs
 * nothing more, and it holds across resets and jumps in the rates. The multipliers are accurate to
 * about 1e-6 of the largest, or 1e-4 with many variables. */
#include "analysis/cycles/shooting.h"

#include "numerics/floquet.h"
#include "numerics/newton.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

/* In box widths, or relative for a population. */
#define DIFFERENCE 1e-5
#define INVASION 1e-220 /* of an absent population; it must stay rare for a whole turn */
#define VANISHED 1e-9
#define FELT 1e-3
#define STEP_TOLERANCE 1e-9
#define ROUGH_TOLERANCE 1e-6
#define SAME_POINT 1e-5
#define SMALLEST_CYCLE 1e-5

#define QUICK_FALL 0.1
#define STEADY_FALL 0.6 /* enough among many variables */
#define ISOLATION 1e-5  /* the least distance of a multiplier from 1 */

typedef enum {
    SCALE_LINEAR,
    SCALE_LOG,
    SCALE_ABSENT, /* a population that stays at 0 */
} Scaling;

typedef struct {
    SxReturnMap *map;
    const SxSearch *search;
    guint n;
    guint m;             /* unknowns: the variables, but for one that the section fixes */
    guint sides;         /* 2 for central differences, 1 for forward ones */
    SxPassage *passages; /* the orbit itself, then the neighbours of each unknown */
    double *starts;
    double *derivative; /* m × m */
    double *residual;
    double *step;
    Scaling *scales; /* for each variable */

    /* Of the current run of Newton's method. */
    SxAccuracy accuracy;
    gboolean invades; /* absent populations are tried too, which only the multipliers need */
    gboolean renew;   /* whether the next iteration computes the derivative afresh */
} Shooter;

static guint
variable_of(const Shooter *self, guint unknown)
{
    return unknown + (self->m < self->n && unknown >= self->passages->section.variable);
}

gboolean
sx_shooting_is_population(const SxSearch *search, guint variable)
{
    return sx_system_is_proportional(search->system, variable) ||
           (sx_system_is_population(search->system, variable) &&
            sx_system_is_nonnegative(search->system, variable));
}

/* While some populations are absent, those that they supply may be on their way to 0, which a
 * logarithm never reaches. */
static void
choose_scales(Shooter *self)
{
    gboolean any_absent = FALSE;
    for (guint i = 0; i < self->n; i++)
        any_absent |= self->starts[i] == 0 && sx_shooting_is_population(self->search, i);
    for (guint i = 0; i < self->n; i++) {
        if (!sx_shooting_is_population(self->search, i))
            self->scales[i] = SCALE_LINEAR;
        else if (self->starts[i] == 0)
            self->scales[i] = SCALE_ABSENT;
        else if (sx_system_is_proportional(self->search->system, i))
            self->scales[i] = SCALE_LOG;
        else
            self->scales[i] = self->starts[i] > 0 && !any_absent ? SCALE_LOG : SCALE_LINEAR;
    }
}

static gboolean
is_absent(const Shooter *self, guint variable)
{
    return self->scales[variable] == SCALE_ABSENT;
}

static double
displace(const Shooter *self, guint variable, double value, double by)
{
    if (is_absent(self, variable))
        return 0;
    return self->scales[variable] == SCALE_LOG
               ? value * exp(by)
               : value + by * sx_search_width(self->search, variable);
}

static double
displacement(const Shooter *self, guint variable, double from, double to)
{
    if (is_absent(self, variable))
        return 0;
    return self->scales[variable] == SCALE_LOG
               ? log(to / from)
               : sx_search_difference(self->search, variable, from, to) /
                     sx_search_width(self->search, variable);
}

static const double *
end_of(const Shooter *self, guint passage)
{
    return self->passages[passage].states + (self->passages[passage].count - 1) * self->n;
}

static gboolean
shoot(Shooter *self, gboolean with_neighbours, SxAccuracy accuracy)
{
    guint n = self->n, count = with_neighbours ? self->sides * self->m + 1 : 1;
    for (guint k = 1; k < count; k++) {
        guint variable = variable_of(self, (k - 1) / self->sides);
        double *start = memcpy(self->starts + k * n, self->starts, n * sizeof(double));
        if (is_absent(self, variable))
            start[variable] =
                self->invades ? INVASION * sx_search_width(self->search, variable) : 0;
        else
            start[variable] = displace(self, variable, start[variable],
                                       k % self->sides ? -DIFFERENCE : DIFFERENCE);
        self->passages[k] = self->passages[0];
        self->passages[k].start = start;
    }
    sx_return_map_run(self->map, self->passages, count, accuracy);
    for (guint k = 0; k < count; k++) {
        if (self->passages[k].count < self->passages[k].wanted)
            return FALSE;
    }
    for (guint j = 0; j < self->m; j++) {
        guint variable = variable_of(self, j);
        if (is_absent(self, variable) && end_of(self, 0)[variable] != 0)
            self->scales[variable] = SCALE_LINEAR; /* others supply it */
        self->residual[j] =
            displacement(self, variable, self->starts[variable], end_of(self, 0)[variable]);
    }
    return TRUE;
}

/* Whether an invader has stopped being rare before the end of its @passage. */
static gboolean
has_saturated(const Shooter *self, guint passage)
{
    for (guint i = 0; i < self->n; i++) {
        double change = fabs(end_of(self, passage)[i] - end_of(self, 0)[i]);
        if (change > (is_absent(self, i) ? VANISHED : FELT) * sx_search_width(self->search, i))
            return TRUE;
    }
    return FALSE;
}

/* The present variables do not move an absent population, so its effect on them changes no
 * multiplier and is left 0. */
static void
differentiate(Shooter *self)
{
    guint m = self->m;
    for (guint j = 0; j < m; j++) {
        guint moved = variable_of(self, j);
        guint upper = self->sides * (j + 1);
        const double *less = end_of(self, self->sides == 2 ? upper - 1 : 0),
                     *more = end_of(self, upper);
        gboolean overflows = is_absent(self, moved) && has_saturated(self, upper);
        for (guint i = 0; i < m; i++) {
            guint seen = variable_of(self, i);
            double *entry = &self->derivative[i * m + j];
            if (overflows)
                *entry = i == j ? G_MAXDOUBLE : 0;
            else if (is_absent(self, moved))
                *entry = is_absent(self, seen)
                             ? more[seen] / sx_search_width(self->search, seen) / INVASION
                             : 0;
            else
                *entry =
                    displacement(self, seen, less[seen], more[seen]) / (self->sides * DIFFERENCE);
        }
    }
}

static gboolean
solve_linear_system(const Shooter *self)
{
    guint m = self->m;
    g_autofree double *matrix = g_new(double, (gsize)m *m);
    g_autoptr(SxLu) lu = sx_lu_new(m);
    for (guint i = 0; i < m; i++) {
        for (guint j = 0; j < m; j++)
            matrix[i * m + j] =
                (i == j) -
                (is_absent(self, variable_of(self, j)) ? 0 : self->derivative[i * m + j]);
    }
    if (!sx_lu_factor(lu, matrix, NULL))
        return FALSE;
    sx_lu_solve(lu, self->residual, self->step);
    return TRUE;
}

/* The number of returns after which the orbit first closes. */
static guint
count_least_returns(const Shooter *self)
{
    guint returns = 1;
    while (returns < self->passages->count &&
           sx_search_distance(self->search, self->starts,
                              self->passages->states + (returns - 1) * self->n) > SAME_POINT)
        returns++;
    return returns;
}

/* The derivative is expensive, so it is kept while the residual falls quickly. */
static SxNewtonStep
find_step(const SxNewton *newton, gpointer data)
{
    Shooter *self = data;
    if (!shoot(self, self->renew, self->accuracy))
        return (SxNewtonStep){NAN};
    if (self->renew)
        differentiate(self);
    if (!solve_linear_system(self))
        return (SxNewtonStep){NAN};

    double residual = sx_vector_max_norm(self->m, self->residual);
    double length = sx_vector_max_norm(self->m, self->step);
    double tolerance = self->accuracy <= SX_ACCURACY_ROUGH ? ROUGH_TOLERANCE : STEP_TOLERANCE;
    gboolean within_noise = residual <= self->passages->error;
    gboolean stalled = newton->stalls > 0 || residual >= newton->least_error;

    self->renew = !within_noise &&
                  residual > (self->sides == 2 ? QUICK_FALL : STEADY_FALL) * newton->least_error;
    return (SxNewtonStep){residual, length,
                          MAX(length, residual) <= tolerance || (stalled && within_noise)};
}

/* The step that converges is left out, so that the last orbits still belong to the start. */
static void
take_step(const SxNewton *newton, gpointer data)
{
    Shooter *self = data;
    for (guint j = 0; j < self->m && newton->status == SX_NEWTON_RUNNING; j++) {
        guint variable = variable_of(self, j);
        self->starts[variable] =
            displace(self, variable, self->starts[variable], newton->damping * self->step[j]);
    }
}

/* With many variables the first derivative is 0, which amounts to following the orbit. */
static gboolean
converge(Shooter *self, SxAccuracy accuracy)
{
    static const SxNewtonOptions options = {
        .max_iterations = 20,
        .tolerance = 1e-11,
        .max_step = 0.3,
        .contraction = 1,
        .max_stalls = 3,
    };

    self->accuracy = accuracy;
    self->renew = accuracy <= SX_ACCURACY_ROUGH && self->sides == 2;
    return sx_newton_solve(&options, &(SxNewtonProblem){find_step, take_step, self}) > 0;
}

/* A population that Newton's method has brought to 0, but for rounding, is absent. */
static void
drop_vanished(Shooter *self)
{
    for (guint i = 0; i < self->n; i++) {
        if (self->scales[i] == SCALE_LINEAR && sx_shooting_is_population(self->search, i) &&
            fabs(self->starts[i]) < VANISHED * sx_search_width(self->search, i) &&
            (self->m == self->n || i != self->passages->section.variable)) {
            self->starts[i] = 0;
            self->scales[i] = SCALE_ABSENT;
        }
    }
}

/* On success the derivative is that at the cycle, and the first passage is the cycle itself. */
static gboolean
close_orbit(Shooter *self)
{
    if (!converge(self, SX_ACCURACY_ROUGH))
        return FALSE;
    guint returns = count_least_returns(self);
    if (returns < self->passages->wanted) {
        self->passages->wanted = returns;
        if (!converge(self, SX_ACCURACY_ROUGH))
            return FALSE;
    }
    gboolean central = self->sides == 2;
    if (central && !converge(self, SX_ACCURACY_FAIR))
        return FALSE;
    drop_vanished(self);
    self->invades = TRUE;
    if (!shoot(self, TRUE, central ? SX_ACCURACY_FAIR : SX_ACCURACY_ROUGH))
        return FALSE;
    differentiate(self);
    return central || converge(self, SX_ACCURACY_FAIR);
}

static SxCycle *
make_cycle(const Shooter *self)
{
    const SxPassage *passage = self->passages;
    g_autofree double complex *multipliers = g_new(double complex, self->m);
    if (!sx_floquet_multipliers(self->m, self->derivative, multipliers))
        return NULL;
    for (guint k = 0; k < self->m; k++) {
        if (cabs(multipliers[k] - 1) < ISOLATION)
            return NULL;
        if (passage->direction < 0)
            multipliers[k] = multipliers[k] == 0 ? G_MAXDOUBLE : 1 / multipliers[k];
    }
    for (guint j = 0; j < self->m; j++) {
        guint i = variable_of(self, j);

        self->starts[i] =
            sx_model_wrap(sx_system_get_model(self->search->system), i, self->starts[i]);
    }
    g_autoptr(SxOrbit) orbit = sx_return_map_record(
        self->map, self->starts, passage->times[passage->count - 1], SX_ACCURACY_FAIR);
    if (!orbit || (passage->section.period == 0 &&
                   sx_cycle_measure(self->search, sx_orbit_get_summary(orbit)) < SMALLEST_CYCLE))
        return NULL;
    SxCycle *cycle = sx_cycle_new(orbit, multipliers, self->m);
    cycle->stable &= self->m == 0 || cabs(cycle->multipliers[0]) < 1 - ISOLATION / 10;
    return cycle;
}

static Shooter
shooter_start(SxReturnMap *map, SxSection section, const double *guess, guint returns,
              int direction)
{
    const SxSearch *search = map->search;
    guint n = sx_search_dimension(search), m = section.period != 0 ? n : n - 1;
    Shooter self = {map, search, n, m, n > SX_SHOOTING_MANY_VARIABLES ? 1 : 2};
    self.passages = g_new0(SxPassage, 2 * m + 1);
    self.starts = g_new0(double, (2 * m + 1) * n + (m + 2) * m);
    self.derivative = self.starts + (2 * m + 1) * n;
    self.residual = self.derivative + m * m;
    self.step = self.residual + m;
    memcpy(self.starts, guess, n * sizeof(double));
    self.scales = g_new0(Scaling, n);
    choose_scales(&self);
    self.passages[0] = (SxPassage){section, self.starts, direction, .wanted = returns};
    return self;
}

static void
shooter_clear(Shooter *self)
{
    g_free(self->passages);
    g_free(self->starts);
    g_free(self->scales);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Shooter, shooter_clear)

SxCycle *
sx_shooting_find_cycle(SxReturnMap *map, SxSection section, const double *guess, guint returns,
                       int direction)
{
    g_auto(Shooter) shooter = shooter_start(map, section, guess, returns, direction);
    return close_orbit(&shooter) ? make_cycle(&shooter) : NULL;
}

gboolean
sx_shooting_approach(SxReturnMap *map, SxSection section, double *state, guint returns)
{
    g_auto(Shooter) shooter = shooter_start(map, section, state, returns, 1);
    if (!converge(&shooter, SX_ACCURACY_COARSE))
        return FALSE;
    memcpy(state, shooter.starts, shooter.n * sizeof(double));
    return TRUE;
}
