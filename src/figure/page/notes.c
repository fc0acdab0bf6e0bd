#include "figure/page/notes.h"

#include "base/number.h"
#include "figure/marker.h"
#include "figure/math/inline-math.h"

#include <glib/gi18n.h>

#define TEXT_SIZE 15.0
#define PADDING 2.5
#define BACKING_OPACITY 0.85
#define ARROW_WIDTH 1.0
#define ARROWHEAD 8.0
#define ARROW_GAP 4.0 /* before its point, so that a marker there stays whole */
#define ARROW_OFFSET ((SxPoint){45, 35})
#define ROUNDING 0.5 /* of a place, in figure units */

SxNoteMap *
sx_note_map_new(void)
{
    SxNoteMap *self = g_new(SxNoteMap, 1);

    *self = (SxNoteMap){g_array_new(FALSE, FALSE, sizeof(SxNoteAxes)),
                        g_array_new(FALSE, FALSE, sizeof(SxPlacedNote))};
    return self;
}

void
sx_note_map_free(SxNoteMap *self)
{
    g_array_unref(self->axes);
    g_array_unref(self->notes);
    g_free(self);
}

static void
add_axis(SxNoteAxes *self, const SxAxis *axis, gboolean of_parameter, SxPoint step)
{
    guint i = self->count++;

    self->coordinates[i] = of_parameter ? SX_NOTE_PARAMETER(axis->coordinate)
                           : axis->coordinate == SX_COORDINATE_TIME ? SX_DATA_TIME
                                                                    : (int)axis->coordinate;
    self->log[i] = axis->log;
    self->ranges[i] = axis->range;
    self->steps[i] = step;
}

static SxPoint
middle_of(SxRect box)
{
    return (SxPoint){box.x + box.width / 2, box.y + box.height / 2};
}

SxNoteAxes
sx_note_axes_of_plane(const SxPlane *plane, SxRect area, guint n_parameters)
{
    SxNoteAxes self = {{area, plane->x.range, plane->y.range}, .centre = middle_of(area)};

    add_axis(&self, &plane->x, n_parameters > 0, (SxPoint){area.width, 0});
    add_axis(&self, &plane->y, n_parameters > 1, (SxPoint){0, -area.height});
    return self;
}

SxNoteAxes
sx_note_axes_of_box(const SxAxis axes[3], SxPoint centre, const SxPoint steps[3], SxRect area)
{
    SxNoteAxes self = {{area, {0, 1}, {0, 1}}, .centre = centre};

    for (guint i = 0; i < 3; i++)
        add_axis(&self, &axes[i], FALSE, steps[i]);
    return self;
}

static double
origin_of(const SxNoteAxes *self, guint axis)
{
    return self->coordinates[axis] == SX_DATA_TIME ? self->time_origin : 0;
}

/* FALSE if the note is for other axes. A cobweb has one coordinate twice. */
static gboolean
find_shares(const SxNoteAxes *self, const SxNote *note, double *shares)
{
    guint used = 0;

    if (note->n_coordinates != self->count)
        return FALSE;
    for (guint i = 0; i < self->count; i++) {
        guint k = 0;

        while (k < self->count && (used & 1U << k || note->coordinates[k] != self->coordinates[i]))
            k++;
        if (k == self->count)
            return FALSE;
        used |= 1U << k;

        double value = note->at[k] + origin_of(self, i);
        SxRange range = self->ranges[i];
        shares[i] =
            ((self->log[i] ? log10(value) : value) - range.lo) / (range.hi - range.lo) - 0.5;
    }
    return TRUE;
}

static SxPoint
project(const SxNoteAxes *self, const double *shares)
{
    SxPoint at = self->centre;

    for (guint i = 0; i < self->count; i++)
        at = (SxPoint){at.x + shares[i] * self->steps[i].x, at.y + shares[i] * self->steps[i].y};
    return at;
}

void
sx_note_axes_assign(const SxNoteAxes *self, const double *shares, SxNote *note)
{
    double longest = 0;

    for (guint i = 0; i < self->count; i++)
        longest = fmax(longest, hypot(self->steps[i].x, self->steps[i].y));
    note->n_coordinates = self->count;
    for (guint i = 0; i < self->count; i++) {
        SxRange range = self->ranges[i];
        double plotted = range.lo + (shares[i] + 0.5) * (range.hi - range.lo);
        double value = self->log[i] ? pow(10, plotted) : plotted;
        double grain = ROUNDING / longest * (range.hi - range.lo);

        note->coordinates[i] = self->coordinates[i];
        note->at[i] = sx_number_round(value, self->log[i] ? grain * G_LN10 * value : grain) -
                      origin_of(self, i);
    }
}

/* The note makes the shortest move that brings it there, which is one across the line of sight. */
void
sx_note_axes_locate(const SxNoteAxes *self, SxPoint placed, SxNote *note)
{
    SxRect area = self->frame.area;
    const SxPoint *steps = self->steps;
    double shares[3] = {0}, xx = 0, xy = 0, yy = 0;

    if (self->count < 3 || !find_shares(self, note, shares))
        shares[0] = shares[1] = shares[2] = 0;

    SxPoint from = project(self, shares);
    double dx = CLAMP(placed.x, area.x + ROUNDING, area.x + area.width - ROUNDING) - from.x;
    double dy = CLAMP(placed.y, area.y + ROUNDING, area.y + area.height - ROUNDING) - from.y;

    for (guint i = 0; i < self->count; i++) {
        xx += steps[i].x * steps[i].x;
        xy += steps[i].x * steps[i].y;
        yy += steps[i].y * steps[i].y;
    }
    for (guint i = 0; i < self->count; i++)
        shares[i] += (steps[i].x * (yy * dx - xy * dy) + steps[i].y * (xx * dy - xy * dx)) /
                     (xx * yy - xy * xy);
    sx_note_axes_assign(self, shares, note);
}

/* In the plotted units of @frame, and within it. */
static SxPoint
to_plotted(const SxFrame *frame, SxPoint placed)
{
    SxRect area = frame->area;
    SxPlane plane = {{.range = frame->x}, {.range = frame->y}, area.width, area.height};

    return sx_plane_from_pixel(
        &plane, (SxPoint){CLAMP(placed.x - area.x, ROUNDING, area.width - ROUNDING),
                          CLAMP(placed.y - area.y, ROUNDING, area.height - ROUNDING)});
}

/* Round @middle, or as near as stays in @area. */
static SxRect
box_round(SxText *text, SxPoint middle, SxRect area)
{
    double width = sx_text_width(text) + 2 * PADDING;
    double height = sx_text_height(text) + PADDING;

    return (SxRect){
        fmax(area.x + 1, fmin(middle.x - width / 2, area.x + area.width - width - 1)),
        fmax(area.y + 1, fmin(middle.y - height / 2, area.y + area.height - height - 1)), width,
        height};
}

/* From the edge of @box, on a pale ground that sets it off from the curves. */
static void
draw_arrow(SxRect box, SxPoint target, SxCanvas *canvas, const SxTheme *theme)
{
    SxPoint middle = middle_of(box);
    double length = sx_point_distance(middle, target);
    SxPoint way = {(target.x - middle.x) / length, (target.y - middle.y) / length};
    double start = fmin(box.width / 2 / fabs(way.x), box.height / 2 / fabs(way.y));
    double end = length - ARROW_GAP - ARROWHEAD / 2;

    if (!(end - start > ARROWHEAD / 2))
        return;

    SxPoint tail = sx_point_between(middle, target, start / length);
    SxPoint head = sx_point_between(middle, target, end / length);

    sx_canvas_line(canvas, tail, head);
    sx_canvas_stroke(canvas,
                     (SxStroke){sx_color_fade(theme->paper, BACKING_OPACITY), 3 * ARROW_WIDTH});
    sx_canvas_line(canvas, tail, head);
    sx_canvas_stroke(canvas, (SxStroke){theme->ink, ARROW_WIDTH});
    sx_arrowhead_outline(canvas, head, way, ARROWHEAD);
    sx_canvas_fill_marks(canvas, theme->ink);
}

static gboolean
draw_note(const SxNote *note, SxPlacedNote *placed, SxLabels *labels, SxCanvas *canvas,
          const SxTheme *theme)
{
    const SxFrame *frame = &placed->axes.frame;
    double shares[3] = {0};
    SxPoint offset = note->has_offset ? (SxPoint){note->offset[0], note->offset[1]} : ARROW_OFFSET;

    if (!find_shares(&placed->axes, note, shares))
        return FALSE;
    placed->point = project(&placed->axes, shares);
    if (!sx_frame_holds(frame, placed->point, -ROUNDING))
        return FALSE;

    g_autoptr(SxText) text = sx_text_new(TEXT_SIZE);
    SxPoint middle = {placed->point.x + offset.x, placed->point.y - offset.y};

    sx_text_add_with_math(text, note->text);
    sx_text_fit(text, frame->area.width - 2 * (PADDING + 1));
    if (!note->has_offset && !note->arrow) {
        if (!sx_labels_place(labels, text, to_plotted(frame, placed->point), &placed->box))
            return FALSE;
        middle = middle_of(placed->box);
    }
    placed->box = box_round(text, middle, frame->area);
    middle = middle_of(placed->box);

    if (note->arrow)
        draw_arrow(placed->box, placed->point, canvas, theme);
    sx_canvas_rectangle(canvas, placed->box);
    sx_canvas_fill(canvas, sx_color_fade(theme->paper, BACKING_OPACITY));
    middle.y += SX_TEXT_DIGIT_HEIGHT * text->size / 2;
    sx_canvas_text(canvas, text, (SxAnchor){middle, 0.5}, theme->ink);
    return TRUE;
}

void
sx_notes_draw(const SxDocument *document, const SxNoteAxes *axes, SxLabels *labels, SxNoteMap *map,
              SxCanvas *canvas, const SxTheme *theme)
{
    if (map)
        g_array_append_vals(map->axes, axes, 1);
    for (guint i = 0; i < document->n_notes; i++) {
        SxPlacedNote placed = {i, .axes = *axes};

        if (draw_note(&document->notes[i], &placed, labels, canvas, theme) && map)
            g_array_append_val(map->notes, placed);
    }
}

void
sx_notes_draw_layer(const SxDocument *document, const SxNoteAxes *axes, SxNoteMap *map,
                    SxCanvas *canvas, const SxTheme *theme)
{
    g_autoptr(SxLabels) labels = sx_labels_new(&axes->frame);

    sx_canvas_begin_layer(canvas, "notes", _("Notes"), 1);
    sx_notes_draw(document, axes, labels, map, canvas, theme);
    sx_canvas_end_layer(canvas);
}
