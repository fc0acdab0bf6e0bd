#include "base/setup.h"
#include "planes.h"

#define LINE "x' = 1\ny' = a\nvar x in [0, 2]\nvar y in [0, 2]\norbit x = 0\ntime 1\n"
#define GHOST "ghost a = 1; orbit x = 0\n"

static const SxCompared *
compared_of(const SxPortrait *portrait)
{
    return portrait->comparisons->pdata[0];
}

static const SxTrajectory *
trajectory_of(const SxPortrait *portrait)
{
    return compared_of(portrait)->trajectories->pdata[0];
}

static void
test_ghost(void)
{
    g_autoptr(SxPortrait) before =
        portrait_for(LINE GHOST "param a = 2", NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) after =
        portrait_for(LINE GHOST "param a = 0.5", NULL, SX_STAGE_SLOW, before);

    assert_passes(trajectory_of(after)->curves, &after->plane, 1, 1);
    g_assert_true(trajectory_of(after)->orbit == trajectory_of(before)->orbit);
    g_assert_cmpfloat(sx_portrait_fit(after).y.range.hi, >, 1);
}

static void
test_linked_overlay(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(
        LINE "param a = 0.5\noverlay \"other\" linked: \"y' = 3 a\", \"x' = 1\", \"param a = 9\"",
        NULL, SX_STAGE_SLOW, NULL);

    g_assert_true(compared_of(portrait)->fits);
    g_assert_cmpuint(compared_of(portrait)->plane.x.coordinate, ==, 1);
    assert_passes(trajectory_of(portrait)->curves, &portrait->plane, 1, 1.5);
}

static void
test_other_names(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for(LINE "param a = 1\noverlay \"other\": \"x' = 2\", \"orbit x = 0\"", NULL,
                     SX_STAGE_SLOW, NULL);

    g_assert_false(compared_of(portrait)->fits);
    g_assert_cmpuint(trajectory_of(portrait)->curves->len, ==, 0);
    g_assert_cmpfloat(sx_orbit_get_summary(trajectory_of(portrait)->orbit)->time, >, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/comparisons/ghost", test_ghost);
    g_test_add_func("/comparisons/linked-overlay", test_linked_overlay);
    g_test_add_func("/comparisons/other-names", test_other_names);
    return g_test_run();
}
