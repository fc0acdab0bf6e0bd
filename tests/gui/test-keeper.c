#include "gui/desk.h"

#define MODEL "# mine\nx' = y\ny' = -x - y\n"

static GFile *
write_model(SxDesk *desk, const char *text)
{
    g_autofree char *path = g_build_filename(desk->folder, "mine.phase", NULL);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return g_file_new_for_path(path);
}

static void
answer(SxDesk *desk, const char *heading, const char *button)
{
    GtkWidget *dialog = sx_desk_wait_for_dialog(desk->window);

    g_assert_nonnull(sx_gui_find_label(dialog, heading));
    g_object_add_weak_pointer(G_OBJECT(dialog), (gpointer *)&dialog);
    sx_gui_click(sx_gui_find_label(dialog, button));
    sx_gui_wait_until(!dialog);
}

static void
test_open_and_save(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file = write_model(desk, MODEL);
    g_autofree char *saved = NULL;

    g_assert_true(sx_keeper_open_file(desk->keeper, file));
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(desk->window)), ==, "mine.phase");
    gtk_widget_activate_action(desk->window, "plane.fill", NULL);
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(desk->window)), ==, "• mine.phase");

    sx_gui_press(desk->window, "ctrl+s");
    g_assert_false(sx_keeper_has_unsaved_work(desk->keeper));
    g_assert_true(g_file_get_contents(g_file_peek_path(file), &saved, NULL, NULL));
    g_assert_nonnull(strstr(saved, "separatrix 1"));
    g_assert_nonnull(strstr(saved, "# mine"));
    g_assert_nonnull(strstr(saved, "orbit"));
}

static void
test_failures_lose_nothing(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) nowhere = g_file_new_build_filename(desk->folder, "no", "such.phase", NULL);

    sx_session_set_text(desk->session, MODEL);
    g_assert_false(sx_keeper_open_file(desk->keeper, nowhere));
    answer(desk, "Could Not Open", "Close");
    g_assert_false(sx_keeper_save_to(desk->keeper, nowhere));
    answer(desk, "Could Not Save", "Close");
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, MODEL);
    g_assert_true(sx_keeper_has_unsaved_work(desk->keeper));
}

static void
test_opening_asks(SxDesk *desk, gconstpointer unused)
{
    sx_session_set_text(desk->session, MODEL);
    sx_keeper_open_gallery(desk->keeper, "lotka-volterra");
    answer(desk, "Save Changes?", "Cancel");
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, MODEL);

    sx_keeper_open_gallery(desk->keeper, "lotka-volterra");
    answer(desk, "Save Changes?", "Discard");
    g_assert_nonnull(strstr(gtk_window_get_title(GTK_WINDOW(desk->window)), "Lotka"));
}

static void
test_closing_saves_broken_text(SxDesk *desk, gconstpointer unused)
{
    sx_session_set_text(desk->session, MODEL "z' = (");
    gtk_window_close(GTK_WINDOW(desk->window));
    answer(desk, "Save Changes?", "Cancel");

    gtk_window_close(GTK_WINDOW(desk->window));
    GtkWidget *dialog = sx_desk_wait_for_dialog(desk->window);
    sx_gui_press(dialog, "Return");
    sx_gui_wait_until(GTK_IS_DIALOG(sx_gui_find_dialog(GTK_WINDOW(desk->window))));

    g_autofree char *saved = sx_desk_save_in_chooser(desk, desk->window, "mine.phase");
    g_assert_cmpstr(saved, ==, MODEL "z' = (");
    sx_gui_wait_until(!desk->window);
}

static void
test_no_model(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) empty = write_model(desk, "");

    sx_keeper_open_file(desk->keeper, empty);
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Two equations are enough"));

    g_autoptr(GFile) broken = write_model(desk, "x' = y\ny' = <b>");
    sx_keeper_open_file(desk->keeper, broken);
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Line 2"));
    sx_gui_click(GTK_WIDGET(desk->plane));
    sx_gui_press(desk->window, "ctrl+shift+c ctrl+shift+e");

    sx_session_set_text(desk->session, MODEL);
    g_assert_cmpuint(sx_desk_settle(desk)->portrait->equilibria->len, ==, 1);
    g_assert_null(sx_gui_find_label(desk->window, "No Portrait Yet"));
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/keeper/open-and-save", test_open_and_save);
    sx_desk_add_test("/keeper/failures-lose-nothing", test_failures_lose_nothing);
    sx_desk_add_test("/keeper/opening-asks", test_opening_asks);
    sx_desk_add_test("/keeper/closing-saves-broken-text", test_closing_saves_broken_text);
    sx_desk_add_test("/keeper/no-model", test_no_model);
    return sx_desk_run_tests();
}
