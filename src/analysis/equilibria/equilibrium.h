/* An equilibrium with its type and its eigenvalues. */
#pragma once

#include "analysis/search.h"
#include "numerics/eigen.h"

typedef enum {
    SX_EQUILIBRIUM_NON_ISOLATED,
    SX_EQUILIBRIUM_DEGENERATE,
    SX_EQUILIBRIUM_SADDLE,
    SX_EQUILIBRIUM_CENTER,
    SX_EQUILIBRIUM_STABLE_FOCUS,
    SX_EQUILIBRIUM_UNSTABLE_FOCUS,
    SX_EQUILIBRIUM_STABLE_NODE,
    SX_EQUILIBRIUM_UNSTABLE_NODE,
    SX_EQUILIBRIUM_STABLE_PSEUDO, /* on a sliding line; the eigenvalue across it is infinite */
    SX_EQUILIBRIUM_UNSTABLE_PSEUDO,
} SxEquilibriumType;

typedef struct {
    SxEquilibriumType type;
    guint dimension;
    double *state;
    gboolean of_map;              /* its eigenvalues are multipliers, by falling modulus */
    guint n_eigenvalues;          /* the dimension, less the totals held; with delays, any number */
    double complex *eigenvalues;  /* by falling real part; NaN where there is no Jacobian */
    double complex *eigenvectors; /* unit vectors, one after another */
    GPtrArray *curves; /* if non-isolated, the set: each a GArray of doubles, state after state */
} SxEquilibrium;

/* An empty list that owns its SxEquilibrium. */
GPtrArray *sx_equilibria_new(void);
GPtrArray *sx_equilibria_copy(const GPtrArray *equilibria);

/* Its type and eigenvalues are still to be filled in. */
SxEquilibrium *sx_equilibrium_new(guint dimension, const double *state);

/* Makes room for @count eigenvalues and their vectors, all 0. */
void sx_equilibrium_resize(SxEquilibrium *self, guint count);
void sx_equilibrium_free(SxEquilibrium *self);

/* Whether it is known to attract all that is near. */
gboolean sx_equilibrium_is_stable(const SxEquilibrium *self);

/* The rate at which the direction of one eigenvalue grows: its real part, or for a map the
 * logarithm of its modulus. */
double sx_equilibrium_growth_rate(const SxEquilibrium *self, guint index);

/* How many eigenvalues grow as time runs in @direction, +1 or -1. Neutral ones do not. */
guint sx_equilibrium_n_growing(const SxEquilibrium *equilibrium, int direction);

/* Whether all eigenvalues decay as time runs in @direction. */
gboolean sx_equilibrium_attracts(const SxEquilibrium *equilibrium, int direction);

/* Whether eigenvalue @index has an imaginary part, and a real part that is only rounding. */
gboolean sx_equilibrium_is_imaginary(const SxEquilibrium *self, guint index);

/* Whether it has one imaginary pair of eigenvalues, no other on the axis, and is no centre. */
gboolean sx_equilibrium_is_hopf_point(const SxEquilibrium *self);

/* In box widths; to the nearest point of its curves if it is not isolated. */
double sx_equilibrium_distance(const SxEquilibrium *self, const SxSearch *search,
                               const double *state);

/* Its name in JSON. */
const char *sx_equilibrium_type_name(SxEquilibriumType type);
/* Its translated title. */
const char *sx_equilibrium_type_title(SxEquilibriumType type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxEquilibrium, sx_equilibrium_free)
