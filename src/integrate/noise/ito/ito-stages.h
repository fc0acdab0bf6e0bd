/* The stages of a trial step of ito-step.h, as the boundary layer, the error estimate and the
 * surface locator read them. */
#pragma once

#include "integrate/noise/path-batch.h"

/* Where the drift is evaluated. The end is the next step's start, and serves to estimate errors. */
typedef enum {
    SX_ITO_START,
    SX_ITO_MIDDLE,
    SX_ITO_LATE,
    SX_ITO_END,
    SX_N_ITO_STAGES,
} SxItoStage;

/* The share of the step at which the late stage lies: (3 + √33)/12. */
#define SX_ITO_LATE_SHARE 0.7287135538781691

/* The lists with which SX_FORMULA_ITO_NOISE begins, each with an entry for each variable. */
typedef enum {
    SX_ITO_NORMAL_STEPS,
    SX_ITO_MILSTEIN_TERMS,
    SX_ITO_MILSTEIN_MEANS,
    SX_ITO_SIZES_OF_TERMS,
    SX_N_ITO_LISTS,
} SxItoList;

/* A row of lanes at each stage. */
typedef struct {
    const double *at[SX_N_ITO_STAGES];
} SxStages;

/* A variable of the model, or the clock of the events. */
typedef struct {
    gboolean by_log; /* the rows below are then those of the logarithm, but for `from` and `to` */
    gboolean population;
    double *from; /* in the batch */
    const double *moving;
    double *to;
    double *change;
    double *noise; /* its part of the change */
    SxStages drift;
    SxStages amplitude; /* of the noise */
} SxComponent;

typedef struct SxItoStep {
    SxPathBatch *paths;
    guint n_components;
    SxComponent *components;
    guint n_surfaces;
    SxStages *levels; /* of each surface */

    /* To be set before a trial. A lane with a length of 0 takes no part. */
    double *length;
    double *end_time;
    double *increments; /* the first source's; the others follow at a distance of `stride` */
    gsize stride;

    SxEvaluator *noise; /* of SX_FORMULA_ITO_NOISE, as run for the trial */

    /* The boundary layer writes these, and they stay 0 without one. */
    SxRow *near;      /* for each component, 1 where a boundary that is near shares its noise */
    double *near_any; /* 1 where any boundary is near */
    double *crowding; /* the step's variance over the square of the room between two boundaries */

    /* Private. */
    struct SxBoundaryLayer *boundaries; /* NULL if there are none */
    SxEvaluator *drifts[SX_N_ITO_STAGES];
    SxRow *start; /* the outputs at the start */
    SxRow *rows;
    const double *accepted;
} SxItoStep;

/* With SX_N_ITO_LISTS for @list, @index counts the outputs that follow those lists. */
static inline const double *
sx_ito_step_get_output(const SxItoStep *self, SxItoList list, guint index)
{
    return sx_evaluator_output(self->noise, list * self->paths->n + index);
}

/* Whether the component can change in this lane. A logarithm cannot leave 0. */
SX_KERNEL gboolean
sx_component_moves(const SxComponent *self, gsize lane)
{
    return (self->moving[lane] != 0) & ((self->from[lane] != 0) | !self->by_log);
}

/* A difference of the stages that is 0 if the values change steadily, or by the noise alone. */
SX_KERNEL double
sx_stages_curvature(const SxStages *self, gsize lane)
{
    return (self->at[SX_ITO_END][lane] - self->at[SX_ITO_LATE][lane]) -
           2 * (1 - SX_ITO_LATE_SHARE) *
               (self->at[SX_ITO_MIDDLE][lane] - self->at[SX_ITO_START][lane]);
}

/* Unlike MAX and MIN, these leave no branch in a loop over lanes. They give @b if either is NaN. */
SX_KERNEL double
sx_larger(double a, double b)
{
    return a > b ? a : b;
}

SX_KERNEL double
sx_smaller(double a, double b)
{
    return a < b ? a : b;
}

/* The greatest power of two that is not above a positive @value. */
SX_KERNEL double
sx_round_down_to_power(double value)
{
    SxDoubleBits power = {.value = value};

    power.bits &= G_GUINT64_CONSTANT(0x7ff) << 52;
    return power.value;
}
