/* Curves in two parameters of the forced solutions that collocation does not follow. They are those
 * of the stroboscopic map. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/family.h"

typedef struct SxForcedLoci SxForcedLoci;

/* @family and @set must outlive it. */
SxForcedLoci *sx_forced_loci_new(SxFamily *family, SxBifurcationSet *set);
void sx_forced_loci_free(SxForcedLoci *self);

/* Adds the curve through @seed, a point of a diagram at which the parameters have @values, unless
 * it is known. */
void sx_forced_loci_follow(SxForcedLoci *self, const SxBifurcation *seed, const double values[2]);
