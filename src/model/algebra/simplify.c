/* The node is multiplied out. Terms with the same sums in their denominators are put over one
 * denominator if that shortens them, and common factors are taken out. It finds no factors that are
 * sums. */
#include "model/algebra/simplify.h"

#include "base/number.h"
#include "model/algebra/polynomial.h"
#include "model/graph/shorthand.h"

#define MOST_TERMS 16
#define MOST_OPERATIONS 250 /* in one expression */
#define COEFFICIENT_ROUNDING 1e-11
#define LARGEST_DENOMINATOR 100

typedef struct {
    SxSymbolic *symbolic;
    SxAlgebra algebra;
    SxArena *arena;
    GHashTable *names; /* node → the number of the quantity, plus 1 */
    guint n_operations;
    gboolean failed;
} Writer;

/* A product or a sum, without its sign. */
typedef struct {
    SxExpr *expr;
    gboolean negative;
} Signed;

static SxExpr *write_node(Writer *self, const SxNode *node);

static SxExpr *
new_expr(Writer *self, SxExpr pattern)
{
    SxExpr *expr = sx_arena_new(self->arena, SxExpr, 1);

    *expr = pattern;
    self->failed |= ++self->n_operations > MOST_OPERATIONS;
    return expr;
}

static SxExpr *
new_number(Writer *self, double value)
{
    return new_expr(self, (SxExpr){SX_EXPR_NUMBER, .number = value});
}

static SxExpr *
new_op(Writer *self, SxOp op, SxExpr *a, SxExpr *b)
{
    SxExpr **operands = sx_arena_new(self->arena, SxExpr *, SX_OP_MAX_OPERANDS);

    operands[0] = a;
    operands[1] = b;
    return new_expr(self,
                    (SxExpr){SX_EXPR_OP, op, .n_operands = sx_op_arity(op), .operands = operands});
}

/* NULL stands for 1. */
static SxExpr *
multiply(Writer *self, SxExpr *a, SxExpr *b)
{
    return a && b ? new_op(self, SX_OP_MULTIPLY, a, b) : a ? a : b;
}

static SxExpr *
write_atom(Writer *self, const SxNode *atom)
{
    const SxModel *model = self->symbolic->model;
    guint quantity = GPOINTER_TO_UINT(g_hash_table_lookup(self->names, atom));

    if (atom->kind == SX_NODE_VARIABLE)
        return new_expr(self, (SxExpr){SX_EXPR_VARIABLE, .index = atom->index,
                                       .name = model->variables[atom->index].name});
    if (atom->kind == SX_NODE_PARAMETER)
        return new_expr(self, (SxExpr){SX_EXPR_PARAMETER, .index = atom->index,
                                       .name = model->parameters[atom->index].name});
    if (quantity > 0)
        return new_expr(self, (SxExpr){SX_EXPR_QUANTITY, .index = quantity - 1,
                                       .name = model->quantities[quantity - 1].name});
    self->failed |= sx_node_is_op(atom, SX_OP_CALL);
    if (atom->kind != SX_NODE_OP || self->failed)
        return new_expr(self, (SxExpr){SX_EXPR_TIME});
    if (sx_atom_is_sum(atom) || atom->op == SX_OP_EXPM1)
        return write_node(self, atom);
    if (atom->op == SX_OP_LOG1P) {
        SxGraph *graph = self->symbolic->graph;

        return new_op(self, SX_OP_LN, write_node(self, ADD(NUMBER(1), atom->operands[0])), NULL);
    }

    SxExpr *expr = new_op(self, atom->op, NULL, NULL);
    for (guint i = 0; i < expr->n_operands; i++)
        expr->operands[i] = write_node(self, atom->operands[i]);
    return expr;
}

/* Parameters come first in a product, then variables, then functions and sums. */
static int
compare_powers(gconstpointer first, gconstpointer second)
{
    const SxNode *a = ((const SxPower *)first)->atom, *b = ((const SxPower *)second)->atom;

    if (a->kind != b->kind)
        return (int)a->kind - (int)b->kind;
    return a->kind == SX_NODE_OP ? (int)a->id - (int)b->id : (int)a->index - (int)b->index;
}

/* 1 unless @value has no short decimal and is a simple fraction, as a third is. */
static double
find_denominator(double value)
{
    for (int denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
        if (fabs(remainder(value * denominator, 1)) < COEFFICIENT_ROUNDING * value)
            return 100000 % denominator == 0 ? 1 : denominator;
    }
    return 1;
}

/* @term times @bracket, which may be NULL. */
static Signed
write_product(Writer *self, SxMonomial term, SxExpr *bracket)
{
    g_autoptr(GArray) powers = g_array_new(FALSE, FALSE, sizeof(SxPower));
    double denominator = find_denominator(fabs(term.coefficient));
    double numerator = fabs(term.coefficient) * denominator;

    numerator = sx_number_round(numerator, COEFFICIENT_ROUNDING * numerator);

    SxExpr *above = numerator == 1 ? NULL : new_number(self, numerator);
    SxExpr *below = denominator == 1 ? NULL : new_number(self, denominator);

    g_array_sort(g_array_append_vals(powers, term.powers, term.n_powers), compare_powers);
    for (guint i = 0; i < powers->len && !self->failed; i++) {
        SxPower power = g_array_index(powers, SxPower, i);
        SxExpr *factor = write_atom(self, power.atom);
        SxExpr **side = power.exponent > 0 ? &above : &below;

        if (ABS(power.exponent) > 1)
            factor = new_op(self, SX_OP_POWER, factor, new_number(self, ABS(power.exponent)));
        *side = multiply(self, *side, factor);
    }
    above = multiply(self, above, bracket);
    above = above ? above : new_number(self, 1);
    return (Signed){below ? new_op(self, SX_OP_DIVIDE, above, below) : above, term.coefficient < 0};
}

/* It starts with a positive term if it has one. */
static SxExpr *
write_sum(Writer *self, const GArray *terms)
{
    const Signed *items = (const Signed *)terms->data;
    guint first = 0;

    if (terms->len == 0)
        return new_number(self, 0);
    while (first < terms->len && items[first].negative)
        first++;
    first %= terms->len;

    SxExpr *sum = items[first].negative ? new_op(self, SX_OP_NEGATE, items[first].expr, NULL)
                                        : items[first].expr;
    for (guint k = 0; k < terms->len; k++) {
        if (k != first)
            sum = new_op(self, items[k].negative ? SX_OP_SUBTRACT : SX_OP_ADD, sum, items[k].expr);
    }
    return sum;
}

static void
add_terms(Writer *self, SxPolynomial a, GArray *sum)
{
    for (guint k = 0; k < a.n_terms && !self->failed; k++) {
        Signed term = write_product(self, a.terms[k], NULL);

        g_array_append_val(sum, term);
    }
}

static void
add_group(Writer *self, SxPolynomial group, GArray *sum)
{
    SxAlgebra *algebra = &self->algebra;
    SxMonomial factor;
    SxPolynomial rest = sx_polynomial_find_numerator(algebra, group, &factor);

    if (rest.n_terms >= group.n_terms) {
        factor = sx_polynomial_find_common_factor(algebra, group);
        rest = sx_polynomial_divide(algebra, group, factor);
    }
    if (rest.n_terms <= 1 || factor.n_powers == 0) {
        add_terms(self, sx_polynomial_multiply(algebra, rest, (SxPolynomial){1, &factor}), sum);
        return;
    }

    g_autoptr(GArray) bracket = g_array_new(FALSE, FALSE, sizeof(Signed));
    factor.coefficient = -1;
    for (guint k = 0; k < rest.n_terms; k++)
        factor.coefficient = rest.terms[k].coefficient > 0 ? 1 : factor.coefficient;
    add_terms(self, sx_polynomial_divide(algebra, rest, (SxMonomial){factor.coefficient}), bracket);

    Signed product = write_product(self, factor, write_sum(self, bracket));
    g_array_append_val(sum, product);
}

/* Whether each sum that divides @a divides @b too. */
static gboolean
has_denominators_of(const SxMonomial *b, const SxMonomial *a)
{
    for (const SxPower *power = a->powers; power && power < a->powers + a->n_powers; power++) {
        if (power->exponent < 0 && sx_atom_is_sum(power->atom) &&
            sx_monomial_exponent(b, power->atom) >= 0)
            return FALSE;
    }
    return TRUE;
}

static SxExpr *
write_node(Writer *self, const SxNode *node)
{
    SxPolynomial all = sx_polynomial_expand(&self->algebra, node);
    g_autofree gboolean *written = g_new0(gboolean, all.n_terms + 1);
    g_autofree SxMonomial *group = g_new(SxMonomial, all.n_terms + 1);
    g_autoptr(GArray) sum = g_array_new(FALSE, FALSE, sizeof(Signed));

    self->failed |= self->algebra.exhausted || ++self->n_operations > MOST_OPERATIONS;
    for (guint k = 0; k < all.n_terms && !self->failed; k++) {
        guint count = 0;

        for (guint j = k; j < all.n_terms; j++) {
            if (!written[j] && has_denominators_of(&all.terms[j], &all.terms[k]) &&
                has_denominators_of(&all.terms[k], &all.terms[j])) {
                group[count++] = all.terms[j];
                written[j] = TRUE;
            }
        }
        add_group(self, (SxPolynomial){count, group}, sum);
    }
    return write_sum(self, sum);
}

const SxExpr **
sx_simplify(SxSymbolic *symbolic, const SxNode *const *nodes, guint count, SxArena *arena)
{
    g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL);
    Writer self = {symbolic, {symbolic->graph, MOST_TERMS}, arena, names};
    const SxExpr **formulas = sx_arena_new(arena, const SxExpr *, count);

    for (guint k = symbolic->model->n_quantities; k-- > 0;)
        g_hash_table_insert(names, (gpointer)sx_lowering_run_quantity(symbolic->lowering, k),
                            GUINT_TO_POINTER(k + 1));
    for (guint k = 0; k < count && !self.failed; k++) {
        self.n_operations = 0;
        formulas[k] = write_node(&self, nodes[k]);
    }
    self.failed |= self.algebra.exhausted;
    sx_algebra_clear(&self.algebra);
    return self.failed ? NULL : formulas;
}
