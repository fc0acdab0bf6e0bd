#include "app/panels/thumbnail.h"

#include "analysis/ranges/auto-range.h"
#include "figure/figure.h"

/* Plenty for a picture of this size, and quicker than the default. */
#define TOLERANCE 1e-6

typedef struct {
    SxDocument *document;
    int width;
    int height;
    int scale;
} Order;

static void
order_free(gpointer data)
{
    Order *order = data;

    sx_document_unref(order->document);
    g_free(order);
}

static GdkTexture *
draw(const Order *order, SxPortrait *portrait, gboolean dark)
{
    int width = order->width * order->scale;
    int height = order->height * order->scale;
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(surface);
    SxFigure figure = {
        .portrait = portrait,
        .theme = sx_theme_get(dark),
        .width = order->width,
        .height = order->height,
    };

    cairo_scale(cr, order->scale, order->scale);
    sx_figure_draw_thumbnail(&figure, cr);
    cairo_destroy(cr);
    cairo_surface_flush(surface);

    gsize stride = cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) pixels = g_bytes_new(cairo_image_surface_get_data(surface), stride * height);
    cairo_surface_destroy(surface);
    return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, pixels, stride);
}

static void
render(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Order *order = data;
    GError *error = NULL;
    g_autoptr(SxSystem) system = sx_system_new_with_auto_range(order->document, &error);

    if (!system) {
        g_task_return_error(task, error);
        return;
    }

    SxPlane plane = sx_plane_from_document(system, order->width, order->height);
    g_autoptr(SxPortrait) blank = sx_portrait_new(system, &plane, TOLERANCE, NULL);
    g_autoptr(SxPortrait) portrait = sx_portrait_advance(blank, SX_STAGE_SLOW, cancellable);
    if (g_task_return_error_if_cancelled(task))
        return;

    SxThumbnail *thumbnail = g_new(SxThumbnail, 1);
    *thumbnail = (SxThumbnail){draw(order, portrait, FALSE), draw(order, portrait, TRUE)};
    g_task_return_pointer(task, thumbnail, (GDestroyNotify)sx_thumbnail_free);
}

void
sx_thumbnail_render_async(SxDocument *document, int width, int height, int scale,
                          GCancellable *cancellable, GAsyncReadyCallback done, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, done, data);
    Order *order = g_new(Order, 1);

    *order = (Order){sx_document_ref(document), width, height, scale};
    g_task_set_task_data(task, order, order_free);
    g_task_run_in_thread(task, render);
}

SxThumbnail *
sx_thumbnail_render_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

void
sx_thumbnail_free(SxThumbnail *self)
{
    g_object_unref(self->light);
    g_object_unref(self->dark);
    g_free(self);
}
