#include "figure/export.h"

#include "figure/canvas/png.h"
#include "figure/layers/orbit-diagram.h"
#include "figure/plots/diagram-view.h"
#include "figure/plots/returns-view.h"
#include "io/embedding.h"
#include "lang/edit/edit.h"
#include "lang/sheet.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SCREEN_DPI 96.0
#define POINTS_PER_INCH 72.0
#define MM_PER_INCH 25.4
#define PRINT_DPI 600.0
#define PAPER_ASPECT 0.9 /* height over width, where only the width is given */
#define MAX_DPI 100000.0

/* In points. The format allows no larger page, so a larger figure is scaled down to it. */
#define LONGEST_PDF_SIDE 14400.0

/* Unless a zoom is given, a figure's mean side is this many units long. It is shorter where
 * labels would then be under 7.5 points on paper, down to what the layout needs. */
#define USUAL_SIDE 700.0
#define UNITS_PER_INCH 130.0
#define SHORTEST_MEAN_SIDE 330.0
#define SHORTEST_SIDE 150.0

/* Bounds the work of a field whose grid goes by units. */
#define LONGEST_SIDE 8000.0

gboolean
sx_export_format_for_name(const char *name, SxFormat *format)
{
    static const char *const endings[] = {
        [SX_FORMAT_PNG] = ".png", [SX_FORMAT_SVG] = ".svg", [SX_FORMAT_PDF] = ".pdf"};
    const char *ending = strrchr(name, '.');

    for (SxFormat each = 0; ending && each < G_N_ELEMENTS(endings); each++) {
        if (g_ascii_strcasecmp(ending, endings[each]) == 0) {
            *format = each;
            return TRUE;
        }
    }
    return FALSE;
}

static double
dpi_of(const SxExport *self)
{
    return self->dpi > 0 ? self->dpi : SCREEN_DPI;
}

static double
zoom_of(const SxExport *self)
{
    double side = sqrt((double)self->width * self->height);
    double zoom = self->zoom;

    if (zoom <= 0) {
        zoom = fmax(side / USUAL_SIDE, fmax(1, dpi_of(self) / UNITS_PER_INCH));
        zoom = fmin(zoom, side / SHORTEST_MEAN_SIDE);
        zoom = fmin(zoom, MIN(self->width, self->height) / SHORTEST_SIDE);
    }
    return fmax(zoom, MAX(self->width, self->height) / LONGEST_SIDE);
}

static gboolean
check_size(const SxExport *self, GError **error)
{
    if (MIN(self->width, self->height) < 1 || MAX(self->width, self->height) > SX_EXPORT_MAX_SIDE) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("A figure cannot be %u × %u pixels: each side must be from 1 to %d"),
                    self->width, self->height, SX_EXPORT_MAX_SIDE);
        return FALSE;
    }
    if (self->dpi != 0 && !(self->dpi >= 1 && self->dpi <= MAX_DPI)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("The resolution must be from 1 to %.0f dots an inch"), MAX_DPI);
        return FALSE;
    }
    if (!isfinite(self->zoom)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, _("The zoom must be a number"));
        return FALSE;
    }
    return TRUE;
}

static double
first_given(double own, double documents, double usual)
{
    return own > 0 ? own : documents > 0 ? documents : usual;
}

/* In figure units. The height is 0 if none is given. */
static SxPoint
paper_size(const SxExport *self, const SxFigureSettings *settings)
{
    double unit = first_given(self->type_size, settings->type_size, SX_DEFAULT_TYPE_SIZE) /
                  SX_TICK_LABEL_SIZE * MM_PER_INCH / POINTS_PER_INCH;

    return (SxPoint){first_given(self->paper_width, settings->width, SX_DEFAULT_FIGURE_WIDTH) /
                         unit,
                     first_given(self->paper_height, settings->height, 0) / unit};
}

static gboolean
settle_on_paper(SxExport *self, const SxFigureSettings *settings, SxPoint size, GError **error)
{
    double unit = first_given(self->type_size, settings->type_size, SX_DEFAULT_TYPE_SIZE) /
                  SX_TICK_LABEL_SIZE / POINTS_PER_INCH;

    if (fmax(size.x, size.y) > LONGEST_SIDE) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                            _("The type is too small for a figure of this size"));
        return FALSE;
    }
    if (self->dpi == 0)
        self->dpi = fmin(PRINT_DPI, floor(SX_EXPORT_MAX_SIDE / (unit * fmax(size.x, size.y))));
    self->zoom = unit * self->dpi;
    self->width = (guint)lround(size.x * self->zoom);
    self->height = (guint)lround(size.y * self->zoom);
    return check_size(self, error);
}

gboolean
sx_export_settle_size(SxExport *self, const SxDocument *document, GError **error)
{
    SxPoint size = paper_size(self, &document->figure);

    if (self->width == 0 && self->height == 0 &&
        (self->paper_width > 0 || document->figure.width > 0)) {
        size.y = size.y > 0 ? size.y : PAPER_ASPECT * size.x;
        return settle_on_paper(self, &document->figure, size, error);
    }
    if (self->type_size > 0)
        self->zoom = self->type_size / SX_TICK_LABEL_SIZE / POINTS_PER_INCH * dpi_of(self);
    return check_size(self, error);
}

/* The document's view says whether a portrait is flat. */
static SxPlot
plot_of(const SxExport *self, const SxDocument *document)
{
    if (self->plot != SX_PLOT_PHASE && self->plot != SX_PLOT_SPACE)
        return self->plot;
    return document->portrait->n_view_axes == 3 ? SX_PLOT_SPACE : SX_PLOT_PHASE;
}

/* The layers that the plot needs; others could take seconds. */
static SxLayerSet
layers_for(SxPlot plot, SxLayerSet shown)
{
    const SxLayerSet planar = {{[SX_LAYER_BASINS] = TRUE,
                                [SX_LAYER_PERSISTENCE] = TRUE,
                                [SX_LAYER_ATTRACTING] = TRUE,
                                [SX_LAYER_FAMILY] = TRUE,
                                [SX_LAYER_DENSITY] = TRUE,
                                [SX_LAYER_CLOUD] = TRUE,
                                [SX_LAYER_REACH] = TRUE}};

    if (plot == SX_PLOT_SURVIVAL)
        return (SxLayerSet){
            {[SX_LAYER_LEGEND] = shown.has[SX_LAYER_LEGEND], [SX_LAYER_SURVIVAL] = TRUE}};
    shown.has[SX_LAYER_SURVIVAL] = FALSE;
    return plot == SX_PLOT_TIME || plot == SX_PLOT_PROFILE ? sx_layer_set_difference(shown, planar)
                                                           : shown;
}

SxSystem *
sx_system_with_layers(SxSystem *system, SxLayerSet layers)
{
    const SxDocument *document = sx_document_of(system);
    g_autofree char *text = sx_layer_set_equal(layers, document->portrait->layers)
                                ? NULL
                                : sx_edit_set_layers(document, layers);
    g_autoptr(SxDocument) edited = text ? sx_document_parse(text, NULL) : NULL;
    SxSystem *changed = edited ? sx_document_compile_like(edited, system, NULL) : NULL;

    return changed ? changed : sx_system_ref(system);
}

/* Its document may have other layers switched on than @system's. */
SxPortrait *
sx_export_compute_portrait(const SxExport *self, SxSystem *system, const SxPlane *plane,
                           GCancellable *cancellable)
{
    if (!sx_plot_needs_portrait(self->plot) || self->plot == SX_PLOT_GRAPH)
        return sx_portrait_new(system, plane, self->tolerance, NULL);

    g_autoptr(SxSystem) needed = sx_system_with_layers(
        system, layers_for(self->plot, sx_document_of(system)->portrait->layers));
    return sx_portrait_compute(needed, plane, self->tolerance, self->threads, cancellable);
}

SxParameterResults
sx_export_get_results(const SxExport *self, SxSystem *system, GCancellable *cancellable)
{
    const SxDocument *document = sx_document_of(system);
    SxParameterResults results = sx_parameter_results_copy(self->results);
    guint grid = self->grid > 0 ? self->grid : SX_REGIME_MAP_DEFAULT_GRID;

    if (self->plot == SX_PLOT_BIFURCATION && !results.diagram) {
        SxMonitor watch = {cancellable};
        g_autoptr(SxDiagram) equilibria = sx_diagram_new(
            system, sx_sweep_of_axis(&document->model, &document->diagram->along), &watch);

        results.diagram = equilibria ? sx_diagram_with_cycles(equilibria, &watch) : NULL;
    }
    if (self->plot == SX_PLOT_RETURNS && !results.returns)
        results.returns = sx_returns_new(system, sx_returns_view_rule(system), cancellable);
    if (self->plot == SX_PLOT_REGIMES && !results.regimes)
        results.regimes = sx_regime_map_new(system, document->regimes->axes, grid);
    while (results.regimes && !results.regimes->complete) {
        g_autoptr(SxRegimeMap) coarser = results.regimes;
        results.regimes = sx_regime_map_refine(coarser, self->threads, cancellable);
    }
    return results;
}

static void
draw_on_surface(const SxDrawing *drawing, cairo_surface_t *surface, double scale)
{
    cairo_t *cr = cairo_create(surface);

    cairo_scale(cr, scale, scale);

    SxCanvas *canvas = sx_canvas_new_cairo(cr);
    drawing->paint(drawing->data, canvas);
    sx_canvas_free(canvas);
    cairo_destroy(cr);
}

cairo_surface_t *
sx_export_rasterize(const SxExport *self, const SxDrawing *drawing)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)self->width, (int)self->height);

    draw_on_surface(drawing, surface, zoom_of(self));
    return surface;
}

static GBytes *
render_png(const SxExport *self, const SxDrawing *drawing, const char *enclosure)
{
    cairo_surface_t *surface = sx_export_rasterize(self, drawing);
    GBytes *bytes = sx_png_encode(surface, dpi_of(self), enclosure);

    cairo_surface_destroy(surface);
    return bytes;
}

static GBytes *
render_pdf(const SxExport *self, const SxDrawing *drawing, const char *enclosure)
{
    g_autoptr(GByteArray) file = g_byte_array_new();
    double pixel =
        fmin(POINTS_PER_INCH / dpi_of(self), LONGEST_PDF_SIDE / MAX(self->width, self->height));
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        sx_append_to_byte_array, file, self->width * pixel, self->height * pixel);

    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Separatrix " SX_VERSION);
    draw_on_surface(drawing, surface, zoom_of(self) * pixel);
    cairo_surface_finish(surface);

    gboolean written = cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS;
    cairo_surface_destroy(surface);
    return written ? g_byte_array_free_to_bytes(g_steal_pointer(&file)) : NULL;
}

static GBytes *
render_svg(const SxExport *self, const SxDrawing *drawing, const char *enclosure)
{
    GString *file = g_string_new(NULL);
    SxCanvas *canvas = sx_canvas_new_svg(file, drawing->width, drawing->height,
                                         zoom_of(self) * SCREEN_DPI / dpi_of(self));

    if (enclosure)
        g_string_append_printf(file, "<metadata xmlns:separatrix=\"%s\">%s</metadata>\n",
                               SX_EMBEDDING_NAMESPACE, enclosure);
    drawing->paint(drawing->data, canvas);
    sx_canvas_free(canvas);
    return g_string_free_to_bytes(file);
}

static void
list_endings(const SxPortrait *portrait, SxOrbitEnding *endings)
{
    for (guint i = 0; i < sx_count(portrait->trajectories); i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];
        const SxSummary *summary = sx_orbit_get_summary(trajectory->orbit);

        endings[i] = (SxOrbitEnding){
            summary->end, sx_system_get_model(portrait->system)->start_time + summary->time};
    }
}

static void
add_orbit_diagram(const SxExport *self, SxSystem *system, SxParameterResults *results,
                  GCancellable *cancellable)
{
    SxOrbitDiagramView view;

    if (!results->orbits && sx_orbit_diagram_choose_view(system, &view))
        results->orbits = sx_orbit_diagram_new(
            system, view, sx_orbit_diagram_choose_size(system, FALSE), self->threads, cancellable);
}

GBytes *
sx_export_encode(const SxExport *self, const SxDrawing *drawing, const SxDocument *enclosed,
                 GError **error)
{
    static GBytes *(*const renderers[])(const SxExport *, const SxDrawing *, const char *) = {
        [SX_FORMAT_PNG] = render_png, [SX_FORMAT_SVG] = render_svg, [SX_FORMAT_PDF] = render_pdf};
    g_autofree char *enclosure =
        enclosed && !self->without_document ? sx_embedding_wrap(enclosed->text) : NULL;
    GBytes *bytes = renderers[self->format](self, drawing, enclosure);

    if (!bytes)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                    _("There is not enough memory for a figure of %u × %u pixels"), self->width,
                    self->height);
    return bytes;
}

SxFigure
sx_export_figure(const SxExport *self, const SxDocument *document)
{
    return (SxFigure){
        .plot = plot_of(self, document),
        .theme = sx_theme_get(self->dark),
        .width = self->width / zoom_of(self),
        .height = self->height / zoom_of(self),
        .captioned = !self->uncaptioned,
        .fitted = TRUE,
        .selected = self->plot == SX_PLOT_TIME ? self->subject : (SxItem){SX_ITEM_NONE},
    };
}

static SxParameterResults
compute_all_results(const SxExport *self, SxSystem *system, GCancellable *cancellable)
{
    SxParameterResults results = sx_export_get_results(self, system, cancellable);

    if (self->plot == SX_PLOT_REGIMES)
        sx_parameter_results_add_loci(&results, cancellable);
    if (self->plot == SX_PLOT_BIFURCATION)
        add_orbit_diagram(self, system, &results, cancellable);
    return results;
}

static const SxSheetCell *
find_cell(const SxSheet *sheet, SxPlot plot, const SxDocument *document)
{
    for (guint i = 0; sheet && i < sheet->n_cells; i++) {
        if (sheet->document->sheet[i].plot == plot &&
            g_str_equal(sx_document_of(sheet->cells[i].system)->text, document->text))
            return &sheet->cells[i];
    }
    return NULL;
}

static gboolean
load_cell(SxSheet *sheet, guint index, const SxSheet *previous, GError **error)
{
    SxPlot plot = sheet->document->sheet[index].plot;
    g_autoptr(SxDocument) own = sx_sheet_panel_load(sheet->document, index, error);

    if (own && sx_plot_suits(plot, own, error)) {
        const SxSheetCell *known = find_cell(previous, plot, own);

        sheet->cells[index].system =
            known ? sx_system_ref(known->system) : sx_document_compile_with_auto_range(own, error);
    }
    if (!sheet->cells[index].system)
        g_prefix_error(error, _("Panel (%c): "), 'a' + index);
    return sheet->cells[index].system != NULL;
}

static gboolean
has_free_ranges(const SxSheet *sheet, guint index)
{
    const SxDocument *own = sx_document_of(sheet->cells[index].system);

    return sheet->document->sheet[index].plot == SX_PLOT_PHASE && !own->equal_scales &&
           !own->portrait->view[0].has_range && !own->portrait->view[1].has_range;
}

/* Portraits of the same coordinates that leave their ranges open get the same ones. */
static SxPlane
plane_of_cell(const SxSheet *sheet, guint index)
{
    SxRect area = sheet->cells[index].area;
    SxPlane plane = sx_plane_from_document(sheet->cells[index].system, area.width, area.height);

    for (guint i = 0; i < sheet->n_cells && has_free_ranges(sheet, index); i++) {
        SxPlane other = sx_plane_from_document(sheet->cells[i].system, area.width, area.height);

        if (has_free_ranges(sheet, i) && sx_plane_same_axes(&plane, &other)) {
            plane.x.range = sx_range_hull(plane.x.range, other.x.range);
            plane.y.range = sx_range_hull(plane.y.range, other.y.range);
        }
    }
    return plane;
}

static void
compute_cell(const SxExport *self, SxSheet *sheet, guint index, const SxSheet *previous,
             GCancellable *cancellable)
{
    const SxSheetPanel *panel = &sheet->document->sheet[index];
    SxSheetCell *cell = &sheet->cells[index];
    const SxDocument *own = sx_document_of(cell->system);
    const SxSheetCell *known = find_cell(previous, panel->plot, own);
    SxPlane plane = plane_of_cell(sheet, index);
    guint side = (guint)ceil(fmin(sheet->width, LONGEST_SIDE));
    SxExport export = {.plot = panel->plot,
                       .width = side,
                       .height = side,
                       .zoom = 1,
                       .dark = self->dark,
                       .uncaptioned = TRUE,
                       .tolerance = self->tolerance,
                       .grid = self->grid,
                       .threads = self->threads};

    export.subject = sx_sheet_panel_subject(panel);
    if (known)
        export.results = known->figure.results;
    g_clear_pointer(&cell->figure.portrait, sx_portrait_unref);
    sx_parameter_results_clear(&cell->figure.results);
    cell->figure = sx_export_figure(&export, own);
    cell->figure.results = compute_all_results(&export, cell->system, cancellable);
    cell->figure.portrait =
        known && sx_plane_equal(&known->figure.portrait->plane, &plane)
            ? sx_portrait_ref(known->figure.portrait)
            : sx_export_compute_portrait(&export, cell->system, &plane, cancellable);
}

SxSheet *
sx_export_compute_sheet(const SxExport *self, SxSystem *system, const SxSheet *previous,
                        GCancellable *cancellable, GError **error)
{
    SxDocument *document = sx_document_of(system);
    SxPoint size = paper_size(self, &document->figure);

    if (!sx_plot_suits(SX_PLOT_SHEET, document, error))
        return NULL;

    g_autoptr(SxSheet) sheet = sx_sheet_new(document, sx_theme_get(self->dark), size.x, size.y);
    for (guint i = 0; i < sheet->n_cells; i++) {
        if (!load_cell(sheet, i, previous, error))
            return NULL;
    }
    for (guint i = 0; i < sheet->n_cells; i++)
        compute_cell(self, sheet, i, previous, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error) || !sx_sheet_lay_out(sheet, error))
        return NULL;

    /* Equal scales depend on the frame's shape, which is known only now. */
    for (guint i = 0; i < sheet->n_cells; i++) {
        if (document->sheet[i].plot == SX_PLOT_PHASE &&
            sx_document_of(sheet->cells[i].system)->equal_scales)
            compute_cell(self, sheet, i, previous, cancellable);
    }
    return g_cancellable_set_error_if_cancelled(cancellable, error) ? NULL
                                                                    : g_steal_pointer(&sheet);
}

static void
paint_sheet(gconstpointer sheet, SxCanvas *canvas)
{
    sx_sheet_paint(sheet, canvas);
}

SxDrawing
sx_export_sheet_drawing(const SxSheet *sheet)
{
    return (SxDrawing){sheet->width, sheet->height, paint_sheet, sheet};
}

static GBytes *
render_sheet(SxExport *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    g_autoptr(SxSheet) sheet = sx_export_compute_sheet(self, system, NULL, cancellable, error);

    if (!sheet || !settle_on_paper(self, &sheet->document->figure,
                                   (SxPoint){sheet->width, sheet->height}, error))
        return NULL;

    SxDrawing drawing = sx_export_sheet_drawing(sheet);
    return sx_export_encode(self, &drawing, sheet->document, error);
}

static void
paint_figure(gconstpointer figure, SxCanvas *canvas)
{
    sx_figure_paint(figure, canvas, NULL);
}

GBytes *
sx_export_render(const SxExport *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    const SxDocument *document = sx_document_of(system);
    SxExport sized = *self;

    if (self->plot == SX_PLOT_SHEET)
        return render_sheet(&sized, system, cancellable, error);
    if (!sx_export_settle_size(&sized, document, error) ||
        !sx_plot_suits(self->plot, document, error))
        return NULL;

    SxFigure figure = sx_export_figure(&sized, document);
    SxRect area = sx_figure_plot_area(system, figure.width, figure.height, figure.captioned);
    SxPlane plane = sx_plane_from_document(system, area.width, area.height);
    g_autoptr(SxPortrait) portrait = sx_export_compute_portrait(self, system, &plane, cancellable);
    g_auto(SxParameterResults) results = compute_all_results(self, system, cancellable);

    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (self->endings && self->plot != SX_PLOT_SURVIVAL)
        list_endings(portrait, self->endings);
    figure.portrait = portrait;
    figure.results = results;
    return sx_export_encode(
        &sized, &(SxDrawing){figure.width, figure.height, paint_figure, &figure}, document, error);
}
