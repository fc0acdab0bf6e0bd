#include "app/jobs/diagram-jobs.h"

#include "app/jobs/diagram-job.h"
#include "app/signals.h"
#include "base/parallel.h"
#include "figure/plots/diagram-view.h"
#include "lang/edit/edit.h"

/* During a drag only the shown diagram is updated: whole and often if that is quick, and else its
 * equilibria now and then. All else waits until the drag has paused. */
#define PAUSE_MS 250
#define QUICK_DIAGRAM (100 * G_TIME_SPAN_MILLISECOND)
#define QUICK_INTERVAL (25 * G_TIME_SPAN_MILLISECOND)
#define SLOW_INTERVAL (400 * G_TIME_SPAN_MILLISECOND)
#define LONGEST_QUICK_JOB G_TIME_SPAN_SECOND

#define MAX_WORKERS 8

/* Beyond these, marks on every slider would keep a core busy for minutes after each change. */
#define MAX_MARKED_SLIDERS 24
#define MAX_MARKED_VARIABLES 8

#define EQUILIBRIA_SHARE 0.15 /* of the progress */

/* The shown diagram has the first slot, and parameter p's slider has slot p + 1. */
#define SHOWN 0

typedef struct {
    SxDiagram *diagram; /* or NULL */
    gboolean holds;     /* for the present system; cached, since finding out builds a system */
    GTimeSpan duration; /* that it took */
} Slot;

/* A diagram takes one core, so there is a worker for each. */
typedef struct {
    SxDiagramJobs *owner;
    SxJobQueue *queue;
    SxDiagramJob *job; /* the one in the queue, or NULL */
} Worker;

struct _SxDiagramJobs {
    GObject parent_instance;

    SxSystem *system;
    GArray *slots;
    gboolean shown_wanted;
    guint pause_timer;
    gint64 last_start;

    SxSolution *held;
    SxSystem *held_in;

    Worker workers[MAX_WORKERS];
    guint n_workers;
};

G_DEFINE_FINAL_TYPE(SxDiagramJobs, sx_diagram_jobs, G_TYPE_OBJECT)

static SxSweep
get_sweep(SxDiagramJobs *self, guint slot)
{
    const SxDocument *document = sx_document_of(self->system);

    return slot == SHOWN ? sx_sweep_of_axis(&document->model, &document->diagram->along)
                         : sx_sweep_of_slider(&document->model, slot - 1);
}

static Slot *
get_slot(SxDiagramJobs *self, guint slot)
{
    return &g_array_index(self->slots, Slot, slot);
}

/* Rules out most diagrams during a drag, without building a system to compare. */
static gboolean
has_other_values(const SxDiagram *diagram, const SxModel *model)
{
    const SxDocument *own = sx_document_of(diagram->system);

    for (guint i = 0; i < MIN(own->model.n_parameters, model->n_parameters); i++) {
        if (i != diagram->sweep.parameter &&
            own->model.parameters[i].value != model->parameters[i].value)
            return TRUE;
    }
    return FALSE;
}

static Slot
make_slot(SxDiagramJobs *self, SxDiagram *diagram, GTimeSpan duration)
{
    return (Slot){diagram,
                  diagram && !has_other_values(diagram, sx_system_get_model(self->system)) &&
                      sx_diagram_holds_for(diagram, self->system),
                  duration};
}

/* Likewise avoids that cost while the diagram's own slider is dragged. */
static gboolean
still_holds(SxDiagramJobs *self, Slot content, SxSystem *before)
{
    return content.holds &&
           sx_edit_only_sets_parameter(sx_document_of(before), sx_document_of(self->system),
                                       content.diagram->sweep.parameter) &&
           sx_box_equal(sx_system_get_box(before), sx_system_get_box(self->system),
                        sx_system_get_dimension(before));
}

/* How many of the two stages that @slot needs are in @content. */
static guint
count_stages_in(SxDiagramJobs *self, Slot content, guint slot)
{
    if (!content.holds || !sx_sweep_equal(content.diagram->sweep, get_sweep(self, slot)))
        return 0;
    return content.diagram->has_cycles ? 2 : 1;
}

static gboolean
is_wanted(SxDiagramJobs *self, guint slot)
{
    if (slot == SHOWN)
        return self->shown_wanted;
    return slot <= MAX_MARKED_SLIDERS &&
           sx_system_get_dimension(self->system) <= MAX_MARKED_VARIABLES;
}

static guint
count_stages(SxDiagramJobs *self, guint slot)
{
    return count_stages_in(self, *get_slot(self, slot), slot);
}

/* The job that is at work on the sweep of @slot, or NULL. */
static SxDiagramJob *
find_job(SxDiagramJobs *self, guint slot)
{
    for (Worker *worker = self->workers; worker < self->workers + self->n_workers; worker++) {
        if (worker->job && sx_sweep_equal(worker->job->sweep, get_sweep(self, slot)))
            return worker->job;
    }
    return NULL;
}

/* The order of work is the whole shown diagram, then every slider's equilibria, then their cycles.
 * Returns -1 if nothing is due. */
static int
choose_slot(SxDiagramJobs *self)
{
    if (self->slots->len == 0)
        return -1;
    if (is_wanted(self, SHOWN) && count_stages(self, SHOWN) < (self->pause_timer ? 1 : 2) &&
        !find_job(self, SHOWN))
        return SHOWN;
    for (guint stages = 0; stages < 2 && !self->pause_timer; stages++) {
        for (guint slot = SHOWN + 1; slot < self->slots->len; slot++) {
            if (is_wanted(self, slot) && count_stages(self, slot) == stages &&
                !find_job(self, slot))
                return (int)slot;
        }
    }
    return -1;
}

static void
slot_clear(gpointer data)
{
    Slot *slot = data;

    g_clear_pointer(&slot->diagram, sx_diagram_unref);
    slot->holds = FALSE;
}

/* Any diagram of the right parameter is better than none in the pane, whatever its range. */
static gboolean
improves(SxDiagramJobs *self, Slot candidate, guint slot)
{
    SxSweep sweep = get_sweep(self, slot);
    guint stages = count_stages(self, slot);

    if (stages > 0)
        return count_stages_in(self, candidate, slot) > stages;
    return slot == SHOWN ? sweep.parameter == candidate.diagram->sweep.parameter
                         : sx_sweep_equal(sweep, candidate.diagram->sweep);
}

static void
store(SxDiagramJobs *self, Slot candidate)
{
    for (guint slot = 0; slot < self->slots->len; slot++) {
        if (improves(self, candidate, slot)) {
            sx_diagram_ref(candidate.diagram);
            slot_clear(get_slot(self, slot));
            *get_slot(self, slot) = candidate;
        }
    }
}

static void start_next(SxDiagramJobs *self);

static void
on_job_done(gpointer done, gpointer data)
{
    Worker *worker = data;
    SxDiagramJobs *self = worker->owner;
    const SxDiagramJob *job = done;

    worker->job = NULL;
    store(self, make_slot(self, job->result, job->duration));
    start_next(self);
    g_signal_emit_by_name(self, "changed");
}

static gboolean
is_quick(const Slot *slot)
{
    return slot->diagram && slot->diagram->has_cycles && slot->duration < QUICK_DIAGRAM;
}

static void
start_job(Worker *worker, guint slot)
{
    SxDiagramJobs *self = worker->owner;
    const Slot *content = get_slot(self, slot);
    SxDiagramJob job = {sx_system_ref(self->system), get_sweep(self, slot),
                        .in_drag = self->pause_timer > 0};

    if (count_stages(self, slot) == 1) {
        job.first_stage = sx_diagram_ref(content->diagram);
        job.duration = content->duration;
    }
    job.whole = job.first_stage || (job.in_drag && is_quick(content));
    self->last_start = g_get_monotonic_time();
    worker->job = g_memdup2(&job, sizeof job);
    sx_job_queue_submit(worker->queue, worker->job);
}

static void
start_next(SxDiagramJobs *self)
{
    for (Worker *worker = self->workers; worker < self->workers + self->n_workers; worker++) {
        int slot = worker->job ? -1 : choose_slot(self);

        if (slot >= 0 && (!self->pause_timer ||
                          g_get_monotonic_time() >=
                              self->last_start + (is_quick(get_slot(self, slot)) ? QUICK_INTERVAL
                                                                                 : SLOW_INTERVAL)))
            start_job(worker, slot);
    }
}

static void
cancel_job(Worker *worker)
{
    sx_job_queue_cancel(worker->queue);
    worker->job = NULL;
}

/* A job that was expected to be quick may finish, since cancelling each would freeze the pane
 * during a drag. The shown diagram takes the worker of a slider's. */
static gboolean
must_give_way(SxDiagramJobs *self, const SxDiagramJob *job)
{
    if (!job->whole ||
        (!job->first_stage && g_get_monotonic_time() < self->last_start + LONGEST_QUICK_JOB))
        return FALSE;
    if (!job->first_stage)
        return self->pause_timer && job->system != self->system;

    Slot base = make_slot(self, job->first_stage, 0);
    return count_stages_in(self, base, SHOWN) == 0 &&
           (count_stages_in(self, base, job->sweep.parameter + 1) == 0 ||
            choose_slot(self) == SHOWN);
}

static void
reschedule(SxDiagramJobs *self)
{
    start_next(self);
    for (Worker *worker = self->workers; worker < self->workers + self->n_workers; worker++) {
        if (!worker->job || !must_give_way(self, worker->job))
            continue;
        if (!worker->job->first_stage)
            get_slot(self, SHOWN)->duration = QUICK_DIAGRAM;
        cancel_job(worker);
        start_next(self);
    }
}

static void
on_pause(gpointer data)
{
    SxDiagramJobs *self = data;

    self->pause_timer = 0;
    reschedule(self);
}

static gboolean
same_names(const SxDocument *a, const SxDocument *b)
{
    gboolean same = a->model.n_variables == b->model.n_variables &&
                    a->model.n_quantities == b->model.n_quantities &&
                    a->model.n_parameters == b->model.n_parameters;

    for (guint i = 0; same && i < a->model.n_variables + a->model.n_quantities; i++)
        same = g_str_equal(sx_model_coordinate_name(&a->model, i),
                           sx_model_coordinate_name(&b->model, i));
    for (guint i = 0; same && i < a->model.n_parameters; i++)
        same = g_str_equal(a->model.parameters[i].name, b->model.parameters[i].name);
    return same;
}

static void
reset_slots(SxDiagramJobs *self, const SxDocument *document)
{
    for (guint k = 0; k < self->n_workers; k++)
        cancel_job(&self->workers[k]);
    g_array_set_size(self->slots, 0);
    if (document && document->model.n_parameters > 0)
        g_array_set_size(self->slots, document->model.n_parameters + 1);
}

static void
borrow_from_slider(SxDiagramJobs *self, guint parameter)
{
    Slot *shown = get_slot(self, SHOWN);
    Slot slider = *get_slot(self, parameter + 1);

    if (shown->diagram && shown->diagram->sweep.parameter != parameter)
        slot_clear(shown);
    if (slider.diagram && (!shown->diagram || count_stages_in(self, slider, SHOWN) > 0))
        store(self, slider);
}

static void
follow_session(SxDiagramJobs *self, GParamSpec *spec, SxSession *session)
{
    g_autoptr(SxSystem) before = g_steal_pointer(&self->system);
    const SxDocument *document = sx_session_get_document(session);

    if (document)
        self->system = sx_system_ref(sx_session_get_system(session));
    /* A session that has just been given another model has no portrait. */
    gboolean is_new = !document || !before || !sx_session_get_portrait(session);
    if (is_new || !same_names(document, sx_document_of(before)))
        reset_slots(self, document);

    for (guint slot = 0; slot < self->slots->len; slot++) {
        Slot *content = get_slot(self, slot);
        gboolean shared = slot != SHOWN && content->diagram == get_slot(self, SHOWN)->diagram;

        if (shared)
            *content = *get_slot(self, SHOWN);
        else if (!still_holds(self, *content, before))
            *content = make_slot(self, content->diagram, content->duration);
    }
    if (self->held && !(document && sx_system_same_flow(self->system, self->held_in) &&
                        same_names(document, sx_document_of(self->held_in))))
        sx_diagram_jobs_hold(self, NULL);
    if (document && self->slots->len > 0)
        borrow_from_slider(self, document->diagram->along.parameter);
    g_clear_handle_id(&self->pause_timer, g_source_remove);
    if (!is_new)
        self->pause_timer = g_timeout_add_once(PAUSE_MS, on_pause, self);
    reschedule(self);
    g_signal_emit_by_name(self, "changed");
}

static void
sx_diagram_jobs_finalize(GObject *object)
{
    SxDiagramJobs *self = SX_DIAGRAM_JOBS(object);

    for (guint k = 0; k < self->n_workers; k++)
        sx_job_queue_free(self->workers[k].queue);
    g_clear_handle_id(&self->pause_timer, g_source_remove);
    g_free(self->held);
    g_clear_pointer(&self->held_in, sx_system_unref);
    g_array_unref(self->slots);
    g_clear_pointer(&self->system, sx_system_unref);
    G_OBJECT_CLASS(sx_diagram_jobs_parent_class)->finalize(object);
}

static void
sx_diagram_jobs_class_init(SxDiagramJobsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_diagram_jobs_finalize;
    sx_signal_new(klass, "changed", G_TYPE_NONE);
    sx_signal_new(klass, "held", G_TYPE_NONE);
}

static void
sx_diagram_jobs_init(SxDiagramJobs *self)
{
    self->n_workers = MIN(sx_parallel_threads(0), MAX_WORKERS);
    for (Worker *worker = self->workers; worker < self->workers + self->n_workers; worker++)
        *worker = (Worker){
            self, sx_job_queue_new(&sx_diagram_job_funcs, SX_PRIORITY_LOW, on_job_done, worker)};
    self->slots = g_array_new(FALSE, TRUE, sizeof(Slot));
    g_array_set_clear_func(self->slots, slot_clear);
}

SxDiagramJobs *
sx_diagram_jobs_of_session(SxSession *session)
{
    SxDiagramJobs *self = g_object_get_data(G_OBJECT(session), "sx-diagram-jobs");

    if (self)
        return self;
    self = g_object_new(SX_TYPE_DIAGRAM_JOBS, NULL);
    g_object_set_data_full(G_OBJECT(session), "sx-diagram-jobs", self, g_object_unref);
    sx_signal_connect(session, "notify::system", follow_session, self);
    follow_session(self, NULL, session);
    return self;
}

static SxDiagram *
look_up(SxDiagramJobs *self, guint slot, gboolean *stale)
{
    Slot content = slot < self->slots->len ? *get_slot(self, slot) : (Slot){NULL};

    *stale = content.diagram && !content.holds;
    return content.diagram;
}

SxDiagram *
sx_diagram_jobs_get_for_slider(SxDiagramJobs *self, guint parameter, gboolean *stale)
{
    return look_up(self, parameter + 1, stale);
}

SxDiagram *
sx_diagram_jobs_get_shown(SxDiagramJobs *self, gboolean *stale)
{
    return look_up(self, SHOWN, stale);
}

void
sx_diagram_jobs_want_shown(SxDiagramJobs *self, gboolean wanted)
{
    self->shown_wanted = wanted;
    reschedule(self);
}

double
sx_diagram_jobs_get_progress(SxDiagramJobs *self)
{
    guint stages = self->shown_wanted && self->slots->len > 0 ? count_stages(self, SHOWN) : 2;
    SxDiagramJob *job = stages < 2 ? find_job(self, SHOWN) : NULL;
    double share = job ? (double)g_atomic_int_get(&job->progress) / SX_DIAGRAM_JOB_STEPS : 0;

    if (stages == 2)
        return 1;
    /* Progress reaches 1 only when the result has been delivered. */
    share = MIN(share, 1 - 1.0 / SX_DIAGRAM_JOB_STEPS);
    return stages == 0 ? EQUILIBRIA_SHARE * share
                       : EQUILIBRIA_SHARE + (1 - EQUILIBRIA_SHARE) * share;
}

void
sx_diagram_jobs_hold(SxDiagramJobs *self, SxSolution *solution)
{
    g_free(self->held);
    g_clear_pointer(&self->held_in, sx_system_unref);
    self->held = solution;
    self->held_in = solution ? sx_system_ref(self->system) : NULL;
    g_signal_emit_by_name(self, "held");
}

const SxSolution *
sx_diagram_jobs_get_held(SxDiagramJobs *self)
{
    return self->held;
}
