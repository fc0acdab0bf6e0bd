/* The system in the coordinates in which a cycle is followed: x in box widths, or the logarithm of
 * that for a population, which may fall far below the smallest double. Absent populations are left
 * out. */
#pragma once

#include "analysis/bifurcations/family.h"
#include "model/tape/wide-evaluator.h"

#define SX_MAX_SWEEPS 2

typedef struct {
    double scaled_values[SX_MAX_SWEEPS];
    double values[SX_MAX_SWEEPS];
    double slopes[SX_MAX_SWEEPS];        /* by the scaled values */
    double period;                       /* of the forcing; else 0 */
    double period_slopes[SX_MAX_SWEEPS]; /* of its logarithm, likewise */
} SxScaledParameters;

typedef struct {
    SxFamily *family;
    guint m;             /* coordinates */
    guint n_multipliers; /* of the coordinates; the trivial one of an unforced cycle is left out */
    guint n_all_multipliers; /* with those of the absent variables */
    guint *variables;        /* the variable of each coordinate, then the absent ones */
    double *widths;          /* of the variables: those of the box at the start, or less */
    int *signs; /* for each coordinate: 0 if it is linear, else the sign of its variable */

    /* The field at a point is the rates of the coordinates, the growth of the absent variables, and
     * for each coordinate a row of derivatives: by the coordinates, then by the parameters. */
    guint row_size;
    gsize field_size;
    GArray *field;
    SxScaledParameters parameters; /* the last that were asked for */

    SxEvaluator *guards;   /* NULL unless the rates can jump */
    SxEvaluator *triggers; /* NULL if there are none */

    /* NULL unless a population whose rate is not of the form x·g is carried as a logarithm. */
    SxWideEvaluator *wide_rates;
    SxWideEvaluator *wide_jacobian;
} SxScaledSystem;

/* Chooses the coordinates that suit @solution and those near it. */
SxScaledSystem *sx_scaled_system_new(SxFamily *family, const SxSolution *solution);
void sx_scaled_system_free(SxScaledSystem *self);

/* Narrows the widths that are far greater than @cycles need, so that a roomy box does
 * not make them look small. Returns whether it has; coordinates from before are then void. */
gboolean sx_scaled_system_narrow(SxScaledSystem *self, const SxSolution *const *cycles,
                                 guint count);

/* Whether the rate of a coordinate is its variable's rate divided by that variable. */
static inline gboolean
sx_scaled_system_divides(const SxScaledSystem *self, guint coordinate)
{
    return self->signs[coordinate] &&
           !sx_system_is_proportional(self->family->extended, self->variables[coordinate]);
}

static inline double
sx_scaled_system_get_width(const SxScaledSystem *self, guint coordinate)
{
    return self->widths[self->variables[coordinate]];
}

/* The place of @variable among the variables, and so of its rate or growth in a field. */
guint sx_scaled_system_find(const SxScaledSystem *self, guint variable);

void sx_scaled_system_from_state(const SxScaledSystem *self, const double *state,
                                 const double *logs, double *point);

/* The way back, for @count points. Their states, and likewise their logarithms, lie @stride apart.
 */
void sx_scaled_system_to_states(const SxScaledSystem *self, const double *points, guint count,
                                gsize stride, double *states, double *logs);

/* Writes the variable of @coordinate at up to SX_LANES @points, and unless @logs is NULL its
 * logarithm. Both need room for whole blocks of lanes. */
void sx_scaled_system_to_variable(const SxScaledSystem *self, guint coordinate,
                                  const double *points, guint count, double *values, double *logs);

/* How much a change in a coordinate at @value counts: as in box widths, but the depth of a trough
 * counts too, and beyond the box only ratios do. */
double sx_scaled_system_weight(const SxScaledSystem *self, guint coordinate, double value);

/* The same for all coordinates of @count points. @weights needs room for whole blocks of lanes. */
void sx_scaled_system_weigh(const SxScaledSystem *self, const double *points, guint count,
                            double *weights);
