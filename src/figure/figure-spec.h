/* What a figure is to show, and at what size. figure.h draws it. */
#pragma once

#include "figure/canvas/canvas.h"
#include "figure/parameter-results.h"
#include "portrait/portrait.h"

/* The others have results of their own. */
static inline gboolean
sx_plot_needs_portrait(SxPlot plot)
{
    return plot != SX_PLOT_BIFURCATION && plot != SX_PLOT_REGIMES && plot != SX_PLOT_RETURNS;
}

typedef enum {
    SX_ITEM_NONE,
    SX_ITEM_ORBIT,
    SX_ITEM_EQUILIBRIUM,
    SX_ITEM_CYCLE,
    SX_ITEM_BRANCH, /* these two count in the diagram */
    SX_ITEM_BIFURCATION,
} SxItemKind;

/* One of a portrait's findings. An index beyond the portrait's counts as none. */
typedef struct {
    SxItemKind kind;
    guint index;
} SxItem;

static inline gboolean
sx_item_equal(SxItem a, SxItem b)
{
    return a.kind == b.kind && a.index == b.index;
}

typedef struct {
    SxPlot plot;
    SxPortrait *portrait;
    const SxTheme *theme;
    double width; /* of the whole figure, in units in which text is about 13 high */
    double height;
    gboolean captioned; /* with the title and parameter values, as for export */
    gboolean fitted;    /* margins suit the contents, instead of being sx_figure_plot_area()'s */

    /* While the user pans or zooms, the ranges run ahead of the portrait's. NULL for its own. */
    const SxPlane *view;
    SxItem selected; /* the time plot shows this orbit or cycle, or else the orbits */
    SxItem hovered;
    gboolean has_time; /* else a profile is that at the end of its orbit */
    double time;
    gboolean cloud_moves; /* the caller animates the cloud and draws its dots; see cloud.h */
    struct SxPageCache *page_cache; /* for one of a run of phase plots on a raster; else NULL */
    gboolean urgent;                /* all cores share the painting of a raster */

    /* For the plots of parameters, whose portrait only gives the document and may be empty. */
    SxParameterResults results;

    struct SxPageSlot *slot; /* for a panel of a sheet; else NULL */
    struct SxNoteMap *notes; /* gets the places of the notes, unless NULL */
} SxFigure;
