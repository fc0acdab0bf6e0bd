/* Each kind of point has a test function, a product over all multipliers, so that two which change
 * places within a step hide nothing. A multiplier of +1 is a fold if the parameter turns, and a
 * branch point if not; on a canard, where the parameter's course is only noise, it is a fold. A
 * test that changes sign twice within a step is missed. */
#include "analysis/bifurcations/cycles/multiplier-crossings.h"

#include "numerics/continuation/test-functions.h"
#include "numerics/root.h"
#include "numerics/sort.h"

#include <math.h>
#include <string.h>

#define MAX_ITERATIONS 30
#define PRECISION 1e-9
#define ON_THE_CIRCLE 1e-2
#define MAX_BENDING 0.15 /* of the parameter's course in a step, as a share of its slope */
#define STEEP 1e-3       /* a slope of the parameter that no error of the mesh explains */
#define AT_ONCE 1e-3     /* of a step */
#define NEAR_ONE 0.5
#define PERIOD_NOISE 1e-6 /* of the logarithm of the period, for each unit of length */
#define MERGED 0.2        /* the amplitude at a doubling, as a share of that round it */

static const SxBifurcationType tested_types[SX_N_CROSSING_TESTS] = {
    SX_BIFURCATION_CYCLE_FOLD, SX_BIFURCATION_PERIOD_DOUBLING, SX_BIFURCATION_TORUS};

/* What is located, besides the tests. */
enum {
    TURN = -1,
    CROSSING_BESIDE_TURN = -2,
};

typedef struct {
    const SxCyclePoint *from;
    const SxCyclePoint *to;
    double step;
    GArray *crossings;

    int test;
    SxMultiplierCrossing last; /* the last cycle that was tried */
    guint iterations;
} Locator;

static guint
count_tests(const SxCyclePoint *point)
{
    return SX_N_CROSSING_TESTS + point->cycle->scaled->family->n - point->cycle->scaled->m;
}

static SxTestValue
run_test(const SxCyclePoint *point, guint test)
{
    guint count = point->cycle->scaled->n_multipliers;

    if (test >= SX_N_CROSSING_TESTS)
        return point->multipliers[count + test - SX_N_CROSSING_TESTS].growth;
    return sx_multipliers_test(point->multipliers, count, tested_types[test]);
}

gboolean
sx_slopes_explain(double before, double after, double mean)
{
    return fabs(mean - (before + after) / 2) < MAX_BENDING * fmax(fabs(before), fabs(after));
}

void
sx_multiplier_crossings_note_signs(int *signs, const SxCyclePoint *point)
{
    for (guint test = 0; test < count_tests(point); test++) {
        int sign = sx_test_value_sign(run_test(point, test));

        signs[test] = sign ? sign : signs[test];
    }
}

static double
evaluate(const Locator *self, const SxCyclePoint *point)
{
    double slope = sx_cycle_point_parameter_slope(point);

    if (self->test == TURN)
        return slope;
    return asinh(self->test == CROSSING_BESIDE_TURN ? run_test(point, 0).value / slope
                                                    : run_test(point, (guint)self->test).value);
}

static SxCyclePoint *
find_point(const Locator *self, double step)
{
    guint iterations = 0;
    SxPeriodicSolution *cycle = sx_cycle_point_step(self->from, step, &iterations);

    return cycle ? sx_cycle_point_new(cycle) : NULL;
}

/* Returns 0 where it gives up, which ends the search at the last cycle that was found. */
static double
test_at(double step, gpointer data)
{
    Locator *self = data;
    SxCyclePoint *point = self->iterations++ < MAX_ITERATIONS ? find_point(self, step) : NULL;

    if (!point)
        return 0;
    g_clear_pointer(&self->last.point, sx_cycle_point_free);
    self->last.step = step;
    self->last.point = point;

    double test = evaluate(self, point);
    return isfinite(test) ? test : 0;
}

/* Adds the zero of @test as a crossing, and returns it. */
static SxMultiplierCrossing *
locate(Locator self, int test, SxBifurcationType type)
{
    self.test = test;
    self.last = (SxMultiplierCrossing){type, -1};

    SxSample near = {0, evaluate(&self, self.from)}, far = {self.step, evaluate(&self, self.to)};
    double span = fabs(near.value - far.value);

    if (near.value * far.value < 0 && isfinite(span))
        sx_root_find_within(test_at, &self, near, far, PRECISION * fmin(span, 1));
    if (!self.last.point)
        self.last.point = sx_cycle_point_new(sx_periodic_solution_copy(self.from->cycle));

    /* At a branch point the tangent is not determined. The mesh is still that of the start. */
    memcpy(self.last.point->cycle->tangent, self.from->cycle->tangent,
           self.from->cycle->n_unknowns * sizeof(double));
    g_array_append_val(self.crossings, self.last);
    return &g_array_index(self.crossings, SxMultiplierCrossing, self.crossings->len - 1);
}

static double
get_period_slope(const SxCyclePoint *point)
{
    return point->cycle->tangent[point->cycle->n_values] / point->tangent->length;
}

/* The branch turns, and yet the test of folds keeps its sign. Either it has gone through the point
 * where it splits off another, and then the period turns too; or a branch point lies beside the
 * fold. */
static void
explain_turn(Locator self, SxMultiplierCrossing *turn)
{
    double before = get_period_slope(self.from), after = get_period_slope(self.to);

    /* A forced solution's period tells nothing, so there it is enough that the halves are alike. */
    double reference = turn->point->cycle->n_forcing_periods > 0
                           ? sx_periodic_solution_size(turn->point->cycle)
                           : fmax(self.from->amplitude, self.to->amplitude);

    if (turn->point->amplitude < MERGED * reference) {
        turn->is_junction = TRUE;
        turn->type = SX_BIFURCATION_PERIOD_DOUBLING;
    } else if (before * after < 0 || fmax(fabs(before), fabs(after)) < PERIOD_NOISE) {
        turn->is_junction = TRUE;
        turn->type = SX_BIFURCATION_BRANCH;
    } else {
        locate(self, CROSSING_BESIDE_TURN, SX_BIFURCATION_BRANCH);
    }
}

static gboolean
has_unit_multiplier(const SxCyclePoint *point)
{
    for (guint k = 0; k < point->cycle->scaled->n_multipliers; k++) {
        if (hypot(point->multipliers[k].growth.value, point->multipliers[k].angle) < NEAR_ONE)
            return TRUE;
    }
    return FALSE;
}

/* @change is −1 if the test of folds changes sign, +1 if it does not, and 0 if that is unknown. In
 * the plane the multiplier is more accurate than a gentle slope. */
static void
find_unit_multipliers(Locator self, int change)
{
    double before = sx_cycle_point_parameter_slope(self.from),
           after = sx_cycle_point_parameter_slope(self.to);
    double rise = self.to->cycle->scaled_values[0] - self.from->cycle->scaled_values[0];
    gboolean is_steep = fmax(fabs(before), fabs(after)) > STEEP;
    gboolean moves = fmin(fabs(before), fabs(after)) > SX_NOT_TURNING &&
                     (is_steep || (self.to->cycle->scaled->n_multipliers > 1 &&
                                   sx_slopes_explain(before, after, rise / self.step)));

    if (!moves || before * after > 0) {
        if (change < 0)
            locate(self, 0, moves ? SX_BIFURCATION_BRANCH : SX_BIFURCATION_CYCLE_FOLD);
        return;
    }

    SxMultiplierCrossing *turn = locate(self, TURN, SX_BIFURCATION_CYCLE_FOLD);
    if (change >= 0 && !is_steep && !has_unit_multiplier(turn->point))
        g_array_set_size(self.crossings, self.crossings->len - 1);
    else if (change > 0)
        explain_turn(self, turn);
}

static const SxMultiplier *
find_pair(const SxCyclePoint *point)
{
    return sx_multipliers_find_pair(point->multipliers, point->cycle->scaled->n_multipliers);
}

static guint
count_unstable(const SxCyclePoint *point)
{
    guint count = 0;

    for (guint k = 0; k < point->cycle->scaled->n_all_multipliers; k++)
        count += point->multipliers[k].growth.value > 0;
    return count;
}

/* The test also vanishes where two real multipliers have the product 1. */
static void
find_torus(Locator self, int test)
{
    if (!find_pair(self.from) && !find_pair(self.to) &&
        ABS((int)count_unstable(self.from) - (int)count_unstable(self.to)) < 2)
        return;

    const SxMultiplier *pair = find_pair(locate(self, test, SX_BIFURCATION_TORUS)->point);
    if (!pair || fabs(pair->growth.value) > ON_THE_CIRCLE)
        g_array_set_size(self.crossings, self.crossings->len - 1);
}

/* A multiplier cannot shoot through the whole circle unless the branch turns. Where one seems to,
 * it is huge, and its sign is lost in the errors of a canard. */
static void
drop_false_pair(GArray *crossings, double step)
{
    const SxMultiplierCrossing *pair = (gconstpointer)crossings->data;

    if (crossings->len == 2 && pair[0].type == SX_BIFURCATION_BRANCH && pair[0].invader < 0 &&
        !pair[0].is_junction && pair[1].type == SX_BIFURCATION_PERIOD_DOUBLING &&
        fabs(pair[0].step - pair[1].step) < AT_ONCE * step)
        g_array_set_size(crossings, 0);
}

/* Between two crossings that cannot be told apart, one multiplier has shot through the circle. */
static void
count_between(const Locator *self, guint count)
{
    for (guint k = 0; k < self->crossings->len; k++) {
        SxMultiplierCrossing *crossing = &g_array_index(self->crossings, SxMultiplierCrossing, k);
        g_autoptr(SxCyclePoint) between =
            k + 1 < self->crossings->len
                ? find_point(self, (crossing[0].step + crossing[1].step) / 2)
                : NULL;
        guint change = crossing->type == SX_BIFURCATION_TORUS ? 2 : 1;

        count = count < change || count_unstable(between ? between : self->to) > count
                    ? count + change
                    : count - change;
        crossing->n_unstable = count;
    }
}

static void
clear_crossing(gpointer data)
{
    sx_cycle_point_free(((SxMultiplierCrossing *)data)->point);
}

GArray *
sx_multiplier_crossings_find(const SxCyclePoint *from, const SxCyclePoint *to, double step,
                             guint n_unstable, const int *signs)
{
    const SxScaledSystem *scaled = from->cycle->scaled;
    Locator self = {from, to, step, g_array_new(FALSE, FALSE, sizeof(SxMultiplierCrossing))};

    g_array_set_clear_func(self.crossings, clear_crossing);
    for (int test = 0; test < (int)count_tests(from); test++) {
        int change = signs[test] * sx_test_value_sign(run_test(to, (guint)test));

        if (test == 0)
            find_unit_multipliers(self, change);
        else if (change >= 0)
            continue;
        else if (test >= SX_N_CROSSING_TESTS)
            locate(self, test, SX_BIFURCATION_BRANCH)->invader =
                (int)scaled->variables[scaled->m + (guint)test - SX_N_CROSSING_TESTS];
        else if (tested_types[test] == SX_BIFURCATION_TORUS)
            find_torus(self, test);
        else
            locate(self, test, tested_types[test]);
    }
    drop_false_pair(self.crossings, step);
    g_array_sort_with_data(self.crossings, SX_BY_MEMBER(SxMultiplierCrossing, step));
    count_between(&self, n_unstable);
    return self.crossings;
}
