#include "findings.h"

#define MEASLES                                                                                    \
    "b = beta (1 + 0.1cos(2pi t/365))\nS' = mu N - b S I/N - mu S\n"                               \
    "E' = b S I/N - (sigma + mu) E\nI' = sigma E - (gamma + mu) I\nperiod 365\n"                   \
    "param N = 5e6, mu = 1/(50*365), sigma = 1/8, gamma = 1/5, beta = 1250/365\n"

typedef struct {
    const char *name;
    const char *model;
    double box_scale; /* of the automatic box, which must not matter */
} Case;

static const Case measles_cases[] = {
    {"no-ranges", MEASLES, 1},
    {"tiny-box", MEASLES, 1e-5},
    {"huge-box", MEASLES, 1e5},
    {"whole-population", MEASLES "var S in [0, 5e6]\nvar E in [0, 5e6]\nvar I in [0, 5e6]", 1},
    {"with-recovered", MEASLES "R' = gamma I - mu R", 1},
};

static const SxCycle *
find_cycle_through(const GPtrArray *cycles, double period, double susceptible)
{
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];
        double state[4];

        for (guint year = 0; fabs(cycle->period - period) < 1 && year < period / 365; year++) {
            sx_orbit_state_at(cycle->orbit, 365.0 * year, state, NULL);
            if (fabs(state[0] / susceptible - 1) < 1e-7)
                return cycle;
        }
    }
    g_assert_not_reached();
}

static void
assert_has_multiplier(const SxCycle *cycle, double size, double error)
{
    double nearest = INFINITY;

    for (guint k = 0; k < cycle->n_multipliers; k++)
        nearest = fmin(nearest, fabs(cabs(cycle->multipliers[k]) / size - 1));
    g_assert_cmpfloat(nearest, <, error);
}

/* The values come from the variational equation, by the classical Runge–Kutta scheme. */
static void
test_measles(gconstpointer data)
{
    static const struct {
        double susceptible;
        double multiplier;
    } expected[] = {
        {300758.4955, 1.28153035}, {284063.4382, 0.76535984}, {363675.2952, 0.65828235}};
    const Case *test = data;
    g_autoptr(SxSystem) system = sx_test_system(test->model);
    SxRange box[4];

    for (guint i = 0; i < sx_system_get_dimension(system); i++)
        box[i] = (SxRange){0, test->box_scale * sx_system_get_box(system)[i].hi};

    g_autoptr(GPtrArray) cycles = sx_cycles_find(&(SxSearch){system, box}, NULL, NULL);
    g_assert_cmpuint(cycles->len, ==, 4);
    for (guint k = 0; k < G_N_ELEMENTS(expected); k++) {
        const SxCycle *cycle = find_cycle_through(cycles, 365.0 * (k + 1), expected[k].susceptible);

        g_assert_cmpint(cycle->stable, ==, k > 0);
        assert_has_multiplier(cycle, expected[k].multiplier, 1e-5);
    }

    /* The disease's multiplier of about 1e78 must not drown that of births and deaths. */
    const SxCycle *healthy = find_cycle_through(cycles, 365, 5e6);
    g_assert_cmpfloat(cabs(healthy->multipliers[0]), >, 1e77);
    assert_has_multiplier(healthy, exp(-0.02), 1e-6);
}

/* The total is held, and the disease grows by e^1700 in a year. */
static void
test_conserved_total(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system(
        "N = S + I + R\nb = 1800(1 + 0.08cos(2pi t))\nS' = 0.02N - b S I/N - 0.02S\n"
        "I' = b S I/N - 100.02I\nR' = 100I - 0.02R\nperiod 1\norbit S = 6e4, I = 100, R = 939900"));
    guint stable_periods = 0;

    for (guint k = 0; k < found.cycles->len; k++) {
        const SxCycle *cycle = found.cycles->pdata[k];

        g_assert_cmpuint(cycle->n_multipliers, ==, 2);
        stable_periods |= (guint)cycle->stable << (guint)round(cycle->period);
        if (sx_orbit_get_summary(cycle->orbit)->variables[1].max == 0)
            g_assert_cmpfloat(cabs(cycle->multipliers[0]), ==, G_MAXDOUBLE);
    }
    g_assert_cmphex(stable_periods, ==, 1 << 2 | 1 << 3 | 1 << 4);
}

/* Ueda's five attractors. By Liouville's formula, each pair of multipliers has a known product. */
static void
test_duffing(void)
{
    g_auto(Findings) found =
        find_cycles(sx_test_system("x' = y\ny' = 0.2cos(t) - 0.08y - x^3\nperiod 2pi"));
    guint n_stable = 0;

    for (guint k = 0; k < found.cycles->len; k++) {
        const SxCycle *cycle = found.cycles->pdata[k];

        n_stable += cycle->stable;
        sx_assert_close(cabs(cycle->multipliers[0] * cycle->multipliers[1]),
                        exp(-0.08 * cycle->period), 1e-5);
    }
    g_assert_cmpuint(n_stable, ==, 5);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/forced-cycles/measles/", measles_cases, test_measles)
    g_test_add_func("/forced-cycles/conserved-total", test_conserved_total);
    g_test_add_func("/forced-cycles/duffing", test_duffing);
    return g_test_run();
}
