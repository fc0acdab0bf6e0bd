/* The visits of one orbit to the saddles of loops, which show whether a loop attracts it. */
#pragma once

#include "analysis/attractors/heteroclinic.h"

typedef struct SxItinerary SxItinerary;

/* @loops and @start must outlive the result. Free it with g_free(). */
SxItinerary *sx_itinerary_new(const SxSaddleLoops *loops, const double *start);

/* These return the loop that attracts the orbit, or -1 if none is known to. */
int sx_itinerary_add_step(SxItinerary *self, const SxStep *step);

/* For an orbit that has stopped, or seems to rest: near a loop, it may do so for any time. */
int sx_itinerary_finish(const SxItinerary *self);
