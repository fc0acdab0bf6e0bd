#include "figure/page/axis-scale.h"

#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define SMALLEST_TITLE 0.6 /* of its usual size */
#define MAJOR_TICK 5.0
#define MINOR_TICK 2.5
#define LABEL_DISTANCE 8.0
#define LABEL_OVERHANG 18.0
#define LONGEST_PROSE 200
#define ROW_GAP 7.0
#define TITLE_DEPTH 22.0
#define SIDE_LABEL_CHARACTERS 6
#define SIDE_LABEL_WIDTH 41.0

/* Shares of a range. Values that differ by less than the last are shown as constant. */
#define PADDING 0.06
#define ZERO_SLACK 1e-9
#define CONSTANT_SPAN 1e-6

/* Wide enough for the digits of any fallback font. */
#define CHARACTER_WIDTH (0.6 * SX_TICK_LABEL_SIZE)

static void
add_labelled_name(SxText *text, const char *label, const char *name)
{
    if (label && *label && !g_str_equal(label, name)) {
        sx_text_add(text, SX_TEXT_PLAIN, label);
        sx_text_add(text, SX_TEXT_PLAIN, ", ");
    }
    sx_text_add_name(text, name);
}

void
sx_text_add_coordinate(SxText *text, const SxModel *model, guint coordinate)
{
    if (coordinate == SX_COORDINATE_TIME)
        add_labelled_name(text, _("time"), "t");
    else
        add_labelled_name(text, sx_model_coordinate_label(model, coordinate),
                          sx_model_coordinate_name(model, coordinate));
}

void
sx_text_add_prose(SxText *text, const SxDocument *document, const char *prose)
{
    g_autofree char *start =
        g_utf8_substring(prose, 0, MIN(g_utf8_strlen(prose, -1), LONGEST_PROSE));
    g_auto(GStrv) parts = g_regex_split_simple("(\\w+)", start, 0, 0);

    for (guint i = 0; parts[i]; i++) {
        int coordinate = sx_document_find_coordinate(document, parts[i]);

        if ((coordinate >= 0 && (guint)coordinate < document->model.n_variables) ||
            (parts[i + 1] && g_str_has_prefix(parts[i + 1], " = ")))
            sx_text_add_name(text, parts[i]);
        else
            sx_text_add(text, SX_TEXT_PLAIN, parts[i]);
    }
}

SxAxisScale
sx_axis_scale_for_parameter(const SxModel *model, const SxAxis *axis)
{
    const SxParameter *parameter = &model->parameters[axis->coordinate];
    SxText *title = sx_text_new(SX_AXIS_TITLE_SIZE);

    add_labelled_name(title, parameter->label, parameter->name);
    return (SxAxisScale){axis->range, axis->log, title};
}

SxAxisScale
sx_axis_scale_for_axis(const SxModel *model, const SxAxis *axis)
{
    SxText *title = sx_text_new(SX_AXIS_TITLE_SIZE);
    double start = axis->coordinate == SX_COORDINATE_TIME && !axis->log ? model->start_time : 0;

    sx_text_add_coordinate(title, model, axis->coordinate);
    return (SxAxisScale){{start + axis->range.lo, start + axis->range.hi}, axis->log, title};
}

gboolean
sx_axis_scale_equal(const SxAxisScale *a, const SxAxisScale *b)
{
    return sx_range_equal(a->range, b->range) && a->log == b->log &&
           sx_text_equal(a->title, b->title);
}

static SxTicks *
ticks_for(const SxAxisScale *self, SxSide side, double length)
{
    SxTickRoom along = {length, CLAMP(length / 5, 55, 85), SX_TICK_LABEL_SIZE, CHARACTER_WIDTH, 8};
    SxTickRoom across = {length, CLAMP(length / 3, 30, 70), 1.15 * SX_TICK_LABEL_SIZE, 0,
                         SIDE_LABEL_CHARACTERS};

    return sx_ticks_new(self->range, self->log, side == SX_SIDE_BOTTOM ? along : across);
}

static SxText *
label_new(const SxTick *tick)
{
    SxText *label = sx_text_new(SX_TICK_LABEL_SIZE);

    sx_text_add_numeral(label, tick->label);
    return label;
}

double
sx_axis_scale_greatest_depth(SxSide side)
{
    return LABEL_DISTANCE + (side == SX_SIDE_BOTTOM ? SX_TICK_LABEL_SIZE - 2 : SIDE_LABEL_WIDTH) +
           TITLE_DEPTH;
}

static double
depth_beside(double widest_label)
{
    return LABEL_DISTANCE + widest_label + TITLE_DEPTH + 3;
}

double
sx_axis_scale_depth(const SxAxisScale *self, SxSide side, double length)
{
    if (side == SX_SIDE_BOTTOM)
        return sx_axis_scale_greatest_depth(side);

    g_autoptr(SxTicks) ticks = ticks_for(self, side, length);
    double widest = 0;

    for (guint i = 0; i < ticks->marks->len; i++) {
        const SxTick *tick = &g_array_index(ticks->marks, SxTick, i);

        if (tick->label) {
            g_autoptr(SxText) label = label_new(tick);
            widest = fmax(widest, sx_text_width(label));
        }
    }
    return depth_beside(widest);
}

/* The point @along the side from its low end, and @out from the frame. */
static SxPoint
beside(SxRect area, SxSide side, double along, double out)
{
    double bottom = area.y + area.height;

    if (side == SX_SIDE_BOTTOM)
        return (SxPoint){area.x + along, bottom + out};
    return (SxPoint){side == SX_SIDE_LEFT ? area.x - out : area.x + area.width + out,
                     bottom - along};
}

static SxPoint
snapped(const SxCanvas *canvas, SxPoint point)
{
    return (SxPoint){sx_canvas_snap(canvas, point.x), sx_canvas_snap(canvas, point.y)};
}

/* Returns its width. */
static double
draw_label(SxCanvas *canvas, const SxTick *tick, SxRect area, SxSide side, double along,
           SxColor color)
{
    static const double aligns[] = {
        [SX_SIDE_BOTTOM] = 0.5, [SX_SIDE_LEFT] = 1, [SX_SIDE_RIGHT] = 0};
    g_autoptr(SxText) label = label_new(tick);
    SxAnchor anchor = {beside(area, side, along, LABEL_DISTANCE), aligns[side]};
    double height = SX_TEXT_DIGIT_HEIGHT * SX_TICK_LABEL_SIZE;

    anchor.at.y += side == SX_SIDE_BOTTOM ? height + 2 : height / 2;
    if (side == SX_SIDE_BOTTOM)
        anchor.at.x =
            fmin(anchor.at.x, area.x + area.width + LABEL_OVERHANG - sx_text_width(label) / 2);
    sx_canvas_text(canvas, label, anchor, color);
    return sx_text_width(label);
}

/* What was taken out of the labels, as in "x − 0.664 (×10⁻⁶)". */
static void
add_reduction(SxText *title, const SxTicks *ticks)
{
    if (ticks->offset) {
        gboolean negative = g_str_has_prefix(ticks->offset, "−");

        sx_text_add(title, SX_TEXT_PLAIN, negative ? " + " : " − ");
        sx_text_add_numeral(title, negative ? g_utf8_next_char(ticks->offset) : ticks->offset);
    }
    if (ticks->exponent != 0) {
        g_autofree char *decade = sx_notation_decade(ticks->exponent);

        sx_text_add(title, SX_TEXT_PLAIN, " (×");
        sx_text_add_numeral(title, decade);
        sx_text_add(title, SX_TEXT_PLAIN, ")");
    }
}

/* The labels mean nothing without their reduction, so it is the title that gets cut. On a short
 * axis the type shrinks too. */
SxText *
sx_axis_scale_title(const SxAxisScale *self, const SxTicks *ticks, double length)
{
    g_autoptr(SxText) reduction = sx_text_new(self->title->size);
    SxText *title = sx_text_copy(self->title);

    add_reduction(reduction, ticks);

    double taken = reduction->runs->len > 0 ? sx_text_width(reduction) : 0;
    double scale = taken > 0 ? CLAMP(length / (taken + 2 * title->size), SMALLEST_TITLE, 1) : 1;
    title->size *= scale;
    sx_text_fit(title, length - scale * taken);
    add_reduction(title, ticks);
    return title;
}

/* The title without its label: "x" for "prey, x". */
static SxText *
short_title(const SxAxisScale *self, const SxTicks *ticks, double length)
{
    g_autoptr(SxText) name = sx_text_new(self->title->size);

    for (guint i = 0; i < self->title->runs->len; i++) {
        const SxTextRun *run = &g_array_index(self->title->runs, SxTextRun, i);

        if (name->runs->len > 0 || run->style & SX_TEXT_ITALIC)
            sx_text_add(name, run->style, run->string);
    }
    return sx_axis_scale_title(&(SxAxisScale){.title = name->runs->len > 0 ? name : self->title},
                               ticks, length);
}

static double
place_along(const SxAxisScale *self, const SxTick *tick, double length)
{
    return (tick->at - self->range.lo) / (self->range.hi - self->range.lo) * length;
}

/* The stretch of the labels' row for a title of that @width: after the last label, or before it,
 * and only otherwise in the place of labels. */
static SxRange
room_in_row(const SxAxisScale *self, const SxTicks *ticks, double length, double width)
{
    double end = length + LABEL_DISTANCE;

    for (guint i = ticks->marks->len, passed = 0; i > 0 && passed < 2; i--) {
        const SxTick *tick = &g_array_index(ticks->marks, SxTick, i - 1);

        if (!tick->label)
            continue;

        g_autoptr(SxText) label = label_new(tick);
        double reach = sx_text_width(label) / 2 + ROW_GAP;
        double start = place_along(self, tick, length) + reach;

        if (end - start >= width) {
            end = passed == 0 ? end : (start + end + width) / 2;
            return (SxRange){end - width, end};
        }
        end = start - 2 * reach;
        passed++;
    }
    return (SxRange){length - width, INFINITY};
}

void
sx_axis_scale_draw(const SxAxisScale *self, SxCanvas *canvas, SxRect area, SxSide side,
                   double depth, const SxTheme *theme)
{
    double length = side == SX_SIDE_BOTTOM ? area.width : area.height;
    g_autoptr(SxTicks) ticks = ticks_for(self, side, length);
    g_autoptr(SxText) title =
        (depth > 0 ? sx_axis_scale_title : short_title)(self, ticks, length + 2 * LABEL_DISTANCE);
    SxRange room =
        depth > 0 ? (SxRange){0} : room_in_row(self, ticks, length, sx_text_width(title));
    double labelled = isinf(room.hi) ? room.lo - 2 * SX_TICK_LABEL_SIZE : INFINITY;
    double widest = 0;

    for (guint i = 0; i < ticks->marks->len; i++) {
        const SxTick *tick = &g_array_index(ticks->marks, SxTick, i);
        double along = place_along(self, tick, length);
        double reach = tick->label ? MAJOR_TICK : MINOR_TICK;

        sx_canvas_line(canvas, snapped(canvas, beside(area, side, along, 0)),
                       snapped(canvas, beside(area, side, along, reach)));
        if (tick->label && along < labelled && !self->unlabelled)
            widest = fmax(widest, draw_label(canvas, tick, area, side, along, theme->ink));
    }
    sx_canvas_stroke(canvas, (SxStroke){theme->faint_ink, sx_canvas_hairline(canvas)});

    if (self->unlabelled)
        return;
    if (side != SX_SIDE_BOTTOM && !self->keeps_depth)
        depth = fmin(depth, depth_beside(widest));

    double baseline = depth - (side == SX_SIDE_LEFT ? 0.8 : 0.25) * SX_AXIS_TITLE_SIZE;
    SxAnchor anchor = {beside(area, side, length / 2, baseline), 0.5, side != SX_SIDE_BOTTOM};
    if (depth == 0)
        anchor = (SxAnchor){beside(area, side, room.lo, LABEL_DISTANCE + SX_TICK_LABEL_SIZE - 2.3)};
    sx_canvas_text(canvas, title, anchor, theme->ink);
}

void
sx_axes_draw_box(SxCanvas *canvas, SxRect area, const SxTheme *theme)
{
    SxPoint from = snapped(canvas, (SxPoint){area.x, area.y});
    SxPoint to = snapped(canvas, (SxPoint){area.x + area.width, area.y + area.height});

    sx_canvas_rectangle(canvas, (SxRect){from.x, from.y, to.x - from.x, to.y - from.y});
    sx_canvas_stroke(canvas, (SxStroke){theme->faint_ink, sx_canvas_hairline(canvas)});
}

SxRange
sx_range_widen(SxRange covered)
{
    double size = fmax(fabs(covered.lo), fabs(covered.hi));

    if (size == 0)
        return (SxRange){0, 1};
    if (covered.hi - covered.lo <= CONSTANT_SPAN * size)
        return (SxRange){covered.lo - size / 2, covered.hi + size / 2};
    return covered;
}

SxRange
sx_range_pad(SxRange covered, gboolean log)
{
    SxRange range = sx_range_widen(covered);
    double padding = PADDING * (range.hi - range.lo);
    gboolean from_zero = !log && range.lo >= -ZERO_SLACK * range.hi && range.lo < range.hi / 3;

    return (SxRange){from_zero ? 0 : range.lo - padding, range.hi + padding};
}
