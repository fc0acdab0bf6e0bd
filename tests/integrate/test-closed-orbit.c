#include "follow.h"
#include "integrate/record/closed-orbit.h"

#define TOLERANCE 1e-6

/* Its cycle is the unit circle, with x = cos t. */
#define HOPF "x' = (1 - x^2 - y^2) x - y\ny' = (1 - x^2 - y^2) y + x\n"

static SxOrbit *
record(const char *text, double duration, guint max_steps)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){TOLERANCE, max_steps});
    SxLaunch launch = {sx_system_get_study(system)->starts->state, 0, duration};
    g_autoptr(GPtrArray) orbits = sx_closed_orbit_record(flow, &launch, 1, NULL);

    return sx_orbit_ref(orbits->pdata[0]);
}

/* A step that was followed never has the very polynomial of an earlier one. */
static gboolean
ends_in_repetition(const SxOrbit *orbit)
{
    guint late = sx_orbit_n_steps(orbit) - 2;
    const SxPiece *wanted = sx_orbit_get_step(orbit, late).pieces;

    for (guint k = 0; k < late; k++) {
        const SxPiece *piece = sx_orbit_get_step(orbit, k).pieces;

        if (piece->c[0] == wanted->c[0] && piece->c[1] == wanted->c[1])
            return TRUE;
    }
    return FALSE;
}

static void
test_cycle_is_repeated(void)
{
    static const char *const texts[] = {
        HOPF "orbit x = 0.1",
        "x' = (x^2 + y^2 - 1) x - y\ny' = (x^2 + y^2 - 1) y + x\norbit x = 0.1",
    };

    for (guint backward = 0; backward < 2; backward++) {
        double duration = backward ? -200 : 200;
        g_autoptr(SxOrbit) orbit = record(texts[backward], duration, 0);
        const SxSummary *summary = sx_orbit_get_summary(orbit);

        g_assert_true(ends_in_repetition(orbit));
        g_assert_cmpint(summary->end, ==, SX_END_TIME);
        g_assert_cmpfloat(summary->time, ==, duration);
        g_assert_cmpfloat_with_epsilon(summary->variables[0].final, cos(duration), 1e-4);
        g_assert_cmpfloat_with_epsilon(summary->variables[1].min, -1, 1e-5);
        for (int time = 20; time < 200; time++) {
            double state[2];

            sx_orbit_state_at(orbit, copysign(time, duration), state, NULL);
            g_assert_cmpfloat_with_epsilon(state[1], sin(copysign(time, duration)), 1e-4);
        }
    }
}

static void
test_resets_are_repeated(void)
{
    g_autoptr(SxOrbit) orbit = record("x' = 2 - x\nwhen x > 1: x = 0\norbit x = 0", 100, 0);
    guint jumps = 0;

    for (guint k = 0; k < sx_orbit_n_steps(orbit); k++)
        jumps += sx_orbit_get_step(orbit, k).after_jump;
    g_assert_cmpuint(jumps, ==, (guint)(100 / G_LN2));
    g_assert_cmpfloat_with_epsilon(sx_test_variable(orbit, 0)->final,
                                   2 - 2 * exp(-fmod(100, G_LN2)), 1e-4);
}

/* Each comes back nearly to where it was, turn after turn. Only the last few may be left out. */
static void
test_near_misses_go_on(void)
{
    const struct {
        const char *text;
        guint variable;
        double final;
    } cases[] = {
        {"x' = -y - 1e-5 x\ny' = x - 1e-5 y\norbit x = 1", 1, exp(-3e-3) * sin(300)},
        {"x' = -y - x/99\ny' = x - y/99\nvar x in [-1e6, 1e6]\nvar y in [-1e6, 1e6]\norbit x = 99",
         1, 99 * exp(-300. / 99) * sin(300)},
        {HOPF "z' = -z/10\norbit x = 1, z = 1e-30", 2, 1e-30 * exp(-30)},
        {HOPF "z' = heav(t - 299)\norbit x = 1", 2, 1},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxOrbit) orbit = record(cases[k].text, 300, 0);

        sx_assert_close(sx_test_variable(orbit, cases[k].variable)->final, cases[k].final, 5e-4);
    }
}

static void
test_steps_stay_limited(void)
{
    g_autoptr(SxOrbit) orbit = record(HOPF "orbit x = 1", 200, 500);

    g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TOO_LONG);
    g_assert_cmpuint(sx_orbit_n_steps(orbit), <=, 500);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/closed-orbit/cycle", test_cycle_is_repeated);
    g_test_add_func("/closed-orbit/resets", test_resets_are_repeated);
    g_test_add_func("/closed-orbit/near-misses", test_near_misses_go_on);
    g_test_add_func("/closed-orbit/steps-stay-limited", test_steps_stay_limited);
    return g_test_run();
}
