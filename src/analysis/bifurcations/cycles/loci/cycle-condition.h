/* Over two parameters, cycles form a surface. A kind of curve is one more condition on them. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/cycles/collocation/mesh.h"

#include <math.h>

/* A cycle on a curve. Its tangents have length 1, and run along the curve and across it. */
typedef struct {
    SxPeriodicSolution *cycle;
    SxMeshUpdate *along;
    SxMeshUpdate *across;
    double amplitude;
    double turn;  /* the angle between its tangent and that from which it was predicted */
    double level; /* of the condition's function */
    double slope; /* of that function, across the curve */

    /* What the condition says of it. */
    gboolean is_beyond_end; /* the equation holds, but no longer means this bifurcation */
    gboolean attracting;
    SxLoop loop;
    guint node;     /* that stands for the cycle */
    double test;    /* for the condition's own use */
    int adjustment; /* +1 or −1 if the level should rise or fall */
} SxLocusCycle;

/* The part of a change of the scaled parameters that is normal to the curve in their plane. */
static inline double
sx_locus_cycle_measure_across(const SxLocusCycle *self, const double change[2])
{
    const double *along = self->along->scaled_values;

    return fabs(along[0] * change[1] - along[1] * change[0]) / hypot(along[0], along[1]);
}

typedef struct {
    SxBifurcationType type;

    /* A smooth function that is 0 on the curve, or NaN. @invader is as in SxBifurcation. */
    double (*evaluate)(const SxPeriodicSolution *cycle, int invader);
    gboolean has_free_level; /* the function is not 0 but held constant, between adjustments */

    void (*describe)(SxLocusCycle *point, int invader);

    /* Whether a point of codimension two lies between two neighbours, and which. May be NULL. */
    gboolean (*find_point)(const SxLocusCycle *a, const SxLocusCycle *b, SxCodim2Type *type);
} SxCycleCondition;

extern const SxCycleCondition sx_cycle_fold_condition;
extern const SxCycleCondition sx_doubling_condition;
extern const SxCycleCondition sx_torus_condition;
extern const SxCycleCondition sx_invasion_condition;
extern const SxCycleCondition sx_loop_condition;
