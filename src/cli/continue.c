#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/peaks.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/progress-bar.h"
#include "cli/usage.h"
#include "figure/plots/diagram-view.h"
#include "io/export/diagram-table.h"
#include "io/export/json-results.h"
#include "io/export/locus-table.h"
#include "lang/value.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    char *parameter;
    char *parameters;
    char *range;
    gboolean csv;
    gboolean attractor;
    gboolean lyapunov;
} ContinueOptions;

static const SxOption own_options[] = {
    {"param", SX_OPTION_TEXT, offsetof(ContinueOptions, parameter), N_("The parameter to vary"),
     "P"},
    {"params", SX_OPTION_TEXT, offsetof(ContinueOptions, parameters),
     N_("Follow the bifurcations themselves in two parameters"), "P,Q"},
    {"range", SX_OPTION_TEXT, offsetof(ContinueOptions, range),
     N_("From A to B, not over the slider’s range"), "A:B"},
    {"csv", SX_OPTION_FLAG, offsetof(ContinueOptions, csv), N_("Print the branches as CSV")},
    {"attractor", SX_OPTION_FLAG, offsetof(ContinueOptions, attractor),
     N_("Print the points of the orbit diagram as CSV")},
    {"lyapunov", SX_OPTION_FLAG, offsetof(ContinueOptions, lyapunov),
     N_("Print the largest Lyapunov exponent as CSV")},
    {NULL},
};

static void
add_extrema(SxJson *json, const SxModel *model, const SxSolution *cycle)
{
    g_autofree SxSummary *summary = sx_summary_new(model->n_variables);

    for (guint i = 0; i < model->n_variables; i++) {
        summary->variables[i].min = cycle->extents[i].min;
        summary->variables[i].max = cycle->extents[i].max;
        summary->variables[i].log10_min = cycle->extents[i].log_min / G_LN10;
    }
    sx_results_add_extrema(json, model, summary);
}

static void
add_invader(SxJson *json, const SxModel *model, int invader)
{
    if (invader >= 0)
        sx_json_add_string(json, "invader", model->variables[invader].name);
}

static void
add_point(SxJson *json, const SxModel *model, const SxBifurcation *point)
{
    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_add_string(json, "type", sx_bifurcation_type_name(point->type));
    sx_json_add_number(json, "value", point->value);
    sx_results_add_state(json, "state", model, sx_bifurcation_get_state(point));
    add_invader(json, model, point->invader);
    if (point->branching != SX_BRANCHING_UNKNOWN)
        sx_json_add_string(json, "kind", sx_branching_name(point->branching));
    if (point->type == SX_BIFURCATION_HOPF || point->criticality != SX_CRITICALITY_DEGENERATE)
        sx_json_add_string(json, "criticality", sx_criticality_name(point->criticality));
    if (point->type == SX_BIFURCATION_HOPF || point->coefficient != 0)
        sx_json_add_number(json, "lyapunov_coefficient", point->coefficient);
    if (point->type == SX_BIFURCATION_HOPF) {
        sx_json_add_number(json, "period", 2 * G_PI / point->frequency);
    } else if (point->branch->of_cycles) {
        if (point->type != SX_BIFURCATION_HOMOCLINIC)
            sx_json_add_number(json, "period", point->solution->period);
        else
            sx_json_add_string(json, "kind", sx_loop_name(point->loop));
        add_extrema(json, model, point->solution);
    }
    sx_json_end(json);
}

static void
add_ends(SxJson *json, const SxBranchEnd ends[2])
{
    sx_json_begin_list(json, "ends", SX_JSON_INLINE);
    for (guint k = 0; k < 2; k++)
        sx_json_add_string(json, NULL, sx_branch_end_name(ends[k]));
    sx_json_end(json);
}

static void
add_branch(SxJson *json, const SxModel *model, const SxBranch *branch)
{
    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_add_string(json, "kind", branch->of_cycles ? "cycle" : "equilibrium");
    add_ends(json, branch->ends);
    sx_json_begin_list(json, "samples", SX_JSON_BLOCK);
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *sample = sx_branch_sample(branch, k);

        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        sx_json_add_number(json, "value", sample->value);
        sx_json_add_boolean(json, "stable", sample->stability == SX_STABLE);
        if (branch->of_cycles) {
            sx_json_add_number(json, "period", sample->period);
            add_extrema(json, model, sample);
        } else {
            sx_results_add_state(json, "state", model, sample->coordinates);
        }
        sx_json_end(json);
    }
    sx_json_end(json);
    sx_json_end(json);
}

static void
add_maxima(SxJson *json, const SxDiagram *diagram)
{
    const SxModel *model = sx_system_get_model(diagram->system);

    sx_json_begin_object(json, "maxima", SX_JSON_BLOCK);
    for (guint i = 0; i < model->n_variables + model->n_quantities; i++) {
        const SxSolution *peak = sx_peaks_find(diagram, i);

        if (!peak)
            continue;
        sx_json_begin_object(json, sx_model_coordinate_name(model, i), SX_JSON_INLINE);
        sx_json_add_number(json, "value", peak->value);
        sx_json_add_number(json, "max", peak->coordinates[i]);
        sx_results_add_state(json, "state", model, peak->coordinates);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static gboolean
print_diagram(const SxDiagram *diagram, GError **error)
{
    const SxModel *model = sx_system_get_model(diagram->system);
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_begin_list(json, "points", SX_JSON_BLOCK);
    for (guint k = 0; k < diagram->points->len; k++)
        add_point(json, model, sx_diagram_point(diagram, k));
    sx_json_end(json);
    if (model->n_states > 0)
        sx_json_add_string(json, "environment", model->states[0]);
    add_maxima(json, diagram);
    sx_json_begin_list(json, "branches", SX_JSON_BLOCK);
    for (guint k = 0; k < diagram->branches->len; k++)
        add_branch(json, model, diagram->branches->pdata[k]);
    sx_json_end(json);
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

static void
add_location(SxJson *json, const SxBifurcationSet *set, const SxLocusSample *sample)
{
    const SxModel *model = sx_system_get_model(set->system);

    sx_json_begin_object(json, "values", SX_JSON_INLINE);
    for (guint k = 0; k < G_N_ELEMENTS(set->sweeps); k++)
        sx_json_add_number(json, model->parameters[set->sweeps[k].parameter].name,
                           sample->values[k]);
    sx_json_end(json);
    sx_results_add_state(json, "state", model, sample->state);
}

static void
add_locus(SxJson *json, const SxBifurcationSet *set, const SxLocus *locus)
{
    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_add_string(json, "type", sx_bifurcation_type_name(locus->type));
    add_invader(json, sx_system_get_model(set->system), locus->invader);
    add_ends(json, locus->ends);
    sx_json_begin_list(json, "samples", SX_JSON_BLOCK);
    for (guint k = 0; k < locus->samples->len; k++) {
        const SxLocusSample *sample = sx_locus_sample(locus, k);

        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        add_location(json, set, sample);
        sx_json_add_boolean(json, "attracting", sample->attracting);
        if (locus->type == SX_BIFURCATION_HOPF)
            sx_json_add_string(json, "criticality", sx_criticality_name(sample->criticality));
        if (locus->type == SX_BIFURCATION_HOMOCLINIC)
            sx_json_add_string(json, "kind", sx_loop_name(sample->loop));
        else if (sample->period > 0)
            sx_json_add_number(json, "period", sample->period);
        sx_json_end(json);
    }
    sx_json_end(json);
    sx_json_end(json);
}

static gboolean
print_set(const SxBifurcationSet *set, GError **error)
{
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_begin_list(json, "points", SX_JSON_BLOCK);
    for (guint k = 0; k < set->codim2_points->len; k++) {
        const SxCodim2Point *codim2 = sx_bifurcation_set_point(set, k);

        sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
        sx_json_add_string(json, "type", sx_codim2_type_name(codim2->type));
        add_location(json, set, codim2->sample);
        sx_json_end(json);
    }
    sx_json_end(json);
    sx_json_begin_list(json, "curves", SX_JSON_BLOCK);
    for (guint k = 0; k < set->loci->len; k++)
        add_locus(json, set, set->loci->pdata[k]);
    sx_json_end(json);
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

static void
warn_of_notes(const SxModel *model, guint notes, const gboolean *cut_off)
{
    for (guint note = 1; note <= notes; note <<= 1) {
        if (notes & note && note != SX_DIAGRAM_NOTE_CUT_OFF)
            sx_output_warn("%s", sx_diagram_note_describe(note));
    }
    for (guint i = 0; i < model->n_variables; i++) {
        if (cut_off[i])
            sx_output_warn(_("the range of %s cuts off a curve; remove the range to follow it"),
                           model->variables[i].name);
    }
}

static void
warn_of_shortcomings(const SxDiagram *diagram)
{
    const SxModel *model = sx_system_get_model(diagram->system);

    warn_of_notes(model, diagram->notes, diagram->cut_off);
    for (guint k = 0; k < diagram->branches->len; k++) {
        const SxBranch *branch = diagram->branches->pdata[k];

        for (guint side = 0; side < G_N_ELEMENTS(branch->ends); side++) {
            const SxSolution *end = sx_branch_end_sample(branch, side);

            if (sx_branch_end_is_failure(branch->ends[side]))
                sx_output_warn(_("branch %u ends at %s = %s: %s"), k + 1,
                               model->parameters[diagram->sweep.parameter].name,
                               sx_number_format(end->value).text,
                               sx_branch_end_describe(branch->ends[side]));
        }
    }
}

static gboolean
read_range(const char *text, SxSweep *sweep, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, ":", -1);
    SxRange range = {0, 0};

    if (g_strv_length(ends) != 2 || !sx_value_parse(ends[0], &range.lo, NULL) ||
        !sx_value_parse(ends[1], &range.hi, NULL))
        return sx_usage_fail(error, _("--range takes two numbers, as in 0.3:0.8, not “%s”"), text);
    if (range.lo == range.hi || !isnormal(range.hi - range.lo))
        return sx_usage_fail(
            error, _("--range needs two different ends a finite way apart, not “%s”"), text);
    sweep->range = (SxRange){MIN(range.lo, range.hi), MAX(range.lo, range.hi)};
    sweep->log = sweep->log && sweep->range.lo > 0;
    return TRUE;
}

static gboolean
print_attractor(SxSystem *system, SxSweep sweep, const ContinueOptions *own, GError **error)
{
    const SxDocument *document = sx_document_of(system);
    SxOrbitDiagramView view = {sweep, document->diagram->value.coordinate,
                               .with_exponents = own->lyapunov,
                               .transient = document->portrait->transient};
    SxOrbitDiagramSize size =
        sx_orbit_diagram_choose_size(system, document->model.is_map && !own->lyapunov);

    size.n_columns = own->lyapunov ? 0 : size.n_columns;

    g_autoptr(SxOrbitDiagram) diagram = sx_orbit_diagram_new(system, view, size, 0, NULL);
    g_autofree char *table =
        (own->lyapunov ? sx_exponent_table_format : sx_orbit_diagram_table_format)(diagram);
    return sx_output_print(table, error);
}

static gboolean
run_diagram(SxSystem *system, const ContinueOptions *own, GError **error)
{
    const SxDocument *document = sx_document_of(system);
    SxSweep sweep = sx_sweep_of_axis(&document->model, &document->diagram->along);

    if (own->range && !read_range(own->range, &sweep, error))
        return FALSE;
    if (own->attractor || own->lyapunov)
        return print_attractor(system, sweep, own, error);

    SxProgressBar progress = sx_progress_bar_begin(_("Equilibria"));
    SxMonitor watch = {.progress = sx_progress_bar_show, .data = &progress};
    g_autoptr(SxDiagram) equilibria = sx_diagram_new(system, sweep, &watch);

    progress.title = _("Cycles");

    g_autoptr(SxDiagram) diagram = sx_diagram_with_cycles(equilibria, &watch);
    sx_progress_bar_end(&progress);
    warn_of_shortcomings(diagram);
    if (!own->csv)
        return print_diagram(diagram, error);

    g_autofree char *table = sx_diagram_table_format(diagram);
    return sx_output_print(table, error);
}

static gboolean
run_set(SxSystem *system, const ContinueOptions *own, GError **error)
{
    const SxDocument *document = sx_document_of(system);
    SxSweep sweeps[] = {sx_sweep_of_axis(&document->model, &document->regimes->axes[0]),
                        sx_sweep_of_axis(&document->model, &document->regimes->axes[1])};
    SxProgressBar progress = sx_progress_bar_begin(_("Bifurcations"));
    g_autoptr(SxBifurcationSet) set = sx_bifurcation_set_new(
        system, sweeps, &(SxMonitor){.progress = sx_progress_bar_show, .data = &progress});

    sx_progress_bar_end(&progress);
    warn_of_notes(&document->model, set->notes, set->cut_off);
    if (!own->csv)
        return print_set(set, error);

    g_autofree char *table = sx_locus_table_format(set);
    return sx_output_print(table, error);
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const ContinueOptions *own = options->own;

    if (own->parameters && (own->parameter || own->range))
        return sx_usage_fail(error, _("--params goes with neither --param nor --range"));

    if (own->parameters && own->attractor)
        return sx_usage_fail(error, _("%s and %s cannot go together"), "--params", "--attractor");
    if (own->lyapunov && (own->parameters || own->attractor))
        return sx_usage_fail(error, _("%s and %s cannot go together"),
                             own->parameters ? "--params" : "--attractor", "--lyapunov");

    g_autoptr(SxDocument) document = sx_load_document(options, error);
    if (!document || !(own->parameters ? sx_load_choose_regimes(&document, own->parameters, error)
                                       : sx_load_choose_diagram(&document, own->parameter, error)))
        return FALSE;

    g_autoptr(SxSystem) system = sx_load_compile(options, document, error);
    return system && (own->parameters ? run_set : run_diagram)(system, own, error);
}

const SxCommand sx_command_continue = {
    .name = "continue",
    .summary = N_("Follow equilibria and cycles along a parameter, as JSON"),
    .example = "rosenzweig-macarthur --param K",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(ContinueOptions),
    .run = run,
};
