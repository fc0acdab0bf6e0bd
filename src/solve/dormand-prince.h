/* Dormand and Prince's explicit Runge–Kutta pair of orders 5 and 4, one orbit a lane. */
#pragma once

#include "solve/field.h"

typedef struct SxDormandPrince SxDormandPrince;

typedef struct {
    double error;      /* relative; not finite if a stage had no value */
    gboolean at_limit; /* stability, not accuracy, bounds this step's size */
} SxTrial;

SxDormandPrince *sx_dormand_prince_new(SxSystem *system, guint lanes);
void sx_dormand_prince_free(SxDormandPrince *self);

/* @rates are those at @position. */
void sx_dormand_prince_load(SxDormandPrince *self, guint lane, const SxPosition *position,
                            const double *rates);
void sx_dormand_prince_get_rates(const SxDormandPrince *self, guint lane, double *rates);

/* Sets the step that the lane will try; negative to go backward. */
void sx_dormand_prince_aim(SxDormandPrince *self, guint lane, double size);
void sx_dormand_prince_try(SxDormandPrince *self, guint count);
SxTrial sx_dormand_prince_get_trial(const SxDormandPrince *self, guint lane);

/* It was last evaluated at the ends of the steps that were tried. */
const SxField *sx_dormand_prince_get_field(const SxDormandPrince *self);

/* Moves the lane and @position to the end of the step, and writes the pieces on the way. */
void sx_dormand_prince_accept(SxDormandPrince *self, guint lane, double time, SxPosition *position,
                              SxPiece *pieces);
