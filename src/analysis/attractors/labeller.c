#include "analysis/attractors/labeller.h"

#include "analysis/attractors/traps.h"
#include "analysis/attractors/verdict.h"
#include "analysis/cycles/settling.h"
#include "analysis/equilibria/level-set.h"
#include "base/parallel.h"

#include <string.h>

#define MANY_STARTS 500 /* that make it pay to widen the traps */
#define LEAST_SHARE 128
#define GREATEST_SHARE 2048

#define MAX_NEW_CYCLES 24
#define MAX_LONG_RUNS 2
#define MAX_FAILURES 16 /* to close an orbit into a cycle */

/* As shares of an orbit's size. */
#define SAME_CYCLE 1e-4
#define SAME_MOTION 0.1

struct SxLabeller {
    const SxSearch *search;
    GPtrArray *cycles; /* those given, and then those found; it owns none */
    GPtrArray *owned;
    SxJudge *judge;
    gboolean widened;
    guint n_long_runs; /* MAX_LONG_RUNS once the judge waits longer */
    guint n_given;
    GPtrArray *failures; /* the SxSummary of each orbit that closed into no new cycle */

    /* With totals, the judge works on their level set, with lists of its own. Another one, which
     * knows nothing, takes the starts that lie elsewhere. Otherwise all are NULL. */
    SxLevelSet *level;
    GPtrArray *level_equilibria;
    GPtrArray *level_cycles;
    GPtrArray *nothing;
    SxJudge *outside_judge;
};

typedef struct {
    const SxJudge *judge;
    const double *starts;
    const guint *cuts; /* between the shares that threads take at once */
    SxVerdict *verdicts;
    GCancellable *cancellable;
} Batch;

SxLabeller *
sx_labeller_new(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *cycles)
{
    SxLabeller *self = g_new0(SxLabeller, 1);

    self->search = search;
    self->cycles = g_ptr_array_new();
    g_ptr_array_extend(self->cycles, (GPtrArray *)cycles, NULL, NULL);
    self->n_given = cycles->len;
    self->owned = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    self->failures = g_ptr_array_new_with_free_func(g_free);
    self->level = sx_level_set_new(search);
    if (!self->level) {
        self->judge = sx_judge_new(search, equilibria, self->cycles);
        return self;
    }
    self->level_equilibria = sx_level_set_reduce_equilibria(self->level, equilibria);
    self->level_cycles = sx_level_set_reduce_cycles(self->level, cycles);
    self->judge = sx_judge_new(&self->level->search, self->level_equilibria, self->level_cycles);
    self->nothing = g_ptr_array_new();
    self->outside_judge = sx_judge_new(search, self->nothing, self->nothing);
    return self;
}

void
sx_labeller_free(SxLabeller *self)
{
    sx_judge_free(self->judge);
    if (self->level) {
        sx_judge_free(self->outside_judge);
        g_ptr_array_unref(self->nothing);
        g_ptr_array_unref(self->level_cycles);
        g_ptr_array_unref(self->level_equilibria);
        sx_level_set_free(self->level);
    }
    g_ptr_array_unref(self->failures);
    g_ptr_array_unref(self->owned);
    g_ptr_array_unref(self->cycles);
    g_free(self);
}

const SxCycle *
sx_labeller_get_cycle(const SxLabeller *self, int index)
{
    return self->cycles->pdata[index];
}

const GArray *
sx_labeller_get_loop(const SxLabeller *self, int index)
{
    return self->judge->loops->loops->pdata[index];
}

static void
judge_share(guint share, gpointer data)
{
    const Batch *batch = data;
    guint first = batch->cuts[share], end = batch->cuts[share + 1];

    if (!g_cancellable_is_cancelled(batch->cancellable))
        sx_verdicts_reach(batch->judge, batch->starts + (gsize)first * batch->judge->n, end - first,
                          batch->verdicts + first, batch->cancellable);
}

/* Large shares keep the lanes full, and small ones at the end let the threads finish together. */
static void
judge_all(const SxJudge *judge, const double *starts, guint count, SxVerdict *verdicts,
          GCancellable *cancellable)
{
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(guint));
    guint threads = sx_parallel_threads(judge->search->threads);

    for (guint cut = 0; cut < count;) {
        g_array_append_val(cuts, cut);
        cut += CLAMP((count - cut) / (2 * threads - 1), LEAST_SHARE, GREATEST_SHARE);
    }
    g_array_append_val(cuts, count);

    Batch batch = {judge, starts, &g_array_index(cuts, guint, 0), verdicts, cancellable};
    sx_parallel_run(cuts->len - 1, judge->search->threads, judge_share, &batch);
}

static gboolean
keeps_moving(const SxVerdict *verdict)
{
    if (!verdict->late)
        return FALSE;
    return verdict->kind == SX_ATTRACTOR_OTHER ||
           (verdict->kind == SX_ATTRACTOR_UNDECIDED &&
            (verdict->late->end == SX_END_TIME || verdict->late->end == SX_END_TOO_LONG));
}

static gboolean
is_listed(const SxJudge *judge, const SxCycle *cycle)
{
    for (guint k = 0; k < judge->cycles->len; k++) {
        const SxCycle *known = judge->cycles->pdata[k];

        if (known->stable && sx_cycle_compare(judge->search, sx_orbit_get_summary(known->orbit),
                                              sx_orbit_get_summary(cycle->orbit)) < SAME_CYCLE)
            return TRUE;
    }
    return FALSE;
}

/* Takes @cycle, which is of the judge's system. Returns FALSE if it is out of bounds. */
static gboolean
add_cycle(SxLabeller *self, SxCycle *cycle)
{
    if (self->level) {
        g_autoptr(GPtrArray) one = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
        g_ptr_array_add(one, cycle);

        g_autoptr(GPtrArray) lifted = sx_level_set_lift_cycles(self->level, one);
        if (lifted->len == 0)
            return FALSE;
        g_ptr_array_add(self->level_cycles, g_ptr_array_steal_index(one, 0));
        cycle = g_ptr_array_steal_index(lifted, 0);
    }
    g_ptr_array_add(self->owned, cycle);
    g_ptr_array_add(self->cycles, cycle);
    sx_judge_update_cycles(self->judge);
    return TRUE;
}

static gboolean
has_failed_before(const SxLabeller *self, const SxSummary *late)
{
    for (guint k = 0; k < self->failures->len; k++) {
        if (sx_cycle_compare(self->judge->search, self->failures->pdata[k], late) < SAME_MOTION)
            return TRUE;
    }
    return FALSE;
}

/* Whether a far longer run shows the motion from @start to be a transient. The judge then waits
 * that long for all orbits. */
static gboolean
outwait(SxLabeller *self, const double *start, SxAttractorKind kind, GCancellable *cancellable)
{
    SxJudge patient = *self->judge;
    SxVerdict verdict;
    gboolean any_known = patient.n_traps > 0 || patient.cycles->len > 0 || patient.loops;

    if (self->n_long_runs == MAX_LONG_RUNS || (kind == SX_ATTRACTOR_OTHER && !any_known))
        return FALSE;
    self->n_long_runs++;
    sx_judge_wait_longer(&patient);
    sx_verdicts_reach(&patient, start, 1, &verdict, cancellable);
    g_free(verdict.late);
    if (verdict.kind == kind || verdict.kind == SX_ATTRACTOR_UNDECIDED)
        return FALSE;
    sx_judge_wait_longer(self->judge);
    self->n_long_runs = MAX_LONG_RUNS;
    return TRUE;
}

/* Tries to close the orbits that keep moving. Returns whether the judge has learnt something: a
 * new cycle, or that orbits take longer than it waits to settle. */
static gboolean
learn(SxLabeller *self, const double *starts, const SxVerdict *verdicts, guint count,
      GCancellable *cancellable)
{
    SxSearch search = *self->judge->search;

    search.cancellable = cancellable;
    for (guint k = 0; k < count && self->failures->len < MAX_FAILURES &&
                      self->cycles->len < self->n_given + MAX_NEW_CYCLES;
         k++) {
        const SxSummary *late = verdicts[k].late;

        if (!keeps_moving(&verdicts[k]) || has_failed_before(self, late))
            continue;

        SxCycle *cycle = sx_settling_find_cycle(&search, late, self->judge->patience);
        if (cycle && is_listed(self->judge, cycle))
            g_clear_pointer(&cycle, sx_cycle_free);
        if ((cycle && add_cycle(self, cycle)) ||
            outwait(self, starts + (gsize)k * self->judge->n, verdicts[k].kind, cancellable))
            return TRUE;
        if (sx_search_is_cancelled(&search))
            return FALSE;
        g_ptr_array_add(self->failures, sx_verdict_copy_ranges(late));
    }
    return FALSE;
}

static void
judge_again(const SxJudge *judge, const double *starts, guint count, SxVerdict *verdicts,
            GCancellable *cancellable)
{
    g_autoptr(GArray) again = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint k = 0; k < count; k++) {
        if (keeps_moving(&verdicts[k]))
            g_array_append_vals(again, starts + (gsize)k * judge->n, judge->n);
    }

    g_autofree SxVerdict *news = g_new0(SxVerdict, count);
    judge_all(judge, &g_array_index(again, double, 0), again->len / judge->n, news, cancellable);
    for (guint k = 0, next = 0; k < count; k++) {
        if (keeps_moving(&verdicts[k])) {
            g_free(verdicts[k].late);
            verdicts[k] = news[next++];
        }
    }
}

static void
classify(SxLabeller *self, const double *starts, guint count, SxVerdict *verdicts,
         GCancellable *cancellable)
{
    if (count >= MANY_STARTS && !self->widened) {
        sx_traps_widen(self->judge, cancellable);
        self->widened = !g_cancellable_is_cancelled(cancellable);
    }
    judge_all(self->judge, starts, count, verdicts, cancellable);
    while (!g_cancellable_is_cancelled(cancellable) &&
           learn(self, starts, verdicts, count, cancellable))
        judge_again(self->judge, starts, count, verdicts, cancellable);
}

/* Of the variables that the totals give, only the last value is known. */
static SxSummary *
lift_summary(const SxLabeller *self, const SxSummary *reduced)
{
    guint n = sx_search_dimension(self->search);
    SxSummary *whole = sx_summary_new(n);
    g_autofree double *state = g_new0(double, 2 * (gsize)n);

    for (guint k = 0; k < reduced->dimension; k++)
        state[n + k] = reduced->variables[k].final;
    sx_level_set_lift_state(self->level, state + n, state);
    for (guint k = 0; k < n; k++) {
        guint i = sx_totals_get_order(self->level->totals)[k];

        if (k < reduced->dimension)
            whole->variables[i] = reduced->variables[k];
        else
            whole->variables[i].final = whole->variables[i].min = whole->variables[i].max =
                state[i];
    }
    whole->end = reduced->end;
    whole->time = reduced->time;
    return whole;
}

void
sx_labeller_run(SxLabeller *self, const double *starts, guint count, SxVerdict *verdicts,
                GCancellable *cancellable)
{
    if (!self->level) {
        classify(self, starts, count, verdicts, cancellable);
        return;
    }

    guint n = sx_search_dimension(self->search), m = self->judge->n;
    g_autofree double *reduced = g_new(double, (gsize)count *m);
    for (gsize k = 0; k < count; k++) {
        if (!sx_level_set_holds(self->level, starts + k * n)) {
            judge_all(self->outside_judge, starts, count, verdicts, cancellable);
            return;
        }
        sx_level_set_reduce_state(self->level, starts + k * n, reduced + k * m);
    }
    classify(self, reduced, count, verdicts, cancellable);
    for (guint k = 0; k < count; k++) {
        g_autofree SxSummary *late = verdicts[k].late;

        verdicts[k].late = late ? lift_summary(self, late) : NULL;
    }
}
