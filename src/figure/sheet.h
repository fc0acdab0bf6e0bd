/* Several plots as one figure: frames of one size in a grid, with letters, shared axes and one
 * legend. export.h computes the plots. Once laid out, a sheet is immutable. */
#pragma once

#include "figure/figure.h"
#include "figure/page/axis-scale.h"

typedef struct {
    SxSystem *system; /* of the panel's own document */
    SxFigure figure;  /* it owns the portrait and the results */

    SxRect area; /* of its frame */
    SxRect cell; /* with its letter and scales */
    SxPlane view;
    gboolean unlabelled[SX_N_SIDES];
    double depths[SX_N_SIDES];
} SxSheetCell;

typedef struct {
    SxDocument *document;
    const SxTheme *theme;
    double width; /* in figure units */
    double height;
    guint n_columns;
    SxSheetCell cells[SX_MAX_SHEET_PANELS];
    guint n_cells;
    SxRect legend;
} SxSheet;

/* With empty cells, whose areas are a first guess. A @height of 0 is left to the layout. */
SxSheet *sx_sheet_new(SxDocument *document, const SxTheme *theme, double width, double height);
SX_DECLARE_COUNTED(SxSheet, sx_sheet)

/* Once every cell has its figure. Fails with G_IO_ERROR_INVALID_ARGUMENT if no room is left for the
 * frames. */
gboolean sx_sheet_lay_out(SxSheet *self, GError **error);

void sx_sheet_paint(const SxSheet *self, SxCanvas *canvas);

/* The orbit or cycle that a time series shows, if it shows only one. */
SxItem sx_sheet_panel_subject(const SxSheetPanel *panel);

/* The panel at a point, or -1. */
int sx_sheet_pick(const SxSheet *self, SxPoint at);
