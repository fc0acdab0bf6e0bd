#include "analysis/noise/invasion.h"

#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/start.h"
#include "cli/usage.h"
#include "io/export/json-results.h"

#include <glib/gi18n.h>

typedef struct {
    GStrv from;
} InvasionOptions;

static const SxOption own_options[] = {
    SX_START_OPTION(InvasionOptions),
    {NULL},
};

static void
add_numbers(SxJson *json, const char *key, const SxModel *model, const GArray *invasions,
            gsize offset)
{
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    for (guint k = 0; k < invasions->len; k++) {
        const SxInvasion *invasion = &g_array_index(invasions, SxInvasion, k);

        sx_json_add_number(json, model->variables[invasion->variable].name,
                           G_STRUCT_MEMBER(double, invasion, offset));
    }
    sx_json_end(json);
}

static gboolean
print_json(const SxModel *model, const GArray *invasions, GError **error)
{
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    add_numbers(json, "rates", model, invasions, offsetof(SxInvasion, rate));
    add_numbers(json, "errors", model, invasions, offsetof(SxInvasion, error));
    sx_json_begin_object(json, "verdicts", SX_JSON_INLINE);
    for (guint k = 0; k < invasions->len; k++) {
        const SxInvasion *invasion = &g_array_index(invasions, SxInvasion, k);

        sx_json_add_string(json, model->variables[invasion->variable].name,
                           sx_invasion_outcome_name(invasion->outcome));
    }
    sx_json_end(json);
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

static void
warn_of_shortcomings(const SxModel *model, const GArray *invasions)
{
    if (invasions->len == 0)
        sx_output_warn(_("no variable stays at 0 once there, alone or with others, so none has an "
                         "invasion rate"));
    for (guint k = 0; k < invasions->len; k++) {
        const SxInvasion *invasion = &g_array_index(invasions, SxInvasion, k);

        if (!invasion->refined && invasion->outcome != SX_INVASION_UNDEFINED)
            sx_output_warn(_("the rate of %s converges slowly, and its error is still large"),
                           model->variables[invasion->variable].name);
    }
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const InvasionOptions *own = options->own;
    g_autoptr(SxSystem) system = sx_load_system_for_orbits(options, error);

    if (!system)
        return FALSE;

    const SxDocument *document = sx_document_of(system);
    if (sx_model_has_delays(&document->model))
        return sx_usage_fail(error, _("invasion rates are not computed for delay equations; "
                                      "“analyze” gives the roots of each equilibrium"));

    g_autofree double *start = sx_start_read(own->from, document, error);
    if (!start)
        return FALSE;

    SxSearch search = sx_load_search(options, system);
    g_autoptr(GArray) invasions = sx_invasion_find(&search, start, 0);
    warn_of_shortcomings(&document->model, invasions);
    return print_json(&document->model, invasions, error);
}

const SxCommand sx_command_invasion = {
    .name = "invasion",
    .summary = N_("Find how fast each population grows when rare, as JSON"),
    .example = "sirs-telegraph --preset \"Disease dies out\"",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(InvasionOptions),
    .run = run,
};
