#include "base/setup.h"
#include "planes.h"
#include "portrait/geometry/mosaic.h"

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

static SxMosaic *
finest(SxLabelFunc function, guint *asked)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    SxMosaic *mosaic = sx_mosaic_new(&plane, NULL, function, asked);

    while (sx_mosaic_get_progress(mosaic) < 1) {
        g_autoptr(SxMosaic) coarser = mosaic;
        mosaic = sx_mosaic_new(&plane, coarser, function, asked);
    }
    return mosaic;
}

static void
test_disc(void)
{
    guint asked = 0;
    g_autoptr(SxMosaic) mosaic = finest(label_disc, &asked);
    g_autoptr(GPtrArray) disc = sx_mosaic_outline(mosaic, (gboolean[]){FALSE, TRUE});
    g_autoptr(GPtrArray) rest = sx_mosaic_outline(mosaic, (gboolean[]){TRUE, FALSE});
    double shares[2] = {0, 0};

    sx_mosaic_measure(mosaic, shares);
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
    g_autoptr(SxMosaic) mosaic = finest(label_slope, NULL);
    g_autoptr(GPtrArray) outline = sx_mosaic_outline(mosaic, (gboolean[]){FALSE, TRUE});
    SxPlane plane = plane_of(-4, 4, -3, 3);

    for (int i = -25; i <= 25; i++)
        assert_passes(outline, &plane, i / 10.0, i / 500.0);
}

static void
test_fractal_border_is_bounded(void)
{
    guint asked = 0;
    g_autoptr(SxMosaic) mosaic = finest(label_noise, &asked);
    double shares[2] = {0, 0};

    sx_mosaic_measure(mosaic, shares);
    sx_assert_close(shares[0], 0.5, 0.03);
    g_assert_cmpuint(asked, <, 40000);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_solve_setup();
    g_test_add_func("/mosaic/disc", test_disc);
    g_test_add_func("/mosaic/fractal-border-is-bounded", test_fractal_border_is_bounded);
    g_test_add_func("/mosaic/gentle-slope", test_gentle_slope_has_no_stairs);
    return g_test_run();
}
