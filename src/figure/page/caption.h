/* A figure's title, and under it the parameter values. */
#pragma once

#include "figure/canvas/canvas.h"

typedef struct SxCaption SxCaption;

/* Parameters that vary across a plot, and so have no one value. */
typedef struct {
    guint parameters[2];
    guint count;
} SxSwept;

SxCaption *sx_caption_new(const SxDocument *document, SxSwept swept, double width);
void sx_caption_free(SxCaption *self);

/* Both are 0 if there is nothing to say. */
double sx_caption_width(const SxCaption *self);
double sx_caption_height(const SxCaption *self);

void sx_caption_draw(const SxCaption *self, SxCanvas *canvas, SxPoint top_centre,
                     const SxTheme *theme);

/* A fixed scheme and its step, as in "Euler, h = 0.001". */
void sx_text_add_method(SxText *text, SxMethod method);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCaption, sx_caption_free)
