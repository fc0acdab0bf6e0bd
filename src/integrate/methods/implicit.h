/* Solves the equation of an implicit step, u = base + c f(t, u), by Newton's method with a matrix
 * that is kept while it serves. */
#pragma once

#include "integrate/state/position.h"

typedef struct SxImplicit SxImplicit;

/* It borrows @position, whose coordinates and modes must keep their kinds. */
SxImplicit *sx_implicit_new(const SxPosition *position, double tolerance);
void sx_implicit_free(SxImplicit *self);

/* Takes the sizes against which changes are measured from the position and from @ahead. */
void sx_implicit_weigh(SxImplicit *self, const double *ahead);

/* The largest of @changes, in units of the tolerance. */
double sx_implicit_measure(const SxImplicit *self, const double *changes);

/* Improves the guess in @u. Whether it has converged. With @patient it takes a new Jacobian in each
 * round, and so converges from further away. */
gboolean sx_implicit_solve(SxImplicit *self, double time, double c, const double *base, double *u,
                           gboolean patient);

/* The change of the position in one linearised step of Euler's implicit scheme. */
gboolean sx_implicit_estimate(SxImplicit *self, double step, double *changes);

/* Whether the straight way from the position to @u at @time may pass over a narrow front. */
gboolean sx_implicit_passes_front(SxImplicit *self, double time, const double *u);

/* The sizes of the Jacobian's diagonal. */
const double *sx_implicit_get_damping(const SxImplicit *self);
