/* The rectangle of a figure that shows data. It clips by geometry, because Cairo draws far
 * coordinates wrongly, and so that a line along the edge keeps its whole width. */
#pragma once

#include "figure/canvas/canvas.h"

typedef struct {
    SxRect area;
    SxRange x; /* in plotted units */
    SxRange y;
} SxFrame;

SxPoint sx_frame_place(const SxFrame *self, SxPoint point);

/* The unit vector on the canvas along @vector. FALSE if that is zero or not finite. */
gboolean sx_frame_direction(const SxFrame *self, SxPoint vector, SxPoint *direction);

/* Whether a point of the canvas lies inside, at least @inset from the edge. */
gboolean sx_frame_holds(const SxFrame *self, SxPoint placed, double inset);

/* The visible stretches of @curves, as curves on the canvas. */
GPtrArray *sx_frame_trace(const SxFrame *self, const GPtrArray *curves);
gboolean sx_frame_shows(const SxFrame *self, const GPtrArray *curves);

/* @points holds SxPoint. */
gboolean sx_frame_shows_points(const SxFrame *self, const GArray *points);

/* The iterates of a map are dots in place of @line: discs, or rings if it is dashed. These give the
 * radius for @count of them, and paint the discs that are in the path. */
double sx_dot_radius(SxStroke line, guint count);
void sx_dots_finish(SxCanvas *canvas, SxStroke line);

/* Strokes the result of sx_frame_trace(). */
void sx_trace_stroke(const GPtrArray *trace, SxCanvas *canvas, SxStroke line);

void sx_frame_stroke(const SxFrame *self, SxCanvas *canvas, const GPtrArray *curves, SxStroke line);
void sx_frame_fill(const SxFrame *self, SxCanvas *canvas, const GPtrArray *outline, SxColor color);

/* A line across the frame, at that x if @upright and else at that y. */
void sx_frame_rule(const SxFrame *self, SxCanvas *canvas, gboolean upright, double level,
                   SxStroke line);

/* @points holds SxPoint, and may be NULL. */
void sx_frame_dots(const SxFrame *self, SxCanvas *canvas, const GArray *points, double radius,
                   SxColor color);

/* Whether any of what @outline encloses is in view. */
gboolean sx_frame_meets(const SxFrame *self, const GPtrArray *outline);

/* The glow of an emphasised item. A clear @color draws nothing. */
void sx_frame_glow_curves(const SxFrame *self, SxCanvas *canvas, const GPtrArray *curves,
                          double width, SxColor color);
void sx_frame_glow_point(const SxFrame *self, SxCanvas *canvas, SxPoint point, SxColor color);
