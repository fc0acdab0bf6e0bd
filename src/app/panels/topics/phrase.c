#include "app/panels/topics/phrase.h"

#include "figure/math/notation.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define NO_BREAK "\u00a0"
#define MINIMUM_DIGITS 3

void
sx_phrase_append(GString *phrase, char *markup)
{
    g_string_append(phrase, markup);
    g_free(markup);
}

void
sx_phrase_append_line(GString *phrase, char *markup)
{
    g_string_append(phrase, phrase->len > 0 && *markup ? "\n" : "");
    sx_phrase_append(phrase, markup);
}

/* A share that is not quite all is never rounded up to 100%. */
char *
sx_phrase_percentage(double share)
{
    double percent = share > 0.99 && share < 1 - 1e-9 ? floor(1000 * share) / 10 : 100 * share;
    g_autofree char *number = sx_notation_number(percent, share > 0.99 ? 3 : 2);

    /* Translators: a percentage */
    return g_strdup_printf(_("%s%%"), number);
}

guint
sx_phrase_count_variables(const SxSystem *system)
{
    return sx_system_get_dimension(system) - sx_system_get_model(system)->n_delayed;
}

char *
sx_phrase_variable(const SxSystem *system, guint variable)
{
    return sx_notation_name_markup(sx_system_get_model(system)->variables[variable].name);
}

char *
sx_phrase_state(const SxSystem *system, const double *state)
{
    guint dimension = sx_phrase_count_variables(system);
    GString *phrase = g_string_new(NULL);

    for (guint i = 0; i < MIN(dimension, SX_BRIEF_VARIABLES); i++) {
        g_string_append(phrase, i > 0 ? ", " : "");
        sx_phrase_append(phrase, sx_phrase_variable(system, i));
        g_string_append(phrase, NO_BREAK "=" NO_BREAK);
        sx_phrase_append(phrase, sx_notation_number(state[i], SX_BRIEF_DIGITS));
    }
    if (dimension > SX_BRIEF_VARIABLES)
        g_string_append(phrase, ", …");
    return g_string_free(phrase, FALSE);
}

char *
sx_phrase_complex(double complex value, gboolean pair, int digits)
{
    if (cimag(value) == 0)
        return sx_notation_number(creal(value), digits);

    g_autofree char *real = sx_notation_number(creal(value), digits);
    g_autofree char *imaginary = sx_notation_number(fabs(cimag(value)), digits);
    const char *sign = pair ? "±" : cimag(value) > 0 ? "+" : "−";

    if (creal(value) == 0)
        return g_strdup_printf("%s%s<i>i</i>", pair || cimag(value) < 0 ? sign : "", imaginary);
    return g_strdup_printf("%s" NO_BREAK "%s" NO_BREAK "%s<i>i</i>", real, sign, imaginary);
}

char *
sx_phrase_minimum(const SxVariableSummary *summary, int digits)
{
    if (isfinite(summary->log10_min) && summary->min < DBL_MIN)
        return sx_notation_power(summary->log10_min, digits);
    return sx_notation_number(summary->min, digits);
}

char *
sx_phrase_minimum_key(const SxSystem *system, guint variable)
{
    g_autofree char *name = sx_phrase_variable(system, variable);
    /* Translators: the least value of a variable */
    GString *key = g_string_new(_("min %s"));

    g_string_replace(key, " ", NO_BREAK, 0);
    g_string_replace(key, "%s", name, 1);
    return g_string_free(key, FALSE);
}

char *
sx_phrase_minima(const SxSystem *system, const SxSummary *summary)
{
    GString *phrase = g_string_new(NULL);

    for (guint i = 0; i < MIN(sx_phrase_count_variables(system), SX_BRIEF_VARIABLES); i++) {
        g_autofree char *key = sx_phrase_minimum_key(system, i);
        g_autofree char *value = sx_phrase_minimum(&summary->variables[i], MINIMUM_DIGITS);

        if (!sx_system_get_model(system)->variables[i].is_angle)
            g_string_append_printf(phrase, "%s%s" NO_BREAK "%s", phrase->len > 0 ? ", " : "", key,
                                   value);
    }
    return g_string_free(phrase, FALSE);
}
