/* Newton's method on the return map, whose derivative comes from central differences of orbits
 * that run side by side; its eigenvalues are the Floquet multipliers, good to about 1e-6 of the
 * largest. Populations enter by their logarithm. It fails on very unstable cycles. */
#include "analysis/shooting.h"

#include "analysis/linear.h"

#include <math.h>
#include <string.h>

/* In box widths, or relative for a population. */
#define DIFFERENCE 1e-5
#define INVASION 1e-30 /* of a population that is absent */
#define LONGEST_STEP 0.3
#define STEP_TOLERANCE 1e-9
#define RESIDUAL_TOLERANCE 1e-11
#define SAME_POINT 1e-6
#define SMALLEST_CYCLE 1e-5
#define DYING 1e-3

#define MAX_ITERATIONS 20
#define QUICK_FALL 0.1
#define NEARLY_CLOSED 0.05 /* of the orbit's size */
#define DECLINE 1e-3       /* of the logarithm of a dying population, over one period */
#define STEADY_DECLINE 0.1
#define MAX_SETBACKS 2
#define ISOLATION 1e-5 /* the least distance of a multiplier from 1 */

typedef struct {
    SxReturnMap *map;
    const SxSearch *search;
    guint n;
    guint m;             /* unknowns: the variables, but for one that the section fixes */
    SxPassage *passages; /* the orbit itself, then two neighbours for each unknown */
    double *starts;
    double *derivative; /* m × m */
    double *residual;
} Shooter;

static guint
variable_of(const Shooter *self, guint unknown)
{
    return unknown + (self->m < self->n && unknown >= self->passages->section.variable);
}

static gboolean
is_population(const Shooter *self, guint variable)
{
    return sx_system_is_proportional(self->search->system, variable);
}

static gboolean
is_absent(const Shooter *self, guint variable)
{
    return is_population(self, variable) && self->starts[variable] == 0;
}

static double
displace(const Shooter *self, guint variable, double value, double by)
{
    return is_population(self, variable) ? value * exp(by)
                                         : value + by * sx_search_width(self->search, variable);
}

static double
displacement(const Shooter *self, guint variable, double from, double to)
{
    if (is_absent(self, variable))
        return 0;
    return is_population(self, variable) ? log(to / from)
                                         : (to - from) / sx_search_width(self->search, variable);
}

static const double *
end_of(const Shooter *self, guint passage)
{
    return self->passages[passage].states + (self->passages[passage].count - 1) * self->n;
}

static gboolean
shoot(Shooter *self, gboolean with_neighbours)
{
    guint n = self->n, count = with_neighbours ? 2 * self->m + 1 : 1;
    for (guint k = 1; k < count; k++) {
        guint variable = variable_of(self, (k - 1) / 2);
        double *start = memcpy(self->starts + k * n, self->starts, n * sizeof(double));
        if (is_absent(self, variable))
            start[variable] = INVASION * sx_search_width(self->search, variable);
        else
            start[variable] =
                displace(self, variable, start[variable], k % 2 ? -DIFFERENCE : DIFFERENCE);
        self->passages[k] = self->passages[0];
        self->passages[k].start = start;
    }
    sx_return_map_run(self->map, self->passages, count, SX_ACCURACY_FINE);
    for (guint k = 0; k < count; k++) {
        if (self->passages[k].count < self->passages[k].wanted)
            return FALSE;
    }
    for (guint j = 0; j < self->m; j++) {
        guint variable = variable_of(self, j);
        self->residual[j] =
            displacement(self, variable, self->starts[variable], end_of(self, 0)[variable]);
    }
    return TRUE;
}

/* An absent population's row is 0 but for its own growth, so the rest of its column is idle. */
static void
differentiate(Shooter *self)
{
    guint m = self->m;
    for (guint j = 0; j < m; j++) {
        guint moved = variable_of(self, j);
        const double *less = end_of(self, 2 * j + 1), *more = end_of(self, 2 * j + 2);
        for (guint i = 0; i < m; i++) {
            guint seen = variable_of(self, i);
            double *entry = &self->derivative[i * m + j];
            if (is_absent(self, moved))
                *entry = i == j ? more[seen] / self->passages[2 * j + 2].start[seen] : 0;
            else
                *entry = displacement(self, seen, less[seen], more[seen]) / (2 * DIFFERENCE);
        }
    }
}

static double
largest_of(const double *values, guint count)
{
    double largest = 0;
    for (guint i = 0; i < count; i++)
        largest = isnan(values[i]) ? INFINITY : MAX(largest, fabs(values[i]));
    return largest;
}

static gboolean
find_step(const Shooter *self, double *step)
{
    guint m = self->m;
    g_autofree double *matrix = g_new(double, (gsize)m *m);
    g_autoptr(SxFactors) factors = sx_factors_new(m);
    for (guint i = 0; i < m; i++) {
        for (guint j = 0; j < m; j++)
            matrix[i * m + j] = (i == j) - self->derivative[i * m + j];
    }
    if (!sx_factors_set(factors, matrix, NULL))
        return FALSE;
    sx_factors_solve(factors, self->residual, step);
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

/* The derivative is dear, so it is kept while the residual falls quickly. */
static gboolean
converge(Shooter *self)
{
    g_autofree double *step = g_new0(double, self->m + 1);
    double least = INFINITY, travelled = INFINITY; /* since the derivative was taken */
    gboolean renew = TRUE;
    guint setbacks = 0;
    for (guint iteration = 0; iteration < MAX_ITERATIONS && shoot(self, renew); iteration++) {
        if (renew) {
            differentiate(self);
            travelled = 0;
        }
        double residual = largest_of(self->residual, self->m);
        setbacks += residual >= least;
        renew = residual > QUICK_FALL * least;
        least = MIN(least, residual);
        if (!isfinite(residual) || !find_step(self, step))
            return FALSE;

        double length = largest_of(step, self->m);
        if (residual <= RESIDUAL_TOLERANCE || MAX(length, residual) <= STEP_TOLERANCE ||
            (setbacks > 0 && residual <= self->passages->error)) {
            guint returns = count_least_returns(self);
            if (returns == self->passages->wanted && travelled < SAME_POINT)
                return TRUE;
            self->passages->wanted = returns;
            renew = TRUE;
        } else if (setbacks > MAX_SETBACKS) {
            return FALSE;
        }
        travelled += length;
        for (guint j = 0; j < self->m; j++) {
            guint variable = variable_of(self, j);
            self->starts[variable] = displace(self, variable, self->starts[variable],
                                              step[j] * MIN(1, LONGEST_STEP / length));
        }
    }
    return FALSE;
}

static SxCycle *
make_cycle(const Shooter *self)
{
    const SxPassage *passage = self->passages;
    g_autofree double complex *multipliers = g_new(double complex, self->m);
    if (self->m > 0 && !sx_eigen_solve(self->m, self->derivative, NULL, multipliers, NULL))
        return NULL;
    for (guint k = 0; k < self->m; k++) {
        if (cabs(multipliers[k] - 1) < ISOLATION)
            return NULL;
        if (passage->direction < 0)
            multipliers[k] = multipliers[k] == 0 ? G_MAXDOUBLE : 1 / multipliers[k];
    }
    g_autoptr(SxOrbit) orbit = sx_return_map_record(
        self->map, self->starts, passage->times[passage->count - 1], SX_ACCURACY_FINE);
    if (!orbit || sx_cycle_measure(self->search, sx_orbit_get_summary(orbit)) < SMALLEST_CYCLE)
        return NULL;
    SxCycle *cycle = sx_cycle_new(orbit, multipliers, self->m);
    cycle->stable &= self->m == 0 || cabs(cycle->multipliers[0]) < 1 - ISOLATION / 10;
    return cycle;
}

/* A small population that keeps falling, at an undiminished rate, heads for a cycle without it. */
static gboolean
is_dying(const SxSearch *search, const SxPassage *passage, guint variable, guint returns)
{
    guint n = sx_search_dimension(search), turns = (passage->count - 1) / returns / 2;
    const double *last = passage->states + (passage->count - 1) * n + variable;
    if (!sx_system_is_proportional(search->system, variable) ||
        fabs(*last) > DYING * sx_search_width(search, variable))
        return FALSE;
    double latest = log(*(last - returns * n) / *last);
    double mean = log(*(last - turns * returns * n) / *last) / turns;
    return latest > DECLINE && fabs(mean / latest - 1) < STEADY_DECLINE;
}

guint
sx_shooting_suggest(SxReturnMap *map, const SxPassage *passage, double size, double *guess,
                    double *gap)
{
    const SxSearch *search = sx_return_map_get_search(map);
    guint n = sx_search_dimension(search), best = 1;
    const double *last = passage->states + (passage->count - 1) * n;
    *gap = INFINITY;
    for (guint returns = 1; 2 * returns <= passage->count && *gap > SX_SHOOTING_CLOSED; returns++) {
        double distance = sx_search_distance(search, last, last - returns * n) / size;
        if (distance < *gap / 2) {
            *gap = distance;
            best = returns;
        }
    }

    for (guint i = 0; i < n; i++)
        guess[i] = is_dying(search, passage, i, best) ? 0 : last[i];
    return *gap < NEARLY_CLOSED ? best : 0;
}

SxCycle *
sx_shooting_find_cycle(SxReturnMap *map, SxSection section, const double *guess, guint returns,
                       int direction)
{
    const SxSearch *search = sx_return_map_get_search(map);
    guint n = sx_search_dimension(search), m = section.period != 0 ? n : n - 1;
    g_autofree SxPassage *passages = g_new0(SxPassage, 2 * m + 1);
    g_autofree double *starts = g_new0(double, (2 * m + 1) * n);
    g_autofree double *derivative = g_new0(double, (m + 1) * m);
    memcpy(starts, guess, n * sizeof(double));
    passages[0] = (SxPassage){section, starts, direction, .wanted = returns};
    Shooter shooter = {map, search, n, m, passages, starts, derivative, derivative + m * m};
    return converge(&shooter) ? make_cycle(&shooter) : NULL;
}
