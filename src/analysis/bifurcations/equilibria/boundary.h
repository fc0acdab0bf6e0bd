/* Equilibria and the switching lines of a model whose rates jump. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Whether @equilibrium lies on a sliding line. */
gboolean sx_boundary_holds(const SxEquilibrium *equilibrium);

/* Adds the branch through such an equilibrium of the system at @value, unless it is known. */
void sx_boundary_follow(SxFamily *family, const SxEquilibrium *equilibrium, double value);

/* Once all branches of equilibria are there, adds a point wherever one runs into a switch. */
void sx_boundary_mark(SxFamily *family);
