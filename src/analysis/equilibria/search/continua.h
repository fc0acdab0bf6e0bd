/* Curves and surfaces that consist of equilibria. It belongs to one thread. */
#pragma once

#include "analysis/equilibria/search/multistart.h"
#include "analysis/equilibria/search/secant.h"

typedef struct {
    SxEquations *equations; /* not the reduced ones */
    GPtrArray *sets;        /* the connected ones, each a GPtrArray of curves as in SxEquilibrium */

    /* Private. */
    const SxSearch *search;
    guint n;
    SxMultistart *multistart;
    SxSecant secant;
    GPtrArray *surface; /* one of the sets, or NULL */
    guint n_curves;
} SxContinua;

/* @search must be confined to its box, and outlive the result. */
SxContinua *sx_continua_new(const SxSearch *search);
void sx_continua_free(SxContinua *self);

/* Whether the singular root @state is not isolated; its set is then traced, unless known. */
gboolean sx_continua_add(SxContinua *self, const double *state);

/* The same test, but nothing is traced. */
gboolean sx_continua_pass_through(const SxSearch *search, const double *state);

/* Whether @state is on a curve traced so far, as nearly as its chords can tell. */
gboolean sx_continua_pass_by(const SxContinua *self, const double *state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxContinua, sx_continua_free)
