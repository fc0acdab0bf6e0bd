#include "app/document/history.h"

static void
record(SxHistory *history, const char *text, gboolean amend)
{
    sx_history_record(history, &(SxRevision){(char *)text, NULL, -1}, amend);
}

static SxHistory *
history_of_a_b_c(void)
{
    SxHistory *history = sx_history_new(&(SxRevision){(char *)"a", NULL, -1});

    record(history, "b", FALSE);
    record(history, "c", FALSE);
    return history;
}

static void
test_move(void)
{
    g_autoptr(SxHistory) history = history_of_a_b_c();

    g_assert_false(sx_history_can_move(history, 1));
    g_assert_false(sx_history_can_move(history, -3));
    sx_history_move(history, -2);
    g_assert_cmpstr(sx_history_get_current(history)->text, ==, "a");
    sx_history_move(history, 1);
    g_assert_cmpstr(sx_history_get_current(history)->text, ==, "b");
}

static void
test_record_drops_redo(void)
{
    g_autoptr(SxHistory) history = history_of_a_b_c();

    sx_history_move(history, -2);
    record(history, "d", FALSE);
    g_assert_false(sx_history_can_move(history, 1));
    sx_history_move(history, -1);
    g_assert_cmpstr(sx_history_get_current(history)->text, ==, "a");
}

static void
test_amend(void)
{
    g_autoptr(SxHistory) history = history_of_a_b_c();

    record(history, "d", TRUE);
    g_assert_cmpstr(sx_history_get_current(history)->text, ==, "d");
    sx_history_move(history, -1);
    g_assert_cmpstr(sx_history_get_current(history)->text, ==, "b");
}

static void
test_bounded(void)
{
    g_autoptr(SxHistory) history = history_of_a_b_c();

    for (int i = 0; i < 2000; i++)
        record(history, "many", FALSE);
    record(history, "last", FALSE);
    g_assert_cmpstr(sx_history_get_current(history)->text, ==, "last");
    g_assert_true(sx_history_can_move(history, -400));
    g_assert_false(sx_history_can_move(history, -1000));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/history/move", test_move);
    g_test_add_func("/history/record-drops-redo", test_record_drops_redo);
    g_test_add_func("/history/amend", test_amend);
    g_test_add_func("/history/bounded", test_bounded);
    return g_test_run();
}
