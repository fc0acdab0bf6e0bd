/* The plots of a lattice: one field over its sites and the time, and the fields at one time. */
#pragma once

#include "figure/plots/series.h"
#include "model/structure/lattice.h"

/* The field that a time plot shows as a picture, since it could not show all its curves. That is
 * the first of the document's `series`, or the view's. −1 for an ordinary time plot. */
int sx_lattice_choose_field(const SxLattice *lattice, const SxDocument *document);

/* Whether that is what the time plot of @document does. */
gboolean sx_space_time_plot_applies(const SxDocument *document);

SxRect sx_space_time_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn);
