/* Ranges of numbers. A box is a range for each variable. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
    double lo;
    double hi;
} SxRange;

/* Holds nothing, so that the first value taken in sets both ends. */
#define SX_RANGE_EMPTY ((SxRange){INFINITY, -INFINITY})

static inline gboolean
sx_range_equal(SxRange a, SxRange b)
{
    return a.lo == b.lo && a.hi == b.hi;
}

static inline SxRange
sx_range_hull(SxRange a, SxRange b)
{
    return (SxRange){fmin(a.lo, b.lo), fmax(a.hi, b.hi)};
}

/* The largest size of a value in it; 0 if it is empty. */
static inline double
sx_range_magnitude(SxRange range)
{
    return fmax(fmax(-range.lo, range.hi), 0);
}

/* The next round number at or above @length, which is positive. */
double sx_round_up(double length);

gboolean sx_box_equal(const SxRange *a, const SxRange *b, guint dimension);
