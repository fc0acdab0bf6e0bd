#include "gui/desk.h"
#include "support/support.h"

#define LINE "y' = a\nparam a = 1\norbit y = 1\ntime 3\ndata \"d\": t, y; 0, 1; 1, 3; 2, 4; 3, 8\n"

static double
slope(SxDesk *desk)
{
    return sx_session_get_document(desk->session)->model.parameters[0].value;
}

static GtkWidget *
open_section(SxDesk *desk, const char *text)
{
    sx_session_load(desk->session, text);
    sx_desk_settle(desk);
    sx_gui_wait_until(sx_gui_find_id(desk->window, "choices"));
    return gtk_widget_get_parent(sx_gui_find_id(desk->window, "choices"));
}

static void
test_fit_is_one_step(SxDesk *desk, gconstpointer unused)
{
    GtkWidget *section = open_section(desk, LINE);
    GtkWidget *button = sx_gui_find_id(section, "fit_button");

    g_assert_false(gtk_widget_is_sensitive(button));
    sx_gui_click(sx_gui_find_type(section, GTK_TYPE_TOGGLE_BUTTON, 0));
    sx_gui_click(sx_gui_find_type(section, GTK_TYPE_TOGGLE_BUTTON, 1));
    sx_gui_wait_until(sx_gui_find_label(section, "not the best fit"));

    g_autofree char *chosen = g_strdup(sx_session_get_text(desk->session));
    g_assert_nonnull(strstr(chosen, "fit a, y"));
    sx_gui_click(button);
    sx_gui_wait_until(!sx_gui_find_label(section, "Cancel") && sx_gui_find_label(section, "AIC"));
    sx_assert_close(slope(desk), 2.2, 1e-12);
    sx_session_undo(desk->session);
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, chosen);
}

static void
test_cancel_takes_back(SxDesk *desk, gconstpointer unused)
{
    GtkWidget *button = sx_gui_find_id(open_section(desk, LINE "fit a, y\n"), "fit_button");

    g_signal_emit_by_name(button, "clicked");
    sx_gui_wait_until(slope(desk) != 1);
    g_signal_emit_by_name(button, "clicked");
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, LINE "fit a, y\n");
    g_assert_false(sx_session_can_undo(desk->session));
}

static void
test_typing_ends_it(SxDesk *desk, gconstpointer unused)
{
    GtkWidget *button = sx_gui_find_id(open_section(desk, LINE "fit a, y\n"), "fit_button");

    g_signal_emit_by_name(button, "clicked");
    sx_gui_wait_until(slope(desk) != 1);
    sx_session_set_text(desk->session, LINE "fit y\n");
    g_assert_cmpstr(gtk_button_get_label(GTK_BUTTON(button)), ==, "Fit");
    sx_desk_settle(desk);
    g_assert_cmpfloat(slope(desk), ==, 1);

    /* Nor may a fit outlive its window. */
    g_signal_emit_by_name(button, "clicked");
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/fit/is-one-step", test_fit_is_one_step);
    sx_desk_add_test("/fit/cancel-takes-back", test_cancel_takes_back);
    sx_desk_add_test("/fit/typing-ends-it", test_typing_ends_it);
    return sx_desk_run_tests();
}
