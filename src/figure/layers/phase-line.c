/* One variable: its equilibria are levels across the slope field, and points on a line beside it.
 */
#include "figure/layers/layers.h"

#define LINE_WIDTH 1.3
#define HEAD_LENGTH 12.0

static double
line_place(const SxScene *scene)
{
    return scene->frame.area.x + scene->frame.area.width + SX_PHASE_LINE_GUTTER;
}

static double
height_of(const SxScene *scene, double value)
{
    double bounded = CLAMP(value, scene->frame.y.lo, scene->frame.y.hi);

    return sx_frame_place(&scene->frame, (SxPoint){0, bounded}).y;
}

SxPoint
sx_phase_line_place(const SxScene *scene, double value)
{
    if (!(value >= scene->frame.y.lo && value <= scene->frame.y.hi))
        return (SxPoint){NAN, NAN};
    return (SxPoint){line_place(scene), height_of(scene, value)};
}

void
sx_phase_line_draw(SxScene *scene)
{
    const GArray *segments = scene->portrait->phase_line;
    SxRect area = scene->frame.area;
    double x = line_place(scene);

    sx_canvas_line(scene->canvas, (SxPoint){x, area.y}, (SxPoint){x, area.y + area.height});
    sx_canvas_stroke(scene->canvas, (SxStroke){scene->theme->ink, LINE_WIDTH});
    for (guint i = 0; i < segments->len; i++) {
        const SxPhaseLineSegment *segment = &g_array_index(segments, SxPhaseLineSegment, i);
        double top = height_of(scene, segment->range.hi);
        double bottom = height_of(scene, segment->range.lo);

        if (bottom - top >= HEAD_LENGTH + 2 * SX_MARKER_RADIUS)
            sx_arrowhead_outline(scene->canvas, (SxPoint){x, (top + bottom) / 2},
                                 (SxPoint){0, -segment->direction}, HEAD_LENGTH);
    }
    sx_canvas_fill(scene->canvas, scene->theme->ink);
}
