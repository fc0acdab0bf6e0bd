#include "figure/figure.h"

#include "figure/page/notes.h"
#include "figure/plots/plots.h"
#include "model/evaluate.h"
#include "model/structure/lattice.h"

#include <glib/gi18n.h>

static const struct {
    const char *title;
    SxRect (*paint)(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
} plots[] = {
    [SX_PLOT_PHASE] = {N_("Phase Portrait"), sx_phase_plot_paint},
    [SX_PLOT_TIME] = {N_("Time Series"), sx_time_plot_paint},
    [SX_PLOT_BIFURCATION] = {N_("Bifurcation Diagram"), sx_diagram_plot_paint},
    [SX_PLOT_REGIMES] = {N_("Regime Map"), sx_regime_plot_paint},
    [SX_PLOT_SURVIVAL] = {N_("Survival Curve"), sx_survival_plot_paint},
    [SX_PLOT_RETURNS] = {N_("Return Map"), sx_returns_plot_paint},
    [SX_PLOT_PROFILE] = {N_("Profile"), sx_profile_plot_paint},
    [SX_PLOT_GRAPH] = {N_("Graphs of Functions"), sx_graph_plot_paint},
    [SX_PLOT_SHEET] = {N_("All Panels")}, /* see sheet.h */
    [SX_PLOT_SPACE] = {N_("Phase Portrait"), sx_space_plot_paint},
};

const char *
sx_plot_title(SxPlot plot)
{
    return _(plots[plot].title);
}

static gboolean
may_return(const SxModel *model)
{
    return model->n_variables > 1 || model->is_map || model->n_resets > 0 ||
           sx_expr_reads(model->variables->rate, model, SX_EXPR_TIME);
}

static gboolean
has_lattice(const SxModel *model)
{
    g_autoptr(SxLattice) lattice = sx_lattice_find(model);

    return lattice != NULL;
}

gboolean
sx_plot_suits(SxPlot plot, const SxDocument *document, GError **error)
{
    const char *lack = NULL;

    if (plot == SX_PLOT_BIFURCATION && document->model.n_parameters < 1)
        lack = _("A bifurcation diagram needs a parameter, and this model has none");
    else if (plot == SX_PLOT_REGIMES && document->model.n_parameters < 2)
        lack = _("A regime map needs two parameters, and this model has fewer");
    else if (plot == SX_PLOT_SURVIVAL &&
             !(sx_model_is_noisy(&document->model) && document->study.n_starts > 0))
        lack = _("A survival curve needs a model with noise, and an orbit to start from");
    else if (plot == SX_PLOT_RETURNS && sx_model_is_noisy(&document->model))
        lack = _("A return map needs a model without noise");
    else if (plot == SX_PLOT_RETURNS && !may_return(&document->model))
        lack = _("A return map needs orbits that can come back, and these only rise or fall");
    else if (plot == SX_PLOT_PROFILE && !has_lattice(&document->model))
        lack = _("A profile needs a family of variables, such as x[i]");
    else if (plot == SX_PLOT_GRAPH && document->graph.n_formulas == 0)
        lack = _("Graphs need a statement such as “graph x: x/(1 + x)”");
    else if (plot == SX_PLOT_SHEET && document->n_sheet_panels == 0)
        lack = _("A figure of panels needs statements such as “panel phase”");
    if (lack)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, lack);
    return !lack;
}

const SxTheme *
sx_figure_theme_for(const SxDocument *document, const SxTheme *theme)
{
    return document->figure.monochrome ? sx_theme_get_monochrome() : theme;
}

static void
draw_notes_on_parameters(const SxFigure *self, const SxPlane *plane, SxRect area, SxCanvas *canvas)
{
    const SxDocument *document = sx_document_of(self->portrait->system);
    SxNoteAxes axes = sx_note_axes_of_plane(plane, area, self->plot == SX_PLOT_REGIMES ? 2 : 1);

    sx_notes_draw_layer(document, &axes, self->notes, canvas, self->theme);
}

SxRect
sx_figure_paint(const SxFigure *self, SxCanvas *canvas, SxPlane *drawn)
{
    const SxDocument *document = sx_document_of(self->portrait->system);
    gboolean legend_inside = document->figure.legend >= SX_LEGEND_TOP_LEFT;
    g_auto(SxPageSlot) slot = {0};
    SxFigure figure = *self;
    SxPlane plane;

    figure.theme = sx_figure_theme_for(document, self->theme);
    if (legend_inside && !figure.slot)
        figure.slot = &slot;
    sx_text_choose_font(document->figure.font);

    SxRect area = plots[self->plot].paint(&figure, canvas, &plane);
    plane.width = area.width;
    plane.height = area.height;
    if (self->plot == SX_PLOT_REGIMES ||
        (self->plot == SX_PLOT_BIFURCATION && !document->diagram->period))
        draw_notes_on_parameters(&figure, &plane, area, canvas);
    if (legend_inside && figure.slot->legend) {
        g_autoptr(SxLegend) legend = g_steal_pointer(&figure.slot->legend);

        sx_canvas_begin_layer(canvas, "legend", _("Legend"), 1);
        sx_legend_draw_inside(legend, canvas, area, document->figure.legend, figure.theme);
        sx_canvas_end_layer(canvas);
    }
    sx_text_choose_font(NULL);
    if (drawn)
        *drawn = plane;
    return area;
}

SxRect
sx_figure_draw(const SxFigure *self, cairo_t *cr, SxPlane *drawn)
{
    g_autoptr(SxCanvas) canvas = sx_canvas_new_parallel(cr, self->urgent ? 0 : 1);

    return sx_figure_paint(self, canvas, drawn);
}
