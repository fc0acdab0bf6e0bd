#include "solve/crossing.h"

#include "model/lanes.h"
#include "solve/root.h"

#include <math.h>

#define LANES SX_LANE_BLOCK
#define N_SAMPLES SX_PIECE_TERMS

struct SxCrossingFinder {
    SxField *field;
    SxField *probe;
    guint n_switches;
    double *u;
    double *rates;
};

/* One margin along one step. */
typedef struct {
    SxCrossingFinder *finder;
    const SxPosition *position;
    const SxStep *step;
    guint index;
    gboolean upward;
    double baseline;  /* an orbit that has just left a switch may lie a rounding beyond it */
    gboolean leaving; /* at the point last probed */
} Watch;

SxCrossingFinder *
sx_crossing_finder_new(SxSystem *system)
{
    SxCrossingFinder *self = g_new(SxCrossingFinder, 1);

    self->field = sx_field_new(system, LANES);
    self->probe = sx_field_new(system, LANES);
    sx_system_get_switches(system, &self->n_switches);
    self->u = sx_lanes_new(sx_system_get_dimension(system), LANES);
    self->rates = sx_lanes_new(sx_system_get_dimension(system), LANES);
    return self;
}

void
sx_crossing_finder_free(SxCrossingFinder *self)
{
    sx_field_free(self->field);
    sx_field_free(self->probe);
    g_aligned_free(self->u);
    g_aligned_free(self->rates);
    g_free(self);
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
    Watch *watch = data;
    SxCrossingFinder *self = watch->finder;

    load(self, self->probe, 0, watch->position, watch->step, theta);
    sx_field_evaluate(self->probe, self->u, self->rates, 1);

    SxGuard guard = sx_field_get_guard(self->probe, 0, watch->index);
    double rise = watch->position->direction * guard.rate;
    watch->leaving =
        watch->position->sliding == (int)watch->index || !(watch->upward ? rise <= 0 : rise >= 0);
    return sx_crossing_margin(watch->position, watch->index, watch->upward, guard) -
           watch->baseline;
}

/* Goes through the samples and the fit's turning points in order. A dip that the field does not
 * bear out is the interpolant's error, and lowers the baseline. NaN if there is no crossing. */
static double
locate(Watch *watch, const SxPiece *curve)
{
    double turns[SX_PIECE_TERMS - 2];
    guint n_turns = sx_piece_turns(curve, turns);
    SxSample inside = {0, curve->c[0] - watch->baseline};

    for (guint sample = 1, turn = 0; sample < N_SAMPLES;) {
        double even = (double)sample / (N_SAMPLES - 1);
        gboolean is_turn = turn < n_turns && turns[turn] < even;
        SxSample next = {is_turn ? turns[turn++] : even};

        sample += !is_turn;
        next.value = probe(next.at, watch);
        if (next.value < 0) {
            gboolean leaving = watch->leaving;
            double theta = sx_root_find(probe, watch, inside, next);

            probe(theta, watch);
            if (leaving || watch->leaving)
                return theta;
            watch->baseline += next.value;
            next.value = 0;
        }
        inside = next;
    }
    return NAN;
}

static double
find_first(Watch *watch, gboolean *resolved)
{
    double values[N_SAMPLES];
    double least = INFINITY;
    double most = -INFINITY;

    for (guint lane = 0; lane < N_SAMPLES; lane++) {
        SxGuard guard = sx_field_get_guard(watch->finder->field, lane, watch->index);

        values[lane] = sx_crossing_margin(watch->position, watch->index, watch->upward, guard);
        if (lane == 0 && !isfinite(values[0]))
            return NAN;
        least = fmin(least, values[lane]);
        most = fmax(most, values[lane]);
    }

    SxPiece curve = sx_piece_through(values);
    if (fabs(curve.c[4]) * (24. / 256) > SX_GUARD_ROUGHNESS * MAX(most - least, least))
        *resolved = FALSE;
    watch->baseline = MIN(values[0], 0);
    return least - watch->baseline >= most - least ? NAN : locate(watch, &curve);
}

/* Samples each margin at five points and follows the quartic through them, so that it also sees
 * an orbit that crosses and returns within the step. It can miss a guard that changes far
 * faster than the solution and than it did on the steps before. */
gboolean
sx_crossing_find(SxCrossingFinder *self, const SxPosition *position, const SxStep *step,
                 SxCrossing *crossing, gboolean *resolved)
{
    for (guint lane = 0; lane < N_SAMPLES; lane++)
        load(self, self->field, lane, position, step, (double)lane / (N_SAMPLES - 1));
    sx_field_evaluate(self->field, self->u, self->rates, N_SAMPLES);

    *resolved = TRUE;
    crossing->theta = INFINITY;
    for (guint side = 0; side < 2 * self->n_switches; side++) {
        Watch watch = {self, position, step, .index = side / 2, .upward = side % 2 == 1};
        double theta = find_first(&watch, resolved);

        if (theta < crossing->theta)
            *crossing = (SxCrossing){theta, watch.index, watch.upward};
    }
    return crossing->theta <= 1;
}
