/* Follows one curve of bifurcations of cycles through the plane of two parameters. */
#pragma once

#include "analysis/bifurcations/cycles/loci/locus-cycle.h"

/* Adds to @set the curve through @guess, with its points of codimension two, unless it has it
 * already. The first tangent of @guess is that of a branch along sweep @along. FALSE if no cycle on
 * the curve can be found there. */
gboolean sx_cycle_locus_add(SxBifurcationSet *set, SxLocusKind kind,
                            const SxPeriodicSolution *guess, guint along);

/* Whether a curve of @type sets out from such a @point, with cycles of no size. */
gboolean sx_cycle_locus_sets_out(SxBifurcationType type, SxCodim2Type point);
