/* An attractor, or another end that orbits can come to. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/equilibria/equilibria.h"

/* A value below this share of its range is 0 but for rounding. */
#define SX_EDGE_ROUNDING 1e-12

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
