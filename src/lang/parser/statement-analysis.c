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

gboolean
sx_read_section(SxParser *self)
{
    SxSectionChoice *section = &self->document->portrait->section;

    self->document->portrait->has_section = TRUE;
    if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &section->variable) ||
        !sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")) ||
        !sx_parse_constant(self, &section->level, NULL))
        return FALSE;

    section->sense = 1;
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
