#include "app/help/help-page.h"
#include "app/help/help-window.h"
#include "gui/desk.h"

static void
check_links(const char *page, const char *text)
{
    g_autoptr(GRegex) pattern = g_regex_new("\\]\\(([^) ]+\\.md[^) ]*|#[^) ]+)\\)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *link = g_match_info_fetch(match, 1);
        g_autofree char *target = sx_help_resolve(page, link);
        g_auto(GStrv) parts = g_strsplit(target ? target : page, "#", 2);
        g_autoptr(GtkWidget) shown = g_object_ref_sink(sx_help_page_new(parts[0]));

        if (parts[1] && !sx_help_page_find_heading(shown, parts[1]))
            g_error("%s: %s leads nowhere", page, link);
    }
}

static void
check_folder(const char *folder)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", "docs", folder, NULL);
    g_autoptr(GDir) files = g_dir_open(path, 0, NULL);

    for (const char *name; (name = g_dir_read_name(files));) {
        g_autofree char *page = g_strconcat(folder, name, NULL);
        g_autofree char *text = sx_help_read(page);
        g_autofree char *inner = g_strconcat(page, "/", NULL);

        if (!strchr(name, '.'))
            check_folder(inner);
        else if (!text && !g_str_has_suffix(name, ".gif"))
            g_error("%s is missing from ui/manual.gresource.xml", page);
        else if (g_str_has_suffix(name, ".md"))
            check_links(page, text);
    }
}

static void
test_whole_manual(SxDesk *desk, gconstpointer unused)
{
    check_folder("");
}

static void
test_opens_and_follows_links(SxDesk *desk, gconstpointer unused)
{
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(desk->window));

    sx_gui_press(desk->window, "F1");
    sx_gui_wait_until(g_list_length(gtk_application_get_windows(application)) == 2);

    GtkWidget *help = GTK_WIDGET(sx_help_window_present(application, "syntax.md"));
    gboolean followed = FALSE;

    g_assert_cmpuint(g_list_length(gtk_application_get_windows(application)), ==, 2);
    sx_gui_wait_until(sx_gui_find_label(help, "Powers are"));
    g_signal_emit_by_name(sx_gui_find_label(help, "Powers are"), "activate-link",
                          "language.md#limits", &followed);
    sx_gui_wait_until(gtk_adjustment_get_value(gtk_scrolled_window_get_vadjustment(
                          GTK_SCROLLED_WINDOW(sx_gui_find_id(help, "scroller")))) > 1000);
    g_signal_emit_by_name(sx_gui_find_id(help, "back"), "clicked");
    sx_gui_wait_until(sx_gui_find_label(help, "Powers are"));
    gtk_window_destroy(GTK_WINDOW(help));
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/help/whole-manual", test_whole_manual);
    sx_desk_add_test("/help/opens-and-follows-links", test_opens_and_follows_links);
    return sx_desk_run_tests();
}
