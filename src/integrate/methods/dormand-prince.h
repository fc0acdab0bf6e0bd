/* Dormand and Prince's explicit Runge–Kutta pair of orders 5 and 4, one orbit a lane. */
#pragma once

#include "integrate/state/field.h"
#include "integrate/trials.h"

typedef struct SxDormandPrince SxDormandPrince;

/* It borrows @system and @trials. */
SxDormandPrince *sx_dormand_prince_new(SxSystem *system, guint lanes, SxTrials *trials);
void sx_dormand_prince_free(SxDormandPrince *self);

/* @rates are those at @position. */
void sx_dormand_prince_load(SxDormandPrince *self, guint lane, const SxPosition *position,
                            const double *rates);

/* Moves the position that was loaded to where its lane has come. */
void sx_dormand_prince_unload(const SxDormandPrince *self, guint lane, SxPosition *position);
void sx_dormand_prince_get_rates(const SxDormandPrince *self, guint lane, double *rates);

/* Finds the trials' errors. */
void sx_dormand_prince_try(SxDormandPrince *self, guint count);

/* It was last evaluated at the ends of the steps that were tried. */
const SxField *sx_dormand_prince_get_field(const SxDormandPrince *self);

/* Moves on the lanes whose trials are accepted, finds their turns, and raises the alarm for those
 * that escape, that fall far below a peak, or that need another kind of coordinate. */
void sx_dormand_prince_accept(SxDormandPrince *self, guint count);

/* Writes the step that the lane has just accepted, from the position that was loaded. */
void sx_dormand_prince_get_pieces(const SxDormandPrince *self, guint lane,
                                  const SxPosition *position, SxPiece *pieces);
