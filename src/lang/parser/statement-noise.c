/* The statements about randomness: switching environments, jumps, and the seed. */
#include "lang/parser/statement.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>

static gboolean
declare_state(SxParser *self, guint *state)
{
    SxModel *model = &self->document->model;
    const SxToken *name = sx_parser_expect(self, SX_TOKEN_NAME, _("a state’s name"));
    if (!name)
        return FALSE;

    const SxSymbol *symbol = sx_parser_lookup(self, name->text);
    if (symbol && symbol->kind == SX_EXPR_STATE) {
        *state = symbol->index;
        return TRUE;
    }
    if (model->n_states == SX_MAX_STATES)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                              _("too many states: the limit is %d"), SX_MAX_STATES);

    *state = model->n_states;
    *sx_parser_append(self, model->states, model->n_states) = name->text;
    return sx_parser_declare(self, name->text, name->span, SX_EXPR_STATE, *state);
}

/* `wet -> dry at` */
static gboolean
parse_transition_head(SxParser *self, SxTransition *transition)
{
    const SxToken *first = self->token;
    if (!declare_state(self, &transition->from) ||
        !sx_parser_expect(self, SX_TOKEN_ARROW, "“->”") || !declare_state(self, &transition->to))
        return FALSE;
    if (transition->from == transition->to)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, sx_parser_span_from(self, first),
                              _("a switch leads from one state to another"));
    return sx_parser_accept_word(self, "at") ||
           sx_parser_fail_expecting(self, _("“at” and a rate"));
}

gboolean
sx_declare_switch(SxParser *self)
{
    SxTransition transition = {0};
    return parse_transition_head(self, &transition);
}

gboolean
sx_read_switch(SxParser *self)
{
    SxTransition *transition = sx_parser_append(self, self->document->model.transitions,
                                                self->document->model.n_transitions);
    if (!parse_transition_head(self, transition))
        return FALSE;
    transition->rate = sx_parse_expression(self);
    return transition->rate != NULL;
}

static guint
find_group(const guint *joined_to, guint state)
{
    while (joined_to[state] != state)
        state = joined_to[state];
    return state;
}

/* Two unrelated pairs of states look like two environments, but the second would never run. */
static gboolean
check_environment(SxParser *self)
{
    const SxModel *model = &self->document->model;
    guint joined_to[SX_MAX_STATES] = {0};

    for (guint i = 0; i < model->n_states; i++)
        joined_to[i] = i;
    for (guint i = 0; i < model->n_transitions; i++) {
        guint from = find_group(joined_to, model->transitions[i].from);
        guint to = find_group(joined_to, model->transitions[i].to);
        joined_to[MAX(from, to)] = MIN(from, to);
    }

    for (guint i = 1; i < model->n_states; i++) {
        if (find_group(joined_to, i) != 0)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING,
                                  sx_parser_lookup(self, model->states[i])->span,
                                  _("no switch joins “%s” to “%s”; a model has one environment, so "
                                    "give each combination a state"),
                                  model->states[i], model->states[0]);
    }
    return TRUE;
}

gboolean
sx_check_noise(SxParser *self)
{
    if (self->rk4 && sx_model_is_noisy(&self->document->model))
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, self->rk4->span,
                              _("“rk4” is for models without noise; use “euler” or “milstein”"));
    if (self->interpolated && sx_model_is_noisy(&self->document->model))
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, self->interpolated->span,
                              _("“interpolated” is for models without noise; leave it out"));
    return check_environment(self);
}

static gboolean
is_change(const SxToken *token)
{
    return (token->kind == SX_TOKEN_PLUS || token->kind == SX_TOKEN_MINUS) &&
           token[1].kind == SX_TOKEN_ASSIGN;
}

gboolean
sx_declare_jump(SxParser *self)
{
    for (const SxToken *name = self->token; name->kind != SX_TOKEN_END; name++) {
        if (name->kind == SX_TOKEN_NAME && is_change(name + 1) &&
            !sx_parser_lookup(self, name->text) &&
            !sx_declare_variable(self, name->text, name->span))
            return FALSE;
    }
    return TRUE;
}

static gboolean
read_change(SxParser *self, SxJump *jump)
{
    const SxToken *name = self->token;
    SxAssignment change;

    if (name->kind == SX_TOKEN_NAME && !is_change(name + 1)) {
        self->token++;
        return sx_parser_fail_expecting(self, _("“+=” or “-=”"));
    }
    if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &change.variable))
        return FALSE;
    for (guint i = 0; i < jump->n_changes; i++) {
        if (jump->changes[i].variable == change.variable)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("“%s” is given two values"), name->text);
    }

    self->token += 2;
    change.value = sx_parse_expression(self);
    if (change.value && name[1].kind == SX_TOKEN_MINUS)
        change.value =
            sx_parser_new_op(self, change.value->span, SX_OP_NEGATE, change.value, NULL, NULL);
    *sx_parser_append(self, jump->changes, jump->n_changes) = change;
    return change.value != NULL;
}

gboolean
sx_read_jump(SxParser *self)
{
    SxJump *jump =
        sx_parser_append(self, self->document->model.jumps, self->document->model.n_jumps);
    if (!sx_parser_accept_word(self, "at"))
        return sx_parser_fail_expecting(self, _("“at” and a rate"));
    jump->rate = sx_parse_expression(self);
    if (!jump->rate ||
        !sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and changes such as “x += 1”")))
        return FALSE;

    do {
        if (!read_change(self, jump))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

gboolean
sx_read_seed(SxParser *self)
{
    if (self->token->kind != SX_TOKEN_NUMBER ||
        !g_ascii_string_to_unsigned(self->token->text, 10, 0, G_MAXUINT64,
                                    &self->document->study.seed, NULL))
        return sx_parser_fail_expecting(self, _("a whole number from 0 to 2⁶⁴ − 1"));
    self->token++;
    return TRUE;
}
