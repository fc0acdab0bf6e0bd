/* Everything round a plot: background, caption, axes and legend. Each kind of plot fills this in,
 * draws it, and then draws its data into the area that is left. */
#pragma once

#include "figure/page/axis-scale.h"
#include "figure/page/caption.h"
#include "figure/page/legend.h"

#define SX_MAX_STACKED 8

/* The dealings of a page with whoever lays it out among others, or draws its legend later. */
typedef struct SxPageSlot {
    SxRect area; /* unless it is empty, the page takes it, and draws only its axes */
    gboolean unlabelled[SX_N_SIDES];
    double depths[SX_N_SIDES]; /* the room for each scale */

    /* What the page has; it fills these in. */
    SxLegend *legend;
    SxAxisScale scales[SX_N_SIDES];
    double needed[SX_N_SIDES]; /* beside the area, with its gutter */
    double headroom;
} SxPageSlot;

void sx_page_slot_clear(SxPageSlot *self);

typedef struct {
    double width;
    double height;
    const SxDocument *caption; /* whose title and values are shown, or NULL */
    SxSwept swept;
    const char *message; /* stands in the middle of an empty plot; or NULL */
    gboolean bare;       /* the plot draws its own axes, and gets their room too */
    SxAxisScale scales[SX_N_SIDES];
    SxLegend *legend; /* or NULL */
    SxPoint gutter;   /* room right of the area and above it, for what the plot draws there */

    /* If fitted, margins suit the labels and the legend. Otherwise they hold still whatever
     * those are, with room for the entries that are expected; if none are, the legend is fitted. */
    gboolean fitted;
    guint expected_entries;

    /* Scales one below the other, in the place of the left one. Each has a row of the area. */
    SxAxisScale stacked[SX_MAX_STACKED];
    guint n_stacked;

    SxLegendPlace legend_place; /* one inside the frame is left to the owner of the slot */
    SxPageSlot *slot;           /* or NULL */
} SxPage;

/* Frees the scales' titles and the legend. */
void sx_page_clear(SxPage *self);

SxRect sx_page_area(const SxPage *self);

/* Returns the area. */
SxRect sx_page_draw(const SxPage *self, SxCanvas *canvas, const SxTheme *theme);

/* The part of @area for one of @count stacked scales, from the top. */
SxRect sx_page_row(SxRect area, guint row, guint count);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxPageSlot, sx_page_slot_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxPage, sx_page_clear)
