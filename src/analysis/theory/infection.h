/* Splits the rates of the infected, while they are few, into new infections F and the rest V, so
 * that x′ = (F − V) x. Delayed values count as present ones. */
#pragma once

#include "model/algebra/symbolic.h"

typedef struct {
    guint count;
    const guint *infected;
    const SxNode **f; /* count × count, in terms of the other variables */
    const SxNode **v;
    gboolean has_infections; /* else F is 0 */

    /* For each of the infected, the healthy variable that it comes from; −1 if none loses by it. */
    int *donors;
    gboolean needs_contact; /* some new infections come of two different variables */
} SxInfection;

/* It borrows @infected, and its arrays are in @arena. */
SxInfection sx_infection_split(SxSymbolic *symbolic, const guint *infected, guint count,
                               SxArena *arena);

/* The variables that look like the infected, in order; it may be empty. With @strictly, only those
 * that gain what another variable loses. */
GArray *sx_infection_suggest(SxSystem *system, gboolean strictly);
