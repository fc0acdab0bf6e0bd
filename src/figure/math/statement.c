#include "figure/math/statement.h"

#include "model/orders.h"

#include <glib/gi18n.h>
#include <string.h>

/* Shares of the size. */
#define THIN_SPACE 0.17
#define WIDE_SPACE 0.7

static SxMathBox *
name_box(const SxEquationContext *s, const char *name)
{
    return sx_math_layout_name(s->layout, name, s->size);
}

static SxMathBox *
variable_box(const SxEquationContext *s, guint variable)
{
    return name_box(s, s->document->model.variables[variable].name);
}

static void
add_word(const SxEquationContext *s, SxMathBox *box, const char *word)
{
    sx_math_box_append(box, sx_math_layout_word(s->layout, word, s->size));
}

/* Words that open a clause, such as "at rate". It is the best place for a new line. */
static void
add_clause(const SxEquationContext *s, SxMathBox *box, const char *words)
{
    box->width += WIDE_SPACE * s->size;
    sx_math_box_allow_break(box, SX_BREAK_TERM);
    add_word(s, box, words);
    add_word(s, box, " ");
}

static SxMathBox *
differential(const SxEquationContext *s, const char *name)
{
    SxMathBox *box = sx_math_layout_word(s->layout, "d", s->size);

    sx_math_box_append(box, name_box(s, name));
    return box;
}

static SxMathBox *
with_order(const SxEquationContext *s, SxMathBox *base, guint order)
{
    g_autofree char *digits = g_strdup_printf("%u", order);

    if (order == 1)
        return base;
    return sx_math_layout_power(
        base, sx_math_layout_word(s->layout, digits, SX_TEXT_SCRIPT_SCALE * s->size), base->width,
        s->size);
}

static SxMathBox *
equation_left(const SxEquationContext *s, guint index)
{
    const char *name = s->document->model.variables[index].name;
    if (s->document->model.is_map)
        return sx_equation_set_step(*s, name, "+1");

    if (s->document->model.n_sources > 0)
        return differential(s, name);

    guint order = sx_variable_count_primes(&s->document->model.variables[index]) + 1;
    g_autofree char *stem = g_strndup(name, strcspn(name, "'"));
    SxMathBox *numerator = with_order(s, sx_math_layout_word(s->layout, "d", s->size), order);

    sx_math_box_append(numerator, name_box(s, stem));
    return sx_math_layout_fraction(numerator, with_order(s, differential(s, "t"), order), s->size);
}

static gboolean
is_number(const SxExpr *expr, double number)
{
    return expr->kind == SX_EXPR_NUMBER && expr->number == number;
}

static void
add_increment(const SxEquationContext *s, SxMathBox *box, const SxExpr *coefficient, const char *of)
{
    if (!is_number(coefficient, 1) || box->marks->len > 0) {
        sx_equation_add_term(*s, box, coefficient);
        box->width += THIN_SPACE * s->size;
    }
    sx_math_box_append(box, differential(s, of));
}

static SxMathBox *
equation_right(const SxEquationContext *s, guint index)
{
    const SxVariable *variable = &s->document->model.variables[index];

    if (s->document->model.is_map || s->document->model.n_sources == 0)
        return sx_equation_set(*s, variable->next ? variable->next : variable->rate);

    SxMathBox *box = sx_math_box_new();
    if (variable->n_noise == 0 || !is_number(variable->rate, 0))
        add_increment(s, box, variable->rate, "t");
    for (guint i = 0; i < variable->n_noise; i++)
        add_increment(s, box, variable->noise[i].coefficient,
                      s->document->model.sources[variable->noise[i].source]);
    return box;
}

/* All but the first variable and its arrow, which are the row's left side and sign. */
static SxMathBox *
set_assignments(const SxEquationContext *s, const SxAssignment *assignments, guint count,
                gboolean added)
{
    SxMathBox *box = sx_math_box_new();

    for (guint i = 0; i < count; i++) {
        SxMathBox *value = added ? variable_box(s, assignments[i].variable)
                                 : sx_equation_set(*s, assignments[i].value);

        if (added)
            sx_equation_add_term(*s, value, assignments[i].value);
        if (i > 0) {
            add_word(s, box, ",  ");
            sx_math_box_allow_break(box, SX_BREAK_TERM);
            sx_math_box_append(box, variable_box(s, assignments[i].variable));
            add_word(s, box, " → ");
        }
        sx_math_box_append(box, value);
    }
    return box;
}

static SxMathBox *
jump_left(const SxEquationContext *s, guint index)
{
    return variable_box(s, s->document->model.jumps[index].changes[0].variable);
}

static SxMathBox *
jump_right(const SxEquationContext *s, guint index)
{
    const SxJump *jump = &s->document->model.jumps[index];
    SxMathBox *box = set_assignments(s, jump->changes, jump->n_changes, TRUE);

    add_clause(s, box, _("at rate"));
    sx_math_box_append(box, sx_equation_set(*s, jump->rate));
    return box;
}

static SxMathBox *
reset_left(const SxEquationContext *s, guint index)
{
    return variable_box(s, s->document->model.resets[index].assignments[0].variable);
}

static SxMathBox *
reset_right(const SxEquationContext *s, guint index)
{
    const SxReset *reset = &s->document->model.resets[index];
    SxMathBox *box = set_assignments(s, reset->assignments, reset->n_assignments, FALSE);

    add_clause(s, box, _("when"));
    sx_math_box_append(box, sx_equation_set(*s, reset->condition));
    return box;
}

static SxMathBox *
threshold_right(const SxEquationContext *s, guint index)
{
    SxMathBox *box = sx_math_layout_word(s->layout, "0", s->size);

    add_clause(s, box, _("when"));
    sx_math_box_append(box, variable_box(s, index));
    add_word(s, box, " ≤ ");
    sx_math_box_append(box, sx_equation_set(*s, s->document->model.variables[index].threshold));
    return box;
}

static SxMathBox *
history_right(const SxEquationContext *s, guint index)
{
    SxMathBox *box = sx_equation_set(*s, s->document->model.variables[index].history);

    add_clause(s, box, _("before the start"));
    return box;
}

static SxMathBox *
transition_left(const SxEquationContext *s, guint index)
{
    return name_box(s, s->document->model.states[s->document->model.transitions[index].from]);
}

static SxMathBox *
transition_right(const SxEquationContext *s, guint index)
{
    const SxTransition *transition = &s->document->model.transitions[index];
    SxMathBox *box = name_box(s, s->document->model.states[transition->to]);

    add_clause(s, box, _("at rate"));
    sx_math_box_append(box, sx_equation_set(*s, transition->rate));
    return box;
}

/* The named quantities, then the functions. */
static const SxDefinition *
definition_at(const SxModel *model, guint index)
{
    return index < model->n_quantities ? &model->quantities[index]
                                       : &model->functions[index - model->n_quantities];
}

static SxMathBox *
definition_left(const SxEquationContext *s, guint index)
{
    const SxDefinition *definition = definition_at(&s->document->model, index);
    SxMathBox *box = name_box(s, definition->name);

    for (guint i = 0; i < definition->n_arguments; i++) {
        add_word(s, box, i == 0 ? "(" : ", ");
        sx_math_box_append(box, name_box(s, definition->arguments[i]));
    }
    if (definition->n_arguments > 0)
        add_word(s, box, ")");
    return box;
}

static void
add_number(const SxEquationContext *s, SxMathBox *box, double number)
{
    sx_math_box_append(box, sx_equation_set(*s, &(SxExpr){SX_EXPR_NUMBER, .number = number}));
}

static SxMathBox *
set_table(const SxEquationContext *s, const SxDefinition *function)
{
    const SxTable *table = function->table;
    SxMathBox *box = table->values ? sx_math_box_new() : sx_equation_set(*s, function->body);
    g_autofree char *words = g_strdup_printf(
        table->values ? ngettext("%u value in", "%u values in", table->n_knots)
                      : ngettext("at %u point in", "at %u points in", table->n_knots),
        table->n_knots);

    if (table->values) {
        add_word(s, box, words);
        add_word(s, box, " ");
    } else {
        add_clause(s, box, words);
    }
    add_word(s, box, "[");
    add_number(s, box, table->range.lo);
    add_word(s, box, ", ");
    add_number(s, box, table->range.hi);
    add_word(s, box, "]");
    if (table->period > 0) {
        add_clause(s, box, _("with period"));
        add_number(s, box, table->period);
    }
    return box;
}

static SxMathBox *
set_factor(const SxEquationContext *s, const SxExpr *expr)
{
    SxMathBox *box = sx_equation_set(*s, expr);

    return expr->kind == SX_EXPR_OP
               ? sx_math_layout_fenced(s->layout, box, SX_MARK_PARENTHESIS, s->size)
               : box;
}

static SxMathBox *
definition_right(const SxEquationContext *s, guint index)
{
    const SxDefinition *definition = definition_at(&s->document->model, index);

    if (definition->table)
        return set_table(s, definition);
    if (!definition->kernel)
        return sx_equation_set(*s, definition->body);

    SxMathBox *box = set_factor(s, definition->kernel);
    add_word(s, box, " ∗ ");
    sx_math_box_append(box, set_factor(s, definition->signal));
    add_word(s, box, " ");
    sx_math_box_allow_break(box, SX_BREAK_TERM);
    add_word(s, box, "= ");
    sx_math_box_append(box, sx_equation_set(*s, definition->body));
    return box;
}

/* The equation that stands in the place of an algebraic variable. */
static SxMathBox *
constraint_right(const SxEquationContext *s, guint index)
{
    const SxConstraint *constraint = s->document->model.quantities[index].constraint;
    SxExpr **sides = constraint->sides + (gsize)2 * (index - constraint->first);
    SxMathBox *box = sx_equation_set(*s, sides[0]);

    add_word(s, box, " ");
    sx_math_box_allow_break(box, SX_BREAK_TERM);
    add_word(s, box, "= ");
    sx_math_box_append(box, sx_equation_set(*s, sides[1]));
    return box;
}

static SxMathBox *
nothing(const SxEquationContext *s, guint index)
{
    return sx_math_box_new();
}

static const SxStatementKind ellipsis_kind = {nothing, "⋮", nothing};
static const SxStatementKind equation_kind = {equation_left, "=", equation_right};
static const SxStatementKind jump_kind = {jump_left, "→", jump_right};
static const SxStatementKind reset_kind = {reset_left, "→", reset_right};
static const SxStatementKind threshold_kind = {variable_box, "→", threshold_right};
static const SxStatementKind history_kind = {variable_box, "=", history_right};
static const SxStatementKind transition_kind = {transition_left, "→", transition_right};
static const SxStatementKind constraint_kind = {definition_left, ":", constraint_right};
static const SxStatementKind definition_kind = {definition_left, "=", definition_right};

static void
add_range(GArray *statements, const SxStatementKind *kind, guint first, guint count)
{
    for (SxStatement each = {kind, first}; each.index < first + count; each.index++)
        g_array_append_val(statements, each);
}

/* The first of an indexed family stands for all, with an ellipsis under it. */
static void
add_member(GArray *statements, const SxStatementKind *kind, guint index, gboolean repeats)
{
    guint count = statements->len;

    if (!repeats)
        add_range(statements, kind, index, 1);
    else if (count > 0 && g_array_index(statements, SxStatement, count - 1).kind != &ellipsis_kind)
        add_range(statements, &ellipsis_kind, index, 1);
}

GArray *
sx_statements_list(const SxModel *model)
{
    GArray *statements = g_array_new(FALSE, FALSE, sizeof(SxStatement));

    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].has_equation &&
            (model->n_sources > 0 || !sx_variable_is_lower_derivative(model, i)))
            add_member(statements, &equation_kind, i, model->variables[i].repeats);
    }
    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].history)
            add_member(statements, &history_kind, i, model->variables[i].repeats);
    }
    add_range(statements, &jump_kind, 0, model->n_jumps);
    add_range(statements, &reset_kind, 0, model->n_resets);
    for (guint i = 0; i < model->n_variables; i++)
        add_range(statements, &threshold_kind, i, model->variables[i].threshold ? 1 : 0);
    add_range(statements, &transition_kind, 0, model->n_transitions);
    for (guint i = 0; i < model->n_quantities + model->n_functions; i++) {
        /* A map's next value, as in x(t + 1), has its equation already. */
        if (!strchr(definition_at(model, i)->name, '('))
            add_member(statements,
                       definition_at(model, i)->constraint ? &constraint_kind : &definition_kind, i,
                       definition_at(model, i)->repeats);
    }
    return statements;
}
