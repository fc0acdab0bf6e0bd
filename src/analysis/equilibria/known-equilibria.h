/* The search for equilibria when most are known, as along a parameter. */
#pragma once

#include "analysis/search.h"

typedef struct {
    gboolean (*has)(const double *state, gpointer data);
    gpointer data;
    guint variant; /* searches that differ in this try other starts */
} SxKnownEquilibria;

/* As sx_equilibria_find(), but it may leave out those that are @known, and ends after the first
 * round if that brings no others. */
GPtrArray *sx_equilibria_find_others(const SxSearch *search, const SxKnownEquilibria *known);
