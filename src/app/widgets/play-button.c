#include "app/widgets/play-button.h"

static void
show_state(GtkToggleButton *button)
{
    gtk_button_set_icon_name(GTK_BUTTON(button), gtk_toggle_button_get_active(button)
                                                     ? "media-playback-pause-symbolic"
                                                     : "media-playback-start-symbolic");
}

GtkToggleButton *
sx_play_button_new(const char *name)
{
    GtkToggleButton *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "tooltip-text", name, NULL);

    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    g_signal_connect(button, "toggled", G_CALLBACK(show_state), NULL);
    show_state(button);
    return button;
}

guint
sx_play_timer_add(guint interval_ms, GSourceFunc step, gpointer data)
{
    return g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, interval_ms, step, data, NULL);
}
