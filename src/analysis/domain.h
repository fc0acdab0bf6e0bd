/* Where equilibria are sought, and the unit in which each variable's errors are measured there.
 *
 * A variable with a range stays in it, and its unit is the range's width. One without is "open": it
 * goes wherever its sign allows, and its unit is its own size. */
#pragma once

#include "analysis/search.h"
#include "integrate/record/summary.h"

typedef struct {
    gboolean open;
    SxRange limits;
    SxRange units; /* the least and the greatest */
    SxRange sizes; /* of an open variable: those that the model and the box suggest */
} SxDomain;

/* One for each variable. Free it with g_free(). */
SxDomain *sx_domain_new(const SxSearch *search);

gboolean sx_domain_is_open(const SxSearch *search, guint variable);
gboolean sx_domain_has_open_variable(const SxSearch *search);

static inline double
sx_domain_unit(const SxDomain *self, double value)
{
    return CLAMP(fabs(value), self->units.lo, self->units.hi);
}

/* Whether @range overlaps the limits of @variable, but for rounding. */
gboolean sx_domain_meets(const SxDomain *self, const SxSearch *search, guint variable,
                         SxRange range);

/* Whether every variable's range on an orbit does. */
gboolean sx_domain_meets_orbit(const SxDomain *self, const SxSearch *search,
                               const SxSummary *orbit);

/* Point number @index of a sequence in which each open variable spreads evenly over the decades. */
void sx_domain_scatter(const SxDomain *self, const SxSearch *search, guint index, double *state);

/* Writes a box in which to study the surroundings of @state. It is the search's own wherever that
 * holds the state and is not far too large. Returns whether it differs from that. */
gboolean sx_domain_surround(const SxDomain *self, const SxSearch *search, const double *state,
                            SxRange *box);
