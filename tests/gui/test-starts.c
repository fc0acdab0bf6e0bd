#include "app/document/starts.h"
#include "gui/gui.h"
#include "support/support.h"

/* On the session's 800 × 600 pixels a unit is 100 of them. */
#define MODEL "x' = -x\ny' = -y\nvar x in [0, 8]\nvar y in [0, 6]\ntime 1\n"

static const double *
get_start(SxSession *session, guint orbit)
{
    g_assert_cmpuint(orbit, <, sx_session_get_document(session)->study.n_starts);
    return sx_session_get_document(session)->study.starts[orbit].state;
}

static void
test_short_numbers(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    g_assert_true(sx_starts_add(session, (SxPoint){123.1, 350.2}));
    g_assert_nonnull(strstr(sx_session_get_text(session), "orbit x = 1.23, y = 2.5\n"));
    g_assert_cmpint(sx_starts_get_selected(session), ==, 0);
}

static void
test_snaps_to_axis(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_starts_add(session, (SxPoint){300, 599});
    g_assert_cmpfloat(get_start(session, 0)[1], ==, 0);
    sx_starts_shift_selected(session, (SxPoint){0, -4});
    g_assert_cmpfloat(get_start(session, 0)[0], ==, 3);
    sx_assert_close(get_start(session, 0)[1], 0.04, 1e-12);
}

static void
test_log_axis_and_quantity(void)
{
    g_autoptr(SxSession) session =
        sx_gui_session_new(MODEL "total = x + y\nview x in [1e-40, 1] log, total in [0, 6]");

    sx_starts_add(session, (SxPoint){200, 200});
    sx_assert_close(get_start(session, 0)[0], 1e-30, 0.05);
    sx_assert_close(get_start(session, 0)[1], 4.0, 1e-3);
}

static void
test_hidden_variable_comes_from_selection(void)
{
    g_autoptr(SxSession) session =
        sx_gui_session_new(MODEL "z' = -z\nview x, y\norbit z = 0.125\norbit z = 7");

    sx_selection_set_selected(sx_session_get_selection(session), (SxItem){SX_ITEM_ORBIT, 0});
    sx_starts_add(session, (SxPoint){100, 100});
    g_assert_cmpfloat(get_start(session, 2)[2], ==, 0.125);
}

static void
test_no_state_there(void)
{
    g_autoptr(SxSession) session =
        sx_gui_session_new(MODEL "square = y^2\nview x, square in [-6, -1]");

    g_assert_false(sx_starts_add(session, (SxPoint){100, 100}));
    g_assert_false(sx_session_is_modified(session));
}

static void
test_fill_once(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_starts_fill(session);
    sx_starts_fill(session);
    g_assert_cmpuint(sx_session_get_document(session)->study.n_starts, ==, 25);
    sx_session_undo(session);
    g_assert_false(sx_session_is_modified(session));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/starts/short-numbers", test_short_numbers);
    g_test_add_func("/starts/snaps-to-axis", test_snaps_to_axis);
    g_test_add_func("/starts/log-axis-and-quantity", test_log_axis_and_quantity);
    g_test_add_func("/starts/hidden-variable", test_hidden_variable_comes_from_selection);
    g_test_add_func("/starts/no-state-there", test_no_state_there);
    g_test_add_func("/starts/fill-once", test_fill_once);
    return g_test_run();
}
