#include "base/setup.h"
#include "planes.h"

static void
test_folds_of_a_cubic(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("y' = -x\nx' = 100 (y - x^3/3 + x)\nvar x in [-3, 3]\nvar y in [-2, 2]\n"
                     "view x, y\nshow critical",
                     NULL, SX_STAGE_QUICK, NULL);
    const SxCriticalCurve *critical = portrait->critical;

    g_assert_cmpuint(critical->variable, ==, 1);
    g_assert_cmpuint(critical->attracting->len, ==, 2);
    g_assert_cmpuint(critical->repelling->len, ==, 1);
    sx_assert_close(fabs(point_of(critical->repelling->pdata[0], 0).x), 1, 2e-3);
    sx_assert_close(fabs(last_of(critical->repelling->pdata[0]).x), 1, 2e-3);
}

#define PREY                                                                                       \
    "x' = 50 x (2 (1 - x) - y/(0.1 + x))\ny' = y (x - 0.5)\nvar x in [0, 1.6]\nvar y in [0, 1]\n"  \
    "show critical\n"

static void
test_invariant_axis(void)
{
    g_autoptr(SxPortrait) linear = portrait_for(PREY, NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) tiny =
        portrait_for(PREY "view x in [1e-400, 2] log, y", NULL, SX_STAGE_QUICK, NULL);

    assert_passes(linear->critical->attracting, &linear->plane, 0, 0.21);
    assert_passes(linear->critical->repelling, &linear->plane, 0, 0.19);
    assert_passes(linear->critical->repelling, &linear->plane, 0.4, 0.6);
    assert_passes(linear->critical->attracting, &linear->plane, 0.5, 0.6);
    assert_passes(tiny->critical->repelling, &tiny->plane, -350, 0.2);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/critical/folds-of-a-cubic", test_folds_of_a_cubic);
    g_test_add_func("/critical/invariant-axis", test_invariant_axis);
    return g_test_run();
}
