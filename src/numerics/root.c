#include "numerics/root.h"

#include <float.h>
#include <math.h>

#define MOST_ITERATIONS 400
#define STRIDE_GROWTH 4

/* The Illinois form of false position. While the same end keeps moving, its least stride grows
 * up to a bisection, which gets across the plateaus that rounding makes. Of several roots it
 * finds any one. GSL's solvers do not say on which side of the change their result lies, and events
 * need to know. */
double
sx_root_find_within(SxRootFunction function, gpointer data, SxSample near, SxSample far,
                    double tolerance)
{
    gboolean far_is_negative = far.value < 0;
    double least = fabs(far.at - near.at) * DBL_EPSILON * 1e-3;
    double stride = 1;
    const SxSample *last_moved = NULL;

    for (guint k = 0; k < MOST_ITERATIONS; k++) {
        double width = far.at - near.at;
        double rounding = MAX(DBL_EPSILON * MAX(fabs(near.at), fabs(far.at)), least);
        if (fabs(width) <= 2 * rounding)
            break;

        double share = near.value / (near.value - far.value);
        double inset = MIN(stride * rounding / fabs(width), 0.5);
        SxSample next = {near.at + width * (isnan(share) ? 0.5 : CLAMP(share, inset, 1 - inset))};
        next.value = function(next.at, data);
        if (fabs(next.value) < tolerance)
            return next.at;

        SxSample *moved = (next.value < 0) == far_is_negative ? &far : &near;
        if (moved == last_moved) {
            (moved == &far ? &near : &far)->value /= 2;
            stride *= STRIDE_GROWTH;
        }
        *moved = next;
        last_moved = moved;
    }
    return far.at;
}

double
sx_root_find(SxRootFunction function, gpointer data, SxSample near, SxSample far)
{
    return sx_root_find_within(function, data, near, far, 0);
}
