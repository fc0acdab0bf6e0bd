#include "analysis/cycles/poincare.h"
#include "base/setup.h"
#include "support/support.h"

/* x = cos t, y = sin t. */
static SxOrbit *
record_circle(double duration)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = -y\ny' = x");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    SxLaunch launch = {(double[]){1, 0}, 0, duration};
    g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);
    return sx_orbit_ref(orbits->pdata[0]);
}

static GArray *
cut_circle(const SxOrbit *orbit, SxPoincareSection cut)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = -y\ny' = x");
    g_autoptr(SxCutter) cutter = sx_cutter_new(system, cut);

    return sx_poincare_cut(orbit, cutter);
}

static void
test_senses(void)
{
    g_autoptr(SxOrbit) orbit = record_circle(20);
    g_autoptr(GArray) upward = cut_circle(orbit, (SxPoincareSection){1, 0.5, 1});
    g_autoptr(GArray) downward = cut_circle(orbit, (SxPoincareSection){1, 0.5, -1});
    g_assert_cmpuint(upward->len, ==, 4);
    g_assert_cmpuint(downward->len, ==, 3);
    for (guint k = 0; k < 3; k++) {
        sx_assert_close(g_array_index(upward, double, k), G_PI * (2 * k + 1 / 6.0), 1e-7);
        sx_assert_close(g_array_index(downward, double, k), G_PI * (2 * k + 5 / 6.0), 1e-7);
    }
}

static void
test_backward(void)
{
    g_autoptr(SxOrbit) orbit = record_circle(-7);
    g_autoptr(GArray) upward = cut_circle(orbit, (SxPoincareSection){1, 0.5, 1});
    g_assert_cmpuint(upward->len, ==, 1);
    sx_assert_close(g_array_index(upward, double, 0), -11 * G_PI / 6, 1e-7);
}

static void
test_graze_within_a_step(void)
{
    g_autoptr(SxOrbit) orbit = record_circle(3);
    g_autoptr(GArray) times = cut_circle(orbit, (SxPoincareSection){1, 1 - 1e-6, 0});
    g_assert_cmpuint(times->len, ==, 2);
}

static void
test_strobe_and_suggestion(void)
{
    g_autoptr(SxOrbit) orbit = record_circle(21);
    g_autoptr(GArray) times = sx_poincare_strobe(orbit, 0.7);
    g_assert_cmpuint(times->len, ==, 31);
    sx_assert_close(g_array_index(times, double, 30), 21, 1e-14);
    g_assert_cmpfloat(fabs(sx_poincare_suggest(orbit, 0).level), <, 1e-7);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/poincare/senses", test_senses);
    g_test_add_func("/poincare/backward", test_backward);
    g_test_add_func("/poincare/graze-within-a-step", test_graze_within_a_step);
    g_test_add_func("/poincare/strobe-and-suggestion", test_strobe_and_suggestion);
    return g_test_run();
}
