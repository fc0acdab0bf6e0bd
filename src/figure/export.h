/* Figures as files. */
#pragma once

#include "figure/sheet.h"
#include "io/export/orbit-table.h"

#define SX_EXPORT_MAX_SIDE 16384
#define SX_EXPORT_PAPER_ASPECT 0.9 /* height over width, where only the width is given */

typedef enum {
    SX_FORMAT_PNG,
    SX_FORMAT_SVG,
    SX_FORMAT_PDF,
} SxFormat;

typedef enum {
    SX_TABLE_OF_PLOT,
    SX_TABLE_BANDS,
    SX_TABLE_DENSITY,
} SxExportTable;

typedef struct {
    SxFormat format;
    SxPlot plot;
    guint width; /* in pixels; a PNG has exactly this size */
    guint height;
    double dpi;  /* gives the size on paper; 0 for 96 */
    double zoom; /* pixels to a figure unit, which sizes text and lines; 0 to suit the size */
    gboolean dark;
    gboolean uncaptioned;      /* leaves out the title and parameter values */
    SxItem subject;            /* what a time plot shows */
    double tolerance;          /* 0 for the default */
    gboolean without_document; /* a PNG or SVG otherwise carries it, and can be opened again */

    /* What an earlier export of the same system has computed, which is then not computed again. */
    SxParameterResults results;
    guint grid;    /* of a map; 0 for the default */
    guint threads; /* as in SxSearch */

    /* Unless NULL, it has a place for each start, and gets the ending of each orbit shown. */
    SxOrbitEnding *endings;

    SxExportTable table; /* what sx_export_tabulate() gives */

    /* For a sheet, or if the width in pixels is 0, the size is that on paper. What is 0 here is
     * taken from the document. */
    double paper_width; /* in millimetres */
    double paper_height;
    double type_size; /* of tick labels, in points; it sets the zoom */
} SxExport;

/* Something to be written to a file. */
typedef struct {
    double width; /* in figure units */
    double height;
    void (*paint)(gconstpointer data, SxCanvas *canvas);
    gconstpointer data;
} SxDrawing;

/* Goes by the ending, in any letter case. */
gboolean sx_export_format_for_name(const char *name, SxFormat *format);

/* Computes the whole portrait of the document's view and draws it. Fails on a size beyond the
 * limits, or with G_IO_ERROR_CANCELLED. */
GBytes *sx_export_render(const SxExport *self, SxSystem *system, GCancellable *cancellable,
                         GError **error);

/* The numbers behind the plot as CSV; sizes and format play no part. Fails likewise. */
GBytes *sx_export_tabulate(const SxExport *self, SxSystem *system, GCancellable *cancellable,
                           GError **error);

/* The export's results, with the diagram or the regime map that its plot needs, unless that is
 * cancelled. The caller clears them. */
SxParameterResults sx_export_get_results(const SxExport *self, SxSystem *system,
                                         GCancellable *cancellable);

/* Computes and lays out the document's panels, taking over what still holds from @previous, which
 * may be NULL. Fails as sx_export_render() does, or with the error of a panel. */
SxSheet *sx_export_compute_sheet(const SxExport *self, SxSystem *system, const SxSheet *previous,
                                 GCancellable *cancellable, GError **error);
SxDrawing sx_export_sheet_drawing(const SxSheet *sheet);

/* The same system, with a document that shows exactly @layers. */
SxSystem *sx_system_with_layers(SxSystem *system, SxLayerSet layers);

/* The steps of sx_export_render(), for a run of figures. The first fills in pixels, resolution and
 * zoom, and checks them. The figure has no results yet, and the portrait is NULL if cancelled.
 * @enclosed may be NULL. */
gboolean sx_export_settle_size(SxExport *self, const SxDocument *document, GError **error);
SxFigure sx_export_figure(const SxExport *self, const SxDocument *document);
SxPortrait *sx_export_compute_portrait(const SxExport *self, SxSystem *system, const SxPlane *plane,
                                       GCancellable *cancellable);
cairo_surface_t *sx_export_rasterize(const SxExport *self, const SxDrawing *drawing);
GBytes *sx_export_encode(const SxExport *self, const SxDrawing *drawing, const SxDocument *enclosed,
                         GError **error);
