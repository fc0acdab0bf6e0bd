#include "integrate/methods/taylor-parts.h"

#include "integrate/methods/explicit-method.h"

SxTaylorParts *
sx_taylor_parts_new(SxArena *arena, guint dimension)
{
    SxTaylorParts *self = sx_arena_new_aligned(arena, SxTaylorParts, 1);

    self->terms =
        (gpointer)sx_arena_new_lanes(arena, (gsize)SX_PIECE_TERMS * dimension, SX_LANE_BLOCK);
    self->dimension = dimension;
    self->vectors = sx_vectors_choose();
    return self;
}

/* The polynomial less its constant, and its slope. */
typedef struct {
    double rise;
    double slope;
} Sample;

SX_KERNEL Sample
sample(const SxTaylorTerms terms, gsize lane, double theta)
{
    double sum = terms[SX_TAYLOR_ORDER - 1][lane], slope = sum;

#pragma GCC unroll 12
    for (gsize k = SX_TAYLOR_ORDER - 1; k > 0; k--) {
        sum = sum * theta + terms[k - 1][lane];
        slope = slope * theta + sum;
    }
    return (Sample){sum * theta, slope};
}

/* Fits the parts from @first on. The last one ends with the true rate, which the next step starts
 * with, so that no turn is lost between them. */
SX_KERNEL void
fit(SxTaylorParts *self, guint first)
{
    static const double places[SX_LANE_BLOCK] = {0, 1, 2, 3, 4, 5, 6, 7};
    const SxTaylorStep step = self->step;
    double size = step.to - step.from, length = size / step.n_parts, unit = 1 / size;
    double last = step.n_parts - 1, lows[SX_LANE_BLOCK], highs[SX_LANE_BLOCK];

    SX_EACH_LANE (i, SX_LANE_BLOCK) {
        double part = MIN(first + places[i], last);

        self->starts[i] = step.from + part * length;
        self->ends[i] = part < last ? step.from + (part + 1) * length : step.to;
        self->turns[i] = 0;
        lows[i] = (self->starts[i] - step.from) * unit;
        highs[i] = part < last ? (self->ends[i] - step.from) * unit : 1;
    }
    for (gsize v = 0; v < self->dimension; v++) {
        double start = step.starts[v * step.stride];
        double end_slope = size * step.end_rates[v * step.stride];
        double(*c)[SX_LANE_BLOCK] = self->terms + v * SX_PIECE_TERMS;

        SX_EACH_LANE (i, SX_LANE_BLOCK) {
            Sample low = sample(step.polynomials[v], step.place, lows[i]);
            Sample high = sample(step.polynomials[v], step.place, highs[i]);
            double middle = sample(step.polynomials[v], step.place, (lows[i] + highs[i]) / 2).rise;
            double share = highs[i] - lows[i], slope = share * low.slope;
            double next = share * (highs[i] < 1 ? high.slope : end_slope);
            double quartic = 8 * ((middle - low.rise) - (high.rise - middle)) - 2 * (slope - next);
            SxPieceFit piece = sx_piece_fit(high.rise - low.rise, slope, next, quartic);

            c[0][i] = start + low.rise;
            c[1][i] = slope;
            c[2][i] = piece.square;
            c[3][i] = piece.cubic;
            c[4][i] = quartic;
            self->turns[i] = piece.turns ? 1 : self->turns[i];
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(fit, SxTaylorParts *);

SxStep
sx_taylor_parts_get(SxTaylorParts *self, guint part, const SxActiveOrbit *orbit)
{
    guint place = part % SX_LANE_BLOCK;

    if (place == 0)
        fit_for[self->vectors](self, part);
    for (gsize i = 0; i < self->dimension; i++) {
        SxPiece *piece = &orbit->pieces[i];

#pragma GCC unroll 5
        for (gsize k = 0; k < SX_PIECE_TERMS; k++)
            piece->c[k] = self->terms[i * SX_PIECE_TERMS + k][place];
        piece->sign = orbit->position->coordinates[i].sign;
        piece->extinct = orbit->position->coordinates[i].extinct;
    }
    return (SxStep){self->starts[place], self->ends[place], self->dimension, orbit->pieces,
                    .uneventful = self->turns[place] == 0};
}
