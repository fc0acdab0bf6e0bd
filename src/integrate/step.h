/* One step of an orbit, as a polynomial for each variable: the solution between the nodes. */
#pragma once

#include <glib.h>
#include <math.h>

#define SX_PIECE_TERMS 5

/* p(θ) = Σ c[k] θ^k for θ from 0 to 1. The variable is p itself if sign is 0, and otherwise
 * sign · exp(p): populations are followed by their logarithm. */
typedef struct {
    double c[SX_PIECE_TERMS];
    int sign;
    gboolean extinct; /* it fell to its threshold or to zero, and is 0 for good */
} SxPiece;

typedef struct {
    double t0;
    double t1; /* before t0 on a backward orbit */
    guint dimension;
    const SxPiece *pieces;
    gboolean sliding;    /* along a switching line */
    gboolean after_jump; /* of length zero: the state that a reset or an extinction has left */
    guint environment;   /* on a sample path, the number of the state that holds */

    /* If set, it goes on from the step before, meets no event, and every variable keeps its
     * direction throughout: it holds no extremum, unless it is the last. */
    gboolean uneventful;

    /* Unless NULL, whether each variable is proved never to be negative on this orbit. Its piece
     * may still dip below 0, by the error of the step. */
    const gboolean *nonnegative;
} SxStep;

/* p(θ). */
static inline double
sx_piece_polynomial(const SxPiece *self, double theta)
{
    const double *c = self->c;

    return c[0] + theta * (c[1] + theta * (c[2] + theta * (c[3] + theta * c[4])));
}

/* dp/dθ. */
static inline double
sx_piece_slope(const SxPiece *self, double theta)
{
    const double *c = self->c;

    return c[1] + theta * (2 * c[2] + theta * (3 * c[3] + theta * 4 * c[4]));
}

/* Copies a piece that has just been written. An assignment would read two fields at a time, and the
 * processor would stall until both had reached the cache. */
static inline void
sx_piece_copy(SxPiece *self, const SxPiece *other)
{
    *self = (SxPiece){{other->c[0], other->c[1], other->c[2], other->c[3], other->c[4]},
                      other->sign,
                      other->extinct};
}

/* Keeps the part up to @theta, stretched over the whole of θ. */
void sx_piece_truncate(SxPiece *self, double theta);

/* The part from @from to @to, likewise. */
SxPiece sx_piece_part(const SxPiece *self, double from, double to);

/* The piece without a sign that takes @values at evenly spaced θ from 0 to 1. */
SxPiece sx_piece_through(const double values[SX_PIECE_TERMS]);

static inline double
sx_piece_value(const SxPiece *self, double theta)
{
    double p = sx_piece_polynomial(self, theta);

    return self->sign ? self->sign * exp(p) : p;
}

/* Whether p is of the first degree. */
static inline gboolean
sx_piece_is_straight(const SxPiece *self)
{
    return fabs(self->c[2]) + fabs(self->c[3]) + fabs(self->c[4]) <= 0;
}

/* ln of the value, right even where the value underflows; NaN if that is negative. */
double sx_piece_log(const SxPiece *self, double theta);

/* Writes the θ in (0, 1) at which the variable turns, in order, and returns how many. */
guint sx_piece_turns(const SxPiece *self, double thetas[SX_PIECE_TERMS - 2]);

static inline double
sx_step_time(const SxStep *self, double theta)
{
    return theta == 1 ? self->t1 : self->t0 + theta * (self->t1 - self->t0);
}

/* Either array may be NULL. */
void sx_step_state(const SxStep *self, double theta, double *state, double *logs);

/* The θ in [0, 1] where @function changes sign, to rounding. Its ends must differ in sign. */
typedef double (*SxStepFunction)(const SxStep *step, double theta, gpointer data);
double sx_step_find_root(const SxStep *self, SxStepFunction function, gpointer data);
