#include "app/jobs/frame-hold.h"
#include "gui/gui.h"

typedef struct {
    GtkWidget *widget;
    GtkWindow *window;
    SxFrameHold *hold;
    GString *log;
} Fixture;

static void
note(gpointer widget, char letter)
{
    g_string_append_c(g_object_get_data(widget, "log"), letter);
}

static void
wait_first(gint64 deadline, gpointer widget)
{
    note(widget, '1');
}

static void
wait_second(gint64 deadline, gpointer widget)
{
    note(widget, '2');
}

static void
draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    note(area, 'D');
}

static void
set_up(Fixture *fixture, gconstpointer data)
{
    fixture->widget = gtk_drawing_area_new();
    fixture->log = g_string_new(NULL);
    fixture->hold = sx_frame_hold_new(fixture->widget, wait_first, wait_second);
    g_object_set_data(G_OBJECT(fixture->widget), "log", fixture->log);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(fixture->widget), draw, NULL, NULL);
    fixture->window = sx_gui_show(fixture->widget, 100, 100);
}

static void
tear_down(Fixture *fixture, gconstpointer data)
{
    g_clear_pointer(&fixture->hold, sx_frame_hold_free);
    sx_gui_assert_finalizes(fixture->window);
    g_string_free(fixture->log, TRUE);
}

/* Returns what happens up to the drawing. */
static const char *
run_frame(Fixture *fixture)
{
    g_string_truncate(fixture->log, 0);
    gtk_widget_queue_draw(fixture->widget);
    sx_gui_wait_until(strchr(fixture->log->str, 'D'));
    return fixture->log->str;
}

static void
test_waits_once_before_drawing(Fixture *fixture, gconstpointer data)
{
    sx_frame_hold_request(fixture->hold);
    sx_frame_hold_request(fixture->hold);
    g_assert_cmpstr(run_frame(fixture), ==, "12D");
    g_assert_cmpstr(run_frame(fixture), ==, "D");

    sx_frame_hold_request(fixture->hold);
    g_clear_pointer(&fixture->hold, sx_frame_hold_free);
    g_assert_cmpstr(run_frame(fixture), ==, "D");
}

static void
note_layout(GtkWidget *widget)
{
    note(widget, 'L');
}

static void
test_layout_comes_between(Fixture *fixture, gconstpointer data)
{
    run_frame(fixture);
    g_signal_connect(fixture->widget, "resize", G_CALLBACK(note_layout), NULL);
    gtk_widget_set_margin_top(fixture->widget, 10);
    sx_frame_hold_request(fixture->hold);
    g_assert_cmpstr(run_frame(fixture), ==, "1L2D");
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    g_test_add("/frame-hold/waits-once-before-drawing", Fixture, NULL, set_up,
               test_waits_once_before_drawing, tear_down);
    g_test_add("/frame-hold/layout-comes-between", Fixture, NULL, set_up, test_layout_comes_between,
               tear_down);
    return g_test_run();
}
