/* What delay-history.c, which keeps and reads the past, shares with step-limits.c, which limits the
 * steps. */
#pragma once

#include "integrate/delay/breakpoints.h"
#include "integrate/delay/delay-history.h"
#include "model/tape/wide-evaluator.h"

typedef struct {
    int source;        /* the variable; −1 for a named quantity */
    gboolean varies;   /* with the state or the time */
    double length;     /* the latest, if it varies */
    gboolean has_past; /* a formula or a function gives the times before the start */
    double constant;   /* else this does */
    gboolean overlaps; /* the step at hand is longer than the delay */
    guint cursor;      /* the step last read */
} SxDelay;

struct SxDelayHistory {
    guint n;     /* variables, with the delayed values */
    guint first; /* of those that are delayed */
    SxDelay *delays;
    guint n_delays;
    guint8 *reads;     /* as sx_system_find_nested_delays() gives it; NULL if all are plain */
    guint *order;      /* of the delays, each after those that it reads */
    double longest;    /* of the delays so far */
    gboolean is_plain; /* all delays are constant, and of variables */
    double tolerance;
    const SxModel *model;

    SxLaunch launch;
    double *start;  /* its state */
    GArray *times;  /* double: where each step begins, and where the last ends */
    GArray *pieces; /* SxPiece, step after step */
    SxPiece *last;  /* where the orbit is, by the first term of each */
    gboolean has_last;
    double resolution; /* of the time */
    SxBreakpoints *breakpoints;
    double longest_overlap; /* the longest step that may reach beyond a delay */

    SxWideEvaluator *sources;  /* SX_FORMULA_DELAYS */
    SxWideEvaluator *formulas; /* SX_FORMULA_HISTORY */
    SxWide *state;
    SxWide *earlier;
    SxPiece *given; /* by the launch's function */
};

static inline guint
sx_delay_history_n_steps(const SxDelayHistory *self)
{
    return self->times->len - 1;
}

static inline double
sx_delay_history_time(const SxDelayHistory *self, guint index)
{
    return g_array_index(self->times, double, index);
}

static inline double
sx_delay_history_now(const SxDelayHistory *self)
{
    return sx_delay_history_time(self, sx_delay_history_n_steps(self));
}

static inline const SxPiece *
sx_delay_history_pieces(const SxDelayHistory *self, guint step)
{
    return &g_array_index(self->pieces, SxPiece, (gsize)step * self->n);
}

/* Moves the cursor to the step that holds @time, or to the nearest. There must be a step. */
static inline guint
sx_delay_history_seek(const SxDelayHistory *self, SxDelay *delay, double time)
{
    guint step = delay->cursor;

    while (step > 0 && time < sx_delay_history_time(self, step))
        step--;
    while (step + 1 < sx_delay_history_n_steps(self) &&
           time >= sx_delay_history_time(self, step + 1))
        step++;
    return delay->cursor = step;
}

/* Sets the longest overlap by how well the last step predicted the one in @pieces. */
void sx_delay_history_review_overlap(SxDelayHistory *self, double size, const SxPiece *pieces);
