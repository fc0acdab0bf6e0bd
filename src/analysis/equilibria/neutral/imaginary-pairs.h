/* The stability of an equilibrium with several pairs of imaginary eigenvalues. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

/* +1 if some orbits near it leave, -1 if all fall into it, and 0 if they stay. Its first 2 ×
 * @n_pairs eigenvalues are imaginary, and the others decay. */
int sx_imaginary_pairs_drift(const SxSearch *search, const SxEquilibrium *equilibrium,
                             guint n_pairs);
