#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "app/panels/topics/troughs.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

static guint
count_orbits(const SxPortrait *portrait)
{
    return sx_system_get_study(portrait->system)->n_starts;
}

static char *
format_time(const SxSystem *system, double elapsed)
{
    return sx_notation_time(sx_system_get_model(system)->start_time, elapsed, SX_BRIEF_DIGITS);
}

static void
format_end(const SxSystem *system, const SxSummary *summary, GString *phrase)
{
    g_autofree char *reason = g_markup_escape_text(sx_end_describe(summary->end), -1);
    g_autofree char *time = format_time(system, summary->time);

    /* Translators: why and when an orbit ended */
    g_string_printf(phrase, _("%s at <i>t</i>\u00a0=\u00a0%s"), reason, time);
}

static void
format_extinctions(const SxSystem *system, const SxSummary *summary, GString *phrase)
{
    for (guint i = 0, told = 0; i < summary->dimension && told < SX_BRIEF_VARIABLES; i++) {
        if (isnan(summary->variables[i].extinct_time))
            continue;

        g_autofree char *name = sx_phrase_variable(system, i);
        g_autofree char *time = format_time(system, summary->variables[i].extinct_time);
        sx_phrase_append_line(
            phrase, g_strdup_printf(_("%s dies out at <i>t</i>\u00a0=\u00a0%s"), name, time));
        told++;
    }
}

static void
format_departure(const SxSystem *system, const SxTrajectory *trajectory, GString *phrase)
{
    g_autofree char *time = format_time(system, trajectory->departure_time);

    sx_phrase_append_line(
        phrase,
        g_strdup_printf(_("The scheme parts from the accurate orbit at <i>t</i>\u00a0=\u00a0%s"),
                        time));
}

static void
add_details(const SxSystem *system, const SxSummary *summary, SxDescription *description)
{
    guint shown = MIN(sx_phrase_count_variables(system), SX_FULL_VARIABLES);

    for (guint i = 0; i < shown; i++) {
        const SxVariableSummary *variable = &summary->variables[i];
        g_autofree char *min = sx_phrase_minimum(variable, SX_BRIEF_DIGITS);
        g_autofree char *time = format_time(system, variable->time_of_min);
        sx_description_add_detail(description, sx_phrase_minimum_key(system, i),
                                  g_strdup_printf(_("%s at <i>t</i>\u00a0=\u00a0%s"), min, time));
    }
    for (guint i = 0; i < shown; i++) {
        g_autofree char *name = sx_phrase_variable(system, i);
        /* Translators: the greatest value of a variable */
        sx_description_add_detail(description, g_strdup_printf(_("max %s"), name),
                                  sx_notation_number(summary->variables[i].max, SX_BRIEF_DIGITS));
    }
}

static void
describe_orbit(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxSystem *system = portrait->system;
    const GPtrArray *trajectories = portrait->trajectories;
    const SxTrajectory *trajectory =
        trajectories && index < trajectories->len ? trajectories->pdata[index] : NULL;

    sx_phrase_append(description->title,
                     sx_phrase_state(system, sx_system_get_study(system)->starts[index].state));
    if (!trajectory || !trajectory->orbit) {
        g_string_assign(description->subtitle, "…");
        return;
    }

    const SxSummary *summary = sx_orbit_get_summary(trajectory->orbit);
    sx_phrase_append(description->subtitle, sx_phrase_minima(system, summary));
    if (summary->end != SX_END_TIME && summary->end != SX_END_STOPPED)
        format_end(system, summary, description->warning);
    format_extinctions(system, summary, description->warning);
    sx_troughs_warn(system, summary, FALSE, description->warning);
    if (trajectory->accurate && !isnan(trajectory->departure_time))
        format_departure(system, trajectory, description->warning);
    if (description->details)
        add_details(system, summary, description);
    if (description->details && trajectory->accurate)
        sx_description_add_detail(
            description, g_strdup(_("accurate")),
            sx_phrase_minima(system, sx_orbit_get_summary(trajectory->accurate)));
}

static const char *
explain_no_orbits(const SxPortrait *portrait)
{
    return _("Click on the plane to start one.");
}

const SxTopic sx_orbits_topic = {
    .title = N_("Orbits"),
    .meaning = N_("An orbit is the path that the state takes from one start."),
    .kind = SX_ITEM_ORBIT,
    .layers.has[SX_LAYER_ORBITS] = TRUE,
    .count = count_orbits,
    .describe = describe_orbit,
    .explain_empty = explain_no_orbits,
};
