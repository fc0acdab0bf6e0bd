#include "figure/layers/cells.h"
#include "figure/layers/cloud.h"
#include "figure/layers/layers.h"

#include <glib/gi18n.h>

#define N_SHADES 256

/* The marginals stand this far from the frame, and fill the rest of the gutter. */
#define MARGINAL_GAP 3.0

static void
draw_heat(SxScene *scene, const SxDensity *density)
{
    g_autofree SxCells *cells =
        sx_cells_new(density->x, density->y, density->columns, density->rows, FALSE);
    SxStyle style = sx_style_density(scene->theme, scene->portrait);
    guint32 shades[N_SHADES];

    for (guint i = 0; i < N_SHADES; i++)
        shades[i] = sx_color_pack(sx_style_heat(&style, scene->theme, i / (N_SHADES - 1.0)));
    for (gsize i = 0; i < (gsize)density->columns * density->rows; i++)
        cells->colors[i] =
            shades[(guint)(fmin(fmax(density->cells[i], 0), 1) * (N_SHADES - 1) + 0.5)];
    sx_cells_draw(cells, scene->canvas, &scene->frame);
}

static void
add_marginal_point(GArray *curve, gboolean upright, double at, double height)
{
    SxPoint point = {upright ? height : at, upright ? at : height};

    g_array_append_val(curve, point);
}

/* That of x lies above the frame, and that of y stands at its right. */
static void
draw_marginal(SxScene *scene, const SxDensity *density, gboolean upright)
{
    SxRect area = scene->frame.area;
    double depth = SX_MARGINAL_GUTTER - MARGINAL_GAP;
    double gap = MARGINAL_GAP + (scene->portrait->phase_line ? SX_PHASE_LINE_GUTTER + 8 : 0);
    SxFrame above = {
        {area.x, area.y - SX_MARGINAL_GUTTER, area.width, depth}, scene->frame.x, {0, 1}};
    SxFrame beside = {
        {area.x + area.width + gap, area.y, depth, area.height}, {0, 1}, scene->frame.y};
    SxRange range = upright ? density->y : density->x;
    guint count = upright ? density->rows : density->columns;
    g_autoptr(GPtrArray) outline = sx_curves_new();
    GArray *curve = sx_curve_new();
    SxColor color = sx_theme_ramp(scene->theme, 0.5);

    g_ptr_array_add(outline, curve);
    add_marginal_point(curve, upright, range.lo, 0);
    for (guint i = 0; i < count; i++)
        add_marginal_point(curve, upright, range.lo + (i + 0.5) / count * (range.hi - range.lo),
                           density->marginals[upright][i]);
    add_marginal_point(curve, upright, range.hi, 0);
    sx_frame_fill(upright ? &beside : &above, scene->canvas, outline, sx_color_fade(color, 0.3));
    sx_frame_stroke(upright ? &beside : &above, scene->canvas, outline, (SxStroke){color, 1});
}

static void
draw_density(SxScene *scene)
{
    const SxDensity *density = scene->portrait->density;

    if (!density)
        return;
    draw_heat(scene, density);
    if (scene->frameless)
        return;
    if (scene->portrait->plane.x.coordinate != SX_COORDINATE_TIME)
        draw_marginal(scene, density, FALSE);
    draw_marginal(scene, density, TRUE);
}

static void
describe_density(const SxScene *scene, SxLegend *legend)
{
    const SxDensity *density = scene->portrait->density;

    if (!density)
        return;
    sx_legend_add(legend, sx_style_density(scene->theme, scene->portrait),
                  _("density, low to high"));
    sx_legend_add_lost(legend, density->lost);
}

const SxLayerPainter sx_density_painter = {SX_LAYER_DENSITY, draw_density, describe_density, 1};
