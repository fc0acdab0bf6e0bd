/* The window's commands on files, and files that are dropped on it. */
#include "app/dialogs.h"
#include "app/document/comparing.h"
#include "app/panels/dialogs/data-dialog.h"
#include "app/signals.h"
#include "app/window-private.h"
#include "io/import/table.h"
#include "lang/table-files.h"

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
    sx_dialogs_choose_table(window, _("Import Observations or Inputs"), on_table_chosen, window);
}

/* NULL while the document has no file. */
static GFile *
find_folder(SxWindow *window)
{
    GFile *file = sx_file_controller_get_file(sx_window_get_file_controller(window));

    return file ? g_file_get_parent(file) : NULL;
}

/* A @text whose table cannot be read is taken as it is, so that the user can name the column. */
static void
fill_tables(SxWindow *window, const char *text, GFile *folder)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *filled = sx_edit_read_table_files(text, folder, &error);

    sx_session_replace_text(sx_window_get_session(window), filled ? filled : text);
    if (!filled)
        sx_dialogs_show_failure(GTK_WINDOW(window), _("Could Not Read the Table"), error->message);
}

static void
on_values_chosen(GObject *window, GFile *file)
{
    SxSession *session = sx_window_get_session(SX_WINDOW(window));
    const char *text = sx_session_get_text(session);
    g_autoptr(GFile) own = find_folder(SX_WINDOW(window));
    g_autoptr(GFile) folder = own ? g_object_ref(own) : g_file_get_parent(file);
    g_autofree char *relative = own ? g_file_get_relative_path(own, file) : NULL;
    const char *path = relative ? relative : g_file_peek_path(file);

    if (path && sx_error_wants_table(text, sx_session_get_error(session))) {
        g_autofree char *name = g_filename_display_name(path);
        g_autofree char *named = sx_edit_name_table_file(text, sx_session_get_error(session), name);

        fill_tables(SX_WINDOW(window), named, folder);
    }
}

/* The user is asked for a file only if the text names none that is there. */
static void
read_table(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    SxSession *session = sx_window_get_session(window);
    const char *text = sx_session_get_text(session);
    g_autoptr(GFile) own = find_folder(window);
    g_autoptr(GError) error = NULL;

    g_free(sx_edit_read_table_files(text, own, &error));
    if (!g_error_matches(sx_session_get_error(session), SX_SOURCE_ERROR, SX_SOURCE_ERROR_FILE) ||
        g_error_matches(error, SX_SOURCE_ERROR, SX_SOURCE_ERROR_FILE))
        sx_dialogs_choose_table(window, _("Read a Table"), on_values_chosen, window);
    else
        fill_tables(window, text, own);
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
        {"read-table", read_table},
    };
    SxFileController *controller = sx_window_get_file_controller(window);
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    sx_window_add_export_actions(window);
    sx_action_add(window, "new", sx_file_controller_open_new, controller);
    sx_action_add(window, "open", sx_file_controller_choose_and_open, controller);
    sx_action_add(window, "save", sx_file_controller_save, controller);
    sx_action_add(window, "save-as", sx_file_controller_save_as, controller);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
    /* Before the editor, which would paste the file's name. */
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(target), GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
}
