#include "base/setup.h"
#include "planes.h"

#define BOX "\nvar x in [-4, 4]\nvar y in [-3, 3]\nshow switches\n"

static void
assert_lengths(const char *text, double crossing, double sliding, double repelling)
{
    g_autoptr(SxPortrait) portrait = portrait_for(text, NULL, SX_STAGE_QUICK, NULL);
    const SxSwitchLines *lines = portrait->switches;

    /* A line reaches up to 30 pixels beyond each edge of the plane. */
    g_assert_cmpfloat_with_epsilon(length_of(lines->crossing, &portrait->plane), crossing * 1.05,
                                   0.5 + 0.051 * crossing);
    g_assert_cmpfloat_with_epsilon(length_of(lines->sliding, &portrait->plane), sliding, 0.5);
    g_assert_cmpfloat_with_epsilon(length_of(lines->repelling, &portrait->plane), repelling, 0.5);
}

static void
test_kinds(void)
{
    assert_lengths("x' = y - sign(x - 1)\ny' = 1" BOX, 400, 200, 0);
    assert_lengths("x' = y + sign(x - 1)/2\ny' = 1" BOX, 500, 0, 100);
    assert_lengths("x' = max(x - 1, 0)\ny' = 1" BOX, 600, 0, 0);
    assert_lengths("x' = 9 + floor(x/3)\ny' = 1" BOX, 1800, 0, 0);
    assert_lengths("x' = y\ny' = 1" BOX, 0, 0, 0);
}

static void
test_only_where_the_field_changes(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(
        "x' = if x > 1 and y > 2 then 2 else 1\ny' = 1" BOX, NULL, SX_STAGE_QUICK, NULL);
    const GPtrArray *crossing = portrait->switches->crossing;

    assert_passes(crossing, &portrait->plane, 1, 2.5);
    assert_passes(crossing, &portrait->plane, 3, 2);
    sx_assert_close(sx_curves_distance(crossing, &portrait->plane, (SxPoint){1, 0}), 200, 1e-2);
}

static void
test_threshold_on_a_log_axis(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = -x\ny' = 1\nextinct x below 1e-27\nview x in [1e-40, 1] log, y" BOX,
                     NULL, SX_STAGE_QUICK, NULL);

    assert_passes(portrait->switches->triggers, &portrait->plane, -27, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/switch-lines/kinds", test_kinds);
    g_test_add_func("/switch-lines/only-where-the-field-changes",
                    test_only_where_the_field_changes);
    g_test_add_func("/switch-lines/threshold-on-a-log-axis", test_threshold_on_a_log_axis);
    return g_test_run();
}
