/* Equations that are not solved for their highest derivatives, but are linear in them.
 *
 * Each is multiplied out into Σ a x' = b. Those that share derivatives, as the two of a double
 * pendulum do, are solved together by Cramer's rule, which needs no pivot that could pass through
 * 0. Where the determinant is 0, the rates have no value. In this file a NULL expression is 0. */
#include "lang/parser/statement.h"

#include <glib/gi18n.h>

#define MOST_COUPLED 5

/* While the expression lasts, a derivative is an SX_EXPR_ARGUMENT with its variable's index. */
typedef struct {
    SxAssignment *terms; /* the coefficient of each variable's derivative */
    guint n_terms;
    SxExpr *rest;
} Form;

struct SxImplicitEquation {
    guint variable;
    Form left; /* its rest is the right side */
    SxSpan span;
    gboolean solved;
};

typedef struct {
    SxImplicitEquation *rows[MOST_COUPLED];
    guint size;
    SxExpr *entries[MOST_COUPLED][MOST_COUPLED + 1]; /* column `size` has the right sides */
} Block;

static gboolean
is_op(const SxExpr *expr, SxOp op)
{
    return expr->kind == SX_EXPR_OP && expr->op == op;
}

static gboolean
is_number(const SxExpr *expr, double number)
{
    return expr->kind == SX_EXPR_NUMBER && expr->number == number;
}

static SxExpr *
join(SxParser *self, SxOp op, SxExpr *a, SxExpr *b)
{
    SxSpan span = {MIN(a->span.start, b->span.start), MAX(a->span.end, b->span.end)};

    return sx_parser_new_op(self, span, op, a, b, NULL);
}

/* Turns the sign of each term, so that the typeset equation reads as if solved by hand. */
static SxExpr *
negate(SxParser *self, SxExpr *a)
{
    if (!a || is_op(a, SX_OP_NEGATE))
        return a ? a->operands[0] : NULL;
    if (is_op(a, SX_OP_ADD) || is_op(a, SX_OP_SUBTRACT))
        return join(self, a->op == SX_OP_ADD ? SX_OP_SUBTRACT : SX_OP_ADD,
                    negate(self, a->operands[0]), a->operands[1]);
    if (is_op(a, SX_OP_MULTIPLY) && !is_op(a->operands[0], SX_OP_ADD) &&
        !is_op(a->operands[0], SX_OP_SUBTRACT))
        return join(self, SX_OP_MULTIPLY, negate(self, a->operands[0]), a->operands[1]);
    return sx_parser_new_op(self, a->span, SX_OP_NEGATE, a, NULL, NULL);
}

/* @op is one of the four of arithmetic. */
static SxExpr *
combine(SxParser *self, SxOp op, SxExpr *a, SxExpr *b)
{
    if (op == SX_OP_ADD || op == SX_OP_SUBTRACT) {
        if (!a || !b)
            return a ? a : op == SX_OP_ADD ? b : negate(self, b);
    } else if (!a || !b || is_number(b, 1)) {
        return b ? a : NULL;
    } else if (op == SX_OP_MULTIPLY && is_number(a, 1)) {
        return b;
    } else if (is_op(b, SX_OP_NEGATE) && is_number(b->operands[0], 1)) {
        return negate(self, a);
    }
    return join(self, op, a, b);
}

static void
add_form(SxParser *self, SxOp op, Form *sum, const Form *other)
{
    for (const SxAssignment *term = other->terms; term < other->terms + other->n_terms; term++) {
        guint i = 0;

        while (i < sum->n_terms && sum->terms[i].variable != term->variable)
            i++;
        if (i == sum->n_terms)
            sx_parser_append(self, sum->terms, sum->n_terms)->variable = term->variable;
        sum->terms[i].value = combine(self, op, sum->terms[i].value, term->value);
    }
    sum->rest = combine(self, op, sum->rest, other->rest);
}

/* Applies the sign, factor or divisor of @expr to @part of its operand number @linear. */
static SxExpr *
scale(SxParser *self, const SxExpr *expr, guint linear, SxExpr *part)
{
    if (expr->op == SX_OP_NEGATE)
        return negate(self, part);
    return linear == 0 ? combine(self, expr->op, part, expr->operands[1])
                       : combine(self, expr->op, expr->operands[0], part);
}

static gboolean
multiply_out(SxParser *self, SxExpr *expr, Form *form)
{
    Form parts[2] = {{0}, {0}}; /* of the first operand, and of the second or a later linear one */

    *form = (Form){.rest = is_number(expr, 0) || expr->kind == SX_EXPR_ARGUMENT ? NULL : expr};
    if (expr->kind == SX_EXPR_ARGUMENT)
        *sx_parser_append(self, form->terms, form->n_terms) =
            (SxAssignment){expr->index, sx_parser_new_number(self, expr->span, 1)};
    for (guint i = 0; i < expr->n_operands; i++) {
        Form part;

        if (!multiply_out(self, expr->operands[i], &part))
            return FALSE;
        if (i < 2 || part.n_terms > 0)
            parts[MIN(i, 1)] = part;
    }
    if (parts[0].n_terms == 0 && parts[1].n_terms == 0)
        return TRUE;

    guint linear = parts[1].n_terms > 0;
    if (is_op(expr, SX_OP_ADD) || is_op(expr, SX_OP_SUBTRACT)) {
        *form = parts[0];
        add_form(self, expr->op, form, &parts[1]);
    } else if (is_op(expr, SX_OP_MULTIPLY)
                   ? parts[1 - linear].n_terms == 0
                   : linear == 0 && (is_op(expr, SX_OP_DIVIDE) || is_op(expr, SX_OP_NEGATE))) {
        *form = parts[linear];
        form->rest = scale(self, expr, linear, form->rest);
        for (guint i = 0; i < form->n_terms; i++)
            form->terms[i].value = scale(self, expr, linear, form->terms[i].value);
    } else {
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, expr->span,
                              _("an equation must be linear in its highest derivative, and “%s” is "
                                "not; solve for it by hand"),
                              sx_parser_quote(self, expr->span));
    }
    return sx_parser_spend(self, form->n_terms, expr->span);
}

static gboolean
parse_side(SxParser *self, Form *form)
{
    self->has_derivatives = TRUE;
    SxExpr *side = sx_parse_expression(self);
    self->has_derivatives = FALSE;
    return side && sx_parser_measure_alone(self, side) && multiply_out(self, side, form);
}

gboolean
sx_read_implicit(SxParser *self, guint variable)
{
    const SxToken *first = self->token;
    Form left, right;

    if (!parse_side(self, &left) || !sx_parser_expect(self, SX_TOKEN_ASSIGN, "“=”") ||
        !parse_side(self, &right))
        return FALSE;

    SxExpr *rest = combine(self, SX_OP_SUBTRACT, right.rest, left.rest);
    add_form(self, SX_OP_SUBTRACT, &left, &right);
    left.rest = rest;
    *sx_parser_append(self, self->implicit, self->n_implicit) =
        (SxImplicitEquation){variable, left, sx_parser_span_from(self, first)};
    return TRUE;
}

static SxImplicitEquation *
find_unsolved(SxParser *self, guint variable)
{
    for (guint i = 0; i < self->n_implicit; i++) {
        if (self->implicit[i].variable == variable && !self->implicit[i].solved)
            return &self->implicit[i];
    }
    return NULL;
}

/* Fills in a row. The equations of the derivatives that it needs join the block, and a rate that is
 * known goes to the right side. */
static gboolean
fill_row(SxParser *self, Block *block, guint row)
{
    SxImplicitEquation *equation = block->rows[row];
    Form *form = &equation->left;

    for (const SxAssignment *term = form->terms; term < form->terms + form->n_terms; term++) {
        const SxVariable *variable = &self->document->model.variables[term->variable];
        SxImplicitEquation *other = find_unsolved(self, term->variable);
        guint column = 0;

        if (variable->n_noise > 0 || variable->source)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, equation->span,
                                  _("“%s” has noise, so it has no derivative"), variable->name);
        if (!other) {
            form->rest = combine(self, SX_OP_SUBTRACT, form->rest,
                                 combine(self, SX_OP_MULTIPLY, term->value, variable->rate));
            continue;
        }
        while (column < block->size && block->rows[column] != other)
            column++;
        if (column == MOST_COUPLED)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, equation->span,
                                  _("too many equations share their highest derivatives: the limit "
                                    "is %d"),
                                  MOST_COUPLED);
        block->rows[column] = other;
        block->size = MAX(block->size, column + 1);
        block->entries[row][column] = term->value;
    }
    return TRUE;
}

/* Laplace's expansion from @row on, over the columns that are not @used. The right sides stand in
 * place of column @replaced. */
static SxExpr *
expand(SxParser *self, const Block *block, guint replaced, guint row, guint used)
{
    SxExpr *sum = NULL;
    guint place = 0;

    for (guint column = 0; column < block->size; column++) {
        SxExpr *term = block->entries[row][column == replaced ? block->size : column];

        if (used & (1U << column))
            continue;
        if (term && row + 1 < block->size)
            term = combine(self, SX_OP_MULTIPLY, term,
                           expand(self, block, replaced, row + 1, used | (1U << column)));
        sum = combine(self, place++ % 2 ? SX_OP_SUBTRACT : SX_OP_ADD, sum, term);
    }
    return sum;
}

static gboolean
solve_block(SxParser *self, SxImplicitEquation *first)
{
    Block block = {.rows = {first}, .size = 1};

    for (guint row = 0; row < block.size; row++) {
        if (!fill_row(self, &block, row))
            return FALSE;
    }
    for (guint row = 0; row < block.size; row++)
        block.entries[row][block.size] = block.rows[row]->left.rest;

    SxExpr *determinant = expand(self, &block, block.size, 0, 0);
    if (!determinant)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, first->span,
                              _("this equation does not decide its highest derivative"));
    for (guint row = 0; row < block.size; row++) {
        SxExpr *solved = combine(self, SX_OP_DIVIDE, expand(self, &block, row, 0, 0), determinant);
        SxExpr *rate = sx_parser_new_number(self, block.rows[row]->span, 0);

        if (solved)
            *rate = *solved;
        rate->span = block.rows[row]->span;
        self->document->model.variables[block.rows[row]->variable].rate = rate;
        block.rows[row]->solved = TRUE;
        if (!sx_parser_measure_alone(self, rate))
            return FALSE;
    }
    return TRUE;
}

gboolean
sx_solve_implicit(SxParser *self)
{
    for (guint i = 0; i < self->n_implicit; i++) {
        if (!self->implicit[i].solved && !solve_block(self, &self->implicit[i]))
            return FALSE;
    }
    return TRUE;
}
