#include "program.h"

#define RING                                                                                       \
    "index i in 1..12 ring\nu[i]' = 1 - u[i] + u[i + 1] - u[i - 1]\nv[i]' = i - v[i]\n"            \
    "orbit u[i] = 1\ntime 50\n"

static void
test_local_results(void)
{
    sx_program_write("m.phase", "x' = a x^2\ny' = 3 x - 2 y\nparam a = 1\nq = x + 5\nc = 2 a\n");
    g_autoptr(JsonNode) root = sx_program_json("separatrix analyze m.phase");
    JsonNode *point = sx_json_at(root, "equilibria/0");

    g_assert_cmpstr(sx_json_string_at(point, "kind"), ==, "saddle-node");
    g_assert_cmpfloat(sx_json_number_at(point, "index"), ==, 0);
    g_assert_cmpfloat(sx_json_number_at(point, "jacobian/1/0"), ==, 3);
    g_assert_cmpfloat(sx_json_number_at(point, "trace"), ==, -2);
    g_assert_cmpfloat(sx_json_number_at(point, "quantities/q"), ==, 5);
    g_assert_cmpfloat(sx_json_number_at(root, "constants/c"), ==, 2);
}

static void
test_zero_root_with_delay(void)
{
    sx_program_write("m.phase", "x' = -x(t - 1)^3\nvar x in [-1, 1]\n");
    g_autoptr(SxRun) run = sx_program_run("separatrix analyze m.phase");

    sx_assert_contains(run->err, "degenerate equilibrium 1 are not determined");
}

static void
test_global_results(void)
{
    g_autoptr(JsonNode) sir = sx_program_json("separatrix analyze sir");
    g_autoptr(JsonNode) cycling = sx_program_json("separatrix analyze holling-tanner");

    sx_assert_close(sx_json_number_at(sir, "reproduction_number/value"), 4, 1e-12);
    sx_assert_close(sx_json_number_at(sir, "reproduction_number/thresholds/0/value"), 0.125, 1e-9);
    g_assert_false(json_node_get_boolean(sx_json_at(cycling, "lyapunov/holds")));
    g_assert_cmpfloat(sx_json_number_at(cycling, "dulac/counterexample/1/value"), <, 0);
}

static void
test_bad_statements(void)
{
    sx_program_write("m.phase", "I' = -I\ninfected I, I\n");
    sx_assert_fails("separatrix analyze m.phase", 2, "2:13: “I” is named twice");
    sx_assert_fails("separatrix ensemble birth-death --passage 'z > 1'", 2,
                    "--passage: unknown name");
    sx_assert_fails("separatrix render sir --table bands -o x.csv", 2, "needs noise");
    sx_assert_fails("separatrix render sir --plot profile -o x.svg", 2, "family");
}

static void
test_findings_tables(void)
{
    sx_program_write("m.phase",
                     "alpha_1' = 2e-9 - alpha_1 - 2 prey\nprey' = 2 (alpha_1 - 2e-9) - prey\n");
    g_autofree char *latex = sx_program_output("separatrix analyze m.phase --latex");
    g_autofree char *csv =
        sx_program_output("separatrix analyze van-der-pol --csv | awk -F, '{print $1, $2, NF}'");

    sx_assert_contains(latex, "& $\\alpha_{1}$ & $\\mathit{prey}$ &");
    sx_assert_contains(latex, "Stable focus & $2 \\times 10^{-9}$ & $0$ & $-1 \\pm 2\\,i$ \\\\");
    g_assert_cmpstr(csv, ==, "object type 17\nequilibrium unstable focus 17\ncycle stable 17\n");
}

static void
test_times_by_path(void)
{
    sx_program_write("m.phase", "jump at x: x -= 1\norbit x = 2\ntime 60\n");
    g_autoptr(JsonNode) root =
        sx_program_json("separatrix ensemble m.phase --paths 1 --passage 'x == 1'");
    g_autofree char *csv =
        sx_program_output("separatrix ensemble m.phase --paths 1 --passage 'x == 1' --csv");
    g_auto(GStrv) cells = g_strsplit_set(csv, ",\n", -1);

    g_assert_true(g_str_has_prefix(csv, "path,end,t,x,x_extinct,passage\n"));
    g_assert_cmpfloat(g_ascii_strtod(cells[10], NULL), ==,
                      sx_json_number_at(root, "extinction_time/x/mean"));
    g_assert_cmpfloat(g_ascii_strtod(cells[11], NULL), ==,
                      sx_json_number_at(root, "passage_time/quantiles/0.5"));
    g_assert_cmpfloat(g_ascii_strtod(cells[11], NULL), <, g_ascii_strtod(cells[10], NULL));
}

/* The stationary law is the standard normal one. */
static void
test_noise_tables(void)
{
    sx_program_write(
        "m.phase",
        "dx = -x dt + sqrt(2) dW\nvar x in [-4, 4]\norbit x = 0\ntime 8\nmethod euler step 0.02\n");
    g_autofree char *bands = sx_program_output("separatrix render m.phase --table bands -o x.csv "
                                               "&& head -1 x.csv && tail -1 x.csv | cut -d, -f6");
    g_autofree char *density = sx_program_output("separatrix render m.phase --table density -o "
                                                 "x.csv && grep '^0.0625,' x.csv | cut -d, -f2");

    g_assert_true(g_str_has_prefix(bands, "t,x_q05,x_q25,x_q50,x_q75,x_q95\n"));
    sx_assert_close(g_ascii_strtod(strchr(bands, '\n'), NULL), 1.645, 0.1);
    sx_assert_close(g_ascii_strtod(density, NULL), 0.398, 0.04);
}

static void
test_lattice(void)
{
    sx_program_write("m.phase", RING);
    g_autofree char *picture =
        sx_program_output("separatrix render m.phase --plot time -o x.svg && cat x.svg");
    g_autofree char *profile =
        sx_program_output("separatrix render m.phase --plot profile -o x.svg && cat x.svg");
    g_autofree char *last =
        sx_program_output("separatrix render m.phase --plot profile -o x.csv && tail -1 x.csv");

    sx_assert_contains(picture, "<image");
    g_assert_null(strstr(picture, "24 variables"));
    sx_assert_contains(profile, "site");
    g_assert_true(g_str_has_prefix(last, "12,1,"));
    sx_assert_close(g_ascii_strtod(last + strlen("12,1,"), NULL), 12, 1e-6);
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/theory/local-results", test_local_results);
    g_test_add_func("/cli/theory/zero-root-with-delay", test_zero_root_with_delay);
    g_test_add_func("/cli/theory/global-results", test_global_results);
    g_test_add_func("/cli/theory/bad-statements", test_bad_statements);
    g_test_add_func("/cli/theory/findings-tables", test_findings_tables);
    g_test_add_func("/cli/theory/times-by-path", test_times_by_path);
    g_test_add_func("/cli/theory/noise-tables", test_noise_tables);
    g_test_add_func("/cli/theory/lattice", test_lattice);
    return g_test_run();
}
