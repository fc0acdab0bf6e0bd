/* Reading drawings back, for the tests of figures. */
#pragma once

#include "figure/canvas/canvas.h"

typedef struct {
    cairo_surface_t *surface;
    cairo_t *cr;
} Picture;

/* White all over. */
Picture picture_new(int width, int height);
void picture_clear(Picture *self);

gboolean picture_has_color(const Picture *self, SxPoint at, SxColor color);

/* The smallest rectangle round what is not white. */
SxRect picture_ink(const Picture *self);

/* The strings of the text elements, each followed by a bar. Malformed XML fails the test. */
char *svg_texts(const char *svg);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Picture, picture_clear)
