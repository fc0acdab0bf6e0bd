#include "app/dialogs.h"

#include <glib/gi18n.h>

/* A native chooser is not a widget, so its parent holds it as object data and destroys it. */
#define CHOOSER_KEY "sx-file-chooser"

typedef struct {
    SxFileChosen chosen;
    GWeakRef owner;
} Request;

static void
request_free(gpointer data, GClosure *closure)
{
    Request *request = data;

    g_weak_ref_clear(&request->owner);
    g_free(request);
}

static void
on_response(GtkNativeDialog *dialog, int response, Request *request)
{
    g_autoptr(GObject) owner = g_weak_ref_get(&request->owner);
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));

    if (response == GTK_RESPONSE_ACCEPT && owner && file)
        request->chosen(owner, file);
}

static void
chooser_free(gpointer chooser)
{
    gtk_native_dialog_destroy(chooser);
    g_object_unref(chooser);
}

static void
show_chooser(GtkFileChooserNative *chooser, GtkWindow *parent, SxFileChosen chosen, GObject *owner)
{
    Request *request = g_new0(Request, 1);

    request->chosen = chosen;
    g_weak_ref_init(&request->owner, owner);
    g_signal_connect_data(chooser, "response", G_CALLBACK(on_response), request, request_free, 0);
    g_object_set_data_full(G_OBJECT(parent), CHOOSER_KEY, chooser, chooser_free);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void
add_filter(GtkFileChooserNative *chooser, const char *name, const char *const *suffixes)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, name);
    for (guint i = 0; suffixes && suffixes[i]; i++)
        gtk_file_filter_add_suffix(filter, suffixes[i]);
    if (!suffixes)
        gtk_file_filter_add_pattern(filter, "*");
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
}

void
sx_dialogs_choose_table(GtkWindow *parent, const char *title, SxFileChosen chosen, GObject *owner)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        title, parent, GTK_FILE_CHOOSER_ACTION_OPEN, _("_Open"), _("_Cancel"));

    add_filter(chooser, _("Tables"), (const char *[]){"csv", "tsv", "txt", NULL});
    add_filter(chooser, _("All Files"), NULL);
    show_chooser(chooser, parent, chosen, owner);
}

void
sx_dialogs_choose_document(GtkWindow *parent, const char *title, SxFileChosen chosen,
                           GObject *owner)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        title, parent, GTK_FILE_CHOOSER_ACTION_OPEN, _("_Open"), _("_Cancel"));

    add_filter(chooser, _("Models and Their Figures"),
               (const char *[]){"phase", "ode", "png", "svg", NULL});
    add_filter(chooser, _("All Files"), NULL);
    show_chooser(chooser, parent, chosen, owner);
}

void
sx_dialogs_choose_destination(GtkWindow *parent, const char *title, const char *suggested_name,
                              SxFileChosen chosen, GObject *owner)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        title, parent, GTK_FILE_CHOOSER_ACTION_SAVE, _("_Save"), _("_Cancel"));

    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), suggested_name);
    show_chooser(chooser, parent, chosen, owner);
}

AdwMessageDialog *
sx_dialogs_message_new(GtkWindow *parent, const char *heading, const char *body)
{
    GtkWidget *dialog = adw_message_dialog_new(parent, heading, body);

    gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
    return ADW_MESSAGE_DIALOG(dialog);
}

void
sx_dialogs_show_failure(GtkWindow *parent, const char *heading, const char *cause)
{
    AdwMessageDialog *dialog = sx_dialogs_message_new(parent, heading, cause);

    adw_message_dialog_add_response(dialog, "close", _("_Close"));
    adw_message_dialog_set_default_response(dialog, "close");
    gtk_window_present(GTK_WINDOW(dialog));
}
