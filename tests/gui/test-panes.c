/* The plots of parameters, under the pointer. */
#include "app/jobs/diagram-jobs.h"
#include "app/panels/model/parameter-row.h"
#include "app/views/diagram-pane.h"
#include "app/views/regime-pane.h"
#include "gui/desk.h"
#include "lang/edit/edit.h"

/* The cycle is a circle of radius √a, and its period is 2π/b. */
#define HOPF                                                                                       \
    "x' = a x - b y - x (x^2 + y^2)\ny' = b x + a y - y (x^2 + y^2)\n"                             \
    "param a = -0.5 in [-1, 1]\nparam b = 1 in [0.5, 2]\nvar x in [-2, 2]\nvar y in [-2, 2]\n"

#define CANARD_VALUE 0.6644227

static double
value_of(SxDesk *desk, const char *name)
{
    const SxDocument *document = sx_session_get_document(desk->session);

    return document->model.parameters[sx_document_find_parameter(document, name)].value;
}

static SxPlotWidget *
settle_pane(SxDesk *desk, GType type)
{
    sx_gui_wait_until(sx_gui_find_type(desk->window, type, 0));

    SxPane *pane = SX_PANE(sx_gui_find_type(desk->window, type, 0));
    sx_gui_wait_for_frame(GTK_WIDGET(pane));
    sx_gui_wait_until(SX_PANE_GET_CLASS(pane)->get_progress(pane) == 1 &&
                      sx_plot_widget_is_current(sx_pane_get_plot(pane)));
    return sx_pane_get_plot(pane);
}

static void
drag(SxPlotWidget *plot, SxPoint from, SxPoint to)
{
    from = sx_raster_place(sx_plot_widget_get_raster(plot), from);
    to = sx_raster_place(sx_plot_widget_get_raster(plot), to);
    sx_gui_drag(GTK_WIDGET(plot), from.x, from.y, to.x, to.y);
}

static const SxSolution *
get_held(SxDesk *desk)
{
    return sx_diagram_jobs_get_held(sx_diagram_jobs_of_session(desk->session));
}

static void
test_orbit_diagram(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, "N(t + 1) = N exp(r (1 - N/K))\nparam r = 1 in [0.5, 1.5]\n"
                                   "param K = 1\norbit N = 0.5");

    SxPlotWidget *plot = settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    g_autoptr(SxOrbitDiagram) before =
        sx_orbit_diagram_ref(sx_plot_widget_get_raster(plot)->results.orbits);
    g_assert_cmpfloat_with_epsilon(before->covered.hi, 1, 1e-6);

    sx_session_apply(desk->session,
                     sx_edit_set_parameter(sx_session_get_document(desk->session), 0, 1.2));
    plot = settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    g_assert_true(sx_plot_widget_get_raster(plot)->results.orbits == before);

    sx_session_apply(desk->session,
                     sx_edit_set_parameter(sx_session_get_document(desk->session), 1, 2));
    plot = settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    g_assert_cmpfloat_with_epsilon(sx_plot_widget_get_raster(plot)->results.orbits->covered.hi, 2,
                                   1e-6);
}

static void
test_cursor_is_slider(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, HOPF);

    SxPlotWidget *plot = settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    cairo_surface_t *surface = cairo_surface_reference(sx_plot_widget_get_raster(plot)->surface);
    drag(plot, (SxPoint){-0.8, 0.8}, (SxPoint){0.3, 0.9});
    g_assert_cmpfloat_with_epsilon(value_of(desk, "a"), 0.3, 0.02);
    g_assert_null(get_held(desk));
    g_assert_true(sx_plot_widget_get_raster(settle_pane(desk, SX_TYPE_DIAGRAM_PANE))->surface ==
                  surface);
    cairo_surface_destroy(surface);

    sx_gui_press(desk->window, "ctrl+z");
    g_assert_cmpfloat(value_of(desk, "a"), ==, -0.5);
    drag(plot, (SxPoint){0.01, 0}, (SxPoint){0.01, 0});
    g_assert_cmpfloat_with_epsilon(value_of(desk, "a"), 0, 1e-7);
}

static void
test_drag_along_cycles(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, HOPF);
    drag(settle_pane(desk, SX_TYPE_DIAGRAM_PANE), (SxPoint){0.25, 0.5}, (SxPoint){0.64, 0.8});
    g_assert_cmpfloat_with_epsilon(value_of(desk, "a"), 0.64, 0.03);
    g_assert_cmpfloat_with_epsilon(get_held(desk)->extents[0].max, sqrt(value_of(desk, "a")), 5e-3);

    sx_session_apply(desk->session,
                     sx_edit_set_parameter(sx_session_get_document(desk->session), 1, 2));
    g_assert_null(get_held(desk));
}

static void
test_follows_slider(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, HOPF);
    settle_pane(desk, SX_TYPE_DIAGRAM_PANE);

    GtkWidget *pane = sx_gui_find_type(desk->window, SX_TYPE_DIAGRAM_PANE, 0);
    GtkWidget *pin = sx_gui_find_type(sx_gui_find_id(pane, "tools"), GTK_TYPE_TOGGLE_BUTTON, 1);

    gtk_widget_activate_action(pane, "panes.follow-slider", "u", 1);
    g_assert_cmpuint(sx_session_get_document(desk->session)->diagram->along.parameter, ==, 1);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(pin), TRUE);
    gtk_widget_activate_action(pane, "panes.follow-slider", "u", 0);
    g_assert_cmpuint(sx_session_get_document(desk->session)->diagram->along.parameter, ==, 1);
}

/* The cycle grows by much of the box while the parameter stays within a pixel. */
static void
test_canard_unfolds(SxDesk *desk, gconstpointer unused)
{
    sx_file_controller_open_gallery(desk->controller, "canard");

    SxPlotWidget *plot = settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    GtkWidget *pane = sx_gui_find_type(desk->window, SX_TYPE_DIAGRAM_PANE, 0);
    SxRange widths = {INFINITY, -INFINITY};

    GtkWidget *play = sx_gui_find_type(sx_gui_find_id(pane, "tools"), GTK_TYPE_TOGGLE_BUTTON, 0);
    /* At its very top, which the handle above must leave alone. */
    sx_gui_click_at(play, gtk_widget_get_width(play) / 2.0, 1);
    sx_gui_wait_until(get_held(desk));
    sx_gui_wait_until(get_held(desk)->position > 0);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(play), FALSE);

    const SxRaster *raster = sx_plot_widget_get_raster(plot);
    while (get_held(desk)->position < 1) {
        SxExtent extent = get_held(desk)->extents[0];

        if (fabs(value_of(desk, "delta") - CANARD_VALUE) < 1e-5)
            widths = (SxRange){fmin(widths.lo, extent.max - extent.min),
                               fmax(widths.hi, extent.max - extent.min)};
        g_assert_true(SX_PANE_GET_CLASS(pane)->step(SX_PANE(pane), raster, (SxPoint){0, -5}));
    }
    g_assert_cmpfloat(widths.hi - widths.lo, >, 0.3);
}

static void
test_zoom_and_show_all(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, HOPF);

    SxPlotWidget *plot = settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    gtk_widget_grab_focus(GTK_WIDGET(plot));
    sx_gui_press(desk->window, "plus");
    settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    g_assert_cmpfloat_with_epsilon(sx_plot_widget_get_raster(plot)->axes.x.range.hi, 2.0 / 3, 0.01);
    g_assert_cmpfloat(sx_session_get_plane(desk->session).x.range.hi, ==, 2);
    sx_gui_press(desk->window, "Home");
    settle_pane(desk, SX_TYPE_DIAGRAM_PANE);
    g_assert_cmpfloat(sx_plot_widget_get_raster(plot)->axes.x.range.hi, ==, 1);
}

static void
test_map_sets_both(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, "x' = x (a - b - x)\nparam a = 0.2 in [0, 1]\n"
                                   "param b = 0.8 in [0, 1]\nvar x in [0, 2]\n");
    sx_gui_press(desk->window, "ctrl+3");

    SxPlotWidget *plot = settle_pane(desk, SX_TYPE_REGIME_PANE);
    const SxRegimeMap *map = sx_plot_widget_get_raster(plot)->results.regimes;
    drag(plot, (SxPoint){0.5, 0.6}, (SxPoint){0.7, 0.3});
    g_assert_cmpfloat_with_epsilon(value_of(desk, "a"), 0.7, 0.02);
    g_assert_cmpfloat_with_epsilon(value_of(desk, "b"), 0.3, 0.02);
    g_assert_true(
        sx_plot_widget_get_raster(settle_pane(desk, SX_TYPE_REGIME_PANE))->results.regimes == map);
}

/* With no ranges written, both the box and the sliders' ranges follow the values. */
static void
test_regime_map_stays_under_a_click(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, "x' = x (a - x) - b\nparam a = 1\nparam b = 0.1\n");
    sx_gui_press(desk->window, "ctrl+3");

    SxPlotWidget *plot = settle_pane(desk, SX_TYPE_REGIME_PANE);
    const SxRegimeMap *map = sx_plot_widget_get_raster(plot)->results.regimes;
    SxPoint corner = {0.95 * map->axes[0].range.hi, 0.95 * map->axes[1].range.hi};

    drag(plot, corner, corner);
    g_assert_cmpfloat_with_epsilon(value_of(desk, "a"), corner.x, 0.02 * corner.x);
    g_assert_true(
        sx_plot_widget_get_raster(settle_pane(desk, SX_TYPE_REGIME_PANE))->results.regimes == map);
}

static void
test_panes_only_where_they_apply(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, "x' = y\ny' = -x\n");
    sx_desk_settle(desk);
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_DIAGRAM_PANE, 0));
    g_assert_null(sx_gui_find_id(desk->window, "regimes_button"));

    sx_session_set_text(desk->session, HOPF);

    int height = gtk_widget_get_height(GTK_WIDGET(settle_pane(desk, SX_TYPE_DIAGRAM_PANE)));
    gtk_widget_activate_action(desk->window, "panes.enlarge", "i", SX_PLOT_BIFURCATION);
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(settle_pane(desk, SX_TYPE_DIAGRAM_PANE))), >,
                    height);
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_PANE, 1));
}

static void
test_slider_opens_its_diagram(SxDesk *desk, gconstpointer unused)
{
    sx_session_load(desk->session, HOPF);
    gtk_widget_activate_action(desk->window, "panes.diagram", NULL);
    sx_gui_wait_for_frame(desk->window);
    g_assert_null(sx_gui_find_type(desk->window, SX_TYPE_DIAGRAM_PANE, 0));

    GtkWidget *row = sx_gui_find_type(desk->window, SX_TYPE_PARAMETER_ROW, 1);
    gtk_menu_button_popup(GTK_MENU_BUTTON(sx_gui_find_id(row, "range")));

    GtkWidget *button = sx_gui_find_id(row, "diagram");
    g_assert_true(gtk_widget_is_sensitive(button));
    g_signal_emit_by_name(button, "clicked");

    const SxRaster *raster = sx_plot_widget_get_raster(settle_pane(desk, SX_TYPE_DIAGRAM_PANE));
    g_assert_cmpuint(raster->results.diagram->sweep.parameter, ==, 1);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/panes/cursor-is-slider", test_cursor_is_slider);
    sx_desk_add_test("/panes/drag-along-cycles", test_drag_along_cycles);
    sx_desk_add_test("/panes/follows-slider", test_follows_slider);
    sx_desk_add_test("/panes/orbit-diagram", test_orbit_diagram);
    sx_desk_add_test("/panes/canard-unfolds", test_canard_unfolds);
    sx_desk_add_test("/panes/zoom-and-show-all", test_zoom_and_show_all);
    sx_desk_add_test("/panes/slider-opens-its-diagram", test_slider_opens_its_diagram);
    sx_desk_add_test("/panes/map-sets-both", test_map_sets_both);
    sx_desk_add_test("/panes/regime-map-stays-under-a-click", test_regime_map_stays_under_a_click);
    sx_desk_add_test("/panes/panes-only-where-they-apply", test_panes_only_where_they_apply);
    return sx_desk_run_tests();
}
