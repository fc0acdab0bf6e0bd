/* The statements that choose what is analyzed, and what the other plots show. */
#include "lang/parser/statement.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean
sx_read_individuals(SxParser *self)
{
    return sx_parse_positive(self, &self->document->model.individuals,
                             &self->document->model.individuals_formula,
                             _("the number of individuals must be positive"));
}

gboolean
sx_read_period(SxParser *self)
{
    return sx_parse_positive(self, &self->document->model.period,
                             &self->document->model.period_formula,
                             _("the period must be positive"));
}

gboolean
sx_read_horizon(SxParser *self)
{
    SxSpan span;
    if (!sx_parse_constant(self, &self->document->portrait->horizon, &span))
        return FALSE;
    if (self->document->portrait->horizon < 0)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                              _("the horizon cannot be negative"));
    self->document->portrait->has_horizon = TRUE;
    return TRUE;
}

gboolean
sx_read_moment(SxParser *self)
{
    return sx_parse_constant(self, &self->document->portrait->moment, NULL);
}

gboolean
sx_read_slice(SxParser *self)
{
    SxDocument *document = self->document;
    SxSite read = {0};
    if (!sx_parse_values(self, SX_EXPR_VARIABLE, &read))
        return FALSE;

    document->portrait->slice = sx_arena_new(self->arena, double, document->model.n_variables);
    for (guint i = 0; i < document->model.n_variables; i++)
        document->portrait->slice[i] = NAN;
    for (guint i = 0; i < read.n_values; i++)
        document->portrait->slice[read.values[i].index] = read.values[i].value;
    return TRUE;
}

/* Whether a coordinate, or its rate, stands alone against a constant. */
static gboolean
is_plain_section(const SxParser *self)
{
    const SxToken *first = self->token;

    if (first->kind != SX_TOKEN_NAME || first[1].kind != SX_TOKEN_ASSIGN)
        return first->kind == SX_TOKEN_NAME && first[1].kind == SX_TOKEN_PRIME;
    for (const SxToken *token = first + 2;
         token->kind != SX_TOKEN_END && token->kind != SX_TOKEN_SEMICOLON; token++) {
        const SxSymbol *symbol =
            token->kind == SX_TOKEN_NAME ? sx_parser_lookup(self, token->text) : NULL;

        if (symbol && (symbol->kind == SX_EXPR_VARIABLE || symbol->kind == SX_EXPR_QUANTITY))
            return FALSE;
    }
    return TRUE;
}

static gboolean
parse_section_formula(SxParser *self, SxPoincareSection *section)
{
    const SxToken *first = self->token;
    SxExpr *left = sx_parse_expression(self);

    if (!left || !sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")))
        return FALSE;

    self->in_section = TRUE;
    SxExpr *right = sx_parse_expression(self);
    self->in_section = FALSE;
    section->formula =
        sx_parser_new_op(self, sx_parser_span_from(self, first), SX_OP_SUBTRACT, left, right, NULL);
    return section->formula != NULL;
}

static gboolean
parse_section_level(SxParser *self, SxPoincareSection *section)
{
    if (!sx_parse_coordinate(self, &section->coordinate))
        return FALSE;
    section->of_rate = sx_parser_accept(self, SX_TOKEN_PRIME);
    return sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")) &&
           sx_parse_constant(self, &section->level, NULL);
}

gboolean
sx_read_transient(SxParser *self)
{
    SxSpan span;

    return sx_parse_constant(self, &self->document->portrait->transient, &span) &&
           (self->document->portrait->transient >= 0 ||
            sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                           _("the transient cannot be negative")));
}

gboolean
sx_read_returns(SxParser *self)
{
    SxReturnsPanel *returns = self->document->returns;

    returns->written = TRUE;
    return sx_parse_coordinate(self, &returns->value.coordinate) &&
           sx_parse_axis_range(self, &returns->value);
}

gboolean
sx_read_section(SxParser *self)
{
    SxPoincareSection *section = &self->document->portrait->section;

    *section = (SxPoincareSection){0};
    self->document->portrait->has_section = TRUE;
    if (!(is_plain_section(self) ? parse_section_level : parse_section_formula)(self, section))
        return FALSE;

    section->sense = section->of_rate ? -1 : 1;
    for (int sense = -1; sense <= 1; sense++) {
        if (sx_parser_accept_word(self, sx_sense_name(sense))) {
            section->sense = sense;
            break;
        }
    }
    return TRUE;
}

gboolean
sx_read_lyapunov(SxParser *self)
{
    self->document->study.lyapunov = sx_parse_expression(self);
    return self->document->study.lyapunov != NULL;
}

gboolean
sx_read_dulac(SxParser *self)
{
    self->document->study.dulac = sx_parse_expression(self);
    return self->document->study.dulac != NULL;
}

gboolean
sx_read_infected(SxParser *self)
{
    SxStudy *study = &self->document->study;

    study->n_infected = 0;
    do {
        const SxToken *name = self->token;
        guint variable = 0;

        if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &variable))
            return FALSE;
        if (variable >= self->document->model.n_variables - self->document->model.n_delayed)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("name the variable itself; its past values follow it"));
        for (guint k = 0; k < study->n_infected; k++) {
            if (study->infected[k] == variable)
                return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                      _("“%s” is named twice"), name->text);
        }
        if (study->n_infected == SX_MAX_INFECTED)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                                  _("too many infected variables: the limit is %d"),
                                  SX_MAX_INFECTED);
        *sx_parser_append(self, study->infected, study->n_infected) = variable;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

gboolean
sx_read_passage(SxParser *self)
{
    self->document->study.passage = sx_parse_condition(self);
    return self->document->study.passage != NULL;
}

static gboolean
parse_parameter_axis(SxParser *self, SxParameterAxis *axis)
{
    SxRangeClause clause;
    if (!sx_parse_reference(self, SX_EXPR_PARAMETER, &axis->parameter) ||
        !sx_parse_slider_range(self, &clause))
        return FALSE;

    const SxParameter *parameter = &self->document->model.parameters[axis->parameter];
    axis->has_range = clause.given;
    axis->range = clause.given ? clause.range : parameter->range;
    axis->log = (clause.log || (!clause.given && parameter->log)) && axis->range.lo > 0;
    return TRUE;
}

gboolean
sx_read_diagram(SxParser *self)
{
    SxDiagramPanel *diagram = self->document->diagram;

    diagram->written = TRUE;
    if (!parse_parameter_axis(self, &diagram->along))
        return FALSE;
    if (sx_parser_accept(self, SX_TOKEN_COMMA)) {
        diagram->period =
            !sx_parser_lookup(self, "period") && sx_parser_accept_word(self, "period");
        if (!diagram->period && !sx_parse_coordinate(self, &diagram->value.coordinate))
            return FALSE;
        if (!sx_parse_axis_range(self, &diagram->value))
            return FALSE;
    }
    diagram->exponent = sx_parser_accept(self, SX_TOKEN_COMMA);
    if (diagram->exponent && !sx_parser_accept_word(self, "lyapunov"))
        return sx_parser_fail_expecting(self, "“lyapunov”");
    return TRUE;
}

gboolean
sx_read_regimes(SxParser *self)
{
    SxParameterAxis *axes = self->document->regimes->axes;

    self->document->regimes->written = TRUE;
    if (!parse_parameter_axis(self, &axes[0]) ||
        !sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and a second parameter")))
        return FALSE;

    const SxToken *second = self->token;
    if (!parse_parameter_axis(self, &axes[1]))
        return FALSE;
    if (axes[0].parameter == axes[1].parameter)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, second->span, _("“%s” is on two axes"),
                              second->text);
    return TRUE;
}

gboolean
sx_read_series(SxParser *self)
{
    SxSeriesPanel *series = self->document->series;

    *series = (SxSeriesPanel){0};
    if (!sx_token_is_word(self->token, "log") || self->token[1].kind != SX_TOKEN_END) {
        do {
            if (!sx_parse_coordinate(
                    self, sx_parser_append(self, series->coordinates, series->n_coordinates)))
                return FALSE;
        } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    }
    series->log = sx_parser_accept_word(self, "log");
    return TRUE;
}
