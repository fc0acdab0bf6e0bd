#include "app/document/comparing.h"
#include "app/window-private.h"
#include "gui/desk.h"

static const SxDocument *
document(SxDesk *desk)
{
    return sx_session_get_document(desk->session);
}

static void
test_ghost(SxDesk *desk, gconstpointer unused)
{
    sx_gui_press(desk->window, "p");
    g_assert_cmpuint(document(desk)->n_comparisons, ==, 1);
    g_assert_true(document(desk)->comparisons[0].ghost);

    sx_gui_click(sx_gui_find_id(desk->window, "compare_button"));
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Remove “"));
    gtk_widget_activate(gtk_widget_get_parent(sx_gui_find_label(desk->window, "Remove “")));
    sx_gui_wait_until(document(desk)->n_comparisons == 0);
}

static void
test_overlay(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) good = sx_desk_write(desk, "good.phase", "x' = -x\ny' = -y\norbit x = 1\n");
    g_autoptr(GFile) bad = sx_desk_write(desk, "bad.phase", "x' = -x\ny' = (\n");

    sx_comparing_overlay(desk->session, GTK_WINDOW(desk->window), bad, FALSE);
    sx_desk_answer(desk, "bad.phase:", "Close");
    sx_comparing_overlay(desk->session, GTK_WINDOW(desk->window), good, TRUE);
    g_assert_cmpuint(document(desk)->n_comparisons, ==, 1);
    g_assert_true(document(desk)->comparisons[0].linked);
    g_assert_cmpstr(document(desk)->comparisons[0].label, ==, "good.phase");
}

static void
test_observations(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file =
        sx_desk_write(desk, "counts.CSV", "Year;<hare>;Lynx\n1900;0,3;0,4\n1901;0,47;0,61\n");

    sx_window_receive_files(SX_WINDOW(desk->window), &(GSList){file});

    /* Giving the lynx the role of x takes it from the hare. */
    GtkWidget *dialog = sx_desk_wait_for_dialog(desk->window);
    adw_combo_row_set_selected(ADW_COMBO_ROW(sx_gui_find_type(dialog, ADW_TYPE_COMBO_ROW, 2)), 3);
    sx_desk_answer(desk, "has 2 rows", "Import");

    g_assert_cmpuint(document(desk)->n_data_sets, ==, 1);
    g_assert_cmpfloat(document(desk)->data_sets[0].origin, ==, 1900);
    g_assert_cmpfloat(sx_data_set_get_column(&document(desk)->data_sets[0], 0)[1], ==, 0.61);
    g_assert_null(sx_data_set_get_column(&document(desk)->data_sets[0], 1));
}

static void
test_left_out_column_is_named(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file =
        sx_desk_write(desk, "r.csv", "\"t\" \"x\" \"<b>\"\n\"1\" 0 0.3 dry\n\"2\" 5 0.4 wet\n");

    sx_window_receive_files(SX_WINDOW(desk->window), &(GSList){file});
    sx_desk_answer(desk, "“<b>” is left out", "Import");
    g_assert_cmpfloat(sx_data_set_get_column(&document(desk)->data_sets[0], SX_DATA_TIME)[1], ==,
                      5);
}

static void
test_bad_table(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file = sx_desk_write(desk, "words.csv", "just words\n");

    sx_window_receive_files(SX_WINDOW(desk->window), &(GSList){file});
    sx_desk_answer(desk, "words.csv", "Close");
    g_assert_false(sx_session_is_modified(desk->session));
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/comparing/ghost", test_ghost);
    sx_desk_add_test("/comparing/overlay", test_overlay);
    sx_desk_add_test("/comparing/observations", test_observations);
    sx_desk_add_test("/comparing/left-out-column-is-named", test_left_out_column_is_named);
    sx_desk_add_test("/comparing/bad-table", test_bad_table);
    return sx_desk_run_tests();
}
