/* Lyapunov exponents: the rates at which orbits beside a given one leave it or close in. */
#pragma once

#include "analysis/search.h"

typedef struct {
    guint count;    /* the largest ones: all of them, unless there are very many variables */
    double time;    /* how far the orbit got; short of the duration if it ended early */
    double rates[]; /* falling; NaN if the orbit ended at once, or the model jumps */
} SxLyapunov;

/* Averages along the orbit from @start at time 0, leaving out the first tenth of @duration.
 * Free the result with g_free(). */
SxLyapunov *sx_lyapunov_measure(const SxSearch *search, const double *start, double duration);
