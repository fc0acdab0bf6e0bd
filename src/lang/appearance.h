/* What a document says about the look of its figures, and about a sheet of several panels. */
#pragma once

#include "base/range.h"
#include "lang/layer.h"

#define SX_DEFAULT_FIGURE_WIDTH 85.0 /* in millimetres: one column of a journal */
#define SX_DEFAULT_TYPE_SIZE 8.0     /* in points */
#define SX_FIGURE_SIDES ((SxRange){20, 1000})
#define SX_TYPE_SIZES ((SxRange){3, 72})
#define SX_LINE_WIDTHS ((SxRange){0.1, 10})
#define SX_MAX_SHEET_PANELS 26 /* each has a letter */

typedef enum {
    SX_PLOT_PHASE,
    SX_PLOT_TIME,
    SX_PLOT_BIFURCATION,
    SX_PLOT_REGIMES,
    SX_PLOT_SURVIVAL,
    SX_PLOT_RETURNS,
    SX_PLOT_PROFILE,
    SX_PLOT_GRAPH,
    SX_PLOT_SHEET,              /* the document's panels, each of which is one of the above */
    SX_N_PLOTS,                 /* that a user chooses among */
    SX_PLOT_SPACE = SX_N_PLOTS, /* the phase plot of a view of three axes */
} SxPlot;

typedef enum {
    SX_DASH_USUAL,
    SX_DASH_SOLID,
    SX_DASH_DASHED,
    SX_DASH_DOTTED,
    SX_N_DASHES,
} SxDash;

#define SX_WHOLE_LAYER (-1)

/* What a `style` statement applies to. The index is that of an orbit, a function's graph, a
 * region or a contour, or the number of a basin. Among the nullclines it is a coordinate, whose
 * time series is meant too. Among manifolds and cycles it is whether they are stable. */
typedef struct {
    SxLayer layer;
    int index; /* or SX_WHOLE_LAYER */
} SxStyleTarget;

typedef struct {
    SxStyleTarget target;
    gboolean has_color;
    guint32 rgb;
    double width; /* times the usual one; 0 leaves that */
    SxDash dash;
} SxStyleRule;

typedef enum {
    SX_LEGEND_AUTOMATIC,
    SX_LEGEND_BELOW,
    SX_LEGEND_RIGHT,
    SX_LEGEND_TOP_LEFT, /* from here on, inside the frame */
    SX_LEGEND_TOP_RIGHT,
    SX_LEGEND_BOTTOM_LEFT,
    SX_LEGEND_BOTTOM_RIGHT,
    SX_N_LEGEND_PLACES,
} SxLegendPlace;

/* The `figure` statement. 0 or NULL leaves a choice to the program. */
typedef struct {
    double width; /* in millimetres */
    double height;
    double type_size; /* of tick labels, in points */
    guint columns;
    const char *font;
    SxLegendPlace legend;
    gboolean monochrome;
    gboolean unlettered;
} SxFigureSettings;

/* One plot on the sheet; sheet.h makes a document of it. */
typedef struct {
    SxPlot plot;
    const char *label; /* or NULL */
    guint orbit;       /* the one that a time series shows, counted from 1; or 0 */
    guint cycle;       /* likewise */
    gboolean fixed;    /* it takes no settings from the document, and has the defaults instead */
    gboolean live;     /* it has no settings of its own */
} SxSheetPanel;

/* Their words in a document and on the command line; NULL for what is usual or automatic. */
const char *sx_plot_name(SxPlot plot);
const char *sx_dash_name(SxDash dash);
const char *sx_legend_place_name(SxLegendPlace place);

/* The word for one numbered item of @layer, as in "orbit 2"; NULL if it has none. */
const char *sx_style_item_name(SxLayer layer);

/* Reads "#d92b1f", or a name such as red. */
gboolean sx_rgb_parse(const char *text, guint32 *rgb);
