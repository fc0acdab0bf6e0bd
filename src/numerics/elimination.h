/* Gaussian elimination on the leading columns of a matrix, row by row. The other columns are right
 * sides. */
#pragma once

#include <glib.h>

/* Makes the first @rows columns upper triangular. Returns the sign of that triangle's
 * determinant, with the exchanges of rows counted, or 0 if it is singular or not finite. */
int sx_elimination_run(double *matrix, guint rows, guint columns);

/* Solves the first @pivots rows for column @right_side; @solution gets @pivots numbers. */
void sx_elimination_solve(const double *matrix, guint columns, guint pivots, guint right_side,
                          double *solution);
