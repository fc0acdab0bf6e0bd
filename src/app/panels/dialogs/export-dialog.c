#include "app/panels/dialogs/export-dialog.h"

#include "app/clipboard.h"
#include "app/dialogs.h"
#include "app/jobs/export-job.h"
#include "app/panels/dialogs/export-options.h"
#include "app/panels/panels.h"
#include "app/ui.h"

#include <glib/gi18n.h>
#include <math.h>

/* The choices last made are kept on the parent window under this key. */
#define CHOICES_KEY "sx-export-choices"
#define PLOT_KEY "sx-export-plot"
#define MM_PER_INCH 25.4
#define PREVIEW_SIDE 900.0 /* of a sheet, in pixels */

struct _SxExportDialog {
    AdwWindow parent_instance;

    GtkWidget *stage;
    GtkPicture *preview;
    GtkLabel *dimensions;
    GtkSpinner *spinner;
    SxExportOptions *options;
    GtkLabel *failure;

    SxSession *session;
    SxSystem *system; /* as it was when the dialog opened, so that the preview is what is saved */
    SxItem subject;
    SxParameterResults results; /* what the previews have computed so far */
    SxJobQueue *previews;
    SxJobQueue *exports;
};

G_DEFINE_FINAL_TYPE(SxExportDialog, sx_export_dialog, ADW_TYPE_WINDOW)

static SxExportJob
figure_job(SxExportDialog *self)
{
    SxExportJob job = {SX_PRODUCT_FIGURE, sx_export_options_get(self->options), self->system};

    if (job.figure.plot == SX_PLOT_SHEET)
        job.figure.dpi = job.figure.paper_width = job.figure.paper_height = 0;
    job.figure.subject = self->subject;
    job.figure.results = self->results;
    return job;
}

static void
show_activity(SxExportDialog *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    SxPlot plot = sx_export_options_get(self->options).plot;
    gboolean has_numbers =
        plot != SX_PLOT_SHEET && (!sx_plot_needs_portrait(plot) || plot == SX_PLOT_GRAPH ||
                                  sx_document_of(self->system)->study.n_starts > 0);
    gboolean previewing = sx_job_queue_is_busy(self->previews);
    gboolean exporting = sx_job_queue_is_busy(self->exports);

    gtk_spinner_set_spinning(self->spinner, previewing || exporting);
    sx_ui_set_class(self->preview, "stale", previewing);
    gtk_widget_action_set_enabled(widget, "export.save", !exporting);
    gtk_widget_action_set_enabled(widget, "export.copy", !exporting);
    gtk_widget_action_set_enabled(widget, "export.table", !exporting && has_numbers);
}

static void
show_failure(SxExportDialog *self, const GError *error)
{
    gtk_label_set_text(self->failure, error ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(self->failure), error != NULL);
}

static void
start(SxExportDialog *self, const SxExportJob *job, SxJobQueue *queue)
{
    sx_export_job_submit(job, queue);
    show_failure(self, NULL);
    show_activity(self);
}

static gboolean
check_outcome(SxExportDialog *self, const SxExportJob *job)
{
    if (job->error)
        show_failure(self, job->error);
    show_activity(self);
    return !job->error;
}

static void
on_previewed(gpointer result, gpointer data)
{
    SxExportDialog *self = data;
    const SxExportJob *job = result;

    if (!check_outcome(self, job))
        return;
    sx_parameter_results_clear(&self->results);
    self->results = sx_parameter_results_copy(job->figure.results);

    g_autoptr(GdkTexture) texture = gdk_texture_new_from_bytes(job->bytes, NULL);
    gtk_picture_set_paintable(self->preview, GDK_PAINTABLE(texture));
}

static char *
describe_size(const SxExport *figure)
{
    if (figure->dpi == 0)
        return g_strdup_printf(_("%u × %u pixels"), figure->width, figure->height);

    double width = figure->width / figure->dpi * MM_PER_INCH;
    double height = figure->height / figure->dpi * MM_PER_INCH;
    if (figure->format != SX_FORMAT_PNG)
        return g_strdup_printf(_("%.0f × %.0f mm"), width, height);
    return g_strdup_printf(_("%.0f × %.0f mm, %u × %u pixels at %.0f dpi"), width, height,
                           figure->width, figure->height, figure->dpi);
}

static void
preview_sheet(SxExportDialog *self, SxExportJob *job)
{
    const SxFigureSettings *settings = &sx_document_of(self->system)->figure;
    double width = settings->width > 0 ? settings->width : SX_DEFAULT_FIGURE_WIDTH;
    g_autofree char *size =
        g_strdup_printf(_("%g mm wide, with type of %g points"), width,
                        settings->type_size > 0 ? settings->type_size : SX_DEFAULT_TYPE_SIZE);

    gtk_label_set_text(self->dimensions, size);
    job->figure.format = SX_FORMAT_PNG;
    job->figure.dpi = PREVIEW_SIDE * MM_PER_INCH / fmax(width, settings->height);
    start(self, job, self->previews);
}

/* The same figure in the same units, drawn with only as many pixels as the stage has. */
static void
refresh_preview(SxExportDialog *self)
{
    if (!self->system)
        return;

    SxExportJob job = figure_job(self);
    SxExport *figure = &job.figure;
    g_autofree char *size = describe_size(figure);
    int width;
    int height;

    if (figure->plot == SX_PLOT_SHEET) {
        preview_sheet(self, &job);
        return;
    }
    gtk_label_set_text(self->dimensions, size);
    gtk_widget_get_size_request(self->stage, &width, &height);

    double shrink = gtk_widget_get_scale_factor(self->stage) *
                    fmin((double)width / figure->width, (double)height / figure->height);
    figure->format = SX_FORMAT_PNG;
    figure->width = (guint)lround(figure->width * shrink);
    figure->height = (guint)lround(figure->height * shrink);
    figure->zoom *= shrink;
    start(self, &job, self->previews);
}

static void
on_exported(gpointer result, gpointer data)
{
    SxExportDialog *self = data;
    const SxExportJob *job = result;

    if (!check_outcome(self, job))
        return;
    if (job->destination) {
        g_autofree char *base = g_file_get_basename(job->destination);
        g_autofree char *name = g_filename_display_name(base);
        g_autofree char *message = g_strdup_printf(_("Exported “%s”"), name);
        sx_session_show_message(self->session, message);
    } else {
        sx_clipboard_take_figure(result, self->session);
    }
    gtk_window_close(GTK_WINDOW(self));
}

static void
choose_file(SxExportDialog *self, const char *title, const char *ending, SxFileChosen chosen)
{
    const char *model = sx_document_of(self->system)->title;
    g_autofree char *name = g_strconcat(model && *model ? model : _("Untitled"), ending, NULL);

    sx_dialogs_choose_destination(GTK_WINDOW(self), title, g_strdelimit(name, "/\n", '-'), chosen,
                                  G_OBJECT(self));
}

static void
activate_save(GtkWidget *widget, const char *action, GVariant *argument)
{
    static const char *const endings[] = {
        [SX_FORMAT_PNG] = ".png",
        [SX_FORMAT_SVG] = ".svg",
        [SX_FORMAT_PDF] = ".pdf",
    };
    SxExportDialog *self = SX_EXPORT_DIALOG(widget);

    choose_file(self, _("Save the Figure"), endings[sx_export_options_get(self->options).format],
                (SxFileChosen)sx_export_dialog_save_figure);
}

static void
activate_table(GtkWidget *widget, const char *action, GVariant *argument)
{
    choose_file(SX_EXPORT_DIALOG(widget), _("Save the Numbers"), ".csv",
                (SxFileChosen)sx_export_dialog_save_table);
}

static void
activate_copy(GtkWidget *widget, const char *action, GVariant *argument)
{
    SxExportDialog *self = SX_EXPORT_DIALOG(widget);
    SxExportJob job = figure_job(self);

    job.figure.format = SX_FORMAT_PNG;
    start(self, &job, self->exports);
}

static gboolean
sx_export_dialog_close_request(GtkWindow *window)
{
    SxExport choices = sx_export_options_get(SX_EXPORT_DIALOG(window)->options);
    GtkWindow *parent = gtk_window_get_transient_for(window);

    if (parent)
        g_object_set_data_full(G_OBJECT(parent), CHOICES_KEY, g_memdup2(&choices, sizeof choices),
                               g_free);
    return GTK_WINDOW_CLASS(sx_export_dialog_parent_class)->close_request(window);
}

static void
sx_export_dialog_dispose(GObject *object)
{
    SxExportDialog *self = SX_EXPORT_DIALOG(object);

    g_clear_pointer(&self->previews, sx_job_queue_free);
    g_clear_pointer(&self->exports, sx_job_queue_free);
    g_clear_pointer(&self->system, sx_system_unref);
    sx_parameter_results_clear(&self->results);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sx_export_dialog_parent_class)->dispose(object);
}

static void
sx_export_dialog_class_init(SxExportDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_export_dialog_dispose;
    GTK_WINDOW_CLASS(klass)->close_request = sx_export_dialog_close_request;
    gtk_widget_class_install_action(widget_class, "export.save", NULL, activate_save);
    gtk_widget_class_install_action(widget_class, "export.table", NULL, activate_table);
    gtk_widget_class_install_action(widget_class, "export.copy", NULL, activate_copy);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "export.copy",
                                        NULL);

    g_type_ensure(SX_TYPE_EXPORT_OPTIONS);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("export-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, stage);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, dimensions);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, spinner);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, options);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, failure);
    gtk_widget_class_bind_template_callback(widget_class, refresh_preview);
}

static void
sx_export_dialog_init(SxExportDialog *self)
{
    self->previews = sx_export_job_queue_new(on_previewed, self);
    self->exports = sx_export_job_queue_new(on_exported, self);
    sx_ui_install_css();
    gtk_widget_init_template(GTK_WIDGET(self));
}

void
sx_export_dialog_prefer_plot(GtkWindow *parent, SxPlot plot)
{
    g_object_set_data(G_OBJECT(parent), PLOT_KEY, GUINT_TO_POINTER(plot + 1));
}

void
sx_export_dialog_present(GtkWindow *parent, SxSession *session)
{
    const SxExport *choices = g_object_get_data(G_OBJECT(parent), CHOICES_KEY);
    guint preferred = GPOINTER_TO_UINT(g_object_steal_data(G_OBJECT(parent), PLOT_KEY));

    if (!sx_session_get_system(session)) {
        sx_session_show_message(session, _("There is no portrait to export yet"));
        return;
    }

    SxExportDialog *self = g_object_new(SX_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    sx_export_options_offer_plots(self->options, sx_session_get_document(session));
    if (choices)
        sx_export_options_set(self->options, choices);
    if (preferred > 0)
        sx_export_options_choose_plot(self->options, preferred - 1);
    self->session = g_object_ref(session);
    self->system = sx_system_ref(sx_session_get_system(session));
    self->subject = sx_selection_get_selected(sx_session_get_selection(session));
    refresh_preview(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(gtk_window_get_default_widget(GTK_WINDOW(self)));
}

void
sx_export_dialog_save_figure(SxExportDialog *self, GFile *file)
{
    SxExportJob job = figure_job(self);
    g_autofree char *name = g_file_get_basename(file);
    SxFormat named;

    if (sx_export_format_for_name(name, &named))
        job.figure.format = named;
    job.destination = file;
    start(self, &job, self->exports);
}

void
sx_export_dialog_save_table(SxExportDialog *self, GFile *file)
{
    SxExportJob job = figure_job(self);

    job.product = SX_PRODUCT_TABLE;
    job.destination = file;
    start(self, &job, self->exports);
}
