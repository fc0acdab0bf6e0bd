/* A multiplier that leaves the unit circle and comes back the same way within a step is missed.
 * One that shoots through it, from beyond +1 to beyond −1, is seen by its sign. */
#include "analysis/bifurcations/cycles/crossings.h"

#include "numerics/continuation/test-functions.h"
#include "numerics/root.h"

#include <math.h>

#define MAX_ITERATIONS 24
#define PRECISION 1e-9
#define REAL_ANGLE 1e-3
#define BESIDE_A_TURN 1e-4 /* levels */

typedef struct {
    const SxPlace *from;
    const SxPlace *to;
    double step;
    guint multiplier;
    int target; /* +1 or -1 for that value of the multiplier; 0 for anywhere on the circle */

    SxCrossing last; /* the last cycle that was tried */
    guint iterations;
} Hunt;

/* +1 or -1 if it is real, and otherwise 0. */
static int
get_sign(SxMultiplier multiplier)
{
    return (multiplier.angle < REAL_ANGLE) - (multiplier.angle > G_PI - REAL_ANGLE);
}

static double
measure_miss(const Hunt *self, const SxPlace *place)
{
    SxMultiplier multiplier = place->multipliers[self->multiplier];
    double growth = multiplier.growth.value;

    if (self->target == 0)
        return growth;
    /* ln(1 + |μ|), with the sign of μ. */
    return cos(multiplier.angle) * (fmax(growth, 0) + log1p(exp(-fabs(growth)))) -
           self->target * G_LN2;
}

static SxBifurcationType
classify(const Hunt *self, const SxPlace *place)
{
    int sign = self->target ? self->target : get_sign(place->multipliers[self->multiplier]);
    double before = sx_place_pace(self->from), after = sx_place_pace(self->to);

    if (sign <= 0)
        return sign < 0 ? SX_BIFURCATION_PERIOD_DOUBLING : SX_BIFURCATION_TORUS;
    if (self->multiplier + 1 >= place->loop->chart->m ||
        (fabs(before) > SX_STRAIGHT_ON && after / before > 0.25 && after / before < 4))
        return SX_BIFURCATION_BRANCH;
    return SX_BIFURCATION_CYCLE_FOLD;
}

/* Returns 0 where it gives up, which ends the search at the last cycle that was found. */
static double
miss_at(double step, gpointer data)
{
    Hunt *self = data;
    guint iterations = 0;
    SxLoop *loop =
        self->iterations++ < MAX_ITERATIONS ? sx_place_reach(self->from, step, &iterations) : NULL;

    if (!loop)
        return 0;
    g_clear_pointer(&self->last.place, sx_place_free);
    self->last = (SxCrossing){.step = step, .place = sx_place_new(loop)};

    double miss = measure_miss(self, self->last.place);
    return isfinite(miss) ? miss : 0;
}

static SxCrossing
locate(Hunt self)
{
    SxSample near = {0, measure_miss(&self, self.from)},
             far = {self.step, measure_miss(&self, self.to)};
    double span = fabs(near.value - far.value);

    if (near.value * far.value < 0 && isfinite(span))
        sx_root_find_within(miss_at, &self, near, far, PRECISION * fmin(span, 1));

    SxPlace *place =
        self.last.place ? self.last.place : sx_place_new(sx_loop_copy(self.from->loop));
    return (SxCrossing){classify(&self, place), self.multiplier, self.last.step, place};
}

/* The sign of the product of the first @count multipliers. */
static int
get_orientation(const SxPlace *place, guint count)
{
    int orientation = 1;

    for (guint k = 0; k < count; k++)
        orientation *= get_sign(place->multipliers[k]) < 0 ? -1 : 1;
    return orientation;
}

static void
find_passage(Hunt hunt, GArray *crossings)
{
    guint count = 0;

    while (count + 1 < hunt.to->loop->chart->m &&
           sx_test_value_sign(hunt.from->multipliers[count].growth) > 0)
        count++;
    if (count == 0 || get_orientation(hunt.from, count) == get_orientation(hunt.to, count))
        return;
    hunt.multiplier = count - 1;

    int sign = get_sign(hunt.from->multipliers[hunt.multiplier]);
    if (sign * get_sign(hunt.to->multipliers[hunt.multiplier]) >= 0)
        return;
    for (guint k = 0; k < 2; k++) {
        hunt.target = k == 0 ? sign : -sign;

        SxCrossing crossing = locate(hunt);
        g_array_append_val(crossings, crossing);
    }
}

static void
clear_crossing(gpointer data)
{
    sx_place_free(((SxCrossing *)data)->place);
}

static int
compare_steps(gconstpointer a, gconstpointer b)
{
    const SxCrossing *p = a, *q = b;

    return (p->step > q->step) - (p->step < q->step);
}

GArray *
sx_crossings_find(const SxPlace *from, const SxPlace *to, double step, const int *signs)
{
    GArray *crossings = g_array_new(FALSE, FALSE, sizeof(SxCrossing));

    g_array_set_clear_func(crossings, clear_crossing);
    for (guint k = 0; k + 1 < from->loop->chart->family->n; k++) {
        if (sx_test_value_sign(to->multipliers[k].growth) * signs[k] >= 0)
            continue;

        SxCrossing crossing = locate((Hunt){from, to, step, k});
        g_array_append_val(crossings, crossing);
        k += crossing.type == SX_BIFURCATION_TORUS && k + 2 < from->loop->chart->m;
    }
    g_array_sort(crossings, compare_steps);
    if (crossings->len == 0)
        find_passage((Hunt){from, to, step}, crossings);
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
sx_crossings_review(const SxFamily *family, SxBifurcation *point)
{
    if (point->type != SX_BIFURCATION_BRANCH || point->invader >= 0)
        return;

    int side = find_side(family, point, 1);
    if (side != 0 && side == find_side(family, point, -1)) {
        point->type = SX_BIFURCATION_CYCLE_FOLD;
        point->side = side;
    }
}
