#include "app/document/viewport.h"
#include "gui/gui.h"

#include <math.h>

/* On the session's 800 × 600 pixels a unit is 100 of them. */
#define MODEL                                                                                      \
    "x' = 1 - x\ny' = 1 - y\ntotal = x + y\nvar x in [0, 8]\nvar y in [0, 6]\n"                    \
    "orbit x = 2, y = 2\npreset \"Near\": view x in [0, 3], y in [0, 3]\n"

static void
assert_range(SxRange range, double lo, double hi)
{
    g_assert_cmpfloat_with_epsilon(range.lo, lo, 1e-3 * (hi - lo));
    g_assert_cmpfloat_with_epsilon(range.hi, hi, 1e-3 * (hi - lo));
}

static void
test_zoom_about_pixel(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_viewport_zoom(session, (SxPoint){200, 200}, 2);
    assert_range(sx_session_get_plane(session).x.range, 1, 5);
    assert_range(sx_session_get_plane(session).y.range, 2, 5);
}

static void
test_pan_on_log_axis(void)
{
    g_autoptr(SxSession) session =
        sx_gui_session_new("x' = -x\ny' = -y\nview x in [1e-8, 1] log, y in [0, 6]");
    SxPlane from = sx_session_get_plane(session);

    sx_viewport_drag(session, &(SxViewpoint){from}, (SxPoint){200, 100});
    assert_range(sx_session_get_plane(session).x.range, -10, -2);
    assert_range(sx_session_get_plane(session).y.range, 1, 7);
}

static void
test_zoom_has_ends(void)
{
    const char *const models[] = {MODEL, "x' = -x\ny' = -y\nview x in [1e-8, 1] log, y"};

    for (guint i = 0; i < 2 * G_N_ELEMENTS(models); i++) {
        g_autoptr(SxSession) session = sx_gui_session_new(models[i / 2]);

        for (int click = 0; click < 400; click++) {
            sx_viewport_zoom(session, (SxPoint){300, 200}, i % 2 ? 10 : 0.1);
            g_assert_null(sx_session_get_error(session));
        }
        sx_gui_wait_until(!sx_session_is_busy(session));
        g_assert_true(sx_plane_is_usable(&sx_session_get_portrait(session)->plane));
    }
}

static void
test_fit_and_reset(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_viewport_fit(session);
    SxRange fitted = sx_session_get_plane(session).x.range;
    g_assert_true(fitted.lo <= 1 && fitted.hi >= 2 && fitted.hi < 4);
    sx_viewport_reset(session);
    assert_range(sx_session_get_plane(session).x.range, 0, 8);

    sx_session_set_preset(session, 0);
    sx_viewport_zoom(session, (SxPoint){0, 0}, 2);
    sx_viewport_reset(session);
    assert_range(sx_session_get_plane(session).x.range, 0, 3);
}

static void
test_choose_axes(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_viewport_set_coordinate(session, 0, 1);
    g_assert_cmpuint(sx_session_get_plane(session).y.coordinate, ==, 0);
    assert_range(sx_session_get_plane(session).x.range, 0, 6);

    sx_viewport_set_coordinate(session, 1, 2);
    sx_viewport_set_log(session, 0, TRUE);
    SxPlane plane = sx_session_get_plane(session);
    g_assert_cmpuint(plane.y.coordinate, ==, 2);
    g_assert_true(plane.x.log);
    g_assert_true(sx_plane_is_usable(&plane));
}

static void
test_time_axis_stays(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new("x' = -x\nvar x in [0, 6]\ntime 10");

    sx_viewport_zoom(session, (SxPoint){400, 300}, 3);
    assert_range(sx_session_get_plane(session).x.range, 0, 10);
    assert_range(sx_session_get_plane(session).y.range, 2, 4);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/viewport/zoom-about-pixel", test_zoom_about_pixel);
    g_test_add_func("/viewport/pan-on-log-axis", test_pan_on_log_axis);
    g_test_add_func("/viewport/zoom-has-ends", test_zoom_has_ends);
    g_test_add_func("/viewport/fit-and-reset", test_fit_and_reset);
    g_test_add_func("/viewport/choose-axes", test_choose_axes);
    g_test_add_func("/viewport/time-axis-stays", test_time_axis_stays);
    return g_test_run();
}
