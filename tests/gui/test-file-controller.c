#include "app/settings.h"
#include "app/window-private.h"
#include "figure/export.h"
#include "gui/desk.h"
#include "io/file.h"

#define MODEL "# mine\nx' = y\ny' = -x - y\n"

static void
test_open_and_save(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file = sx_desk_write(desk, "mine.phase", MODEL);
    g_autofree char *saved = NULL;

    g_assert_true(sx_file_controller_open_file(desk->controller, file));
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(desk->window)), ==, "mine.phase");
    gtk_widget_activate_action(desk->window, "plane.fill", NULL);
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(desk->window)), ==, "• mine.phase");

    sx_gui_press(desk->window, "ctrl+s");
    g_assert_false(sx_session_is_modified(desk->session));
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
    g_assert_false(sx_file_controller_open_file(desk->controller, nowhere));
    sx_desk_answer(desk, "Could Not Open", "Close");
    g_assert_false(sx_file_controller_save_to(desk->controller, nowhere));
    sx_desk_answer(desk, "Could Not Save", "Close");
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, MODEL);
    g_assert_true(sx_session_is_modified(desk->session));
}

static void
test_opening_asks(SxDesk *desk, gconstpointer unused)
{
    sx_session_set_text(desk->session, MODEL);
    sx_file_controller_open_gallery(desk->controller, "lotka-volterra");
    sx_desk_answer(desk, "Save Changes?", "Cancel");
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, MODEL);

    sx_file_controller_open_gallery(desk->controller, "lotka-volterra");
    sx_desk_answer(desk, "Save Changes?", "Discard");
    g_assert_nonnull(strstr(gtk_window_get_title(GTK_WINDOW(desk->window)), "Lotka"));
}

static void
test_closing_saves_broken_text(SxDesk *desk, gconstpointer unused)
{
    sx_session_set_text(desk->session, MODEL "z' = (");
    gtk_window_close(GTK_WINDOW(desk->window));
    sx_desk_answer(desk, "Save Changes?", "Cancel");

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
    g_autoptr(GFile) empty = sx_desk_write(desk, "mine.phase", "");

    sx_file_controller_open_file(desk->controller, empty);
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Two equations are enough"));

    g_autoptr(GFile) broken = sx_desk_write(desk, "mine.phase", "x' = y\ny' = <b>");
    sx_file_controller_open_file(desk->controller, broken);
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Line 2"));
    sx_gui_click(GTK_WIDGET(desk->plane));
    sx_gui_press(desk->window, "ctrl+shift+c ctrl+shift+e");

    sx_session_set_text(desk->session, MODEL);
    g_assert_cmpuint(sx_desk_settle(desk)->portrait->equilibria->len, ==, 1);
    g_assert_null(sx_gui_find_label(desk->window, "No Portrait Yet"));
}

static void
test_play_asks_only_on_closing(SxDesk *desk, gconstpointer unused)
{
    gtk_widget_activate_action(desk->window, "plane.clear", NULL);
    gtk_window_close(GTK_WINDOW(desk->window));
    sx_desk_answer(desk, "Save Changes?", "Cancel");
    sx_file_controller_open_gallery(desk->controller, "lotka-volterra");
    g_assert_nonnull(strstr(gtk_window_get_title(GTK_WINDOW(desk->window)), "Lotka"));

    gtk_widget_activate_action(desk->window, "plane.pin", NULL);
    sx_file_controller_open_new(desk->controller);
    sx_desk_answer(desk, "Save Changes?", "Cancel");
}

static void
test_work_through_a_form_asks(SxDesk *desk, gconstpointer unused)
{
    const char *text = sx_session_get_text(desk->session);

    sx_session_apply(desk->session, g_strconcat(text, "extinct x below 1e-9\n", NULL));
    sx_file_controller_open_gallery(desk->controller, "lotka-volterra");
    sx_desk_answer(desk, "Save Changes?", "Cancel");
    g_assert_nonnull(sx_session_get_document(desk->session)->model.variables[0].threshold);
}

static void
test_xppaut(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file = sx_desk_write(desk, "old.ODE", "par a=2\nx'=y\ny'=-a*x\ndone\n");
    g_autoptr(GFile) refused = sx_desk_write(desk, "lag.ode", "par a=2\nx'=del_shft(x,1,a)\n");

    g_assert_true(sx_file_controller_open_file(desk->controller, file));
    g_assert_cmpfloat(sx_session_get_document(desk->session)->model.parameters[0].value, ==, 2);
    g_assert_null(sx_file_controller_get_file(desk->controller));
    g_assert_false(sx_file_controller_open_file(desk->controller, refused));
    sx_desk_answer(desk, "lag.ode:2:", "Close");
}

static void
test_figure_reopens(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file = g_file_new_build_filename(desk->folder, "figure.png", NULL);

    sx_session_load(desk->session, MODEL);

    g_autoptr(GBytes) image = sx_export_render(&(SxExport){.width = 400, .height = 300},
                                               sx_session_get_system(desk->session), NULL, NULL);
    g_assert_true(sx_file_write(file, image, NULL));
    sx_file_controller_open_new(desk->controller);
    g_assert_true(sx_file_controller_open_file(desk->controller, file));
    g_assert_nonnull(strstr(sx_session_get_text(desk->session), MODEL));
    g_assert_null(sx_file_controller_get_file(desk->controller));
}

static void
test_recent_files(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) first = sx_desk_write(desk, "first_one.phase", MODEL);
    g_autoptr(GFile) second = sx_desk_write(desk, "second.phase", MODEL);
    g_autoptr(GSettings) settings = sx_settings_new();
    g_autoptr(GMenu) menu = g_menu_new();
    g_autofree char *uri = NULL;

    sx_settings_bind_recent_menu(settings, menu);
    sx_file_controller_open_file(desk->controller, first);
    sx_file_controller_open_file(desk->controller, second);
    sx_file_controller_open_file(desk->controller, second);
    sx_gui_wait_until(g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 2);

    g_menu_model_get_item_attribute(G_MENU_MODEL(menu), 1, "target", "s", &uri);
    gtk_widget_activate_action(desk->window, "win.open-uri", "s", uri);
    g_assert_true(g_file_equal(sx_file_controller_get_file(desk->controller), first));

    g_assert_true(g_file_delete(second, NULL, NULL));
    sx_file_controller_open_file(desk->controller, second);
    sx_desk_answer(desk, "Could Not Open", "Close");
    g_assert_cmpint(g_menu_model_get_n_items(G_MENU_MODEL(menu)), ==, 1);
}

static void
test_dropped_files(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) first = sx_desk_write(desk, "first.phase", MODEL);
    g_autoptr(GFile) second = sx_desk_write(desk, "second.phase", MODEL);

    sx_window_receive_files(SX_WINDOW(desk->window), &(GSList){first, &(GSList){second}});
    g_assert_true(g_file_equal(sx_file_controller_get_file(desk->controller), first));

    GList *windows = gtk_application_get_windows(GTK_APPLICATION(g_application_get_default()));
    g_assert_cmpuint(g_list_length(windows), ==, 2);

    SxWindow *other = windows->data == desk->window ? windows->next->data : windows->data;
    g_assert_true(
        g_file_equal(sx_file_controller_get_file(sx_window_get_file_controller(other)), second));
    sx_gui_assert_finalizes(other);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/file-controller/open-and-save", test_open_and_save);
    sx_desk_add_test("/file-controller/failures-lose-nothing", test_failures_lose_nothing);
    sx_desk_add_test("/file-controller/opening-asks", test_opening_asks);
    sx_desk_add_test("/file-controller/closing-saves-broken-text", test_closing_saves_broken_text);
    sx_desk_add_test("/file-controller/no-model", test_no_model);
    sx_desk_add_test("/file-controller/play-asks-only-on-closing", test_play_asks_only_on_closing);
    sx_desk_add_test("/file-controller/work-through-a-form-asks", test_work_through_a_form_asks);
    sx_desk_add_test("/file-controller/xppaut", test_xppaut);
    sx_desk_add_test("/file-controller/figure-reopens", test_figure_reopens);
    sx_desk_add_test("/file-controller/recent-files", test_recent_files);
    sx_desk_add_test("/file-controller/dropped-files", test_dropped_files);
    return sx_desk_run_tests();
}
