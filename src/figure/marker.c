#include "figure/marker.h"

#define SPOT_RADIUS 3.6
#define MARKER_LINE 1.3

/* A rim of background colour separates a marker from the lines that meet there. */
#define MARKER_CLEARING 1.2

static void
marker_outline(SxCanvas *canvas, SxMarker marker, SxPoint at, double radius)
{
    double r = 1.25 * radius;
    double half = 0.88 * radius;
    SxPoint corners[] = {{at.x, at.y - r}, {at.x + r, at.y}, {at.x, at.y + r}, {at.x - r, at.y}};

    if (marker == SX_MARKER_DIAMOND)
        sx_canvas_polygon(canvas, corners, G_N_ELEMENTS(corners));
    else if (marker == SX_MARKER_FILLED_SQUARE || marker == SX_MARKER_OPEN_SQUARE)
        sx_canvas_rectangle(canvas, (SxRect){at.x - half, at.y - half, 2 * half, 2 * half});
    else
        sx_canvas_disc(canvas, at, radius, 4);
}

static void
draw_observation(SxCanvas *canvas, SxMarker marker, SxPoint at, SxColor color)
{
    static const SxPoint shapes[][4] = {
        {{0, -4.4}, {3.9, 2.5}, {0, 2.5}, {-3.9, 2.5}},
        {{0, 4.4}, {3.9, -2.5}, {0, -2.5}, {-3.9, -2.5}},
        {{0, -4.4}, {3, 0}, {0, 4.4}, {-3, 0}},
    };
    const SxPoint *shape = shapes[marker - SX_MARKER_TRIANGLE];
    SxPoint corners[4];

    for (gsize i = 0; i < G_N_ELEMENTS(corners); i++)
        corners[i] = (SxPoint){at.x + shape[i].x, at.y + shape[i].y};
    sx_canvas_polygon(canvas, corners, G_N_ELEMENTS(corners));
    sx_canvas_fill(canvas, color);
}

void
sx_marker_draw(SxCanvas *canvas, SxMarker marker, SxPoint at, SxColor color, SxColor paper)
{
    if (marker == SX_MARKER_NONE || marker == SX_MARKER_BAND)
        return;
    if (marker >= SX_MARKER_TRIANGLE && marker <= SX_MARKER_LOZENGE) {
        draw_observation(canvas, marker, at, color);
        return;
    }
    if (marker == SX_MARKER_CROSS) {
        const double r = 0.85 * SX_MARKER_RADIUS;

        sx_canvas_line(canvas, (SxPoint){at.x - r, at.y - r}, (SxPoint){at.x + r, at.y + r});
        sx_canvas_line(canvas, (SxPoint){at.x - r, at.y + r}, (SxPoint){at.x + r, at.y - r});
        sx_canvas_stroke(canvas, (SxStroke){color, 1.3 * MARKER_LINE});
        return;
    }
    if (marker == SX_MARKER_START || marker == SX_MARKER_SPOT) {
        sx_canvas_disc(canvas, at, marker == SX_MARKER_START ? SX_MARKER_START_RADIUS : SPOT_RADIUS,
                       4);
        sx_canvas_fill_marks(canvas, color);
        return;
    }

    marker_outline(canvas, marker, at, SX_MARKER_RADIUS + MARKER_CLEARING);
    sx_canvas_fill(canvas, paper);
    if (marker == SX_MARKER_FILLED || marker == SX_MARKER_FILLED_SQUARE)
        marker_outline(canvas, marker, at, SX_MARKER_RADIUS);
    else if (marker == SX_MARKER_HALF)
        sx_canvas_disc(canvas, at, SX_MARKER_RADIUS, 2);
    else if (marker == SX_MARKER_DOTTED)
        sx_canvas_disc(canvas, at, SX_MARKER_RADIUS / 3, 4);
    sx_canvas_fill(canvas, color);
    marker_outline(canvas, marker, at, SX_MARKER_RADIUS);
    sx_canvas_stroke(canvas, (SxStroke){color, MARKER_LINE});
}

void
sx_arrowhead_outline(SxCanvas *canvas, SxPoint at, SxPoint direction, double length)
{
    static const SxPoint shape[] = {{0.55, 0}, {-0.45, 0.34}, {-0.25, 0}, {-0.45, -0.34}};
    SxPoint points[G_N_ELEMENTS(shape)];

    for (gsize i = 0; i < G_N_ELEMENTS(shape); i++) {
        points[i].x = at.x + length * (shape[i].x * direction.x - shape[i].y * direction.y);
        points[i].y = at.y + length * (shape[i].x * direction.y + shape[i].y * direction.x);
    }
    sx_canvas_polygon(canvas, points, G_N_ELEMENTS(points));
}
