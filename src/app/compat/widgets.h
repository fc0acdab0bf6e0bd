/* Small things whose names have changed since GTK 4.8. */
#pragma once

#include <gtk/gtk.h>

#if GTK_CHECK_VERSION(4, 12, 0)
#define SX_ALIGN_BASELINE GTK_ALIGN_BASELINE_FILL
#else
#define SX_ALIGN_BASELINE GTK_ALIGN_BASELINE
#endif

/* That of its text. */
static inline GdkRGBA
sx_widget_get_color(GtkWidget *widget)
{
    GdkRGBA color;

#if GTK_CHECK_VERSION(4, 10, 0)
    gtk_widget_get_color(widget, &color);
#else
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &color);
#endif
    return color;
}

/* Its colour is the property "rgba". */
static inline GtkWidget *
sx_color_button_new(void)
{
#if GTK_CHECK_VERSION(4, 10, 0)
    return gtk_color_dialog_button_new(
        g_object_new(GTK_TYPE_COLOR_DIALOG, "with-alpha", FALSE, NULL));
#else
    return g_object_new(GTK_TYPE_COLOR_BUTTON, "modal", TRUE, NULL);
#endif
}
