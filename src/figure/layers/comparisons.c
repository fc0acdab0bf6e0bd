#include "figure/layers/comparisons.h"

#include "figure/layers/layers.h"

#include <glib/gi18n.h>

/* Stale results may be more than the document now has. */
guint
sx_comparisons_count(const SxPortrait *portrait)
{
    const SxDocument *document = sx_document_of(portrait->system);

    if (!document->portrait->layers.has[SX_LAYER_COMPARISONS])
        return 0;
    return MIN(sx_count(portrait->comparisons), document->n_comparisons);
}

void
sx_comparison_describe(const SxDocument *document, guint index, SxStyle style, SxLegend *legend)
{
    const SxComparison *comparison = &document->comparisons[index];

    if (comparison->label && *comparison->label)
        sx_text_add_prose(sx_legend_add(legend, style, ""), document, comparison->label);
    else
        sx_legend_add(legend, style, comparison->ghost ? _("ghost") : _("overlay"));
}

SxStyle
sx_comparison_style(const SxDocument *document, guint index, const SxTheme *theme)
{
    gboolean ghost = document->comparisons[index].ghost;

    return sx_style_comparison(theme, index, ghost,
                               ghost ? theme->orbits[0] : theme->overlays[index % SX_THEME_N_DATA]);
}

static void
draw_comparisons(SxScene *scene)
{
    for (guint i = 0; i < sx_comparisons_count(scene->portrait); i++) {
        const SxCompared *compared = scene->portrait->comparisons->pdata[i];

        for (guint k = 0; compared->fits && k < compared->trajectories->len; k++)
            sx_scene_stroke(scene, sx_trajectory_at(compared->trajectories, k)->curves,
                            sx_comparison_style(scene->document, i, scene->theme));
    }
}

static void
describe_comparisons(const SxScene *scene, SxLegend *legend)
{
    for (guint i = 0; i < sx_comparisons_count(scene->portrait); i++) {
        const SxCompared *compared = scene->portrait->comparisons->pdata[i];
        gboolean shown = FALSE;

        for (guint k = 0; compared->fits && !shown && k < compared->trajectories->len; k++)
            shown =
                sx_frame_shows(&scene->frame, sx_trajectory_at(compared->trajectories, k)->curves);
        if (shown)
            sx_comparison_describe(scene->document, i,
                                   sx_comparison_style(scene->document, i, scene->theme), legend);
    }
}

const SxLayerPainter sx_comparisons_painter = {SX_LAYER_COMPARISONS, draw_comparisons,
                                               describe_comparisons};
