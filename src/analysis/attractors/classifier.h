/* Finds the attractor that each of many starts leads to, for basins, persistence domains and regime
 * maps. It keeps a numbered list of the attractors that it has met. */
#pragma once

#include "analysis/cycles/cycles.h"

typedef enum {
    SX_ATTRACTOR_EQUILIBRIUM,
    SX_ATTRACTOR_CYCLE,
    SX_ATTRACTOR_HETEROCLINIC, /* a loop of saddles, or of one saddle */
    SX_ATTRACTOR_OTHER,        /* bounded motion without end: chaos, a torus, a centre's orbits */
    SX_ATTRACTOR_EXTINCT,      /* a variable falls to its threshold */
    SX_ATTRACTOR_ESCAPED,
    SX_ATTRACTOR_UNDECIDED,
} SxAttractorKind;

typedef struct {
    SxAttractorKind kind;
    int index;        /* among the equilibria, the cycles or the loops; -1 if it is not known */
    double *state;    /* a point of it; NULL if extinct, escaped or undecided */
    gboolean *absent; /* for each variable, whether it is 0 there; the extinct ones if extinct */

    gboolean varies;      /* the start decides where on a set of equilibria the orbit ends */
    const SxCycle *cycle; /* if it is one */
    GPtrArray *saddles;   /* the SxEquilibrium of a loop; otherwise NULL */
} SxAttractor;

/* Its word in JSON. */
const char *sx_attractor_kind_name(SxAttractorKind kind);
/* Its translated title. */
const char *sx_attractor_kind_title(SxAttractorKind kind);

/* Whether orbits go on for ever on it, with no population lost or tending to 0. */
gboolean sx_attractor_persists(const SxAttractor *self, const SxSystem *system);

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
