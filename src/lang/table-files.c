#include "lang/table-files.h"

#include "lang/edit/rewrite.h"
#include "lang/parser/parser.h"

static void
add_statement(GArray *files, const SxToken *name)
{
    const SxToken *token = name;
    SxTableFile found = {.name = name->text};

    if (name->kind != SX_TOKEN_NAME || name[1].kind != SX_TOKEN_OPEN ||
        name[2].kind != SX_TOKEN_NAME)
        return;
    found.argument = name[2].text;
    for (; token->kind != SX_TOKEN_END && token->kind != SX_TOKEN_COLON; token++) {
        if (token->kind == SX_TOKEN_STRING && sx_token_is_word(token - 1, "from")) {
            found.file = token->text;
            found.file_span = token->span;
        } else if (token->kind == SX_TOKEN_STRING && sx_token_is_word(token - 1, "column")) {
            found.column = token->text;
        }
    }
    found.values = (SxSpan){token[-1].span.end, sx_token_find_end(token)->span.end};
    if (found.file)
        g_array_append_val(files, found);
}

GArray *
sx_table_files_find(const char *text, SxArena *arena)
{
    GArray *files = g_array_new(FALSE, FALSE, sizeof(SxTableFile));
    g_auto(SxParser) parser = {0};

    if (!strstr(text, "table") || !sx_parser_init(&parser, text, arena, NULL))
        return files;
    while (sx_parser_read_line(&parser) && parser.token->kind != SX_TOKEN_END) {
        if (sx_token_is_keyword(parser.token, "table"))
            add_statement(files, parser.token + 1);
    }
    return files;
}

gboolean
sx_error_wants_table(const char *text, const GError *error)
{
    return g_error_matches(error, SX_SOURCE_ERROR, SX_SOURCE_ERROR_FILE) ||
           (error && sx_source_error_get_names(error).unknown &&
            g_str_has_prefix(text + sx_source_error_get_span(error).end, "(t)"));
}

char *
sx_edit_name_table_file(const char *text, const GError *error, const char *file)
{
    g_autoptr(GString) words = g_string_new(NULL);
    SxPatch *patch = sx_patch_new(text);

    if (error->code != SX_SOURCE_ERROR_FILE)
        g_string_printf(words, "table %s(t) from ", sx_source_error_get_names(error).unknown);
    sx_write_text(words, file);
    if (error->code == SX_SOURCE_ERROR_FILE)
        sx_patch_replace(patch, sx_source_error_get_span(error), words->str);
    else
        sx_patch_add_below(patch, (guint)strlen(text), words->str);
    return sx_patch_finish(patch);
}
