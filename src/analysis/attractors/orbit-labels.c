/* There are up to three passes. A coarse pass labels the orbits that soon enter a known trapping
 * box. The rest are integrated in a batch at full accuracy. Those that it cannot label, because
 * they are stiff, singular or barely moving, start again in a flow. A model with jumps in its
 * rates, resets, moving thresholds or a loop of saddles goes straight to the flow. */
#include "analysis/attractors/orbit-labels.h"

#include "analysis/attractors/saddle-visits.h"
#include "model/evaluate.h"

#include <math.h>

#define TOLERANCE 1e-6
#define WINDOW_SHARE 0.25 /* of the time gone by */
#define FLOW_WINDOW_STEPS 8
#define BATCH_WINDOW_STEPS 40
#define COARSE_STEPS 80
#define STIFF_STEPS 1500       /* after which an orbit that only creeps on is taken for stiff */
#define LEAST_FORCED_STEPS 100 /* in the study's time, if there is no period */
#define LEAST_STEPS 100        /* in all, so that the last window holds no transient */
#define LONGEST_WINDOW 100     /* times the time before it; the same for a flow */
#define LEAST_STEPS_IN_PERIOD 8
#define PLAIN_GROWTH 1e-3 /* of a rare population, in one step */

/* In box widths. An explicit method at its limit of stability jitters by less than this. */
#define JITTER 1e-4
#define RARE 1e-4 /* a population that needs its logarithm */

typedef struct {
    SxWindowHistory history;
    gboolean settled;

    /* The window in which a flow's steps are gathered. */
    SxSummary *ranges;
    double start_time;
    double growth;
    guint steps;
    guint window_steps;
    SxSaddleVisits *visits; /* NULL if there are no loops of saddles */
} Tracker;

typedef struct {
    const SxCriteria *criteria;
    Tracker *trackers;
    SxOrbitLabel *labels;
    double *floors; /* the thresholds; -∞ for none */
    guint n_thresholds;
    /* The orbits that are not settled, and their starts. */
    guint n_pending;
    guint *pending;
    double *starts;
} Job;

static void
on_trapped(guint start, guint trap, gpointer data)
{
    Job *job = data;
    guint orbit = job->pending[start];
    job->labels[orbit] = (SxOrbitLabel){SX_ATTRACTOR_EQUILIBRIUM, job->criteria->trap_owners[trap]};
    job->trackers[orbit].settled = TRUE;
}

/* The variable that has fallen to its threshold, or -1. */
static int
find_dead(const Job *job, const SxSummary *ranges)
{
    for (guint i = 0; i < ranges->dimension && job->n_thresholds > 0; i++) {
        if (ranges->variables[i].min <= job->floors[i])
            return (int)i;
    }
    return -1;
}

static gboolean
seems_stiff(const SxTimeWindow *window)
{
    for (guint i = 0; i < window->ranges->dimension; i++) {
        const SxVariableSummary *range = &window->ranges->variables[i];
        if (MIN(range->final - range->min, range->max - range->final) > JITTER * fabs(range->final))
            return FALSE;
    }
    return window->steps > STIFF_STEPS && window->ranges->end == SX_END_STOPPED;
}

static gboolean
on_window(guint start, const SxTimeWindow *window, gpointer data)
{
    Job *job = data;
    guint orbit = job->pending[start];
    Tracker *tracker = &job->trackers[orbit];
    SxOrbitLabel *label = &job->labels[orbit];
    SxEnd end = window->ranges->end;
    int dead = find_dead(job, window->ranges);

    if (dead >= 0) {
        tracker->settled = job->n_thresholds == 1 && job->floors[dead] > 0;
        if (tracker->settled) {
            label->late = sx_summary_copy(window->ranges);
            label->late->variables[dead].extinct_time = window->ranges->time;
        }
        return FALSE;
    }
    if (end == SX_END_SINGULAR || seems_stiff(window) ||
        (end != SX_END_TIME && sx_criteria_is_still(job->criteria, window, JITTER)))
        return FALSE;
    if (!sx_criteria_check(job->criteria, &tracker->history, window, label))
        return TRUE;

    tracker->settled = label->kind != SX_ATTRACTOR_UNDECIDED || end == SX_END_TIME;
    if (tracker->settled && label->index < 0)
        label->late = sx_summary_copy(window->ranges);
    return FALSE;
}

static void
drop_settled(Job *job)
{
    guint n = job->criteria->n, kept = 0;
    for (guint k = 0; k < job->n_pending; k++) {
        Tracker *tracker = &job->trackers[job->pending[k]];
        g_clear_pointer(&tracker->history.previous, g_free);
        if (tracker->settled)
            continue;
        *tracker = (Tracker){0};
        job->pending[kept] = job->pending[k];
        for (guint i = 0; i < n; i++)
            job->starts[kept * n + i] = job->starts[k * n + i];
        kept++;
    }
    job->n_pending = kept;
}

static gboolean
give_up(guint start, const SxTimeWindow *window, gpointer data)
{
    return FALSE;
}

static double
choose_longest_step(const SxCriteria *criteria)
{
    const SxModel *model = sx_system_get_model(criteria->search->system);
    const SxStudy *study = sx_system_get_study(criteria->search->system);

    if (sx_system_is_autonomous(criteria->search->system))
        return criteria->max_time / LEAST_STEPS;
    return model->period > 0 ? model->period / LEAST_STEPS_IN_PERIOD
                             : study->time / LEAST_FORCED_STEPS;
}

/* The coarse pass takes no logarithms, so it gives up on a population that becomes rare. */
static double *
find_coarse_floors(const Job *job)
{
    const SxSearch *search = job->criteria->search;
    double *floors = g_memdup2(job->floors, job->criteria->n * sizeof(double));

    for (guint i = 0; i < job->criteria->n; i++) {
        if (floors[i] != -INFINITY || sx_system_is_population(search->system, i))
            floors[i] = RARE * sx_search_width(search, i) + 2 * MAX(floors[i], 0);
    }
    return floors;
}

static void
run_batch(Job *job, gboolean coarse, GCancellable *cancellable)
{
    const SxCriteria *criteria = job->criteria;
    SxBatchObserver observer = {coarse ? give_up : on_window, on_trapped};
    g_autofree double *coarse_floors = coarse ? find_coarse_floors(job) : NULL;
    SxBatchOptions options = {
        .tolerance = TOLERANCE,
        .max_steps = coarse ? COARSE_STEPS : criteria->max_steps,
        .duration = criteria->max_time,
        .longest_step = coarse ? criteria->max_time : choose_longest_step(criteria),
        .coarse = coarse,
        .window_steps = coarse ? COARSE_STEPS : BATCH_WINDOW_STEPS,
        .window_time = criteria->window_time,
        .window_share = WINDOW_SHARE,
        .traps = criteria->traps,
        .n_traps = criteria->n_traps,
        .limits = criteria->limits,
        .floors = coarse ? coarse_floors : job->floors,
    };
    g_autoptr(SxBatch) batch = sx_batch_new(criteria->search->system, &options);

    sx_batch_run(batch, job->starts, job->n_pending, &observer, job, cancellable);
    drop_settled(job);
}

static gboolean
all_have_died(const Job *job, const SxStep *step)
{
    for (guint i = 0; i < step->dimension; i++) {
        if (job->floors[i] != -INFINITY && !step->pieces[i].extinct)
            return FALSE;
    }
    return job->n_thresholds > 0;
}

static gboolean
holds(const SxCriteria *criteria, guint variable, SxRange range, double value)
{
    double turn = sx_search_turn(criteria->search, variable);

    if (turn > 0)
        value -= turn * floor((value - range.lo) / turn);
    return value >= range.lo && value <= range.hi;
}

static gboolean
is_trapped(const SxCriteria *criteria, const SxSummary *ranges, SxOrbitLabel *label)
{
    for (guint trap = 0; trap < criteria->n_traps; trap++) {
        const SxRange *box = criteria->traps + trap * criteria->n;
        guint i = 0;
        while (i < criteria->n && holds(criteria, i, box[i], ranges->variables[i].final))
            i++;
        if (i == criteria->n) {
            *label = (SxOrbitLabel){SX_ATTRACTOR_EQUILIBRIUM, criteria->trap_owners[trap]};
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean
check_window(Job *job, guint orbit, SxEnd end)
{
    Tracker *tracker = &job->trackers[orbit];
    SxOrbitLabel *label = &job->labels[orbit];
    SxTimeWindow window = {tracker->ranges, tracker->growth, tracker->steps};
    tracker->ranges->end = end;
    if (!sx_criteria_check(job->criteria, &tracker->history, &window, label))
        return FALSE;

    int loop = tracker->visits ? sx_saddle_visits_finish(tracker->visits) : -1;
    if (loop >= 0 && label->kind != SX_ATTRACTOR_CYCLE && label->kind != SX_ATTRACTOR_OTHER)
        *label = (SxOrbitLabel){SX_ATTRACTOR_HETEROCLINIC, loop};
    return TRUE;
}

/* The most by which the logarithm of a population rises in @step. */
static double
measure_growth(const SxCriteria *criteria, const SxStep *step)
{
    double growth = 0;
    for (guint i = 0; i < criteria->n; i++) {
        const double *c = step->pieces[i].c;
        if (step->pieces[i].sign != 0)
            growth = MAX(growth, c[1]);
        else if (c[0] > 0 && c[0] < RARE * sx_search_width(criteria->search, i) &&
                 c[1] > PLAIN_GROWTH * c[0] && sx_system_is_population(criteria->search->system, i))
            growth = MAX(growth, c[1] / c[0]);
    }
    return growth;
}

static gboolean
has_escaped(const SxCriteria *criteria, const SxSummary *ranges, SxOrbitLabel *label)
{
    for (guint i = 0; i < criteria->n; i++) {
        if (fabs(ranges->variables[i].final) > criteria->limits[i]) {
            *label = (SxOrbitLabel){SX_ATTRACTOR_ESCAPED, -1};
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean
joins_loop(Tracker *tracker, const SxStep *step, SxOrbitLabel *label)
{
    int loop = tracker->visits ? sx_saddle_visits_add_step(tracker->visits, step) : -1;
    if (loop >= 0)
        *label = (SxOrbitLabel){SX_ATTRACTOR_HETEROCLINIC, loop};
    return loop >= 0;
}

static gboolean
on_step(guint launch, const SxStep *step, gpointer data)
{
    Job *job = data;
    const SxCriteria *criteria = job->criteria;
    guint orbit = job->pending[launch];
    Tracker *tracker = &job->trackers[orbit];
    if (tracker->window_steps++ == 0) {
        g_free(tracker->ranges);
        tracker->ranges = sx_summary_new(criteria->n);
        tracker->start_time = step->t0;
        tracker->growth = 0;
    }
    tracker->steps++;
    sx_summary_add_step(tracker->ranges, step);
    tracker->growth = fmax(tracker->growth, measure_growth(criteria, step));

    SxOrbitLabel *label = &job->labels[orbit];
    if ((step->after_jump && all_have_died(job, step)) ||
        is_trapped(criteria, tracker->ranges, label) ||
        has_escaped(criteria, tracker->ranges, label) || joins_loop(tracker, step, label))
        return FALSE;

    gboolean is_long = tracker->start_time > 0 && step->t1 > LONGEST_WINDOW * tracker->start_time;
    if ((tracker->window_steps < FLOW_WINDOW_STEPS && !is_long) ||
        step->t1 - tracker->start_time < MAX(criteria->window_time, WINDOW_SHARE * step->t1))
        return TRUE;
    tracker->window_steps = 0;
    return !check_window(job, orbit, SX_END_STOPPED);
}

static void
on_end(guint launch, SxEnd end, gpointer data)
{
    Job *job = data;
    guint orbit = job->pending[launch];
    if (end != SX_END_STOPPED && end != SX_END_CANCELLED)
        check_window(job, orbit, end);
    job->labels[orbit].late = g_steal_pointer(&job->trackers[orbit].ranges);
    g_clear_pointer(&job->trackers[orbit].visits, g_free);
}

static void
run_flow(Job *job, GCancellable *cancellable)
{
    static const SxObserver observer = {on_step, on_end};
    const SxCriteria *criteria = job->criteria;
    g_autofree SxLaunch *launches = g_new(SxLaunch, job->n_pending);
    for (guint k = 0; k < job->n_pending; k++) {
        launches[k] = (SxLaunch){job->starts + k * criteria->n, 0, criteria->max_time};
        if (criteria->loops)
            job->trackers[job->pending[k]].visits =
                sx_saddle_visits_new(criteria->loops, launches[k].state);
    }
    g_autoptr(SxFlow) flow =
        sx_flow_new(criteria->search->system, (SxFlowOptions){TOLERANCE, criteria->max_steps});
    sx_flow_run(flow, launches, job->n_pending, &observer, job, cancellable);
    drop_settled(job);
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
read_thresholds(Job *job, const SxModel *model)
{
    gboolean constant = TRUE;
    for (guint i = 0; i < job->criteria->n; i++) {
        const SxExpr *threshold = model->variables[i].threshold;
        job->floors[i] = -INFINITY;
        if (!threshold)
            continue;
        job->n_thresholds++;
        job->floors[i] = is_constant(threshold) ? sx_expr_evaluate(threshold, model, NULL) : NAN;
        constant &= !isnan(job->floors[i]);
    }
    return constant;
}

void
sx_orbit_labels_find(const SxCriteria *criteria, const double *starts, guint count,
                     SxOrbitLabel *labels, GCancellable *cancellable)
{
    const SxModel *model = sx_system_get_model(criteria->search->system);
    g_autofree Tracker *trackers = g_new0(Tracker, count);
    g_autofree double *floors = g_new0(double, criteria->n);
    g_autofree guint *pending = g_new(guint, count);
    g_autofree double *own_starts = g_memdup2(starts, sizeof(double) * count * criteria->n);
    Job job = {criteria, trackers, labels, floors, 0, count, pending, own_starts};
    for (guint k = 0; k < count; k++) {
        labels[k] = (SxOrbitLabel){SX_ATTRACTOR_UNDECIDED, -1};
        pending[k] = k;
    }

    gboolean smooth = read_thresholds(&job, model) && model->n_resets == 0 &&
                      sx_search_n_jumps(criteria->search) == 0 && !criteria->loops;
    if (smooth && criteria->n_traps > 0)
        run_batch(&job, TRUE, cancellable);
    if (smooth && job.n_pending > 0)
        run_batch(&job, FALSE, cancellable);
    if (job.n_pending > 0 && !g_cancellable_is_cancelled(cancellable))
        run_flow(&job, cancellable);
}
