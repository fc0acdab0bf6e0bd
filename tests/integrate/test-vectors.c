/* Kernels have code of their own for each instruction set, and for each small number of lanes. */
#include "base/lanes.h"
#include "follow.h"

#define MOST_ORBITS (2 * SX_LANE_BLOCK + 1)

static GPtrArray *
record(SxSystem *system, guint count)
{
    g_autoptr(SxFlow) flow =
        sx_flow_new(system, (SxFlowOptions){.as_written = TRUE, .noisy = TRUE});
    double states[MOST_ORBITS][2];
    SxLaunch launches[MOST_ORBITS];

    for (guint k = 0; k < count; k++) {
        states[k][0] = 0.05 * (k + 1);
        states[k][1] = 0.5;
        launches[k] = (SxLaunch){states[k], 0, 4, k};
    }
    return sx_orbit_record(flow, launches, count, NULL, NULL, NULL);
}

static void
test_count_does_not_matter(gconstpointer text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(GPtrArray) all = record(system, MOST_ORBITS);

    for (guint count = 1; count < MOST_ORBITS; count++) {
        g_autoptr(GPtrArray) some = record(system, count);

        for (guint k = 0; k < count; k++)
            g_assert_cmpfloat(sx_test_variable(some->pdata[k], 1)->final, ==,
                              sx_test_variable(all->pdata[k], 1)->final);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    sx_test_add_for_vectors("/vectors/populations", "x' = x (1 - x - y)\ny' = y (x^1.5 - 0.4)",
                            test_count_does_not_matter);
    sx_test_add_for_vectors("/vectors/sliding", "x' = 0.2 - y heav(x - 0.3)\ny' = sin(x)/9",
                            test_count_does_not_matter);
    sx_test_add_for_vectors("/vectors/milstein",
                            "dx = x (1 - x - y) dt + x/5 dW1\ndy = y (x - 0.4) dt + y/9 dW2\n"
                            "method milstein step 0.01",
                            test_count_does_not_matter);
    return g_test_run();
}
