#include "parse.h"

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
