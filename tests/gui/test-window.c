/* Drives the real window with the pointer and the keyboard. */
#include "app/document/viewport.h"
#include "app/panels/model/equations-view.h"
#include "app/views/particle-layer.h"
#include "app/views/time-pane.h"
#include "app/widgets/slider.h"
#include "app/widgets/time-bar.h"
#include "gui/desk.h"
#include "lang/edit/edit.h"

#include <math.h>

/* Three pixels or so, in the first model's view. */
#define NEAR 0.008

static const SxDocument *
document(SxDesk *desk)
{
    return sx_session_get_document(desk->session);
}

static void
move_to(SxDesk *desk, double x, double y)
{
    SxPoint place = sx_desk_place(desk, x, y);

    sx_gui_move(GTK_WIDGET(desk->plane), place.x, place.y);
}

static void
click_at(SxDesk *desk, double x, double y)
{
    move_to(desk, x, y);
    sx_gui_xdotool("click --delay 0 1");
}

static void
drag(SxDesk *desk, double x, double y, double to_x, double to_y)
{
    SxPoint from = sx_desk_place(desk, x, y);
    SxPoint to = sx_desk_place(desk, to_x, to_y);

    sx_gui_drag(GTK_WIDGET(desk->plane), from.x, from.y, to.x, to.y);
}

static void
assert_start(SxDesk *desk, guint orbit, double x, double y)
{
    g_assert_cmpuint(orbit, <, document(desk)->study.n_starts);
    g_assert_cmpfloat_with_epsilon(document(desk)->study.starts[orbit].state[0], x, NEAR);
    g_assert_cmpfloat_with_epsilon(document(desk)->study.starts[orbit].state[1], y, NEAR);
}

/* Orbits run straight to (0.5, 0.5), so a test knows where nothing is drawn. */
static void
load_node(SxDesk *desk)
{
    sx_session_load(desk->session, "x' = 0.5 - x\ny' = 0.5 - y\nvar x in [0, 1]\nvar y in [0, 1]\n"
                                   "orbit x = 0.9, y = 0.5\ntime 4\n");
    sx_desk_settle(desk);
}

static void
drag_slider_to(SxDesk *desk, const char *name, double fraction)
{
    guint index = sx_document_find_parameter(document(desk), name);
    GtkWidget *slider = sx_gui_find_type(desk->window, SX_TYPE_SLIDER, index);
    double width = gtk_widget_get_width(slider);
    double middle = gtk_widget_get_height(slider) / 2.0;
    double position = sx_slider_scale_position(sx_slider_get_shown_scale(SX_SLIDER(slider)),
                                               document(desk)->model.parameters[index].value);

    sx_gui_drag(slider, position * width, middle, fraction * width, middle);
}

/* The cycle of the first model shrinks into its focus as K falls through 5/6. */
static void
test_click_drag_export(SxDesk *desk, gconstpointer unused)
{
    guint n_starts = document(desk)->study.n_starts;

    g_assert_cmpuint(sx_desk_settle(desk)->portrait->cycles->len, ==, 1);
    click_at(desk, 1.1, 0.2);
    assert_start(desk, n_starts, 1.1, 0.2);
    g_assert_cmpuint(sx_desk_settle(desk)->portrait->trajectories->len, ==, n_starts + 1);

    drag_slider_to(desk, "K", 0.15);
    g_assert_cmpuint(sx_desk_settle(desk)->portrait->cycles->len, ==, 0);
    sx_gui_wait_until(sx_gui_find_label(desk->window, "table focus"));

    sx_gui_click(sx_gui_find_id(desk->window, "export_button"));
    GtkWidget *dialog = sx_desk_wait_for_dialog(desk->window);
    sx_gui_wait_until(gtk_widget_is_sensitive(sx_gui_find_id(dialog, "save_button")));
    sx_gui_click(sx_gui_find_id(dialog, "save_button"));
    g_autofree char *svg = sx_desk_save_in_chooser(desk, dialog, "figure.svg");
    g_assert_nonnull(strstr(svg, "<svg"));
    g_assert_nonnull(strstr(svg, "Rosenzweig"));

    sx_session_undo(desk->session);
    g_assert_cmpuint(sx_desk_settle(desk)->portrait->cycles->len, ==, 1);
}

static void
test_orbits(SxDesk *desk, gconstpointer unused)
{
    load_node(desk);
    click_at(desk, 0.2, 0.2);
    drag(desk, 0.2, 0.2, 0.1, 0.7);
    assert_start(desk, 1, 0.1, 0.7);
    sx_gui_press(desk->window, "ctrl+z");
    assert_start(desk, 1, 0.2, 0.2);

    click_at(desk, 0.5, 0.5);
    g_assert_cmpint(sx_selection_get_selected(sx_session_get_selection(desk->session)).kind, ==,
                    SX_ITEM_EQUILIBRIUM);
    click_at(desk, 0.7, 0.5);
    sx_gui_press(desk->window, "Delete");
    g_assert_cmpuint(document(desk)->study.n_starts, ==, 1);
    assert_start(desk, 0, 0.2, 0.2);

    sx_gui_press(desk->window, "g");
    g_assert_cmpuint(document(desk)->study.n_starts, ==, 26);
    sx_gui_press(desk->window, "shift+Delete");
    g_assert_cmpuint(document(desk)->study.n_starts, ==, 0);
}

static void
test_view(SxDesk *desk, gconstpointer unused)
{
    load_node(desk);
    drag(desk, 0.4, 0.2, 0.2, 0.3);
    g_assert_cmpfloat_with_epsilon(sx_desk_settle(desk)->axes.x.range.lo, 0.2, NEAR);
    g_assert_cmpfloat_with_epsilon(sx_desk_settle(desk)->axes.y.range.lo, -0.1, NEAR);
    g_assert_cmpuint(document(desk)->study.n_starts, ==, 1);

    SxPoint before = sx_desk_place(desk, 0.4, 0.7);
    move_to(desk, 0.4, 0.7);
    sx_gui_xdotool("click --repeat 3 --delay 1 4");
    sx_gui_wait_until(sx_session_get_plane(desk->session).x.range.hi < 0.9);
    g_assert_cmpfloat(sx_point_distance(sx_desk_place(desk, 0.4, 0.7), before), <, 2);

    sx_gui_press(desk->window, "Home Right");
    g_assert_cmpfloat_with_epsilon(sx_desk_settle(desk)->axes.x.range.lo, 0.1, NEAR);
    sx_gui_press(desk->window, "f");
    g_assert_cmpfloat(sx_desk_settle(desk)->axes.x.range.lo, >, 0.3);
}

static void
test_linked_cursor(SxDesk *desk, gconstpointer unused)
{
    SxPlotWidget *series = SX_PLOT_WIDGET(sx_gui_find_type(desk->window, SX_TYPE_PLOT_WIDGET, 1));

    load_node(desk);
    move_to(desk, 0.7, 0.5);
    g_assert_cmpint(sx_selection_get_hovered(sx_session_get_selection(desk->session)).kind, ==,
                    SX_ITEM_ORBIT);
    g_assert_cmpfloat_with_epsilon(
        sx_selection_get_cursor_time(sx_session_get_selection(desk->session)), G_LN2, 0.03);

    sx_gui_wait_until(sx_plot_widget_is_current(series));
    SxPoint place = sx_raster_place(sx_plot_widget_get_raster(series), (SxPoint){3, 0.7});
    sx_gui_move(GTK_WIDGET(series), place.x, place.y);
    g_assert_cmpfloat_with_epsilon(
        sx_selection_get_cursor_time(sx_session_get_selection(desk->session)), 3, 0.03);
    g_assert_cmpint(sx_selection_get_hovered(sx_session_get_selection(desk->session)).kind, ==,
                    SX_ITEM_NONE);

    sx_gui_move(desk->window, 1, 1);
    g_assert_true(isnan(sx_selection_get_cursor_time(sx_session_get_selection(desk->session))));
}

static void
test_time_span(SxDesk *desk, gconstpointer unused)
{
    load_node(desk);
    sx_gui_click(sx_gui_find_id(desk->window, "time_span"));
    sx_gui_press(desk->window, "ctrl+a 2 5 Return");
    g_assert_cmpfloat(document(desk)->study.time, ==, 25);

    /* These keys are the entry's, and not the plane's. */
    sx_gui_press(desk->window, "Home minus g BackSpace Return");
    sx_gui_wait_until(sx_gui_find_label(desk->window, "above 0"));
    g_assert_cmpfloat(document(desk)->study.time, ==, 25);
    g_assert_cmpuint(document(desk)->study.n_starts, ==, 1);
}

static void
test_long_time_span_fits(SxDesk *desk, gconstpointer unused)
{
    load_node(desk);

    GtkWidget *span = sx_gui_find_id(desk->window, "time_span");
    GtkEditable *entry = GTK_EDITABLE(gtk_widget_get_first_child(span));

    sx_gui_click(span);
    sx_gui_press(desk->window, "ctrl+a 1 0 0 0 0 0 Return");
    g_assert_cmpstr(gtk_editable_get_text(entry), ==, "100000");
    g_assert_cmpint(gtk_editable_get_width_chars(entry), >=, 6);
}

static void
test_panels_fold(SxDesk *desk, gconstpointer unused)
{
    sx_gui_press(desk->window, "F9 shift+F9 ctrl+F9");
    g_assert_cmpfloat(sx_desk_settle(desk)->width, ==, gtk_widget_get_width(desk->window));
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_PLOT_WIDGET, 1));
}

static void
test_fits_small_screen(SxDesk *desk, gconstpointer unused)
{
    GtkRequisition least;

    gtk_widget_get_preferred_size(desk->window, &least, NULL);
    g_assert_cmpint(least.width, <=, 1024);
    g_assert_cmpint(least.height, <=, 700);

    /* A translated heading may be long. */
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Equilibria"));
    gtk_label_set_text(GTK_LABEL(sx_gui_find_label(desk->window, "Equilibria")),
                       "Equilibria, in a language that takes a good many words to say so");
    gtk_widget_get_preferred_size(desk->window, &least, NULL);
    g_assert_cmpint(least.width, <=, 1024);
}

static void
test_particles_come_and_go(SxDesk *desk, gconstpointer unused)
{
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_PARTICLE_LAYER, 0));
    sx_session_apply(desk->session, sx_edit_show_layer(document(desk), SX_LAYER_PARTICLES, TRUE));
    sx_desk_settle(desk);
    sx_gui_wait_for_frame(sx_gui_find_type(desk->window, SX_TYPE_PARTICLE_LAYER, 0));
    sx_session_undo(desk->session);
    sx_desk_settle(desk);
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_PARTICLE_LAYER, 0));
}

static void
test_copy_figure(SxDesk *desk, gconstpointer unused)
{
    GdkClipboard *clipboard = gtk_widget_get_clipboard(desk->window);

    sx_gui_press(desk->window, "ctrl+shift+c");
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Figure copied"));
    g_assert_true(
        gdk_content_formats_contain_mime_type(gdk_clipboard_get_formats(clipboard), "image/png"));
}

static void
test_close_mid_computation(SxDesk *desk, gconstpointer unused)
{
    sx_session_apply(desk->session, sx_edit_set_time(document(desk), 1e9));
    gtk_widget_activate_action(desk->window, "plane.fill", NULL);
    gtk_widget_activate_action(desk->window, "win.copy-figure", NULL);
    g_assert_true(sx_session_is_busy(desk->session));
    sx_session_mark_saved(desk->session);
    gtk_window_close(GTK_WINDOW(desk->window));
    sx_gui_wait_until(!desk->window);
}

static void
test_state_is_remembered(SxDesk *desk, gconstpointer unused)
{
    gtk_window_set_default_size(GTK_WINDOW(desk->window), 1100, 720);
    sx_gui_wait_until(gtk_widget_get_width(desk->window) <= 1100);
    sx_gui_press(desk->window, "shift+F9 ctrl+1");
    sx_desk_close(desk);
    sx_desk_open(desk);
    g_assert_cmpint(gtk_widget_get_width(desk->window), <=, 1100);
    g_assert_null(sx_gui_find_id(desk->window, "findings"));
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_TIME_PANE, 0));
}

static void
test_full_screen_enlarges(SxDesk *desk, gconstpointer unused)
{
    load_node(desk);

    double usual_height = sx_desk_settle(desk)->height;

    sx_gui_press(desk->window, "F11");
    sx_gui_wait_until(sx_desk_settle(desk)->zoom > 1);
    g_assert_cmpfloat(sx_desk_settle(desk)->height, >, usual_height);
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_EQUATIONS_VIEW, 0));
    g_assert_nonnull(sx_gui_find_type(desk->window, g_type_from_name("SxFloatingSliders"), 0));
    click_at(desk, 0.2, 0.8);
    assert_start(desk, 1, 0.2, 0.8);
    sx_gui_press(desk->window, "F11");
    sx_gui_wait_until(sx_desk_settle(desk)->zoom == 1);
    g_assert_nonnull(sx_gui_find_id(desk->window, "findings"));
}

static void
test_space_turns(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, "x' = -x\ny' = -y\nz' = -z\norbit x = 1, y = 1, z = 1\n");
    sx_viewport_set_axis_count(desk->session, 3);
    g_assert_cmpint(sx_desk_settle(desk)->plot, ==, SX_PLOT_SPACE);

    SxCamera before = document(desk)->portrait->camera;
    sx_gui_drag(GTK_WIDGET(desk->plane), 200, 200, 250, 225);
    g_assert_cmpfloat_with_epsilon(document(desk)->portrait->camera.azimuth, before.azimuth - 20,
                                   1);
    g_assert_cmpfloat_with_epsilon(document(desk)->portrait->camera.elevation,
                                   before.elevation + 10, 1);
    g_assert_cmpuint(document(desk)->study.n_starts, ==, 1);

    sx_gui_press(desk->window, "plus");
    g_assert_true(document(desk)->portrait->view[2].has_range);
    sx_gui_press(desk->window, "ctrl+z ctrl+z");
    g_assert_cmpfloat(document(desk)->portrait->camera.azimuth, ==, before.azimuth);
}

static void
test_moment_plays(SxDesk *desk, gconstpointer unused)
{
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_TIME_BAR, 0));
    sx_session_load(desk->session, "x' = y\ny' = sin(t) - x - y\nperiod 2 pi\n");
    sx_desk_settle(desk);

    GtkWidget *bar = sx_gui_find_type(desk->window, SX_TYPE_TIME_BAR, 0);
    GtkWidget *play = sx_gui_find_type(bar, GTK_TYPE_TOGGLE_BUTTON, 0);
    sx_gui_click(play);
    sx_gui_wait_until(document(desk)->portrait->moment > 0.1);
    sx_gui_click(play);
    sx_session_undo(desk->session);
    g_assert_cmpfloat(document(desk)->portrait->moment, ==, 0);
}

static void
test_cloud_plays_once(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, "dx = -x dt + 0.1 dW1\ndy = -y dt + 0.1 dW2\n"
                                   "orbit x = 1, y = 1\ntime 2\nshow cloud\n");
    sx_gui_wait_until(sx_plot_widget_get_cloud_time(desk->plane) >= 0);
    sx_gui_wait_until(isnan(sx_plot_widget_get_cloud_time(desk->plane)));
    g_assert_false(sx_session_is_modified(desk->session));

    GtkWidget *bar = sx_gui_find_type(desk->window, SX_TYPE_TIME_BAR, 0);
    GtkToggleButton *play = GTK_TOGGLE_BUTTON(sx_gui_find_type(bar, GTK_TYPE_TOGGLE_BUTTON, 0));
    gtk_toggle_button_set_active(play, TRUE);
    sx_gui_wait_until(sx_plot_widget_get_cloud_time(desk->plane) > 0.1);

    double stopped = sx_plot_widget_get_cloud_time(desk->plane);
    gtk_toggle_button_set_active(play, FALSE);
    g_assert_cmpfloat(document(desk)->portrait->moment, ==, stopped);
}

static void
test_axes_menu(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, "x' = -x\ny' = -y\nall_of_it = x + y\n");
    sx_desk_settle(desk);
    sx_gui_click(sx_gui_find_id(desk->window, "axes_button"));
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Logarithmic"));
    gtk_widget_activate(gtk_widget_get_parent(sx_gui_find_label(desk->window, "Logarithmic")));
    sx_gui_wait_until(document(desk)->portrait->view[0].log);
    g_assert_true(sx_desk_settle(desk)->axes.x.log);
}

/* A slider that is dragged to and fro across a Hopf point sends its messages this quickly. */
static void
test_messages_in_quick_succession(SxDesk *desk, gconstpointer unused)
{
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", TRUE, NULL);
    for (int i = 0; i < 60; i++) {
        g_autofree char *text = g_strdup_printf("<Message> number %d.", i);

        sx_session_show_message(desk->session, text);
        sx_gui_wait_for_frame(desk->window);
        g_assert_nonnull(sx_gui_find_label(desk->window, text));
    }
    g_assert_null(sx_gui_find_label(desk->window, "number 58."));
    sx_gui_wait_until(!sx_gui_find_label(desk->window, "number"));
    sx_session_show_message(desk->session, "Another");
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Another"));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
}

static void
test_editor_closes_while_it_scrolls(SxDesk *desk, gconstpointer unused)
{
    g_autofree char *blank_lines = g_strnfill(200, '\n');
    g_autofree char *text = g_strconcat("x' = -x", blank_lines, "y' = -y", NULL);

    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", TRUE, NULL);
    sx_session_load(desk->session, text);
    gtk_widget_activate_action(desk->window, "win.edit", NULL);
    sx_gui_wait_for_frame(desk->window);

    GtkTextView *view = GTK_TEXT_VIEW(sx_gui_find_type(desk->window, GTK_TYPE_TEXT_VIEW, 0));
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view));
    sx_gui_wait_until(gtk_adjustment_get_upper(scroll) > 1000);
    sx_gui_wait_for_frame(GTK_WIDGET(view));
    g_signal_emit_by_name(view, "move-viewport", GTK_SCROLL_ENDS,
                          gtk_adjustment_get_value(scroll) > 500 ? -1 : 1);
    sx_file_controller_open_gallery(desk->controller, "hopf");
    g_assert_false(gtk_widget_get_mapped(GTK_WIDGET(view)));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/window/click-drag-export", test_click_drag_export);
    sx_desk_add_test("/window/orbits", test_orbits);
    sx_desk_add_test("/window/view", test_view);
    sx_desk_add_test("/window/linked-cursor", test_linked_cursor);
    sx_desk_add_test("/window/time-span", test_time_span);
    sx_desk_add_test("/window/long-time-span-fits", test_long_time_span_fits);
    sx_desk_add_test("/window/panels-fold", test_panels_fold);
    sx_desk_add_test("/window/fits-small-screen", test_fits_small_screen);
    sx_desk_add_test("/window/particles-come-and-go", test_particles_come_and_go);
    sx_desk_add_test("/window/copy-figure", test_copy_figure);
    sx_desk_add_test("/window/close-mid-computation", test_close_mid_computation);
    sx_desk_add_test("/window/state-is-remembered", test_state_is_remembered);
    sx_desk_add_test("/window/full-screen-enlarges", test_full_screen_enlarges);
    sx_desk_add_test("/window/space-turns", test_space_turns);
    sx_desk_add_test("/window/moment-plays", test_moment_plays);
    sx_desk_add_test("/window/cloud-plays-once", test_cloud_plays_once);
    sx_desk_add_test("/window/axes-menu", test_axes_menu);
    sx_desk_add_test("/window/messages-in-quick-succession", test_messages_in_quick_succession);
    sx_desk_add_test("/window/editor-closes-while-it-scrolls", test_editor_closes_while_it_scrolls);
    return sx_desk_run_tests();
}
