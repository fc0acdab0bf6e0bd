/* Finds the curves of bifurcations of cycles over two parameters, a few at a time. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/family.h"

typedef struct SxCycleLoci SxCycleLoci;

/* @set has its curves of equilibria. Both must outlive the result. */
SxCycleLoci *sx_cycle_loci_new(SxFamily *family, SxBifurcationSet *set);
void sx_cycle_loci_free(SxCycleLoci *self);

/* Searches one more line or follows one more curve. Returns the share of the work that is then
 * done, which is 1 only at the end. */
double sx_cycle_loci_advance(SxCycleLoci *self);
