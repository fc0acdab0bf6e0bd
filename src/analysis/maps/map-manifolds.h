/* The one-dimensional manifolds of a map's saddles. They are curves, though no orbit runs along
 * them. Each function returns those as GArrays of doubles, state after state, in no order. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

/* The saddle must have one multiplier outside the unit circle. */
GPtrArray *sx_map_unstable_manifold_grow(const SxSearch *search, const SxEquilibrium *saddle);

/* It must have one inside. If the map is not invertible, this is the stable set: all that is
 * mapped onto the manifold, in however many pieces. */
GPtrArray *sx_map_stable_manifold_grow(const SxSearch *search, const SxEquilibrium *saddle);

/* For those two: writes the point at @distance, in box widths, along an eigenvector. */
static inline void
sx_map_manifold_leave_saddle(const SxSearch *search, const SxEquilibrium *saddle, guint index,
                             double distance, double *state)
{
    guint n = saddle->dimension;

    for (guint i = 0; i < n; i++)
        state[i] = creal(saddle->eigenvectors[index * n + i]);

    double factor = distance / sx_search_length(search, state);
    for (guint i = 0; i < n; i++)
        state[i] = saddle->state[i] + factor * state[i];
}

/* Likewise: how far @state lies outside the box; infinite at a negative amount or with no value. */
static inline double
sx_map_manifold_excess(const SxSearch *search, const double *state)
{
    for (guint i = 0; i < sx_search_dimension(search); i++) {
        if (isnan(state[i]) || (state[i] < -1e-12 * sx_search_width(search, i) &&
                                sx_system_is_nonnegative(search->system, i)))
            return INFINITY;
    }
    return sx_search_excess(search, state);
}
