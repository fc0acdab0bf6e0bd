#include "follow.h"

#include "model/tape/evaluator.h"

#define OSCILLATOR "x' = y\ny' = -x\norbit x = 1, y = 0\n"

static void
test_closed_forms(void)
{
    const SxTestOutcome outcomes[] = {
        {OSCILLATOR, 20, SX_END_TIME, 20, cos(20), 1e-8},
        {OSCILLATOR, -20, SX_END_TIME, -20, cos(20), 1e-8},
        {OSCILLATOR, 0, SX_END_TIME, 0, 1, 1e-300},
        {"x' = x (1 - x)\norbit x = 0.1", 3, SX_END_TIME, 3, 1 / (1 + 9 * exp(-3)), 1e-8},
        {"x' = -x\norbit x = -2", 1, SX_END_TIME, 1, -2 / G_E, 1e-12},
        {"x' = x\norbit x = 0", 1e9, SX_END_TIME, 1e9, 0, 1e-300},
        {"x' = t^6\norbit x = 0", 1, SX_END_TIME, 1, 1. / 7, 1e-9},
        {"x' = exp(-(t - 70)^2)\norbit x = 0", 100, SX_END_TIME, 100, sqrt(G_PI), 1e-8},
        {"x' = 1e9 y\ny' = -1e-9 x\nvar x in [-1e6, 1e6]\nvar y in [-1e-3, 1e-3]\norbit x = 1", 5,
         SX_END_TIME, 5, cos(5), 1e-7},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_named_ends(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = 1 + x^2\norbit x = 0", 5, SX_END_ESCAPED, G_PI / 2, NAN, 1e-6},
        {"x' = x\norbit x = 1", 1e9, SX_END_ESCAPED, log(1e300), NAN, 1e-9},
        {"x' = 1 + x\ny' = x^3/(1 + x^3)\norbit x = 0", 1e3, SX_END_ESCAPED, log(G_MAXDOUBLE) / 3,
         NAN, 1e-6},
        {"x' = 1/(1 - x)^8\norbit x = 0", 5, SX_END_SINGULAR, 1. / 9, NAN, 1e-8},
        {"x' = 1/(t - 1)\norbit x = 0", 5, SX_END_ESCAPED, 1, NAN, 1e-8},
        {"x' = x^7\norbit x = 1", 5, SX_END_ESCAPED, 1. / 6, NAN, 1e-8},
        {"x' = exp(x)\norbit x = 0", 5, SX_END_ESCAPED, 1, NAN, 1e-8},
        {"x' = -1\ny' = sqrt(x)\norbit x = 1", 5, SX_END_UNDEFINED, 1, 0, 1e-8},
        {"x' = 1e-3\ny' = sqrt(1 - x)\norbit x = 0.999999", 5, SX_END_UNDEFINED, 1e-3, 1, 1e-8},
        {"x' = 1\ny' = sqrt(1 - x)\norbit x = 1", 5, SX_END_UNDEFINED, 0, 1, 1e-8},
        {"x' = ln(x)\norbit x = -1", 5, SX_END_UNDEFINED, 0, -1, 1e-300},
        {"x' = -1/(x - 0.5)\norbit x = 1.5", 5, SX_END_SINGULAR, 0.5, 0.5, 1e-6},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* The switch, which is never met, chooses Dormand and Prince's method. */
static void
test_fifth_order(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = min(y, 1000)\ny' = -x\norbit x = 1, y = 0");
    g_autoptr(SxOrbit) coarse = sx_test_follow_system(system, 30, 1e-5);
    g_autoptr(SxOrbit) fine = sx_test_follow_system(system, 30, 1e-10);
    double errors[2];

    for (guint k = 0; k < 2; k++) {
        const SxOrbit *orbit = k ? fine : coarse;
        errors[k] = hypot(sx_test_variable(orbit, 0)->final - cos(30),
                          sx_test_variable(orbit, 1)->final + sin(30));
    }

    double order =
        log(errors[0] / errors[1]) / log((double)sx_orbit_n_steps(fine) / sx_orbit_n_steps(coarse));
    g_assert_cmpfloat_with_epsilon(order, 5, 0.4);
}

static void
test_between_the_steps(void)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow(OSCILLATOR, -10);
    double state[2];

    for (guint k = 0; k <= 1000; k++) {
        sx_orbit_state_at(orbit, k * -0.01, state, NULL);
        g_assert_cmpfloat_with_epsilon(state[1], sin(k * 0.01), 1e-8);
    }
    sx_assert_close(sx_test_variable(orbit, 1)->max, 1, 1e-8);
    sx_assert_close(sx_test_variable(orbit, 0)->min, -1, 1e-8);
    g_assert_cmpfloat_with_epsilon(cos(sx_test_variable(orbit, 0)->time_of_min), -1, 1e-8);
}

static void
test_stiff_models(void)
{
    g_autoptr(SxOrbit) relaxation =
        sx_test_follow("x' = y\ny' = 1000 (1 - x^2) y - x\norbit x = 2, y = 0", 3000);
    g_autoptr(SxOrbit) robertson =
        sx_test_follow("a' = 1e4 b c - 0.04 a\nb' = 0.04 a - 1e4 b c - 3e7 b^2\nc' = 3e7 b^2\n"
                       "orbit a = 1",
                       1e11);
    g_autoptr(SxOrbit) forced = sx_test_follow("x' = 1e7 (sin(t) - x) + cos(t)\norbit x = 1", 10);

    sx_assert_close(sx_test_variable(relaxation, 0)->final, -1.5106069367, 1e-6);
    g_assert_cmpuint(sx_orbit_n_steps(relaxation), <, 20000);
    sx_assert_close(sx_test_variable(robertson, 0)->final, 2.083340149701255e-8, 1e-6);
    sx_assert_close(sx_test_variable(robertson, 1)->final, 8.333360770334713e-14, 1e-6);
    for (guint k = 1; k <= 1000; k++) {
        double x = 0;
        sx_orbit_state_at(forced, k * 0.01, &x, NULL);
        g_assert_cmpfloat_with_epsilon(x, sin(k * 0.01), 1e-7);
    }
}

/* Fast diffusion on a ring, with a source in the shape of its slowest mode. Its matrix is sparse.
 */
static void
test_stiff_ring(void)
{
    const guint n = 200;
    const double diffusion = 1e4, angle = 2 * G_PI / n, decay = 2 * diffusion * (1 - cos(angle));
    g_autoptr(GString) text = g_string_new("");

    for (guint i = 0; i < n; i++)
        g_string_append_printf(text, "x%u' = %g (x%u - 2 x%u + x%u) + 1 + cos(%.17g) cos(t)\n", i,
                               diffusion, (i + n - 1) % n, i, (i + 1) % n, i * angle);
    g_string_append(text, "orbit x0 = 0");

    g_autoptr(SxOrbit) orbit = sx_test_follow(text->str, 10);
    double amplitude = (decay * cos(10) + sin(10)) / (1 + decay * decay);

    g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 10000);
    for (guint i = 0; i < n; i++)
        g_assert_cmpfloat_with_epsilon(sx_test_variable(orbit, i)->final,
                                       10 + amplitude * cos(i * angle), 1e-7);
}

/* The slow stretches hold its steps down, but not for long. The implicit solver would take twice
 * as many, each of them dearer. */
static void
test_relaxation_stays_explicit(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = (2x(1 - x) - x y/(0.2 + x))/0.04\ny' = (x/(0.2 + x) - 0.61) y\n"
                       "orbit x = 1, y = 0.001");
    g_autoptr(SxOrbit) orbit = sx_test_follow_system(system, 100, 1e-5);

    g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 1800);
}

static void
test_stiff_at_tight_tolerances(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = -1e7 (x - cos(t))\ny' = x\norbit x = 0");

    for (int digits = 10; digits <= 14; digits++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow_system(system, 100, pow(10, -digits));

        g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
        sx_assert_close(sx_test_variable(orbit, 1)->final, sin(100) - 1e-7 * cos(100), 1e-9);
        g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 100000);
    }
}

/* Their transients are shorter than the rounding of the time. */
static void
test_extreme_stiffness(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = 1e25 (cos(t) - x)\norbit x = 0", 20, SX_END_TIME, 20, cos(20), 1e-8},
        {"x' = y\ny' = 1e25 (sign(sin(t)) - y)\norbit x = 0", 20, SX_END_TIME, 20, 20 - 6 * G_PI,
         1e-8},
        {"x' = y\ny' = 1e25 (8 + 19 (t > 5) - y^3)\norbit y = 1", 20, SX_END_TIME, 20, 55, 1e-8},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_lanes_do_not_matter(void)
{
    enum {
        COUNT = 2 * SX_LANES + 3
    };
    g_autoptr(SxSystem) system =
        sx_test_system("x' = x (1 - x) - y heav(x - 0.3)\ny' = y (x - 0.4)");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    double states[COUNT][2];
    SxLaunch launches[COUNT];

    for (guint k = 0; k < COUNT; k++) {
        states[k][0] = g_rand_double(random);
        states[k][1] = g_rand_double(random);
        launches[k] = (SxLaunch){states[k], 0, g_rand_double_range(random, -3, 10)};
    }

    g_autoptr(GPtrArray) together = sx_orbit_record(flow, launches, COUNT, NULL, NULL, NULL);
    for (guint k = 0; k < COUNT; k += 7) {
        g_autoptr(GPtrArray) alone = sx_orbit_record(flow, launches + k, 1, NULL, NULL, NULL);
        g_assert_cmpfloat(sx_test_variable(alone->pdata[0], 1)->final, ==,
                          sx_test_variable(together->pdata[k], 1)->final);
    }
}

static gboolean
stop_after_one(guint orbit, const SxStep *step, gpointer data)
{
    return step->t1 < 1;
}

/* x = cos t is least at the very end, and was less still in the part that is cut off. */
static void
test_end_within_a_step(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = y\ny' = -x");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, &(SxLaunch){(double[]){1, 0}, 0, 9}, 1, stop_after_one, NULL, NULL);
    SxOrbit *orbit = orbits->pdata[0];
    double state[2];

    sx_orbit_end_at(orbit, 1);
    g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
    g_assert_cmpfloat(sx_orbit_get_summary(orbit)->time, ==, 1);
    sx_assert_close(sx_test_variable(orbit, 0)->min, cos(1), 1e-8);
    sx_assert_close(sx_test_variable(orbit, 1)->final, -sin(1), 1e-8);
    sx_orbit_state_at(orbit, 0.999, state, NULL);
    sx_assert_close(state[0], cos(0.999), 1e-8);
}

static SxEnd
end_of(SxFlowOptions options, gboolean watched, GCancellable *cancellable)
{
    g_autoptr(SxSystem) system = sx_test_system(OSCILLATOR);
    g_autoptr(SxFlow) flow = sx_flow_new(system, options);
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, &(SxLaunch){(double[]){1, 0}, 0, 1e12}, 1,
                        watched ? stop_after_one : NULL, NULL, cancellable);

    return sx_orbit_get_summary(orbits->pdata[0])->end;
}

static void
test_ways_to_stop(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);
    g_assert_cmpint(end_of((SxFlowOptions){0}, FALSE, cancellable), ==, SX_END_CANCELLED);
    g_assert_cmpint(end_of((SxFlowOptions){0}, TRUE, NULL), ==, SX_END_STOPPED);
    g_assert_cmpint(end_of((SxFlowOptions){.max_steps = 50}, FALSE, NULL), ==, SX_END_TOO_LONG);
    g_assert_cmpint(end_of((SxFlowOptions){0}, FALSE, NULL), ==, SX_END_TOO_LONG);
}

static void
test_turning_points(void)
{
    /* The slope is (θ − 0.2)(θ − 0.5)(θ − 0.9). */
    SxPiece piece = {{0, -0.09, 0.73 / 2, -1.6 / 3, 0.25}};
    double thetas[SX_PIECE_TERMS - 2];

    g_assert_cmpuint(sx_piece_turns(&piece, thetas), ==, 3);
    sx_assert_close(thetas[0], 0.2, 1e-14);
    sx_assert_close(thetas[2], 0.9, 1e-14);
    g_assert_cmpuint(sx_piece_turns(&(SxPiece){{0, 1, -2}}, thetas), ==, 1);
    sx_assert_close(thetas[0], 0.25, 1e-15);
}

typedef struct {
    SxSummary *summary;
    guint n_steps;
} Tally;

static gboolean
tally_step(guint orbit, const SxStep *step, gpointer data)
{
    Tally *tally = data;

    sx_summary_add_step(tally->summary, step);
    tally->n_steps++;
    return TRUE;
}

static Tally
tally_orbit(SxSystem *system, gboolean skips_uneventful)
{
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    SxLaunch launch = {sx_system_get_study(system)->starts->state, 0, 30};
    Tally tally = {sx_summary_new(sx_system_get_dimension(system))};

    sx_flow_run(flow, &launch, 1, &(SxObserver){tally_step, NULL, skips_uneventful}, &tally, NULL);
    return tally;
}

static void
assert_same_summary(const SxSummary *a, const SxSummary *b)
{
    g_assert_cmpfloat(a->time, ==, b->time);
    for (guint i = 0; i < a->dimension; i++) {
        g_assert_cmpfloat_with_epsilon(a->variables[i].final, b->variables[i].final, 1e-13);
        g_assert_cmpfloat_with_epsilon(a->variables[i].min, b->variables[i].min, 1e-13);
        g_assert_cmpfloat_with_epsilon(a->variables[i].max, b->variables[i].max, 1e-13);
    }
}

/* Extrema also lie at starts, at kinks, at jumps, and where steps collapse. */
static void
test_uneventful_steps_hold_no_extremum(void)
{
    static const char *const texts[] = {
        OSCILLATOR,
        "x' = -x^2\norbit x = 1",
        "x' = y\ny' = -sign(x) - 0.01 y^3\nz' = sign(x) exp(y)\norbit x = 1",
        "x' = 1 + x^2\nwhen x > 5: x = -t\norbit x = 0",
        "x' = -1/(x - 0.5)\norbit x = 1.5",
        "x' = -1\ny' = sqrt(x)\norbit x = 1",
        "x' = -sqrt(x)\ny' = x\norbit x = 1",
    };
    guint n_steps[2] = {0, 0};

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxSystem) system = sx_test_system(texts[k]);
        g_autoptr(SxOrbit) recorded = sx_test_follow_system(system, 30, 0);
        Tally all = tally_orbit(system, FALSE);
        Tally few = tally_orbit(system, TRUE);

        assert_same_summary(few.summary, all.summary);
        assert_same_summary(sx_orbit_get_summary(recorded), all.summary);
        n_steps[0] += all.n_steps;
        n_steps[1] += few.n_steps;
        g_free(all.summary);
        g_free(few.summary);
    }
    g_assert_cmpuint(3 * n_steps[1], <, n_steps[0]);
}

static void
test_thinned_record(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "x' = y\ny' = 5 (1 - x^2) y - x\nz' = w - z\nw' = z - 2w\nwhen t > 70: x = 0");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    SxLaunch launch = {(double[]){2, 0, 0.1, 0}, 0, 200};
    g_autoptr(GPtrArray) whole = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);
    guint most = sx_orbit_n_steps(whole->pdata[0]) / 8;
    g_autoptr(GPtrArray) thin = sx_orbit_record_thinned(flow, &launch, 1, most, NULL);
    g_autoptr(GPtrArray) cut = sx_orbit_record_thinned(flow, &launch, 1, 20, NULL);

    g_assert_cmpuint(sx_orbit_n_steps(thin->pdata[0]), <, most);
    assert_same_summary(sx_orbit_get_summary(thin->pdata[0]),
                        sx_orbit_get_summary(whole->pdata[0]));
    g_assert_cmpint(sx_orbit_get_summary(cut->pdata[0])->end, ==, SX_END_TOO_LONG);
    for (guint k = 1; k <= 20000; k++) {
        double exact[4], kept[4];

        sx_orbit_state_at(whole->pdata[0], k * 0.01, exact, NULL);
        sx_orbit_state_at(thin->pdata[0], k * 0.01, kept, NULL);
        g_assert_cmpfloat_with_epsilon(kept[0], exact[0], 0.01);
        g_assert_cmpfloat_with_epsilon(kept[1], exact[1], 0.03);
        sx_assert_close(kept[2], exact[2], 0.002);
    }
}

/* The jumps are not stiff, and the implicit method alone takes about 9,800 steps. The value is
 * heyoka's. */
static void
test_stiffness_comes_and_goes(void)
{
    g_autoptr(SxOrbit) orbit =
        sx_test_follow("x' = y\ny' = 1000 (1 - x^2) y - x\norbit x = -2.25, y = -2.25", 3000);

    g_assert_cmpfloat_with_epsilon(sx_test_variable(orbit, 0)->final, 1.885174963, 5e-8);
    g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 8500);
}

/* x races off faster than the time can resolve. Implicit steps must not hold it still. */
static void
test_growth_is_not_damped(void)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow("x' = 1/exp(-300 (exp(-x^2) - 1)^2)\ny' = y (x - y)\n"
                                              "z' = besselj(0, z)\norbit x = 0.8, y = 1",
                                              1);

    g_assert_cmpint(sx_orbit_get_summary(orbit)->end, !=, SX_END_TIME);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/flow/closed-forms", test_closed_forms);
    g_test_add_func("/flow/named-ends", test_named_ends);
    g_test_add_func("/flow/fifth-order", test_fifth_order);
    g_test_add_func("/flow/between-the-steps", test_between_the_steps);
    g_test_add_func("/flow/stiff", test_stiff_models);
    g_test_add_func("/flow/stiff-ring", test_stiff_ring);
    g_test_add_func("/flow/relaxation-stays-explicit", test_relaxation_stays_explicit);
    g_test_add_func("/flow/stiff-and-tight", test_stiff_at_tight_tolerances);
    g_test_add_func("/flow/extreme-stiffness", test_extreme_stiffness);
    g_test_add_func("/flow/thinned-record", test_thinned_record);
    g_test_add_func("/flow/lanes", test_lanes_do_not_matter);
    g_test_add_func("/flow/ways-to-stop", test_ways_to_stop);
    g_test_add_func("/flow/end-within-a-step", test_end_within_a_step);
    g_test_add_func("/flow/turning-points", test_turning_points);
    g_test_add_func("/flow/uneventful-steps", test_uneventful_steps_hold_no_extremum);
    g_test_add_func("/flow/stiffness-comes-and-goes", test_stiffness_comes_and_goes);
    g_test_add_func("/flow/growth-is-not-damped", test_growth_is_not_damped);
    return g_test_run();
}
