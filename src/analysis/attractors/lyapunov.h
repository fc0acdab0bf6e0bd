/* Lyapunov exponents: the rates at which nearby orbits diverge from a given one or converge to
 * it. */
#pragma once

#include "analysis/attractors/attractor.h"

#define SX_MAX_EXPONENTS 12

typedef struct {
    guint count; /* the largest ones: all of them, unless there are very many variables */
    double time; /* how far the orbit got; short of the duration if it ended early */

    /* An equilibrium or a cycle if they are those of the attractor that the orbit is bound for.
     * Otherwise undecided: they are averages over the time. */
    SxAttractorKind source;

    double
        rates[SX_MAX_EXPONENTS]; /* falling; NaN if the orbit ended at once, or the model jumps */
    double errors[SX_MAX_EXPONENTS]; /* margins; in chaos, two or three standard errors */
} SxLyapunov;

/* Averages along the orbit from @start at time 0, leaving out the first tenth of @duration.
 * Free the result with g_free(). */
SxLyapunov *sx_lyapunov_measure(const SxSearch *search, const double *start, double duration);

/* The same, unless the orbit is bound for a stable equilibrium or cycle, however slowly. */
SxLyapunov *sx_lyapunov_find(const SxSearch *search, GPtrArray *equilibria, GPtrArray *cycles,
                             const double *start, double duration);

/* Whether the largest exponent is positive beyond doubt. */
gboolean sx_lyapunov_suggests_chaos(const SxLyapunov *self);
