/* Sums of the variables that the flow conserves, such as S + I + R. Equilibria, cycles and diagrams
 * are those of the level set on which the first orbit starts. Immutable, so threads may share it.
 */
#pragma once

#include "base/counted.h"
#include "model/system.h"

/* Totals are not sought in a larger model. */
#define SX_MAX_VARIABLES_WITH_TOTALS 256

typedef struct {
    double *coefficients; /* for each variable; not negative where that can be arranged */
    double value;         /* NaN if there is no start to give one */
} SxTotal;

typedef struct SxTotals SxTotals;

/* Those that hold at the present parameter values; NULL if there are none. */
SxTotals *sx_system_get_totals(SxSystem *self);

/* Those that hold for all values of the @freed parameters; NULL likewise. */
SxTotals *sx_totals_find(SxSystem *system, const SxFreeParameter *freed, guint n_freed);

SX_DECLARE_COUNTED(SxTotals, sx_totals)

guint sx_totals_count(const SxTotals *self);
const SxTotal *sx_totals_get(const SxTotals *self, guint index);

/* Whether @self, which may be NULL, has values to hold. */
gboolean sx_totals_are_held(const SxTotals *self);

/* Each total gives one variable in terms of the rest. This lists the variables that are kept, and
 * then those that are given. */
const guint *sx_totals_get_order(const SxTotals *self);

/* Whether the totals give @variable. The study's preferred ones are kept if possible. */
gboolean sx_totals_give(const SxTotals *self, guint variable);

/* The most that @variable can be on the level set while no amount is negative; may be infinite. */
double sx_totals_bound(const SxTotals *self, const SxSystem *system, guint variable);

/* Moves @state onto the level set, by the variables that the totals give. */
void sx_totals_complete(const SxTotals *self, double *state);

/* Likewise for a direction within the level set. */
void sx_totals_complete_direction(const SxTotals *self, double *direction);

/* The flow on the level set. Its model has only the kept variables; the given ones come first
 * among its quantities. */
SxSystem *sx_system_reduce(SxSystem *self, SxTotals *totals);

/* NULL unless @self was made by sx_system_reduce(). */
SxSystem *sx_system_get_whole(const SxSystem *self);
SxTotals *sx_system_get_held_totals(const SxSystem *self);
