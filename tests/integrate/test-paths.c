#include "follow.h"
#include "integrate/noise/simulator.h"

static GPtrArray *
sample_paths(SxSystem *system, guint count, double duration, double resolution)
{
    g_autoptr(SxFlow) flow = sx_flow_new(
        system, (SxFlowOptions){.as_written = TRUE, .noisy = TRUE, .resolution = resolution});
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);

    for (guint k = 0; k < count; k++)
        launches[k] = (SxLaunch){sx_system_get_study(system)->starts->state, 0, duration, k};
    return sx_orbit_record(flow, launches, count, NULL, NULL, NULL);
}

static GPtrArray *
sample(const char *text, guint count, double duration)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    return sample_paths(system, count, duration, 0);
}

static double
final(const GPtrArray *paths, guint path, guint variable)
{
    return sx_test_variable(paths->pdata[path], variable)->final;
}

static SxEnd
end_of(const GPtrArray *paths, guint path)
{
    return sx_orbit_get_summary(paths->pdata[path])->end;
}

/* The Brownian motions are variables too, which gives the exact solution on each path. */
static double
strong_error(const char *scheme, double step)
{
    g_autofree char *text =
        g_strdup_printf("dx = 0.3x dt + 0.6x dW1 + 0.5x dW2\n"
                        "du = 1 dW1\ndv = 1 dW2\norbit x = 1\nmethod %s step %g",
                        scheme, step);
    g_autoptr(GPtrArray) paths = sample(text, 1000, 1);
    double sum = 0;

    for (guint k = 0; k < paths->len; k++) {
        double exact = exp(0.3 - 0.61 / 2 + 0.6 * final(paths, k, 1) + 0.5 * final(paths, k, 2));
        sum += fabs(final(paths, k, 0) - exact);
    }
    return sum / paths->len;
}

static void
test_strong_orders(void)
{
    g_assert_cmpfloat_with_epsilon(
        log2(strong_error("euler", 1. / 16) / strong_error("euler", 1. / 256)) / 4, 0.5, 0.06);
    g_assert_cmpfloat_with_epsilon(
        log2(strong_error("milstein", 1. / 16) / strong_error("milstein", 1. / 256)) / 4, 1, 0.06);
}

/* A term that is 0 and reads another variable calls for the general form of the scheme. */
static void
test_forms_of_milstein_agree(void)
{
    static const char *const terms[] = {"", "+ (y - y)"};
    GPtrArray *paths[2];

    for (guint i = 0; i < 2; i++) {
        g_autofree char *text = g_strdup_printf(
            "dx = (y - x) dt + (0.4 sin(x) %s) dW2\ndy = (1 - y) dt + 0.3 sqrt(y) dW1\n"
            "dz = 0.5z dW1\nu' = x\norbit x = 1, y = 2, z = 1\nmethod milstein step 0.05",
            terms[i]);
        paths[i] = sample(text, 5, 3);
    }
    for (guint k = 0; k < 5; k++) {
        for (guint v = 0; v < 4; v++)
            sx_assert_close(final(paths[0], k, v), final(paths[1], k, v), 1e-12);
    }
    g_ptr_array_unref(paths[0]);
    g_ptr_array_unref(paths[1]);
}

static void
test_commutation(void)
{
    g_autoptr(SxSystem) diagonal = sx_test_system("dx = x dW1\ndy = sin(y) dW2");
    g_autoptr(SxSystem) shared = sx_test_system("dx = x dW1 + 2x dW2\ndy = y dW1 - y dW2");
    g_autoptr(SxSystem) area = sx_test_system("dx = 1 dW1\ndy = x dW2");

    g_assert_true(sx_noises_commute(diagonal));
    g_assert_true(sx_noises_commute(shared));
    g_assert_false(sx_noises_commute(area));
}

static void
test_default_keeps_tiny_populations(void)
{
    g_autoptr(GPtrArray) paths =
        sample("dx = (if t < 64 then -10 else 22)*x dt + 4x dW1\ndw = 1 dW1\norbit x = 1", 8, 128);

    for (guint k = 0; k < paths->len; k++) {
        double logs[2];

        sx_orbit_state_at(paths->pdata[k], 128, NULL, logs);
        g_assert_cmpint(end_of(paths, k), ==, SX_END_TIME);
        g_assert_cmpfloat(sx_test_variable(paths->pdata[k], 0)->log10_min, <, -400);
        g_assert_cmpfloat_with_epsilon(logs[0], -256 + 4 * final(paths, k, 1), 2.1);
    }
}

static void
test_named_method_is_as_written(void)
{
    g_autoptr(GPtrArray) paths = sample("dx = 3x dW1\norbit x = 1\nmethod euler step 0.5", 16, 10);
    g_autoptr(GPtrArray) plain =
        sample("dx = -x dt + 0 dW1\norbit x = 1\nmethod euler step 0.4", 1, 1);
    double least = 1;

    for (guint k = 0; k < paths->len; k++)
        least = MIN(least, sx_test_variable(paths->pdata[k], 0)->min);
    g_assert_cmpfloat(least, <, 0);
    sx_assert_close(final(plain, 0, 0), 0.6 * 0.6 * 0.8, 1e-14);
}

static void
test_noise_replays(void)
{
    g_autoptr(GPtrArray) slow = sample("dw = 1 dW1\nx' = -x\norbit x = 1", 3, 8);
    g_autoptr(GPtrArray) fast = sample("dw = 1 dW1\ndx = -90x dt + 9 dW1\norbit x = 1", 3, 8);
    g_autoptr(GPtrArray) other = sample("dw = 1 dW1\nx' = -x\norbit x = 1\nseed 5", 3, 8);

    g_assert_cmpuint(sx_orbit_n_steps(fast->pdata[2]), >, 4 * sx_orbit_n_steps(slow->pdata[2]));
    g_assert_cmpfloat_with_epsilon(final(fast, 2, 0), final(slow, 2, 0), 1e-4);
    g_assert_cmpfloat(fabs(final(slow, 1, 0) - final(slow, 2, 0)), >, 1e-3);
    g_assert_cmpfloat(fabs(final(other, 2, 0) - final(slow, 2, 0)), >, 1e-3);
}

/* The time spent in each state, read off the steps, fixes the path. */
static void
test_flow_between_switches(void)
{
    g_autoptr(GPtrArray) paths =
        sample("switch a -> b at 1\nswitch b -> c at 2\nswitch c -> a at 3\n"
               "x' = (a - 90b)*x*(1 + cos(t))\norbit x = 1",
               4, 60);

    for (guint k = 0; k < paths->len; k++) {
        static const double rates[] = {1, -90, 0};
        SxStep before = sx_orbit_get_step(paths->pdata[k], 0);
        double exact = 0;
        double found = 0;

        for (guint j = 0; j < sx_orbit_n_steps(paths->pdata[k]); j++) {
            SxStep step = sx_orbit_get_step(paths->pdata[k], j);

            exact += rates[step.environment] * (step.t1 + sin(step.t1) - step.t0 - sin(step.t0));
            g_assert_cmpuint((step.environment + 3 - before.environment) % 3, <=, 1);
            before = step;
        }
        sx_orbit_state_at(paths->pdata[k], 60, NULL, &found);
        g_assert_cmpfloat(exact, <, -745);
        sx_assert_close(found, exact, 1e-6);
    }
}

static void
test_resets_and_thresholds(void)
{
    static const char *const noises[] = {"dz = 1 dW1", "jump at 3000: z += 1", "jump at 1: z += 1"};

    for (guint k = 0; k < G_N_ELEMENTS(noises); k++) {
        g_autofree char *text = g_strconcat("x' = 1\ny' = -1\nwhen x > 0.3: x = 0\n"
                                            "extinct y below 0.5\norbit y = 1\n",
                                            noises[k], NULL);
        g_autoptr(GPtrArray) paths = sample(text, 2, 1);
        double error = 1e-9;

        g_assert_cmpfloat_with_epsilon(final(paths, 1, 0), 0.1, error);
        g_assert_cmpfloat(final(paths, 1, 1), ==, 0);
        g_assert_cmpfloat_with_epsilon(sx_test_variable(paths->pdata[1], 1)->extinct_time, 0.5,
                                       error);
    }
}

static void
test_reset_in_a_trough(void)
{
    static const char *const noises[] = {"dz = 1 dW1", "jump at 1: z += 1"};

    for (guint k = 0; k < G_N_ELEMENTS(noises); k++) {
        g_autofree char *text =
            g_strconcat("x' = 20x (t - 10)\nwhen t > 10: x = x/10\norbit x = 1\n", noises[k], NULL);
        g_autoptr(GPtrArray) paths = sample(text, 1, 20);

        sx_assert_close(final(paths, 0, 0), 0.1, 1e-4);
    }
}

/* With no supply, E falls like e^(−2t) and I like 3e^(−t). Then both grow at the rate (√33 − 3)/2.
 */
static void
test_troughs(void)
{
    static const char *const noises[] = {"dz = dW", "jump at 0.1: z += 1", "jump at 3: z += 1",
                                         "switch a -> b at 1\nswitch b -> a at 1"};
    double growth = (sqrt(33) - 3) / 2;
    double exact = log(3 * (growth + 2) / sqrt(33)) - 1000 + 700 * growth;

    for (guint k = 0; k < G_N_ELEMENTS(noises); k++) {
        g_autofree char *text = g_strconcat("I' = 2E - I\nE' = (if t < 1000 then 0 else 4) I - 2E\n"
                                            "R' = I - 3R\norbit E = 1, I = 1\n",
                                            noises[k], NULL);
        g_autoptr(GPtrArray) paths = sample(text, 1, 1700);

        g_assert_cmpfloat_with_epsilon(log(final(paths, 0, 0)), exact, k == 0 ? 0.02 : 1e-4);
    }
}

/* Each drift adds up to 1, and the noise is in another variable. */
static void
test_pulses(void)
{
    static const char *const pulses[] = {
        "if 50 < t < 50.000001 then 1e6 else 0",
        "if mod(t, 0.5) < 0.001 then 5 else 0",
        "if sin(8 pi t) > cos(0.001 pi) then 10 else 0",
        "max(0, 1 - abs(t - 50.03)/1e-4)/1e-4",
        "exp(-((t - 50.03)/1e-4)^2)/(1e-4 sqrt(pi))",
        "(tanh((t - 50.03)/1e-5) - tanh((t - 50.031)/1e-5))/0.002",
        "if 50 < s < 50.001 then 1000 else 0",
    };
    static const char *const noises[] = {"dz = dW", "jump at 200: z += 1"};

    for (guint k = 0; k < G_N_ELEMENTS(pulses) * G_N_ELEMENTS(noises); k++) {
        g_autofree char *text =
            g_strdup_printf("x' = %s\ns' = 1\n%s\norbit x = 0", pulses[k / 2], noises[k % 2]);
        g_autoptr(GPtrArray) paths = sample(text, 1, 100);

        g_test_message("%s", text);
        g_assert_cmpfloat_with_epsilon(final(paths, 0, 0), 1, 2e-3);
    }
}

static void
test_ball_stays_on_its_floor(void)
{
    static const struct {
        const char *reset;
        double floor;
        double noise;
    } cases[] = {
        {"h < 0: v = -0.9v", 0, 0.001},
        {"h <= 1000: v = -0.5v", 1000, 2},
        {"h < -3: v = 0", -3, 0.1},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text =
            g_strdup_printf("dh = v dt\ndv = -9.81 dt + %g dW\nwhen %s\norbit h = %g",
                            cases[k].noise, cases[k].reset, cases[k].floor + 1);
        g_autoptr(GPtrArray) paths = sample(text, 8, 12);

        for (guint path = 0; path < paths->len; path++) {
            g_assert_cmpint(end_of(paths, path), ==, SX_END_TIME);
            g_assert_cmpfloat_with_epsilon(sx_test_variable(paths->pdata[path], 0)->min,
                                           cases[k].floor, 1e-4);
        }
    }
}

/* On each path x + 1 = exp(w − t/2). */
static void
test_tolerance_shortens_the_steps(void)
{
    g_autoptr(SxSystem) system = sx_test_system("dx = (x + 1) dW\ndw = dW\norbit x = 0");
    SxLaunch launches[32];
    double errors[2] = {0};

    for (guint k = 0; k < G_N_ELEMENTS(launches); k++)
        launches[k] = (SxLaunch){sx_system_get_study(system)->starts->state, 0, 1, k};
    for (guint i = 0; i < 2; i++) {
        g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){i ? 1e-11 : 0, .noisy = TRUE});
        g_autoptr(GPtrArray) paths =
            sx_orbit_record(flow, launches, G_N_ELEMENTS(launches), NULL, NULL, NULL);

        for (guint k = 0; k < paths->len; k++)
            errors[i] += fabs(log1p(final(paths, k, 0)) - final(paths, k, 1) + 0.5) / paths->len;
    }
    g_assert_cmpfloat(errors[0], <, 2e-3);
    g_assert_cmpfloat(errors[1], <, errors[0] / 8);
}

static void
test_what_jumps_leave(void)
{
    static const struct {
        const char *text;
        double left;
    } cases[] = {
        {"jump at 50 (k < 1): n -= 1e9, k += 1\norbit n = 1e9 + 3", 3},
        {"jump at 50 (k < 5): n -= 0.9999999n, k += 1\norbit n = 1", 1e-35},
        {"jump at 50 (k < 2): n -= n (1 - 10^(-7 - k)), k += 1\norbit n = 1", 1e-15},
        {"jump at 50 (k < 1): n -= 0.3n + 0.6n + 0.1n, k += 1\norbit n = 1", 0},
        {"jump at 5e4 n: n -= 0.001\norbit n = 1.1", 0},
        {"jump at 5e4 n: n -= min(n, 0.001)\norbit n = 1.1", 0},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(GPtrArray) paths = sample(cases[k].text, 1, 5);

        g_test_message("%s", cases[k].text);
        g_assert_cmpfloat(fabs(final(paths, 0, 0) - cases[k].left), <=, 1e-7 * cases[k].left);
    }
}

static void
test_named_ends(void)
{
    static const struct {
        const char *text;
        SxEnd end;
    } cases[] = {
        {"dx = x^2 dt + 0.01 dW1\norbit x = 1\nmethod euler step 0.001", SX_END_ESCAPED},
        {"dx = (x^3 - x^2) dt + 0.01 dW1\norbit x = 2\nmethod euler step 0.01", SX_END_ESCAPED},
        {"dx = x^2 dt + 0.01 dW1\norbit x = 1", SX_END_ESCAPED},
        {"dx = exp(x) dt + 0.01 dW1\norbit x = 1", SX_END_ESCAPED},
        {"dx = 200x dt + x dW1\norbit x = 1", SX_END_ESCAPED},
        {"dx = 100x dt + x dW1\norbit x = 1", SX_END_TIME},
        {"dx = -1/x dt + 0.01 dW1\norbit x = 1", SX_END_SINGULAR},
        {"dx = -1 dt + 0.01 sqrt(x) dW1\norbit x = 1", SX_END_TIME},
        {"dx = sqrt(x (1 - x)) dW1\norbit x = 0.5\nmethod euler step 0.1", SX_END_TIME},
        {"dx = x^0.75 dW1\norbit x = 0.001\nmethod milstein step 0.1", SX_END_TIME},
        {"dx = -1 dt + 0.01 dW1\ny' = sqrt(x)\norbit x = 1", SX_END_UNDEFINED},
        {"jump at 500: n += n\norbit n = 1", SX_END_ESCAPED},
        {"jump at 50 ln(n): n -= 3\norbit n = 2", SX_END_UNDEFINED},
        {"jump at 50 (1.5 - n): n += 1\norbit n = 0", SX_END_NEGATIVE_RATE},
        {"x' = -1\njump at x: n += 1\norbit x = 1", SX_END_NEGATIVE_RATE},
        {"dx = 1 dW1\norbit x = 1\nmethod euler step 1e-300", SX_END_TOO_LONG},
        {"x' = 1\norbit x = 1\nmethod euler step 1e-300", SX_END_TOO_LONG},
        {"jump at 1e300: n += 0\norbit n = 0", SX_END_TOO_LONG},
        {"jump at 1e300: n += 0\nx' = 1\norbit n = 0", SX_END_TOO_LONG},
        {"jump at 1e300: n += 0\ndx = 1 dW1\norbit n = 0", SX_END_TOO_LONG},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(GPtrArray) paths = sample(cases[k].text, 1, 5);

        g_test_message("%s", cases[k].text);
        g_assert_cmpstr(sx_end_name(end_of(paths, 0)), ==, sx_end_name(cases[k].end));
        g_assert_cmpuint(sx_orbit_n_steps(paths->pdata[0]), <, 700000);
    }
}

/* In each, an error that is measured carelessly would call for ever shorter steps. */
static void
test_steps_do_not_collapse(void)
{
    static const char *const texts[] = {
        "dx = -x dt + dW\nz' = (x + 0.1) - x - 0.1",
        "dx = -x/2 dt - y dW\ndy = -y/2 dt + x dW",
        "dx = (0.2 - x) dt + sqrt(x) dW\ny' = x",
        "dx = dW\ny' = x\nz' = y\nu' = z\nv' = u\nw' = max(t - 3, 0)^3",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autofree char *text = g_strconcat(texts[k], "\norbit x = 1", NULL);
        g_autoptr(GPtrArray) paths = sample(text, 4, 10);

        for (guint path = 0; path < paths->len; path++) {
            g_assert_cmpint(end_of(paths, path), ==, SX_END_TIME);
            g_assert_cmpuint(sx_orbit_n_steps(paths->pdata[path]), <, 30000);
        }
    }
}

/* The noise moves individuals between the classes, also where one of them is nearly empty. */
static void
test_totals_are_kept(void)
{
    g_autoptr(GPtrArray) paths =
        sample("f = S I/50\ndS = -f dt - sqrt(f) dW1\ndI = (f - I) dt + sqrt(f) dW1 - sqrt(I) dW2\n"
               "dR = I dt + sqrt(I) dW2\norbit S = 98, I = 2",
               32, 50);

    for (guint k = 0; k < paths->len; k++) {
        g_assert_cmpfloat(final(paths, k, 1), ==, 0);
        g_assert_cmpfloat_with_epsilon(final(paths, k, 0) + final(paths, k, 2), 100, 1e-9);
    }
}

static void
test_resolution_bounds_the_steps(void)
{
    g_autoptr(SxSystem) system = sx_test_system("jump at 1e4: n += 1e-4\ny' = n\norbit n = 0");
    g_autoptr(GPtrArray) whole = sample_paths(system, 1, 1, 0);
    g_autoptr(GPtrArray) thinned = sample_paths(system, 1, 1, 0.01);

    g_assert_cmpuint(sx_orbit_n_steps(whole->pdata[0]), >, 10000);
    g_assert_cmpuint(sx_orbit_n_steps(thinned->pdata[0]), <, 400);
    g_assert_cmpfloat(final(thinned, 0, 0), ==, final(whole, 0, 0));
}

static void
test_last_jump_is_on_time(void)
{
    g_autoptr(SxSystem) system = sx_test_system("jump at 1e3 n: n -= 1\norbit n = 5");
    g_autoptr(GPtrArray) thinned = sample_paths(system, 1, 100, 1);
    double state = NAN;

    sx_orbit_state_at(thinned->pdata[0], 2, &state, NULL);
    g_assert_cmpfloat(state, ==, 0);
}

/* Between the points that are kept, steps are taken in one run. Here the time is read, and paths
 * underflow, escape and end in a short step. */
static void
test_thinning_changes_no_path(void)
{
    static const char *const texts[] = {
        "dx = (sin(t) - x) dt + 0.3 dW1\norbit x = 1\nmethod euler step 0.003",
        "dx = -150x dt + 2x dW1\norbit x = 1\nmethod milstein step 0.001",
        "dx = x^3 dt + 0.4 dW1\norbit x = 0.1\nmethod euler step 0.001",
        "dx = (cos(t) - x^3) dt + 0.4 dW1\norbit x = 0.1",
    };

    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(SxSystem) system = sx_test_system(texts[i]);
        g_autoptr(GPtrArray) whole = sample_paths(system, 11, 5, 0);
        g_autoptr(GPtrArray) thinned = sample_paths(system, 11, 5, 1.3);

        for (guint k = 0; k < whole->len; k++) {
            double time = sx_orbit_get_summary(whole->pdata[k])->time;
            double logs[2];

            sx_orbit_state_at(whole->pdata[k], time, NULL, &logs[0]);
            sx_orbit_state_at(thinned->pdata[k], time, NULL, &logs[1]);
            g_assert_cmpuint(sx_orbit_n_steps(thinned->pdata[k]), <=, 4);
            g_assert_cmpint(end_of(thinned, k), ==, end_of(whole, k));
            g_assert_cmpfloat(sx_orbit_get_summary(thinned->pdata[k])->time, ==, time);
            g_assert_cmpfloat_with_epsilon(final(thinned, k, 0), final(whole, k, 0), 1e-9);
            if (final(whole, k, 0) >= 0)
                g_assert_cmpfloat_with_epsilon(logs[1], logs[0], 1e-10);
        }
    }
}

/* A straight line from 1 to 1e-44 would end at 0 by rounding. Whole numbers stay whole. */
static void
test_thinning_keeps_a_steep_fall(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("dx = -100x dt + 0 dW1\norbit x = 1\nmethod euler step 0.001");
    g_autoptr(GPtrArray) paths = sample_paths(system, 1, 2, 1);

    sx_assert_close(final(paths, 0, 0), pow(0.9, 2000), 1e-10);
    sx_assert_close(sx_test_variable(paths->pdata[0], 0)->log10_min, 2000 * log10(0.9), 1e-10);

    g_autoptr(SxSystem) halving = sx_test_system("jump at 100 (n - 3): n -= n/2\norbit n = 3*2^30");
    g_autoptr(GPtrArray) counts = sample_paths(halving, 1, 1, 1);
    g_assert_cmpfloat(final(counts, 0, 0), ==, 3);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/paths/strong-orders", test_strong_orders);
    g_test_add_func("/paths/forms-of-milstein", test_forms_of_milstein_agree);
    g_test_add_func("/paths/commutation", test_commutation);
    g_test_add_func("/paths/tiny-populations", test_default_keeps_tiny_populations);
    g_test_add_func("/paths/as-written", test_named_method_is_as_written);
    g_test_add_func("/paths/replay", test_noise_replays);
    g_test_add_func("/paths/flow-between-switches", test_flow_between_switches);
    g_test_add_func("/paths/resets-and-thresholds", test_resets_and_thresholds);
    g_test_add_func("/paths/resolution", test_resolution_bounds_the_steps);
    g_test_add_func("/paths/last-jump", test_last_jump_is_on_time);
    g_test_add_func("/paths/thinning", test_thinning_changes_no_path);
    g_test_add_func("/paths/steep-fall", test_thinning_keeps_a_steep_fall);
    g_test_add_func("/paths/reset-in-a-trough", test_reset_in_a_trough);
    g_test_add_func("/paths/what-jumps-leave", test_what_jumps_leave);
    g_test_add_func("/paths/named-ends", test_named_ends);
    g_test_add_func("/paths/troughs", test_troughs);
    g_test_add_func("/paths/pulses", test_pulses);
    g_test_add_func("/paths/ball", test_ball_stays_on_its_floor);
    g_test_add_func("/paths/tolerance", test_tolerance_shortens_the_steps);
    g_test_add_func("/paths/no-collapse", test_steps_do_not_collapse);
    g_test_add_func("/paths/totals", test_totals_are_kept);
    return g_test_run();
}
