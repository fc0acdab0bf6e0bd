#include "integrate/record/summary.h"

#include <math.h>

/* A threshold at 0 is met just beyond it, which must not pass for a negative population. */
#define ROUNDING 1e-13

SxSummary *
sx_summary_new(guint dimension)
{
    SxSummary *self = g_malloc0(sizeof(SxSummary) + dimension * sizeof(SxVariableSummary));

    self->dimension = dimension;
    for (guint i = 0; i < dimension; i++) {
        self->variables[i] = (SxVariableSummary){
            .final = NAN,
            .min = INFINITY,
            .max = -INFINITY,
            .log10_min = INFINITY,
            .extinct_time = NAN,
        };
    }
    return self;
}

SxSummary *
sx_summary_copy(const SxSummary *self)
{
    return g_memdup2(self, sizeof *self + self->dimension * sizeof *self->variables);
}

static inline void
visit(SxVariableSummary *self, const SxStep *step, const SxPiece *piece, double theta)
{
    double p = sx_piece_polynomial(piece, theta);
    double value = piece->sign ? piece->sign * exp(p) : p;

    if (value < 0 && step->nonnegative && step->nonnegative[piece - step->pieces])
        value = 0;
    self->final = value;
    self->max = MAX(self->max, value);
    if (!(value <= self->min))
        return;

    /* Values that have underflowed are told apart by their logarithms. */
    double log10_value = piece->sign > 0 ? p * (1 / G_LN10) : value < 0 ? NAN : log10(value);
    if (value < self->min || log10_value < self->log10_min) {
        self->min = value;
        self->log10_min = log10_value;
        self->time_of_min = sx_step_time(step, theta);
    }
}

/* Locating a turn takes far longer than seeing that it can set no record. */
static gboolean
stays_within(const SxVariableSummary *self, const SxPiece *piece)
{
    const double *c = piece->c;
    double reach = fabs(c[1]) + fabs(c[2]) + fabs(c[3]) + fabs(c[4]);
    SxPiece span = {{c[0] - reach, 2 * reach}, piece->sign};
    double a = sx_piece_value(&span, 0);
    double b = sx_piece_value(&span, 1);

    return MIN(a, b) > self->min && MAX(a, b) < self->max;
}

/* A fast path for a straight step that sets no new minimum. Returns FALSE if it does not apply. */
static inline gboolean
add_plainly(SxVariableSummary *self, const SxPiece *piece)
{
    double end = piece->c[0] + piece->c[1];

    if (piece->sign || piece->extinct || !sx_piece_is_straight(piece) || !(end > self->min))
        return FALSE;
    self->final = end;
    self->max = MAX(self->max, end);
    return TRUE;
}

G_GNUC_NO_INLINE static void
add_piece(SxVariableSummary *variable, const SxStep *step, const SxPiece *piece)
{
    double turns[SX_PIECE_TERMS - 2];
    guint n_turns = step->uneventful || sx_piece_is_straight(piece) || stays_within(variable, piece)
                        ? 0
                        : sx_piece_turns(piece, turns);

    if (isnan(variable->final))
        visit(variable, step, piece, 0);
    if (piece->extinct && variable->min < 0 && variable->min > -ROUNDING * variable->max)
        variable->min = INFINITY;
    for (guint k = 0; k < n_turns; k++)
        visit(variable, step, piece, turns[k]);
    visit(variable, step, piece, 1);
    if (piece->extinct && isnan(variable->extinct_time))
        variable->extinct_time = step->t0;
}

void
sx_summary_add_step(SxSummary *self, const SxStep *step)
{
    for (gsize i = 0; i < self->dimension; i++) {
        if (!add_plainly(&self->variables[i], &step->pieces[i]))
            add_piece(&self->variables[i], step, &step->pieces[i]);
    }
    self->time = step->t1;
}
