/* Lists and matrices of values, written out as the members of a family:
 *
 *   r = [1, 2]         becomes r1 = 1 and r2 = 2
 *   A = [1, 2; 3, 4]   becomes A1_1 = 1, A1_2 = 2, …
 *
 * Each value keeps its own place in the text, so that a slider can rewrite it. */
#include "lang/parser/statement.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>

typedef struct {
    const SxToken *name;
    const SxToken *close;
    guint n_rows;
    guint n_columns;
} List;

/* The comma, semicolon, closing bracket or end that follows the value at @token. */
static const SxToken *
skip_value(const SxToken *token)
{
    for (int depth = 0; token->kind != SX_TOKEN_END; token++) {
        depth += sx_token_bracket_step(token);
        if (depth < 0 ||
            (depth == 0 && (token->kind == SX_TOKEN_COMMA || token->kind == SX_TOKEN_SEMICOLON)))
            break;
    }
    return token;
}

/* Without a separator the brackets only group. */
static gboolean
starts_list(const SxToken *name)
{
    if (name->kind != SX_TOKEN_NAME || name[1].kind != SX_TOKEN_ASSIGN ||
        name[2].kind != SX_TOKEN_OPEN_RANGE)
        return FALSE;

    SxTokenKind after = skip_value(name + 3)->kind;
    return after == SX_TOKEN_COMMA || after == SX_TOKEN_SEMICOLON;
}

static gboolean
measure_list(SxParser *parser, const SxToken *name, List *list)
{
    const SxToken *token = name + 2, *tight = NULL;
    gboolean has_spaced = FALSE;

    *list = (List){name};
    for (guint count = 1; !list->close; count++) {
        parser->token = token + 1;
        token = skip_value(token + 1);
        if (token == parser->token || token->kind == SX_TOKEN_END || token->kind == SX_TOKEN_CLOSE)
            return sx_parser_fail_expecting(parser, _("a value, or “]” after the last"));
        if (token->kind == SX_TOKEN_COMMA) {
            tight = sx_token_is_decimal_comma(token) ? token : tight;
            has_spaced |= token[1].span.start > token->span.end;
            continue;
        }
        if (list->n_rows++ > 0 && count != list->n_columns)
            return sx_parser_fail(parser, SX_SOURCE_ERROR_MEANING, token[-1].span,
                                  _("this row must be as long as the first, which has %u"),
                                  list->n_columns);
        list->n_columns = count;
        count = 0;
        token += token->kind == SX_TOKEN_SEMICOLON && token[1].kind == SX_TOKEN_CLOSE_RANGE;
        list->close = token->kind == SX_TOKEN_CLOSE_RANGE ? token : NULL;
    }
    return !tight || !has_spaced ||
           sx_parser_fail(parser, SX_SOURCE_ERROR_SYNTAX, tight->span,
                          _("this comma may separate values or mark decimals; add a space after "
                            "it, or write a point"));
}

static void
emit(GArray *output, SxTokenKind kind, SxSpan span, const char *text)
{
    SxToken token = {kind, span, text};
    g_array_append_val(output, token);
}

static const char *
name_member(SxParser *parser, const List *list, guint index)
{
    GString *name = g_string_new(list->name->text);

    if (list->n_rows > 1 && list->n_columns > 1) {
        sx_name_add_index(name, (int)(index / list->n_columns) + 1);
        index %= list->n_columns;
    }
    sx_name_add_index(name, (int)index + 1);
    return sx_arena_own(parser->arena, g_string_free(name, FALSE), g_free);
}

/* A definition becomes a line for each member, and an item of a statement an item for each. All get
 * what follows the list, such as a range or a label. Gives the token after that, or NULL. */
static const SxToken *
write_members(SxParser *parser, const List *list, gboolean as_lines, GArray *output)
{
    const SxToken *value = list->name + 3, *rest = list->close + 1, *end = skip_value(rest);

    if (rest != end && rest->kind != SX_TOKEN_STRING && !sx_token_is_word(rest, "in") &&
        !sx_token_is_word(rest, "log")) {
        parser->token = rest;
        sx_parser_fail_expecting(parser, _("the end of the line"));
        return NULL;
    }
    for (guint i = 0; i < list->n_rows * list->n_columns; i++) {
        const SxToken *value_end = skip_value(value);

        if (i > 0)
            emit(output, as_lines ? SX_TOKEN_END : SX_TOKEN_COMMA, value[-1].span, NULL);
        emit(output, SX_TOKEN_NAME, list->name->span, name_member(parser, list, i));
        g_array_append_vals(output, list->name + 1, 1);
        g_array_append_vals(output, value, (guint)(value_end - value));
        if (!as_lines)
            emit(output, SX_TOKEN_LIST_END, list->close->span, NULL);
        g_array_append_vals(output, rest, (guint)(end - rest));
        value = value_end + 1;
        if (output->len > parser->tokens->len + SX_MAX_FAMILY_TOKENS) {
            sx_parser_fail(parser, SX_SOURCE_ERROR_LIMIT, list->name->span,
                           _("this list is too long"));
            return NULL;
        }
    }
    return end;
}

gboolean
sx_expand_lists(SxParser *parser)
{
    g_autoptr(GArray) output =
        g_array_sized_new(FALSE, FALSE, sizeof(SxToken), parser->tokens->len);

    SX_EACH_LINE (line, parser) {
        gboolean has_items = sx_token_starts_statement(line);
        const SxToken *token = line;

        while (token->kind != SX_TOKEN_END) {
            List list;

            if ((token > line && !has_items) || !starts_list(token))
                g_array_append_vals(output, token++, 1);
            else if (!measure_list(parser, token, &list) || !list.close ||
                     !(token = write_members(parser, &list, token == line, output)))
                return FALSE;
        }
        g_array_append_vals(output, token, 1);
    }
    sx_parser_replace_tokens(parser, g_steal_pointer(&output));
    return TRUE;
}
