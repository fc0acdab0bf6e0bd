#include "integrate/state/near-level.h"

#include <float.h>

/* A quartic through exp(p) is off by about this share of the distance times (change of p)^5. */
#define FITTING_ERROR 1e-4
#define ALLOWED_ERROR 1e-13 /* of the level */

#define SHORTEST_PART 1e-12

SxRange
sx_near_level_range(const SxPosition *position, guint variable)
{
    const SxCoordinate *coordinate = &position->coordinates[variable];
    SxRange range = {-INFINITY, INFINITY};

    if (coordinate->level)
        return (SxRange){-INFINITY, log(SX_LEVEL_EXIT * coordinate->level->room)};
    for (guint k = 0; k < position->n_levels; k++) {
        const SxInvariantLevel *level = &position->levels[k];

        if (level->variable != variable || coordinate->sign * level->value < 0)
            continue;

        double middle = coordinate->sign ? fabs(level->value) : level->value;
        double lo = middle - SX_LEVEL_ENTRY * level->room,
               hi = middle + SX_LEVEL_ENTRY * level->room;
        if (coordinate->u < (coordinate->sign ? log(middle) : middle))
            range.hi = MIN(range.hi, coordinate->sign ? log(lo) : lo);
        else
            range.lo = MAX(range.lo, coordinate->sign ? log(hi) : hi);
    }
    return range;
}

gboolean
sx_near_level_update(SxPosition *position)
{
    gboolean any = FALSE;

    for (guint i = 0; position->n_levels > 0 && i < position->dimension; i++) {
        SxRange range = sx_near_level_range(position, i);
        double u = position->coordinates[i].u;

        if (u < range.lo || u > range.hi) {
            sx_position_set(position, i, sx_position_get(position, i));
            any = TRUE;
        }
    }
    return any;
}

gboolean
sx_near_level_holds_any(const SxPosition *position)
{
    for (guint i = 0; position->n_levels > 0 && i < position->dimension; i++) {
        if (position->coordinates[i].level)
            return TRUE;
    }
    return FALSE;
}

/* @piece is the logarithm of the distance from @level. Unless that distance is lost in rounding, it
 * may change only by a factor of e, so that the quartic stays on its side of the level. */
static gboolean
fits(const SxPiece *piece, double level)
{
    const double *c = piece->c;
    double change = fabs(c[1]) + fabs(c[2]) + fabs(c[3]) + fabs(c[4]);
    double rise = MAX(c[1], 0) + MAX(c[2], 0) + MAX(c[3], 0) + MAX(c[4], 0);
    double share = exp(c[0] + rise) / fabs(level);
    double bend = fabs(c[2]) * change * change * change + fabs(c[3]) * change * change +
                  fabs(c[4]) * change + c[2] * c[2] * change + fabs(c[2] * c[3]);

    return share < DBL_EPSILON / 8 ||
           (change <= 1 && FITTING_ERROR * share * (pow(change, 5) + 20 * bend) <= ALLOWED_ERROR);
}

/* As a logarithm with @by_log, which keeps a population's pieces of one kind. */
static SxPiece
fit(const SxPiece *piece, double level, gboolean by_log)
{
    double changes[SX_PIECE_TERMS];

    for (guint k = 0; k < SX_PIECE_TERMS; k++) {
        double gap = sx_piece_value(piece, (double)k / (SX_PIECE_TERMS - 1));
        changes[k] = by_log ? log1p(gap / level) : gap;
    }

    SxPiece fitted = sx_piece_through(changes);
    fitted.c[0] += by_log ? log(fabs(level)) : level;
    fitted.sign = !by_log ? 0 : level > 0 ? 1 : -1;
    return fitted;
}

static gboolean
take_part(const SxPosition *position, const SxStep *step, double from, double to, SxPiece *pieces)
{
    gboolean all_fit = TRUE;

    for (guint i = 0; i < step->dimension; i++) {
        const SxInvariantLevel *level = position->coordinates[i].level;

        pieces[i] = sx_piece_part(&step->pieces[i], from, to);
        all_fit &= !level || fits(&pieces[i], level->value);
    }
    return all_fit;
}

SxStep
sx_near_level_translate(const SxPosition *position, const SxStep *step, double *theta,
                        SxPiece *pieces)
{
    SxStep part = *step;
    double from = *theta, to = 1;

    while (!take_part(position, step, from, to, pieces) && to - from > SHORTEST_PART)
        to = (from + to) / 2;
    for (guint i = 0; i < step->dimension; i++) {
        const SxInvariantLevel *level = position->coordinates[i].level;

        if (level)
            pieces[i] =
                fit(&pieces[i], level->value, sx_system_is_proportional(position->system, i));
    }
    part.t0 = sx_step_time(step, from);
    part.t1 = sx_step_time(step, to);
    part.pieces = pieces;
    *theta = to;
    return part;
}
