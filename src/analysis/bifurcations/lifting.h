/* Turns the results for a reduced system into those for the whole one, in which the variables that
 * its totals give have their own places. Stretches on which one of them is out of bounds go. */
#pragma once

#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/family.h"

/* Fills in the branches, the points and the box of @whole. */
void sx_lifting_fill_diagram(SxDiagram *whole, const SxDiagram *reduced);

/* Likewise the curves and the landmarks. @family is that of the reduced system. */
void sx_lifting_fill_set(SxBifurcationSet *whole, const SxBifurcationSet *reduced,
                         SxFamily *family);
