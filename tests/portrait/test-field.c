#include "base/setup.h"
#include "planes.h"
#include "portrait/parts/field.h"

static GArray *
arrows_on(SxPlane plane)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = y\ny' = -sqrt(x)");
    g_autoptr(SxProjection) projection = sx_projection_new(system, &plane);

    return sx_field_arrows(projection);
}

static void
test_arrows_hold_still(void)
{
    SxPlane panned = plane_of(-0.877, 3.123, 0.31, 3.31);
    g_autoptr(GArray) before = arrows_on(plane_of(-1, 3, 0, 3));
    g_autoptr(GArray) after = arrows_on(panned);

    g_assert_cmpuint(before->len, >, 150);
    for (guint i = 0; i < before->len; i++) {
        SxArrow arrow = g_array_index(before, SxArrow, i);
        guint twins = 0;

        sx_assert_close(arrow.velocity.y, -sqrt(arrow.at.x), 1e-12);
        for (guint j = 0; j < after->len; j++)
            twins += sx_point_distance(arrow.at, g_array_index(after, SxArrow, j).at) == 0;
        g_assert_cmpuint(twins, ==, sx_plane_contains(&panned, arrow.at));
    }
}

static GPtrArray *
streamlines_of(double damping, const SxPlane *plane)
{
    g_autofree char *text = g_strdup_printf("x' = y\ny' = -sin(x) - %g y", damping);
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxProjection) projection = sx_projection_new(system, plane);

    return sx_field_streamlines(projection, NULL);
}

static double
energy(SxPoint point)
{
    return point.y * point.y / 2 - cos(point.x);
}

static void
test_streamlines_follow_the_flow(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(GPtrArray) curves = streamlines_of(0, &plane);

    g_assert_cmpuint(curves->len, >, 20);
    for (guint c = 0; c < curves->len; c++) {
        const GArray *curve = curves->pdata[c];
        for (guint i = 1; i < curve->len; i++) {
            SxPoint from = point_of(curve, i - 1);
            SxPoint to = point_of(curve, i);

            g_assert_cmpfloat_with_epsilon(energy(to), energy(point_of(curve, 0)), 5e-3);
            g_assert_cmpfloat((to.x - from.x) * from.y - (to.y - from.y) * sin(from.x), >, 0);
        }
    }
}

static void
test_streamlines_are_even(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(GPtrArray) curves = streamlines_of(0.3, &plane);

    for (int x = -19; x <= 19; x++)
        for (int y = -14; y <= 14; y++)
            g_assert_cmpfloat(sx_curves_distance(curves, &plane, (SxPoint){x / 5.0, y / 5.0}), <,
                              35);
    while (curves->len > 1) {
        g_autoptr(GArray) curve = g_ptr_array_steal_index(curves, 0);
        for (guint i = 0; i < curve->len; i++)
            g_assert_cmpfloat(sx_curves_distance(curves, &plane, point_of(curve, i)), >, 12);
    }
}

static void
test_streamlines_change_little(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    guint n_points = 0;
    guint n_still = 0;

    for (int step = 0; step < 5; step++) {
        g_autoptr(GPtrArray) before = streamlines_of(0.2 + 0.1 * step, &plane);
        g_autoptr(GPtrArray) after = streamlines_of(0.202 + 0.1 * step, &plane);

        for (guint c = 0; c < before->len; c++) {
            const GArray *curve = before->pdata[c];
            for (guint i = 0; i < curve->len; i++, n_points++)
                n_still += sx_curves_distance(after, &plane, point_of(curve, i)) < 2;
        }
    }
    g_test_message("%u of %u points held still", n_still, n_points);
    g_assert_cmpfloat(n_still, >, 0.85 * n_points);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/field/arrows-hold-still", test_arrows_hold_still);
    g_test_add_func("/field/streamlines-follow-the-flow", test_streamlines_follow_the_flow);
    g_test_add_func("/field/streamlines-are-even", test_streamlines_are_even);
    g_test_add_func("/field/streamlines-change-little", test_streamlines_change_little);
    return g_test_run();
}
