/* Finds the attractors of many starts, on all threads. It works on the level set of the conserved
 * totals if the starts lie on it, and finds the cycles that were not given. */
#pragma once

#include "analysis/attractors/judge.h"

typedef struct SxClassifier SxClassifier;

/* All three arguments must outlive the result. */
SxClassifier *sx_classifier_new(const SxSearch *search, const GPtrArray *equilibria,
                                const GPtrArray *cycles);
void sx_classifier_free(SxClassifier *self);

/* @verdicts must start as zeros. The result does not depend on the threads. */
void sx_classifier_run(SxClassifier *self, const double *starts, guint count, SxVerdict *verdicts,
                       GCancellable *cancellable);

/* By a verdict's index. The cycles that were given come first. */
const SxCycle *sx_classifier_get_cycle(const SxClassifier *self, int index);

/* The indices of a loop's equilibria, as guint. */
const GArray *sx_classifier_get_loop(const SxClassifier *self, int index);
