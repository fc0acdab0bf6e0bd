#include "analysis/noise/ensemble.h"

#include "base/number.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/progress-bar.h"
#include "cli/start.h"
#include "cli/usage.h"
#include "io/export/json-results.h"
#include "io/export/table.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

#define DEFAULT_PATHS 1000

#define BUFFER_BYTES 65536

typedef struct {
    GStrv from;
    guint64 paths;
    guint64 first;
    gboolean csv;
    char *passage;
} EnsembleOptions;

/* Follows the run path by path, for the progress bar and the CSV. */
typedef struct {
    const SxEnsemble *ensemble;
    SxPaths paths;
    SxProgressBar progress;
    GString *rows; /* yet to be printed; NULL if none are wanted */
    GError *error;
} Reporter;

static const SxOption own_options[] = {
    {"paths", SX_OPTION_WHOLE, offsetof(EnsembleOptions, paths), N_("Run this many paths (1000)"),
     "N", 1, SX_START_MAX_PATH},
    {"first", SX_OPTION_WHOLE, offsetof(EnsembleOptions, first), N_("Number the paths from K (0)"),
     "K", 0, SX_START_MAX_PATH},
    {"csv", SX_OPTION_FLAG, offsetof(EnsembleOptions, csv), N_("Print a CSV row for each path")},
    {"passage", SX_OPTION_TEXT, offsetof(EnsembleOptions, passage),
     N_("Measure the time until this condition holds"), N_("CONDITION")},
    SX_START_OPTION(EnsembleOptions),
    {NULL},
};

static gboolean
flush_rows(Reporter *self)
{
    sx_progress_bar_end(&self->progress);

    gboolean printed = sx_output_print(self->rows->str, &self->error);
    g_string_truncate(self->rows, 0);
    return printed;
}

static gboolean
report_path(const SxPathOutcome *path, gpointer data)
{
    Reporter *self = data;
    const SxEnsemble *ensemble = self->ensemble;
    guint64 done = path->number - self->paths.first + 1;

    sx_progress_bar_show((double)done / (double)self->paths.count, &self->progress);
    if (!self->rows)
        return TRUE;

    g_string_append_printf(self->rows, "%" G_GUINT64_FORMAT ",%s,%s", path->number,
                           sx_end_name(path->end), sx_number_format(path->time).text);
    for (guint i = 0; i < ensemble->dimension; i++)
        g_string_append_printf(self->rows, ",%s", sx_number_format(path->state[i]).text);
    for (guint i = 0; i < ensemble->dimension; i++) {
        if (ensemble->variables[i].mortal)
            sx_table_append_number(self->rows, path->extinct_times[i]);
    }
    if (ensemble->has_passage)
        sx_table_append_number(self->rows, path->passage_time);
    g_string_append_c(self->rows, '\n');
    return (self->rows->len < BUFFER_BYTES && done < self->paths.count) || flush_rows(self);
}

static GString *
new_header(const SxModel *model, const SxEnsemble *ensemble)
{
    GString *header = g_string_new("path,end,t");

    for (guint i = 0; i < model->n_variables; i++)
        g_string_append_printf(header, ",%s", model->variables[i].name);
    for (guint i = 0; i < model->n_variables; i++) {
        if (ensemble->variables[i].mortal)
            g_string_append_printf(header, ",%s_extinct", model->variables[i].name);
    }
    return g_string_append(header, ensemble->has_passage ? ",passage\n" : "\n");
}

static gboolean
run_paths(SxEnsemble *ensemble, const SxModel *model, SxPaths paths, gboolean csv, GError **error)
{
    g_autoptr(GString) rows = csv ? new_header(model, ensemble) : NULL;
    Reporter reporter = {ensemble, paths, sx_progress_bar_begin(_("Paths")), rows};
    gboolean done = sx_ensemble_add(ensemble, paths, report_path, &reporter, NULL, error);

    sx_progress_bar_end(&reporter.progress);
    if (!reporter.error)
        return done;
    g_clear_error(error);
    g_propagate_error(error, reporter.error);
    return FALSE;
}

static void
warn_of_early_ends(const SxEnsemble *ensemble)
{
    for (SxEnd end = 0; end < SX_N_ENDS; end++) {
        /* Translators: the last %s is a phrase such as “escapes to infinity”. */
        if (end != SX_END_TIME && ensemble->ends[end] > 0)
            sx_output_warn(
                _("in %s of %s cases the path %s, so the final statistics are not known"),
                sx_number_format((double)ensemble->ends[end]).text,
                sx_number_format((double)ensemble->paths).text, sx_end_describe(end));
    }
}

static void
warn_of_heavy_tails(const SxModel *model, const SxEnsemble *ensemble)
{
    for (guint i = 0; i < ensemble->dimension; i++) {
        SxMoments moments = sx_ensemble_get_final(ensemble, i);

        if (sx_moments_are_heavy_tailed(&moments)) {
            sx_output_warn(_("a few paths make up most of the variance of %s, so its mean may be "
                             "further off than its error says; run more paths"),
                           model->variables[i].name);
            return;
        }
    }
}

typedef enum {
    MOMENT_VALUES,
    MOMENT_ERRORS,
    MOMENT_OF_SURVIVORS,
} MomentPart;

static void
add_moment(SxJson *json, const char *key, const SxModel *model, const SxEnsemble *ensemble,
           SxEstimate (*estimate)(const SxMoments *), MomentPart part)
{
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    for (guint i = 0; i < ensemble->dimension; i++) {
        SxMoments moments = part == MOMENT_OF_SURVIVORS ? ensemble->variables[i].final
                                                        : sx_ensemble_get_final(ensemble, i);
        SxEstimate moment = estimate(&moments);

        sx_json_add_number(json, model->variables[i].name,
                           part == MOMENT_ERRORS ? moment.error : moment.value);
    }
    sx_json_end(json);
}

static void
add_moments(SxJson *json, const SxModel *model, const SxEnsemble *ensemble, MomentPart part)
{
    add_moment(json, "mean", model, ensemble, sx_moments_mean, part);
    add_moment(json, "variance", model, ensemble, sx_moments_variance, part);
}

static void
add_estimates(SxJson *json, const SxModel *model, const SxEnsemble *ensemble, gboolean as_errors)
{
    add_moments(json, model, ensemble, as_errors ? MOMENT_ERRORS : MOMENT_VALUES);
    sx_json_begin_object(json, "extinct", SX_JSON_INLINE);
    for (guint i = 0; i < ensemble->dimension; i++) {
        SxShare share = sx_ensemble_get_extinct(ensemble, i, SX_SURVIVAL_INTERVALS);

        if (ensemble->variables[i].mortal)
            sx_json_add_number(json, model->variables[i].name,
                               as_errors ? share.error : share.value);
    }
    sx_json_end(json);
}

static void
add_intervals(SxJson *json, const SxModel *model, const SxEnsemble *ensemble)
{
    sx_json_begin_object(json, "extinct_interval", SX_JSON_INLINE);
    for (guint i = 0; i < ensemble->dimension; i++) {
        SxShare share = sx_ensemble_get_extinct(ensemble, i, SX_SURVIVAL_INTERVALS);

        if (ensemble->variables[i].mortal)
            sx_results_add_range(json, model->variables[i].name, (SxRange){share.low, share.high});
    }
    sx_json_end(json);
}

static void
add_times(SxJson *json, const char *key, const SxEnsemble *ensemble, const SxPassageTimes *times)
{
    SxPassageSummary summary = sx_ensemble_summarise(ensemble, times);

    sx_json_begin_object(json, key, SX_JSON_BLOCK);
    sx_json_add_number(json, "share", summary.share.value);
    sx_json_add_number(json, "mean", summary.mean.value);
    sx_json_add_number(json, "conditional_mean", summary.conditional.value);
    sx_json_add_number(json, "error", summary.conditional.error);
    sx_json_begin_object(json, "quantiles", SX_JSON_INLINE);
    for (guint k = 0; k < SX_N_PASSAGE_QUANTILES; k++)
        sx_json_add_number(json, sx_number_format(sx_passage_levels[k]).text, summary.quantiles[k]);
    sx_json_end(json);
    sx_json_begin_object(json, "histogram", SX_JSON_INLINE);
    sx_json_add_number(json, "width", summary.n_bins > 0 ? summary.bin_width : NAN);
    sx_json_begin_list(json, "shares", SX_JSON_INLINE);
    for (guint k = 0; k < summary.n_bins; k++)
        sx_json_add_number(json, NULL, summary.bins[k]);
    sx_json_end(json);
    sx_json_end(json);
    sx_json_end(json);
}

static void
add_all_times(SxJson *json, const SxModel *model, const SxEnsemble *ensemble)
{
    sx_json_begin_object(json, "extinction_time", SX_JSON_BLOCK);
    for (guint i = 0; i < ensemble->dimension; i++) {
        if (ensemble->variables[i].extinction.reached.count > 0)
            add_times(json, model->variables[i].name, ensemble, &ensemble->variables[i].extinction);
    }
    sx_json_end(json);
    if (ensemble->has_passage)
        add_times(json, "passage_time", ensemble, &ensemble->passage);
}

static gboolean
print_json(const SxDocument *document, const SxEnsemble *ensemble, GError **error)
{
    SxMethod method = ensemble->experiment->process->method;
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_add_number(json, "paths", (double)ensemble->paths);
    sx_json_add_number(json, "time", document->study.time);
    sx_json_add_string(json, "method",
                       document->model.is_map ? "map" : sx_scheme_name(method.scheme));
    sx_json_add_number(json, "step", method.step > 0 ? method.step : NAN);

    sx_json_begin_object(json, "ends", SX_JSON_INLINE);
    for (SxEnd end = 0; end < SX_N_ENDS; end++)
        if (ensemble->ends[end] > 0)
            sx_json_add_number(json, sx_end_name(end), (double)ensemble->ends[end]);
    sx_json_end(json);

    add_estimates(json, &document->model, ensemble, FALSE);
    add_intervals(json, &document->model, ensemble);
    add_all_times(json, &document->model, ensemble);
    sx_json_begin_object(json, "errors", SX_JSON_BLOCK);
    add_estimates(json, &document->model, ensemble, TRUE);
    sx_json_end(json);
    if (sx_ensemble_count_lost(ensemble) > 0) {
        sx_json_begin_object(json, "survivors", SX_JSON_BLOCK);
        add_moments(json, &document->model, ensemble, MOMENT_OF_SURVIVORS);
        sx_json_end(json);
    }
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

static SxExperiment *
prepare(const SxOptions *options, const EnsembleOptions *own, GError **error)
{
    g_autoptr(SxDocument) document = sx_load_document(options, error);

    if (!document ||
        (own->passage && !sx_load_revise(&document, "--passage",
                                         sx_edit_set_passage(document, own->passage), error)))
        return NULL;

    g_autoptr(SxSystem) system = sx_document_compile(document, error);
    if (!system) {
        sx_load_add_place(options, document, error);
        return NULL;
    }
    if (!sx_model_is_noisy(&document->model)) {
        sx_usage_fail(error, _("the model has no noise, so all its paths are the same; "
                               "“separatrix orbit” follows that one"));
        return NULL;
    }
    if (document->study.method.scheme == SX_SCHEME_MILSTEIN && !sx_noises_commute(system))
        sx_output_warn(_("the noises do not commute, so Milstein’s scheme is no more accurate here "
                         "than Euler’s"));

    SxSearch search = sx_load_search(options, system);
    g_autofree double *start = sx_start_read(own->from, document, error);
    if (!start)
        return NULL;

    g_autoptr(GError) cause = NULL;
    SxExperiment *experiment = sx_experiment_new(&search, start, document->study.time, &cause);
    if (!experiment)
        sx_usage_fail(error, "%s", cause->message);
    return experiment;
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const EnsembleOptions *own = options->own;
    SxPaths paths = {own->first, own->paths ? own->paths : DEFAULT_PATHS};
    g_autoptr(SxExperiment) experiment = prepare(options, own, error);
    if (!experiment)
        return FALSE;

    const SxDocument *document = sx_document_of(experiment->system);
    g_autoptr(SxEnsemble) ensemble = sx_ensemble_new(experiment);
    if (!run_paths(ensemble, &document->model, paths, own->csv, error)) {
        sx_load_add_place(options, document, error);
        return FALSE;
    }
    warn_of_early_ends(ensemble);
    if (own->csv)
        return TRUE;

    warn_of_heavy_tails(&document->model, ensemble);
    return print_json(document, ensemble, error);
}

const SxCommand sx_command_ensemble = {
    .name = "ensemble",
    .summary = N_("Run many paths of a noisy model, and sum them up as JSON"),
    .example = "leslie-gower-noise --paths 10000 --seed 1",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(EnsembleOptions),
    .run = run,
};
