#include "app/panels/findings/table-tools.h"

#include "app/dialogs.h"
#include "app/jobs/export-job.h"
#include "app/panels/forms/noise-tools.h"
#include "app/ui.h"
#include "figure/findings-table.h"
#include "io/file.h"

#include <glib/gi18n.h>

#define SX_TYPE_TABLE_MENU (sx_table_menu_get_type())
G_DECLARE_FINAL_TYPE(SxTableMenu, sx_table_menu, SX, TABLE_MENU, AdwBin)

struct _SxTableMenu {
    AdwBin parent_instance;

    GtkMenuButton *button;
    GMenuModel *findings_menu;
    GMenuModel *paths_menu;

    SxSession *session;
    SxJobQueue *queue;
    SxExportTable table; /* for which a file is being chosen */
};

G_DEFINE_FINAL_TYPE(SxTableMenu, sx_table_menu, ADW_TYPE_BIN)

static void
report(SxTableMenu *self, GFile *file, const GError *error)
{
    g_autofree char *base = g_file_get_basename(file);
    g_autofree char *name = g_filename_display_name(base);
    g_autofree char *message = g_strdup_printf(_("Exported “%s”"), name);

    sx_session_show_message(self->session, error ? error->message : message);
}

static void
on_exported(gpointer result, gpointer data)
{
    const SxExportJob *job = result;

    report(data, job->destination, job->error);
}

static void
save_findings(GObject *owner, GFile *file)
{
    SxTableMenu *self = SX_TABLE_MENU(owner);
    const SxPortrait *portrait = sx_session_get_portrait(self->session);
    g_autoptr(GError) error = NULL;

    if (!portrait)
        return;

    char *text =
        sx_findings_table_format_csv(portrait->system, portrait->equilibria, portrait->cycles);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    sx_file_write(file, bytes, &error);
    report(self, file, error);
}

static void
save_paths(GObject *owner, GFile *file)
{
    SxTableMenu *self = SX_TABLE_MENU(owner);
    SxExportJob job = {
        SX_PRODUCT_TABLE, {.table = self->table}, sx_session_get_system(self->session), file};

    if (job.system)
        sx_export_job_submit(&job, self->queue);
}

static void
choose_file(SxTableMenu *self, const char *name, SxFileChosen chosen)
{
    sx_dialogs_choose_destination(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                                  _("Save the Numbers"), name, chosen, G_OBJECT(self));
}

static void
activate_copy(GtkWidget *widget, const char *action, GVariant *argument)
{
    SxSession *session = SX_TABLE_MENU(widget)->session;
    const SxPortrait *portrait = sx_session_get_portrait(session);

    if (!portrait)
        return;

    g_autofree char *latex =
        sx_findings_table_format_latex(portrait->system, portrait->equilibria, portrait->cycles);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), latex);
    sx_session_show_message(session, _("Table copied as LaTeX"));
}

static void
activate_save(GtkWidget *widget, const char *action, GVariant *argument)
{
    choose_file(SX_TABLE_MENU(widget), _("equilibria.csv"), save_findings);
}

static void
activate_save_paths(GtkWidget *widget, const char *action, GVariant *argument)
{
    SxTableMenu *self = SX_TABLE_MENU(widget);

    self->table = g_str_equal(action, "table.bands") ? SX_TABLE_BANDS : SX_TABLE_DENSITY;
    choose_file(self, self->table == SX_TABLE_BANDS ? _("bands.csv") : _("density.csv"),
                save_paths);
}

static void
sx_table_menu_dispose(GObject *object)
{
    g_clear_pointer(&SX_TABLE_MENU(object)->queue, sx_job_queue_free);
    G_OBJECT_CLASS(sx_table_menu_parent_class)->dispose(object);
}

static void
sx_table_menu_class_init(SxTableMenuClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_table_menu_dispose;
    gtk_widget_class_install_action(widget_class, "table.copy", NULL, activate_copy);
    gtk_widget_class_install_action(widget_class, "table.save", NULL, activate_save);
    gtk_widget_class_install_action(widget_class, "table.bands", NULL, activate_save_paths);
    gtk_widget_class_install_action(widget_class, "table.density", NULL, activate_save_paths);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("table-menu.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxTableMenu, button);
    gtk_widget_class_bind_template_child(widget_class, SxTableMenu, findings_menu);
    gtk_widget_class_bind_template_child(widget_class, SxTableMenu, paths_menu);
}

static void
sx_table_menu_init(SxTableMenu *self)
{
    self->queue = sx_export_job_queue_new(on_exported, self);
    gtk_widget_init_template(GTK_WIDGET(self));
}

static GtkWidget *
menu_new(SxSession *session, gboolean of_paths)
{
    SxTableMenu *self = g_object_new(SX_TYPE_TABLE_MENU, NULL);

    self->session = sx_session_keep_for(session, self);
    gtk_menu_button_set_menu_model(self->button, of_paths ? self->paths_menu : self->findings_menu);
    return GTK_WIDGET(self);
}

GtkWidget *
sx_findings_table_menu_new(SxSession *session)
{
    return menu_new(session, FALSE);
}

GtkWidget *
sx_path_tools_new(SxSession *session)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);

    gtk_box_append(GTK_BOX(box), sx_new_noise_button_new(session));
    gtk_box_append(GTK_BOX(box), menu_new(session, TRUE));
    return box;
}
