/* The operands of an expression. The grammar stands in expression.c. */
#include "lang/parser/parser.h"

#include "base/ambiguity.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

static SxExpr *
new_expr(SxParser *self, const SxToken *first, SxExpr contents)
{
    SxExpr *expr = sx_arena_new(self->arena, SxExpr, 1);
    *expr = contents;
    expr->span = sx_parser_span_from(self, first);
    return expr;
}

static SxExpr *
new_number(SxParser *self, const SxToken *first, double number)
{
    return sx_parser_new_number(self, sx_parser_span_from(self, first), number);
}

SxExpr *
sx_parse_bracketed(SxParser *self, gboolean commas_separate)
{
    gboolean outer = self->commas_separate, in_bars = self->in_bars;
    self->in_bars = FALSE;
    self->commas_separate = commas_separate;
    SxExpr *expr = sx_parser_descend(self, sx_parse_expression);
    self->commas_separate = outer;
    self->in_bars = in_bars;
    return expr;
}

static SxExpr *
parse_number(SxParser *self)
{
    const SxToken *first = self->token++;
    const char *digits = first->text;

    if (!self->commas_separate && sx_token_is_decimal_comma(self->token)) {
        const char *fraction = self->token[1].text;
        g_autofree char *joined = g_strconcat(digits, ".", fraction, NULL);
        self->token += 2;
        if (g_str_equal(fraction, "000") && !g_str_equal(digits, "0")) {
            sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, sx_parser_span_from(self, first),
                           _("this comma may mark thousands or decimals; write %s000 or %s"),
                           digits, digits);

            g_autofree char *thousands = g_strconcat(digits, "000", NULL);
            sx_source_error_set_ambiguity(
                self->error,
                (SxAmbiguity){first->span.start, first[2].span.end, {thousands, digits}});
            return NULL;
        }
        digits = sx_arena_copy_text(self->arena, joined, strlen(joined));
    }

    SxExpr *number = new_number(self, first, g_ascii_strtod(digits, NULL));
    if (self->scope != SX_SCOPE_MODEL) {
        number->name = digits; /* the end of a log axis may need more than a double holds */
    } else if (isinf(number->number)) {
        sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, number->span,
                       _("this number is too large: the limit is about 1e308"));
        return NULL;
    }
    return number;
}

static gboolean
check_scope(SxParser *self, const SxToken *name, SxExprKind kind)
{
    if (self->scope == SX_SCOPE_MODEL || kind == SX_EXPR_CONSTANT || kind == SX_EXPR_ARGUMENT)
        return TRUE;
    if (self->scope == SX_SCOPE_NUMBERS)
        return sx_parser_fail(
            self, SX_SOURCE_ERROR_MEANING, name->span,
            _("a parameter cannot depend on “%s”; for a formula, define the name without “param”"),
            name->text);
    return kind == SX_EXPR_PARAMETER ||
           sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                          _("only numbers and parameters can stand here, and “%s” is neither"),
                          name->text);
}

/* On paper x(t) and x(t - 1) are values of x, so reading them as products would mislead. Those
 * that can be values are gone by now; see time-arguments.c. */
static gboolean
check_not_evaluated_at_time(SxParser *self, const SxToken *name, SxExprKind kind)
{
    if ((kind != SX_EXPR_VARIABLE && kind != SX_EXPR_QUANTITY) || name[1].kind != SX_TOKEN_OPEN ||
        name[1].span.start != name->span.end || !sx_token_is_word(&name[2], "t") ||
        sx_parser_lookup(self, "t"))
        return TRUE;

    SxSpan span = {name->span.start, name[3].span.end};
    if (name[3].kind == SX_TOKEN_CLOSE)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                              _("write “%s” without “(t)”, or “%s*t” for a product"), name->text,
                              name->text);
    return name[3].kind != SX_TOKEN_MINUS ||
           sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                          _("a delay cannot stand here; for a product, write “%s*(t - …)”"),
                          name->text);
}

/* Only a highest derivative is left with a prime: see derivatives.c. */
static SxExpr *
parse_derivative(SxParser *self, const SxToken *name)
{
    const SxSymbol *symbol = sx_parser_lookup(self, name->text);
    const SxToken *next = ++self->token;
    SxSpan span = sx_parser_span_from(self, name);

    if (!self->has_derivatives)
        sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                       _("this derivative can only stand in an equation; give its formula a name, "
                         "and use that"));
    else if (!symbol || symbol->kind != SX_EXPR_VARIABLE)
        sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                       _("the derivative “%s” lacks an equation of its own"),
                       sx_parser_quote(self, span));
    else if (next->kind == SX_TOKEN_OPEN && next->span.start == span.end &&
             sx_token_is_word(next + 1, "t"))
        sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                       _("the highest derivative cannot be delayed"));
    else
        return new_expr(self, name,
                        (SxExpr){SX_EXPR_ARGUMENT, .index = symbol->index, .name = name->text});
    return NULL;
}

static SxExpr *
parse_name(SxParser *self)
{
    const SxToken *name = self->token++;
    SxExpr leaf;
    SxBuiltin builtin;

    if (self->token->kind == SX_TOKEN_PRIME)
        return parse_derivative(self, name);
    if (self->has_differentials && sx_token_is_differential(name)) {
        if (!sx_parser_find_differential(self, name, &leaf) ||
            !check_not_evaluated_at_time(self, name, SX_EXPR_VARIABLE))
            return NULL;
    } else if (!sx_parser_find_leaf(self, name->text, &leaf)) {
        /* Without a bracket, Gamma is more likely a parameter that is still to be declared. */
        if (sx_builtin_find(name->text, &builtin) &&
            (builtin.op != SX_OP_GAMMA || self->token->kind == SX_TOKEN_OPEN))
            return sx_parse_builtin_call(self, name, builtin);
        if (sx_token_is_draw(name))
            return sx_parser_find_draw(self, name, &leaf) &&
                           sx_parse_arguments(self, name, 2, 2, &leaf)
                       ? new_expr(self, name, leaf)
                       : NULL;
        sx_parser_fail_unknown(self, name);
        return NULL;
    }

    const char *digits = self->scope != SX_SCOPE_MODEL && leaf.kind == SX_EXPR_QUANTITY
                             ? sx_parser_lookup(self, name->text)->digits
                             : NULL;
    if (digits)
        return new_number(self, name, g_ascii_strtod(digits, NULL));
    if (!check_scope(self, name, leaf.kind) || !check_not_evaluated_at_time(self, name, leaf.kind))
        return NULL;

    if (leaf.kind == SX_EXPR_CALL) {
        guint arity = self->document->model.functions[leaf.index].n_arguments;
        if (!sx_parse_arguments(self, name, arity, arity, &leaf))
            return NULL;
    }
    return new_expr(self, name, leaf);
}

static SxExpr *
parse_choice(SxParser *self)
{
    const SxToken *first = self->token++;

    SxExpr *condition = sx_parser_descend(self, sx_parse_condition);
    if (!condition || !sx_parser_expect(self, SX_TOKEN_THEN, "“then”"))
        return NULL;
    SxExpr *chosen = sx_parser_descend(self, sx_parse_expression);
    if (!chosen || !sx_parser_expect(self, SX_TOKEN_ELSE, "“else”"))
        return NULL;
    return sx_parser_join(self, first, SX_OP_IF, condition, chosen,
                          sx_parser_descend(self, sx_parse_expression));
}

static SxExpr *
parse_group(SxParser *self)
{
    gboolean square = sx_parser_accept(self, SX_TOKEN_OPEN_RANGE);
    if (!square && !sx_parser_expect(self, SX_TOKEN_OPEN, "“{”"))
        return NULL;

    SxExpr *inner = sx_parse_bracketed(self, FALSE);
    if (inner && square && self->token->kind == SX_TOKEN_COMMA) {
        sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, self->token->span,
                       _("a range follows “in”, and a list stands alone, as in “r = [1, 2]”"));
        return NULL;
    }
    return inner && sx_parser_expect(self, square ? SX_TOKEN_CLOSE_RANGE : SX_TOKEN_CLOSE,
                                     square ? "“]”" : "“)”")
               ? inner
               : NULL;
}

static SxExpr *
parse_bars(SxParser *self)
{
    const SxToken *first = self->token++;
    gboolean outer = self->in_bars;

    self->in_bars = TRUE;
    SxExpr *inner = sx_parser_descend(self, sx_parse_expression);
    self->in_bars = outer;
    if (inner && !sx_parser_accept(self, SX_TOKEN_BAR)) {
        sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, first->span,
                       _("this “|” is never closed; between conditions, write “or”"));
        return NULL;
    }
    return sx_parser_join(self, first, SX_OP_ABS, inner, NULL, NULL);
}

/* A command's argument needs no braces if it is one symbol. */
static SxExpr *
parse_latex_argument(SxParser *self)
{
    return sx_parser_descend(self, sx_parse_primary);
}

static SxExpr *
parse_fraction(SxParser *self)
{
    const SxToken *first = self->token++;
    const char *digits = self->token->kind == SX_TOKEN_NUMBER ? self->token->text : "";

    if (strlen(digits) == 2 && strspn(digits, "0123456789") == 2) { /* \frac12 */
        self->token++;
        return sx_parser_join(self, first, SX_OP_DIVIDE, new_number(self, first, digits[0] - '0'),
                              new_number(self, first, digits[1] - '0'), NULL);
    }

    SxExpr *above = parse_latex_argument(self);
    return above
               ? sx_parser_join(self, first, SX_OP_DIVIDE, above, parse_latex_argument(self), NULL)
               : NULL;
}

static SxExpr *
parse_root(SxParser *self)
{
    const SxToken *first = self->token++;

    if (self->token->kind != SX_TOKEN_OPEN_RANGE)
        return sx_parser_join(self, first, SX_OP_SQRT, parse_latex_argument(self), NULL, NULL);

    SxExpr *degree = parse_group(self);
    SxExpr *exponent =
        sx_parser_join(self, first, SX_OP_DIVIDE, new_number(self, first, 1), degree, NULL);
    return exponent ? sx_parser_join(self, first, SX_OP_POWER, parse_latex_argument(self), exponent,
                                     NULL)
                    : NULL;
}

/* The rows from the cursor on. The last holds wherever no other does. */
static SxExpr *
parse_rows(SxParser *self)
{
    const SxToken *first = self->token;
    SxExpr *value = sx_parse_expression(self), *condition = NULL;

    sx_parser_accept(self, SX_TOKEN_COMMA);
    if (!value || !sx_parser_expect(self, SX_TOKEN_COLON, _("“&” and a condition")))
        return NULL;
    if (!sx_parser_accept(self, SX_TOKEN_ELSE)) {
        sx_parser_accept(self, SX_TOKEN_IF);
        if (!(condition = sx_parse_expression(self)))
            return NULL;
    }
    while (self->token->kind == SX_TOKEN_COMMA || self->token->kind == SX_TOKEN_SEMICOLON)
        self->token++;
    if (!condition || self->token->kind == SX_TOKEN_CLOSE)
        return sx_parser_expect(self, SX_TOKEN_CLOSE, "“\\end”") ? value : NULL;
    return sx_parser_join(self, first, SX_OP_IF, condition, value,
                          sx_parser_descend(self, parse_rows));
}

SxExpr *
sx_parse_primary(SxParser *self)
{
    switch (self->token->kind) {
    case SX_TOKEN_NUMBER:
    case SX_TOKEN_INDEX:
        return parse_number(self);
    case SX_TOKEN_NAME:
        return parse_name(self);
    case SX_TOKEN_IF:
        return parse_choice(self);
    case SX_TOKEN_OPEN:
    case SX_TOKEN_OPEN_RANGE:
        return parse_group(self);
    case SX_TOKEN_BAR:
        return parse_bars(self);
    case SX_TOKEN_FRACTION:
        return parse_fraction(self);
    case SX_TOKEN_ROOT:
        return parse_root(self);
    case SX_TOKEN_CASES:
        self->token++;
        return sx_parser_expect(self, SX_TOKEN_OPEN, "“(”") ? sx_parser_descend(self, parse_rows)
                                                            : NULL;
    default:
        sx_parser_fail_expecting(self, self->scope == SX_SCOPE_MODEL ? _("a number, a name or “(”")
                                                                     : _("a number"));
        return NULL;
    }
}
