/* The starting points of the search for equilibria: a list of states, each with its roles. */
#pragma once

#include "analysis/equilibria/search/equations.h"

typedef struct {
    const SxSearch *search;
    const SxDomain *domain;
    guint count;
    GArray *states; /* doubles, state after state */
    GArray *roles;  /* guint8, likewise */
} SxGuesses;

SxGuesses *sx_guesses_new(const SxEquations *equations);
void sx_guesses_free(SxGuesses *self);

/* Adds @state, moved into the domain. Populations that are 0 in it stay on their face. */
void sx_guesses_add(SxGuesses *self, const double *state);

/* Adds starts all over the domain and its faces, those on the most faces first. Each @round has
 * other ones. */
void sx_guesses_add_scattered(SxGuesses *self, guint round);

/* Adds starts on either side of @root, at distances from a quarter of a unit down to where
 * roots merge, in the direction in which @equations change least: a second root close by would lie
 * there. */
void sx_guesses_add_beside(SxGuesses *self, SxEquations *equations, const double *root);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxGuesses, sx_guesses_free)
