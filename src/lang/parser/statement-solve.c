/* solve a near 1 "label", b: a + b = x, a b = y
 *
 * Each unknown is a named quantity, whose body is its guess. */
#include "lang/parser/statement.h"

#include "numerics/branch-newton.h"

#include <glib/gi18n.h>

/* The comma or colon after an unknown and its guess, or the end. */
static const SxToken *
skip_unknown(const SxToken *token)
{
    for (int depth = 0; token->kind != SX_TOKEN_END && token->kind != SX_TOKEN_COLON; token++) {
        depth += (token->kind == SX_TOKEN_OPEN) - (token->kind == SX_TOKEN_CLOSE);
        if (depth == 0 && token->kind == SX_TOKEN_COMMA && !sx_token_is_decimal_comma(token))
            break;
    }
    return token;
}

gboolean
sx_declare_unknowns(SxParser *self)
{
    guint count = 0;

    do {
        const SxToken *name = sx_parser_expect(self, SX_TOKEN_NAME, _("the name of an unknown"));

        if (!name || !sx_declare_quantity(self, name))
            return FALSE;
        if (++count > SX_BRANCH_MAX_UNKNOWNS)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                                  _("too many unknowns in one statement: the limit is %d"),
                                  SX_BRANCH_MAX_UNKNOWNS);
        self->token = skip_unknown(self->token);
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

static gboolean
read_unknown(SxParser *self, SxConstraint *constraint)
{
    const SxToken *name = self->token++;
    SxDefinition *unknown =
        &self->document->model.quantities[constraint->first + constraint->count++];

    unknown->constraint = constraint;
    unknown->body = sx_parser_accept_word(self, "near") ? sx_parse_expression(self)
                                                        : sx_parser_new_number(self, name->span, 1);
    if (unknown->body && sx_parser_accept(self, SX_TOKEN_STRING))
        unknown->label = self->token[-1].text;
    return unknown->body != NULL;
}

static gboolean
read_equation(SxParser *self, SxExpr **sides)
{
    sides[0] = sx_parse_expression(self);
    return sides[0] && sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and the other side")) &&
           (sides[1] = sx_parse_expression(self));
}

gboolean
sx_read_constraint(SxParser *self)
{
    const SxToken *first = self->token;
    SxConstraint *constraint = sx_arena_new(self->arena, SxConstraint, 1);

    constraint->first = sx_parser_lookup(self, first->text)->index;
    do {
        if (!read_unknown(self, constraint))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    constraint->span = sx_parser_span_from(self, first);
    if (!sx_parser_expect(self, SX_TOKEN_COLON,
                          _("“:” and an equation, as in “solve z near 1: z + z^3 = x”")))
        return FALSE;

    constraint->sides = sx_arena_new(self->arena, SxExpr *, (gsize)2 * constraint->count);
    for (gsize i = 0; i < constraint->count; i++) {
        if (i > 0 &&
            !sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and an equation for each unknown")))
            return FALSE;
        if (!read_equation(self, constraint->sides + 2 * i))
            return FALSE;
    }
    return self->token->kind != SX_TOKEN_COMMA ||
           sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, self->token->span,
                          _("there are more equations than unknowns"));
}
