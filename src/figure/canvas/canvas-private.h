/* What a kind of canvas has to provide. Its struct starts with an SxCanvas. */
#pragma once

#include "figure/canvas/canvas.h"

typedef struct {
    void (*stroke)(SxCanvas *canvas, const cairo_path_t *path, SxStroke line);
    void (*fill)(SxCanvas *canvas, const cairo_path_t *path, SxColor color, gboolean marks);
    void (*text)(SxCanvas *canvas, SxText *text, SxAnchor anchor, SxColor color);
    void (*image)(SxCanvas *canvas, cairo_surface_t *image, SxRect rect); /* at the opacity */
    void (*finish)(SxCanvas *canvas);

    /* Both NULL where the format has no layers. */
    void (*begin_layer)(SxCanvas *canvas, const char *id, const char *title);
    void (*end_layer)(SxCanvas *canvas);
} SxCanvasBackend;

struct SxCanvas {
    const SxCanvasBackend *backend;
    GArray *path; /* cairo_path_data_t */
    double opacity;
    char panel;
    SxStyleRule rule;
    const SxTheme *theme; /* NULL unless the rule holds */
    double pixel;         /* in units; 0 if there is no raster */
};

/* @size is that of the back end's struct. */
gpointer sx_canvas_alloc(const SxCanvasBackend *backend, gsize size);

/* It borrows @elements, which are cairo_path_data_t. */
cairo_path_t sx_canvas_as_path(const GArray *elements);
