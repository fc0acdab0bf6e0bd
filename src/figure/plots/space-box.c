#include "figure/plots/space-box.h"

#include "figure/page/axis-scale.h"
#include "figure/page/labels.h"

#define WALL_TINT 0.09
#define GRID_TINT 0.45
#define TICK_LENGTH 5.0
#define LABEL_DISTANCE 8.0
#define LABEL_GAP 9.0
#define TITLE_DISTANCE 7.0

/* An axis whose projection is shorter than this points at the viewer, and gets no scale. */
#define SHORTEST_AXIS 40.0

double
sx_space_back_wall(const SxSpace *space, int axis)
{
    return space->towards[axis] >= 0 ? -0.5 : 0.5;
}

static SxPoint
project_along(const SxSpace *space, SxPoint3 place, int axis, double along)
{
    place.along[axis] = along;
    return sx_space_project(space, place).at;
}

static double
projected_length(const SxSpace *space, int axis)
{
    return hypot(space->steps[axis].x, space->steps[axis].y);
}

static SxTicks *
ticks_for(const SxSpace *space, int axis)
{
    double length = fmax(projected_length(space, axis), SHORTEST_AXIS);
    double level = fabs(space->steps[axis].x) / length;
    SxTickRoom room = {length, 65, 1.2 * SX_LABEL_SIZE, 0.55 * SX_LABEL_SIZE * level, 6};

    return sx_ticks_new(space->axes[axis].range, space->axes[axis].log, room);
}

static double
place_of(const SxSpace *space, int axis, const SxTick *tick)
{
    SxRange range = space->axes[axis].range;

    return (tick->at - range.lo) / (range.hi - range.lo) - 0.5;
}

static SxPoint3
far_corner(const SxSpace *space)
{
    return (SxPoint3){
        {sx_space_back_wall(space, 0), sx_space_back_wall(space, 1), sx_space_back_wall(space, 2)}};
}

static void
outline_wall(const SxSpace *space, SxCanvas *canvas, int facing)
{
    SxPoint3 place = far_corner(space);
    SxPoint corners[4];

    for (int i = 0; i < 4; i++) {
        place.along[(facing + 1) % 3] = i < 2 ? -0.5 : 0.5;
        corners[i] = project_along(space, place, (facing + 2) % 3, i == 1 || i == 2 ? 0.5 : -0.5);
    }
    sx_canvas_polygon(canvas, corners, G_N_ELEMENTS(corners));
}

/* Each labelled tick has a line across the two walls that run along its axis. */
static void
outline_grid(const SxSpace *space, SxCanvas *canvas, int axis)
{
    g_autoptr(SxTicks) ticks = ticks_for(space, axis);
    SxPoint3 place = far_corner(space);

    for (guint i = 0; i < ticks->marks->len; i++) {
        const SxTick *tick = &g_array_index(ticks->marks, SxTick, i);

        place.along[axis] = place_of(space, axis, tick);
        for (int k = 1; tick->label && k <= 2; k++)
            sx_canvas_line(canvas, project_along(space, place, (axis + k) % 3, -0.5),
                           project_along(space, place, (axis + k) % 3, 0.5));
    }
}

void
sx_space_draw_walls(const SxSpace *space, SxCanvas *canvas, const SxTheme *theme)
{
    for (int axis = 0; axis < 3; axis++) {
        outline_wall(space, canvas, axis);
        sx_canvas_fill(canvas,
                       sx_theme_tint(theme, theme->field, axis == 2 ? 2 * WALL_TINT : WALL_TINT));
    }
    for (int axis = 0; axis < 3; axis++) {
        outline_grid(space, canvas, axis);
        sx_canvas_stroke(canvas, (SxStroke){sx_theme_tint(theme, theme->field, GRID_TINT), 0.6});
    }
    for (int axis = 0; axis < 3; axis++) {
        outline_wall(space, canvas, axis);
        sx_canvas_stroke(canvas, (SxStroke){theme->field, 0.8});
    }
}

/* The edge that carries the scale lies on the outline: at the bottom, or at the left. */
static SxPoint3
scale_edge(const SxSpace *space, int axis)
{
    SxPoint3 edge = {{0, 0, -0.5}};

    for (int i = 0; i < 2; i++) {
        double leaning = axis == 2 ? -space->steps[i].x : space->towards[i] * space->towards[2];
        edge.along[i] = leaning >= 0 ? 0.5 : -0.5;
    }
    edge.along[axis] = 0;
    return edge;
}

/* How far a text's box reaches from its centre along @way. */
static double
reach_along(SxText *text, SxPoint way)
{
    return (fabs(way.x) * sx_text_width(text) + fabs(way.y) * SX_TEXT_DIGIT_HEIGHT * text->size) /
           2;
}

/* Where two scales meet, their last labels may collide; the later one is left out. */
static void
draw_beyond(SxCanvas *canvas, SxText *text, SxPoint from, SxPoint way, double distance,
            SxColor color, GArray *taken)
{
    double reach = distance + reach_along(text, way);
    double height = SX_TEXT_DIGIT_HEIGHT * text->size;
    SxPoint at = {from.x + reach * way.x, from.y + reach * way.y + height / 2};
    SxRect rect = {at.x - sx_text_width(text) / 2, at.y - height, sx_text_width(text) + LABEL_GAP,
                   height + LABEL_GAP / 2};

    if (taken && sx_rects_count_overlaps(taken, rect) > 0)
        return;
    if (taken)
        g_array_append_val(taken, rect);
    sx_canvas_text(canvas, text, (SxAnchor){at, 0.5}, color);
}

static void
draw_scale(const SxSpace *space, SxCanvas *canvas, int axis, const SxAxisScale *scale,
           const SxTheme *theme, GArray *taken)
{
    g_autoptr(SxTicks) ticks = ticks_for(space, axis);
    g_autoptr(SxText) title =
        sx_axis_scale_title(scale, ticks, fmax(projected_length(space, axis), 3 * SHORTEST_AXIS));
    SxPoint3 edge = scale_edge(space, axis);
    SxPoint middle = project_along(space, edge, axis, 0);
    SxPoint out = {space->steps[axis].y / projected_length(space, axis),
                   -space->steps[axis].x / projected_length(space, axis)};
    double depth = 0;

    if (out.x * (middle.x - space->centre.x) + out.y * (middle.y - space->centre.y) < 0)
        out = (SxPoint){-out.x, -out.y};
    sx_canvas_line(canvas, project_along(space, edge, axis, -0.5),
                   project_along(space, edge, axis, 0.5));
    for (guint i = 0; i < ticks->marks->len; i++) {
        const SxTick *tick = &g_array_index(ticks->marks, SxTick, i);
        SxPoint at = project_along(space, edge, axis, place_of(space, axis, tick));

        if (!tick->label)
            continue;

        g_autoptr(SxText) label = sx_text_new(SX_LABEL_SIZE);
        sx_text_add_numeral(label, tick->label);
        sx_canvas_line(canvas, at,
                       (SxPoint){at.x + TICK_LENGTH * out.x, at.y + TICK_LENGTH * out.y});
        draw_beyond(canvas, label, at, out, LABEL_DISTANCE, theme->ink, taken);
        depth = fmax(depth, LABEL_DISTANCE + 2 * reach_along(label, out) + TITLE_DISTANCE);
    }
    sx_canvas_stroke(canvas, (SxStroke){theme->faint_ink, 0.9});

    /* Beside a steep axis a title stands upright, or it would need the room of its length. */
    if (fabs(out.x) > 0.9) {
        double x = middle.x + (out.x < 0 ? -depth - 3 : depth + title->size);
        sx_canvas_text(canvas, title, (SxAnchor){{x, middle.y}, 0.5, TRUE}, theme->ink);
    } else {
        draw_beyond(canvas, title, middle, out, depth, theme->ink, NULL);
    }
}

void
sx_space_draw_scales(const SxSpace *space, SxCanvas *canvas, const SxModel *model,
                     const SxTheme *theme)
{
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(SxRect));

    for (int axis = 0; axis < 3; axis++) {
        SxAxisScale scale = sx_axis_scale_for_axis(model, &space->axes[axis]);

        if (projected_length(space, axis) >= SHORTEST_AXIS)
            draw_scale(space, canvas, axis, &scale, theme, taken);
        sx_text_free(scale.title);
    }
}
