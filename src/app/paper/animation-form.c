/* The form that exports a film, and shows how far that has got. */
#include "app/dialogs.h"
#include "app/jobs/diagram-jobs.h"
#include "app/jobs/job-queue.h"
#include "app/paper/form-dialog.h"
#include "app/paper/forms.h"
#include "app/widgets/number-entry.h"
#include "figure/animation.h"

#include <glib/gi18n.h>

#define FORM_KEY "sx-animation-form"
#define PROGRESS_INTERVAL_MS 100
#define PROGRESS_STEPS 1000
#define TYPE_SHARE 520.0 /* figure units in a frame's height, which makes type fit for a slide */

static const struct {
    guint width;
    guint height;
} sizes[] = {{800, 600}, {1280, 720}, {1920, 1080}};

static const SxPlot plots[] = {SX_PLOT_PHASE, SX_PLOT_TIME, SX_PLOT_GRAPH};

typedef struct {
    SxAnimation film;
    SxSystem *system;
    GFile *file;
    int *progress; /* atomic and counted, out of PROGRESS_STEPS */
    GError *error;
} Job;

typedef struct {
    SxFormDialog *dialog;
    SxSession *session;
    SxJobQueue *queue;
    SxAnimation film;
    int *progress;
    guint timer;
    SxMotion motions[2]; /* those listed before the sweeps */
    guint n_motions;

    GtkDropDown *motion;
    GtkWidget *range[2];
    GtkSwitch *along_branch;
    GtkDropDown *plot;
    GtkSpinButton *frames;
    GtkSpinButton *rate;
    GtkDropDown *size;
    GtkDropDown *format;
    GtkProgressBar *bar;
    GtkWidget *save_button;
} AnimationForm;

static void
job_free(gpointer data)
{
    Job *job = data;

    sx_system_unref(job->system);
    g_object_unref(job->file);
    g_atomic_rc_box_release(job->progress);
    g_clear_error(&job->error);
    g_free(job);
}

static void
note_progress(double share, gpointer progress)
{
    g_atomic_int_set((int *)progress, (int)(share * PROGRESS_STEPS));
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    sx_animation_write(&job->film, job->system, job->file,
                       &(SxMonitor){cancellable, note_progress, job->progress}, &job->error);
    return TRUE;
}

static GtkWidget *
row_of(gpointer control)
{
    return gtk_widget_get_ancestor(control, GTK_TYPE_LIST_BOX_ROW);
}

static gboolean
show_progress(gpointer data)
{
    AnimationForm *self = data;

    gtk_progress_bar_set_fraction(self->bar,
                                  g_atomic_int_get(self->progress) / (double)PROGRESS_STEPS);
    return G_SOURCE_CONTINUE;
}

static void
set_busy(AnimationForm *self, gboolean busy)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (busy)
        self->timer = g_timeout_add(PROGRESS_INTERVAL_MS, show_progress, self);
    gtk_widget_set_sensitive(self->save_button, !busy);
    gtk_widget_set_visible(row_of(self->bar), busy);
}

static void
on_job_done(gpointer result, gpointer data)
{
    AnimationForm *self = data;
    const Job *job = result;

    set_busy(self, FALSE);
    if (job->error) {
        sx_form_dialog_set_remark(self->dialog, job->error->message, TRUE);
        return;
    }

    g_autofree char *message =
        g_strdup_printf(ngettext("Exported %u frame", "Exported %u frames", job->film.n_frames),
                        job->film.n_frames);
    sx_session_show_message(self->session, message);
    gtk_window_close(GTK_WINDOW(self->dialog));
}

static void
save(GObject *dialog, GFile *file)
{
    AnimationForm *self = g_object_get_data(dialog, FORM_KEY);

    if (!self->queue)
        return;

    Job *job = g_new(Job, 1);
    *job = (Job){self->film, sx_system_ref(sx_session_get_system(self->session)),
                 g_object_ref(file), g_atomic_rc_box_acquire(self->progress)};
    g_atomic_int_set(self->progress, 0);
    sx_job_queue_submit(self->queue, job);
    set_busy(self, TRUE);
}

static gboolean
read_film(AnimationForm *self, GError **error)
{
    SxNumberEntry *from = SX_NUMBER_ENTRY(self->range[0]), *to = SX_NUMBER_ENTRY(self->range[1]);
    guint motion = gtk_drop_down_get_selected(self->motion);
    guint size = gtk_drop_down_get_selected(self->size);
    gboolean typed = sx_number_entry_commit(from) && sx_number_entry_commit(to);

    self->film = (SxAnimation){
        {.plot = plots[gtk_drop_down_get_selected(self->plot)],
         .width = sizes[size].width,
         .height = sizes[size].height,
         .zoom = sizes[size].height / TYPE_SHARE,
         .subject = sx_selection_get_selected(sx_session_get_selection(self->session))},
        motion < self->n_motions ? self->motions[motion] : SX_MOTION_SWEEP,
        motion - self->n_motions,
        sx_number_entry_get_value(from),
        sx_number_entry_get_value(to),
        gtk_spin_button_get_value_as_int(self->frames),
        gtk_spin_button_get_value(self->rate),
        gtk_switch_get_active(self->along_branch),
    };
    if (self->film.motion == SX_MOTION_SWEEP &&
        !(typed && islessgreater(self->film.from, self->film.to))) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                            _("A sweep needs two different values."));
        return FALSE;
    }
    return sx_motion_suits(self->film.motion, self->film.figure.plot,
                           sx_session_get_document(self->session), error);
}

static void
choose_file(AnimationForm *self)
{
    const char *title = sx_session_get_document(self->session)->title;
    g_autofree char *name =
        g_strconcat(title && *title ? title : _("Untitled"),
                    gtk_drop_down_get_selected(self->format) == 0 ? ".gif" : ".png", NULL);
    g_autoptr(GError) error = NULL;

    if (read_film(self, &error))
        sx_dialogs_choose_destination(GTK_WINDOW(self->dialog), _("Save the Animation"),
                                      g_strdelimit(name, "/\n", '-'), save, G_OBJECT(self->dialog));
    sx_form_dialog_set_remark(self->dialog, error ? error->message : "", TRUE);
}

static gboolean
has_canard(const SxDiagram *diagram)
{
    for (guint i = 0; diagram && i < diagram->points->len; i++) {
        if (sx_diagram_point(diagram, i)->type == SX_BIFURCATION_CANARD)
            return TRUE;
    }
    return FALSE;
}

static void
follow_along_branch(AnimationForm *self)
{
    gboolean along = gtk_switch_get_active(self->along_branch);

    gtk_widget_set_sensitive(row_of(self->plot), !along);
    if (along)
        gtk_drop_down_set_selected(self->plot, 0);
}

/* A sweep starts as the diagram's range if that is of the same parameter, and else as the slider's.
 */
static void
on_motion_chosen(AnimationForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    guint parameter = gtk_drop_down_get_selected(self->motion) - self->n_motions;
    gboolean sweeps = parameter < document->model.n_parameters;

    gtk_widget_set_visible(row_of(self->range[0]), sweeps);
    gtk_widget_set_visible(row_of(self->along_branch), sweeps);
    gtk_widget_set_visible(row_of(self->plot), sweeps);
    if (!sweeps) {
        gtk_drop_down_set_selected(self->plot, 0);
        return;
    }

    const SxParameterAxis *along = &document->diagram->along;
    SxRange range = along->parameter == parameter && along->has_range
                        ? along->range
                        : document->model.parameters[parameter].range;
    sx_number_entry_set_value(SX_NUMBER_ENTRY(self->range[0]), range.lo);
    sx_number_entry_set_value(SX_NUMBER_ENTRY(self->range[1]), range.hi);

    /* Even steps of the parameter would leap over an explosion. */
    gboolean stale;
    gtk_switch_set_active(self->along_branch,
                          has_canard(sx_diagram_jobs_get_for_slider(
                              sx_diagram_jobs_of_session(self->session), parameter, &stale)));
}

/* Closing the dialog cancels the work. */
static void
on_unrealize(AnimationForm *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->queue, sx_job_queue_free);
    g_clear_pointer(&self->progress, g_atomic_rc_box_release);
}

static void
add_motions(AnimationForm *self, const SxDocument *document)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (SxMotion motion = SX_MOTION_ORBITS; motion <= SX_MOTION_TURN; motion++) {
        if (sx_motion_suits(motion, SX_PLOT_PHASE, document, NULL)) {
            self->motions[self->n_motions++] = motion;
            g_strv_builder_add(builder,
                               motion == SX_MOTION_TURN ? _("Turning View") : _("Moving Orbits"));
        }
    }
    for (guint i = 0; i < document->model.n_parameters; i++) {
        g_autofree char *name =
            g_strdup_printf(_("Sweep of %s"), document->model.parameters[i].name);
        g_strv_builder_add(builder, name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    self->motion = sx_form_dialog_add_choice(
        self->dialog, _("Motion"), (const char *const *)names,
        document->model.n_parameters > 0 ? self->n_motions + document->diagram->along.parameter
                                         : 0);
}

static GtkSpinButton *
add_count(AnimationForm *self, const char *label, SxRange range, double value)
{
    GtkWidget *button = gtk_spin_button_new_with_range(range.lo, range.hi, 1);

    gtk_spin_button_set_value(GTK_SPIN_BUTTON(button), value);
    return sx_form_dialog_add(self->dialog, label, button);
}

void
sx_animation_form_present(GtkWidget *origin, SxSession *session)
{
    static const SxJobFuncs funcs = {run_job, job_free};
    const SxDocument *document = sx_session_get_document(session);

    if (document->model.n_parameters + document->study.n_starts == 0 &&
        document->portrait->n_view_axes < 3) {
        sx_session_show_message(session, _("An animation needs a slider, an orbit or three axes"));
        return;
    }

    SxFormDialog *dialog = sx_form_dialog_new(origin, session, _("Export Animation"));
    AnimationForm *self = sx_form_dialog_new_state(dialog, sizeof *self);
    const char *const plot_names[] = {
        sx_plot_title(plots[0]), sx_plot_title(plots[1]),
        document->graph.n_formulas > 0 ? sx_plot_title(plots[2]) : NULL, NULL};

    *self = (AnimationForm){dialog, session,
                            sx_job_queue_new(&funcs, SX_PRIORITY_MEDIUM, on_job_done, self),
                            .progress = g_atomic_rc_box_new0(int)};
    add_motions(self, document);
    sx_form_dialog_add_range(dialog, _("Values"), (SxRange){NAN, NAN}, self->range);
    self->along_branch = sx_form_dialog_add_switch(dialog, _("Along the Branch of Cycles"), FALSE);
    self->plot = sx_form_dialog_add_choice(dialog, _("Plot"), plot_names, 0);
    self->frames = add_count(self, _("Frames"), (SxRange){2, SX_ANIMATION_MAX_FRAMES},
                             SX_ANIMATION_DEFAULT_FRAMES);
    self->rate = add_count(self, _("Frames a Second"), (SxRange){1, SX_ANIMATION_MAX_RATE},
                           SX_ANIMATION_DEFAULT_RATE);
    self->size = sx_form_dialog_add_choice(
        dialog, _("Size"), (const char *[]){"800 × 600", "1280 × 720", "1920 × 1080", NULL}, 1);
    self->format = sx_form_dialog_add_choice(
        dialog, _("Format"), (const char *[]){_("Animated GIF"), _("Numbered PNG Files"), NULL}, 0);
    self->bar = sx_form_dialog_add(dialog, _("Drawing frames"), gtk_progress_bar_new());
    self->save_button =
        sx_form_dialog_set_action(dialog, _("_Save…"), G_CALLBACK(choose_file), self);

    g_object_set_data(G_OBJECT(dialog), FORM_KEY, self);
    g_signal_connect_swapped(self->motion, "notify::selected", G_CALLBACK(on_motion_chosen), self);
    g_signal_connect_swapped(self->along_branch, "notify::active", G_CALLBACK(follow_along_branch),
                             self);
    g_signal_connect_swapped(dialog, "unrealize", G_CALLBACK(on_unrealize), self);
    on_motion_chosen(self);
    set_busy(self, FALSE);
    gtk_window_present(GTK_WINDOW(dialog));
}
