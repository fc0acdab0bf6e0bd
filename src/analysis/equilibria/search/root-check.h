/* Checks whether a point solves the equations as well as rounding allows. */
#pragma once

#include "analysis/equilibria/search/equations.h"

/* If @state is a root under @roles, returns TRUE and writes, unless @uncertainty is NULL, how far
 * rounding may have moved each coordinate. */
gboolean sx_root_check_residual(SxEquations *equations, const double *state, const guint8 *roles,
                                double *uncertainty);

/* Sets to 0 the coordinates that are 0 within @uncertainty, if @state remains a root. */
void sx_root_check_snap_to_zero(SxEquations *equations, double *state, const guint8 *roles,
                                const double *uncertainty);

/* Whether the rate of each variable that @roles puts on a face vanishes at @state, or tends to 0
 * where it reads 0/0 or 0·∞. @equations must not be the reduced ones. */
gboolean sx_root_check_rests_on_faces(SxEquations *equations, const double *state,
                                      const guint8 *roles);

/* Whether the Jacobian is singular, or missing, anywhere within @uncertainty of @state. */
gboolean sx_root_check_is_singular(SxEquations *equations, const double *state,
                                   const double *uncertainty);
