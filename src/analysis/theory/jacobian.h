/* The Jacobian at an equilibrium, in numbers and in symbols. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "model/algebra/symbolic.h"

/* Formulas are given for matrices of up to so many rows. */
#define SX_MAX_SYMBOLIC_ROWS 8

/* That of the rates, or of a map's next values. A delay equation has no rows for its delayed
 * values, but has their columns. It has no rows at all on a sliding line. All is in @arena. */
SxMatrix sx_jacobian_find(SxSystem *system, const SxEquilibrium *equilibrium,
                          gboolean with_formulas, SxArena *arena);

typedef struct {
    double trace;
    double determinant;
} SxInvariants;

/* The sum and the product of the eigenvalues, so those of the level set if totals are held. NaN for
 * a delay equation. */
SxInvariants sx_jacobian_get_invariants(const SxModel *model, const SxEquilibrium *equilibrium);
