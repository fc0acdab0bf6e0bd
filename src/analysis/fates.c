#include "analysis/fates.h"

#include "analysis/traps.h"
#include "analysis/verdict.h"
#include "solve/parallel.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_DISCOVERIES 32 /* attractors that the searches had not found */
#define MANY_STARTS 500    /* that make it pay to widen the traps */
#define LEAST_SHARE 128
#define GREATEST_SHARE 2048
#define UNLISTED G_MAXUINT

/* In box widths. */
#define SAME_PLACE 2e-3
#define VANISHED 1e-6

typedef struct {
    SxAttractor attractor;
    SxRange *ranges; /* of a discovery; else NULL */
} Entry;

struct SxFates {
    SxSearch search;
    guint n;
    SxRange *box;
    GPtrArray *equilibria;
    GPtrArray *cycles;
    SxJudge *judge;
    GPtrArray *entries;
    guint n_discoveries;
    gboolean widened;
};

typedef struct {
    const SxFates *fates;
    const double *starts;
    const guint *cuts; /* between the shares that threads take at once */
    SxVerdict *verdicts;
    guint *attractors; /* UNLISTED where the verdict has yet to be entered */
    GCancellable *cancellable;
} Batch;

static const struct {
    const char *name;
    const char *title;
} kinds[] = {
    [SX_ATTRACTOR_EQUILIBRIUM] = {"equilibrium", N_("Equilibrium")},
    [SX_ATTRACTOR_CYCLE] = {"cycle", N_("Cycle")},
    [SX_ATTRACTOR_OTHER] = {"other", N_("Other lasting motion")},
    [SX_ATTRACTOR_EXTINCT] = {"extinct", N_("Extinction")},
    [SX_ATTRACTOR_ESCAPED] = {"escaped", N_("Escape")},
    [SX_ATTRACTOR_UNDECIDED] = {"undecided", N_("Undecided")},
};

const char *
sx_attractor_kind_name(SxAttractorKind kind)
{
    g_return_val_if_fail(kind < G_N_ELEMENTS(kinds), NULL);
    return kinds[kind].name;
}

const char *
sx_attractor_kind_title(SxAttractorKind kind)
{
    g_return_val_if_fail(kind < G_N_ELEMENTS(kinds), NULL);
    return _(kinds[kind].title);
}

static void
entry_free(Entry *self)
{
    g_free(self->attractor.state);
    g_free(self->attractor.absent);
    g_free(self->ranges);
    g_free(self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Entry, entry_free)

static Entry *
entry_new(guint n, SxAttractorKind kind, int index)
{
    Entry *self = g_new0(Entry, 1);
    self->attractor = (SxAttractor){kind, index, .absent = g_new0(gboolean, n)};
    if (kind <= SX_ATTRACTOR_OTHER)
        self->attractor.state = g_new0(double, n);
    return self;
}

static void
describe_equilibrium(const SxFates *self, SxAttractor *attractor)
{
    const SxEquilibrium *equilibrium = self->equilibria->pdata[attractor->index];
    for (guint i = 0; i < self->n; i++) {
        attractor->state[i] = equilibrium->state[i];
        attractor->absent[i] = equilibrium->state[i] == 0;
    }
}

static void
describe_cycle(const SxFates *self, SxAttractor *attractor)
{
    const SxCycle *cycle = self->cycles->pdata[attractor->index];
    const SxVariableSummary *variables = sx_orbit_get_summary(cycle->orbit)->variables;
    sx_orbit_state_at(cycle->orbit, 0, attractor->state, NULL);
    for (guint i = 0; i < self->n; i++)
        attractor->absent[i] = variables[i].min == 0 && variables[i].max == 0;
}

static void
describe_discovery(const SxFates *self, Entry *entry, const SxSummary *late)
{
    entry->ranges = g_new(SxRange, self->n);
    for (guint i = 0; i < self->n; i++) {
        const SxVariableSummary *variable = &late->variables[i];
        double size = MAX(fabs(variable->min), fabs(variable->max));
        if (late->end == SX_END_CHATTERING)
            size = fabs(variable->final); /* it may have come to rest at once */
        entry->ranges[i] = (SxRange){variable->min, variable->max};
        entry->attractor.absent[i] = size < VANISHED * sx_search_width(&self->search, i);
        entry->attractor.state[i] = entry->attractor.absent[i] ? 0 : variable->final;
    }
}

/* A variable with a threshold has died, or is bound to on its way to 0. NULL if none has. */
static Entry *
describe_extinction(const SxFates *self, const Entry *entry, const SxSummary *late)
{
    const SxDocument *document = sx_system_get_document(self->search.system);
    Entry *extinction = NULL;
    for (guint i = 0; i < self->n; i++) {
        gboolean died = late && !isnan(late->variables[i].extinct_time);
        if (!document->variables[i].threshold || !(died || entry->attractor.absent[i]))
            continue;
        if (!extinction)
            extinction = entry_new(self->n, SX_ATTRACTOR_EXTINCT, -1);
        extinction->attractor.absent[i] = TRUE;
    }
    return extinction;
}

static Entry *
describe(const SxFates *self, const SxVerdict *verdict)
{
    g_autoptr(Entry) entry = entry_new(self->n, verdict->kind, verdict->index);
    if (verdict->kind == SX_ATTRACTOR_CYCLE)
        describe_cycle(self, &entry->attractor);
    else if (verdict->kind == SX_ATTRACTOR_EQUILIBRIUM && verdict->index >= 0)
        describe_equilibrium(self, &entry->attractor);
    else if (entry->attractor.state && verdict->late)
        describe_discovery(self, entry, verdict->late);
    Entry *extinction = describe_extinction(self, entry, verdict->late);
    return extinction ? extinction : g_steal_pointer(&entry);
}

/* Two discoveries are taken for one if their ranges overlap. */
static gboolean
are_same(const SxFates *self, const Entry *a, const Entry *b)
{
    if (a->attractor.kind != b->attractor.kind || a->attractor.index != b->attractor.index ||
        memcmp(a->attractor.absent, b->attractor.absent, self->n * sizeof(gboolean)) != 0)
        return FALSE;
    for (guint i = 0; a->ranges && b->ranges && i < self->n; i++) {
        double gap = MAX(a->ranges[i].lo - b->ranges[i].hi, b->ranges[i].lo - a->ranges[i].hi);
        if (gap > SAME_PLACE * sx_search_width(&self->search, i))
            return FALSE;
    }
    return TRUE;
}

static gboolean
find_entry(const SxFates *self, const Entry *entry, guint *index)
{
    for (*index = 0; *index < self->entries->len; ++*index) {
        if (are_same(self, self->entries->pdata[*index], entry))
            return TRUE;
    }
    return FALSE;
}

/* Spares most verdicts the work of being described. */
static guint
look_up(const SxFates *self, const SxVerdict *verdict)
{
    for (guint index = 0; !verdict->late && index < self->entries->len; index++) {
        const SxAttractor *attractor = &((const Entry *)self->entries->pdata[index])->attractor;
        if (attractor->kind == verdict->kind && attractor->index == verdict->index)
            return index;
    }
    return UNLISTED;
}

static guint
enter(SxFates *self, const SxVerdict *verdict)
{
    guint index = look_up(self, verdict);
    if (index != UNLISTED)
        return index;

    g_autoptr(Entry) entry = describe(self, verdict);
    if (find_entry(self, entry, &index))
        return index;
    if (entry->ranges && self->n_discoveries++ >= MAX_DISCOVERIES) {
        entry_free(entry);
        entry = entry_new(self->n, SX_ATTRACTOR_UNDECIDED, -1);
        if (find_entry(self, entry, &index))
            return index;
    }
    g_ptr_array_add(self->entries, g_steal_pointer(&entry));
    return index;
}

SxFates *
sx_fates_new(const SxSearch *search, GPtrArray *equilibria, GPtrArray *cycles)
{
    SxFates *self = g_new0(SxFates, 1);
    self->n = sx_search_dimension(search);
    self->box = g_memdup2(search->box, self->n * sizeof(SxRange));
    self->search = (SxSearch){sx_system_ref(search->system), self->box, .threads = search->threads};
    self->equilibria = g_ptr_array_ref(equilibria);
    self->cycles = g_ptr_array_ref(cycles);
    self->judge = sx_judge_new(&self->search, equilibria, cycles);
    self->entries = g_ptr_array_new_with_free_func((GDestroyNotify)entry_free);

    for (guint k = 0; k < equilibria->len; k++) {
        if (sx_equilibrium_is_stable(equilibria->pdata[k]))
            enter(self, &(SxVerdict){SX_ATTRACTOR_EQUILIBRIUM, (int)k});
    }
    for (guint k = 0; k < cycles->len; k++) {
        if (((const SxCycle *)cycles->pdata[k])->stable)
            enter(self, &(SxVerdict){SX_ATTRACTOR_CYCLE, (int)k});
    }
    return self;
}

void
sx_fates_free(SxFates *self)
{
    sx_judge_free(self->judge);
    g_ptr_array_unref(self->entries);
    g_ptr_array_unref(self->equilibria);
    g_ptr_array_unref(self->cycles);
    sx_system_unref(self->search.system);
    g_free(self->box);
    g_free(self);
}

static void
judge_share(guint share, gpointer data)
{
    const Batch *batch = data;
    guint first = batch->cuts[share], end = batch->cuts[share + 1];
    if (!g_cancellable_is_cancelled(batch->cancellable))
        sx_verdicts_reach(batch->fates->judge, batch->starts + (gsize)first * batch->fates->n,
                          end - first, batch->verdicts + first, batch->cancellable);
    for (guint k = first; k < end; k++)
        batch->attractors[k] = look_up(batch->fates, &batch->verdicts[k]);
}

/* Large shares keep the lanes full, and small ones at the end let the threads finish together. */
static GArray *
cut_shares(guint count, guint threads)
{
    GArray *cuts = g_array_new(FALSE, FALSE, sizeof(guint));

    for (guint cut = 0; cut < count;) {
        g_array_append_val(cuts, cut);
        cut += CLAMP((count - cut) / (2 * threads - 1), LEAST_SHARE, GREATEST_SHARE);
    }
    return g_array_append_val(cuts, count);
}

/* In the order of the starts, so that the numbering does not depend on the threads. */
static void
enter_unlisted(SxFates *self, const Batch *batch, guint count, gboolean finished)
{
    for (guint k = 0; k < count; k++) {
        if (batch->attractors[k] != UNLISTED)
            continue;
        if (finished)
            batch->attractors[k] = enter(self, &batch->verdicts[k]);
        g_free(batch->verdicts[k].late);
    }
}

gboolean
sx_fates_decide(SxFates *self, const double *starts, guint count, guint *attractors,
                GCancellable *cancellable)
{
    if (count >= MANY_STARTS && !self->widened) {
        sx_traps_widen(self->judge, cancellable);
        self->widened = !g_cancellable_is_cancelled(cancellable);
    }

    g_autofree SxVerdict *verdicts = g_new0(SxVerdict, count);
    g_autofree guint *reached = g_new(guint, count);
    g_autoptr(GArray) cuts = cut_shares(count, sx_parallel_threads(self->search.threads));
    Batch batch = {self, starts, &g_array_index(cuts, guint, 0), verdicts, reached, cancellable};
    sx_parallel_run(cuts->len - 1, self->search.threads, judge_share, &batch);

    gboolean finished = !g_cancellable_is_cancelled(cancellable);
    enter_unlisted(self, &batch, count, finished);
    if (finished && count > 0)
        memcpy(attractors, reached, count * sizeof *reached);
    return finished;
}

guint
sx_fates_n_attractors(const SxFates *self)
{
    return self->entries->len;
}

const SxAttractor *
sx_fates_get_attractor(const SxFates *self, guint index)
{
    g_return_val_if_fail(index < self->entries->len, NULL);
    return &((const Entry *)self->entries->pdata[index])->attractor;
}
