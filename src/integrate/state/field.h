/* Evaluates the vector field in the coordinates of position.h, for many positions at once. Each
 * lane has its own signs, modes and sliding. Arrays have a row for each variable, of
 * sx_lanes_pad(lanes) values. */
#pragma once

#include "integrate/state/position.h"

typedef struct SxField SxField;

SxField *sx_field_new(SxArena *arena, SxSystem *system, guint lanes);

/* A field that also evaluates the factors of model/taylor-formula.h, which the system must have. */
SxField *sx_field_new_for_series(SxArena *arena, SxSystem *system, guint lanes);
const double *sx_field_factors(const SxField *self, guint index);

/* 0 in the lanes where the variable stays as it is, and else 1. */
const double *sx_field_moving(const SxField *self, guint variable);

/* Loads everything of @position into a lane, except its time and its values of u. */
void sx_field_hold(SxField *self, guint lane, const SxPosition *position);

double *sx_field_time(SxField *self);
void sx_field_evaluate(SxField *self, const double *u, double *rates, guint count);

/* Holds and evaluates @position in lane 0. @rates, which may be NULL, gets a value a variable. */
void sx_field_evaluate_at(SxField *self, const SxPosition *position, double *rates);

/* After that, for a position that needs wide numbers: the rate of a variable that has no factor of
 * its own. */
SxWide sx_field_get_wide_rate(const SxField *self, guint variable);

typedef struct {
    double value;
    double rate;       /* along the motion */
    double rate_below; /* along the fields on either side, for the switch that is slid along */
    double rate_above;
} SxGuard;

/* From the last evaluation. */
SxGuard sx_field_get_guard(const SxField *self, guint lane, guint index);

/* The same for all lanes. The rates of those that slide are not along the motion. */
const double *sx_field_guard_values(const SxField *self, guint index);
const double *sx_field_guard_rates(const SxField *self, guint index);

/* The arguments of steep functions that depend on the state, for sx_argument_hides_front(). */
guint sx_field_n_arguments(const SxField *self);
const double *sx_field_arguments(const SxField *self, guint index);

/* A front that a step of this share of the time does not resolve counts as a jump. */
#define SX_NARROWEST_FRONT 1e-12
