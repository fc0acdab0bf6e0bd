/* The curves of folds, branch points, doublings and tori of a forced flow's periodic solutions,
 * over the ranges of two parameters. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/family.h"

void sx_forced_loci_find(SxFamily *family, SxBifurcationSet *set);
