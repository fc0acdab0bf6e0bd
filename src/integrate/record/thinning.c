#include "integrate/record/thinning.h"

/* The quartic goes through every other of the points that divide the two steps into these parts,
 * and is checked at the rest and at the joint. */
#define PARTS (2 * (SX_PIECE_TERMS - 1))

/* An orbit at rest has no range to speak of. */
#define ROUNDING 1e-14

static double
allowed_error(const SxVariableSummary *variable, const SxPiece *piece, double p, double share)
{
    double range = variable->max - variable->min;

    if (piece->sign)
        return share * MIN(1, range / MAX(variable->max, -variable->min)) + ROUNDING * fabs(p);
    return share * (variable->min >= 0 ? MIN(range, p) : range) + ROUNDING * fabs(p);
}

/* The second piece takes over at the θ of @joint. */
static gboolean
join_pieces(const SxPiece *first, const SxPiece *second, double joint,
            const SxVariableSummary *variable, double share, SxPiece *joined)
{
    double values[PARTS + 1], nodes[SX_PIECE_TERMS];

    if (first->sign != second->sign || first->extinct != second->extinct)
        return FALSE;
    for (guint k = 0; k <= PARTS; k++) {
        double theta = (double)k / PARTS;

        values[k] = theta < joint ? sx_piece_polynomial(first, theta / joint)
                                  : sx_piece_polynomial(second, (theta - joint) / (1 - joint));
        if (k % 2 == 0)
            nodes[k / 2] = values[k];
    }
    *joined = sx_piece_through(nodes);
    joined->sign = first->sign;
    joined->extinct = first->extinct;

    /* A short step may lie between the points, so the middles of both are checked as well. */
    const double thetas[] = {1. / PARTS, 3. / PARTS, 5. / PARTS,     7. / PARTS,
                             joint,      joint / 2,  (1 + joint) / 2};
    const double truths[] = {values[1],
                             values[3],
                             values[5],
                             values[7],
                             second->c[0],
                             sx_piece_polynomial(first, 0.5),
                             sx_piece_polynomial(second, 0.5)};
    for (guint k = 0; k < G_N_ELEMENTS(thetas); k++) {
        if (!(fabs(sx_piece_polynomial(joined, thetas[k]) - truths[k]) <=
              allowed_error(variable, first, truths[k], share)))
            return FALSE;
    }
    return TRUE;
}

gboolean
sx_thinning_join(const SxStep *first, const SxStep *second, const SxSummary *summary, double share,
                 SxPiece *joined)
{
    double joint = (first->t1 - first->t0) / (second->t1 - first->t0);

    if (!(joint > 0 && joint < 1) || first->sliding != second->sliding ||
        first->environment != second->environment)
        return FALSE;
    for (guint i = 0; i < first->dimension; i++) {
        if (!join_pieces(&first->pieces[i], &second->pieces[i], joint, &summary->variables[i],
                         share, &joined[i]))
            return FALSE;
    }
    return TRUE;
}
