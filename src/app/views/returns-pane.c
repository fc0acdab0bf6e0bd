#include "app/views/returns-pane.h"

#include "app/document/viewport.h"
#include "app/jobs/job-queue.h"
#include "app/signals.h"
#include "app/views/readout.h"
#include "figure/plots/returns-view.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

typedef struct {
    SxSystem *system;
    SxReturns *result;
} Job;

struct _SxReturnsPane {
    SxPane parent_instance;

    SxJobQueue *queue;
};

G_DEFINE_FINAL_TYPE(SxReturnsPane, sx_returns_pane, SX_TYPE_PANE)

static void
job_free(gpointer data)
{
    Job *job = data;

    sx_system_unref(job->system);
    g_clear_pointer(&job->result, sx_returns_unref);
    g_free(job);
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    job->result = sx_returns_new(job->system, sx_returns_view_rule(job->system), cancellable);
    return job->result != NULL;
}

static void
on_job_done(gpointer job, gpointer data)
{
    sx_plot_widget_set_results(sx_pane_get_plot(data),
                               (SxParameterResults){.returns = ((Job *)job)->result});
}

static void
follow_session(SxReturnsPane *self)
{
    SxSystem *system = sx_session_get_system(sx_pane_get_session(SX_PANE(self)));

    if (!self->queue)
        return;
    if (system && gtk_widget_get_mapped(GTK_WIDGET(self))) {
        sx_job_queue_submit(self->queue, g_memdup2(&(Job){sx_system_ref(system)}, sizeof(Job)));
    } else {
        sx_job_queue_cancel(self->queue);
        sx_plot_widget_set_results(sx_pane_get_plot(SX_PANE(self)), (SxParameterResults){NULL});
    }
}

static void
choose(SxSession *session, SxViewAxis value)
{
    sx_session_apply(session, sx_edit_set_returns(sx_session_get_document(session), &value));
}

static void
choose_value(SxSession *session, guint axis, guint coordinate)
{
    choose(session,
           (SxViewAxis){coordinate, sx_returns_view_axis(sx_session_get_document(session)).log});
}

static void
choose_log(SxSession *session, guint axis, guint log)
{
    choose(session, (SxViewAxis){sx_returns_view_axis(sx_session_get_document(session)).coordinate,
                                 log != 0});
}

static void
fill_menu(SxChoiceMenu *menu, const SxDocument *document)
{
    SxViewAxis value = sx_returns_view_axis(document);

    sx_choice_menu_begin_section(menu, _("Show"));
    sx_choice_menu_add_coordinates(menu, 1, value.coordinate, choose_value);
    sx_choice_menu_add_log(menu, 1, value.log, choose_log);
}

static void
sx_returns_pane_hover(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    g_autofree char *markup = sx_readout_point(sx_system_get_model(raster->results.returns->system),
                                               &raster->axes, point);

    sx_pane_set_readout(pane, markup);
}

static void
sx_returns_pane_leave(SxPane *pane)
{
    sx_pane_set_readout(pane, NULL);
}

static gboolean
sx_returns_pane_step(SxPane *pane, const SxRaster *raster, SxPoint pixels)
{
    return FALSE;
}

/* Both axes keep the range of the horizontal one. */
static void
sx_returns_pane_show(SxPane *pane, const SxRaster *raster, const SxPlane *axes)
{
    SxSession *session = sx_pane_get_session(pane);
    SxViewAxis value = sx_returns_view_axis(sx_session_get_document(session));

    sx_viewport_take_range(&value, &axes->x, axes->width);
    sx_session_nudge(session, sx_edit_set_returns(sx_session_get_document(session), &value));
}

static void
sx_returns_pane_show_all(SxPane *pane)
{
    SxSession *session = sx_pane_get_session(pane);

    choose_value(session, 1, sx_returns_view_axis(sx_session_get_document(session)).coordinate);
}

static void
sx_returns_pane_dispose(GObject *object)
{
    g_clear_pointer(&SX_RETURNS_PANE(object)->queue, sx_job_queue_free);
    G_OBJECT_CLASS(sx_returns_pane_parent_class)->dispose(object);
}

static void
sx_returns_pane_class_init(SxReturnsPaneClass *klass)
{
    SxPaneClass *pane_class = SX_PANE_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_returns_pane_dispose;
    pane_class->hover = sx_returns_pane_hover;
    pane_class->leave = sx_returns_pane_leave;
    pane_class->step = sx_returns_pane_step;
    pane_class->show = sx_returns_pane_show;
    pane_class->show_all = sx_returns_pane_show_all;
}

static void
sx_returns_pane_init(SxReturnsPane *self)
{
    static const SxJobFuncs funcs = {run_job, job_free};

    self->queue = sx_job_queue_new(&funcs, SX_PRIORITY_MEDIUM, on_job_done, self);
    g_signal_connect_after(self, "map", G_CALLBACK(follow_session), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(follow_session), NULL);
}

GtkWidget *
sx_returns_pane_new(SxSession *session)
{
    SxPane *self = g_object_new(SX_TYPE_RETURNS_PANE, NULL);

    sx_pane_set_up(self, session, SX_PLOT_RETURNS, _("Return Map"), fill_menu);
    sx_signal_connect(session, "notify::system", follow_session, self);
    return GTK_WIDGET(self);
}
