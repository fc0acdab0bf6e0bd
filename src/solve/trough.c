#include "solve/trough.h"

#include <stdlib.h>

/* In the logarithm. A term that is so much smaller than another is lost in their sum. */
#define WIDEST_GAP 33

gboolean
sx_trough_holds_any(const SxPosition *position)
{
    for (guint i = 0; i < position->dimension; i++) {
        if (sx_trough_holds(&position->coordinates[i]))
            return TRUE;
    }
    return FALSE;
}

static int
larger_first(const void *a, const void *b)
{
    double first = ((const SxSize *)a)->log, second = ((const SxSize *)b)->log;

    return (first < second) - (first > second);
}

void
sx_trough_raise(SxSize *sizes, guint count)
{
    SxSize above = {.log = log(SX_TROUGH_BRINK), .shown = log(SX_TROUGH_BRINK)};

    qsort(sizes, count, sizeof *sizes, larger_first);
    for (SxSize *size = sizes; size < sizes + count; size++) {
        size->shown = size->log;
        if (size->log > above.log)
            continue;
        size->shown = MAX(above.shown - MIN(above.log - size->log, WIDEST_GAP), SX_LEAST_LOG);
        above = *size;
    }
}

guint
sx_trough_survey(const SxPosition *position, SxSize *sizes)
{
    guint count = 0;

    if (!sx_trough_holds_any(position))
        return 0;
    for (guint i = 0; i < position->dimension; i++) {
        if (position->coordinates[i].sign)
            sizes[count++] = (SxSize){i, position->coordinates[i].u};
    }
    sx_trough_raise(sizes, count);
    return count;
}

/* What a raised population has supplied is as much too large as that. The nearest is taken for
 * the source. */
static double
find_true_log(double shown, const SxSize *sizes, guint count)
{
    double gap = log(SX_TROUGH_BRINK) - shown, excess = 0;

    for (const SxSize *size = sizes; size < sizes + count; size++) {
        if (fabs(size->shown - shown) < gap) {
            gap = fabs(size->shown - shown);
            excess = size->shown - size->log;
        }
    }
    return shown - excess;
}

static gboolean
is_below_brink(const SxCoordinate *coordinate)
{
    return coordinate->may_sink && !coordinate->sign && coordinate->u > 0 &&
           coordinate->u < sx_trough_brink(coordinate);
}

static void
let_in(SxCoordinate *coordinate, const SxSize *sizes, guint count)
{
    coordinate->sign = 1;
    coordinate->u = find_true_log(log(coordinate->u), sizes, count);
    coordinate->peak = 0;
    coordinate->least_floor = SX_LEAST_FLOOR;
}

void
sx_trough_set(SxPosition *position, guint variable, double value, const SxSize *sizes, guint count)
{
    SxCoordinate *coordinate = &position->coordinates[variable];

    sx_position_set(position, variable, value);
    if (coordinate->sign)
        coordinate->u = find_true_log(coordinate->u, sizes, count);
    else if (count > 0 && is_below_brink(coordinate))
        let_in(coordinate, sizes, count);
}

gboolean
sx_trough_pass(SxPosition *position, const SxPiece *pieces)
{
    gboolean is_open = sx_trough_holds_any(position), enters = FALSE, leaves = FALSE;

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        enters |= is_below_brink(coordinate) && (is_open || coordinate->u < pieces[i].c[0]);
        if (sx_trough_holds(coordinate) && coordinate->u > SX_TROUGH_EXIT_LOG) {
            sx_position_set(position, i, exp(coordinate->u));
            leaves = TRUE;
        }
    }
    if (!enters)
        return leaves;

    g_autofree SxSize *sizes = g_new(SxSize, position->dimension);
    guint count = sx_trough_survey(position, sizes);
    for (guint i = 0; i < position->dimension; i++) {
        if (is_below_brink(&position->coordinates[i]))
            let_in(&position->coordinates[i], sizes, count);
    }
    return TRUE;
}

gboolean
sx_trough_abandon(SxPosition *position)
{
    gboolean any = FALSE;

    for (guint i = 0; i < position->dimension; i++) {
        if (!sx_trough_holds(&position->coordinates[i]))
            continue;
        sx_position_set(position, i, sx_position_get(position, i));
        position->coordinates[i].may_sink = FALSE;
        any = TRUE;
    }
    return any;
}
