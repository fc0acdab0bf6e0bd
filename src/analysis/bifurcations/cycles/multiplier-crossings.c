/* A multiplier that leaves the unit circle and comes back the same way within a step is missed.
 * One that passes right through it, from beyond +1 to beyond −1, is seen by its sign. */
#include "analysis/bifurcations/cycles/multiplier-crossings.h"

#include "numerics/continuation/test-functions.h"
#include "numerics/root.h"
#include "numerics/sort.h"

#include <math.h>

#define MAX_ITERATIONS 24
#define PRECISION 1e-9
#define REAL_ANGLE 1e-3
#define BESIDE_A_TURN 1e-4 /* of the parameter's range */

typedef struct {
    const SxCyclePoint *from;
    const SxCyclePoint *to;
    double step;
    guint multiplier;
    int target; /* +1 or -1 for that value of the multiplier; 0 for anywhere on the circle */

    SxMultiplierCrossing last; /* the last cycle that was tried */
    guint iterations;
} Locator;

/* The sign of a real multiplier, or 0 for a complex one. */
static int
get_sign(SxMultiplier multiplier)
{
    return (multiplier.angle < REAL_ANGLE) - (multiplier.angle > G_PI - REAL_ANGLE);
}

static double
evaluate_test(const Locator *self, const SxCyclePoint *point)
{
    SxMultiplier multiplier = point->multipliers[self->multiplier];
    double growth = multiplier.growth.value;

    if (self->target == 0)
        return growth;
    /* ln(1 + |μ|), with the sign of μ. */
    return cos(multiplier.angle) * (fmax(growth, 0) + log1p(exp(-fabs(growth)))) -
           self->target * G_LN2;
}

static SxBifurcationType
classify(const Locator *self, const SxCyclePoint *point)
{
    int sign = self->target ? self->target : get_sign(point->multipliers[self->multiplier]);
    double before = sx_cycle_point_parameter_slope(self->from),
           after = sx_cycle_point_parameter_slope(self->to);

    if (sign <= 0)
        return sign < 0 ? SX_BIFURCATION_PERIOD_DOUBLING : SX_BIFURCATION_TORUS;
    if (self->multiplier + 1 >= point->cycle->scaled->m ||
        (fabs(before) > SX_NOT_TURNING && after / before > 0.25 && after / before < 4))
        return SX_BIFURCATION_BRANCH;
    return SX_BIFURCATION_CYCLE_FOLD;
}

/* Returns 0 where it gives up, which ends the search at the last cycle that was found. */
static double
test_at(double step, gpointer data)
{
    Locator *self = data;
    guint iterations = 0;
    SxPeriodicSolution *cycle = self->iterations++ < MAX_ITERATIONS
                                    ? sx_cycle_point_step(self->from, step, &iterations)
                                    : NULL;

    if (!cycle)
        return 0;
    g_clear_pointer(&self->last.point, sx_cycle_point_free);
    self->last = (SxMultiplierCrossing){.step = step, .point = sx_cycle_point_new(cycle)};

    double test = evaluate_test(self, self->last.point);
    return isfinite(test) ? test : 0;
}

static SxMultiplierCrossing
locate(Locator self)
{
    SxSample near = {0, evaluate_test(&self, self.from)},
             far = {self.step, evaluate_test(&self, self.to)};
    double span = fabs(near.value - far.value);

    if (near.value * far.value < 0 && isfinite(span))
        sx_root_find_within(test_at, &self, near, far, PRECISION * fmin(span, 1));

    SxCyclePoint *point = self.last.point
                              ? self.last.point
                              : sx_cycle_point_new(sx_periodic_solution_copy(self.from->cycle));
    return (SxMultiplierCrossing){classify(&self, point), self.multiplier, self.last.step, point};
}

/* The sign of the product of the first @count multipliers. */
static int
get_orientation(const SxCyclePoint *point, guint count)
{
    int orientation = 1;

    for (guint k = 0; k < count; k++)
        orientation *= get_sign(point->multipliers[k]) < 0 ? -1 : 1;
    return orientation;
}

static void
find_double_crossing(Locator locator, GArray *crossings)
{
    guint count = 0;

    while (count + 1 < locator.to->cycle->scaled->m &&
           sx_test_value_sign(locator.from->multipliers[count].growth) > 0)
        count++;
    if (count == 0 || get_orientation(locator.from, count) == get_orientation(locator.to, count))
        return;
    locator.multiplier = count - 1;

    int sign = get_sign(locator.from->multipliers[locator.multiplier]);
    if (sign * get_sign(locator.to->multipliers[locator.multiplier]) >= 0)
        return;
    for (guint k = 0; k < 2; k++) {
        locator.target = k == 0 ? sign : -sign;

        SxMultiplierCrossing crossing = locate(locator);
        g_array_append_val(crossings, crossing);
    }
}

static void
clear_crossing(gpointer data)
{
    sx_cycle_point_free(((SxMultiplierCrossing *)data)->point);
}

GArray *
sx_multiplier_crossings_find(const SxCyclePoint *from, const SxCyclePoint *to, double step,
                             const int *signs)
{
    GArray *crossings = g_array_new(FALSE, FALSE, sizeof(SxMultiplierCrossing));

    g_array_set_clear_func(crossings, clear_crossing);
    for (guint k = 0; k + 1 < from->cycle->scaled->family->n; k++) {
        if (sx_test_value_sign(to->multipliers[k].growth) * signs[k] >= 0)
            continue;

        SxMultiplierCrossing crossing = locate((Locator){from, to, step, k});
        g_array_append_val(crossings, crossing);
        k += crossing.type == SX_BIFURCATION_TORUS && k + 2 < from->cycle->scaled->m;
    }
    g_array_sort_with_data(crossings, SX_BY_MEMBER(SxMultiplierCrossing, step));
    if (crossings->len == 0)
        find_double_crossing((Locator){from, to, step}, crossings);
    return crossings;
}

/* The side to which the branch leaves @point, going by @stride; 0 if it ends first. */
static int
find_side(const SxFamily *family, const SxBifurcation *point, int stride)
{
    guint index = 0;

    g_ptr_array_find(point->branch->samples, point->solution, &index);
    for (; index < point->branch->samples->len; index += (guint)stride) {
        double value = sx_branch_sample(point->branch, index)->value;

        if (sx_sweep_gap(family->sweeps, value, point->value) > BESIDE_A_TURN)
            return value > point->value ? 1 : -1;
    }
    return 0;
}

void
sx_multiplier_crossings_review(const SxFamily *family, SxBifurcation *point)
{
    if (point->type != SX_BIFURCATION_BRANCH || point->invader >= 0)
        return;

    int side = find_side(family, point, 1);
    if (side != 0 && side == find_side(family, point, -1)) {
        point->type = SX_BIFURCATION_CYCLE_FOLD;
        point->side = side;
    }
}
