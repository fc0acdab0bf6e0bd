#include "cli/progress-bar.h"

#include <stdio.h>

#define WIDTH 30
#define PATIENCE (G_TIME_SPAN_SECOND / 3)
#define INTERVAL (G_TIME_SPAN_SECOND / 10)
#define CLEAR_LINE "\r\033[K"

SxProgressBar
sx_progress_bar_begin(const char *title)
{
    /* GLib's name for a terminal that knows escape sequences. */
    gboolean is_watched =
        g_log_writer_supports_color(fileno(stderr)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;

    return (SxProgressBar){title, is_watched ? g_get_monotonic_time() + PATIENCE : G_MAXINT64};
}

void
sx_progress_bar_show(double share, gpointer progress)
{
    SxProgressBar *self = progress;
    gint64 now = g_get_monotonic_time();

    if (now < self->due)
        return;

    g_autoptr(GString) bar = g_string_new(NULL);
    for (guint i = 1; i <= WIDTH; i++)
        g_string_append_c(bar, i <= share * WIDTH ? '#' : '.');
    g_printerr(CLEAR_LINE "%s [%s] %3.0f%%", self->title, bar->str, 100 * share);
    self->due = now + INTERVAL;
    self->is_shown = TRUE;
}

void
sx_progress_bar_end(SxProgressBar *self)
{
    if (self->is_shown)
        g_printerr(CLEAR_LINE);
    self->is_shown = FALSE;
}
