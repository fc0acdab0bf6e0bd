/* Beside a boundary of model/noise/boundaries.h, a normal step would often cross it, and cutting
 * that off would add to the mean. There the distance is drawn instead from a law with the right
 * mean and variance that cannot cross: Andersen's quadratic-exponential scheme. */
#pragma once

#include "integrate/noise/ito/ito-stages.h"

typedef struct SxBoundaryLayer SxBoundaryLayer;

/* NULL if there are no boundaries. */
SxBoundaryLayer *sx_boundary_layer_new(SxItoStep *step);

/* After the middle stage: finds the lanes that are near a boundary, and draws their distances. */
void sx_boundary_layer_draw(SxBoundaryLayer *self);

/* Moves the step's components to those distances, less the drift of the @share of the step that is
 * yet to come. */
void sx_boundary_layer_place(SxBoundaryLayer *self, double share);
