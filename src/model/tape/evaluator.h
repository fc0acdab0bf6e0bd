/* Runs one of a system's formulas at many points at once. It belongs to one thread. */
#pragma once

#include "base/lanes.h"
#include "model/formula.h"
#include "model/system.h"

typedef struct SxEvaluator SxEvaluator;

/* @lanes, at most SX_LANES, is the most points that one run will take. */
SxEvaluator *sx_evaluator_new(SxSystem *system, SxFormula formula, guint lanes);
void sx_evaluator_free(SxEvaluator *self);

/* Inputs and outputs are arrays with a value a lane, at fixed addresses. Inputs start at 0
 * and keep their values from run to run. Those of one kind lie sx_lanes_pad(lanes) values apart. */
double *sx_evaluator_time(SxEvaluator *self);
double *sx_evaluator_variable(SxEvaluator *self, guint variable);

/* If not, the time need not be filled in. */
gboolean sx_evaluator_reads_time(const SxEvaluator *self);

/* The input ln x. A formula that "reads the logs" uses it, and so stays accurate where x
 * underflows. */
double *sx_evaluator_log(SxEvaluator *self, guint variable);

double *sx_evaluator_mode(SxEvaluator *self, guint index);

/* For a scheme's step: its length, and the increment of a Brownian motion over it. */
double *sx_evaluator_step(SxEvaluator *self);
double *sx_evaluator_increment(SxEvaluator *self, guint source);

/* Evaluates the first @count lanes. */
void sx_evaluator_run(SxEvaluator *self, guint count);

/* An evaluator that is run often turns into machine code, with the same results. This brings that
 * forward, and returns whether there is any such code. */
gboolean sx_evaluator_compile(SxEvaluator *self);

guint sx_evaluator_n_outputs(const SxEvaluator *self);
const double *sx_evaluator_output(const SxEvaluator *self, guint output);

/* One point, through lane 0; fills in the logs itself. */
void sx_evaluator_at(SxEvaluator *self, double time, const double *state, double *outputs);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxEvaluator, sx_evaluator_free)
