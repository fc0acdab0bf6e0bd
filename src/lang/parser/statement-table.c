/* table rain(t) steps period 365 from "weather.csv" column "mm": 0, 1.5; 31, 0.2; …
 * table w(u) extended: 11 points in [0, 1] of u^2 */
#include "lang/parser/statement.h"

#include "base/number.h"
#include "lang/capacity.h"
#include "model/graph/interpolant.h"

#include <glib/gi18n.h>

#define HEAD_LENGTH 4 /* rain ( t ) */

gboolean
sx_declare_table(SxParser *self)
{
    const SxToken *name = self->token;

    if (name->kind != SX_TOKEN_NAME || name[1].kind != SX_TOKEN_OPEN ||
        name[2].kind != SX_TOKEN_NAME || name[3].kind != SX_TOKEN_CLOSE)
        return sx_parser_fail_expecting(self, _("a name with one argument, such as “rain(t)”"));
    return sx_declare_function(self);
}

/* Only the first token is read, since a word of the statement could pass for a factor. */
static gboolean
read_period(SxParser *self, SxTable *table)
{
    const SxToken *number = sx_parser_expect(self, SX_TOKEN_NUMBER, _("a number"));

    table->period = number ? g_ascii_strtod(number->text, NULL) : 0;
    return number && ((table->period > 0 && isfinite(table->period)) ||
                      sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, number->span,
                                     _("the period must be positive")));
}

/* @file gets the token of the file's name, if there is one. */
static gboolean
read_options(SxParser *self, SxTable *table, const SxToken **file)
{
    gboolean valid = TRUE;

    while (valid && self->token->kind != SX_TOKEN_COLON && self->token->kind != SX_TOKEN_END) {
        if (sx_parser_accept_word(self, "steps")) {
            table->interpolation = SX_INTERPOLATION_STEPS;
        } else if (sx_parser_accept_word(self, "smooth")) {
            table->interpolation = SX_INTERPOLATION_SMOOTH;
        } else if (sx_parser_accept_word(self, "extended")) {
            table->extended = TRUE;
        } else if (sx_parser_accept_word(self, "period")) {
            valid = read_period(self, table);
        } else if (sx_parser_accept_word(self, "from")) {
            *file = self->token;
            valid = sx_parse_text(self) &&
                    (!sx_parser_accept_word(self, "column") || sx_parse_text(self));
        } else {
            valid = sx_parser_fail_expecting(
                self, _("“:” and values, or “from”, “steps”, “smooth”, “period” or “extended”"));
        }
    }
    return valid;
}

static gboolean
read_formula(SxParser *self, SxDefinition *function, SxTable *table)
{
    const SxToken *count = self->token;
    double n_knots = g_ascii_strtod(count->text, NULL);
    SxScope outer = self->scope;
    SxRangeClause clause;

    if (!(n_knots >= 2 && n_knots <= SX_MAX_DATA_VALUES && n_knots == floor(n_knots)))
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, count->span,
                              _("a table has from 2 to %d points"), SX_MAX_DATA_VALUES);
    if (table->interpolation != SX_INTERPOLATION_LINEAR || table->period > 0)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, count[1].span,
                              _("a table of a formula takes no option but “extended”"));
    self->token += 2;
    if (!sx_token_is_word(self->token, "in"))
        return sx_parser_fail_expecting(self, _("a range such as “in [0, 1]”"));

    self->scope = SX_SCOPE_NUMBERS;
    if (!sx_parse_range_clause(self, &clause))
        return FALSE;
    self->scope = outer;
    if (clause.log || !sx_parser_accept_word(self, "of"))
        return sx_parser_fail_expecting(self, _("“of” and a formula"));

    table->n_knots = (guint)n_knots;
    table->range = clause.range;
    self->function = function;
    function->body = sx_parse_expression(self);
    self->function = NULL;
    return function->body != NULL;
}

static gboolean
read_number(SxParser *self, GArray *numbers)
{
    const SxToken *token = self->token;
    double value = 0;

    if (++self->n_data_values > SX_MAX_DATA_VALUES)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, token->span,
                              _("too many values in tables and observations: the limit is %d"),
                              SX_MAX_DATA_VALUES);
    if (!sx_parse_constant(self, &value, NULL))
        return FALSE;
    g_array_append_val(numbers, value);
    return TRUE;
}

static gboolean
read_points(SxParser *self, GArray *knots, GArray *values)
{
    do {
        const SxToken *first = self->token;

        if (!read_number(self, knots) ||
            !sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and the value there")) ||
            !read_number(self, values))
            return FALSE;

        const double *knot = &g_array_index(knots, double, knots->len - 1);
        if (knots->len > 1 && !(knot[0] > knot[-1] && isfinite(knot[0] - knot[-1])))
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, sx_parser_span_from(self, first),
                                  _("a table’s points must come in increasing order"));
    } while (sx_parser_accept(self, SX_TOKEN_SEMICOLON));

    return self->token->kind != SX_TOKEN_COMMA ||
           sx_parser_fail_expecting(self, _("“;” after each point and its value"));
}

static gboolean
read_values(SxParser *self, const SxToken *name, SxTable *table)
{
    g_autoptr(GArray) knots = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));

    self->scope = SX_SCOPE_NUMBERS;
    self->commas_separate = TRUE;
    if (!read_points(self, knots, values))
        return FALSE;
    self->commas_separate = FALSE;
    self->scope = SX_SCOPE_MODEL;

    table->n_knots = knots->len;
    table->range =
        (SxRange){g_array_index(knots, double, 0), g_array_index(knots, double, knots->len - 1)};
    if (knots->len < 2)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("a table needs two points at least, as in “0, 1.5; 10, 2”"));
    if (table->period > 0 && table->range.lo + table->period < table->range.hi)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("the points of “%s” span more than its period"), name->text);

    table->values = sx_arena_own(
        self->arena, sx_interpolant_new(table, (double *)knots->data, (double *)values->data),
        sx_routine_unref);
    return TRUE;
}

gboolean
sx_read_table(SxParser *self)
{
    const SxToken *name = self->token, *file = NULL;
    SxDefinition *function =
        &self->document->model.functions[sx_parser_lookup(self, name->text)->index];
    SxTable *table = sx_arena_new(self->arena, SxTable, 1);

    function->table = table;
    function->body = sx_parser_new_number(self, name->span, 0);
    self->token += HEAD_LENGTH;
    if (!read_options(self, table, &file))
        return FALSE;
    if (file && self->token->kind == SX_TOKEN_END)
        return sx_parser_fail(self, SX_SOURCE_ERROR_FILE, file->span,
                              _("the values of this table are still to be read from “%s”"),
                              file->text);
    if (!sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and values such as “0, 1.5; 10, 2”")))
        return FALSE;
    if (self->token->kind == SX_TOKEN_NUMBER && sx_token_is_word(self->token + 1, "points"))
        return read_formula(self, function, table);
    return read_values(self, name, table);
}

gboolean
sx_check_table_call(SxParser *self, const SxExpr *call)
{
    const SxModel *model = &self->document->model;
    const SxTable *table = model->functions[call->index].table;

    if (!table || !table->values || table->period > 0 || table->extended ||
        call->operands[0]->kind != SX_EXPR_TIME)
        return TRUE;

    double wait = table->range.lo - model->start_time;
    if (wait <= MAX(self->document->study.time, table->range.hi - table->range.lo) &&
        table->range.hi >= model->start_time)
        return TRUE;
    return sx_parser_fail(
        self, SX_SOURCE_ERROR_MEANING, call->span,
        _("“%s” has values from %s to %s, which orbits never reach; write “start t "
          "= %s”"),
        call->name, sx_number_format(table->range.lo).text, sx_number_format(table->range.hi).text,
        sx_number_format(table->range.lo).text);
}
