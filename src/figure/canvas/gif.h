/* Animated GIF, which every program for slides plays. giflib chooses the colours and encodes. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef struct SxGif SxGif;

/* It plays in a loop, at @rate frames a second. */
SxGif *sx_gif_new(int width, int height, double rate);
void sx_gif_free(SxGif *self);

/* @frame is an RGB24 image of that size. */
void sx_gif_add_frame(SxGif *self, cairo_surface_t *frame);

/* NULL if giflib has failed, for lack of memory. Only sx_gif_free() may follow. */
GBytes *sx_gif_finish(SxGif *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxGif, sx_gif_free)
