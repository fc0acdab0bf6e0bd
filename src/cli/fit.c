#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/usage.h"
#include "io/export/fit-json.h"
#include "io/file.h"
#include "lang/edit/edit.h"
#include "lang/fitting.h"

#include <glib/gi18n.h>

typedef struct {
    char *params;
    char *scale;
    guint64 starts;
    char *save;
} FitOptions;

static const SxOption own_options[] = {
    {"params", SX_OPTION_TEXT, offsetof(FitOptions, params),
     N_("What to fit; a variable stands for its start"), "a,b,x"},
    {"scale", SX_OPTION_TEXT, offsetof(FitOptions, scale),
     N_("How to measure the misfit: plain, log or poisson"), N_("SCALE")},
    {"starts", SX_OPTION_WHOLE, offsetof(FitOptions, starts),
     N_("Search from this many guesses (up to 64)"), "N", 1, SX_MAX_FIT_STARTS},
    {"save", SX_OPTION_FILE, offsetof(FitOptions, save),
     N_("Also write the document with the fitted values"), N_("FILE")},
    {NULL},
};

static gboolean
save(const char *name, const SxFitProblem *problem, const double *values, GError **error)
{
    g_autofree char *text = sx_edit_apply_fit(problem, values);
    g_autoptr(SxDocument) fitted = text ? sx_document_parse(text, NULL) : NULL;
    g_autoptr(GFile) file = g_file_new_for_path(name);

    if (!fitted)
        return sx_usage_fail(error, _("the document has no meaning at the fitted values"));

    char *stamped = sx_edit_stamp_version(fitted);
    g_autoptr(GBytes) bytes = g_bytes_new_take(stamped, strlen(stamped));
    return sx_file_write(file, bytes, error);
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const FitOptions *own = options->own;
    g_autoptr(SxDocument) document = sx_load_document(options, error);
    g_autoptr(GError) cause = NULL;

    if (!document || !sx_load_choose_fit(&document, own->params, own->scale, error))
        return FALSE;
    if (own->save && !g_str_has_suffix(own->save, ".phase"))
        return sx_usage_fail(error, _("--save needs a name that ends in .phase"));

    g_autoptr(SxSystem) system = sx_document_compile(document, error);
    if (!system) {
        sx_load_add_place(options, document, error);
        return FALSE;
    }

    g_autoptr(SxFitProblem) problem = sx_document_make_fit_problem(system, &cause);
    if (!problem)
        return sx_usage_fail(error, "%s", cause->message);

    problem->threads = (guint)options->threads;

    g_autoptr(SxObjective) objective = sx_objective_new(problem, NULL);
    SxFitSearchOptions search = {(guint)own->starts};
    SxBestFit best;
    if (!sx_fit_search(objective, &search, &best, &cause))
        return sx_usage_fail(error, "%s", cause->message);

    g_autoptr(SxFitReport) report = sx_fit_report_new(objective, best.unknowns, &best, error);
    if (!report || (own->save && !save(own->save, problem, best.unknowns, error)))
        return FALSE;
    for (guint i = 0; i < report->remarks->len; i++)
        sx_output_warn("%s", (const char *)report->remarks->pdata[i]);

    g_autofree char *json = sx_fit_report_format_json(report);
    return sx_output_print(json, error);
}

const SxCommand sx_command_fit = {
    .name = "fit",
    .summary = N_("Fit parameters and starts to observations, as JSON"),
    .example = "model.phase --data counts.csv --params r,K,x",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(FitOptions),
    .run = run,
};
