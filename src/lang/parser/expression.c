/* Expressions, by recursive descent: a function for each rule, from the loosest to the tightest.
 *
 *   expression  = conjunction {"or" conjunction}
 *   conjunction = negation {"and" negation}
 *   negation    = "not" negation | comparison
 *   comparison  = sum {("<" | "<=" | ">" | ">=" | "==" | "!=") sum}
 *   sum         = product {("+" | "-") product}
 *   product     = signed {("*" | "/") signed | power}
 *   signed      = ("+" | "-") signed | power
 *   power       = primary ["_+"] [exponent]
 *   exponent    = superscript | "^" signed
 *   primary     = number | name | derivative | call | group | "|" expression "|" | choice
 *               | "\frac" primary primary | "\sqrt" ["[" expression "]"] primary | cases
 *   group       = "(" expression ")" | "[" expression "]" | "{" expression "}"
 *   call        = name [exponent] ("(" expression {"," expression} ")" | power {power})
 *   cases       = "\begin{cases}" {expression "&" (["if"] expression | "otherwise") "\\"} "\end"
 *   choice      = "if" expression "then" expression "else" expression
 */
#include "lang/parser/parser.h"

#include "base/ambiguity.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

typedef SxExpr *(*Rule)(SxParser *self);

static SxExpr *parse_signed(SxParser *self);

SxExpr *
sx_parser_descend(SxParser *self, Rule rule)
{
    if (self->nesting > SX_MAX_NESTING) {
        sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, self->token[-1].span,
                       _("this is nested too deeply: the limit is %d levels"), SX_MAX_NESTING);
        return NULL;
    }
    self->nesting++;
    SxExpr *expr = rule(self);
    self->nesting--;
    return expr;
}

SxExpr *
sx_parse_exponent(SxParser *self, const SxToken *first, SxExpr *base)
{
    const SxToken *raised = self->token;
    if (sx_parser_accept(self, SX_TOKEN_SUPERSCRIPT)) {
        double number = g_ascii_strtod(raised->text, NULL);
        SxExpr *exponent = sx_parser_new_number(self, raised->span, fabs(number));
        if (number < 0)
            exponent = sx_parser_join(self, raised, SX_OP_NEGATE, exponent, NULL, NULL);
        return sx_parser_join(self, first, SX_OP_POWER, base, exponent, NULL);
    }
    if (sx_parser_accept(self, SX_TOKEN_POWER))
        return sx_parser_join(self, first, SX_OP_POWER, base, sx_parser_descend(self, parse_signed),
                              NULL);
    return base;
}

SxExpr *
sx_parse_power(SxParser *self)
{
    const SxToken *first = self->token;
    SxExpr *base = sx_parse_primary(self);

    if (base && sx_parser_accept(self, SX_TOKEN_POSITIVE_PART))
        base = sx_parser_join(self, first, SX_OP_MAX, base,
                              sx_parser_new_number(self, self->token[-1].span, 0), NULL);
    return base ? sx_parse_exponent(self, first, base) : NULL;
}

static SxExpr *
parse_signed(SxParser *self)
{
    const SxToken *first = self->token;
    if (sx_parser_accept(self, SX_TOKEN_PLUS))
        return sx_parser_descend(self, parse_signed);
    if (sx_parser_accept(self, SX_TOKEN_MINUS))
        return sx_parser_join(self, first, SX_OP_NEGATE, sx_parser_descend(self, parse_signed),
                              NULL, NULL);
    return sx_parse_power(self);
}

/* Between bars the next one closes, unless it is set as in |a |x| - 1|. */
static gboolean
opens_bars(const SxParser *self, const SxToken *bar)
{
    gboolean leans_right = bar[-1].span.end < bar->span.start && bar->span.end == bar[1].span.start;

    return !self->in_bars ||
           (leans_right && (bar[1].kind == SX_TOKEN_NAME || bar[1].kind == SX_TOKEN_NUMBER ||
                            bar[1].kind == SX_TOKEN_OPEN));
}

gboolean
sx_parser_at_bare_factor(const SxParser *self)
{
    const SxToken *token = self->token;
    if (token->kind != SX_TOKEN_NAME)
        return token->kind == SX_TOKEN_OPEN || token->kind == SX_TOKEN_OPEN_RANGE ||
               token->kind == SX_TOKEN_INDEX || token->kind == SX_TOKEN_FRACTION ||
               token->kind == SX_TOKEN_ROOT || token->kind == SX_TOKEN_CASES ||
               (token->kind == SX_TOKEN_BAR && opens_bars(self, token));
    for (int sense = -1; sense <= 1; sense++) {
        if (sx_token_is_word(token, sx_sense_name(sense)) &&
            (self->scope != SX_SCOPE_MODEL || self->in_section))
            return FALSE;
    }
    if (self->scope == SX_SCOPE_MODEL)
        return TRUE;
    if (sx_token_is_word(token, "log"))
        return token[1].kind == SX_TOKEN_OPEN;
    return !sx_token_is_word(token, "in") && !sx_token_is_word(token, "interpolated") &&
           token[1].kind != SX_TOKEN_ASSIGN;
}

/* The (2.1) that ends a line pasted from a paper would pass for a factor. */
static gboolean
at_equation_number(const SxToken *token)
{
    return token->kind == SX_TOKEN_OPEN && token[-1].span.end < token->span.start &&
           token[1].kind == SX_TOKEN_NUMBER && token[2].kind == SX_TOKEN_CLOSE &&
           token[3].kind == SX_TOKEN_END;
}

static SxExpr *
parse_bare_factor(SxParser *self, const SxToken *first, const SxToken *slash)
{
    const SxToken *start = self->token;
    if (at_equation_number(start)) {
        SxSpan span = {start->span.start, start[2].span.end};
        g_autofree char *comment = g_strconcat("# ", sx_parser_copy_text(self, span), NULL);
        g_autofree char *factor = g_strconcat("* ", start[1].text, NULL);

        sx_parser_fail(
            self, SX_SOURCE_ERROR_SYNTAX, span,
            _("if this numbers the equation, put “#” before it; if it is a factor, “*”"));
        sx_source_error_set_ambiguity(self->error,
                                      (SxAmbiguity){span.start, span.end, {comment, factor}});
        return NULL;
    }

    SxExpr *factor = sx_parse_power(self);
    if (!factor || !slash || (self->has_differentials && sx_token_is_differential(start)))
        return factor;

    const char *above = sx_parser_copy_text(self, (SxSpan){first->span.start, slash[-1].span.end});
    const char *below =
        sx_parser_copy_text(self, (SxSpan){slash[1].span.start, start[-1].span.end});
    const char *last = sx_parser_copy_text(self, sx_parser_span_from(self, start));
    sx_parser_fail_ambiguous(self, sx_parser_span_from(self, slash),
                             sx_parser_span_from(self, first),
                             g_strdup_printf("%s/(%s*%s)", above, below, last),
                             g_strdup_printf("%s/%s*%s", above, below, last));
    return NULL;
}

static SxExpr *
parse_product(SxParser *self)
{
    const SxToken *first = self->token;
    const SxToken *slash = NULL; /* before the latest factor */
    SxExpr *product = parse_signed(self);

    while (product) {
        const SxToken *token = self->token;
        if (sx_parser_accept(self, SX_TOKEN_TIMES) || sx_parser_accept(self, SX_TOKEN_SLASH)) {
            slash = token->kind == SX_TOKEN_SLASH ? token : NULL;
            product = sx_parser_join(self, first, slash ? SX_OP_DIVIDE : SX_OP_MULTIPLY, product,
                                     parse_signed(self), NULL);
        } else if (sx_parser_at_bare_factor(self)) {
            product = sx_parser_join(self, first, SX_OP_MULTIPLY, product,
                                     parse_bare_factor(self, first, slash), NULL);
        } else if (token->kind == SX_TOKEN_NUMBER) {
            sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token->span,
                           _("an operator such as “*” or “^” is missing before “%s”"),
                           sx_parser_quote(self, token->span));
            return NULL;
        } else {
            break;
        }
    }
    return product;
}

static SxExpr *
parse_sum(SxParser *self)
{
    const SxToken *first = self->token;
    SxExpr *sum = parse_product(self);

    while (sum &&
           (sx_parser_accept(self, SX_TOKEN_PLUS) || sx_parser_accept(self, SX_TOKEN_MINUS))) {
        SxOp op = self->token[-1].kind == SX_TOKEN_PLUS ? SX_OP_ADD : SX_OP_SUBTRACT;
        sum = sx_parser_join(self, first, op, sum, parse_product(self), NULL);
    }
    return sum;
}

static gboolean
accept_comparison(SxParser *self, SxOp *op)
{
    G_STATIC_ASSERT(SX_TOKEN_NOT_EQUAL - SX_TOKEN_LESS == SX_OP_NOT_EQUAL - SX_OP_LESS);

    SxTokenKind kind = self->token->kind;
    if (kind < SX_TOKEN_LESS || kind > SX_TOKEN_NOT_EQUAL)
        return FALSE;
    *op = SX_OP_LESS + (kind - SX_TOKEN_LESS);
    self->token++;
    return TRUE;
}

/* In a < b < c, the two comparisons share the node of b. */
static SxExpr *
parse_comparison(SxParser *self)
{
    const SxToken *first = self->token;
    const SxToken *left_start = first;
    SxExpr *left = parse_sum(self);
    SxExpr *chain = NULL;
    SxOp op;

    while (left && accept_comparison(self, &op)) {
        const SxToken *right_start = self->token;
        SxExpr *right = parse_sum(self);
        SxExpr *link = sx_parser_join(self, left_start, op, left, right, NULL);
        chain = chain ? sx_parser_join(self, first, SX_OP_AND, chain, link, NULL) : link;
        if (!chain)
            return NULL;
        chain->chained = chain != link;
        left = right;
        left_start = right_start;
    }
    return chain ? chain : left;
}

static SxExpr *
parse_negation(SxParser *self)
{
    const SxToken *first = self->token;
    if (sx_parser_accept(self, SX_TOKEN_NOT))
        return sx_parser_join(self, first, SX_OP_NOT, sx_parser_descend(self, parse_negation), NULL,
                              NULL);
    return parse_comparison(self);
}

static SxExpr *
parse_series(SxParser *self, Rule rule, SxTokenKind separator, SxOp op)
{
    const SxToken *first = self->token;
    SxExpr *series = rule(self);
    while (series && sx_parser_accept(self, separator))
        series = sx_parser_join(self, first, op, series, rule(self), NULL);
    return series;
}

static SxExpr *
parse_conjunction(SxParser *self)
{
    return parse_series(self, parse_negation, SX_TOKEN_AND, SX_OP_AND);
}

SxExpr *
sx_parse_expression(SxParser *self)
{
    return parse_series(self, parse_conjunction, SX_TOKEN_OR, SX_OP_OR);
}

SxExpr *
sx_parse_condition(SxParser *self)
{
    SxExpr *condition = sx_parse_expression(self);
    if (!condition || self->token->kind != SX_TOKEN_ASSIGN)
        return condition;

    sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, self->token->span,
                   _("“=” defines a name; compare with “==”, “<=” or “>=”"));
    return NULL;
}
