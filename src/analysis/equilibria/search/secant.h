/* Continuation with a secant predictor, for curves of equilibria. Their Jacobian may have any rank,
 * even 0, so it gives no tangent for the pseudo-arclength method. Lengths are in box widths. */
#pragma once

#include "analysis/search.h"

#define SX_SECANT_FIRST_STEP 1e-3
#define SX_SECANT_MAX_STEP (1.0 / 64)

/* The largest correction, as a share of the step, on a smooth curve and at a corner. */
#define SX_SECANT_SMOOTH 0.06
#define SX_SECANT_CORNER 3

typedef struct {
    const SxSearch *search;

    /* Moves @state onto the curve without changing the variable @held. FALSE on failure. */
    gboolean (*correct)(double *state, guint held, gpointer data);
    gpointer data;
} SxSecant;

/* Steps from @from along @direction, no further than the edge of the box, and corrects. Returns
 * the correction as a share of the step, or NaN if there is no root or no room. */
double sx_secant_step(const SxSecant *self, const double *from, const double *direction,
                      double length, double *to);

/* Returns the whole curve through @state, as doubles, state after state. */
GArray *sx_secant_trace(const SxSecant *self, const double *state, const double *direction);

/* Whether the segment from @a to @b passes within @reach of @state. */
gboolean sx_secant_is_near(const SxSecant *self, const double *a, const double *b,
                           const double *state, double reach);
