#include "lang/parser/suggest.h"

#include <string.h>

/* The least lengths at which one typo and two are allowed. Shorter words would match too much. */
#define SHORTEST_WITH_ONE_TYPO 3
#define SHORTEST_WITH_TWO_TYPOS 7

/* From α on, in the order of Unicode. */
static const char *const greek_names[] = {
    "alpha", "beta",   "gamma",   "delta", "eps", "zeta",    "eta",   "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",  "omicron", "pi",    "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi", "psi",     "omega",
};
#define GREEK_ALPHA 0x03b1

const char *
sx_suggest_greek_name(gunichar letter)
{
    gunichar place = g_unichar_tolower(letter) - GREEK_ALPHA;

    return place < G_N_ELEMENTS(greek_names) ? greek_names[place] : NULL;
}

/* The word in lower case, with Greek spelled out and no underscores. */
static char *
flatten(const char *word)
{
    GString *flat = g_string_new(NULL);
    for (const char *at = word; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_unichar_tolower(g_utf8_get_char(at));
        if (sx_suggest_greek_name(letter))
            g_string_append(flat, sx_suggest_greek_name(letter));
        else if (letter != '_')
            g_string_append_unichar(flat, letter);
    }
    g_string_replace(flat, "epsilon", "eps", 0);
    return g_string_free(flat, FALSE);
}

const char *
sx_suggest_respelling(const char *word, const GPtrArray *known)
{
    g_autofree char *flat = flatten(word);
    for (guint i = 0; i < known->len; i++) {
        g_autofree char *candidate = flatten(known->pdata[i]);
        if (g_str_equal(flat, candidate))
            return known->pdata[i];
    }
    return NULL;
}

/* Whether @typos insertions, deletions, replacements or swaps of neighbours turn @a into @b. */
static gboolean
within_typos(const char *a, const char *b, guint typos)
{
    for (; *a && g_utf8_get_char(a) == g_utf8_get_char(b); a = g_utf8_next_char(a))
        b = g_utf8_next_char(b);
    if (!*a || !*b)
        return g_utf8_strlen(*a ? a : b, -1) <= (glong)typos;
    if (typos == 0)
        return FALSE;

    const char *a_rest = g_utf8_next_char(a);
    const char *b_rest = g_utf8_next_char(b);
    gboolean swapped = g_utf8_get_char(a) == g_utf8_get_char(b_rest) &&
                       g_utf8_get_char(b) == g_utf8_get_char(a_rest);
    return within_typos(a_rest, b, typos - 1) || within_typos(a, b_rest, typos - 1) ||
           within_typos(a_rest, b_rest, typos - 1) ||
           (swapped && within_typos(g_utf8_next_char(a_rest), g_utf8_next_char(b_rest), typos - 1));
}

const char *
sx_suggest_near_miss(const char *word, const GPtrArray *known)
{
    glong length = g_utf8_strlen(word, -1);
    guint most = (length >= SHORTEST_WITH_ONE_TYPO) + (length >= SHORTEST_WITH_TWO_TYPOS);

    for (guint typos = 1; typos <= most; typos++) {
        for (guint i = 0; i < known->len; i++) {
            if (within_typos(word, known->pdata[i], typos))
                return known->pdata[i];
        }
    }
    return NULL;
}

const char *
sx_suggest_undoubled(const char *word, const GPtrArray *known)
{
    for (gsize at = 1; *word && word[at]; at++) {
        for (guint i = 0; word[at] == word[at - 1] && i < known->len; i++) {
            const char *name = known->pdata[i];

            if (strlen(name) >= SHORTEST_WITH_ONE_TYPO && strncmp(name, word, at) == 0 &&
                g_str_equal(name + at, word + at + 1))
                return name;
        }
    }
    return NULL;
}

char *
sx_suggest_product(const char *word, const GPtrArray *known)
{
    /* From the end backward: the longest known word at each place that leaves a known rest. */
    gsize length = strlen(word);
    g_autofree gsize *factor_length = g_new0(gsize, length + 1);
    for (gsize at = length; at-- > 0;) {
        for (guint i = 0; i < known->len; i++) {
            if (!g_str_has_prefix(word + at, known->pdata[i]))
                continue;
            gsize end = at + strlen(known->pdata[i]);
            if (end == length || factor_length[end] > 0)
                factor_length[at] = MAX(factor_length[at], end - at);
        }
    }
    if (factor_length[0] == 0)
        return NULL;

    GString *product = g_string_new(NULL);
    for (gsize at = 0; at < length; at += factor_length[at])
        g_string_append_printf(product, "%s%.*s", at > 0 ? "*" : "", (int)factor_length[at],
                               word + at);
    return g_string_free(product, FALSE);
}

/* The bytes of one letter, which may be a Greek one spelled out, and of its digits. */
static gsize
measure_symbol(const char *word)
{
    gsize length = g_str_has_prefix(word, "epsilon") ? strlen("epsilon")
                                                     : (gsize)(g_utf8_next_char(word) - word);
    for (gsize i = 0; i < G_N_ELEMENTS(greek_names); i++) {
        if (g_str_has_prefix(word, greek_names[i]))
            length = MAX(length, strlen(greek_names[i]));
    }
    return length + strspn(word + length, "0123456789");
}

char *
sx_suggest_coefficient(const char *word, const GPtrArray *known)
{
    gsize length = measure_symbol(word);
    g_autofree char *rest = sx_suggest_product(word + length, known);
    return rest ? g_strdup_printf("%.*s*%s", (int)length, word, rest) : NULL;
}
