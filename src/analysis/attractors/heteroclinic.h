/* The loops of saddles that may attract orbits: heteroclinic cycles and networks, and homoclinic
 * loops. Immutable, so threads may share it. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/equilibria/equilibria.h"
#include "base/arena.h"

typedef struct {
    guint equilibrium; /* its index */
    const double *state;
    double expansion; /* the largest eigenvalue */
    double radius;    /* in box widths; an orbit that is nearer visits the saddle */
    int loop;         /* one that it lies on, or -1 */

    /* In the plane: the stable and the unstable eigenvector, and for the signs of a state's
     * coordinates along those, the loop that surely attracts it, or -1. */
    double axes[2][2];
    int quadrants[2][2];
} SxSaddle;

typedef struct {
    const SxSearch *search;
    GArray *saddles;  /* SxSaddle */
    GPtrArray *loops; /* each a GArray of the guint indices of its equilibria */
} SxSaddleLoops;

/* NULL if there are none. All arguments must outlive the result. */
SxSaddleLoops *sx_saddle_loops_find(SxArena *arena, const SxSearch *search,
                                    const GPtrArray *equilibria, const GPtrArray *cycles);

/* In the plane: whether @state lies on the positive side along one of the saddle's axes. */
gboolean sx_saddle_find_side(const SxSaddle *self, guint axis, const double *state);
