/* Linear systems, singular ones included. Dense matrices are n × n, row by row. */
#pragma once

#include "numerics/sparse-lu.h"

typedef struct SxLu SxLu;

SxLu *sx_lu_new(guint n);
void sx_lu_free(SxLu *self);

/* Factors @matrix, whose unknowns have the typical sizes @scales (NULL for 1).
 * Returns FALSE, and leaves nothing to solve with, if an entry is not finite. */
gboolean sx_lu_factor(SxLu *self, const double *matrix, const double *scales);

/* The same for a matrix whose pattern holds the whole diagonal. If it is large, the time grows only
 * with its entries, as long as it is regular but for unknowns whose columns are all 0. The
 * other unknowns are then in no order of merit. */
gboolean sx_lu_factor_sparse(SxLu *self, const SxSparseMatrix *matrix, const double *scales);

guint sx_lu_rank(const SxLu *self);

/* The unknowns from the best determined to the worst; those from the rank on are free. */
guint sx_lu_unknown(const SxLu *self, guint position);

/* Free unknowns get 0, and surplus equations are ignored. The arrays may be the same. */
void sx_lu_solve(SxLu *self, const double *right_side, double *solution);

/* Writes the inverse column by column, in the sense of sx_lu_solve(). */
void sx_lu_invert(SxLu *self, double *columns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLu, sx_lu_free)
