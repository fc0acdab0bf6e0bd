/* The statements that say what the model is. */
#include "lang/parser/statement.h"

#include "base/number.h"
#include "lang/capacity.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A log slider without a range reaches this many decades to each side of its value. */
#define DEFAULT_DECADES 2

gboolean
sx_token_starts_with_d(const SxToken *token)
{
    return token->kind == SX_TOKEN_NAME && token->text[0] == 'd' &&
           (g_unichar_isalpha(g_utf8_get_char(token->text + 1)) || token->text[1] == '_');
}

static gboolean
holds_differential(const SxToken *token)
{
    for (; token->kind != SX_TOKEN_END; token++) {
        if (sx_token_is_differential(token))
            return TRUE;
    }
    return FALSE;
}

/* derivatives.c has brought each equation into this form. */
static gboolean
has_prime_head(const SxToken *first)
{
    return first->kind == SX_TOKEN_NAME && first[1].kind == SX_TOKEN_PRIME &&
           first[2].kind == SX_TOKEN_ASSIGN;
}

static gboolean
is_ito_equation(const SxToken *token)
{
    return sx_token_starts_with_d(token) && token[1].kind == SX_TOKEN_ASSIGN &&
           holds_differential(token + 2);
}

const char *
sx_equation_variable(const SxToken *first)
{
    if (!has_prime_head(first) && !is_ito_equation(first))
        return NULL;
    return first[1].kind == SX_TOKEN_PRIME ? first->text : first->text + 1;
}

/* Checked while names are declared, or the second one would be reported as unknown instead. */
static gboolean
check_alone_on_line(SxParser *self, const SxToken *first)
{
    for (const SxToken *token = first; token->kind != SX_TOKEN_END; token++) {
        gboolean separates = token->kind == SX_TOKEN_COMMA || token->kind == SX_TOKEN_SEMICOLON;
        if (separates && (has_prime_head(token + 1) ||
                          (token[1].kind == SX_TOKEN_NAME && token[2].kind == SX_TOKEN_ASSIGN)))
            return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token[1].span,
                                  _("each equation or definition needs a line of its own; "
                                    "parameters may share one after “param”"));
    }
    return TRUE;
}

gboolean
sx_declare_variable(SxParser *self, const char *name, SxSpan span)
{
    SxModel *model = &self->document->model;
    if (model->n_variables == SX_MAX_VARIABLES)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, span,
                              _("too many variables: the limit is %d"), SX_MAX_VARIABLES);

    *sx_parser_append(self, model->variables, model->n_variables) =
        (SxVariable){.name = name, .rate = sx_parser_new_number(self, span, 0)};
    *sx_parser_append(self, self->outline->variables, self->outline->n_variables) =
        (SxVariableSite){0};
    return sx_parser_declare(self, name, span, SX_EXPR_VARIABLE, model->n_variables - 1);
}

gboolean
sx_declare_equation(SxParser *self)
{
    const char *name = sx_equation_variable(self->token);
    if (!check_alone_on_line(self, self->token))
        return FALSE;

    const SxSymbol *symbol = sx_parser_lookup(self, name);
    gboolean known_from_jump = symbol && symbol->kind == SX_EXPR_VARIABLE &&
                               !self->document->model.variables[symbol->index].has_equation;
    if (!known_from_jump && !sx_declare_variable(self, name, self->token->span))
        return FALSE;
    self->document->model.variables[sx_parser_lookup(self, name)->index].has_equation = TRUE;
    return TRUE;
}

gboolean
sx_read_equation(SxParser *self)
{
    const SxSymbol *symbol = sx_parser_lookup(self, sx_equation_variable(self->token));
    SxVariable *variable = &self->document->model.variables[symbol->index];

    self->outline->variables[symbol->index].equation =
        (SxSpan){self->token->span.start, sx_token_find_end(self->token)->span.end};
    /* What derivatives.c has added has the span of the left side. */
    self->outline->variables[symbol->index].as_printed =
        self->token[2].is_latex || strchr(variable->name, '\'') ||
        (self->token[2].kind != SX_TOKEN_END &&
         self->token[3].span.start == self->token->span.start);
    if (is_ito_equation(self->token)) {
        self->token += 2;
        return sx_parse_ito(self, variable);
    }
    self->token += 3;
    if (sx_parser_accept(self, SX_TOKEN_IMPLICIT))
        return sx_read_implicit(self, symbol->index);
    variable->rate = sx_parse_expression(self);
    return variable->rate != NULL;
}

guint
sx_measure_definition_head(const SxToken *first)
{
    if (first->kind != SX_TOKEN_NAME)
        return 0;

    const SxToken *token = first + 1;
    if (token->kind == SX_TOKEN_OPEN) {
        do {
            if (token[1].kind != SX_TOKEN_NAME)
                return 0;
            token += 2;
        } while (token->kind == SX_TOKEN_COMMA);
        if (token->kind != SX_TOKEN_CLOSE)
            return 0;
        token++;
    }
    return token->kind == SX_TOKEN_ASSIGN ? (guint)(token - first) + 1 : 0;
}

static gboolean
declare_arguments(SxParser *self, SxDefinition *function)
{
    do {
        const SxToken *name = self->token++;
        if (function->n_arguments == SX_MAX_ARGUMENTS)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                                  _("too many arguments: the limit is %d"), SX_MAX_ARGUMENTS);
        for (guint i = 0; i < function->n_arguments; i++) {
            if (g_str_equal(name->text, function->arguments[i]))
                return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                      _("two arguments are named “%s”"), name->text);
        }
        *sx_parser_append(self, function->arguments, function->n_arguments) = name->text;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

static gboolean
check_room_for_definition(SxParser *self, const SxToken *name)
{
    const SxModel *model = &self->document->model;

    return model->n_quantities + model->n_functions < SX_MAX_DEFINITIONS ||
           sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                          _("too many named quantities and functions: the limit is %d"),
                          SX_MAX_DEFINITIONS);
}

gboolean
sx_declare_quantity(SxParser *self, const SxToken *name)
{
    SxModel *model = &self->document->model;

    if (!check_room_for_definition(self, name))
        return FALSE;
    sx_parser_append(self, model->quantities, model->n_quantities)->name = name->text;
    return sx_parser_declare(self, name->text, name->span, SX_EXPR_QUANTITY,
                             model->n_quantities - 1);
}

gboolean
sx_declare_function(SxParser *self)
{
    SxModel *model = &self->document->model;
    const SxToken *name = self->token;

    if (!check_room_for_definition(self, name))
        return FALSE;

    SxDefinition *function = sx_parser_append(self, model->functions, model->n_functions);
    function->name = name->text;
    self->token += 2;
    return declare_arguments(self, function) &&
           sx_parser_declare(self, name->text, name->span, SX_EXPR_CALL, model->n_functions - 1);
}

gboolean
sx_declare_definition(SxParser *self)
{
    const SxToken *name = self->token;

    if (!check_alone_on_line(self, name))
        return FALSE;
    if (name[1].kind == SX_TOKEN_OPEN)
        return sx_declare_function(self);
    if (!sx_declare_quantity(self, name))
        return FALSE;

    SxSymbol *symbol = g_hash_table_lookup(self->symbols, name->text);
    if (name[2].kind == SX_TOKEN_NUMBER && name[3].kind == SX_TOKEN_END)
        symbol->digits = name[2].text;
    else if (name[2].kind == SX_TOKEN_MINUS && name[3].kind == SX_TOKEN_NUMBER &&
             name[4].kind == SX_TOKEN_END)
        symbol->digits = sx_arena_own(self->arena, g_strconcat("-", name[3].text, NULL), g_free);
    return TRUE;
}

static const char *
accept_label(SxParser *self)
{
    return sx_parser_accept(self, SX_TOKEN_STRING) ? self->token[-1].text : NULL;
}

gboolean
sx_read_definition(SxParser *self)
{
    const SxModel *model = &self->document->model;
    const SxSymbol *symbol = sx_parser_lookup(self, self->token->text);
    SxDefinition *definition =
        &(symbol->kind == SX_EXPR_CALL ? model->functions : model->quantities)[symbol->index];

    self->token += sx_measure_definition_head(self->token);
    self->function = definition;
    gboolean read = definition->kernel ? sx_read_signal(self, definition)
                                       : (definition->body = sx_parse_expression(self)) != NULL;
    self->function = NULL;
    if (symbol->kind == SX_EXPR_QUANTITY)
        definition->label = accept_label(self);
    return read;
}

gboolean
sx_declare_parameters(SxParser *self)
{
    SxModel *model = &self->document->model;

    for (const SxToken *name = self->token; name->kind != SX_TOKEN_END; name++) {
        if (name->kind != SX_TOKEN_NAME || name[1].kind != SX_TOKEN_ASSIGN)
            continue;
        if (model->n_parameters == SX_MAX_PARAMETERS)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                                  _("too many parameters: the limit is %d"), SX_MAX_PARAMETERS);
        if (!sx_parser_declare(self, name->text, name->span, SX_EXPR_PARAMETER,
                               model->n_parameters))
            return FALSE;
        sx_parser_append(self, model->parameters, model->n_parameters)->name = name->text;
    }
    return TRUE;
}

/* The first of 1, 2, 5, 10, … times a power of ten that is at least @value. */
static double
round_up(double value)
{
    static const double steps[] = {1, 2, 5, 10};
    double decade = pow(10, floor(log10(value)));

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        double rounded = sx_number_round(steps[i] * decade, decade / 10);
        if (rounded >= value)
            return MIN(rounded, DBL_MAX / 2);
    }
    return MIN(value, DBL_MAX / 2);
}

static SxRange
default_range(double value, gboolean log)
{
    if (value == 0)
        return (SxRange){-1, 1};
    if (log && value > 0) {
        double decade = CLAMP(round(log10(value)), DBL_MIN_10_EXP + DEFAULT_DECADES,
                              DBL_MAX_10_EXP - DEFAULT_DECADES);
        return (SxRange){pow(10, decade - DEFAULT_DECADES), pow(10, decade + DEFAULT_DECADES)};
    }

    double reach = round_up(2 * fabs(value));
    return (SxRange){value > 0 ? 0 : -reach, reach};
}

static gboolean
read_parameter(SxParser *self)
{
    const SxToken *name = sx_parser_expect(self, SX_TOKEN_NAME, _("a parameter’s name"));
    if (!name || !sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")))
        return FALSE;

    guint index = sx_parser_lookup(self, name->text)->index;
    SxParameter *parameter = &self->document->model.parameters[index];
    SxParameterSite *site =
        sx_parser_append(self, self->outline->parameters, self->outline->n_parameters);
    SxRangeClause clause;
    if (!sx_parse_constant(self, &parameter->value, &site->value))
        return FALSE;
    site->range.start = self->token[-1].span.end; /* the members of a list share their range */
    if (!sx_parse_slider_range(self, &clause))
        return FALSE;

    SxRange range = clause.given ? clause.range : default_range(parameter->value, clause.log);
    site->range.end = clause.span.end;
    parameter->has_range = clause.given;
    parameter->range = (SxRange){MIN(range.lo, parameter->value), MAX(range.hi, parameter->value)};
    parameter->log = clause.log && parameter->range.lo > 0;
    parameter->label = accept_label(self);
    return TRUE;
}

gboolean
sx_read_parameters(SxParser *self)
{
    self->scope = SX_SCOPE_NUMBERS;
    do {
        if (!read_parameter(self))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    self->scope = SX_SCOPE_MODEL;

    return self->token->kind != SX_TOKEN_NAME || sx_parser_fail_expecting(self, "“,”");
}

static gboolean
read_variable(SxParser *self)
{
    const SxToken *name = self->token;
    guint index;
    SxRangeClause clause;
    if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &index))
        return FALSE;
    if (self->token->kind == SX_TOKEN_ASSIGN)
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, self->token->span,
                              _("“var” gives a range, as in “var %s in [0, 1]”; a starting point "
                                "is written “orbit %s = …”"),
                              name->text, name->text);
    if (!sx_parse_range_clause(self, &clause))
        return FALSE;
    if (clause.log)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, self->token[-1].span,
                              _("“log” belongs to an axis; write it in a “view” statement"));

    SxVariable *variable = &self->document->model.variables[index];
    if (variable->has_range || variable->label)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("“%s” has a “var” already; keep one of them"), name->text);
    variable->is_angle = sx_parser_accept_word(self, "periodic");
    variable->has_range = clause.given || variable->is_angle;
    variable->range = clause.given || !variable->is_angle ? clause.range : (SxRange){-G_PI, G_PI};
    memcpy(variable->range_formulas, clause.formulas, sizeof clause.formulas);

    SxVariableSite *site = &self->outline->variables[index];
    site->name = name->span;
    site->label.start = self->token[-1].span.end;
    variable->label = accept_label(self);
    site->label.end = self->token[-1].span.end;
    return TRUE;
}

gboolean
sx_read_variables(SxParser *self)
{
    do {
        if (!read_variable(self))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

static gboolean
read_assignment(SxParser *self, SxReset *reset)
{
    const SxToken *name = self->token;
    SxAssignment assignment;
    if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &assignment.variable) ||
        !sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")))
        return FALSE;

    for (guint i = 0; i < reset->n_assignments; i++) {
        if (reset->assignments[i].variable == assignment.variable)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("“%s” is given two values"), name->text);
    }
    assignment.value = sx_parse_expression(self);
    *sx_parser_append(self, reset->assignments, reset->n_assignments) = assignment;
    return assignment.value != NULL;
}

gboolean
sx_read_reset(SxParser *self)
{
    SxReset *reset =
        sx_parser_append(self, self->document->model.resets, self->document->model.n_resets);
    reset->condition = sx_parse_condition(self);
    if (!reset->condition || !sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and the new values")))
        return FALSE;

    do {
        if (!read_assignment(self, reset))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

gboolean
sx_read_threshold(SxParser *self)
{
    const SxToken *name = self->token;
    guint index;
    if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &index))
        return FALSE;
    if (!sx_parser_accept_word(self, "below"))
        return sx_parser_fail_expecting(self, "“below”");

    SxVariable *variable = &self->document->model.variables[index];
    if (variable->threshold)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("“%s” has an “extinct” already; keep one of them"), name->text);

    const SxToken *level = self->token;
    variable->threshold = sx_parse_expression(self);
    self->outline->variables[index].extinction = sx_parser_span_from(self, name - 1);
    self->outline->variables[index].threshold = sx_parser_span_from(self, level);
    return variable->threshold != NULL;
}

gboolean
sx_read_start_time(SxParser *self)
{
    if (!sx_parser_accept_word(self, "t") || !sx_parser_accept(self, SX_TOKEN_ASSIGN))
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, self->token[-1].span,
                              _("the start time is written “start t = 1900”, and a starting point "
                                "“orbit x = 1”"));

    self->scope = SX_SCOPE_NUMBERS;
    gboolean read = sx_parse_constant(self, &self->document->model.start_time, NULL);
    self->scope = SX_SCOPE_MODEL;
    return read;
}
