#include "app/clipboard.h"

#include "figure/export.h"

#include <gdk/gdk.h>
#include <glib/gi18n.h>

/* Sharp on a slide, or across a page. */
#define WIDTH 1800
#define HEIGHT 1350

static void
render(GTask *task, gpointer source, gpointer system, GCancellable *cancellable)
{
    const SxExport export = {.format = SX_FORMAT_PNG, .width = WIDTH, .height = HEIGHT};
    GError *error = NULL;
    g_autoptr(GBytes) png = sx_export_render(&export, system, cancellable, &error);
    GdkTexture *texture = png ? gdk_texture_new_from_bytes(png, &error) : NULL;

    if (texture)
        g_task_return_pointer(task, texture, g_object_unref);
    else
        g_task_return_error(task, error);
}

static void
on_rendered(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(SxSession) session = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GdkTexture) texture = g_task_propagate_pointer(G_TASK(result), &error);

    if (texture)
        gdk_clipboard_set_texture(gdk_display_get_clipboard(gdk_display_get_default()), texture);
    if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        sx_session_tell(session, texture ? _("Figure copied") : error->message);
}

void
sx_clipboard_copy_figure(SxSession *session, GCancellable *cancellable)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_rendered, g_object_ref(session));

    g_task_set_task_data(task, sx_system_ref(sx_session_get_system(session)),
                         (GDestroyNotify)sx_system_unref);
    g_task_run_in_thread(task, render);
}
