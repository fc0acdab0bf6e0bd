/* How far a step of a delay equation may go. It stops at the next breakpoint. It spans only a few
 * of the steps that it reads, so that it cannot pass over a short event in the past. And it
 * reaches beyond a delay only as far as the last step can be continued. */
#include "integrate/delay/delay-history-private.h"

#define MOST_STEPS_READ 4
#define LEAST_STEPS_IN_PAST 32 /* for each delay, while a formula or a function is read */

/* For steps that overlap, which cannot be rejected since the error shows only afterwards. */
#define OVERLAP_SHARE 0.3 /* of the tolerance */
#define MOST_GROWTH 1.5
#define MOST_SHRINKAGE 0.5

static double
shortest_delay(const SxDelayHistory *self)
{
    double shortest = INFINITY;

    for (guint k = 0; k < self->n_delays; k++) {
        if (self->delays[k].length > self->resolution || self->delays[k].varies)
            shortest = fmin(shortest, self->delays[k].length);
    }
    return shortest;
}

void
sx_delay_history_review_overlap(SxDelayHistory *self, double size, const SxPiece *pieces)
{
    guint count = sx_delay_history_n_steps(self);
    double delay = shortest_delay(self), error = 0;

    self->longest_overlap = 0;
    if (count == 0 || MOST_GROWTH * size < delay)
        return;

    const SxPiece *before = sx_delay_history_pieces(self, count - 1);
    double theta = 1 + size / (sx_delay_history_now(self) - sx_delay_history_time(self, count - 1));
    for (guint i = 0; i < self->first; i++) {
        double end = sx_piece_polynomial(&pieces[i], 1);
        double scale = pieces[i].sign ? 1 : fabs(pieces[i].c[0]) + fabs(end);

        if (before[i].sign == pieces[i].sign && scale > 0)
            error = fmax(error, fabs(sx_piece_polynomial(&before[i], theta) - end) / scale);
    }

    /* Only the change of that error over one delay enters the rates. */
    error *= MIN(1, SX_PIECE_TERMS * delay / size);
    double growth = pow(OVERLAP_SHARE * self->tolerance / error, 1. / SX_PIECE_TERMS);
    self->longest_overlap = size * CLAMP(growth, MOST_SHRINKAGE, MOST_GROWTH);
}

void
sx_delay_history_note_kink(SxDelayHistory *self)
{
    sx_breakpoints_propagate(self->breakpoints, (SxBreakpoint){sx_delay_history_now(self), 1});
    self->longest_overlap = 0;
}

gboolean
sx_delay_history_pass_breakpoints(SxDelayHistory *self)
{
    guint order = sx_breakpoints_pass(self->breakpoints, sx_delay_history_now(self));

    if (order <= 2)
        self->longest_overlap = 0;
    return order == 1;
}

static double
limit_by_past(SxDelayHistory *self, SxDelay *delay)
{
    double now = sx_delay_history_now(self), earlier = now - delay->length + self->resolution;

    if (earlier < self->launch.time || sx_delay_history_n_steps(self) == 0)
        return delay->has_past ? now + delay->length / LEAST_STEPS_IN_PAST : INFINITY;

    guint last = sx_delay_history_seek(self, delay, earlier) + MOST_STEPS_READ;
    return last < sx_delay_history_n_steps(self) ? sx_delay_history_time(self, last) + delay->length
                                                 : INFINITY;
}

double
sx_delay_history_plan(SxDelayHistory *self, double size, double end_time)
{
    double now = sx_delay_history_now(self), least = 4 * self->resolution;
    double stop = now + fmax(shortest_delay(self), self->longest_overlap);

    for (guint k = 0; k < self->n_delays; k++) {
        if (self->delays[k].length > self->resolution)
            stop = MIN(stop, limit_by_past(self, &self->delays[k]));
    }
    stop = MAX(stop, now + least);

    /* No sliver of a step is left before a time that must be met. */
    double fixed = MIN(sx_breakpoints_next(self->breakpoints), end_time);
    stop = stop + least < fixed ? stop : fixed;
    for (guint k = 0; k < self->n_delays; k++)
        self->delays[k].overlaps = self->delays[k].length + 2 * least < MIN(size, stop - now);
    return stop;
}
