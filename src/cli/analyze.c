#include "analysis/cycles/cycles.h"
#include "analysis/maps/smooth-map.h"
#include "analysis/ranges/outside.h"
#include "analysis/theory/invariance.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/usage.h"
#include "figure/findings-table.h"
#include "io/export/json-results.h"
#include "io/export/json-theory.h"

#include <glib/gi18n.h>

/* Of an equilibrium's eigenvectors. All those of a thousand variables would take 50 MB. */
#define MOST_COMPONENTS 65536

typedef struct {
    gboolean csv;
    gboolean latex;
} AnalyzeOptions;

static const SxOption own_options[] = {
    {"csv", SX_OPTION_FLAG, offsetof(AnalyzeOptions, csv),
     N_("Print the table of equilibria and cycles as CSV")},
    {"latex", SX_OPTION_FLAG, offsetof(AnalyzeOptions, latex), N_("Print that table as LaTeX")},
    {NULL},
};

static void
add_eigenvectors(SxJson *json, const SxModel *model, const SxEquilibrium *equilibrium)
{
    guint n = equilibrium->dimension;

    sx_json_begin_list(json, "eigenvectors", SX_JSON_BLOCK);
    for (guint k = 0; k < MIN(equilibrium->n_eigenvalues, MOST_COMPONENTS / n); k++) {
        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        for (guint i = 0; i < n; i++)
            sx_results_add_complex(json, model->variables[i].name,
                                   equilibrium->eigenvectors[k * n + i]);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static void
add_equilibria(SxJson *json, SxSystem *system, const GPtrArray *equilibria)
{
    const SxModel *model = sx_system_get_model(system);

    sx_json_begin_list(json, "equilibria", SX_JSON_BLOCK);
    for (guint i = 0; i < equilibria->len; i++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[i];

        sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
        sx_json_add_string(json, "type", sx_equilibrium_type_name(equilibrium->type));
        if (sx_equilibrium_is_hopf_point(equilibrium))
            sx_json_add_string(json, "kind", "hopf");
        sx_results_add_state(json, "state", model, equilibrium->state);
        sx_results_add_spectrum(json, "eigenvalues", equilibrium->eigenvalues,
                                equilibrium->n_eigenvalues);
        add_eigenvectors(json, model, equilibrium);
        sx_theory_add_local(json, system, equilibrium);
        if (equilibrium->type == SX_EQUILIBRIUM_DEGENERATE && sx_model_has_delays(model))
            sx_output_warn(_("with delays, the kind and the stability of the degenerate "
                             "equilibrium %u are not determined"),
                           i + 1);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static void
add_turns(SxJson *json, const SxSystem *system, const SxCycle *cycle)
{
    const SxModel *model = sx_system_get_model(system);

    sx_json_begin_object(json, "turns", SX_JSON_INLINE);
    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].is_angle)
            sx_json_add_number(json, model->variables[i].name,
                               sx_cycle_count_turns(cycle, system, i));
    }
    sx_json_end(json);
}

static void
add_angles(SxJson *json, const SxModel *model)
{
    sx_json_begin_object(json, "angles", SX_JSON_INLINE);
    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].is_angle)
            sx_results_add_range(json, model->variables[i].name, model->variables[i].range);
    }
    sx_json_end(json);
}

static void
add_cycles(SxJson *json, const SxSystem *system, const GPtrArray *cycles)
{
    const SxModel *model = sx_system_get_model(system);

    sx_json_begin_list(json, "cycles", SX_JSON_BLOCK);
    for (guint i = 0; i < cycles->len; i++) {
        const SxCycle *cycle = cycles->pdata[i];
        const SxSummary *turn = sx_orbit_get_summary(cycle->orbit);

        sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
        sx_json_add_boolean(json, "stable", cycle->stable);
        sx_json_add_number(json, "period", cycle->period);
        if (sx_system_get_turns(system) && !model->is_map)
            add_turns(json, system, cycle);
        sx_results_add_summary_field(json, "state", model, turn, offsetof(SxVariableSummary, final),
                                     FALSE);
        sx_results_add_extrema(json, model, turn);
        if (sx_model_has_delays(model))
            sx_json_add_string(json, "multipliers", NULL);
        else
            sx_results_add_spectrum(json, "multipliers", cycle->multipliers, cycle->n_multipliers);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static void
add_outside(SxJson *json, const SxSearch *search)
{
    const SxModel *model = sx_system_get_model(search->system);
    g_autoptr(SxOutside) outside = sx_outside_find(search);

    sx_json_begin_object(json, "outside", SX_JSON_BLOCK);
    sx_results_add_names(json, "ranges", model, outside->cut_off);
    add_equilibria(json, search->system, outside->equilibria);
    add_cycles(json, search->system, outside->cycles);
    sx_json_end(json);
    for (guint i = 0; i < model->n_variables; i++) {
        if (outside->cut_off[i])
            sx_output_warn(_("the range of %s cuts off an equilibrium or a cycle, listed under "
                             "“outside”; remove the range to search everywhere"),
                           model->variables[i].name);
    }
}

static void
add_leak(SxJson *json, const SxSearch *search, const SxInvariance *test)
{
    const SxModel *model = sx_system_get_model(search->system);

    sx_json_begin_object(json, "leak", SX_JSON_BLOCK);
    sx_json_add_number(json, "share", (double)test->n_leaking / test->n_tested);
    sx_results_add_state(json, "worst", model, test->worst);
    if (!sx_system_is_autonomous(search->system))
        sx_json_add_number(json, "time", test->time);

    sx_results_add_box(json, "extent", model, test->extent);
    sx_json_end(json);
}

static void
add_regions(SxJson *json, const SxSearch *search)
{
    const SxStudy *study = sx_system_get_study(search->system);
    g_autoptr(GPtrArray) tests = sx_invariance_test(search);

    sx_json_begin_list(json, "regions", SX_JSON_BLOCK);
    for (guint i = 0; i < tests->len; i++) {
        const SxInvariance *test = tests->pdata[i];

        sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
        sx_json_add_string(json, "label", study->regions[i].label);
        if (test->verdict == SX_INVARIANCE_UNTESTED)
            sx_json_add_string(json, "invariant", NULL);
        else
            sx_json_add_boolean(json, "invariant", test->verdict == SX_INVARIANCE_HOLDS);
        sx_json_add_number(json, "points_tested", test->n_tested);
        if (test->verdict == SX_INVARIANCE_LEAKS)
            add_leak(json, search, test);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const AnalyzeOptions *own = options->own;

    if (own->csv && own->latex)
        return sx_usage_fail(error, _("choose either %s or %s"), "--csv", "--latex");

    g_autoptr(SxSystem) system = sx_load_system(options, error);
    if (!system)
        return FALSE;

    const SxModel *model = sx_system_get_model(system);
    if (!sx_system_is_autonomous(system) && model->period == 0)
        sx_output_warn(_("the equations depend on time, so they have no equilibria; add a “period” "
                         "line to find their periodic solutions"));
    else if (model->is_map && sx_map_get_rhythm(system) == 0)
        sx_output_warn(
            _("the period is not a small whole number of steps, so no periodic solutions "
              "are sought"));

    if (sx_model_has_delays(model))
        sx_output_warn(
            _("with delays, only stable cycles are sought, and they have no multipliers"));

    SxSearch search = sx_load_search(options, system);
    g_autoptr(SxVerifiedEquilibria) verified = sx_verified_equilibria_new(&search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&search, verified->equilibria, NULL);

    if (own->csv || own->latex) {
        g_autofree char *table =
            (own->csv ? sx_findings_table_format_csv
                      : sx_findings_table_format_latex)(system, verified->equilibria, cycles);

        return sx_output_print(table, error);
    }

    g_autoptr(SxJson) json = sx_json_new();
    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    add_equilibria(json, system, verified->equilibria);
    sx_json_add_boolean(json, "complete", verified->complete);
    sx_results_add_box(json, "box", model, verified->box);
    sx_results_add_totals(json, system);
    add_cycles(json, system, cycles);
    if (sx_system_get_turns(system))
        add_angles(json, sx_system_get_model(system));
    if (sx_outside_applies(system))
        add_outside(json, &search);
    add_regions(json, &search);
    sx_theory_add_global(json, &search, verified->equilibria);
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

const SxCommand sx_command_analyze = {
    .name = "analyze",
    .summary = N_("Find equilibria and cycles, and test regions, as JSON"),
    .example = "rosenzweig-macarthur --set K=0.8",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(AnalyzeOptions),
    .run = run,
};
