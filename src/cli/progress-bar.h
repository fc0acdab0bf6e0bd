/* A progress bar on standard error. It shows only on a terminal, once the work has taken a while,
 * and leaves no trace. */
#pragma once

#include <glib.h>

typedef struct {
    const char *title;
    gint64 due; /* the monotonic time of the next drawing */
    gboolean is_shown;
} SxProgressBar;

/* @title is translated, and must outlive the bar. */
SxProgressBar sx_progress_bar_begin(const char *title);

/* @share goes from 0 to 1. @progress is an SxProgressBar, so that this can serve as a callback;
 * only one thread may call it at a time. */
void sx_progress_bar_show(double share, gpointer progress);

/* Call it before printing anything else. */
void sx_progress_bar_end(SxProgressBar *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxProgressBar, sx_progress_bar_end)
