#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"

#include <glib/gi18n.h>

static guint
count_regions(const SxPortrait *portrait)
{
    return MIN(sx_count(portrait->invariance), sx_system_get_study(portrait->system)->n_regions);
}

static void
describe_region(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const char *label = sx_system_get_study(portrait->system)->regions[index].label;
    const SxInvariance *test = portrait->invariance->pdata[index];

    sx_phrase_append(description->title, label ? g_markup_escape_text(label, -1)
                                               : g_strdup_printf(_("Region %u"), index + 1));
    if (test->verdict == SX_INVARIANCE_LEAKS) {
        g_autofree char *worst = sx_phrase_state(portrait->system, test->worst);
        g_string_printf(description->warning, _("Not invariant: orbits leave it at %s"), worst);
    } else if (test->verdict == SX_INVARIANCE_HOLDS) {
        g_string_printf(description->subtitle,
                        ngettext("Invariant at the %u point tested",
                                 "Invariant at all %u points tested", test->n_tested),
                        test->n_tested);
    } else {
        g_string_assign(description->subtitle, _("Not tested: no point of its edge was found"));
    }
}

static SxStyle
region_style(const SxPortrait *portrait, guint index, const SxTheme *theme)
{
    return sx_style_region(theme, portrait, index);
}

const SxTopic sx_regions_topic = {
    .title = N_("Regions"),
    .meaning = N_("A region is invariant if no orbit that starts in it ever leaves it."),
    .layers.has[SX_LAYER_REGIONS] = TRUE,
    .only_listed = TRUE,
    .count = count_regions,
    .describe = describe_region,
    .style = region_style,
};
