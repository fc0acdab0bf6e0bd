#include "figure/layers/bands.h"

#include "figure/layers/layers.h"

#include <glib/gi18n.h>

#define MEDIAN (SX_BAND_LEVELS / 2)
#define BAND_OPACITY 0.16

/* On a log scale, what has died out lies this many decades down, and so out of view. */
#define LOG_OF_NOTHING (-1e4)

static double
plotted(const SxAxis *axis, double value)
{
    return axis->log ? log10(value) : value;
}

double
sx_band_place_edge(const SxAxis *axis, double value)
{
    return axis->log && value <= 0 ? LOG_OF_NOTHING : plotted(axis, value);
}

SxRange
sx_band_range(const SxSpread *spread, const SxAxis *axis, SxRange times)
{
    const SxBand *band = sx_spread_find_band(spread, axis->coordinate);
    SxRange range = SX_RANGE_EMPTY;

    for (guint i = 0; band && i < spread->snapshots->n_frames * SX_BAND_LEVELS; i++) {
        double value = plotted(axis, band->quantiles[i / SX_BAND_LEVELS][i % SX_BAND_LEVELS]);
        double time = sx_snapshots_time(spread->snapshots, i / SX_BAND_LEVELS);

        if (isfinite(value) && time >= times.lo && time <= times.hi)
            range = sx_range_hull(range, (SxRange){value, value});
    }
    return range;
}

static void
add_quantile(GArray *curve, const SxSnapshots *snapshots, const SxBand *band, const SxAxis *axis,
             guint level, gboolean backward)
{
    for (guint i = 0; i < snapshots->n_frames; i++) {
        guint frame = backward ? snapshots->n_frames - 1 - i : i;
        double value = band->quantiles[frame][level];
        SxPoint point = {sx_snapshots_time(snapshots, frame), sx_band_place_edge(axis, value)};

        if (sx_point_is_finite(point))
            g_array_append_val(curve, point);
    }
}

static SxStroke
median_line(SxColor color)
{
    return (SxStroke){color, 2};
}

void
sx_band_draw(const SxSpread *spread, const SxAxis *axis, const SxFrame *frame, SxCanvas *canvas,
             SxColor color)
{
    const SxBand *band = sx_spread_find_band(spread, axis->coordinate);

    for (guint level = 0; band && level <= MEDIAN; level++) {
        g_autoptr(GArray) curve = sx_curve_new();
        GPtrArray curves = {(gpointer *)&curve, 1};

        add_quantile(curve, spread->snapshots, band, axis, level, FALSE);
        if (level == MEDIAN) {
            sx_frame_stroke(frame, canvas, &curves, median_line(color));
        } else {
            add_quantile(curve, spread->snapshots, band, axis, SX_BAND_LEVELS - 1 - level, TRUE);
            sx_frame_fill(frame, canvas, &curves, sx_color_fade(color, BAND_OPACITY));
        }
    }
}

void
sx_bands_describe(const SxSpread *spread, SxLegend *legend, SxColor color)
{
    sx_legend_add(legend, (SxStyle){median_line(color)}, _("median"));
    sx_legend_add(legend, (SxStyle){.fill = sx_color_fade(color, 2 * BAND_OPACITY)},
                  _("half of the paths"));
    sx_legend_add(legend, (SxStyle){.fill = sx_color_fade(color, BAND_OPACITY)},
                  _("nine paths in ten"));
    sx_legend_add_lost(legend, sx_snapshots_get_lost(spread->snapshots, spread->snapshots->to));
}

/* One variable's phase plot is against time, and so has bands too. */
static gboolean
has_band(const SxPortrait *portrait)
{
    return portrait->spread && portrait->plane.x.coordinate == SX_COORDINATE_TIME &&
           sx_spread_find_band(portrait->spread, portrait->plane.y.coordinate);
}

static void
draw_bands(SxScene *scene)
{
    if (has_band(scene->portrait))
        sx_band_draw(scene->portrait->spread, &scene->portrait->plane.y, &scene->frame,
                     scene->canvas, scene->theme->cloud);
}

static void
describe_bands(const SxScene *scene, SxLegend *legend)
{
    if (has_band(scene->portrait))
        sx_bands_describe(scene->portrait->spread, legend, scene->theme->cloud);
}

const SxLayerPainter sx_bands_painter = {SX_LAYER_BANDS, draw_bands, describe_bands};
