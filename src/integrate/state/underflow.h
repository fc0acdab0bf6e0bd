/* Populations that are too small for doubles. Once one is low, the equations are evaluated in the
 * wide numbers of numerics/wide.h. A population whose rate has no factor of itself, such as the
 * exposed of an SEIR model, is followed by its logarithm only while it underflows. */
#pragma once

#include "integrate/state/position.h"

/* A population underflows when it falls below this limit, and then so does any other that is below
 * it. It returns to a plain value above 1e-230. */
#define SX_UNDERFLOW_LIMIT 1e-240
#define SX_UNDERFLOW_EXIT_LOG (-529.6)

/* Below this a population is lost in any sum, and f(x)/x is still defined. */
#define SX_LEAST_LOG (-690)

/* The largest logarithm of a double. */
#define SX_MOST_LOG 709

/* A tiny population, for code that has only doubles to evaluate the equations in. */
typedef struct {
    guint variable;
    double log;
    double raised; /* the logarithm that the equations are given in its place */
} SxTinyValue;

/* Sorts @sizes and raises those below the limit into the range of doubles. The ratio of each to the
 * next is kept, unless it is too small to matter. */
void sx_underflow_raise(SxTinyValue *sizes, guint count);

static inline gboolean
sx_underflow_holds(const SxCoordinate *coordinate)
{
    return coordinate->may_underflow && coordinate->sign && !coordinate->level;
}

/* The next size at which a falling variable without a sign must be examined. It is 0 if that size
 * is below the variable's error floor, where the variable is not known. */
static inline double
sx_underflow_threshold(const SxCoordinate *coordinate)
{
    double threshold = coordinate->low ? SX_UNDERFLOW_LIMIT : SX_LOW;

    return coordinate->may_underflow && coordinate->least_floor < threshold ? threshold : 0;
}

gboolean sx_underflow_holds_any(const SxPosition *position);

/* Whether the equations must be evaluated in wide numbers. */
gboolean sx_underflow_needs_wide(const SxPosition *position);

/* The values of u within which a variable stays as it is, but for sx_underflow_threshold(). */
SxRange sx_underflow_range(const SxPosition *position, guint variable);

/* As sx_position_set(), for a @value of any size. */
void sx_underflow_set(SxPosition *position, guint variable, SxWide value);

/* Moves a position that has just started to where @pieces begin, at any size. */
void sx_underflow_resume(SxPosition *position, const SxPiece *pieces);

/* Notes which populations the step in @pieces has made low, and which begin or cease to underflow.
 * Returns whether anything has changed. */
gboolean sx_underflow_update(SxPosition *position, const SxPiece *pieces);

/* For when the logarithms cannot be followed: returns the populations that underflow to plain
 * values for good, which may leave them at 0. Returns whether there were any. */
gboolean sx_underflow_abandon(SxPosition *position);
