/* The parser's cursor: cutting the text into statements, stepping through one, and failing. */
#include "lang/parser/parser.h"

#include "base/ambiguity.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <string.h>

#define LONGEST_QUOTE 40

gboolean
sx_parser_init(SxParser *self, const char *text, SxArena *arena, GError **error)
{
    *self = (SxParser){
        .arena = arena,
        .error = error,
        .lexer = {.text = text, .at = text, .arena = arena},
        .tokens = g_array_sized_new(FALSE, FALSE, sizeof(SxToken), 256),
        .symbols = g_hash_table_new(g_str_hash, g_str_equal),
        .about = g_string_new(NULL),
        .preset = SX_NO_PRESET,
    };

    if (strlen(text) > SX_MAX_TEXT_BYTES)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, (SxSpan){0, 0},
                              _("the text is too long: the limit is %d MB"), SX_MAX_TEXT_MEGABYTES);

    const char *end;
    if (g_utf8_validate(text, -1, &end))
        return TRUE;
    guint offset = (guint)(end - text);
    return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, (SxSpan){offset, offset},
                          _("the text is not valid UTF-8 from here on"));
}

void
sx_parser_clear(SxParser *self)
{
    g_clear_pointer(&self->tokens, g_array_unref);
    g_clear_pointer(&self->symbols, g_hash_table_unref);
    if (self->about)
        g_string_free(g_steal_pointer(&self->about), TRUE);
}

/* Whether the next line has an `=` that no expression could hold. Ending the statement before it
 * keeps a half-typed line from swallowing its neighbour, and the error stays where it belongs. */
static gboolean
next_line_defines(SxLexer lexer)
{
    int depth = 0;
    SxToken token = sx_lexer_next(&lexer);
    for (; token.kind != SX_TOKEN_ASSIGN; token = sx_lexer_next(&lexer)) {
        depth += sx_token_bracket_step(&token);
        gboolean separates = token.kind == SX_TOKEN_COMMA || token.kind == SX_TOKEN_COLON ||
                             token.kind == SX_TOKEN_SEMICOLON || token.kind == SX_TOKEN_GAP;
        if (token.kind <= SX_TOKEN_INVALID || depth < 0 || (depth == 0 && separates))
            return FALSE;
    }
    return TRUE;
}

/* Or a definition: anything with an `=` and no keyword. */
static gboolean
is_equation(SxTokenRange tokens)
{
    if (tokens.end - tokens.first < 2 || sx_token_starts_statement(tokens.first))
        return FALSE;
    while (tokens.first < tokens.end && tokens.first->kind != SX_TOKEN_ASSIGN)
        tokens.first++;
    return tokens.first < tokens.end;
}

/* Equations on paper end in a comma, and lines of other languages in a semicolon. */
static gboolean
ends_in_punctuation(const SxToken *first, const SxToken *last)
{
    if (last == first)
        return FALSE;
    if (last->kind == SX_TOKEN_COMMA)
        return is_equation((SxTokenRange){first, last});
    return last->kind == SX_TOKEN_SEMICOLON && !sx_token_is_keyword(first, "preset") &&
           !sx_token_is_keyword(first, "ghost") && !sx_token_is_keyword(first, "data") &&
           !sx_token_is_keyword(first, "table") && !sx_token_is_keyword(first, "panel");
}

static gboolean
line_goes_on(const SxParser *self, const SxToken *first, const SxToken *last, guint n_open)
{
    if (n_open > 0 || last->kind > SX_TOKEN_COLON)
        return !next_line_defines(self->lexer);
    return last->kind >= SX_TOKEN_SEMICOLON && !ends_in_punctuation(first, last);
}

/* Within an environment, a formula goes on at an operator in the next row, and over the ends of the
 * source's lines. If it does, this passes the blank ones. */
static gboolean
latex_goes_on(SxParser *self, SxToken line_end)
{
    SxLexer ahead = self->lexer, before = ahead;
    SxToken next[2] = {line_end};
    gboolean same_row = TRUE;

    if (self->lexer.n_environments == 0)
        return FALSE;
    while (next[0].kind == SX_TOKEN_NEWLINE || next[0].kind == SX_TOKEN_GAP) {
        same_row &= !next[0].text;
        before = ahead;
        next[0] = sx_lexer_next(&ahead);
    }
    next[1] = sx_lexer_next(&ahead);

    gboolean at_operator = next[0].kind >= SX_TOKEN_SEMICOLON && next[0].kind < SX_TOKEN_IF;
    if (before.n_environments == 0 || next[0].kind == SX_TOKEN_END ||
        (!at_operator && (!same_row || sx_token_starts_statement(next))) ||
        (next[0].kind != SX_TOKEN_ASSIGN && next_line_defines(before)))
        return FALSE;
    self->lexer = before;
    return TRUE;
}

/* Whether a comma or a wide space, which has just been read, parts two equations. Plain definitions
 * are left together, to be refused: a = 1, b = 2 most often lacks its `param`. */
static gboolean
parts_equations(const SxParser *self, SxTokenRange so_far, SxToken token)
{
    if ((token.kind != SX_TOKEN_COMMA && token.kind != SX_TOKEN_SEMICOLON &&
         token.kind != SX_TOKEN_GAP) ||
        so_far.end[-1].kind > SX_TOKEN_COLON || !is_equation(so_far) ||
        !next_line_defines(self->lexer))
        return FALSE;
    return token.is_latex || so_far.first[1].kind != SX_TOKEN_ASSIGN;
}

typedef struct {
    SxToken open[SX_MAX_NESTING];
    guint n_open;
} Brackets;

static gboolean
track_bracket(SxParser *self, Brackets *brackets, SxToken token)
{
    if (token.kind == SX_TOKEN_OPEN || token.kind == SX_TOKEN_OPEN_RANGE) {
        if (brackets->n_open == SX_MAX_NESTING)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, token.span,
                                  _("this is nested too deeply: the limit is %d levels"),
                                  SX_MAX_NESTING);
        brackets->open[brackets->n_open++] = token;
    } else if (token.kind == SX_TOKEN_CLOSE || token.kind == SX_TOKEN_CLOSE_RANGE) {
        if (brackets->n_open == 0)
            return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token.span,
                                  _("this “%s” closes no bracket"),
                                  sx_parser_quote(self, token.span));
        const SxToken *open = &brackets->open[--brackets->n_open];
        if (open->is_brace != token.is_brace)
            return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token.span,
                                  _("this “%s” does not fit the bracket that it closes"),
                                  sx_parser_quote(self, token.span));
    }
    return TRUE;
}

static void
close_statement(SxParser *self, guint first, gboolean is_latex)
{
    GArray *tokens = self->tokens;
    SxToken end = {.kind = SX_TOKEN_END};

    if (tokens->len > first) {
        const SxToken *last = &g_array_index(tokens, SxToken, tokens->len - 1);
        end.span = (SxSpan){last->span.end, last->span.end};
        if (ends_in_punctuation(&g_array_index(tokens, SxToken, first), last))
            g_array_set_size(tokens, tokens->len - 1);
    }
    g_array_append_val(tokens, end);

    SxToken *start = &g_array_index(tokens, SxToken, first);
    is_latex &= !sx_token_starts_statement(start);
    for (SxToken *token = start; token->kind != SX_TOKEN_END; token++)
        token->is_latex = is_latex;
    self->has_latex |= is_latex;
    self->token = &g_array_index(tokens, SxToken, first);
}

gboolean
sx_parser_read_line(SxParser *self)
{
    GArray *tokens = self->tokens;
    guint first = tokens->len;
    Brackets brackets;
    gboolean is_latex = FALSE;
    brackets.n_open = 0;

    for (;;) {
        SxToken token = sx_lexer_next(&self->lexer);
        if (token.kind == SX_TOKEN_END)
            break;
        if (token.kind == SX_TOKEN_INVALID)
            return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token.span, "%s", token.text);
        if (!track_bracket(self, &brackets, token))
            return FALSE;

        SxTokenRange so_far = {&g_array_index(tokens, SxToken, first),
                               &g_array_index(tokens, SxToken, tokens->len)};
        gboolean begun = tokens->len > first;

        is_latex |= token.is_latex && (begun || token.kind != SX_TOKEN_NEWLINE);
        if (begun && brackets.n_open == 0 && parts_equations(self, so_far, token))
            break;
        if (token.kind != SX_TOKEN_NEWLINE && token.kind != SX_TOKEN_GAP)
            g_array_append_val(tokens, token);
        else if (token.kind == SX_TOKEN_NEWLINE && begun &&
                 !line_goes_on(self, so_far.first, so_far.end - 1, brackets.n_open) &&
                 !latex_goes_on(self, token))
            break;
    }

    if (brackets.n_open > 0) {
        const SxToken *open = &brackets.open[brackets.n_open - 1];
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, open->span,
                              _("this “%s” is never closed; add a “%s”"),
                              sx_parser_quote(self, open->span),
                              open->is_brace                ? "}"
                              : open->kind == SX_TOKEN_OPEN ? ")"
                                                            : "]");
    }
    close_statement(self, first, is_latex);
    return TRUE;
}

void
sx_parser_replace_tokens(SxParser *self, GArray *tokens)
{
    SxToken end = {SX_TOKEN_END};

    g_array_append_val(tokens, end);
    g_array_unref(self->tokens);
    self->tokens = tokens;
}

gboolean
sx_token_is_word(const SxToken *token, const char *word)
{
    return token->kind == SX_TOKEN_NAME && g_str_equal(token->text, word);
}

gboolean
sx_token_is_keyword(const SxToken *first, const char *keyword)
{
    return sx_token_is_word(first, keyword) && first[1].kind != SX_TOKEN_ASSIGN &&
           first[1].kind != SX_TOKEN_PRIME && first[1].kind != SX_TOKEN_OPEN &&
           first[1].kind != SX_TOKEN_OPEN_RANGE;
}

const SxToken *
sx_token_find_end(const SxToken *token)
{
    while (token->kind != SX_TOKEN_END)
        token++;
    return token;
}

gboolean
sx_token_is_decimal_comma(const SxToken *token)
{
    return token->kind == SX_TOKEN_COMMA && token[-1].kind == SX_TOKEN_NUMBER &&
           token[1].kind == SX_TOKEN_NUMBER && token[-1].span.end + 1 == token[1].span.start &&
           !strpbrk(token[-1].text, ".e") && !strchr(token[1].text, '.');
}

gboolean
sx_parser_accept(SxParser *self, SxTokenKind kind)
{
    if (self->token->kind != kind)
        return FALSE;
    self->token++;
    return TRUE;
}

gboolean
sx_parser_accept_word(SxParser *self, const char *word)
{
    return sx_token_is_word(self->token, word) && sx_parser_accept(self, SX_TOKEN_NAME);
}

const SxToken *
sx_parser_expect(SxParser *self, SxTokenKind kind, const char *wanted)
{
    if (self->token->kind == kind)
        return self->token++;
    sx_parser_fail_expecting(self, wanted);
    return NULL;
}

gboolean
sx_parser_expect_end(SxParser *self)
{
    return self->token->kind == SX_TOKEN_END ||
           sx_parser_fail_expecting(self, _("the end of the line"));
}

SxSpan
sx_parser_span_from(const SxParser *self, const SxToken *first)
{
    return (SxSpan){first->span.start, self->token[-1].span.end};
}

/* A text for a message: on one line, and short. */
static const char *
quote(SxParser *self, const char *start, const char *end)
{
    const char *cut = start;
    for (guint i = 0; i < LONGEST_QUOTE && cut < end && !g_ascii_iscntrl(*cut); i++)
        cut = g_utf8_next_char(cut);

    g_autofree char *text =
        g_strdup_printf("%.*s%s", (int)(cut - start), start, cut < end ? "…" : "");
    return sx_arena_copy_text(self->arena, text, strlen(text));
}

const char *
sx_parser_quote(SxParser *self, SxSpan span)
{
    return quote(self, self->lexer.text + span.start, self->lexer.text + span.end);
}

gboolean
sx_parser_fail(SxParser *self, SxSourceErrorCode code, SxSpan span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sx_source_error_set_valist(self->error, code, span, format, arguments);
    va_end(arguments);
    return FALSE;
}

gboolean
sx_parser_fail_expecting(SxParser *self, const char *wanted)
{
    const SxToken *token = self->token;
    if (token->kind != SX_TOKEN_END)
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token->span,
                              _("expected %s, but found “%s”"), wanted,
                              sx_parser_quote(self, token->span));
    if (token->span.end == 0)
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token->span, _("expected %s"), wanted);
    return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, token[-1].span, _("expected %s after “%s”"),
                          wanted, sx_parser_quote(self, token[-1].span));
}

const char *
sx_parser_copy_text(SxParser *self, SxSpan span)
{
    return sx_arena_copy_text(self->arena, self->lexer.text + span.start,
                              MAX(span.end, span.start) - span.start);
}

gboolean
sx_parser_fail_ambiguous(SxParser *self, SxSpan place, SxSpan whole, char *one, char *other)
{
    sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, place, _("this is ambiguous; write “%s” or “%s”"),
                   quote(self, one, one + strlen(one)), quote(self, other, other + strlen(other)));
    sx_source_error_set_ambiguity(self->error, (SxAmbiguity){whole.start, whole.end, {one, other}});
    g_free(one);
    g_free(other);
    return FALSE;
}

SxExpr *
sx_parser_new_number(SxParser *self, SxSpan span, double number)
{
    SxExpr *expr = sx_arena_new(self->arena, SxExpr, 1);
    *expr = (SxExpr){.kind = SX_EXPR_NUMBER, .number = number, .span = span};
    return expr;
}

SxExpr *
sx_parser_new_op(SxParser *self, SxSpan span, SxOp op, SxExpr *a, SxExpr *b, SxExpr *c)
{
    SxExpr *given[SX_OP_MAX_OPERANDS] = {a, b, c};
    guint arity = sx_op_arity(op);
    g_assert(arity <= SX_OP_MAX_OPERANDS);

    SxExpr *expr = sx_arena_new(self->arena, SxExpr, 1);
    *expr = (SxExpr){.kind = SX_EXPR_OP, .op = op, .n_operands = arity, .span = span};
    expr->operands = sx_arena_new(self->arena, SxExpr *, arity);
    for (guint i = 0; i < arity; i++) {
        if (!given[i])
            return NULL;
        expr->operands[i] = given[i];
    }
    return expr;
}

SxExpr *
sx_parser_join(SxParser *self, const SxToken *first, SxOp op, SxExpr *a, SxExpr *b, SxExpr *c)
{
    return sx_parser_new_op(self, sx_parser_span_from(self, first), op, a, b, c);
}
