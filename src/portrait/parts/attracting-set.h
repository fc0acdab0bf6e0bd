/* The attracting set, approximated by the image of the box under the flow, as a part of a
 * portrait. */
#pragma once

#include "portrait/part.h"

/* Returns an SxAttractingSet, finer each round. */
gpointer sx_attracting_set_compute(SxPartJob *job);
void sx_attracting_set_free(SxAttractingSet *self);
