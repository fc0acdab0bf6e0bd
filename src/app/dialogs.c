#include "app/dialogs.h"

#include "app/compat/alert.h"

#include <glib/gi18n.h>

static void
choose_among(GtkWindow *parent, const char *title, const char *kind, const char *const *suffixes,
             SxFileChosen chosen, GObject *owner)
{
    g_autoptr(GListStore) filters = g_list_store_new(GTK_TYPE_FILE_FILTER);
    g_autoptr(GtkFileFilter) some = g_object_new(GTK_TYPE_FILE_FILTER, "name", kind, NULL);
    g_autoptr(GtkFileFilter) all = g_object_new(GTK_TYPE_FILE_FILTER, "name", _("All Files"), NULL);

    for (guint i = 0; suffixes[i]; i++)
        gtk_file_filter_add_suffix(some, suffixes[i]);
    gtk_file_filter_add_pattern(all, "*");
    g_list_store_append(filters, some);
    g_list_store_append(filters, all);
    sx_file_chooser_open(parent, title, G_LIST_MODEL(filters), chosen, owner);
}

void
sx_dialogs_choose_table(GtkWindow *parent, const char *title, SxFileChosen chosen, GObject *owner)
{
    choose_among(parent, title, _("Tables"), (const char *[]){"csv", "tsv", "txt", NULL}, chosen,
                 owner);
}

void
sx_dialogs_choose_document(GtkWindow *parent, const char *title, SxFileChosen chosen,
                           GObject *owner)
{
    choose_among(parent, title, _("Models and Their Figures"),
                 (const char *[]){"phase", "ode", "sbml", "xml", "png", "svg", NULL}, chosen,
                 owner);
}

void
sx_dialogs_choose_destination(GtkWindow *parent, const char *title, const char *suggested_name,
                              SxFileChosen chosen, GObject *owner)
{
    sx_file_chooser_save(parent, title, suggested_name, chosen, owner);
}

void
sx_dialogs_show_failure(GtkWindow *parent, const char *heading, const char *cause)
{
    sx_alert_present(parent, heading, cause, NULL, (SxAlertAnswer[]){{"close", _("_Close")}, {0}});
}
