/* Every curve of folds, Hopf points and branch points over the ranges of two parameters. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/family.h"

/* Adds them, and their codimension-two points, to @set. */
void sx_loci_find(SxFamily *family, SxBifurcationSet *set);
