/* What is remembered from one launch to the next. */
#pragma once

#include <gio/gio.h>

/* NULL if the schema is neither installed nor in the program's build folder. Nothing is remembered
 * then. */
GSettings *sx_settings_new(void);

/* Puts @file first among the recent ones, or takes it out. @settings may be NULL. */
void sx_settings_set_recent(GSettings *settings, GFile *file, gboolean recent);

/* Keeps @menu filled with the recent files, for the action "win.open-uri". */
void sx_settings_bind_recent_menu(GSettings *settings, GMenu *menu);
