#include "app/renderer.h"

#include "base/platform/platform.h"

#include <epoxy/gl.h>
#include <gtk/gtk.h>

/* GTK loads the driver to choose a visual, whatever is to draw. Mesa's takes 50 MB. */
static void
keep_opengl_out(void)
{
    gboolean is_old = gtk_check_version(4, 16, 0) != NULL;

    g_setenv(is_old ? "GDK_DEBUG" : "GDK_DISABLE", is_old ? "gl-disable" : "gl", FALSE);
}

/* A virtual machine often has a graphics device, but OpenGL only in software. */
static gboolean
has_software_opengl(GdkDisplay *display)
{
    g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, NULL);

    if (!context || !gdk_gl_context_realize(context, NULL))
        return FALSE;
    gdk_gl_context_make_current(context);

    const char *driver = (const char *)glGetString(GL_RENDERER);
    gboolean is_software =
        driver && g_regex_match_simple("llvmpipe|softpipe|swrast|Software", driver, 0, 0);

    gdk_gl_context_clear_current();
    return is_software;
}

gboolean
sx_renderer_open_display(const char *devices)
{
    const char *wish = g_getenv("GSK_RENDERER");
    gboolean by_cairo =
        wish ? g_str_equal(wish, "cairo") : !sx_platform_may_have_graphics_card(devices);

    if (by_cairo) {
        g_setenv("GSK_RENDERER", "cairo", TRUE);
        keep_opengl_out();
    }
    if (!gtk_init_check())
        return FALSE;

    /* GTK takes its renderer from the environment, which is no longer safe to change. */
    if (!by_cairo && !wish && has_software_opengl(gdk_display_get_default()))
        sx_platform_restart_with("GSK_RENDERER", "cairo");
    return TRUE;
}
