/* Finds the attractor that each of many starts leads to, for basins, persistence domains and regime
 * maps. It keeps a numbered list of the attractors that it has met. */
#pragma once

#include "analysis/attractors/attractor.h"

typedef struct SxClassifier SxClassifier;

/* Copies @search, and keeps the system, @equilibria and @cycles alive. */
SxClassifier *sx_classifier_new(const SxSearch *search, GPtrArray *equilibria, GPtrArray *cycles);
void sx_classifier_free(SxClassifier *self);

/* Follows @count starts, one after another in @starts, from time 0 and on the search's threads, and
 * writes the index of each one's attractor. The result does not depend on the threads. Cycles that
 * the starts lead to are found, if they were not given. Returns FALSE, and writes nothing, if
 * cancelled. */
gboolean sx_classifier_classify(SxClassifier *self, const double *starts, guint count,
                                guint *attractors, GCancellable *cancellable);

/* Moves @start onto the totals' level set. Returns FALSE if that makes an amount negative. */
gboolean sx_classifier_complete_start(SxSystem *system, double *start);

/* The list only grows, and its entries stay where they are. It begins with the stable equilibria
 * and cycles, whether or not any start has reached them. */
guint sx_classifier_n_attractors(const SxClassifier *self);
const SxAttractor *sx_classifier_get_attractor(const SxClassifier *self, guint index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxClassifier, sx_classifier_free)
