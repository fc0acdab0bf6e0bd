/* Guessing what an unknown word was meant to be. */
#pragma once

#include <glib.h>

/* Each gives NULL if it has no guess. @known is a list of strings. */

/* The same word in another case or alphabet: K for k, alpha for α, k1 for k_1. */
const char *sx_suggest_respelling(const char *word, const GPtrArray *known);

/* A word that is one typo away. */
const char *sx_suggest_near_miss(const char *word, const GPtrArray *known);

/* Known words run together: x*y for xy. */
char *sx_suggest_product(const char *word, const GPtrArray *known);

/* A new coefficient before known words: a*x*y for axy, beta*S for betaS. */
char *sx_suggest_coefficient(const char *word, const GPtrArray *known);

/* The known word of which a letter was typed twice, as in sinn; or NULL. */
const char *sx_suggest_undoubled(const char *word, const GPtrArray *known);

/* "delta" for δ or Δ; NULL if @letter is not Greek. */
const char *sx_suggest_greek_name(gunichar letter);
