#include "program.h"

/* x lives where a > 0, on a quarter of the range, and y always does. */
#define MODEL                                                                                      \
    "x' = x (a - x)\ny' = y (b - y)\nvar x in [0, 2]\nvar y in [0, 3]\n"                           \
    "param c = 1\nparam a = 1 in [-3, 1]\nparam b = 1 in [1, 2]\n"

static void
test_shares(void)
{
    sx_program_write("m.phase", MODEL);
    g_autoptr(JsonNode) root = sx_program_json("separatrix regimes m.phase --params a,b --grid 8");

    g_assert_cmpuint(sx_json_size_at(root, "regimes"), ==, 2);
    for (guint i = 0; i < 2; i++) {
        JsonNode *regime = sx_json_at(root, i == 0 ? "regimes/0" : "regimes/1");
        gboolean lives = sx_json_size_at(regime, "attractors/0/absent") == 0;

        g_assert_cmpstr(sx_json_string_at(regime, "attractors/0/kind"), ==, "equilibrium");
        g_assert_cmpfloat(sx_json_number_at(regime, "share"), ==, lives ? 0.25 : 0.75);
    }
}

static void
test_ranges_of_the_document(void)
{
    sx_program_write("m.phase", MODEL "regimes a in [0.5, 1], b\n");
    g_autoptr(JsonNode) own = sx_program_json("separatrix regimes m.phase --grid 4");
    g_autoptr(JsonNode) named = sx_program_json("separatrix regimes m.phase --params b,a --grid 4");

    g_assert_cmpuint(sx_json_size_at(own, "regimes"), ==, 1);
    g_assert_cmpuint(sx_json_size_at(named, "regimes"), ==, 1);
}

static void
test_bad_parameters(void)
{
    sx_program_write("m.phase", MODEL);
    sx_assert_fails("separatrix regimes m.phase", 2, "--params c,a");
    sx_assert_fails("separatrix regimes m.phase --params a", 2, "two parameters");
    sx_assert_fails("separatrix regimes m.phase --params a,a", 2, "two parameters");
    sx_assert_fails("separatrix regimes m.phase --params a,B", 2, "did you mean “b”");
    sx_assert_fails("echo \"x' = -x\" | separatrix regimes /dev/stdin", 2, "fewer than two");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/regimes/shares", test_shares);
    g_test_add_func("/cli/regimes/ranges-of-the-document", test_ranges_of_the_document);
    g_test_add_func("/cli/regimes/bad-parameters", test_bad_parameters);
    return g_test_run();
}
