/* Values under the pointer, as Pango markup. */
#pragma once

#include "figure/figure.h"

/* "x = 0.35   y = 1.2", with as many digits as tell neighbouring pixels apart. */
char *sx_readout_point(const SxModel *model, const SxPlane *axes, SxPoint point);

/* The time, and the state then of @item if that is an orbit or a cycle. */
char *sx_readout_moment(const SxPortrait *portrait, SxItem item, double time);

/* The x axis's parameter. Given a @regime, as plain text, it adds the y axis's and the regime. */
char *sx_readout_parameters(const SxModel *model, const SxPlane *axes, SxPoint point,
                            const char *regime);

char *sx_readout_bifurcation(const SxDiagram *diagram, const SxBifurcation *bifurcation);
char *sx_readout_solution(const SxDiagram *diagram, const SxSolution *solution);

/* What the diagram leaves out, and why branches were lost; "" if all is well. */
char *sx_readout_diagram_notes(const SxDiagram *diagram);
