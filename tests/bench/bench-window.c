/* Times the real window while a slider is dragged to and fro: from each of the slider's events to
 * the end of the first frame that shows its result. docs/performance.md says how to run it. */
#include "app/application.h"
#include "app/jobs/memory.h"
#include "app/renderer.h"
#include "app/views/diagram-pane.h"
#include "app/views/plot-widget.h"
#include "app/widgets/slider.h"
#include "app/window.h"
#include "base/setup.h"
#include "drag.h"
#include "gui/gui.h"
#include "lang/edit/edit.h"

#include <malloc.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define IDLE_SECONDS 3
#define SETTLING_SECONDS (SX_MEMORY_TRIM_DELAY_MS / 1e3 + 1)
#define MOST_FILES 16
#define START_TIME_FIELD 21
#define QUIET_SHARE 0.02 /* of a core */

/* The results whose delays are measured. */
enum {
    QUICK,
    SLOW,
    DIAGRAM,
    N_KINDS
};

typedef struct {
    SxSystem *system;
    gint64 time;
} Event;

typedef struct {
    const SxDrag *subject;
    GtkWindow *window;
    SxSession *session;
    SxPlotWidget *plane;
    SxPlotWidget *diagram; /* or NULL */
    GtkWidget *slider;

    GArray *events;             /* that are not yet wholly on screen */
    guint shown[N_KINDS];       /* how many of those have each kind of result there */
    GArray *latencies[N_KINDS]; /* in ms, likewise */
    guint n_events;
    guint n_pictures;
    gint64 longest_stall;
} Bench;

static gint64
read_clock(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
}

/* Resident memory, with the mapped files of libraries and fonts: its peak, or its present size. */
static double
megabytes(const char *field)
{
    g_autofree char *status = NULL;

    g_file_get_contents("/proc/self/status", &status, NULL, NULL);
    return status ? g_ascii_strtod(strstr(status, field) + strlen(field), NULL) / 1024 : NAN;
}

/* The seconds since the process began, by the wall clock. */
static double
get_age(void)
{
    g_autofree char *status = NULL;

    if (!g_file_get_contents("/proc/self/stat", &status, NULL, NULL))
        return NAN;

    g_auto(GStrv) fields = g_strsplit(status, " ", -1);
    return (double)read_clock(CLOCK_BOOTTIME) / G_USEC_PER_SEC -
           g_ascii_strtod(fields[START_TIME_FIELD], NULL) / (double)sysconf(_SC_CLK_TCK);
}

/* Runs the main loop, and keeps the longest time by the wall clock that it was not listening. */
static void
run_for(Bench *self, double seconds)
{
    gint64 end = g_get_monotonic_time() + (gint64)(seconds * G_USEC_PER_SEC);
    GMainContext *context = g_main_context_default();
    GPollFD files[MOST_FILES];

    g_main_context_acquire(context);
    for (gint64 woke = g_get_monotonic_time(); woke < end;) {
        int priority;
        int timeout;

        g_main_context_prepare(context, &priority);

        int count = g_main_context_query(context, priority, &timeout, files, MOST_FILES);
        gint64 now = g_get_monotonic_time();
        int left = (int)(MAX(end - now, 0) / G_TIME_SPAN_MILLISECOND) + 1;

        g_assert_cmpint(count, <=, MOST_FILES);
        self->longest_stall = MAX(self->longest_stall, now - woke);
        g_poll(files, count, timeout < 0 ? left : MIN(timeout, left));
        woke = g_get_monotonic_time();
        g_main_context_check(context, priority, files, count);
        g_main_context_dispatch(context);
    }
    g_main_context_release(context);
}

/* Returns the share of a core that the process took meanwhile. */
static double
measure_load(Bench *self, double seconds)
{
    gint64 before = read_clock(CLOCK_PROCESS_CPUTIME_ID);

    run_for(self, seconds);
    return (double)(read_clock(CLOCK_PROCESS_CPUTIME_ID) - before) / G_USEC_PER_SEC / seconds;
}

static void
wait_for_quiet(Bench *self)
{
    for (int i = 0;
         i < 120 && (measure_load(self, 0.5) > QUIET_SHARE || sx_session_is_busy(self->session));
         i++)
        continue;
}

/* GTK hands on the pointer's motion once a frame, as the frame begins. */
static gboolean
send_event(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    Bench *self = data;
    Event event = {NULL, g_get_monotonic_time()};

    g_signal_emit_by_name(self->slider, "dragged", sx_drag_value(self->subject, self->n_events++));
    event.system = sx_system_ref(sx_session_get_system(self->session));
    g_array_append_val(self->events, event);
    return G_SOURCE_CONTINUE;
}

/* Stale cycles are dimmed but shown, so the question is which event they belong to. */
static gboolean
shows(const SxRaster *raster, guint kind, SxSystem *system)
{
    SxPortrait *portrait = raster->portrait;
    const SxDiagram *diagram = raster->results.diagram;

    if (kind == QUICK)
        return portrait->system == system;
    if (kind == DIAGRAM)
        return diagram && diagram->system == system && diagram->has_cycles;

    g_autoptr(SxPortrait) trial = sx_portrait_new(system, &portrait->plane, 0, portrait);
    return trial->cycles && !trial->stale.has[SX_LAYER_CYCLES];
}

/* An event that was dropped for a newer one counts as shown along with that. */
static void
note_shown(Bench *self, guint kind, SxPlotWidget *plot)
{
    const SxRaster *raster = sx_plot_widget_get_raster(plot);

    for (guint last = self->shown[kind]; raster && last < self->events->len; last++) {
        if (!shows(raster, kind, g_array_index(self->events, Event, last).system))
            continue;
        self->n_pictures += kind == QUICK;
        for (; self->shown[kind] <= last; self->shown[kind]++) {
            gint64 sent = g_array_index(self->events, Event, self->shown[kind]).time;
            double latency = (double)(g_get_monotonic_time() - sent) / 1000;
            g_array_append_val(self->latencies[kind], latency);
        }
    }
}

static void
after_paint(Bench *self)
{
    note_shown(self, QUICK, self->plane);
    note_shown(self, SLOW, self->plane);
    if (self->diagram)
        note_shown(self, DIAGRAM, self->diagram);
    else
        self->shown[DIAGRAM] = self->events->len;

    guint done = MIN(MIN(self->shown[QUICK], self->shown[SLOW]), self->shown[DIAGRAM]);
    g_array_remove_range(self->events, 0, done);
    for (guint kind = 0; kind < N_KINDS; kind++)
        self->shown[kind] -= done;
}

static void
event_clear(gpointer event)
{
    sx_system_unref(((Event *)event)->system);
}

static void
place_orbits(Bench *self)
{
    SxSession *session = self->session;
    SxPlane plane = sx_session_get_plane(session);

    sx_session_apply(session,
                     sx_drag_place_orbits(self->subject, sx_session_get_document(session), &plane));
}

/* Shows the diagram along the parameter @name, and keeps it from following the dragged slider. */
static void
pin_diagram(Bench *self, const char *name)
{
    GtkWidget *window = GTK_WIDGET(self->window), *pane = NULL;
    SxDiagramPanel choice = *sx_session_get_document(self->session)->diagram;

    choice.along =
        (SxParameterAxis){sx_document_find_parameter(sx_session_get_document(self->session), name)};
    sx_session_apply(self->session,
                     sx_edit_set_diagram(sx_session_get_document(self->session), &choice));
    sx_gui_wait_until(pane = sx_gui_find_type(window, SX_TYPE_DIAGRAM_PANE, 0));
    wait_for_quiet(self);
    self->diagram = sx_pane_get_plot(SX_PANE(pane));
    for (guint k = 0; sx_gui_find_type(pane, GTK_TYPE_TOGGLE_BUTTON, k); k++) {
        GtkWidget *button = sx_gui_find_type(pane, GTK_TYPE_TOGGLE_BUTTON, k);

        if (g_strcmp0(gtk_button_get_icon_name(GTK_BUTTON(button)), "view-pin-symbolic") == 0)
            gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);
    }
}

static void
size_plane(Bench *self)
{
    GtkWidget *plane = GTK_WIDGET(self->plane);
    int width;
    int height;

    gtk_window_get_default_size(self->window, &width, &height);
    gtk_window_set_default_size(self->window, width + SX_DRAG_WIDTH - gtk_widget_get_width(plane),
                                height + SX_DRAG_HEIGHT - gtk_widget_get_height(plane));
    run_for(self, 0.5);
}

static void
drag(Bench *self, double seconds)
{
    const SxDocument *document = sx_session_get_document(self->session);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(self->window));
    gulong painted = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(after_paint), self);
    gint64 main_before = read_clock(CLOCK_THREAD_CPUTIME_ID);

    self->slider = sx_gui_find_type(GTK_WIDGET(self->window), SX_TYPE_SLIDER,
                                    sx_document_find_parameter(document, self->subject->parameter));
    sx_gui_move(self->slider, 0, 0);
    self->longest_stall = 0;
    g_signal_emit_by_name(self->slider, "grabbed");

    guint sender = gtk_widget_add_tick_callback(self->slider, send_event, self, NULL);
    double load = measure_load(self, seconds / 2);
    double halfway = megabytes("VmHWM:");
    load = (load + measure_load(self, seconds / 2)) / 2;
    gtk_widget_remove_tick_callback(self->slider, sender);
    g_signal_emit_by_name(self->slider, "released");
    g_signal_handler_disconnect(clock, painted);

    sx_drag_print("field, nullclines, equilibria and orbits", self->latencies[QUICK]);
    sx_drag_print("cycles and manifolds", self->latencies[SLOW]);
    if (self->diagram)
        sx_drag_print("the whole diagram along another parameter", self->latencies[DIAGRAM]);
    printf("  %-42s %.0f of %.0f\n", "pictures and events a second", self->n_pictures / seconds,
           self->n_events / seconds);
    printf("  %-42s %.1f ms, of which %.1f in the main thread\n", "CPU a picture",
           1000 * load * seconds / self->n_pictures,
           (double)(read_clock(CLOCK_THREAD_CPUTIME_ID) - main_before) / 1000 / self->n_pictures);
    printf("  %-42s %.1f ms\n", "longest turn of the main loop",
           (double)self->longest_stall / 1000);
    printf("  %-42s %.0f MB at most, %.0f at the end; %+.1f in the second half\n", "memory",
           megabytes("VmHWM:"), megabytes("VmRSS:"), megabytes("VmHWM:") - halfway);
}

static void
work_in_background(Bench *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxLayer layer = sx_model_is_noisy(&document->model) ? SX_LAYER_DENSITY : SX_LAYER_BASINS;

    self->longest_stall = 0;
    sx_session_apply(self->session, sx_edit_show_layer(document, layer, TRUE));
    wait_for_quiet(self);
    printf("  %-42s %.1f ms\n", "the same under basins, paths and diagrams",
           (double)self->longest_stall / 1000);
    run_for(self, SETTLING_SECONDS);
    printf("  %-42s %.2f%%\n", "CPU when idle", 100 * measure_load(self, IDLE_SECONDS));
}

static void
run_case(GtkApplication *application, const SxDrag *subject, double seconds, const char *along)
{
    SxWindow *window = sx_window_new(application);
    Bench self = {subject, GTK_WINDOW(window), sx_window_get_session(window)};

    sx_file_controller_open_gallery(sx_window_get_file_controller(window), subject->model);
    gtk_window_present(self.window);
    sx_gui_wait_until(sx_gui_find_type(GTK_WIDGET(window), SX_TYPE_PLOT_WIDGET, 0));
    self.plane = SX_PLOT_WIDGET(sx_gui_find_type(GTK_WIDGET(window), SX_TYPE_PLOT_WIDGET, 0));
    sx_gui_wait_until(sx_plot_widget_get_raster(self.plane));
    sx_gui_wait_for_frame(GTK_WIDGET(window));
    printf("%s\n  %-42s %.0f ms\n", subject->model, "launch to first portrait", 1000 * get_age());

    if (along)
        pin_diagram(&self, along);
    size_plane(&self);
    place_orbits(&self);
    wait_for_quiet(&self);
    self.events = g_array_new(FALSE, FALSE, sizeof(Event));
    g_array_set_clear_func(self.events, event_clear);
    for (int i = 0; i < N_KINDS; i++)
        self.latencies[i] = g_array_new(FALSE, FALSE, sizeof(double));
    drag(&self, seconds);
    wait_for_quiet(&self);
    printf("  %-42s %.1f MB\n", "heap in use after the drag",
           (double)mallinfo2().uordblks / 0x1p20);
    work_in_background(&self);

    g_array_unref(self.events);
    for (int i = 0; i < N_KINDS; i++)
        g_array_unref(self.latencies[i]);
    gtk_window_destroy(self.window);
}

int
main(int argc, char **argv)
{
    const SxDrag *subject = argc > 1 ? sx_drag_find(argv[1]) : NULL;

    if (!subject) {
        g_printerr("usage: %s MODEL [SECONDS [PARAMETER OF A DIAGRAM]]\n", argv[0]);
        return EXIT_FAILURE;
    }
    sx_process_setup();
    if (!sx_renderer_open_display(SX_DEVICE_FOLDER))
        g_error("There is no display.");

    g_autoptr(SxApplication) application = sx_application_new();
    g_application_register(G_APPLICATION(application), NULL, NULL);
    run_case(GTK_APPLICATION(application), subject, argc > 2 ? g_ascii_strtod(argv[2], NULL) : 10,
             argc > 3 ? argv[3] : NULL);
    return EXIT_SUCCESS;
}
