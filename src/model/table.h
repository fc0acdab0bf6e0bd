/* A function of one argument that is known at some points, its knots. */
#pragma once

#include "base/range.h"

typedef struct SxRoutine SxRoutine;

typedef enum {
    SX_INTERPOLATION_LINEAR,
    SX_INTERPOLATION_STEPS,  /* each value holds until the next knot */
    SX_INTERPOLATION_SMOOTH, /* by cubics that do not overshoot */
} SxInterpolation;

typedef struct {
    guint n_knots; /* at least 2 */
    SxRange range; /* from the first knot to the last */
    SxInterpolation interpolation;
    gboolean extended; /* the first and the last line go on; else the end values hold */
    double period;     /* no shorter than the range; 0 if it does not repeat */

    /* NULL if the values are those of the function's body, at equal distances. Such a table is
     * linear and has no period. */
    SxRoutine *values;
} SxTable;
