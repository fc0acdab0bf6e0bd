/* Follows what Newton's method on smooth equations cannot: an equilibrium on a sliding line, or a
 * cycle that slides or is reset. */
#pragma once

#include "analysis/bifurcations/family.h"

typedef struct {
    /* All such things in the member at @value, given those a step before. */
    GPtrArray *(*find)(SxFamily *family, double value, const GPtrArray *hints);
    /* NULL for one that does not count. */
    SxSolution *(*sample)(SxFamily *family, gconstpointer found, double value);
    double min_step; /* of the range */
} SxStepping;

/* The branch through @found, which belongs to the member at @value. */
SxBranch *sx_stepping_follow(SxFamily *family, const SxStepping *method, gconstpointer found,
                             double value);
