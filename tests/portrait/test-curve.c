#include "base/setup.h"
#include "planes.h"
#include "portrait/geometry/curve-builder.h"

#define CIRCLE "x' = -y\ny' = x\norbit x = 1\n"

/* The curves of the document's first orbit, run for @duration. */
static GPtrArray *
curves_for(const char *text, double duration, const SxPlane *plane)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    SxLaunch launch = {sx_system_get_study(system)->starts[0].state, 0, duration};
    g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);
    g_autoptr(SxProjection) projection = sx_projection_new(system, plane);

    return sx_curves_from_orbit(orbits->pdata[0], projection);
}

static void
test_smooth_at_any_zoom(void)
{
    for (int decade = 0; decade <= 4; decade++) {
        double reach = 2 * pow(10, -decade);
        SxPlane plane = plane_of(0.6 - reach, 0.6 + reach, 0.8 - reach, 0.8 + reach);
        g_autoptr(GPtrArray) curves = curves_for(CIRCLE, 6, &plane);

        g_assert_cmpuint(curves->len, ==, 1);
        g_assert_cmpuint(((GArray *)curves->pdata[0])->len, <, 250);
        for (int i = -100; i <= 100; i++) {
            double angle = atan2(0.8, 0.6) + reach * i / 300;
            assert_passes(curves, &plane, cos(angle), sin(angle));
        }
    }
}

static void
test_gallery_orbits_are_covered(void)
{
    static const char *const names[] = {"van-der-pol", "rosenzweig-macarthur", "holling-tanner"};

    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(SxSystem) system = sx_test_gallery_system(names[i], NULL);
        g_autoptr(SxProjection) projection = projection_of(system);
        const SxPlane *plane = sx_projection_get_plane(projection);
        g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){.tolerance = 1e-5});
        SxLaunch launch = {sx_system_get_study(system)->starts[0].state, 0, 300};
        g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);
        g_autoptr(GPtrArray) curves = sx_curves_from_orbit(orbits->pdata[0], projection);

        /* A quarter of a pixel for the curve, and another for the turns that are left off. */
        for (int k = 0; k < 3000; k++) {
            double state[2];
            sx_orbit_state_at(orbits->pdata[0], k / 10.0, state, NULL);

            SxPoint point = sx_projection_point(projection, 0, state, NULL);
            if (sx_plane_contains(plane, point))
                g_assert_cmpfloat(sx_curves_distance(curves, plane, point), <, 0.5);
        }
    }
}

static void
test_retracing_is_left_off(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(GPtrArray) forward = curves_for(CIRCLE, 500, &plane);
    g_autoptr(GPtrArray) backward = curves_for(CIRCLE, -500, &plane);

    g_assert_cmpfloat_with_epsilon(length_of(forward, &plane) / (200 * G_PI), 1.1, 0.101);
    g_assert_cmpfloat_with_epsilon(length_of(backward, &plane) / (200 * G_PI), 1.1, 0.101);
}

/* Its turns are a sixteenth of a pixel apart, but in all it moves ten pixels. */
static void
test_slow_spiral_is_kept(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(GPtrArray) curves =
        curves_for("x' = -y - x/10000\ny' = x - y/10000\norbit x = 1", 1000, &plane);

    for (int i = 0; i <= 100; i++)
        g_assert_cmpfloat(sx_curves_distance(curves, &plane, (SxPoint){0, exp(-i / 1000.0)}), <,
                          0.4);
}

static void
test_backward_orbit_runs_with_the_flow(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(GPtrArray) curves = curves_for(CIRCLE, -1, &plane);

    sx_assert_close(point_of(curves->pdata[0], 0).y, -sin(1), 1e-3);
    sx_assert_close(last_of(curves->pdata[0]).x, 1, 1e-9);
}

static void
test_tiny_populations(void)
{
    const char *text = "x' = -100 x\ny' = 1\nu = ln(x)\norbit x = 1";
    SxPlane logarithmic = plane_of(-900, 0, 0, 20);
    SxPlane named = plane_of(-2000, 0, 0, 20);

    logarithmic.x.log = TRUE;
    named.x.coordinate = 2;

    g_autoptr(GPtrArray) on_log = curves_for(text, 20, &logarithmic);
    g_autoptr(GPtrArray) on_name = curves_for(text, 20, &named);
    assert_passes(on_log, &logarithmic, -1900 / G_LN10, 19);
    assert_passes(on_name, &named, -1900, 19);
}

static void
test_time_axis(void)
{
    SxPlane plane = plane_of(0, 50, -1, 1);

    plane.x.coordinate = SX_COORDINATE_TIME;

    g_autoptr(GPtrArray) curves = curves_for(CIRCLE, 50, &plane);
    for (int i = 0; i <= 500; i++)
        assert_passes(curves, &plane, i / 10.0, sin(i / 10.0));
}

static void
test_log_axis_follows_a_fall_through_zero(void)
{
    SxPlane plane = plane_of(-8, 1, 0, 2);

    plane.x.log = TRUE;

    g_autoptr(GPtrArray) curves = curves_for("x' = -1\ny' = 1\norbit x = 1", 2, &plane);
    assert_passes(curves, &plane, -7.5, 1);
}

static void
test_reset_breaks_the_curve(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(GPtrArray) curves =
        curves_for("x' = 1\ny' = 0\nwhen x > 1: x = 0, y = y + 1\norbit x = 0", 2.5, &plane);

    g_assert_cmpuint(curves->len, ==, 3);
    sx_assert_close(length_of(curves, &plane), 250, 1e-3);
}

static void
test_pen_clips(void)
{
    static const SxPoint pixels[] = {{-1e300, 100}, {400, 100}, {400, 1e12}, {500, 1e12},
                                     {500, 300},    {NAN, 0},   {10, 10},    {20, 10}};
    SxPlane plane = plane_of(0, WIDTH, 0, HEIGHT);
    SxCurveBuilder pen;

    sx_curve_builder_init(&pen, &plane, 0);
    for (guint i = 0; i < G_N_ELEMENTS(pixels); i++)
        sx_curve_builder_line_to(&pen, pixels[i]);

    g_autoptr(GPtrArray) curves = sx_curve_builder_finish(&pen);
    g_assert_cmpuint(curves->len, ==, 3);
    sx_assert_close(length_of(curves, &plane), 400 + 500 + 300 + 10, 1e-12);
    sx_assert_close(sx_curves_distance(curves, &plane, (SxPoint){430, 200}), 30, 1e-12);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/curve/smooth-at-any-zoom", test_smooth_at_any_zoom);
    g_test_add_func("/curve/gallery", test_gallery_orbits_are_covered);
    g_test_add_func("/curve/retracing", test_retracing_is_left_off);
    g_test_add_func("/curve/slow-spiral", test_slow_spiral_is_kept);
    g_test_add_func("/curve/backward", test_backward_orbit_runs_with_the_flow);
    g_test_add_func("/curve/tiny-populations", test_tiny_populations);
    g_test_add_func("/curve/time-axis", test_time_axis);
    g_test_add_func("/curve/fall-through-zero", test_log_axis_follows_a_fall_through_zero);
    g_test_add_func("/curve/reset", test_reset_breaks_the_curve);
    g_test_add_func("/curve/pen-clips", test_pen_clips);
    return g_test_run();
}
