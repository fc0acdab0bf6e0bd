/* Calls of functions, with their arguments in brackets or, as in sin 2x, without. */
#include "lang/parser/parser.h"

#include <glib/gi18n.h>
#include <string.h>

gboolean
sx_parse_arguments(SxParser *self, const SxToken *name, guint least, guint most, SxExpr *call)
{
    gboolean square = sx_parser_accept(self, SX_TOKEN_OPEN_RANGE);
    if (!square && !sx_parser_accept(self, SX_TOKEN_OPEN))
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, name->span,
                              _("“%s” is a function and needs brackets right after it: %s(…)"),
                              name->text, name->text);

    const SxToken *decimal_comma = NULL;
    gboolean plain_comma = FALSE;
    do {
        SxExpr *argument = sx_parse_bracketed(self, most > 1);
        if (!argument)
            return FALSE;
        *sx_parser_append(self, call->operands, call->n_operands) = argument;
        if (sx_token_is_decimal_comma(self->token))
            decimal_comma = self->token;
        else
            plain_comma |= self->token->kind == SX_TOKEN_COMMA;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));

    if (!sx_parser_expect(self, square ? SX_TOKEN_CLOSE_RANGE : SX_TOKEN_CLOSE,
                          square ? "“]”" : "“)”"))
        return FALSE;
    if (call->n_operands > least && decimal_comma && plain_comma)
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, decimal_comma->span,
                              _("this comma may separate arguments or mark decimals; add a space "
                                "after it, or write a point"));
    if (call->n_operands >= least && call->n_operands <= most)
        return TRUE;
    return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, sx_parser_span_from(self, name),
                          g_dngettext(NULL, "“%s” takes %u argument, not %u",
                                      "“%s” takes %u arguments, not %u", least),
                          name->text, least, call->n_operands);
}

static SxExpr *
new_number(SxParser *self, const SxToken *first, double number)
{
    return sx_parser_new_number(self, sx_parser_span_from(self, first), number);
}

static SxExpr *
invert(SxParser *self, const SxToken *first, SxExpr *expr)
{
    return sx_parser_join(self, first, SX_OP_DIVIDE, new_number(self, first, 1), expr, NULL);
}

static gboolean
at_function(const SxParser *self)
{
    SxBuiltin builtin;
    SxExpr leaf;

    if (self->token->kind != SX_TOKEN_NAME)
        return FALSE;
    if (self->has_differentials && sx_token_is_differential(self->token))
        return TRUE;
    if (sx_parser_find_leaf(self, self->token->text, &leaf))
        return leaf.kind == SX_EXPR_CALL;
    return sx_builtin_find(self->token->text, &builtin);
}

/* Offers the argument up to the cursor, and that up to @short_end. */
static SxExpr *
fail_reach(SxParser *self, const SxToken *name, const SxToken *first, const SxToken *short_end)
{
    SxSpan whole = sx_parser_span_from(self, name);
    const char *head = sx_parser_copy_text(self, (SxSpan){whole.start, first[-1].span.end});
    const char *argument =
        sx_parser_copy_text(self, (SxSpan){first->span.start, short_end[-1].span.end});
    const char *rest = sx_parser_copy_text(self, (SxSpan){short_end[-1].span.end, whole.end});

    sx_parser_fail_ambiguous(self, whole, whole, g_strdup_printf("%s(%s%s)", head, argument, rest),
                             g_strdup_printf("%s(%s)%s", head, argument, rest));
    return NULL;
}

/* The argument of sin 2 pi x or cos omega t runs up to the next operator or function. Only numbers
 * may lead it, or parameters before t: in sin x y and in sin x/2 the end is a matter of taste. */
static SxExpr *
parse_bare_argument(SxParser *self, const SxToken *name, SxOp op)
{
    const SxToken *first = self->token;
    SxExpr *argument = sx_parser_descend(self, sx_parse_power), *factor = argument;
    const SxToken *short_end = self->token;
    gboolean is_wave = op >= SX_OP_SIN && op <= SX_OP_TANH;
    gboolean only_numbers = TRUE, only_constants = TRUE;

    while (argument && sx_parser_at_bare_factor(self) && !at_function(self)) {
        gboolean is_number = factor->kind == SX_EXPR_NUMBER || factor->kind == SX_EXPR_CONSTANT;
        gboolean touches = self->token->span.start == self->token[-1].span.end && op != SX_OP_SQRT;

        only_numbers &= is_number && (is_wave || touches);
        only_constants &= is_wave && (is_number || factor->kind == SX_EXPR_PARAMETER);
        factor = sx_parser_descend(self, sx_parse_power);
        argument = sx_parser_join(self, first, SX_OP_MULTIPLY, argument, factor, NULL);
    }
    if (argument && !only_numbers && !(only_constants && factor->kind == SX_EXPR_TIME))
        return fail_reach(self, name, first, short_end);
    if (!argument || self->token->kind != SX_TOKEN_SLASH)
        return argument;

    short_end = self->token++;
    if (at_function(self)) {
        self->token = short_end;
        return argument;
    }
    return sx_parser_descend(self, sx_parse_power) ? fail_reach(self, name, first, short_end)
                                                   : NULL;
}

static gboolean
at_bare_argument(const SxParser *self)
{
    SxTokenKind kind = self->token->kind;

    return kind != SX_TOKEN_OPEN && kind != SX_TOKEN_OPEN_RANGE &&
           (kind == SX_TOKEN_NUMBER || kind == SX_TOKEN_BAR || sx_parser_at_bare_factor(self));
}

static SxExpr *
parse_application(SxParser *self, const SxToken *name, SxBuiltin builtin)
{
    guint arity = sx_op_arity(builtin.op);
    gboolean folds = builtin.op == SX_OP_MIN || builtin.op == SX_OP_MAX;
    SxExpr call = {0};

    if (arity == 1 && at_bare_argument(self))
        *sx_parser_append(self, call.operands, call.n_operands) =
            parse_bare_argument(self, name, builtin.op);
    else if (!sx_parse_arguments(self, name, arity, folds ? G_MAXUINT : arity, &call))
        return NULL;
    if (!call.operands || !call.operands[0])
        return NULL;

    SxExpr *expr = call.operands[0];
    if (builtin.form == SX_BUILTIN_INVERTS_ARGUMENT)
        expr = invert(self, name, expr);
    if (arity == 1)
        expr = sx_parser_join(self, name, builtin.op, expr, NULL, NULL);
    for (guint i = 1; i < call.n_operands; i++)
        expr = sx_parser_join(self, name, builtin.op, expr, call.operands[i], NULL);
    if (builtin.form == SX_BUILTIN_IN_BASE_TWO) {
        SxExpr *ln2 = sx_parser_join(self, name, SX_OP_LN, new_number(self, name, 2), NULL, NULL);
        return sx_parser_join(self, name, SX_OP_DIVIDE, expr, ln2, NULL);
    }
    return builtin.form == SX_BUILTIN_INVERTS_RESULT ? invert(self, name, expr) : expr;
}

/* sin^2 x is the square of sin x. The power −1 may mean the inverse function instead. */
SxExpr *
sx_parse_builtin_call(SxParser *self, const SxToken *name, SxBuiltin builtin)
{
    SxExpr *base = new_number(self, name, 1);
    SxExpr *power = sx_parse_exponent(self, name, base);
    const SxToken *argument = self->token;
    SxExpr *value = power ? parse_application(self, name, builtin) : NULL;

    if (!value || power == base)
        return value;

    SxExpr *exponent = power->operands[1];
    g_autofree char *inverse = g_strconcat("a", name->text, NULL);
    if (exponent->kind != SX_EXPR_OP || exponent->op != SX_OP_NEGATE ||
        exponent->operands[0]->number != 1 || !sx_builtin_find(inverse, &builtin))
        return sx_parser_join(self, name, SX_OP_POWER, value, exponent, NULL);

    SxSpan whole = sx_parser_span_from(self, name);
    const char *rest = sx_parser_copy_text(self, (SxSpan){argument[-1].span.end, whole.end});
    const char *space = g_ascii_isalnum(*rest) ? " " : "";
    sx_parser_fail_ambiguous(self, whole, whole, g_strconcat(inverse, space, rest, NULL),
                             g_strdup_printf("(1/%s%s%s)", name->text, space, rest));
    return NULL;
}
