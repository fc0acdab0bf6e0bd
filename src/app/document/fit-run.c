#include "app/document/fit-run.h"

#include "analysis/fit/fit-report.h"
#include "app/jobs/job-queue.h"
#include "lang/fitting.h"

#include <glib/gi18n.h>

/* Most fits take less than a frame. Their steps are shown at this pace, so that they can be seen,
 * and some are skipped while more than so many wait. */
#define FRAME_MS 50
#define MOST_WAITING 12

typedef struct {
    SxFitProblem *problem; /* its own */
    GAsyncQueue *steps;    /* arrays of values */
    SxBestFit best;
    char *remark;
    GError *failure;
} Job;

struct SxFitRun {
    SxSession *session;
    SxFitRunEnded ended;
    gpointer data;
    SxFitProblem *problem;
    SxJobQueue *queue;
    GAsyncQueue *steps;
    guint timer;
    gulong watch;
    gboolean searching;
    gboolean applying;
    gboolean has_edited; /* so that its gesture is open */
    char *remark;
};

static void
add_step(const double *unknowns, gpointer data)
{
    Job *job = data;

    g_async_queue_push(job->steps, g_memdup2(unknowns, job->problem->n_unknowns * sizeof(double)));
}

/* The findings make their own report from the document. Only a search knows of other minima. */
static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    g_autoptr(SxObjective) objective = sx_objective_new(job->problem, cancellable);

    if (!sx_fit_search(objective, &(SxFitSearchOptions){0, add_step, job}, &job->best,
                       &job->failure))
        return TRUE;
    add_step(job->best.unknowns, job);

    g_autoptr(SxFitReport) report =
        sx_fit_report_new(objective, job->best.unknowns, &job->best, NULL);
    job->remark = report ? g_strdup(report->remark_on_search) : NULL;
    return TRUE;
}

static void
job_free(gpointer data)
{
    Job *job = data;

    sx_fit_problem_free(job->problem);
    g_async_queue_unref(job->steps);
    g_free(job->remark);
    g_clear_error(&job->failure);
    g_free(job);
}

static void
stop(SxFitRun *self, gboolean takes_back)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_signal_handler(&self->watch, self->session);
    sx_job_queue_cancel(self->queue);
    if (self->has_edited) {
        self->has_edited = FALSE;
        sx_session_end_gesture(self->session);
        if (takes_back)
            sx_session_undo(self->session);
    }
}

static void
report_failure(SxSession *session, const GError *error)
{
    g_autofree char *message = g_strdup_printf(_("Cannot fit: %s"), error->message);

    sx_session_show_message(session, message);
}

static void
on_job_done(gpointer data, gpointer run)
{
    Job *job = data;
    SxFitRun *self = run;

    self->searching = FALSE;
    self->remark = g_steal_pointer(&job->remark);
    if (job->failure) {
        stop(self, TRUE);
        report_failure(self->session, job->failure);
        self->ended(self->data);
    }
}

static void
apply_step(SxFitRun *self, const double *values)
{
    g_autofree char *text = sx_edit_apply_fit(self->problem, values);

    if (!text || g_str_equal(text, sx_session_get_text(self->session)))
        return;
    sx_session_begin_gesture(self->session);
    self->applying = TRUE;

    gboolean opens = sx_session_apply(self->session, g_steal_pointer(&text)) && !self->has_edited;
    self->has_edited |= opens;
    if (!opens)
        sx_session_end_gesture(self->session);
    self->applying = FALSE;
}

static gboolean
on_frame(gpointer data)
{
    SxFitRun *self = data;

    for (int skips = g_async_queue_length(self->steps) / MOST_WAITING; skips > 0; skips--)
        g_free(g_async_queue_pop(self->steps));

    g_autofree double *values = g_async_queue_try_pop(self->steps);
    if (values)
        apply_step(self, values);
    if (values || self->searching)
        return G_SOURCE_CONTINUE;
    self->timer = 0;
    if (self->remark || !self->has_edited)
        sx_session_show_message(self->session,
                                self->remark ? self->remark : _("No better fit was found."));
    stop(self, FALSE);
    self->ended(self->data);
    return G_SOURCE_REMOVE;
}

static void
on_text_changed(SxFitRun *self)
{
    if (self->applying)
        return;
    stop(self, FALSE);
    self->ended(self->data);
}

SxFitRun *
sx_fit_run_new(SxSession *session, SxFitRunEnded ended, gpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};
    SxSystem *system = sx_session_get_system(session);
    g_autoptr(GError) error = NULL;
    SxFitProblem *problem = sx_document_make_fit_problem(system, &error);

    if (!problem) {
        report_failure(session, error);
        return NULL;
    }

    SxFitRun *self = g_new(SxFitRun, 1);
    *self = (SxFitRun){g_object_ref(session), ended, data, problem, .searching = TRUE};
    self->steps = g_async_queue_new_full(g_free);
    self->queue = sx_job_queue_new(&funcs, SX_PRIORITY_MEDIUM, on_job_done, self);
    self->timer = g_timeout_add(FRAME_MS, on_frame, self);
    self->watch =
        g_signal_connect_swapped(session, "notify::text", G_CALLBACK(on_text_changed), self);

    Job job = {sx_document_make_fit_problem(system, NULL), g_async_queue_ref(self->steps)};
    sx_job_queue_submit(self->queue, g_memdup2(&job, sizeof job));
    return self;
}

void
sx_fit_run_free(SxFitRun *self)
{
    stop(self, TRUE);
    sx_job_queue_free(self->queue);
    g_async_queue_unref(self->steps);
    sx_fit_problem_free(self->problem);
    g_object_unref(self->session);
    g_free(self->remark);
    g_free(self);
}
