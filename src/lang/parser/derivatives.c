/* Derivatives, in all their spellings:
 *
 *   derivative = name "'" {"'"} | upper "/" lower [name] | "\frac" "{" upper "}" "{" lower "}"
 * [name] upper      = "d" [order] [name ["(t)"]] lower      = "dt" [order]
 *
 * The order of a variable is that of its highest derivative. The lower ones are variables, with
 * names such as x', so each equation leaves this file as one of first order: x'' = f has the tokens
 * of (x')' = f, after a line that gives x the rate x'. An equation that is not solved for its
 * derivative follows such a head and SX_TOKEN_IMPLICIT, and implicit.c solves it. */
#include "lang/parser/statement.h"

#include <glib/gi18n.h>
#include <string.h>

#define HIGHEST_ORDER 20

typedef struct {
    const char *name;
    guint order;
    const SxToken *end; /* the token after it */
} Derivative;

typedef struct {
    const char *name;
    guint order;
    gboolean has_line;
} Unknown;

typedef struct {
    const SxToken *first;
    const SxToken *sign; /* the = of an equation; NULL on other lines */
    Unknown *unknown;    /* that the equation is taken to give */
} Row;

typedef struct {
    SxParser *parser;
    GHashTable *unknowns; /* name → Unknown */
    gboolean dt_is_taken; /* as a name, so that dx/dt may be a quotient */
    GArray *output;
} Reduction;

static const SxToken *
skip_time(const SxToken *token)
{
    gboolean fits = token->kind == SX_TOKEN_OPEN && sx_token_is_word(&token[1], "t") &&
                    token[2].kind == SX_TOKEN_CLOSE;
    return fits ? token + 3 : token;
}

/* These give the token after what they have read, or NULL. */
static const SxToken *
read_order(const SxToken *token, guint *order)
{
    gboolean braced = token->kind == SX_TOKEN_POWER && token[1].kind == SX_TOKEN_OPEN;
    const SxToken *digits = token + (token->kind == SX_TOKEN_POWER) + braced;
    guint64 value = 1;

    *order = 1;
    if (token->kind != SX_TOKEN_POWER && token->kind != SX_TOKEN_SUPERSCRIPT)
        return token;
    if (!digits->text || !g_ascii_string_to_unsigned(digits->text, 10, 1, G_MAXINT, &value, NULL) ||
        (braced && digits[1].kind != SX_TOKEN_CLOSE))
        return NULL;
    *order = (guint)value;
    return digits + 1 + braced;
}

static const SxToken *
read_upper(const SxToken *token, Derivative *derivative)
{
    if (sx_token_starts_with_d(token)) {
        derivative->name = token->text + 1;
        return skip_time(token + 1);
    }
    token = sx_token_is_word(token, "d") ? read_order(token + 1, &derivative->order) : NULL;
    if (!token || token->kind != SX_TOKEN_NAME)
        return token;
    derivative->name = token->text;
    return skip_time(token + 1);
}

static const SxToken *
read_lower(const SxToken *token, guint order)
{
    guint own = 0;

    if (sx_token_is_word(token, "dt"))
        token = read_order(token + 1, &own);
    else if (sx_token_is_word(token, "d") && sx_token_is_word(token + 1, "t"))
        token = read_order(token + 2, &own);
    return own == order ? token : NULL;
}

static const SxToken *
pass(const SxToken *token, SxTokenKind kind)
{
    return token && token->kind == kind ? token + 1 : NULL;
}

static const SxToken *
read_quotient(const SxToken *token, Derivative *derivative)
{
    gboolean stacked = token->kind == SX_TOKEN_FRACTION;

    *derivative = (Derivative){.order = 1};
    token = stacked ? pass(token + 1, SX_TOKEN_OPEN) : token;
    token = token ? read_upper(token, derivative) : NULL;
    token =
        stacked ? pass(pass(token, SX_TOKEN_CLOSE), SX_TOKEN_OPEN) : pass(token, SX_TOKEN_SLASH);
    token = token ? read_lower(token, derivative->order) : NULL;
    token = stacked ? pass(token, SX_TOKEN_CLOSE) : token;
    if (!token || derivative->name)
        return token;
    derivative->name = token->text;
    return pass(token, SX_TOKEN_NAME);
}

static gboolean
read_derivative(const Reduction *self, const Row *row, const SxToken *token, Derivative *derivative)
{
    if (token->kind == SX_TOKEN_NAME && token[1].kind == SX_TOKEN_PRIME) {
        *derivative = (Derivative){token->text, 0, token + 1};
        for (; derivative->end->kind == SX_TOKEN_PRIME; derivative->end++)
            derivative->order++;
    } else if (!self->dt_is_taken || (row->sign && token < row->sign)) {
        derivative->end = read_quotient(token, derivative);
    } else {
        return FALSE;
    }
    if (!derivative->end)
        return FALSE;

    const SxToken *after = skip_time(derivative->end);
    if (derivative->end->span.start == derivative->end[-1].span.end ||
        after->kind == SX_TOKEN_ASSIGN)
        derivative->end = after;
    return TRUE;
}

/* The first derivative from *@cursor on, which moves past it. */
static gboolean
find_derivative(const Reduction *self, const Row *row, const SxToken **cursor, Derivative *found)
{
    for (; (*cursor)->kind != SX_TOKEN_END; ++*cursor) {
        if (read_derivative(self, row, *cursor, found)) {
            *cursor = found->end;
            return TRUE;
        }
    }
    return FALSE;
}

static Row
classify(const Reduction *self, const SxToken *first)
{
    Row row = {first, first};
    const SxToken *cursor = first;
    Derivative derivative;

    while (row.sign->kind != SX_TOKEN_END && row.sign->kind != SX_TOKEN_ASSIGN)
        row.sign++;
    if (row.sign->kind == SX_TOKEN_END || sx_token_starts_statement(first) ||
        sx_measure_definition_head(first) > 0 || sx_is_initial_value(first) ||
        !find_derivative(self, &row, &cursor, &derivative))
        row.sign = NULL;
    return row;
}

static gboolean
note_orders(Reduction *self, const Row *row)
{
    Derivative each;

    for (const SxToken *cursor = row->first; find_derivative(self, row, &cursor, &each);) {
        Unknown *unknown = g_hash_table_lookup(self->unknowns, each.name);

        if (each.order > HIGHEST_ORDER)
            return sx_parser_fail(self->parser, SX_SOURCE_ERROR_LIMIT, cursor[-1].span,
                                  _("this order is too high: the limit is %d"), HIGHEST_ORDER);
        if (!unknown) {
            unknown = sx_arena_new(self->parser->arena, Unknown, 1);
            g_hash_table_insert(self->unknowns, (gpointer)each.name, unknown);
        }
        unknown->name = each.name;
        unknown->order = MAX(unknown->order, each.order);
    }
    return TRUE;
}

static Unknown *
find_if_highest(const Reduction *self, const Derivative *derivative)
{
    Unknown *unknown = g_hash_table_lookup(self->unknowns, derivative->name);

    return unknown && unknown->order == derivative->order ? unknown : NULL;
}

/* The unknown whose highest derivative is the whole left side, or NULL. */
static Unknown *
find_isolated(const Reduction *self, const Row *row)
{
    Derivative left;

    return read_derivative(self, row, row->first, &left) && left.end == row->sign
               ? find_if_highest(self, &left)
               : NULL;
}

/* How many highest derivatives the row has that lack a line so far, or with @all, in all. */
static guint
count_highest(const Reduction *self, const Row *row, gboolean all, Unknown **first)
{
    Derivative each;
    guint count = 0;

    *first = NULL;
    for (const SxToken *cursor = row->first; find_derivative(self, row, &cursor, &each);) {
        Unknown *unknown = find_if_highest(self, &each);

        if (!unknown || (unknown->has_line && !all))
            continue;
        count += all || unknown != *first;
        *first = *first ? *first : unknown;
    }
    return count;
}

/* A greedy matching of equations and unknowns, in which those with the least choice go first. It
 * can fail on a long chain of coupled equations, which is then refused. */
static void
match(Reduction *self, GArray *rows)
{
    enum {
        ISOLATED,
        SINGLE,
        FREE,
        ANY,
        N_ROUNDS
    };

    for (int round = ISOLATED; round < N_ROUNDS; round++) {
        for (Row *row = (Row *)rows->data; row < (Row *)rows->data + rows->len; row++) {
            Unknown *unknown = NULL;

            if (!row->sign || row->unknown)
                continue;
            if (round == ISOLATED)
                unknown = find_isolated(self, row);
            else if (count_highest(self, row, round == ANY, &unknown) > 1 && round == SINGLE)
                continue;
            if (unknown && (!unknown->has_line || round == ANY)) {
                row->unknown = unknown;
                unknown->has_line = TRUE;
            }
        }
    }
}

static void
emit(Reduction *self, SxTokenKind kind, SxSpan span, const char *text)
{
    SxToken token = {kind, span, text};
    g_array_append_val(self->output, token);
}

static void
emit_name(Reduction *self, SxSpan span, const char *name, guint n_primes)
{
    g_autofree char *primes = g_strnfill(n_primes, '\'');

    emit(self, SX_TOKEN_NAME, span,
         sx_arena_own(self->parser->arena, g_strconcat(name, primes, NULL), g_free));
}

static void
emit_head(Reduction *self, SxSpan span, const char *name, guint order)
{
    emit_name(self, span, name, order - 1);
    emit(self, SX_TOKEN_PRIME, span, NULL);
    emit(self, SX_TOKEN_ASSIGN, span, NULL);
}

/* Copies the row from @token on, through its end. */
static void
emit_rest(Reduction *self, const Row *row, const SxToken *token)
{
    for (Derivative each; token->kind != SX_TOKEN_END;) {
        if (!read_derivative(self, row, token, &each)) {
            g_array_append_vals(self->output, token++, 1);
            continue;
        }

        const Unknown *unknown = g_hash_table_lookup(self->unknowns, each.name);
        guint in_name = unknown ? MIN(each.order, unknown->order - 1) : 0;
        SxSpan span = {token->span.start, each.end[-1].span.end};

        emit_name(self, span, each.name, in_name);
        for (guint i = in_name; i < MIN(each.order, in_name + 2); i++)
            emit(self, SX_TOKEN_PRIME, span, NULL);
        token = each.end;
    }
    g_array_append_vals(self->output, token, 1);
}

static gboolean
emit_equation(Reduction *self, const Row *row)
{
    SxSpan left = {row->first->span.start, row->sign[-(row->sign > row->first)].span.end};
    Unknown *first;

    if (!row->unknown)
        return sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING, left,
                              _("this equation has no highest derivative to give: another line has "
                                "one of higher order"));
    for (guint order = 1; order < row->unknown->order; order++) {
        emit_head(self, left, row->unknown->name, order);
        emit_name(self, left, row->unknown->name, order);
        emit(self, SX_TOKEN_END, (SxSpan){left.end, left.end}, NULL);
    }

    gboolean solved = find_isolated(self, row) && count_highest(self, row, TRUE, &first) == 1;
    emit_head(self, left, row->unknown->name, row->unknown->order);
    if (solved)
        g_array_index(self->output, SxToken, self->output->len - 1) = *row->sign;
    else
        emit(self, SX_TOKEN_IMPLICIT, left, NULL);
    emit_rest(self, row, solved ? row->sign + 1 : row->first);
    return TRUE;
}

static gboolean
defines_dt(const GArray *tokens)
{
    for (guint i = 0; i + 1 < tokens->len; i++) {
        const SxToken *token = &g_array_index(tokens, SxToken, i);

        if (sx_token_is_word(token, "dt") && (i == 0 || token[-1].kind != SX_TOKEN_SLASH) &&
            (token[1].kind == SX_TOKEN_ASSIGN || token[1].kind == SX_TOKEN_COMMA ||
             (token[1].kind == SX_TOKEN_CLOSE && i > 0 && token[-1].kind == SX_TOKEN_COMMA)))
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_reduce_derivatives(SxParser *parser)
{
    g_autoptr(GHashTable) unknowns = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_autoptr(GArray) output =
        g_array_sized_new(FALSE, FALSE, sizeof(SxToken), parser->tokens->len);
    Reduction self = {parser, unknowns, defines_dt(parser->tokens), output};

    SX_EACH_LINE (line, parser) {
        Row row = classify(&self, line);

        g_array_append_val(rows, row);
        if (row.sign && !note_orders(&self, &row))
            return FALSE;
    }
    if (rows->len > 0)
        match(&self, rows);
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);

        if (!row->sign)
            emit_rest(&self, row, row->first);
        else if (!emit_equation(&self, row))
            return FALSE;
    }
    sx_parser_replace_tokens(parser, g_steal_pointer(&output));
    return TRUE;
}
