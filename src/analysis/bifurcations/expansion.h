/* Turns the results for a reduced system into those for the whole one, by restoring the variables
 * that the conserved totals determine. Parts on which one of those is out of bounds are dropped. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/family.h"

/* Fills in the branches, the points and the box of @whole. */
void sx_expansion_fill_diagram(SxDiagram *whole, const SxDiagram *reduced);

/* Likewise the curves and the codimension-two points. @family is that of the reduced system. */
void sx_expansion_fill_set(SxBifurcationSet *whole, const SxBifurcationSet *reduced,
                           SxFamily *family);
