#include "app/jobs/mapper.h"

#include "analysis/bifurcations/family.h"
#include "app/jobs/background.h"
#include "figure/plots/diagram-view.h"

/* A map takes seconds, so it waits until a drag or typing has paused this long. */
#define REST_MS 200

struct SxMapper {
    SxMapperChanged changed;
    gpointer data;

    SxRegimeMap *shown;
    SxBifurcationSet *loci; /* of the shown map, or NULL */
    SxRegimeMap *wanted;    /* as far as it has come; the shown one too, after its first round */
    guint rest;
    GCancellable *running;
};

static gboolean
same_axis(const SxParameterAxis *a, const SxParameterAxis *b)
{
    return a->parameter == b->parameter && a->log == b->log && sx_range_equal(a->range, b->range);
}

static gboolean
same_parameters(const SxRegimeMap *a, const SxRegimeMap *b)
{
    gboolean same = TRUE;

    for (guint i = 0; same && i < 2; i++) {
        guint parameter = a->axes[i].parameter;

        same = parameter == b->axes[i].parameter &&
               g_str_equal(sx_system_get_document(a->system)->parameters[parameter].name,
                           sx_system_get_document(b->system)->parameters[parameter].name);
    }
    return same;
}

/* Whether they differ at most in the present values of their own two parameters. */
static gboolean
same_map(const SxRegimeMap *a, const SxRegimeMap *b)
{
    const SxDocument *document = sx_system_get_document(a->system);
    g_autoptr(SxSystem) moved = sx_system_ref(b->system);

    if (!same_parameters(a, b))
        return FALSE;
    for (guint i = 0; moved && i < 2; i++) {
        g_autoptr(SxSystem) before = g_steal_pointer(&moved);
        guint parameter = a->axes[i].parameter;

        if (same_axis(&a->axes[i], &b->axes[i]))
            moved = sx_system_at_value(before, parameter, document->parameters[parameter].value);
    }
    return moved && sx_system_same_flow(moved, a->system);
}

static void
replace(SxRegimeMap **field, SxRegimeMap *map)
{
    G_GNUC_UNUSED g_autoptr(SxRegimeMap) dropped = *field;

    *field = map ? sx_regime_map_ref(map) : NULL;
}

static void
run_round(GTask *task, gpointer source, gpointer map, GCancellable *cancellable)
{
    SxRegimeMap *refined = sx_regime_map_refine(map, 0, cancellable);

    if (refined)
        g_task_return_pointer(task, refined, (GDestroyNotify)sx_regime_map_unref);
    else
        g_task_return_error_if_cancelled(task);
}

static void
run_loci(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const SxRegimeMap *map = data;
    const SxDocument *document = sx_system_get_document(map->system);
    SxSweep sweeps[2] = {sx_sweep_of_axis(document, &map->axes[0]),
                         sx_sweep_of_axis(document, &map->axes[1])};
    SxBifurcationSet *loci = sx_bifurcation_set_new(map->system, sweeps, &(SxWatch){cancellable});

    if (loci)
        g_task_return_pointer(task, loci, (GDestroyNotify)sx_bifurcation_set_unref);
    else
        g_task_return_error_if_cancelled(task);
}

static void start_round(gpointer data);

static void
on_loci_done(GObject *source, GAsyncResult *result, gpointer data)
{
    SxMapper *self = data;
    SxBifurcationSet *loci = g_task_propagate_pointer(G_TASK(result), NULL);

    /* It was cancelled, and @self may be gone. */
    if (!loci)
        return;
    g_clear_object(&self->running);
    self->loci = loci;
    start_round(self);
    self->changed(self->data);
}

static void
on_round_done(GObject *source, GAsyncResult *result, gpointer data)
{
    SxMapper *self = data;
    g_autoptr(SxRegimeMap) map = g_task_propagate_pointer(G_TASK(result), NULL);

    /* It was cancelled, and @self may be gone. */
    if (!map)
        return;
    g_clear_object(&self->running);
    if (self->shown != self->wanted)
        g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
    replace(&self->wanted, map);
    replace(&self->shown, map);
    start_round(self);
    self->changed(self->data);
}

/* The curves come once there is a coarse map to draw them on. */
static void
start_round(gpointer data)
{
    SxMapper *self = data;
    gboolean loci_due = self->shown == self->wanted && !self->loci;

    self->rest = 0;
    if (self->wanted->complete && !loci_due)
        return;
    self->running = g_cancellable_new();

    g_autoptr(GTask) task =
        g_task_new(NULL, self->running, loci_due ? on_loci_done : on_round_done, self);
    g_task_set_task_data(task, sx_regime_map_ref(self->wanted),
                         (GDestroyNotify)sx_regime_map_unref);
    sx_background_run(task, loci_due ? run_loci : run_round);
}

static void
stop(SxMapper *self)
{
    g_cancellable_cancel(self->running);
    g_clear_object(&self->running);
    g_clear_handle_id(&self->rest, g_source_remove);
    replace(&self->wanted, NULL);
}

SxMapper *
sx_mapper_new(SxMapperChanged changed, gpointer data)
{
    SxMapper *self = g_new(SxMapper, 1);

    *self = (SxMapper){changed, data};
    return self;
}

void
sx_mapper_free(SxMapper *self)
{
    stop(self);
    replace(&self->shown, NULL);
    g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
    g_free(self);
}

void
sx_mapper_follow(SxMapper *self, SxSystem *system)
{
    const SxDocument *document = system ? sx_system_get_document(system) : NULL;
    g_autoptr(SxRegimeMap) chosen =
        document && document->n_parameters >= 2
            ? sx_regime_map_new(system, document->regimes, SX_REGIME_MAP_DEFAULT_GRID)
            : NULL;

    if (!chosen || !self->wanted || !same_map(self->wanted, chosen))
        stop(self);
    if (chosen && !self->wanted) {
        if (self->shown && !same_parameters(self->shown, chosen))
            replace(&self->shown, NULL);
        replace(&self->wanted, self->shown && same_map(self->shown, chosen) ? self->shown : chosen);
        self->rest = g_timeout_add_once(REST_MS, start_round, self);
    }
    self->changed(self->data);
}

SxSubject
sx_mapper_get_subject(const SxMapper *self)
{
    if (!self->wanted || !self->shown)
        return (SxSubject){NULL};
    return (SxSubject){NULL, self->shown, self->loci, self->shown != self->wanted};
}

double
sx_mapper_get_progress(const SxMapper *self)
{
    if (!self->wanted || (self->wanted->complete && self->loci))
        return 1;
    return MIN(self->wanted->progress, 0.99);
}
