#include "base/setup.h"
#include "planes.h"
#include "portrait/geometry/label-grid.h"

static void
label_disc(const SxPoint *points, guint count, SxLabel *labels, gpointer asked)
{
    *(guint *)asked += count;
    for (guint i = 0; i < count; i++)
        labels[i] = hypot(points[i].x - 1, points[i].y) < 2;
}

static void
label_noise(const SxPoint *points, guint count, SxLabel *labels, gpointer asked)
{
    *(guint *)asked += count;
    for (guint i = 0; i < count; i++)
        labels[i] = sin(1e7 * points[i].x * points[i].y) > 0;
}

static SxLabelGrid *
finest(SxLabelFunc function, guint *asked)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    SxLabelGrid *grid = sx_label_grid_new(&plane, NULL, function, asked);

    while (sx_label_grid_get_progress(grid) < 1) {
        g_autoptr(SxLabelGrid) coarser = grid;
        grid = sx_label_grid_new(&plane, coarser, function, asked);
    }
    return grid;
}

static void
test_disc(void)
{
    guint asked = 0;
    g_autoptr(SxLabelGrid) grid = finest(label_disc, &asked);
    g_autoptr(GPtrArray) disc = sx_label_grid_outline(grid, (gboolean[]){FALSE, TRUE});
    g_autoptr(GPtrArray) rest = sx_label_grid_outline(grid, (gboolean[]){TRUE, FALSE});
    double shares[2] = {0, 0};

    sx_label_grid_measure(grid, shares);
    sx_assert_close(shares[1], 4 * G_PI / 48, 3e-3);
    sx_assert_close(shares[0] + shares[1], 1, 1e-9);
    g_assert_cmpuint(asked, <, 15000);

    g_assert_cmpuint(disc->len, ==, 1);
    for (guint i = 0; i < ((GArray *)disc->pdata[0])->len; i++) {
        SxPoint point = point_of(disc->pdata[0], i);
        g_assert_cmpfloat_with_epsilon(hypot(point.x - 1, point.y), 2, 0.011);
    }
    g_assert_true(encloses(rest, -4, -3) && encloses(rest, 4, 3) && !encloses(rest, 1, 0));
}

static void
label_slope(const SxPoint *points, guint count, SxLabel *labels, gpointer asked)
{
    for (guint i = 0; i < count; i++)
        labels[i] = points[i].y < points[i].x / 50;
}

static void
test_gentle_slope_has_no_stairs(void)
{
    g_autoptr(SxLabelGrid) grid = finest(label_slope, NULL);
    g_autoptr(GPtrArray) outline = sx_label_grid_outline(grid, (gboolean[]){FALSE, TRUE});
    SxPlane plane = plane_of(-4, 4, -3, 3);

    for (int i = -25; i <= 25; i++)
        assert_passes(outline, &plane, i / 10.0, i / 500.0);
}

static void
test_fractal_border_is_bounded(void)
{
    guint asked = 0;
    g_autoptr(SxLabelGrid) grid = finest(label_noise, &asked);
    double shares[2] = {0, 0};

    sx_label_grid_measure(grid, shares);
    sx_assert_close(shares[0], 0.5, 0.03);
    g_assert_cmpuint(asked, <, 40000);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/label-grid/disc", test_disc);
    g_test_add_func("/label-grid/fractal-border-is-bounded", test_fractal_border_is_bounded);
    g_test_add_func("/label-grid/gentle-slope", test_gentle_slope_has_no_stairs);
    return g_test_run();
}
