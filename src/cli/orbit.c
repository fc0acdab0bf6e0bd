#include "analysis/attractors/lyapunov.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/start.h"
#include "cli/usage.h"
#include "io/export/json-results.h"
#include "io/export/orbit-table.h"

#include <glib/gi18n.h>

/* More than this is a slip in --every, and would fill the disk. */
#define MAX_SAMPLES 1e8

typedef struct {
    GStrv from;
    gboolean all;
    char *every;
    gboolean summary;
    gboolean lyapunov;
    char *path;
    gboolean noiseless;
} OrbitOptions;

static void
add_options(GOptionContext *context, gpointer data)
{
    OrbitOptions *own = data;
    const GOptionEntry entries[] = {
        {"all", 0, 0, G_OPTION_ARG_NONE, &own->all,
         N_("Follow all of the document’s orbits, not just the first"), NULL},
        {"every", 0, 0, G_OPTION_ARG_STRING, &own->every,
         N_("Print a row at each multiple of DT, not at each step"), "DT"},
        {"summary", 0, 0, G_OPTION_ARG_NONE, &own->summary,
         N_("Print the end and the extrema as JSON, not the rows"), NULL},
        {"lyapunov", 0, 0, G_OPTION_ARG_NONE, &own->lyapunov,
         N_("Print the summary with the Lyapunov exponents"), NULL},
        {"path", 0, 0, G_OPTION_ARG_STRING, &own->path,
         N_("Draw the noise of path K of the ensemble (0)"), "K"},
        {"no-noise", 0, 0, G_OPTION_ARG_NONE, &own->noiseless, N_("Follow the drift alone"), NULL},
        G_OPTION_ENTRY_NULL,
    };

    sx_start_add_option(context, &own->from);
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

static void
clear_options(gpointer data)
{
    OrbitOptions *own = data;

    g_strfreev(own->from);
    g_free(own->every);
    g_free(own->path);
}

/* The first launch points at @start. */
static GArray *
choose_launches(const OrbitOptions *own, const SxDocument *document, const double *start,
                guint64 path)
{
    GArray *launches = g_array_new(FALSE, FALSE, sizeof(SxLaunch));

    for (guint i = 0; i < (own->all ? document->study.n_starts : 1); i++) {
        SxLaunch launch = {
            .state = i == 0 ? start : document->study.starts[i].state,
            .duration = document->study.time,
            .path = path + i,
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
add_summary(SxJson *json, const SxDocument *document, const SxSummary *summary)
{
    sx_json_add_string(json, "end", sx_end_name(summary->end));
    sx_json_add_number(json, "time", summary->time);
    sx_results_add_summary_field(json, "final", document, summary,
                                 offsetof(SxVariableSummary, final), FALSE);
    sx_results_add_extrema(json, document, summary);
    sx_results_add_summary_field(json, "extinct", document, summary,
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
        add_summary(json, sx_document_of(system), summaries->pdata[i]);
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
    g_autoptr(GOutputStream) stream = sx_output_open();
    g_autofree SxOrbitEnding *endings = g_new(SxOrbitEnding, launches->len);

    if (!sx_orbit_table_write(stream, system, options, &g_array_index(launches, SxLaunch, 0),
                              launches->len, every, numbered, endings, NULL, error))
        return FALSE;

    sx_output_tell_early_ends(endings, launches->len);
    return TRUE;
}

static gboolean
run(const SxOptions *options, gconstpointer data, GError **error)
{
    const OrbitOptions *own = data;
    double every = 0;
    guint64 path = 0;

    if (own->from && own->all)
        return sx_usage_fail(error, _("%s and %s cannot go together"), "--from", "--all");
    if (own->every && (own->summary || own->lyapunov))
        return sx_usage_fail(error, _("%s and %s cannot go together"), "--every",
                             own->summary ? "--summary" : "--lyapunov");
    if (!sx_usage_read_positive("--every", own->every, &every, error) ||
        !sx_usage_read_whole("--path", own->path, 0, SX_START_MAX_PATH, &path, error))
        return FALSE;

    g_autoptr(SxSystem) system =
        (own->lyapunov ? sx_load_system : sx_load_system_for_orbits)(options, error);
    if (!system)
        return FALSE;

    const SxDocument *document = sx_document_of(system);
    if (every > 0 && document->study.time / every > MAX_SAMPLES)
        return sx_usage_fail(error, _("--every %s would give over %s rows for a time of %s"),
                             own->every, sx_number_format(MAX_SAMPLES).text,
                             sx_number_format(document->study.time).text);

    g_autofree double *start = sx_start_read(own->from, document, error);
    if (!start)
        return FALSE;

    g_autoptr(GArray) launches = choose_launches(own, document, start, path);
    SxFlowOptions flow_options = {
        .tolerance = options->tolerance,
        .as_written = TRUE,
        .noisy = !own->noiseless,
    };
    SxSearch search = sx_load_search(options, system);
    if (own->summary || own->lyapunov)
        return print_summaries(own, &search, flow_options, launches, error);
    return print_table(system, flow_options, launches, every, own->all, error);
}

const SxCommand sx_command_orbit = {
    .name = "orbit",
    .summary = N_("Follow an orbit, as CSV or as a summary in JSON"),
    .example = "lotka-volterra --from x=2,y=1 --time 20 --every 0.1",
    .reads_file = TRUE,
    .add_options = add_options,
    .own_size = sizeof(OrbitOptions),
    .clear_own = clear_options,
    .run = run,
};
