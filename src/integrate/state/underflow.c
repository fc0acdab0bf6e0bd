#include "integrate/state/underflow.h"

#include <stdlib.h>

/* In the logarithm. A term that is so much smaller than another is lost in their sum. */
#define WIDEST_GAP 33

gboolean
sx_underflow_holds_any(const SxPosition *position)
{
    for (guint i = 0; i < position->dimension; i++) {
        if (sx_underflow_holds(&position->coordinates[i]))
            return TRUE;
    }
    return FALSE;
}

static int
larger_first(const void *a, const void *b)
{
    double first = ((const SxTinyValue *)a)->log, second = ((const SxTinyValue *)b)->log;

    return (first < second) - (first > second);
}

void
sx_underflow_raise(SxTinyValue *sizes, guint count)
{
    SxTinyValue above = {.log = log(SX_UNDERFLOW_LIMIT), .raised = log(SX_UNDERFLOW_LIMIT)};

    qsort(sizes, count, sizeof *sizes, larger_first);
    for (SxTinyValue *size = sizes; size < sizes + count; size++) {
        size->raised = size->log;
        if (size->log > above.log)
            continue;
        size->raised = MAX(above.raised - MIN(above.log - size->log, WIDEST_GAP), SX_LEAST_LOG);
        above = *size;
    }
}

gboolean
sx_underflow_needs_wide(const SxPosition *position)
{
    gboolean any_low = FALSE, any_absent = FALSE;

    for (guint i = 0; position->watches_logs && i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        if (coordinate->low && coordinate->may_underflow)
            return TRUE;
        any_low |= coordinate->low;
        any_absent |= coordinate->may_underflow && !coordinate->sign && coordinate->u == 0;
    }
    return any_low && (any_absent || sx_system_reads_ratios(position->system));
}

SxRange
sx_underflow_range(const SxPosition *position, guint variable)
{
    const SxCoordinate *coordinate = &position->coordinates[variable];

    if (sx_underflow_holds(coordinate))
        return (SxRange){-INFINITY, SX_UNDERFLOW_EXIT_LOG};
    if (coordinate->low)
        return (SxRange){-INFINITY, coordinate->sign ? SX_LOW_LOG + 1 : G_E * SX_LOW};
    if (coordinate->sign && !coordinate->level && position->watches_logs)
        return (SxRange){SX_LOW_LOG, INFINITY};
    return (SxRange){-INFINITY, INFINITY};
}

static void
take_logarithm(SxCoordinate *coordinate, int sign, double log)
{
    coordinate->sign = sign;
    coordinate->u = log;
    coordinate->peak = 0;
    coordinate->least_floor = SX_LEAST_FLOOR;
}

void
sx_underflow_set(SxPosition *position, guint variable, SxWide value)
{
    SxCoordinate *coordinate = &position->coordinates[variable];
    double clamped = sx_wide_clamped(value);

    sx_position_set(position, variable, clamped);
    if (coordinate->extinct || clamped == 0 || fabs(clamped) >= SX_UNDERFLOW_LIMIT)
        return;
    if (coordinate->sign || (coordinate->may_underflow && clamped > 0))
        take_logarithm(coordinate, clamped > 0 ? 1 : -1, sx_wide_log(value));
    else
        coordinate->u = sx_wide_value(value);
}

void
sx_underflow_resume(SxPosition *position, const SxPiece *pieces)
{
    for (guint i = 0; i < position->dimension; i++) {
        if (pieces[i].extinct)
            sx_position_extinguish(position, i);
        else if (pieces[i].sign)
            sx_underflow_set(
                position, i,
                sx_wide_multiply(sx_wide(pieces[i].sign), sx_wide_exp(pieces[i].c[0])));
        else
            sx_position_set(position, i, pieces[i].c[0]);
    }
}

gboolean
sx_underflow_update(SxPosition *position, const SxPiece *pieces)
{
    gboolean is_wide = sx_underflow_needs_wide(position), changed = FALSE;

    for (guint i = 0; position->watches_logs && i < position->dimension; i++) {
        SxCoordinate *coordinate = &position->coordinates[i];
        SxRange range = sx_underflow_range(position, i);
        double u = coordinate->u;

        if (!coordinate->sign && u > 0 && u < sx_underflow_threshold(coordinate) &&
            (is_wide || u < pieces[i].c[0])) {
            coordinate->low = TRUE;
            if (u < sx_underflow_threshold(coordinate))
                take_logarithm(coordinate, 1, log(u));
        } else if (u > range.hi && sx_underflow_holds(coordinate)) {
            sx_position_set(position, i, exp(u));
        } else if (u > range.hi || u < range.lo) {
            coordinate->low = u < range.lo;
        } else {
            continue;
        }
        changed = TRUE;
    }
    return changed;
}

gboolean
sx_underflow_abandon(SxPosition *position)
{
    gboolean any = FALSE;

    for (guint i = 0; i < position->dimension; i++) {
        if (!sx_underflow_holds(&position->coordinates[i]))
            continue;
        position->coordinates[i].may_underflow = FALSE;
        sx_position_set(position, i, sx_position_get(position, i));
        any = TRUE;
    }
    return any;
}
