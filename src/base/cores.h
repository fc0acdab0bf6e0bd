/* The cores that the process may use, and threads that start on another one. */
#pragma once

#include <glib.h>

typedef struct SxHelper SxHelper;

guint sx_cores_count(void);

/* Runs @work on a new thread, which the caller's must join. NULL if the system grants none. */
SxHelper *sx_helper_start(void (*work)(gpointer data), gpointer data);

/* Waits for the work to end, and frees @self. */
void sx_helper_join(SxHelper *self);
