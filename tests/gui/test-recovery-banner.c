#include "app/document/draft.h"
#include "gui/desk.h"

#include <signal.h>

#define MODEL "x' = y\ny' = -x - y\n"
#define MINE "  # mine, with \\ and é\n" MODEL
#define THEIRS "# theirs\n" MODEL

static gboolean
has_draft_on_disk(void)
{
    g_autofree char *path = g_build_filename(g_get_user_state_dir(), "separatrix", "drafts", NULL);
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    gboolean found = FALSE;

    for (const char *name = folder ? g_dir_read_name(folder) : NULL; name;
         name = g_dir_read_name(folder))
        found |= g_str_has_suffix(name, ".draft");
    return found;
}

static void
click_button(SxDesk *desk, const char *id)
{
    sx_gui_wait_until(sx_gui_find_id(desk->window, id));
    sx_gui_wait_for_frame(desk->window);
    sx_gui_click(sx_gui_find_id(desk->window, id));
}

static void
test_work_survives_kill(SxDesk *desk, gconstpointer unused)
{
    if (g_test_subprocess()) {
        sx_session_set_text(desk->session, MINE);
        sx_gui_wait_until(has_draft_on_disk());
        g_assert_no_errno(remove(desk->folder));
        raise(SIGKILL);
    }
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
    g_test_trap_assert_failed();

    /* An offer that is not answered comes again. */
    for (int i = 0; i < 2; i++) {
        sx_desk_close(desk);
        sx_desk_open(desk);
        sx_gui_wait_until(sx_gui_find_label(desk->window, "Unsaved work on"));
    }
    click_button(desk, "recover_button");
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, MINE);
    g_assert_true(sx_session_is_modified(desk->session));
    g_assert_true(has_draft_on_disk());

    g_autoptr(GFile) file = sx_desk_write(desk, "mine.phase", "");
    g_assert_true(sx_file_controller_save_to(desk->controller, file));
    sx_gui_wait_until(!has_draft_on_disk());
}

static void
test_live_draft_is_not_offered(SxDesk *desk, gconstpointer unused)
{
    sx_session_set_text(desk->session, MINE);
    sx_gui_wait_until(has_draft_on_disk());
    g_assert_null(sx_draft_adopt());
    sx_desk_close(desk);
    g_assert_false(has_draft_on_disk());
}

static void
test_discard(SxDesk *desk, gconstpointer unused)
{
    SxDraft *draft = sx_draft_new();

    sx_draft_write(draft, &(SxDraftContents){(char *)"<b>", (char *)MINE, (char *)""});
    sx_draft_free(draft);
    sx_desk_close(desk);
    sx_desk_open(desk);
    sx_gui_wait_until(sx_gui_find_label(desk->window, "“<b>”"));
    click_button(desk, "discard_button");
    g_assert_false(has_draft_on_disk());
    g_assert_false(sx_session_is_modified(desk->session));
}

static void
test_untouched_file_is_reloaded(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file = sx_desk_write(desk, "mine.phase", MODEL);

    sx_file_controller_open_file(desk->controller, file);
    g_object_unref(sx_desk_write(desk, "mine.phase", THEIRS));
    sx_gui_wait_until(g_str_equal(sx_session_get_text(desk->session), THEIRS));
    g_assert_false(sx_session_is_modified(desk->session));

    g_assert_true(g_file_delete(file, NULL, NULL));
    sx_gui_wait_until(sx_gui_find_label(desk->window, "file is gone"));
    g_assert_true(sx_session_is_modified(desk->session));
}

static void
test_link_is_watched(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) first = sx_desk_write(desk, "first.phase", MODEL);
    g_autoptr(GFile) second = sx_desk_write(desk, "second.phase", MINE);
    g_autoptr(GFile) link = g_file_new_build_filename(desk->folder, "link.phase", NULL);

    g_assert_true(g_file_make_symbolic_link(link, "first.phase", NULL, NULL));
    sx_file_controller_open_file(desk->controller, link);
    g_object_unref(sx_desk_write(desk, "first.phase", THEIRS));
    sx_gui_wait_until(g_str_equal(sx_session_get_text(desk->session), THEIRS));

    g_assert_true(g_file_delete(link, NULL, NULL));
    g_assert_true(g_file_make_symbolic_link(link, "second.phase", NULL, NULL));
    sx_gui_wait_until(g_str_equal(sx_session_get_text(desk->session), MINE));
    g_object_unref(sx_desk_write(desk, "second.phase", MODEL));
    sx_gui_wait_until(g_str_equal(sx_session_get_text(desk->session), MODEL));
}

static void
test_conflict_loses_nothing(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GFile) file = sx_desk_write(desk, "mine.phase", MODEL);

    sx_file_controller_open_file(desk->controller, file);
    sx_session_set_text(desk->session, MINE);
    g_object_unref(sx_desk_write(desk, "mine.phase", THEIRS));
    sx_gui_wait_until(sx_gui_find_label(desk->window, "Another program"));
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, MINE);

    sx_file_controller_save(desk->controller);
    sx_desk_answer(desk, "Replace the File?", "Cancel");
    click_button(desk, "reload_button");
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, THEIRS);
    sx_session_undo(desk->session);
    g_assert_cmpstr(sx_session_get_text(desk->session), ==, MINE);

    sx_file_controller_save(desk->controller);
    g_assert_false(sx_session_is_modified(desk->session));
    g_assert_cmpint(sx_file_controller_check_disk(desk->controller), ==, SX_DISK_SAME);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/recovery-banner/work-survives-kill", test_work_survives_kill);
    sx_desk_add_test("/recovery-banner/live-draft-is-not-offered", test_live_draft_is_not_offered);
    sx_desk_add_test("/recovery-banner/discard", test_discard);
    sx_desk_add_test("/recovery-banner/untouched-file-is-reloaded",
                     test_untouched_file_is_reloaded);
    sx_desk_add_test("/recovery-banner/link-is-watched", test_link_is_watched);
    sx_desk_add_test("/recovery-banner/conflict-loses-nothing", test_conflict_loses_nothing);
    return sx_desk_run_tests();
}
