#include "analysis/bifurcations/cycles/cycle-ends.h"

#include "analysis/bifurcations/cycles/cycle-sample.h"

#include <math.h>

#define NEAR_HOPF 1e-2 /* box widths, and of the range */
#define NEAR_FOLD 1e-6 /* of the parameter's range */
#define VALUE_NOISE 1e-10
#define SLOWING_RATIO 0.6 /* it is 1 where a rate vanishes, 1/2 at a fold, and tiny at a saddle */
#define AT_FOLD 1e-2      /* box widths */
#define VANISHED (-16.0)  /* ln of box widths */
#define UNBOUNDED 1e3     /* box widths */
#define FAR_OUTSIDE 10    /* box widths */

const SxBifurcation *
sx_cycle_ends_find_hopf(const SxFamily *family, const SxSolution *cycle)
{
    const SxBifurcation *nearest = NULL;
    double least = NEAR_HOPF;

    for (guint k = 0; k < family->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(family->diagram, k);

        if (point->type != SX_BIFURCATION_HOPF)
            continue;

        double distance = sx_family_distance(family, cycle, point->solution) +
                          sx_sweep_gap(family->sweeps, cycle->value, point->value) +
                          NEAR_HOPF * fabs(log(cycle->period * point->frequency / (2 * G_PI)));
        if (distance < least) {
            least = distance;
            nearest = point;
        }
    }
    return nearest;
}

guint
sx_cycle_ends_slowest_node(const SxFamily *family, const SxSolution *cycle)
{
    guint slowest = 0, stride = cycle->n_coordinates;
    double least = INFINITY;

    for (guint k = 0; k + 1 < cycle->n_nodes; k++) {
        const double *state = cycle->coordinates + k * stride;
        double speed = sx_family_separation(family, state, state + stride) /
                       (cycle->times[k + 1] - cycle->times[k]);

        if (speed < least) {
            least = speed;
            slowest = k;
        }
    }
    return slowest;
}

const SxBifurcation *
sx_cycle_ends_find_fold(const SxFamily *family, const SxSolution *cycle)
{
    for (guint k = 0; k < family->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(family->diagram, k);

        if (point->type != SX_BIFURCATION_FOLD ||
            sx_sweep_gap(family->sweeps, cycle->value, point->value) > NEAR_FOLD)
            continue;

        guint node = sx_cycle_ends_slowest_node(family, cycle);
        if (sx_family_separation(family, cycle->coordinates + node * cycle->n_coordinates,
                                 sx_bifurcation_get_state(point)) < AT_FOLD)
            return point;
    }
    return NULL;
}

/* The parameter's change for each unit of frequency, between two cycles. */
static double
measure_rate(const SxFamily *family, const SxSolution *a, const SxSolution *b)
{
    return (sx_sweep_scale(family->sweeps, a->value) - sx_sweep_scale(family->sweeps, b->value)) /
           (1 / a->period - 1 / b->period);
}

gboolean
sx_cycle_ends_by_slowing(const SxFamily *family, const SxBranch *branch)
{
    const SxSolution *halves[3] = {sx_branch_end_sample(branch, 1)};
    guint found = 1;

    for (guint k = branch->samples->len; k-- > 0 && found < G_N_ELEMENTS(halves);) {
        if (2 * sx_branch_sample(branch, k)->period < halves[found - 1]->period)
            halves[found++] = sx_branch_sample(branch, k);
    }
    if (found < G_N_ELEMENTS(halves))
        return FALSE;

    double ratio =
        measure_rate(family, halves[0], halves[1]) / measure_rate(family, halves[1], halves[2]);
    return ratio > SLOWING_RATIO &&
           sx_sweep_gap(family->sweeps, halves[0]->value, halves[1]->value) > VALUE_NOISE;
}

gboolean
sx_cycle_ends_in_extinction(const SxPeriodicSolution *cycle)
{
    const SxScaledSystem *scaled = cycle->scaled;

    for (guint i = 0; i < scaled->m; i++) {
        if (scaled->signs[i] && sx_periodic_solution_range(cycle, i).hi < VANISHED &&
            cycle->tangent[i] < 0 &&
            fabs(cycle->tangent[cycle->n_values + 1]) < -NEAR_FOLD * cycle->tangent[i])
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_cycle_ends_outside(const SxFamily *family, const SxSolution *cycle, SxBranchEnd *end)
{
    for (guint i = 0; i < family->n; i++) {
        SxExtent extent = cycle->extents[i];
        gboolean open = family->domain[i].open;
        SxRange box = open ? family->box[i] : family->domain[i].limits;
        double far = (open ? UNBOUNDED : FAR_OUTSIDE) * family->widths[i];
        double slack = open ? far : NEAR_FOLD * family->widths[i];

        if (extent.max < box.lo - slack || extent.min > box.hi + slack ||
            extent.max > box.hi + far || extent.min < box.lo - far) {
            *end = open ? SX_BRANCH_END_UNBOUNDED : SX_BRANCH_END_BOX;
            return TRUE;
        }
    }
    return FALSE;
}

static const SxBifurcation *
find_boundary_point(const SxFamily *family, const SxSolution *cycle)
{
    for (guint k = 0; k < family->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(family->diagram, k);

        if (point->type == SX_BIFURCATION_BOUNDARY &&
            sx_family_distance(family, cycle, point->solution) +
                    sx_sweep_gap(family->sweeps, cycle->value, point->value) <
                NEAR_HOPF)
            return point;
    }
    return NULL;
}

static gboolean
overflows(const SxFamily *family, const SxSolution *cycle, SxBranchEnd *end)
{
    for (guint i = 0; i < family->n; i++) {
        SxRange box = family->box[i];
        double slack = NEAR_FOLD * family->widths[i];

        if (cycle->extents[i].max > box.hi + slack || cycle->extents[i].min < box.lo - slack) {
            *end = family->domain[i].open ? SX_BRANCH_END_UNBOUNDED : SX_BRANCH_END_BOX;
            return TRUE;
        }
    }
    return FALSE;
}

void
sx_cycle_ends_join_boundary(SxFamily *family, SxBranch *branch, guint side)
{
    const SxSolution *last = sx_branch_end_sample(branch, side);
    const SxBifurcation *point = find_boundary_point(family, last);

    if (!point)
        return;

    SxSolution *sample = sx_cycle_sample_from_point(family, point, last->period);
    sample->stability = last->stability;
    sample->position = last->position;
    g_ptr_array_insert(branch->samples, side == 0 ? 0 : -1, sample);
    branch->ends[side] = SX_BRANCH_END_HOPF;
}

void
sx_cycle_ends_explain_lost(SxFamily *family, SxBranch *branch)
{
    for (guint side = 0; side < G_N_ELEMENTS(branch->ends); side++) {
        if (branch->ends[side] == SX_BRANCH_END_LOST &&
            !overflows(family, sx_branch_end_sample(branch, side), &branch->ends[side]))
            sx_cycle_ends_join_boundary(family, branch, side);
    }
}
