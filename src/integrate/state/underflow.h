/* Populations that are too small for ordinary arithmetic. Once one is low, the equations are
 * evaluated in wide numbers, see model/wide.h. One that has no factor of its own to divide out, as
 * the exposed and the infectious have not, goes over to its logarithm when it is in a trough. */
#pragma once

#include "integrate/state/position.h"

/* Below this a population is low. A product of four larger ones is still a double. */
#define SX_LOW 1e-70
#define SX_LOW_LOG (-70 * G_LN10)

/* A population that falls below the brink enters a trough, and takes along any others that are or
 * come there. It leaves above 1e-230. */
#define SX_UNDERFLOW_LIMIT 1e-240
#define SX_UNDERFLOW_EXIT_LOG (-529.6)

/* Below this a population no longer shows in any sum, and f(x)/x is still defined. */
#define SX_LEAST_LOG (-690)

/* The largest logarithm of a double. */
#define SX_MOST_LOG 709

/* A tiny population, for code that has only doubles to evaluate the equations in. */
typedef struct {
    guint variable;
    double log;
    double shown; /* the logarithm that the equations see */
} SxTinyValue;

/* Sorts @sizes and says how each is shown. Below the brink, each ratio of neighbours stays unless
 * it is too small to matter. */
void sx_underflow_raise(SxTinyValue *sizes, guint count);

static inline gboolean
sx_underflow_holds(const SxCoordinate *coordinate)
{
    return coordinate->may_underflow && coordinate->sign && !coordinate->level;
}

/* The size at which one without a sign next needs a look on its way down, or 0. It is not known
 * below its error floor. */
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

/* Notes which populations the step in @pieces has made low, and lets them into troughs and out.
 * Whether anything has changed. */
gboolean sx_underflow_update(SxPosition *position, const SxPiece *pieces);

/* For when the logarithms cannot be followed: takes those in a trough out of it for good, which
 * may leave them at 0. Whether there were any. */
gboolean sx_underflow_abandon(SxPosition *position);
