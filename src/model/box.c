#include "model/box.h"

#define USUAL_REACH 4
#define GREATEST_REACH 1e300

/* 4, 10, 20, 40, 100, …: in such steps, a click inside the box never changes it. */
static double
reach_for(double distance)
{
    static const double factors[] = {2.5, 2, 2};
    double reach = USUAL_REACH;

    for (guint k = 0; reach < MIN(distance, GREATEST_REACH); k++)
        reach *= factors[k % G_N_ELEMENTS(factors)];
    return reach;
}

SxRange
sx_box_guess_range(const SxDocument *document, guint variable, gboolean populations)
{
    double lowest = 0;
    double highest = 0;

    for (guint k = 0; k < document->n_starts; k++) {
        lowest = MIN(lowest, document->starts[k].state[variable]);
        highest = MAX(highest, document->starts[k].state[variable]);
    }

    double reach = reach_for(MAX(highest, -lowest));
    return (SxRange){populations && lowest == 0 ? 0 : -reach, reach};
}
