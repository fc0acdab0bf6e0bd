/* A row for the persistence domain and for each basin, as far as their layers are shown. */
#include "app/help/glossary.h"
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>

static gboolean
shows(const SxPortrait *portrait, SxLayer layer)
{
    return sx_document_of(portrait->system)->portrait->layers.has[layer];
}

/* NULL for the row of the persistence domain, which comes last, and beyond it. */
static const SxBasin *
basin_of_row(const SxPortrait *portrait, guint row)
{
    const GPtrArray *basins = portrait->basins->basins;

    for (guint i = 0; shows(portrait, SX_LAYER_BASINS) && i < basins->len; i++) {
        const SxBasin *basin = basins->pdata[i];
        if (basin->share > 0 && row-- == 0)
            return basin;
    }
    return NULL;
}

static guint
count_rows(const SxPortrait *portrait)
{
    guint count = 0;

    if (!portrait->basins)
        return 0;
    while (basin_of_row(portrait, count))
        count++;
    return count + shows(portrait, SX_LAYER_PERSISTENCE);
}

static void
format_absent(const SxSystem *system, const SxAttractor *attractor, GString *phrase)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; attractor->absent && i < sx_phrase_count_variables(system); i++) {
        if (attractor->absent[i]) {
            g_string_append(names, names->len > 0 ? ", " : "");
            sx_phrase_append(names, sx_phrase_variable(system, i));
        }
    }
    if (names->len > 0)
        /* Translators: the species that are missing from an attractor */
        sx_phrase_append_line(phrase, g_strdup_printf(_("without %s"), names->str));
}

static void
format_motion(const SxAttractor *attractor, GString *phrase)
{
    if (attractor->varies) {
        g_string_assign(phrase, _("the start decides where"));
    } else if (attractor->cycle) {
        g_autofree char *period = sx_notation_number(attractor->cycle->period, SX_BRIEF_DIGITS);

        g_string_printf(phrase, _("period %s"), period);
    } else if (attractor->saddles) {
        g_string_printf(phrase,
                        ngettext("ever longer stays at %u saddle",
                                 "ever longer stays at %u saddles in turn",
                                 attractor->saddles->len),
                        attractor->saddles->len);
    }
}

static void
describe_row(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxBasin *basin = basin_of_row(portrait, index);
    g_autofree char *share =
        sx_phrase_percentage(basin ? basin->share : portrait->basins->persistent_share);

    if (!basin) {
        g_string_printf(description->title, _("%s persist"), share);
        g_string_assign(description->subtitle, _("starts in view that lose no population"));
        description->meaning = _("From these starts, and without any noise, no population dies out "
                                 "or falls to its extinction threshold.");
        return;
    }

    const SxAttractor *attractor = basin->attractor;
    description->meaning = sx_glossary_basin(attractor->kind);
    sx_phrase_append(
        description->title,
        g_markup_printf_escaped("%s · %s", sx_attractor_kind_title(attractor->kind), share));
    if (attractor->kind == SX_ATTRACTOR_EQUILIBRIUM && !attractor->varies) {
        sx_phrase_append(description->subtitle,
                         sx_phrase_state(portrait->system, attractor->state));
        return;
    }
    format_motion(attractor, description->subtitle);
    format_absent(portrait->system, attractor, description->subtitle);
}

static SxStyle
row_style(const SxPortrait *portrait, guint index, const SxTheme *theme)
{
    const SxBasin *basin = basin_of_row(portrait, index);

    return basin ? sx_style_basin(theme, portrait, basin) : sx_style_persistence(theme);
}

static const char *
explain_no_basins(const SxPortrait *portrait)
{
    if (!shows(portrait, SX_LAYER_BASINS) && !shows(portrait, SX_LAYER_PERSISTENCE))
        return NULL;
    return sx_portrait_has_stage(portrait, SX_STAGE_DEEP) ? _("Starts have no place on these axes.")
                                                          : _("Looking…");
}

static char *
format_scope(const SxPortrait *portrait)
{
    return sx_model_is_noisy(sx_system_get_model(portrait->system))
               ? g_strdup(_("These shares ignore the noise."))
               : NULL;
}

const SxTopic sx_basins_topic = {
    .title = N_("Where Starts End Up"),
    .meaning = N_("Each start in view is followed to its end, without any noise, and those that "
                  "end alike form a basin."),
    .layers.has = {[SX_LAYER_BASINS] = TRUE, [SX_LAYER_PERSISTENCE] = TRUE},
    .count = count_rows,
    .describe = describe_row,
    .style = row_style,
    .explain_empty = explain_no_basins,
    .footnote = format_scope,
};
