/* Where a function of one number changes sign. */
#pragma once

#include <glib.h>

typedef struct {
    double at;
    double value;
} SxSample;

/* One of the ends must be negative and the other not. Returns a point on the side of @far that
 * is within rounding of the change. */
double sx_root_find(double (*function)(double at, gpointer data), gpointer data, SxSample near,
                    SxSample far);
