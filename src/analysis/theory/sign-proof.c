/* Branch and bound. A box is done once the function's enclosure has the sign, or else is halved.
 *
 * That alone fails wherever the function touches 0, as the rate of a Lyapunov function does at the
 * equilibrium. So it is also multiplied out over a common denominator, where like terms cancel, and
 * its numerator is written in the distances u from the centre as uᵀA(u)u + rest. Cholesky's method
 * in intervals then shows that A is semidefinite all over a box.
 *
 * Terms that cancel to twelve digits count as 0. It cannot decide a function that touches 0 along a
 * curved or slanting line, or only by an identity between exp, ln or sin. */
#include "analysis/theory/sign-proof.h"

#include "model/algebra/polynomial.h"
#include "model/graph/node-evaluator.h"
#include "model/graph/shorthand.h"
#include "model/tape/interval-evaluator.h"

#define MOST_TERMS 2000
#define MOST_OPERATIONS 6e6 /* of one run */
#define MOST_BOXES 40000
#define MAX_QUADRATIC_DIMENSION 16
#define CLEAR_OF_ROUNDING 1e3 /* widths of the enclosure at a point */
#define NUDGE 1e-10
#define N_NUDGES 4
#define GROWTH 8 /* of the pieces that are cut off an infinite side */

/* The outputs of a form's evaluator. The upper triangle of A follows. */
enum {
    FACTOR,
    NUMERATOR,
    REST,
    QUADRATIC
};

struct SxSignProof {
    SxSignProblem problem;
    SxIntervalEvaluator *plain;    /* the function, the guard, the amounts */
    SxIntervalEvaluator *forms[2]; /* about 0 and about the centre */
    guint n_forms;
    guint n_quadratic; /* the side of A; 0 if there is none */
    gboolean vanishes;
    gboolean *matters; /* whether it is of use to halve a variable */
    SxInterval *point;
    SxNodeEvaluator
        *rough; /* only if it calls a routine, whose bounds are too wide to tell signs */
};

typedef struct {
    SxAlgebra algebra;
    guint n;
    const SxNode **distances; /* the atoms u */
} Form;

static guint
count_degree(const Form *self, const SxMonomial *term)
{
    guint degree = 0;

    for (guint i = 0; i < self->n; i++)
        degree += (guint)sx_monomial_exponent(term, self->distances[i]);
    return degree;
}

/* Which uᵢuⱼ to take out of @term: a square if it has one. A variable that has a term of the first
 * degree has no place in A, and is taken out alone. Each index is n if there is none. */
static void
choose_pair(const Form *self, const SxMonomial *term, const gboolean *linear, guint pair[2])
{
    pair[0] = pair[1] = self->n;
    for (guint i = 0; i < self->n; i++) {
        int exponent = sx_monomial_exponent(term, self->distances[i]);

        if (exponent > 0 && linear[i]) {
            pair[0] = i;
            pair[1] = self->n;
            return;
        }
        if (exponent > 1 && (pair[0] != pair[1] || pair[0] == self->n))
            pair[0] = pair[1] = i;
        else if (exponent > 0 && pair[1] == self->n)
            pair[pair[0] < self->n] = i;
    }
}

/* Writes the outputs from REST on. */
static void
split_quadratic(Form *self, SxPolynomial numerator, const SxNode **outputs)
{
    SxAlgebra *algebra = &self->algebra;
    SxGraph *graph = algebra->graph;
    guint n = self->n;
    gboolean linear[MAX_QUADRATIC_DIMENSION] = {FALSE};
    g_autofree SxPolynomial *parts = g_new0(SxPolynomial, (gsize)(n + 1) * (n + 1));

    for (guint k = 0; k < numerator.n_terms; k++) {
        for (guint i = 0; i < n && count_degree(self, &numerator.terms[k]) == 1; i++)
            linear[i] |= sx_monomial_exponent(&numerator.terms[k], self->distances[i]) > 0;
    }
    for (guint k = 0; k < numerator.n_terms; k++) {
        SxPolynomial term = {1, &numerator.terms[k]};
        guint pair[2];

        choose_pair(self, term.terms, linear, pair);
        for (guint side = 0; side < 2 && pair[side] < n; side++)
            term = sx_polynomial_multiply(
                algebra, term, sx_polynomial_of_atom(algebra, self->distances[pair[side]], -1));

        SxPolynomial *part = &parts[pair[0] * (n + 1) + pair[1]];
        *part = sx_polynomial_add(algebra, *part, term);
    }
    outputs[REST] = sx_polynomial_to_node(algebra, parts[n * (n + 1) + n]);
    for (guint i = 0; i < n; i++) {
        outputs[REST] =
            sx_graph_add_product(graph, outputs[REST], self->distances[i],
                                 sx_polynomial_to_node(algebra, parts[i * (n + 1) + n]));
        for (guint j = 0; j < n; j++)
            outputs[QUADRATIC + i * n + j] = MUL(
                NUMBER(i == j ? 1 : 0.5), sx_polynomial_to_node(algebra, parts[i * (n + 1) + j]));
    }
}

/* Only the sign of the factor counts, so its even powers are left out. */
static const SxNode *
write_sign(SxGraph *graph, SxMonomial factor)
{
    const SxNode *product = NUMBER(1);

    for (guint i = 0; i < factor.n_powers; i++)
        product = factor.powers[i].exponent % 2 ? MUL(product, factor.powers[i].atom) : product;
    return product;
}

static void
mark_variables(SxSignProof *self, const SxNode *root)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->problem.graph, &root, 1);

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (node->kind == SX_NODE_VARIABLE)
            self->matters[node->index] = TRUE;
    }
}

static void
add_forms(SxSignProof *self)
{
    const SxSignProblem *problem = &self->problem;
    SxGraph *graph = problem->graph;
    guint n = self->n_quadratic;
    const SxNode *distances[MAX_QUADRATIC_DIMENSION];
    g_autofree const SxNode **outputs = g_new(const SxNode *, QUADRATIC + n * n);
    Form form = {{graph, MOST_TERMS}, n, distances};
    SxAlgebra *algebra = &form.algebra;
    SxMonomial factor;
    SxPolynomial numerator = sx_polynomial_find_numerator(
        algebra, sx_polynomial_expand(algebra, problem->function), &factor);

    self->vanishes = numerator.n_terms == 0 && !algebra->exhausted;
    outputs[FACTOR] = write_sign(graph, factor);
    for (guint k = 0; k < (problem->centre && n > 0 ? 2U : 1U); k++) {
        for (guint i = 0; i < n; i++) {
            const SxNode *variable = sx_graph_input(graph, SX_NODE_VARIABLE, i);
            const SxNode *centre = NUMBER(k > 0 ? problem->centre[i] : 0);

            distances[i] = SUB(variable, centre);
            if (distances[i] != variable)
                numerator = sx_polynomial_substitute(
                    algebra, numerator, variable,
                    sx_polynomial_add(algebra, sx_polynomial_of_atom(algebra, distances[i], 1),
                                      sx_polynomial_expand(algebra, centre)));
        }
        outputs[NUMERATOR] = sx_polynomial_to_node(algebra, numerator);
        split_quadratic(&form, numerator, outputs);
        if (algebra->exhausted)
            break;
        mark_variables(self, outputs[NUMERATOR]);
        self->forms[self->n_forms++] =
            sx_interval_evaluator_new_for_nodes(graph, outputs, QUADRATIC + n * n, NULL);
    }
    mark_variables(self, self->n_forms > 0 ? outputs[FACTOR] : problem->function);
    sx_algebra_clear(algebra);
}

static gboolean
calls_routine(const SxGraph *graph, const SxNode *root)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(graph, &root, 1);
    gboolean calls = FALSE;

    for (guint k = 0; k < order->len; k++)
        calls |= sx_node_is_op(order->pdata[k], SX_OP_CALL);
    return calls;
}

SxSignProof *
sx_sign_proof_new(const SxSignProblem *problem)
{
    SxSignProof *self = g_new0(SxSignProof, 1);
    g_autofree const SxNode **outputs = g_new(const SxNode *, 2 + problem->n_amounts);

    self->problem = *problem;
    self->n_quadratic = problem->dimension <= MAX_QUADRATIC_DIMENSION ? problem->dimension : 0;
    self->matters = g_new0(gboolean, problem->dimension);
    self->point = g_new(SxInterval, problem->dimension);
    outputs[0] = problem->function;
    outputs[1] = problem->guard;
    for (guint k = 0; k < problem->n_amounts; k++)
        mark_variables(self, outputs[2 + k] = problem->amounts[k]);
    self->plain =
        sx_interval_evaluator_new_for_nodes(problem->graph, outputs, 2 + problem->n_amounts, NULL);
    if (calls_routine(problem->graph, problem->function))
        self->rough = sx_node_evaluator_new(problem->graph, &problem->function, 1);
    add_forms(self);
    return self;
}

void
sx_sign_proof_free(SxSignProof *self)
{
    for (guint k = 0; k < self->n_forms; k++)
        sx_interval_evaluator_free(self->forms[k]);
    sx_interval_evaluator_free(self->plain);
    g_clear_pointer(&self->rough, sx_node_evaluator_free);
    g_free(self->matters);
    g_free(self->point);
    g_free(self);
}

gboolean
sx_sign_proof_vanishes(const SxSignProof *self)
{
    return self->vanishes;
}

guint
sx_sign_proof_cost(const SxSignProof *self)
{
    return sx_interval_evaluator_n_operations(self->plain) + self->problem.dimension;
}

/* Empty where nothing is claimed. */
static SxInterval
enclose(SxSignProof *self, const SxInterval *box)
{
    sx_interval_evaluator_run(self->plain, sx_interval(0, 0), box);

    SxInterval guard = sx_interval_evaluator_output(self->plain, 1);
    gboolean counts = guard.lo < G_MAXDOUBLE / 2 && guard.hi > -G_MAXDOUBLE / 2;

    for (guint k = 0; k < self->problem.n_amounts; k++)
        counts &= sx_interval_evaluator_output(self->plain, 2 + k).hi >= 0;
    return counts ? sx_interval_evaluator_output(self->plain, 0) : sx_interval(NAN, NAN);
}

/* In doubles. A value that tiny moves of the point change by much is rounding noise, and so 0. */
static double
evaluate_roughly(SxSignProof *self, const double *point)
{
    guint n = self->problem.dimension;
    g_autofree double *moved = g_new(double, n);
    double first = NAN;

    for (guint k = 0; k <= N_NUDGES; k++) {
        for (guint i = 0; i < n; i++)
            moved[i] = point[i] * (1 + NUDGE * sin(k * (i + 1.0)));
        sx_node_evaluator_run(self->rough, 0, moved, NULL);

        double value = sx_node_evaluator_get(self->rough, self->problem.function);
        first = k == 0 ? value : first;
        if (CLEAR_OF_ROUNDING * fabs(value - first) > fabs(first))
            return 0;
    }
    return isfinite(first) ? first : NAN;
}

double
sx_sign_proof_evaluate(SxSignProof *self, const double *point)
{
    for (guint i = 0; i < self->problem.dimension; i++)
        self->point[i] = sx_interval(point[i], point[i]);

    SxInterval value = enclose(self, self->point);
    if (self->rough && !sx_interval_is_empty(value))
        return evaluate_roughly(self, point);
    if (!isfinite(value.hi - value.lo))
        return NAN;
    return fabs(value.lo) > CLEAR_OF_ROUNDING * (value.hi - value.lo) ? (value.lo + value.hi) / 2
                                                                      : 0;
}

static SxInterval
get_output(const SxIntervalEvaluator *form, guint output, int sign)
{
    return sx_interval_multiply(sx_interval_evaluator_output(form, output),
                                sx_interval(sign, sign));
}

/* Whether @sign times A is positive semidefinite. */
static gboolean
is_semidefinite(const SxIntervalEvaluator *form, guint n, int sign)
{
    SxInterval a[MAX_QUADRATIC_DIMENSION][MAX_QUADRATIC_DIMENSION];

    for (guint i = 0; i < n; i++) {
        for (guint j = i; j < n; j++)
            a[i][j] = get_output(form, QUADRATIC + i * n + j, sign);
    }
    for (guint k = 0; k < n; k++) {
        if (!(a[k][k].lo >= 0))
            return FALSE;
        for (guint i = k + 1; i < n; i++) {
            if (a[k][i].lo == 0 && a[k][i].hi == 0)
                continue;
            if (a[k][k].lo == 0)
                return FALSE;
            for (guint j = i; j < n; j++) {
                SxInterval product =
                    i == j ? sx_interval_square(a[k][i]) : sx_interval_multiply(a[k][i], a[k][j]);

                a[i][j] = sx_interval_subtract(a[i][j], sx_interval_divide(product, a[k][k]));
            }
        }
    }
    return TRUE;
}

static gboolean
has_sign(SxSignProof *self, int sign, const SxInterval *box)
{
    SxInterval value = enclose(self, box);

    if (sx_interval_is_empty(value) || (sign > 0 ? value.lo >= 0 : value.hi <= 0))
        return TRUE;
    for (guint k = self->n_forms; k-- > 0;) {
        SxIntervalEvaluator *form = self->forms[k];

        sx_interval_evaluator_run(form, sx_interval(0, 0), box);

        SxInterval factor = get_output(form, FACTOR, sign);
        int wanted = factor.lo >= 0 ? 1 : factor.hi <= 0 ? -1 : 0;
        if (wanted != 0 && (get_output(form, NUMERATOR, wanted).lo >= 0 ||
                            (get_output(form, REST, wanted).lo >= 0 &&
                             is_semidefinite(form, self->n_quadratic, wanted))))
            return TRUE;
    }
    return FALSE;
}

/* At 0 or at the centre if it can, since signs change there. */
static double
find_cut(const SxSignProof *self, guint variable, SxInterval side)
{
    const SxSignProblem *problem = &self->problem;
    double centre = problem->centre ? problem->centre[variable] : 0;
    double scale = problem->box[variable].hi - problem->box[variable].lo;

    if (side.lo < 0 && side.hi > 0)
        return 0;
    if (side.lo < centre && side.hi > centre)
        return centre;
    if (isinf(side.hi))
        return GROWTH * side.lo + scale;
    return isinf(side.lo) ? GROWTH * side.hi - scale : side.lo / 2 + side.hi / 2;
}

/* The widest for its size. An infinite side counts for less the further out it starts. */
static guint
choose_side(const SxSignProof *self, const SxInterval *box)
{
    double widest = -1;
    guint chosen = 0;

    for (guint i = 0; i < self->problem.dimension; i++) {
        double scale = self->problem.box[i].hi - self->problem.box[i].lo;
        double near = fmax(fmax(box[i].lo, -box[i].hi), 0), width = box[i].hi - box[i].lo;

        width = isinf(width) ? GROWTH * scale / (scale + near) : width / (scale + near);
        if (self->matters[i] && width > widest) {
            widest = width;
            chosen = i;
        }
    }
    return chosen;
}

/* Breadth first, so that the points that are tried gather where the sign is in doubt. */
SxSignOutcome
sx_sign_proof_run(SxSignProof *self, int sign, const SxRange *box, double *counterexample,
                  GCancellable *cancellable)
{
    guint n = self->problem.dimension, cost = 2 * sx_sign_proof_cost(self);
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, n * sizeof(SxInterval));
    g_autofree SxInterval *piece = g_new(SxInterval, n);

    for (guint k = 0; k < self->n_forms; k++)
        cost += sx_interval_evaluator_n_operations(self->forms[k]);
    for (guint i = 0; i < n; i++)
        piece[i] = sx_interval(box[i].lo, box[i].hi);
    g_array_append_vals(queue, piece, 1);
    for (guint next = 0; next < queue->len; next++) {
        if (next > fmin(MOST_BOXES, MOST_OPERATIONS / cost) ||
            g_cancellable_is_cancelled(cancellable))
            return SX_SIGN_UNDECIDED;
        memcpy(piece, queue->data + (gsize)next * n * sizeof *piece, n * sizeof *piece);
        if (has_sign(self, sign, piece))
            continue;
        for (guint i = 0; i < n; i++)
            counterexample[i] = find_cut(self, i, piece[i]);
        if (sign * sx_sign_proof_evaluate(self, counterexample) < 0)
            return SX_SIGN_REFUTED;

        guint i = choose_side(self, piece);
        SxInterval side = piece[i];
        piece[i] = sx_interval(side.lo, counterexample[i]);
        g_array_append_vals(queue, piece, 1);
        piece[i] = sx_interval(counterexample[i], side.hi);
        g_array_append_vals(queue, piece, 1);
    }
    return SX_SIGN_PROVED;
}
