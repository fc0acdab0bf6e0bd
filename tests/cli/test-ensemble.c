#include "program.h"

#define GROWTH "dx = 0.5 x dt + 0.4 x dW1\norbit x = 1\ntime 2\n"

static void
assert_estimate(JsonNode *root, const char *path, double exact)
{
    g_autofree char *error_path = g_strconcat("errors/", path, NULL);
    double error = sx_json_number_at(root, error_path);

    g_assert_cmpfloat(error, <, 0.05 * exact);
    g_assert_cmpfloat_with_epsilon(sx_json_number_at(root, path), exact, 4 * error);
}

static void
test_moments(void)
{
    sx_program_write("m.phase", GROWTH);
    g_autoptr(JsonNode) root = sx_program_json("separatrix ensemble m.phase --paths 20000");

    g_assert_cmpfloat(sx_json_number_at(root, "ends/time"), ==, 20000);
    assert_estimate(root, "mean/x", G_E);
    assert_estimate(root, "variance/x", exp(2) * expm1(0.32));
}

/* Each of three animals is dead by t = 1 with the probability 1 - 1/e. */
static void
test_extinction(void)
{
    double exact = pow(1 - 1 / G_E, 3);

    sx_program_write("m.phase", "jump at n: n -= 1\ntime 1\n");
    g_autoptr(JsonNode) root =
        sx_program_json("separatrix ensemble m.phase --from n=3 --paths 4000");

    assert_estimate(root, "extinct/n", exact);
    g_assert_cmpfloat(sx_json_number_at(root, "extinct_interval/n/0"), <,
                      sx_json_number_at(root, "extinct/n"));
}

/* An Ornstein–Uhlenbeck process, whose stationary variance is s²/2. */
static void
test_xppaut_wiener(void)
{
    sx_program_write("m.ode", "wiener w\nx'=-x+s*w\npar s=3\n@ meth=euler,dt=.01,total=8\n");
    g_autoptr(JsonNode) root = sx_program_json("separatrix ensemble m.ode --paths 4000");

    assert_estimate(root, "variance/x", 4.5);
}

static void
test_parts_make_the_whole(void)
{
    sx_program_write("m.phase", GROWTH);
    g_autofree char *whole = sx_program_output("separatrix ensemble m.phase --csv --paths 3000");
    g_autofree char *parts = sx_program_output(
        "separatrix ensemble m.phase --csv --paths 131 --threads 1 && "
        "separatrix ensemble m.phase --csv --paths 2869 --first 131 --threads 3 | tail -n +2");
    g_autofree char *other =
        sx_program_output("separatrix ensemble m.phase --csv --paths 3000 --seed 1");

    g_assert_true(g_str_has_prefix(whole, "path,end,t,x,x_extinct\n0,time,2,"));
    g_assert_cmpstr(parts, ==, whole);
    g_assert_cmpstr(other, !=, whole);
}

static void
test_orbit_shows_a_path(void)
{
    sx_program_write("m.phase", GROWTH);
    g_autoptr(JsonNode) row = sx_program_json("separatrix ensemble m.phase --paths 1 --first 7");
    g_autoptr(JsonNode) path = sx_program_json("separatrix orbit m.phase --summary --path 7");
    g_autoptr(JsonNode) twin = sx_program_json("separatrix orbit m.phase --summary --no-noise");

    sx_assert_close(sx_json_number_at(path, "final/x"), sx_json_number_at(row, "mean/x"), 1e-12);
    sx_assert_close(sx_json_number_at(twin, "final/x"), G_E, 1e-7);
}

static void
test_lost_paths_are_told(void)
{
    sx_program_write("m.phase", "dx = x^2 dt + 0.01 dW1\norbit x = 1\ntime 2\n");
    g_autoptr(SxRun) run =
        sx_program_run("separatrix ensemble m.phase --paths 10 --method euler --step 0.01");

    g_assert_cmpint(run->status, ==, 0);
    sx_assert_contains(run->out, "\"escaped\": 10");
    sx_assert_contains(run->err, "10 of 10");
}

static void
test_survivors_do_not_stand_for_all(void)
{
    sx_program_write("m.phase", "dx = dW\ny' = sqrt(1 - x)\norbit x = 0\ntime 1\n");
    g_autoptr(SxRun) run = sx_program_run("separatrix ensemble m.phase --paths 100");
    g_autoptr(SxRun) rows = sx_program_run("separatrix ensemble m.phase --paths 100 --csv");

    sx_assert_contains(run->out, "\"mean\": {\"x\": null, \"y\": null}");
    sx_assert_contains(strstr(run->out, "\"survivors\""), "\"mean\": {\"x\": -0.");
    sx_assert_contains(rows->out, ",undefined,");
    sx_assert_contains(rows->err, "of 100 cases");
}

static void
test_heavy_tails_are_told(void)
{
    sx_program_write("m.phase", "dx = 0.05 x dt + 0.2 x dW\norbit x = 1\ntime 300\n");
    g_autoptr(SxRun) heavy = sx_program_run("separatrix ensemble m.phase --paths 500");
    g_autoptr(SxRun) light = sx_program_run("separatrix ensemble m.phase --paths 500 --time 1");

    sx_assert_contains(heavy->out, "\"ends\": {\"time\": 500}");
    sx_assert_contains(heavy->err, "a few paths");
    g_assert_cmpstr(light->err, ==, "");
}

static void
test_bad_input(void)
{
    sx_program_write("m.phase", GROWTH);
    sx_assert_fails("separatrix ensemble m.phase --paths 0", 2, "--paths");
    sx_assert_fails("separatrix ensemble m.phase --first -1", 2, "--first");
    sx_assert_fails("separatrix ensemble m.phase --method euler --step 1e-300", 2, "step");
    sx_assert_fails("separatrix ensemble m.phase --csv > /dev/full", 1, "");
    sx_assert_fails("separatrix ensemble lotka-volterra", 2, "no noise");

    sx_program_write("m.phase", "orbit n = 0\njump at n - 1: n += 1\n");
    sx_assert_fails("separatrix ensemble m.phase", 2, "m.phase:2:");
}

/* Alone, x has the rate and also the mean 1 - 0.5²/2; the rate of y is that mean less 2. */
static void
test_invasion(void)
{
    sx_program_write("m.phase", "dx = x (1 - x - y) dt + 0.5 x dW1\ny' = y (x - 2)\n"
                                "orbit x = 1, y = 1\n");
    g_autoptr(JsonNode) root = sx_program_json("separatrix invasion m.phase");

    g_assert_cmpfloat_with_epsilon(sx_json_number_at(root, "rates/x"), 0.875, 0.02);
    g_assert_cmpfloat_with_epsilon(sx_json_number_at(root, "rates/y"), -1.125, 0.02);
    g_assert_cmpfloat(sx_json_number_at(root, "errors/y"), <, 0.005);
    g_assert_cmpstr(sx_json_string_at(root, "verdicts/x"), ==, "invades");
    g_assert_cmpstr(sx_json_string_at(root, "verdicts/y"), ==, "dies-out");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/ensemble/moments", test_moments);
    g_test_add_func("/cli/ensemble/extinction", test_extinction);
    g_test_add_func("/cli/ensemble/xppaut-wiener", test_xppaut_wiener);
    g_test_add_func("/cli/ensemble/parts-make-the-whole", test_parts_make_the_whole);
    g_test_add_func("/cli/ensemble/orbit-shows-a-path", test_orbit_shows_a_path);
    g_test_add_func("/cli/ensemble/lost-paths-are-told", test_lost_paths_are_told);
    g_test_add_func("/cli/ensemble/survivors", test_survivors_do_not_stand_for_all);
    g_test_add_func("/cli/ensemble/heavy-tails", test_heavy_tails_are_told);
    g_test_add_func("/cli/ensemble/bad-input", test_bad_input);
    g_test_add_func("/cli/invasion/rates", test_invasion);
    return g_test_run();
}
