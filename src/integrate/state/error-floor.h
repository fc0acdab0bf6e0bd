/* A step's error in a variable is measured against the variable's size plus a floor. The floor
 * comes from the orbit alone, so that a change of units changes nothing. It is a share of the
 * variable's peak, and is raised where relative accuracy cannot be had: where a rate is mostly
 * rounding error, and where a variable rises from 0 too flatly for the method's order. */
#pragma once

#include "integrate/state/position.h"

typedef struct SxErrorFloors SxErrorFloors;

SxErrorFloors *sx_error_floors_new(SxArena *arena, SxSystem *system);

/* The size and the tolerance of the steps that a method is taking. */
typedef struct {
    double size;
    double tolerance;

    /* For an implicit method, the rate |∂f/∂u| at which each variable damps an error. Else NULL. */
    const double *damping;
} SxStepScale;

/* Lowers the floors of the variables that have fallen far below their peaks. Whether any had. */
gboolean sx_error_floors_lower(SxErrorFloors *self, SxPosition *position, SxStepScale scale);

/* For when steps keep failing: raises the floors to what rounding in the rates allows. */
void sx_error_floors_allow_rounding(SxErrorFloors *self, SxPosition *position, SxStepScale scale);

/* Raises the floors of the variables that are at an onset: within a share of @time_left they will
 * far exceed their present values. A living population counts only with @populations. Returns
 * whether any floor was raised. */
gboolean sx_error_floors_allow_onset(SxErrorFloors *self, SxPosition *position, double time_left,
                                     gboolean populations);
