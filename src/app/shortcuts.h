/* The table of keys, which both binds them and lists them for the user. */
#pragma once

#include <gtk/gtk.h>

void sx_shortcuts_bind(GtkApplication *application);

/* Over the active window. */
void sx_shortcuts_present(GtkApplication *application);
