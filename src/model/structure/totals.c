/* Gaussian elimination on the rates' terms finds the sums whose rate is 0. It misses a total that
 * is not linear, and one that rests on an identity between functions. */
#include "model/structure/totals-private.h"

#include "model/graph/linear-form.h"
#include "model/graph/lowering.h"
#include "model/graph/shorthand.h"
#include "model/system-private.h"
#include "model/tape/interval-evaluator.h"

#include <float.h>
#include <math.h>

#define ON_SIMPLEX 1e-9
#define SIMPLEX_TRIALS 3
#define CANCELLED (16 * DBL_EPSILON) /* of the terms of a sum */

/* A combination of rates. */
typedef struct {
    guint variable; /* the last that went into it, with the weight 1 */
    GArray *sum;
    SxCoefficient *weights;
    guint64 pivot;   /* the key of the term that it removes from later rows */
    gboolean shares; /* its sum is conserved only at the value 1 */
} Row;

typedef struct {
    SxSystem *system;
    const SxFreeParameter *freed;
    guint n_freed;
    guint n;
    SxExpansion *expansion;
    GArray *rows;
    GArray *totals; /* the rows without terms */
} Finder;

static void
clear_row(gpointer data)
{
    Row *row = data;

    g_clear_pointer(&row->sum, g_array_unref);
    g_free(row->weights);
}

static GArray *
rows_new(void)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));

    g_array_set_clear_func(rows, clear_row);
    return rows;
}

static Row
row_new(const Finder *self, guint variable)
{
    Row row = {variable, .weights = g_new(SxCoefficient, self->n)};
    SxCoefficient zero = sx_coefficient_constant(self->expansion->graph, 0);

    for (guint i = 0; i < self->n; i++)
        row.weights[i] = zero;
    row.weights[variable] = sx_coefficient_constant(self->expansion->graph, 1);
    return row;
}

/* An eliminated variable cannot be an axis or keep its logarithm, so those that need either are
 * kept first. */
static int
rank_for_keeping(const SxSystem *system, guint variable)
{
    for (guint k = 0; k < system->study->n_preferred; k++) {
        if (system->study->preferred[k] == variable)
            return 0;
    }
    return system->proportional[variable] ? 1 : 2;
}

/* The term that the fewest other rates have. */
static guint64
choose_pivot(const Finder *self, const Row *row)
{
    guint fewest = G_MAXUINT;
    guint64 pivot = 0;

    for (guint k = 0; k < row->sum->len && fewest > 0; k++) {
        guint64 key = g_array_index(row->sum, SxTerm, k).key;
        guint count = 0;

        for (guint i = 0; i < self->n && count < fewest; i++)
            count += i != row->variable && sx_terms_find(self->expansion->sums->pdata[i], key);
        if (count < fewest) {
            fewest = count;
            pivot = key;
        }
    }
    return pivot;
}

static void
eliminate(Finder *self, guint variable)
{
    SxGraph *graph = self->expansion->graph;
    Row row = row_new(self, variable);

    row.sum = g_array_ref(self->expansion->sums->pdata[variable]);
    for (guint k = 0; k < self->rows->len; k++) {
        const Row *earlier = &g_array_index(self->rows, Row, k);
        const SxTerm *term = sx_terms_find(row.sum, earlier->pivot);

        if (!term)
            continue;

        g_autoptr(GArray) before = row.sum;
        SxCoefficient factor = sx_coefficient_apply(
            graph, SX_OP_SUBTRACT, sx_coefficient_constant(graph, 0),
            sx_coefficient_apply(graph, SX_OP_DIVIDE, term->coefficient,
                                 sx_terms_find(earlier->sum, earlier->pivot)->coefficient));

        row.sum = sx_terms_add(graph, before, factor, earlier->sum);
        for (guint i = 0; i < self->n; i++) {
            if (earlier->weights[i].value != 0)
                row.weights[i] = sx_coefficient_apply(
                    graph, SX_OP_ADD, row.weights[i],
                    sx_coefficient_apply(graph, SX_OP_MULTIPLY, factor, earlier->weights[i]));
        }
    }
    row.pivot = choose_pivot(self, &row);
    g_array_append_val(row.sum->len > 0 ? self->rows : self->totals, row);
}

static gboolean
has_member(guint64 set, guint variable)
{
    return (set >> variable & 1) != 0;
}

/* Whether the sum of @shares stays 1 at some states where it is, while the shares move. */
static gboolean
keeps_simplex(const Finder *self, guint64 shares)
{
    g_autoptr(SxIntervalEvaluator) rates =
        sx_interval_evaluator_new(self->system, SX_FORMULA_RATES);
    g_autofree SxInterval *point = g_new(SxInterval, self->n);
    gboolean moves = FALSE;

    for (guint trial = 1; trial <= SIMPLEX_TRIALS; trial++) {
        SxInterval sum = sx_interval(0, 0);
        double left = 1;

        for (guint i = 0; i < self->n; i++) {
            /* A multiple of 2⁻²⁰, so that the shares add up exactly. */
            double x = ldexp(floor(ldexp(left * fmod(trial * sqrt(4.0 * i + 2), 1), 20)), -20);

            if (has_member(shares, i))
                left -= x = shares >> i == 1 ? left : x;
            point[i] = sx_interval(x, x);
        }
        sx_interval_evaluator_run(rates, sx_interval(trial, trial), point);
        for (guint i = 0; i < self->n; i++) {
            if (has_member(shares, i)) {
                sum = sx_interval_add(sum, sx_interval_evaluator_output(rates, i));
                moves |= !sx_interval_holds_zero(sx_interval_evaluator_output(rates, i));
            }
        }
        if (sum.rough || !sx_interval_holds_zero(sum))
            return FALSE;
    }
    return moves;
}

/* Whether the rates contain a multiple of 1 − x − y. That is then a further, implicit share, so the
 * explicit ones add up to 1 only where it is 0. */
static gboolean
writes_remainder(const GPtrArray *order, guint64 shares)
{
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (!sx_node_is_op(node, SX_OP_ADD) && !sx_node_is_op(node, SX_OP_SUBTRACT))
            continue;

        SxLinearForm form = sx_linear_form_read(node, NULL);
        guint64 subtracted = 0;
        for (guint j = 0; j < form.n_terms; j++) {
            if (form.parts[j]->kind == SX_NODE_VARIABLE && form.weights[j] == -form.constant)
                subtracted |= (guint64)1 << form.parts[j]->index;
        }
        if (subtracted == shares)
            return TRUE;
    }
    return FALSE;
}

static void
try_simplex(Finder *self, guint64 shares)
{
    const SxStudy *study = self->system->study;
    double start = 0;
    guint last = self->n;

    for (guint i = 0; i < self->n; i++) {
        if (!has_member(shares, i))
            continue;
        for (guint k = 0; k < self->totals->len; k++) {
            if (g_array_index(self->totals, Row, k).weights[i].value != 0)
                return;
        }
        start += study->n_starts > 0 ? study->starts[0].state[i] : 0;
        if (last == self->n ||
            rank_for_keeping(self->system, i) >= rank_for_keeping(self->system, last))
            last = i;
    }
    if ((study->n_starts > 0 && fabs(start - 1) > ON_SIMPLEX) || !keeps_simplex(self, shares))
        return;

    Row row = row_new(self, last);
    row.shares = TRUE;
    for (guint i = 0; i < self->n; i++) {
        if (has_member(shares, i))
            row.weights[i] = row.weights[last];
    }
    g_array_append_val(self->totals, row);
}

/* In a replicator equation each share loses its part of the mean fitness, a subexpression that
 * depends on them all. Their sum is conserved only where it is 1. */
static void
find_simplices(Finder *self)
{
    const SxExpansion *expansion = self->expansion;
    g_autoptr(GPtrArray) order =
        sx_graph_reach(expansion->graph, SX_NODES(expansion->rates), self->n);
    g_autofree guint64 *reads = g_new0(guint64, sx_graph_size(expansion->graph));
    g_autofree guint64 *users = g_new0(guint64, sx_graph_size(expansion->graph));
    guint64 tried = 0, supplied = 0;

    for (guint i = 0; i < self->n; i++) {
        users[SX_NODES(expansion->rates)[i]->id] |= (guint64)1 << i;
        if (sx_terms_find(expansion->sums->pdata[i], 0))
            supplied |= (guint64)1 << i;
    }
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k], *mirror = order->pdata[order->len - 1 - k];

        reads[node->id] = node->kind == SX_NODE_VARIABLE ? (guint64)1 << node->index : 0;
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            reads[node->id] |= reads[node->operands[i]->id];
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && mirror->operands[i]; i++)
            users[mirror->operands[i]->id] |= users[mirror->id];
    }
    for (guint k = 0; k < order->len; k++) {
        guint id = SX_NODES(order)[k]->id;
        guint64 shares = users[id];

        if (__builtin_popcountll(shares) > 1 && !(shares & (supplied | ~reads[id])) &&
            shares != tried && !writes_remainder(order, tried = shares))
            try_simplex(self, shares);
    }
}

/* The first start, as formulas in the free parameters. */
static const SxNode **
lower_start(const Finder *self)
{
    const SxModel *model = self->system->model;
    const SxStudy *study = self->system->study;
    SxGraph *graph = self->expansion->graph;
    g_autoptr(SxLowering) lowering = sx_lowering_new(model, graph, NUMBER(0));
    const SxNode **start = g_new(const SxNode *, self->n);

    for (guint k = 0; k < model->n_parameters; k++)
        sx_lowering_bind(lowering, k, NUMBER(model->parameters[k].value));
    for (guint k = 0; k < self->n_freed; k++)
        sx_lowering_bind(lowering, self->freed[k].parameter, NULL);
    for (guint i = 0; i < self->n; i++) {
        if (study->n_starts > 0 && study->starts->formulas && study->starts->formulas[i])
            start[i] = sx_lowering_run(lowering, study->starts->formulas[i]);
        else
            start[i] = NUMBER(study->n_starts > 0 ? study->starts->state[i] : 0);
    }
    return start;
}

static const SxNode *
solve_for_variable(const Finder *self, const Row *row, const SxNode *const *start)
{
    SxGraph *graph = self->expansion->graph;
    const SxNode *formula = NUMBER(row->shares);

    for (guint i = 0; !row->shares && i < self->n; i++)
        formula = sx_graph_add_product(graph, formula, row->weights[i].node, start[i]);
    for (guint i = 0; i < self->n; i++) {
        const SxNode *term = MUL(row->weights[i].node, sx_graph_input(graph, SX_NODE_VARIABLE, i));

        if (i != row->variable)
            formula = SUB(formula, term);
    }
    return formula;
}

static SxTotal
evaluate_row(const Finder *self, const Row *row)
{
    const SxStudy *study = self->system->study;
    SxTotal total = {g_new(double, self->n), study->n_starts > 0 ? 0 : NAN};

    for (guint i = 0; i < self->n; i++) {
        total.coefficients[i] = row->weights[i].value;
        if (study->n_starts > 0)
            total.value += total.coefficients[i] * study->starts[0].state[i];
    }
    total.value = row->shares ? 1 : total.value;
    return total;
}

static guint
count_negative(guint n, const double *a, double factor, const double *b)
{
    guint count = 0;

    for (guint i = 0; i < n; i++)
        count += a[i] + factor * b[i] < -CANCELLED * fabs(a[i]);
    return count;
}

/* Adds other totals to @total while that leaves fewer negative coefficients, which turns S − E + P
 * and E + C into S + C + P. Then the first coefficient becomes 1. */
static void
make_readable(const SxTotals *self, SxTotal *total)
{
    double *c = total->coefficients, first = 0;

    for (guint i = 0; i < self->n; i++) {
        for (const SxTotal *other = self->shown; other < self->shown + self->count; other++) {
            const double *d = other->coefficients;
            double factor = -c[i] / d[i];

            if (!(c[i] < 0 && d[i] > 0) ||
                count_negative(self->n, c, factor, d) >= count_negative(self->n, c, 0, d))
                continue;
            for (guint j = 0; j < self->n; j++)
                c[j] =
                    fabs(c[j] + factor * d[j]) <= CANCELLED * fabs(c[j]) ? 0 : c[j] + factor * d[j];
            total->value += factor * other->value;
        }
    }
    for (guint i = 0; i < self->n && first == 0; i++)
        first = c[i];
    for (guint i = 0; i < self->n; i++)
        c[i] = c[i] / first + 0.0;
    total->value = total->value / first + 0.0;
}

static SxTotals *
gather(Finder *self)
{
    SxTotals *totals = g_atomic_rc_box_new0(SxTotals);
    guint count = self->totals->len, n_kept = 0;
    g_autofree const SxNode **start = lower_start(self);

    *totals = (SxTotals){self->n,
                         count,
                         count < self->n,
                         g_new0(guint, self->n),
                         g_new(SxTotal, count),
                         g_new(SxTotal, count),
                         self->expansion,
                         g_new(const SxNode *, count)};
    for (guint k = 0; k < count; k++) {
        const Row *row = &g_array_index(self->totals, Row, k);

        totals->order[self->n - count + k] = row->variable;
        totals->shown[k] = evaluate_row(self, row);
        totals->solved[k] = evaluate_row(self, row);
        totals->formulas[k] = solve_for_variable(self, row, start);
        totals->held &= isfinite(totals->solved[k].value) != 0;
    }
    for (guint i = 0; i < self->n; i++) {
        if (!sx_totals_give(totals, i))
            totals->order[n_kept++] = i;
    }
    for (guint k = 0; k < count; k++)
        make_readable(totals, &totals->shown[k]);
    self->expansion = NULL;
    return totals;
}

/* Resets and thresholds may break a total, and the reduced system has none. */
SxTotals *
sx_totals_find(SxSystem *system, const SxFreeParameter *freed, guint n_freed)
{
    guint n = system->model->n_variables;

    if (n < 2 || n > SX_MAX_VARIABLES_WITH_TOTALS || system->dimension > n || system->whole ||
        system->has_triggers)
        return NULL;

    g_autoptr(GArray) rows = rows_new();
    g_autoptr(GArray) found = rows_new();
    Finder self = {system, freed, n_freed, n, sx_expansion_new(system, freed, n_freed),
                   rows,   found};

    for (int rank = 0; rank <= 2; rank++) {
        for (guint i = 0; i < n; i++) {
            if (rank_for_keeping(system, i) == rank)
                eliminate(&self, i);
        }
    }
    if (n <= SX_TERM_VARIABLES)
        find_simplices(&self);

    SxTotals *totals = found->len > 0 ? gather(&self) : NULL;
    g_clear_pointer(&self.expansion, sx_expansion_free);
    return totals;
}

SxTotals *
sx_system_get_totals(SxSystem *self)
{
    if (g_once_init_enter(&self->sought_totals)) {
        self->totals = sx_totals_find(self, NULL, 0);
        g_once_init_leave(&self->sought_totals, TRUE);
    }
    return self->totals;
}

static void
clear(gpointer data)
{
    SxTotals *self = data;

    for (guint k = 0; k < self->count; k++) {
        g_free(self->shown[k].coefficients);
        g_free(self->solved[k].coefficients);
    }
    g_free(self->order);
    g_free(self->shown);
    g_free(self->solved);
    g_free(self->formulas);
    sx_expansion_free(self->expansion);
}

SX_DEFINE_COUNTED(SxTotals, sx_totals, clear)

guint
sx_totals_count(const SxTotals *self)
{
    return self->count;
}

const SxTotal *
sx_totals_get(const SxTotals *self, guint index)
{
    return &self->shown[index];
}

gboolean
sx_totals_are_held(const SxTotals *self)
{
    return self && self->held;
}

const guint *
sx_totals_get_order(const SxTotals *self)
{
    return self->order;
}

gboolean
sx_totals_give(const SxTotals *self, guint variable)
{
    for (guint k = self->n - self->count; k < self->n; k++) {
        if (self->order[k] == variable)
            return TRUE;
    }
    return FALSE;
}

double
sx_totals_bound(const SxTotals *self, const SxSystem *system, guint variable)
{
    double bound = INFINITY;

    for (const SxTotal *total = self->shown; total < self->shown + self->count; total++) {
        gboolean of_amounts = total->coefficients[variable] > 0;

        for (guint i = 0; i < self->n; i++)
            of_amounts &= total->coefficients[i] == 0 ||
                          (total->coefficients[i] > 0 && system->nonnegative[i]);
        if (of_amounts)
            bound = fmin(bound, total->value / total->coefficients[variable]);
    }
    return bound;
}

static void
complete(const SxTotals *self, double *vector, double share_of_value)
{
    for (guint k = 0; k < self->count; k++) {
        guint given = self->order[self->n - self->count + k];
        double rest = share_of_value * self->solved[k].value, size = fabs(rest);

        for (guint i = 0; i < self->n; i++) {
            double c = self->solved[k].coefficients[i];
            double term = i == given || c == 0 ? 0 : c * vector[i];

            rest -= term;
            size += fabs(term);
        }
        vector[given] = fabs(rest) <= CANCELLED * size ? 0 : rest;
    }
}

void
sx_totals_complete(const SxTotals *self, double *state)
{
    complete(self, state, 1);
}

void
sx_totals_complete_direction(const SxTotals *self, double *direction)
{
    complete(self, direction, 0);
}
