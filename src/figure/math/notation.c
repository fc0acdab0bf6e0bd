#include "figure/math/notation.h"

#include <math.h>
#include <string.h>

#define MINUS_SIGN 0x2212
#define SUPERSCRIPT_MINUS 0x207b
#define MAX_DIGITS 17
#define ARGUMENT_SIGNS " ()+-*/^,<>=!"

/* Numbers of these orders of magnitude are written out. */
#define SMALLEST_PLAIN_ORDER (-4)
#define LARGEST_PLAIN_ORDER 5

/* Up to here a double counts decades exactly. */
#define LARGEST_ORDER 1e15

static const gunichar superscripts[] = {0x2070, 0xb9,   0xb2,   0xb3,   0x2074,
                                        0x2075, 0x2076, 0x2077, 0x2078, 0x2079};

static const char *const greek[][2] = {
    {"alpha", "α"}, {"beta", "β"},       {"gamma", "γ"},  {"delta", "δ"},   {"epsilon", "ε"},
    {"eps", "ε"},   {"varepsilon", "ε"}, {"zeta", "ζ"},   {"eta", "η"},     {"theta", "θ"},
    {"iota", "ι"},  {"kappa", "κ"},      {"lambda", "λ"}, {"mu", "μ"},      {"nu", "ν"},
    {"xi", "ξ"},    {"pi", "π"},         {"rho", "ρ"},    {"sigma", "σ"},   {"tau", "τ"},
    {"phi", "φ"},   {"varphi", "φ"},     {"chi", "χ"},    {"upsilon", "υ"}, {"psi", "ψ"},
    {"omega", "ω"}, {"Gamma", "Γ"},      {"Delta", "Δ"},  {"Theta", "Θ"},   {"Lambda", "Λ"},
    {"Xi", "Ξ"},    {"Pi", "Π"},         {"Sigma", "Σ"},  {"Phi", "Φ"},     {"Psi", "Ψ"},
    {"Omega", "Ω"},
};

static char *
spell(const char *word, gsize length)
{
    for (gsize i = 0; i < G_N_ELEMENTS(greek); i++) {
        if (strlen(greek[i][0]) == length && strncmp(greek[i][0], word, length) == 0)
            return g_strdup(greek[i][1]);
    }
    return g_strndup(word, length);
}

const char *
sx_notation_name_greek(gunichar letter)
{
    for (gsize i = 0; i < G_N_ELEMENTS(greek); i++) {
        if (g_utf8_get_char(greek[i][1]) == letter)
            return greek[i][0];
    }
    return NULL;
}

char *
sx_notation_split_name(const char *name, char **subscript)
{
    const char *bar = strchr(name, '_');
    gsize length = strlen(name);

    if (bar && bar > name && bar[1]) {
        *subscript = g_strdelimit(spell(bar + 1, strlen(bar + 1)), "_", ',');
        return spell(name, bar - name);
    }
    while (length > 1 && g_ascii_isdigit(name[length - 1]))
        length--;
    *subscript = name[length] ? g_strdup(name + length) : NULL;
    return spell(name, length);
}

/* A subscript is italic if it is a letter or two, and not a number or a word. */
static void
add_word_runs(const char *word, SxNameRunFunc func, gpointer data)
{
    g_autofree char *subscript = NULL;
    gsize length = strcspn(word, "'");
    g_autofree char *stem = g_strndup(word, length);
    g_autofree char *base = sx_notation_split_name(stem, &subscript);

    func(base, TRUE, FALSE, data);
    if (subscript)
        func(subscript,
             g_utf8_strlen(subscript, -1) <= 2 && g_unichar_isalpha(g_utf8_get_char(subscript)),
             TRUE, data);
    for (const char *prime = word + length; *prime == '\''; prime++)
        func("′", FALSE, FALSE, data);
}

void
sx_notation_name_runs(const char *name, SxNameRunFunc func, gpointer data)
{
    if (!strpbrk(name, "(+-,")) {
        add_word_runs(name, func, data);
        return;
    }
    while (*name) {
        gsize signs = strspn(name, ARGUMENT_SIGNS "0123456789.");
        gsize length = signs > 0 ? signs : strcspn(name, ARGUMENT_SIGNS);
        g_autoptr(GString) run = g_string_new_len(name, (gssize)length);

        g_string_replace(run, "-", "−", 0);
        g_string_replace(run, "*", "·", 0);
        if (signs > 0)
            func(run->str, FALSE, FALSE, data);
        else
            add_word_runs(run->str, func, data);
        name += length;
    }
}

static void
add_markup(const char *text, gboolean italic, gboolean subscript, gpointer data)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    g_autofree char *placed = g_strdup_printf(subscript ? SX_SUBSCRIPT("%s") : "%s", escaped);

    g_string_append_printf(data, italic ? "<i>%s</i>" : "%s", placed);
}

char *
sx_notation_name_markup(const char *name)
{
    GString *markup = g_string_new(NULL);

    sx_notation_name_runs(name, add_markup, markup);
    g_string_replace(markup, "</i><i>", "", 0);
    return g_string_free(markup, FALSE);
}

gunichar
sx_notation_lower_superscript(gunichar character)
{
    for (gunichar digit = 0; digit < G_N_ELEMENTS(superscripts); digit++) {
        if (superscripts[digit] == character)
            return '0' + digit;
    }
    return character == SUPERSCRIPT_MINUS ? MINUS_SIGN : 0;
}

char *
sx_notation_decade(gint64 exponent)
{
    g_autofree char *digits = g_strdup_printf("%" G_GINT64_FORMAT, exponent);
    GString *text = g_string_new("10");

    for (const char *c = digits; *c; c++)
        g_string_append_unichar(text, *c == '-' ? SUPERSCRIPT_MINUS : superscripts[*c - '0']);
    return g_string_free(text, FALSE);
}

char *
sx_notation_fixed(gint64 digits, int exponent)
{
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%0*" G_GINT64_FORMAT, MAX(1 - exponent, 1), ABS(digits));
    if (exponent < 0)
        g_string_insert_c(text, (gssize)text->len + exponent, '.');
    for (int i = 0; i < exponent && digits != 0; i++)
        g_string_append_c(text, '0');
    if (digits < 0)
        g_string_prepend_unichar(text, MINUS_SIGN);
    return g_string_free(text, FALSE);
}

char *
sx_notation_decimal(gint64 digits, gint64 exponent)
{
    if (digits == 0)
        return g_strdup("0");
    for (; digits % 10 == 0; digits /= 10)
        exponent++;

    int decimals = 0;
    for (gint64 rest = digits / 10; rest != 0; rest /= 10)
        decimals++;

    gint64 order = exponent + decimals;
    if (order >= SMALLEST_PLAIN_ORDER && order <= LARGEST_PLAIN_ORDER)
        return sx_notation_fixed(digits, (int)exponent);

    g_autofree char *decade = sx_notation_decade(order);
    if (ABS(digits) == 1)
        return g_strconcat(digits < 0 ? "−" : "", decade, NULL);

    g_autofree char *mantissa = sx_notation_fixed(digits, -decimals);
    return g_strconcat(mantissa, "×", decade, NULL);
}

/* @value × 10^@shift, rounded by printf, which does it exactly. */
static char *
format_shifted(double value, gint64 shift, int digits)
{
    char format[8];
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    const char *c = text;
    gint64 mantissa = 0;

    digits = CLAMP(digits, 1, MAX_DIGITS);
    g_snprintf(format, sizeof format, "%%.%de", digits - 1);
    g_ascii_formatd(text, sizeof text, format, value);
    for (; *c != 'e'; c++) {
        if (g_ascii_isdigit(*c))
            mantissa = 10 * mantissa + (*c - '0');
    }
    return sx_notation_decimal(value < 0 ? -mantissa : mantissa,
                               g_ascii_strtoll(c + 1, NULL, 10) - (digits - 1) + shift);
}

char *
sx_notation_number(double value, int digits)
{
    if (isnan(value))
        return g_strdup("—");
    if (isinf(value))
        return g_strdup(value < 0 ? "−∞" : "∞");
    return format_shifted(value, 0, digits);
}

char *
sx_notation_power(double log10_value, int digits)
{
    if (isnan(log10_value) || fabs(log10_value) > LARGEST_ORDER)
        return sx_notation_number(pow(10, log10_value), digits);

    double order = floor(log10_value);
    return format_shifted(pow(10, log10_value - order), (gint64)order, digits);
}

char *
sx_notation_time(double start, double elapsed, int digits)
{
    double more = ceil(log10(fabs((start + elapsed) / elapsed)));

    return sx_notation_number(start + elapsed, (int)fmin(digits + fmax(more, 0), MAX_DIGITS - 2));
}
