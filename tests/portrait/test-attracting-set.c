#include "base/setup.h"
#include "planes.h"

#define SHOWN "\nshow attracting\n"
#define SQUARE SHOWN "var x in [-2, 2]\nvar y in [-2, 2]\n"
#define HOPF "x' = x (1 - x^2 - y^2) - y\ny' = y (1 - x^2 - y^2) + x" SQUARE

static double
area_of(const SxPortrait *portrait)
{
    return enclosed_area(portrait->attracting_set->shape.outline->pdata[0]);
}

static void
test_area_follows_the_divergence(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for("x' = y\ny' = -sin(x) - y/2" SQUARE
                                                  "horizon 4\nview x in [-9, 9], y in [-3, 3]",
                                                  NULL, SX_STAGE_DEEP, NULL);

    sx_assert_close(area_of(portrait), 16 * exp(-2), 3e-3);
}

static void
test_shrinks_onto_the_cycle(void)
{
    g_autoptr(SxPortrait) early = portrait_for(HOPF "horizon 0.001", NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) waiting = portrait_for(HOPF "horizon 20", NULL, SX_STAGE_SLOW, early);
    g_autoptr(SxPortrait) late = sx_portrait_advance(waiting, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) clicked =
        portrait_for(HOPF "horizon 20\norbit x = 1", NULL, SX_STAGE_QUICK, late);

    sx_assert_close(area_of(early), 16, 0.02);
    g_assert_true(
        sx_layer_set_equal(waiting->stale, (SxLayerSet){.has[SX_LAYER_ATTRACTING] = TRUE}));
    sx_assert_close(area_of(late), G_PI, 3e-3);
    g_assert_true(sx_portrait_has_stage(clicked, SX_STAGE_DEEP));
}

/* Only starts within e^-60 of a corner are still on their way from it. */
static void
test_edges_that_leave_a_corner(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(
        "x' = x (1 - x)\ny' = y (1 - y)\nvar x in [0, 2]\nvar y in [0, 2]\nhorizon 60" SHOWN, NULL,
        SX_STAGE_DEEP, NULL);

    sx_assert_close(area_of(portrait), 1, 1e-3);
    sx_assert_close(length_of(portrait->attracting_set->shape.boundary, &portrait->plane),
                    WIDTH + HEIGHT, 2e-3);
}

static void
test_cloud(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = -x\ny' = -2 y\nz' = x\nhorizon 1" SQUARE, NULL, SX_STAGE_DEEP, NULL);
    const GArray *points = portrait->attracting_set->points;
    SxPoint most = {0, 0};

    for (guint i = 0; i < points->len; i++)
        most = (SxPoint){fmax(most.x, point_of(points, i).x), fmax(most.y, point_of(points, i).y)};
    sx_assert_close(most.x, 2 * exp(-1), 5e-3);
    sx_assert_close(most.y, 2 * exp(-2), 5e-3);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/attracting-set/area-follows-the-divergence",
                    test_area_follows_the_divergence);
    g_test_add_func("/attracting-set/shrinks-onto-the-cycle", test_shrinks_onto_the_cycle);
    g_test_add_func("/attracting-set/edges-that-leave-a-corner", test_edges_that_leave_a_corner);
    g_test_add_func("/attracting-set/cloud", test_cloud);
    return g_test_run();
}
