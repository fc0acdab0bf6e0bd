/* Runs one of a system's formulas at one point, in numbers that neither underflow nor overflow.
 * It belongs to one thread. */
#pragma once

#include "model/formula.h"
#include "model/system.h"
#include "numerics/wide.h"

typedef struct SxWideEvaluator SxWideEvaluator;

/* For a formula that reads no logs, and of a step only the increments. */
SxWideEvaluator *sx_wide_evaluator_new(SxSystem *system, SxFormula formula);
void sx_wide_evaluator_free(SxWideEvaluator *self);

/* These inputs start at 0, and keep their values from run to run. */
SxWide *sx_wide_evaluator_variables(SxWideEvaluator *self);
SxWide *sx_wide_evaluator_modes(SxWideEvaluator *self);
SxWide *sx_wide_evaluator_increments(SxWideEvaluator *self);

void sx_wide_evaluator_run(SxWideEvaluator *self, double time);
SxWide sx_wide_evaluator_output(const SxWideEvaluator *self, guint output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxWideEvaluator, sx_wide_evaluator_free)
