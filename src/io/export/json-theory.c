#include "io/export/json-theory.h"

#include "analysis/theory/candidate.h"
#include "analysis/theory/centre-manifold.h"
#include "analysis/theory/infection.h"
#include "analysis/theory/jacobian.h"
#include "analysis/theory/modes.h"
#include "analysis/theory/reproduction.h"
#include "io/export/json-results.h"
#include "model/quantities.h"

#define MAX_JACOBIAN_ROWS 64

static void
add_matrix(SxJson *json, const char *key, SxMatrix matrix)
{
    sx_json_begin_list(json, key, SX_JSON_BLOCK);
    for (guint i = 0; i < matrix.rows; i++) {
        sx_json_begin_list(json, NULL, SX_JSON_INLINE);
        for (guint j = 0; j < matrix.columns; j++)
            sx_json_add_number(json, NULL, matrix.values[i * matrix.columns + j] + 0.0);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static void
add_quantities(SxJson *json, const char *key, SxSystem *system, const double *state)
{
    g_autoptr(GArray) values =
        state ? sx_quantities_list(system, state) : sx_quantities_list_constants(system);

    if (values->len == 0)
        return;
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    for (guint k = 0; k < values->len; k++) {
        SxNamedValue named = g_array_index(values, SxNamedValue, k);

        sx_json_add_number(json, named.definition->name, named.value);
    }
    sx_json_end(json);
}

static void
add_modes(SxJson *json, const SxDispersion *dispersion)
{
    if (dispersion->problem) {
        sx_json_add_string(json, "modes", NULL);
        sx_json_add_string(json, "modes_problem", dispersion->problem);
        return;
    }
    sx_json_add_string(json, "edges", sx_edges_name(dispersion->edges));
    sx_json_begin_list(json, "modes", SX_JSON_BLOCK);
    for (const SxWaveMode *mode = dispersion->modes; mode < dispersion->modes + dispersion->count;
         mode++) {
        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        sx_json_add_number(json, "mode", mode->numbers[0]);
        if (dispersion->is_grid)
            sx_json_add_number(json, "mode_across", mode->numbers[1]);
        sx_json_add_number(json, "wavenumber", mode->wavenumber);
        sx_json_add_number(json, "rate", mode->rate);
        sx_json_add_number(json, "frequency", mode->frequency);
        sx_json_end(json);
    }
    sx_json_end(json);
}

void
sx_theory_add_local(SxJson *json, SxSystem *system, const SxEquilibrium *equilibrium)
{
    SxLocalType local = sx_local_type_find(system, equilibrium);
    SxInvariants invariants = sx_jacobian_get_invariants(sx_system_get_model(system), equilibrium);
    g_autofree SxDispersion *dispersion = sx_dispersion_find(system, equilibrium);
    g_auto(SxArena) arena = {0};

    if (equilibrium->type == SX_EQUILIBRIUM_DEGENERATE) {
        sx_json_add_string(json, "kind", sx_degenerate_kind_name(local.kind));
        sx_json_add_number(json, "order", local.order);
    }
    if (!isnan(local.index))
        sx_json_add_number(json, "index", local.index);
    if (equilibrium->dimension <= MAX_JACOBIAN_ROWS) {
        SxMatrix jacobian = sx_jacobian_find(system, equilibrium, FALSE, &arena);

        if (jacobian.rows > 0)
            add_matrix(json, "jacobian", jacobian);
    }
    sx_json_add_number(json, "trace", invariants.trace);
    sx_json_add_number(json, "determinant", invariants.determinant);
    add_quantities(json, "quantities", system, equilibrium->state);
    if (dispersion)
        add_modes(json, dispersion);
}

static void
add_variables(SxJson *json, const char *key, const SxModel *model, const guint *variables,
              guint count)
{
    sx_json_begin_list(json, key, SX_JSON_INLINE);
    for (guint k = 0; k < count; k++)
        sx_json_add_string(json, NULL, model->variables[variables[k]].name);
    sx_json_end(json);
}

static void
add_dependence(SxJson *json, const SxReproduction *reproduction)
{
    const SxModel *model = sx_system_get_model(reproduction->system);
    g_autoptr(GArray) thresholds = sx_reproduction_find_thresholds(reproduction, NULL);

    sx_json_begin_object(json, "sensitivities", SX_JSON_INLINE);
    for (guint p = 0; p < model->n_parameters; p++)
        sx_json_add_number(json, model->parameters[p].name, reproduction->sensitivities[p]);
    sx_json_end(json);
    sx_json_begin_list(json, "thresholds", SX_JSON_BLOCK);
    for (guint k = 0; k < thresholds->len; k++) {
        SxEpidemicThreshold threshold = g_array_index(thresholds, SxEpidemicThreshold, k);

        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        sx_json_add_string(json, "parameter", model->parameters[threshold.parameter].name);
        sx_json_add_number(json, "value", threshold.value);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static void
add_reproduction(SxJson *json, const SxSearch *search, const GPtrArray *equilibria)
{
    const SxModel *model = sx_system_get_model(search->system);
    const SxStudy *study = sx_system_get_study(search->system);

    if (study->n_infected == 0) {
        g_autoptr(GArray) suggested = sx_infection_suggest(search->system, TRUE);

        if (suggested->len > 0)
            add_variables(json, "suggested_infected", model, (guint *)suggested->data,
                          suggested->len);
        return;
    }

    g_autoptr(SxReproduction) reproduction = sx_reproduction_find(search, equilibria);
    sx_json_begin_object(json, "reproduction_number", SX_JSON_BLOCK);
    sx_json_add_number(json, "value", reproduction->value);
    add_variables(json, "infected", model, study->infected, study->n_infected);
    if (reproduction->problem) {
        sx_json_add_string(json, "problem", reproduction->problem);
    } else {
        sx_results_add_state(json, "state", model, reproduction->state);
        sx_json_add_boolean(json, "state_is_stable", !reproduction->unstable);
        add_matrix(json, "F", reproduction->f);
        add_matrix(json, "V", reproduction->v);
        add_dependence(json, reproduction);
    }
    sx_json_end(json);
}

static void
add_witness(SxJson *json, const char *key, SxSystem *system, SxWitness witness)
{
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    sx_results_add_state(json, "state", sx_system_get_model(system), witness.state);
    if (!sx_system_is_autonomous(system))
        sx_json_add_number(json, "time", sx_system_get_model(system)->start_time + witness.time);
    sx_json_add_number(json, "value", witness.value);
    sx_json_end(json);
}

static void
add_candidate(SxJson *json, SxSystem *system, const SxCandidate *candidate)
{
    gboolean is_lyapunov = candidate->kind == SX_CANDIDATE_LYAPUNOV;

    sx_json_begin_object(json, is_lyapunov ? "lyapunov" : "dulac", SX_JSON_BLOCK);
    if (candidate->problem) {
        sx_json_add_string(json, "holds", NULL);
        sx_json_add_string(json, "problem", candidate->problem);
        sx_json_end(json);
        return;
    }
    sx_json_add_boolean(json, "holds", candidate->holds);
    sx_json_add_boolean(json, "proved", candidate->proved);
    if (candidate->holds || candidate->vanishes)
        sx_json_add_number(json, "sign",
                           (candidate->positive.state != NULL) -
                               (candidate->negative.state != NULL));
    sx_results_add_box(json, "box", sx_system_get_model(system), candidate->box);
    sx_json_add_number(json, "points_tested", candidate->n_tested);
    if (!candidate->holds && !candidate->vanishes) {
        sx_json_begin_list(json, "counterexample", SX_JSON_BLOCK);
        add_witness(json, NULL, system, candidate->positive);
        if (!is_lyapunov)
            add_witness(json, NULL, system, candidate->negative);
        sx_json_end(json);
    }
    sx_json_end(json);
}

void
sx_theory_add_global(SxJson *json, const SxSearch *search, const GPtrArray *equilibria)
{
    g_autoptr(GPtrArray) candidates = sx_candidates_test(search, equilibria);

    add_quantities(json, "constants", search->system, NULL);
    add_reproduction(json, search, equilibria);
    for (guint k = 0; k < candidates->len; k++)
        add_candidate(json, search->system, candidates->pdata[k]);
}
