#include "program.h"

#define HARVEST                                                                                    \
    "x' = x (K - x) - E x\nyield = E x\nvar x in [0, 3]\nparam E = 0.2 in [0, 1.5]\nparam K = 1 "  \
    "in [0.5, 2]\n"

static void
test_points_and_branches(void)
{
    g_autoptr(JsonNode) root =
        sx_program_json("separatrix continue rosenzweig-macarthur --param K --range=0.5:1");

    g_assert_cmpuint(sx_json_size_at(root, "points"), ==, 1);
    g_assert_cmpstr(sx_json_string_at(root, "points/0/criticality"), ==, "supercritical");
    sx_assert_close(sx_json_number_at(root, "points/0/value"), 5. / 6, 1e-9);
    sx_assert_close(sx_json_number_at(root, "points/0/state/x"), 1. / 6, 1e-9);
    g_assert_cmpstr(sx_json_string_at(root, "branches/3/kind"), ==, "cycle");
    g_assert_cmpstr(sx_json_string_at(root, "branches/3/ends/0"), ==, "hopf");
}

static void
test_maxima(void)
{
    sx_program_write("m.phase", HARVEST);
    g_autoptr(JsonNode) root = sx_program_json("separatrix continue m.phase --param E");

    g_assert_cmpstr(sx_json_string_at(root, "points/0/invader"), ==, "x");
    g_assert_cmpuint(sx_json_size_at(root, "maxima"), ==, 1);
    sx_assert_close(sx_json_number_at(root, "maxima/yield/value"), 0.5, 1e-8);
    sx_assert_close(sx_json_number_at(root, "maxima/yield/max"), 0.25, 1e-12);
}

static void
test_two_parameters(void)
{
    sx_program_write("m.phase", HARVEST);
    g_autoptr(JsonNode) root = sx_program_json("separatrix continue m.phase --params E,K");

    g_assert_cmpuint(sx_json_size_at(root, "curves"), ==, 1);
    g_assert_cmpstr(sx_json_string_at(root, "curves/0/type"), ==, "branch");
    sx_assert_close(sx_json_number_at(root, "curves/0/samples/3/values/E"),
                    sx_json_number_at(root, "curves/0/samples/3/values/K"), 1e-10);
}

static void
test_tables(void)
{
    sx_program_write("m.phase", HARVEST);
    g_autofree char *diagram = sx_program_output("separatrix continue m.phase --param E --csv");
    g_autofree char *set = sx_program_output("separatrix continue m.phase --params E,K --csv");

    sx_assert_contains(diagram, "branch,kind,stability,point,E,period,x_min,x_max,yield_min");
    sx_assert_contains(
        set, "curve,type,attracting,criticality,point,E,K,x,kind,period\n1,branch,true,,,");
}

static void
test_bad_usage(void)
{
    sx_program_write("m.phase", HARVEST);
    sx_assert_fails("separatrix continue m.phase --param k", 2, "did you mean “K”");
    sx_assert_fails("separatrix continue m.phase --param E --range 1", 2, "two numbers");
    sx_assert_fails("separatrix continue m.phase --param E --range 1:1", 2, "different ends");
    sx_assert_fails("separatrix continue m.phase --params E,K --range 0:1", 2, "neither");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/continue/points-and-branches", test_points_and_branches);
    g_test_add_func("/cli/continue/maxima", test_maxima);
    g_test_add_func("/cli/continue/two-parameters", test_two_parameters);
    g_test_add_func("/cli/continue/tables", test_tables);
    g_test_add_func("/cli/continue/bad-usage", test_bad_usage);
    return g_test_run();
}
