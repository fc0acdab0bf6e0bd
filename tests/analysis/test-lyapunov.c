#include "findings.h"

#include "analysis/attractors/lyapunov.h"

typedef struct {
    const char *name;
    const char *model;
    double duration;
    double start[3];
    double rates[3];
    double error;
} Case;

/* clang-format off */
static const Case cases[] = {
    {"linear", "x' = -x + 5y\ny' = -3y", 100, {1, 1}, {-1, -3}, 2e-3},
    {"stiff", "x' = -x\ny' = 1000(x - y)", 50, {1, 1}, {-1, -1000}, 1},
    {"cycle", "x' = x(1 - x^2 - y^2) - y\ny' = x + y(1 - x^2 - y^2)", 200, {0.1, 0}, {0, -2}, 1e-4},
    {"dying-out", "x' = x(1 - x)\ny' = y(x - 1.3)", 5000, {0.5, 0.5}, {-0.3, -1}, 1e-3},
    {"forced", "x' = (sin(t) - 0.5) x", 200 * G_PI, {1}, {-0.5}, 1e-3},
    /* The published spectrum; a run of this length is within some 0.01 of it. */
    {"lorenz", "x' = 10(y - x)\ny' = x(28 - z) - y\nz' = x y - 8/3*z\nvar z in [-1, 50]" PLANE(25),
     2000, {1, 1, 20}, {0.9056, 0, -14.5723}, 0.03},
};
/* clang-format on */

static SxLyapunov *
measure(SxSystem *system, const double *start, double duration)
{
    return sx_lyapunov_measure(&(SxSearch){system, sx_system_get_box(system)}, start, duration);
}

static void
test_case(gconstpointer data)
{
    const Case *test = data;
    g_autoptr(SxSystem) system = sx_test_system(test->model);
    g_autofree SxLyapunov *result = measure(system, test->start, test->duration);
    g_assert_cmpuint(result->count, ==, sx_system_get_dimension(system));
    sx_assert_close(result->time, test->duration, 1e-12);
    for (guint k = 0; k < result->count; k++) {
        g_assert_cmpfloat_with_epsilon(result->rates[k], test->rates[k], test->error);
        g_assert_cmpfloat(fabs(result->rates[k] - test->rates[k]), <=, result->errors[k]);
    }
}

/* On a cycle the exponents are 0 and ln(multiplier)/period, however deep its troughs. */
static void
test_agrees_with_multiplier(void)
{
    g_auto(Findings) found = find_cycles(sx_test_gallery_system("atto-fox", NULL));
    const SxCycle *cycle = found.cycles->pdata[0];
    double start[2];
    sx_orbit_state_at(cycle->orbit, 0, start, NULL);
    g_autofree SxLyapunov *result = measure(found.search.system, start, 50 * cycle->period);
    g_assert_cmpfloat(fabs(result->rates[0]), <, 1e-3);
    sx_assert_close(result->rates[1], log(creal(cycle->multipliers[0])) / cycle->period, 1e-3);
}

/* Outbreaks that die down to a stable focus, whose eigenvalues have the real part @rate. They are
 * in a trough when the transient ends. Over such a run, the error is about the rate itself. */
static void
test_return_from_trough_is_no_chaos(void)
{
    static const char sir[] = "S' = 1e-3(1 - S) - 30 S I\nI' = 30 S I - 10 I";
    static const char seir[] = "S' = 1e-3(1 - S) - 30 S I\nE' = 30 S I - 10 E\nI' = 10 E - 10 I";
    static const struct {
        const char *model;
        double start[3];
        double duration;
        double rate;
    } runs[] = {
        {sir, {1, 1e-6}, 6000, -1.5e-3},
        {sir, {1, 1e-6}, 10000, -1.5e-3},
        {seir, {1, 0, 1e-6}, 4000, -1.25e-3},
    };

    for (guint k = 0; k < G_N_ELEMENTS(runs); k++) {
        g_autoptr(SxSystem) system = sx_test_system(runs[k].model);
        g_autofree SxLyapunov *result = measure(system, runs[k].start, runs[k].duration);
        g_assert_cmpfloat_with_epsilon(result->rates[0], runs[k].rate, -runs[k].rate);
        g_assert_cmpfloat_with_epsilon(result->rates[1], runs[k].rate, -runs[k].rate);
    }
}

/* The far patches start at 0 and fill late. The leading exponent is at most their growth rate. */
static void
test_spreading_front(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "index i in 1..30 ring\nx[i]' = x[i](1 - x[i]) + 0.1(x[i - 1] - 2x[i] + x[i + 1])");
    g_autofree SxLyapunov *result = measure(system, (double[30]){1}, 10);
    g_assert_cmpfloat_with_epsilon(result->rates[0], 0.9, 0.1);
}

#define LORENZ(r)                                                                                  \
    "x' = 10(y - x)\ny' = x(" r " - z) - y\nz' = x y - 8/3*z\nvar z in [-1, 50]" PLANE(25)

/* The margin holds the published value, and is narrow enough to tell chaos. */
static void
test_error_in_chaos(void)
{
    g_autoptr(SxSystem) system = sx_test_system(LORENZ("28"));
    for (guint k = 1; k <= 10; k++) {
        g_autofree SxLyapunov *result = measure(system, (double[]){k, 1, 20}, 200);
        g_assert_cmpfloat(fabs(result->rates[0] - 0.9056), <, result->errors[0]);
        g_assert_cmpfloat(result->errors[0], <, 0.25);
        g_assert_true(sx_lyapunov_suggests_chaos(result));
    }
}

/* clang-format off */
static const Case settling_cases[] = {
    /* Far from normal, so that neighbours move apart for all of this time. */
    {"focus", "x' = y - 0.001x\ny' = -1e-4x - 0.001y" PLANE(1), 100, {0, 1}, {-1e-3, -1e-3}, 1e-12},
    {"outbreak", "S' = 1e-3(1 - S) - 30 S I\nI' = 30 S I - 10 I", 1, {1, 1e-6},
     {-1.5e-3, -1.5e-3}, 1e-12},
    {"cycle", "g = 0.01(1 - x^2 - y^2)\nx' = g x - y\ny' = x + g y" PLANE(2), 100, {0.01, 0},
     {0, -0.02}, 1e-7},
    {"strong-cycle", "g = 5(1 - x^2 - y^2)\nx' = g x - y\ny' = x + g y" PLANE(2), 1, {0.01, 0},
     {0, -10}, 1e-2},
    {"forced", "x' = y\ny' = cos(t) - 4x - 0.02y\nperiod 2pi" PLANE(2), 10, {1, 0},
     {-0.01, -0.01}, 1e-6},
};
/* clang-format on */

static void
test_settling(gconstpointer data)
{
    const Case *test = data;
    g_auto(Findings) found = find_cycles(sx_test_system(test->model));
    g_autofree SxLyapunov *result = sx_lyapunov_find(&found.search, found.equilibria, found.cycles,
                                                     test->start, test->duration);
    g_assert_cmpuint(result->count, ==, 2);
    g_assert_cmpfloat(result->rates[0], <=, 0);
    for (guint k = 0; k < result->count; k++)
        g_assert_cmpfloat_with_epsilon(result->rates[k], test->rates[k], test->error);
}

static void
test_transient_chaos(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system(LORENZ("21")));
    g_autofree SxLyapunov *result =
        sx_lyapunov_find(&found.search, found.equilibria, found.cycles, (double[]){1, 1, 1}, 30);
    g_assert_cmpint(result->source, ==, SX_ATTRACTOR_EQUILIBRIUM);
    g_assert_cmpfloat(result->rates[0], <, 0);
}

static void
test_no_answer(void)
{
    static const char *const models[] = {"x' = 1\nwhen x > 2: x = 0", "x' = x^2", "x' = sqrt(-x)"};
    for (guint k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(SxSystem) system = sx_test_system(models[k]);
        g_autofree SxLyapunov *result = measure(system, (double[]){1}, 100);
        g_assert_true(isnan(result->rates[0]));
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/lyapunov/", cases, test_case)
    g_test_add_func("/lyapunov/agrees-with-multiplier", test_agrees_with_multiplier);
    g_test_add_func("/lyapunov/trough", test_return_from_trough_is_no_chaos);
    g_test_add_func("/lyapunov/front", test_spreading_front);
    g_test_add_func("/lyapunov/no-answer", test_no_answer);
    ADD_TABLE("/lyapunov/settling/", settling_cases, test_settling)
    g_test_add_func("/lyapunov/error-in-chaos", test_error_in_chaos);
    g_test_add_func("/lyapunov/transient-chaos", test_transient_chaos);
    return g_test_run();
}
