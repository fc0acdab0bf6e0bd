#include "io/import/header.h"

#include <string.h>

/* Headers are matched in English and French, whatever the user's own language. */
static const char *const time_words[] = {
    "t",     "time", "date",    "year", "years", "yr",         "month", "months", "week",
    "weeks", "day",  "days",    "hour", "hours", "generation", "temps", "annee",  "annees",
    "an",    "mois", "semaine", "jour", "jours", "heure",      NULL,
};

/* Lower case, without accents, and without a unit in brackets. */
static char *
simplify(const char *header)
{
    g_autofree char *name = g_strndup(header, strcspn(header, "(["));
    g_autofree char *folded = g_utf8_casefold(g_strstrip(name), -1);
    g_autofree char *parts = g_utf8_normalize(folded, -1, G_NORMALIZE_NFKD);

    GString *simple = g_string_new(NULL);
    for (const char *at = parts; *at; at = g_utf8_next_char(at)) {
        if (!g_unichar_ismark(g_utf8_get_char(at)))
            g_string_append_unichar(simple, g_utf8_get_char(at));
    }
    return g_string_free(simple, FALSE);
}

gboolean
sx_header_is_like(const char *header, const char *name)
{
    g_autofree char *simple_header = simplify(header);
    g_autofree char *simple_name = simplify(name ? name : "");

    return *simple_name && g_str_equal(simple_header, simple_name);
}

gboolean
sx_header_is_time(const char *header)
{
    g_autofree char *simple = simplify(header);

    return g_strv_contains(time_words, simple);
}
