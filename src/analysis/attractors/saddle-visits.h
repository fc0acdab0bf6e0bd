/* The visits of one orbit to the saddles of loops, which show whether a loop attracts it. */
#pragma once

#include "analysis/attractors/heteroclinic.h"

typedef struct SxSaddleVisits SxSaddleVisits;

/* @loops and @start must outlive the result. Free it with g_free(). */
SxSaddleVisits *sx_saddle_visits_new(const SxSaddleLoops *loops, const double *start);

/* These return the loop that attracts the orbit, or -1 if none is known to. */
int sx_saddle_visits_add_step(SxSaddleVisits *self, const SxStep *step);

/* For an orbit that has stopped or seems to rest, as one near a loop may do for any length of
 * time. */
int sx_saddle_visits_finish(const SxSaddleVisits *self);
