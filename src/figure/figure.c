#include "figure/figure.h"

#include "figure/plots/plots.h"
#include "model/evaluate.h"
#include "model/structure/lattice.h"

#include <glib/gi18n.h>

static const struct {
    const char *name;
    const char *title;
    SxRect (*paint)(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
} plots[] = {
    [SX_PLOT_PHASE] = {"phase", N_("Phase Portrait"), sx_phase_plot_paint},
    [SX_PLOT_TIME] = {"time", N_("Time Series"), sx_time_plot_paint},
    [SX_PLOT_BIFURCATION] = {"bifurcation", N_("Bifurcation Diagram"), sx_diagram_plot_paint},
    [SX_PLOT_REGIMES] = {"regimes", N_("Regime Map"), sx_regime_plot_paint},
    [SX_PLOT_SURVIVAL] = {"survival", N_("Survival Curve"), sx_survival_plot_paint},
    [SX_PLOT_RETURNS] = {"returns", N_("Return Map"), sx_returns_plot_paint},
    [SX_PLOT_PROFILE] = {"profile", N_("Profile"), sx_profile_plot_paint},
    [SX_PLOT_SPACE] = {"phase", N_("Phase Portrait"), sx_space_plot_paint},
};

const char *
sx_plot_name(SxPlot plot)
{
    return plots[plot].name;
}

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
    if (lack)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, lack);
    return !lack;
}

SxRect
sx_figure_paint(const SxFigure *self, SxCanvas *canvas, SxPlane *drawn)
{
    SxPlane plane;
    SxRect area = plots[self->plot].paint(self, canvas, &plane);

    plane.width = area.width;
    plane.height = area.height;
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
