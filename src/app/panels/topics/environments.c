/* Where the model would come to rest if one state of its environment held for ever. */
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"

#include <glib/gi18n.h>

#define MAX_EQUILIBRIA 4
#define LINE_WIDTH 2

static guint
count_states(const SxPortrait *portrait)
{
    return MIN(sx_count(portrait->environments), sx_system_get_model(portrait->system)->n_states);
}

static void
describe_state(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const GPtrArray *equilibria =
        ((const SxEnvironment *)portrait->environments->pdata[index])->equilibria;
    const char *name = sx_system_get_model(portrait->system)->states[index];

    sx_phrase_append(description->title, g_markup_escape_text(name, -1));
    if (!equilibria || equilibria->len == 0) {
        g_string_assign(description->subtitle, _("No equilibrium found."));
        return;
    }
    for (guint i = 0; i < MIN(equilibria->len, MAX_EQUILIBRIA); i++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[i];
        g_autofree char *type =
            g_markup_escape_text(sx_equilibrium_type_title(equilibrium->type), -1);
        g_autofree char *state = sx_phrase_state(portrait->system, equilibrium->state);
        /* Translators: the type of an equilibrium, and its state */
        sx_phrase_append_line(description->subtitle, g_strdup_printf(_("%s at %s"), type, state));
    }
    if (equilibria->len > MAX_EQUILIBRIA)
        g_string_append(description->subtitle, "\n…");
}

static SxStyle
state_style(const SxPortrait *portrait, guint index, const SxTheme *theme)
{
    return (SxStyle){.line = {.color = sx_theme_state_color(theme, index), .width = LINE_WIDTH}};
}

const SxTopic sx_environments_topic = {
    .title = N_("States of the Environment"),
    .meaning = N_("These are the equilibria that each state of the environment would have if it "
                  "lasted for ever."),
    .layers.has[SX_LAYER_EQUILIBRIA] = TRUE,
    .count = count_states,
    .describe = describe_state,
    .style = state_style,
};
