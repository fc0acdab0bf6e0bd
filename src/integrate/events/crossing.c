#include "integrate/events/crossing.h"

#include "base/lanes.h"
#include "integrate/state/underflow.h"
#include "numerics/root.h"

#include <math.h>

#define LANES SX_LANE_BLOCK
#define N_SAMPLES SX_PIECE_TERMS

/* Limits on halving a step whose guards are not resolved. A guard that is only rounding error is
 * never resolved; its first samples are then used as they are. */
#define MOST_DEPTH 14
#define MOST_HALVINGS 2000

struct SxCrossingFinder {
    SxField *field;
    SxField *probe;
    guint n_switches;
    double *u;
    double *rates;
    SxPiece *part; /* of the step at hand */
    guint halvings;
};

/* One side of one switch, along one step. */
typedef struct {
    SxCrossingFinder *finder;
    const SxPosition *position;
    const SxStep *step;
    guint index;
    gboolean upward;
    double baseline;  /* an orbit that has just left a switch may lie a rounding beyond it */
    gboolean leaving; /* at the point last probed */
} Side;

SxCrossingFinder *
sx_crossing_finder_new(SxArena *arena, SxSystem *system)
{
    SxCrossingFinder *self = sx_arena_new(arena, SxCrossingFinder, 1);

    self->field = sx_field_new(arena, system, LANES);
    self->probe = sx_field_new(arena, system, LANES);
    sx_system_get_switches(system, &self->n_switches);
    self->u = sx_arena_new_lanes(arena, sx_system_get_dimension(system), LANES);
    self->rates = sx_arena_new_lanes(arena, sx_system_get_dimension(system), LANES);
    self->part = sx_arena_new(arena, SxPiece, sx_system_get_dimension(system));
    return self;
}

double
sx_crossing_margin(const SxPosition *position, guint index, gboolean upward, SxGuard guard)
{
    guint count = 0;
    double mode = position->modes[index];

    if (position->sliding == (int)index)
        return position->direction * (upward ? -guard.rate_above : guard.rate_below);
    if (sx_system_get_switches(position->system, &count)[index].staircase)
        return upward ? mode + 1 - guard.value : guard.value - mode;
    if (mode != !upward)
        return INFINITY;
    return upward ? -guard.value : guard.value;
}

static void
load(SxCrossingFinder *self, SxField *field, guint lane, const SxPosition *position,
     const SxStep *step, double theta)
{
    sx_field_hold(field, lane, position);
    sx_field_time(field)[lane] = sx_step_time(step, theta);
    for (guint i = 0; i < step->dimension; i++)
        self->u[i * LANES + lane] = sx_piece_polynomial(&step->pieces[i], theta);
}

static double
probe(double theta, gpointer data)
{
    Side *side = data;
    SxCrossingFinder *self = side->finder;

    load(self, self->probe, 0, side->position, side->step, theta);
    sx_field_evaluate(self->probe, self->u, self->rates, 1);

    SxGuard guard = sx_field_get_guard(self->probe, 0, side->index);
    double rise = side->position->direction * guard.rate;
    side->leaving =
        side->position->sliding == (int)side->index || !(side->upward ? rise <= 0 : rise >= 0);
    return sx_crossing_margin(side->position, side->index, side->upward, guard) - side->baseline;
}

/* Goes through the samples and the fit's turning points in order. A dip that the field does not
 * confirm is an error of the interpolant, and lowers the baseline. Returns NaN if there is no
 * crossing. */
static double
locate(Side *side, const SxPiece *curve)
{
    double turns[SX_PIECE_TERMS - 2];
    guint n_turns = sx_piece_turns(curve, turns);
    SxSample inside = {0, curve->c[0] - side->baseline};

    for (guint sample = 1, turn = 0; sample < N_SAMPLES;) {
        double even = (double)sample / (N_SAMPLES - 1);
        gboolean is_turn = turn < n_turns && turns[turn] < even;
        SxSample next = {is_turn ? turns[turn++] : even};

        sample += !is_turn;
        next.value = probe(next.at, side);
        if (next.value < 0) {
            gboolean leaving = side->leaving;
            double theta = sx_root_find(probe, side, inside, next);

            probe(theta, side);
            if (leaving || side->leaving)
                return theta;
            side->baseline += next.value;
            next.value = 0;
        }
        inside = next;
    }
    return NAN;
}

/* One margin at the samples. */
typedef struct {
    SxPiece curve;
    double least;
    double most;
    gboolean resolved;
} Margin;

/* The guard's rates reveal an oscillation that the samples happen to meet in phase. */
static gboolean
has_true_slopes(const Side *side, const SxPiece *curve, double size)
{
    double length = (side->upward ? -1 : 1) * (side->step->t1 - side->step->t0);

    for (guint lane = 1; side->position->sliding != (int)side->index && lane < N_SAMPLES - 1;
         lane++) {
        double fitted = sx_piece_slope(curve, (double)lane / (N_SAMPLES - 1));
        double rate = sx_field_get_guard(side->finder->field, lane, side->index).rate;

        if (fabs(length * rate - fitted) > size)
            return FALSE;
    }
    return TRUE;
}

/* FALSE if the switch has no such side. */
static gboolean
read_margin(const Side *side, gboolean by_slopes, Margin *margin)
{
    double values[N_SAMPLES];

    *margin = (Margin){.least = INFINITY, .most = -INFINITY};
    for (guint lane = 0; lane < N_SAMPLES; lane++) {
        SxGuard guard = sx_field_get_guard(side->finder->field, lane, side->index);

        values[lane] = sx_crossing_margin(side->position, side->index, side->upward, guard);
        if (lane == 0 && !isfinite(values[0]))
            return FALSE;
        margin->least = fmin(margin->least, values[lane]);
        margin->most = fmax(margin->most, values[lane]);
    }

    double size = MAX(margin->most - margin->least, margin->least);
    margin->curve = sx_piece_through(values);

    /* A margin that has underflowed keeps only its sign, and no halving would give it a shape. */
    margin->resolved = (margin->least > 0 && margin->most < SX_UNDERFLOW_LIMIT) ||
                       (!(fabs(margin->curve.c[4]) * (24. / 256) > SX_GUARD_ROUGHNESS * size) &&
                        (!by_slopes || has_true_slopes(side, &margin->curve, size)));
    return TRUE;
}

/* Samples each margin at five points and follows the quartic through them, so that it also sees an
 * orbit that crosses and returns. Returns whether the quartics fit. If they do not, it reports a
 * crossing only when @anyway is set. */
static gboolean
search(SxCrossingFinder *self, const SxPosition *position, const SxStep *step, gboolean anyway,
       SxSwitchCrossing *crossing)
{
    gboolean resolved = TRUE;

    for (guint lane = 0; lane < N_SAMPLES; lane++)
        load(self, self->field, lane, position, step, (double)lane / (N_SAMPLES - 1));
    sx_field_evaluate(self->field, self->u, self->rates, N_SAMPLES);

    crossing->theta = INFINITY;
    for (guint k = 0; k < 2 * self->n_switches; k++) {
        Side side = {self, position, step, .index = k / 2, .upward = k % 2 == 1};
        Margin margin;

        if (!read_margin(&side, !anyway, &margin))
            continue;
        resolved &= margin.resolved;
        if (!resolved && !anyway) {
            crossing->theta = INFINITY;
            break;
        }
        side.baseline = MIN(margin.curve.c[0], 0);
        if (margin.least - side.baseline >= margin.most - margin.least)
            continue;

        double theta = locate(&side, &margin.curve);
        if (theta < crossing->theta)
            *crossing = (SxSwitchCrossing){theta, side.index, side.upward};
    }
    return resolved;
}

/* In the part of @step between the @thetas, which is halved until its guards are resolved. FALSE if
 * they never are. */
static gboolean
search_halves(SxCrossingFinder *self, const SxPosition *position, const SxStep *step,
              SxRange thetas, guint depth, SxSwitchCrossing *crossing)
{
    double middle = (thetas.lo + thetas.hi) / 2;
    SxRange halves[] = {{thetas.lo, middle}, {middle, thetas.hi}};

    if (depth == MOST_DEPTH || self->halvings++ == MOST_HALVINGS)
        return FALSE;
    for (const SxRange *half = halves; half < halves + 2 && isinf(crossing->theta); half++) {
        SxStep part = {sx_step_time(step, half->lo), sx_step_time(step, half->hi), step->dimension,
                       self->part};

        for (guint i = 0; i < step->dimension; i++)
            self->part[i] = sx_piece_part(&step->pieces[i], half->lo, half->hi);
        if (search(self, position, &part, FALSE, crossing))
            crossing->theta = half->lo + crossing->theta * (half->hi - half->lo);
        else if (!search_halves(self, position, step, *half, depth + 1, crossing))
            return FALSE;
    }
    return TRUE;
}

gboolean
sx_crossing_find(SxCrossingFinder *self, const SxPosition *position, const SxStep *step,
                 SxSwitchCrossing *crossing, gboolean *resolved)
{
    *resolved = search(self, position, step, FALSE, crossing);
    self->halvings = 0;
    if (!*resolved && !search_halves(self, position, step, (SxRange){0, 1}, 0, crossing))
        *resolved = search(self, position, step, TRUE, crossing);
    return crossing->theta <= 1;
}
