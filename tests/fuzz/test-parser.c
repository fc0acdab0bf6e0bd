/* Mutates the gallery's models. Each mutant must be refused with a place inside its text, or give
 * a sound document that can be edited. `-m thorough` tries a hundred times as many. */
#include "lang/edit.h"
#include "lang/gallery.h"

#include <math.h>
#include <string.h>

#define MUTANTS_PER_MODEL 600

static const char *const fragments[] = {
    "\n",
    " ",
    "(",
    ")",
    "[",
    "]",
    ",",
    ";",
    ":",
    "=",
    "'",
    "\"",
    "#",
    "\\",
    "+",
    "-",
    "*",
    "/",
    "^",
    "<",
    ".",
    "0",
    "0,5",
    "1e-500",
    "1e308",
    "e",
    "t",
    "x",
    "dt",
    "²",
    "⁻",
    "₁",
    "ẋ",
    "\u0307",
    "“",
    "−",
    "\xff",
    "\r",
    " in ",
    " log",
    " if ",
    " then ",
    " else ",
    " and ",
    " not ",
    "max(",
    "f(u) = ",
    "\nparam ",
    "\nvar ",
    "\nview ",
    "\norbit ",
    "\ntime ",
    "\nshow past",
    "\npreset \"P\": ",
    "\nseparatrix 1",
    "\nmethod rk4 step 1",
    "\nwhen x > 1: x = 0",
    "\nextinct x below 1",
};

static void
mutate(GString *text, GRand *random)
{
    gsize at = g_rand_int_range(random, 0, (int)text->len + 1);
    gsize from = g_rand_int_range(random, 0, (int)text->len + 1);
    gsize length = g_rand_int_range(random, 1, g_rand_boolean(random) ? 3 : 40);
    g_autofree char *piece = g_strndup(text->str + from, length);

    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        g_string_truncate(text, at);
        break;
    case 1:
    case 2:
        g_string_erase(text, at, MIN(length, text->len - at));
        break;
    case 3:
        g_string_insert(text, at, piece);
        break;
    default:
        g_string_insert(text, at, fragments[g_rand_int_range(random, 0, G_N_ELEMENTS(fragments))]);
    }
}

static void
check_expr(const SxDocument *document, const SxExpr *expr)
{
    g_assert_cmpuint(expr->span.start, <, expr->span.end);
    g_assert_cmpuint(expr->span.end, <=, strlen(document->text));
    if (expr->kind == SX_EXPR_OP)
        g_assert_cmpuint(expr->n_operands, ==, sx_op_arity(expr->op));
    if (expr->kind == SX_EXPR_VARIABLE)
        g_assert_cmpstr(expr->name, ==, document->variables[expr->index].name);
    if (expr->kind == SX_EXPR_PARAMETER)
        g_assert_cmpstr(expr->name, ==, document->parameters[expr->index].name);
    for (guint i = 0; i < expr->n_operands; i++)
        check_expr(document, expr->operands[i]);
}

static void
check_parses(char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(text, &error);

    /* A setting that is written in terms of a parameter may lose its meaning with a new value. */
    if (error && error->code != SX_SOURCE_ERROR_MEANING)
        g_error("%s\n%s", error->message, text);
    g_free(text);
}

static void
check_document(const SxDocument *document, const SxDocument *original)
{
    for (guint i = 0; i < document->n_variables; i++)
        check_expr(document, document->variables[i].rate);
    for (guint i = 0; i < document->n_parameters; i++) {
        const SxParameter *parameter = &document->parameters[i];
        g_assert_true(isfinite(parameter->range.lo) && isfinite(parameter->range.hi));
        g_assert_true(parameter->range.lo <= parameter->value &&
                      parameter->value <= parameter->range.hi);
    }

    g_autofree double *origin = g_new0(double, document->n_variables);
    check_parses(sx_edit_add_orbits(document, origin, 1));
    check_parses(sx_edit_clear_orbits(document));
    check_parses(sx_edit_restore_settings(document, original));
    if (document->n_parameters > 0)
        check_parses(sx_edit_set_parameter(document, document->n_parameters - 1, 2));
    if (document->n_presets > 0)
        check_parses(sx_edit_apply_preset(document, document->n_presets - 1));
}

static void
check_error(const GError *error, const char *text)
{
    SxSpan span = sx_source_error_get_span(error);
    g_assert_cmpuint(error->domain, ==, SX_SOURCE_ERROR);
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
    g_assert_null(strchr(error->message, '\n'));
    g_assert_cmpuint(span.start, <=, span.end);
    g_assert_cmpuint(span.end, <=, strlen(text));
    g_assert_true(g_utf8_validate_len(text, span.start, NULL));
    g_assert_true(g_utf8_validate_len(text, span.end, NULL));
}

static void
test_mutants(gconstpointer name)
{
    g_autofree char *text = sx_gallery_read(name);
    g_autoptr(SxDocument) original = sx_document_parse(text, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(name));
    guint count = MUTANTS_PER_MODEL * (g_test_thorough() ? 100 : 1);
    guint n_accepted = 0;

    for (guint i = 0; i < count; i++) {
        g_autoptr(GString) mutant = g_string_new(text);
        for (int left = g_rand_int_range(random, 1, 4); left > 0; left--)
            mutate(mutant, random);

        g_autoptr(GError) error = NULL;
        g_autoptr(SxDocument) document = sx_document_parse(mutant->str, &error);
        if (document)
            check_document(document, original);
        else
            check_error(error, mutant->str);
        n_accepted += document != NULL;
    }
    g_assert_cmpuint(n_accepted, >, count / 50);
    g_assert_cmpuint(n_accepted, <, count / 2);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    for (guint i = 0; i < count; i++) {
        g_autofree char *path = g_strconcat("/parser/mutants/", entries[i].name, NULL);
        g_test_add_data_func(path, entries[i].name, test_mutants);
    }
    return g_test_run();
}
