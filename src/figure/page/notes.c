#include "figure/page/notes.h"

#include "base/number.h"
#include "figure/marker.h"
#include "figure/math/inline-math.h"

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

SxNoteAxes
sx_note_axes_of_plane(const SxPlane *plane, SxRect area, guint n_parameters)
{
    SxNoteAxes self = {{area, plane->x.range, plane->y.range}, .log = {plane->x.log, plane->y.log}};

    for (guint i = 0; i < 2; i++) {
        guint coordinate = i == 0 ? plane->x.coordinate : plane->y.coordinate;

        self.coordinates[i] = i < n_parameters                   ? SX_NOTE_PARAMETER(coordinate)
                              : coordinate == SX_COORDINATE_TIME ? SX_DATA_TIME
                                                                 : (int)coordinate;
    }
    return self;
}

void
sx_note_axes_locate(const SxNoteAxes *self, SxPoint placed, SxNote *note)
{
    SxRect area = self->frame.area;
    double lengths[] = {area.width, area.height};
    double along[] = {placed.x - area.x, area.y + area.height - placed.y};

    for (guint i = 0; i < 2; i++) {
        SxRange range = i == 0 ? self->frame.x : self->frame.y;
        double unit = (range.hi - range.lo) / lengths[i];
        double plotted = range.lo + unit * CLAMP(along[i], ROUNDING, lengths[i] - ROUNDING);
        double value = self->log[i] ? pow(10, plotted) : plotted;

        note->coordinates[i] = self->coordinates[i];
        note->at[i] = sx_number_round(value, ROUNDING * unit * (self->log[i] ? G_LN10 * value : 1));
    }
}

/* In plotted units; not finite if the note is for other axes. */
static SxPoint
find_point(const SxNote *note, const SxNoteAxes *axes)
{
    for (guint first = 0; first < 2; first++) {
        double x = note->at[first], y = note->at[1 - first];

        if (note->coordinates[first] == axes->coordinates[0] &&
            note->coordinates[1 - first] == axes->coordinates[1])
            return (SxPoint){axes->log[0] ? log10(x) : x, axes->log[1] ? log10(y) : y};
    }
    return (SxPoint){NAN, NAN};
}

/* Round @middle, or as near as stays in @area. */
static SxRect
box_round(SxText *text, SxPoint middle, SxRect area)
{
    double width = sx_text_width(text) + 2 * PADDING;
    double height = text->size + PADDING;

    return (SxRect){
        fmax(area.x + 1, fmin(middle.x - width / 2, area.x + area.width - width - 1)),
        fmax(area.y + 1, fmin(middle.y - height / 2, area.y + area.height - height - 1)), width,
        height};
}

static SxPoint
middle_of(SxRect box)
{
    return (SxPoint){box.x + box.width / 2, box.y + box.height / 2};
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
    SxPoint point = find_point(note, &placed->axes);
    SxPoint offset = note->has_offset ? (SxPoint){note->offset[0], note->offset[1]} : ARROW_OFFSET;

    placed->point = sx_frame_place(frame, point);
    if (!sx_frame_holds(frame, placed->point, 0))
        return FALSE;

    g_autoptr(SxText) text = sx_text_new(TEXT_SIZE);
    SxPoint middle = {placed->point.x + offset.x, placed->point.y - offset.y};

    sx_text_add_with_math(text, note->text);
    sx_text_fit(text, frame->area.width - 2 * (PADDING + 1));
    if (!note->has_offset && !note->arrow) {
        if (!sx_labels_place(labels, text, point, &placed->box))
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
