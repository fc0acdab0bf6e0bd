/* What the explicit Runge–Kutta pairs of orders 5 and 4 share. Their last stage is at the end of
 * the step, and serves as the first of the next. */
#pragma once

#include "base/lanes.h"

#define SX_RK_STAGES 7

/* Σ weights[s] · rates[s] over the first @terms stages, which lie @gap apart. */
SX_KERNEL double
sx_rk_combine(const double *rates, gsize gap, const double *weights, guint terms)
{
    double sum = weights[0] * rates[0];

#pragma GCC unroll 7
    for (guint s = 1; s < terms; s++)
        sum += weights[s] * rates[s * gap];
    return sum;
}
