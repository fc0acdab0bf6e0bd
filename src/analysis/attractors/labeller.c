#include "analysis/attractors/labeller.h"

#include "analysis/attractors/orbit-labels.h"
#include "analysis/attractors/traps.h"
#include "analysis/cycles/recurrence.h"
#include "analysis/delays/delay-labels.h"
#include "analysis/equilibria/level-set.h"
#include "analysis/maps/map-labels.h"
#include "base/parallel.h"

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
    SxArena *arena;
    const SxSearch *search;
    GPtrArray *cycles;    /* those given, and then those found */
    SxCriteria *criteria; /* NULL for a map, or with delays */
    const GPtrArray *equilibria;
    gboolean widened;
    guint n_long_runs; /* MAX_LONG_RUNS once the step limit has been raised */
    guint n_given;
    guint n_failures;
    SxSummary *failures[MAX_FAILURES]; /* of the orbits that closed into no new cycle */

    /* With totals, the criteria are those of their level set, with lists of their own. The outside
     * criteria know no attractor, and serve for starts that lie elsewhere. Without totals, all are
     * NULL. */
    SxLevelSet *level;
    GPtrArray *level_cycles;
    SxCriteria *outside_criteria;
};

typedef struct {
    const SxCriteria *criteria;
    const double *starts;
    const guint *cuts; /* between the shares that threads take at once */
    SxOrbitLabel *labels;
    GCancellable *cancellable;
} Shares;

SxLabeller *
sx_labeller_new(SxArena *arena, const SxSearch *search, const GPtrArray *equilibria,
                const GPtrArray *cycles)
{
    static const GPtrArray none = {0};
    SxLabeller *self = sx_arena_new(arena, SxLabeller, 1);

    self->arena = arena;
    self->search = search;
    self->cycles = sx_arena_own(arena, g_ptr_array_new(), g_ptr_array_unref);
    g_ptr_array_extend(self->cycles, (GPtrArray *)cycles, NULL, NULL);
    self->n_given = cycles->len;
    self->equilibria = equilibria;
    if (sx_system_get_model(search->system)->is_map ||
        sx_model_has_delays(sx_system_get_model(search->system)))
        return self;

    self->level = sx_arena_own(arena, sx_level_set_new(search), sx_level_set_free);
    if (!self->level) {
        self->criteria = sx_criteria_new(arena, search, equilibria, self->cycles);
        return self;
    }
    equilibria = sx_arena_own(arena, sx_level_set_reduce_equilibria(self->level, equilibria),
                              g_ptr_array_unref);
    self->level_cycles =
        sx_arena_own(arena, sx_level_set_reduce_cycles(self->level, cycles), g_ptr_array_unref);
    self->criteria = sx_criteria_new(arena, &self->level->search, equilibria, self->level_cycles);
    self->outside_criteria = sx_criteria_new(arena, search, &none, &none);
    return self;
}

const SxCycle *
sx_labeller_get_cycle(const SxLabeller *self, int index)
{
    return self->cycles->pdata[index];
}

const GArray *
sx_labeller_get_loop(const SxLabeller *self, int index)
{
    return self->criteria->loops->loops->pdata[index];
}

static void
label_share(guint share, gpointer data)
{
    const Shares *shares = data;
    guint first = shares->cuts[share], end = shares->cuts[share + 1];

    if (!g_cancellable_is_cancelled(shares->cancellable))
        sx_orbit_labels_find(shares->criteria, shares->starts + (gsize)first * shares->criteria->n,
                             end - first, shares->labels + first, shares->cancellable);
}

/* Large shares keep the lanes full, and small ones at the end let the threads finish together. */
static void
label_all(const SxCriteria *criteria, const double *starts, guint count, SxOrbitLabel *labels,
          GCancellable *cancellable)
{
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(guint));
    guint threads = sx_parallel_threads(criteria->search->threads);

    for (guint cut = 0; cut < count;) {
        g_array_append_val(cuts, cut);
        cut += CLAMP((count - cut) / (2 * threads - 1), LEAST_SHARE, GREATEST_SHARE);
    }
    g_array_append_val(cuts, count);

    Shares shares = {criteria, starts, &g_array_index(cuts, guint, 0), labels, cancellable};
    sx_parallel_run(cuts->len - 1, criteria->search->threads, label_share, &shares);
}

static gboolean
keeps_moving(const SxOrbitLabel *label)
{
    if (!label->late)
        return FALSE;
    return label->kind == SX_ATTRACTOR_OTHER ||
           (label->kind == SX_ATTRACTOR_UNDECIDED &&
            (label->late->end == SX_END_TIME || label->late->end == SX_END_TOO_LONG));
}

static gboolean
is_listed(const SxCriteria *criteria, const SxCycle *cycle)
{
    for (guint k = 0; k < criteria->cycles->len; k++) {
        const SxCycle *known = criteria->cycles->pdata[k];

        if (known->stable && sx_cycle_is_same(known, cycle, criteria->search, SAME_CYCLE))
            return TRUE;
    }
    return FALSE;
}

/* Takes over @cycle, which is of the criteria's system. Returns FALSE if it is out of bounds. */
static gboolean
add_cycle(SxLabeller *self, SxCycle *cycle)
{
    if (self->level) {
        g_autoptr(GPtrArray) one = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
        g_ptr_array_add(one, cycle);

        g_autoptr(GPtrArray) lifted = sx_level_set_expand_cycles(self->level, one);
        if (lifted->len == 0)
            return FALSE;
        g_ptr_array_add(self->level_cycles, g_ptr_array_steal_index(one, 0));
        cycle = g_ptr_array_steal_index(lifted, 0);
    }
    g_ptr_array_add(self->cycles, sx_arena_own(self->arena, cycle, sx_cycle_free));
    sx_criteria_update_cycles(self->criteria);
    return TRUE;
}

static gboolean
has_failed_before(const SxLabeller *self, const SxSummary *late)
{
    for (guint k = 0; k < self->n_failures; k++) {
        if (sx_cycle_compare(self->criteria->search, self->failures[k], late) < SAME_MOTION)
            return TRUE;
    }
    return FALSE;
}

/* Whether a far longer run shows the motion from @start to be a transient. If so, the step limit is
 * raised for all orbits. */
static gboolean
settles_later(SxLabeller *self, const double *start, SxAttractorKind kind,
              GCancellable *cancellable)
{
    SxCriteria extended = *self->criteria;
    SxOrbitLabel label;
    gboolean any_known = extended.n_traps > 0 || extended.cycles->len > 0 || extended.loops;

    if (self->n_long_runs == MAX_LONG_RUNS || (kind == SX_ATTRACTOR_OTHER && !any_known))
        return FALSE;
    self->n_long_runs++;
    sx_criteria_raise_step_limit(&extended);
    sx_orbit_labels_find(&extended, start, 1, &label, cancellable);
    g_free(label.late);
    if (label.kind == kind || label.kind == SX_ATTRACTOR_UNDECIDED)
        return FALSE;
    sx_criteria_raise_step_limit(self->criteria);
    self->n_long_runs = MAX_LONG_RUNS;
    return TRUE;
}

/* Tries to close the orbits that keep moving into cycles. Returns whether the criteria have
 * changed, by a new cycle or a higher step limit. */
static gboolean
refine_criteria(SxLabeller *self, const double *starts, const SxOrbitLabel *labels, guint count,
                GCancellable *cancellable)
{
    SxSearch search = *self->criteria->search;

    search.cancellable = cancellable;
    for (guint k = 0; k < count && self->n_failures < MAX_FAILURES &&
                      self->cycles->len < self->n_given + MAX_NEW_CYCLES;
         k++) {
        const SxSummary *late = labels[k].late;

        if (!keeps_moving(&labels[k]) || has_failed_before(self, late))
            continue;

        SxCycle *cycle = sx_recurrence_find_limit_cycle(&search, late, self->criteria->max_time);
        if (cycle && is_listed(self->criteria, cycle))
            g_clear_pointer(&cycle, sx_cycle_free);
        if ((cycle && add_cycle(self, cycle)) ||
            settles_later(self, starts + (gsize)k * self->criteria->n, labels[k].kind, cancellable))
            return TRUE;
        if (sx_search_is_cancelled(&search))
            return FALSE;
        self->failures[self->n_failures++] =
            sx_arena_own(self->arena, sx_summary_copy(late), g_free);
    }
    return FALSE;
}

static void
relabel(const SxCriteria *criteria, const double *starts, guint count, SxOrbitLabel *labels,
        GCancellable *cancellable)
{
    g_autoptr(GArray) again = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint k = 0; k < count; k++) {
        if (keeps_moving(&labels[k]))
            g_array_append_vals(again, starts + (gsize)k * criteria->n, criteria->n);
    }

    g_autofree SxOrbitLabel *news = g_new0(SxOrbitLabel, count);
    label_all(criteria, &g_array_index(again, double, 0), again->len / criteria->n, news,
              cancellable);
    for (guint k = 0, next = 0; k < count; k++) {
        if (keeps_moving(&labels[k])) {
            g_free(labels[k].late);
            labels[k] = news[next++];
        }
    }
}

static void
classify(SxLabeller *self, const double *starts, guint count, SxOrbitLabel *labels,
         GCancellable *cancellable)
{
    if (count >= MANY_STARTS && !self->widened) {
        sx_traps_widen(self->criteria, cancellable);
        self->widened = !g_cancellable_is_cancelled(cancellable);
    }
    label_all(self->criteria, starts, count, labels, cancellable);
    while (!g_cancellable_is_cancelled(cancellable) &&
           refine_criteria(self, starts, labels, count, cancellable))
        relabel(self->criteria, starts, count, labels, cancellable);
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
    sx_level_set_expand_state(self->level, state + n, state);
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

static void
label_without_criteria(SxLabeller *self, const double *starts, guint count, SxOrbitLabel *labels,
                       GCancellable *cancellable)
{
    SxSearch search = *self->search;
    guint known = self->cycles->len;

    search.cancellable = cancellable;
    (sx_system_get_model(search.system)->is_map ? sx_map_labels_find : sx_delay_labels_find)(
        &search, self->equilibria, self->cycles, starts, count, labels);
    for (guint k = known; k < self->cycles->len; k++)
        sx_arena_own(self->arena, self->cycles->pdata[k], sx_cycle_free);
}

void
sx_labeller_run(SxLabeller *self, const double *starts, guint count, SxOrbitLabel *labels,
                GCancellable *cancellable)
{
    if (!self->level) {
        (self->criteria ? classify : label_without_criteria)(self, starts, count, labels,
                                                             cancellable);
        return;
    }

    guint n = sx_search_dimension(self->search), m = self->criteria->n;
    g_autofree double *reduced = g_new(double, (gsize)count *m);
    for (gsize k = 0; k < count; k++) {
        if (!sx_level_set_holds(self->level, starts + k * n)) {
            label_all(self->outside_criteria, starts, count, labels, cancellable);
            return;
        }
        sx_level_set_reduce_state(self->level, starts + k * n, reduced + k * m);
    }
    classify(self, reduced, count, labels, cancellable);
    for (guint k = 0; k < count; k++) {
        g_autofree SxSummary *late = labels[k].late;

        labels[k].late = late ? lift_summary(self, late) : NULL;
    }
}
