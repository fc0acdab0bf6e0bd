#include "findings.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include "analysis/cycles/recurrence.h"
#include "model/tape/evaluator.h"

#define STABLE TRUE
#define UNSTABLE FALSE
#define ACCURACY 1e-7

/* Zeros stand for values that are not checked. */
typedef struct {
    gboolean stable;
    double period;
    SxRange ranges[3];
    double multiplier;
} Expected;

typedef struct {
    const char *name;
    const char *model;
    guint count;
    Expected cycles[3];
    const char *preset;
} Case;

/* r' = g·r, θ' = 1. */
#define POLAR(g) "s = x^2 + y^2\ng = " g "\nx' = g x - y\ny' = x + g y"
#define FIGURE_EIGHT(level) "x' = y\ny' = x - x^3 - y(y^2/2 - x^2/2 + x^4/4 - " level ")" PLANE(2)
#define VAN_DER_POL "x' = y\ny' = (1 - x^2) y - x"
#define DEEP_TROUGHS(eps)                                                                          \
    "x' = (2x(1 - x) - x y/(0.1 + x))/" eps "\ny' = (x/(0.1 + x) - 0.7) y" QUADRANT(1)

/* Values without a closed form were computed with SciPy. */
/* clang-format off */
#define VAN_DER_POL_CYCLE \
    {STABLE, 6.6632868593, {{-2.0086198609, 2.0086198609}, {-2.6784414796, 2.6784414796}}}

static const Case cases[] = {
    {"rosenzweig-macarthur", "rosenzweig-macarthur", 1,
     {{STABLE, 6.4832532286, {{0.026112340646, 0.52683404104}, {0.16063133436, 1.212689199}}}}},
    {"stable-focus", "rosenzweig-macarthur", .preset = "Stable coexistence"},
    {"predator-dies", "rosenzweig-macarthur", .preset = "Predator dies out"},
    {"at-hopf-point", "rosenzweig-macarthur", .preset = "At the Hopf point"},
    {"centre", "lotka-volterra"},
    {"deep-centre", "lotka-volterra", .preset = "Deep trough"},
    {"intraguild", "intraguild", .preset = "The start decides"},
    {"fishery", "fishery"},
    {"round-three-equilibria", "leslie-gower-refuge", 1,
     {{STABLE, 153.07144398, {{0.0052960466005, 0.76199162618}, {0.21334876145, 0.64508620794}}}}},
    {"nested", "leslie-gower-refuge", 2,
     {{UNSTABLE, 41.22544141, {{0.23916527719, 0.56282261122}, {0.4842277622, 0.64985938063}}},
      {STABLE, 94.703163176, {{0.006648877965, 0.78348764779}, {0.2161614305, 0.66074684727}}}},
     "Two nested cycles"},
    {"holling-tanner", "holling-tanner", 1,
     {{STABLE, 46.980554832, {{0.0022481362382, 0.84860973887}, {0.06961270455, 0.3796891472}}}}},
    {"beddington-deangelis", "beddington-deangelis", 1,
     {{STABLE, 55.332826163, {{0.0013026044254, 0.82780327629}, {0.060125966115, 0.34788446833}}}}},
    {"van-der-pol", VAN_DER_POL PLANE(3), 1, {VAN_DER_POL_CYCLE}},
    {"in-a-vast-box", VAN_DER_POL PLANE(3000), 1, {VAN_DER_POL_CYCLE}},
    {"focus-outside-box", VAN_DER_POL "\nvar x in [1, 3]\nvar y in [-1, 1]", 1,
     {VAN_DER_POL_CYCLE}},
    {"shifted-and-scaled",
     "u = 1e6x - 1000\nv = (y - 5e6)/1e6\nx' = v/1e6\ny' = 1e6((1 - u^2) v - u)\n"
     "var x in [997e-6, 1003e-6]\nvar y in [1e6, 9e6]", 1, {{STABLE, 6.6632868593}}},
    {"unit-circle", POLAR("0.5(1 - s)") PLANE(2), 1,
     {{STABLE, 2 * G_PI, {{-1, 1}, {-1, 1}}, 1.8674427317e-3}}},
    {"near-hopf", POLAR("1e-4 - s") PLANE(1), 1, {{STABLE, 2 * G_PI, {{-0.01, 0.01}}}}},
    {"near-fold", POLAR("1e-8 - (s - 1)^2") PLANE(2.1), 2,
     {{UNSTABLE, 2 * G_PI, {{0, 0.99994999875}}}, {STABLE, 2 * G_PI, {{0, 1.00004999875}}}}},
    {"semi-stable", POLAR("-(s - 1)^2") PLANE(2.1), 1, {{UNSTABLE, 2 * G_PI, {{-1, 1}}, 1}}},
    {"past-fold", POLAR("-1e-6 - (s - 1)^2") PLANE(2.1)},
    {"weak-focus", POLAR("s") PLANE(1)},
    {"round-a-singularity", POLAR("1/sqrt(s) - 1") PLANE(2), 1, {{STABLE, 2 * G_PI, {{-1, 1}}}}},
    {"line-of-equilibria", "x' = -2x y\ny' = 2x y - y" QUADRANT(1)},
    {"pendulum", "x' = y\ny' = -sin(x)" PLANE(7)},
    {"nodes-on-a-ray", "x' = sin(1/x)\ny' = sin(50y)" PLANE(0.2)},
    {"homoclinic-loops", FIGURE_EIGHT("0")},
    {"inside-loops", FIGURE_EIGHT("-1e-5"), 2, {{STABLE}, {STABLE}}},
    {"outside-loops", FIGURE_EIGHT("1e-5"), 1, {{STABLE, 0, {{0, 1.4142206333}}}}},
    {"heteroclinic-loop",
     "x' = x(1 - x)(1 - 2y + 0.3(x - 0.5))\ny' = y(1 - y)(2x - 1)" QUADRANT(1)},
    {"sliding", "rosenzweig-macarthur-refuge", 1,
     {{STABLE, 5.8367738669, {{0.2}, {0, 0.65354456994}}}}},
    /* Each half turn scales the distance from ±0.3 by exp(-0.1π/√0.99). */
    {"escapement", "x' = y\ny' = -x - 0.2y + 0.3sign(y)" PLANE(4), 1,
     {{STABLE, 6.3148388340, {{-1.9160469479, 1.9160469479}}, 0.5318020829}}},
    {"integrate-and-fire", "x' = 2 - x\nwhen x > 1: x = 0\nvar x in [0, 1.2]", 1,
     {{STABLE, G_LN2, {{0, 1}}}}},
    {"rising-by-resets", "x' = -x\nwhen x < 1: x = 2\nvar x in [0, 3]", 1,
     {{STABLE, G_LN2, {{1, 2}}}}},
    {"above-threshold", DEEP_TROUGHS("0.075") "extinct x below 1e-19", 1, {{STABLE}}},
    {"below-threshold", DEEP_TROUGHS("0.075") "extinct x below 1e-18"},
    {"food-chain", "food-chain", 2,
     {{STABLE, 33.333093748, {{0.061345702961, 0.94614047331}, {0.056520774647, 0.6328826757},
                              {0.085441319935, 0.10423493831}}}, {UNSTABLE}}},
    {"circle-in-space", POLAR("0.5(1 - s)") "\nz' = x^2 - 0.1z\nvar z in [0, 8]" PLANE(2), 1,
     {{STABLE, 2 * G_PI, {{-1, 1}}, 0.5334880911}}},
    {"saddle-cycle", POLAR("0.05(s - 1)") "\nz' = x^2 - z" PLANE(4), 1,
     {{UNSTABLE, 2 * G_PI, {{-1, 1}}, 1.8744560876}}},
    {"heteroclinic-in-space",
     "x' = x(1 - x - 0.8y - 1.3z)\ny' = y(1 - 1.3x - y - 0.8z)\nz' = z(1 - 0.8x - 1.3y - z)\n"
     "var z in [0, 1]" QUADRANT(1)},
    {"chaos", "x' = 10(y - x)\ny' = x(28 - z) - y\nz' = x y - 8/3*z\nvar z in [0, 50]" PLANE(30)},
    {"forced-decay", "x' = cos(t) - x\nperiod 2pi\nvar x in [-2, 2]", 1,
     {{STABLE, 2 * G_PI, {{-G_SQRT2 / 2, G_SQRT2 / 2}}, 1.8674427317e-3}}},
    {"forced-growth", "x' = cos(t) + x/10\nperiod 2pi\nvar x in [-2, 2]", 1,
     {{UNSTABLE, 2 * G_PI, {{0, 0.9950371902}}, 1.8744560876}}},
    {"constant-solution", "x' = x(cos(t) - 0.1)\nperiod 2pi\nvar x in [0, 2]", 1,
     {{STABLE, 2 * G_PI, .multiplier = 0.5334880911}}},
    {"forced-without-period", "x' = cos(t) + cos(sqrt(2) t) - x"},
};

/* These are held to an independent integration alone; "su" is a stable cycle in an unstable one. */
static const struct Textbook {
    const char *name;
    const char *stabilities;
    const char *model;
} textbook[] = {
    {"brusselator", "s", "x' = 1 - 4x + x^2 y\ny' = 3x - x^2 y" QUADRANT(6)},
    {"selkov", "s", "x' = -x + 0.08y + x^2 y\ny' = 0.6 - 0.08y - x^2 y" QUADRANT(3)},
    {"lienard", "sus",
     "x' = y - (392/3*x^3 - 72x - 224/5*x^5 + 128/35*x^7)/1000\ny' = -x" PLANE(4)},
    {"relaxation", "s", "x' = 30(y + x - x^3/3)\ny' = -x/30" PLANE(3)},
    {"reversed-relaxation", "u", "x' = -y\ny' = x - 5(1 - x^2) y" PLANE(9)},
    {"allee", "s", "x' = x(x - 0.2)(1 - x) - x y\ny' = y(x - 0.58)" QUADRANT(1.2)},
    {"near-homoclinic", "s", "x' = y\ny' = -0.8646y + x - x^2 + x y" PLANE(2)},
    {"reactor", "s",
     "r = 0.085(1 - x) exp(y)\nx' = r - x\ny' = 22r - 4y\nvar x in [0, 1]\nvar y in [0, 12]"},
    {"morris-lecar", "us",
     "V' = (90 - 2.2(1 + tanh((V + 1.2)/18))(V - 120) - 8w(V + 84) - 2(V + 60))/20\n"
     "w' = 0.04((1 + tanh((V - 2)/30))/2 - w) cosh((V - 2)/60)\n"
     "var V in [-80, 60]\nvar w in [0, 1]"},
    {"fitzhugh-nagumo", "us", "x' = x - x^3/3 - y + 0.328\ny' = 0.08(x + 0.7 - 0.8y)" PLANE(3)},
    {"bazykin", "s",
     "x' = x - x y/(1 + 0.3x) - 0.01x^2\ny' = -y + x y/(1 + 0.3x) - 0.1y^2" QUADRANT(100)},
    {"round-a-degenerate-point", "s", "x' = y\ny' = x^2 y(1 - x^2) - x^3" PLANE(3)},
    {"doubled-roessler", "s", "x' = -y - z\ny' = x + 0.2y\nz' = 0.2 + z(x - 3.5)" PLANE(12)},
    {"subcritical-lorenz", "uu",
     "x' = 10(y - x)\ny' = x(24 - z) - y\nz' = x y - 8/3*z\nvar z in [0, 50]" PLANE(30)},
    {"bursting", "s",
     "x' = y - x^3 + 3x^2 - z + 2\ny' = 1 - 5x^2 - y\nz' = 0.006(4(x + 1.6) - z)\n"
     "var x in [-2, 2.5]\nvar y in [-14, 2]\nvar z in [0, 4]"},
    {"resonance", "sus",
     "x' = y\ny' = 0.4cos(1.3t) - x - 0.1y - 0.2x^3\nperiod 2pi/1.3" PLANE(4)},
};
/* clang-format on */

static void
check_value(double value, double expected, double accuracy)
{
    if (expected != 0)
        sx_assert_close(value, expected, accuracy);
}

static void
test_case(gconstpointer data)
{
    const Case *test = data;
    g_auto(Findings) found = find_cycles(load_model(test->model, test->preset));
    g_assert_cmpuint(found.cycles->len, ==, test->count);
    for (guint k = 0; k < test->count; k++) {
        const SxCycle *cycle = found.cycles->pdata[k];
        const Expected *expected = &test->cycles[k];
        const SxSummary *summary = sx_orbit_get_summary(cycle->orbit);
        g_assert_cmpint(cycle->stable, ==, expected->stable);
        check_value(cycle->period, expected->period, ACCURACY);
        for (guint i = 0; i < summary->dimension; i++) {
            check_value(summary->variables[i].min, expected->ranges[i].lo, ACCURACY);
            check_value(summary->variables[i].max, expected->ranges[i].hi, ACCURACY);
        }
        if (cycle->n_multipliers > 0)
            check_value(creal(cycle->multipliers[0]), expected->multiplier, 1e-5);
    }
}

static int
evaluate_rates(double time, const double *state, double *rates, void *evaluator)
{
    sx_evaluator_at(evaluator, time, state, rates);
    return GSL_SUCCESS;
}

static void
check_closes(const SxSearch *search, const SxCycle *cycle)
{
    double start[3], state[3], time = 0, end = sx_orbit_get_summary(cycle->orbit)->time;
    sx_orbit_state_at(cycle->orbit, 0, start, NULL);
    sx_orbit_state_at(cycle->orbit, 0, state, NULL);
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(search->system, SX_FORMULA_RATES, 1);
    gsl_odeiv2_system system = {evaluate_rates, NULL, sx_search_dimension(search), rates};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, end * 1e-6, 1e-14, 1e-13);
    g_assert_cmpint(gsl_odeiv2_driver_apply(driver, &time, end, state), ==, GSL_SUCCESS);
    gsl_odeiv2_driver_free(driver);
    g_assert_cmpfloat(sx_search_distance(search, start, state), <, ACCURACY);
}

static void
test_textbook(gconstpointer data)
{
    const struct Textbook *test = data;
    g_auto(Findings) found = find_cycles(sx_test_system(test->model));
    g_assert_cmpuint(found.cycles->len, ==, strlen(test->stabilities));
    for (guint k = 0; k < found.cycles->len; k++) {
        const SxCycle *cycle = found.cycles->pdata[k];
        g_assert_cmpint(cycle->stable, ==, test->stabilities[k] == 's');
        check_closes(&found.search, cycle);
    }
}

/* The amplitude in x tends to √(2(K - 3)), and no value of K may lose the cycle. */
static void
test_shrinks_into_focus(void)
{
    for (int k = 4; k <= 28; k++) {
        g_autofree char *text = g_strdup_printf(
            "x' = x(1 - x/(3 + 10^(-%d/4))) - x y/(1 + x)\ny' = y(x/(1 + x) - 0.5)" QUADRANT(4), k);
        g_auto(Findings) found = find_cycles(sx_test_system(text));
        g_assert_cmpuint(found.cycles->len, ==, 1);
        const SxCycle *cycle = found.cycles->pdata[0];
        const SxVariableSummary *x = sx_orbit_get_summary(cycle->orbit)->variables;
        g_assert_true(cycle->stable);
        sx_assert_close((x->max - x->min) / 2, sqrt(2 * pow(10, -k / 4.0)), 0.01);
    }
}

static void
test_crawls_past_saddles(void)
{
    g_auto(Findings) found = find_cycles(
        sx_test_system("N' = 0.8N(1 - N/15) - 2.5N P/(N + 1)\nP' = 1.25N P/(N + 1) - 0.4P\n"
                       "var N in [0, 16]\nvar P in [0, 8]"));
    g_assert_cmpuint(found.cycles->len, ==, 1);
    const SxCycle *cycle = found.cycles->pdata[0];
    const SxVariableSummary *variables = sx_orbit_get_summary(cycle->orbit)->variables;
    sx_assert_close(cycle->period, 83.582659946, ACCURACY);
    sx_assert_close(variables[0].max, 14.998626234, ACCURACY);
    sx_assert_close(variables[0].log10_min, -15.539634634, ACCURACY);
    sx_assert_close(variables[1].log10_min, -8.2765775217, ACCURACY);
}

static void
test_dives_below_doubles(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system(DEEP_TROUGHS("0.002")));
    g_assert_cmpuint(found.cycles->len, ==, 1);
    const SxCycle *cycle = found.cycles->pdata[0];
    g_assert_true(cycle->stable);
    g_assert_cmpfloat(sx_orbit_get_summary(cycle->orbit)->variables[0].log10_min, <, -500);
}

static void
test_subharmonic(void)
{
    g_auto(Findings) found = find_cycles(
        sx_test_system("x' = y\ny' = x - 0.3y - x^3 + 0.28cos(1.2t)\nperiod 2pi/1.2" PLANE(2)));
    guint n_stable = 0;
    for (guint k = 0; k < found.cycles->len; k++) {
        const SxCycle *cycle = found.cycles->pdata[k];
        n_stable += cycle->stable;
        sx_assert_close(cycle->period, (cycle->stable ? 4 : 2) * G_PI / 1.2, 1e-12);
        /* Liouville's formula. */
        sx_assert_close(creal(cycle->multipliers[0] * cycle->multipliers[1]),
                        exp(-0.3 * cycle->period), 1e-3);
    }
    g_assert_cmpuint(n_stable, ==, 2);
}

/* The others lie on faces: nobody, the prey alone, and the prey with either predator. */
static void
test_periodic_faces(void)
{
    static const SxRange ranges[] = {{0.34231154704, 1.7976498736},
                                     {0.21987099592, 0.6733332189},
                                     {0.45587613383, 1.0211086367}};
    g_auto(Findings) found = find_cycles(sx_test_gallery_system("two-predators-periodic", NULL));
    g_assert_cmpuint(found.cycles->len, ==, 5);
    for (guint k = 0; k < found.cycles->len; k++) {
        const SxCycle *cycle = found.cycles->pdata[k];
        const SxVariableSummary *variables = sx_orbit_get_summary(cycle->orbit)->variables;
        sx_assert_close(cycle->period, G_PI, 1e-12);
        g_assert_cmpint(cycle->stable, ==, variables[1].max * variables[2].max > 0);
        for (guint i = 0; cycle->stable && i < G_N_ELEMENTS(ranges); i++) {
            sx_assert_close(variables[i].min, ranges[i].lo, ACCURACY);
            sx_assert_close(variables[i].max, ranges[i].hi, ACCURACY);
        }
    }
}

/* Identical patches that trade quickly all follow the cycle of a single one. */
static void
test_many_variables(void)
{
    g_auto(Findings) found = find_cycles(
        sx_test_system("index i in 1..6 ring\nx[i]' = y[i] + x[i - 1] - 2x[i] + x[i + 1]\n"
                       "y[i]' = (1 - x[i]^2) y[i] - x[i] + y[i - 1] - 2y[i] + y[i + 1]"));
    g_assert_cmpuint(found.cycles->len, ==, 1);
    const SxCycle *cycle = found.cycles->pdata[0];
    g_assert_true(cycle->stable);
    sx_assert_close(cycle->period, 6.6632868593, ACCURACY);
    /* The slowest pattern round the ring decays by exp(-t) against a shift in phase. */
    sx_assert_close(cabs(cycle->multipliers[0]), exp(-cycle->period), 0.02);
}

static void
test_cancelled(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system(VAN_DER_POL));
    g_autoptr(GCancellable) cancellable = found.search.cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&found.search, found.equilibria, NULL);
    g_assert_cmpuint(cycles->len, ==, 0);
}

/* The orbit rises only by its reset, so it crosses every section downward. */
static void
test_limit_of_falling_orbit(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = -x\nwhen x < 1: x = 2\nvar x in [0, 3]");
    g_autofree SxSummary *late = sx_summary_new(1);

    late->variables[0] = (SxVariableSummary){.min = 1, .max = 2, .final = 1.7};

    SxCycle *cycle =
        sx_recurrence_find_limit_cycle(&(SxSearch){system, sx_system_get_box(system)}, late, 100);
    g_assert_nonnull(cycle);
    sx_assert_close(cycle->period, G_LN2, 1e-8);
    sx_cycle_free(cycle);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/cycles/", cases, test_case)
    ADD_TABLE("/cycles/textbook/", textbook, test_textbook)
    g_test_add_func("/cycles/shrinks-into-focus", test_shrinks_into_focus);
    g_test_add_func("/cycles/crawls-past-saddles", test_crawls_past_saddles);
    g_test_add_func("/cycles/dives-below-doubles", test_dives_below_doubles);
    g_test_add_func("/cycles/subharmonic", test_subharmonic);
    g_test_add_func("/cycles/periodic-faces", test_periodic_faces);
    g_test_add_func("/cycles/many-variables", test_many_variables);
    g_test_add_func("/cycles/limit-of-falling-orbit", test_limit_of_falling_orbit);
    g_test_add_func("/cycles/cancelled", test_cancelled);
    return g_test_run();
}
