#include "figure/plots/plots.h"
#include "figure/plots/returns-view.h"

#include <glib/gi18n.h>

/* With more distinct points than this, they make a shape together and are drawn finer. */
#define CROWD 40
#define DOT_RADIUS 3.0
#define CROWDED_DOT_RADIUS 1.3
#define SAME_PLACE 2e-3 /* of the axis */

static GArray *
place_pairs(const SxReturns *returns, guint orbit, const SxAxis *axis)
{
    GArray *points = sx_curve_new();
    guint column = 1 + axis->coordinate + (axis->log ? returns->n_coordinates : 0);
    double unit = axis->log ? G_LN10 : 1;

    for (guint k = 1; k < sx_returns_count(returns, orbit); k++) {
        SxPoint point = {sx_returns_get(returns, orbit, k - 1)[column] / unit,
                         sx_returns_get(returns, orbit, k)[column] / unit};

        if (sx_point_is_finite(point))
            g_array_append_val(points, point);
    }
    return points;
}

static gboolean
is_crowd(const GArray *points, SxRange range)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);

    for (guint k = 0; k < points->len; k++) {
        double share = (g_array_index(points, SxPoint, k).x - range.lo) / (range.hi - range.lo);

        g_hash_table_add(taken, GUINT_TO_POINTER((guint)(CLAMP(share, 0, 1) / SAME_PLACE)));
    }
    return g_hash_table_size(taken) > CROWD;
}

/* Unlike other scales it need not reach 0, since the shape is what matters. */
static SxRange
choose_range(const GPtrArray *pairs)
{
    SxRange range = SX_RANGE_EMPTY;

    for (guint i = 0; i < pairs->len; i++) {
        const GArray *points = pairs->pdata[i];

        for (guint k = 0; k < points->len; k++) {
            SxPoint point = g_array_index(points, SxPoint, k);

            range = sx_range_hull(range, (SxRange){fmin(point.x, point.y), fmax(point.x, point.y)});
        }
    }
    if (!(range.lo <= range.hi))
        return range;

    double margin = fmax(0.06 * (range.hi - range.lo), 1e-3 * sx_range_magnitude(range));
    return sx_range_widen((SxRange){range.lo - margin, range.hi + margin});
}

static SxAxisScale
make_scale(const SxReturns *returns, const SxAxis *axis, gboolean next)
{
    static const char *const phrases[][2] = {
        {N_("%s at a crossing"), N_("%s at the next crossing")},
        {N_("peak of %s"), N_("next peak of %s")},
        {N_("%s once a period"), N_("%s a period later")},
        {N_("%s at a step"), N_("%s at the next step")},
    };
    const SxModel *model = sx_system_get_model(returns->system);
    const SxPoincareSection *cut = &returns->rule.cut;
    gboolean peaks = cut->of_rate && !cut->formula && cut->coordinate == axis->coordinate &&
                     cut->level == 0 && cut->sense < 0;
    guint kind = !returns->rule.strobed                                      ? peaks
                 : model->is_map && sx_system_is_autonomous(returns->system) ? 3
                                                                             : 2;
    SxText *title = sx_text_new(SX_AXIS_TITLE_SIZE);

    sx_text_add_phrase(title, _(phrases[kind][next]),
                       sx_model_coordinate_name(model, axis->coordinate));
    return (SxAxisScale){axis->range, axis->log, title};
}

SxRect
sx_returns_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxReturns *returns = figure->results.returns;
    SxViewAxis value = sx_returns_view_axis(sx_document_of(returns->system));
    SxAxis axis = {value.coordinate, value.log, value.range};
    g_autoptr(GPtrArray) pairs = sx_curves_new();
    g_auto(SxPage) page = sx_figure_page(figure, sx_document_of(returns->system));

    for (guint k = 0; k < returns->orbits->len; k++)
        g_ptr_array_add(pairs, place_pairs(returns, k, &axis));

    SxRange covered = choose_range(pairs);
    if (!(covered.lo <= covered.hi)) {
        page.message = _("No orbit keeps returning to the section.");
        covered = (SxRange){0, 1};
    }
    axis.range = value.has_range ? value.range : covered;
    page.scales[SX_SIDE_BOTTOM] = make_scale(returns, &axis, FALSE);
    page.scales[SX_SIDE_LEFT] = make_scale(returns, &axis, TRUE);

    SxFrame frame = {sx_page_draw(&page, canvas, figure->theme), axis.range, axis.range};
    g_autoptr(GArray) diagonal = g_array_append_vals(
        sx_curve_new(), (SxPoint[]){{frame.x.lo, frame.x.lo}, {frame.x.hi, frame.x.hi}}, 2);

    sx_canvas_begin_layer(canvas, "returns", _("Return Map"), 1);
    if (!page.message)
        sx_frame_stroke(&frame, canvas, &(GPtrArray){(gpointer *)&diagonal, 1},
                        (SxStroke){figure->theme->faint_ink, 0.8});
    for (guint k = 0; k < pairs->len; k++)
        sx_frame_dots(&frame, canvas, pairs->pdata[k],
                      is_crowd(pairs->pdata[k], axis.range) ? CROWDED_DOT_RADIUS : DOT_RADIUS,
                      sx_theme_variable_color(figure->theme, k));
    sx_canvas_end_layer(canvas);
    *drawn = (SxPlane){axis, axis};
    return frame.area;
}
