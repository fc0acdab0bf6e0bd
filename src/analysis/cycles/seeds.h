/* The starts from which cycles are sought. The functions append
 * states, one after another, to @seeds, a GArray of doubles. */
#pragma once

#include "analysis/cycles/cycle.h"

/* A box from the sizes at which a forced model's orbits settle. It keeps the ranges that the model
 * gives, unless they are far wider. Free it with g_free(). */
SxRange *sx_seeds_find_box(const SxSearch *search);

/* Adds up to @most points of @hints, which are earlier cycles or NULL, and up to @most of the
 * study's starts. */
void sx_seeds_add_known(const SxSearch *search, const GPtrArray *hints, guint most, GArray *seeds);

void sx_seeds_scatter(const SxSearch *search, guint count, GArray *seeds);

/* States from which some populations are absent. */
void sx_seeds_add_faces(const SxSearch *search, GArray *seeds);

/* States at many distances from @state. */
void sx_seeds_surround(const SxSearch *search, const double *state, guint count, GArray *seeds);
