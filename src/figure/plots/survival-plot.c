#include "figure/layers/cloud.h"
#include "figure/plots/plots.h"
#include "io/export/survival-table.h"

#include <glib/gi18n.h>

#define INTERVAL_OPACITY 0.18

/* So that a curve at 0 or 1 stands clear of the frame. */
#define SHARES ((SxRange){-0.03, 1.03})

typedef struct {
    const SxEnsemble *ensemble; /* or NULL */
    guint variables[SX_THEME_N_VARIABLES];
    guint ranks[SX_THEME_N_VARIABLES]; /* of their colours */
    guint count;
} Curves;

/* If there are too many, those that have died out somewhere come first. */
static Curves
choose_curves(const SxPortrait *portrait)
{
    Curves self = {portrait->risk ? portrait->risk->ensemble : NULL};
    guint n = sx_system_get_dimension(portrait->system);

    for (int safe = FALSE; self.ensemble && safe <= TRUE; safe++) {
        for (guint i = 0; i < n && self.count < SX_THEME_N_VARIABLES; i++) {
            double share = sx_survival_share(self.ensemble, i, SX_SURVIVAL_INTERVALS).value;

            if (self.ensemble->variables[i].mortal && (share == 1) == safe) {
                self.ranks[self.count] = n <= SX_THEME_N_VARIABLES
                                             ? sx_style_variable_rank(&portrait->plane, n, i)
                                             : self.count;
                self.variables[self.count++] = i;
            }
        }
    }
    return self;
}

/* Curves often coincide, so the first is wide enough to show from under the others. */
static SxStroke
line_of(const Curves *self, guint index, const SxTheme *theme)
{
    return (SxStroke){sx_theme_variable_color(theme, self->ranks[index]), index == 0 ? 2.6 : 1.3};
}

static SxLegend *
legend_new(const Curves *self, const SxModel *model, const SxTheme *theme)
{
    SxLegend *legend = sx_legend_new();

    for (guint i = 0; i < self->count; i++) {
        SxText *text = sx_legend_add(legend, (SxStyle){line_of(self, i, theme)}, "");
        double share =
            sx_survival_share(self->ensemble, self->variables[i], SX_SURVIVAL_INTERVALS).value;

        sx_text_add_coordinate(text, model, self->variables[i]);
        if (!isnan(share))
            sx_text_add_share(text, share);
    }
    if (self->count > 0) {
        g_autofree char *phrase =
            g_strdup_printf(_("95%% interval, %u paths"), (guint)self->ensemble->paths);

        sx_legend_add(legend, (SxStyle){.fill = sx_color_fade(theme->faint_ink, INTERVAL_OPACITY)},
                      phrase);
        sx_legend_add_lost(legend, (double)sx_ensemble_count_lost(self->ensemble) /
                                       (double)self->ensemble->paths);
    }
    return legend;
}

static void
draw_curve(const Curves *self, guint index, const SxFrame *frame, SxCanvas *canvas, SxStroke line)
{
    g_autoptr(GArray) curve = sx_curve_new();
    g_autoptr(GArray) interval = sx_curve_new();

    for (guint k = 0; k <= SX_SURVIVAL_INTERVALS; k++) {
        SxShare share = sx_survival_share(self->ensemble, self->variables[index], k);
        double time = sx_survival_time(self->ensemble, k);

        if (!isnan(share.value))
            g_array_append_vals(curve, &(SxPoint){time, share.value}, 1);
        g_array_insert_vals(interval, k, (SxPoint[]){{time, share.high}, {time, share.low}}, 2);
    }
    sx_frame_fill(frame, canvas, &(GPtrArray){(gpointer *)&interval, 1},
                  sx_color_fade(line.color, INTERVAL_OPACITY));
    sx_frame_stroke(frame, canvas, &(GPtrArray){(gpointer *)&curve, 1}, line);
}

static const char *
why_empty(const SxRisk *risk, const SxDocument *document)
{
    if (document->study.n_starts == 0)
        return _("Add an orbit: the paths start where the first one does.");
    if (!risk)
        return NULL;
    if (risk->problem)
        return risk->problem->message;
    return _("Nothing can die out: the model has no threshold.");
}

SxRect
sx_survival_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxPortrait *portrait = figure->portrait;
    const SxDocument *document = sx_document_of(portrait->system);
    Curves self = choose_curves(portrait);
    g_auto(SxPage) page = sx_figure_page(figure, document);

    *drawn = (SxPlane){{SX_COORDINATE_TIME, FALSE, {0, document->study.time}}, {0, FALSE, SHARES}};
    page.scales[SX_SIDE_BOTTOM] = sx_axis_scale_for_axis(&document->model, &drawn->x);
    page.scales[SX_SIDE_LEFT] =
        (SxAxisScale){SHARES, FALSE, sx_text_new_plain(SX_AXIS_TITLE_SIZE, _("share surviving"))};
    page.message = self.count == 0 ? why_empty(portrait->risk, document) : NULL;
    if (sx_figure_has_legend(figure))
        page.legend = legend_new(&self, &document->model, figure->theme);

    SxFrame frame = {sx_page_draw(&page, canvas, figure->theme), drawn->x.range, SHARES};
    sx_figure_begin_layer(figure, SX_LAYER_SURVIVAL, canvas);
    for (guint i = 0; i < self.count; i++)
        draw_curve(&self, i, &frame, canvas, line_of(&self, i, figure->theme));
    sx_canvas_end_layer(canvas);
    return frame.area;
}
