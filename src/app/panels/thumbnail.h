/* Small pictures of a document's portrait, drawn off the main thread. */
#pragma once

#include "lang/document.h"

#include <gtk/gtk.h>

typedef struct {
    GdkTexture *light;
    GdkTexture *dark;
} SxThumbnail;

/* The pictures have @scale pixels to each unit of @width and @height. */
void sx_thumbnail_render_async(SxDocument *document, int width, int height, int scale,
                               GCancellable *cancellable, GAsyncReadyCallback done, gpointer data);
SxThumbnail *sx_thumbnail_render_finish(GAsyncResult *result, GError **error);
void sx_thumbnail_free(SxThumbnail *self);
