/* Puts short texts beside points, where they cover least. */
#pragma once

#include "figure/page/frame.h"

#define SX_LABEL_SIZE 13.5

typedef struct SxLabels SxLabels;

SxLabels *sx_labels_new(const SxFrame *frame);
void sx_labels_free(SxLabels *self);

/* Labels keep off these where they can. Both are in plotted units. */
void sx_labels_avoid_curves(SxLabels *self, const GPtrArray *curves);
void sx_labels_avoid_marker(SxLabels *self, SxPoint point);

/* Finds and takes the room for @text, without drawing it. FALSE where the next would draw nothing.
 */
gboolean sx_labels_place(SxLabels *self, SxText *text, SxPoint point, SxRect *room);

/* Draws nothing if @point is out of view, or if every place would cover another label. */
void sx_labels_draw(SxLabels *self, SxCanvas *canvas, SxText *text, SxPoint point, SxColor color);

/* @rects holds SxRect. */
guint sx_rects_count_overlaps(const GArray *rects, SxRect a);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLabels, sx_labels_free)
