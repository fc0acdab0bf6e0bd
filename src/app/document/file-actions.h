/* The window's commands on files, and files that are dropped on it. */
#pragma once

#include "app/window.h"

void sx_file_actions_add(SxWindow *window);

/* Imports a table of observations, and opens anything else: in @window, and any further ones in
 * windows of their own. */
void sx_file_actions_receive(SxWindow *window, const GSList *files);
