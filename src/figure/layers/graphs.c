/* What a cobweb is woven between: the graph of the map and the diagonal. The graphs of its iterates
 * meet the diagonal at the periodic points. */
#include "figure/layers/layers.h"

#include <glib/gi18n.h>

#define DIAGONAL_PARTS 64 /* it is bent if one axis is logarithmic */

static const GPtrArray *
curves_of(const SxScene *scene, SxLayer layer)
{
    const GPtrArray *graphs = scene->portrait->graphs;

    return graphs ? graphs->pdata[layer - SX_LAYER_GRAPH] : NULL;
}

static SxStyle
style_of(const SxTheme *theme, SxLayer layer)
{
    guint rank = layer - SX_LAYER_GRAPH;
    SxColor color = sx_theme_variable_color(theme, rank);

    return (SxStyle){{rank == 0 ? color : sx_theme_tint(theme, color, 0.7), rank == 0 ? 2.4 : 1.3}};
}

static void
draw_diagonal(SxScene *scene)
{
    const SxPlane *plane = &scene->portrait->plane;
    g_autoptr(GPtrArray) curves = sx_curves_new();
    GArray *curve = sx_curve_new();

    for (guint k = 0; k <= DIAGONAL_PARTS; k++) {
        SxRange range = plane->x.log ? scene->frame.x : scene->frame.y;
        double height = range.lo + (range.hi - range.lo) * k / DIAGONAL_PARTS;
        double other = plane->x.log == plane->y.log ? height : pow(10, height);
        SxPoint point = plane->x.log ? (SxPoint){height, other} : (SxPoint){other, height};

        g_array_append_val(curve, point);
    }
    g_ptr_array_add(curves, curve);
    sx_scene_stroke(scene, curves, (SxStyle){{scene->theme->faint_ink, 1.1}});
}

static void
draw_graph(SxScene *scene)
{
    if (scene->portrait->graphs)
        draw_diagonal(scene);
    sx_scene_stroke(scene, curves_of(scene, SX_LAYER_GRAPH),
                    style_of(scene->theme, SX_LAYER_GRAPH));
}

static void
describe_graph(const SxScene *scene, SxLegend *legend)
{
    sx_scene_describe(scene, legend, curves_of(scene, SX_LAYER_GRAPH),
                      style_of(scene->theme, SX_LAYER_GRAPH), _("the map"));
}

#define DEFINE_PAINTER(name, layer, title)                                                         \
    static void draw_##name(SxScene *scene)                                                        \
    {                                                                                              \
        sx_scene_stroke(scene, curves_of(scene, layer), style_of(scene->theme, layer));            \
    }                                                                                              \
    static void describe_##name(const SxScene *scene, SxLegend *legend)                            \
    {                                                                                              \
        sx_scene_describe(scene, legend, curves_of(scene, layer), style_of(scene->theme, layer),   \
                          title);                                                                  \
    }                                                                                              \
    const SxLayerPainter sx_##name##_painter = {layer, draw_##name, describe_##name}

DEFINE_PAINTER(second, SX_LAYER_SECOND, _("second iterate"));
DEFINE_PAINTER(third, SX_LAYER_THIRD, _("third iterate"));
DEFINE_PAINTER(fourth, SX_LAYER_FOURTH, _("fourth iterate"));

const SxLayerPainter sx_graph_painter = {SX_LAYER_GRAPH, draw_graph, describe_graph};
