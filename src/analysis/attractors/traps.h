/* Spares orbits the slow end of their way to an equilibrium. */
#pragma once

#include "analysis/attractors/judge.h"

/* Widens the traps of @judge as far as trials show to be safe. It costs some hundred orbits. */
void sx_traps_widen(SxJudge *judge, GCancellable *cancellable);
