/* Branches start at Hopf points, at period doublings and branch points of cycles, and at cycles
 * that a search finds at values spread over the range and between the special points. A branch that
 * starts at no such point and lives wholly between two of those values is missed. */
#include "analysis/bifurcations/cycles/cycle-branches.h"

#include "analysis/bifurcations/cycles/canards.h"
#include "analysis/bifurcations/cycles/cycle-continuation.h"
#include "analysis/bifurcations/cycles/cycle-ends.h"
#include "analysis/bifurcations/cycles/cycle-point.h"
#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/cycles/cycle-starts.h"
#include "analysis/bifurcations/natural-continuation.h"
#include "analysis/bifurcations/returns/return-branches.h"
#include "analysis/bifurcations/search-values.h"
#include "numerics/vector.h"

#include <float.h>
#include <math.h>

#define LEAST_GAP 1e-3 /* of the range, between values that count as apart */
#define MAX_DOUBLINGS 3
#define MAX_POINTS 48 /* a branch can wind for ever near a saddle-focus */
#define MAX_POINTS_IF_DOUBLED 6
#define MAX_POINTS_IN_SURVEY 6
#define MAX_SWITCHES 4   /* from one branch */
#define MIN_SAMPLES 4    /* of a branch that tells the size of its cycles */
#define PRESENT 1e-3     /* box widths */
#define REPEATS 1e-3     /* the gap between a cycle's halves, as a share of its size */
#define AT_DOUBLING 1e-5 /* of the range */
#define STEEP 1e-2       /* the parameter's part of the tangent */
#define HOPF_SHARE 0.4   /* of the progress */

/* A special cycle whose other branch is still to be followed. */
typedef struct {
    SxSpecialCycle special;
    guint depth; /* the doublings that lead to that branch */
} Pending;

typedef struct {
    SxFamily *family;
    const SxCycleSurvey *survey; /* or NULL */
    GPtrArray *scaled_systems;
    GArray *pending;
    GArray *special; /* SxSpecialCycle, on the current branch */
} Finder;

static SxSolution *
sample_cycle(SxFamily *family, gconstpointer cycle, double value)
{
    return sx_cycle_sample_from_cycle(family, cycle, value);
}

static const SxNaturalContinuation natural = {.of_cycles = TRUE, sample_cycle, .min_step = 5e-5};

/* Also clears a Pending, which opens with one. */
static void
clear_special(gpointer data)
{
    g_free(((SxSpecialCycle *)data)->cycle);
}

static SxScaledSystem *
add_scaled_system(Finder *self, const SxSolution *solution)
{
    SxScaledSystem *scaled = sx_scaled_system_new(self->family, solution);

    g_ptr_array_add(self->scaled_systems, scaled);
    return scaled;
}

static void
continue_from(Finder *self, const SxPeriodicSolution *start, SxBranch *branch)
{
    SxCycleContinuation options = {self->special, MAX_POINTS};

    if (branch->ends[0] == SX_BRANCH_END_PERIOD_DOUBLING)
        options.max_points = MAX_POINTS_IF_DOUBLED;
    else if (self->survey)
        options = (SxCycleContinuation){self->special, MAX_POINTS_IN_SURVEY, TRUE};
    sx_cycle_continuation_run(&options, start, branch);
}

/* Whether a forced solution is so slow and fast, and its branch so steep, that it must be a canard.
 */
static gboolean
is_forced_canard(const SxPeriodicSolution *cycle)
{
    if (cycle->n_forcing_periods == 0)
        return FALSE;

    g_autoptr(SxCyclePoint) point = sx_cycle_point_new(sx_periodic_solution_copy(cycle));
    return fabs(sx_cycle_point_parameter_slope(point)) < STEEP &&
           !(point->multipliers[cycle->scaled->n_multipliers - 1].growth.value > log(DBL_EPSILON));
}

/* A forced canard has whole cascades within a millionth of the range. */
static gboolean
leads_on(const Finder *self, const SxSpecialCycle *special, guint depth)
{
    if (special->point.type == SX_BIFURCATION_PERIOD_DOUBLING)
        return special->point.attracting && depth < (self->survey ? 1 : MAX_DOUBLINGS) &&
               2 * special->cycle->n_forcing_periods <= SX_MANY_PERIODS &&
               !is_forced_canard(special->cycle);
    return special->point.type == SX_BIFURCATION_BRANCH;
}

/* A doubled cycle sets out with a multiplier of 1, which its errors may take across the circle. */
static gboolean
is_beside_doubling(const SxFamily *family, const SxBranch *branch, const SxSpecialCycle *special)
{
    return special->point.type == SX_BIFURCATION_BRANCH && special->point.invader < 0 &&
           !special->is_junction && branch->ends[0] == SX_BRANCH_END_PERIOD_DOUBLING &&
           sx_sweep_gap(family->sweeps, sx_branch_sample(branch, 0)->value, special->point.value) <
               AT_DOUBLING;
}

/* @depth counts the doublings that led to @branch. The closed orbits round a centre are not
 * isolated, so they are no branch. */
static void
add_branch(Finder *self, SxBranch *branch, guint depth)
{
    /* From a doubled branch, only the cascade goes on. */
    guint n_switches = depth > 0 || self->survey ? 1 : MAX_SWITCHES;
    gboolean is_branch =
        branch->samples->len > 1 && sx_branch_sample(branch, 0)->stability != SX_NEUTRAL;

    if (is_branch)
        sx_family_add_branch(self->family, branch);
    for (guint k = 0; is_branch && k < self->special->len; k++) {
        SxSpecialCycle *special = &g_array_index(self->special, SxSpecialCycle, k);
        Pending pending = {*special, depth};

        if (is_beside_doubling(self->family, branch, special))
            continue;
        special->point.branch = branch;
        if (!special->is_junction) {
            sx_family_add_point(self->family, special->point);
            if (self->survey)
                self->survey->visit(&special->point, special->cycle, self->survey->data);
            if (n_switches == 0 || !leads_on(self, special, depth))
                continue;
            n_switches--;
        }
        special->cycle = NULL;
        g_array_append_val(self->pending, pending);
    }
    if (is_branch && !self->family->is_forced)
        sx_canards_mark(self->family, branch);
    g_array_set_size(self->special, 0);
}

/* Whether a branch ends by joining a cycle of half the period where @doubled does. */
static gboolean
is_doubled_already(const SxFamily *family, const SxSolution *doubled)
{
    for (guint b = 0; b < family->diagram->branches->len; b++) {
        const SxBranch *branch = family->diagram->branches->pdata[b];

        for (guint side = 0; side < G_N_ELEMENTS(branch->ends); side++) {
            const SxSolution *end = sx_branch_end_sample(branch, side);

            if (branch->ends[side] == SX_BRANCH_END_PERIOD_DOUBLING &&
                fabs(log(end->period / doubled->period)) < 10 * LEAST_GAP &&
                sx_sweep_gap(family->sweeps, end->value, doubled->value) < LEAST_GAP &&
                sx_family_distance(family, end, doubled) < 10 * LEAST_GAP)
                return TRUE;
        }
    }
    return FALSE;
}

static void
follow_from_doubling(Finder *self, const SxPeriodicSolution *cycle, guint depth)
{
    g_autofree SxPeriodicSolution *twice = sx_periodic_solution_double(cycle);
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);
    SxSolution *junction = sx_cycle_sample_from_collocation(twice);

    junction->stability = SX_NEUTRAL;
    g_ptr_array_add(branch->samples, junction);
    if (is_doubled_already(self->family, junction))
        return;

    g_autofree SxPeriodicSolution *start = sx_cycle_starts_at_doubling(cycle);
    if (!start)
        return;
    branch->ends[0] = SX_BRANCH_END_PERIOD_DOUBLING;
    continue_from(self, start, branch);
    add_branch(self, branch, depth + 1);
}

static SxBranch *
follow_both_ways(Finder *self, SxPeriodicSolution *start)
{
    g_autoptr(SxBranch) ahead = sx_branch_new(TRUE);
    g_autoptr(SxBranch) behind = sx_branch_new(TRUE);

    continue_from(self, start, ahead);
    behind->ends[1] = ahead->ends[1];
    sx_vector_scale(start->n_unknowns, start->tangent, -1);
    if (ahead->ends[1] != SX_BRANCH_END_CLOSED)
        continue_from(self, start, behind);
    return sx_branch_join(behind, ahead);
}

static gboolean
is_known(const SxFamily *family, const SxBranch *branch)
{
    for (guint k = 1; k < branch->samples->len; k++) {
        if (!sx_family_has_solution(family, sx_branch_sample(branch, k)))
            return FALSE;
    }
    return TRUE;
}

/* Takes @start, which may be NULL. So near the junction it cannot be told whether its branch is
 * known. */
static void
follow_side_branch(Finder *self, const Pending *pending, SxPeriodicSolution *start)
{
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);
    SxSolution *junction = sx_cycle_sample_from_collocation(pending->special.cycle);

    junction->stability = SX_NEUTRAL;
    g_ptr_array_add(branch->samples, junction);
    branch->ends[0] = SX_BRANCH_END_BRANCH;
    if (start)
        continue_from(self, start, branch);
    if (is_known(self->family, branch))
        g_array_set_size(self->special, 0);
    else
        add_branch(self, branch, pending->depth);
    g_free(start);
}

static SxPeriodicSolution *
start_invasion(Finder *self, const SxPeriodicSolution *cycle, guint invader)
{
    g_autofree SxSolution *invaded = sx_cycle_sample_from_collocation(cycle);
    double size = PRESENT * self->family->widths[invader];

    invaded->extents[invader] = (SxExtent){size, size, log(size), log(size)};
    return sx_cycle_starts_at_invasion(cycle, add_scaled_system(self, invaded), invader);
}

static void
follow_parent(Finder *self, const SxSpecialCycle *junction)
{
    g_autofree SxPeriodicSolution *start = sx_cycle_starts_at_parent(
        junction->cycle, junction->point.type == SX_BIFURCATION_PERIOD_DOUBLING,
        junction->point.side);
    g_autofree SxSolution *sample = start ? sx_cycle_sample_from_collocation(start) : NULL;
    SxRange range = self->family->sweeps->range;

    if (!start || sx_family_has_solution(self->family, sample) || sample->value < range.lo ||
        sample->value > range.hi)
        return;

    g_autoptr(SxBranch) branch = follow_both_ways(self, start);
    add_branch(self, branch, 0);
}

static guint
find_shortest(const GArray *pending)
{
    guint shortest = 0;
    double least = INFINITY;

    for (guint k = 0; k < pending->len; k++) {
        double period =
            sx_periodic_solution_period(g_array_index(pending, Pending, k).special.cycle);

        if (period < least) {
            least = period;
            shortest = k;
        }
    }
    return shortest;
}

/* The shorter cycles come first, in case the work runs out. */
static void
follow_pending(Finder *self)
{
    while (self->pending->len > 0 && !sx_family_must_stop(self->family)) {
        guint index = find_shortest(self->pending);
        Pending pending = g_array_index(self->pending, Pending, index);
        const SxSpecialCycle *special = &pending.special;

        if (special->is_junction) {
            follow_parent(self, special);
        } else if (special->point.type == SX_BIFURCATION_PERIOD_DOUBLING) {
            follow_from_doubling(self, special->cycle, pending.depth);
        } else if (special->point.invader >= 0) {
            follow_side_branch(self, &pending,
                               start_invasion(self, special->cycle, (guint)special->point.invader));
        } else {
            for (int side = -1; side <= 1; side += 2)
                follow_side_branch(self, &pending,
                                   sx_cycle_starts_at_branch_point(special->cycle, side));
        }
        g_array_remove_index(self->pending, index);
    }
}

static gboolean
is_reached_already(const SxFamily *family, const SxBifurcation *hopf)
{
    for (guint b = 0; b < family->diagram->branches->len; b++) {
        const SxBranch *branch = family->diagram->branches->pdata[b];
        const SxSolution *end = sx_branch_sample(branch, branch->samples->len - 1);

        if (branch->of_cycles && end->value == hopf->value &&
            sx_family_distance(family, end, hopf->solution) == 0)
            return TRUE;
    }
    return FALSE;
}

/* NULL if it cannot be started. */
static SxBranch *
continue_from_hopf(Finder *self, SxScaledSystem *scaled, const SxBifurcation *hopf)
{
    g_autofree SxPeriodicSolution *start = sx_cycle_starts_at_hopf(scaled, hopf);

    if (!start)
        return NULL;

    SxBranch *branch = sx_branch_new(TRUE);
    branch->ends[0] = SX_BRANCH_END_HOPF;
    g_ptr_array_add(branch->samples, sx_cycle_sample_from_hopf(self->family, hopf));
    continue_from(self, start, branch);
    return branch;
}

/* Only the branch itself shows how large its cycles get. */
static void
follow_from_hopf(Finder *self, SxBifurcation hopf)
{
    SxFamily *family = self->family;

    if (is_reached_already(family, &hopf))
        return;
    sx_family_widen(family, hopf.solution->coordinates);

    SxScaledSystem *scaled = add_scaled_system(self, hopf.solution);
    g_autoptr(SxBranch) branch = continue_from_hopf(self, scaled, &hopf);

    if (branch && branch->samples->len > MIN_SAMPLES &&
        sx_scaled_system_narrow(scaled, (gconstpointer)branch->samples->pdata,
                                branch->samples->len)) {
        g_array_set_size(self->special, 0);
        sx_branch_unref(branch);
        branch = continue_from_hopf(self, scaled, &hopf);
    }
    if (branch)
        add_branch(self, branch, 0);
    else if (hopf.criticality != SX_CRITICALITY_DEGENERATE)
        family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
}

static void
follow_from_cycle(Finder *self, const SxCycle *cycle, double value)
{
    SxFamily *family = self->family;
    g_autofree SxSolution *sample = sx_cycle_sample_from_cycle(family, cycle, value);

    if (sx_family_has_solution(family, sample))
        return;

    for (guint k = 0; k < sample->n_nodes; k++)
        sx_family_widen(family, sample->coordinates + k * sample->n_coordinates);

    SxScaledSystem *scaled = add_scaled_system(self, sample);
    sx_scaled_system_narrow(scaled, (const SxSolution *[]){sample}, 1);

    gboolean rotates = sx_cycle_find_rotation(cycle, family->system) >= 0;
    g_autofree SxPeriodicSolution *start = family->n <= SX_MAX_COLLOCATED && !rotates
                                               ? sx_cycle_starts_at_cycle(scaled, cycle, value)
                                               : NULL;

    if (!start && (self->survey || ((rotates || scaled->guards || scaled->triggers) &&
                                    sx_return_branches_follow(family, cycle, value))))
        return;
    if (!start && family->n > 2 && family->n <= SX_MAX_COLLOCATED && !scaled->guards &&
        !scaled->triggers) {
        /* A smooth orbit on which collocation fails is unlikely to be a cycle, and natural
         * continuation would be slow. */
        family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
        return;
    }

    g_autoptr(SxBranch) branch = start
                                     ? follow_both_ways(self, start)
                                     : sx_natural_continuation_run(family, &natural, cycle, value);
    for (guint side = 0; !start && side < G_N_ELEMENTS(branch->ends); side++) {
        /* It has only met a known branch, which shows no grazing. */
        if (branch->ends[side] == SX_BRANCH_END_SWITCH)
            branch->ends[side] = SX_BRANCH_END_BRANCH;
    }
    if (!start)
        sx_cycle_ends_explain_lost(family, branch);
    add_branch(self, branch, 0);
    follow_pending(self);
}

static Finder
finder_start(SxFamily *family, const SxCycleSurvey *survey)
{
    Finder self = {family, survey,
                   g_ptr_array_new_with_free_func((GDestroyNotify)sx_scaled_system_free),
                   g_array_new(FALSE, FALSE, sizeof(Pending)),
                   g_array_new(FALSE, FALSE, sizeof(SxSpecialCycle))};

    g_array_set_clear_func(self.pending, clear_special);
    g_array_set_clear_func(self.special, clear_special);
    return self;
}

static void
finder_clear(Finder *self)
{
    g_array_unref(self->special);
    g_array_unref(self->pending);
    g_ptr_array_unref(self->scaled_systems);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finder, finder_clear)

gboolean
sx_cycle_branches_follow_forced(SxFamily *family, const SxCycleSurvey *survey, const SxCycle *cycle,
                                const SxSolution *sample)
{
    g_auto(Finder) self = finder_start(family, survey);
    SxScaledSystem *scaled = add_scaled_system(&self, sample);
    g_autofree SxPeriodicSolution *start =
        scaled->m == family->n ? sx_cycle_starts_at_cycle(scaled, cycle, sample->value) : NULL;

    if (!start)
        return FALSE;

    /* Beside a doubling, a search may give two turns of a solution. */
    if (sx_periodic_solution_amplitude(start) < REPEATS * sx_periodic_solution_size(start)) {
        follow_parent(&self, &(SxSpecialCycle){{SX_BIFURCATION_PERIOD_DOUBLING}, start});
        follow_pending(&self);
        return TRUE;
    }

    g_autoptr(SxBranch) branch = follow_both_ways(&self, start);
    for (guint k = 0; k < self.special->len; k++) {
        SxSpecialCycle *special = &g_array_index(self.special, SxSpecialCycle, k);

        if (special->point.type != SX_BIFURCATION_BRANCH)
            continue;
        if (!is_forced_canard(special->cycle))
            return FALSE;
        special->point.type = SX_BIFURCATION_CYCLE_FOLD;
    }
    add_branch(&self, branch, 0);
    follow_pending(&self);
    return TRUE;
}

void
sx_cycle_branches_survey(SxFamily *family, const SxCycleSurvey *survey)
{
    const SxDiagram *diagram = family->diagram;
    g_autoptr(GArray) shares = sx_search_values_choose(diagram, survey != NULL);
    g_auto(Finder) self = finder_start(family, survey);
    guint n_points = family->n <= SX_MAX_COLLOCATED ? diagram->points->len : 0;

    for (guint k = 0; k < n_points && !sx_family_must_stop(family); k++) {
        if (sx_diagram_point(diagram, k)->type == SX_BIFURCATION_HOPF)
            follow_from_hopf(&self, *sx_diagram_point(diagram, k));
        sx_family_report(family, HOPF_SHARE * (k + 1) / n_points);
    }
    follow_pending(&self);
    for (guint k = 0; k < shares->len && (!survey || survey->searches); k++) {
        double value = sx_sweep_value(&diagram->sweep, g_array_index(shares, double, k));
        g_autoptr(GPtrArray) cycles = sx_family_search(family, value, TRUE, NULL);

        for (guint c = 0; c < cycles->len && !sx_family_must_stop(family); c++)
            follow_from_cycle(&self, cycles->pdata[c], value);
        sx_family_report(family, HOPF_SHARE + (1 - HOPF_SHARE) * (k + 1) / (shares->len + 1));
    }
}

void
sx_cycle_branches_find(SxFamily *family)
{
    sx_cycle_branches_survey(family, NULL);
}
