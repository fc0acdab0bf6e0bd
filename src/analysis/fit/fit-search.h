/* The best fit, from many starts at once: the first guess, and others scattered around it. Half of
 * them fit the early observations first, which lets a cycle of the wrong period lock on. Like any
 * such search it can miss a narrow minimum far from the guess. The same problem gives the same
 * result. */
#pragma once

#include "analysis/fit/descent.h"

#define SX_MAX_FIT_STARTS 1024

typedef struct {
    guint starts; /* 0 for as many as suit the model's cost */

    /* As in SxDescentOptions. */
    void (*progress)(const double *unknowns, gpointer data);
    gpointer data;
} SxFitSearchOptions;

typedef struct {
    double unknowns[SX_MAX_UNKNOWNS];
    double cost;
    guint starts;

    /* The lowest other minimum that lies well apart from this one; else its cost is infinite. */
    double rival[SX_MAX_UNKNOWNS];
    double rival_cost;
} SxBestFit;

/* Fails with a G_IO_ERROR if it is cancelled, or if no start gives an orbit. */
gboolean sx_fit_search(SxObjective *objective, const SxFitSearchOptions *options, SxBestFit *best,
                       GError **error);
