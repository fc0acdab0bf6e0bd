/* Everything round a plot: background, caption, axes and legend. Each kind of plot fills this in,
 * draws it, and then draws its data into the area that is left. */
#pragma once

#include "figure/page/axis-scale.h"
#include "figure/page/caption.h"
#include "figure/page/legend.h"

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
} SxPage;

/* Frees the scales' titles and the legend. */
void sx_page_clear(SxPage *self);

SxRect sx_page_area(const SxPage *self);

/* Returns the area. */
SxRect sx_page_draw(const SxPage *self, SxCanvas *canvas, const SxTheme *theme);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxPage, sx_page_clear)
