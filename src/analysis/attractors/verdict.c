/* Where the rates are continuous, orbits first sprint for a trap, and those that find none soon run
 * in a herd. Those that it cannot settle, because they are stiff, singular or barely moving, start
 * again in a flow, as do those of other models, and all where a loop of saddles may attract. */
#include "analysis/attractors/verdict.h"

#include "analysis/attractors/itinerary.h"
#include "model/evaluate.h"

#include <math.h>

#define TOLERANCE 1e-6
#define STRETCH_SHARE 0.25 /* of the time gone by */
#define FLOW_STRETCH_STEPS 8
#define HERD_STRETCH_STEPS 40
#define SPRINT_STEPS 80
#define STIFF_STEPS 1500       /* after which an orbit that only creeps on is taken for stiff */
#define LEAST_FORCED_STEPS 100 /* in the study's time, if there is no period */
#define LEAST_STEPS 100        /* in all, so that the last stretch holds none of the way there */
#define LONGEST_STRETCH 100    /* times the time before it; the same for a flow */
#define LEAST_STEPS_IN_PERIOD 8
#define PLAIN_GROWTH 1e-3 /* of a rare population, in one step */

/* In box widths. An explicit scheme at its limit of stability trembles by less than this. */
#define TREMOR 1e-4
#define RARE 1e-4 /* a population that needs its logarithm */

typedef struct {
    SxRecord record;
    gboolean settled;

    /* The stretch that a flow's steps are gathered in. */
    SxSummary *ranges;
    double start_time;
    double growth;
    guint steps;
    guint stretch_steps;
    SxItinerary *itinerary; /* NULL if there are no loops of saddles */
} Watch;

typedef struct {
    const SxJudge *judge;
    Watch *watches;
    SxVerdict *verdicts;
    double *floors; /* the thresholds; -∞ for none */
    guint n_thresholds;
    /* The orbits that are not settled, and their starts. */
    guint n_pending;
    guint *pending;
    double *starts;
} Trial;

SxSummary *
sx_verdict_copy_ranges(const SxSummary *ranges)
{
    return g_memdup2(ranges, sizeof *ranges + ranges->dimension * sizeof *ranges->variables);
}

static void
on_trapped(guint start, guint trap, gpointer data)
{
    Trial *trial = data;
    guint orbit = trial->pending[start];
    trial->verdicts[orbit] = (SxVerdict){SX_ATTRACTOR_EQUILIBRIUM, trial->judge->trap_owners[trap]};
    trial->watches[orbit].settled = TRUE;
}

/* The variable that has fallen to its threshold, or -1. */
static int
find_dead(const Trial *trial, const SxSummary *ranges)
{
    for (guint i = 0; i < ranges->dimension && trial->n_thresholds > 0; i++) {
        if (ranges->variables[i].min <= trial->floors[i])
            return (int)i;
    }
    return -1;
}

static gboolean
seems_stiff(const SxStretch *stretch)
{
    for (guint i = 0; i < stretch->ranges->dimension; i++) {
        const SxVariableSummary *range = &stretch->ranges->variables[i];
        if (MIN(range->final - range->min, range->max - range->final) > TREMOR * fabs(range->final))
            return FALSE;
    }
    return stretch->steps > STIFF_STEPS && stretch->ranges->end == SX_END_STOPPED;
}

static gboolean
on_stretch(guint start, const SxStretch *stretch, gpointer data)
{
    Trial *trial = data;
    guint orbit = trial->pending[start];
    Watch *watch = &trial->watches[orbit];
    SxVerdict *verdict = &trial->verdicts[orbit];
    SxEnd end = stretch->ranges->end;
    int dead = find_dead(trial, stretch->ranges);

    if (dead >= 0) {
        watch->settled = trial->n_thresholds == 1 && trial->floors[dead] > 0;
        if (watch->settled) {
            verdict->late = sx_verdict_copy_ranges(stretch->ranges);
            verdict->late->variables[dead].extinct_time = stretch->ranges->time;
        }
        return FALSE;
    }
    if (end == SX_END_SINGULAR || seems_stiff(stretch) ||
        (end != SX_END_TIME && sx_judge_is_still(trial->judge, stretch, TREMOR)))
        return FALSE;
    if (!sx_judge_hear(trial->judge, &watch->record, stretch, verdict))
        return TRUE;

    watch->settled = verdict->kind != SX_ATTRACTOR_UNDECIDED || end == SX_END_TIME;
    if (watch->settled && verdict->index < 0)
        verdict->late = sx_verdict_copy_ranges(stretch->ranges);
    return FALSE;
}

static void
drop_settled(Trial *trial)
{
    guint n = trial->judge->n, kept = 0;
    for (guint k = 0; k < trial->n_pending; k++) {
        Watch *watch = &trial->watches[trial->pending[k]];
        g_clear_pointer(&watch->record.previous, g_free);
        if (watch->settled)
            continue;
        *watch = (Watch){0};
        trial->pending[kept] = trial->pending[k];
        for (guint i = 0; i < n; i++)
            trial->starts[kept * n + i] = trial->starts[k * n + i];
        kept++;
    }
    trial->n_pending = kept;
}

static gboolean
give_up(guint start, const SxStretch *stretch, gpointer data)
{
    return FALSE;
}

static void
run_sprint(Trial *trial, GCancellable *cancellable)
{
    static const SxHerdObserver observer = {give_up, on_trapped};
    const SxJudge *judge = trial->judge;
    g_autofree double *floors = g_memdup2(trial->floors, judge->n * sizeof(double));
    for (guint i = 0; i < judge->n; i++) {
        double rare = RARE * sx_search_width(judge->search, i);
        if (floors[i] != -INFINITY || sx_system_is_population(judge->search->system, i))
            floors[i] = rare + 2 * MAX(floors[i], 0);
    }
    SxHerdOptions options = {
        .tolerance = TOLERANCE,
        .max_steps = SPRINT_STEPS,
        .duration = judge->patience,
        .longest_step = judge->patience,
        .sprint = TRUE,
        .stretch_steps = SPRINT_STEPS,
        .traps = judge->traps,
        .n_traps = judge->n_traps,
        .limits = judge->limits,
        .floors = floors,
    };
    g_autoptr(SxHerd) herd = sx_herd_new(judge->search->system, &options);
    sx_herd_run(herd, trial->starts, trial->n_pending, &observer, trial, cancellable);
    drop_settled(trial);
}

static double
choose_longest_step(const SxJudge *judge)
{
    const SxModel *model = sx_system_get_model(judge->search->system);
    const SxStudy *study = sx_system_get_study(judge->search->system);

    if (sx_system_is_autonomous(judge->search->system))
        return judge->patience / LEAST_STEPS;
    return model->period > 0 ? model->period / LEAST_STEPS_IN_PERIOD
                             : study->time / LEAST_FORCED_STEPS;
}

static void
run_herd(Trial *trial, GCancellable *cancellable)
{
    static const SxHerdObserver observer = {on_stretch, on_trapped};
    const SxJudge *judge = trial->judge;
    SxHerdOptions options = {
        .tolerance = TOLERANCE,
        .max_steps = judge->max_steps,
        .duration = judge->patience,
        .longest_step = choose_longest_step(judge),
        .stretch_steps = HERD_STRETCH_STEPS,
        .stretch_time = judge->stretch_time,
        .stretch_share = STRETCH_SHARE,
        .traps = judge->traps,
        .n_traps = judge->n_traps,
        .limits = judge->limits,
        .floors = trial->floors,
    };
    g_autoptr(SxHerd) herd = sx_herd_new(judge->search->system, &options);
    sx_herd_run(herd, trial->starts, trial->n_pending, &observer, trial, cancellable);
    drop_settled(trial);
}

static gboolean
all_have_died(const Trial *trial, const SxStep *step)
{
    for (guint i = 0; i < step->dimension; i++) {
        if (trial->floors[i] != -INFINITY && !step->pieces[i].extinct)
            return FALSE;
    }
    return trial->n_thresholds > 0;
}

static gboolean
is_trapped(const SxJudge *judge, const SxSummary *ranges, SxVerdict *verdict)
{
    for (guint trap = 0; trap < judge->n_traps; trap++) {
        const SxRange *box = judge->traps + trap * judge->n;
        guint i = 0;
        while (i < judge->n && ranges->variables[i].final >= box[i].lo &&
               ranges->variables[i].final <= box[i].hi)
            i++;
        if (i == judge->n) {
            *verdict = (SxVerdict){SX_ATTRACTOR_EQUILIBRIUM, judge->trap_owners[trap]};
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean
hear(Trial *trial, guint orbit, SxEnd end)
{
    Watch *watch = &trial->watches[orbit];
    SxVerdict *verdict = &trial->verdicts[orbit];
    SxStretch stretch = {watch->ranges, watch->growth, watch->steps};
    watch->ranges->end = end;
    if (!sx_judge_hear(trial->judge, &watch->record, &stretch, verdict))
        return FALSE;

    int loop = watch->itinerary ? sx_itinerary_finish(watch->itinerary) : -1;
    if (loop >= 0 && verdict->kind != SX_ATTRACTOR_CYCLE && verdict->kind != SX_ATTRACTOR_OTHER)
        *verdict = (SxVerdict){SX_ATTRACTOR_HETEROCLINIC, loop};
    return TRUE;
}

/* The most by which the logarithm of a population rises in @step. */
static double
measure_growth(const SxJudge *judge, const SxStep *step)
{
    double growth = 0;
    for (guint i = 0; i < judge->n; i++) {
        const double *c = step->pieces[i].c;
        if (step->pieces[i].sign != 0)
            growth = MAX(growth, c[1]);
        else if (c[0] > 0 && c[0] < RARE * sx_search_width(judge->search, i) &&
                 c[1] > PLAIN_GROWTH * c[0] && sx_system_is_population(judge->search->system, i))
            growth = MAX(growth, c[1] / c[0]);
    }
    return growth;
}

static gboolean
has_escaped(const SxJudge *judge, const SxSummary *ranges, SxVerdict *verdict)
{
    for (guint i = 0; i < judge->n; i++) {
        if (fabs(ranges->variables[i].final) > judge->limits[i]) {
            *verdict = (SxVerdict){SX_ATTRACTOR_ESCAPED, -1};
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean
joins_loop(Watch *watch, const SxStep *step, SxVerdict *verdict)
{
    int loop = watch->itinerary ? sx_itinerary_add_step(watch->itinerary, step) : -1;
    if (loop >= 0)
        *verdict = (SxVerdict){SX_ATTRACTOR_HETEROCLINIC, loop};
    return loop >= 0;
}

static gboolean
on_step(guint launch, const SxStep *step, gpointer data)
{
    Trial *trial = data;
    const SxJudge *judge = trial->judge;
    guint orbit = trial->pending[launch];
    Watch *watch = &trial->watches[orbit];
    if (watch->stretch_steps++ == 0) {
        g_free(watch->ranges);
        watch->ranges = sx_summary_new(judge->n);
        watch->start_time = step->t0;
        watch->growth = 0;
    }
    watch->steps++;
    sx_summary_add_step(watch->ranges, step);
    watch->growth = fmax(watch->growth, measure_growth(judge, step));

    SxVerdict *verdict = &trial->verdicts[orbit];
    if ((step->after_jump && all_have_died(trial, step)) ||
        is_trapped(judge, watch->ranges, verdict) || has_escaped(judge, watch->ranges, verdict) ||
        joins_loop(watch, step, verdict))
        return FALSE;

    gboolean is_long = watch->start_time > 0 && step->t1 > LONGEST_STRETCH * watch->start_time;
    if ((watch->stretch_steps < FLOW_STRETCH_STEPS && !is_long) ||
        step->t1 - watch->start_time < MAX(judge->stretch_time, STRETCH_SHARE * step->t1))
        return TRUE;
    watch->stretch_steps = 0;
    return !hear(trial, orbit, SX_END_STOPPED);
}

static void
on_end(guint launch, SxEnd end, gpointer data)
{
    Trial *trial = data;
    guint orbit = trial->pending[launch];
    if (end != SX_END_STOPPED && end != SX_END_CANCELLED)
        hear(trial, orbit, end);
    trial->verdicts[orbit].late = g_steal_pointer(&trial->watches[orbit].ranges);
    g_clear_pointer(&trial->watches[orbit].itinerary, g_free);
}

static void
run_flow(Trial *trial, GCancellable *cancellable)
{
    static const SxObserver observer = {on_step, on_end};
    const SxJudge *judge = trial->judge;
    g_autofree SxLaunch *launches = g_new(SxLaunch, trial->n_pending);
    for (guint k = 0; k < trial->n_pending; k++) {
        launches[k] = (SxLaunch){trial->starts + k * judge->n, 0, judge->patience};
        if (judge->loops)
            trial->watches[trial->pending[k]].itinerary =
                sx_itinerary_new(judge->loops, launches[k].state);
    }
    g_autoptr(SxFlow) flow =
        sx_flow_new(judge->search->system, (SxFlowOptions){TOLERANCE, judge->max_steps});
    sx_flow_run(flow, launches, trial->n_pending, &observer, trial, cancellable);
    drop_settled(trial);
}

static gboolean
is_constant(const SxExpr *expr)
{
    for (guint k = 0; k < expr->n_operands; k++) {
        if (!is_constant(expr->operands[k]))
            return FALSE;
    }
    return expr->kind == SX_EXPR_OP || expr->kind == SX_EXPR_NUMBER ||
           expr->kind == SX_EXPR_CONSTANT || expr->kind == SX_EXPR_PARAMETER;
}

/* Returns whether they are all constant; one that is not is NaN. */
static gboolean
read_thresholds(Trial *trial, const SxModel *model)
{
    gboolean constant = TRUE;
    for (guint i = 0; i < trial->judge->n; i++) {
        const SxExpr *threshold = model->variables[i].threshold;
        trial->floors[i] = -INFINITY;
        if (!threshold)
            continue;
        trial->n_thresholds++;
        trial->floors[i] = is_constant(threshold) ? sx_expr_evaluate(threshold, model, NULL) : NAN;
        constant &= !isnan(trial->floors[i]);
    }
    return constant;
}

void
sx_verdicts_reach(const SxJudge *judge, const double *starts, guint count, SxVerdict *verdicts,
                  GCancellable *cancellable)
{
    const SxModel *model = sx_system_get_model(judge->search->system);
    g_autofree Watch *watches = g_new0(Watch, count);
    g_autofree double *floors = g_new0(double, judge->n);
    g_autofree guint *pending = g_new(guint, count);
    g_autofree double *own_starts = g_memdup2(starts, sizeof(double) * count * judge->n);
    Trial trial = {judge, watches, verdicts, floors, 0, count, pending, own_starts};
    for (guint k = 0; k < count; k++) {
        verdicts[k] = (SxVerdict){SX_ATTRACTOR_UNDECIDED, -1};
        pending[k] = k;
    }

    gboolean smooth = read_thresholds(&trial, model) && model->n_resets == 0 &&
                      sx_search_n_jumps(judge->search) == 0 && !judge->loops;
    if (smooth && judge->n_traps > 0)
        run_sprint(&trial, cancellable);
    if (smooth && trial.n_pending > 0)
        run_herd(&trial, cancellable);
    if (trial.n_pending > 0 && !g_cancellable_is_cancelled(cancellable))
        run_flow(&trial, cancellable);
}
