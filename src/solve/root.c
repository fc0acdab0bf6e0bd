#include "solve/root.h"

#include <float.h>
#include <math.h>

#define MOST_ITERATIONS 160
#define BISECT_EVERY 4

/* The Illinois form of false position, with a bisection whenever a few rounds have not halved
 * the bracket. Of several roots it finds any one. */
double
sx_root_find(double (*function)(double at, gpointer data), gpointer data, SxSample near,
             SxSample far)
{
    gboolean far_is_negative = far.value < 0;
    double checked_width = fabs(far.at - near.at);
    double least = checked_width * DBL_EPSILON * 1e-3;
    const SxSample *last_moved = NULL;

    for (guint k = 1; k <= MOST_ITERATIONS; k++) {
        double width = far.at - near.at;
        double rounding = MAX(DBL_EPSILON * MAX(fabs(near.at), fabs(far.at)), least);
        if (fabs(width) <= 2 * rounding)
            break;

        double share = near.value / (near.value - far.value);
        if (k % BISECT_EVERY == 0) {
            share = fabs(width) > checked_width / 2 ? 0.5 : share;
            checked_width = fabs(width);
        }
        double inset = rounding / fabs(width);
        SxSample next = {near.at + width * (isnan(share) ? 0.5 : CLAMP(share, inset, 1 - inset))};
        next.value = function(next.at, data);

        SxSample *moved = (next.value < 0) == far_is_negative ? &far : &near;
        if (moved == last_moved)
            (moved == &far ? &near : &far)->value /= 2;
        *moved = next;
        last_moved = moved;
    }
    return far.at;
}
