/* What projection.c, which keeps a block of states, shares with inversion.c, which solves for
 * them. */
#pragma once

#include "model/tape/evaluator.h"
#include "portrait/plane/projection.h"

#define MIN_VALUE 1e-300
#define MIN_LOG (-300 * G_LN10)

typedef double Lanes[SX_LANES];

typedef enum {
    ROLE_SHOWN,  /* an axis gives it outright */
    ROLE_SOUGHT, /* a quantity on an axis depends on it */
    ROLE_HIDDEN,
} Role;

typedef struct {
    /* A positive value is never less than MIN_VALUE, so that rates such as (ε/x)·x·g keep their
     * limit. The logs, which formulas get too, are exact. */
    Lanes value;
    Lanes log;
    Role role;
    gboolean by_log;
    Lanes best; /* its logarithm or share of the box, where the miss was least */
    Lanes step;
    Lanes slope[2]; /* of each axis's miss */
} Variable;

struct SxProjection {
    SxSystem *system;
    SxPlane plane;
    SxAxis axes[2]; /* of the plane, for loops over both */
    double scale[2];
    guint dimension;
    guint n_quantity_axes;
    guint n_sought;
    gboolean invertible; /* a point fixes the variables that are not hidden */
    SxSlice *slice;
    SxEvaluator *quantities;                /* for one state; NULL unless an axis shows one */
    SxEvaluator *evaluators[SX_N_FORMULAS]; /* for the block */

    guint count;
    Lanes time;
    Variable *variables;
    Lanes target[2];
};

static inline gboolean
shows_quantity(const SxProjection *self, guint axis)
{
    guint coordinate = self->axes[axis].coordinate;

    return coordinate >= self->dimension && coordinate != SX_COORDINATE_TIME;
}

static inline gboolean
stays_positive(const SxProjection *self, guint variable)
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
set_value(const SxProjection *self, Variable *variable, guint lane, double value)
{
    variable->value[lane] = value;
    variable->log[lane] = self->n_quantity_axes > 0 ? log(value) : NAN;
}

/* Runs @formula on the block of states, and returns the evaluator that holds the outputs. */
const SxEvaluator *sx_projection_run(SxProjection *self, SxFormula formula);

/* Sets where the search for a sought variable starts. */
void sx_inversion_guess(SxProjection *self, guint variable, guint lane, double value);

/* Goes from the guesses to the targets. Lanes that fail end as NaN. */
void sx_inversion_solve(SxProjection *self);

/* Tells sought variables from hidden ones, and returns whether a point fixes the former. */
gboolean sx_inversion_survey(SxProjection *self);
