/* A switching environment. Each state has a colour, so its two nullclines differ by their dashes.
 */
#include "figure/layers/layers.h"

#include <glib/gi18n.h>

static SxLook
nullcline_look(const SxScene *scene, const SxNullcline *nullcline, SxColor color)
{
    if (nullcline->variable == scene->portrait->plane.x.coordinate)
        return (SxLook){{color, 1.5, 9, 3.5}};
    return (SxLook){{color, 1.8, 1.8, 3}};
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

            sx_scene_stroke(scene, nullcline->curves, nullcline_look(scene, nullcline, color));
        }
    }
}

void
sx_environments_describe_nullclines(const SxScene *scene, SxLegend *legend)
{
    const GPtrArray *nullclines = environment_at(scene, 0)->nullclines;

    for (guint k = 0; k < sx_count(nullclines); k++) {
        const SxNullcline *nullcline = nullclines->pdata[k];
        SxLook look = nullcline_look(scene, nullcline, scene->theme->faint_ink);

        sx_text_add_phrase(sx_legend_add(legend, look, ""), _("%s-nullcline"),
                           scene->document->model.variables[nullcline->variable].name);
    }
}

static SxStroke
join_line(SxColor color)
{
    return (SxStroke){color, 2.2};
}

static void
draw_reach(SxScene *scene)
{
    if (scene->portrait->reach)
        sx_scene_draw_shape(scene, scene->portrait->reach, sx_look_reach(scene->theme));
    for (guint i = 0; i < sx_count(scene->portrait->environments); i++) {
        SxLook look = {join_line(sx_theme_state_color(scene->theme, i)), 11};

        sx_scene_draw_flow(scene, environment_at(scene, i)->joins, look, 2, NULL);
    }
}

static void
describe_reach(const SxScene *scene, SxLegend *legend)
{
    gboolean joined = FALSE;

    if (scene->portrait->reach && sx_frame_meets(&scene->frame, scene->portrait->reach->outline))
        sx_legend_add(legend, sx_look_reach(scene->theme), _("filled by paths"));
    for (guint i = 0; i < sx_count(scene->portrait->environments); i++)
        joined |= sx_frame_shows(&scene->frame, environment_at(scene, i)->joins);
    if (joined)
        sx_legend_add(legend, (SxLook){join_line(scene->theme->faint_ink)}, _("joining orbit"));
}

const SxLayerPainter sx_reach_painter = {SX_LAYER_REACH, draw_reach, describe_reach};
