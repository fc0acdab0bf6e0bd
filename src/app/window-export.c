/* The window's commands that hand the model to other tools. */
#include "app/dialogs.h"
#include "app/window-private.h"
#include "figure/math/latex-model.h"
#include "io/export/script/script.h"
#include "io/file.h"

#include <glib/gi18n.h>
#include <string.h>

/* The script waits on the window while its file is chosen. */
#define PENDING_SCRIPT "sx-pending-script"

static void
copy_latex(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    SxSession *session = sx_window_get_session(window);
    const SxDocument *document = sx_session_get_document(session);
    if (!document)
        return;

    g_autofree char *latex = sx_latex_write_model(&document->model);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(window), latex);
    sx_session_show_message(session, _("Equations copied as LaTeX"));
}

static void
on_destination_chosen(GObject *window, GFile *file)
{
    g_autoptr(GBytes) script = g_object_steal_data(window, PENDING_SCRIPT);
    g_autoptr(GError) error = NULL;

    if (script && !sx_file_write(file, script, &error))
        sx_dialogs_show_failure(GTK_WINDOW(window), _("Could Not Export the Model"),
                                error->message);
    else if (script)
        sx_session_show_message(sx_window_get_session(SX_WINDOW(window)), _("Model exported"));
}

static void
export_script(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    SxScriptLanguage language = (SxScriptLanguage)g_variant_get_int32(parameter);
    g_return_if_fail(language < SX_N_SCRIPT_LANGUAGES);

    SxDocument *document = sx_session_get_document(sx_window_get_session(window));
    if (!document)
        return;

    g_autoptr(GError) error = NULL;
    char *script = sx_script_export(document, language, &error);
    if (!script) {
        sx_dialogs_show_failure(window, _("Could Not Export the Model"), error->message);
        return;
    }

    g_autofree char *title = sx_file_controller_dup_title(sx_window_get_file_controller(window));
    if (g_str_has_suffix(title, ".phase"))
        title[strlen(title) - strlen(".phase")] = '\0';

    g_autofree char *name =
        g_strconcat(g_strdelimit(title, "/", '-'), ".", sx_script_extension(language), NULL);
    g_object_set_data_full(window, PENDING_SCRIPT, g_bytes_new_take(script, strlen(script)),
                           (GDestroyNotify)g_bytes_unref);
    sx_dialogs_choose_destination(window, _("Export the Model"), name, on_destination_chosen,
                                  window);
}

void
sx_window_add_export_actions(SxWindow *window)
{
    static const GActionEntry entries[] = {
        {"copy-latex", copy_latex},
        {"export-script", export_script, "i"},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
}
