/* The window of the manual: its pages in a list that a search narrows, and one of them. */
#pragma once

#include <adwaita.h>

#define SX_TYPE_HELP_WINDOW (sx_help_window_get_type())
G_DECLARE_FINAL_TYPE(SxHelpWindow, sx_help_window, SX, HELP_WINDOW, AdwApplicationWindow)

/* Shows @target, such as "language.md#maps", in the application's one such window. With "" that
 * stays where it is, or opens on the tutorial. */
SxHelpWindow *sx_help_window_present(GtkApplication *application, const char *target);
