#include "gui/desk.h"

#include "app/application.h"
#include "app/document/draft.h"
#include "app/settings.h"

#include <glib/gstdio.h>

static void
forget_earlier_runs(void)
{
    g_autoptr(GSettings) settings = sx_settings_new();
    g_autoptr(GSettingsSchema) schema = NULL;

    g_object_get(settings, "settings-schema", &schema, NULL);

    g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
    for (guint i = 0; keys[i]; i++)
        g_settings_reset(settings, keys[i]);
    for (SxDraft *draft = sx_draft_adopt(); draft; draft = sx_draft_adopt()) {
        sx_draft_erase(draft);
        sx_draft_free(draft);
    }
}

void
sx_desk_close(SxDesk *self)
{
    if (self->window)
        gtk_window_destroy(GTK_WINDOW(self->window));
    sx_gui_wait_until(!self->window);
    sx_gui_wait_until(!self->session);
}

void
sx_desk_open(SxDesk *self)
{
    GApplication *application = g_application_get_default();

    g_application_activate(application);
    g_set_weak_pointer(&self->window,
                       gtk_application_get_windows(GTK_APPLICATION(application))->data);
    g_set_weak_pointer(&self->session, sx_window_get_session(SX_WINDOW(self->window)));
    self->controller = sx_window_get_file_controller(SX_WINDOW(self->window));
    sx_gui_wait_for_frame(self->window);
    self->plane = SX_PLOT_WIDGET(sx_gui_find_type(self->window, SX_TYPE_PLOT_WIDGET, 0));
}

static void
set_up(SxDesk *self, gconstpointer unused)
{
    forget_earlier_runs();
    self->folder = g_dir_make_tmp("separatrix-XXXXXX", NULL);
    sx_desk_open(self);
    sx_gui_move(self->window, 1, 1);
    sx_desk_settle(self);
}

static void
tear_down(SxDesk *self, gconstpointer unused)
{
    g_autofree char *folder = self->folder;
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);

    sx_desk_close(self);
    for (const char *name = g_dir_read_name(files); name; name = g_dir_read_name(files)) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_assert_no_errno(g_remove(path));
    }
    g_assert_no_errno(g_rmdir(folder));
}

void
sx_desk_add_test(const char *path, SxDeskTest test)
{
    g_test_add(path, SxDesk, NULL, set_up, test, tear_down);
}

int
sx_desk_run_tests(void)
{
    g_autoptr(SxApplication) application = sx_application_new();

    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    return g_test_run();
}

const SxRaster *
sx_desk_settle(SxDesk *self)
{
    sx_gui_wait_for_frame(GTK_WIDGET(self->plane));
    sx_gui_wait_until(sx_plot_widget_is_current(self->plane));
    return sx_plot_widget_get_raster(self->plane);
}

SxPoint
sx_desk_place(SxDesk *self, double x, double y)
{
    return sx_raster_place(sx_desk_settle(self), (SxPoint){x, y});
}

/* Since libadwaita 1.5, some dialogs lie inside their window. */
static GtkWidget *
find_dialog(GtkWidget *parent)
{
    GtkWidget *dialog = GTK_WIDGET(sx_gui_find_dialog(GTK_WINDOW(parent)));
    GType inner = g_type_from_name("AdwDialog");

    return dialog || !inner ? dialog : sx_gui_find_type(parent, inner, 0);
}

GtkWidget *
sx_desk_wait_for_dialog(GtkWidget *parent)
{
    sx_gui_wait_until(find_dialog(parent));

    GtkWidget *dialog = find_dialog(parent);
    sx_gui_wait_for_frame(dialog);
    return dialog;
}

char *
sx_desk_save_in_chooser(SxDesk *self, GtkWidget *parent, const char *name)
{
    g_autofree char *path = g_build_filename(self->folder, name, NULL);
    GtkWidget *chooser = sx_desk_wait_for_dialog(parent);
    GtkWidget *accept = gtk_window_get_default_widget(GTK_WINDOW(chooser));
    char *contents = NULL;

    sx_gui_wait_until(GTK_IS_EDITABLE(gtk_root_get_focus(GTK_ROOT(chooser))));
    /* Typing it would race with the entry's completion. */
    gtk_editable_set_text(GTK_EDITABLE(gtk_root_get_focus(GTK_ROOT(chooser))), path);
    sx_gui_wait_until(gtk_widget_is_sensitive(accept));
    sx_gui_click(accept);
    sx_gui_wait_until(g_file_get_contents(path, &contents, NULL, NULL));
    return contents;
}

void
sx_desk_answer(SxDesk *self, const char *heading, const char *button)
{
    GtkWidget *dialog = sx_desk_wait_for_dialog(self->window);
    GtkWidget *label = sx_gui_find_label(dialog, heading);

    g_assert_nonnull(label);
    label = NULL;
    for (guint i = 0; !label || !g_str_equal(gtk_label_get_text(GTK_LABEL(label)), button); i++) {
        label = sx_gui_find_type(dialog, GTK_TYPE_LABEL, i);
        g_assert_nonnull(label);
    }
    g_object_add_weak_pointer(G_OBJECT(dialog), (gpointer *)&dialog);
    sx_gui_click(label);
    sx_gui_wait_until(!dialog);
}

GFile *
sx_desk_write(SxDesk *self, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(self->folder, name, NULL);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return g_file_new_for_path(path);
}
