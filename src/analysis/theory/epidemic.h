/* An epidemic model at a state without the disease, for any parameter values. It is what
 * reproduction.c works on, and belongs to one thread. */
#pragma once

#include "analysis/theory/infection.h"
#include "model/graph/node-evaluator.h"
#include "numerics/lu.h"

typedef struct {
    SxArena arena;
    SxSystem *system;
    const SxModel *model;
    SxSymbolic *symbolic;
    SxInfection infection;
    guint n_healthy;
    guint *healthy;
    const SxNode **equations; /* their rates, then their Jacobian */
    SxNodeEvaluator *healthy_values;
    SxNodeEvaluator *infected_values;

    double *parameters;
    double *state;
    double *scales; /* of the healthy variables */
    double *matrix;
    double *step;
    double time_step;
    double last_length;
    SxLu *lu;
} SxEpidemic;

SxEpidemic *sx_epidemic_new(SxSystem *system);
void sx_epidemic_free(SxEpidemic *self);

/* Moves the state to one without the disease. Fails if it finds none that has a meaning. */
gboolean sx_epidemic_settle(SxEpidemic *self);

/* Whether the state is, without the disease. */
gboolean sx_epidemic_is_stable(SxEpidemic *self);

/* At the present state and parameters. Infinite unless the infected would all leave without new
 * infections. */
double sx_epidemic_evaluate(SxEpidemic *self);

/* Adds @weight times the first start of @study to the state, with its infected back in health. */
void sx_epidemic_add_start(SxEpidemic *self, const SxStudy *study, double weight);

/* R₀ at another @value of one parameter, from the state at the value before. NaN if there is none.
 */
double sx_epidemic_move_parameter(SxEpidemic *self, guint parameter, double value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxEpidemic, sx_epidemic_free)
