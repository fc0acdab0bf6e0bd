/* Greedy placement: each label takes the best of eight places, and is not moved again. */
#include "figure/page/labels.h"

#include "figure/style.h"

#define DISTANCE 7.0
#define PADDING 1.5

/* A marker under a label counts as this many curves. */
#define MARKER_COST 3

struct SxLabels {
    SxFrame frame;
    GPtrArray *traces; /* curves on the canvas */
    GArray *markers;   /* SxRect */
    GArray *placed;    /* SxRect */
};

SxLabels *
sx_labels_new(const SxFrame *frame)
{
    SxLabels *self = g_new(SxLabels, 1);

    *self = (SxLabels){*frame, sx_curves_new(), g_array_new(FALSE, FALSE, sizeof(SxRect)),
                       g_array_new(FALSE, FALSE, sizeof(SxRect))};
    return self;
}

void
sx_labels_free(SxLabels *self)
{
    g_ptr_array_unref(self->traces);
    g_array_unref(self->markers);
    g_array_unref(self->placed);
    g_free(self);
}

void
sx_labels_avoid_curves(SxLabels *self, const GPtrArray *curves)
{
    g_ptr_array_extend_and_steal(self->traces, sx_frame_trace(&self->frame, curves));
}

void
sx_labels_avoid_marker(SxLabels *self, SxPoint point)
{
    SxPoint at = sx_frame_place(&self->frame, point);
    SxRect rect = {at.x - SX_MARKER_RADIUS / 2, at.y - SX_MARKER_RADIUS / 2, SX_MARKER_RADIUS,
                   SX_MARKER_RADIUS};

    g_array_append_val(self->markers, rect);
}

guint
sx_rects_count_overlaps(const GArray *rects, SxRect a)
{
    guint count = 0;

    for (guint i = 0; i < rects->len; i++) {
        SxRect b = g_array_index(rects, SxRect, i);
        count += a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
                 b.y < a.y + a.height;
    }
    return count;
}

static guint
cost_of(const SxLabels *self, SxRect rect)
{
    SxFrame window = {rect, {rect.x, rect.x + rect.width}, {rect.y + rect.height, rect.y}};
    guint cost = MARKER_COST * sx_rects_count_overlaps(self->markers, rect);

    if (sx_rects_count_overlaps(self->placed, rect) > 0 ||
        !sx_frame_holds(&self->frame, (SxPoint){rect.x, rect.y}, 0) ||
        !sx_frame_holds(&self->frame, (SxPoint){rect.x + rect.width, rect.y + rect.height}, 0))
        return G_MAXUINT;
    for (guint i = 0; i < self->traces->len; i++)
        cost += sx_frame_shows(&window, &(GPtrArray){&self->traces->pdata[i], 1});
    return cost;
}

gboolean
sx_labels_place(SxLabels *self, SxText *text, SxPoint point, SxRect *room)
{
    static const SxPoint ways[] = {{-1, -1}, {1, -1}, {0, -1}, {1, 1},
                                   {-1, 1},  {0, 1},  {1, 0},  {-1, 0}};
    SxPoint at = sx_frame_place(&self->frame, point);
    SxRect area = self->frame.area;

    sx_text_fit(text, area.width - 2 * PADDING);

    double width = sx_text_width(text) + 2 * PADDING;
    double height = SX_TEXT_DIGIT_HEIGHT * text->size + 2 * PADDING;
    SxRect best = {0};
    guint least = G_MAXUINT;

    for (gsize i = 0; i < G_N_ELEMENTS(ways) && least > 0 && sx_frame_holds(&self->frame, at, 0);
         i++) {
        double reach = DISTANCE / hypot(ways[i].x, ways[i].y);
        SxRect rect = {at.x + ways[i].x * (reach + width / 2) - width / 2,
                       at.y + ways[i].y * (reach + height / 2) - height / 2, width, height};

        /* Above or below its point, a label may slide to stay in the frame. */
        if (ways[i].x == 0)
            rect.x = fmax(area.x, fmin(rect.x, area.x + area.width - width));

        guint cost = cost_of(self, rect);

        if (cost < least) {
            least = cost;
            best = rect;
        }
    }
    if (least == G_MAXUINT)
        return FALSE;
    g_array_append_val(self->placed, best);
    *room = best;
    return TRUE;
}

void
sx_labels_draw(SxLabels *self, SxCanvas *canvas, SxText *text, SxPoint point, SxColor color)
{
    SxRect room;

    if (sx_labels_place(self, text, point, &room))
        sx_canvas_text(canvas, text,
                       (SxAnchor){{room.x + room.width / 2, room.y + room.height - PADDING}, 0.5},
                       color);
}
