#include "app/compat/shortcut-list.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#if ADW_CHECK_VERSION(1, 8, 0)

void
sx_shortcut_list_present(GtkWindow *parent, const SxShortcut *shortcuts, gsize count)
{
    AdwDialog *dialog = adw_shortcuts_dialog_new();

    for (gsize i = 0; i < count;) {
        AdwShortcutsSection *group = adw_shortcuts_section_new(_(shortcuts[i].title));

        for (i++; i < count && shortcuts[i].keys; i++)
            adw_shortcuts_section_add(
                group, adw_shortcuts_item_new(_(shortcuts[i].title), shortcuts[i].keys));
        adw_shortcuts_dialog_add(ADW_SHORTCUTS_DIALOG(dialog), group);
    }
    adw_dialog_present(dialog, GTK_WIDGET(parent));
}

#else

#define BEGIN(type) "<child><object class='GtkShortcuts" type "'>"
#define END "</object></child>"
#define PROPERTY(name) "<property name='" name "'>%s</property>"

/* Only GtkBuilder can fill this window. */
void
sx_shortcut_list_present(GtkWindow *parent, const SxShortcut *shortcuts, gsize count)
{
    g_autoptr(GString) xml = g_string_new("<interface><object class='GtkShortcutsWindow' id='w'>");

    g_string_append_printf(xml, BEGIN("Section") PROPERTY("max-height"), "14");
    for (gsize i = 0; i < count; i++) {
        g_autofree char *title = g_markup_escape_text(_(shortcuts[i].title), -1);
        g_autofree char *keys =
            g_markup_escape_text(shortcuts[i].keys ? shortcuts[i].keys : "", -1);

        if (*keys)
            g_string_append_printf(
                xml, BEGIN("Shortcut") PROPERTY("title") PROPERTY("accelerator") END, title, keys);
        else
            g_string_append_printf(xml, "%s" BEGIN("Group") PROPERTY("title"), i > 0 ? END : "",
                                   title);
    }
    g_string_append(xml, END END "</object></interface>");

    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
    GObject *window = gtk_builder_get_object(builder, "w");
    g_object_set(window, "transient-for", parent, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
    gtk_window_present(GTK_WINDOW(window));
}

#endif
