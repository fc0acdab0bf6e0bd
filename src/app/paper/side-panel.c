#include "app/paper/side-panel.h"

#include "app/panels/panels.h"
#include "app/paper/sheet-view.h"
#include "app/signals.h"

#include <glib/gi18n.h>

static GtkStack *
get_stack(GtkWidget *panel)
{
    return GTK_STACK(gtk_widget_get_last_child(panel));
}

/* A document that comes with panels opens on them. */
static void
follow_session(GtkWidget *panel)
{
    const SxDocument *document =
        sx_session_get_document(g_object_get_data(G_OBJECT(panel), SX_SESSION_KEY));
    GtkWidget *switcher = gtk_widget_get_first_child(panel);
    gboolean has_panels = document && document->n_sheet_panels > 0;

    if (has_panels != gtk_widget_get_visible(switcher))
        gtk_stack_set_visible_child_name(get_stack(panel), has_panels ? "sheet" : "findings");
    gtk_widget_set_visible(switcher, has_panels);
}

GtkWidget *
sx_side_panel_new(SxSession *session)
{
    GtkWidget *panel = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkStack *stack = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE,
                                   "vexpand", TRUE, NULL);
    GtkWidget *switcher =
        g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", stack, "visible", FALSE, NULL);

    gtk_widget_add_css_class(switcher, "side-switcher");
    gtk_stack_add_titled(stack, sx_findings_panel_new(session), "findings", _("Findings"));
    gtk_stack_add_titled(stack, sx_sheet_view_new(session), "sheet", _("Figure"));
    gtk_box_append(GTK_BOX(panel), switcher);
    gtk_box_append(GTK_BOX(panel), GTK_WIDGET(stack));
    sx_signal_connect(sx_session_keep_for(session, panel), "notify::system", follow_session, panel);
    return panel;
}

void
sx_side_panel_show_sheet(GtkWidget *panel)
{
    gtk_stack_set_visible_child_name(get_stack(panel), "sheet");
}

gboolean
sx_side_panel_shows_sheet(GtkWidget *panel)
{
    return g_str_equal(gtk_stack_get_visible_child_name(get_stack(panel)), "sheet");
}
