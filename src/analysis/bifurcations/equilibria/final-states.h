/* Where equilibria fill a line, as after an epidemic, no branch says which of them is reached. The
 * diagram then shows the state at which the first orbit comes to rest. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Adds the branches of those states, where they lie on no other. */
void sx_final_states_follow(SxFamily *family);
