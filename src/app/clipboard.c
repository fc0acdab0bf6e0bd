#include "app/clipboard.h"

#include "app/panels/export-job.h"

#include <gdk/gdk.h>
#include <glib/gi18n.h>

/* Sharp on a slide, or across a page. */
#define WIDTH 1800
#define HEIGHT 1350

static void
on_rendered(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(SxSession) session = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) png = sx_export_job_run_finish(result, &error);

    if (png) {
        g_autoptr(GdkContentProvider) content =
            gdk_content_provider_new_for_bytes("image/png", png);
        gdk_clipboard_set_content(gdk_display_get_clipboard(gdk_display_get_default()), content);
    }
    if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        sx_session_tell(session, png ? _("Figure copied") : error->message);
}

void
sx_clipboard_copy_figure(SxSession *session, GCancellable *cancellable)
{
    SxExportJob job = {
        .product = SX_PRODUCT_FIGURE,
        .figure = {.format = SX_FORMAT_PNG, .width = WIDTH, .height = HEIGHT},
        .system = sx_session_get_system(session),
    };

    sx_export_job_run_async(&job, cancellable, on_rendered, g_object_ref(session));
}
