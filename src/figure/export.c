#include "figure/export.h"

#include "figure/export-private.h"
#include "figure/layers/orbit-diagram.h"
#include "figure/plots/diagram-view.h"
#include "figure/plots/returns-view.h"
#include "lang/edit/edit.h"
#include "lang/sheet.h"

#include <glib/gi18n.h>
#include <math.h>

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

SxFigure
sx_export_figure(const SxExport *self, const SxDocument *document)
{
    return (SxFigure){
        .plot = plot_of(self, document),
        .theme = sx_theme_get(self->dark),
        .width = self->width / sx_export_get_zoom(self),
        .height = self->height / sx_export_get_zoom(self),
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
    guint side = (guint)ceil(fmin(sheet->width, SX_EXPORT_LONGEST_SIDE));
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
    SxPoint size = sx_export_get_paper_size(self, &document->figure);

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

    if (!sheet || !sx_export_settle_on_paper(self, &sheet->document->figure,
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
