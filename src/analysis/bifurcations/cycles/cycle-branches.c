/* Branches start at Hopf points, at period doublings, and at cycles that a search finds at values
 * spread over the range and between the special points. A branch that starts at no such point and
 * lives wholly between two of those values is missed. */
#include "analysis/bifurcations/cycles/cycle-branches.h"

#include "analysis/bifurcations/cycles/canards.h"
#include "analysis/bifurcations/cycles/cycle-continuation.h"
#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/cycles/cycle-starts.h"
#include "analysis/bifurcations/cycles/multiplier-crossings.h"
#include "analysis/bifurcations/natural-continuation.h"
#include "numerics/vector.h"

#include <math.h>

#define N_SEARCHES 6
#define N_SEARCHES_IN_SPACE 4 /* where each costs far more */
#define MAX_SEARCHES 14
#define LEAST_GAP 1e-3 /* between special points, for a search between them */
#define MAX_DOUBLINGS 3
#define MAX_DIMENSION 40 /* for collocation, whose memory grows as the dimension squared */
#define HOPF_SHARE 0.4   /* of the progress */

/* A period doubling whose other branch is still to be followed. */
typedef struct {
    SxPeriodicSolution *cycle;
    guint depth;
} Doubling;

typedef struct {
    SxFamily *family;
    GPtrArray *scaled_systems;
    GArray *doublings;
    SxCycleBifurcations special; /* on the current branch */
} Finder;

static SxSolution *
sample_cycle(SxFamily *family, gconstpointer cycle, double value)
{
    return sx_cycle_sample_from_cycle(family, cycle, value);
}

static const SxNaturalContinuation natural = {.of_cycles = TRUE, sample_cycle, .min_step = 5e-4};

static void
clear_doubling(gpointer data)
{
    g_free(((Doubling *)data)->cycle);
}

static SxScaledSystem *
add_scaled_system(Finder *self, const SxSolution *solution)
{
    SxScaledSystem *scaled = sx_scaled_system_new(self->family, solution);

    g_ptr_array_add(self->scaled_systems, scaled);
    return scaled;
}

/* @depth counts the doublings that led to @branch. The closed orbits round a centre are not
 * isolated, so they are no branch. */
static void
add_branch(Finder *self, SxBranch *branch, guint depth)
{
    GArray *points = self->special.points;

    if (branch->samples->len > 1 && sx_branch_sample(branch, 0)->stability != SX_NEUTRAL) {
        sx_family_add_branch(self->family, branch);
        for (guint k = 0; k < points->len; k++) {
            SxBifurcation point = g_array_index(points, SxBifurcation, k);

            point.branch = branch;
            sx_multiplier_crossings_review(self->family, &point);
            sx_family_add_point(self->family, point);
        }
        sx_canards_mark(self->family, branch);
        /* From a doubled branch, only the cascade goes on. */
        guint wanted = depth == 0 ? G_MAXUINT : depth < MAX_DOUBLINGS;
        for (guint k = 0; k < wanted && self->special.doublings->len > 0; k++) {
            Doubling doubling = {g_ptr_array_steal_index(self->special.doublings, 0), depth + 1};

            g_array_append_val(self->doublings, doubling);
        }
    }
    g_array_set_size(points, 0);
    g_ptr_array_set_size(self->special.doublings, 0);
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
follow_from_doubling(Finder *self, Doubling doubling)
{
    g_autofree SxPeriodicSolution *twice = sx_periodic_solution_double(doubling.cycle);
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);
    SxSolution *junction = sx_cycle_sample_from_collocation(twice);

    junction->stability = SX_NEUTRAL;
    g_ptr_array_add(branch->samples, junction);
    if (is_doubled_already(self->family, junction))
        return;

    g_autofree SxPeriodicSolution *start = sx_cycle_starts_at_doubling(doubling.cycle);
    if (!start)
        return;
    branch->ends[0] = SX_BRANCH_END_PERIOD_DOUBLING;
    sx_cycle_continuation_run(start, branch, &self->special);
    add_branch(self, branch, doubling.depth);
}

/* The earlier doublings of a cascade come first, in case the work runs out. */
static void
follow_doublings(Finder *self)
{
    while (self->doublings->len > 0 && !sx_family_must_stop(self->family)) {
        follow_from_doubling(self, g_array_index(self->doublings, Doubling, 0));
        g_array_remove_index(self->doublings, 0);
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

static void
follow_from_hopf(Finder *self, SxBifurcation hopf)
{
    SxFamily *family = self->family;

    if (is_reached_already(family, &hopf))
        return;

    g_autofree SxPeriodicSolution *start =
        sx_cycle_starts_at_hopf(add_scaled_system(self, hopf.solution), &hopf);
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);

    if (!start) {
        if (hopf.criticality != SX_CRITICALITY_DEGENERATE)
            family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
        return;
    }
    branch->ends[0] = SX_BRANCH_END_HOPF;
    g_ptr_array_add(branch->samples, sx_cycle_sample_from_hopf(family, &hopf));
    sx_cycle_continuation_run(start, branch, &self->special);
    add_branch(self, branch, 0);
}

static SxBranch *
follow_both_ways(SxPeriodicSolution *start, SxCycleBifurcations *special)
{
    g_autoptr(SxBranch) ahead = sx_branch_new(TRUE);
    g_autoptr(SxBranch) behind = sx_branch_new(TRUE);

    sx_cycle_continuation_run(start, ahead, special);
    behind->ends[1] = ahead->ends[1];
    sx_vector_scale(start->n_values + 2, start->tangent, -1);
    if (ahead->ends[1] != SX_BRANCH_END_CLOSED)
        sx_cycle_continuation_run(start, behind, special);
    return sx_branch_join(behind, ahead);
}

static void
follow_from_cycle(Finder *self, const SxCycle *cycle, double value)
{
    SxFamily *family = self->family;
    g_autofree SxSolution *sample = sx_cycle_sample_from_cycle(family, cycle, value);

    if (sx_family_has_solution(family, sample))
        return;

    SxScaledSystem *scaled = add_scaled_system(self, sample);
    g_autofree SxPeriodicSolution *start =
        family->n <= MAX_DIMENSION ? sx_cycle_starts_at_cycle(scaled, cycle, value) : NULL;

    if (!start && family->n > 2 && family->n <= MAX_DIMENSION && !scaled->guards &&
        !scaled->triggers) {
        /* A smooth orbit on which collocation fails is unlikely to be a cycle, and natural
         * continuation would be slow. */
        family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
        return;
    }

    g_autoptr(SxBranch) branch = start
                                     ? follow_both_ways(start, &self->special)
                                     : sx_natural_continuation_run(family, &natural, cycle, value);
    add_branch(self, branch, 0);
    follow_doublings(self);
}

static gboolean
has_search_between(const GArray *shares, double from, double to)
{
    for (guint k = 0; k < shares->len; k++) {
        if (g_array_index(shares, double, k) > from && g_array_index(shares, double, k) < to)
            return TRUE;
    }
    return FALSE;
}

/* Returns the values at which to search for cycles, as shares of the range. The points of @diagram
 * must be sorted. */
static GArray *
choose_search_values(const SxDiagram *diagram)
{
    const SxSweep *sweep = &diagram->sweep;
    const SxModel *model = sx_system_get_model(diagram->system);
    GArray *shares = g_array_new(FALSE, FALSE, sizeof(double));
    double own = sx_sweep_share(sweep, model->parameters[sweep->parameter].value), from = 0;
    guint count = model->n_variables > 2 ? N_SEARCHES_IN_SPACE : N_SEARCHES;

    for (guint k = 0; k < count; k++) {
        double share = (k + G_PI / 7) / count;

        g_array_append_val(shares, share);
    }
    if (own >= 0 && own <= 1)
        g_array_append_val(shares, own);
    for (guint k = 0; k <= diagram->points->len && shares->len < MAX_SEARCHES; k++) {
        double to = k < diagram->points->len
                        ? sx_sweep_share(sweep, sx_diagram_point(diagram, k)->value)
                        : 1;
        double middle = (from + to) / 2;

        if (to - from > LEAST_GAP && !has_search_between(shares, from, to))
            g_array_append_val(shares, middle);
        from = to;
    }
    return shares;
}

void
sx_cycle_branches_find(SxFamily *family)
{
    const SxDiagram *diagram = family->diagram;
    g_autoptr(GArray) shares = choose_search_values(diagram);
    g_autoptr(GPtrArray) scaled_systems =
        g_ptr_array_new_with_free_func((GDestroyNotify)sx_scaled_system_free);
    g_autoptr(GArray) doublings = g_array_new(FALSE, FALSE, sizeof(Doubling));
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(SxBifurcation));
    g_autoptr(GPtrArray) doubled = g_ptr_array_new_with_free_func(g_free);
    Finder self = {family, scaled_systems, doublings, {points, doubled}};
    guint n_points = family->n <= MAX_DIMENSION ? diagram->points->len : 0;

    g_array_set_clear_func(doublings, clear_doubling);
    for (guint k = 0; k < n_points && !sx_family_must_stop(family); k++) {
        if (sx_diagram_point(diagram, k)->type == SX_BIFURCATION_HOPF)
            follow_from_hopf(&self, *sx_diagram_point(diagram, k));
        sx_family_report(family, HOPF_SHARE * (k + 1) / n_points);
    }
    follow_doublings(&self);
    for (guint k = 0; k < shares->len; k++) {
        double value = sx_sweep_value(&diagram->sweep, g_array_index(shares, double, k));
        g_autoptr(GPtrArray) cycles = sx_family_search(family, value, TRUE, NULL);

        for (guint c = 0; c < cycles->len && !sx_family_must_stop(family); c++)
            follow_from_cycle(&self, cycles->pdata[c], value);
        sx_family_report(family, HOPF_SHARE + (1 - HOPF_SHARE) * (k + 1) / (shares->len + 1));
    }
}
