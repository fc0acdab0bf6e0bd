/* Making a figure in the window. */
#include "app/paper/forms.h"
#include "app/paper/sheet-view.h"
#include "app/views/plane-view.h"
#include "app/views/plot-widget.h"
#include "gui.h"

#define MODEL                                                                                      \
    "x' = y\ny' = -x - mu y\nparam mu = 0.25\nview x in [-1, 1], y in [-1, 1]\n"                   \
    "orbit x = 0.5, y = 0\ntime 10\n"

static void
test_panel_and_note(void)
{
    g_autoptr(SxSession) session =
        sx_gui_session_new(MODEL "note \"rest\" at x = 0, y = 0, offset 0, 0\n");
    GtkWidget *view = sx_plane_view_new(session);
    GtkWindow *window = sx_gui_show(view, 700, 600);
    GtkWidget *widget = sx_gui_find_type(view, SX_TYPE_PLOT_WIDGET, 0);
    SxPlotWidget *plot = SX_PLOT_WIDGET(widget);

    sx_gui_wait_until(sx_plot_widget_is_current(plot));
    gtk_widget_activate_action(widget, "plot.add-to-figure", NULL);
    g_assert_cmpuint(sx_session_get_document(session)->n_sheet_panels, ==, 1);
    sx_gui_wait_until(sx_plot_widget_is_current(plot));

    SxPoint from = sx_raster_place(sx_plot_widget_get_raster(plot), (SxPoint){0, 0});
    SxPoint to = sx_raster_place(sx_plot_widget_get_raster(plot), (SxPoint){-0.5, 0.5});
    sx_gui_drag(widget, from.x, from.y, to.x, to.y);

    const SxDocument *document = sx_session_get_document(session);
    g_assert_cmpfloat_with_epsilon(document->notes->at[0], -0.5, 0.01);
    g_assert_cmpfloat_with_epsilon(document->notes->at[1], 0.5, 0.01);
    g_assert_cmpfloat(document->portrait->view[0].range.lo, ==, -1);
    g_assert_cmpuint(document->study.n_starts, ==, 1);
    sx_session_undo(session);
    g_assert_cmpfloat(sx_session_get_document(session)->notes->at[0], ==, 0);
    sx_gui_assert_finalizes(window);
}

static void
test_click_revives(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL "panel phase: mu = 1\npanel time\n");
    GtkWidget *view = sx_sheet_view_new(session);
    GtkWindow *window = sx_gui_show(view, 400, 600);

    sx_gui_wait_until(sx_gui_find_label(view, "(b)"));
    sx_gui_wait_for_frame(view);
    sx_gui_click_at(sx_gui_find_id(view, "preview"), 100, 60);
    g_assert_cmpfloat(sx_session_get_document(session)->model.parameters->value, ==, 1);
    g_assert_true(sx_session_get_document(session)->sheet[0].live);
    sx_gui_assert_finalizes(window);
}

static void
test_keyboard(void)
{
    g_autoptr(SxSession) session =
        sx_gui_session_new(MODEL "panel time\npanel phase: mu = 1\npanel phase: mu = 2\n");
    GtkWidget *view = sx_sheet_view_new(session);
    GtkWindow *window = sx_gui_show(view, 400, 600);

    sx_gui_wait_until(sx_gui_find_label(view, "(a)"));
    g_assert_true(gtk_widget_grab_focus(sx_gui_find_id(view, "preview")));
    sx_gui_press(view, "Right Right Right Return");
    g_assert_cmpfloat(sx_session_get_document(session)->model.parameters->value, ==, 2);
    sx_gui_press(view, "shift+Left");
    g_assert_true(sx_session_get_document(session)->sheet[1].live);
    sx_gui_press(view, "Left Delete");
    g_assert_cmpuint(sx_session_get_document(session)->n_sheet_panels, ==, 2);
    g_assert_true(sx_session_get_document(session)->sheet[0].live);
    sx_gui_assert_finalizes(window);
}

static void
test_typed_limits(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);
    GtkWidget *origin = gtk_label_new("");
    GtkWindow *window = sx_gui_show(origin, 600, 400);

    sx_view_form_present(origin, session);
    sx_gui_wait_until(sx_gui_find_dialog(window));

    GtkWidget *dialog = GTK_WIDGET(sx_gui_find_dialog(window));
    sx_gui_wait_for_frame(dialog);
    sx_gui_type(dialog, "5");
    sx_gui_press(dialog, "Return");
    sx_gui_wait_until(sx_gui_find_label(dialog, "smaller end"));
    sx_gui_type(dialog, "-3");
    gtk_widget_activate_default(dialog);
    sx_gui_wait_until(!sx_gui_find_dialog(window));
    g_assert_cmpfloat(sx_session_get_document(session)->portrait->view[0].range.lo, ==, -3);
    sx_gui_assert_finalizes(window);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    g_test_add_func("/sheet/panel-and-note", test_panel_and_note);
    g_test_add_func("/sheet/click-revives", test_click_revives);
    g_test_add_func("/sheet/typed-limits", test_typed_limits);
    g_test_add_func("/sheet/keyboard", test_keyboard);
    return g_test_run();
}
