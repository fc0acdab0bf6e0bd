#include "program.h"

#define COMPETITION "x' = x (3 - x - 2y)\ny' = y (2 - x - y)\nvar x in [0, 3]\nvar y in [0, 3]\n"

/* The shares are from SciPy. */
static void
test_competition(void)
{
    sx_program_write("m.phase", COMPETITION);
    g_autoptr(JsonNode) root = sx_program_json("separatrix basins m.phase --grid 32");

    g_assert_cmpuint(sx_json_size_at(root, "slice"), ==, 0);
    g_assert_cmpuint(sx_json_size_at(root, "attractors"), ==, 2);
    g_assert_cmpstr(sx_json_string_at(root, "attractors/0/kind"), ==, "equilibrium");
    g_assert_cmpstr(sx_json_string_at(root, "attractors/0/absent/0"), ==, "x");
    sx_assert_close(sx_json_number_at(root, "attractors/0/state/y"), 2, 1e-10);
    g_assert_cmpfloat(sx_json_number_at(root, "attractors/0/share"), ==, 585.0 / 1024);
    g_assert_cmpfloat(sx_json_number_at(root, "attractors/1/share"), ==, 439.0 / 1024);
}

static void
test_table_of_one_variable(void)
{
    sx_program_write("m.phase", "x' = x^2 - 1\nvar x in [-2, 2]\n");
    g_autofree char *table = sx_program_output("separatrix basins m.phase --grid 4 --csv");

    g_assert_cmpstr(table, ==,
                    "x,attractor,kind\n-1.5,1,equilibrium\n-0.5,1,equilibrium\n0.5,1,equilibrium\n"
                    "1.5,2,escaped\n");
}

static void
test_slice(void)
{
    sx_program_write("m.phase", "u' = -u\nv' = v - v^3\nw' = -w\nview w, u\norbit v = -0.25\n"
                                "var u in [-2, 2]\nvar v in [-2, 2]\nvar w in [-2, 2]\n");
    g_autoptr(JsonNode) root = sx_program_json("separatrix basins m.phase --grid 4");

    g_assert_cmpfloat(sx_json_number_at(root, "slice/v"), ==, -0.25);
    g_assert_cmpuint(sx_json_size_at(root, "attractors"), ==, 1);
    sx_assert_close(sx_json_number_at(root, "attractors/0/state/v"), -1, 1e-10);
}

static void
test_threads_change_nothing(void)
{
    sx_program_write("m.phase", COMPETITION);
    g_autofree char *one =
        sx_program_output("separatrix basins m.phase --grid 99 --csv --threads 1");
    g_autofree char *more =
        sx_program_output("separatrix basins m.phase --grid 99 --csv --threads 3");

    g_assert_cmpstr(one, ==, more);
}

static void
test_bad_grid(void)
{
    sx_assert_fails("separatrix basins competition --grid 0", 2, "--grid");
    sx_assert_fails("separatrix basins competition --grid 100000", 2, "--grid");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/basins/competition", test_competition);
    g_test_add_func("/cli/basins/table-of-one-variable", test_table_of_one_variable);
    g_test_add_func("/cli/basins/slice", test_slice);
    g_test_add_func("/cli/basins/threads-change-nothing", test_threads_change_nothing);
    g_test_add_func("/cli/basins/bad-grid", test_bad_grid);
    return g_test_run();
}
