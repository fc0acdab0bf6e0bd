#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>

static guint
count_outside(const SxPortrait *portrait)
{
    const SxOutside *outside = portrait->outside;

    return outside ? outside->equilibria->len + outside->cycles->len : 0;
}

static void
describe_cycle(const SxPortrait *portrait, const SxCycle *cycle, SxDescription *description)
{
    const SxSummary *summary = sx_orbit_get_summary(cycle->orbit);
    const SxRange *box = sx_system_get_box(portrait->system);

    g_string_assign(description->title, cycle->stable ? _("Stable cycle") : _("Unstable cycle"));
    for (guint i = 0; i < summary->dimension; i++) {
        const SxVariableSummary *own = &summary->variables[i];

        if (!portrait->outside->cut_off[i] || (own->min >= box[i].lo && own->max <= box[i].hi))
            continue;

        g_autofree char *name = sx_phrase_variable(portrait->system, i);
        g_autofree char *from = sx_notation_number(own->min, SX_BRIEF_DIGITS);
        g_autofree char *to = sx_notation_number(own->max, SX_BRIEF_DIGITS);
        /* Translators: a variable, then its least and its greatest value. */
        sx_phrase_append_line(description->subtitle,
                              g_strdup_printf(_("%s runs from %s to %s"), name, from, to));
    }
}

static void
describe_outside(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const GPtrArray *equilibria = portrait->outside->equilibria;

    if (index >= equilibria->len) {
        describe_cycle(portrait, portrait->outside->cycles->pdata[index - equilibria->len],
                       description);
        return;
    }

    const SxEquilibrium *equilibrium = equilibria->pdata[index];
    sx_phrase_append(description->title,
                     g_markup_escape_text(sx_equilibrium_type_title(equilibrium->type), -1));
    sx_phrase_append(description->subtitle, sx_phrase_state(portrait->system, equilibrium->state));
}

const SxTopic sx_outside_topic = {
    .title = N_("Beyond the Ranges"),
    .meaning =
        N_("This lies outside a range that a “var” line gives, so it is left out of the portrait."),
    .kind = SX_ITEM_NONE,
    .only_listed = TRUE,
    .count = count_outside,
    .describe = describe_outside,
};
