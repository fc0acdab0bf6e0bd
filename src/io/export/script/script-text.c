/* The pieces of text that the scripts have in common. */
#include "base/number.h"
#include "io/export/script/script-private.h"
#include "model/graph/interpolant.h"

#include <string.h>

#define LINE_WIDTH 88

/* Without operands, it is a draw from the standard distribution of its kind. */
static gboolean
is_draw(const SxExpr *expr)
{
    return expr->kind == SX_EXPR_NORMAL || expr->kind == SX_EXPR_UNIFORM;
}

/* With a space in it, it is no name of the model. */
static const char *
name_draw(SxScript *self, const char *stem, const SxExpr *draw)
{
    return sx_arena_own(&self->arena, g_strdup_printf("%s %u", stem, draw->index + 1), g_free);
}

void
sx_script_write_leaf(SxFormulaWriter *writer, const SxExpr *leaf)
{
    SxScript *self = writer->data;

    if (leaf->kind == SX_EXPR_TIME)
        g_string_append(writer->text, "t");
    else if (leaf->kind == SX_EXPR_CONSTANT && leaf->number == G_PI)
        g_string_append(writer->text, self->dialect->pi);
    else if (is_draw(leaf) && leaf->n_operands > 0)
        sx_script_print(self, "%n", name_draw(self, leaf->name, leaf));
    else if (is_draw(leaf))
        g_string_append(writer->text, leaf->kind == SX_EXPR_NORMAL ? self->dialect->normal
                                                                   : self->dialect->uniform);
    else if (leaf->kind == SX_EXPR_NUMBER || leaf->kind == SX_EXPR_CONSTANT)
        g_string_append(writer->text, sx_number_format(leaf->number).text);
    else
        g_string_append(writer->text, sx_script_identify(self, leaf->name));
}

static void
write_quoted(GString *text, const char *contents)
{
    g_string_append_c(text, '"');
    for (const char *at = contents; *at; at++)
        g_string_append_c(strchr("\"\\", *at) ? g_string_append_c(text, '\\') : text, *at);
    g_string_append_c(text, '"');
}

static void
write_comment(SxScript *self, const char *comment)
{
    for (const char *at = comment; *at; at++) {
        gboolean acts = g_ascii_iscntrl(*at) || strchr(self->dialect->not_in_comments, *at);

        g_string_append_c(self->writer.text, acts ? ' ' : *at);
    }
}

void
sx_script_print(SxScript *self, const char *pattern, ...)
{
    GString *text = self->writer.text;
    va_list arguments;

    va_start(arguments, pattern);
    for (const char *at = pattern; *at; at++) {
        if (*at != '%')
            g_string_append_c(text, *at);
        else if (*++at == 'u')
            g_string_append_printf(text, "%u", va_arg(arguments, guint));
        else if (*at == 'g')
            g_string_append(text, sx_number_format(va_arg(arguments, double)).text);
        else if (*at == 'e')
            sx_formula_write(&self->writer, va_arg(arguments, const SxExpr *));
        else if (*at == 'n')
            g_string_append(text, sx_script_identify(self, va_arg(arguments, const char *)));
        else if (*at == 'q')
            write_quoted(text, va_arg(arguments, const char *));
        else if (*at == 'c')
            write_comment(self, va_arg(arguments, const char *));
        else
            g_string_append(text, va_arg(arguments, const char *));
    }
    va_end(arguments);
}

void
sx_script_write_list(SxScript *self, SxExpr *const *items, guint count)
{
    GString *text = self->writer.text;
    gsize start = text->len;

    for (guint i = 0; i < count; i++)
        sx_script_print(self, i > 0 ? ", %e" : "%e", items[i]);
    if (count < 2 || text->len - start < LINE_WIDTH * 2 / 3)
        return;

    g_string_truncate(text, start);
    for (guint i = 0; i < count; i++)
        sx_script_print(self, "\n        %e%s", items[i], i + 1 < count ? "," : "\n    ");
}

void
sx_script_write_numbers(SxScript *self, const double *numbers, guint count)
{
    const guint per_line = 8;

    for (guint i = 0; i < count; i++)
        sx_script_print(self, "%s%g", i == 0 ? "" : i % per_line ? ", " : ",\n     ", numbers[i]);
}

/* The title comes third, since Python reads an encoding from the first two lines. */
void
sx_script_write_heading(SxScript *self, const char *usage)
{
    sx_script_print(self, "# Written by Separatrix. %s\n#\n", usage);
    if (self->document->title)
        sx_script_print(self, "# %c\n", self->document->title);
    for (guint i = 0; i < self->n_states; i++) {
        const SxVariable *variable = &self->model->variables[i];

        if (variable->label && !variable->repeats)
            sx_script_print(self, "#   %n: %c\n", variable->name, variable->label);
    }
    if (self->noise)
        sx_script_print(self, "# The scheme is Euler-Maruyama. Halve its step to check it.\n");
    sx_script_print(self, "\n");
}

void
sx_script_write_label(SxScript *self, const char *label)
{
    sx_script_print(self, label ? "  # %c\n" : "\n", label);
}

void
sx_script_write_header(SxScript *self)
{
    g_autoptr(GString) header = g_string_new("t");

    for (guint i = 0; i < self->n_states + self->n_extras; i++) {
        const char *name = sx_model_coordinate_name(self->model, i);

        g_string_append_printf(header, strchr(name, ',') ? ",\"%s\"" : ",%s", name);
    }
    sx_script_print(self, "%q", header->str);
}

static void
write_knots(SxScript *self, const SxKnot *knots, guint count, glong field)
{
    g_autofree double *numbers = g_new(double, count);

    for (guint k = 0; k < count; k++)
        numbers[k] = G_STRUCT_MEMBER(double, &knots[k], field);
    sx_script_print(self, "\n    %s", self->dialect->list[0]);
    sx_script_write_numbers(self, numbers, count);
    sx_script_print(self, "%s", self->dialect->list[1]);
}

void
sx_script_write_table_call(SxScript *self, const SxDefinition *function)
{
    const SxTable *table = function->table;
    guint count = 0;
    g_autofree SxKnot *knots =
        table->values ? sx_interpolant_copy_knots(table->values, &count) : NULL;

    sx_script_print(self, "%n = interpolate(", function->name);
    if (knots) {
        write_knots(self, knots, count, G_STRUCT_OFFSET(SxKnot, point));
        sx_script_print(self, ",");
        write_knots(self, knots, count, G_STRUCT_OFFSET(SxKnot, value));
    } else {
        sx_script_print(self, self->dialect->tabulation, table->range.lo, table->range.hi,
                        table->n_knots, function->arguments[0], function->body);
    }
    if (knots && table->interpolation == SX_INTERPOLATION_SMOOTH) {
        sx_script_print(self, ", slopes=");
        write_knots(self, knots, count, G_STRUCT_OFFSET(SxKnot, slope));
    }
    sx_script_print(self, "%s%s", table->interpolation == SX_INTERPOLATION_STEPS ? ", steps=1" : "",
                    table->extended ? ", extended=1" : "");
    sx_script_print(self, table->period > 0 ? ", period=%g)" : ")", table->period);
}

gboolean
sx_script_has_tables(const SxScript *self)
{
    for (guint i = 0; i < self->model->n_functions; i++) {
        if (self->model->functions[i].table)
            return TRUE;
    }
    return FALSE;
}

static const SxDefinition *
find_definition(const SxScript *self, const SxExpr *expr)
{
    if (expr->kind == SX_EXPR_CALL)
        return &self->model->functions[expr->index];
    return expr->kind == SX_EXPR_QUANTITY ? &self->model->quantities[expr->index] : NULL;
}

static void
define(SxScript *self, const char *indent, const SxDefinition *definition)
{
    g_autoptr(GString) arguments = g_string_new(NULL);

    for (guint i = 0; i < definition->n_arguments; i++)
        g_string_append_printf(arguments, "%s%s", i > 0 ? self->dialect->comma : "",
                               sx_script_identify(self, definition->arguments[i]));
    sx_script_print(self, "%s", indent);
    if (definition->table)
        self->dialect->write_table(self, definition);
    else if (definition->n_arguments > 0)
        sx_script_print(self, self->dialect->function, definition->name, arguments->str,
                        definition->body);
    else
        sx_script_print(self, self->dialect->quantity, definition->name, definition->body);
    sx_script_print(self, "\n");
}

/* The number is drawn once in each step, however often a formula is written out. */
static void
define_draw(SxScript *self, const char *indent, const SxExpr *draw)
{
    const char *arguments[] = {"a", "b"};
    SxExpr a = {SX_EXPR_ARGUMENT, .name = "a"}, b = {SX_EXPR_ARGUMENT, .name = "b"};
    SxExpr z = {SX_EXPR_ARGUMENT, .name = name_draw(self, "z", draw)};
    SxExpr width = {SX_EXPR_OP, SX_OP_SUBTRACT, .n_operands = 2, .operands = (SxExpr *[]){&b, &a}};
    SxExpr step = {SX_EXPR_OP, SX_OP_MULTIPLY, .n_operands = 2,
                   .operands = (SxExpr *[]){draw->kind == SX_EXPR_NORMAL ? &b : &width, &z}};
    SxExpr value = {SX_EXPR_OP, SX_OP_ADD, .n_operands = 2, .operands = (SxExpr *[]){&a, &step}};

    define(self, indent, &(SxDefinition){z.name, .body = &(SxExpr){draw->kind}});
    define(self, indent,
           &(SxDefinition){name_draw(self, draw->name, draw), NULL, 2, arguments, &value});
}

void
sx_script_define_sources(SxScript *self)
{
    for (guint k = 0; k < self->model->n_sources; k++)
        define(self, "    ", &(SxDefinition){self->sources[k], .body = &(SxExpr){SX_EXPR_NORMAL}});
}

void
sx_script_define_needs(SxScript *self, const char *indent, SxExpr *const *exprs, guint count)
{
    for (guint i = 0; i < count; i++) {
        const SxDefinition *definition = find_definition(self, exprs[i]);

        sx_script_define_needs(self, indent, exprs[i]->operands, exprs[i]->n_operands);
        if (is_draw(exprs[i]) && g_hash_table_add(self->defined, exprs[i]))
            define_draw(self, indent, exprs[i]);
        if (!definition || g_hash_table_contains(self->global, definition) ||
            !g_hash_table_add(self->defined, (gpointer)definition))
            continue;
        sx_script_define_needs(self, indent, &definition->body, 1);
        define(self, indent, definition);
    }
}

static gboolean
is_constant(const SxScript *self, const SxExpr *expr)
{
    const SxDefinition *definition = find_definition(self, expr);

    if (expr->kind == SX_EXPR_VARIABLE || expr->kind == SX_EXPR_TIME || is_draw(expr) ||
        (definition && !g_hash_table_contains(self->global, definition)))
        return FALSE;
    for (guint i = 0; i < expr->n_operands; i++) {
        if (!is_constant(self, expr->operands[i]))
            return FALSE;
    }
    return TRUE;
}

/* One that uses a later definition may be missed, and is then defined where it is used. */
void
sx_script_define_constants(SxScript *self)
{
    const SxModel *model = self->model;

    for (guint i = 0; i < model->n_quantities + model->n_functions; i++) {
        const SxDefinition *definition = i < model->n_quantities
                                             ? &model->quantities[i]
                                             : &model->functions[i - model->n_quantities];

        if (is_constant(self, definition->body)) {
            define(self, "", definition);
            g_hash_table_add(self->global, (gpointer)definition);
        }
    }
}

void
sx_script_open_scope(SxScript *self)
{
    g_hash_table_remove_all(self->defined);
}

void
sx_script_write_tolerances(SxScript *self)
{
    g_autofree double *tolerances = g_new(double, self->n_states);

    for (guint i = 0; i < self->n_states; i++)
        tolerances[i] = sx_script_absolute_tolerance(self, i);
    sx_script_write_numbers(self, tolerances, self->n_states);
}
