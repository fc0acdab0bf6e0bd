/* Indexed families, written out on the tokens before any statement is read:
 *
 *   x[i + 1]        becomes the name x4 while i is 3
 *   sum(j, x[j])    becomes ((x1) + (x2) + …), and mean(j, …) divides that by the count
 *
 * A statement with an index that no sum binds is repeated for each of its values. In a list of
 * values, such as an orbit, each item is repeated instead. The copies keep the original's spans. */
#include "lang/parser/statement.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    const char *name;
    int first;
    int last;
    gboolean ring; /* the last is the neighbour of the first */
    gboolean bound;
    int value;
} Index;

typedef struct {
    SxParser *parser;
    Index indices[SX_MAX_INDICES];
    guint n_indices;
    GHashTable *counts; /* name → digits, for each line such as `n = 6` */
    GArray *output;
    guint n_steps;
} Expansion;

static gboolean expand(Expansion *self, SxTokenRange tokens);

static Index *
find_index(Expansion *self, const SxToken *token)
{
    for (guint i = 0; i < self->n_indices; i++) {
        if (sx_token_is_word(token, self->indices[i].name))
            return &self->indices[i];
    }
    return NULL;
}

/* The first token from @token on, outside brackets, that separates or ends. */
static const SxToken *
find_item_end(const SxToken *token, gboolean in_subscript)
{
    for (int depth = 0; token->kind != SX_TOKEN_END; token++) {
        depth += sx_token_bracket_step(token);
        gboolean comma =
            token->kind == SX_TOKEN_COMMA && (in_subscript || !sx_token_is_decimal_comma(token));
        if (depth < 0 || (depth == 0 && (comma || token->kind == SX_TOKEN_SEMICOLON)))
            break;
    }
    return token;
}

/* The [ of x[i] or ẋ[i], or NULL. */
static const SxToken *
find_subscript(const SxToken *name)
{
    if (name->kind != SX_TOKEN_NAME || sx_token_is_word(name, "in"))
        return NULL;
    const SxToken *open = name + 1;
    while (open->kind == SX_TOKEN_PRIME)
        open++;
    return open->kind == SX_TOKEN_OPEN_RANGE && open->span.start == open[-1].span.end ? open : NULL;
}

/* The j of sum(j, …), or NULL. */
static Index *
find_summed_index(Expansion *self, const SxToken *name)
{
    if ((!sx_token_is_word(name, "sum") && !sx_token_is_word(name, "mean")) ||
        name[1].kind != SX_TOKEN_OPEN)
        return NULL;
    Index *index = find_index(self, &name[2]);
    return index && name[3].kind == SX_TOKEN_COMMA ? index : NULL;
}

static Index *
find_free_index(Expansion *self, SxTokenRange tokens)
{
    const SxToken *bound_until[SX_MAX_INDICES] = {NULL};

    for (const SxToken *token = tokens.first; token < tokens.end; token++) {
        Index *index = find_summed_index(self, token);
        const SxToken **until = index ? &bound_until[index - self->indices] : NULL;
        if (until && (!*until || token >= *until))
            *until = find_item_end(token + 4, FALSE);

        index = find_index(self, token);
        until = index ? &bound_until[index - self->indices] : NULL;
        if (until && !index->bound && (!*until || token >= *until))
            return index;
    }
    return NULL;
}

static void
emit(Expansion *self, SxTokenKind kind, SxSpan span, const char *text)
{
    SxToken token = {kind, span, text};
    g_array_append_val(self->output, token);
}

static void
emit_integer(Expansion *self, SxSpan span, int value)
{
    char digits[16];
    int length = g_snprintf(digits, sizeof digits, "%d", value);
    emit(self, SX_TOKEN_INDEX, span, sx_arena_copy_text(self->parser->arena, digits, length));
}

static gboolean
spend(Expansion *self, SxTokenRange tokens)
{
    self->n_steps += (guint)(tokens.end - tokens.first) + 1;
    return self->n_steps <= SX_MAX_FAMILY_TOKENS ||
           sx_parser_fail(self->parser, SX_SOURCE_ERROR_LIMIT, tokens.first->span,
                          _("the model is too large once its indices are written out: the limit is "
                            "%d words and signs"),
                          SX_MAX_FAMILY_TOKENS);
}

/* Writes a subscript with numbers for its names. @ring gets its first index that wraps round. */
static gboolean
emit_subscript(Expansion *self, SxTokenRange tokens, const Index **ring)
{
    for (const SxToken *token = tokens.first; token < tokens.end; token++) {
        const Index *index = find_index(self, token);
        const char *count =
            token->kind == SX_TOKEN_NAME ? g_hash_table_lookup(self->counts, token->text) : NULL;
        SxBuiltin builtin;

        if (index) {
            emit_integer(self, token->span, index->value);
            *ring = !*ring && index->ring ? index : *ring;
        } else if (count) {
            emit(self, SX_TOKEN_INDEX, token->span, count);
        } else if (token->kind != SX_TOKEN_NAME || sx_builtin_find(token->text, &builtin)) {
            emit(self, token->kind, token->span, token->text);
        } else {
            return sx_parser_fail(self->parser, SX_SOURCE_ERROR_SYNTAX, token->span,
                                  _("“%s” is not an index; declare it with “index %s in 1..10”, or "
                                    "group with round brackets"),
                                  token->text, token->text);
        }
    }
    return TRUE;
}

/* Keeps k1[1] apart from k[11], and x[1, 11] from x[11, 1]. */
void
sx_name_add_index(GString *name, int index)
{
    g_string_append_printf(name, g_ascii_isdigit(name->str[name->len - 1]) ? "_%d" : "%d", index);
}

static gboolean
append_subscript(Expansion *self, SxTokenRange tokens, GString *name)
{
    SxParser *parser = self->parser;
    guint mark = self->output->len;
    const Index *ring = NULL;

    emit(self, SX_TOKEN_OPEN_RANGE, tokens.first[-1].span, NULL);
    if (!emit_subscript(self, tokens, &ring))
        return FALSE;
    emit(self, SX_TOKEN_END, tokens.end->span, NULL);

    double value;
    SxSpan span;
    parser->token = &g_array_index(self->output, SxToken, mark + 1);
    if (!sx_parse_constant(parser, &value, &span) ||
        (parser->token->kind != SX_TOKEN_END && !sx_parser_fail_expecting(parser, "“]”")))
        return FALSE;
    g_array_set_size(self->output, mark);

    if (ring)
        value = ring->first +
                sx_op_apply(SX_OP_MOD, value - ring->first, ring->last - ring->first + 1, 0);
    if (value < 0 || value > G_MAXINT || value != floor(value))
        return sx_parser_fail(
            parser, SX_SOURCE_ERROR_MEANING, span,
            _("“%s” must be a whole number from 0 up; an index that is a “ring” wraps round"),
            sx_parser_quote(parser, span));

    sx_name_add_index(name, (int)value);
    return TRUE;
}

/* These two give the last token that they used, or NULL. */
static const SxToken *
expand_member(Expansion *self, const SxToken *base, const SxToken *open)
{
    g_autoptr(GString) name = g_string_new(base->text);
    const SxToken *close = open;
    do {
        SxTokenRange subscript = {close + 1, find_item_end(close + 1, TRUE)};
        if (!append_subscript(self, subscript, name))
            return NULL;
        close = subscript.end;
    } while (close->kind == SX_TOKEN_COMMA);

    if (close->kind != SX_TOKEN_CLOSE_RANGE) {
        self->parser->token = close;
        sx_parser_fail_expecting(self->parser, "“]”");
        return NULL;
    }
    SxSpan span = {base->span.start, close->span.end};
    emit(self, SX_TOKEN_NAME, span, sx_arena_copy_text(self->parser->arena, name->str, name->len));
    for (const SxToken *prime = base + 1; prime < open; prime++)
        emit(self, SX_TOKEN_PRIME, span, NULL);
    return close;
}

static const SxToken *
expand_sum(Expansion *self, const SxToken *name, Index *index)
{
    SxTokenRange body = {name + 4, find_item_end(name + 4, FALSE)};
    if (body.end->kind != SX_TOKEN_CLOSE) {
        self->parser->token = body.end;
        sx_parser_fail_expecting(self->parser, "“)”");
        return NULL;
    }

    Index outer = *index;
    gboolean mean = sx_token_is_word(name, "mean");
    if (mean)
        emit(self, SX_TOKEN_OPEN, name->span, NULL);
    index->bound = TRUE;
    for (index->value = index->first; index->value <= index->last; index->value++) {
        emit(self, index->value == index->first ? SX_TOKEN_OPEN : SX_TOKEN_PLUS, name->span, NULL);
        emit(self, SX_TOKEN_OPEN, name->span, NULL);
        if (!expand(self, body))
            return NULL;
        emit(self, SX_TOKEN_CLOSE, body.end->span, NULL);
    }
    *index = outer;

    emit(self, SX_TOKEN_CLOSE, body.end->span, NULL);
    if (mean) {
        emit(self, SX_TOKEN_SLASH, body.end->span, NULL);
        emit_integer(self, body.end->span, index->last - index->first + 1);
        emit(self, SX_TOKEN_CLOSE, body.end->span, NULL);
    }
    return body.end;
}

/* Whether the brackets hold the step of a map, as in N[t + 1]. */
static gboolean
holds_step(Expansion *self, const SxToken *open)
{
    return (sx_token_is_word(open + 1, "t") || sx_token_is_word(open + 1, "n")) &&
           open[-1].kind == SX_TOKEN_NAME && self->n_indices == 0 &&
           !g_hash_table_contains(self->counts, open[1].text);
}

/* Whether the brackets only group, as in r[1 - x]: they hold a name that is no index. A letter from
 * i to n, or a name that stands alone, is more likely an index that is still to be declared. */
static gboolean
holds_formula(Expansion *self, const SxToken *name, const SxToken *open)
{
    const SxToken *end = find_item_end(open + 1, TRUE);
    SxBuiltin builtin;

    if (end == open + 2 && !sx_builtin_find(name->text, &builtin))
        return FALSE;
    for (const SxToken *token = open + 1; token < end; token++) {
        if (token->kind == SX_TOKEN_NAME && !find_index(self, token) &&
            !g_hash_table_contains(self->counts, token->text) &&
            !sx_builtin_find(token->text, &builtin) &&
            (token->text[1] || *token->text < 'i' || *token->text > 'n'))
            return TRUE;
    }
    return FALSE;
}

/* Writes such a step with round brackets. */
static const SxToken *
expand_step(Expansion *self, const SxToken *open)
{
    const SxToken *close = find_item_end(open + 1, TRUE);

    g_array_append_vals(self->output, open - 1, 1);
    emit(self, SX_TOKEN_OPEN, open->span, NULL);
    g_array_append_vals(self->output, open + 1, (guint)(close - open) - 1);
    emit(self, close->kind == SX_TOKEN_CLOSE_RANGE ? SX_TOKEN_CLOSE : close->kind, close->span,
         NULL);
    return close;
}

static gboolean
expand(Expansion *self, SxTokenRange tokens)
{
    if (!spend(self, tokens))
        return FALSE;

    for (const SxToken *token = tokens.first; token < tokens.end; token++) {
        const SxToken *subscript = find_subscript(token);
        Index *summed = find_summed_index(self, token);
        const Index *index = find_index(self, token);

        if (subscript && holds_step(self, subscript))
            token = expand_step(self, subscript);
        else if (subscript && !holds_formula(self, token, subscript))
            token = expand_member(self, token, subscript);
        else if (summed)
            token = expand_sum(self, token, summed);
        else if (index)
            emit_integer(self, token->span, index->value);
        else
            g_array_append_vals(self->output, token, 1);
        if (!token)
            return FALSE;
    }
    return TRUE;
}

/* Each copy ends in a @separator. */
static gboolean
repeat(Expansion *self, SxTokenRange tokens, SxTokenKind separator)
{
    Index *index = find_free_index(self, tokens);
    if (!index) {
        if (!expand(self, tokens))
            return FALSE;
        emit(self, separator, tokens.end->span, NULL);
        return TRUE;
    }

    index->bound = TRUE;
    for (index->value = index->first; index->value <= index->last; index->value++) {
        if (!repeat(self, tokens, separator))
            return FALSE;
    }
    index->bound = FALSE;
    return TRUE;
}

static gboolean
expand_list(Expansion *self, const SxToken *token)
{
    for (; token->kind != SX_TOKEN_END; token++) {
        if (!find_subscript(token)) {
            g_array_append_vals(self->output, token, 1);
            continue;
        }
        SxTokenRange item = {token, find_item_end(token, FALSE)};
        if (sx_token_is_word(item.end - 1, "log"))
            item.end--;
        if (!repeat(self, item, SX_TOKEN_COMMA))
            return FALSE;
        g_array_set_size(self->output, self->output->len - 1);
        token = item.end - 1;
    }
    g_array_append_vals(self->output, token, 1);
    return TRUE;
}

static gboolean
expand_statement(Expansion *self, SxTokenRange tokens)
{
    const SxToken *first = tokens.first;
    if (sx_token_is_keyword(first, "index"))
        return TRUE;
    if (sx_token_is_keyword(first, "orbit") || sx_token_is_keyword(first, "preset") ||
        sx_token_is_keyword(first, "ghost") || sx_token_is_keyword(first, "series") ||
        sx_token_is_keyword(first, "slice") || sx_token_is_keyword(first, "history") ||
        sx_token_is_keyword(first, "infected") || sx_token_is_keyword(first, "panel") ||
        sx_token_is_keyword(first, "limits"))
        return expand_list(self, first);

    if (find_index(self, first) ||
        (sx_token_is_keyword(first, "param") && find_index(self, first + 1)))
        return sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING, first->span,
                              _("this name is an index already; choose another"));
    if (sx_token_is_keyword(first, "param") && find_free_index(self, tokens))
        return sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING, first->span,
                              _("a slider has one value; write “param a1 = 1, a2 = 2”, or a "
                                "formula “a[i] = …” without “param”"));
    return repeat(self, tokens, SX_TOKEN_END);
}

static gboolean
parse_bound(Expansion *self, int *bound)
{
    SxParser *parser = self->parser;
    const SxToken *token = parser->token;
    const char *digits = token->kind == SX_TOKEN_NUMBER ? token->text : NULL;
    if (token->kind == SX_TOKEN_NAME)
        digits = g_hash_table_lookup(self->counts, token->text);

    guint64 value;
    if (!digits || !g_ascii_string_to_unsigned(digits, 10, 0, G_MAXUINT64, &value, NULL))
        return sx_parser_fail_expecting(
            parser, _("a whole number, or a name with a line such as “n = 10”"));
    if (value > SX_MAX_VARIABLES)
        return sx_parser_fail(parser, SX_SOURCE_ERROR_LIMIT, token->span,
                              _("this index is too large: the limit is %d"), SX_MAX_VARIABLES);
    *bound = (int)value;
    parser->token++;
    return TRUE;
}

/* `index i, j in 1..n ring` */
static gboolean
read_indices(Expansion *self)
{
    SxParser *parser = self->parser;
    guint earlier = self->n_indices;
    do {
        const SxToken *name = sx_parser_expect(parser, SX_TOKEN_NAME, _("a name"));
        if (!name)
            return FALSE;
        if (find_index(self, name))
            return sx_parser_fail(parser, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("this name is an index already; choose another"));
        if (self->n_indices == SX_MAX_INDICES)
            return sx_parser_fail(parser, SX_SOURCE_ERROR_LIMIT, name->span,
                                  _("too many indices: the limit is %d"), SX_MAX_INDICES);
        self->indices[self->n_indices++].name = name->text;
    } while (sx_parser_accept(parser, SX_TOKEN_COMMA));

    const SxToken *range = parser->token;
    int first = 0, last = 0;
    if (!sx_parser_accept_word(parser, "in"))
        return sx_parser_fail_expecting(parser, _("a range such as “in 1..10”"));
    if (!parse_bound(self, &first) || !sx_parser_expect(parser, SX_TOKEN_DOTS, "“..”") ||
        !parse_bound(self, &last))
        return FALSE;
    if (first > last)
        return sx_parser_fail(parser, SX_SOURCE_ERROR_MEANING, sx_parser_span_from(parser, range),
                              _("an index runs from the smaller end to the larger"));

    gboolean ring = sx_parser_accept_word(parser, "ring");
    for (guint i = earlier; i < self->n_indices; i++)
        self->indices[i] = (Index){self->indices[i].name, first, last, ring};
    return sx_parser_expect_end(parser);
}

static gboolean
has_families(const GArray *tokens)
{
    for (guint i = 0; i < tokens->len; i++) {
        const SxToken *token = &g_array_index(tokens, SxToken, i);
        if (find_subscript(token) || sx_token_is_word(token, "index"))
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_expand_families(SxParser *parser)
{
    if (!has_families(parser->tokens))
        return TRUE;

    parser->outline->has_families = TRUE;
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) output = g_array_new(FALSE, FALSE, sizeof(SxToken));
    Expansion self = {parser, .counts = counts, .output = output};

    SX_EACH_LINE (line, parser) {
        if (line->kind == SX_TOKEN_NAME && line[1].kind == SX_TOKEN_ASSIGN &&
            line[2].kind == SX_TOKEN_NUMBER && line[3].kind == SX_TOKEN_END)
            g_hash_table_insert(counts, (gpointer)line->text, (gpointer)line[2].text);
    }
    SX_EACH_LINE (line, parser) {
        parser->token = line + 1;
        if (sx_token_is_keyword(line, "index") && !read_indices(&self))
            return FALSE;
    }
    SX_EACH_LINE (line, parser) {
        if (!expand_statement(&self, (SxTokenRange){line, sx_token_find_end(line)}))
            return FALSE;
    }

    sx_parser_replace_tokens(parser, g_steal_pointer(&output));
    return TRUE;
}
