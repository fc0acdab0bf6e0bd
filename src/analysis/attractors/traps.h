/* Widens the trapping boxes round equilibria, so that orbits need not be followed through their
 * slow final approach. */
#pragma once

#include "analysis/attractors/criteria.h"

/* Widens the traps of @criteria as far as trials show to be safe. It costs some hundred orbits. */
void sx_traps_widen(SxCriteria *criteria, GCancellable *cancellable);
