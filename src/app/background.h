/* Long work that gives way to what must be on screen within a frame. */
#pragma once

#include <gio/gio.h>

/* Lowers the calling thread's priority for good, and so that of the threads that it starts. Each
 * step about halves its share of a busy core. */
void sx_background_give_way(guint steps);

/* As g_task_run_in_thread(), but on a thread of its own that gives way. */
void sx_background_run(GTask *task, GTaskThreadFunc work);
