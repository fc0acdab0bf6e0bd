/* Where a function of one number changes sign. */
#pragma once

#include <glib.h>

typedef struct {
    double at;
    double value;
} SxSample;

typedef double (*SxRootFunction)(double at, gpointer data);

/* One of the ends must be negative and the other not. Returns a point on the side of @far that
 * is within rounding of the change. */
double sx_root_find(SxRootFunction function, gpointer data, SxSample near, SxSample far);

/* The same, but it stops at the first point whose value is less than @tolerance from 0. */
double sx_root_find_within(SxRootFunction function, gpointer data, SxSample near, SxSample far,
                           double tolerance);
