#include "analysis/attractors/lyapunov.h"
#include "analysis/cycles/cycles.h"
#include "base/number.h"
#include "base/platform/platform.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/start.h"
#include "cli/usage.h"
#include "io/export/json-results.h"
#include "io/export/orbit-table.h"

#include <glib/gi18n.h>

/* More than this is a typo in --every, and would fill the disk. */
#define MAX_SAMPLES 1e8

typedef struct {
    GStrv from;
    gboolean all;
    double every;
    gboolean summary;
    gboolean lyapunov;
    guint64 path;
    gboolean noiseless;
} OrbitOptions;

static const SxOption own_options[] = {
    SX_START_OPTION(OrbitOptions),
    {"all", SX_OPTION_FLAG, offsetof(OrbitOptions, all),
     N_("Follow all of the document’s orbits, not just the first")},
    {"every", SX_OPTION_POSITIVE, offsetof(OrbitOptions, every),
     N_("Print a row at each multiple of DT, not at each step"), "DT"},
    {"summary", SX_OPTION_FLAG, offsetof(OrbitOptions, summary),
     N_("Print the end and the extrema as JSON, not the rows")},
    {"lyapunov", SX_OPTION_FLAG, offsetof(OrbitOptions, lyapunov),
     N_("Print the summary with the Lyapunov exponents")},
    {"path", SX_OPTION_WHOLE, offsetof(OrbitOptions, path),
     N_("Draw the noise of path K of the ensemble (0)"), "K", 0, SX_START_MAX_PATH},
    {"no-noise", SX_OPTION_FLAG, offsetof(OrbitOptions, noiseless), N_("Follow the drift alone")},
    {NULL},
};

/* The first launch points at @start. */
static GArray *
choose_launches(const OrbitOptions *own, const SxDocument *document, const double *start)
{
    GArray *launches = g_array_new(FALSE, FALSE, sizeof(SxLaunch));

    for (guint i = 0; i < (own->all ? document->study.n_starts : 1); i++) {
        SxLaunch launch = {
            .state = i == 0 ? start : document->study.starts[i].state,
            .duration = document->study.time,
            .path = own->path + i,
        };

        g_array_append_val(launches, launch);
    }
    return launches;
}

static gboolean
summarize_step(guint orbit, const SxStep *step, gpointer data)
{
    SxSummary **summaries = data;

    sx_summary_add_step(summaries[orbit], step);
    return TRUE;
}

static void
summarize_end(guint orbit, SxEnd end, gpointer data)
{
    SxSummary **summaries = data;

    summaries[orbit]->end = end;
}

static void
add_numbers(SxJson *json, const char *key, const double *numbers, guint count)
{
    sx_json_begin_list(json, key, SX_JSON_INLINE);
    for (guint k = 0; k < count; k++)
        sx_json_add_number(json, NULL, numbers[k]);
    sx_json_end(json);
}

static void
add_lyapunov(SxJson *json, const SxSearch *search, const SxLaunch *launch)
{
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(search, equilibria, NULL);
    g_autofree SxLyapunov *exponents =
        sx_lyapunov_find(search, equilibria, cycles, launch->state, launch->duration);

    add_numbers(json, "lyapunov", exponents->rates, exponents->count);
    add_numbers(json, "lyapunov_error", exponents->errors, exponents->count);
}

static void
add_summary(SxJson *json, const SxModel *model, SxSummary *summary)
{
    summary->time += model->start_time;
    for (guint i = 0; i < summary->dimension; i++)
        summary->variables[i].extinct_time += model->start_time;

    sx_json_add_string(json, "end", sx_end_name(summary->end));
    sx_json_add_number(json, "time", summary->time);
    sx_results_add_summary_field(json, "final", model, summary, offsetof(SxVariableSummary, final),
                                 FALSE);
    sx_results_add_extrema(json, model, summary);
    sx_results_add_summary_field(json, "extinct", model, summary,
                                 offsetof(SxVariableSummary, extinct_time), TRUE);
}

static gboolean
print_summaries(const OrbitOptions *own, const SxSearch *search, SxFlowOptions options,
                const GArray *launches, GError **error)
{
    SxSystem *system = search->system;
    static const SxObserver observer = {summarize_step, summarize_end, .skips_uneventful = TRUE};
    g_autoptr(SxFlow) flow = sx_flow_new(system, options);
    g_autoptr(GPtrArray) summaries = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(SxJson) json = sx_json_new();

    for (guint i = 0; i < launches->len; i++)
        g_ptr_array_add(summaries, sx_summary_new(sx_system_get_dimension(system)));
    sx_flow_run(flow, &g_array_index(launches, SxLaunch, 0), launches->len, &observer,
                summaries->pdata, NULL);

    if (own->all)
        sx_json_begin_list(json, NULL, SX_JSON_BLOCK);
    for (guint i = 0; i < summaries->len; i++) {
        sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
        add_summary(json, sx_system_get_model(system), summaries->pdata[i]);
        if (own->lyapunov)
            add_lyapunov(json, search, &g_array_index(launches, SxLaunch, i));
        sx_json_end(json);
    }
    if (own->all)
        sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

static gboolean
print_table(SxSystem *system, SxFlowOptions options, const GArray *launches, double every,
            gboolean numbered, GError **error)
{
    g_autoptr(GOutputStream) stream = sx_platform_open_output();
    g_autofree SxOrbitEnding *endings = g_new(SxOrbitEnding, launches->len);

    if (!sx_orbit_table_write(stream, system, options, &g_array_index(launches, SxLaunch, 0),
                              launches->len, every, numbered, endings, NULL, error))
        return FALSE;

    sx_output_warn_of_early_ends(endings, launches->len);
    return TRUE;
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const OrbitOptions *own = options->own;

    if (own->from && own->all)
        return sx_usage_fail(error, _("%s and %s cannot go together"), "--from", "--all");
    if (own->every > 0 && (own->summary || own->lyapunov))
        return sx_usage_fail(error, _("%s and %s cannot go together"), "--every",
                             own->summary ? "--summary" : "--lyapunov");

    g_autoptr(SxSystem) system =
        (own->lyapunov ? sx_load_system : sx_load_system_for_orbits)(options, error);
    if (!system)
        return FALSE;

    const SxDocument *document = sx_document_of(system);
    if (own->every > 0 && document->study.time / own->every > MAX_SAMPLES)
        return sx_usage_fail(error, _("--every %s would give over %s rows for a time of %s"),
                             sx_number_format(own->every).text, sx_number_format(MAX_SAMPLES).text,
                             sx_number_format(document->study.time).text);

    if (own->lyapunov && sx_model_has_delays(&document->model))
        return sx_usage_fail(error, _("Lyapunov exponents are not computed for delay equations"));
    if (document->model.is_map && own->every != floor(own->every))
        return sx_usage_fail(error,
                             _("a map has whole steps only, so --every needs a whole number"));

    g_autofree double *start = sx_start_read(own->from, document, error);
    if (!start)
        return FALSE;

    g_autoptr(GArray) launches = choose_launches(own, document, start);
    SxFlowOptions flow_options = {
        .tolerance = options->tolerance,
        .as_written = TRUE,
        .noisy = !own->noiseless,
    };
    SxSearch search = sx_load_search(options, system);
    if (own->summary || own->lyapunov)
        return print_summaries(own, &search, flow_options, launches, error);
    return print_table(system, flow_options, launches, own->every, own->all, error);
}

const SxCommand sx_command_orbit = {
    .name = "orbit",
    .summary = N_("Follow an orbit, as CSV or as a summary in JSON"),
    .example = "lotka-volterra --from x=2,y=1 --time 20 --every 0.1",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(OrbitOptions),
    .run = run,
};
