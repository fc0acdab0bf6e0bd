#include "figure/math/inline-math.h"

#include "figure/math/notation.h"

#include <string.h>

#define MAX_NESTING 16

/* What stands in for a letter's slant while a group is set upright. */
#define UPRIGHT (1 << 8)
#define SCRIPTS (SX_TEXT_SUBSCRIPT | SX_TEXT_SUPERSCRIPT)

typedef struct {
    SxText *text;
    const char *at;
    guint nesting;
} Reader;

static const char *const signs[][2] = {
    {"le", "≤"},     {"leq", "≤"},        {"ge", "≥"},        {"geq", "≥"},   {"ne", "≠"},
    {"neq", "≠"},    {"approx", "≈"},     {"sim", "∼"},       {"ll", "≪"},    {"gg", "≫"},
    {"to", "→"},     {"rightarrow", "→"}, {"leftarrow", "←"}, {"infty", "∞"}, {"pm", "±"},
    {"times", "×"},  {"cdot", "·"},       {"partial", "∂"},   {"nabla", "∇"}, {"in", "∈"},
    {"propto", "∝"}, {"ast", "*"},        {"star", "⋆"},      {"prime", "′"}, {"ell", "ℓ"},
    {"dots", "…"},   {"ldots", "…"},      {"sum", "∑"},       {"int", "∫"},   {"circ", "∘"},
    {"equiv", "≡"},  {"left", ""},        {"right", ""},      {"quad", "  "},
};

static const char *const accents[][2] = {
    {"dot", "\u0307"}, {"ddot", "\u0308"},  {"bar", "\u0304"},
    {"hat", "\u0302"}, {"tilde", "\u0303"}, {"overline", "\u0304"},
};

static const char *const upright_words[] = {"sin", "cos", "tan",  "tanh", "exp", "ln", "log",
                                            "min", "max", "abs",  "sqrt", "det", "tr", "Re",
                                            "Im",  "if",  "then", "else", NULL};

static void read_item(Reader *self, guint style);

static void
add(Reader *self, guint style, const char *string)
{
    sx_text_add(self->text, style & ~UPRIGHT, string);
}

static char *
take_run(Reader *self, gboolean (*belongs)(gunichar))
{
    const char *start = self->at;

    while (*self->at && belongs(g_utf8_get_char(self->at)))
        self->at = g_utf8_next_char(self->at);
    return g_strndup(start, self->at - start);
}

static gboolean
is_in_number(gunichar c)
{
    return g_unichar_isdigit(c) || c == '.';
}

static void
add_word(Reader *self, guint style, const char *word, const char *accent)
{
    g_autofree char *subscript = NULL;
    g_autofree char *letters = sx_notation_split_name(word, &subscript);
    g_autofree char *accented = g_strconcat(letters, accent, NULL);
    gboolean upright = style & UPRIGHT || g_strv_contains(upright_words, word);

    add(self, style | (upright ? 0 : SX_TEXT_ITALIC), style & UPRIGHT ? word : accented);
    if (subscript && !(style & UPRIGHT))
        add(self, style & SCRIPTS ? style : style | SX_TEXT_SUBSCRIPT, subscript);
}

static void
read_until(Reader *self, guint style, char end)
{
    while (*self->at && *self->at != end)
        read_item(self, style);
    self->at += *self->at != '\0';
}

/* What stands beside a slash or under a root, in brackets if it has a sign in it. */
static void
read_operand(Reader *self, guint style)
{
    gboolean bracketed = *self->at == '{' && strcspn(self->at, "+- /") < strcspn(self->at, "}");

    add(self, style, bracketed ? "(" : "");
    read_item(self, style);
    add(self, style, bracketed ? ")" : "");
}

/* Within a script or another fraction there is no room for two lines. */
static void
read_fraction(Reader *self, guint style)
{
    if (style & (SCRIPTS | SX_TEXT_NUMERATOR | SX_TEXT_DENOMINATOR)) {
        read_operand(self, style);
        add(self, style, "/");
        read_operand(self, style);
        return;
    }
    for (int below = 0; below < 2; below++) {
        guint part = style | (below ? SX_TEXT_DENOMINATOR : SX_TEXT_NUMERATOR);

        self->at += strspn(self->at, " ");
        if (g_ascii_isalnum(*self->at)) {
            char single[] = {*self->at++, '\0'};

            add(self, part | (g_ascii_isalpha(*single) ? SX_TEXT_ITALIC : 0), single);
        } else {
            read_item(self, part);
        }
    }
}

static gboolean
read_accent(Reader *self, guint style, const char *command)
{
    for (gsize i = 0; i < G_N_ELEMENTS(accents); i++) {
        if (!g_str_equal(command, accents[i][0]))
            continue;
        self->at += strspn(self->at, " {\\");

        g_autofree char *word = take_run(self, g_unichar_isalpha);
        add_word(self, style, word, accents[i][1]);
        self->at += *self->at == '}';
        return TRUE;
    }
    return FALSE;
}

static void
read_command(Reader *self, guint style)
{
    g_autofree char *command = take_run(self, g_unichar_isalpha);
    g_autofree char *subscript = NULL;
    g_autofree char *letter = sx_notation_split_name(command, &subscript);

    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (g_str_equal(command, signs[i][0])) {
            add(self, style, signs[i][1]);
            return;
        }
    }
    if (!*command && *self->at && strchr(",;! {}%_", *self->at)) {
        add(self, style, strchr(",;!", *self->at) ? " " : (char[]){*self->at, '\0'});
        self->at++;
    } else if (g_str_equal(command, "frac") || g_str_equal(command, "dfrac") ||
               g_str_equal(command, "tfrac")) {
        read_fraction(self, style);
    } else if (g_str_equal(command, "sqrt")) {
        add(self, style, "√");
        read_operand(self, style);
    } else if (g_str_equal(command, "text") || g_str_equal(command, "mathrm")) {
        read_item(self, style | UPRIGHT);
    } else if (!g_str_equal(letter, command) || g_strv_contains(upright_words, command)) {
        add_word(self, style, command, "");
    } else if (!read_accent(self, style, command)) {
        add(self, style, "\\");
        add(self, style, command);
    }
}

static void
read_script(Reader *self, guint style)
{
    style = (style & ~SCRIPTS) | (*self->at++ == '^' ? SX_TEXT_SUPERSCRIPT : SX_TEXT_SUBSCRIPT);
    if (*self->at == '(') {
        self->at++;
        read_until(self, style, ')');
    } else {
        read_item(self, style);
    }
}

static void
read_sign(Reader *self, guint style)
{
    const char *start = self->at;

    self->at = g_utf8_next_char(start);

    g_autofree char *sign = g_strndup(start, self->at - start);
    if (*sign == '*' && !(style & SCRIPTS))
        add(self, style, "·");
    else
        add(self, style, *sign == '-' ? "−" : *sign == '\'' ? "′" : sign);
}

/* A group, a command, a script, a word, a number or a sign. */
static void
read_item(Reader *self, guint style)
{
    gunichar first = g_utf8_get_char(self->at);
    gboolean may_nest = self->nesting++ < MAX_NESTING;

    if (may_nest && first == '{') {
        self->at++;
        read_until(self, style, '}');
    } else if (may_nest && first == '\\') {
        self->at++;
        read_command(self, style);
    } else if (may_nest && (first == '^' || first == '_')) {
        read_script(self, style);
    } else if (g_unichar_isalpha(first)) {
        g_autofree char *word = take_run(self, g_unichar_isalnum);
        add_word(self, style, word, "");
    } else if (is_in_number(first)) {
        g_autofree char *number = take_run(self, is_in_number);
        add(self, style, number);
    } else if (may_nest && first == '(') {
        read_sign(self, style);
        while (*self->at && !strchr(")}", *self->at))
            read_item(self, style);
        if (*self->at == ')')
            read_sign(self, style);
    } else if (first) {
        read_sign(self, style);
    }
    self->nesting--;
}

void
sx_text_add_formula(SxText *text, const char *formula)
{
    g_autofree char *valid = g_utf8_make_valid(formula, -1);

    read_until(&(Reader){text, valid}, SX_TEXT_PLAIN, '\0');
}

void
sx_text_add_with_math(SxText *text, const char *prose)
{
    g_autofree char *valid = g_utf8_make_valid(prose, -1);
    g_auto(GStrv) parts =
        g_regex_split_simple("\\$([^\\s$](?:[^$]*[^\\s$])?)\\$(?!\\d)", valid, 0, 0);

    for (guint i = 0; parts[i]; i++) {
        if (i % 2)
            sx_text_add_formula(text, parts[i]);
        else
            sx_text_add(text, SX_TEXT_PLAIN, parts[i]);
    }
}
