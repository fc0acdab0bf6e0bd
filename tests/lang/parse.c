#include "parse.h"

#include "base/number.h"

#include <string.h>

SxDocument *
sx_test_parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    SxDocument *document = sx_document_parse(text, &error);
    sx_source_error_add_place(&error, "text", text);
    if (error)
        g_error("%s\n%.2000s", error->message, text);
    return document;
}

SxDocument *
sx_test_parse_take(char *text)
{
    SxDocument *document = sx_test_parse(text);
    g_free(text);
    return document;
}

void
sx_test_refuse(const char *text, const char *place, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(text, &error);
    if (document)
        g_error("Not refused:\n%.2000s", text);

    g_autofree char *prefix = g_strconcat("text:", place, NULL);
    sx_source_error_add_place(&error, "text", text);
    if (!g_str_has_prefix(error->message, prefix) || !strstr(error->message, words))
        g_test_fail_printf("Wanted %s and “%s”, got: %s", place, words, error->message);
}

static void
append_tree(GString *text, const SxExpr *expr)
{
    static const char *const marks[] = {
        [SX_EXPR_CONSTANT] = "#", [SX_EXPR_TIME] = "@",     [SX_EXPR_VARIABLE] = "",
        [SX_EXPR_PARAMETER] = "", [SX_EXPR_QUANTITY] = "$", [SX_EXPR_STATE] = "?",
        [SX_EXPR_ARGUMENT] = "%",
    };

    if (expr->kind == SX_EXPR_NUMBER) {
        g_string_append(text, sx_number_format(expr->number).text);
    } else if (expr->n_operands == 0) {
        g_string_append_printf(text, "%s%s", marks[expr->kind], expr->name);
    } else {
        const char *head = expr->kind == SX_EXPR_CALL ? expr->name : sx_op_name(expr->op);
        g_string_append_printf(text, "(%s", expr->chained ? "chain" : head);
        for (guint i = 0; i < expr->n_operands; i++)
            append_tree(g_string_append_c(text, ' '), expr->operands[i]);
        g_string_append_c(text, ')');
    }
}

void
sx_test_assert_tree(const SxExpr *expr, const char *expected)
{
    g_autoptr(GString) tree = g_string_new(NULL);
    append_tree(tree, expr);
    g_assert_cmpstr(tree->str, ==, expected);
}

void
sx_test_assert_text(char *text, const char *expected)
{
    g_assert_cmpstr(text, ==, expected);
    g_free(text);
}
