/* What the adaptive explicit methods share: their orbits as rows of lanes, the measure of an error,
 * and the tests that flag a lane for the driver. */
#pragma once

#include "integrate/integrator.h"
#include "integrate/state/field.h"

#include <math.h>

/* The rows that there are for each variable. A method's own rows follow the rate's. */
enum {
    SX_ROW_PEAK,
    SX_ROW_LEAST_FLOOR,
    SX_ROW_DEEP_FALL,
    SX_ROW_LOWER, /* beyond these values of u, the lane is flagged */
    SX_ROW_UPPER,
    SX_ROW_THRESHOLD,  /* see sx_underflow_threshold() */
    SX_ROW_POPULATION, /* a flag */
    SX_ROW_UNSIGNED,   /* a flag: u is the variable itself */
    SX_ROW_END,        /* u at the end of the trial */
    SX_ROW_U,
    SX_ROW_RATE,
};

typedef struct {
    SxIntegrator base;
    SxRow needs_wide; /* a flag: the equations are evaluated in wide numbers */

    SxStepController *controller;
    SxField *field;
    SxVectors vectors;
    guint dimension;
    gboolean *proportional;
    gsize stride;
    double *rows;
} __attribute__((aligned(64))) SxExplicitMethod;

/* @n_rows counts the shared rows too. */
void sx_explicit_method_init(SxExplicitMethod *self, SxField *field, guint n_rows);

/* As in SxIntegratorClass. */
void sx_explicit_method_reset(SxIntegrator *base, guint lane);
void sx_explicit_method_sync(SxIntegrator *base, guint lane);
void sx_explicit_method_resume(SxIntegrator *base, guint lane);

SX_KERNEL double *
sx_explicit_row(const SxExplicitMethod *self, guint which, guint variable)
{
    return self->rows + ((gsize)which * self->dimension + variable) * self->stride;
}

/* What the error of a variable is measured against. */
typedef struct {
    const double *u;
    const double *is_unsigned;
    const double *population;
    const double *peak;
    const double *least_floor;
    gboolean proportional; /* as a constant, it spares the work for plain variables */
} SxErrorScale;

SX_KERNEL SxErrorScale
sx_explicit_error_scale(const SxExplicitMethod *self, guint index, gboolean proportional)
{
    return (SxErrorScale){sx_explicit_row(self, SX_ROW_U, index),
                          sx_explicit_row(self, SX_ROW_UNSIGNED, index),
                          sx_explicit_row(self, SX_ROW_POPULATION, index),
                          sx_explicit_row(self, SX_ROW_PEAK, index),
                          sx_explicit_row(self, SX_ROW_LEAST_FLOOR, index),
                          proportional};
}

/* The factor that makes an error relative, in a step that leads to @end. */
SX_KERNEL double
sx_error_scale_unit(SxErrorScale self, gsize lane, double end)
{
    double larger = MAX(fabs(self.u[lane]), fabs(end));
    double floor = sx_error_floor(self.population[lane] * self.u[lane] > 0, self.peak[lane],
                                  self.least_floor[lane]);
    double by_log = SX_WEIGHT_OF_LOG * larger + 1, plain = larger + floor;

    return 1 / (self.proportional || self.is_unsigned[lane] == 0 ? by_log : plain);
}

/* The terms of degrees 2 and 3 of a piece, and whether it may turn. */
typedef struct {
    double square;
    double cubic;
    gboolean turns;
} SxPieceFit;

/* For the piece with this @rise, these slopes at its ends and this term of degree 4. Its slope lies
 * between its Bernstein coefficients, so it cannot turn while those share a sign, or are all 0. */
SX_KERNEL SxPieceFit
sx_piece_fit(double rise, double slope, double end_slope, double quartic)
{
    double twist = 2 * rise - slope - end_slope;
    double square = rise - slope + twist + quartic, cubic = -twist - 2 * quartic;
    double second = slope + square * (2. / 3), third = slope + square * (4. / 3) + cubic;
    double least = MIN(MIN(slope, second), MIN(third, end_slope));
    double most = MAX(MAX(slope, second), MAX(third, end_slope));

    return (SxPieceFit){square, cubic, (least <= 0) & (most >= 0) & (least < most)};
}

SX_KERNEL void
sx_explicit_advance_variable(SxExplicitMethod *self, guint index, gboolean proportional,
                             guint end_rate_row, guint count)
{
    SxTrialSteps *trials = &self->base.trials;
    const double *is_unsigned = sx_explicit_row(self, SX_ROW_UNSIGNED, index);
    const double *threshold = sx_explicit_row(self, SX_ROW_THRESHOLD, index);
    const double *ends = sx_explicit_row(self, SX_ROW_END, index);
    const double *end_rates = sx_explicit_row(self, end_rate_row, index);
    const double *deep_fall = sx_explicit_row(self, SX_ROW_DEEP_FALL, index);
    const double *lower = sx_explicit_row(self, SX_ROW_LOWER, index);
    const double *upper = sx_explicit_row(self, SX_ROW_UPPER, index);
    double *u = sx_explicit_row(self, SX_ROW_U, index);
    double *rates = sx_explicit_row(self, SX_ROW_RATE, index);
    double *peak = sx_explicit_row(self, SX_ROW_PEAK, index);

    SX_EACH_LANE (lane, count) {
        double start = u[lane], end = ends[lane], old_rate = rates[lane], rate = end_rates[lane];

        end = trials->accepted[lane] != 0 ? end : start;
        rates[lane] = trials->accepted[lane] != 0 ? rate : old_rate;
        u[lane] = end;

        double flagged = (end < lower[lane]) | (end > upper[lane]) ? 1 : trials->flagged[lane];
        if (!proportional) {
            double plain = is_unsigned[lane] * end, size = fabs(plain);
            double may_enter = plain < start ? 1 : self->needs_wide[lane];
            double sinks = (plain > 0) & (plain < threshold[lane]) ? may_enter : 0;

            flagged = size < deep_fall[lane] * peak[lane] ? 1 : MAX(flagged, sinks);
            peak[lane] = MAX(peak[lane], size);
        }
        trials->flagged[lane] = flagged;
    }
}

/* Moves the lanes whose trials are accepted to their ends, where the rates are in @end_rate_row. */
SX_KERNEL void
sx_explicit_method_advance(SxExplicitMethod *self, guint end_rate_row, guint count)
{
    for (guint i = 0; i < self->dimension; i++) {
        if (self->proportional[i])
            sx_explicit_advance_variable(self, i, TRUE, end_rate_row, count);
        else
            sx_explicit_advance_variable(self, i, FALSE, end_rate_row, count);
    }
}
