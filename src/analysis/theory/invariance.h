/* A numerical test, not a proof, of whether the flow keeps orbits inside the study's regions. */
#pragma once

#include "analysis/search.h"

typedef enum {
    SX_INVARIANCE_HOLDS, /* no leak at any point tested */
    SX_INVARIANCE_LEAKS,
    SX_INVARIANCE_UNTESTED, /* no point of its boundary was found */
} SxInvarianceVerdict;

typedef struct {
    SxInvarianceVerdict verdict;
    guint n_tested; /* points of the boundary */
    guint n_leaking;

    /* NULL unless it leaks. */
    double *worst;   /* where the flow points most steeply outward; in the box if possible */
    double time;     /* when it does, if the model depends on time */
    SxRange *extent; /* for each variable, the range of the leaking points */
} SxInvariance;

/* Returns an SxInvariance for each region, in order. Where a region goes on without end
 * into negative populations, that part is left out. */
GPtrArray *sx_invariance_test(const SxSearch *search);

/* map-invariance.c: the result that the above gives for one region of a map. Its points are those
 * inside the region, and they leak if one step takes them out. */
SxInvariance *sx_invariance_test_by_steps(const SxSearch *search, guint region);
