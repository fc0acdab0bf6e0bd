#include "portrait/portrait.h"

#include "base/parallel.h"
#include "portrait/part.h"
#include "portrait/parts/findings.h"

#include <string.h>

/* One part's result and what it was made for. Portraits share these. */
typedef struct {
    const SxPart *part;
    gpointer value;
    SxOrigin origin;
    guint64 generation;
    guint round;
    gboolean after_verification;
    SxStage due; /* the stage that must go on with it, or SX_N_STAGES */
} Result;

typedef struct {
    Result *result;    /* the best that is known, even if it is of no use but as a hint; or NULL */
    GPtrArray *shapes; /* of that, on this plane or one with the same axes; or NULL */
    gboolean drawn;    /* whether the shapes are for this very plane and projection */
    gboolean stale;
} Slot;

typedef struct {
    SxPortrait public; /* borrows from the slots */
    double tolerance;
    guint threads;
    gboolean for_figure;
    guint64 generation; /* counts the portraits before it, so that the later of two is known */
    Slot slots[];       /* one for each part */
} Portrait;

/* How well a result serves a portrait. */
typedef enum {
    VALIDITY_NONE,    /* it is about other variables */
    VALIDITY_HINT,    /* it cannot be shown */
    VALIDITY_STALE,   /* it can be shown, marked as stale */
    VALIDITY_PARTIAL, /* it is correct, but for another view or without all the equilibria */
    VALIDITY_CURRENT,
} Validity;

static void
result_clear(gpointer data)
{
    Result *self = data;

    if (self->value && self->part->free)
        self->part->free(self->value);
    else if (self->value)
        g_ptr_array_unref(self->value);
    sx_system_unref(self->origin.system);
}

static void
result_unref(Result *self)
{
    g_atomic_rc_box_release_full(self, result_clear);
}

static void
slot_clear(Slot *self)
{
    g_clear_pointer(&self->result, result_unref);
    g_clear_pointer(&self->shapes, g_ptr_array_unref);
    self->drawn = FALSE;
}

static gboolean
same_variables(const SxDocument *a, const SxDocument *b)
{
    if (a->model.n_variables != b->model.n_variables)
        return FALSE;
    for (guint v = 0; v < a->model.n_variables; v++)
        if (strcmp(a->model.variables[v].name, b->model.variables[v].name) != 0)
            return FALSE;
    return TRUE;
}

/* Quantities are numbered as written, so an edit can give a number to another one. */
static gboolean
same_coordinate(const SxDocument *a, const SxDocument *b, guint coordinate)
{
    return coordinate == SX_COORDINATE_TIME ||
           strcmp(sx_model_coordinate_name(&a->model, coordinate),
                  sx_model_coordinate_name(&b->model, coordinate)) == 0;
}

static gboolean
same_axes(const SxPortrait *self, const SxSystem *system, const SxPlane *plane)
{
    const SxDocument *a = sx_document_of(self->system);
    const SxDocument *b = sx_document_of(system);

    return sx_plane_same_axes(&self->plane, plane) && same_coordinate(a, b, plane->x.coordinate) &&
           same_coordinate(a, b, plane->y.coordinate);
}

/* Results that are listed as in the document need lists of the same length. */
static gboolean
same_lists(const SxDocument *a, const SxDocument *b)
{
    return a->study.n_starts == b->study.n_starts && a->study.n_contours == b->study.n_contours &&
           a->n_comparisons == b->n_comparisons;
}

static gboolean
same_input(const SxPortrait *self, const SxPart *part, const SxSystem *system)
{
    const SxDocument *a = sx_document_of(self->system);
    const SxDocument *b = sx_document_of(system);
    SxDependencies on = part->dependencies;

    return (!part->same_input || part->same_input(a, b)) &&
           (!(on & SX_ON_TEXT) || g_str_equal(a->text, b->text)) &&
           (!(on & SX_ON_SLICE) || sx_slice_agrees(self->system, system, &self->plane)) &&
           (!(on & SX_ON_MOMENT) || a->portrait->moment == b->portrait->moment);
}

static gboolean
holds_for(const Result *result, SxSystem *system)
{
    if (result->part->holds_for)
        return result->part->holds_for(result->value, system);
    return sx_system_same_flow(system, result->origin.system);
}

static Validity
validity_of(const Portrait *self, const Result *result)
{
    if (!result)
        return VALIDITY_NONE;

    const SxPortrait *portrait = &self->public;
    const SxOrigin *origin = &result->origin;
    const SxDocument *document = sx_document_of(portrait->system);
    const SxDocument *made_for = sx_document_of(origin->system);
    SxDependencies on = result->part->dependencies;

    if (!same_variables(document, made_for))
        return VALIDITY_NONE;
    if ((on & SX_ON_PLANE && !same_axes(portrait, origin->system, &origin->plane)) ||
        (on & SX_ON_REGIONS && document->study.n_regions != made_for->study.n_regions) ||
        (on & SX_ON_TEXT && !same_lists(document, made_for)))
        return VALIDITY_HINT;
    if (!holds_for(result, portrait->system) || origin->tolerance != self->tolerance ||
        !same_input(portrait, result->part, origin->system))
        return VALIDITY_STALE;
    if ((on & SX_ON_PLANE && !sx_plane_equal(&portrait->plane, &origin->plane)) ||
        (on & SX_ON_SEARCH &&
         !sx_findings_same_search(portrait->system, &portrait->plane, &origin->plane)))
        return VALIDITY_PARTIAL;
    if (on & SX_ON_SEARCH && !result->after_verification && sx_findings_verification_adds(portrait))
        return VALIDITY_PARTIAL;
    return VALIDITY_CURRENT;
}

static gboolean
is_wanted(const Portrait *self, const SxPart *part)
{
    if (part->applies && !part->applies(self->public.system))
        return FALSE;
    if (part->listed && (part->stage < SX_STAGE_DEEP || part->in_figures || !self->for_figure))
        return TRUE;
    return sx_layer_set_intersects(part->layers,
                                   sx_document_get_layers(sx_document_of(self->public.system)));
}

static gboolean
is_shown(const Portrait *self, guint index)
{
    return is_wanted(self, &sx_parts[index]) &&
           validity_of(self, self->slots[index].result) >= VALIDITY_STALE;
}

static SxStage
stage_of(const Portrait *self, const SxPart *part)
{
    guint most = part->max_quick_variables;

    return most > 0 && sx_system_get_dimension(self->public.system) > most ? SX_STAGE_SLOW
                                                                           : part->stage;
}

static gboolean
needs_computing(const Portrait *self, guint index, SxStage stage)
{
    const Result *result = self->slots[index].result;

    return stage_of(self, &sx_parts[index]) <= stage && is_wanted(self, &sx_parts[index]) &&
           (validity_of(self, result) < VALIDITY_CURRENT || result->due <= stage);
}

static gboolean
needs_drawing(const Portrait *self, guint index)
{
    return sx_parts[index].draw && !self->slots[index].drawn && is_shown(self, index);
}

/* Sets the public fields of one part. Results that have shapes are published only along with
 * those. */
static void
publish(Portrait *self, guint index)
{
    const SxPart *part = &sx_parts[index];
    Slot *slot = &self->slots[index];
    gboolean shown = is_shown(self, index) && (!part->draw || slot->shapes);

    G_STRUCT_MEMBER(gpointer, self, part->field) = shown ? slot->result->value : NULL;
    if (part->draw)
        G_STRUCT_MEMBER(gpointer, self, part->shapes_field) = shown ? slot->shapes : NULL;
    slot->stale = shown && slot->result->value && validity_of(self, slot->result) == VALIDITY_STALE;
    self->public.stale = (SxLayerSet){0};
    self->public.stale_lists = FALSE;
    for (guint i = 0; i < sx_n_parts; i++) {
        if (!self->slots[i].stale)
            continue;
        self->public.stale = sx_layer_set_union(self->public.stale, sx_parts[i].layers);
        self->public.stale_lists |=
            sx_layer_set_is_empty(sx_parts[i].layers) && sx_parts[i].stage == SX_STAGE_DEEP;
    }
}

/* Only an axis that shows a quantity moves a state's point when a parameter moves. */
static gboolean
same_projection(const SxPortrait *self, const SxSystem *system)
{
    guint dimension = sx_system_get_dimension(system);

    return (self->plane.x.coordinate < dimension && self->plane.y.coordinate < dimension) ||
           sx_system_same_flow(self->system, system);
}

static void
adopt(Portrait *self, const Portrait *other, guint index)
{
    const Slot *from = &other->slots[index];
    Slot *slot = &self->slots[index];

    if (validity_of(self, from->result) == VALIDITY_NONE)
        return;

    slot_clear(slot);
    slot->result = g_atomic_rc_box_acquire(from->result);
    if (from->shapes && same_axes(&self->public, other->public.system, &other->public.plane)) {
        slot->shapes = g_ptr_array_ref(from->shapes);
        slot->drawn = from->drawn && sx_plane_equal(&self->public.plane, &other->public.plane) &&
                      same_projection(&self->public, other->public.system);
    }
    publish(self, index);
}

static void
draw(Portrait *self, guint index, SxProjection *projection)
{
    Slot *slot = &self->slots[index];

    g_clear_pointer(&slot->shapes, g_ptr_array_unref);
    slot->shapes = sx_parts[index].draw(slot->result->value, projection);
    slot->drawn = TRUE;
    publish(self, index);
}

static Result *
compute(const Portrait *self, guint index, SxStage stage, SxProjection *projection,
        GCancellable *cancellable)
{
    const Result *earlier = self->slots[index].result;
    SxPartJob job = {
        .portrait = &self->public,
        .projection = projection,
        .tolerance = self->tolerance,
        .stage = stage,
        .cancellable = cancellable,
        .threads = self->threads,
        .earlier = earlier ? earlier->value : NULL,
        .earlier_origin = earlier ? &earlier->origin : NULL,
        .round = earlier && validity_of(self, earlier) == VALIDITY_CURRENT ? earlier->round + 1 : 0,
    };
    Result *result = g_atomic_rc_box_new(Result);

    result->part = &sx_parts[index];
    result->value = result->part->trace ? result->part->trace(projection, cancellable)
                                        : result->part->compute(&job);
    result->origin =
        (SxOrigin){sx_system_ref(self->public.system), self->public.plane, self->tolerance};
    result->generation = earlier && job.round > 0 ? earlier->generation : self->generation;
    result->round = job.round;
    result->after_verification = sx_findings_get_verified(&self->public) != NULL;
    result->due = job.unfinished ? MIN(stage + 1, SX_N_STAGES - 1) : SX_N_STAGES;
    return result;
}

static void
take(Portrait *self, guint index, Result *result)
{
    slot_clear(&self->slots[index]);
    self->slots[index].result = result;
    publish(self, index);
}

SxPortrait *
sx_portrait_new(SxSystem *system, const SxPlane *plane, double tolerance, SxPortrait *previous)
{
    const Portrait *before = (const Portrait *)previous;
    Portrait *self = g_atomic_rc_box_alloc0(sizeof(Portrait) + sx_n_parts * sizeof(Slot));
    self->public.system = sx_system_ref(system);
    self->public.plane = *plane;
    self->tolerance = tolerance;
    self->generation = before ? before->generation + 1 : 0;
    for (guint i = 0; before && i < sx_n_parts; i++)
        adopt(self, before, i);
    return &self->public;
}

static Portrait *
copy(SxPortrait *portrait)
{
    const Portrait *original = (const Portrait *)portrait;
    Portrait *self = (Portrait *)sx_portrait_new(portrait->system, &portrait->plane,
                                                 original->tolerance, portrait);

    self->generation = original->generation;
    self->threads = original->threads;
    self->for_figure = original->for_figure;
    return self;
}

static void
portrait_clear(gpointer data)
{
    Portrait *self = data;

    for (guint i = 0; i < sx_n_parts; i++)
        slot_clear(&self->slots[i]);
    sx_system_unref(self->public.system);
}

SX_DEFINE_COUNTED(SxPortrait, sx_portrait, portrait_clear)

gboolean
sx_portrait_has_stage(const SxPortrait *self, SxStage stage)
{
    const Portrait *portrait = (const Portrait *)self;

    for (guint i = 0; i < sx_n_parts; i++)
        if (needs_computing(portrait, i, stage) || needs_drawing(portrait, i))
            return FALSE;
    return TRUE;
}

gboolean
sx_portrait_shows_deep_layer(const SxPortrait *self)
{
    const Portrait *portrait = (const Portrait *)self;
    SxLayerSet shown = sx_document_get_layers(sx_document_of(self->system));

    for (guint i = 0; i < sx_n_parts; i++) {
        const SxPart *part = &sx_parts[i];

        if (part->stage == SX_STAGE_DEEP && sx_layer_set_intersects(part->layers, shown) &&
            is_wanted(portrait, part))
            return TRUE;
    }
    return FALSE;
}

/* A part that is computed in parallel with the others, and stored after them. */
typedef struct {
    guint index;
    Result *result;
} SideTask;

typedef struct {
    Portrait *portrait;
    SxStage stage;
    GCancellable *cancellable;
    GArray *side_tasks;
} Round;

static gboolean
runs_in_parallel(guint index, SxStage stage)
{
    return stage == SX_STAGE_QUICK && sx_parts[index].independent;
}

static void
compute_in_order(const Round *round, SxProjection *projection)
{
    Portrait *self = round->portrait;

    for (guint i = 0; i < sx_n_parts; i++) {
        if (!runs_in_parallel(i, round->stage) && needs_computing(self, i, round->stage))
            take(self, i, compute(self, i, round->stage, projection, round->cancellable));
        if (g_cancellable_is_cancelled(round->cancellable))
            return;
        if (needs_drawing(self, i))
            draw(self, i, projection);
    }
}

/* Task 0 computes the parts that depend on their order. Each other task is one independent part. */
static void
run_task(guint task, gpointer data)
{
    const Round *round = data;
    const SxPortrait *portrait = &round->portrait->public;
    g_autoptr(SxProjection) projection = sx_projection_new(portrait->system, &portrait->plane);

    if (task == 0) {
        compute_in_order(round, projection);
        return;
    }

    SideTask *side_task = &g_array_index(round->side_tasks, SideTask, task - 1);
    side_task->result =
        compute(round->portrait, side_task->index, round->stage, projection, round->cancellable);
}

SxPortrait *
sx_portrait_refine(SxPortrait *self, SxStage stage, GCancellable *cancellable)
{
    Portrait *next = copy(self);
    g_autoptr(SxPortrait) owned = &next->public;
    g_autoptr(GArray) side_tasks = g_array_new(FALSE, FALSE, sizeof(SideTask));

    /* The later rows of the table include the orbits and take longest, so they start first. */
    for (guint i = sx_n_parts; i-- > 0;) {
        if (runs_in_parallel(i, stage) && needs_computing(next, i, stage))
            g_array_append_vals(side_tasks, &(SideTask){i}, 1);
    }
    sx_parallel_run(1 + side_tasks->len, next->threads, run_task,
                    &(Round){next, stage, cancellable, side_tasks});
    for (guint k = 0; k < side_tasks->len; k++) {
        const SideTask *side_task = &g_array_index(side_tasks, SideTask, k);
        take(next, side_task->index, side_task->result);
    }
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&owned);
}

SxPortrait *
sx_portrait_advance(SxPortrait *self, SxStage stage, GCancellable *cancellable)
{
    SxPortrait *next = sx_portrait_refine(self, stage, cancellable);

    while (next && !sx_portrait_has_stage(next, stage)) {
        g_autoptr(SxPortrait) coarser = next;
        next = sx_portrait_refine(coarser, stage, cancellable);
    }
    return next;
}

SxPortrait *
sx_portrait_compute(SxSystem *system, const SxPlane *plane, double tolerance, guint threads,
                    GCancellable *cancellable)
{
    g_autoptr(SxPortrait) blank = sx_portrait_new(system, plane, tolerance, NULL);

    ((Portrait *)blank)->threads = threads;
    ((Portrait *)blank)->for_figure = TRUE;
    return sx_portrait_advance(blank, SX_STAGE_DEEP, cancellable);
}

static gboolean
is_better(const Portrait *self, const Result *theirs, const Result *ours)
{
    Validity their_validity = validity_of(self, theirs);
    Validity our_validity = validity_of(self, ours);

    if (their_validity != our_validity || our_validity == VALIDITY_NONE)
        return their_validity > our_validity;
    if (our_validity != VALIDITY_CURRENT && theirs->generation != ours->generation)
        return theirs->generation > ours->generation;
    return theirs->due != ours->due ? theirs->due > ours->due : theirs->round > ours->round;
}

SxPortrait *
sx_portrait_merge(SxPortrait *self, SxPortrait *other)
{
    const Portrait *source = (const Portrait *)other;
    Portrait *merged = copy(self);
    g_autoptr(SxProjection) projection = sx_projection_new(self->system, &self->plane);

    for (guint i = 0; i < sx_n_parts; i++) {
        if (!is_better(merged, source->slots[i].result, merged->slots[i].result))
            continue;
        adopt(merged, source, i);
        if (needs_drawing(merged, i))
            draw(merged, i, projection);
    }
    return &merged->public;
}
