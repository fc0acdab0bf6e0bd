#include "program.h"

static JsonNode *
analyze(const char *text)
{
    sx_program_write("m.phase", text);
    return sx_program_json("separatrix analyze m.phase");
}

static void
test_saddle(void)
{
    g_autoptr(JsonNode) root = analyze("u' = 2(u - 1) + 3v\nv' = -v\n"
                                       "var u in [-2, 2]\nvar v in [-2, 2]\n");
    JsonNode *saddle = sx_json_at(root, "equilibria/0");

    g_assert_cmpuint(sx_json_size_at(root, "equilibria"), ==, 1);
    g_assert_cmpuint(sx_json_size_at(root, "cycles"), ==, 0);
    g_assert_cmpuint(sx_json_size_at(root, "regions"), ==, 0);

    g_assert_cmpstr(sx_json_string_at(saddle, "type"), ==, "saddle");
    sx_assert_close(sx_json_number_at(saddle, "state/u"), 1, 1e-12);
    sx_assert_close(sx_json_number_at(saddle, "eigenvalues/0/re"), 2, 1e-12);
    sx_assert_close(sx_json_number_at(saddle, "eigenvalues/1/re"), -1, 1e-12);
    g_assert_cmpfloat(sx_json_number_at(saddle, "eigenvalues/1/im"), ==, 0);
    sx_assert_close(fabs(sx_json_number_at(saddle, "eigenvectors/0/u/re")), 1, 1e-12);
    sx_assert_close(sx_json_number_at(saddle, "eigenvectors/1/u/re") *
                        sx_json_number_at(saddle, "eigenvectors/1/v/re"),
                    -0.5, 1e-12);
}

/* In polar form r' = r (1 - r²) / 10 and θ' = 1. */
static void
test_cycle(void)
{
    g_autoptr(JsonNode) root = analyze("g = (1 - x^2 - y^2)/10\nx' = g x - y\ny' = g y + x\n"
                                       "var x in [-2, 2]\nvar y in [-2, 2]\n");
    JsonNode *cycle = sx_json_at(root, "cycles/0");

    g_assert_cmpstr(sx_json_string_at(root, "equilibria/0/type"), ==, "unstable focus");
    sx_assert_close(fabs(sx_json_number_at(root, "equilibria/0/eigenvalues/0/im")), 1, 1e-12);

    g_assert_cmpuint(sx_json_size_at(root, "cycles"), ==, 1);
    g_assert_true(json_node_get_boolean(sx_json_at(cycle, "stable")));
    sx_assert_close(sx_json_number_at(cycle, "period"), 2 * G_PI, 1e-6);
    sx_assert_close(sx_json_number_at(cycle, "min/x"), -1, 1e-6);
    sx_assert_close(sx_json_number_at(cycle, "max/y"), 1, 1e-6);
    g_assert_cmpuint(sx_json_size_at(cycle, "log10_min"), ==, 0);
    sx_assert_close(sx_json_number_at(cycle, "multipliers/0/re"), exp(-0.4 * G_PI), 1e-5);
}

/* The values are SciPy's, at a tolerance of 1e-12. */
static void
test_gallery_model(void)
{
    g_autoptr(JsonNode) root = sx_program_json("separatrix analyze rosenzweig-macarthur");

    g_assert_cmpuint(sx_json_size_at(root, "equilibria"), ==, 3);
    sx_assert_close(sx_json_number_at(root, "cycles/0/period"), 6.4832532286, 1e-5);
    sx_assert_close(sx_json_number_at(root, "cycles/0/log10_min/x"), log10(0.026112340646), 1e-5);
}

static void
test_regions(void)
{
    g_autoptr(JsonNode) root = analyze("x' = -x\ny' = -y\nregion \"R₀ < 1 & more\": x < 1\n");

    g_assert_cmpstr(sx_json_string_at(root, "regions/0/label"), ==, "R₀ < 1 & more");
}

/* Orbits leave the smaller disc for the cycle of radius 1. */
static void
test_invariance(void)
{
    g_autoptr(JsonNode) root = analyze(
        "g = 1 - x^2 - y^2\nx' = g x - y\ny' = g y + x\nvar x in [-2, 2]\nvar y in [-2, 2]\n"
        "region \"a\": g > -1\nregion \"b\": g > 0.75\nregion \"c\": x < 9\n"
        "region \"d\": g > 2\n");

    g_assert_true(json_node_get_boolean(sx_json_at(root, "regions/0/invariant")));
    g_assert_false(json_node_get_boolean(sx_json_at(root, "regions/1/invariant")));
    g_assert_cmpfloat(sx_json_number_at(root, "regions/1/leak/share"), ==, 1);
    sx_assert_close(sx_json_number_at(root, "regions/1/leak/extent/x/1"), 0.5, 0.01);
    g_assert_true(json_node_get_boolean(sx_json_at(root, "regions/2/invariant")));
    g_assert_true(json_node_is_null(sx_json_at(root, "regions/3/invariant")));
}

/* The solution is (sin t - cos t)/2. */
static void
test_periodic_solution(void)
{
    g_autoptr(JsonNode) root = analyze("x' = sin(t) - x\nvar x in [-2, 2]\nperiod 2 pi\n");

    g_assert_cmpuint(sx_json_size_at(root, "equilibria"), ==, 0);
    g_assert_cmpuint(sx_json_size_at(root, "cycles"), ==, 1);
    sx_assert_close(sx_json_number_at(root, "cycles/0/state/x"), -0.5, 1e-6);
    sx_assert_close(sx_json_number_at(root, "cycles/0/multipliers/0/re"), exp(-2 * G_PI), 1e-4);
}

static void
test_time_dependence_is_told(void)
{
    sx_program_write("m.phase", "x' = exp(-t) - x\ny' = -y\n");
    g_autoptr(SxRun) run = sx_program_run("separatrix analyze m.phase");

    g_assert_cmpint(run->status, ==, 0);
    sx_assert_contains(run->out, "\"equilibria\": []");
    sx_assert_contains(run->err, "depend on time");
}

/* Mode k of this ring has the eigenvalue ±1 − 4c sin²(πk/n). */
static void
test_large_ring(void)
{
    sx_program_write("m.phase", "index i in 1..300 ring\ntime 1\n"
                                "x[i]' = x[i] (1 - x[i]) + 9 (x[i - 1] - 2x[i] + x[i + 1])\n");
    g_autoptr(JsonNode) root = sx_program_json("separatrix analyze m.phase");

    g_assert_cmpuint(sx_json_size_at(root, "equilibria"), ==, 2);
    g_assert_cmpstr(sx_json_string_at(root, "equilibria/1/type"), ==, "stable node");
    sx_assert_close(sx_json_number_at(root, "equilibria/1/eigenvalues/2/re"),
                    -1 - 36 * pow(sin(G_PI / 300), 2), 1e-12);
    g_assert_cmpuint(sx_json_size_at(root, "equilibria/1/eigenvalues"), ==, 300);
    g_assert_cmpuint(sx_json_size_at(root, "equilibria/1/eigenvectors"), ==, 65536 / 300);
    sx_assert_close(sx_json_number_at(root, "equilibria/1/eigenvectors/0/x9/re"), 1 / sqrt(300),
                    1e-12);
}

/* Rounding must not hide that its Jacobian is singular. */
static void
test_line_in_large_ring(void)
{
    sx_program_write("m.phase",
                     "index i in 1..300 ring\ntime 1\nx[i]' = x[i - 1] - 2x[i] + x[i + 1]\n");
    g_autoptr(JsonNode) root = sx_program_json("separatrix analyze m.phase");

    g_assert_cmpuint(sx_json_size_at(root, "equilibria"), ==, 1);
    g_assert_cmpstr(sx_json_string_at(root, "equilibria/0/type"), ==, "non-isolated");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/analyze/saddle", test_saddle);
    g_test_add_func("/cli/analyze/cycle", test_cycle);
    g_test_add_func("/cli/analyze/gallery-model", test_gallery_model);
    g_test_add_func("/cli/analyze/large-ring", test_large_ring);
    g_test_add_func("/cli/analyze/line-in-large-ring", test_line_in_large_ring);
    g_test_add_func("/cli/analyze/regions", test_regions);
    g_test_add_func("/cli/analyze/time-dependence-is-told", test_time_dependence_is_told);
    g_test_add_func("/cli/analyze/invariance", test_invariance);
    g_test_add_func("/cli/analyze/periodic-solution", test_periodic_solution);
    return g_test_run();
}
