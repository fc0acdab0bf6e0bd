/* A step may be longer than a delay τ, as it must be when a slider takes τ towards 0. The delayed
 * value is then the stage's own value less p(t) − p(t − τ), where p continues the last step. That
 * is exact for τ = 0, and keeps a stiff method stable. */
#include "integrate/delay/delay-history-private.h"

#include "integrate/state/position.h"
#include "integrate/state/underflow.h"
#include "model/pattern.h"

#include <string.h>

/* In pieces. Steps that no delay reaches are dropped once there are this many. */
#define PRUNED_SIZE 4096
#define PRUNED_SIZE_IF_VARYING (1 << 17)
#define LARGEST_SIZE (1 << 21)

/* A delay that varies may grow to this many times its longest so far. */
#define RESERVE 4

#define LEAST_JUMP 1e-12 /* of a value, beyond the rounding of a step's end */
#define SLOPE_SPAN 1e-7  /* of the delay */

/* Where a value jumps, a step reads what follows the jump at its start, and what precedes it
 * anywhere else. */
typedef enum {
    BEFORE = -1,
    AFTER = 1,
} Side;

static gboolean
reads(const SxDelayHistory *self, guint index, guint other)
{
    return self->reads && self->reads[(gsize)index * self->n_delays + other];
}

static void
put_in_order(SxDelayHistory *self, guint index, guint8 *is_placed, guint *count)
{
    if (is_placed[index])
        return;
    is_placed[index] = TRUE;
    for (guint k = 0; self->reads && k < self->n_delays; k++) {
        if (reads(self, index, k))
            put_in_order(self, k, is_placed, count);
    }
    self->order[(*count)++] = index;
}

SxDelayHistory *
sx_delay_history_new(SxArena *arena, SxSystem *system, double tolerance)
{
    const SxModel *model = sx_system_get_model(system);
    if (!sx_model_has_delays(model))
        return NULL;

    SxDelayHistory *self = sx_arena_new(arena, SxDelayHistory, 1);
    guint n = model->n_variables, m = model->n_delayed;

    *self = (SxDelayHistory){
        .n = n,
        .first = n - m,
        .delays = sx_arena_new(arena, SxDelay, m),
        .n_delays = m,
        .is_plain = TRUE,
        .tolerance = tolerance,
        .model = model,
        .start = sx_arena_new(arena, double, n),
        .times = sx_arena_own(arena, g_array_new(FALSE, FALSE, sizeof(double)), g_array_unref),
        .pieces = sx_arena_own(arena, g_array_new(FALSE, FALSE, sizeof(SxPiece)), g_array_unref),
        .last = sx_arena_new(arena, SxPiece, n),
        .breakpoints = sx_breakpoints_new(arena, sx_system_get_delays(system), m),
        .sources = sx_arena_own(arena, sx_wide_evaluator_new(system, SX_FORMULA_DELAYS),
                                sx_wide_evaluator_free),
        .formulas = sx_arena_own(arena, sx_wide_evaluator_new(system, SX_FORMULA_HISTORY),
                                 sx_wide_evaluator_free),
        .state = sx_arena_new(arena, SxWide, n),
        .earlier = sx_arena_new(arena, SxWide, n),
        .order = sx_arena_new(arena, guint, m),
        .given = sx_arena_new(arena, SxPiece, n),
    };
    for (guint k = 0; k < m; k++) {
        const SxExpr *source = model->variables[self->first + k].source;
        double length = sx_system_get_delays(system)[k];

        self->delays[k] = (SxDelay){source->kind == SX_EXPR_VARIABLE ? (int)source->index : -1,
                                    isnan(length), length};
        self->is_plain &= self->delays[k].source >= 0 && !isnan(length);
    }
    if (!self->is_plain)
        self->reads = sx_arena_own(arena, sx_system_find_nested_delays(system), g_free);

    g_autofree guint8 *is_placed = g_new0(guint8, m);
    for (guint k = 0, count = 0; k < m; k++)
        put_in_order(self, k, is_placed, &count);
    return self;
}

static SxWide
widen(double u, int sign)
{
    return sign ? sx_wide_multiply(sx_wide(sign), sx_wide_exp(u)) : sx_wide(u);
}

static SxWide read_past(SxDelayHistory *self, guint variable, double time);

/* The source of a delayed value, or its delay, at a @time before the start. */
static SxWide
evaluate_past(SxDelayHistory *self, guint index, gboolean of_delay, double time)
{
    g_autofree SxWide *state = g_new0(SxWide, self->n);

    for (guint i = 0; i < self->n; i++) {
        if (i < self->first || reads(self, index, i - self->first))
            state[i] = read_past(self, i, time);
    }
    memcpy(sx_wide_evaluator_variables(self->sources), state, self->n * sizeof *state);
    sx_wide_evaluator_run(self->sources, time);
    return sx_wide_evaluator_output(self->sources, of_delay ? self->n_delays + index : index);
}

static SxWide
read_past(SxDelayHistory *self, guint variable, double time)
{
    if (self->launch.past) {
        self->launch.past(time, self->given, self->launch.past_data);
        return widen(self->given[variable].c[0], self->given[variable].sign);
    }
    if (variable >= self->first && self->delays[variable - self->first].has_past) {
        guint index = variable - self->first;

        return evaluate_past(self, index, FALSE,
                             time - sx_wide_value(evaluate_past(self, index, TRUE, time)));
    }
    if (!self->model->variables[variable].history)
        return sx_wide(self->start[variable]);
    sx_wide_evaluator_run(self->formulas, time);
    return sx_wide_evaluator_output(self->formulas, variable);
}

static inline double
locate(const SxDelayHistory *self, guint step, double time)
{
    double from = sx_delay_history_time(self, step);

    return (time - from) / (sx_delay_history_time(self, step + 1) - from);
}

static gboolean
is_before_start(const SxDelayHistory *self, double time, Side side)
{
    return sx_delay_history_n_steps(self) == 0 ||
           time + (int)side * self->resolution < self->launch.time;
}

/* Beyond the last step, that step is continued. */
static SxWide
read_variable(SxDelayHistory *self, SxDelay *delay, guint variable, double time, Side side)
{
    if (is_before_start(self, time, side))
        return read_past(self, variable, MIN(time, self->launch.time));
    if (time < sx_delay_history_time(self, 0) - self->resolution)
        return sx_wide(NAN);

    guint step = sx_delay_history_seek(self, delay, time + (int)side * self->resolution);
    const SxPiece *piece = &sx_delay_history_pieces(self, step)[variable];
    return widen(sx_piece_polynomial(piece, locate(self, step, time)), piece->sign);
}

/* The same for a time that is @length before the @present value at @time. */
static SxWide
read_earlier(SxDelayHistory *self, SxDelay *delay, guint variable, SxWide present, double time,
             double length, Side side)
{
    if (length <= self->resolution)
        return present;

    SxWide earlier = read_variable(self, delay, variable, time - length, side);
    if (!delay->overlaps || sx_delay_history_n_steps(self) == 0 ||
        time <= sx_delay_history_now(self))
        return earlier;

    guint step = sx_delay_history_n_steps(self) - 1;
    const SxPiece *piece = &sx_delay_history_pieces(self, step)[variable];
    SxWide predicted = widen(sx_piece_polynomial(piece, locate(self, step, time)), piece->sign);
    if (piece->sign)
        return sx_wide_multiply(present, sx_wide_divide(earlier, predicted));
    return sx_wide_apply(SX_OP_ADD, present,
                         sx_wide_apply(SX_OP_SUBTRACT, earlier, predicted, earlier), earlier);
}

static double
measure_delay(SxDelayHistory *self, guint index, double time, const SxWide *state)
{
    SxDelay *delay = &self->delays[index];

    if (delay->varies) {
        memcpy(sx_wide_evaluator_variables(self->sources), state, self->n * sizeof *state);
        sx_wide_evaluator_run(self->sources, time);
        delay->length =
            sx_wide_value(sx_wide_evaluator_output(self->sources, self->n_delays + index));
    }
    return delay->length;
}

static SxWide
read_delayed(SxDelayHistory *self, guint index, double time, double length, const SxWide *state,
             Side side)
{
    SxDelay *delay = &self->delays[index];

    if (!(length >= 0))
        return sx_wide(NAN);
    if (!delay->has_past && length > self->resolution && is_before_start(self, time - length, side))
        return sx_wide(delay->constant);
    if (delay->source >= 0)
        return read_earlier(self, delay, delay->source, state[delay->source], time, length, side);

    for (guint i = 0; i < self->n; i++) {
        if (i < self->first || reads(self, index, i - self->first))
            self->earlier[i] = read_earlier(self, delay, i, state[i], time, length, side);
    }
    memcpy(sx_wide_evaluator_variables(self->sources), self->earlier, self->n * sizeof(SxWide));
    sx_wide_evaluator_run(self->sources, time - length);
    return sx_wide_evaluator_output(self->sources, index);
}

static void
read_all(SxDelayHistory *self, double time, SxWide *state, Side side)
{
    for (const guint *k = self->order; k < self->order + self->n_delays; k++)
        state[self->first + *k] =
            read_delayed(self, *k, time, measure_delay(self, *k, time, state), state, side);
}

static Side
side_at(const SxDelayHistory *self, double time)
{
    return time <= sx_delay_history_now(self) ? AFTER : BEFORE;
}

void
sx_delay_history_read_wide(SxDelayHistory *self, double time, SxWide *state)
{
    read_all(self, time, state, side_at(self, time));
}

static void
load_state(SxDelayHistory *self, const double *state, gsize stride)
{
    for (guint i = 0; i < self->n; i++)
        self->state[i] = sx_wide(state[i * stride]);
}

/* The usual case, in doubles: a constant delay of a variable that reaches into the kept steps.
 * Returns the piece, and writes the value of its polynomial. NULL in any other case. */
static inline const SxPiece *
read_plainly(SxDelayHistory *self, SxDelay *delay, double time, Side side, double *u)
{
    double earlier = time - delay->length;

    if (!self->is_plain || delay->length <= self->resolution ||
        (delay->overlaps && time > sx_delay_history_now(self)) ||
        is_before_start(self, earlier, side))
        return NULL;

    guint step = sx_delay_history_seek(self, delay, earlier + (int)side * self->resolution);
    const SxPiece *piece = &sx_delay_history_pieces(self, step)[delay->source];
    *u = sx_piece_polynomial(piece, locate(self, step, earlier));
    return piece;
}

gboolean
sx_delay_history_read(SxDelayHistory *self, double time, double *state, gsize stride)
{
    Side side = side_at(self, time);
    gboolean is_loaded = FALSE, any_low = FALSE;

    for (guint done = 0; done < self->n_delays; done++) {
        guint k = self->order[done], variable = self->first + k;
        double u = 0;
        const SxPiece *piece = read_plainly(self, &self->delays[k], time, side, &u);

        if (piece) {
            u = piece->sign ? piece->sign * exp(MAX(u, SX_LEAST_LOG)) : u;
        } else {
            if (!is_loaded)
                load_state(self, state, stride);
            is_loaded = TRUE;
            self->state[variable] = read_delayed(
                self, k, time, measure_delay(self, k, time, self->state), self->state, side);
            u = sx_wide_clamped(self->state[variable]);
        }
        state[variable * stride] = u;
        any_low |= u != 0 && fabs(u) < SX_LOW;
    }
    return any_low;
}

double
sx_delay_history_get_slope(SxDelayHistory *self, guint index, double time, const double *state,
                           gsize stride)
{
    Side side = side_at(self, time);
    double length = self->delays[index].length;
    double span = (int)side * MAX(SLOPE_SPAN * length, 4 * self->resolution);

    load_state(self, state, stride);
    return (sx_wide_value(read_delayed(self, index, time + span, length, self->state, side)) -
            state[(self->first + index) * stride]) /
           span;
}

static gboolean
starts_with_jump(SxDelayHistory *self)
{
    for (guint k = 0; k < self->n_delays; k++) {
        const SxDelay *delay = &self->delays[k];

        if (delay->source < 0 ||
            self->start[delay->source] !=
                (delay->has_past ? sx_wide_value(read_past(self, delay->source, self->launch.time))
                                 : delay->constant))
            return TRUE;
    }
    return FALSE;
}

void
sx_delay_history_start(SxDelayHistory *self, const SxLaunch *launch)
{
    gboolean has_formula = FALSE;

    self->launch = *launch;
    memcpy(self->start, launch->state, self->n * sizeof(double));
    g_array_set_size(self->pieces, 0);
    g_array_set_size(self->times, 0);
    g_array_append_val(self->times, launch->time);
    self->longest = self->longest_overlap = 0;
    self->resolution = sx_breakpoints_resolution(self->breakpoints, launch->time);
    for (guint i = 0; i < self->n; i++)
        has_formula |= self->model->variables[i].history != NULL;
    self->has_last = FALSE;
    for (guint k = 0; k < self->n_delays; k++) {
        SxDelay *delay = &self->delays[k];

        delay->has_past =
            launch->past ||
            (delay->source < 0 ? has_formula : !!self->model->variables[delay->source].history);
        delay->constant = self->start[self->first + k];
        delay->overlaps = FALSE;
        delay->cursor = 0;
    }
    sx_breakpoints_clear(self->breakpoints);
    if (!launch->past)
        sx_breakpoints_propagate(self->breakpoints,
                                 (SxBreakpoint){launch->time, starts_with_jump(self) ? 0 : 1});
}

/* The quartic through five values, in logarithms if they span more than a doubling. */
static SxPiece
fit_piece(const SxPiece samples[SX_PIECE_TERMS], guint count)
{
    double values[SX_PIECE_TERMS];
    SxRange range = {INFINITY, -INFINITY};
    gboolean has_logs = TRUE, is_positive = TRUE;

    if (count == 1)
        return samples[0];
    for (guint k = 0; k < SX_PIECE_TERMS; k++) {
        values[k] = samples[k].c[0];
        has_logs &= samples[k].sign != 0 && samples[k].sign == samples[0].sign;
        is_positive &= samples[k].sign ? samples[k].sign > 0 : values[k] > 0;
    }
    for (guint k = 0; !has_logs && k < SX_PIECE_TERMS; k++) {
        values[k] = samples[k].sign ? sx_piece_value(&samples[k], 0) : values[k];
        range = (SxRange){MIN(range.lo, values[k]), MAX(range.hi, values[k])};
    }

    gboolean takes_logs = !has_logs && is_positive && range.lo < SX_UNDERFLOW_LIMIT;
    for (guint k = 0; takes_logs && k < SX_PIECE_TERMS; k++)
        values[k] = sx_piece_log(&samples[k], 0);

    SxPiece piece = sx_piece_through(values);
    piece.sign = has_logs ? samples[0].sign : takes_logs;
    return piece;
}

static SxPiece
narrow(SxWide value)
{
    double plain = sx_wide_clamped(value);

    if (plain == 0 || !(fabs(plain) < SX_UNDERFLOW_LIMIT))
        return (SxPiece){{plain}};
    return (SxPiece){{sx_wide_log(value)}, plain > 0 ? 1 : -1};
}

static void
fill_delayed(SxDelayHistory *self, guint index, double from, double to, SxPiece *pieces)
{
    guint count = to > from ? SX_PIECE_TERMS : 1;
    SxPiece samples[SX_PIECE_TERMS];

    for (guint k = 0; k < count; k++) {
        double theta = (double)k / (SX_PIECE_TERMS - 1), u = 0;
        double time = k == SX_PIECE_TERMS - 1 ? to : from + theta * (to - from);
        Side side = k == 0 ? AFTER : BEFORE;
        const SxPiece *piece = read_plainly(self, &self->delays[index], time, side, &u);

        if (piece) {
            samples[k] = (SxPiece){{u}, piece->sign};
            continue;
        }
        for (guint i = 0; i < self->n; i++)
            self->state[i] = widen(sx_piece_polynomial(&pieces[i], theta), pieces[i].sign);
        samples[k] = narrow(read_delayed(
            self, index, time, measure_delay(self, index, time, self->state), self->state, side));
    }
    pieces[self->first + index] = fit_piece(samples, count);
    self->longest = fmax(self->longest, self->delays[index].length);
}

static void
drop_unreachable(SxDelayHistory *self)
{
    gboolean varies = FALSE;

    for (guint k = 0; k < self->n_delays; k++)
        varies |= self->delays[k].varies;
    if (self->pieces->len < (varies ? PRUNED_SIZE_IF_VARYING : PRUNED_SIZE))
        return;

    /* Only half of the steps or more are worth moving the rest for. */
    guint half = sx_delay_history_n_steps(self) / 2;
    double reach = (varies ? RESERVE : 1) * self->longest + 2 * self->resolution;
    if (half < 2 || sx_delay_history_time(self, half + 1) > sx_delay_history_now(self) - reach)
        return;
    g_array_remove_range(self->times, 0, half);
    g_array_remove_range(self->pieces, 0, half * self->n);
    for (guint k = 0; k < self->n_delays; k++)
        self->delays[k].cursor -= MIN(self->delays[k].cursor, half);
}

/* A step of length zero shows a reset or an extinction. */
static void
note_jump(SxDelayHistory *self, double time, const SxPiece *pieces)
{
    for (guint i = 0; self->has_last && i < self->first; i++) {
        double before = sx_piece_value(&self->last[i], 0);

        if (fabs(sx_piece_value(&pieces[i], 0) - before) > LEAST_JUMP * fabs(before)) {
            sx_breakpoints_propagate(self->breakpoints, (SxBreakpoint){time, 0});
            self->longest_overlap = 0;
            return;
        }
    }
}

gboolean
sx_delay_history_add(SxDelayHistory *self, double from, double to, SxPiece *pieces)
{
    if (to > from) {
        sx_delay_history_review_overlap(self, to - from, pieces);
        drop_unreachable(self);
        g_array_append_val(self->times, to);
        g_array_append_vals(self->pieces, pieces, self->n);
        self->resolution = sx_breakpoints_resolution(self->breakpoints, to);
    } else {
        note_jump(self, to, pieces);
    }
    for (guint k = 0; k < self->n_delays; k++)
        fill_delayed(self, self->order[k], from, to, pieces);
    for (guint i = 0; i < self->first; i++)
        self->last[i] = (SxPiece){{sx_piece_polynomial(&pieces[i], 1)}, pieces[i].sign};
    self->has_last = TRUE;
    if (to > from)
        memcpy(&g_array_index(self->pieces, SxPiece, self->pieces->len - self->n_delays),
               pieces + self->first, self->n_delays * sizeof *pieces);
    return self->pieces->len < LARGEST_SIZE;
}
