#include "analysis/bifurcations/regimes/regime-map.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/progress-bar.h"
#include "io/export/json-results.h"
#include "io/export/regime-table.h"

#include <glib/gi18n.h>

typedef struct {
    char *parameters;
    guint64 grid;
    gboolean csv;
} RegimesOptions;

static const SxOption own_options[] = {
    {"params", SX_OPTION_TEXT, offsetof(RegimesOptions, parameters),
     N_("The two parameters to vary"), "P,Q"},
    {"grid", SX_OPTION_WHOLE, offsetof(RegimesOptions, grid), N_("Use N×N cells (64)"), "N", 1,
     SX_REGIME_MAP_MAX_GRID},
    {"csv", SX_OPTION_FLAG, offsetof(RegimesOptions, csv), N_("Print a CSV row for each cell")},
    {NULL},
};

static SxRegimeMap *
compute_map(SxSystem *system, guint grid, guint threads)
{
    SxRegimeMap *map = sx_regime_map_new(system, sx_document_of(system)->regimes->axes, grid);
    g_auto(SxProgressBar) progress = sx_progress_bar_begin(_("Regimes"));

    while (!map->complete) {
        g_autoptr(SxRegimeMap) coarser = map;

        sx_progress_bar_show(coarser->progress, &progress);
        map = sx_regime_map_refine(coarser, threads, NULL);
    }
    return map;
}

static void
add_regime(SxJson *json, const SxModel *model, const SxRegimeArea *area)
{
    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_add_string(json, "description", area->description);
    sx_json_add_number(json, "share", area->share);
    sx_json_begin_list(json, "attractors", SX_JSON_BLOCK);
    for (guint k = 0; k < area->regime->n_outcomes; k++) {
        const SxOutcome *outcome = &area->regime->outcomes[k];

        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        sx_json_add_string(json, "kind", sx_attractor_kind_name(outcome->kind));
        sx_json_add_number(json, "count", outcome->count);
        if (outcome->period > 0)
            sx_json_add_number(json, "period", outcome->period);
        if (outcome->kind == SX_ATTRACTOR_OTHER)
            sx_json_add_boolean(json, "chaotic", outcome->chaotic);
        sx_results_add_names(json, "absent", model, outcome->absent);
        sx_json_end(json);
    }
    sx_json_end(json);
    sx_json_end(json);
}

static gboolean
print_json(const SxRegimeMap *map, GError **error)
{
    const SxModel *model = sx_system_get_model(map->system);
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_begin_list(json, "regimes", SX_JSON_BLOCK);
    for (guint k = 0; k < map->areas->len; k++) {
        const SxRegimeArea *area = &g_array_index(map->areas, SxRegimeArea, k);

        if (area->share > 0)
            add_regime(json, model, area);
    }
    sx_json_end(json);
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const RegimesOptions *own = options->own;
    guint grid = own->grid ? (guint)own->grid : SX_REGIME_MAP_DEFAULT_GRID;
    g_autoptr(SxDocument) document = sx_load_document(options, error);
    if (!document || !sx_load_choose_regimes(&document, own->parameters, error))
        return FALSE;

    g_autoptr(SxSystem) system = sx_load_compile(options, document, error);
    if (!system)
        return FALSE;

    g_autoptr(SxRegimeMap) map = compute_map(system, grid, (guint)options->threads);
    if (!own->csv)
        return print_json(map, error);

    g_autofree char *table = sx_regime_table_format(map);
    return sx_output_print(table, error);
}

const SxCommand sx_command_regimes = {
    .name = "regimes",
    .summary = N_("Map the attractors over two parameters, as JSON"),
    .example = "intraguild --params X,Y",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(RegimesOptions),
    .run = run,
};
