/* Xvfb has OpenGL in software, or none. Each case opens the display in a process of its own. */
#include "app/renderer.h"
#include "app/views/plot-widget.h"
#include "base/setup.h"
#include "gui/gui.h"

#include <glib/gstdio.h>

static void
open_display(gboolean with_card)
{
    g_autofree char *devices = g_dir_make_tmp(NULL, NULL);
    g_autofree char *card = g_build_filename(devices, "dri", NULL);

    if (with_card)
        g_assert_no_errno(g_mkdir(card, 0700));
    g_assert_true(sx_renderer_open_display(devices));
    g_rmdir(card);
    g_rmdir(devices);
}

/* Returns whether a portrait is drawn by Cairo when GSK_RENDERER is @wish, which may be NULL. */
static gboolean
draws_with_cairo(const char *wish, gboolean with_card)
{
    if (wish)
        g_setenv("GSK_RENDERER", wish, TRUE);
    open_display(with_card);
    adw_init();

    g_autoptr(SxSession) session = sx_gui_session_new("x' = y\ny' = -x");
    SxPlotWidget *plot = sx_plot_widget_new(session, SX_PLOT_PHASE, "plane");
    GtkWindow *window = sx_gui_show(GTK_WIDGET(plot), 400, 300);

    sx_gui_wait_until(sx_plot_widget_is_current(plot));
    sx_gui_wait_for_frame(GTK_WIDGET(plot));

    gboolean by_cairo = GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(GTK_NATIVE(window)));
    sx_gui_assert_finalizes(window);
    return by_cairo;
}

static gboolean
has_opengl(void)
{
    return gdk_display_prepare_gl(gdk_display_get_default(), NULL);
}

static gboolean
passes_in_subprocess(void)
{
    if (g_test_subprocess())
        return FALSE;
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
    g_test_trap_assert_passed();
    return TRUE;
}

static void
test_software_opengl_is_avoided(void)
{
    if (passes_in_subprocess())
        return;
    g_assert_true(draws_with_cairo(NULL, TRUE));
    g_assert_false(has_opengl());
}

static void
test_cairo_loads_no_driver(void)
{
    if (passes_in_subprocess())
        return;
    g_assert_true(draws_with_cairo("cairo", TRUE));
    g_assert_false(has_opengl());
}

static void
test_no_card_loads_no_driver(void)
{
    if (passes_in_subprocess()) {
        g_test_trap_assert_stdout_unmatched("*GskGLRenderer*");
        g_test_trap_assert_stderr_unmatched("*GskGLRenderer*");
        return;
    }
    g_assert_true(draws_with_cairo(NULL, FALSE));
    g_assert_false(has_opengl());
}

static void
test_wish_is_granted(void)
{
    if (passes_in_subprocess())
        return;

    gboolean by_cairo = draws_with_cairo("gl", FALSE);
    g_assert_cmpint(by_cairo, ==, !has_opengl());
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    if (!g_test_subprocess()) {
        g_unsetenv("GDK_DEBUG");
        g_unsetenv("GDK_DISABLE");
        g_unsetenv("GSK_RENDERER");
    }
    sx_process_setup();
    g_test_add_func("/renderer/software-opengl-is-avoided", test_software_opengl_is_avoided);
    g_test_add_func("/renderer/cairo-loads-no-driver", test_cairo_loads_no_driver);
    g_test_add_func("/renderer/no-card-loads-no-driver", test_no_card_loads_no_driver);
    g_test_add_func("/renderer/wish-is-granted", test_wish_is_granted);
    return g_test_run();
}
