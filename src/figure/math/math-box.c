#include "figure/math/math-box.h"

#include <math.h>

/* A shallower break wins over a later one, unless it leaves the line emptier than this. */
#define MIN_FILL 0.25

/* What a break inside another box adds to its depth. */
#define NESTING_DEPTH 1

SxMathBox *
sx_math_box_new(void)
{
    SxMathBox *self = g_new0(SxMathBox, 1);

    self->marks = g_array_new(FALSE, FALSE, sizeof(SxMark));
    self->breaks = g_array_new(FALSE, FALSE, sizeof(SxBreak));
    return self;
}

void
sx_math_box_free(SxMathBox *self)
{
    g_array_unref(self->marks);
    g_array_unref(self->breaks);
    g_free(self);
}

static SxMark *
mark_at(const SxMathBox *self, guint index)
{
    return &g_array_index(self->marks, SxMark, index);
}

static void
copy_marks(SxMathBox *self, const SxMathBox *other, guint first, guint end, SxPoint shift)
{
    for (guint i = first; i < end; i++) {
        SxMark mark = *mark_at(other, i);

        mark.at = (SxPoint){mark.at.x + shift.x, mark.at.y + shift.y};
        self->width = fmax(self->width, mark.at.x + mark.width);
        self->ascent = fmax(self->ascent, mark.ascent - mark.at.y);
        self->descent = fmax(self->descent, mark.descent + mark.at.y);
        g_array_append_val(self->marks, mark);
    }
}

SxMathBox *
sx_math_box_new_mark(SxMark mark)
{
    SxMathBox *self = sx_math_box_new();

    g_array_append_val(self->marks, mark);
    self->width = mark.width;
    self->ascent = mark.ascent;
    self->descent = mark.descent;
    return self;
}

void
sx_math_box_place(SxMathBox *self, SxMathBox *other, double x, double y)
{
    copy_marks(self, other, 0, other->marks->len, (SxPoint){x, y});
    self->width = fmax(self->width, x + other->width);
    sx_math_box_free(other);
}

void
sx_math_box_append(SxMathBox *self, SxMathBox *other)
{
    for (guint i = 0; i < other->breaks->len; i++) {
        SxBreak moved = g_array_index(other->breaks, SxBreak, i);

        moved.mark += self->marks->len;
        moved.depth += NESTING_DEPTH;
        g_array_append_val(self->breaks, moved);
    }
    sx_math_box_place(self, other, self->width, 0);
}

void
sx_math_box_allow_break(SxMathBox *self, SxBreakKind kind)
{
    /* A sum in brackets one level down is a better place than a product. */
    SxBreak place = {self->marks->len, kind == SX_BREAK_TERM ? 0 : 3 * NESTING_DEPTH, kind};

    g_array_append_val(self->breaks, place);
}

/* Where the marks from @first on begin; the first is not always the leftmost. */
static double
left_edge(const SxMathBox *self, guint first)
{
    double edge = self->width;

    for (guint i = first; i < self->marks->len; i++)
        edge = fmin(edge, mark_at(self, i)->at.x);
    return edge;
}

/* Greedy: the shallowest and then the latest break that fits, or else the first. */
static const SxBreak *
choose_break(const SxMathBox *self, guint first, double left, double width)
{
    const SxBreak *best = NULL;
    gboolean best_is_short = TRUE;

    if (self->width - left <= width)
        return NULL;
    for (guint i = 0; i < self->breaks->len; i++) {
        const SxBreak *place = &g_array_index(self->breaks, SxBreak, i);
        if (place->mark <= first)
            continue;

        double used = left_edge(self, place->mark) - left;
        if (best && used > width)
            break;
        if (best_is_short || place->depth <= best->depth) {
            best = place;
            best_is_short = used < MIN_FILL * width;
        }
    }
    return best;
}

GPtrArray *
sx_math_box_break(const SxMathBox *self, double width, const SxMathBox *times)
{
    GPtrArray *lines = g_ptr_array_new();
    const SxBreak *start = &(SxBreak){0};

    while (start) {
        SxMathBox *line = sx_math_box_new();
        double left = left_edge(self, start->mark);
        double lead = start->kind == SX_BREAK_FACTOR ? times->width : 0;
        const SxBreak *end = choose_break(self, start->mark, left, width - lead);

        if (start->kind == SX_BREAK_FACTOR)
            copy_marks(line, times, 0, times->marks->len, (SxPoint){0, 0});
        copy_marks(line, self, start->mark, end ? end->mark : self->marks->len,
                   (SxPoint){lead - left, 0});
        g_ptr_array_add(lines, line);
        start = end;
    }
    return lines;
}

/* A point of a mark: @across runs from its back to its open side, @down from top to bottom. */
static SxPoint
within(const SxMark *mark, double across, double down)
{
    return (SxPoint){mark->at.x + mark->width * (mark->closing ? 1 - across : across),
                     mark->at.y - mark->ascent + (mark->ascent + mark->descent) * down};
}

/* A crescent, thick in the middle as a pen would draw it. */
static void
draw_parenthesis(const SxMark *mark, SxCanvas *canvas, SxColor color)
{
    double inner = -0.04 + 2.1 * mark->weight / mark->width;

    sx_canvas_move_to(canvas, within(mark, 0.84, 0));
    sx_canvas_curve_to(canvas, within(mark, -0.04, 0.22), within(mark, -0.04, 0.78),
                       within(mark, 0.84, 1));
    sx_canvas_line_to(canvas, within(mark, 0.92, 0.99));
    sx_canvas_curve_to(canvas, within(mark, inner, 0.78), within(mark, inner, 0.22),
                       within(mark, 0.92, 0.01));
    sx_canvas_close(canvas);
    sx_canvas_fill(canvas, color);
}

static void
outline_brace(const SxMark *mark, SxCanvas *canvas)
{
    double curl = fmin(0.2, 0.6 * mark->width / (mark->ascent + mark->descent));

    for (int end = 0; end <= 1; end++) {
        double inward = end ? -curl : curl;

        sx_canvas_move_to(canvas, within(mark, 0.9, end));
        sx_canvas_curve_to(canvas, within(mark, 0.6, end), within(mark, 0.5, end + inward / 3),
                           within(mark, 0.5, end + inward));
        sx_canvas_line_to(canvas, within(mark, 0.5, 0.5 - inward));
        sx_canvas_curve_to(canvas, within(mark, 0.5, 0.5 - inward / 3), within(mark, 0.4, 0.5),
                           within(mark, 0.1, 0.5));
    }
}

static void
draw_radical(const SxMark *mark, SxCanvas *canvas, SxColor color)
{
    double hook = 1 - fmin(0.5, mark->width / (mark->ascent + mark->descent));
    SxPoint points[] = {within(mark, 0.05, hook + 0.06), within(mark, 0.24, hook),
                        within(mark, 0.52, 1), within(mark, 1, 0)};

    sx_canvas_polyline(canvas, points, G_N_ELEMENTS(points));
    sx_canvas_stroke(canvas, (SxStroke){color, mark->weight});
    sx_canvas_line(canvas, points[1], points[2]);
    sx_canvas_stroke(canvas, (SxStroke){color, 1.7 * mark->weight});
}

static void
draw_mark(const SxMark *mark, SxCanvas *canvas, SxColor color)
{
    SxStroke line = {color, mark->weight};
    double foot = mark->kind == SX_MARK_FLOOR;
    double level = sx_canvas_snap(canvas, mark->at.y);

    switch (mark->kind) {
    case SX_MARK_TEXT:
        sx_canvas_text(canvas, mark->text, (SxAnchor){{mark->at.x + mark->inset, mark->at.y}},
                       color);
        break;
    case SX_MARK_RULE:
        sx_canvas_line(canvas, (SxPoint){mark->at.x, level},
                       (SxPoint){mark->at.x + mark->width, level});
        break;
    case SX_MARK_RADICAL:
        draw_radical(mark, canvas, color);
        break;
    case SX_MARK_PARENTHESIS:
        draw_parenthesis(mark, canvas, color);
        break;
    case SX_MARK_BRACE:
        outline_brace(mark, canvas);
        line.width *= 1.3;
        break;
    case SX_MARK_BAR:
        sx_canvas_line(canvas, within(mark, 0.5, 0), within(mark, 0.5, 1));
        break;
    case SX_MARK_FLOOR:
    case SX_MARK_CEILING:
        sx_canvas_line(canvas, within(mark, 0.35, 1 - foot), within(mark, 0.35, foot));
        sx_canvas_line_to(canvas, within(mark, 0.95, foot));
        break;
    }
    sx_canvas_stroke(canvas, line);
}

void
sx_math_box_draw(const SxMathBox *self, SxCanvas *canvas, SxColor color)
{
    for (guint i = 0; i < self->marks->len; i++)
        draw_mark(mark_at(self, i), canvas, color);
}
