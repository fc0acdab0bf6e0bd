#include "figure/layers/cloud.h"

#include "figure/layers/layers.h"

#include <glib/gi18n.h>

#define DOT_RADIUS 1.5
#define DOT_OPACITY 0.55
#define TIME_DIGITS 3

static SxColor
dot_color(const SxModel *model, guint state, const SxTheme *theme)
{
    return model->n_states > 0 ? sx_theme_state_color(theme, state) : theme->cloud;
}

void
sx_cloud_draw(const SxPortrait *portrait, double time, const SxFrame *frame, SxCanvas *canvas,
              const SxTheme *theme)
{
    if (!portrait->spread)
        return;

    const SxModel *model = sx_system_get_model(portrait->system);
    g_autoptr(SxProjection) projection = sx_projection_new(portrait->system, &portrait->plane);
    g_autofree guint16 *states = g_new0(guint16, portrait->spread->snapshots->n_paths);
    g_autoptr(GArray) points = sx_spread_place(portrait->spread, time, projection, states);
    g_autoptr(GArray) alike = sx_curve_new();

    for (guint color = 0; color < SX_THEME_N_STATES; color++) {
        for (guint i = 0; i < points->len; i++) {
            if (states[i] % SX_THEME_N_STATES == color)
                g_array_append_val(alike, g_array_index(points, SxPoint, i));
        }
        sx_frame_dots(frame, canvas, alike, DOT_RADIUS,
                      sx_color_fade(dot_color(model, color, theme), DOT_OPACITY));
        g_array_set_size(alike, 0);
    }
}

void
sx_cloud_draw_in_space(const SxPortrait *portrait, double time, const SxSpace *space,
                       SxCanvas *canvas, const SxTheme *theme)
{
    if (!portrait->spread)
        return;

    g_autofree guint16 *states = g_new0(guint16, portrait->spread->snapshots->n_paths);
    g_autoptr(GArray) levels =
        sx_spread_place(portrait->spread, time, space->projections[0], states);
    g_autoptr(GArray) heights =
        sx_spread_place(portrait->spread, time, space->projections[1], NULL);

    for (guint i = 0; i < levels->len; i++) {
        SxPoint level = g_array_index(levels, SxPoint, i);
        SxPoint3 place = sx_space_scale(
            space, (SxPoint3){{level.x, level.y, g_array_index(heights, SxPoint, i).y}});
        SxProjectedPoint seen = sx_space_project(space, place);

        if (!sx_point3_is_inside(place))
            continue;
        sx_canvas_disc(canvas, seen.at, DOT_RADIUS * (0.6 + 0.8 * seen.nearness), 4);
        sx_canvas_fill_marks(canvas, sx_color_fade(dot_color(sx_system_get_model(portrait->system),
                                                             states[i], theme),
                                                   DOT_OPACITY));
    }
}

double
sx_cloud_still_time(const SxPortrait *portrait)
{
    double end = portrait->spread->snapshots->to;
    double moment = sx_document_of(portrait->system)->portrait->moment;

    return moment > 0 ? CLAMP(moment, portrait->spread->snapshots->from, end) : end;
}

static void
draw_cloud(SxScene *scene)
{
    if (scene->portrait->spread && !scene->figure->cloud_moves)
        sx_cloud_draw(scene->portrait, sx_cloud_still_time(scene->portrait), &scene->frame,
                      scene->canvas, scene->theme);
}

static void
describe_cloud(const SxScene *scene, SxLegend *legend)
{
    if (!scene->portrait->spread)
        return;

    SxColor color =
        scene->document->model.n_states > 0 ? scene->theme->faint_ink : scene->theme->cloud;
    SxText *text = sx_legend_add(legend, (SxStyle){{color}, .marker = SX_MARKER_SPOT},
                                 scene->figure->cloud_moves ? _("cloud of paths") : "");

    if (!scene->figure->cloud_moves) {
        sx_text_add_phrase(text, _("paths at %s = "), "t");
        sx_text_add_number(text, sx_cloud_still_time(scene->portrait), TIME_DIGITS);
    }

    const SxSnapshots *snapshots = scene->portrait->spread->snapshots;
    sx_legend_add_lost(
        legend, sx_snapshots_get_lost(snapshots, scene->figure->cloud_moves
                                                     ? snapshots->to
                                                     : sx_cloud_still_time(scene->portrait)));
}

const SxLayerPainter sx_cloud_painter = {SX_LAYER_CLOUD, draw_cloud, describe_cloud, 1};
