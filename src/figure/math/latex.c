#include "figure/math/latex.h"

#include "figure/math/notation.h"

#include <math.h>

/* Greek letters become commands, since pdfLaTeX has none in math mode. */
static void
add_characters(GString *latex, const char *text)
{
    for (const char *c = text; *c; c = g_utf8_next_char(c)) {
        gunichar character = g_utf8_get_char(c);
        const char *word = sx_notation_name_greek(character);

        if (word)
            g_string_append_printf(latex, "\\%s%s", word, *g_utf8_next_char(c) ? " " : "");
        else if (g_str_has_prefix(c, "′"))
            g_string_append_c(latex, '\'');
        else if (g_str_has_prefix(c, "−") || g_str_has_prefix(c, "·"))
            g_string_append(latex, g_str_has_prefix(c, "−") ? "-" : "\\cdot ");
        else
            g_string_append_unichar(character == '_' ? g_string_append_c(latex, '\\') : latex,
                                    character);
    }
}

static void
add_run(const char *text, gboolean italic, gboolean subscript, gpointer data)
{
    GString *latex = data;
    gboolean is_word = g_unichar_isalpha(g_utf8_get_char(text)) && g_utf8_strlen(text, -1) > 1;

    g_string_append(latex, subscript ? "_{" : "");
    g_string_append(latex, !is_word ? "" : italic ? "\\mathit{" : "\\mathrm{");
    add_characters(latex, text);
    g_string_append(latex, is_word ? "}" : "");
    g_string_append(latex, subscript ? "}" : "");
}

void
sx_latex_add_name(GString *latex, const char *name)
{
    sx_notation_name_runs(name, add_run, latex);
}

void
sx_latex_add_number(GString *latex, double value, int digits)
{
    g_autofree char *numeral = sx_notation_number(value, digits);
    gboolean raised = FALSE;

    if (!isfinite(value)) {
        g_string_append(latex, isnan(value) ? "?" : value < 0 ? "-\\infty" : "\\infty");
        return;
    }
    for (const char *c = numeral; *c; c = g_utf8_next_char(c)) {
        gunichar lowered = sx_notation_lower_superscript(g_utf8_get_char(c));
        gunichar character = lowered ? lowered : g_utf8_get_char(c);

        g_string_append(latex, lowered && !raised ? "^{" : "");
        raised |= lowered != 0;
        if (g_str_has_prefix(c, "×"))
            g_string_append(latex, " \\times ");
        else
            g_string_append_c(latex, character < 128 ? (char)character : '-');
    }
    g_string_append(latex, raised ? "}" : "");
}

void
sx_latex_add_complex(GString *latex, double complex value, gboolean pair, int digits)
{
    if (creal(value) != 0 || cimag(value) == 0)
        sx_latex_add_number(latex, creal(value), digits);
    if (cimag(value) == 0 || isnan(creal(value)))
        return;
    g_string_append(latex, pair ? " \\pm " : cimag(value) > 0 ? " + " : " - ");
    sx_latex_add_number(latex, fabs(cimag(value)), digits);
    g_string_append(latex, "\\,i");
}
