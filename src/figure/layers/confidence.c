#include "figure/layers/confidence.h"

#include <glib/gi18n.h>

#define OPACITY 0.18

const SxFitReport *
sx_confidence_find(const SxPortrait *portrait)
{
    const SxFitReport *report = portrait->fit ? portrait->fit->report : NULL;
    gboolean shown = sx_document_of(portrait->system)->portrait->layers.has[SX_LAYER_CONFIDENCE] &&
                     !portrait->stale.has[SX_LAYER_CONFIDENCE];

    return shown && report && report->n_bands > 0 ? report : NULL;
}

void
sx_confidence_draw(const SxFitReport *report, const SxAxis *axis, const SxFrame *frame,
                   SxCanvas *canvas, SxColor color)
{
    for (guint b = 0; b < report->n_bands; b++) {
        const SxConfidenceBand *band = &report->bands[b];
        guint count = band->coordinate == axis->coordinate ? band->times->len : 0;
        g_autoptr(GArray) outline = sx_curve_new();

        for (guint i = 0; i < 2 * count; i++) {
            guint index = i < count ? i : 2 * count - 1 - i;
            SxRange range = g_array_index(band->ranges, SxRange, index);
            double edge = i < count ? range.lo : range.hi;
            SxPoint point = {g_array_index(band->times, double, index),
                             sx_band_place_edge(axis, edge)};

            g_array_append_val(outline, point);
        }
        if (count > 0)
            sx_frame_fill(frame, canvas, &(GPtrArray){(gpointer *)&outline, 1},
                          sx_color_fade(color, OPACITY));
    }
}

void
sx_confidence_describe(SxLegend *legend, SxColor color)
{
    /* xgettext:no-c-format */
    sx_legend_add(legend, (SxStyle){.fill = sx_color_fade(color, OPACITY)}, _("95% confidence"));
}
