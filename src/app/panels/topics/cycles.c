#include "analysis/maps/map-cycle.h"
#include "analysis/maps/map-cycles.h"
#include "app/help/glossary.h"
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "app/panels/topics/troughs.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>

static guint
count_cycles(const SxPortrait *portrait)
{
    return sx_count(portrait->cycles);
}

static void
add_details(const SxSystem *system, const SxCycle *cycle, SxDescription *description)
{
    const SxSummary *summary = sx_orbit_get_summary(cycle->orbit);

    sx_description_add_detail(description, g_strdup(_("period")),
                              sx_notation_number(cycle->period, SX_FULL_DIGITS));
    for (guint i = 0; i < MIN(cycle->n_multipliers, SX_FULL_VARIABLES); i++)
        sx_description_add_detail(description, g_strdup(_("multiplier")),
                                  sx_phrase_complex(cycle->multipliers[i], FALSE, SX_BRIEF_DIGITS));
    for (guint i = 0; i < MIN(sx_phrase_count_variables(system), SX_FULL_VARIABLES); i++) {
        g_autofree char *min = sx_phrase_minimum(&summary->variables[i], SX_BRIEF_DIGITS);
        g_autofree char *max = sx_notation_number(summary->variables[i].max, SX_BRIEF_DIGITS);
        int turns = sx_cycle_count_turns(cycle, system, i);
        /* Translators: the least and greatest value */
        char *extrema =
            turns == 0
                ? g_strdup_printf(_("%s to %s"), min, max)
                : g_strdup_printf(
                      turns > 0 ? ngettext("%d turn upward", "%d turns upward", (guint)turns)
                                : ngettext("%d turn downward", "%d turns downward", (guint)-turns),
                      abs(turns));
        sx_description_add_detail(description, sx_phrase_variable(system, i), extrema);
    }
}

static void
describe_cycle(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxCycle *cycle = portrait->cycles->pdata[index];
    g_autofree char *period = sx_notation_number(cycle->period, SX_BRIEF_DIGITS);
    gboolean neutral =
        sx_system_get_model(portrait->system)->is_map && sx_map_cycle_is_neutral(cycle);

    description->meaning = sx_glossary_cycle(neutral         ? SX_NEUTRAL
                                             : cycle->stable ? SX_STABLE
                                                             : SX_UNSTABLE);
    if (neutral)
        g_string_assign(description->title, _("Neutral cycle"));
    else if (sx_cycle_find_rotation(cycle, portrait->system) >= 0)
        g_string_assign(description->title,
                        cycle->stable ? _("Stable rotation") : _("Unstable rotation"));
    else if (sx_system_is_autonomous(portrait->system))
        g_string_assign(description->title,
                        cycle->stable ? _("Stable cycle") : _("Unstable cycle"));
    else
        g_string_assign(description->title, cycle->stable ? _("Stable periodic solution")
                                                          : _("Unstable periodic solution"));
    g_string_printf(description->subtitle,
                    cycle->slides  ? _("period %s, with sliding")
                    : cycle->jumps ? _("period %s, with a reset")
                                   : _("period %s"),
                    period);
    sx_phrase_append_line(description->subtitle,
                          sx_phrase_minima(portrait->system, sx_orbit_get_summary(cycle->orbit)));
    sx_troughs_warn(portrait->system, sx_orbit_get_summary(cycle->orbit), TRUE,
                    description->warning);
    if (description->details)
        add_details(portrait->system, cycle, description);
}

static const char *
explain_no_cycles(const SxPortrait *portrait)
{
    gboolean autonomous = sx_system_is_autonomous(portrait->system);
    gboolean is_map = sx_system_get_model(portrait->system)->is_map;

    if (portrait->environments ||
        (autonomous && !is_map && sx_system_get_dimension(portrait->system) < 2))
        return NULL;
    if (!autonomous && sx_system_get_model(portrait->system)->period == 0)
        return _("To find periodic solutions, give the period under Method and Units.");
    if (is_map && sx_map_get_rhythm(portrait->system) == 0)
        return _("Not sought, since the period is not a small whole number of steps.");
    if (!portrait->cycles)
        return _("Looking…");
    if (sx_model_has_delays(sx_system_get_model(portrait->system)))
        return _("No stable cycle found. Unstable ones are not sought with delays.");
    if (is_map)
        return _("No periodic orbit found.");
    return autonomous ? _("No limit cycle found.") : _("No periodic solution found.");
}

static char *
format_reach(const SxPortrait *portrait)
{
    if (sx_model_has_delays(sx_system_get_model(portrait->system)))
        return g_strdup(_("Unstable ones are not sought with delays."));
    if (!sx_system_get_model(portrait->system)->is_map)
        return NULL;
    return g_strdup_printf(_("Unstable ones are sought up to period %d."), SX_MAX_UNSTABLE_PERIOD);
}

const SxTopic sx_cycles_topic = {
    .title = N_("Cycles"),
    .meaning = N_("A cycle is a motion that repeats for ever."),
    .kind = SX_ITEM_CYCLE,
    .layers.has[SX_LAYER_CYCLES] = TRUE,
    .count = count_cycles,
    .describe = describe_cycle,
    .explain_empty = explain_no_cycles,
    .footnote = format_reach,
};
