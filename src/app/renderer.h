/* Chooses how GTK draws the windows. Without a graphics card its own choice, OpenGL in software,
 * takes ten times as long as Cairo for a frame of a drag. */
#pragma once

#include <glib.h>

#define SX_DEVICE_FOLDER "/dev"

/* Instead of gtk_init_check(), and before any thread starts. A graphics card is looked for in the
 * folder @devices. GSK_RENDERER overrides the choice. The program may start afresh in here. */
gboolean sx_renderer_open_display(const char *devices);
