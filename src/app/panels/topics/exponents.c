/* The Lyapunov exponents along the first few orbits. */
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3

static guint
count_exponents(const SxPortrait *portrait)
{
    return MIN(sx_count(portrait->exponents), sx_system_get_study(portrait->system)->n_starts);
}

/* 0.91 ± 0.05, with no more digits than the error leaves; an error too small to show is left out.
 */
static void
append_exponent(GString *phrase, double rate, double error)
{
    if (!(error > fabs(rate) * pow(10, 1 - DIGITS) / 2)) {
        sx_phrase_append(phrase, sx_notation_number(rate, DIGITS));
        return;
    }

    double unit = pow(10, floor(log10(error)));
    sx_phrase_append(phrase, sx_notation_number(round(rate / unit) * unit + 0.0, DIGITS));
    g_string_append(phrase, "\u00a0±\u00a0");
    sx_phrase_append(phrase, sx_notation_number(ceil(error / unit) * unit, 1));
}

static void
format_meaning(const SxLyapunov *exponents, GString *phrase)
{
    g_autofree char *time = sx_notation_number(exponents->time, DIGITS);

    if (exponents->source == SX_ATTRACTOR_EQUILIBRIUM)
        g_string_assign(phrase, _("Those of the equilibrium that it settles on."));
    else if (exponents->source == SX_ATTRACTOR_CYCLE)
        g_string_assign(phrase, _("Those of the cycle that it settles on."));
    else if (sx_lyapunov_suggests_chaos(exponents))
        g_string_printf(phrase,
                        _("Up to <i>t</i>\u00a0=\u00a0%s, nearby orbits move apart, as in chaos."),
                        time);
    else
        g_string_printf(phrase,
                        _("Up to <i>t</i>\u00a0=\u00a0%s, no clear sign of chaos. A longer time "
                          "narrows the errors."),
                        time);
}

static void
describe_exponents(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxLyapunov *exponents = portrait->exponents->pdata[index];

    if (exponents->count == 0 || isnan(exponents->rates[0])) {
        g_string_assign(description->subtitle, _("Not measured on this orbit."));
        return;
    }
    for (guint i = 0; i < MIN(exponents->count, SX_BRIEF_VARIABLES); i++) {
        g_string_append(description->title, i > 0 ? ", " : "");
        append_exponent(description->title, exponents->rates[i], exponents->errors[i]);
    }
    if (exponents->count > SX_BRIEF_VARIABLES)
        g_string_append(description->title, ", …");
    format_meaning(exponents, description->subtitle);
}

static SxStyle
exponents_style(const SxPortrait *portrait, guint index, const SxTheme *theme)
{
    return sx_style_sample_of_orbit(
        sx_style_orbit(theme, index, sx_system_get_study(portrait->system)->n_starts), portrait);
}

const SxTopic sx_exponents_topic = {
    .title = N_("Lyapunov Exponents"),
    .meaning = N_(
        "These are the rates at which nearby orbits move apart, so a positive one suggests chaos."),
    .only_listed = TRUE,
    .count = count_exponents,
    .describe = describe_exponents,
    .style = exponents_style,
};
