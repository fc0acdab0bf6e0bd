/* Finds where a function is zero along a straight line. */
#pragma once

#include "portrait/plane/plane.h"

/* A function on the plane, at many points at once. NaN is "undefined here". */
typedef void (*SxScalarFunc)(const SxPoint *points, guint count, double *values, gpointer data);

typedef struct {
    SxScalarFunc function;
    gpointer data;
    /* Every change of sign counts, at a jump or a pole too, and nothing else does. */
    gboolean signs_only;
} SxRootSearch;

/* Appends to @roots the fractions of the way from @from to @to at which the function
 * is zero. @values holds it at @count evenly spaced points, the ends included; the search looks
 * closer only where those hint at a zero. */
void sx_roots_on_line(const SxRootSearch *search, SxPoint from, SxPoint to, const double *values,
                      guint count, GArray *roots);
