#include "model/box.h"

#define GREATEST_REACH 1e300

/* As in 4, 10, 20, 40, 100, …: in such steps, a click inside the box never changes it. */
static double
widen(double reach, double distance)
{
    static const double factors[] = {2.5, 2, 2};

    for (guint k = 0; reach < MIN(distance, GREATEST_REACH); k++)
        reach *= factors[k % G_N_ELEMENTS(factors)];
    return reach;
}

SxRange
sx_box_guess_range(const SxDocument *document, guint variable, SxRange least)
{
    double lowest = least.lo;
    double highest = least.hi;

    for (guint k = 0; k < document->n_starts; k++) {
        lowest = MIN(lowest, document->starts[k].state[variable]);
        highest = MAX(highest, document->starts[k].state[variable]);
    }
    if (lowest == least.lo && highest == least.hi)
        return least;

    double reach = widen(least.hi, MAX(highest, -lowest));
    return (SxRange){lowest == 0 ? 0 : -reach, reach};
}

gboolean
sx_box_equal(const SxRange *a, const SxRange *b, guint dimension)
{
    for (guint v = 0; v < dimension; v++) {
        if (!sx_range_equal(a[v], b[v]))
            return FALSE;
    }
    return TRUE;
}
