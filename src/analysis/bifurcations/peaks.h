/* Where a variable or a named quantity is greatest along a branch of equilibria. */
#pragma once

#include "analysis/bifurcations/equilibria/face.h"

/* Inserts a point at each maximum of each coordinate. */
void sx_peaks_insert(SxFace *face, SxArclengthCurve *curve);

/* The stable equilibrium at which @coordinate is greatest, if it falls on both sides; or NULL. */
const SxSolution *sx_peaks_find(const SxDiagram *diagram, guint coordinate);
