#include "figure/page/page.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MARGIN 8.0
#define SMALLEST_AREA 16.0

/* Room for half of a label, or a marker, on the end of a scale. */
#define TOP_OVERHANG 6.0
#define RIGHT_OVERHANG 14.0

/* A page below this height gives up the line for the bottom title. */
#define LOW_PAGE 240.0
#define LOW_BOTTOM_DEPTH 19.0

/* From this shape on, the legend is a column at the right, and below it rows at the bottom. */
#define WIDE_ASPECT 1.5
#define WIDE_PAGE 640.0
#define WIDE_LOW_PAGE 520.0

#define ROW_GAP 12.0
#define LEGEND_GAP 18.0
#define USUAL_ENTRY_WIDTH 128.0
#define LEGEND_SHARE 0.27
#define LEGEND_COLUMN_SHARE 0.36
#define PANE_LEGEND_SHARE 0.18

typedef struct {
    SxRect area;
    SxRect legend;
    gboolean legend_beside;
    double depths[SX_N_SIDES];
} Layout;

void
sx_page_clear(SxPage *self)
{
    for (SxSide side = 0; side < SX_N_SIDES; side++)
        g_clear_pointer(&self->scales[side].title, sx_text_free);
    for (guint i = 0; i < self->n_stacked; i++)
        g_clear_pointer(&self->stacked[i].title, sx_text_free);
    g_clear_pointer(&self->legend, sx_legend_free);
}

void
sx_page_slot_clear(SxPageSlot *self)
{
    for (SxSide side = 0; side < SX_N_SIDES; side++)
        g_clear_pointer(&self->scales[side].title, sx_text_free);
    g_clear_pointer(&self->legend, sx_legend_free);
}

SxRect
sx_page_row(SxRect area, guint row, guint count)
{
    double gap = fmin(ROW_GAP, area.height / (4 * count));
    double pitch = (area.height + gap) / count;

    return (SxRect){area.x, area.y + row * pitch, area.width, pitch - gap};
}

static SxCaption *
caption_new(const SxPage *self)
{
    return self->caption
               ? sx_caption_new(self->caption, self->swept, fmax(1, self->width - 2 * MARGIN))
               : NULL;
}

/* Takes the legend's room out of the area. */
static void
reserve_legend(const SxPage *self, Layout *layout)
{
    SxRect *area = &layout->area;
    gboolean fitted = self->legend && (self->fitted || self->expected_entries == 0);
    guint entries = fitted ? sx_legend_n_entries(self->legend) : self->expected_entries;

    if (entries == 0 || self->legend_place >= SX_LEGEND_TOP_LEFT)
        return;

    double width = fitted ? sx_legend_column_width(self->legend) + 1 : USUAL_ENTRY_WIDTH;
    double widest = LEGEND_COLUMN_SHARE * self->width;

    /* Long entries go below, unless the page is too low for that. */
    layout->legend_beside = self->width >= fmax(self->height < LOW_PAGE ? WIDE_LOW_PAGE : WIDE_PAGE,
                                                WIDE_ASPECT * self->height) &&
                            (width <= widest || self->height < LOW_PAGE);
    if (self->legend_place != SX_LEGEND_AUTOMATIC)
        layout->legend_beside = self->legend_place == SX_LEGEND_RIGHT;
    if (layout->legend_beside) {
        width = fmin(width, widest);
        area->width -= width + LEGEND_GAP - RIGHT_OVERHANG;
        layout->legend = (SxRect){area->x + area->width + LEGEND_GAP - RIGHT_OVERHANG,
                                  area->y + TOP_OVERHANG - 3, width, area->height - TOP_OVERHANG};
        return;
    }

    double rows = fitted ? sx_legend_rows_needed(self->legend, area->width)
                         : ceil(entries / fmax(1, floor(area->width / USUAL_ENTRY_WIDTH + 0.5)));
    double height = SX_LEGEND_ROW_HEIGHT *
                    fmin(rows, floor(LEGEND_SHARE * self->height / SX_LEGEND_ROW_HEIGHT));

    /* A small pane is better used for the plot. */
    if (!fitted && rows * SX_LEGEND_ROW_HEIGHT > PANE_LEGEND_SHARE * self->height)
        return;
    layout->legend = (SxRect){area->x, area->y + area->height - height, area->width, height};
    area->height -= height + 5;
}

static double
side_depth(const SxPage *self, SxSide side, double length)
{
    double deepest = 0;

    for (guint i = 0; self->fitted && side == SX_SIDE_LEFT && i < self->n_stacked; i++)
        deepest =
            fmax(deepest, sx_axis_scale_depth(
                              &self->stacked[i], side,
                              sx_page_row((SxRect){.height = length}, i, self->n_stacked).height));
    if (deepest > 0)
        return deepest;
    if (self->fitted && self->scales[side].title)
        return sx_axis_scale_depth(&self->scales[side], side, length);
    return sx_axis_scale_greatest_depth(side);
}

static Layout
lay_out(const SxPage *self, const SxCaption *caption)
{
    gboolean low = self->height < LOW_PAGE;
    double margin = low ? MARGIN / 2 : MARGIN;
    double top = margin + (caption ? sx_caption_height(caption) : 0);
    Layout layout = {{MARGIN, top, self->width - 2 * MARGIN, self->height - top - margin}};
    SxRect *area = &layout.area;
    double *depths = layout.depths;

    reserve_legend(self, &layout);
    if (self->bare)
        return layout;
    *area = (SxRect){area->x, area->y + self->gutter.y, area->width - self->gutter.x,
                     area->height - self->gutter.y};
    depths[SX_SIDE_BOTTOM] = low ? 0 : sx_axis_scale_greatest_depth(SX_SIDE_BOTTOM);
    area->height -= TOP_OVERHANG + (low ? LOW_BOTTOM_DEPTH : depths[SX_SIDE_BOTTOM]);
    area->height = fmax(SMALLEST_AREA, floor(area->height));
    area->y = ceil(area->y + TOP_OVERHANG);

    depths[SX_SIDE_LEFT] = side_depth(self, SX_SIDE_LEFT, area->height);
    if (self->scales[SX_SIDE_RIGHT].title)
        depths[SX_SIDE_RIGHT] = side_depth(self, SX_SIDE_RIGHT, area->height);
    area->width -= depths[SX_SIDE_LEFT] + RIGHT_OVERHANG + depths[SX_SIDE_RIGHT];
    area->width = fmax(SMALLEST_AREA, floor(area->width));
    area->x = ceil(area->x + depths[SX_SIDE_LEFT]);
    return layout;
}

SxRect
sx_page_area(const SxPage *self)
{
    g_autoptr(SxCaption) caption = caption_new(self);

    return lay_out(self, caption).area;
}

/* Where something @width wide is centred: on the area, if it then stays on the page. */
static double
centre_for(const SxPage *self, SxRect area, double width)
{
    double reach = fmin(width / 2 + MARGIN, self->width / 2);

    return CLAMP(area.x + area.width / 2, reach, self->width - reach);
}

static void
draw_legend(const SxPage *self, const Layout *layout, SxCanvas *canvas, const SxTheme *theme)
{
    sx_canvas_begin_layer(canvas, "legend", _("Legend"), 1);
    sx_legend_draw(self->legend, canvas, layout->legend,
                   layout->legend_beside ? 0 : layout->area.x + layout->area.width / 2, theme);
    sx_canvas_end_layer(canvas);
}

static void
draw_message(const SxPage *self, SxRect area, SxCanvas *canvas, const SxTheme *theme)
{
    g_autoptr(SxText) text = sx_text_new_plain(SX_AXIS_TITLE_SIZE - 1, self->message);

    sx_text_fit(text, area.width - 2 * MARGIN);
    sx_canvas_text(canvas, text,
                   (SxAnchor){{area.x + area.width / 2, area.y + area.height / 2}, 0.5},
                   theme->faint_ink);
}

static gboolean
has_given_area(const SxPage *self)
{
    return self->slot && self->slot->area.width > 0;
}

static void
draw_scale(const SxPage *self, SxAxisScale scale, SxSide side, SxRect area, const Layout *layout,
           SxCanvas *canvas, const SxTheme *theme)
{
    scale.unlabelled |= self->slot && self->slot->unlabelled[side];
    scale.keeps_depth = side == SX_SIDE_LEFT && (self->n_stacked > 0 || has_given_area(self));
    if (scale.title)
        sx_axis_scale_draw(&scale, canvas, area, side, layout->depths[side], theme);
}

static void
draw_axes(const SxPage *self, const Layout *layout, SxCanvas *canvas, const SxTheme *theme)
{
    guint n_rows = MAX(self->n_stacked, 1);

    sx_canvas_begin_layer(canvas, "axes", _("Axes"), 1);
    for (guint row = 0; row < n_rows; row++) {
        SxRect area = sx_page_row(layout->area, row, n_rows);

        sx_axes_draw_box(canvas, area, theme);
        for (SxSide side = 0; side < SX_N_SIDES; side++) {
            SxAxisScale scale = side == SX_SIDE_LEFT && self->n_stacked > 0 ? self->stacked[row]
                                                                            : self->scales[side];

            scale.unlabelled = side == SX_SIDE_BOTTOM && row + 1 < n_rows;
            draw_scale(self, scale, side, area, layout, canvas, theme);
        }
    }
    if (self->message)
        draw_message(self, layout->area, canvas, theme);
    sx_canvas_end_layer(canvas);
}

static void
fill_slot(const SxPage *self, SxPageSlot *slot, SxRect area)
{
    sx_page_slot_clear(slot);
    slot->legend = sx_legend_new();
    if (self->legend)
        sx_legend_merge(slot->legend, self->legend);
    for (SxSide side = 0; side < SX_N_SIDES; side++) {
        const SxAxisScale *scale = &self->scales[side];
        gboolean has_scale = scale->title || (side == SX_SIDE_LEFT && self->n_stacked > 0);

        slot->scales[side] = (SxAxisScale){scale->range, scale->log,
                                           scale->title ? sx_text_copy(scale->title) : NULL};
        slot->needed[side] = has_scale ? side_depth(self, side, area.height) : 0;
    }
    slot->needed[SX_SIDE_RIGHT] += self->gutter.x;
    slot->headroom = self->gutter.y;
}

static Layout
draw_surroundings(const SxPage *self, SxCanvas *canvas, const SxTheme *theme)
{
    g_autoptr(SxCaption) caption = caption_new(self);
    Layout layout = lay_out(self, caption);

    sx_canvas_begin_layer(canvas, "paper", _("Paper"), 1);
    sx_canvas_rectangle(canvas, (SxRect){0, 0, self->width, self->height});
    sx_canvas_fill(canvas, theme->paper);
    sx_canvas_end_layer(canvas);

    if (caption) {
        SxPoint top = {centre_for(self, layout.area, sx_caption_width(caption)), MARGIN - 2};

        sx_canvas_begin_layer(canvas, "caption", _("Caption"), 1);
        sx_caption_draw(caption, canvas, top, theme);
        sx_canvas_end_layer(canvas);
    }
    if (self->legend)
        draw_legend(self, &layout, canvas, theme);
    return layout;
}

SxRect
sx_page_draw(const SxPage *self, SxCanvas *canvas, const SxTheme *theme)
{
    Layout layout = {0};

    if (has_given_area(self)) {
        layout.area = self->slot->area;
        memcpy(layout.depths, self->slot->depths, sizeof layout.depths);
    } else {
        layout = draw_surroundings(self, canvas, theme);
    }
    if (self->slot)
        fill_slot(self, self->slot, layout.area);
    if (!self->bare)
        draw_axes(self, &layout, canvas, theme);
    return layout.area;
}
