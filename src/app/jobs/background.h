/* Work on other threads: how it gives way to what must be on screen within a frame, and how it
 * calls the main loop. */
#pragma once

#include <gio/gio.h>

/* Puts the calling thread behind the main one for good, and so the threads that it starts. Each
 * further step about halves its share of a busy core. */
void sx_background_give_way(guint steps);

/* As g_task_run_in_thread(), but on a thread of its own that gives way. */
void sx_background_run(GTask *task, GTaskThreadFunc work);

/* A source in the main loop that calls @callback once for each g_source_set_ready_time(), from
 * whatever thread. */
GSource *sx_background_bell_new(GSourceFunc callback, gpointer data);
void sx_background_bell_free(GSource *bell);
