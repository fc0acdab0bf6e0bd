#include "figure/export.h"

#include "figure/canvas/png.h"
#include "figure/layer-tables.h"
#include "figure/layers/orbit-diagram.h"
#include "figure/plots/diagram-view.h"
#include "figure/plots/returns-view.h"
#include "io/embedding.h"
#include "io/export/diagram-table.h"
#include "io/export/regime-table.h"
#include "io/export/returns-table.h"
#include "io/export/survival-table.h"
#include "lang/edit/edit.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SCREEN_DPI 96.0
#define POINTS_PER_INCH 72.0
#define MAX_DPI 100000.0

/* In points. The format allows no larger page, so a larger figure is scaled down to it. */
#define LONGEST_PDF_SIDE 14400.0

/* Unless a zoom is given, a figure's mean side is this many units long. It is shorter where
 * labels would then be under 7.5 points on paper, down to what the layout needs. */
#define USUAL_SIDE 700.0
#define UNITS_PER_INCH 130.0
#define SHORTEST_MEAN_SIDE 330.0
#define SHORTEST_SIDE 150.0

/* The side of the plane for a table, in pixels. It gives a density 64 cells each way. */
#define TABLE_SIDE 192.0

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

static SxSystem *
with_layers(SxSystem *system, SxLayerSet layers)
{
    const SxDocument *document = sx_document_of(system);
    g_autofree char *text = sx_layer_set_equal(layers, document->portrait->layers)
                                ? NULL
                                : sx_edit_set_layers(document, layers);
    g_autoptr(SxDocument) edited = text ? sx_document_parse(text, NULL) : NULL;
    SxSystem *changed = edited ? sx_document_compile_like(edited, system, NULL) : NULL;

    return changed ? changed : sx_system_ref(system);
}

/* For a plot in @area; NULL if cancelled. Its document may have other layers switched on than
 * @system's. */
static SxPortrait *
compute_portrait(const SxExport *self, SxSystem *system, SxRect area, GCancellable *cancellable)
{
    SxPlane plane = sx_plane_from_document(system, area.width, area.height);

    if (!sx_plot_needs_portrait(self->plot))
        return sx_portrait_new(system, &plane, self->tolerance, NULL);

    g_autoptr(SxSystem) needed =
        with_layers(system, layers_for(self->plot, sx_document_of(system)->portrait->layers));
    return sx_portrait_compute(needed, &plane, self->tolerance, self->threads, cancellable);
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
draw_on_surface(const SxFigure *figure, cairo_surface_t *surface, double scale)
{
    cairo_t *cr = cairo_create(surface);

    cairo_scale(cr, scale, scale);
    sx_figure_draw(figure, cr, NULL);
    cairo_destroy(cr);
}

static GBytes *
render_png(const SxExport *self, const SxFigure *figure, const char *enclosure)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)self->width, (int)self->height);

    draw_on_surface(figure, surface, zoom_of(self));

    GBytes *bytes = sx_png_encode(surface, dpi_of(self), enclosure);
    cairo_surface_destroy(surface);
    return bytes;
}

static GBytes *
render_pdf(const SxExport *self, const SxFigure *figure, const char *enclosure)
{
    g_autoptr(GByteArray) file = g_byte_array_new();
    double pixel =
        fmin(POINTS_PER_INCH / dpi_of(self), LONGEST_PDF_SIDE / MAX(self->width, self->height));
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        sx_append_to_byte_array, file, self->width * pixel, self->height * pixel);

    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Separatrix " SX_VERSION);
    draw_on_surface(figure, surface, zoom_of(self) * pixel);
    cairo_surface_finish(surface);

    gboolean written = cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS;
    cairo_surface_destroy(surface);
    return written ? g_byte_array_free_to_bytes(g_steal_pointer(&file)) : NULL;
}

static GBytes *
render_svg(const SxExport *self, const SxFigure *figure, const char *enclosure)
{
    GString *file = g_string_new(NULL);
    SxCanvas *canvas = sx_canvas_new_svg(file, figure->width, figure->height,
                                         zoom_of(self) * SCREEN_DPI / dpi_of(self));

    if (enclosure)
        g_string_append_printf(file, "<metadata xmlns:separatrix=\"%s\">%s</metadata>\n",
                               SX_EMBEDDING_NAMESPACE, enclosure);
    sx_figure_paint(figure, canvas, NULL);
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
sx_export_render(const SxExport *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    static GBytes *(*const renderers[])(const SxExport *, const SxFigure *, const char *) = {
        [SX_FORMAT_PNG] = render_png, [SX_FORMAT_SVG] = render_svg, [SX_FORMAT_PDF] = render_pdf};

    if (!check_size(self, error) || !sx_plot_suits(self->plot, sx_document_of(system), error))
        return NULL;

    SxFigure figure = {
        .plot = plot_of(self, sx_document_of(system)),
        .theme = sx_theme_get(self->dark),
        .width = self->width / zoom_of(self),
        .height = self->height / zoom_of(self),
        .captioned = !self->uncaptioned,
        .fitted = TRUE,
        .selected = self->plot == SX_PLOT_TIME ? self->subject : (SxItem){SX_ITEM_NONE},
    };
    SxRect area = sx_figure_plot_area(system, figure.width, figure.height, figure.captioned);
    g_autoptr(SxPortrait) portrait = compute_portrait(self, system, area, cancellable);
    g_auto(SxParameterResults) results = sx_export_get_results(self, system, cancellable);

    if (self->plot == SX_PLOT_REGIMES)
        sx_parameter_results_add_loci(&results, cancellable);
    if (self->plot == SX_PLOT_BIFURCATION)
        add_orbit_diagram(self, system, &results, cancellable);

    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (self->endings && self->plot != SX_PLOT_SURVIVAL)
        list_endings(portrait, self->endings);
    figure.portrait = portrait;
    figure.results = results;

    g_autofree char *enclosure =
        self->without_document ? NULL : sx_embedding_wrap(sx_document_of(system)->text);
    GBytes *bytes = renderers[self->format](self, &figure, enclosure);
    if (!bytes)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                    _("There is not enough memory for a figure of %u × %u pixels"), self->width,
                    self->height);
    return bytes;
}

static GBytes *
take_text(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

static GBytes *
tabulate_orbits(const SxExport *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    const SxStudy *study = sx_system_get_study(system);
    g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
    SxFlowOptions options = {.tolerance = self->tolerance, .as_written = TRUE, .noisy = TRUE};
    g_autofree SxLaunch *launches = g_new(SxLaunch, study->n_starts);

    for (guint i = 0; i < study->n_starts; i++)
        launches[i] =
            (SxLaunch){.state = study->starts[i].state, .duration = study->time, .path = i};
    if (!sx_orbit_table_write(stream, system, options, launches, study->n_starts, 0,
                              study->n_starts > 1, self->endings, cancellable, error) ||
        !g_output_stream_close(stream, cancellable, error))
        return NULL;
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(stream));
}

static GBytes *
tabulate_parameter_results(const SxExport *self, SxSystem *system, GCancellable *cancellable,
                           GError **error)
{
    g_auto(SxParameterResults) results = sx_export_get_results(self, system, cancellable);

    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (self->plot == SX_PLOT_RETURNS)
        return take_text(sx_returns_table_format(results.returns));
    return take_text(self->plot == SX_PLOT_BIFURCATION ? sx_diagram_table_format(results.diagram)
                                                       : sx_regime_table_format(results.regimes));
}

static GBytes *
tabulate_survival(const SxExport *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    g_autoptr(SxPortrait) portrait = compute_portrait(self, system, (SxRect){0}, cancellable);

    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (portrait->risk && portrait->risk->ensemble)
        return take_text(sx_survival_table_format(portrait->risk->ensemble));
    if (portrait->risk)
        g_propagate_error(error, g_error_copy(portrait->risk->problem));
    else
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("No path ran to the end."));
    return NULL;
}

/* From a portrait that has only the one @layer. */
static GBytes *
tabulate_layer(const SxExport *self, SxSystem *system, SxLayer layer,
               char *(*format)(const SxPortrait *), GCancellable *cancellable, GError **error)
{
    SxLayerSet layers = {0};

    layers.has[layer] = TRUE;

    g_autoptr(SxSystem) needed = with_layers(system, layers);
    SxPlane plane = sx_plane_from_document(system, TABLE_SIDE, TABLE_SIDE);
    g_autoptr(SxPortrait) portrait =
        sx_portrait_compute(needed, &plane, self->tolerance, self->threads, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;

    char *table = format(portrait);
    if (!table)
        g_set_error_literal(
            error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
            layer == SX_LAYER_ORBITS
                ? _("A profile needs an orbit")
                : _("This table needs noise, and an orbit from which paths can run"));
    return table ? take_text(table) : NULL;
}

GBytes *
sx_export_tabulate(const SxExport *self, SxSystem *system, GCancellable *cancellable,
                   GError **error)
{
    if (self->table == SX_TABLE_BANDS)
        return tabulate_layer(self, system, SX_LAYER_BANDS, sx_bands_table_format, cancellable,
                              error);
    if (self->table == SX_TABLE_DENSITY)
        return tabulate_layer(self, system, SX_LAYER_DENSITY, sx_density_table_format, cancellable,
                              error);
    if (!sx_plot_suits(self->plot, sx_document_of(system), error))
        return NULL;
    switch (self->plot) {
    case SX_PLOT_BIFURCATION:
    case SX_PLOT_REGIMES:
    case SX_PLOT_RETURNS:
        return tabulate_parameter_results(self, system, cancellable, error);
    case SX_PLOT_PROFILE:
        return tabulate_layer(self, system, SX_LAYER_ORBITS, sx_profile_table_format, cancellable,
                              error);
    case SX_PLOT_SURVIVAL:
        return tabulate_survival(self, system, cancellable, error);
    default:
        return tabulate_orbits(self, system, cancellable, error);
    }
}
