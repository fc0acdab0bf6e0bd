/* The values of a model's named quantities. */
#pragma once

#include "model/system.h"

typedef struct {
    const SxDefinition *definition;
    double value;
} SxNamedValue;

/* Returns SxNamedValue: the quantities that depend on the state, at @state and time 0. */
GArray *sx_quantities_list(SxSystem *system, const double *state);

/* Likewise those that depend on parameters and on nothing else, as R0 = beta/gamma does. */
GArray *sx_quantities_list_constants(SxSystem *system);
