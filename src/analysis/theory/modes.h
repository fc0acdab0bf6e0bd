/* How fast each wave grows on a uniform state of a lattice: the dispersion relation. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

typedef enum {
    SX_EDGES_RING,       /* mode k has k whole waves */
    SX_EDGES_REFLECTING, /* with these two it has k half waves */
    SX_EDGES_ABSORBING,
    SX_N_EDGES,
} SxEdges;

typedef struct {
    guint numbers[2];  /* k along the last index, and along the first if there are two */
    double wavenumber; /* in radians a site */
    double rate;       /* for a map, the logarithm of the multiplier's modulus */
    double frequency;
} SxWaveMode;

typedef struct {
    const char *problem; /* why there are none, translated; or NULL */
    SxEdges edges;
    gboolean is_grid;
    guint fastest;
    guint count;
    SxWaveMode modes[];
} SxDispersion;

/* NULL unless the model has a lattice on which @equilibrium is uniform. Free it with g_free(). */
SxDispersion *sx_dispersion_find(SxSystem *system, const SxEquilibrium *equilibrium);

/* Its word in JSON. */
const char *sx_edges_name(SxEdges edges);
