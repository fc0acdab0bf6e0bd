/* What inverse-projection.c, which keeps the states, shares with inversion.c, which solves for
 * them. */
#pragma once

#include "portrait/plane/inverse-projection.h"

#define MIN_VALUE 1e-300
#define MIN_LOG (-300 * G_LN10)

typedef double Lanes[SX_LANES];

typedef enum {
    ROLE_SHOWN,  /* an axis gives it outright */
    ROLE_SOUGHT, /* a quantity on an axis depends on it */
    ROLE_HIDDEN,
} Role;

typedef struct {
    Lanes value;
    Lanes log;
    Role role;
    gboolean by_log;
    Lanes best; /* its logarithm or share of the box, where the miss was least */
    Lanes step;
    Lanes slope[2]; /* of each axis's miss */
} Variable;

struct SxInverseProjection {
    SxSystem *system;
    SxAxis axes[2];
    double scale[2];
    guint dimension;
    guint n_quantity_axes;
    guint n_sought;
    gboolean invertible; /* a point fixes the variables that are not hidden */
    SxSlice *slice;
    SxEvaluator *evaluators[SX_N_FORMULAS];

    guint count;
    Lanes time;
    Variable *variables;
    Lanes target[2];
};

static inline gboolean
shows_quantity(const SxInverseProjection *self, guint axis)
{
    guint coordinate = self->axes[axis].coordinate;

    return coordinate >= self->dimension && coordinate != SX_COORDINATE_TIME;
}

static inline gboolean
stays_positive(const SxInverseProjection *self, guint variable)
{
    return sx_system_get_box(self->system)[variable].lo >= 0;
}

static inline void
set_log(Variable *variable, guint lane, double logarithm)
{
    variable->log[lane] = logarithm;
    variable->value[lane] = logarithm < MIN_LOG ? MIN_VALUE : exp(logarithm);
}

/* Only quantities read the logs, so a plane without them is spared the cost. */
static inline void
set_value(const SxInverseProjection *self, Variable *variable, guint lane, double value)
{
    variable->value[lane] = value;
    variable->log[lane] = self->n_quantity_axes > 0 ? log(value) : NAN;
}

/* Sets where the search for a sought variable starts. */
void sx_inversion_guess(SxInverseProjection *self, guint variable, guint lane, double value);

/* Goes from the guesses to the targets. Lanes that fail end as NaN. */
void sx_inversion_solve(SxInverseProjection *self);

/* Tells sought variables from hidden ones, and returns whether a point fixes the former. */
gboolean sx_inversion_survey(SxInverseProjection *self);
