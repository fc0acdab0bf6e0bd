/* Where orbits end up: the stuff of basins, persistence domains and regimes. */
#pragma once

#include "analysis/cycles.h"

typedef enum {
    SX_ATTRACTOR_EQUILIBRIUM,
    SX_ATTRACTOR_CYCLE,
    SX_ATTRACTOR_OTHER,   /* bounded motion without end: chaos, a torus, a centre's orbits */
    SX_ATTRACTOR_EXTINCT, /* a variable falls to its threshold */
    SX_ATTRACTOR_ESCAPED,
    SX_ATTRACTOR_UNDECIDED,
} SxAttractorKind;

typedef struct {
    SxAttractorKind kind;
    int index;        /* among the equilibria or the cycles; -1 if it is none of those given */
    double *state;    /* a point of it; NULL if extinct, escaped or undecided */
    gboolean *absent; /* for each variable, whether it is 0 there; the extinct ones if extinct */
} SxAttractor;

/* Its word in JSON. */
const char *sx_attractor_kind_name(SxAttractorKind kind);
/* Its translated title. */
const char *sx_attractor_kind_title(SxAttractorKind kind);

typedef struct SxFates SxFates;

/* Copies @search, and keeps the system, @equilibria and @cycles alive. */
SxFates *sx_fates_new(const SxSearch *search, GPtrArray *equilibria, GPtrArray *cycles);
void sx_fates_free(SxFates *self);

/* Follows @count starts, one after another in @starts, from time 0 and on the search's threads,
 * and writes the index of each one's attractor. The result does not depend on the threads.
 * Returns FALSE, and writes nothing, if cancelled. */
gboolean sx_fates_decide(SxFates *self, const double *starts, guint count, guint *attractors,
                         GCancellable *cancellable);

/* The list only grows, and its entries stay where they are. It begins with the stable equilibria
 * and cycles, whether or not any start has reached them. */
guint sx_fates_n_attractors(const SxFates *self);
const SxAttractor *sx_fates_get_attractor(const SxFates *self, guint index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFates, sx_fates_free)
