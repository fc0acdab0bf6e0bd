/* Encloses the values of expressions over a box of states. It belongs to one thread. */
#pragma once

#include "model/formula.h"
#include "model/graph/graph.h"
#include "model/system.h"
#include "numerics/interval.h"

typedef struct SxIntervalEvaluator SxIntervalEvaluator;

/* Modes and steps, if the formula reads any, may have any value. */
SxIntervalEvaluator *sx_interval_evaluator_new(SxSystem *system, SxFormula formula);

/* The same for any nodes, with the parameter values of @model. It keeps neither. */
SxIntervalEvaluator *sx_interval_evaluator_new_for_nodes(const SxGraph *graph,
                                                         const SxNode *const *outputs, guint count,
                                                         const SxModel *model);
void sx_interval_evaluator_free(SxIntervalEvaluator *self);

/* Of one run; a measure of its cost. */
guint sx_interval_evaluator_n_operations(const SxIntervalEvaluator *self);

/* From now on the switches have these @modes, which it borrows. */
void sx_interval_evaluator_hold_modes(SxIntervalEvaluator *self, const double *modes);

/* @box has an interval for each variable. It may be NULL if the outputs read none. */
void sx_interval_evaluator_run(SxIntervalEvaluator *self, SxInterval time, const SxInterval *box);

SxInterval sx_interval_evaluator_output(const SxIntervalEvaluator *self, guint output);

/* After a run on @box, shrinks it without losing a point at which all the @wanted outputs are 0.
 * Returns FALSE if there is no such point. The outputs then need another run. */
gboolean sx_interval_evaluator_contract(SxIntervalEvaluator *self, const gboolean *wanted,
                                        SxInterval *box);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxIntervalEvaluator, sx_interval_evaluator_free)
