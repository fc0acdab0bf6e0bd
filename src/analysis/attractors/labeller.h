/* Labels many starts on all threads, for the classifier. It works on the level set of the conserved
 * totals if the starts lie on it. Where orbits keep moving, it looks for cycles that were not
 * given, and labels those orbits again. */
#pragma once

#include "analysis/attractors/criteria.h"

typedef struct SxLabeller SxLabeller;

/* All arguments must outlive the result. */
SxLabeller *sx_labeller_new(SxArena *arena, const SxSearch *search, const GPtrArray *equilibria,
                            const GPtrArray *cycles);

/* @labels must start as zeros. The result does not depend on the threads. */
void sx_labeller_run(SxLabeller *self, const double *starts, guint count, SxOrbitLabel *labels,
                     GCancellable *cancellable);

/* By a label's index. The cycles that were given come first. */
const SxCycle *sx_labeller_get_cycle(const SxLabeller *self, int index);

/* The indices of a loop's equilibria, as guint. */
const GArray *sx_labeller_get_loop(const SxLabeller *self, int index);
