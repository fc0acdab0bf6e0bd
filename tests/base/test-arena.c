#include "base/lanes.h"

typedef struct {
    GString *log;
    char letter;
} Witness;

static void
sign(Witness *self)
{
    g_string_append_c(self->log, self->letter);
}

/* The objects lie in the arena themselves, and so need its memory until they are destroyed. */
static void
test_cleanups(void)
{
    g_autoptr(GString) log = g_string_new("");
    g_auto(SxArena) arena = {0};

    for (const char *letter = "abc"; *letter; letter++) {
        Witness *witness = sx_arena_new(&arena, Witness, 1);

        *witness = (Witness){log, *letter};
        g_assert_true(sx_arena_own(&arena, witness, sign) == witness);
        g_assert_null(sx_arena_own(&arena, NULL, sign));
    }
    g_assert_cmpstr(log->str, ==, "");
    sx_arena_clear(&arena);
    g_assert_cmpstr(log->str, ==, "cba");
    sx_arena_clear(&arena);
    g_assert_cmpstr(log->str, ==, "cba");
}

static void
test_rows(void)
{
    g_auto(SxArena) arena = {0};

    for (guint count = 1; count < 4; count++) {
        SxRow *rows = sx_arena_new_aligned(&arena, SxRow, count);

        g_assert_cmpuint((gsize)rows % (SX_LANE_BLOCK * sizeof(double)), ==, 0);
        g_assert_cmpfloat(rows[count - 1][SX_LANES - 1], ==, 0);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/arena/cleanups", test_cleanups);
    g_test_add_func("/arena/rows", test_rows);
    return g_test_run();
}
