#include "findings.h"

#define HARES "x' = 0.5 x (1 - x/1000) - 0.01 x y\ny' = 0.001 x y - 0.3 y\n"
#define SIR "S' = -0.5 S I/1000\nI' = 0.5 S I/1000 - 0.2 I\nR' = 0.2 I\n"

/* The range holds @held, and is at most @slack times as wide. */
static void
assert_holds(const SxSystem *system, guint variable, SxRange held, double slack)
{
    SxRange range = sx_system_get_box(system)[variable];

    g_assert_cmpfloat(range.lo, <=, held.lo);
    g_assert_cmpfloat(range.hi, >=, held.hi);
    g_assert_cmpfloat(range.hi - range.lo, <=, slack * (held.hi - held.lo));
}

static const struct {
    const char *name;
    const char *text;
    SxRange held[2];
} cases[] = {
    {"hares", HARES, {{0, 1000}, {0, 45}}},
    {"tiny", "x' = x (1 - x/0.001) - x y\ny' = y (10000 x - 5)", {{0, 0.001}, {0, 1.6}}},
    {"huge", "x' = x (1 - x/2e7) - 1e-5 x y\ny' = y (1e-7 x - 0.5)", {{0, 2e7}, {0, 1e5}}},
    {"outbreak", SIR "orbit S = 999, I = 1", {{0, 999}, {0, 233.8}}},
    {"van-der-pol", "x' = y\ny' = (1 - x^2) y - x", {{-2.008, 2.008}, {-2.678, 2.678}}},
    {"tiny-oscillation", "x' = y\ny' = -x\norbit x = 1e-15", {{-1e-15, 1e-15}, {-1e-15, 1e-15}}},
    {"stiff-cycle",
     "x' = 77.27 (y + x (1 - 8.375e-6 x - y))\ny' = (z - (1 + x) y)/77.27\nz' = 0.161 (x - z)",
     {{0, 117845}, {0, 1768}}},
    {"stiff-ring",
     "index i in 1..400 ring\nx[i]' = x[i] (1 - x[i]) + 1000 (x[i - 1] - 2x[i] + x[i + 1])\n"
     "orbit x[i] = 0.1 + 0.05 sin(2 pi i/400)",
     {{0.1, 1}, {0.1, 1}}},
    {"unstable-cycle", "x' = -y\ny' = x - (1 - (x/50)^2) y", {{-100.4, 100.4}, {-133.9, 133.9}}},
    {"narrow-window", "x' = y\ny' = 350 - x\norbit x = 370", {{330, 370}, {-20, 20}}},
    {"forced", "x' = 50 cos(t) - x\ny' = x - y\nperiod 2 pi", {{-35.35, 35.35}, {-25, 25}}},
    {"own-range", HARES "var y in [10, 50]\norbit x = 1000, y = 10", {{0, 1000}, {10, 50}}},
};

static void
test_case(gconstpointer data)
{
    const __typeof__(cases[0]) *row = data;
    g_autoptr(SxSystem) system = sx_test_ranged_system(row->text);

    for (guint i = 0; i < G_N_ELEMENTS(row->held); i++)
        assert_holds(system, i, row->held[i], 2.1);
}

/* Holding all of an orbit that runs away would leave nothing else to see. */
static void
test_runaway(void)
{
    g_autoptr(SxSystem) saddle = sx_test_ranged_system("x' = x\ny' = -y\norbit x = 1, y = 1");
    g_autoptr(SxSystem) pendulum = sx_test_ranged_system("x' = y\ny' = -sin(x)\norbit y = 3");

    assert_holds(saddle, 0, (SxRange){0, 1}, 3);
    assert_holds(pendulum, 0, (SxRange){-G_PI, G_PI}, 2);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/auto-range/", cases, test_case)
    g_test_add_func("/auto-range/runaway", test_runaway);
    return g_test_run();
}
