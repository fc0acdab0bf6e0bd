/* Branches start at Hopf points, at period doublings, and at cycles that a search finds at values
 * spread over the range and between the special points. A branch that starts at no such point and
 * lives wholly between two of those values is missed. */
#include "analysis/bifurcation/cycles/cycle-branches.h"

#include "analysis/bifurcation/cycles/canards.h"
#include "analysis/bifurcation/cycles/cycle-sample.h"
#include "analysis/bifurcation/cycles/cycle-starts.h"
#include "analysis/bifurcation/cycles/stepping.h"
#include "analysis/bifurcation/cycles/walk.h"

#include <math.h>

#define N_SURVEYS 6
#define MAX_SURVEYS 14
#define LEAST_GAP 1e-3 /* between special points, for a survey of its own */
#define MAX_DOUBLINGS 3
#define MAX_DIMENSION 40 /* for collocation, whose memory goes by the square */
#define HOPF_SHARE 0.4   /* of the progress */

static void
findings_clear(SxWalkFindings *self)
{
    g_array_unref(self->points);
    g_ptr_array_unref(self->doublings);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxWalkFindings, findings_clear)

static SxWalkFindings
findings_make(void)
{
    return (SxWalkFindings){g_array_new(FALSE, FALSE, sizeof(SxBifurcation)),
                            g_ptr_array_new_with_free_func(g_free)};
}

/* Rings round a centre are not isolated, and so no branch. */
static gboolean
keep(SxFamily *family, SxBranch *branch, GArray *points)
{
    if (branch->samples->len < 2 || sx_branch_sample(branch, 0)->stability == SX_NEUTRAL)
        return FALSE;
    sx_family_add_branch(family, branch);
    for (guint k = 0; points && k < points->len; k++) {
        g_array_index(points, SxBifurcation, k).branch = branch;
        sx_family_add_point(family, g_array_index(points, SxBifurcation, k));
    }
    sx_canards_mark(family, branch);
    return TRUE;
}

/* Whether a branch ends by joining a cycle of half the period where @doubled does. */
static gboolean
is_doubled_already(const SxFamily *family, const SxSolution *doubled)
{
    for (guint b = 0; b < family->diagram->branches->len; b++) {
        const SxBranch *branch = family->diagram->branches->pdata[b];

        for (guint side = 0; side < G_N_ELEMENTS(branch->ends); side++) {
            const SxSolution *end = sx_branch_sample(branch, side * (branch->samples->len - 1));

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
follow_doublings(SxFamily *family, const GPtrArray *doublings, guint depth)
{
    for (guint k = 0; depth < MAX_DOUBLINGS && k < doublings->len; k++) {
        g_autofree SxLoop *twice = sx_loop_double(doublings->pdata[k]);
        g_autoptr(SxBranch) branch = sx_branch_new(TRUE);
        g_auto(SxWalkFindings) findings = findings_make();
        SxSolution *junction = sx_cycle_sample_from_loop(twice);

        junction->stability = SX_NEUTRAL;
        g_ptr_array_add(branch->samples, junction);
        if (sx_family_must_stop(family) || is_doubled_already(family, junction))
            continue;

        g_autofree SxLoop *start = sx_cycle_starts_at_doubling(doublings->pdata[k]);
        if (!start)
            continue;
        branch->ends[0] = SX_BRANCH_END_PERIOD_DOUBLING;
        sx_walk(start, branch, &findings);
        if (keep(family, branch, findings.points))
            follow_doublings(family, findings.doublings, depth + 1);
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
follow_from_hopf(SxFamily *family, SxBifurcation hopf)
{
    if (is_reached_already(family, &hopf))
        return;

    g_autoptr(SxChart) chart = sx_chart_new(family, hopf.solution);
    g_autofree SxLoop *start = sx_cycle_starts_at_hopf(chart, &hopf);
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);
    g_auto(SxWalkFindings) findings = findings_make();

    if (!start)
        return;
    branch->ends[0] = SX_BRANCH_END_HOPF;
    g_ptr_array_add(branch->samples, sx_cycle_sample_from_hopf(family, &hopf));
    sx_walk(start, branch, &findings);
    if (keep(family, branch, findings.points))
        follow_doublings(family, findings.doublings, 0);
}

static void
follow_both_ways(SxFamily *family, SxLoop *start)
{
    g_autoptr(SxBranch) ahead = sx_branch_new(TRUE);
    g_autoptr(SxBranch) behind = sx_branch_new(TRUE);
    g_auto(SxWalkFindings) findings = findings_make();

    sx_walk(start, ahead, &findings);
    behind->ends[1] = ahead->ends[1];
    for (guint k = 0; k < sx_loop_n_values(start) + 2; k++)
        start->tangent[k] = -start->tangent[k];
    if (ahead->ends[1] != SX_BRANCH_END_CLOSED)
        sx_walk(start, behind, &findings);

    g_autoptr(SxBranch) whole = sx_cycle_sample_join(behind, ahead);
    if (keep(family, whole, findings.points))
        follow_doublings(family, findings.doublings, 0);
}

static void
follow_from_cycle(SxFamily *family, const SxCycle *cycle, double value)
{
    g_autofree SxSolution *sample = sx_cycle_sample_from_cycle(family, cycle, value);

    if (sx_cycle_sample_is_known(family, sample))
        return;

    g_autoptr(SxChart) chart = sx_chart_new(family, sample);
    g_autofree SxLoop *start =
        family->n <= MAX_DIMENSION ? sx_cycle_starts_at_cycle(chart, cycle, value) : NULL;

    if (start) {
        follow_both_ways(family, start);
    } else {
        g_autoptr(SxBranch) branch = sx_stepping_follow(family, cycle, value);

        keep(family, branch, NULL);
    }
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
    const SxDocument *document = sx_system_get_document(diagram->system);
    GArray *shares = g_array_new(FALSE, FALSE, sizeof(double));
    double own = sx_sweep_share(sweep, document->parameters[sweep->parameter].value), from = 0;

    for (guint k = 0; k < N_SURVEYS; k++) {
        double share = (k + G_PI / 7) / N_SURVEYS;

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
    guint n_points = family->n <= MAX_DIMENSION ? diagram->points->len : 0;

    for (guint k = 0; k < n_points && !sx_family_must_stop(family); k++) {
        if (sx_diagram_point(diagram, k)->type == SX_BIFURCATION_HOPF)
            follow_from_hopf(family, *sx_diagram_point(diagram, k));
        sx_family_report(family, HOPF_SHARE * (k + 1) / n_points);
    }
    for (guint k = 0; k < surveys->len; k++) {
        double value = sx_sweep_value(&diagram->sweep, g_array_index(surveys, double, k));
        g_autoptr(GPtrArray) cycles = sx_stepping_find_cycles(family, value, NULL);

        for (guint c = 0; c < cycles->len && !sx_family_must_stop(family); c++)
            follow_from_cycle(family, cycles->pdata[c], value);
        sx_family_report(family, HOPF_SHARE + (1 - HOPF_SHARE) * (k + 1) / (surveys->len + 1));
    }
}
