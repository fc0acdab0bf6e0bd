/* A branch keeps its sequence of events, and ends where that changes. Beside that end the cycle is
 * sought again, by a search and by Newton's method, so the pieces of a branch meet at marked
 * grazings. It can miss an unstable piece that leaves a grazing far more steeply than the known one
 * arrives, as at the grazing of an impact. */
#include "analysis/bifurcations/returns/return-branches.h"

#include "analysis/bifurcations/cycles/cycle-ends.h"
#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/maps/periodic-branches.h"
#include "analysis/bifurcations/returns/event-map.h"

#include <string.h>

#define MAX_DIMENSION 12
#define MAX_RETURNS 32
#define MAX_GRAZINGS 24
#define SAMPLE_TOLERANCE 1e-9
#define SAME_PERIOD 0.1
#define N_NUDGED 2 /* variables */

/* Of the range. */
#define BESIDE_GRAZING 2e-3
#define SAME_GRAZING 1e-3
#define NEAR_FOLD 2e-3

/* In box widths. */
#define SHRUNK 5e-3
#define SAME_CYCLE 1e-2

#define NUDGE 0.02     /* of the cycle's size */
#define LINGERING 0.02 /* likewise, from an equilibrium */
#define TOUCHING 2e-3  /* of the largest value of a guard */
#define TOUCHING_NODES 3
#define SWING_SHARE 0.2 /* of the widest, for a variable whose peaks may serve */

static SxSolution *
sample_cycle(SxFamily *family, const SxSmoothMap *map, guint period, double value)
{
    g_autoptr(SxSystem) member =
        sx_system_at_value(family->system, family->sweeps->parameter, value);
    g_autoptr(SxFlow) flow =
        sx_flow_new(member ? member : family->system, (SxFlowOptions){SAMPLE_TOLERANCE});
    SxLaunch launch = {map->nodes};

    for (guint k = 0; k < period; k++)
        launch.duration += sx_event_map_of(map)->times[k];

    g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);
    return sx_cycle_sample_from_cycle(
        family, &(SxCycle){.period = launch.duration, .orbit = orbits->pdata[0]}, value);
}

static double
read_node(const SxSolution *cycle, guint node, guint variable)
{
    return cycle->coordinates[node % cycle->n_nodes * cycle->n_coordinates + variable];
}

/* A plateau, as on a sliding line, counts as many. */
static guint
count_peaks(const SxSolution *cycle, guint variable, int way)
{
    guint count = 0;
    double flat = 1e-9 * (cycle->extents[variable].max - cycle->extents[variable].min);

    for (guint k = 0; k < cycle->n_nodes; k++) {
        double middle = way * read_node(cycle, k + 1, variable);

        count += middle + flat >= way * read_node(cycle, k, variable) &&
                 middle + flat >= way * read_node(cycle, k + 2, variable);
    }
    return count;
}

/* Of the variables that swing widely, the one with the fewest peaks. */
static SxReturnChoice
choose_peak(const SxFamily *family, const SxSolution *cycle)
{
    SxReturnChoice best = {SX_RETURN_PEAK, 0, 1};
    double least = INFINITY, size = sx_family_size(family, cycle);

    for (guint k = 0; k < 2 * family->n; k++) {
        SxReturnChoice choice = {SX_RETURN_PEAK, k / 2, k % 2 ? -1 : 1};
        double swing =
            (cycle->extents[k / 2].max - cycle->extents[k / 2].min) / family->widths[k / 2];
        double cost = count_peaks(cycle, choice.variable, choice.way) - swing / size / 2;

        if (swing > SWING_SHARE * size && cost < least) {
            least = cost;
            best = choice;
        }
    }
    return best;
}

static SxReturnChoice
choose_return(const SxFamily *family, const SxSolution *cycle, gboolean resets)
{
    if (resets)
        return (SxReturnChoice){SX_RETURN_RESET};
    for (guint i = 0; i < family->n; i++) {
        double turn = sx_model_turn(sx_system_get_model(family->system), i);
        double gain = read_node(cycle, cycle->n_nodes - 1, i) - read_node(cycle, 0, i);

        if (turn > 0 && fabs(gain) > turn / 2)
            return (SxReturnChoice){SX_RETURN_TURN, i, gain > 0 ? 1 : -1};
    }
    return choose_peak(family, cycle);
}

/* The equilibrium at which @cycle lingers, or NULL. */
static const SxEquilibrium *
find_visited(const SxFamily *family, const SxSolution *cycle, const GPtrArray *equilibria,
             guint *node)
{
    const SxEquilibrium *visited = NULL;
    double least = LINGERING * sx_family_size(family, cycle);

    for (guint k = 0; k < equilibria->len * cycle->n_nodes; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k / cycle->n_nodes];
        double distance =
            sx_family_separation(family, equilibrium->state,
                                 cycle->coordinates + k % cycle->n_nodes * cycle->n_coordinates);

        if (distance < least) {
            least = distance;
            visited = equilibrium;
            *node = k % cycle->n_nodes;
        }
    }
    return visited;
}

static const SxBifurcation *
find_ghost(const SxFamily *family, const SxSolution *cycle, guint node)
{
    for (guint k = 0; k < family->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(family->diagram, k);

        if (point->type == SX_BIFURCATION_FOLD &&
            sx_sweep_gap(family->sweeps, cycle->value, point->value) < NEAR_FOLD &&
            sx_family_separation(family, cycle->coordinates + node * cycle->n_coordinates,
                                 sx_bifurcation_get_state(point)) < LINGERING)
            return point;
    }
    return NULL;
}

static SxBifurcation
make_end_point(const SxBranch *branch, guint side, SxBifurcationType type)
{
    guint last = branch->samples->len - 1;
    const SxSolution *end = sx_branch_end_sample(branch, side), *inner = end;

    /* The very last samples are too close together to show a direction. */
    for (guint k = 1; k <= last && fabs(inner->value - end->value) <= 1e-6 * fabs(end->value); k++)
        inner = sx_branch_sample(branch, side ? last - k : k);
    return (SxBifurcation){type,
                           end->value,
                           branch,
                           end,
                           .side = inner->value > end->value ? 1 : -1,
                           .attracting = inner->stability == SX_STABLE,
                           .invader = -1};
}

/* Whether the cycle at that end runs into an equilibrium. If so, names the end. */
static gboolean
end_at_equilibrium(SxFamily *family, SxBranch *branch, guint side, gboolean slow)
{
    const SxSolution *end = sx_branch_end_sample(branch, side);
    SxBifurcation point = make_end_point(branch, side, SX_BIFURCATION_HOMOCLINIC);

    point.node = sx_cycle_ends_slowest_node(family, end);

    const SxBifurcation *fold = slow ? find_ghost(family, end, point.node) : NULL;
    if (fold) {
        point.value = fold->value;
        point.loop = SX_LOOP_SADDLE_NODE;
    } else {
        g_autoptr(GPtrArray) equilibria = sx_family_search(family, end->value, FALSE, NULL);
        const SxEquilibrium *visited = find_visited(family, end, equilibria, &point.node);

        if (!visited && !slow)
            return FALSE;
        if (!visited || (visited->type != SX_EQUILIBRIUM_SADDLE &&
                         visited->type != SX_EQUILIBRIUM_UNSTABLE_PSEUDO)) {
            branch->ends[side] = SX_BRANCH_END_LONG_PERIOD;
            return TRUE;
        }
    }
    branch->ends[side] = SX_BRANCH_END_HOMOCLINIC;
    sx_family_add_point(family, point);
    return TRUE;
}

/* Iterates from @point for about @duration, and returns the number of steps; 0 if there is none. */
static guint
count_returns(SxEventMap *events, const double *point, double duration)
{
    g_autofree double *state = g_memdup2(point, events->map->n_inputs * sizeof(double));
    double time = 0;

    for (guint count = 1; count <= MAX_RETURNS; count++) {
        if (!sx_smooth_map_iterate(events->map, state, 1))
            return 0;
        time += events->times[0];
        if (duration - time < SAME_PERIOD * events->times[0] || count == MAX_RETURNS)
            return count;
        memcpy(state, sx_smooth_map_node(events->map, 1), events->map->n * sizeof(double));
    }
    return 0;
}

/* A cycle lingers at a switch that it touches, and passes quickly through one that it crosses. That
 * tells a grazing from a canard, beside which orbits differ just as much. */
static gboolean
touches_switch(const SxFamily *family, const SxSolution *cycle)
{
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(family->extended, SX_FORMULA_GUARDS, 1);
    gsize count = sx_evaluator_n_outputs(evaluator), n = family->n;
    g_autofree double *point = g_new(double, n + 1);
    g_autofree double *guards = g_new0(double, count * cycle->n_nodes + 1);

    point[n] = cycle->value;
    for (gsize k = 0; k < cycle->n_nodes; k++) {
        memcpy(point, cycle->coordinates + k * cycle->n_coordinates, n * sizeof(double));
        sx_evaluator_at(evaluator, 0, point, guards + k * count);
    }
    for (gsize j = 0; j < count; j++) {
        double largest = 0;
        guint near = 0;

        for (gsize k = 0; k < cycle->n_nodes; k++)
            largest = fmax(largest, fabs(guards[k * count + j]));
        for (gsize k = 0; k < cycle->n_nodes; k++) {
            near = fabs(guards[k * count + j]) < TOUCHING * largest ? near + 1 : 0;
            if (near >= TOUCHING_NODES)
                return TRUE;
        }
    }
    return FALSE;
}

/* A sample starts on the section. */
static void
explain_end(SxFamily *family, SxEventMap *events, SxBranch *branch, guint side)
{
    const SxSolution *end = sx_branch_end_sample(branch, side);
    g_autofree double *point = g_new(double, family->n + 1);

    if (branch->ends[side] == SX_BRANCH_END_TOO_LONG && end->stability == SX_UNSTABLE &&
        !sx_family_must_stop(family))
        branch->ends[side] = SX_BRANCH_END_UNSTABLE;
    if (branch->ends[side] != SX_BRANCH_END_UNSTABLE && branch->ends[side] != SX_BRANCH_END_LOST &&
        branch->ends[side] != SX_BRANCH_END_SWITCH)
        return;
    if (sx_family_size(family, end) < SHRUNK) {
        branch->ends[side] = SX_BRANCH_END_HOPF;
        sx_cycle_ends_join_boundary(family, branch, side);
        return;
    }
    if (sx_cycle_ends_outside(family, end, &branch->ends[side]))
        return;

    memcpy(point, end->coordinates, family->n * sizeof(double));
    point[family->n] = end->value;

    /* Rounding may have put the point beyond the border. */
    guint period = count_returns(events, point, end->period);
    gboolean returns = period > 0 && sx_smooth_map_iterate(events->map, point, period);
    gboolean at_border = returns ? events->at_border : end->stability != SX_UNSTABLE;

    if (end_at_equilibrium(family, branch, side, sx_event_map_is_slow(events, MAX(period, 1))))
        return;
    if (at_border && touches_switch(family, end))
        branch->ends[side] = SX_BRANCH_END_SWITCH;
    else
        branch->ends[side] =
            end->stability == SX_UNSTABLE ? SX_BRANCH_END_UNSTABLE : SX_BRANCH_END_LOST;
}

/* Looks for a cycle like @like at @value, from its start moved by @nudge in one variable. Returns
 * whether it has found one; if that is new, its branch has been added. */
static gboolean
follow_like(SxFamily *family, const SxSolution *like, SxReturnChoice choice, double value,
            guint variable, double nudge)
{
    g_auto(SxArena) arena = {0};
    double size = sx_family_size(family, like);
    SxEventMap *events = sx_event_map_new(&arena, family, choice, like->period, size);
    SxSmoothMap *map = events->map;
    double *point = sx_arena_new(&arena, double, map->n_inputs);
    guint n = family->n, first = family->diagram->branches->len;

    for (guint i = 0; i < n; i++)
        point[i] = sx_model_wrap(sx_system_get_model(family->system), i,
                                 read_node(like, like->n_nodes / 3, i));
    point[n] = value;
    if (!sx_smooth_map_iterate(map, point, 1))
        return FALSE;
    memcpy(point, sx_smooth_map_node(map, 1), n * sizeof(double));
    point[variable] += nudge * size * family->widths[variable];

    guint period = count_returns(events, point, like->period);
    period = period ? sx_smooth_map_find_periodic_point(map, family->widths, point, period) : 0;
    if (period == 0)
        return FALSE;

    g_autofree SxSolution *sample = sample_cycle(family, map, period, value);
    if (sx_family_has_solution(family, sample))
        return TRUE;
    if (sx_family_size(family, sample) < SHRUNK * size)
        return FALSE;
    sx_event_map_hold_events(events, period);
    sx_periodic_branches_follow(sx_periodic_branches_new(&arena, family, map, sample_cycle), point,
                                value, period);
    for (guint end = 2 * first; end < 2 * family->diagram->branches->len; end++)
        explain_end(family, events, family->diagram->branches->pdata[end / 2], end % 2);
    return family->diagram->branches->len > first;
}

gboolean
sx_return_branches_follow(SxFamily *family, const SxCycle *cycle, double value)
{
    g_autofree SxSolution *sample = sx_cycle_sample_from_cycle(family, cycle, value);

    return family->n <= MAX_DIMENSION &&
           follow_like(family, sample, choose_return(family, sample, cycle->jumps), value, 0, 0);
}

static SxBifurcation *
find_mark(const SxFamily *family, const SxSolution *end)
{
    for (guint k = 0; k < family->diagram->points->len; k++) {
        SxBifurcation *point = &g_array_index(family->diagram->points, SxBifurcation, k);

        if (point->type == SX_BIFURCATION_GRAZING &&
            sx_sweep_gap(family->sweeps, point->value, end->value) < SAME_GRAZING &&
            sx_family_distance(family, point->solution, end) < SAME_CYCLE)
            return point;
    }
    return NULL;
}

/* The next piece may lie on either side: on the near one, the grazing acts as a fold. */
static void
look_beside(SxFamily *family, const SxBifurcation *grazing)
{
    const SxSolution *end = grazing->solution;
    gboolean resets = sx_system_get_model(family->system)->n_resets > 0;

    for (int way = -1; way <= 1 && !sx_family_must_stop(family); way += 2) {
        double share = sx_sweep_share(family->sweeps, end->value) + way * BESIDE_GRAZING;
        double value = sx_sweep_value(family->sweeps, share);

        if (share < 0 || share > 1)
            continue;
        if (way != grazing->side) {
            g_autoptr(GPtrArray) cycles = sx_family_search(family, value, TRUE, NULL);

            for (guint k = 0; k < cycles->len; k++)
                sx_return_branches_follow(family, cycles->pdata[k], value);
        }
        for (guint k = 0; k < 2 * MIN(family->n, N_NUDGED); k++)
            follow_like(family, end, choose_return(family, end, resets), value, k / 2,
                        k % 2 ? NUDGE : -NUDGE);
    }
}

void
sx_return_branches_pass_grazings(SxFamily *family)
{
    const SxModel *model = sx_system_get_model(family->system);
    guint count = 0;

    if (model->is_map || sx_model_has_delays(model))
        return;
    for (guint end = 0; end < 2 * family->diagram->branches->len; end++) {
        const SxBranch *branch = family->diagram->branches->pdata[end / 2];

        if (!branch->of_cycles || branch->ends[end % 2] != SX_BRANCH_END_SWITCH)
            continue;

        SxBifurcation point = make_end_point(branch, end % 2, SX_BIFURCATION_GRAZING);
        SxBifurcation *known = find_mark(family, point.solution);

        /* Collocation comes first, and oversteps a grazing slightly. */
        if (known) {
            *known = point;
            continue;
        }
        sx_family_add_point(family, point);
        if (!sx_system_is_autonomous(family->extended))
            continue;
        if (++count > MAX_GRAZINGS)
            family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
        else if (family->n <= MAX_DIMENSION)
            look_beside(family, &point);
    }
}
