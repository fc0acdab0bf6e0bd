/* The states of a simulator's paths, one in each lane. The methods move them, and this handles
 * escape, underflow and extinction. */
#pragma once

#include "base/lanes.h"
#include "integrate/noise/process.h"
#include "integrate/state/underflow.h"
#include "model/tape/evaluator.h"

#include <math.h>

typedef struct {
    SxArena *arena; /* the simulator's, for all that works on the batch */
    const SxProcess *process;
    const SxModel *model;
    SxVectors vectors;
    guint n;        /* the model's variables */
    guint capacity; /* in lanes */
    guint count;
    guint n_running;
    double start_time;
    double end_time;
    gboolean disturbed; /* set whenever a variable is changed by anything but a step */

    /* A row for each variable, the environment and the clock. A population that would underflow is
     * raised to a value that is still too small to matter, as in underflow.h. Its depth is the
     * logarithm of the factor by which it was raised. */
    SxRow *x;

    /* A row for each variable. */
    SxRow *depth;
    SxRow *moving; /* 0 once it is extinct or its path has ended, else 1 */
    SxRow *least;  /* a size outside these flags the lane */
    SxRow *most;
    SxRow *extinct_time;

    SxRow *wait_excess; /* for each state of the environment; see sx_simulator_get_wait_excess() */

    /* A value a lane. */
    double *time;
    double *running; /* 0 or 1 */
    double *effort;  /* in steps */
    SxEnd ends[SX_LANES];
    SxTinyValue *sizes;          /* room for one lane's */
    const SxExpr *negative_rate; /* the first that a path has met, or NULL */
} SxPathBatch;

void sx_path_batch_init(SxPathBatch *self, SxArena *arena, const SxProcess *process,
                        guint capacity);

void sx_path_batch_start(SxPathBatch *self, const SxLaunch *launches, guint count);

/* To be called after any change to the variables. */
void sx_path_batch_check(SxPathBatch *self);

/* Not 0 if sx_path_batch_check() would have work to do on @value. */
SX_KERNEL gint64
sx_path_batch_flag(const SxPathBatch *self, gsize lane, gsize variable, double value)
{
    double size = fabs(value), moving = self->moving[variable][lane];
    double flag = size >= self->least[variable][lane] ? 0 : moving;

    return (gint64)(SxDoubleBits){.value = size <= self->most[variable][lane] ? flag : moving}.bits;
}

/* Ends the paths that need too much effort to reach @time, or all if cancelled. */
void sx_path_batch_enforce_budget(SxPathBatch *self, double time, GCancellable *cancellable);

/* Has no effect on a path that has ended. */
void sx_path_batch_end(SxPathBatch *self, guint lane, SxEnd end);

void sx_path_batch_extinguish(SxPathBatch *self, guint lane, guint variable);

/* A constant piece at the variable's value. It is a logarithm only if the value underflows. */
static inline SxPiece
sx_path_batch_get(const SxPathBatch *self, guint lane, guint variable)
{
    double x = self->x[variable][lane];
    double depth = self->depth[variable][lane];

    if (depth > 0)
        return (SxPiece){{log(fabs(x)) - depth}, x > 0 ? 1 : -1};
    return (SxPiece){{x}, 0, !isnan(self->extinct_time[variable][lane])};
}

/* Writes a constant piece for every row, as a flow takes them: a logarithm for each variable that
 * is below SX_UNDERFLOW_LIMIT. */
void sx_path_batch_get_all(const SxPathBatch *self, guint lane, SxPiece *pieces);

/* Moves a lane to where @pieces end, which has one for each variable. */
void sx_path_batch_set(SxPathBatch *self, guint lane, const SxPiece *pieces);

/* It has the batch's lanes, and belongs to its arena. */
SxEvaluator *sx_path_batch_new_evaluator(const SxPathBatch *self, SxFormula formula);

/* Runs @evaluator at @x, which has the variables' rows, in the lanes' present environments. */
void sx_path_batch_evaluate(const SxPathBatch *self, SxEvaluator *evaluator, SxRow *x,
                            const double *time);

static inline double *
sx_path_batch_environment(const SxPathBatch *self)
{
    return self->x[self->n];
}

static inline double *
sx_path_batch_clock(const SxPathBatch *self)
{
    return self->x[self->n + 1];
}
