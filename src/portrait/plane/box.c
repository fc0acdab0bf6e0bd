#include "portrait/plane/box.h"

#include <math.h>

/* A Kronecker sequence: each variable advances by its own irrational share of its range. */
double
sx_box_sample(const SxSystem *system, guint index, guint variable)
{
    SxRange range = sx_system_get_box(system)[variable];
    double share = fmod(0.5 + index * sqrt(G_PI * (variable + 1) + 2), 1);

    return range.lo + share * (range.hi - range.lo);
}

gboolean
sx_box_is_near(const SxSystem *system, const double *state)
{
    const SxRange *box = sx_system_get_box(system);

    for (guint v = 0; v < sx_system_get_dimension(system); v++) {
        double width = box[v].hi - box[v].lo;
        if (state[v] < box[v].lo - width || state[v] > box[v].hi + width)
            return FALSE;
    }
    return TRUE;
}
