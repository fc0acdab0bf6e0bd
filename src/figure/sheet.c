#include "figure/sheet.h"

#include "figure/math/inline-math.h"
#include "figure/page/page.h"

#include <glib/gi18n.h>
#include <string.h>

/* In figure units. */
#define MARGIN 2.0
#define GAP 7.0       /* between rows, and before the legend */
#define OVERHANG 16.0 /* right of a frame, for half of a label */
#define TICKS_ONLY 5.0
#define HEADING_SIZE 15.0
#define HEADING_HEIGHT 20.0
#define SMALLEST_FRAME 30.0
#define USUAL_DEPTH 70.0

#define FRAME_ASPECT 0.85 /* height over width, unless the sheet has a height */
#define MOST_NAMED_VALUES 3
#define VALUE_DIGITS 7

/* Two time series share a scale if each fills at least so much of it. */
#define SHARED_FILL 0.3

static void
clear(gpointer data)
{
    SxSheet *self = data;

    for (guint i = 0; i < self->n_cells; i++) {
        g_clear_pointer(&self->cells[i].system, sx_system_unref);
        g_clear_pointer(&self->cells[i].figure.portrait, sx_portrait_unref);
        sx_parameter_results_clear(&self->cells[i].figure.results);
    }
    sx_document_unref(self->document);
}

SX_DEFINE_COUNTED(SxSheet, sx_sheet, clear)

static guint
count_rows(const SxSheet *self)
{
    return (self->n_cells + self->n_columns - 1) / self->n_columns;
}

SxSheet *
sx_sheet_new(SxDocument *document, const SxTheme *theme, double width, double height)
{
    SxSheet *self = g_atomic_rc_box_new0(SxSheet);
    guint count = document->n_sheet_panels;
    guint columns =
        document->figure.columns > 0 ? document->figure.columns : (guint)ceil(sqrt(count));

    *self = (SxSheet){sx_document_ref(document),
                      sx_figure_theme_for(document, theme),
                      width,
                      height,
                      MIN(columns, count),
                      .n_cells = count};

    double across = fmax(SMALLEST_FRAME, width / self->n_columns - USUAL_DEPTH);
    double down = height > 0 ? height / count_rows(self) - USUAL_DEPTH : FRAME_ASPECT * across;
    for (guint i = 0; i < count; i++)
        self->cells[i].area = (SxRect){0, 0, across, fmax(SMALLEST_FRAME, down)};
    return self;
}

static SxPlane
paint_cell(const SxSheet *self, guint index, SxPageSlot *slot, SxCanvas *canvas)
{
    const SxSheetCell *cell = &self->cells[index];
    SxFigure figure = cell->figure;
    SxPlane drawn;

    slot->area = cell->area;
    memcpy(slot->unlabelled, cell->unlabelled, sizeof slot->unlabelled);
    memcpy(slot->depths, cell->depths, sizeof slot->depths);
    figure.slot = slot;
    figure.view = cell->view.width > 0 ? &cell->view : NULL;
    sx_figure_paint(&figure, canvas, &drawn);
    return drawn;
}

static gboolean
may_share_scale(const SxSheet *self, const SxPageSlot *slots, guint index)
{
    const SxSheetCell *cell = &self->cells[index];

    return cell->figure.plot == SX_PLOT_TIME && !slots[index].scales[SX_SIDE_RIGHT].title &&
           slots[index].scales[SX_SIDE_LEFT].title && sx_document_of(cell->system)->n_limits == 0;
}

/* Neighbouring time series of the same variables get one vertical scale. */
static void
share_scales(SxSheet *self, const SxPageSlot *slots, const SxPlane *drawn)
{
    for (guint first = 0, end = 1; first < self->n_cells; first = end++) {
        SxRange hull = drawn[first].y.range;
        double narrowest = hull.hi - hull.lo;

        for (; end < self->n_cells && end % self->n_columns != 0; end++) {
            SxRange next = drawn[end].y.range, both = sx_range_hull(hull, next);

            narrowest = fmin(narrowest, next.hi - next.lo);
            if (!may_share_scale(self, slots, first) || !may_share_scale(self, slots, end) ||
                !sx_plane_same_axes(&drawn[first], &drawn[end]) ||
                !sx_text_equal(slots[first].scales[SX_SIDE_LEFT].title,
                               slots[end].scales[SX_SIDE_LEFT].title) ||
                narrowest < SHARED_FILL * (both.hi - both.lo))
                break;
            hull = both;
        }
        for (guint i = first; i < end && end - first > 1; i++) {
            self->cells[i].view = drawn[i];
            self->cells[i].view.y.range = hull;
        }
    }
}

/* A last panel whose axis runs along time or a parameter fills what is left of its row. */
static guint
span_of(const SxSheet *self, guint index)
{
    SxPlot plot = self->cells[index].figure.plot;
    gboolean stretches = plot == SX_PLOT_TIME || plot == SX_PLOT_BIFURCATION;

    return index + 1 == self->n_cells && stretches ? self->n_columns - index % self->n_columns : 1;
}

static gboolean
same_scale(const SxPageSlot *a, const SxPageSlot *b, SxSide side)
{
    return a->scales[side].title && sx_axis_scale_equal(&a->scales[side], &b->scales[side]);
}

/* A panel leaves its labels to the one at its left, or below it, if that has the same scale. */
static void
share_labels(SxSheet *self, SxPageSlot *slots)
{
    for (guint i = 0; i < self->n_cells; i++) {
        gboolean *unlabelled = self->cells[i].unlabelled;
        guint below = i + self->n_columns;

        unlabelled[SX_SIDE_LEFT] =
            i % self->n_columns > 0 && same_scale(&slots[i], &slots[i - 1], SX_SIDE_LEFT);
        unlabelled[SX_SIDE_BOTTOM] = below < self->n_cells && span_of(self, below) == 1 &&
                                     same_scale(&slots[i], &slots[below], SX_SIDE_BOTTOM);
        for (SxSide side = 0; side < SX_N_SIDES; side++)
            slots[i].needed[side] = unlabelled[side] ? TICKS_ONLY : slots[i].needed[side];
    }
}

static gboolean
sweeps(const SxSheetCell *cell, guint parameter)
{
    const SxDocument *document = sx_document_of(cell->system);

    if (cell->figure.plot == SX_PLOT_REGIMES)
        return document->regimes->axes[0].parameter == parameter ||
               document->regimes->axes[1].parameter == parameter;
    return cell->figure.plot == SX_PLOT_BIFURCATION &&
           document->diagram->along.parameter == parameter;
}

static double
value_in(const SxSheetCell *cell, guint parameter)
{
    return sx_system_get_model(cell->system)->parameters[parameter].value;
}

/* The values in which a panel differs from any other. */
static void
add_differences(SxText *text, const SxSheet *self, const SxSheetCell *cell)
{
    const SxModel *model = &self->document->model;

    for (guint p = 0, named = 0; p < model->n_parameters && named <= MOST_NAMED_VALUES; p++) {
        gboolean differs = FALSE;

        for (guint i = 0; i < self->n_cells && !sweeps(cell, p); i++)
            differs |=
                !sweeps(&self->cells[i], p) && value_in(&self->cells[i], p) != value_in(cell, p);
        if (differs && named++ == MOST_NAMED_VALUES) {
            sx_text_add(text, SX_TEXT_PLAIN, ", …");
        } else if (differs) {
            sx_text_add_phrase(text, named > 1 ? ", %s = " : "%s = ", model->parameters[p].name);
            sx_text_add_number(text, value_in(cell, p), VALUE_DIGITS);
        }
    }
}

static SxText *
heading_new(const SxSheet *self, guint index)
{
    const char *label = self->document->sheet[index].label;
    SxText *text = sx_text_new(HEADING_SIZE);

    if (!self->document->figure.unlettered && self->n_cells > 1)
        sx_text_add(text, SX_TEXT_BOLD, (char[]){'(', (char)('a' + index), ')', ' ', '\0'});
    if (label)
        sx_text_add_with_math(text, label);
    else
        add_differences(text, self, &self->cells[index]);
    return text;
}

/* The room round the frames of each column and each row. */
typedef struct {
    double left[SX_MAX_SHEET_PANELS];
    double right[SX_MAX_SHEET_PANELS];
    double above[SX_MAX_SHEET_PANELS];
    double below[SX_MAX_SHEET_PANELS];
    SxPoint total;
} Margins;

static Margins
find_margins(const SxSheet *self, const SxPageSlot *slots)
{
    Margins room = {.total = {2 * MARGIN, 2 * MARGIN + GAP * (count_rows(self) - 1)}};

    for (guint i = 0; i < self->n_cells; i++) {
        guint column = i % self->n_columns, last = column + span_of(self, i) - 1;
        guint row = i / self->n_columns;
        g_autoptr(SxText) heading = heading_new(self, i);
        double headroom = slots[i].headroom + (heading->runs->len > 0 ? HEADING_HEIGHT : GAP);

        room.left[column] = fmax(room.left[column], slots[i].needed[SX_SIDE_LEFT]);
        room.right[last] =
            fmax(room.right[last], fmax(OVERHANG, slots[i].needed[SX_SIDE_RIGHT] + TICKS_ONLY));
        room.above[row] = fmax(room.above[row], headroom);
        room.below[row] = fmax(room.below[row], slots[i].needed[SX_SIDE_BOTTOM]);
    }
    for (guint i = 0; i < SX_MAX_SHEET_PANELS; i++) {
        room.total.x += room.left[i] + room.right[i];
        room.total.y += room.above[i] + room.below[i];
    }
    return room;
}

static void
place_cells(SxSheet *self, const SxPageSlot *slots, const Margins *room, SxPoint frame)
{
    SxPoint corner = {MARGIN, MARGIN};

    for (guint i = 0; i < self->n_cells; i++) {
        SxSheetCell *cell = &self->cells[i];
        guint column = i % self->n_columns, row = i / self->n_columns;
        guint end = column + span_of(self, i);

        cell->cell = (SxRect){corner.x, corner.y, 0, room->above[row] + frame.y + room->below[row]};
        for (guint k = column; k < end; k++)
            cell->cell.width += room->left[k] + frame.x + room->right[k];
        cell->area =
            (SxRect){corner.x + room->left[column], corner.y + room->above[row],
                     cell->cell.width - room->left[column] - room->right[end - 1], frame.y};
        cell->depths[SX_SIDE_LEFT] = room->left[column];
        cell->depths[SX_SIDE_BOTTOM] = slots[i].needed[SX_SIDE_BOTTOM];
        cell->depths[SX_SIDE_RIGHT] = slots[i].needed[SX_SIDE_RIGHT];

        corner.x += cell->cell.width;
        if (end == self->n_columns)
            corner = (SxPoint){MARGIN, corner.y + cell->cell.height + GAP};
    }
}

/* Returns the size of a frame. Only with @final does the sheet take the height that it needs. */
static SxPoint
arrange(SxSheet *self, SxPageSlot *slots, gboolean final)
{
    g_autoptr(SxLegend) legend = sx_legend_new();
    gboolean beside = self->document->figure.legend == SX_LEGEND_RIGHT;
    double whole = self->width - 2 * MARGIN;
    SxPoint taken = {0, 0};

    share_labels(self, slots);
    for (guint i = 0; i < self->n_cells; i++) {
        if (slots[i].legend)
            sx_legend_merge(legend, slots[i].legend);
    }
    if (sx_legend_n_entries(legend) > 0 && beside)
        taken.x = fmin(sx_legend_column_width(legend) + 1, whole / 2);
    else if (sx_legend_n_entries(legend) > 0)
        taken.y = GAP + SX_LEGEND_ROW_HEIGHT * sx_legend_rows_needed(legend, whole);

    Margins room = find_margins(self, slots);
    double across = (self->width - taken.x - room.total.x) / self->n_columns;
    double height = self->height > 0
                        ? self->height
                        : taken.y + room.total.y + count_rows(self) * FRAME_ASPECT * across;
    SxPoint frame = {across, (height - taken.y - room.total.y) / count_rows(self)};

    place_cells(self, slots, &room,
                (SxPoint){fmax(frame.x, SMALLEST_FRAME), fmax(frame.y, SMALLEST_FRAME)});
    self->legend = beside ? (SxRect){MARGIN + whole - taken.x, MARGIN + room.above[0], taken.x,
                                     height - 2 * MARGIN - room.above[0]}
                          : (SxRect){MARGIN, height - MARGIN - taken.y + GAP, whole, taken.y - GAP};
    if (final)
        self->height = height;
    return frame;
}

/* The plots are painted on nothing to learn their scales and legends. The labels depend on the size
 * of the frames, and that on the labels, so this is done twice. */
gboolean
sx_sheet_lay_out(SxSheet *self, GError **error)
{
    g_autoptr(SxCanvas) blank = sx_canvas_new_blank();
    SxPageSlot slots[SX_MAX_SHEET_PANELS] = {0};
    SxPlane drawn[SX_MAX_SHEET_PANELS] = {0};
    SxPoint frame = {0};

    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < self->n_cells; i++)
            drawn[i] = paint_cell(self, i, &slots[i], blank);
        if (pass == 0)
            share_scales(self, slots, drawn);
        frame = arrange(self, slots, pass == 1);
    }
    for (guint i = 0; i < self->n_cells; i++)
        sx_page_slot_clear(&slots[i]);
    if (fmin(frame.x, frame.y) >= SMALLEST_FRAME)
        return TRUE;
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                        _("The labels leave no room for the panels: choose a larger figure, "
                          "smaller type or another number of columns"));
    return FALSE;
}

static void
draw_headings(const SxSheet *self, SxCanvas *canvas)
{
    sx_text_choose_font(self->document->figure.font);
    sx_canvas_begin_layer(canvas, "letters", _("Letters"), 1);
    for (guint i = 0; i < self->n_cells; i++) {
        const SxSheetCell *cell = &self->cells[i];
        g_autoptr(SxText) heading = heading_new(self, i);

        sx_text_fit(heading, cell->cell.x + cell->cell.width - cell->area.x);
        sx_canvas_text(canvas, heading,
                       (SxAnchor){{cell->area.x, cell->cell.y + 0.85 * HEADING_SIZE}},
                       self->theme->ink);
    }
    sx_canvas_end_layer(canvas);
}

void
sx_sheet_paint(const SxSheet *self, SxCanvas *canvas)
{
    g_autoptr(SxLegend) legend = sx_legend_new();

    /* A raster's size is rounded, so the paper reaches a little beyond the sheet. */
    sx_canvas_begin_layer(canvas, "paper", _("Paper"), 1);
    sx_canvas_rectangle(canvas, (SxRect){0, 0, self->width + sx_canvas_pixel(canvas),
                                         self->height + sx_canvas_pixel(canvas)});
    sx_canvas_fill(canvas, self->theme->paper);
    sx_canvas_end_layer(canvas);

    for (guint i = 0; i < self->n_cells; i++) {
        g_auto(SxPageSlot) slot = {0};

        sx_canvas_set_panel(canvas, (char)('a' + i));
        paint_cell(self, i, &slot, canvas);
        if (slot.legend)
            sx_legend_merge(legend, slot.legend);
    }
    sx_canvas_set_panel(canvas, 0);

    draw_headings(self, canvas);
    sx_canvas_begin_layer(canvas, "legend", _("Legend"), 1);
    sx_legend_draw(legend, canvas, self->legend, self->legend.x + self->legend.width / 2,
                   self->theme);
    sx_canvas_end_layer(canvas);
    sx_text_choose_font(NULL);
}

SxItem
sx_sheet_panel_subject(const SxSheetPanel *panel)
{
    if (panel->cycle > 0)
        return (SxItem){SX_ITEM_CYCLE, panel->cycle - 1};
    return panel->orbit > 0 ? (SxItem){SX_ITEM_ORBIT, panel->orbit - 1} : (SxItem){SX_ITEM_NONE};
}

int
sx_sheet_pick(const SxSheet *self, SxPoint at)
{
    for (guint i = 0; i < self->n_cells; i++) {
        if (sx_frame_holds(&(SxFrame){self->cells[i].cell}, at, 0))
            return (int)i;
    }
    return -1;
}
