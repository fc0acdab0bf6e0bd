/* Branches start at Hopf points, at period doublings, and at cycles that a search finds at values
 * spread over the range and between the special points. A branch that starts at no such point and
 * lives wholly between two of those values is missed. */
#include "analysis/bifurcations/cycles/cycle-branches.h"

#include "analysis/bifurcations/cycles/canards.h"
#include "analysis/bifurcations/cycles/crossings.h"
#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/cycles/cycle-starts.h"
#include "analysis/bifurcations/cycles/walk.h"
#include "analysis/bifurcations/stepping.h"

#include <math.h>

#define N_SURVEYS 6
#define N_SURVEYS_IN_SPACE 4 /* where each costs far more */
#define MAX_SURVEYS 14
#define LEAST_GAP 1e-3 /* between special points, for a survey of its own */
#define MAX_DOUBLINGS 3
#define MAX_DIMENSION 40 /* for collocation, whose memory goes by the square */
#define HOPF_SHARE 0.4   /* of the progress */

/* A period doubling whose other branch is still to be followed. */
typedef struct {
    SxLoop *loop;
    guint depth;
} Doubling;

typedef struct {
    SxFamily *family;
    GPtrArray *charts;
    GArray *doublings;
    SxWalkFindings findings; /* of the branch in hand */
} Finder;

static SxSolution *
sample_cycle(SxFamily *family, gconstpointer cycle, double value)
{
    return sx_cycle_sample_from_cycle(family, cycle, value);
}

static const SxStepping stepping = {sx_family_find_cycles, sample_cycle, .min_step = 5e-4};

static void
clear_doubling(gpointer data)
{
    g_free(((Doubling *)data)->loop);
}

static SxChart *
add_chart(Finder *self, const SxSolution *solution)
{
    SxChart *chart = sx_chart_new(self->family, solution);

    g_ptr_array_add(self->charts, chart);
    return chart;
}

/* @depth counts the doublings that led to @branch. Rings round a centre are not isolated, and so
 * no branch. */
static void
keep(Finder *self, SxBranch *branch, guint depth)
{
    GArray *points = self->findings.points;

    if (branch->samples->len > 1 && sx_branch_sample(branch, 0)->stability != SX_NEUTRAL) {
        sx_family_add_branch(self->family, branch);
        for (guint k = 0; k < points->len; k++) {
            SxBifurcation point = g_array_index(points, SxBifurcation, k);

            point.branch = branch;
            sx_crossings_review(self->family, &point);
            sx_family_add_point(self->family, point);
        }
        sx_canards_mark(self->family, branch);
        /* From a doubled branch, only the cascade goes on. */
        guint wanted = depth == 0 ? G_MAXUINT : depth < MAX_DOUBLINGS;
        for (guint k = 0; k < wanted && self->findings.doublings->len > 0; k++) {
            Doubling doubling = {g_ptr_array_steal_index(self->findings.doublings, 0), depth + 1};

            g_array_append_val(self->doublings, doubling);
        }
    }
    g_array_set_size(points, 0);
    g_ptr_array_set_size(self->findings.doublings, 0);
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
    g_autofree SxLoop *twice = sx_loop_double(doubling.loop);
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);
    SxSolution *junction = sx_cycle_sample_from_loop(twice);

    junction->stability = SX_NEUTRAL;
    g_ptr_array_add(branch->samples, junction);
    if (is_doubled_already(self->family, junction))
        return;

    g_autofree SxLoop *start = sx_cycle_starts_at_doubling(doubling.loop);
    if (!start)
        return;
    branch->ends[0] = SX_BRANCH_END_PERIOD_DOUBLING;
    sx_walk(start, branch, &self->findings);
    keep(self, branch, doubling.depth);
}

/* The shallow ones first, in case the work runs out. */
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

    g_autofree SxLoop *start = sx_cycle_starts_at_hopf(add_chart(self, hopf.solution), &hopf);
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);

    if (!start) {
        if (hopf.criticality != SX_CRITICALITY_DEGENERATE)
            family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
        return;
    }
    branch->ends[0] = SX_BRANCH_END_HOPF;
    g_ptr_array_add(branch->samples, sx_cycle_sample_from_hopf(family, &hopf));
    sx_walk(start, branch, &self->findings);
    keep(self, branch, 0);
}

static SxBranch *
walk_both_ways(SxLoop *start, SxWalkFindings *findings)
{
    g_autoptr(SxBranch) ahead = sx_branch_new(TRUE);
    g_autoptr(SxBranch) behind = sx_branch_new(TRUE);

    sx_walk(start, ahead, findings);
    behind->ends[1] = ahead->ends[1];
    for (guint k = 0; k < sx_loop_n_values(start) + 2; k++)
        start->tangent[k] = -start->tangent[k];
    if (ahead->ends[1] != SX_BRANCH_END_CLOSED)
        sx_walk(start, behind, findings);
    return sx_branch_join(behind, ahead);
}

static void
follow_from_cycle(Finder *self, const SxCycle *cycle, double value)
{
    SxFamily *family = self->family;
    g_autofree SxSolution *sample = sx_cycle_sample_from_cycle(family, cycle, value);

    if (sx_family_knows(family, sample))
        return;

    SxChart *chart = add_chart(self, sample);
    g_autofree SxLoop *start =
        family->n <= MAX_DIMENSION ? sx_cycle_starts_at_cycle(chart, cycle, value) : NULL;

    if (!start && family->n > 2 && family->n <= MAX_DIMENSION && !chart->guards &&
        !chart->triggers) {
        /* What defeats collocation there is hardly a cycle, and each step would be slow. */
        family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
        return;
    }

    g_autoptr(SxBranch) branch = start ? walk_both_ways(start, &self->findings)
                                       : sx_stepping_follow(family, &stepping, cycle, value);
    keep(self, branch, 0);
    follow_doublings(self);
}

static gboolean
has_survey_between(const GArray *shares, double from, double to)
{
    for (guint k = 0; k < shares->len; k++) {
        if (g_array_index(shares, double, k) > from && g_array_index(shares, double, k) < to)
            return TRUE;
    }
    return FALSE;
}

/* As shares of the range. The points are still in order. */
static GArray *
choose_surveys(const SxDiagram *diagram)
{
    const SxSweep *sweep = &diagram->sweep;
    const SxModel *model = sx_system_get_model(diagram->system);
    GArray *shares = g_array_new(FALSE, FALSE, sizeof(double));
    double own = sx_sweep_share(sweep, model->parameters[sweep->parameter].value), from = 0;
    guint count = model->n_variables > 2 ? N_SURVEYS_IN_SPACE : N_SURVEYS;

    for (guint k = 0; k < count; k++) {
        double share = (k + G_PI / 7) / count;

        g_array_append_val(shares, share);
    }
    if (own >= 0 && own <= 1)
        g_array_append_val(shares, own);
    for (guint k = 0; k <= diagram->points->len && shares->len < MAX_SURVEYS; k++) {
        double to = k < diagram->points->len
                        ? sx_sweep_share(sweep, sx_diagram_point(diagram, k)->value)
                        : 1;
        double middle = (from + to) / 2;

        if (to - from > LEAST_GAP && !has_survey_between(shares, from, to))
            g_array_append_val(shares, middle);
        from = to;
    }
    return shares;
}

void
sx_cycle_branches_find(SxFamily *family)
{
    const SxDiagram *diagram = family->diagram;
    g_autoptr(GArray) surveys = choose_surveys(diagram);
    g_autoptr(GPtrArray) charts = g_ptr_array_new_with_free_func((GDestroyNotify)sx_chart_free);
    g_autoptr(GArray) doublings = g_array_new(FALSE, FALSE, sizeof(Doubling));
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(SxBifurcation));
    g_autoptr(GPtrArray) loops = g_ptr_array_new_with_free_func(g_free);
    Finder self = {family, charts, doublings, {points, loops}};
    guint n_points = family->n <= MAX_DIMENSION ? diagram->points->len : 0;

    g_array_set_clear_func(doublings, clear_doubling);
    for (guint k = 0; k < n_points && !sx_family_must_stop(family); k++) {
        if (sx_diagram_point(diagram, k)->type == SX_BIFURCATION_HOPF)
            follow_from_hopf(&self, *sx_diagram_point(diagram, k));
        sx_family_report(family, HOPF_SHARE * (k + 1) / n_points);
    }
    follow_doublings(&self);
    for (guint k = 0; k < surveys->len; k++) {
        double value = sx_sweep_value(&diagram->sweep, g_array_index(surveys, double, k));
        g_autoptr(GPtrArray) cycles = sx_family_find_cycles(family, value, NULL);

        for (guint c = 0; c < cycles->len && !sx_family_must_stop(family); c++)
            follow_from_cycle(&self, cycles->pdata[c], value);
        sx_family_report(family, HOPF_SHARE + (1 - HOPF_SHARE) * (k + 1) / (surveys->len + 1));
    }
}
