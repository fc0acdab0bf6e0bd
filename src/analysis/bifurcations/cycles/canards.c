/* Explosions are read off the samples, so one that barely meets the definition can be missed. */
#include "analysis/bifurcations/cycles/canards.h"

#include "analysis/bifurcations/cycles/cycle-ends.h"

#include <math.h>

#define EXPLOSIVE_GROWTH 0.1 /* box widths */
#define FAR_TOO_LARGE 5      /* box widths */
#define NARROW 1e-4          /* of the parameter's range */
#define LEAST_GROWTH 1e-3    /* between two samples, for their slope to count */
#define SLOPE_NOISE 1e-8     /* of the range for each box width */

static double
size_at(const SxFamily *family, const SxBranch *branch, guint index)
{
    return sx_family_size(family, sx_branch_sample(branch, index));
}

/* The last sample at which an explosion from @first has gone far enough; @first if none does. */
static guint
find_reach(const SxFamily *family, const SxBranch *branch, guint first)
{
    SxRange scaled_range = SX_RANGE_EMPTY;
    guint reach = first;

    for (guint k = first; k < branch->samples->len; k++) {
        const SxSolution *sample = sx_branch_sample(branch, k);
        double scaled_value = sx_sweep_scale(family->sweeps, sample->value);

        scaled_range =
            (SxRange){fmin(scaled_range.lo, scaled_value), fmax(scaled_range.hi, scaled_value)};
        if (scaled_range.hi - scaled_range.lo > NARROW)
            break;
        if (fabs(size_at(family, branch, k) - size_at(family, branch, first)) > EXPLOSIVE_GROWTH)
            reach = k;
    }
    return reach;
}

/* The change of the scaled parameter for each box width of growth, from a sample to the next. */
static double
measure_slope(const SxFamily *family, const SxBranch *branch, guint index)
{
    double growth = fabs(size_at(family, branch, index + 1) - size_at(family, branch, index));

    if (growth < LEAST_GROWTH)
        return INFINITY;
    return sx_sweep_gap(family->sweeps, sx_branch_sample(branch, index)->value,
                        sx_branch_sample(branch, index + 1)->value) /
           growth;
}

static void
mark_explosion(SxFamily *family, const SxBranch *branch, guint first, guint last)
{
    double least = INFINITY;
    guint from = last, to = first;

    for (guint k = first; k < last; k++)
        least = fmin(least, measure_slope(family, branch, k));
    /* Where many are equally steep, the one in the middle. */
    for (guint k = first; k < last; k++) {
        if (measure_slope(family, branch, k) <= least + SLOPE_NOISE) {
            from = MIN(from, k);
            to = k + 1;
        }
    }

    const SxSolution *steepest = sx_branch_sample(branch, (from + to) / 2);
    const SxSolution *a = sx_branch_sample(branch, first), *b = sx_branch_sample(branch, last);
    gboolean grows = sx_family_size(family, b) > sx_family_size(family, a);

    /* A cycle that runs off to infinity grows ever more steeply too. */
    if (sx_family_size(family, steepest) > FAR_TOO_LARGE)
        return;
    /* Cycles from a Hopf point start out vertically anyway, the more so near a Bautin point. */
    if (fmin(size_at(family, branch, from), size_at(family, branch, to)) < 10 * LEAST_GROWTH &&
        least > SLOPE_NOISE)
        return;
    sx_family_add_point(family, (SxBifurcation){
                                    .type = SX_BIFURCATION_CANARD,
                                    .value = steepest->value,
                                    .branch = branch,
                                    .solution = steepest,
                                    .node = sx_cycle_ends_slowest_node(family, steepest),
                                    .side = (b->value > a->value) == grows ? 1 : -1,
                                    .attracting = (grows ? b : a)->stability == SX_STABLE,
                                    .invader = -1,
                                });
}

void
sx_canards_mark(SxFamily *family, const SxBranch *branch)
{
    for (guint first = 0; first < branch->samples->len; first++) {
        guint last = find_reach(family, branch, first);

        if (last == first)
            continue;
        for (guint k = first + 1; k <= last; k++) {
            guint reach = find_reach(family, branch, k);

            last = MAX(last, reach);
        }
        mark_explosion(family, branch, first, last);
        first = last;
    }
}
