/* Scattered points come first: in the box, at all sizes, and close round the equilibria. If none
 * refutes the claim, sign-proof.h tries to prove it, first everywhere and then in the box alone. A
 * claim that is only tested can fail in a region so small that no point falls in it. */
#include "analysis/theory/candidate.h"

#include "analysis/domain.h"
#include "analysis/equilibria/equilibrium.h"
#include "analysis/theory/sign-proof.h"
#include "model/algebra/symbolic.h"
#include "model/graph/node-evaluator.h"
#include "model/graph/shorthand.h"
#include "model/structure/totals.h"

#include <glib/gi18n.h>

#define MOST_POINTS 6000
#define LEAST_POINTS 200
#define OPERATIONS_OF_THE_TEST 2e6
#define DECADES_ROUND_EQUILIBRIA 6
#define MAX_ENVIRONMENTS 16

typedef enum {
    POINTS_IN_BOX,
    POINTS_NEAR_ZERO,
    POINTS_ROUND_EQUILIBRIA,
    POINTS_AT_ALL_SIZES,
    N_POINT_SETS,
} PointSet;

/* The time is one more variable, after the model's. */
typedef struct {
    const SxSearch *search;
    const GPtrArray *equilibria;
    const SxTotals *totals; /* that are held; or NULL */
    SxDomain *domain;
    guint n;
    SxRange *box;
    SxRange *everywhere;
    double *point;
    SxCandidate *result;
} Test;

static void
candidate_free(gpointer data)
{
    SxCandidate *self = data;

    g_free(self->negative.state);
    g_free(self->positive.state);
    g_free(self->box);
    g_free(self);
}

/* Keeps the point at hand if it is the first with its sign. */
static void
note_value(Test *self, double value)
{
    SxWitness *witness = value < 0 ? &self->result->negative : &self->result->positive;

    self->result->n_tested += !isnan(value);
    if (!(fabs(value) > 0) || witness->state)
        return;
    *witness =
        (SxWitness){g_memdup2(self->point, self->n * sizeof(double)), self->point[self->n], value};
    if (self->totals)
        sx_totals_complete(self->totals, witness->state);
}

static void
choose_point(Test *self, PointSet set, guint index)
{
    const SxSearch *search = self->search;
    guint n_equilibria = self->equilibria ? self->equilibria->len : 0;

    if (set == POINTS_AT_ALL_SIZES)
        sx_domain_scatter(self->domain, search, index, self->point);
    else if (set == POINTS_NEAR_ZERO)
        sx_search_scatter_near_zero(search, index, self->point);
    else
        sx_search_scatter(search, index, self->point);
    for (guint i = 0; set == POINTS_ROUND_EQUILIBRIA && n_equilibria > 0 && i < self->n; i++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[index % n_equilibria];
        double radius = pow(0.1, 1 + index / n_equilibria % DECADES_ROUND_EQUILIBRIA);
        double offset =
            radius * sx_search_width(search, i) * (2 * sx_search_sequence(index, i) - 1);

        self->point[i] =
            CLAMP(equilibrium->state[i] + offset, self->everywhere[i].lo, self->everywhere[i].hi);
    }
    self->point[self->n] = self->box[self->n].hi * sx_search_sequence(index, self->n);
}

static void
test_points(Test *self, SxSignProof *proof)
{
    double count = OPERATIONS_OF_THE_TEST / sx_sign_proof_cost(proof);

    count = CLAMP(count, LEAST_POINTS, MOST_POINTS) / N_POINT_SETS;
    for (PointSet set = 0; set < N_POINT_SETS && !sx_search_is_cancelled(self->search); set++) {
        for (guint k = 0; k < count; k++) {
            choose_point(self, set, k);
            note_value(self, sx_sign_proof_evaluate(proof, self->point));
        }
    }
}

static gboolean
is_refuted(const SxCandidate *self)
{
    return self->positive.state && (self->kind == SX_CANDIDATE_LYAPUNOV || self->negative.state);
}

/* Returns whether the verdict is certain. */
static gboolean
decide(Test *self, SxSignProof *proof)
{
    SxCandidate *result = self->result;

    test_points(self, proof);
    if (sx_sign_proof_vanishes(proof) && !result->negative.state && !result->positive.state)
        return TRUE;

    const SxRange *boxes[] = {self->everywhere, self->box};
    int sign = result->positive.state ? 1 : -1;
    for (guint k = 0; k < 2 && !is_refuted(result); k++) {
        if (k > 0 && sx_box_equal(boxes[0], boxes[1], self->n + 1))
            break;

        SxSignOutcome outcome =
            sx_sign_proof_run(proof, sign, boxes[k], self->point, self->search->cancellable);
        if (outcome == SX_SIGN_REFUTED)
            note_value(self, sx_sign_proof_evaluate(proof, self->point));
        if (outcome == SX_SIGN_PROVED && k > 0)
            memcpy(result->box, self->box, self->n * sizeof(SxRange));
        if (outcome == SX_SIGN_PROVED)
            return result->negative.state || result->positive.state;
    }
    return is_refuted(result);
}

/* Each variable that a total gives is an affine function of the rest. Those that cannot be negative
 * are added to @amounts. */
static void
hold_totals(const Test *self, SxSymbolic *symbolic, const SxNode **images, GPtrArray *amounts)
{
    SxGraph *graph = symbolic->graph;
    const guint *order = sx_totals_get_order(self->totals);
    guint kept = self->n - sx_totals_count(self->totals);
    g_autofree double *vector = g_new0(double, self->n);

    sx_totals_complete(self->totals, vector);
    for (guint k = kept; k < self->n; k++)
        images[order[k]] = NUMBER(vector[order[k]]);
    for (guint j = 0; j < kept; j++) {
        memset(vector, 0, self->n * sizeof(double));
        vector[order[j]] = 1;
        sx_totals_complete_direction(self->totals, vector);
        for (guint k = kept; k < self->n; k++)
            images[order[k]] =
                sx_graph_add_product(graph, images[order[k]], NUMBER(vector[order[k]]),
                                     sx_symbolic_variable(symbolic, order[j]));
    }
    for (guint k = kept; k < self->n; k++) {
        if (sx_system_is_nonnegative(self->search->system, order[k]))
            g_ptr_array_add(amounts, (gpointer)images[order[k]]);
    }
}

/* Puts numbers for the parameters, a variable for the time, and the totals' formulas. */
static void
prepare(const Test *self, SxSymbolic *symbolic, const SxNode *nodes[2], GPtrArray *amounts)
{
    const SxModel *model = symbolic->model;
    g_autofree const SxNode **values = g_new(const SxNode *, model->n_parameters + 1);
    g_autofree const SxNode **images = g_new0(const SxNode *, self->n);
    const SxNode *time = sx_symbolic_variable(symbolic, self->n);

    for (guint k = 0; k < model->n_parameters; k++)
        values[k] = sx_graph_constant(symbolic->graph, model->parameters[k].value);
    if (self->totals)
        hold_totals(self, symbolic, images, amounts);
    sx_symbolic_substitute(symbolic, SX_NODE_PARAMETER, values, nodes, 2);
    sx_symbolic_substitute(symbolic, SX_NODE_VARIABLE, images, nodes, 2);
    sx_symbolic_substitute(symbolic, SX_NODE_TIME, &time, nodes, 2);
}

/* The equilibrium at which V is least; NULL if V has a value at none. */
static double *
find_centre(const Test *self, SxSymbolic *symbolic, const SxNode *candidate)
{
    g_autoptr(SxNodeEvaluator) evaluator = sx_node_evaluator_new(symbolic->graph, &candidate, 1);
    g_autofree double *point = g_new0(double, self->n + 1);
    double *centre = NULL, least = INFINITY;

    for (guint k = 0; self->equilibria && k < self->equilibria->len; k++) {
        memcpy(point, ((SxEquilibrium *)self->equilibria->pdata[k])->state,
               self->n * sizeof *point);
        sx_node_evaluator_run(evaluator, 0, point, NULL);
        if (sx_node_evaluator_get(evaluator, candidate) < least) {
            least = sx_node_evaluator_get(evaluator, candidate);
            g_free(centre);
            centre = g_memdup2(point, (self->n + 1) * sizeof *point);
        }
    }
    return centre;
}

static gboolean
decide_for(Test *self, SxSystem *system)
{
    const SxStudy *study = sx_system_get_study(system);
    gboolean is_lyapunov = self->result->kind == SX_CANDIDATE_LYAPUNOV;
    g_autoptr(SxSymbolic) symbolic = sx_symbolic_new(system);
    g_autoptr(GPtrArray) amounts = g_ptr_array_new();
    const SxNode *nodes[] = {
        is_lyapunov ? sx_symbolic_copy(symbolic, SX_FORMULA_LYAPUNOV, 1)
                    : sx_symbolic_copy(symbolic, SX_FORMULA_DULAC, 0),
        sx_lowering_run(symbolic->lowering, is_lyapunov ? study->lyapunov : study->dulac),
    };

    prepare(self, symbolic, nodes, amounts);

    g_autofree double *centre = is_lyapunov ? find_centre(self, symbolic, nodes[1]) : NULL;
    g_autoptr(SxSignProof) proof = sx_sign_proof_new(
        &(SxSignProblem){symbolic->graph, nodes[0], nodes[1], (const SxNode **)amounts->pdata,
                         amounts->len, self->n + 1, centre, self->box});
    return decide(self, proof);
}

static const char *
find_problem(const Test *self, SxCandidateKind kind)
{
    const SxModel *model = sx_system_get_model(self->search->system);

    if (sx_model_has_delays(model))
        return _("with delays the state is a whole past, so a function of one point cannot decide");
    if (model->n_states > MAX_ENVIRONMENTS)
        return _("the environment has too many states to test");
    if (kind == SX_CANDIDATE_DULAC &&
        (model->is_map || !sx_system_is_autonomous(self->search->system) || model->n_states > 0 ||
         self->n - (self->totals ? sx_totals_count(self->totals) : 0) != 2))
        return _("Dulac’s test is for a flow of two variables that does not change with time");
    return NULL;
}

/* A candidate must serve in each state of the environment. */
static SxCandidate *
test_candidate(Test *self, SxCandidateKind kind)
{
    SxSystem *system = self->search->system;
    SxCandidate *result = self->result = g_new(SxCandidate, 1);

    *result = (SxCandidate){kind, find_problem(self, kind),
                            .box = g_memdup2(self->everywhere, self->n * sizeof(SxRange))};
    if (result->problem)
        return result;
    result->proved = decide_for(self, system);
    for (guint k = 1; k < sx_system_get_model(system)->n_states && !is_refuted(result); k++) {
        g_autoptr(SxSystem) other = sx_system_in_state(system, k);

        result->proved &= decide_for(self, other);
    }
    if (result->n_tested == 0)
        result->problem = _("it has no value at any point that was tried");
    result->proved |= is_refuted(result);
    result->vanishes = !result->negative.state && !result->positive.state;
    result->holds = !is_refuted(result) && (kind == SX_CANDIDATE_LYAPUNOV || !result->vanishes);
    return result;
}

GPtrArray *
sx_candidates_test(const SxSearch *search, const GPtrArray *equilibria)
{
    SxSystem *system = search->system;
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    const SxTotals *totals = sx_system_get_totals(system);
    guint n = model->n_variables;
    g_autofree SxDomain *domain = sx_domain_new(search);
    g_autofree SxRange *box = g_new(SxRange, n + 1), *everywhere = g_new(SxRange, n + 1);
    g_autofree double *point = g_new(double, n + 1);
    Test self = {search,     equilibria, sx_totals_are_held(totals) ? totals : NULL, domain, n, box,
                 everywhere, point};
    GPtrArray *results = g_ptr_array_new_with_free_func(candidate_free);

    for (guint i = 0; i < n; i++) {
        box[i] = everywhere[i] = search->box[i];
        if (domain[i].open)
            everywhere[i] = (SxRange){domain[i].limits.lo < 0 ? -INFINITY : 0, INFINITY};
    }
    box[n] = everywhere[n] = (SxRange){0, fmax(model->period, fabs(study->time))};
    if (study->lyapunov)
        g_ptr_array_add(results, test_candidate(&self, SX_CANDIDATE_LYAPUNOV));
    if (study->dulac)
        g_ptr_array_add(results, test_candidate(&self, SX_CANDIDATE_DULAC));
    return results;
}
