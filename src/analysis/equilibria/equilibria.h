/* Every equilibrium in a domain, classified. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

/* Returns SxEquilibrium, ordered by state; none for a model that depends on time, and none
 * at which a variable is alive below its threshold.
 * @hints, an earlier result or NULL, adds starting guesses. */
GPtrArray *sx_equilibria_find(const SxSearch *search, const GPtrArray *hints);

/* The order of that list, by state, for g_ptr_array_sort(). */
int sx_equilibria_compare(gconstpointer a, gconstpointer b);

/* The result of a search that has been checked by interval arithmetic. */
typedef struct {
    GPtrArray *equilibria;
    gboolean complete; /* it is proved that the box holds no others */
    SxRange *box;      /* that was searched */
} SxVerifiedEquilibria;

/* As sx_equilibria_find(), but it may take a second. */
SxVerifiedEquilibria *sx_verified_equilibria_new(const SxSearch *search, const GPtrArray *hints);
void sx_verified_equilibria_free(SxVerifiedEquilibria *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxVerifiedEquilibria, sx_verified_equilibria_free)
