/* Chooses how GTK draws the windows. Without a graphics card its own choice, OpenGL in software,
 * takes ten times as long as Cairo for a frame of a drag. */
#pragma once

#include <glib.h>

/* Instead of gtk_init_check(), and before any thread starts. GSK_RENDERER overrides the choice. */
gboolean sx_renderer_open_display(void);
