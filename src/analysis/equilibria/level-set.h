/* Carries results between a system and its reduction to a level set of the conserved totals. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/equilibria/equilibrium.h"
#include "model/structure/totals.h"

typedef struct {
    const SxSearch *whole;
    const SxTotals *totals;
    SxSearch search; /* of the reduced system */
} SxLevelSet;

/* NULL if the system of @whole, which must outlive the result, has no totals to hold. */
SxLevelSet *sx_level_set_new(const SxSearch *whole);
void sx_level_set_free(SxLevelSet *self);

void sx_level_set_reduce_state(const SxLevelSet *self, const double *state, double *reduced);
void sx_level_set_expand_state(const SxLevelSet *self, const double *reduced, double *state);

/* Whether @state, of the whole system, lies on it. */
gboolean sx_level_set_holds(const SxLevelSet *self, const double *state);

/* These take lists of SxEquilibrium or SxCycle, which may be NULL, and return new ones. Expanding
 * leaves out those on which an eliminated variable is out of bounds. */
GPtrArray *sx_level_set_reduce_equilibria(const SxLevelSet *self, const GPtrArray *equilibria);
GPtrArray *sx_level_set_reduce_cycles(const SxLevelSet *self, const GPtrArray *cycles);
GPtrArray *sx_level_set_expand_equilibria(const SxLevelSet *self, const GPtrArray *equilibria);
GPtrArray *sx_level_set_expand_cycles(const SxLevelSet *self, const GPtrArray *cycles);

/* Takes @box, which is of the reduced system. */
SxRange *sx_level_set_expand_box(const SxLevelSet *self, SxRange *box);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLevelSet, sx_level_set_free)
