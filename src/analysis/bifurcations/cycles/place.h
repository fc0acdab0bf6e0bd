/* A cycle on its branch, with all that is known of it. */
#pragma once

#include "analysis/bifurcations/cycles/floquet.h"
#include "analysis/bifurcations/cycles/warp.h"

typedef struct {
    SxLoop *loop;
    SxWarp *tangent;
    SxMultiplier *multipliers;
    double girth; /* how far it is from being an equilibrium, or two turns of a shorter cycle */
} SxPlace;

/* Takes over @loop, a corrected one. */
SxPlace *sx_place_new(SxLoop *loop);
void sx_place_free(SxPlace *self);

/* The level's share of the tangent. */
double sx_place_pace(const SxPlace *self);

/* The loop a step ahead, or at the end of the range if that comes first. NULL if Newton's method
 * fails, and otherwise @iterations gets how many it took. */
SxLoop *sx_place_reach(const SxPlace *self, double step, guint *iterations);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPlace, sx_place_free)
