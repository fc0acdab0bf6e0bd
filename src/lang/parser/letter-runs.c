/* In LaTeX each letter is a symbol, so that \beta SI is a product of three. Letters that run
 * together are parted here, unless the document defines a name that is spelt so. */
#include "lang/parser/statement.h"

#include <string.h>

static void
note_names(GHashTable *defined, const SxToken *line)
{
    const SxToken *head_end = line + sx_measure_definition_head(line);
    gboolean declares = sx_token_is_keyword(line, "solve") || sx_token_is_keyword(line, "table") ||
                        sx_token_is_keyword(line, "switch") || sx_token_is_keyword(line, "jump");

    for (const SxToken *token = line; token->kind != SX_TOKEN_END; token++) {
        if (token->kind == SX_TOKEN_NAME &&
            (token == line || token < head_end || (declares && !token->is_latex) ||
             (token[1].kind == SX_TOKEN_ASSIGN && sx_token_is_keyword(line, "param"))))
            g_hash_table_add(defined, (gpointer)token->text);
    }
    if (sx_equation_variable(line))
        g_hash_table_add(defined, (gpointer)sx_equation_variable(line));
}

static gboolean
is_known(GHashTable *defined, const SxToken *token, const SxToken *line)
{
    g_autofree char *stem = g_strndup(token->text, strcspn(token->text, "_"));
    SxBuiltin builtin;

    if (g_hash_table_contains(defined, token->text) || sx_builtin_find(token->text, &builtin))
        return TRUE;
    return (strlen(stem) > 1 && g_hash_table_contains(defined, stem)) ||
           (sx_token_is_differential(token) && sx_token_starts_with_d(line)) ||
           sx_token_is_draw(token) || sx_token_is_word(token, "pi") ||
           sx_token_is_word(token, "convolve");
}

/* \varepsilon is `epsilon` or `eps`, and k_{1} is `k1`, where only that is defined. */
static const char *
respell(GHashTable *defined, const char *name)
{
    static const char *const shortenings[][2] = {{"var", ""}, {"epsilon", "eps"}, {"_", ""}};
    g_autoptr(GString) shorter = g_string_new(name);

    for (gsize i = 0; i < G_N_ELEMENTS(shortenings); i++) {
        g_string_replace(shorter, shortenings[i][0], shortenings[i][1], 1);
        if (g_hash_table_contains(defined, shorter->str))
            return g_hash_table_lookup(defined, shorter->str);
    }
    return name;
}

/* One letter with its digits and its subscript, which without braces is one letter or a number. */
static gsize
measure_symbol(const char *letters, const char *typed)
{
    gsize length = 1 + strspn(letters + 1, "0123456789");

    if (letters[length] != '_')
        return g_ascii_isalpha(letters[length]) ? length : strlen(letters);
    if (!g_ascii_isalnum(typed[length + 1]))
        return strlen(letters);
    length += 1 + MAX(1, strspn(letters + length + 1, "0123456789"));
    return g_ascii_isalpha(letters[length]) ? length : strlen(letters);
}

static void
emit_letters(SxParser *parser, SxToken token, GArray *output)
{
    const char *typed = parser->lexer.text + token.span.start;

    /* A command, a derivative or a member of a family is one symbol already. */
    gboolean is_plain = g_ascii_isalpha(*typed) && g_str_is_ascii(token.text) &&
                        strncmp(typed, token.text, strcspn(token.text, "_")) == 0;

    for (gsize length; is_plain && token.text[length = measure_symbol(token.text, typed)] &&
                       strncmp(typed, token.text, length) == 0;
         typed += length) {
        SxToken letter = {SX_TOKEN_NAME,
                          {token.span.start, token.span.start + (guint)length},
                          sx_arena_copy_text(parser->arena, token.text, length)};

        g_array_append_val(output, letter);
        token.span.start = letter.span.end;
        token.text += length;
    }
    g_array_append_val(output, token);
}

void
sx_part_letter_runs(SxParser *parser)
{
    if (!parser->has_latex)
        return;

    g_autoptr(GHashTable) defined = g_hash_table_new(g_str_hash, g_str_equal);
    GArray *output = g_array_sized_new(FALSE, FALSE, sizeof(SxToken), parser->tokens->len);

    SX_EACH_LINE (line, parser)
        note_names(defined, line);
    SX_EACH_LINE (line, parser) {
        const SxToken *end = sx_token_find_end(line);

        for (const SxToken *each = line; each <= end; each++) {
            SxToken token = *each;

            if (token.kind != SX_TOKEN_NAME || !token.is_latex || is_known(defined, each, line)) {
                g_array_append_val(output, token);
                continue;
            }
            token.text = respell(defined, token.text);
            if (token.text == each->text)
                emit_letters(parser, token, output);
            else
                g_array_append_val(output, token);
        }
    }
    sx_parser_replace_tokens(parser, output);
}
