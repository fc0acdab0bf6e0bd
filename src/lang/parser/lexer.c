#include "lang/parser/lexer.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <string.h>

#define COMBINING_DOT_ABOVE 0x0307

typedef struct {
    const char *spelling;
    SxTokenKind kind;
    const char *name;
} Spelling;

/* A longer spelling stands before any that it starts with. */
static const Spelling symbols[] = {
    {"\n", SX_TOKEN_NEWLINE},       {"(", SX_TOKEN_OPEN},          {")", SX_TOKEN_CLOSE},
    {"[", SX_TOKEN_OPEN_RANGE},     {"]", SX_TOKEN_CLOSE_RANGE},   {",", SX_TOKEN_COMMA},
    {"==", SX_TOKEN_EQUAL},         {"=", SX_TOKEN_ASSIGN},        {"+", SX_TOKEN_PLUS},
    {"->", SX_TOKEN_ARROW},         {"→", SX_TOKEN_ARROW},         {"...", SX_TOKEN_DOTS},
    {"..", SX_TOKEN_DOTS},          {"…", SX_TOKEN_DOTS},          {"-", SX_TOKEN_MINUS},
    {"^", SX_TOKEN_POWER},          {"**", SX_TOKEN_POWER},        {"*", SX_TOKEN_TIMES},
    {"/", SX_TOKEN_SLASH},          {"'", SX_TOKEN_PRIME},         {":", SX_TOKEN_COLON},
    {";", SX_TOKEN_SEMICOLON},      {"<=", SX_TOKEN_LESS_EQUAL},   {"<", SX_TOKEN_LESS},
    {">=", SX_TOKEN_GREATER_EQUAL}, {">", SX_TOKEN_GREATER},       {"!=", SX_TOKEN_NOT_EQUAL},
    {"−", SX_TOKEN_MINUS},          {"–", SX_TOKEN_MINUS},         {"—", SX_TOKEN_MINUS},
    {"‐", SX_TOKEN_MINUS},          {"‑", SX_TOKEN_MINUS},         {"·", SX_TOKEN_TIMES},
    {"⋅", SX_TOKEN_TIMES},          {"∙", SX_TOKEN_TIMES},         {"×", SX_TOKEN_TIMES},
    {"∗", SX_TOKEN_TIMES},          {"÷", SX_TOKEN_SLASH},         {"∕", SX_TOKEN_SLASH},
    {"⁄", SX_TOKEN_SLASH},          {"ˆ", SX_TOKEN_POWER},         {"′", SX_TOKEN_PRIME},
    {"’", SX_TOKEN_PRIME},          {"‘", SX_TOKEN_PRIME},         {"´", SX_TOKEN_PRIME},
    {"ʹ", SX_TOKEN_PRIME},          {"˙", SX_TOKEN_PRIME},         {"≤", SX_TOKEN_LESS_EQUAL},
    {"⩽", SX_TOKEN_LESS_EQUAL},     {"≥", SX_TOKEN_GREATER_EQUAL}, {"⩾", SX_TOKEN_GREATER_EQUAL},
    {"≠", SX_TOKEN_NOT_EQUAL},      {"√", SX_TOKEN_NAME, "sqrt"},  {"∈", SX_TOKEN_NAME, "in"},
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
    {"{}", N_("group with round brackets")},
    {"|", N_("write abs(…) for an absolute value, and “or” between conditions")},
    {"&", N_("write “and” between conditions")},
    {"!~", N_("write “not” before a condition, and “!=” for unequal")},
    {"%", N_("a comment starts with “#”, and a remainder is mod(a, b)")},
    {"\\", N_("write names such as alpha without it; a line goes on after an operator")},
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

static void
skip_blanks_and_comment(SxLexer *self)
{
    while (is_blank(self->at))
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

static SxToken
make_token(SxLexer *self, SxTokenKind kind, const char *text)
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
    return make_token(self, SX_TOKEN_NUMBER, digits->str);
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
    return make_token(self, SX_TOKEN_SUPERSCRIPT, digits->str);
}

static gboolean
is_letter(const char *at)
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

static gboolean
continues_name(const char *at)
{
    if ((guchar)*at < 0x80)
        return g_ascii_isalnum(*at) || *at == '_';
    return is_letter(at) || g_unichar_ismark(g_utf8_get_char(at)) ||
           is_one_of(at, "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ");
}

char *
sx_name_normalize(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    return g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
}

/* The x₁ of ẋ₁, or NULL. A word such as żubr is an ordinary name. */
static char *
remove_dot(const char *name)
{
    g_autofree char *parts = g_utf8_normalize(name, -1, G_NORMALIZE_NFKD);
    char *dot = g_utf8_next_char(parts);
    if (g_utf8_get_char(dot) != COMBINING_DOT_ABOVE)
        return NULL;

    const char *rest = g_utf8_next_char(dot);
    if (g_unichar_isalpha(g_utf8_get_char(rest)))
        return NULL;
    memmove(dot, rest, strlen(rest) + 1);
    return sx_name_normalize(parts);
}

/* At the brace of x_{1}, which is the name x_1. In x_{t+1} and x_{1,t+1}, the last part is a time
 * argument, and is left for the next tokens. */
static SxToken
read_braced_name(SxLexer *self, const char *start)
{
    g_autoptr(GString) typed = g_string_new_len(start, self->at - 1 - start);

    do {
        const char *part = self->at + 1 + strspn(self->at + 1, " "), *end = part;

        while (continues_name(end))
            end = g_utf8_next_char(end);
        self->at = end + strspn(end, " ");
        if (is_letter(part) && is_one_of(self->at, "+-−–")) {
            self->at = part;
            self->owes_open = self->in_braces = TRUE;
            break;
        }
        if (end == part || !is_one_of(self->at, ",}") || typed->len > SX_MAX_NAME_LENGTH)
            return make_token(self, SX_TOKEN_INVALID,
                              _("braces after “_” hold a subscript, as in x_{1} or x_{t+1}"));
        g_string_append_printf(typed, "_%.*s", (int)(end - part), part);
    } while (*self->at == ',');
    self->at += !self->owes_open;

    g_autofree char *name = sx_name_normalize(typed->str);
    return make_token(self, SX_TOKEN_NAME, name);
}

static SxToken
read_name(SxLexer *self)
{
    const char *start = self->at;
    guint n_characters = 0;
    for (; continues_name(self->at); self->at = g_utf8_next_char(self->at))
        n_characters++;
    gsize length = self->at - start;

    if (n_characters > SX_MAX_NAME_LENGTH) {
        g_autofree char *message = g_strdup_printf(
            _("this name is too long: the limit is %d characters"), SX_MAX_NAME_LENGTH);
        return make_token(self, SX_TOKEN_INVALID, message);
    }
    if (length > 1 && self->at[-1] == '_' && *self->at == '{')
        return read_braced_name(self, start);
    if (length > n_characters) {
        g_autofree char *typed = g_strndup(start, length);
        g_autofree char *name = remove_dot(typed);
        self->owes_prime = name != NULL;
        if (!name)
            name = sx_name_normalize(typed);
        return make_token(self, SX_TOKEN_NAME, name);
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
            return make_token(self, SX_TOKEN_INVALID, _("this text lacks its closing quote (\")"));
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
    return make_token(self, SX_TOKEN_STRING, contents->str);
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
    return make_token(self, SX_TOKEN_INVALID, message->str);
}

static SxToken
read_token(SxLexer *self)
{
    const char *at = self->at;
    if (*at == '\0')
        return (SxToken){.kind = SX_TOKEN_END};
    if (g_ascii_isdigit(*at) || (*at == '.' && g_ascii_isdigit(at[1])))
        return read_number(self);
    if (is_letter(at))
        return read_name(self);

    if (*at == '}' && self->in_braces) {
        self->at++;
        self->in_braces = FALSE;
        return (SxToken){.kind = SX_TOKEN_CLOSE};
    }

    const Spelling *symbol = find_symbol(at);
    if (symbol) {
        self->at += strlen(symbol->spelling);
        return (SxToken){.kind = symbol->kind, .text = symbol->name};
    }
    if (is_one_of(at, "\"“”„«"))
        return read_string(self);
    return starts_superscript(at) ? read_superscript(self) : read_invalid(self);
}

SxToken
sx_lexer_next(SxLexer *self)
{
    if (self->owes_prime) {
        guint end = (guint)(self->at - self->text);
        guint start = (guint)(g_utf8_prev_char(self->at) - self->text);
        self->owes_prime = FALSE;
        return (SxToken){.kind = SX_TOKEN_PRIME, .span = {start, end}};
    }

    if (self->owes_open) {
        guint at = (guint)(self->at - self->text);
        self->owes_open = FALSE;
        return (SxToken){.kind = SX_TOKEN_OPEN, .span = {at, at}};
    }

    skip_blanks_and_comment(self);
    guint start = (guint)(self->at - self->text);
    SxToken token = read_token(self);
    token.span = (SxSpan){start, (guint)(self->at - self->text)};
    return token;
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
