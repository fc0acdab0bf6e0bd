/* Maps on the plane: dots, cobwebs and graphs. */
#include "base/setup.h"
#include "planes.h"
#include "portrait/geometry/curve.h"

#define LOGISTIC "x(t + 1) = 3.2 x (1 - x)\nvar x in [0, 1]\norbit x = 0.1\n"

static void
test_cobweb(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(LOGISTIC "show third", NULL, SX_STAGE_SLOW, NULL);
    const SxPlane *plane = &portrait->plane;
    const GPtrArray *web = sx_trajectory_at(portrait->trajectories, 0)->curves;
    g_autoptr(SxProjection) projection = sx_projection_new(portrait->system, plane);
    double x = 0.37, clicked = 0;

    assert_passes(web, plane, 0.1, 0.2);
    assert_passes(web, plane, 0.2, 0.288);
    for (guint k = 0; k < 3; k++) {
        x = 3.2 * x * (1 - x);
        assert_passes(portrait->graphs->pdata[k], plane, 0.37, x);
    }
    g_assert_cmpuint(((GPtrArray *)portrait->graphs->pdata[3])->len, ==, 0);
    assert_passes(portrait->cycle_curves->pdata[0], plane, 0.51304, 0.79946);
    g_assert_cmpuint(sx_count(portrait->arrows) + sx_count(portrait->nullclines), ==, 0);

    g_assert_true(sx_projection_state(projection, (SxPoint){0.3, 0.9}, &clicked));
    g_assert_cmpfloat(clicked, ==, 0.3);
}

static void
test_jump_in_graph(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x(t + 1) = mod(2 x, 1)\nvar x in [0, 1]", NULL, SX_STAGE_QUICK, NULL);

    assert_passes(portrait->graphs->pdata[0], &portrait->plane, 0.499, 0.998);
    g_assert_cmpfloat(
        sx_curves_distance(portrait->graphs->pdata[0], &portrait->plane, (SxPoint){0.5, 0.5}), >,
        50);
}

static void
test_dots(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x(t + 1) = -y\ny(t + 1) = x\nview x in [-2, 2], y in [-2, 2]\norbit x = 1\n"
                     "show streamlines, past, attracting",
                     NULL, SX_STAGE_DEEP, NULL);
    const SxTrajectory *trajectory = sx_trajectory_at(portrait->trajectories, 0);

    g_assert_cmpuint(trajectory->curves->len, ==, 4);
    g_assert_cmpfloat(length_of(trajectory->curves, &portrait->plane), ==, 0);
    assert_passes(trajectory->curves, &portrait->plane, 0, -1);
    g_assert_true(!portrait->streamlines && !trajectory->past && !portrait->attracting_set);
}

int
main(int argc, char **argv)
{
    sx_process_setup();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/iterates/cobweb", test_cobweb);
    g_test_add_func("/iterates/jump-in-graph", test_jump_in_graph);
    g_test_add_func("/iterates/dots", test_dots);
    return g_test_run();
}
