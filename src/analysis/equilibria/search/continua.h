/* Curves and surfaces that consist of equilibria. It belongs to one thread. */
#pragma once

#include "analysis/equilibria/search/equations.h"

typedef struct SxContinua SxContinua;

/* @equations, not the reduced ones and confined to their box, must outlive the result. */
SxContinua *sx_continua_new(SxEquations *equations);
void sx_continua_free(SxContinua *self);

/* Whether the singular root @state is not isolated; its set is then traced, unless known. */
gboolean sx_continua_add(SxContinua *self, const double *state);

/* The same test, but nothing is traced. */
gboolean sx_continua_passes_through(SxContinua *self, const double *state);

/* Whether @state is on a curve traced so far, as nearly as its chords can tell. */
gboolean sx_continua_pass_by(const SxContinua *self, const double *state);

/* The connected sets, each a GPtrArray of curves as in SxEquilibrium. */
const GPtrArray *sx_continua_get_sets(const SxContinua *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxContinua, sx_continua_free)
