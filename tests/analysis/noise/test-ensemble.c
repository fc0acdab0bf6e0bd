#include "analysis/noise/ensemble.h"
#include "analysis/noise/snapshots.h"
#include "base/setup.h"
#include "support/support.h"

#define assert_agrees(estimate, exact)                                                             \
    g_assert_cmpfloat_with_epsilon((estimate).value, exact, 4 * (estimate).error + 1e-12)

static SxExperiment *
prepare(SxSystem *system, guint threads, GError **error)
{
    const SxStudy *study = sx_system_get_study(system);

    return sx_experiment_new(&(SxSearch){system, .threads = threads}, study->starts->state,
                             study->time, error);
}

static SxEnsemble *
run_system(SxSystem *system, guint paths)
{
    g_autoptr(SxExperiment) experiment = prepare(system, 0, NULL);
    SxEnsemble *ensemble = sx_ensemble_new(experiment);

    g_assert_true(sx_ensemble_add(ensemble, (SxPaths){0, paths}, NULL, NULL, NULL, NULL));
    g_assert_cmpuint(ensemble->paths, ==, paths);
    return ensemble;
}

static SxEnsemble *
run(const char *text, guint paths)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    g_test_message("%s", text);
    return run_system(system, paths);
}

static void
test_closed_forms(void)
{
    const struct {
        const char *text;
        double mean;
        double variance;
    } cases[] = {
        {"dx = 0.5x dt + 0.4x dW1\norbit x = 1\ntime 2\nmethod milstein step 0.002", G_E,
         exp(2) * expm1(0.32)},
        {"dx = -x dt + 0.5 dW1\norbit x = 1\ntime 2", exp(-2), -expm1(-4) / 8},
        {"dx = -50x dt + 1 dW1\norbit x = 0\ntime 4", 0, 0.01},
        {"dz = (x - y)^2 dt\ndx = 1 dW1\ndy = 1 dW1\norbit x = 0\ntime 1", 0, 0},
        {"dx = x*(1 - x) dt + 0.8x dW1\norbit x = 1\ntime 30", 0.68, 0.2176},
        {"dx = (1 - x) dt + sqrt(x) dW1\norbit x = 1\ntime 10", 1, 0.5},
        {"dx = t dW1\norbit x = 0\ntime 1", 0, 1. / 3},
        {"jump at 20: n += 1\njump at 2n: n -= 1\norbit n = 0\ntime 1", -10 * expm1(-2),
         -10 * expm1(-2)},
        {"jump at 20: n += 1\njump at 2n: n -= 1\ndy = 1 dW1\norbit n = 0\ntime 1", -10 * expm1(-2),
         -10 * expm1(-2)},
        {"jump at 3t^2: n += 1\norbit n = 0\ntime 2", 8, 8},
        {"jump at 1000y: n += 1\ny' = -y\norbit y = 1\ntime 0.3", -1000 * expm1(-0.3),
         -1000 * expm1(-0.3)},
        {"jump at 9 heav(t - 1) heav(1.1 - t): n += 1\norbit n = 0\ntime 5", 0.9, 0.9},
        {"jump at 2 + cos(2 pi t): n += 1\ndy = dW\norbit n = 0\ntime 3", 6, 6},
        {"jump at y^2: n += 1\ndy = dW\norbit n = 0\ntime 2", 2, 2 + 16. / 3},
        {"x' = -x\njump at 4: x += 1\norbit x = 0\ntime 1", -4 * expm1(-1), -2 * expm1(-2)},
        {"x' = b - x\nswitch a -> b at 2\nswitch b -> a at 3\norbit x = 0\ntime 15", 0.4, 0.04},
        {"dx = (b - x) dt + 0.2 dW1\nswitch a -> b at 2\nswitch b -> a at 3\norbit x = 0\ntime 10",
         0.4, 0.06},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxEnsemble) ensemble = run(cases[k].text, 3000);

        g_assert_cmpuint(ensemble->ends[SX_END_TIME], ==, ensemble->paths);
        assert_agrees(sx_moments_mean(&ensemble->variables[0].final), cases[k].mean);
        assert_agrees(sx_moments_variance(&ensemble->variables[0].final), cases[k].variance);
    }
}

/* Only the noise shows how stiff this is. Its stationary law is exp(−x⁴/2σ²). */
static void
test_step_suits_the_noise(void)
{
    g_autoptr(SxEnsemble) ensemble = run("dx = -x^3 dt + 5 dW1\norbit x = 0\ntime 200", 512);

    g_assert_cmpuint(ensemble->ends[SX_END_TIME], ==, 512);
    assert_agrees(sx_moments_variance(&ensemble->variables[0].final),
                  sqrt(50) * tgamma(0.75) / tgamma(0.25));
}

static void
test_blow_up_ends_quickly(void)
{
    g_autoptr(SxEnsemble) ensemble = run("dx = x^2 dt + 0.01 dW1\norbit x = 1\ntime 2", 8);

    g_assert_cmpuint(ensemble->ends[SX_END_ESCAPED], ==, 8);
    g_assert_cmpfloat(ensemble->effort, <, 8 * 5000);
}

static void
test_survival(void)
{
    g_autoptr(SxEnsemble) walk = run("dx = 1 dW1\nextinct x below 0\norbit x = 0.1\ntime 1", 20000);
    g_autoptr(SxEnsemble) branching =
        run("jump at 10x: x += 0.1\njump at 10x: x -= 0.1\norbit x = 0.3\ntime 2", 6000);
    g_autoptr(SxEnsemble) feller = run("dx = sqrt(x) dW1\norbit x = 1\ntime 2", 3000);

    for (guint intervals = 64; intervals <= SX_SURVIVAL_INTERVALS; intervals *= 2) {
        double t = (double)intervals / SX_SURVIVAL_INTERVALS;

        assert_agrees(sx_ensemble_get_extinct(walk, 0, intervals), erfc(0.1 / sqrt(2 * t)));
        assert_agrees(sx_ensemble_get_extinct(branching, 0, intervals),
                      pow(2 * t / (1 + 2 * t), 3));
        assert_agrees(sx_ensemble_get_extinct(feller, 0, intervals), exp(-1 / t));
    }
    g_assert_true(branching->variables[0].mortal);
}

/* Against 8000 paths of an independent program. */
static void
test_demographic_noise(void)
{
    static const struct {
        const char *preset;
        double share;
    } cases[] = {{"Smaller population", 0.946625}, {"Grazing the fold", 0.450875}};

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_gallery_system("demographic-noise", cases[k].preset);
        g_autoptr(SxEnsemble) ensemble = run_system(system, 256);

        assert_agrees(sx_ensemble_get_extinct(ensemble, 0, SX_SURVIVAL_INTERVALS), cases[k].share);
    }
}

static void
test_failures_are_counted(void)
{
    g_autoptr(SxEnsemble) ensemble = run("dx = 1 dW1\ny' = sqrt(1 - x)\norbit x = 0\ntime 1", 3000);
    guint64 undefined = ensemble->ends[SX_END_UNDEFINED];

    g_assert_cmpuint(undefined + ensemble->ends[SX_END_TIME], ==, 3000);
    g_assert_cmpfloat(ensemble->variables[1].final.count, ==, ensemble->ends[SX_END_TIME]);
    assert_agrees(sx_share_estimate(undefined, 3000), erfc(1 / G_SQRT2));
    g_assert_cmpfloat(sx_ensemble_get_final(ensemble, 0).count, ==, 0);
}

/* x dies out or blows up, each with the chance ½; y dies out on every path that lasts. */
static void
test_lost_paths_leave_shares_open(void)
{
    g_autoptr(SxEnsemble) ensemble =
        run("dx = (x - 1)^3 dt + dW\ny' = -1\nextinct x below -1\nextinct y below 0\n"
            "orbit x = 1, y = 30\ntime 40",
            400);
    SxShare early = sx_ensemble_get_extinct(ensemble, 1, 0);
    SxShare last = sx_ensemble_get_extinct(ensemble, 1, SX_SURVIVAL_INTERVALS);

    assert_agrees(sx_share_estimate(ensemble->ends[SX_END_ESCAPED], 400), 0.5);
    g_assert_cmpfloat(early.value, ==, 0);
    g_assert_true(isnan(last.value));
    g_assert_cmpfloat_with_epsilon(last.low, 0.45, 0.1);
    g_assert_cmpfloat(last.high, ==, 1);
}

static gboolean
keep(const SxPathOutcome *path, gpointer rows)
{
    g_array_append_val(rows, *path->state);
    return TRUE;
}

static GArray *
list_rows(SxSystem *system, SxPaths paths, guint threads)
{
    g_autoptr(SxExperiment) experiment = prepare(system, threads, NULL);
    g_autoptr(SxEnsemble) ensemble = sx_ensemble_new(experiment);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(double));

    g_assert_true(sx_ensemble_add(ensemble, paths, keep, rows, NULL, NULL));
    return rows;
}

static void
test_paths_stand_alone(void)
{
    static const char *const texts[] = {
        "dx = x*(1 - x) dt + 0.5x dW1 + 0.1 dW2\njump at x^2: x += 1\norbit x = 1\ntime 2",
        ("x' = if a then x*(1 - x) else -x\nswitch a -> b at 2\nswitch b -> a at x\n"
         "jump at 100: x += 0.01\norbit x = 1\ntime 1"),
        "dx = (0.1 - x) dt + sqrt(x (1 - x)) dW\nwhen x > 0.6: x = 0.2\norbit x = 0.3\ntime 5",
        "dh = v dt\ndv = (exp(-(9t - 9)^2) - 9) dt + dW\nwhen h < 0: v = -v/2\norbit h = 1\ntime 2",
        "jump at 9: n += 1\njump at n: n -= 1\norbit n = 1\ntime 3",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxSystem) system = sx_test_system(texts[k]);
        g_autoptr(GArray) whole = list_rows(system, (SxPaths){0, 300}, 1);
        g_autoptr(GArray) shared = list_rows(system, (SxPaths){0, 300}, 5);
        g_autoptr(GArray) part = list_rows(system, (SxPaths){123, 11}, 1);

        for (guint path = 0; path < 300; path++)
            g_assert_cmpfloat(g_array_index(shared, double, path), ==,
                              g_array_index(whole, double, path));
        for (guint path = 0; path < 11; path++)
            g_assert_cmpfloat(g_array_index(part, double, path), ==,
                              g_array_index(whole, double, 123 + path));
    }
}

static void
test_bad_input(void)
{
    const char *text = "jump at 1: n += 1\njump at 2.5 - n: n += 1\norbit n = 0\ntime 9";
    g_autoptr(SxSystem) negative = sx_test_system(text);
    g_autoptr(SxSystem) tiny = sx_test_system("dx = 1 dW1\norbit x = 0\nmethod euler step 1e-12");
    g_autoptr(SxExperiment) experiment = prepare(negative, 0, NULL);
    g_autoptr(SxEnsemble) ensemble = sx_ensemble_new(experiment);
    g_autoptr(GError) error = NULL;

    g_assert_false(sx_ensemble_add(ensemble, (SxPaths){0, 10}, NULL, NULL, NULL, &error));
    g_assert_error(error, SX_SOURCE_ERROR, SX_SOURCE_ERROR_MEANING);
    g_assert_true(g_str_has_prefix(text + sx_source_error_get_span(error).start, "2.5 - n"));
    g_clear_error(&error);
    g_assert_null(prepare(tiny, 0, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT);
}

static void
test_snapshots(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("dx = 1 dW1\ny' = 1\nswitch a -> b at 20\norbit x = 0\ntime 4");
    g_autoptr(SxExperiment) experiment = prepare(system, 0, NULL);
    g_autoptr(SxSnapshots) first = sx_snapshots_take(experiment, (SxPaths){0, 3}, 2, 5, NULL, NULL);
    g_autoptr(SxSnapshots) rest =
        sx_snapshots_take(experiment, (SxPaths){3, 200}, 2, 5, NULL, NULL);
    g_autoptr(SxSnapshots) snapshots = sx_snapshots_join(first, rest);
    g_autoptr(GArray) rows = list_rows(system, (SxPaths){0, 203}, 1);

    for (guint path = 0; path < snapshots->n_paths; path++) {
        g_assert_cmpfloat(sx_snapshots_state(snapshots, 4, path)[0], ==,
                          g_array_index(rows, double, path));
        sx_assert_close(sx_snapshots_state(snapshots, 1, path)[1], 2.5, 1e-12);
        g_assert_cmpuint(snapshots->environments[path], ==, 1);
    }
}

/* The paths take steps of different lengths, which pass the frames by different times. */
static void
test_frames_are_on_time(void)
{
    g_autoptr(SxSystem) system = sx_test_system("dx = -x^3 dt + dW\ny' = 1\norbit x = 0\ntime 70");
    g_autoptr(SxExperiment) experiment = prepare(system, 0, NULL);
    g_autoptr(SxSnapshots) snapshots =
        sx_snapshots_take(experiment, (SxPaths){0, 16}, 69, 301, NULL, NULL);

    for (guint frame = 0; frame < snapshots->n_frames; frame++) {
        for (guint path = 0; path < snapshots->n_paths; path++)
            sx_assert_close(sx_snapshots_state(snapshots, frame, path)[1],
                            sx_snapshots_time(snapshots, frame), 1e-12);
    }
}

/* Pure death from 3 takes 1/3 + 1/2 + 1 on average, and (1 − e⁻ᵗ)³ have ended by t. */
static void
test_time_to_extinction(void)
{
    g_autoptr(SxEnsemble) all = run("jump at x: x -= 1\norbit x = 3\ntime 50", 4000);
    g_autoptr(SxEnsemble) some = run("jump at x: x -= 1\norbit x = 3\ntime 2", 4000);
    SxPassageSummary whole = sx_ensemble_summarise(all, &all->variables->extinction);
    SxPassageSummary cut = sx_ensemble_summarise(some, &some->variables->extinction);

    g_assert_cmpfloat_with_epsilon(whole.mean.value, 11. / 6, 4 * whole.mean.error);
    for (guint k = 0; k < SX_N_PASSAGE_QUANTILES; k++)
        g_assert_cmpfloat_with_epsilon(pow(-expm1(-whole.quantiles[k]), 3), sx_passage_levels[k],
                                       0.03);
    for (guint k = 0; k < whole.n_bins; k++)
        g_assert_cmpfloat_with_epsilon(whole.bins[k],
                                       pow(-expm1(-whole.bin_width * (k + 1)), 3) -
                                           pow(-expm1(-whole.bin_width * k), 3),
                                       0.025);
    g_assert_true(isnan(cut.mean.value) && isnan(cut.quantiles[3]));
    sx_assert_close(cut.quantiles[2], whole.quantiles[2], 1e-12);
}

static void
test_first_passage(void)
{
    static const struct {
        const char *text;
        double mean;
    } cases[] = {
        {"dx = 2 dt + dW\npassage x > 3\norbit x = 0\ntime 20", 1.5},
        {"dx = dW\npassage x^2 >= 1\norbit x = 0\ntime 20", 1},
        {"jump at 4: x += 1\npassage x == 6\norbit x = 0\ntime 20", 1.5},
        {"jump at x: x -= 1, y += 1\njump at y: y -= 1\npassage x + y == 0\norbit x = 1\ntime 50",
         2},
        {"switch a -> b at 2\nx' = b\npassage x > 1\norbit x = 0\ntime 20", 1.5},
        {"switch a -> b at 2\nx' = 0\npassage b\norbit x = 0\ntime 20", 0.5},
        {"x(t + 1) = uniform(0, 1)\npassage x > 0.75\norbit x = 0\ntime 100", 4},
        {"switch a -> b at 1\nx' = b\nwhen x > 1: x = 0\npassage x > 1\norbit x = 0\ntime 30", 2},
        {"dx = dW\npassage x < 1\norbit x = 0\ntime 1", 0},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxEnsemble) ensemble = run(cases[k].text, 600);
        SxEstimate mean = sx_ensemble_summarise(ensemble, &ensemble->passage).mean;

        g_test_message("%s: %g", cases[k].text, mean.value);
        g_assert_cmpfloat(fabs(mean.value - cases[k].mean), <=, 4 * mean.error);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/ensemble/closed-forms", test_closed_forms);
    g_test_add_func("/ensemble/step-suits-the-noise", test_step_suits_the_noise);
    g_test_add_func("/ensemble/blow-up", test_blow_up_ends_quickly);
    g_test_add_func("/ensemble/survival", test_survival);
    g_test_add_func("/ensemble/demographic-noise", test_demographic_noise);
    g_test_add_func("/ensemble/failures-are-counted", test_failures_are_counted);
    g_test_add_func("/ensemble/paths-stand-alone", test_paths_stand_alone);
    g_test_add_func("/ensemble/bad-input", test_bad_input);
    g_test_add_func("/ensemble/snapshots", test_snapshots);
    g_test_add_func("/ensemble/frames-are-on-time", test_frames_are_on_time);
    g_test_add_func("/ensemble/lost-paths", test_lost_paths_leave_shares_open);
    g_test_add_func("/ensemble/time-to-extinction", test_time_to_extinction);
    g_test_add_func("/ensemble/first-passage", test_first_passage);
    return g_test_run();
}
