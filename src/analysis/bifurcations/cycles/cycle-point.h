/* A point on a branch of cycles: the solution, its tangent and its multipliers. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/mesh.h"
#include "analysis/bifurcations/cycles/collocation/multipliers.h"

typedef struct {
    SxPeriodicSolution *cycle;
    SxMeshUpdate *tangent;
    SxMultiplier *multipliers;
    double amplitude;
} SxCyclePoint;

/* Takes over @cycle, a corrected one. */
SxCyclePoint *sx_cycle_point_new(SxPeriodicSolution *cycle);
void sx_cycle_point_free(SxCyclePoint *self);

/* The parameter's part of the unit tangent. */
double sx_cycle_point_parameter_slope(const SxCyclePoint *self);

/* Predicts and corrects the cycle a step ahead, or at the end of the range if that comes first.
 * NULL if Newton's method fails, and otherwise @iterations gets how many it took. */
SxPeriodicSolution *sx_cycle_point_step(const SxCyclePoint *self, double step, guint *iterations);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCyclePoint, sx_cycle_point_free)
