#include "integrate/events/modes.h"

#include <math.h>

static double
mode_for(const SxSwitch *which, double guard)
{
    if (which->staircase || isnan(guard))
        return floor(guard);
    return guard == 0 ? which->closed_above : guard > 0;
}

/* In order, since a guard may read the modes before it. After a @crossing, that switch and any
 * that the position lies on keep their modes. */
static void
follow_guards(SxPosition *position, SxField *field, const SxSwitchCrossing *crossing)
{
    guint count = 0;
    const SxSwitch *switches = sx_system_get_switches(position->system, &count);

    sx_field_evaluate_at(field, position, NULL);
    for (guint j = 0; j < count; j++) {
        double guard = sx_field_get_guard(field, 0, j).value;
        double mode = mode_for(&switches[j], guard);

        if (crossing && (j == crossing->index || (int)j == position->sliding ||
                         (guard == 0 && !switches[j].staircase && !isnan(position->modes[j]))))
            continue;
        if (mode != position->modes[j]) {
            position->modes[j] = mode;
            sx_field_evaluate_at(field, position, NULL);
        }
    }
}

void
sx_modes_read(SxPosition *position, SxField *field)
{
    position->sliding = SX_NOT_SLIDING;
    follow_guards(position, field, NULL);
}

static void
stop_sliding(SxPosition *position, gboolean upward)
{
    position->modes[position->sliding] += upward;
    position->sliding = SX_NOT_SLIDING;
}

/* Crossing another switch changes both fields, which may then no longer press together. */
static void
review_sliding(SxPosition *position, SxField *field)
{
    for (int upward = FALSE; upward <= TRUE && position->sliding != SX_NOT_SLIDING; upward++) {
        SxGuard guard = sx_field_get_guard(field, 0, position->sliding);

        if (sx_crossing_margin(position, position->sliding, upward, guard) < 0) {
            stop_sliding(position, upward);
            sx_field_evaluate_at(field, position, NULL);
        }
    }
}

gboolean
sx_modes_cross(SxPosition *position, SxField *field, SxSwitchCrossing crossing)
{
    guint count = 0;
    guint index = crossing.index;
    double way = crossing.upward ? 1 : -1;

    if (position->sliding == (int)index) {
        stop_sliding(position, crossing.upward);
        follow_guards(position, field, &crossing);
        return TRUE;
    }

    position->modes[index] += way;
    follow_guards(position, field, &crossing);
    review_sliding(position, field);

    gboolean pushed_back = way * position->direction * sx_field_get_guard(field, 0, index).rate < 0;
    if (!pushed_back || !sx_system_get_switches(position->system, &count)[index].jumps)
        return TRUE;
    if (position->sliding != SX_NOT_SLIDING)
        return FALSE;
    position->modes[index] -= crossing.upward;
    position->sliding = (int)index;
    return TRUE;
}
