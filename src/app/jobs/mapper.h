/* Keeps a session's regime map current, in the background and round by round. Main thread only. */
#pragma once

#include "figure/figure.h"

typedef struct SxMapper SxMapper;

/* Runs whenever there is another map, or it has gone stale or become current again. */
typedef void (*SxMapperChanged)(gpointer data);

SxMapper *sx_mapper_new(SxMapperChanged changed, gpointer data);
void sx_mapper_free(SxMapper *self);

/* Works towards the map that @system's document chooses. NULL stops the work. */
void sx_mapper_follow(SxMapper *self, SxSystem *system);

/* The newest map of the chosen parameters, if any, with its curves once they are found. It is
 * outdated while it is of other equations, values or ranges. */
SxParameterResults sx_mapper_get_results(const SxMapper *self);

/* From 0 to 1; 1 also while there is no work. */
double sx_mapper_get_progress(const SxMapper *self);
