/* Expressions, by recursive descent: a function for each rule, from the loosest to the tightest.
 *
 *   expression  = conjunction {"or" conjunction}
 *   conjunction = negation {"and" negation}
 *   negation    = "not" negation | comparison
 *   comparison  = sum {("<" | "<=" | ">" | ">=" | "==" | "!=") sum}
 *   sum         = product {("+" | "-") product}
 *   product     = signed {("*" | "/") signed | power}
 *   signed      = ("+" | "-") signed | power
 *   power       = primary [superscript | "^" signed]
 *   primary     = number | name | call | "(" expression ")" | choice
 *   choice      = "if" expression "then" expression "else" expression
 */
#include "lang/parser/parser.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef SxExpr *(*Rule)(SxParser *self);

static SxExpr *parse_signed(SxParser *self);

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

static SxExpr *
new_op(SxParser *self, const SxToken *first, SxOp op, SxExpr *a, SxExpr *b, SxExpr *c)
{
    return sx_parser_new_op(self, sx_parser_span_from(self, first), op, a, b, c);
}

/* Every recursion of the grammar passes through here. */
static SxExpr *
descend(SxParser *self, Rule rule)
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

static SxExpr *
parse_bracketed(SxParser *self, gboolean commas_separate)
{
    gboolean outer = self->commas_separate;
    self->commas_separate = commas_separate;
    SxExpr *expr = descend(self, sx_parse_expression);
    self->commas_separate = outer;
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

/* Fills the operands of @call, which takes from @least to @most. */
static gboolean
parse_arguments(SxParser *self, const SxToken *name, guint least, guint most, SxExpr *call)
{
    if (!sx_parser_accept(self, SX_TOKEN_OPEN))
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, name->span,
                              _("“%s” is a function and needs brackets right after it: %s(…)"),
                              name->text, name->text);

    const SxToken *decimal_comma = NULL;
    gboolean plain_comma = FALSE;
    do {
        SxExpr *argument = parse_bracketed(self, most > 1);
        if (!argument)
            return FALSE;
        *sx_parser_append(self, call->operands, call->n_operands) = argument;
        if (sx_token_is_decimal_comma(self->token))
            decimal_comma = self->token;
        else
            plain_comma |= self->token->kind == SX_TOKEN_COMMA;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));

    if (!sx_parser_expect(self, SX_TOKEN_CLOSE, "“)”"))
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
invert(SxParser *self, const SxToken *first, SxExpr *expr)
{
    return new_op(self, first, SX_OP_DIVIDE, new_number(self, first, 1), expr, NULL);
}

static SxExpr *
parse_builtin_call(SxParser *self, const SxToken *name, SxBuiltin builtin)
{
    guint arity = sx_op_arity(builtin.op);
    gboolean folds = builtin.op == SX_OP_MIN || builtin.op == SX_OP_MAX;
    SxExpr call = {0};
    if (!parse_arguments(self, name, arity, folds ? G_MAXUINT : arity, &call) || !call.operands)
        return NULL;

    SxExpr *expr = call.operands[0];
    if (builtin.form == SX_BUILTIN_INVERTS_ARGUMENT)
        expr = invert(self, name, expr);
    if (arity == 1)
        expr = new_op(self, name, builtin.op, expr, NULL, NULL);
    for (guint i = 1; i < call.n_operands; i++)
        expr = new_op(self, name, builtin.op, expr, call.operands[i], NULL);
    if (builtin.form == SX_BUILTIN_IN_BASE_TWO) {
        SxExpr *ln2 = new_op(self, name, SX_OP_LN, new_number(self, name, 2), NULL, NULL);
        return new_op(self, name, SX_OP_DIVIDE, expr, ln2, NULL);
    }
    return builtin.form == SX_BUILTIN_INVERTS_RESULT ? invert(self, name, expr) : expr;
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

static SxExpr *
parse_name(SxParser *self)
{
    const SxToken *name = self->token++;
    SxExpr leaf;
    SxBuiltin builtin;

    if (self->token->kind == SX_TOKEN_PRIME) {
        sx_parser_fail(
            self, SX_SOURCE_ERROR_MEANING, (SxSpan){name->span.start, name[1].span.end},
            _("a derivative can only stand on the left; give its formula a name, and use that"));
        return NULL;
    }
    if (self->has_differentials && sx_token_is_differential(name)) {
        if (!sx_parser_find_differential(self, name, &leaf) ||
            !check_not_evaluated_at_time(self, name, SX_EXPR_VARIABLE))
            return NULL;
    } else if (!sx_parser_find_leaf(self, name->text, &leaf)) {
        /* Without a bracket, Gamma is more likely a parameter that is still to be declared. */
        if (sx_builtin_find(name->text, &builtin) &&
            (builtin.op != SX_OP_GAMMA || self->token->kind == SX_TOKEN_OPEN))
            return parse_builtin_call(self, name, builtin);
        if (sx_token_is_draw(name))
            return sx_parser_find_draw(self, name, &leaf) &&
                           parse_arguments(self, name, 2, 2, &leaf)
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
        if (!parse_arguments(self, name, arity, arity, &leaf))
            return NULL;
    }
    return new_expr(self, name, leaf);
}

static SxExpr *
parse_choice(SxParser *self)
{
    const SxToken *first = self->token++;

    SxExpr *condition = descend(self, sx_parse_condition);
    if (!condition || !sx_parser_expect(self, SX_TOKEN_THEN, "“then”"))
        return NULL;
    SxExpr *chosen = descend(self, sx_parse_expression);
    if (!chosen || !sx_parser_expect(self, SX_TOKEN_ELSE, "“else”"))
        return NULL;
    return new_op(self, first, SX_OP_IF, condition, chosen, descend(self, sx_parse_expression));
}

static SxExpr *
parse_primary(SxParser *self)
{
    switch (self->token->kind) {
    case SX_TOKEN_NUMBER:
    case SX_TOKEN_INDEX:
        return parse_number(self);
    case SX_TOKEN_NAME:
        return parse_name(self);
    case SX_TOKEN_IF:
        return parse_choice(self);
    case SX_TOKEN_OPEN: {
        self->token++;
        SxExpr *inner = parse_bracketed(self, FALSE);
        return inner && sx_parser_expect(self, SX_TOKEN_CLOSE, "“)”") ? inner : NULL;
    }
    case SX_TOKEN_OPEN_RANGE:
        sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, self->token->span,
                       _("square brackets are for ranges and indices; group with round ones"));
        return NULL;
    default:
        sx_parser_fail_expecting(self, self->scope == SX_SCOPE_MODEL ? _("a number, a name or “(”")
                                                                     : _("a number"));
        return NULL;
    }
}

static SxExpr *
parse_power(SxParser *self)
{
    const SxToken *first = self->token;
    SxExpr *base = parse_primary(self);
    if (!base)
        return NULL;

    const SxToken *raised = self->token;
    if (sx_parser_accept(self, SX_TOKEN_SUPERSCRIPT)) {
        double number = g_ascii_strtod(raised->text, NULL);
        SxExpr *exponent = new_number(self, raised, fabs(number));
        if (number < 0)
            exponent = new_op(self, raised, SX_OP_NEGATE, exponent, NULL, NULL);
        return new_op(self, first, SX_OP_POWER, base, exponent, NULL);
    }
    if (sx_parser_accept(self, SX_TOKEN_POWER))
        return new_op(self, first, SX_OP_POWER, base, descend(self, parse_signed), NULL);
    return base;
}

static SxExpr *
parse_signed(SxParser *self)
{
    const SxToken *first = self->token;
    if (sx_parser_accept(self, SX_TOKEN_PLUS))
        return descend(self, parse_signed);
    if (sx_parser_accept(self, SX_TOKEN_MINUS))
        return new_op(self, first, SX_OP_NEGATE, descend(self, parse_signed), NULL, NULL);
    return parse_power(self);
}

/* Whether a factor follows with no operator, rather than the next part of the statement. */
static gboolean
at_bare_factor(const SxParser *self)
{
    const SxToken *token = self->token;
    if (token->kind != SX_TOKEN_NAME)
        return token->kind == SX_TOKEN_OPEN || token->kind == SX_TOKEN_OPEN_RANGE ||
               token->kind == SX_TOKEN_INDEX;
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
        sx_parser_fail(
            self, SX_SOURCE_ERROR_SYNTAX, (SxSpan){start->span.start, start[2].span.end},
            _("if this numbers the equation, put “#” before it; if it is a factor, “*”"));
        return NULL;
    }

    SxExpr *factor = parse_power(self);
    if (!factor || !slash || (self->has_differentials && sx_token_is_differential(start)))
        return factor;

    const char *above = sx_parser_quote(self, (SxSpan){first->span.start, slash[-1].span.end});
    const char *below = sx_parser_quote(self, (SxSpan){slash[1].span.start, start[-1].span.end});
    const char *last = sx_parser_quote(self, sx_parser_span_from(self, start));
    sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, sx_parser_span_from(self, slash),
                   _("this quotient is ambiguous; write “%s/(%s*%s)” or “%s/%s*%s”"), above, below,
                   last, above, below, last);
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
            product = new_op(self, first, slash ? SX_OP_DIVIDE : SX_OP_MULTIPLY, product,
                             parse_signed(self), NULL);
        } else if (at_bare_factor(self)) {
            product = new_op(self, first, SX_OP_MULTIPLY, product,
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
        sum = new_op(self, first, op, sum, parse_product(self), NULL);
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
        SxExpr *link = new_op(self, left_start, op, left, right, NULL);
        chain = chain ? new_op(self, first, SX_OP_AND, chain, link, NULL) : link;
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
        return new_op(self, first, SX_OP_NOT, descend(self, parse_negation), NULL, NULL);
    return parse_comparison(self);
}

static SxExpr *
parse_series(SxParser *self, Rule rule, SxTokenKind separator, SxOp op)
{
    const SxToken *first = self->token;
    SxExpr *series = rule(self);
    while (series && sx_parser_accept(self, separator))
        series = new_op(self, first, op, series, rule(self), NULL);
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
