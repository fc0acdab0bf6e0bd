/* Iterates a map for many states at once, one in each lane. A lane in which a variable is too small
 * for a double takes its steps in wide numbers, so that a population returns from any trough. It
 * belongs to one thread. */
#pragma once

#include "base/arena.h"
#include "base/lanes.h"
#include "integrate/end.h"
#include "model/system.h"
#include "model/tape/evaluator.h"
#include "model/tape/wide-evaluator.h"
#include "numerics/wide.h"

/* Below this a value is held as a wide number. */
#define SX_ITERATOR_TINY 1e-290

typedef struct {
    SxRow time;
    SxRow running;  /* 1 or 0 */
    SxRow has_tiny; /* likewise: some value in `x` is only rounded from a wide number */
    SxRow flagged;
    SxEnd ends[SX_LANES]; /* why a lane has stopped, with the state from before its last step */

    guint n;    /* the model's variables; any others stay as they are */
    double **x; /* a row for each variable of the system */

    /* Set this to let a population that has fallen for long below the doubles become 0. That
     * makes the lane fast again, and misses a recovery after such a fall. */
    gboolean gives_up;

    /* Private. */
    SxSystem *system;
    SxVectors vectors;
    SxEvaluator *evaluator;
    SxWideEvaluator *wide_evaluator; /* NULL until needed */
    SxArena *arena;
    const double **images;
    SxRow *next;
    SxWide *wides; /* lane after lane; valid where it has a tiny value */
    guint *falls;  /* likewise: the steps in a row in which a tiny value has shrunk */
} __attribute__((aligned(64))) SxIterator;

SxIterator *sx_iterator_new(SxArena *arena, SxSystem *system, guint lanes);

/* @state has a value for each variable of the system. */
void sx_iterator_start(SxIterator *self, guint lane, const double *state, double time);

void sx_iterator_set(SxIterator *self, guint lane, guint variable, SxWide value);
SxWide sx_iterator_get(const SxIterator *self, guint lane, guint variable);

/* The values of the model's variables, rounded to doubles. */
void sx_iterator_get_state(const SxIterator *self, guint lane, double *state);

void sx_iterator_copy_lane(SxIterator *self, guint to, guint from);

/* For a system of paths: a standard normal for each lane, which the caller draws for each step. */
double *sx_iterator_draws(SxIterator *self, guint source);

/* Takes one step in each of the first @count lanes that is running. */
void sx_iterator_step(SxIterator *self, guint count);
