/* The kinds of plot, and what they share. Each paints a whole figure, returns the axes'
 * rectangle, and writes its axes to @drawn. figure.c lists them. */
#pragma once

#include "figure/figure-spec.h"
#include "figure/page/page.h"

SxRect sx_phase_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_time_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_diagram_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_space_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_regime_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_profile_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_survival_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_returns_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
SxRect sx_graph_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);

/* A page of the figure's size, with @document's caption if it is to have one. */
SxPage sx_figure_page(const SxFigure *self, const SxDocument *document);

SxLayerSet sx_figure_layers(const SxFigure *self);
gboolean sx_figure_has_legend(const SxFigure *self);

/* Begins that layer of the canvas, in the document's style for it, and dimmed if the portrait has
 * it stale. */
void sx_figure_begin_layer(const SxFigure *self, SxLayer layer, SxCanvas *canvas);

/* The figure's view if it has the same axes as @own, and else @own. */
SxPlane sx_figure_shown_plane(const SxFigure *self, SxPlane own);

/* 1 if the item is selected, less if it is hovered, else 0. */
double sx_figure_emphasis(const SxFigure *self, SxItemKind kind, guint index);

/* The document whose names and choices go with results for @system: the figure's own, unless
 * that has since got other variables, quantities or parameters. */
const SxDocument *sx_figure_document_for(const SxFigure *self, SxSystem *system);
