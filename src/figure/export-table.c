#include "figure/export-private.h"
#include "io/export/diagram-table.h"
#include "io/export/orbit-table.h"
#include "io/export/regime-table.h"
#include "io/export/survival-table.h"

#include <glib/gi18n.h>
#include <string.h>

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
    return take_text(self->plot == SX_PLOT_BIFURCATION ? sx_diagram_table_format(results.diagram)
                                                       : sx_regime_table_format(results.regimes));
}

static GBytes *
tabulate_survival(const SxExport *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    g_autoptr(SxPortrait) portrait = sx_export_get_portrait(self, system, (SxRect){0}, cancellable);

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

GBytes *
sx_export_tabulate(const SxExport *self, SxSystem *system, GCancellable *cancellable,
                   GError **error)
{
    if (!sx_plot_suits(self->plot, sx_document_of(system), error))
        return NULL;
    switch (self->plot) {
    case SX_PLOT_BIFURCATION:
    case SX_PLOT_REGIMES:
        return tabulate_parameter_results(self, system, cancellable, error);
    case SX_PLOT_SURVIVAL:
        return tabulate_survival(self, system, cancellable, error);
    default:
        return tabulate_orbits(self, system, cancellable, error);
    }
}
