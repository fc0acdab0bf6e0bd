#include "figure/layers/scene.h"

#include <math.h>

/* The first arrowhead is near the start, and the gaps then grow, since orbits bunch up near
 * attractors. Distances along a curve are shares of the frame's mean side. */
#define FIRST_HEAD 0.1
#define HEAD_SPACING 0.45
#define HEAD_SPACING_GROWTH 1.5

/* A head that is in the way of something slides on by this many units, so many times. */
#define HEAD_SLIDE 9.0
#define HEAD_SLIDES 14

#define HEAD_CLEARANCE 20.0
#define CURVE_CLEARANCE 7.0

/* The least ratio of chord to arc length under an arrowhead. */
#define MIN_STRAIGHTNESS 0.96

/* A position along a curve, which can only move forward. */
typedef struct {
    const GArray *curve;
    guint segment;
    double passed; /* the length before that segment */
} Cursor;

gboolean
sx_scene_shows(const SxScene *self, SxLayer layer)
{
    return sx_figure_layers(self->figure).has[layer];
}

SxStyle
sx_scene_customize(const SxScene *self, SxStyle style, SxLayer layer, int index)
{
    return sx_style_customize(style, self->portrait, layer, index, self->theme);
}

/* FALSE beyond the end; the walker has then passed the whole length. */
static gboolean
advance_to(Cursor *cursor, double length, SxPoint *point)
{
    const SxPoint *points = (const SxPoint *)cursor->curve->data;

    for (; cursor->segment + 1 < cursor->curve->len; cursor->segment++) {
        SxPoint a = points[cursor->segment];
        SxPoint b = points[cursor->segment + 1];
        double step = sx_point_distance(a, b);

        if (cursor->passed + step > length) {
            *point = sx_point_between(a, b, (length - cursor->passed) / step);
            return TRUE;
        }
        cursor->passed += step;
    }
    return FALSE;
}

static gboolean
is_free(const SxScene *self, SxPoint at, const GPtrArray *avoided)
{
    const SxFrame *frame = &self->frame;
    SxPlane plane = {
        {.range = frame->x}, {.range = frame->y}, frame->area.width, frame->area.height};
    SxPoint point =
        sx_plane_from_pixel(&plane, (SxPoint){at.x - frame->area.x, at.y - frame->area.y});

    for (guint i = 0; i < self->taken->len; i++) {
        if (sx_point_distance(at, g_array_index(self->taken, SxPoint, i)) < HEAD_CLEARANCE)
            return FALSE;
    }
    for (guint i = 0; i < sx_count(avoided); i++) {
        if (sx_curves_distance(avoided->pdata[i], &plane, point) < CURVE_CLEARANCE)
            return FALSE;
    }
    return TRUE;
}

static gboolean
try_head(SxScene *self, Cursor *cursor, double along, double size, const GPtrArray *avoided)
{
    SxPoint tail;
    SxPoint tip;

    if (!advance_to(cursor, along - size / 2, &tail))
        return FALSE;

    Cursor ahead = *cursor;
    if (!advance_to(&ahead, along + size / 2, &tip))
        return FALSE;

    double chord = sx_point_distance(tail, tip);
    SxPoint at = sx_point_between(tail, tip, 0.5);
    if (chord < MIN_STRAIGHTNESS * size || !is_free(self, at, avoided))
        return FALSE;

    sx_arrowhead_outline(self->canvas, at,
                         (SxPoint){(tip.x - tail.x) / chord, (tip.y - tail.y) / chord}, size);
    g_array_append_val(self->taken, at);
    return TRUE;
}

/* Greedy placement: a curve that is short, tightly wound or crowded may get no head. */
static void
outline_heads(SxScene *self, const GArray *stretch, const SxStyle *style, guint max_heads,
              const GPtrArray *avoided)
{
    double side = sqrt(self->frame.area.width * self->frame.area.height);
    double size = style->arrowhead;
    gboolean early = max_heads > 1 || style->marker == SX_MARKER_START;
    Cursor cursor = {stretch};
    Cursor whole = {stretch};
    SxPoint unused;

    double along = (early ? FIRST_HEAD : HEAD_SPACING) * side;
    double spacing = HEAD_SPACING * side;

    if (!advance_to(&whole, 2 * along, &unused))
        along = whole.passed / 2;
    for (guint head = 0; head < max_heads && along > size; head++) {
        for (guint i = 0; i < HEAD_SLIDES && !try_head(self, &cursor, along, size, avoided); i++)
            along += HEAD_SLIDE;
        along += spacing;
        spacing *= HEAD_SPACING_GROWTH;
    }
}

void
sx_scene_stroke(SxScene *self, const GPtrArray *curves, SxStyle style)
{
    sx_frame_stroke(&self->frame, self->canvas, curves, style.line);
}

void
sx_scene_draw_flow(SxScene *self, const GPtrArray *curves, SxStyle style, guint max_heads,
                   const GPtrArray *avoided)
{
    g_autoptr(GPtrArray) trace = sx_frame_trace(&self->frame, curves);

    sx_trace_stroke(trace, self->canvas, style.line);
    for (guint i = 0; style.arrowhead > 0 && i < MIN(trace->len, max_heads); i++)
        outline_heads(self, trace->pdata[i], &style, max_heads - i, avoided);
    sx_canvas_fill_marks(self->canvas, style.line.color);
}

void
sx_scene_describe(const SxScene *self, SxLegend *legend, const GPtrArray *curves, SxStyle style,
                  const char *name)
{
    if (sx_frame_shows(&self->frame, curves))
        sx_legend_add(legend, style, name);
}

void
sx_scene_draw_shape(SxScene *self, const SxRegionShape *shape, SxStyle style)
{
    if (style.fill.alpha > 0)
        sx_frame_fill(&self->frame, self->canvas, shape->outline, style.fill);
    sx_scene_stroke(self, shape->boundary, style);
}

SxLegend *
sx_scene_legend(const SxScene *self, const SxLayerPainter *const *painters, gsize count)
{
    SxLegend *legend = sx_legend_new();

    sx_legend_add_states(legend, &self->document->model, self->theme);
    for (gsize i = 0; i < count; i++) {
        SxLayer layer = painters[i]->layer;
        guint entry = sx_legend_n_entries(legend);

        if (painters[i]->describe && sx_scene_shows(self, layer))
            painters[i]->describe(self, legend);
        for (; entry < sx_legend_n_entries(legend) && !sx_layer_has_styled_items(layer); entry++) {
            SxStyle *style = sx_legend_get_style(legend, entry);

            *style = sx_scene_customize(self, *style, layer, SX_WHOLE_LAYER);
        }
    }
    return legend;
}
