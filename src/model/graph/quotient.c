/* Slope arithmetic. With z for the factor, each node f gets its value f₀ at z = 0 and its slope
 * (f − f₀)/z, by rules like those of derivatives, but exact. A function's slope is its Taylor
 * series near z = 0. It can miss a zero that rests on an identity, such as sin² + cos² = 1. */
#include "model/graph/quotient.h"

#include "model/graph/linear-form.h"
#include "model/graph/shorthand.h"

#include <math.h>

/* Enough for all digits up to the cutoff, see sx_graph_is_small(). */
#define N_TERMS 13
#define N_TERMS_WITH_FACTORIALS 9

#define MOST_VISITS_TO_CANCEL 400
#define MOST_FACTORS 8
#define HIGHEST_ZERO 4 /* the order of one that is cancelled */

typedef struct {
    const SxNode *at_zero; /* NULL if unknown */
    const SxNode *slope;   /* NULL if unknown, or not yet asked for */
    gboolean moves;        /* with the factor */
    gboolean asked;
} Expansion;

typedef struct {
    SxQuotientOptions options;
    const SxNode *factor;
    SxLinearForm form; /* of the factor */
    GHashTable *expansions;
} Division;

static Expansion *expand(Division *self, const SxNode *node);
static const SxNode *find_slope(Division *self, const SxNode *node);

/* Whether @node is a constant plus a multiple of the factor. */
static gboolean
expand_linear(const Division *self, const SxNode *node, Expansion *result)
{
    SxGraph *graph = self->options.graph;
    SxLinearForm form = sx_linear_form_read(node, self->options.parameters);
    double slope = sx_linear_form_weight(&form, self->form.parts[0]) / self->form.weights[0];

    if (slope == 0 || !sx_linear_form_add(&form, &self->form, -slope) || form.n_terms > 0)
        return FALSE;
    *result = (Expansion){NUMBER(form.constant), NUMBER(slope), TRUE, TRUE};
    return TRUE;
}

static const SxNode *
apply_at_zero(const Division *self, SxOp op, const SxNode *const *operands)
{
    SxGraph *graph = self->options.graph;

    if (op == SX_OP_DIVIDE && sx_node_is_constant(operands[1], 0))
        return NULL;
    if (op == SX_OP_SUBTRACT && operands[0] == operands[1])
        return NUMBER(0);
    if (op == SX_OP_ADD || op == SX_OP_SUBTRACT) {
        SxLinearForm a = sx_linear_form_read(operands[0], NULL);
        SxLinearForm b = sx_linear_form_read(operands[1], NULL);

        if (sx_linear_form_add(&a, &b, op == SX_OP_ADD ? 1 : -1) && a.n_terms == 0)
            return NUMBER(a.constant);
    }

    const SxNode *value = sx_graph_op(graph, op, operands);
    return value->kind != SX_NODE_CONSTANT || isfinite(value->value) ? value : NULL;
}

static void
expand_op(Division *self, const SxNode *node, Expansion *result)
{
    const SxNode *operands[SX_OP_MAX_OPERANDS] = {NULL};
    gboolean known = TRUE, changed = FALSE;

    for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++) {
        const Expansion *operand = expand(self, node->operands[i]);

        operands[i] = operand->at_zero;
        known &= operand->at_zero != NULL;
        changed |= operand->at_zero != node->operands[i];
        result->moves |= operand->moves;
    }
    if (node->op == SX_OP_IF && sx_node_is_series_cutoff(node->operands[0]) && operands[0] &&
        sx_node_is_constant(operands[0], 1))
        result->at_zero = operands[1];
    else if (!known)
        result->at_zero = NULL;
    else if (changed)
        result->at_zero = apply_at_zero(self, node->op, operands);
}

static Expansion *
expand(Division *self, const SxNode *node)
{
    SxGraph *graph = self->options.graph;
    Expansion *result = g_hash_table_lookup(self->expansions, node);

    if (result)
        return result;
    result = g_new0(Expansion, 1);
    result->at_zero = node;
    g_hash_table_insert(self->expansions, (gpointer)node, result);

    if (g_hash_table_size(self->expansions) > self->options.most_visits)
        *result = (Expansion){.moves = TRUE, .asked = TRUE};
    else if (node == self->factor)
        *result = (Expansion){NUMBER(0), NUMBER(1), TRUE, TRUE};
    else if (node->kind == SX_NODE_PARAMETER && self->options.parameters)
        result->at_zero = NUMBER(self->options.parameters[node->index].lo);
    else if (!expand_linear(self, node, result) && node->kind == SX_NODE_OP)
        expand_op(self, node, result);
    return result;
}

static gboolean
vanishes(Division *self, const SxNode *node)
{
    const SxNode *value = expand(self, node)->at_zero;

    return value && sx_node_is_constant(value, 0);
}

/* Σ c[k] w^k, by Horner's rule. */
static const SxNode *
polynomial(SxGraph *graph, const double *c, guint count, const SxNode *w)
{
    const SxNode *sum = NUMBER(0);

    for (guint k = count; k-- > 0;)
        sum = ADD(MUL(sum, w), NUMBER(c[k]));
    return sum;
}

/* The slope of a function whose derivatives of odd and even order are ±@odd and ±@even. With
 * @waves their signs alternate, as those of a sine do. */
static const SxNode *
exponential_series(SxGraph *graph, const SxNode *odd, const SxNode *even, gboolean waves,
                   const SxNode *w)
{
    double all[N_TERMS_WITH_FACTORIALS], parts[2][N_TERMS_WITH_FACTORIALS] = {{0}};
    double term = 1;

    for (guint k = 0; k < N_TERMS_WITH_FACTORIALS; k++) {
        term /= k + 1;
        all[k] = parts[k % 2][k] = waves && (k + 1) / 2 % 2 == 1 ? -term : term;
    }
    if (odd == even)
        return MUL(odd, polynomial(graph, all, N_TERMS_WITH_FACTORIALS, w));
    return ADD(MUL(odd, polynomial(graph, parts[0], N_TERMS_WITH_FACTORIALS, w)),
               MUL(even, polynomial(graph, parts[1], N_TERMS_WITH_FACTORIALS, w)));
}

/* ((1 + w)^p − 1)/(p w), which is ln(1 + w)/w if p is 0. */
static const SxNode *
binomial_series(SxGraph *graph, const SxNode *p, const SxNode *w)
{
    const SxNode *sum = NUMBER(1);

    for (guint k = N_TERMS; k > 1; k--)
        sum = ADD(NUMBER(1), MUL(MUL(DIV(SUB(p, NUMBER(k - 1)), NUMBER(k)), w), sum));
    return sum;
}

/* f(w)/w for the odd functions that have no rule elsewhere; NULL for any other. */
static const SxNode *
odd_series(SxGraph *graph, SxOp op, const SxNode *w)
{
    static const double tangent[] = {1,          1. / 3,         2. / 15,         17. / 315,
                                     62. / 2835, 1382. / 155925, 21844. / 6081075};
    static const double arcsine[] = {1,          1. / 6,     3. / 40,     5. / 112,
                                     35. / 1152, 63. / 2816, 231. / 13312};
    static const double area[] = {1, 1. / 3, 1. / 5, 1. / 7, 1. / 9, 1. / 11, 1. / 13};
    static const double error[] = {1, 1. / 3, 1. / 10, 1. / 42, 1. / 216, 1. / 1320, 1. / 9360};
    static const struct {
        SxOp op;
        const double *terms;
        double sign; /* of w² in them */
        double factor;
    } table[] = {
        {SX_OP_TAN, tangent, 1, 1},         {SX_OP_TANH, tangent, -1, 1},
        {SX_OP_ASIN, arcsine, 1, 1},        {SX_OP_ASINH, arcsine, -1, 1},
        {SX_OP_ATANH, area, 1, 1},          {SX_OP_ATAN, area, -1, 1},
        {SX_OP_ERF, error, -1, M_2_SQRTPI},
    };

    for (guint k = 0; k < G_N_ELEMENTS(table); k++) {
        if (table[k].op == op)
            return MUL(NUMBER(table[k].factor),
                       polynomial(graph, table[k].terms, G_N_ELEMENTS(tangent),
                                  MUL(NUMBER(table[k].sign), MUL(w, w))));
    }
    return NULL;
}

/* (f(a + w) − f(a))/w for a small w, or NULL. @w becomes what has to be small. */
static const SxNode *
function_series(SxGraph *graph, const SxNode *f, const SxNode *a, const SxNode **w)
{
    switch (f->op) {
    case SX_OP_EXP:
    case SX_OP_EXPM1:
        return exponential_series(graph, CALL(EXP, a), CALL(EXP, a), FALSE, *w);
    case SX_OP_SINH:
        return exponential_series(graph, CALL(COSH, a), CALL(SINH, a), FALSE, *w);
    case SX_OP_COSH:
        return exponential_series(graph, CALL(SINH, a), CALL(COSH, a), FALSE, *w);
    case SX_OP_SIN:
        return exponential_series(graph, CALL(COS, a), CALL(SIN, a), TRUE, *w);
    case SX_OP_COS:
        return exponential_series(graph, CALL(NEGATE, CALL(SIN, a)), CALL(COS, a), TRUE, *w);
    case SX_OP_LOG1P:
    case SX_OP_LN:
    case SX_OP_LOG10:
        a = f->op == SX_OP_LOG1P ? ADD(NUMBER(1), a) : a;
        *w = DIV(*w, a);
        return DIV(binomial_series(graph, NUMBER(0), *w),
                   MUL(a, NUMBER(f->op == SX_OP_LOG10 ? G_LN10 : 1)));
    case SX_OP_POWER: {
        if (sx_node_is_constant(a, 0))
            return NULL;

        const SxNode *p = f->operands[1];
        const SxNode *relative = DIV(*w, a);

        *w = MUL(relative, CALL(SQRT, ADD(NUMBER(1), MUL(p, p))));
        return MUL(DIV(MUL(p, sx_graph_binary(graph, SX_OP_POWER, a, p)), a),
                   binomial_series(graph, p, relative));
    }
    default:
        return sx_node_is_constant(a, 0) ? odd_series(graph, f->op, *w) : NULL;
    }
}

/* @near where @is_near holds, and elsewhere the slope as it is defined. */
static const SxNode *
join(Division *self, const SxNode *node, const SxNode *is_near, const SxNode *near)
{
    SxGraph *graph = self->options.graph;

    return sx_graph_if(graph, is_near, near,
                       DIV(SUB(node, expand(self, node)->at_zero), self->factor));
}

static const SxNode *
function_slope(Division *self, const SxNode *node)
{
    SxGraph *graph = self->options.graph;
    const SxNode *a = node->operands[0], *a0 = expand(self, a)->at_zero;
    const SxNode *inner = find_slope(self, a);

    if (!inner || (node->operands[1] && expand(self, node->operands[1])->moves))
        return NULL;
    if (node->op == SX_OP_SQRT)
        return vanishes(self, a) ? NULL : DIV(inner, ADD(node, expand(self, node)->at_zero));

    const SxNode *w = vanishes(self, a) ? a : MUL(inner, self->factor);
    const SxNode *series = function_series(graph, node, a0, &w);
    return series ? join(self, node, sx_graph_is_small(graph, w), MUL(series, inner)) : NULL;
}

static const SxNode *
product_slope(Division *self, const SxNode *a, const SxNode *b)
{
    SxGraph *graph = self->options.graph;

    if (!vanishes(self, a) && vanishes(self, b))
        return product_slope(self, b, a);

    const SxNode *first = find_slope(self, a);
    const SxNode *second = vanishes(self, a) ? NUMBER(0) : find_slope(self, b);
    return first && second ? ADD(MUL(first, b), MUL(expand(self, a)->at_zero, second)) : NULL;
}

static const SxNode *
ratio_slope(Division *self, const SxNode *node)
{
    SxGraph *graph = self->options.graph;
    const SxNode *above = find_slope(self, node->operands[0]);
    const SxNode *below = vanishes(self, node) ? NUMBER(0) : find_slope(self, node->operands[1]);

    if (!above || !below)
        return NULL;
    return DIV(SUB(above, MUL(expand(self, node)->at_zero, below)), node->operands[1]);
}

static const SxNode *
choice_slope(Division *self, const SxNode *node)
{
    const SxNode *condition = node->operands[0];
    const SxNode *then = find_slope(self, node->operands[1]);

    if (then && sx_node_is_series_cutoff(condition) &&
        expand(self, node)->at_zero == expand(self, node->operands[1])->at_zero)
        return join(self, node, condition, then);

    const SxNode *otherwise = find_slope(self, node->operands[2]);
    gboolean agree = vanishes(self, node->operands[1]) && vanishes(self, node->operands[2]);
    if (!then || !otherwise || (expand(self, condition)->moves && !agree))
        return NULL;
    return sx_graph_if(self->options.graph, condition, then, otherwise);
}

static const SxNode *
op_slope(Division *self, const SxNode *node)
{
    const SxNode *slopes[SX_OP_MAX_OPERANDS] = {NULL};

    switch (node->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
    case SX_OP_NEGATE:
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++) {
            slopes[i] = find_slope(self, node->operands[i]);
            if (!slopes[i])
                return NULL;
        }
        return sx_graph_op(self->options.graph, node->op, slopes);
    case SX_OP_MULTIPLY:
        return product_slope(self, node->operands[0], node->operands[1]);
    case SX_OP_DIVIDE:
        return ratio_slope(self, node);
    case SX_OP_IF:
        return choice_slope(self, node);
    default:
        return function_slope(self, node);
    }
}

static const SxNode *
find_slope(Division *self, const SxNode *node)
{
    Expansion *expansion = expand(self, node);

    if (!expansion->moves)
        return sx_graph_constant(self->options.graph, 0);
    if (!expansion->asked && expansion->at_zero)
        expansion->slope = op_slope(self, node);
    expansion->asked = TRUE;
    return expansion->slope;
}

static void
division_clear(Division *self)
{
    g_hash_table_unref(self->expansions);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Division, division_clear)

static Division
begin(SxQuotientOptions options, const SxNode *factor)
{
    Division self = {options, factor, sx_linear_form_read(factor, options.parameters),
                     g_hash_table_new_full(NULL, NULL, NULL, g_free)};

    if (self.form.n_terms == 0)
        self.form = (SxLinearForm){0, 1, {factor}, {1}};
    return self;
}

const SxNode *
sx_quotient_find(SxQuotientOptions options, const SxNode *node, const SxNode *factor)
{
    g_auto(Division) self = begin(options, factor);

    return vanishes(&self, node) ? find_slope(&self, node) : NULL;
}

const SxNode *
sx_quotient_at_zero(SxQuotientOptions options, const SxNode *node, const SxNode *factor)
{
    g_auto(Division) self = begin(options, factor);

    return expand(&self, node)->at_zero;
}

/* The innermost parts whose zeros are zeros of @node. */
static void
list_factors(const SxNode *node, GPtrArray *factors, guint depth)
{
    SxOp op = node->kind == SX_NODE_OP ? node->op : SX_N_OPS;

    if (node->kind == SX_NODE_CONSTANT || factors->len >= MOST_FACTORS || depth > MOST_FACTORS)
        return;
    if (op == SX_OP_MULTIPLY)
        list_factors(node->operands[1], factors, depth + 1);
    if (op == SX_OP_MULTIPLY || op == SX_OP_DIVIDE || op == SX_OP_NEGATE ||
        (op < SX_N_OPS && sx_op_arity(op) == 1 && sx_op_apply(op, 0, 0, 0) == 0))
        list_factors(node->operands[0], factors, depth + 1);
    else if (!g_ptr_array_find(factors, node, NULL))
        g_ptr_array_add(factors, (gpointer)node);
}

/* Whether it has divided both by @factor. */
static gboolean
cancel_factor(SxGraph *graph, const SxNode **a, const SxNode **b, const SxNode *factor)
{
    if ((factor->reads & ~((*a)->reads & (*b)->reads)) != 0)
        return FALSE;

    g_auto(Division) self = begin((SxQuotientOptions){graph, NULL, MOST_VISITS_TO_CANCEL}, factor);
    if (!vanishes(&self, *b) || !vanishes(&self, *a) || !find_slope(&self, *a) ||
        !find_slope(&self, *b))
        return FALSE;
    *a = find_slope(&self, *a);
    *b = find_slope(&self, *b);
    return TRUE;
}

/* Whether they had a zero in common. */
static gboolean
cancel_all(SxGraph *graph, const SxNode **a, const SxNode **b)
{
    if (((*a)->reads & (*b)->reads) == 0)
        return FALSE;

    g_autoptr(GPtrArray) factors = g_ptr_array_new();
    gboolean any = FALSE;

    list_factors(*b, factors, 0);
    list_factors(*a, factors, 0);
    for (guint k = 0; k < factors->len; k++) {
        for (guint order = 0; order < HIGHEST_ZERO && cancel_factor(graph, a, b, factors->pdata[k]);
             order++)
            any = TRUE;
    }
    return any;
}

const SxNode *
sx_quotient_divide(SxGraph *graph, const SxNode *a, const SxNode *b)
{
    cancel_all(graph, &a, &b);
    return DIV(a, b);
}

const SxNode *
sx_quotient_multiply(SxGraph *graph, const SxNode *a, const SxNode *b)
{
    for (guint turn = 0; turn < 2; turn++) {
        const SxNode *ratio = turn ? b : a, *other = turn ? a : b, *divisor = ratio->operands[1];

        if (sx_node_is_op(ratio, SX_OP_DIVIDE) && cancel_all(graph, &other, &divisor))
            return MUL(ratio->operands[0], DIV(other, divisor));
    }
    return MUL(a, b);
}
