/* Finds every equilibrium in a box by interval arithmetic, and so proves that there is no other. */
#pragma once

#include "analysis/domain.h"
#include "numerics/interval.h"

typedef struct {
    gboolean complete;
    SxRange *box;     /* that the proof covers, if it is complete; else all that was searched */
    GPtrArray *roots; /* each an SxInterval for every variable; all are regular and distinct */
} SxProof;

/* The widest range that a proof tries, for a variable whose roots reach to @size. */
SxRange sx_proof_range(const SxDomain *domain, double size);

/* @sizes, for each variable, are those of the largest roots that are known. With @cannot_complete,
 * as where a singular root is known, it looks for roots briefly. */
SxProof *sx_proof_new(const SxSearch *search, const SxDomain *domain, const double *sizes,
                      gboolean cannot_complete);
void sx_proof_free(SxProof *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxProof, sx_proof_free)
