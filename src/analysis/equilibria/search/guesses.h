/* The starting points of the search for equilibria: a list of states, each with its roles. */
#pragma once

#include "analysis/equilibria/search/equations.h"

typedef struct {
    SxEquations *equations;
    const SxSearch *search;
    const SxDomain *domain;
    guint count;
    GArray *states; /* doubles, state after state */
    GArray *roles;  /* guint8, likewise */
} SxGuesses;

/* Starts all over the domain and its faces, those on the most faces first. Each @round has other
 * ones, and so has each @variant. The first also has the study's starts and @hints, which holds
 * SxEquilibrium or is NULL. */
SxGuesses *sx_guesses_new(SxEquations *equations, guint round, guint variant,
                          const GPtrArray *hints);
void sx_guesses_free(SxGuesses *self);

/* Adds starts on either side of @root, at distances from a quarter of a unit down to where
 * roots merge, in the direction in which the equations change least: a second root close by would
 * lie there. */
void sx_guesses_add_beside(SxGuesses *self, const double *root);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxGuesses, sx_guesses_free)
