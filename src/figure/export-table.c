/* The numbers behind a figure, as CSV. */
#include "figure/export.h"

#include "figure/layer-tables.h"
#include "figure/plots/graph-plot.h"
#include "io/export/diagram-table.h"
#include "io/export/regime-table.h"
#include "io/export/returns-table.h"
#include "io/export/survival-table.h"

#include <glib/gi18n.h>
#include <string.h>

/* The side of the plane for a table, in pixels. It gives a density 64 cells each way. */
#define TABLE_SIDE 192.0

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
    SxPlane plane = sx_plane_from_document(system, 0, 0);
    g_autoptr(SxPortrait) portrait = sx_export_compute_portrait(self, system, &plane, cancellable);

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

    g_autoptr(SxSystem) needed = sx_system_with_layers(system, layers);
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
    case SX_PLOT_GRAPH:
        return take_text(sx_graph_plot_tabulate(system));
    case SX_PLOT_SHEET:
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                            _("A table holds the numbers of one plot, not of several panels"));
        return NULL;
    case SX_PLOT_SURVIVAL:
        return tabulate_survival(self, system, cancellable, error);
    default:
        return tabulate_orbits(self, system, cancellable, error);
    }
}
