/* Populations that fall together, as the exposed and the infectious do, have no factor of their
 * own to divide out. So they go over to their logarithms only in a trough, where the equations
 * see them raised to sizes that a double can hold. */
#pragma once

#include "solve/position.h"

/* A population that falls below the brink enters, and takes along any others that are or come
 * there. It leaves above 1e-230. */
#define SX_TROUGH_BRINK 1e-240
#define SX_TROUGH_EXIT_LOG (-529.6)

/* Below this a population no longer shows in any sum, and f(x)/x is still defined. */
#define SX_LEAST_LOG (-690)

/* Of a variable that has a sign. */
typedef struct {
    guint variable;
    double log;
    double shown; /* the logarithm that the equations see */
} SxSize;

static inline gboolean
sx_trough_holds(const SxCoordinate *coordinate)
{
    return coordinate->may_sink && coordinate->sign;
}

/* 0 for one that cannot enter. One whose error floor is above the brink is not known there. */
static inline double
sx_trough_brink(const SxCoordinate *coordinate)
{
    return coordinate->may_sink && coordinate->least_floor < SX_TROUGH_BRINK ? SX_TROUGH_BRINK : 0;
}

gboolean sx_trough_holds_any(const SxPosition *position);

/* Sorts @sizes and says how each is shown. Below the brink, each ratio of neighbours stays unless
 * it is too small to matter. */
void sx_trough_raise(SxSize *sizes, guint count);

/* The same for a position, with room in @sizes for each variable. Returns how many it has written:
 * none, unless one is in a trough. */
guint sx_trough_survey(const SxPosition *position, SxSize *sizes);

/* As sx_position_set(), for a @value that has come from the @sizes as they are shown. */
void sx_trough_set(SxPosition *position, guint variable, double value, const SxSize *sizes,
                   guint count);

/* Lets in and out those that the step in @pieces has brought far enough. Whether there were any. */
gboolean sx_trough_pass(SxPosition *position, const SxPiece *pieces);

/* For when the logarithms cannot be followed: takes those in a trough out of it for good, which
 * may leave them at 0. Whether there were any. */
gboolean sx_trough_abandon(SxPosition *position);
