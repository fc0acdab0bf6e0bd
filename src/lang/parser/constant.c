/* Expressions that stand for a number, and ranges of two such. */
#include "lang/parser/parser.h"

#include "base/number.h"
#include "model/evaluate.h"

#include <glib/gi18n.h>
#include <math.h>

/* Beyond this, a logarithm has no digits left for the mantissa. */
#define LARGEST_LOGARITHM 1e15

static SxExpr *
parse_fixed(SxParser *self)
{
    SxScope outer = self->scope;
    self->scope = MAX(outer, SX_SCOPE_PARAMETERS);
    SxExpr *expr = sx_parse_expression(self);
    self->scope = outer;
    return expr && sx_parser_measure_alone(self, expr) ? expr : NULL;
}

static double
evaluate(const SxParser *self, const SxExpr *expr)
{
    return sx_expr_evaluate(expr, self->document ? &self->document->model : NULL, NULL);
}

/* Right for 1e-500, 10^-500 and 2×10⁻⁵⁰⁰, which evaluate() takes for 0. */
static double
evaluate_log10(const SxParser *self, const SxExpr *expr)
{
    if (expr->kind == SX_EXPR_NUMBER && expr->name)
        return sx_number_read_log10(expr->name);
    if (expr->kind == SX_EXPR_OP && expr->op == SX_OP_POWER)
        return evaluate_log10(self, expr->operands[0]) * evaluate(self, expr->operands[1]);
    if (expr->kind == SX_EXPR_OP && expr->op == SX_OP_MULTIPLY)
        return evaluate_log10(self, expr->operands[0]) + evaluate_log10(self, expr->operands[1]);
    return log10(evaluate(self, expr));
}

static gboolean
check_finite(SxParser *self, double value, SxSpan span)
{
    return isfinite(value) ||
           sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span, _("“%s” is not a finite number"),
                          sx_parser_quote(self, span));
}

const SxExpr *
sx_parse_formula(SxParser *self, double *value, SxSpan *span)
{
    const SxToken *first = self->token;
    const SxExpr *expr = parse_fixed(self);
    if (!expr)
        return NULL;

    *value = evaluate(self, expr);
    if (span)
        *span = sx_parser_span_from(self, first);
    if (!check_finite(self, *value, sx_parser_span_from(self, first)))
        return NULL;
    sx_parser_accept(self, SX_TOKEN_LIST_END);
    return expr;
}

gboolean
sx_parse_constant(SxParser *self, double *value, SxSpan *span)
{
    return sx_parse_formula(self, value, span) != NULL;
}

gboolean
sx_parse_positive(SxParser *self, double *value, const SxExpr **formula, const char *complaint)
{
    SxSpan span;
    *formula = sx_parse_formula(self, value, &span);
    return *formula &&
           (*value > 0 || sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span, "%s", complaint));
}

/* [0,5] runs from 0 to 5, but [0,5, 2] and [0,5; 2] from a half to 2. */
static gboolean
has_plain_separator(const SxToken *token)
{
    for (int depth = 0; token->kind != SX_TOKEN_CLOSE_RANGE && token->kind != SX_TOKEN_END;
         token++) {
        depth += (token->kind == SX_TOKEN_OPEN) - (token->kind == SX_TOKEN_CLOSE);
        if (depth == 0 && (token->kind == SX_TOKEN_SEMICOLON ||
                           (token->kind == SX_TOKEN_COMMA && !sx_token_is_decimal_comma(token))))
            return TRUE;
    }
    return FALSE;
}

static gboolean
parse_ends(SxParser *self, const SxExpr **lo, const SxExpr **hi)
{
    if (!sx_parser_expect(self, SX_TOKEN_OPEN_RANGE, _("a range such as [0, 1]")))
        return FALSE;

    self->commas_separate = !has_plain_separator(self->token);
    *lo = parse_fixed(self);
    if (!*lo || !(sx_parser_accept(self, SX_TOKEN_SEMICOLON) ||
                  sx_parser_expect(self, SX_TOKEN_COMMA, "“,”")))
        return FALSE;
    *hi = parse_fixed(self);
    self->commas_separate = FALSE;
    return *hi && sx_parser_expect(self, SX_TOKEN_CLOSE_RANGE, "“]”");
}

static gboolean
evaluate_end(SxParser *self, const SxExpr *expr, gboolean log, double *value, double *logarithm)
{
    *value = evaluate(self, expr);
    if (!log)
        return check_finite(self, *value, expr->span);

    *logarithm = isnormal(*value) ? log10(*value) : evaluate_log10(self, expr);
    return fabs(*logarithm) < LARGEST_LOGARITHM ||
           sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, expr->span,
                          _("the ends of a log range must be positive and finite, such as 1e-6"));
}

gboolean
sx_parse_range_clause(SxParser *self, SxRangeClause *clause)
{
    const SxToken *first = self->token;
    const SxExpr *lo = NULL;
    const SxExpr *hi = NULL;

    *clause = (SxRangeClause){.given = sx_parser_accept_word(self, "in")};
    if (clause->given && !parse_ends(self, &lo, &hi))
        return FALSE;
    clause->log = sx_parser_accept_word(self, "log");
    clause->span = sx_parser_span_from(self, first);
    if (!lo || !hi)
        return TRUE;

    clause->formulas[0] = lo;
    clause->formulas[1] = hi;
    if (!evaluate_end(self, lo, clause->log, &clause->range.lo, &clause->log_range.lo) ||
        !evaluate_end(self, hi, clause->log, &clause->range.hi, &clause->log_range.hi))
        return FALSE;

    SxRange range = clause->log ? clause->log_range : clause->range;
    if (range.lo >= range.hi)
        return sx_parser_fail(
            self, SX_SOURCE_ERROR_MEANING, clause->span,
            _("a range runs from the smaller end to the larger, and they must differ"));
    return isfinite(range.hi - range.lo) ||
           sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, clause->span,
                          _("this range is too wide: the limit is about 1e308"));
}

gboolean
sx_parse_slider_range(SxParser *self, SxRangeClause *clause)
{
    if (!sx_parse_range_clause(self, clause))
        return FALSE;
    return !clause->given || !clause->log || (clause->range.lo > 0 && isfinite(clause->range.hi)) ||
           sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, clause->span,
                          _("a slider reaches from about 1e-308 to 1e308 at most"));
}

gboolean
sx_parse_axis_range(SxParser *self, SxViewAxis *axis)
{
    SxRangeClause clause;
    if (!sx_parse_range_clause(self, &clause))
        return FALSE;
    axis->log = clause.log;
    axis->has_range = clause.given;
    axis->range = clause.log ? clause.log_range : clause.range;
    return TRUE;
}
