#include "figure/math/latex-model.h"

#include "figure/math/latex.h"
#include "io/export/formula-writer.h"
#include "model/orders.h"

#include <glib/gi18n.h>
#include <string.h>

#define DIGITS 15

typedef struct {
    const SxModel *model;
    SxFormulaWriter writer;
    GString *text;
    gboolean has_rows;
} Sheet;

/* A derivative has primes, and in a map a variable has its step. */
static void
write_leaf(SxFormulaWriter *writer, const SxExpr *leaf)
{
    const SxModel *model = ((Sheet *)writer->data)->model;

    if (leaf->kind == SX_EXPR_NUMBER) {
        g_autoptr(GString) number = g_string_new(NULL);

        sx_latex_add_number(number, leaf->number, DIGITS);
        g_string_append_printf(writer->text, strchr(number->str, '^') ? "(%s)" : "%s", number->str);
    } else if (leaf->kind == SX_EXPR_TIME) {
        sx_latex_add_name(writer->text, model->is_map ? model->step_letter : "t");
    } else {
        sx_latex_add_name(writer->text, leaf->name);
        if (model->is_map && leaf->kind == SX_EXPR_VARIABLE && !strchr(leaf->name, '('))
            g_string_append_printf(writer->text, "(%s)", model->step_letter);
    }
}

#define CALL(name) name "\\left($1\\right)"
#define NAMED(name) CALL("\\operatorname{" name "}")
#define OF_TWO(name) name "\\left($1, $2\\right)"
#define ORDERED(name) name "_{$1}\\left($2\\right)"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): the macros join strings */
static const SxSyntax syntax = {
    .spellings =
        {
            [SX_OP_ADD] = " + ",
            [SX_OP_SUBTRACT] = " - ",
            [SX_OP_MULTIPLY] = " ",
            [SX_OP_DIVIDE] = "\\frac{$1}{$2}",
            [SX_OP_POWER] = "#1^{$2}",
            [SX_OP_LESS] = " < ",
            [SX_OP_LESS_EQUAL] = " \\le ",
            [SX_OP_GREATER] = " > ",
            [SX_OP_GREATER_EQUAL] = " \\ge ",
            [SX_OP_EQUAL] = " = ",
            [SX_OP_NOT_EQUAL] = " \\ne ",
            [SX_OP_AND] = " \\land ",
            [SX_OP_OR] = " \\lor ",
            [SX_OP_NOT] = "\\neg #1",
            [SX_OP_IF] =
                "\\begin{cases} $2 & \\text{if } $1 \\\\ $3 & \\text{otherwise} \\end{cases}",
            [SX_OP_EXP] = CALL("\\exp"),
            [SX_OP_EXPM1] = NAMED("expm1"),
            [SX_OP_LN] = CALL("\\ln"),
            [SX_OP_LOG1P] = "\\ln\\left(1 + #1\\right)",
            [SX_OP_LOG10] = CALL("\\log_{10}"),
            [SX_OP_SQRT] = "\\sqrt{$1}",
            [SX_OP_ABS] = "\\left|$1\\right|",
            [SX_OP_SIGN] = NAMED("sgn"),
            [SX_OP_MIN] = OF_TWO("\\min"),
            [SX_OP_MAX] = OF_TWO("\\max"),
            [SX_OP_FLOOR] = "\\left\\lfloor $1\\right\\rfloor",
            [SX_OP_CEIL] = "\\left\\lceil $1\\right\\rceil",
            [SX_OP_MOD] = OF_TWO("\\operatorname{mod}"),
            [SX_OP_HEAV] = NAMED("heav"),
            [SX_OP_ERF] = NAMED("erf"),
            [SX_OP_ERFC] = NAMED("erfc"),
            [SX_OP_SIN] = CALL("\\sin"),
            [SX_OP_COS] = CALL("\\cos"),
            [SX_OP_TAN] = CALL("\\tan"),
            [SX_OP_ASIN] = CALL("\\arcsin"),
            [SX_OP_ACOS] = CALL("\\arccos"),
            [SX_OP_ATAN] = CALL("\\arctan"),
            [SX_OP_ATAN2] = OF_TWO("\\operatorname{atan2}"),
            [SX_OP_SINH] = CALL("\\sinh"),
            [SX_OP_COSH] = CALL("\\cosh"),
            [SX_OP_TANH] = CALL("\\tanh"),
            [SX_OP_ASINH] = NAMED("arcsinh"),
            [SX_OP_ACOSH] = NAMED("arccosh"),
            [SX_OP_ATANH] = NAMED("arctanh"),
            [SX_OP_GAMMA] = CALL("\\Gamma"),
            [SX_OP_LGAMMA] = "\\ln\\left|\\Gamma\\left($1\\right)\\right|",
            [SX_OP_POLYGAMMA] = "\\psi^{($1)}\\left($2\\right)",
            [SX_OP_BESSEL_J] = ORDERED("J"),
            [SX_OP_BESSEL_Y] = ORDERED("Y"),
            [SX_OP_BESSEL_I] = ORDERED("I"),
            [SX_OP_BESSEL_K] = ORDERED("K"),
        },
    .open = "\\left(",
    .close = "\\right)",
    .digit_times = " \\cdot ",
    .write_leaf = write_leaf,
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

/* In @pattern, %n is a name, %e an expression, %f the same as a factor, and %w translated words. */
static void
print(Sheet *self, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    for (const char *at = pattern; *at; at++) {
        if (*at != '%')
            g_string_append_c(self->text, *at);
        else if (*++at == 'n')
            sx_latex_add_name(self->text, va_arg(arguments, const char *));
        else if (*at == 'w')
            g_string_append_printf(self->text, " \\quad \\text{%s } ",
                                   va_arg(arguments, const char *));
        else
            (*at == 'f' ? sx_formula_write_factor
                        : sx_formula_write)(&self->writer, va_arg(arguments, const SxExpr *));
    }
    va_end(arguments);
}

static void
start_row(Sheet *self)
{
    print(self, self->has_rows ? " \\\\\n  " : "  ");
    self->has_rows = TRUE;
}

static void
write_equation(Sheet *self, const SxVariable *variable)
{
    const SxModel *model = self->model;
    g_autofree char *stem = g_strndup(variable->name, strcspn(variable->name, "'"));
    gsize order = strlen(variable->name) - strlen(stem) + 1;
    g_autofree char *power = order > 1 ? g_strdup_printf("^{%zu}", order) : g_strdup("");

    start_row(self);
    if (model->is_map) {
        print(self, "%n(%n + 1) &= %e", stem, model->step_letter, variable->next);
    } else if (variable->n_noise > 0) {
        print(self, "\\mathrm{d}%n &= %f \\,\\mathrm{d}t", stem, variable->rate);
        for (guint k = 0; k < variable->n_noise; k++)
            print(self, " + %f \\,\\mathrm{d}%n", variable->noise[k].coefficient,
                  model->sources[variable->noise[k].source]);
    } else {
        g_string_append_printf(self->text, "\\frac{\\mathrm{d}%s", power);
        print(self, "%n", stem);
        g_string_append_printf(self->text, "}{\\mathrm{d}t%s}", power);
        print(self, " &= %e", variable->rate);
    }
}

static void
write_definition(Sheet *self, const SxDefinition *definition, guint index)
{
    start_row(self);
    if (definition->constraint) {
        SxExpr **sides =
            definition->constraint->sides + (gsize)2 * (index - definition->constraint->first);

        print(self, "%e &= %e", sides[0], sides[1]);
        return;
    }
    print(self, "%n", definition->name);
    for (guint i = 0; i < definition->n_arguments; i++)
        print(self, i > 0 ? ", %n" : "(%n", definition->arguments[i]);
    print(self, definition->n_arguments > 0 ? ") &" : " &");
    if (definition->table && definition->table->values)
        print(self, "%w", _("from a table"));
    else
        print(self, "= %e", definition->body);
}

static void
write_changes(Sheet *self, const SxAssignment *changes, guint count, gboolean added)
{
    start_row(self);
    for (guint i = 0; i < count; i++) {
        const char *name = self->model->variables[changes[i].variable].name;

        print(self, i > 0 ? ",\\; %n \\to " : "%n &\\to ", name);
        if (added)
            print(self, "%n + %f", name, changes[i].value);
        else
            print(self, "%e", changes[i].value);
    }
}

static void
write_events(Sheet *self)
{
    const SxModel *model = self->model;

    for (const SxJump *jump = model->jumps; jump < model->jumps + model->n_jumps; jump++) {
        write_changes(self, jump->changes, jump->n_changes, TRUE);
        print(self, "%w%e", _("at rate"), jump->rate);
    }
    for (const SxReset *reset = model->resets; reset < model->resets + model->n_resets; reset++) {
        write_changes(self, reset->assignments, reset->n_assignments, FALSE);
        print(self, "%w%e", _("when"), reset->condition);
    }
    for (guint i = 0; i < model->n_transitions; i++) {
        const SxTransition *each = &model->transitions[i];

        start_row(self);
        print(self, "%n &\\to %n%w%e", model->states[each->from], model->states[each->to],
              _("at rate"), each->rate);
    }
    for (const SxVariable *each = model->variables; each < model->variables + model->n_variables;
         each++) {
        if (each->threshold) {
            start_row(self);
            print(self, "%n &\\to 0%w%n \\le %e", each->name, _("when"), each->name,
                  each->threshold);
        }
        if (each->history) {
            start_row(self);
            print(self, "%n &= %e%w", each->name, each->history, _("before the start"));
        }
    }
}

char *
sx_latex_write_model(const SxModel *model)
{
    GString *text = g_string_new("\\begin{align}\n");
    Sheet self = {model, {&syntax, text, &self}, text};

    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].has_equation && !sx_variable_is_lower_derivative(model, i))
            write_equation(&self, &model->variables[i]);
    }
    write_events(&self);
    for (guint i = 0; i < model->n_quantities; i++) {
        /* A map's next value, as in x(t + 1), has its equation already. */
        if (!strchr(model->quantities[i].name, '('))
            write_definition(&self, &model->quantities[i], i);
    }
    for (guint i = 0; i < model->n_functions; i++)
        write_definition(&self, &model->functions[i], i);
    g_string_append(text, "\n\\end{align}\n");
    return g_string_free(text, FALSE);
}
