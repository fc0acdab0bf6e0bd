/* The equations "rates = 0" in interval arithmetic, with Krawczyk's test for a unique root.
 * A box has an interval for each variable. It belongs to one thread. */
#pragma once

#include "analysis/domain.h"
#include "numerics/interval.h"

typedef enum {
    SX_ROOTS_NONE,
    SX_ROOTS_ONE, /* or none: the root may lie just outside */
    SX_ROOTS_UNKNOWN,
} SxRootCount;

typedef struct SxKrawczyk SxKrawczyk;

/* @domain must outlive the result. */
SxKrawczyk *sx_krawczyk_new(SxSystem *system, const SxDomain *domain);
void sx_krawczyk_free(SxKrawczyk *self);

/* Whether x' = x·g is solved as g = 0, so that the face x = 0 must be searched by itself. */
gboolean sx_krawczyk_divides(const SxKrawczyk *self, guint variable);

/* From here on, the variables that are @absent stay 0 and their equations are left out. */
void sx_krawczyk_set_face(SxKrawczyk *self, const gboolean *absent);

/* Shrinks @box without losing a root. If it finds one, @box encloses it tightly. */
SxRootCount sx_krawczyk_count(SxKrawczyk *self, SxInterval *box);

/* After a count that left the answer unknown: how much of the uncertainty in the equations comes
 * from the width of @variable. NaN if the Jacobian had no bounds. */
double sx_krawczyk_smear(const SxKrawczyk *self, const SxInterval *box, guint variable);

/* Whether the rates have no zero within @radii of @state. */
gboolean sx_krawczyk_excludes(SxKrawczyk *self, const double *state, const double *radii);

/* Whether they have exactly one there, or within rounding of there. It sets the face. */
gboolean sx_krawczyk_confirms(SxKrawczyk *self, const double *state, const double *radii);

/* Interval operations so far. */
double sx_krawczyk_get_work(const SxKrawczyk *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxKrawczyk, sx_krawczyk_free)
