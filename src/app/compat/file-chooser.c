#include "app/compat/file-chooser.h"

#include <glib/gi18n.h>

/* A chooser is not a widget, so its parent holds it as object data and ends it. */
#define CHOOSER_KEY "sx-file-chooser"
#define REQUEST_KEY "sx-request"

typedef struct {
    SxFileChosen chosen;
    GWeakRef owner;
} Request;

static void
request_free(gpointer data)
{
    Request *request = data;

    g_weak_ref_clear(&request->owner);
    g_free(request);
}

static void
attach_request(gpointer chooser, SxFileChosen chosen, GObject *owner)
{
    Request *request = g_new0(Request, 1);

    request->chosen = chosen;
    g_weak_ref_init(&request->owner, owner);
    g_object_set_data_full(chooser, REQUEST_KEY, request, request_free);
}

/* Takes @file, which may be NULL. */
static void
answer_request(GObject *chooser, GFile *file)
{
    Request *request = g_object_get_data(chooser, REQUEST_KEY);
    g_autoptr(GObject) owner = g_weak_ref_get(&request->owner);

    if (owner && file)
        request->chosen(owner, file);
    g_clear_object(&file);
}

#if GTK_CHECK_VERSION(4, 10, 0)

static void
on_opened(GObject *chooser, GAsyncResult *result, gpointer unused)
{
    answer_request(chooser, gtk_file_dialog_open_finish(GTK_FILE_DIALOG(chooser), result, NULL));
}

static void
on_saved(GObject *chooser, GAsyncResult *result, gpointer unused)
{
    answer_request(chooser, gtk_file_dialog_save_finish(GTK_FILE_DIALOG(chooser), result, NULL));
}

static GCancellable *
cancel_with(GtkWindow *parent)
{
    GCancellable *cancellable = g_cancellable_new();

    g_signal_connect_object(parent, "unrealize", G_CALLBACK(g_cancellable_cancel), cancellable,
                            G_CONNECT_SWAPPED);
    g_object_set_data_full(G_OBJECT(parent), CHOOSER_KEY, cancellable, g_object_unref);
    return cancellable;
}

void
sx_file_chooser_open(GtkWindow *parent, const char *title, GListModel *filters, SxFileChosen chosen,
                     GObject *owner)
{
    g_autoptr(GtkFileDialog) chooser =
        g_object_new(GTK_TYPE_FILE_DIALOG, "title", title, "filters", filters, NULL);

    attach_request(chooser, chosen, owner);
    gtk_file_dialog_open(chooser, parent, cancel_with(parent), on_opened, NULL);
}

void
sx_file_chooser_save(GtkWindow *parent, const char *title, const char *suggested_name,
                     SxFileChosen chosen, GObject *owner)
{
    g_autoptr(GtkFileDialog) chooser =
        g_object_new(GTK_TYPE_FILE_DIALOG, "title", title, "initial-name", suggested_name, NULL);

    attach_request(chooser, chosen, owner);
    gtk_file_dialog_save(chooser, parent, cancel_with(parent), on_saved, NULL);
}

#else

static void
on_response(GObject *chooser, int response)
{
    if (response == GTK_RESPONSE_ACCEPT)
        answer_request(chooser, gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)));
}

static void
chooser_free(gpointer chooser)
{
    gtk_native_dialog_destroy(chooser);
    g_object_unref(chooser);
}

static void
show(GtkFileChooserNative *chooser, GtkWindow *parent, SxFileChosen chosen, GObject *owner)
{
    attach_request(chooser, chosen, owner);
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), NULL);
    g_object_set_data_full(G_OBJECT(parent), CHOOSER_KEY, chooser, chooser_free);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void
sx_file_chooser_open(GtkWindow *parent, const char *title, GListModel *filters, SxFileChosen chosen,
                     GObject *owner)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        title, parent, GTK_FILE_CHOOSER_ACTION_OPEN, _("_Open"), _("_Cancel"));

    for (guint i = 0; i < g_list_model_get_n_items(filters); i++) {
        g_autoptr(GtkFileFilter) filter = g_list_model_get_item(filters, i);

        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
    }
    show(chooser, parent, chosen, owner);
}

void
sx_file_chooser_save(GtkWindow *parent, const char *title, const char *suggested_name,
                     SxFileChosen chosen, GObject *owner)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        title, parent, GTK_FILE_CHOOSER_ACTION_SAVE, _("_Save"), _("_Cancel"));

    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), suggested_name);
    show(chooser, parent, chosen, owner);
}

#endif
