/* A regime: the attractors that a model has, told apart only by kind, by which populations are
 * present, by chaos and, in a map or a forced flow, by period. */
#pragma once

#include "analysis/attractors/classifier.h"
#include "base/counted.h"

#define SX_LONG_PERIOD 9

typedef struct {
    SxAttractorKind kind;
    guint count;      /* of such attractors */
    guint period;     /* in steps or periods of the forcing, up to SX_LONG_PERIOD; else 0 */
    gboolean *absent; /* as in SxAttractor */
    gboolean chaotic; /* of other lasting motion: nearby orbits part exponentially */
} SxOutcome;

typedef struct {
    guint dimension;
    guint n_outcomes; /* at least 1; undecided only if there is nothing else */
    SxOutcome *outcomes;
} SxRegime;

/* Finds it from the stable equilibria and cycles, and the attractors that a few starts reach. */
SxRegime *sx_regime_find(const SxSearch *search);

SxRegime *sx_regime_new_undecided(guint dimension);

/* Regimes are immutable and counted. */
SX_DECLARE_COUNTED(SxRegime, sx_regime)

/* A total order; 0 if they are the same regime. */
int sx_regime_compare(const SxRegime *a, const SxRegime *b);

/* A translated phrase, such as "equilibrium without y, or cycle". Plain text. */
char *sx_regime_describe(const SxRegime *self, const SxModel *model);
