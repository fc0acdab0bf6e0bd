/* Values at other times. A delayed value, or a lag in a map, is one more variable. The next value
 * of a map is a named quantity. The `history` statement gives the past that delays reach into. */
#include "lang/parser/statement.h"

#include "lang/capacity.h"
#include "model/evaluate.h"
#include "model/past.h"

#include <glib/gi18n.h>
#include <math.h>

void
sx_parser_add_shift(SxParser *self, SxShift shift)
{
    /* One more than fits is enough to be refused, and keeps this search short. */
    if (self->n_shifts > 2 * SX_MAX_VARIABLES)
        return;
    for (guint i = self->n_shifts; i-- > 0;) {
        if (g_str_equal(self->shifts[i].name, shift.name))
            return;
    }
    *sx_parser_append(self, self->shifts, self->n_shifts) = shift;
}

gboolean
sx_declare_shifts(SxParser *self)
{
    SxModel *model = &self->document->model;

    for (const SxShift *shift = self->shifts; shift < self->shifts + self->n_shifts; shift++) {
        if (shift->is_next) {
            sx_parser_append(self, model->quantities, model->n_quantities)->name = shift->name;
            if (!sx_parser_declare(self, shift->name, shift->span, SX_EXPR_QUANTITY,
                                   model->n_quantities - 1))
                return FALSE;
        } else if (sx_declare_variable(self, shift->name, shift->span)) {
            model->n_delayed++;
        } else {
            return FALSE;
        }
    }
    if (model->n_delayed > 0 && self->advanced.end > 0)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, self->advanced,
                              _("“%s” lies in the future, so it is not known yet"),
                              sx_parser_quote(self, self->advanced));
    return TRUE;
}

static SxExpr *
new_reference(SxParser *self, const char *name, SxSpan span)
{
    SxExpr *expr = sx_arena_new(self->arena, SxExpr, 1);

    sx_parser_find_leaf(self, name, expr);
    expr->span = span;
    return expr;
}

static SxExpr *
parse_delay(SxParser *self, const SxShift *shift)
{
    self->token = shift->offset;

    SxExpr *offset = sx_parse_expression(self);
    if (!offset || (self->token->kind != SX_TOKEN_END && !sx_parser_fail_expecting(self, "“)”")))
        return NULL;
    return sx_parser_new_op(self, shift->span, SX_OP_NEGATE, offset, NULL, NULL);
}

static gboolean
read_shift(SxParser *self, const SxShift *shift)
{
    SxModel *model = &self->document->model;
    guint index = sx_parser_lookup(self, shift->name)->index;
    SxExpr *source = new_reference(self, shift->source, shift->span);

    if (shift->is_next) {
        model->quantities[index].body = model->variables[source->index].rate;
        return TRUE;
    }

    SxVariable *variable = &model->variables[index];
    variable->source = variable->rate = source;
    variable->delay = shift->offset ? parse_delay(self, shift) : NULL;
    return !shift->offset || variable->delay;
}

gboolean
sx_read_shifts(SxParser *self)
{
    SxModel *model = &self->document->model;

    for (guint i = 0; i < self->n_shifts; i++) {
        if (!read_shift(self, &self->shifts[i]))
            return FALSE;
    }

    /* So far `rate` holds the value that the variable takes next, or that it trails. */
    for (SxVariable *each = model->variables; each < model->variables + model->n_variables;
         each++) {
        SxSpan span = each->rate->span;

        if (model->is_map)
            each->next = each->rate;
        if (model->is_map || each->source)
            each->rate = sx_parser_new_op(self, span, SX_OP_SUBTRACT, each->rate,
                                          new_reference(self, each->name, span), NULL);
    }
    return TRUE;
}

static gboolean
read_history(SxParser *self)
{
    const SxToken *name = self->token;
    guint index;
    if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &index) ||
        !sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")))
        return FALSE;

    const SxModel *model = &self->document->model;
    SxVariable *variable = &model->variables[index];
    if (index >= model->n_variables - model->n_delayed)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("give the history of the variable itself, without a delay"));
    if (variable->history)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("“%s” is given two values"), name->text);
    variable->history = sx_parse_expression(self);
    return variable->history != NULL;
}

gboolean
sx_read_history(SxParser *self)
{
    if (self->document->model.is_map)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, self->token[-1].span,
                              _("a map’s past is part of its start: write “orbit x = 1, x(t - 1) = "
                                "2”"));
    do {
        if (!read_history(self))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

static gboolean
check_history(SxParser *self, const SxExpr *history)
{
    const SxModel *model = &self->document->model;

    if (sx_expr_reads(history, model, SX_EXPR_VARIABLE))
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, history->span,
                              _("a history is a formula of t and the parameters, not of the "
                                "variables"));
    return isfinite(sx_expr_evaluate(history, model, NULL)) ||
           sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, history->span,
                          _("this history has no value at the start"));
}

gboolean
sx_complete_starts(SxParser *self)
{
    const SxModel *model = &self->document->model;
    SxStudy *study = &self->document->study;

    for (guint i = 0; i < model->n_variables; i++) {
        const SxExpr *history = model->variables[i].history;

        if (history && !check_history(self, history))
            return FALSE;
        if (history && study->n_starts == 0)
            *sx_parser_append(self, study->starts, study->n_starts) =
                (SxStart){sx_arena_new(self->arena, double, model->n_variables),
                          sx_arena_new(self->arena, const SxExpr *, model->n_variables)};
    }
    for (guint k = 0; k < study->n_starts; k++)
        sx_start_complete(&study->starts[k], model);
    return TRUE;
}
