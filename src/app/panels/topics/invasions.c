/* Whether each population grows while it is rare. */
#include "analysis/noise/invasion.h"
#include "app/help/glossary.h"
#include "app/panels/popovers/layer-guide.h"
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_DIGITS 5

/* A group has one row, and its first member stands for it. */
static const SxInvasion *
find_leader(const GArray *invasions, guint row)
{
    for (guint k = 0; k < sx_count(invasions); k++) {
        const SxInvasion *invasion = &g_array_index(invasions, SxInvasion, k);

        if (invasion->leader == invasion->variable && row-- == 0)
            return invasion;
    }
    return NULL;
}

static guint
count_invasions(const SxPortrait *portrait)
{
    guint count = 0;

    while (find_leader(portrait->invasions, count))
        count++;
    return count;
}

static void
name_group(const SxPortrait *portrait, guint leader, GString *title)
{
    for (guint k = 0, count = 0; k < portrait->invasions->len && count <= SX_BRIEF_VARIABLES; k++) {
        const SxInvasion *invasion = &g_array_index(portrait->invasions, SxInvasion, k);

        if (invasion->leader != leader)
            continue;
        g_string_append(title, count > 0 ? " + " : "");
        sx_phrase_append(title, count++ < SX_BRIEF_VARIABLES
                                    ? sx_phrase_variable(portrait->system, invasion->variable)
                                    : g_strdup("…"));
    }
}

/* Down to the place of the error's first digit. */
static int
digits_of(const SxInvasion *invasion)
{
    double digits = floor(log10(fabs(invasion->rate))) - floor(log10(invasion->error)) + 1;

    return (int)fmin(fmax(digits, 1), MAX_DIGITS);
}

static void
describe_invasion(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxInvasion *invasion = find_leader(portrait->invasions, index);
    g_autofree char *rate = sx_notation_number(invasion->rate, digits_of(invasion));
    g_autofree char *error = sx_notation_number(invasion->error, 1);

    description->meaning = sx_glossary_invasion(invasion->outcome);
    name_group(portrait, invasion->leader, description->title);
    sx_phrase_append(
        description->title,
        g_markup_printf_escaped(" %s", sx_invasion_outcome_describe(invasion->outcome)));
    if (!isnan(invasion->rate))
        g_string_printf(description->subtitle, _("when rare, <i>λ</i> = %s ± %s"), rate, error);
}

static char *
format_scope(const SxPortrait *portrait)
{
    return sx_layer_guide_has_threshold(sx_system_get_model(portrait->system))
               ? g_strdup(_("These rates ignore the extinction threshold, so a population that "
                            "invades may still die out."))
               : NULL;
}

const SxTopic sx_invasions_topic = {
    .title = N_("Invasion Rates"),
    .meaning = N_("An invasion rate is the average growth rate of a population while it is rare."),
    .only_listed = TRUE,
    .count = count_invasions,
    .describe = describe_invasion,
    .footnote = format_scope,
};
