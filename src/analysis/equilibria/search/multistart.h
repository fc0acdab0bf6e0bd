/* Newton's method from many starts at once, confined to the domain. It belongs to one thread. */
#pragma once

#include "analysis/equilibria/search/equations.h"

typedef struct SxMultistart SxMultistart;

/* @equations must outlive the result. */
SxMultistart *sx_multistart_new(SxEquations *equations);
void sx_multistart_free(SxMultistart *self);

/* Moves each of @count states, one after another and each with its own roles, to where its steps
 * were shortest, or fills it with NaN if they never became short. Short steps also occur beside
 * poles and where two roots have just vanished, so the results must pass root-check.h. */
void sx_multistart_solve(SxMultistart *self, double *states, const guint8 *roles, guint count);

/* The linear systems solved so far, for callers that bound their work. */
guint64 sx_multistart_n_iterations(const SxMultistart *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxMultistart, sx_multistart_free)
