/* What an equilibrium is where its eigenvalues cannot tell, and Poincaré's index. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

typedef enum {
    SX_DEGENERATE_UNRESOLVED,
    SX_DEGENERATE_SADDLE_NODE,
    SX_DEGENERATE_CUSP,
    SX_DEGENERATE_SADDLE,
    SX_DEGENERATE_STABLE_NODE,
    SX_DEGENERATE_UNSTABLE_NODE,
    SX_DEGENERATE_MONODROMIC, /* orbits wind round it: a focus or a center */
    SX_DEGENERATE_ELLIPTIC,   /* it has one elliptic sector and one hyperbolic */
    SX_DEGENERATE_SINK,       /* these two have no linear part */
    SX_DEGENERATE_SOURCE,
} SxDegenerateKind;

typedef struct {
    SxDegenerateKind kind; /* unresolved too if it is not degenerate */
    double order;          /* of the leading term of the flow on the centre manifold; or NaN */
    double index;          /* NaN unless it is an isolated equilibrium of a planar flow */
} SxLocalType;

/* Quick enough to call for each equilibrium that is shown. */
SxLocalType sx_local_type_find(SxSystem *system, const SxEquilibrium *equilibrium);

/* Its name in JSON; NULL if it is unresolved. */
const char *sx_degenerate_kind_name(SxDegenerateKind kind);

/* The translated title of @equilibrium, by its @kind if that is resolved. */
const char *sx_degenerate_kind_title(SxDegenerateKind kind, const SxEquilibrium *equilibrium);
