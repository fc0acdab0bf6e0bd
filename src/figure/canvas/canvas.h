/* What every figure is drawn on: paths, text, images and named layers, going to Cairo or to SVG.
 * Coordinates are figure units from the top left corner; frame.h maps and clips data to them. */
#pragma once

#include "figure/canvas/text.h"
#include "figure/theme.h"
#include "portrait/plane/plane.h"

#include <cairo.h>

typedef struct {
    double x;
    double y;
    double width;
    double height;
} SxRect;

typedef struct {
    SxColor color;
    double width;
    double dash; /* 0 for a solid line */
    double gap;
} SxStroke;

typedef struct {
    SxPoint at;        /* on the baseline */
    double align;      /* 0, 0.5 or 1: the text starts, is centred or ends there */
    gboolean vertical; /* reading upward */
} SxAnchor;

/* As @rule would have it. The opacity stays. */
SxStroke sx_stroke_restyle(SxStroke line, const SxStyleRule *rule, const SxTheme *theme);

typedef struct SxCanvas SxCanvas;

/* Leaves the state of @cr as it was, once freed. */
SxCanvas *sx_canvas_new_cairo(cairo_t *cr);

/* The same, but on a large image @threads share the work; 0 is all cores. The drawing is complete
 * once the canvas is freed, and images that were drawn must not change until then. */
SxCanvas *sx_canvas_new_parallel(cairo_t *cr, guint threads);

/* Appends a drawing of @width × @height units to @output, complete once the canvas is freed.
 * A unit is @unit CSS pixels long. */
SxCanvas *sx_canvas_new_svg(GString *output, double width, double height, double unit);

/* Draws nothing, for a plot that is only to be measured. */
SxCanvas *sx_canvas_new_blank(void);

void sx_canvas_free(SxCanvas *self);

/* The layers begun from now on belong to the panel with this @letter, which their names get. 0 for
 * none. */
void sx_canvas_set_panel(SxCanvas *self, char letter);

/* Until the layer ends, all that has not the paper's colour follows @rule. */
void sx_canvas_restyle(SxCanvas *self, SxStyleRule rule, const SxTheme *theme);

/* Layers do not nest. @id is an XML name, used once in a figure. An empty layer is left out. */
void sx_canvas_begin_layer(SxCanvas *self, const char *id, const char *title, double opacity);
void sx_canvas_end_layer(SxCanvas *self);

void sx_canvas_move_to(SxCanvas *self, SxPoint point);
void sx_canvas_line_to(SxCanvas *self, SxPoint point);
void sx_canvas_curve_to(SxCanvas *self, SxPoint first_control, SxPoint second_control, SxPoint end);
void sx_canvas_close(SxCanvas *self);

void sx_canvas_line(SxCanvas *self, SxPoint from, SxPoint to);
void sx_canvas_polyline(SxCanvas *self, const SxPoint *points, guint count);
void sx_canvas_polygon(SxCanvas *self, const SxPoint *points, guint count);
void sx_canvas_rectangle(SxCanvas *self, SxRect rect);

/* A closed arc, anticlockwise from the top: 4 @quarters make a circle, 2 its left half. */
void sx_canvas_disc(SxCanvas *self, SxPoint centre, double radius, guint quarters);

/* These use up the path. Filling goes by the even-odd rule. */
void sx_canvas_stroke(SxCanvas *self, SxStroke line);
void sx_canvas_fill(SxCanvas *self, SxColor color);

/* The same for small shapes without holes, which may overlap and must all turn the same way. */
void sx_canvas_fill_marks(SxCanvas *self, SxColor color);

void sx_canvas_text(SxCanvas *self, SxText *text, SxAnchor anchor, SxColor color);

/* Stretches an image surface over @rect. */
void sx_canvas_image(SxCanvas *self, cairo_surface_t *image, SxRect rect);

/* The size of a pixel in units; 0 if there is no raster. */
double sx_canvas_pixel(const SxCanvas *self);

/* A thin line is sharp on a raster if it has this width and lies at a snapped coordinate. */
double sx_canvas_hairline(const SxCanvas *self);
double sx_canvas_snap(const SxCanvas *self, double coordinate);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCanvas, sx_canvas_free)
