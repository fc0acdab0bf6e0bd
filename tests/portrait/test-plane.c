#include "base/setup.h"
#include "planes.h"

static SxPlane
plane_for(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    return sx_plane_from_document(system, WIDTH, HEIGHT);
}

static void
test_pixels(void)
{
    SxPlane plane = plane_of(-1, 3, 10, 16);
    SxPoint pixel = sx_plane_to_pixel(&plane, (SxPoint){0, 15});
    SxPoint back = sx_plane_from_pixel(&plane, pixel);

    sx_assert_close(pixel.x, 200, 1e-14);
    sx_assert_close(pixel.y, 100, 1e-14);
    g_assert_cmpfloat(sx_point_distance(back, (SxPoint){0, 15}), <, 1e-14);
}

static void
test_usable(void)
{
    const SxPlane good[] = {plane_of(0, 1e-200, -1e200, 1e200), plane_of(1, 1 + 1e-11, 0, 1)};
    const SxPlane bad[] = {plane_of(1, 1, 0, 1),          plane_of(1, 0, 0, 1),
                           plane_of(0, 1, 0, NAN),        plane_of(-1e308, 1e308, 0, 1),
                           plane_of(1, 1 + 1e-15, 0, 1),  plane_of(0, 1e-320, 0, 1),
                           {good[0].x, good[0].y, 0, 100}};

    for (guint i = 0; i < G_N_ELEMENTS(good); i++)
        g_assert_true(sx_plane_is_usable(&good[i]));
    for (guint i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(sx_plane_is_usable(&bad[i]));
}

static void
test_ranges_from_the_box(void)
{
    SxPlane plane = plane_for("x' = -x\ny' = -y\nvar x in [0, 100]\nvar y in [1, 2]\n"
                              "view y, x log");

    g_assert_cmpuint(plane.x.coordinate, ==, 1);
    g_assert_cmpfloat(plane.x.range.lo, ==, 1);
    g_assert_cmpfloat(plane.x.range.hi, ==, 2);
    g_assert_true(plane.y.log);
    g_assert_cmpfloat(plane.y.range.lo, ==, -4);
    g_assert_cmpfloat(plane.y.range.hi, ==, 2);
}

static void
test_one_variable(void)
{
    SxPlane plane = plane_for("x' = x (1 - x)\ntime 7");

    g_assert_cmpuint(plane.x.coordinate, ==, SX_COORDINATE_TIME);
    g_assert_cmpfloat(plane.x.range.hi, ==, 7);
    g_assert_cmpuint(plane.y.coordinate, ==, 0);
}

static void
test_quantity_holds_the_orbits(void)
{
    SxPlane plane = plane_for("x' = -100 x\ny' = 0\nu = ln(x)\nvar x in [0, 1]\nvar y in [0, 1]\n"
                              "view u, y\norbit x = 1\ntime 19");
    SxPlane constant = plane_for("x' = -x\ny' = 0\nu = 3\nview u, y");

    g_assert_cmpfloat(plane.x.range.lo, ==, -2000);
    g_assert_cmpfloat(plane.x.range.hi, ==, 0);
    g_assert_true(sx_plane_is_usable(&constant));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/plane/pixels", test_pixels);
    g_test_add_func("/plane/usable", test_usable);
    g_test_add_func("/plane/ranges-from-the-box", test_ranges_from_the_box);
    g_test_add_func("/plane/one-variable", test_one_variable);
    g_test_add_func("/plane/quantity-holds-the-orbits", test_quantity_holds_the_orbits);
    return g_test_run();
}
