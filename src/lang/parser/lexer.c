#include "lang/parser/lexer-private.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <string.h>

#define COMBINING_DOT_ABOVE 0x0307
#define COMBINING_TWO_DOTS 0x0308
#define COMBINING_THREE_DOTS 0x20db

typedef struct {
    const char *spelling;
    SxTokenKind kind;
    const char *name;
} Spelling;

/* A longer spelling stands before any that it starts with. */
static const Spelling symbols[] = {
    {"\n", SX_TOKEN_NEWLINE},
    {"(", SX_TOKEN_OPEN},
    {")", SX_TOKEN_CLOSE},
    {"[", SX_TOKEN_OPEN_RANGE},
    {"]", SX_TOKEN_CLOSE_RANGE},
    {",", SX_TOKEN_COMMA},
    {"==", SX_TOKEN_EQUAL},
    {"=", SX_TOKEN_ASSIGN},
    {"+", SX_TOKEN_PLUS},
    {"->", SX_TOKEN_ARROW},
    {"→", SX_TOKEN_ARROW},
    {"...", SX_TOKEN_DOTS},
    {"..", SX_TOKEN_DOTS},
    {"…", SX_TOKEN_DOTS},
    {"-", SX_TOKEN_MINUS},
    {"^", SX_TOKEN_POWER},
    {"**", SX_TOKEN_POWER},
    {"*", SX_TOKEN_TIMES},
    {"/", SX_TOKEN_SLASH},
    {"'", SX_TOKEN_PRIME},
    {":", SX_TOKEN_COLON},
    {";", SX_TOKEN_SEMICOLON},
    {"<=", SX_TOKEN_LESS_EQUAL},
    {"<", SX_TOKEN_LESS},
    {">=", SX_TOKEN_GREATER_EQUAL},
    {">", SX_TOKEN_GREATER},
    {"!=", SX_TOKEN_NOT_EQUAL},
    {"−", SX_TOKEN_MINUS},
    {"–", SX_TOKEN_MINUS},
    {"—", SX_TOKEN_MINUS},
    {"‐", SX_TOKEN_MINUS},
    {"‑", SX_TOKEN_MINUS},
    {"·", SX_TOKEN_TIMES},
    {"⋅", SX_TOKEN_TIMES},
    {"∙", SX_TOKEN_TIMES},
    {"×", SX_TOKEN_TIMES},
    {"∗", SX_TOKEN_TIMES},
    {"÷", SX_TOKEN_SLASH},
    {"∕", SX_TOKEN_SLASH},
    {"⁄", SX_TOKEN_SLASH},
    {"ˆ", SX_TOKEN_POWER},
    {"′", SX_TOKEN_PRIME},
    {"’", SX_TOKEN_PRIME},
    {"‘", SX_TOKEN_PRIME},
    {"´", SX_TOKEN_PRIME},
    {"ʹ", SX_TOKEN_PRIME},
    {"˙", SX_TOKEN_PRIME},
    {"≤", SX_TOKEN_LESS_EQUAL},
    {"⩽", SX_TOKEN_LESS_EQUAL},
    {"≥", SX_TOKEN_GREATER_EQUAL},
    {"⩾", SX_TOKEN_GREATER_EQUAL},
    {"≠", SX_TOKEN_NOT_EQUAL},
    {"√", SX_TOKEN_NAME, "sqrt"},
    {"∈", SX_TOKEN_NAME, "in"},
    {"|", SX_TOKEN_BAR},
    {"∣", SX_TOKEN_BAR},
    {"₊", SX_TOKEN_POSITIVE_PART},
    {"⁺", SX_TOKEN_POSITIVE_PART},
};

static const Spelling reserved_words[] = {
    {"and", SX_TOKEN_AND}, {"or", SX_TOKEN_OR},     {"not", SX_TOKEN_NOT},
    {"if", SX_TOKEN_IF},   {"then", SX_TOKEN_THEN}, {"else", SX_TOKEN_ELSE},
};

/* What people bring from other languages. */
static const struct {
    const char *characters;
    const char *advice;
} foreign_characters[] = {
    {"&", N_("write “and” between conditions")},
    {"!~", N_("write “not” before a condition, and “!=” for unequal")},
    {"%", N_("a comment starts with “#”, and a remainder is mod(a, b)")},
    {".", N_("write “*” for a product")},
    {"?", N_("write “if … then … else …”")},
};

static gboolean
is_one_of(const char *at, const char *characters)
{
    return *at && g_utf8_strchr(characters, -1, g_utf8_get_char(at));
}

static gboolean
is_blank(const char *at)
{
    if ((guchar)*at < 0x80)
        return *at != '\n' && g_ascii_isspace(*at);

    gunichar character = g_utf8_get_char(at);
    return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

/* The full stop of a sentence that ends in an equation. */
static gboolean
is_full_stop(const SxLexer *self)
{
    return *self->at == '.' && self->previous > SX_TOKEN_INVALID &&
           strchr("\n#\\$%", self->at[1 + strspn(self->at + 1, " \t\r")]);
}

static void
skip_blanks_and_comment(SxLexer *self)
{
    while (is_blank(self->at) || is_full_stop(self))
        self->at = g_utf8_next_char(self->at);
    if (*self->at == '#')
        self->at += strcspn(self->at, "\n");
}

static const Spelling *
find_symbol(const char *at)
{
    for (gsize i = 0; i < G_N_ELEMENTS(symbols); i++) {
        const char *spelling = symbols[i].spelling;
        if (*at == *spelling && strncmp(at, spelling, strlen(spelling)) == 0)
            return &symbols[i];
    }
    return NULL;
}

SxToken
sx_lexer_make_token(SxLexer *self, SxTokenKind kind, const char *text)
{
    return (SxToken){.kind = kind, .text = sx_arena_copy_text(self->arena, text, strlen(text))};
}

static const char *
skip_digits(const char *at)
{
    return at + strspn(at, "0123456789");
}

static SxToken
read_number(SxLexer *self)
{
    const char *start = self->at;
    self->at = skip_digits(start);
    if (*self->at == '.' && self->at[1] != '.')
        self->at = skip_digits(self->at + 1);
    g_autoptr(GString) digits = g_string_new_len(start, self->at - start);

    if (*self->at == 'e' || *self->at == 'E') {
        const char *exponent = self->at + 1;
        gboolean negative = is_one_of(exponent, "-−–");
        if (negative || *exponent == '+')
            exponent = g_utf8_next_char(exponent);
        if (g_ascii_isdigit(*exponent)) {
            self->at = skip_digits(exponent);
            g_string_append(digits, negative ? "e-" : "e");
            g_string_append_len(digits, exponent, self->at - exponent);
        }
    }
    return sx_lexer_make_token(self, SX_TOKEN_NUMBER, digits->str);
}

static gboolean
starts_superscript(const char *at)
{
    return is_one_of(is_one_of(at, "⁻") ? g_utf8_next_char(at) : at, "⁰¹²³⁴⁵⁶⁷⁸⁹");
}

static SxToken
read_superscript(SxLexer *self)
{
    g_autoptr(GString) digits = g_string_new(NULL);
    do {
        gunichar plain;
        g_unichar_fully_decompose(g_utf8_get_char(self->at), TRUE, &plain, 1);
        g_string_append_c(digits, plain < 0x80 ? (char)plain : '-');
        self->at = g_utf8_next_char(self->at);
    } while (!is_one_of(self->at, "⁻") && starts_superscript(self->at));
    return sx_lexer_make_token(self, SX_TOKEN_SUPERSCRIPT, digits->str);
}

gboolean
sx_lexer_is_letter(const char *at)
{
    if ((guchar)*at < 0x80)
        return g_ascii_isalpha(*at) || *at == '_';

    /* Raised letters are powers, not parts of a name; a few others expand to more than letters. */
    gunichar character = g_utf8_get_char(at);
    gunichar plain;
    g_unichar_fully_decompose(character, TRUE, &plain, 1);
    return g_unichar_isalpha(character) && g_unichar_isalpha(plain) &&
           g_unichar_type(character) != G_UNICODE_MODIFIER_LETTER;
}

gboolean
sx_lexer_continues_name(const char *at)
{
    if ((guchar)*at < 0x80)
        return g_ascii_isalnum(*at) || *at == '_';
    return sx_lexer_is_letter(at) || g_unichar_ismark(g_utf8_get_char(at)) ||
           is_one_of(at, "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ");
}

char *
sx_name_normalize(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    return g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
}

/* The x₁ of ẋ₁ or ẍ₁. A word such as żubr is an ordinary name, and so are ä, ë, ï, ö and ü. */
static char *
remove_dots(const char *name, guint *n_dots)
{
    char *parts = g_utf8_normalize(name, -1, G_NORMALIZE_NFKD);
    char *dot = g_utf8_next_char(parts);
    gunichar mark = g_utf8_get_char(dot);

    *n_dots = mark == COMBINING_DOT_ABOVE                                   ? 1
              : mark == COMBINING_TWO_DOTS && !strchr("aeiouAEIOU", *parts) ? 2
              : mark == COMBINING_THREE_DOTS                                ? 3
                                                                            : 0;
    if (*n_dots == 0)
        return parts;

    const char *rest = g_utf8_next_char(dot);
    if (g_unichar_isalpha(g_utf8_get_char(rest)))
        *n_dots = 0;
    else
        memmove(dot, rest, strlen(rest) + 1);
    return parts;
}

static SxToken
read_name(SxLexer *self)
{
    const char *start = self->at;
    guint n_characters = 0;
    for (; sx_lexer_continues_name(self->at); self->at = g_utf8_next_char(self->at))
        n_characters++;
    gsize length = self->at - start;

    if (n_characters > SX_MAX_NAME_LENGTH) {
        g_autofree char *message = g_strdup_printf(
            _("this name is too long: the limit is %d characters"), SX_MAX_NAME_LENGTH);
        return sx_lexer_make_token(self, SX_TOKEN_INVALID, message);
    }
    gboolean has_subscript =
        length > 1 && self->at[-1] == '_' && (*self->at == '{' || *self->at == '\\');
    if (has_subscript || length > n_characters) {
        g_autofree char *typed = g_strndup(start, length - has_subscript);
        g_autofree char *name = remove_dots(typed, &self->owed_primes);
        g_autoptr(GString) stem = g_string_new(name);

        self->at -= has_subscript;
        return sx_lexer_read_subscript(self, stem);
    }

    SxToken token = {.kind = SX_TOKEN_NAME, .text = sx_arena_copy_text(self->arena, start, length)};
    for (gsize i = 0; i < G_N_ELEMENTS(reserved_words); i++) {
        if (g_str_equal(token.text, reserved_words[i].spelling))
            token.kind = reserved_words[i].kind;
    }
    return token;
}

/* Curly quotes may stand inside straight ones. */
static SxToken
read_string(SxLexer *self)
{
    gboolean straight = *self->at == '"';
    g_autoptr(GString) contents = g_string_new(NULL);

    self->at = g_utf8_next_char(self->at);
    while (*self->at != '"' && (straight || !is_one_of(self->at, "”“»"))) {
        if (*self->at == '\0' || *self->at == '\n')
            return sx_lexer_make_token(self, SX_TOKEN_INVALID,
                                       _("this text lacks its closing quote (\")"));
        if (*self->at == '\\' && is_one_of(self->at + 1, "\"\\"))
            self->at++;

        const char *next = g_utf8_next_char(self->at);
        if (g_ascii_iscntrl(*self->at))
            g_string_append_c(contents, ' ');
        else
            g_string_append_len(contents, self->at, next - self->at);
        self->at = next;
    }
    self->at = g_utf8_next_char(self->at);
    return sx_lexer_make_token(self, SX_TOKEN_STRING, contents->str);
}

static SxToken
read_invalid(SxLexer *self)
{
    const char *start = self->at;
    gunichar character = g_utf8_get_char(start);
    self->at = g_utf8_next_char(start);

    g_autofree char *shown = g_unichar_isgraph(character) ? g_strndup(start, self->at - start)
                                                          : g_strdup_printf("U+%04X", character);
    g_autoptr(GString) message = g_string_new(NULL);
    g_string_printf(message, _("the character “%s” has no meaning here"), shown);
    for (gsize i = 0; i < G_N_ELEMENTS(foreign_characters); i++) {
        if (is_one_of(start, foreign_characters[i].characters))
            g_string_append_printf(message, "; %s", _(foreign_characters[i].advice));
    }
    return sx_lexer_make_token(self, SX_TOKEN_INVALID, message->str);
}

/* Primes and the positive part, in the spellings that take several characters. */
static gboolean
read_postfix(SxLexer *self, SxToken *token)
{
    static const struct {
        const char *spelling;
        guint n_primes;
    } postfixes[] = {
        {"_+", 0}, {"_{+}", 0},     {"^{+}", 0},       {"″", 2},
        {"‴", 3},  {"^\\prime", 1}, {"^{\\prime}", 1}, {"^{\\prime\\prime}", 2},
    };
    gboolean follows_bracket =
        self->previous == SX_TOKEN_CLOSE || self->previous == SX_TOKEN_CLOSE_RANGE;

    for (gsize i = 0; i < G_N_ELEMENTS(postfixes); i++) {
        const char *spelling = postfixes[i].spelling;
        guint n_primes = postfixes[i].n_primes;

        if (*self->at != *spelling || strncmp(self->at, spelling, strlen(spelling)) != 0 ||
            (n_primes == 0 && (!follows_bracket || g_ascii_isspace(self->at[-1]))))
            continue;
        self->at += strlen(spelling);
        self->owed_primes = MAX(n_primes, 1) - 1;
        *token = (SxToken){.kind = n_primes > 0 ? SX_TOKEN_PRIME : SX_TOKEN_POSITIVE_PART};
        return TRUE;
    }
    return FALSE;
}

static SxToken
read_token(SxLexer *self)
{
    const char *at = self->at;
    SxToken token;

    if (*at == '\0')
        return (SxToken){.kind = SX_TOKEN_END};
    if (g_ascii_isdigit(*at) || (*at == '.' && g_ascii_isdigit(at[1])))
        return read_number(self);
    if (read_postfix(self, &token))
        return token;
    if (sx_lexer_is_letter(at))
        return read_name(self);

    if (*at == '}' && self->in_braces) {
        self->at++;
        self->in_braces = FALSE;
        return (SxToken){.kind = SX_TOKEN_CLOSE};
    }

    if (*at == '{' || *at == '}')
        return (SxToken){.kind = *self->at++ == '{' ? SX_TOKEN_OPEN : SX_TOKEN_CLOSE,
                         .is_brace = TRUE};

    const Spelling *symbol = find_symbol(at);
    if (*at == '=' && at[1] != '=' && sx_lexer_get_environment(self) == SX_ENVIRONMENT_CASES) {
        self->at++;
        return (SxToken){.kind = SX_TOKEN_EQUAL};
    }
    if (symbol) {
        self->at += strlen(symbol->spelling);
        return (SxToken){.kind = symbol->kind, .text = symbol->name};
    }
    if (is_one_of(at, "\"“”„«"))
        return read_string(self);
    return starts_superscript(at) ? read_superscript(self) : read_invalid(self);
}

static SxToken
read_next(SxLexer *self)
{
    guint end = (guint)(self->at - self->text);
    SxToken token;

    if (self->owed_primes > 0) {
        self->owed_primes--;
        return (SxToken){SX_TOKEN_PRIME, {(guint)(g_utf8_prev_char(self->at) - self->text), end}};
    }
    if (self->owes_open) {
        token = (SxToken){SX_TOKEN_OPEN, {end, end}, .is_brace = self->owes_brace};
        self->owes_open = self->owes_brace = FALSE;
        return token;
    }

    if (end > 0 && self->at[-1] == '\n')
        self->on_latex_line = FALSE;
    for (;;) {
        skip_blanks_and_comment(self);

        guint start = (guint)(self->at - self->text);
        if (!sx_lexer_at_latex(self))
            token = read_token(self);
        else if (!sx_lexer_read_latex(self, &token))
            continue;
        token.span = (SxSpan){start, (guint)(self->at - self->text)};
        return token;
    }
}

SxToken
sx_lexer_next(SxLexer *self)
{
    SxToken token = read_next(self);

    /* A formula goes on after a line that ends in an operator. */
    if (token.kind != SX_TOKEN_GAP &&
        (token.kind != SX_TOKEN_NEWLINE || token.text || self->previous <= SX_TOKEN_COLON))
        self->previous = token.kind;
    token.is_latex = self->on_latex_line || self->n_environments > 0;
    return token;
}

int
sx_token_bracket_step(const SxToken *token)
{
    return (token->kind == SX_TOKEN_OPEN || token->kind == SX_TOKEN_OPEN_RANGE) -
           (token->kind == SX_TOKEN_CLOSE || token->kind == SX_TOKEN_CLOSE_RANGE);
}

const char *
sx_token_spelling(const SxToken *token)
{
    for (gsize i = 0; !token->text && i < G_N_ELEMENTS(symbols); i++) {
        if (symbols[i].kind == token->kind)
            return symbols[i].spelling;
    }
    return token->text ? token->text : "";
}

static gboolean
is_tight(SxTokenKind kind)
{
    return kind == SX_TOKEN_TIMES || kind == SX_TOKEN_SLASH || kind == SX_TOKEN_POWER ||
           kind == SX_TOKEN_OPEN;
}

gboolean
sx_token_needs_space(const SxToken *token)
{
    return !is_tight(token->kind) && !is_tight(token[-1].kind) && token->kind != SX_TOKEN_CLOSE &&
           token->kind != SX_TOKEN_COMMA && token->kind != SX_TOKEN_SUPERSCRIPT;
}
