#include "analysis/attractors/classifier.h"

#include "analysis/attractors/labeller.h"
#include "model/structure/totals.h"

#include <string.h>

#define MAX_DISCOVERIES 32 /* attractors that the searches had not found */
#define UNLISTED G_MAXUINT

/* In box widths. */
#define SAME_PLACE 2e-3
#define VANISHED 1e-6

typedef struct {
    SxAttractor attractor;
    SxRange *ranges; /* if the searches had not found it; else NULL */
} Entry;

struct SxClassifier {
    SxArena arena;
    SxSearch search;
    guint n;
    GPtrArray *equilibria;
    SxLabeller *labeller;
    GPtrArray *entries;
    guint n_discoveries;
};

static void
entry_free(Entry *self)
{
    g_free(self->attractor.state);
    g_free(self->attractor.absent);
    g_clear_pointer(&self->attractor.saddles, g_ptr_array_unref);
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
describe_equilibrium(const SxClassifier *self, SxAttractor *attractor)
{
    const SxEquilibrium *equilibrium = self->equilibria->pdata[attractor->index];
    attractor->varies = equilibrium->curves != NULL;
    for (guint i = 0; i < self->n; i++) {
        attractor->state[i] = equilibrium->state[i];
        attractor->absent[i] = equilibrium->state[i] == 0;
    }
}

static void
describe_cycle(const SxClassifier *self, SxAttractor *attractor)
{
    const SxCycle *cycle = sx_labeller_get_cycle(self->labeller, attractor->index);
    const SxVariableSummary *variables = sx_orbit_get_summary(cycle->orbit)->variables;
    attractor->cycle = cycle;
    sx_orbit_state_at(cycle->orbit, 0, attractor->state, NULL);
    for (guint i = 0; i < self->n; i++)
        attractor->absent[i] = variables[i].min == 0 && variables[i].max == 0;
}

static void
describe_loop(const SxClassifier *self, SxAttractor *attractor)
{
    const GArray *members = sx_labeller_get_loop(self->labeller, attractor->index);
    attractor->saddles = g_ptr_array_new();
    for (guint k = 0; k < members->len; k++)
        g_ptr_array_add(attractor->saddles,
                        self->equilibria->pdata[g_array_index(members, guint, k)]);
    for (guint i = 0; i < self->n; i++) {
        attractor->absent[i] = TRUE;
        for (guint k = members->len; k-- > 0;) {
            attractor->state[i] = ((const SxEquilibrium *)attractor->saddles->pdata[k])->state[i];
            attractor->absent[i] &= attractor->state[i] == 0;
        }
        attractor->absent[i] &= sx_system_is_population(self->search.system, i);
    }
}

static void
describe_discovery(const SxClassifier *self, Entry *entry, const SxSummary *late)
{
    entry->ranges = g_new(SxRange, self->n);
    for (guint i = 0; i < self->n; i++) {
        const SxVariableSummary *variable = &late->variables[i];
        double size = MAX(fabs(variable->min), fabs(variable->max));
        if (late->end == SX_END_CHATTERING)
            size = fabs(variable->final); /* it may have come to rest at once */
        entry->ranges[i] = (SxRange){variable->min, variable->max};
        entry->attractor.absent[i] = sx_search_turn(&self->search, i) == 0 &&
                                     size < VANISHED * sx_search_width(&self->search, i);
        entry->attractor.state[i] = entry->attractor.absent[i] ? 0 : variable->final;
    }
    sx_model_wrap_state(sx_system_get_model(self->search.system), entry->attractor.state);
    entry->attractor.varies = entry->attractor.kind == SX_ATTRACTOR_EQUILIBRIUM &&
                              sx_system_get_totals(self->search.system) != NULL;
}

/* A variable with a threshold has died, or is bound to on its way to 0. NULL if none has. */
static Entry *
describe_extinction(const SxClassifier *self, const Entry *entry, const SxSummary *late)
{
    const SxModel *model = sx_system_get_model(self->search.system);
    Entry *extinction = NULL;
    for (guint i = 0; i < self->n; i++) {
        gboolean died = late && !isnan(late->variables[i].extinct_time);
        if (!model->variables[i].threshold || !(died || entry->attractor.absent[i]))
            continue;
        if (!extinction)
            extinction = entry_new(self->n, SX_ATTRACTOR_EXTINCT, -1);
        extinction->attractor.absent[i] = TRUE;
    }
    return extinction;
}

static Entry *
describe(const SxClassifier *self, const SxOrbitLabel *label)
{
    g_autoptr(Entry) entry = entry_new(self->n, label->kind, label->index);
    if (label->kind == SX_ATTRACTOR_CYCLE)
        describe_cycle(self, &entry->attractor);
    else if (label->kind == SX_ATTRACTOR_HETEROCLINIC)
        describe_loop(self, &entry->attractor);
    else if (label->kind == SX_ATTRACTOR_EQUILIBRIUM && label->index >= 0)
        describe_equilibrium(self, &entry->attractor);
    else if (entry->attractor.state && label->late)
        describe_discovery(self, entry, label->late);
    Entry *extinction = describe_extinction(self, entry, label->late);
    return extinction ? extinction : g_steal_pointer(&entry);
}

/* Two attractors that the searches had not found are taken for one if their ranges overlap, or if
 * they may be the same on two level sets of the totals. */
static gboolean
are_same(const SxClassifier *self, const Entry *a, const Entry *b)
{
    if (a->attractor.kind != b->attractor.kind || a->attractor.index != b->attractor.index ||
        memcmp(a->attractor.absent, b->attractor.absent, self->n * sizeof(gboolean)) != 0)
        return FALSE;
    if (!a->ranges || !b->ranges || sx_system_get_totals(self->search.system))
        return TRUE;
    gboolean overlap = TRUE;
    for (guint i = 0; i < self->n; i++) {
        double gap = MAX(a->ranges[i].lo - b->ranges[i].hi, b->ranges[i].lo - a->ranges[i].hi);
        double turn = sx_search_turn(&self->search, i);
        /* On a cylinder, rotations that are no cycles fill a band. */
        if (turn > 0 && self->n == 2 &&
            MIN(a->ranges[i].hi - a->ranges[i].lo, b->ranges[i].hi - b->ranges[i].lo) > turn)
            return TRUE;
        if (turn > 0 && gap > 0)
            gap =
                MIN(fmod(gap, turn), turn - fmod(gap, turn) - (a->ranges[i].hi - a->ranges[i].lo) -
                                         (b->ranges[i].hi - b->ranges[i].lo));
        overlap &= !(gap > SAME_PLACE * sx_search_width(&self->search, i));
    }
    return overlap;
}

static gboolean
find_entry(const SxClassifier *self, const Entry *entry, guint *index)
{
    for (*index = 0; *index < self->entries->len; ++*index) {
        if (are_same(self, self->entries->pdata[*index], entry))
            return TRUE;
    }
    return FALSE;
}

/* Finds a listed attractor by its kind and index, which saves describing most labels. */
static guint
look_up(const SxClassifier *self, const SxOrbitLabel *label)
{
    for (guint index = 0; !label->late && index < self->entries->len; index++) {
        const SxAttractor *attractor = &((const Entry *)self->entries->pdata[index])->attractor;
        if (attractor->kind == label->kind && attractor->index == label->index)
            return index;
    }
    return UNLISTED;
}

static guint
enter(SxClassifier *self, const SxOrbitLabel *label)
{
    guint index = look_up(self, label);
    if (index != UNLISTED)
        return index;

    g_autoptr(Entry) entry = describe(self, label);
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

SxClassifier *
sx_classifier_new(const SxSearch *search, GPtrArray *equilibria, GPtrArray *cycles)
{
    SxClassifier *self = g_new0(SxClassifier, 1);
    SxArena *arena = &self->arena;
    guint n = sx_search_dimension(search);

    self->n = n;
    self->search =
        (SxSearch){sx_arena_own(arena, sx_system_ref(search->system), sx_system_unref),
                   sx_arena_own(arena, g_memdup2(search->box, n * sizeof(SxRange)), g_free),
                   .threads = search->threads};
    self->equilibria = sx_arena_own(arena, g_ptr_array_ref(equilibria), g_ptr_array_unref);
    sx_arena_own(arena, g_ptr_array_ref(cycles), g_ptr_array_unref);
    self->labeller = sx_labeller_new(arena, &self->search, equilibria, cycles);
    self->entries = g_ptr_array_new_with_free_func((GDestroyNotify)entry_free);

    for (guint k = 0; k < equilibria->len; k++) {
        if (sx_equilibrium_is_stable(equilibria->pdata[k]))
            enter(self, &(SxOrbitLabel){SX_ATTRACTOR_EQUILIBRIUM, (int)k});
    }
    for (guint k = 0; k < cycles->len; k++) {
        if (((const SxCycle *)cycles->pdata[k])->stable)
            enter(self, &(SxOrbitLabel){SX_ATTRACTOR_CYCLE, (int)k});
    }
    return self;
}

void
sx_classifier_free(SxClassifier *self)
{
    g_ptr_array_unref(self->entries);
    sx_arena_clear(&self->arena);
    g_free(self);
}

gboolean
sx_classifier_classify(SxClassifier *self, const double *starts, guint count, guint *attractors,
                       GCancellable *cancellable)
{
    g_autofree SxOrbitLabel *labels = g_new0(SxOrbitLabel, count);

    sx_labeller_run(self->labeller, starts, count, labels, cancellable);

    /* In the order of the starts, so that the numbering does not depend on the threads. */
    gboolean finished = !g_cancellable_is_cancelled(cancellable);
    for (guint k = 0; k < count; k++) {
        if (finished)
            attractors[k] = enter(self, &labels[k]);
        g_free(labels[k].late);
    }
    return finished;
}

gboolean
sx_classifier_complete_start(SxSystem *system, double *start)
{
    const SxTotals *totals = sx_system_get_totals(system);

    sx_totals_complete(totals, start);
    for (guint i = 0; i < sx_system_get_dimension(system); i++) {
        SxRange range = sx_system_get_box(system)[i];

        /* A value that is 0 but for rounding is refused too, since its sign would choose the
         * attractor. */
        if (sx_totals_give(totals, i) && sx_system_is_nonnegative(system, i) &&
            start[i] < SX_EDGE_ROUNDING * (range.hi - range.lo))
            return FALSE;
    }
    return TRUE;
}

guint
sx_classifier_n_attractors(const SxClassifier *self)
{
    return self->entries->len;
}

const SxAttractor *
sx_classifier_get_attractor(const SxClassifier *self, guint index)
{
    g_return_val_if_fail(index < self->entries->len, NULL);
    return &((const Entry *)self->entries->pdata[index])->attractor;
}
