/* A toggle button that shows "play" or "pause". */
#pragma once

#include <gtk/gtk.h>

GtkToggleButton *sx_play_button_new(const char *name);

/* As g_timeout_add(), but it yields to drawing, which slow steps would otherwise starve. */
guint sx_play_timer_add(guint interval_ms, GSourceFunc step, gpointer data);
