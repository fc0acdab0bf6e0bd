/* Compares the samples of curves of cycles by where they lie. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/family.h"

/* As a share of the ranges. */
#define SX_SAME_PLACE 3e-4

/* In the plane of the scaled parameters. */
double complex sx_locus_geometry_place(const SxFamily *family, const SxLocusSample *sample);

/* Whether @sample lies on a curve of @set that is of the same kind as @own. */
gboolean sx_locus_geometry_is_known(const SxFamily *family, const SxBifurcationSet *set,
                                    const SxLocus *own, const SxLocusSample *sample);

/* Whether the last step of @own has passed its first sample, in the same direction. */
gboolean sx_locus_geometry_has_closed(const SxFamily *family, const SxLocus *own);

/* Adds @point to @set, unless it cannot be told from those that are there. */
void sx_locus_geometry_add_point(const SxFamily *family, SxBifurcationSet *set,
                                 SxCodim2Point point);
