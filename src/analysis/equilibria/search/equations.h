/* The equations "rates = 0" with their Jacobian, at many points at once, and with some variables
 * kept fixed. It belongs to one thread. */
#pragma once

#include "analysis/domain.h"
#include "model/tape/evaluator.h"
#include "numerics/sparse-lu.h"

/* What a variable does while the equations are solved. Arrays of roles are of guint8. */
typedef enum {
    SX_ROLE_FREE,
    SX_ROLE_HELD,    /* keeps its value; its equation must hold all the same */
    SX_ROLE_ON_FACE, /* stays at 0, and its equation is left out */
} SxRole;

typedef struct {
    const SxSearch *search;
    guint n;
    guint n_lanes; /* at least 8; fewer than the evaluator's most if the Jacobian is large */
    SxDomain *domain;
    double *units; /* of each variable; the box's widths until they are set at a state */

    /* The caller runs these, between setting the states and getting the results. */
    SxEvaluator *rates;
    SxEvaluator *jacobian;

    SxSparseMatrix slopes; /* the Jacobian that was last got */

    /* Private. */
    double **inputs;        /* of the rates, then of the Jacobian */
    const double **outputs; /* in the same order */
} SxEquations;

/* If @reduced, x' = x·g gives the equation g = 0. @search must outlive the result. */
SxEquations *sx_equations_new(const SxSearch *search, gboolean reduced);
void sx_equations_free(SxEquations *self);

void sx_equations_set_units_at(SxEquations *self, const double *state);

void sx_equations_set_state(SxEquations *self, guint lane, const double *state);

/* What @roles, which may be NULL, leaves out is 0. Returns whether the rest is finite. */
gboolean sx_equations_get_rates(const SxEquations *self, guint lane, const guint8 *roles,
                                double *rates);
gboolean sx_equations_get_slopes(SxEquations *self, guint lane, const guint8 *roles);

/* All three steps for one point, through lane 0. */
gboolean sx_equations_rates_at(SxEquations *self, const double *state, const guint8 *roles,
                               double *rates);
gboolean sx_equations_slopes_at(SxEquations *self, const double *state, const guint8 *roles);

/* The same, and writes the Jacobian row by row. */
gboolean sx_equations_jacobian_at(SxEquations *self, const double *state, const guint8 *roles,
                                  double *jacobian);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxEquations, sx_equations_free)
