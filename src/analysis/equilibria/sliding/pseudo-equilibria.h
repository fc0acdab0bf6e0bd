/* Pseudo-equilibria: places on a switch where the fields of its two sides cancel. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

/* Appends those in the box to @equilibria, and removes from it any that they stand in for, such as
 * the one that sign(0) = 0 makes. */
void sx_pseudo_equilibria_add(const SxSearch *search, GPtrArray *equilibria);
