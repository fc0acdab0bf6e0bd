/* Opens every gallery model and preset in the real window, and times it by the wall clock until the
 * last of its layers, panes and slider marks has come. */
#include "app/application.h"
#include "app/jobs/diagram-jobs.h"
#include "app/renderer.h"
#include "app/views/plot-widget.h"
#include "app/window.h"
#include "base/setup.h"
#include "bench.h"
#include "gui/gui.h"
#include "openings.h"

#include <stdio.h>

#define WIDTH 1400
#define HEIGHT 900
#define TARGET 1 /* second */

/* The work is over when the process has been this idle for longer than any job waits. */
#define QUIET_MS 400
#define QUIET_SHARE 0.02 /* of a core */

typedef struct {
    GtkApplication *application;
    gint64 last_result;
    GArray *times;
    guint n_over;
} Bench;

static void
note_result(Bench *self)
{
    self->last_result = g_get_monotonic_time();
}

static void
watch_plots(Bench *self, GtkWidget *widget)
{
    if (SX_IS_PLOT_WIDGET(widget))
        g_signal_connect_swapped(widget, "drawn", G_CALLBACK(note_result), self);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        watch_plots(self, child);
}

static void
set_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
}

static void
wait_for_quiet(SxSession *session)
{
    for (double load = 1; load > QUIET_SHARE || sx_session_is_busy(session);) {
        double before = sx_bench_cpu_clock();
        gboolean elapsed = FALSE;

        g_timeout_add_once(QUIET_MS, set_flag, &elapsed);
        while (!elapsed)
            g_main_context_iteration(NULL, TRUE);
        load = (sx_bench_cpu_clock() - before) * 1000 / QUIET_MS;
    }
}

/* Each gets a window of its own, so that no pane is left open from the one before. */
static void
open_case(const char *name, const char *text, gpointer data)
{
    Bench *self = data;
    SxWindow *window = sx_window_new(self->application);
    SxSession *session = sx_window_get_session(window);

    sx_session_load(session, "x' = -x\n");
    gtk_window_set_default_size(GTK_WINDOW(window), WIDTH, HEIGHT);
    gtk_window_present(GTK_WINDOW(window));
    wait_for_quiet(session);
    watch_plots(self, GTK_WIDGET(window));
    g_signal_connect_swapped(session, "notify::portrait", G_CALLBACK(note_result), self);
    g_signal_connect_swapped(sx_diagram_jobs_of_session(session), "changed",
                             G_CALLBACK(note_result), self);

    gint64 began = g_get_monotonic_time();
    double cpu = sx_bench_cpu_clock();
    sx_session_load(session, text);
    wait_for_quiet(session);

    double seconds = (double)(self->last_result - began) / G_USEC_PER_SEC;
    printf("%8.2f %8.2f  %s\n", seconds, sx_bench_cpu_clock() - cpu, name);
    fflush(stdout);
    g_array_append_val(self->times, seconds);
    self->n_over += seconds > TARGET;
    gtk_window_destroy(GTK_WINDOW(window));
}

/* Usage: bench-window-opening [PATTERN...] */
int
main(int argc, char **argv)
{
    sx_process_setup();
    if (!sx_renderer_open_display(SX_DEVICE_FOLDER))
        g_error("There is no display.");

    g_autoptr(SxApplication) application = sx_application_new();
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    Bench self = {GTK_APPLICATION(application), .times = times};

    g_application_register(G_APPLICATION(application), NULL, NULL);
    printf("Seconds until all is complete\n%8s %8s\n", "wall", "CPU");
    sx_openings_foreach(argv + 1, open_case, &self);
    printf("%8.2f is the median; %u of %u take more than %d\n", sx_bench_percentile(times, 50),
           self.n_over, times->len, TARGET);
    return EXIT_SUCCESS;
}
