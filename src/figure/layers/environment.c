/* A switching environment. Each state has a colour, so its two nullclines differ by their dashes.
 */
#include "figure/layers/layers.h"

#include <glib/gi18n.h>

static SxStyle
nullcline_style(const SxScene *scene, const SxNullcline *nullcline, SxColor color)
{
    if (nullcline->variable == scene->portrait->plane.x.coordinate)
        return (SxStyle){{color, 1.5, 9, 3.5}};
    return (SxStyle){{color, 1.8, 1.8, 3}};
}

static const SxEnvironment *
environment_at(const SxScene *scene, guint index)
{
    return scene->portrait->environments->pdata[index];
}

void
sx_environments_draw_nullclines(SxScene *scene)
{
    for (guint i = 0; i < scene->portrait->environments->len; i++) {
        const GPtrArray *nullclines = environment_at(scene, i)->nullclines;

        for (guint k = 0; k < sx_count(nullclines); k++) {
            const SxNullcline *nullcline = nullclines->pdata[k];
            SxColor color = sx_theme_state_color(scene->theme, i);

            sx_scene_stroke(scene, nullcline->curves, nullcline_style(scene, nullcline, color));
        }
    }
}

void
sx_environments_describe_nullclines(const SxScene *scene, SxLegend *legend)
{
    const GPtrArray *nullclines = environment_at(scene, 0)->nullclines;

    for (guint k = 0; k < sx_count(nullclines); k++) {
        const SxNullcline *nullcline = nullclines->pdata[k];
        SxStyle style = nullcline_style(scene, nullcline, scene->theme->faint_ink);

        sx_text_add_phrase(sx_legend_add(legend, style, ""), _("%s-nullcline"),
                           scene->document->model.variables[nullcline->variable].name);
    }
}

static SxStroke
join_line(SxColor color)
{
    return (SxStroke){color, 2.2};
}

/* The density shades the same set, and says more. */
static gboolean
is_shaded(const SxScene *scene)
{
    return scene->portrait->reachable_set && !sx_scene_shows(scene, SX_LAYER_DENSITY);
}

static void
draw_reachable_set(SxScene *scene)
{
    if (is_shaded(scene))
        sx_scene_draw_shape(scene, scene->portrait->reachable_set,
                            sx_style_get(scene->theme, SX_STYLE_REACHABLE_SET));
    for (guint i = 0; i < sx_count(scene->portrait->environments); i++) {
        SxStyle style = {join_line(sx_theme_state_color(scene->theme, i)), 11};

        sx_scene_draw_flow(scene, environment_at(scene, i)->joins, style, 2, NULL);
    }
}

static void
describe_reachable_set(const SxScene *scene, SxLegend *legend)
{
    gboolean joined = FALSE;

    if (is_shaded(scene) && sx_frame_meets(&scene->frame, scene->portrait->reachable_set->outline))
        sx_legend_add(legend, sx_style_get(scene->theme, SX_STYLE_REACHABLE_SET),
                      _("filled by paths"));
    for (guint i = 0; i < sx_count(scene->portrait->environments); i++)
        joined |= sx_frame_shows(&scene->frame, environment_at(scene, i)->joins);
    if (joined)
        sx_legend_add(legend, (SxStyle){join_line(scene->theme->faint_ink)}, _("joining orbit"));
}

const SxLayerPainter sx_reachable_set_painter = {SX_LAYER_REACH, draw_reachable_set,
                                                 describe_reachable_set};
