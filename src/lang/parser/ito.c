/* The right side of an Itô equation. It is parsed as an expression in which dt and dW… are leaves,
 * and then multiplied out, so that x (r dt + s dW) works as well as r x dt + s x dW. */
#include "lang/parser/parser.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>

/* While the expression lasts, a differential is an SX_EXPR_ARGUMENT with the index of its source,
 * or with this one. */
#define TIME_SOURCE G_MAXUINT

/* A sum of coefficients times differentials. It is empty for an expression that has none. */
typedef struct {
    SxNoiseTerm *terms;
    guint n_terms;
} Form;

gboolean
sx_token_is_differential(const SxToken *token)
{
    return token->kind == SX_TOKEN_NAME &&
           (g_str_equal(token->text, "dt") || g_str_has_prefix(token->text, "dW"));
}

gboolean
sx_parser_find_differential(SxParser *self, const SxToken *name, SxExpr *leaf)
{
    SxModel *model = &self->document->model;
    *leaf = (SxExpr){.kind = SX_EXPR_ARGUMENT, .index = TIME_SOURCE, .name = name->text};
    if (g_str_equal(name->text, "dt"))
        return TRUE;

    for (leaf->index = 0; leaf->index < model->n_sources; leaf->index++) {
        if (g_str_equal(name->text + 1, model->sources[leaf->index]))
            return TRUE;
    }
    if (model->n_sources == SX_MAX_SOURCES)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                              _("too many Brownian motions: the limit is %d"), SX_MAX_SOURCES);
    *sx_parser_append(self, model->sources, model->n_sources) = name->text + 1;
    return TRUE;
}

static gboolean
is_one(const SxExpr *expr)
{
    return expr->kind == SX_EXPR_NUMBER && expr->number == 1;
}

static SxExpr *
combine(SxParser *self, const SxExpr *whole, SxExpr *a, SxExpr *b)
{
    if (whole->op == SX_OP_MULTIPLY && (is_one(a) || is_one(b)))
        return is_one(a) ? b : a;
    return sx_parser_new_op(self, whole->span, whole->op, a, b, NULL);
}

static void
add_term(SxParser *self, Form *form, const SxExpr *sum, SxNoiseTerm term)
{
    for (guint i = 0; i < form->n_terms; i++) {
        if (form->terms[i].source == term.source) {
            form->terms[i].coefficient =
                combine(self, sum, form->terms[i].coefficient, term.coefficient);
            return;
        }
    }
    if (sum->op == SX_OP_SUBTRACT)
        term.coefficient =
            sx_parser_new_op(self, sum->span, SX_OP_NEGATE, term.coefficient, NULL, NULL);
    *sx_parser_append(self, form->terms, form->n_terms) = term;
}

static gboolean
fail_unclosed(SxParser *self, const SxExpr *term)
{
    return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, term->span,
                          _("“%s” lacks its “dt” or “dW”; put a sum in brackets before them"),
                          sx_parser_quote(self, term->span));
}

static gboolean
add_forms(SxParser *self, const SxExpr *sum, Form *left, const Form *right)
{
    /* a - b dt can only mean (a - b) dt, but in a + b dW the dt of a has been forgotten. */
    if (left->n_terms == 0 && right->n_terms == 1 && right->terms[0].source == TIME_SOURCE)
        *sx_parser_append(self, left->terms, left->n_terms) =
            (SxNoiseTerm){TIME_SOURCE, sum->operands[0]};
    if (left->n_terms == 0 || right->n_terms == 0)
        return fail_unclosed(self, sum->operands[left->n_terms > 0]);

    for (guint i = 0; i < right->n_terms; i++)
        add_term(self, left, sum, right->terms[i]);
    return TRUE;
}

/* Applies the sign, factor or divisor of @expr to each term of its operand number @linear. */
static void
scale_form(SxParser *self, const SxExpr *expr, guint linear, Form *form)
{
    for (guint i = 0; i < form->n_terms; i++) {
        SxExpr *operands[2] = {expr->operands[0], expr->operands[expr->n_operands - 1]};
        operands[linear] = form->terms[i].coefficient;
        form->terms[i].coefficient = combine(self, expr, operands[0], operands[1]);
    }
}

static gboolean
multiply_out(SxParser *self, const SxExpr *expr, Form *form)
{
    *form = (Form){0};
    if (expr->kind == SX_EXPR_ARGUMENT) {
        SxExpr *one = sx_parser_new_number(self, expr->span, 1);
        *sx_parser_append(self, form->terms, form->n_terms) = (SxNoiseTerm){expr->index, one};
        return TRUE;
    }

    Form parts[2] = {{0}, {0}}; /* of the first operand, and of any later one that has terms */
    for (guint i = 0; i < expr->n_operands; i++) {
        Form part;
        if (!multiply_out(self, expr->operands[i], &part))
            return FALSE;
        if (part.n_terms > 0)
            parts[MIN(i, 1)] = part;
    }
    if (parts[0].n_terms == 0 && parts[1].n_terms == 0)
        return TRUE;

    SxOp op = expr->kind == SX_EXPR_OP ? expr->op : SX_N_OPS;
    if (op == SX_OP_ADD || op == SX_OP_SUBTRACT) {
        *form = parts[0];
        return add_forms(self, expr, form, &parts[1]);
    }

    guint linear = parts[1].n_terms > 0;
    if (!(op == SX_OP_MULTIPLY && parts[1 - linear].n_terms == 0) &&
        !((op == SX_OP_DIVIDE || op == SX_OP_NEGATE) && linear == 0))
        return sx_parser_fail(
            self, SX_SOURCE_ERROR_MEANING, expr->span,
            _("a term has one “dt” or “dW”, as a factor: write “(…) dt + (…) dW”"));
    *form = parts[linear];
    scale_form(self, expr, linear, form);
    return sx_parser_spend(self, form->n_terms, expr->span);
}

gboolean
sx_parse_ito(SxParser *self, SxVariable *variable)
{
    self->has_differentials = TRUE;
    const SxExpr *expr = sx_parse_expression(self);
    self->has_differentials = FALSE;

    Form form;
    if (!expr || !sx_parser_measure_alone(self, expr) || !multiply_out(self, expr, &form))
        return FALSE;

    for (guint i = 0; i < form.n_terms; i++) {
        if (form.terms[i].source == TIME_SOURCE)
            variable->rate = form.terms[i].coefficient;
        else
            *sx_parser_append(self, variable->noise, variable->n_noise) = form.terms[i];
    }
    return TRUE;
}
