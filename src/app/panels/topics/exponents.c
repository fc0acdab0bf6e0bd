/* The Lyapunov exponents along the first few orbits. */
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3

/* A zero exponent is measured as about ln(t)/t, so a growth of less than e¹⁰ says nothing. */
#define LEAST_GROWTH 10

static guint
count_exponents(const SxPortrait *portrait)
{
    return portrait->exponents
               ? MIN(portrait->exponents->len, sx_system_get_document(portrait->system)->n_starts)
               : 0;
}

static void
describe_exponents(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxLyapunov *exponents = portrait->exponents->pdata[index];
    g_autofree char *time = sx_notation_number(exponents->time, DIGITS);

    if (exponents->count == 0 || isnan(exponents->rates[0])) {
        g_string_assign(description->subtitle, _("Not measured on this orbit."));
        return;
    }
    for (guint i = 0; i < MIN(exponents->count, SX_BRIEF_VARIABLES); i++) {
        g_string_append(description->title, i > 0 ? ", " : "");
        sx_phrase_append(description->title, sx_notation_number(exponents->rates[i], DIGITS));
    }
    if (exponents->count > SX_BRIEF_VARIABLES)
        g_string_append(description->title, ", …");
    g_string_printf(description->subtitle,
                    exponents->rates[0] * exponents->time > LEAST_GROWTH
                        ? _("Up to <i>t</i>\u00a0=\u00a0%s, nearby orbits move apart, as in chaos.")
                        : _("Up to <i>t</i>\u00a0=\u00a0%s, no sign of chaos."),
                    time);
}

static SxLook
exponents_look(const SxPortrait *portrait, guint index, const SxTheme *theme)
{
    return sx_look_orbit(theme, index, sx_system_get_document(portrait->system)->n_starts);
}

const SxTopic sx_exponents_topic = {
    .title = N_("Lyapunov Exponents"),
    .only_listed = TRUE,
    .count = count_exponents,
    .describe = describe_exponents,
    .look = exponents_look,
};
