/* Van den Driessche and Watmough's split is a matter of biology, so this goes by how the terms are
 * written. A gain is a new infection if it is a product of variables, such as βSI or βI(1 − I), or
 * in a flow if it is the variable's own growth. It is not if the same term leaves another infected
 * variable and no healthy one. Linear gains, such as progression and shedding, belong to V.
 *
 * Another split changes the value of R₀, but not where it is 1. */
#include "analysis/theory/infection.h"

#include "analysis/search.h"
#include "model/graph/derivative.h"
#include "model/graph/node-evaluator.h"
#include "model/graph/shorthand.h"
#include "model/structure/groups.h"

#define MOST_PRODUCTS 256 /* that one product of sums is multiplied out to */
#define SAME_TERM 1e-12
#define MOST_SUGGESTED_GROUPS 64

typedef struct {
    const SxNode *node;
    int sign;      /* with which it is added */
    gboolean gain; /* as far as its form tells */
    guint row;

    const SxNode **slopes; /* with its sign, by each of the infected, while those are 0 */
    gboolean nonlinear;
    double signature; /* a mixture of the slopes at a point that is not special */
} Term;

typedef struct {
    SxSymbolic *symbolic;
    SxInfection *result;
    SxNodeEvaluator *values;
    double *point;
    double *parameters;
    int *places; /* of each variable among the infected; or −1 */
    GArray *terms;
} Splitter;

static GArray *list_terms(Splitter *self, const SxNode *node, gboolean in_product);

static GArray *
list_one(const SxNode *node, gboolean gain)
{
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Term)), &(Term){node, 1, gain}, 1);
}

static void
add_summands(Splitter *self, const SxNode *node, int sign, gboolean in_product, GArray *terms)
{
    SxOp op = node->kind == SX_NODE_OP && sx_node_varies(node) ? node->op : SX_N_OPS;

    if (op == SX_OP_NEGATE) {
        add_summands(self, node->operands[0], -sign, in_product, terms);
    } else if ((op == SX_OP_ADD || op == SX_OP_SUBTRACT) && terms->len < G_MAXUINT16) {
        add_summands(self, node->operands[0], sign, in_product, terms);
        add_summands(self, node->operands[1], op == SX_OP_ADD ? sign : -sign, in_product, terms);
    } else {
        g_autoptr(GArray) own = op == SX_OP_ADD || op == SX_OP_SUBTRACT
                                    ? list_one(node, TRUE)
                                    : list_terms(self, node, in_product);

        for (guint k = 0; k < own->len; k++) {
            Term term = g_array_index(own, Term, k);

            g_array_append_vals(terms,
                                &(Term){term.node, sign * term.sign, term.gain == (sign > 0)}, 1);
        }
    }
}

/* Whether it reads like N − I − R: the susceptibles, as what is left of a total. */
static gboolean
is_remainder(const GArray *terms)
{
    guint n_constant = 0;

    for (guint k = 0; k < terms->len; k++) {
        const Term *term = &g_array_index(terms, Term, k);

        if (term->gain == sx_node_varies(term->node))
            return FALSE;
        n_constant += term->gain != 0;
    }
    return n_constant > 0;
}

static GArray *
list_products(Splitter *self, const SxNode *node, gboolean in_product)
{
    const SxNode *a = node->operands[0], *b = node->operands[1];
    g_autoptr(GArray) left = list_terms(self, a, in_product || sx_node_varies(b));
    g_autoptr(GArray) right =
        node->op == SX_OP_DIVIDE
            ? list_one(b, !(sx_node_evaluator_get(self->values, b) < 0) || sx_node_varies(b))
            : list_terms(self, b, in_product || sx_node_varies(a));

    if (MIN(left->len, right->len) > 1 && (guint64)left->len * right->len > MOST_PRODUCTS)
        return list_one(node, TRUE);

    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (guint k = 0; k < left->len * right->len; k++) {
        Term p = g_array_index(left, Term, k / right->len);
        Term q = g_array_index(right, Term, k % right->len);
        Term product = {sx_graph_binary(self->symbolic->graph, node->op, p.node, q.node),
                        p.sign * q.sign, p.gain == q.gain};

        g_array_append_val(terms, product);
    }
    return terms;
}

/* Multiplies out, but keeps constants such as 1 − p whole, and a remainder in a product. */
static GArray *
list_terms(Splitter *self, const SxNode *node, gboolean in_product)
{
    if (!sx_node_varies(node))
        return list_one(node, !(sx_node_evaluator_get(self->values, node) < 0));
    if (sx_node_is_op(node, SX_OP_MULTIPLY) || sx_node_is_op(node, SX_OP_DIVIDE))
        return list_products(self, node, in_product);
    if (!sx_node_is_op(node, SX_OP_ADD) && !sx_node_is_op(node, SX_OP_SUBTRACT) &&
        !sx_node_is_op(node, SX_OP_NEGATE))
        return list_one(node, !sx_node_is_op(node, SX_OP_EXPM1) ||
                                  !(sx_node_evaluator_get(self->values, node) < 0));

    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    add_summands(self, node, 1, in_product, terms);
    return in_product && is_remainder(terms) ? list_one(node, TRUE) : g_steal_pointer(&terms);
}

static void
evaluate(Splitter *self, const SxNode *const *nodes, guint count)
{
    g_clear_pointer(&self->values, sx_node_evaluator_free);
    self->values = sx_node_evaluator_new(self->symbolic->graph, nodes, count);
    sx_node_evaluator_run(self->values, 0, self->point, self->parameters);
}

static void
find_slopes(Splitter *self, SxArena *arena)
{
    SxGraph *graph = self->symbolic->graph;
    guint m = self->result->count, count = self->terms->len;
    Term *terms = (Term *)self->terms->data;
    const SxNode **slopes = sx_arena_new(arena, const SxNode *, (gsize)count *m);
    g_autofree const SxNode **column = g_new(const SxNode *, count);
    g_autofree const SxNode **zeros = g_new0(const SxNode *, self->symbolic->model->n_variables);

    for (guint j = 0; j < m; j++) {
        zeros[self->result->infected[j]] = NUMBER(0);
        for (guint k = 0; k < count; k++)
            column[k] = MUL(NUMBER(terms[k].sign), terms[k].node);
        sx_derivative_partial(graph, column, count,
                              sx_symbolic_variable(self->symbolic, self->result->infected[j]),
                              column);
        for (guint k = 0; k < count; k++) {
            slopes[k * m + j] = column[k];
            terms[k].nonlinear |= (column[k]->reads & SX_READS(SX_NODE_VARIABLE)) != 0;
        }
    }
    sx_symbolic_substitute(self->symbolic, SX_NODE_VARIABLE, zeros, slopes, count * m);
    evaluate(self, slopes, count * m);
    for (guint k = 0; k < count; k++) {
        terms[k].slopes = slopes + (gsize)k * m;
        for (guint j = 0; j < m; j++)
            terms[k].signature += (1 + sx_search_sequence(j + 1, 0)) *
                                  sx_node_evaluator_get(self->values, terms[k].slopes[j]);
    }
}

/* The variable that loses what @gain brings; a healthy one if there is one, and −1 if none. */
static int
find_loser(const Splitter *self, const Term *gain)
{
    int loser = -1;

    for (guint k = 0; k < self->terms->len && gain->signature != 0; k++) {
        const Term *term = &g_array_index(self->terms, Term, k);
        int place = self->places[term->row];

        if (term->row == gain->row ||
            !(fabs(term->signature + gain->signature) <= SAME_TERM * fabs(gain->signature)))
            continue;
        if (place < 0)
            return (int)term->row;
        if (!sx_node_is_constant(term->slopes[place], 0))
            loser = (int)term->row;
    }
    return loser;
}

static gboolean
is_infection(const Splitter *self, const Term *term)
{
    SxInfection *result = self->result;
    int place = self->places[term->row];
    gboolean is_own = !sx_node_is_constant(term->slopes[place], 0);

    if (!term->gain || !(term->nonlinear || (is_own && !self->symbolic->model->is_map)))
        return FALSE;

    int loser = find_loser(self, term);
    if (loser >= 0 && self->places[loser] >= 0)
        return FALSE;
    if (loser >= 0)
        result->donors[place] = loser;
    for (guint j = 0; j < result->count; j++)
        result->needs_contact |= sx_node_varies(term->slopes[j]) ||
                                 ((int)j != place && !sx_node_is_constant(term->slopes[j], 0));
    return TRUE;
}

/* With @by_entry, all gains of the first infected variable count as new infections. */
static void
sort_terms(Splitter *self, gboolean by_entry)
{
    SxGraph *graph = self->symbolic->graph;
    SxInfection *result = self->result;
    guint m = result->count;

    for (guint k = 0; k < m * m; k++)
        result->f[k] = result->v[k] = NUMBER(0);
    for (guint k = 0; k < self->terms->len; k++) {
        const Term *term = &g_array_index(self->terms, Term, k);
        int place = self->places[term->row];

        if (place < 0)
            continue;

        gboolean is_new = by_entry
                              ? place == 0 && term->gain && sx_node_is_constant(*term->slopes, 0)
                              : is_infection(self, term);
        for (guint j = 0; j < m; j++) {
            const SxNode **entry = (is_new ? result->f : result->v) + (gsize)place * m + j;

            *entry = is_new ? ADD(*entry, term->slopes[j]) : SUB(*entry, term->slopes[j]);
            result->has_infections |= is_new && !sx_node_is_constant(term->slopes[j], 0);
        }
    }
}

/* A later stage has the donor of the stage that feeds it, unless it gains more than that one loses,
 * as free virus does. */
static void
pass_on_donors(Splitter *self)
{
    SxInfection *result = self->result;
    guint m = result->count;

    evaluate(self, result->v, m * m);
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (guint k = 0; k < m * m; k++) {
            double gain = -sx_node_evaluator_get(self->values, result->v[k]);
            double loss = sx_node_evaluator_get(self->values, result->v[k % m * (m + 1)]);

            if (result->donors[k / m] < 0 && result->donors[k % m] >= 0 && gain > 0 &&
                gain <= loss * (1 + SAME_TERM)) {
                result->donors[k / m] = result->donors[k % m];
                changed = TRUE;
            }
        }
    }
}

SxInfection
sx_infection_split(SxSymbolic *symbolic, const guint *infected, guint count, SxArena *arena)
{
    const SxModel *model = symbolic->model;
    guint n = model->n_variables, own = n - model->n_delayed;
    SxInfection result = {count, infected, sx_arena_new(arena, const SxNode *, (gsize)count *count),
                          sx_arena_new(arena, const SxNode *, (gsize)count *count),
                          .donors = sx_arena_new(arena, int, count)};
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    g_autofree double *parameters = sx_model_copy_values(model);
    g_auto(SxArena) scratch = {0};
    Splitter self = {symbolic,   &result,
                     NULL,       sx_arena_new(&scratch, double, n),
                     parameters, sx_arena_new(&scratch, int, n),
                     terms};

    sx_search_scatter(&(SxSearch){symbolic->system, sx_system_get_box(symbolic->system)}, 1,
                      self.point);
    for (guint i = 0; i < n; i++) {
        self.point[i] = fabs(self.point[i]);
        self.places[i] = -1;
    }
    for (guint j = 0; j < count; j++) {
        self.places[infected[j]] = (int)j;
        result.donors[j] = -1;
    }
    sx_symbolic_drop_delays(symbolic, symbolic->rates, own);
    evaluate(&self, symbolic->rates, own);
    for (guint i = 0; i < own; i++) {
        guint first = terms->len;

        add_summands(&self, symbolic->rates[i], 1, FALSE, terms);
        for (guint k = first; k < terms->len; k++)
            g_array_index(terms, Term, k).row = i;
    }
    find_slopes(&self, &scratch);
    sort_terms(&self, FALSE);
    if (!result.has_infections)
        sort_terms(&self, TRUE);
    pass_on_donors(&self);
    sx_node_evaluator_free(self.values);
    return result;
}

static int
compare_numbers(gconstpointer a, gconstpointer b)
{
    return (int)*(const guint *)a - (int)*(const guint *)b;
}

/* 3 if a healthy variable loses what @group gains, 2 if it gains by contact, 1 if it gains at all.
 */
static guint
rate_group(SxSymbolic *symbolic, const GArray *group)
{
    g_auto(SxArena) arena = {0};
    SxInfection split = sx_infection_split(symbolic, (guint *)group->data, group->len, &arena);

    for (guint j = 0; j < group->len; j++) {
        if (split.donors[j] >= 0)
            return 3;
    }
    return split.needs_contact ? 2 : split.has_infections != 0;
}

GArray *
sx_infection_suggest(SxSystem *system, gboolean strictly)
{
    const SxModel *model = sx_system_get_model(system);
    g_autoptr(SxSymbolic) symbolic = sx_symbolic_new(system);
    g_autoptr(GPtrArray) groups = sx_groups_find(system);
    GArray *suggested = g_array_new(FALSE, FALSE, sizeof(guint));
    guint best = strictly ? 3 : 1;

    for (guint k = 0; k < MIN(groups->len, MOST_SUGGESTED_GROUPS); k++) {
        GArray *group = groups->pdata[k];

        while (group->len > 0 &&
               model->variables[g_array_index(group, guint, group->len - 1)].source)
            g_array_set_size(group, group->len - 1);

        guint rating =
            group->len > 0 && group->len <= SX_MAX_INFECTED ? rate_group(symbolic, group) : 0;
        if (rating > best)
            g_array_set_size(suggested, 0);
        if (rating >= best)
            g_array_append_vals(suggested, group->data, group->len);
        best = MAX(best, rating);
    }
    g_array_sort(suggested, compare_numbers);
    return suggested;
}
