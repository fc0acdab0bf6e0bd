/* The window's commands on files, and files that are dropped on it. */
#include "app/dialogs.h"
#include "app/document/comparing.h"
#include "app/panels/dialogs/data-dialog.h"
#include "app/signals.h"
#include "app/window-private.h"

#include <glib/gi18n.h>

static void
open_uri(GSimpleAction *action, GVariant *uri, gpointer window)
{
    g_autoptr(GFile) file = g_file_new_for_uri(g_variant_get_string(uri, NULL));

    sx_file_controller_open_file(sx_window_get_file_controller(window), file);
}

static void
on_overlay_chosen(GObject *window, GFile *file)
{
    sx_comparing_overlay(sx_window_get_session(SX_WINDOW(window)), GTK_WINDOW(window), file, FALSE);
}

static void
on_linked_overlay_chosen(GObject *window, GFile *file)
{
    sx_comparing_overlay(sx_window_get_session(SX_WINDOW(window)), GTK_WINDOW(window), file, TRUE);
}

static void
overlay(GSimpleAction *action, GVariant *linked, gpointer window)
{
    sx_dialogs_choose_document(
        window, _("Overlay a Model"),
        g_variant_get_boolean(linked) ? on_linked_overlay_chosen : on_overlay_chosen, window);
}

static void
on_table_chosen(GObject *window, GFile *file)
{
    sx_data_dialog_present(GTK_WINDOW(window), sx_window_get_session(SX_WINDOW(window)), file);
}

static void
import_data(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    sx_dialogs_choose_table(window, on_table_chosen, window);
}

static gboolean
is_table(GFile *file)
{
    g_autofree char *uri = g_file_get_uri(file);
    g_autofree char *folded = g_ascii_strdown(uri, -1);

    return g_str_has_suffix(folded, ".csv") || g_str_has_suffix(folded, ".tsv");
}

void
sx_window_receive_files(SxWindow *window, const GSList *files)
{
    gboolean taken = FALSE;

    for (const GSList *link = files; link; link = link->next) {
        if (is_table(link->data)) {
            on_table_chosen(G_OBJECT(window), link->data);
            continue;
        }

        SxWindow *target =
            taken ? sx_window_new(gtk_window_get_application(GTK_WINDOW(window))) : window;
        gtk_window_present(GTK_WINDOW(target));
        sx_file_controller_open_file(sx_window_get_file_controller(target), link->data);
        taken = TRUE;
    }
}

static gboolean
on_drop(SxWindow *window, const GValue *value)
{
    g_autoptr(GSList) files = gdk_file_list_get_files(g_value_get_boxed(value));

    sx_window_receive_files(window, files);
    return TRUE;
}

void
sx_window_add_file_actions(SxWindow *window)
{
    static const GActionEntry entries[] = {
        {"open-uri", open_uri, "s"},
        {"overlay", overlay, "b"},
        {"import-data", import_data},
    };
    SxFileController *controller = sx_window_get_file_controller(window);
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    sx_action_add(window, "new", sx_file_controller_open_new, controller);
    sx_action_add(window, "open", sx_file_controller_choose_and_open, controller);
    sx_action_add(window, "save", sx_file_controller_save, controller);
    sx_action_add(window, "save-as", sx_file_controller_save_as, controller);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
    /* Before the editor, which would paste the file's name. */
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(target), GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
}
