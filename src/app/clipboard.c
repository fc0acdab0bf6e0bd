#include "app/clipboard.h"

#include "app/jobs/export-job.h"

#include <gdk/gdk.h>
#include <glib/gi18n.h>

/* Sharp on a slide, or across a page. */
#define WIDTH 1800
#define HEIGHT 1350

void
sx_clipboard_take_figure(gpointer export_job, gpointer session)
{
    const SxExportJob *job = export_job;

    if (job->bytes) {
        g_autoptr(GdkContentProvider) content =
            gdk_content_provider_new_for_bytes("image/png", job->bytes);
        gdk_clipboard_set_content(gdk_display_get_clipboard(gdk_display_get_default()), content);
    }
    sx_session_show_message(session, job->bytes ? _("Figure copied") : job->error->message);
}

void
sx_clipboard_copy_figure(SxSession *session, SxJobQueue *queue)
{
    SxExportJob job = {
        .product = SX_PRODUCT_FIGURE,
        .figure = {.format = SX_FORMAT_PNG, .width = WIDTH, .height = HEIGHT},
        .system = sx_session_get_system(session),
    };

    sx_export_job_submit(&job, queue);
}
