/* A delay equation linearised at an equilibrium: its characteristic roots, and the criticality of
 * its Hopf points. A delay that depends on the state is frozen at its value there, which leaves
 * the roots right. It belongs to one thread. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "numerics/continuation/arclength.h"

/* So many of the rightmost roots are reported, and watched along a branch. */
#define SX_N_CHARACTERISTIC_ROOTS 10

typedef struct SxLinearisation SxLinearisation;

/* @system may have free parameters, which then follow the variables in each state. @box gives the
 * variables' sizes. Each of @n_totals conserved totals has a root at 0, which is left out. */
SxLinearisation *sx_linearisation_new(SxSystem *system, const SxRange *box, guint n_totals);
void sx_linearisation_free(SxLinearisation *self);

/* The functions below use the state that was last set. */
void sx_linearisation_set(SxLinearisation *self, const double *state);

/* Writes SX_N_CHARACTERISTIC_ROOTS roots. Returns how many exist or were found; the rest are −∞,
 * or NaN if none was found. @work is as for sx_characteristic_roots_find(). */
guint sx_linearisation_find_roots(SxLinearisation *self, double complex *roots, double *work);

/* The root nearest to @guess, or NaN. */
double complex sx_linearisation_refine_root(SxLinearisation *self, double complex guess);

/* Whether the eigenvector of @root moves an amount that is 0, so that an oscillation along it would
 * make that negative. */
gboolean sx_linearisation_moves_absent(SxLinearisation *self, double complex root);

/* The largest derivative of a rate, or the inverse of the longest delay if that is less. */
double sx_linearisation_get_slow_rate(const SxLinearisation *self);

/* The real part of @root, with its noise. */
SxTestValue sx_linearisation_test_root(const SxLinearisation *self, double complex root);

/* As sx_hopf_coefficient(). NaN if a delay depends on the state. */
SxTestValue sx_linearisation_hopf_coefficient(SxLinearisation *self, double frequency);

/* Gives each of @equilibria its characteristic roots as eigenvalues, and the type that they show.
 */
void sx_linearisation_classify_all(const SxSearch *search, GPtrArray *equilibria);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLinearisation, sx_linearisation_free)
