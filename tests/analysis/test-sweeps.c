#include "analysis/attractors/divergence.h"
#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/orbit-diagram.h"
#include "analysis/bifurcations/regimes/regime.h"
#include "analysis/cycles/returns.h"
#include "analysis/ranges/auto-range.h"
#include "base/setup.h"
#include "lang/document.h"
#include "support/support.h"

#define LORENZ                                                                                     \
    "x' = 10 (y - x)\ny' = x (28 - z) - y\nz' = x y - 8 z/3\norbit x = 1, y = 1, z = 20\n"

static void
test_period(void)
{
    static const struct {
        const char *forcing;
        double period;
    } cases[] = {
        {"sin(w t + 1)", G_PI},
        {"cos(2 pi t/3) + sin(pi t)", 6},
        {"sin(pi t)^2", 1},
        {"heav(mod(t, 5) - 1)", 5},
        {"t - floor(t)", 1},
        {"rain(2 t)\ntable rain(t) period 12: 0, 1; 6, 2", 6},
        {"sin(t) + sin(sqrt(2) t)", 0},
        {"t sin(t)", 0},
        {"sin(x t)", 0},
        {"sin(t)\nperiod 4 pi", 4 * G_PI},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text = g_strconcat("param w = 2\nx' = -x + ", cases[k].forcing, NULL);
        g_autoptr(SxSystem) system = sx_test_system(text);
        g_autoptr(SxSystem) faster = sx_system_at_value(system, 0, 4);

        g_assert_cmpfloat_with_epsilon(sx_system_get_model(system)->period, cases[k].period, 1e-12);
        g_assert_cmpfloat_with_epsilon(sx_system_get_model(faster)->period,
                                       cases[k].period / (k == 0 ? 2 : 1), 1e-12);
    }
}

static SxDiagram *
follow_first_parameter(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxDiagram) first =
        sx_diagram_new(system, sx_sweep_of_slider(sx_system_get_model(system), 0), NULL);

    return sx_diagram_with_cycles(first, NULL);
}

/* The response has the amplitude 1/√(1 + w²). */
static void
test_frequency(void)
{
    g_autoptr(SxDiagram) diagram =
        follow_first_parameter("x' = -x + cos(w t)\nparam w = 1 in [0.5, 3]");

    g_assert_cmpuint(diagram->branches->len, ==, 1);

    const SxBranch *branch = diagram->branches->pdata[0];
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *sample = sx_branch_sample(branch, k);

        sx_assert_close(sample->period, 2 * G_PI / sample->value, 1e-12);
        sx_assert_close(sample->extents->max, 1 / hypot(1, sample->value), 1e-7);
    }
}

/* The equations of ln x and y are linear, and x falls far below the doubles. */
static void
test_amplitude_and_deep_trough(void)
{
    g_autoptr(SxDiagram) diagram = follow_first_parameter(
        "x' = -x (y + ln(x))\ny' = -y + a (1 + cos(t))\nparam a = 0 in [-10, 2000]\n"
        "orbit x = 1, y = 0");
    double deepest = 0, least = INFINITY;

    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];

        for (guint k = 0; k < branch->samples->len; k++) {
            const SxSolution *sample = sx_branch_sample(branch, k);

            if (!isfinite(sample->logs[0]))
                continue;
            g_assert_cmpfloat_with_epsilon(sample->logs[0], -sample->value, 1e-4);
            deepest = fmin(deepest, sample->logs[0]);
            least = fmin(least, sample->value);
        }
    }
    g_assert_cmpfloat(deepest, <, -1400);
    g_assert_cmpfloat(least, ==, -10);
}

/* By shooting in SciPy. */
static void
test_measles(void)
{
    g_autoptr(SxDiagram) diagram =
        follow_first_parameter("S' = 0.02 - 1250 (1 + b cos(2 pi t)) S I - 0.02 S\n"
                               "I' = 1250 (1 + b cos(2 pi t)) S I - 73.02 I\n"
                               "param b = 0.02 in [0, 0.0748]\norbit S = 0.06, I = 2.5e-4");
    guint found = 0;

    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(diagram, k);

        if (point->type == SX_BIFURCATION_PERIOD_DOUBLING && point->solution->period == 1) {
            sx_assert_close(point->value, 0.074517797602, 1e-5);
            found++;
        }
    }
    g_assert_cmpuint(found, ==, 1);
}

/* The cycle of three years reaches 0.0072, and the orbit 0.0044. */
static void
test_view_holds_subharmonic(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("S' = 0.02 - 1250 (1 + 0.1 cos(2 pi t)) S I - 0.02 S\n"
                       "I' = 1250 (1 + 0.1 cos(2 pi t)) S I - 73.02 I\norbit S = 0.06, I = 2.5e-4");
    g_autoptr(SxSystem) framed = sx_system_with_auto_range(system);

    g_assert_cmpfloat(sx_system_get_box(framed)[1].hi, >, 0.0072);
}

/* A dose at the end of each period decays to e⁻² of itself, however the moment is written. */
static void
test_reset_on_the_period(void)
{
    static const char *const conditions[] = {"mod(t, 2) < 1", "sin(pi t) > 0"};

    for (guint k = 0; k < G_N_ELEMENTS(conditions); k++) {
        g_autofree char *text = g_strdup_printf(
            "x' = -x\nwhen %s: x = x + d\nparam d = 1 in [1, 2]\norbit x = 1", conditions[k]);
        g_autoptr(SxDiagram) diagram = follow_first_parameter(text);

        g_assert_cmpuint(diagram->branches->len, ==, 1);

        const SxSolution *sample = sx_branch_sample(diagram->branches->pdata[0], 0);
        sx_assert_close(sample->extents->max, sample->value / -expm1(-2), 1e-7);
    }
}

static guint
count_distinct(const SxOrbitDiagram *diagram, guint run)
{
    guint count = 0;

    for (guint k = 0; k < sx_orbit_diagram_count(diagram, run); k++) {
        guint j = 0;

        while (fabs(sx_orbit_diagram_height(diagram, run, j) -
                    sx_orbit_diagram_height(diagram, run, k)) > 1e-3)
            j++;
        count += j == k;
    }
    return count;
}

/* Rössler's cycle doubles at c = 2.83 and 3.84, and is chaotic at 5.7. */
static void
test_route_to_chaos(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "x' = -y - z\ny' = x + 0.2 y\nz' = 0.2 + z (x - c)\nparam c = 3\norbit x = 1, y = 1");
    static const double values[] = {2.5, 3.5, 4, 5.7};

    for (guint k = 0; k < G_N_ELEMENTS(values); k++) {
        SxOrbitDiagramView view = {{0, {values[k] - 0.1, values[k] + 0.1}}, .with_exponents = TRUE};
        g_autoptr(SxOrbitDiagram) diagram = sx_orbit_diagram_new(
            system, view, (SxOrbitDiagramSize){1, 1, 160, 40, 40000, 1}, 1, NULL);

        if (k < 3)
            g_assert_cmpuint(count_distinct(diagram, 0), ==, 1U << k);
        else
            g_assert_cmpuint(count_distinct(diagram, 0), >, 30);
        g_assert_cmpfloat_with_epsilon(diagram->exponents[0], k < 3 ? 0 : 0.07, 0.025);
    }
}

static double
measure_exponent(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxDivergence divergence;

    sx_divergence_measure(system, sx_system_get_study(system)->starts->state, 1, 2, &divergence,
                          NULL);
    g_assert_cmpint(divergence.chaotic, ==, divergence.rate > 0);
    return divergence.rate;
}

/* The rightmost root of λ = −0.2 exp(−λ) is W(−0.2). */
static void
test_exponents(void)
{
    sx_assert_close(measure_exponent(LORENZ), 0.906, 0.1);
    sx_assert_close(measure_exponent("x(t + 1) = 4 x (1 - x)\norbit x = 0.3"), G_LN2, 0.02);
    sx_assert_close(measure_exponent("x' = -2 x + sin(t)\norbit x = 1"), -2, 0.01);
    sx_assert_close(measure_exponent("x' = 1 - 0.2 x(t - 1)\norbit x = 1"), -0.259171, 0.02);
}

/* The fixed point's multiplier is 2 − r. */
static void
test_exponents_of_map(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x(t + 1) = r x (1 - x)\nparam r = 3\norbit x = 0.3");
    g_autoptr(SxOrbitDiagram) diagram =
        sx_orbit_diagram_new(system, (SxOrbitDiagramView){{0, {2.4, 2.8}}, .with_exponents = TRUE},
                             (SxOrbitDiagramSize){.n_starts = 1, .n_exponents = 2}, 1, NULL);

    sx_assert_close(diagram->exponents[0], log(0.5), 1e-3);
    sx_assert_close(diagram->exponents[1], log(0.7), 1e-3);
}

static void
test_chaotic_regime(void)
{
    g_autoptr(SxSystem) system = sx_test_system(LORENZ);
    g_autoptr(SxRegime) regime = sx_regime_find(&(SxSearch){system, sx_system_get_box(system)});

    g_assert_cmpuint(regime->n_outcomes, ==, 1);
    g_assert_true(regime->outcomes->chaotic);
}

/* On the circle x = cos t, y = sin t. */
static void
test_sections(void)
{
    static const struct {
        const char *section;
        double phase;
    } cases[] = {
        {"y' = 0", G_PI / 2},
        {"x' = 0.5 rising", 7 * G_PI / 6},
        {"x = y falling", G_PI / 4},
        {"y + 2 y^3 = 0.75", G_PI / 6},
        {"s' = 0\ns = x + y", G_PI / 4},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text =
            g_strconcat("x' = -y\ny' = x\norbit x = 1, y = 0\nsection ", cases[k].section, NULL);
        g_autoptr(SxSystem) system = sx_test_system(text);
        g_autoptr(SxReturns) returns = sx_returns_new(
            system, (SxReturnRule){sx_document_of(system)->portrait->section, FALSE, 2 * G_PI},
            NULL);

        g_assert_cmpuint(sx_returns_count(returns, 0), ==, 1500);
        for (guint turn = 0; turn < 3; turn++)
            g_assert_cmpfloat_with_epsilon(*sx_returns_get(returns, 0, turn),
                                           cases[k].phase + 2 * G_PI * (turn + 1), 1e-5);
    }
}

static void
test_transient(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = -x");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, &(SxLaunch){(double[]){1}, 0, 5}, 1, NULL, NULL, NULL);
    g_autoptr(SxOrbit) rest = sx_orbit_copy_from(orbits->pdata[0], 2);
    g_autoptr(SxOrbit) end = sx_orbit_copy_from(orbits->pdata[0], 9);
    g_autoptr(GPtrArray) past =
        sx_orbit_record(flow, &(SxLaunch){(double[]){1}, 0, -5}, 1, NULL, NULL, NULL);
    g_autoptr(SxOrbit) far_past = sx_orbit_copy_from(past->pdata[0], 2);

    g_assert_cmpfloat(sx_orbit_get_step(rest, 0).t0, ==, 2);
    sx_assert_close(sx_orbit_get_summary(rest)->variables->max, exp(-2), 1e-7);
    sx_assert_close(sx_orbit_get_summary(end)->variables->max, exp(-5), 1e-7);
    g_assert_cmpfloat(sx_orbit_get_step(far_past, 0).t0, ==, -2);
    sx_assert_close(sx_orbit_get_summary(far_past)->variables->min, exp(2), 1e-7);
    g_assert_null(sx_document_parse("x' = -x\ntransient 5\ntime 5", NULL));
    g_assert_null(sx_document_parse("x' = -x\ntransient -1", NULL));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/forced/period", test_period);
    g_test_add_func("/forced/frequency", test_frequency);
    g_test_add_func("/forced/measles", test_measles);
    g_test_add_func("/forced/view-holds-subharmonic", test_view_holds_subharmonic);
    g_test_add_func("/forced/reset-on-the-period", test_reset_on_the_period);
    g_test_add_func("/sweeps/route-to-chaos", test_route_to_chaos);
    g_test_add_func("/sweeps/exponents", test_exponents);
    g_test_add_func("/sweeps/exponents-of-map", test_exponents_of_map);
    g_test_add_func("/sweeps/chaotic-regime", test_chaotic_regime);
    g_test_add_func("/sweeps/sections", test_sections);
    g_test_add_func("/sweeps/transient", test_transient);
    g_test_add_func("/forced/amplitude-and-deep-trough", test_amplitude_and_deep_trough);
    return g_test_run();
}
