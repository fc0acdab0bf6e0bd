/* Iterates many orbits of a map through a window of steps, and notes what each covers and whether
 * it comes back to where it began. It belongs to one thread. */
#pragma once

#include "analysis/search.h"
#include "integrate/maps/iterator.h"

typedef struct {
    SxRow periods; /* the first return of each lane; 0 if there was none */
    SxRow gaps;    /* private */

    SxIterator *iterator;
    SxRow *least; /* a row for each variable */
    SxRow *greatest;

    /* Private. */
    const SxSearch *search;
    SxRow *marks;
    SxRow *reaches; /* how far from its mark a variable may return: downward, then upward */
} __attribute__((aligned(64))) SxMapSurvey;

/* @search must outlive the result. */
SxMapSurvey *sx_map_survey_new(SxArena *arena, const SxSearch *search, guint lanes);

/* The caller has started the first @count lanes of the iterator. */
void sx_map_survey_run(SxMapSurvey *self, guint count, guint steps);
