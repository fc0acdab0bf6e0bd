/* Random walks find the region and move about in it, in the box and at all sizes beyond. Each move
 * that leaves it gives a point of the boundary to test. The search then closes in on the points
 * that are nearest to leaking. It can miss a narrow leak that nothing nearby hints at, and a piece
 * of the region that no walk finds. */
#include "analysis/theory/invariance.h"

#include "analysis/theory/nagumo.h"

#include <string.h>

#define ENOUGH_POINTS 1000 /* in the box, and again beyond it */
#define MAX_MOVES 200      /* likewise */
#define FURTHER_WALKS 10   /* towards a small region far from the box */
#define FAR_DECADES 20
#define FINE_DECADES 8

#define MAX_SUSPECTS 6
#define CLOSING_BATCHES 12
#define CLOSING_RATIO 0.4

/* As shares of a variable's unit, which is its box's width or, if larger, its own size. */
#define RIM 0.02 /* round the box, so that a boundary along its edge has an outside */
#define SUSPECT_SPACING 0.1

#define GRAZING 1e-9 /* the sine of an angle; an invariant face hints at no leak */

typedef struct {
    const SxSearch *search;
    guint n;
    SxNagumo *nagumo;
    GRand *random;
    gboolean *positive; /* for each variable, whether the region is read as ending at 0 */
    double *walkers;    /* a state for each lane */
} Tester;

static void
invariance_free(gpointer data)
{
    SxInvariance *self = data;
    g_free(self->worst);
    g_free(self->extent);
    g_free(self);
}

static double
draw(Tester *self, double lo, double hi)
{
    return g_rand_double_range(self->random, lo, hi);
}

static double
draw_in_box(Tester *self, guint variable)
{
    return self->search->box[variable].lo +
           draw(self, -RIM, 1 + RIM) * sx_search_width(self->search, variable);
}

/* A random factor of either sign, mostly not many decades from 1. */
static double
draw_factor(Tester *self)
{
    double size = pow(10, FAR_DECADES * pow(draw(self, -1, 1), 3));

    return copysign(size, draw(self, -1, 1));
}

/* Mirrors what is negative but must not be. */
static void
reflect(const Tester *self, double *state)
{
    for (guint i = 0; i < self->n; i++)
        state[i] = self->positive[i] ? fabs(state[i]) : state[i];
}

/* A move changes one variable, which finds the way in a thin region, or else scales them all. */
static void
propose_move(Tester *self, double *state, gboolean far)
{
    guint i = (guint)g_rand_int_range(self->random, 0, (int)self->n);
    double choice = draw(self, 0, far ? 2 : 1), factor = draw_factor(self);

    if (choice < 0.7) {
        state[i] = draw_in_box(self, i);
    } else if (choice < 1) {
        state[i] += copysign(pow(10, -draw(self, 0, FINE_DECADES)), factor) *
                    sx_nagumo_unit(self->nagumo, i, state[i]);
    } else if (choice < 1.8) {
        state[i] = factor * sx_search_width(self->search, i);
    } else if (sx_search_length(self->search, state) * fabs(factor) < pow(10, FAR_DECADES)) {
        for (i = 0; i < self->n; i++)
            state[i] *= fabs(factor);
    }
    reflect(self, state);
}

/* A walker stays in the region once it is there. Until then it moves so as to raise the margin. */
static void
move_walkers(Tester *self, gboolean far)
{
    SxSystem *system = self->search->system;
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    double span = sx_system_is_autonomous(system) ? 0 : MAX(study->time, model->period);
    gsize size = self->n * sizeof(double);
    double before[SX_LANES], after[SX_LANES];

    memcpy(self->nagumo->inner, self->walkers, SX_LANES * size);
    memcpy(self->nagumo->outer, self->walkers, SX_LANES * size);
    for (guint k = 0; k < SX_LANES; k++) {
        self->nagumo->times[k] = span * draw(self, 0, 1);
        propose_move(self, self->nagumo->outer + k * self->n, far);
    }
    sx_nagumo_get_margins(self->nagumo, self->nagumo->inner, before);
    sx_nagumo_get_margins(self->nagumo, self->nagumo->outer, after);
    for (guint k = 0; k < SX_LANES; k++) {
        if (after[k] >= 0 || !(after[k] < before[k] || isnan(after[k])))
            memcpy(self->walkers + k * self->n, self->nagumo->outer + k * self->n, size);
    }
}

static void
scatter_walkers(Tester *self)
{
    for (guint k = 0; k < SX_LANES; k++) {
        for (guint i = 0; i < self->n; i++)
            self->walkers[k * self->n + i] = draw_in_box(self, i);
        reflect(self, self->walkers + k * self->n);
    }
}

static void
walk(Tester *self, gboolean far)
{
    guint enough = self->nagumo->points->len + ENOUGH_POINTS;

    for (guint move = 0; move < MAX_MOVES && self->nagumo->points->len < enough; move++) {
        if (sx_search_is_cancelled(self->search))
            return;
        move_walkers(self, far);
        sx_nagumo_test_chords(self->nagumo);
    }
}

/* S + I ≤ 1 is meant for populations that are not negative. But a region that has a lower end of
 * its own is tested as written, unless the variable's range starts at 0. */
static void
choose_signs(Tester *self)
{
    SxSystem *system = self->search->system;
    double margins[SX_LANES];

    scatter_walkers(self);
    for (guint move = 0; move < MAX_MOVES; move++)
        move_walkers(self, move % 2 != 0);
    for (guint i = 0; i < self->n; i++) {
        if (!sx_system_is_population(system, i) || !sx_system_is_nonnegative(system, i))
            continue;
        memcpy(self->nagumo->outer, self->walkers, SX_LANES * self->n * sizeof(double));
        for (guint k = 0; k < SX_LANES; k++)
            self->nagumo->outer[k * self->n + i] =
                -pow(10, FAR_DECADES + 1) * sx_search_width(self->search, i);
        sx_nagumo_get_margins(self->nagumo, self->nagumo->outer, margins);
        self->positive[i] = sx_system_get_model(system)->variables[i].has_range;
        for (guint k = 0; k < SX_LANES; k++)
            self->positive[i] |= margins[k] >= 0;
    }
}

/* Leaks come first, and among them those that the box shows; then by steepness. */
static double
rank(const Tester *self, const SxBoundaryPoint *point)
{
    if (!point->leaks)
        return fabs(point->sine) < GRAZING ? -2 : point->sine;
    return point->sine +
           (sx_search_excess(self->search, point->state) <= SX_NAGUMO_ROUNDING ? 4 : 2);
}

static gboolean
is_beside(const Tester *self, const SxBoundaryPoint *point, const GPtrArray *others)
{
    for (guint k = 0; others && k < others->len; k++) {
        const double *other = ((const SxBoundaryPoint *)others->pdata[k])->state;
        guint i = 0;

        while (i < self->n && fabs(point->state[i] - other[i]) <
                                  SUSPECT_SPACING * sx_nagumo_unit(self->nagumo, i, other[i]))
            i++;
        if (i == self->n)
            return TRUE;
    }
    return FALSE;
}

/* The highest in rank among @worst and the points from @first on that are beside none of @done. */
static SxBoundaryPoint *
find_worst(const Tester *self, SxBoundaryPoint *worst, guint first, const GPtrArray *done)
{
    for (guint k = first; k < self->nagumo->points->len; k++) {
        SxBoundaryPoint *point = self->nagumo->points->pdata[k];

        if ((!worst || rank(self, point) > rank(self, worst)) && !is_beside(self, point, done))
            worst = point;
    }
    return worst;
}

static SxBoundaryPoint *
close_in(Tester *self, SxBoundaryPoint *suspect)
{
    for (guint batch = 1; batch <= CLOSING_BATCHES; batch++) {
        double reach = pow(CLOSING_RATIO, batch) / 2;
        guint first = self->nagumo->points->len;

        for (guint k = 0; k < 2 * SX_LANES; k++) {
            double *state = (k % 2 ? self->nagumo->inner : self->nagumo->outer) + k / 2 * self->n;

            for (guint i = 0; i < self->n; i++)
                state[i] =
                    suspect->state[i] +
                    draw(self, -reach, reach) * sx_nagumo_unit(self->nagumo, i, suspect->state[i]);
            reflect(self, state);
            self->nagumo->times[k / 2] = suspect->time;
        }
        sx_nagumo_test_chords(self->nagumo);
        suspect = find_worst(self, suspect, first, NULL);
    }
    return suspect;
}

static void
examine_suspects(Tester *self)
{
    g_autoptr(GPtrArray) done = g_ptr_array_new();

    for (guint k = 0; k < MAX_SUSPECTS && !sx_search_is_cancelled(self->search); k++) {
        SxBoundaryPoint *suspect = find_worst(self, NULL, 0, done);

        if (!suspect)
            return;
        g_ptr_array_add(done, suspect);
        suspect = close_in(self, suspect);
        if (suspect->leaks)
            return;
        g_ptr_array_add(done, suspect);
    }
}

static SxInvariance *
sum_up(const Tester *self)
{
    SxInvariance *result = g_new0(SxInvariance, 1);
    const SxBoundaryPoint *worst = find_worst(self, NULL, 0, NULL);

    result->n_tested = self->nagumo->points->len;
    result->verdict = worst ? SX_INVARIANCE_HOLDS : SX_INVARIANCE_UNTESTED;
    if (!worst || !worst->leaks)
        return result;

    result->verdict = SX_INVARIANCE_LEAKS;
    result->worst = g_memdup2(worst->state, self->n * sizeof(double));
    result->time = worst->time;
    result->extent = g_new(SxRange, self->n);
    for (guint i = 0; i < self->n; i++)
        result->extent[i] = (SxRange){worst->state[i], worst->state[i]};
    for (guint k = 0; k < self->nagumo->points->len; k++) {
        const SxBoundaryPoint *point = self->nagumo->points->pdata[k];

        result->n_leaking += point->leaks;
        for (guint i = 0; point->leaks && i < self->n; i++)
            result->extent[i] = (SxRange){MIN(result->extent[i].lo, point->state[i]),
                                          MAX(result->extent[i].hi, point->state[i])};
    }
    return result;
}

static SxInvariance *
test_region(const SxSearch *search, guint region)
{
    guint n = sx_search_dimension(search);
    g_autoptr(SxNagumo) nagumo = sx_nagumo_new(search, region);
    g_autoptr(GRand) random = g_rand_new_with_seed(0);
    g_autofree gboolean *positive = g_new0(gboolean, n);
    g_autofree double *walkers = g_new0(double, SX_LANES *(gsize)n);
    Tester self = {search, n, nagumo, random, positive, walkers};

    /* With delays, the past decides whether an orbit leaves. */
    if (sx_model_has_delays(sx_system_get_model(search->system)))
        return sum_up(&self);
    choose_signs(&self);
    scatter_walkers(&self);
    walk(&self, FALSE);
    if (sx_system_has_triggers(search->system))
        sx_nagumo_test_jumps(nagumo, walkers);

    /* A leak in the box is the one to show. */
    const SxBoundaryPoint *worst = find_worst(&self, NULL, 0, NULL);
    if (!worst || !worst->leaks)
        walk(&self, TRUE);
    for (guint k = 0; k < FURTHER_WALKS && nagumo->points->len == 0; k++)
        walk(&self, TRUE);
    examine_suspects(&self);
    return sum_up(&self);
}

GPtrArray *
sx_invariance_test(const SxSearch *search)
{
    GPtrArray *results = g_ptr_array_new_with_free_func(invariance_free);

    for (guint k = 0; k < sx_system_get_study(search->system)->n_regions; k++)
        g_ptr_array_add(results, sx_system_get_model(search->system)->is_map
                                     ? sx_invariance_test_by_steps(search, k)
                                     : test_region(search, k));
    return results;
}
