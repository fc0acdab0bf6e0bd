/* The document's text. */
#include "base/number.h"
#include "io/export/formula-writer.h"
#include "io/import/sbml/importer.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define LINE_WIDTH 90
#define LONGEST_LABEL 200 /* in characters */
#define LONGEST_DESCRIPTION 20000
#define LONGEST_STEM (SX_MAX_NAME_LENGTH - 10)

static void write_leaf(SxFormulaWriter *writer, const SxExpr *leaf);

static const SxSyntax syntax = {
    .spellings =
        {
            [SX_OP_ADD] = " + ",
            [SX_OP_SUBTRACT] = " - ",
            [SX_OP_MULTIPLY] = "*",
            [SX_OP_DIVIDE] = "/",
            [SX_OP_POWER] = "#1^#2",
            [SX_OP_LESS] = " < ",
            [SX_OP_LESS_EQUAL] = " <= ",
            [SX_OP_GREATER] = " > ",
            [SX_OP_GREATER_EQUAL] = " >= ",
            [SX_OP_EQUAL] = " == ",
            [SX_OP_NOT_EQUAL] = " != ",
            [SX_OP_AND] = " and ",
            [SX_OP_OR] = " or ",
            [SX_OP_NOT] = "not #1",
            [SX_OP_IF] = "if $1 then #2 else $3",
            [SX_OP_MIN] = "min($1, $2)",
            [SX_OP_MAX] = "max($1, $2)",
            [SX_OP_EXP] = "exp($1)",
            [SX_OP_LN] = "ln($1)",
            [SX_OP_LOG10] = "log10($1)",
            [SX_OP_SQRT] = "sqrt($1)",
            [SX_OP_ABS] = "abs($1)",
            [SX_OP_SIGN] = "sign($1)",
            [SX_OP_FLOOR] = "floor($1)",
            [SX_OP_CEIL] = "ceil($1)",
            [SX_OP_GAMMA] = "Gamma($1)",
            [SX_OP_SIN] = "sin($1)",
            [SX_OP_COS] = "cos($1)",
            [SX_OP_TAN] = "tan($1)",
            [SX_OP_ASIN] = "asin($1)",
            [SX_OP_ACOS] = "acos($1)",
            [SX_OP_ATAN] = "atan($1)",
            [SX_OP_SINH] = "sinh($1)",
            [SX_OP_COSH] = "cosh($1)",
            [SX_OP_TANH] = "tanh($1)",
            [SX_OP_ASINH] = "asinh($1)",
            [SX_OP_ACOSH] = "acosh($1)",
            [SX_OP_ATANH] = "atanh($1)",
        },
    .open = "(",
    .close = ")",
    .write_leaf = write_leaf,
};

/* The document's own words, which a name would hide or be taken for. */
static gboolean
is_reserved(const char *name)
{
    static const char *const words[] = {"t",       "pi",  "if",  "then",     "else", "and",
                                        "or",      "not", "sum", "convolve", "mean", "normal",
                                        "uniform", "dt",  "_",   NULL};

    for (guint op = 0; op < SX_N_OPS; op++) {
        const char *spelling = syntax.spellings[op];

        if (spelling && g_str_has_prefix(spelling, name) && spelling[strlen(name)] == '(')
            return TRUE;
    }
    return g_strv_contains(words, name);
}

/* A name that starts with dW would be taken for noise. */
static const char *
claim(SxSbmlImporter *self, const char *id)
{
    g_autofree char *stem = g_strdup_printf(
        "%s%.*s", *id && !g_ascii_isdigit(*id) && !g_str_has_prefix(id, "dW") ? "" : "_",
        LONGEST_STEM, id);
    const char *name =
        sx_sbml_print(self, "%s", g_strcanon(stem, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'));

    for (guint attempt = 0; is_reserved(name) || g_hash_table_contains(self->names, name);
         attempt++)
        name = attempt == 0
                   ? sx_sbml_print(self, "%s_", stem)
                   : sx_sbml_print(self, "%s_%u", stem, g_hash_table_size(self->names) + attempt);
    g_hash_table_add(self->names, (gpointer)name);
    return name;
}

/* Ids that can stay as they are choose first. An argument may hide any name but a function's. */
void
sx_sbml_choose_names(SxSbmlImporter *self)
{
    for (guint round = 0; round < 2; round++) {
        for (guint i = 0; i < self->symbols->len; i++) {
            SxSbmlSymbol *symbol = self->symbols->pdata[i];

            if (!symbol->name && (round > 0 || !is_reserved(symbol->id)))
                symbol->name = claim(self, symbol->id);
        }
    }
    for (guint i = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *function = self->symbols->pdata[i];

        for (guint k = 0; k < function->n_arguments; k++) {
            const char *id = function->arguments[k];
            const SxSbmlSymbol *hidden = g_hash_table_lookup(self->by_id, id);
            gboolean is_plain = g_ascii_isalpha(*id) && strlen(id) <= LONGEST_STEM &&
                                !id[strspn(id, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")];

            if (!is_plain || is_reserved(id) ||
                (hidden ? hidden->role == SX_SBML_FUNCTION
                        : g_hash_table_contains(self->names, id)))
                function->arguments[k] = claim(self, id);
        }
    }
}

/* The writer's data is the function that is being written, if any. */
static void
write_leaf(SxFormulaWriter *writer, const SxExpr *leaf)
{
    const SxSbmlSymbol *function = writer->data;

    /* A number may be the writer's own, and is then no term. */
    if (leaf->kind == SX_EXPR_NUMBER)
        g_string_append(writer->text, isfinite(leaf->number) ? sx_number_format(leaf->number).text
                                      : isnan(leaf->number)  ? "(0/0)"
                                      : leaf->number > 0     ? "(1/0)"
                                                             : "(-1/0)");
    else if (leaf->kind == SX_EXPR_ARGUMENT)
        g_string_append(writer->text, function->arguments[leaf->index]);
    else
        g_string_append(writer->text,
                        leaf->name ? leaf->name : ((const SxSbmlTerm *)leaf)->symbol->name);
}

static const char *
format_in(SxSbmlImporter *self, SxSbmlTerm *term, SxSbmlSymbol *function)
{
    SxFormulaWriter writer = {&syntax, g_string_new(NULL), function};

    term = sx_sbml_lower(self, term);
    if (!self->error)
        sx_formula_write(&writer, &term->expr);
    self->work += term->size;
    if (writer.text->len + self->out->len > SX_MAX_TEXT_BYTES)
        sx_sbml_fail(self, _("the formulas are too large, once they are written out"));
    return sx_arena_own(&self->arena, g_string_free(writer.text, FALSE), g_free);
}

const char *
sx_sbml_format(SxSbmlImporter *self, SxSbmlTerm *term)
{
    return format_in(self, term, NULL);
}

/* On one line, with single spaces and no more than @most characters. */
static const char *
tidy(SxSbmlImporter *self, const char *text, guint most)
{
    GString *plain = g_string_new(NULL);
    const char *at = text;

    for (guint count = 0; *at && count < most; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        gboolean is_gap = !g_unichar_isgraph(letter) || g_unichar_isspace(letter);

        if (!is_gap || (plain->len > 0 && plain->str[plain->len - 1] != ' ')) {
            g_string_append_unichar(plain, is_gap ? ' ' : letter);
            count++;
        }
    }
    g_string_append(plain, *at ? "…" : "");
    return g_strchomp(sx_arena_own(&self->arena, g_string_free(plain, FALSE), g_free));
}

/* With a space before it; nothing for NULL. */
static const char *
quote(SxSbmlImporter *self, const char *text)
{
    g_autoptr(GString) plain = g_string_new(text ? tidy(self, text, LONGEST_LABEL) : "");

    g_string_replace(plain, "\\", "\\\\", 0);
    g_string_replace(plain, "\"", "\\\"", 0);
    return plain->len > 0 ? sx_sbml_print(self, " \"%s\"", plain->str) : "";
}

static void G_GNUC_PRINTF(2, 3) write_line(SxSbmlImporter *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_string_append_vprintf(self->out, format, arguments);
    va_end(arguments);
    g_string_append_c(self->out, '\n');
    g_array_append_val(self->origins, self->line);
}

static void
write_gap(SxSbmlImporter *self)
{
    if (self->out->len > 1 && self->out->str[self->out->len - 2] != '\n')
        write_line(self, "%s", "");
}

static void
write_comment(SxSbmlImporter *self, const char *text)
{
    for (const char *at = tidy(self, text, LONGEST_DESCRIPTION); *at;) {
        gsize length = strcspn(at, " ");

        while (at[length] && length + 1 + strcspn(at + length + 1, " ") <= LINE_WIDTH)
            length += 1 + strcspn(at + length + 1, " ");
        write_line(self, "# %.*s", (int)length, at);
        at += length + (at[length] == ' ');
    }
}

/* Adds an item to a statement, and goes on in a new line after a comma. */
static void
write_item(SxSbmlImporter *self, GString *line, guint index, const char *item)
{
    if (index > 0 && line->len + strlen(item) > LINE_WIDTH) {
        write_line(self, "%s,", line->str);
        g_string_printf(line, "    %s", item);
    } else {
        g_string_append_printf(line, "%s%s", index > 0 ? ", " : " ", item);
    }
}

static void
write_equation(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->rate)
        write_line(self, "%s' = %s", symbol->name, sx_sbml_format(self, symbol->rate));
}

static void
write_held(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (!symbol->rate)
        write_line(self, "%s' = 0", symbol->name);
}

static void
write_reaction(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->type == SBML_REACTION)
        write_line(self, "%s = %s%s  # %s", symbol->name, sx_sbml_format(self, symbol->formula),
                   quote(self, symbol->label), tidy(self, symbol->comment, LONGEST_LABEL));
}

static void
write_quantity(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->type != SBML_REACTION)
        write_line(self, "%s = %s%s", symbol->name, sx_sbml_format(self, symbol->formula),
                   quote(self, symbol->label));
}

static void
write_constant(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    SxSbmlTerm *value = symbol->initial;

    if (sx_sbml_reads(self, value) & SX_SBML_VARIES)
        value = sx_sbml_at_start(self, value);
    write_line(self, "%s = %s%s", symbol->name, sx_sbml_format(self, value),
               quote(self, symbol->label));
}

/* The others have been written out where they are called. */
static void
write_function(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (!symbol->formula || symbol->n_arguments == 0 ||
        (sx_sbml_reads(self, symbol->formula) & SX_SBML_READS_PAST))
        return;

    g_autofree char *arguments = g_strjoinv(", ", (char **)symbol->arguments);
    write_line(self, "%s(%s) = %s", symbol->name, arguments,
               format_in(self, symbol->formula, symbol));
}

static void
write_label(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (*quote(self, symbol->label))
        write_line(self, "var %s%s", symbol->name, quote(self, symbol->label));
}

static void
write_parameter(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    double value = sx_sbml_at_start(self, symbol->initial)->expr.number;

    write_line(self, "param %s = %s%s", symbol->name,
               sx_sbml_format(self, sx_sbml_number(self, value)), quote(self, symbol->label));
}

static void
write_rate_constant(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->type != SBML_SPECIES && symbol->type != SBML_COMPARTMENT)
        write_parameter(self, symbol);
}

static void
write_size(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->type == SBML_SPECIES || symbol->type == SBML_COMPARTMENT)
        write_parameter(self, symbol);
}

static void
write_each(SxSbmlImporter *self, SxSbmlRole role, void (*write)(SxSbmlImporter *, SxSbmlSymbol *))
{
    write_gap(self);
    for (guint i = 0; i < self->symbols->len && !self->error; i++) {
        SxSbmlSymbol *symbol = self->symbols->pdata[i];

        self->line = symbol->line;
        if (symbol->role == role)
            write(self, symbol);
    }
}

static void
write_block(SxSbmlImporter *self, const SxSbmlBlock *block)
{
    g_autoptr(GString) line = g_string_new("solve");

    for (guint i = 0; i < block->unknowns->len; i++) {
        SxSbmlSymbol *unknown = block->unknowns->pdata[i];

        self->line = unknown->line;
        write_item(self, line, i,
                   sx_sbml_print(self, "%s near %s%s", unknown->name,
                                 sx_sbml_format(self, sx_sbml_at_start(self, unknown->initial)),
                                 quote(self, unknown->label)));
    }
    g_string_append_c(line, ':');
    for (guint i = 0; i < block->residuals->len; i++)
        write_item(self, line, i,
                   sx_sbml_print(self, "0 = %s", sx_sbml_format(self, block->residuals->pdata[i])));
    write_line(self, "%s", line->str);
}

static void
write_reset(SxSbmlImporter *self, const SxSbmlEvent *reset)
{
    g_autoptr(GString) line = g_string_new(NULL);

    sx_sbml_go_to(self, reset->source);
    g_string_printf(line, "when %s:", sx_sbml_format(self, reset->trigger));
    for (guint i = 0; i < reset->n_assignments; i++)
        write_item(self, line, i,
                   sx_sbml_print(self, "%s = %s", reset->assignments[i].target->name,
                                 sx_sbml_format(self, reset->assignments[i].value)));
    write_line(self, "%s  # %s", line->str, tidy(self, reset->name, LONGEST_LABEL));
}

static void
write_start(SxSbmlImporter *self)
{
    g_autoptr(GString) line = g_string_new("orbit");

    write_gap(self);
    for (guint i = 0, count = 0; i < self->symbols->len; i++) {
        SxSbmlSymbol *symbol = self->symbols->pdata[i];

        if (symbol->role != SX_SBML_VARIABLE)
            continue;
        self->line = symbol->line;

        SxSbmlTerm *start = sx_sbml_at_start(self, sx_sbml_mention(self, symbol));
        if (!isfinite(start->expr.number))
            sx_sbml_fail(self, _("the initial value of “%s” is not a finite number"), symbol->id);
        write_item(self, line, count++,
                   sx_sbml_print(self, "%s = %s", symbol->name, sx_sbml_format(self, start)));
    }
    write_line(self, "%s", line->str);
}

static void
write_remarks(SxSbmlImporter *self)
{
    g_auto(GStrv) paragraphs = g_strsplit(self->description->str, "\n", -1);

    write_gap(self);
    for (guint i = 0; i < self->notes->len; i++) {
        const GError *note = self->notes->pdata[i];
        guint line, column;

        sx_source_locate(self->text, sx_source_error_get_span(note).start, &line, &column);
        write_comment(self,
                      sx_sbml_print(self, _("Line %u of the SBML file: %s"), line, note->message));
    }
    write_gap(self);
    for (gsize i = 0, start = self->out->len;
         paragraphs[i] && self->out->len - start < LONGEST_DESCRIPTION; i++)
        write_comment(self, paragraphs[i]);
    while (g_str_has_suffix(self->out->str, "\n\n"))
        g_string_truncate(self->out, self->out->len - 1);
}

void
sx_sbml_write_document(SxSbmlImporter *self)
{
    const char *title = quote(self, Model_isSetName(self->model) ? Model_getName(self->model)
                                                                 : Model_getId(self->model));

    if (*title)
        write_line(self, "title%s", title);
    write_each(self, SX_SBML_VARIABLE, write_equation);
    write_each(self, SX_SBML_VARIABLE, write_held);
    write_each(self, SX_SBML_QUANTITY, write_reaction);
    write_each(self, SX_SBML_QUANTITY, write_quantity);
    for (guint i = 0; i < self->blocks->len; i++)
        write_block(self, self->blocks->pdata[i]);
    write_each(self, SX_SBML_CONSTANT, write_constant);
    write_each(self, SX_SBML_FUNCTION, write_function);
    write_gap(self);
    for (guint i = 0; i < self->resets->len; i++)
        write_reset(self, self->resets->pdata[i]);
    write_each(self, SX_SBML_VARIABLE, write_label);
    write_each(self, SX_SBML_PARAMETER, write_rate_constant);
    write_each(self, SX_SBML_PARAMETER, write_size);
    write_start(self);
    write_remarks(self);
}
