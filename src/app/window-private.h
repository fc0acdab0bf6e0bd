/* What window-files.c and window-export.c add to the window. */
#pragma once

#include "app/window.h"

void sx_window_add_file_actions(SxWindow *window);
void sx_window_add_export_actions(SxWindow *window);

/* Imports a table of observations, and opens anything else: in @window, and any further ones in
 * windows of their own. */
void sx_window_receive_files(SxWindow *window, const GSList *files);
