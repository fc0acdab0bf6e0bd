#include "figure/layers/observations.h"

#include "figure/layers/layers.h"

#include <glib/gi18n.h>

static double
observed(const SxDataSet *set, const SxAxis *axis, guint index)
{
    const double *column = sx_data_set_get_column(
        set, axis->coordinate == SX_COORDINATE_TIME ? SX_DATA_TIME : (int)axis->coordinate);

    if (!column)
        return NAN;
    return axis->log ? log10(column[index]) : column[index];
}

/* Whether the next observation is one step later. */
static gboolean
is_followed(const SxDataSet *set, guint index)
{
    const double *times = sx_data_set_get_column(set, SX_DATA_TIME);

    return index + 1 < set->n_points && (!times || times[index + 1] == times[index] + 1);
}

GArray *
sx_observations_place(const SxDataSet *set, SxSystem *system, const SxPlane *plane)
{
    guint dimension = sx_system_get_dimension(system);
    g_autoptr(SxProjection) projection = sx_projection_new(system, plane);
    g_autofree double *state = g_new(double, dimension);
    GArray *points = sx_curve_new();

    for (guint i = 0; i < set->n_points; i++) {
        SxPoint point = {observed(set, &plane->x, i), observed(set, &plane->y, i)};

        if (sx_plane_is_cobweb(plane, sx_system_get_model(system))) {
            point.y = is_followed(set, i) ? observed(set, &plane->y, i + 1) : NAN;
        } else if (isnan(point.x) || isnan(point.y)) {
            for (guint k = 0; k < dimension; k++)
                state[k] = observed(set, &(SxAxis){k}, i);

            SxPoint derived = sx_projection_point(
                projection, observed(set, &(SxAxis){SX_COORDINATE_TIME}, i), state, NULL);
            point = (SxPoint){isnan(point.x) ? derived.x : point.x,
                              isnan(point.y) ? derived.y : point.y};
        }
        if (sx_point_is_finite(point))
            g_array_append_val(points, point);
    }
    return points;
}

void
sx_observations_draw(GArray *points, const SxFrame *frame, SxCanvas *canvas, SxStyle style,
                     const SxTheme *theme)
{
    SxStroke line = style.line;

    line.color = sx_color_fade(line.color, 0.5);
    sx_frame_stroke(frame, canvas, &(GPtrArray){(gpointer *)&points, 1}, line);
    sx_markers_draw(canvas, frame, points, style, theme);
}

const char *
sx_observations_name(const SxDataSet *set)
{
    return set->label && *set->label ? set->label : _("observed");
}

static void
draw_data(SxScene *scene)
{
    for (guint i = 0; i < scene->document->n_data_sets; i++) {
        g_autoptr(GArray) points = sx_observations_place(
            &scene->document->data_sets[i], scene->portrait->system, &scene->portrait->plane);

        sx_observations_draw(points, &scene->frame, scene->canvas, sx_style_data(scene->theme, i),
                             scene->theme);
    }
}

static void
describe_data(const SxScene *scene, SxLegend *legend)
{
    for (guint i = 0; i < scene->document->n_data_sets; i++) {
        const SxDataSet *set = &scene->document->data_sets[i];
        g_autoptr(GArray) points =
            sx_observations_place(set, scene->portrait->system, &scene->portrait->plane);

        if (sx_frame_shows_points(&scene->frame, points))
            sx_legend_add(legend, sx_style_data(scene->theme, i), sx_observations_name(set));
    }
}

const SxLayerPainter sx_data_painter = {SX_LAYER_DATA, draw_data, describe_data};
