/* Solves the equation of an implicit step, u = base + c f(t, u), by a modified Newton iteration:
 * the Jacobian and its factors are kept over many steps, for as long as the iteration converges. */
#pragma once

#include "integrate/state/error-floor.h"

typedef struct SxBdfCorrector SxBdfCorrector;

/* It borrows @position, whose coordinates and modes must keep their kinds. It reads the
 * tolerance of @scale, and keeps its damping up to date. */
SxBdfCorrector *sx_bdf_corrector_new(SxArena *arena, const SxPosition *position,
                                     SxStepScale *scale);

/* Sets the sizes against which changes are measured, from the position and from @ahead. */
void sx_bdf_corrector_set_scales(SxBdfCorrector *self, const double *ahead);

/* The largest of @changes, in units of the tolerance. */
double sx_bdf_corrector_norm(const SxBdfCorrector *self, const double *changes);

/* Improves the guess in @u, and returns whether it has converged. With @full_newton it takes a new
 * Jacobian in each iteration, and so converges from further away. */
gboolean sx_bdf_corrector_solve(SxBdfCorrector *self, double time, double c, const double *base,
                                double *u, gboolean full_newton);

/* Whether the last solution had a mode with c λ > 1. An implicit step damps such a mode, though it
 * grows, and so could hold an orbit still. An even number of them goes unseen. */
gboolean sx_bdf_corrector_hides_growth(const SxBdfCorrector *self);

/* A bound on the eigenvalues of the Jacobian that was last used. */
double sx_bdf_corrector_fastest_rate(const SxBdfCorrector *self);

/* The change of the position in one linearised step of Euler's implicit scheme. */
gboolean sx_bdf_corrector_estimate(SxBdfCorrector *self, double step, double *changes);

/* Whether the straight line from the position to @u at @time may pass over a narrow front. */
gboolean sx_bdf_corrector_passes_front(SxBdfCorrector *self, double time, const double *u);
