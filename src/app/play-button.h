/* A toggle button that shows "play" or "pause". */
#pragma once

#include <gtk/gtk.h>

GtkToggleButton *sx_play_button_new(const char *name);
