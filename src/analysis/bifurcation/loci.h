/* Every curve of folds, Hopf points and branch points over the ranges of two parameters. */
#pragma once

#include "analysis/bifurcation/bifurcation-set.h"
#include "analysis/bifurcation/family.h"

/* Adds them, and their landmarks, to @set. */
void sx_loci_find(SxFamily *family, SxBifurcationSet *set);
