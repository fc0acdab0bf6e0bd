#include "model/algebra/polynomial.h"

#include "model/graph/shorthand.h"

#include <math.h>

#define CANCELLED 1e-12 /* of the size of a coefficient */
#define MOST_WORK 20000000
#define WORK_OF_A_PRODUCT 40
#define MOST_EXPONENT 64
#define MOST_NESTED_FRACTIONS 8

static const SxMonomial one = {1, 1};

void
sx_algebra_clear(SxAlgebra *self)
{
    sx_arena_clear(&self->arena);
    g_clear_pointer(&self->expanded, g_hash_table_unref);
}

static gboolean
spend(SxAlgebra *algebra, guint64 work)
{
    algebra->work += work;
    algebra->exhausted |= algebra->work > MOST_WORK;
    return !algebra->exhausted;
}

int
sx_monomial_exponent(const SxMonomial *self, const SxNode *atom)
{
    for (guint i = 0; i < self->n_powers; i++) {
        if (self->powers[i].atom == atom)
            return self->powers[i].exponent;
    }
    return 0;
}

gboolean
sx_atom_is_sum(const SxNode *atom)
{
    return sx_node_is_op(atom, SX_OP_ADD) || sx_node_is_op(atom, SX_OP_SUBTRACT);
}

static int
add_exponents(int a, int b)
{
    return a + b;
}

static int
subtract_exponents(int a, int b)
{
    return a - b;
}

static int
least_exponent(int a, int b)
{
    return MIN(a, b);
}

static int
shared_exponent(int a, int b)
{
    return a * b <= 0 ? 0 : ABS(a) < ABS(b) ? a : b;
}

/* With the coefficient 1. */
static SxMonomial
merge_powers(SxAlgebra *algebra, SxMonomial a, SxMonomial b, int (*merge)(int a, int b))
{
    SxPower *powers = sx_arena_new(&algebra->arena, SxPower, a.n_powers + b.n_powers);
    SxMonomial result = {1, 1, 0, powers};

    for (guint i = 0, j = 0; i < a.n_powers || j < b.n_powers;) {
        SxPower left = i < a.n_powers ? a.powers[i] : (SxPower){NULL};
        SxPower right = j < b.n_powers ? b.powers[j] : (SxPower){NULL};
        gboolean is_left = !right.atom || (left.atom && left.atom->id <= right.atom->id);
        SxPower power = {is_left ? left.atom : right.atom};

        power.exponent =
            merge(is_left ? left.exponent : 0, right.atom == power.atom ? right.exponent : 0);
        i += is_left != 0;
        j += right.atom == power.atom;
        if (ABS(power.exponent) > MOST_EXPONENT)
            algebra->exhausted = TRUE;
        else if (power.exponent != 0)
            powers[result.n_powers++] = power;
    }
    return result;
}

static gboolean
are_alike(const SxMonomial *a, const SxMonomial *b)
{
    gboolean alike = a->n_powers == b->n_powers;

    for (guint i = 0; alike && i < a->n_powers; i++)
        alike = a->powers[i].atom == b->powers[i].atom &&
                a->powers[i].exponent == b->powers[i].exponent;
    return alike;
}

/* Adds up the like ones among @terms, in place. The first @distinct are known to differ. */
static SxPolynomial
collect(SxAlgebra *algebra, SxMonomial *terms, guint count, guint distinct)
{
    guint kept = 0;

    for (guint k = distinct; k < count && spend(algebra, distinct); k++) {
        guint like = 0;

        while (like < distinct && !are_alike(&terms[like], &terms[k]))
            like++;
        if (like == distinct) {
            terms[distinct++] = terms[k];
        } else {
            terms[like].coefficient += terms[k].coefficient;
            terms[like].size += terms[k].size;
        }
    }
    for (guint k = 0; k < distinct; k++) {
        algebra->exhausted |= !isfinite(terms[k].size);
        if (fabs(terms[k].coefficient) > CANCELLED * terms[k].size)
            terms[kept++] = terms[k];
    }
    return (SxPolynomial){kept, terms};
}

static SxPolynomial
of_monomial(SxAlgebra *algebra, SxMonomial term)
{
    SxMonomial *terms = sx_arena_new(&algebra->arena, SxMonomial, 1);

    *terms = term;
    return collect(algebra, terms, 1, 1);
}

static SxPolynomial
of_number(SxAlgebra *algebra, double value)
{
    return of_monomial(algebra, (SxMonomial){value, fabs(value)});
}

SxPolynomial
sx_polynomial_of_atom(SxAlgebra *algebra, const SxNode *atom, int exponent)
{
    SxPower *power = sx_arena_new(&algebra->arena, SxPower, 1);

    *power = (SxPower){atom, exponent};
    return of_monomial(algebra, (SxMonomial){1, 1, exponent != 0, power});
}

SxPolynomial
sx_polynomial_add(SxAlgebra *algebra, SxPolynomial a, SxPolynomial b)
{
    guint count = a.n_terms + b.n_terms;

    if (!spend(algebra, 10 * (guint64)count))
        return a;

    SxMonomial *terms = sx_arena_new(&algebra->arena, SxMonomial, count);
    for (guint k = 0; k < count; k++)
        terms[k] = k < a.n_terms ? a.terms[k] : b.terms[k - a.n_terms];
    return collect(algebra, terms, count, a.n_terms);
}

SxPolynomial
sx_polynomial_multiply(SxAlgebra *algebra, SxPolynomial a, SxPolynomial b)
{
    if (!spend(algebra, (guint64)WORK_OF_A_PRODUCT * a.n_terms * b.n_terms))
        return a;

    guint count = a.n_terms * b.n_terms;
    SxMonomial *terms = sx_arena_new(&algebra->arena, SxMonomial, count);
    for (guint k = 0; k < count; k++) {
        SxMonomial left = a.terms[k / b.n_terms], right = b.terms[k % b.n_terms];

        terms[k] = merge_powers(algebra, left, right, add_exponents);
        terms[k].coefficient = left.coefficient * right.coefficient;
        terms[k].size =
            fmax(left.size * fabs(right.coefficient), fabs(left.coefficient) * right.size);
    }
    return collect(algebra, terms, count, MIN(a.n_terms, b.n_terms) == 1 ? count : 0);
}

SxPolynomial
sx_polynomial_divide(SxAlgebra *algebra, SxPolynomial a, SxMonomial divisor)
{
    SxMonomial inverse = merge_powers(algebra, one, divisor, subtract_exponents);

    inverse.coefficient = 1 / divisor.coefficient;
    inverse.size = fabs(inverse.coefficient);
    return sx_polynomial_multiply(algebra, a, (SxPolynomial){1, &inverse});
}

static SxPolynomial
negate(SxAlgebra *algebra, SxPolynomial a)
{
    return sx_polynomial_multiply(algebra, a, of_number(algebra, -1));
}

/* @a / @node, with each factor of @node kept apart. */
static SxPolynomial
divide_by_node(SxAlgebra *algebra, SxPolynomial a, const SxNode *node)
{
    const SxNode *const *operands = node->operands;

    if (algebra->exhausted)
        return a;
    if (sx_node_is_op(node, SX_OP_MULTIPLY))
        return divide_by_node(algebra, divide_by_node(algebra, a, operands[0]), operands[1]);
    if (sx_node_is_op(node, SX_OP_DIVIDE))
        return sx_polynomial_multiply(algebra, divide_by_node(algebra, a, operands[0]),
                                      sx_polynomial_expand(algebra, operands[1]));
    if (sx_node_is_op(node, SX_OP_NEGATE))
        return negate(algebra, divide_by_node(algebra, a, operands[0]));

    SxPolynomial divisor = sx_polynomial_expand(algebra, node);
    spend(algebra, WORK_OF_A_PRODUCT);
    if (divisor.n_terms == 1)
        return sx_polynomial_divide(algebra, a, *divisor.terms);
    return sx_polynomial_multiply(algebra, a, sx_polynomial_of_atom(algebra, node, -1));
}

/* Some choices only guard against rounding or 0·∞. This gives the formula that such a one stands
 * for, and NULL for a real choice. */
static const SxNode *
find_plain_branch(const SxNode *choice)
{
    const SxNode *condition = choice->operands[0], *then = choice->operands[1];

    if (sx_node_is_series_cutoff(condition))
        return choice->operands[2];
    if (sx_node_is_constant(choice->operands[2], 0) &&
        (then == condition || (sx_node_is_op(then, SX_OP_MULTIPLY) &&
                               (then->operands[0] == condition || then->operands[1] == condition))))
        return then;
    return NULL;
}

static SxPolynomial
expand_product(SxAlgebra *algebra, const SxNode *node)
{
    SxPolynomial factors[2];

    for (guint i = 0; i < 2; i++)
        factors[i] = sx_polynomial_expand(algebra, node->operands[i]);

    gboolean too_long = MIN(factors[0].n_terms, factors[1].n_terms) > 1 &&
                        (guint64)factors[0].n_terms * factors[1].n_terms > algebra->most_terms;
    return too_long ? sx_polynomial_of_atom(algebra, node, 1)
                    : sx_polynomial_multiply(algebra, factors[0], factors[1]);
}

static SxPolynomial
expand_node(SxAlgebra *algebra, const SxNode *node)
{
    SxGraph *graph = algebra->graph;
    const SxNode *a = node->operands[0], *b = node->operands[1];

    if (node->kind == SX_NODE_CONSTANT)
        return of_number(algebra, node->value);
    switch (node->kind == SX_NODE_OP ? node->op : SX_N_OPS) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT: {
        SxPolynomial left = sx_polynomial_expand(algebra, a);
        SxPolynomial right = sx_polynomial_expand(algebra, b);

        return sx_polynomial_add(algebra, left,
                                 node->op == SX_OP_ADD ? right : negate(algebra, right));
    }
    case SX_OP_NEGATE:
        return negate(algebra, sx_polynomial_expand(algebra, a));
    case SX_OP_MULTIPLY:
        return expand_product(algebra, node);
    case SX_OP_DIVIDE:
        return divide_by_node(algebra, sx_polynomial_expand(algebra, a), b);
    case SX_OP_EXPM1:
        return sx_polynomial_add(algebra, sx_polynomial_of_atom(algebra, CALL(EXP, a), 1),
                                 of_number(algebra, -1));
    case SX_OP_IF:
        if (find_plain_branch(node))
            return sx_polynomial_expand(algebra, find_plain_branch(node));
        break;
    default:
        break;
    }
    return sx_polynomial_of_atom(algebra, node, 1);
}

SxPolynomial
sx_polynomial_expand(SxAlgebra *algebra, const SxNode *node)
{
    if (!algebra->expanded)
        algebra->expanded = g_hash_table_new(NULL, NULL);

    SxPolynomial *known = g_hash_table_lookup(algebra->expanded, node);
    if (!known) {
        known = sx_arena_new(&algebra->arena, SxPolynomial, 1);
        if (!algebra->exhausted)
            *known = expand_node(algebra, node);
        g_hash_table_insert(algebra->expanded, (gpointer)node, known);
    }
    return *known;
}

/* Term by term: those without the atom pass through unchanged. */
SxPolynomial
sx_polynomial_substitute(SxAlgebra *algebra, SxPolynomial a, const SxNode *atom, SxPolynomial image)
{
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(SxMonomial));

    for (guint k = 0; k < a.n_terms && !algebra->exhausted; k++) {
        int exponent = MAX(sx_monomial_exponent(&a.terms[k], atom), 0);
        SxPolynomial term = sx_polynomial_multiply(algebra, (SxPolynomial){1, &a.terms[k]},
                                                   sx_polynomial_of_atom(algebra, atom, -exponent));

        while (exponent-- > 0)
            term = sx_polynomial_multiply(algebra, term, image);
        g_array_append_vals(terms, term.terms, term.n_terms);
    }
    return sx_polynomial_add(algebra, (SxPolynomial){0},
                             (SxPolynomial){terms->len, (const SxMonomial *)terms->data});
}

static SxMonomial
merge_terms(SxAlgebra *algebra, SxPolynomial a, int (*merge)(int a, int b))
{
    SxMonomial factor = a.n_terms > 0 ? *a.terms : one;

    for (guint k = 0; k < a.n_terms; k++)
        factor = merge_powers(algebra, factor, a.terms[k], merge);
    return factor;
}

SxMonomial
sx_polynomial_find_common_factor(SxAlgebra *algebra, SxPolynomial a)
{
    return merge_terms(algebra, a, shared_exponent);
}

/* Clearing a denominator multiplies the other terms by a sum, which may have denominators too. */
SxPolynomial
sx_polynomial_find_numerator(SxAlgebra *algebra, SxPolynomial a, SxMonomial *factor)
{
    *factor = one;
    for (guint round = 0; round < MOST_NESTED_FRACTIONS; round++) {
        SxMonomial least = merge_terms(algebra, a, least_exponent);

        if (least.n_powers == 0)
            break;
        *factor = merge_powers(algebra, *factor, least, add_exponents);
        a = sx_polynomial_divide(algebra, a, least);
        for (guint i = 0; i < least.n_powers; i++) {
            const SxNode *atom = least.powers[i].atom;

            if (sx_atom_is_sum(atom))
                a = sx_polynomial_substitute(algebra, a, atom, sx_polynomial_expand(algebra, atom));
        }
    }
    return a;
}

const SxNode *
sx_polynomial_to_node(SxAlgebra *algebra, SxPolynomial a)
{
    SxGraph *graph = algebra->graph;
    const SxNode *sum = NUMBER(0);

    for (const SxMonomial *term = a.terms; term && term < a.terms + a.n_terms; term++) {
        const SxNode *product = NUMBER(term->coefficient);

        for (guint i = 0; i < term->n_powers; i++)
            product = MUL(product, sx_graph_binary(graph, SX_OP_POWER, term->powers[i].atom,
                                                   NUMBER(term->powers[i].exponent)));
        sum = ADD(sum, product);
    }
    return sum;
}
