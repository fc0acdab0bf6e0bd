/* Beside a boundary of model/noise/boundaries.h, a normal step would often cross it, and cutting
 * that off would add to the mean. There the distance is drawn instead from a law with the right
 * mean and variance that cannot cross: Andersen's quadratic-exponential scheme. */
#pragma once

#include "integrate/noise/ito/ito-stages.h"

typedef struct SxBoundaryLayer SxBoundaryLayer;

/* NULL if there are no boundaries. */
SxBoundaryLayer *sx_boundary_layer_new(SxItoStep *step);
void sx_boundary_layer_free(SxBoundaryLayer *self);

/* After the middle stage: finds the lanes that are near a boundary, and draws their distances. */
void sx_boundary_layer_draw(SxBoundaryLayer *self);

/* Moves the step's components to those distances, less the drift of the @share of the step that is
 * yet to come. */
void sx_boundary_layer_place(SxBoundaryLayer *self, double share);

/* 1 in the lanes where a boundary that is near shares its noise with the component. */
const double *sx_boundary_layer_get_near(const SxBoundaryLayer *self, guint component);

/* 1 in the lanes where any boundary is near, else 0. */
const double *sx_boundary_layer_get_near_any(const SxBoundaryLayer *self);

/* For each lane, the variance of the step over the square of the room between two boundaries. */
const double *sx_boundary_layer_get_crowding(const SxBoundaryLayer *self);
