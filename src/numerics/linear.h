/* Small dense linear systems, singular ones included. Matrices are n × n, row by row. */
#pragma once

#include <glib.h>

typedef struct SxFactors SxFactors;

SxFactors *sx_factors_new(guint n);
void sx_factors_free(SxFactors *self);

/* Factors @matrix, whose unknowns have the typical sizes @scales (NULL for 1).
 * Returns FALSE, and leaves nothing to solve with, if an entry is not finite. */
gboolean sx_factors_set(SxFactors *self, const double *matrix, const double *scales);

guint sx_factors_rank(const SxFactors *self);

/* The unknowns from the best determined to the worst; those from the rank on are free. */
guint sx_factors_unknown(const SxFactors *self, guint place);

/* Free unknowns get 0, and surplus equations are ignored. The arrays may be the same. */
void sx_factors_solve(SxFactors *self, const double *right_side, double *solution);

/* Writes the inverse column by column, in the sense of sx_factors_solve(). */
void sx_factors_invert(SxFactors *self, double *columns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFactors, sx_factors_free)
