#include "app/ui.h"

#include <math.h>

#define PROVIDER_KEY "sx-panels-style"

#define USUAL_TYPE_SIZE 14.7 /* of a desktop, in pixels */
#define ZOOM_STEP 0.25

void
sx_ui_install_css(void)
{
    GdkDisplay *display = gdk_display_get_default();

    if (g_object_get_data(G_OBJECT(display), PROVIDER_KEY))
        return;

    GtkCssProvider *provider = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(provider, SX_PANELS_RESOURCE("panels.css"));
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    g_object_set_data_full(G_OBJECT(display), PROVIDER_KEY, provider, g_object_unref);
}

gboolean
sx_ui_is_dark(void)
{
    return adw_style_manager_get_dark(adw_style_manager_get_default());
}

double
sx_ui_get_zoom(GtkWidget *widget)
{
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    double size = (double)pango_font_description_get_size(font) / PANGO_SCALE;

    return fmax(1, ZOOM_STEP * round(size / USUAL_TYPE_SIZE / ZOOM_STEP));
}

void
sx_ui_watch_dark(gpointer object, GCallback changed)
{
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", changed, object,
                            G_CONNECT_SWAPPED);
}

void
sx_ui_set_class(gpointer widget, const char *css_class, gboolean present)
{
    if (gtk_widget_has_css_class(widget, css_class) == !!present)
        return;
    if (present)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

GtkWidget *
sx_ui_new_heading(const char *title)
{
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0,
                                      "accessible-role", GTK_ACCESSIBLE_ROLE_HEADING, NULL);

    gtk_widget_add_css_class(heading, "sx-heading");
    return heading;
}

void
sx_ui_pop_up_at(GtkPopover *popover, GtkWidget *widget, double x, double y)
{
    graphene_point_t at;

    if (gtk_widget_compute_point(widget, gtk_widget_get_parent(GTK_WIDGET(popover)),
                                 &GRAPHENE_POINT_INIT((float)x, (float)y), &at))
        gtk_popover_set_pointing_to(popover, &(GdkRectangle){(int)at.x, (int)at.y, 1, 1});
    gtk_popover_popup(popover);
}

void
sx_ui_remove_from(GtkBox *box, GtkWidget *first)
{
    while (first) {
        GtkWidget *next = gtk_widget_get_next_sibling(first);
        gtk_box_remove(box, first);
        first = next;
    }
}

void
sx_ui_show_markup(GtkLabel *label, const char *markup)
{
    const char *wanted = markup ? markup : "";

    if (!g_str_equal(gtk_label_get_label(label), wanted))
        gtk_label_set_markup(label, wanted);
    gtk_widget_set_visible(GTK_WIDGET(label), *wanted != '\0');
}

void
sx_ui_set_tooltip(gpointer widget, const char *text)
{
    if (g_strcmp0(text, gtk_widget_get_tooltip_text(widget)) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}
