/* Natural-parameter continuation, for solutions that no smooth equations describe: an equilibrium
 * on a sliding line, or a cycle that has delays or very many variables. */
#pragma once

#include "analysis/bifurcations/family.h"

typedef struct {
    gboolean of_cycles;
    /* Returns NULL for a solution of another kind. */
    SxSolution *(*sample)(SxFamily *family, gconstpointer found, double value);
    double min_step; /* of the range */

    /* Gives the candidates at @value, from the @last solution. NULL for a whole search. */
    GPtrArray *(*find_next)(SxFamily *family, double value, gconstpointer last);
} SxNaturalContinuation;

/* The branch through @found, which belongs to the system at @value. */
SxBranch *sx_natural_continuation_run(SxFamily *family, const SxNaturalContinuation *method,
                                      gconstpointer found, double value);
