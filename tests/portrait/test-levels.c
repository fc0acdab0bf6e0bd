#include "base/setup.h"
#include "planes.h"
#include "portrait/parts/levels.h"

#define BOX "\nvar x in [0, 4]\nvar y in [0, 3]\n"

static GPtrArray *
trace(GPtrArray *(*layer)(SxProjection *, GCancellable *), const char *text, SxPlane *plane)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxProjection) projection = projection_of(system);

    *plane = *sx_projection_get_plane(projection);
    return layer(projection, NULL);
}

static const GPtrArray *
branches(const GPtrArray *nullclines, guint variable)
{
    return ((const SxNullcline *)nullclines->pdata[variable])->curves;
}

static void
test_predator_and_prey(void)
{
    SxPlane plane;
    g_autoptr(GPtrArray) nullclines =
        trace(sx_nullclines_trace, "x' = x (1 - x/3) - x y/(0.5 + x)\ny' = 2 x y/(0.5 + x) - y" BOX,
              &plane);

    for (guint v = 0; v < 2; v++)
        g_assert_cmpuint(branches(nullclines, v)->len, ==, 2);
    for (int i = 0; i <= 300; i++) {
        double s = i / 100.0;
        assert_passes(branches(nullclines, 0), &plane, s, (1 - s / 3) * (0.5 + s));
        assert_passes(branches(nullclines, 1), &plane, 0.5, s);
    }
    g_assert_cmpfloat(point_of(branches(nullclines, 0)->pdata[1], 0).x, ==, 0);
    g_assert_cmpfloat(last_of(branches(nullclines, 1)->pdata[1]).y, ==, 0);
}

static void
test_branch_counts(void)
{
    static const struct {
        const char *text;
        guint count;
    } cases[] = {
        {"x' = x^2\ny' = 1" BOX, 1},
        {"x' = (x - 1)^2\ny' = 1" BOX, 1},
        {"x' = y\ny' = 1" BOX, 1},
        {"x' = (x - 1)(y - 1)\ny' = 1" BOX, 2},
        {"x' = (y - 1)/(x - y/2 - 3)\ny' = 1\nview x, y in [1.5, 3]" BOX, 0},
        {"x' = tan(x)\ny' = 1" BOX, 2},
        {"x' = if x > 1 then 1 else -1\ny' = 1" BOX, 0},
        {"x' = x (1 - y)\ny' = 1\nview x in [1e-600, 1] log, y" BOX, 1},
        {"x' = 0\ny' = 1\nview x in [1, 2], y" BOX, 0},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        SxPlane plane;
        g_autoptr(GPtrArray) nullclines = trace(sx_nullclines_trace, cases[i].text, &plane);

        g_test_message("case %u", i);
        g_assert_cmpuint(branches(nullclines, 0)->len, ==, cases[i].count);
    }
}

static void
test_quantity_axis(void)
{
    SxPlane plane;
    g_autoptr(GPtrArray) nullclines = trace(
        sx_nullclines_trace,
        "x' = x (2 - x - y)\ny' = y (x - 1)\nxi = ln(x)/100\nview xi in [-10, 0.5], y" BOX, &plane);

    assert_passes(branches(nullclines, 0), &plane, -9.5, 2);
    assert_passes(branches(nullclines, 0), &plane, 0, 1);
    assert_passes(branches(nullclines, 1), &plane, 0, 2.5);
    assert_passes(branches(nullclines, 1), &plane, -5, 0);
}

static void
test_no_nullclines_without_a_field(void)
{
    SxPlane plane;
    g_autoptr(GPtrArray) summed =
        trace(sx_nullclines_trace, "x' = y\ny' = z\nz' = x\ns = x + z\nview s, y", &plane);

    g_assert_cmpuint(summed->len, ==, 0);
}

static void
test_contours_are_spread(void)
{
    SxPlane plane;
    g_autoptr(GPtrArray) levels =
        trace(sx_contours_trace, "x' = 1\ny' = 1\ncontour exp(10 x)\ncontour 1" BOX, &plane);

    g_assert_cmpuint(levels->len, ==, 12);
    for (guint i = 0; i < levels->len; i++) {
        const SxLevel *level = levels->pdata[i];
        g_assert_cmpfloat_with_epsilon(log(level->level) / 10, (i + 0.5) / 3, 0.15);
        assert_passes(level->curves, &plane, log(level->level) / 10, 1);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/levels/predator-and-prey", test_predator_and_prey);
    g_test_add_func("/levels/branch-counts", test_branch_counts);
    g_test_add_func("/levels/quantity-axis", test_quantity_axis);
    g_test_add_func("/levels/no-field", test_no_nullclines_without_a_field);
    g_test_add_func("/levels/contours", test_contours_are_spread);
    return g_test_run();
}
