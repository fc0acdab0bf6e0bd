#include "integrate/noise/glide.h"

#include "model/noise/surfaces.h"
#include "model/structure/pulses.h"

/* Rates that depend on time could be alike at the two ends of a hop by chance, so they are also
 * compared at this share of it. */
#define THIRD_LOOK 0.381966

/* A hop is clear of a surface if the level's rates would not take it so many times as far. */
#define MARGIN 2

/* A change in a hop that is below this share of the variable is lost in rounding. */
#define ROUNDING 1e-12

/* A clock that gains more than this in one step has met a negative rate. */
#define CLOCK_ROUNDING 1e-9

#define EFFORT_OF_A_LAUNCH 4

enum {
    TOTAL,   /* rate of events, at the start */
    SPAN,    /* of the hop */
    ARRIVAL, /* its time */
    HOPS,    /* 1 where the hop will do, else 0 */
    FAR,     /* 1 where it will not */
    N_ROWS,
};

struct SxGlide {
    SxBundle *bundle;
    SxJumps *jumps;
    SxSentry *sentry;
    SxPulses *pulses;       /* NULL if there can be none */
    SxEvaluator *levels[2]; /* of the surfaces, at both ends of a hop; NULL if there are none */
    double steadiness;      /* the share by which a rate may change in a hop */
    SxRow *rows;
    SxRow *drift; /* at the start, for each variable */
    SxRow *ahead;

    SxFlow *flow;
    SxLaunch launches[SX_LANES];
    guint lanes[SX_LANES]; /* of the launches */
    SxPiece *pieces;       /* for each launch, its start and then its latest step */

    /* Of the call at hand. */
    double target;
    double *due;
    SxTrail *trail;
};

SxGlide *
sx_glide_new(SxBundle *bundle, SxJumps *jumps, SxSentry *sentry)
{
    const SxProcess *process = bundle->process;
    SxGlide *self = g_new(SxGlide, 1);

    *self = (SxGlide){
        .bundle = bundle,
        .jumps = jumps,
        .sentry = sentry,
        .pulses = sx_pulses_new(process->system),
        .steadiness = sqrt(6 * process->tolerance),
        .rows = sx_rows_new(N_ROWS),
        .drift = sx_rows_new(bundle->n),
        .ahead = sx_rows_new(bundle->n),
        .flow = sx_flow_new(process->system, (SxFlowOptions){.tolerance = process->tolerance}),
        .pieces = g_new(SxPiece, (gsize)bundle->capacity * (bundle->n + 2)),
    };
    for (guint k = 0; k < 2 && process->surfaces->len > 0; k++)
        self->levels[k] = sx_evaluator_new(process->system, SX_FORMULA_SURFACES, bundle->capacity);
    return self;
}

void
sx_glide_free(SxGlide *self)
{
    g_aligned_free(self->rows);
    g_aligned_free(self->drift);
    g_aligned_free(self->ahead);
    g_clear_pointer(&self->pulses, sx_pulses_free);
    g_clear_pointer(&self->levels[0], sx_evaluator_free);
    g_clear_pointer(&self->levels[1], sx_evaluator_free);
    sx_flow_free(self->flow);
    g_free(self->pieces);
    g_free(self);
}

/* The time until the clock runs out at @rate, or @left if that is less. */
SX_KERNEL double
time_to_wait(double clock, double rate, double left)
{
    double wait = clock / rate;

    return wait < left ? wait : left;
}

SX_KERNEL void
look_ahead(SxGlide *self, guint count)
{
    SxBundle *bundle = self->bundle;
    SxRow *rows = self->rows;
    const double *total = sx_jumps_weigh_present(self->jumps);
    const double *clock = sx_bundle_clock(bundle);
    double target = self->target;

    SX_EACH_LANE (lane, count) {
        double span = time_to_wait(clock[lane], total[lane], target - bundle->time[lane]);
        double goes = bundle->time[lane] < target ? 1 : 0;

        rows[TOTAL][lane] = total[lane];
        rows[SPAN][lane] = span;
        rows[FAR][lane] = goes * bundle->running[lane];
        rows[HOPS][lane] = rows[FAR][lane];
    }
    for (guint i = 0; i < bundle->n; i++) {
        const double *drift = sx_jumps_get_drift(self->jumps, i);

        SX_EACH_LANE (lane, count) {
            double rate = drift[lane];

            self->drift[i][lane] = bundle->moving[i][lane] != 0 ? rate : 0;
        }
    }
}

/* Compares the rates at the start with those after this @share of each hop. For the whole hop, it
 * leaves their means in place of the first. */
SX_KERNEL void
judge_hops(SxGlide *self, double share, guint count)
{
    const SxBundle *bundle = self->bundle;
    SxRow *rows = self->rows;
    double steadiness = self->steadiness;

    SX_EACH_LANE (lane, count)
        rows[ARRIVAL][lane] = bundle->time[lane] + share * rows[SPAN][lane];
    for (guint i = 0; i < bundle->n; i++) {
        SX_EACH_LANE (lane, count)
            self->ahead[i][lane] =
                bundle->x[i][lane] + share * rows[SPAN][lane] * self->drift[i][lane];
    }

    const double *total = sx_jumps_weigh(self->jumps, self->ahead, rows[ARRIVAL]);
    SX_EACH_LANE (lane, count) {
        double first = rows[TOTAL][lane];

        rows[HOPS][lane] *= fabs(total[lane] - first) <= steadiness * first ? 1 : 0;
        rows[TOTAL][lane] = share < 1 ? first : (first + total[lane]) / 2;
    }
    for (guint i = 0; i < bundle->n; i++) {
        const double *drift = sx_jumps_get_drift(self->jumps, i);

        SX_EACH_LANE (lane, count) {
            double first = self->drift[i][lane];
            double rate = drift[lane];
            double second = bundle->moving[i][lane] != 0 ? rate : 0;
            double excess = (fabs(second - first) - steadiness * fabs(first)) * rows[SPAN][lane];

            rows[HOPS][lane] *= excess <= ROUNDING * fabs(bundle->x[i][lane]) ? 1 : 0;
            self->drift[i][lane] = share < 1 ? first : (first + second) / 2;
        }
    }
}

/* The rates at the ends of a hop say nothing of a window between two surfaces. */
SX_KERNEL void
avoid_surfaces(SxGlide *self, guint count)
{
    const SxBundle *bundle = self->bundle;
    const GArray *surfaces = bundle->process->surfaces;
    SxRow *rows = self->rows;

    sx_bundle_evaluate(bundle, self->levels[0], bundle->x, bundle->time);
    sx_bundle_evaluate(bundle, self->levels[1], self->ahead, rows[ARRIVAL]);
    for (guint k = 0; k < surfaces->len; k++) {
        gboolean staircase = g_array_index(surfaces, SxSurface, k).staircase;
        const double *from = sx_evaluator_output(self->levels[0], k);
        const double *to = sx_evaluator_output(self->levels[1], k);
        const double *first = sx_evaluator_output(self->levels[0], surfaces->len + k);
        const double *second = sx_evaluator_output(self->levels[1], surfaces->len + k);

        SX_EACH_LANE (lane, count) {
            double distance = sx_surface_distance(from[lane], staircase);
            double reach = MARGIN * (fabs(first[lane]) + fabs(second[lane])) * rows[SPAN][lane] +
                           fabs(to[lane] - from[lane]);

            rows[HOPS][lane] *= reach > distance ? 0 : 1;
        }
    }
}

static void
avoid_pulses(SxGlide *self)
{
    SxRow *rows = self->rows;

    for (guint lane = 0; lane < self->bundle->count; lane++) {
        double arrival = rows[ARRIVAL][lane];

        if (rows[HOPS][lane] != 0 &&
            sx_pulses_limit(self->pulses, self->bundle->time[lane], arrival) < arrival)
            rows[HOPS][lane] = 0;
    }
}

SX_KERNEL void
hop(SxGlide *self, guint count)
{
    SxBundle *bundle = self->bundle;
    SxRow *rows = self->rows;
    double *clock = sx_bundle_clock(bundle);
    double *due = self->due;
    double target = self->target;

    look_ahead(self, count);
    if (!sx_system_is_autonomous(bundle->process->system))
        judge_hops(self, THIRD_LOOK, count);
    judge_hops(self, 1, count);
    if (self->levels[0])
        avoid_surfaces(self, count);
    if (self->pulses)
        avoid_pulses(self);
    sx_sentry_look_ahead(self->sentry, self->ahead, rows[ARRIVAL], rows[HOPS]);
    SX_EACH_LANE (lane, count) {
        double time = bundle->time[lane];
        double before = clock[lane];
        double span = time_to_wait(before, rows[TOTAL][lane], target - time);
        double after = before - span * rows[TOTAL][lane];
        double arrival = span < target - time ? time + span : target;

        due[lane] = (span < target - time ? 1 : 0) * rows[HOPS][lane];
        bundle->time[lane] = rows[HOPS][lane] != 0 ? arrival : time;
        clock[lane] = rows[HOPS][lane] != 0 ? MAX(after, 0) : before;
        rows[SPAN][lane] = span;
    }
    for (guint i = 0; i < bundle->n; i++) {
        SX_EACH_LANE (lane, count) {
            double before = bundle->x[i][lane];
            double after = before + rows[SPAN][lane] * self->drift[i][lane];

            bundle->x[i][lane] = rows[HOPS][lane] != 0 ? after : before;
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(hop, SxGlide *);

static SxPiece *
get_pieces(const SxGlide *self, guint orbit)
{
    return self->pieces + orbit * (self->bundle->n + 2);
}

static double
read_clock(const SxStep *step, double theta, gpointer data)
{
    return sx_piece_polynomial(&step->pieces[step->dimension - 1], theta);
}

static gboolean
take_step(guint orbit, const SxStep *step, gpointer data)
{
    SxGlide *self = data;
    SxBundle *bundle = self->bundle;
    guint lane = self->lanes[orbit];
    SxPiece *pieces = get_pieces(self, orbit);
    SxStep taken = *step;
    double clock = read_clock(step, 1, NULL);

    memcpy(pieces, step->pieces, step->dimension * sizeof *pieces);
    taken.pieces = pieces;
    if (clock < 0) {
        double theta = sx_step_find_root(step, read_clock, NULL);

        for (guint i = 0; i < step->dimension; i++)
            sx_piece_truncate(&pieces[i], theta);
        taken.t1 = sx_step_time(step, theta);
        self->due[lane] = 1;
    }
    for (guint i = 0; step->after_jump && i < bundle->n; i++) {
        if (pieces[i].extinct)
            sx_bundle_extinguish(bundle, lane, i);
    }
    bundle->time[lane] = taken.t1;
    bundle->effort[lane]++;
    sx_trail_pass(self->trail, lane, &taken);
    return clock >= 0 && clock < read_clock(step, 0, NULL) + CLOCK_ROUNDING &&
           bundle->running[lane] != 0;
}

static void
arrive(guint orbit, SxEnd end, gpointer data)
{
    SxGlide *self = data;
    SxBundle *bundle = self->bundle;
    guint lane = self->lanes[orbit];
    const SxPiece *pieces = get_pieces(self, orbit);

    if (end == SX_END_TIME)
        bundle->time[lane] = self->target;
    sx_bundle_set(bundle, lane, pieces);
    sx_bundle_clock(bundle)[lane] = fmax(sx_piece_polynomial(&pieces[bundle->n + 1], 1), 0);
    bundle->effort[lane] += EFFORT_OF_A_LAUNCH;
    if (end != SX_END_TIME && end != SX_END_STOPPED)
        sx_bundle_end(bundle, lane, end);
}

static void
prepare_launch(SxGlide *self, guint orbit, guint lane)
{
    const SxBundle *bundle = self->bundle;
    SxPiece *pieces = get_pieces(self, orbit);
    double time = bundle->time[lane];

    sx_trail_catch_up(self->trail, lane);
    sx_bundle_get_all(bundle, lane, pieces);
    self->lanes[orbit] = lane;
    self->launches[orbit] =
        (SxLaunch){.time = time, .duration = self->target - time, .resume = pieces};
}

gboolean
sx_glide_run(SxGlide *self, double time, double *due, SxTrail *trail, GCancellable *cancellable)
{
    static const SxObserver observer = {take_step, arrive};
    gboolean any = FALSE;
    guint count = 0;

    self->target = time;
    self->due = due;
    self->trail = trail;
    hop_for[self->bundle->vectors](self, self->bundle->count);
    sx_bundle_check(self->bundle);
    for (guint lane = 0; lane < self->bundle->count; lane++) {
        any |= self->rows[FAR][lane] != 0;
        if (self->rows[FAR][lane] > self->rows[HOPS][lane])
            prepare_launch(self, count++, lane);
    }
    if (count > 0) {
        sx_flow_run(self->flow, self->launches, count, &observer, self, cancellable);
        sx_sentry_arm(self->sentry);
    }
    return any;
}
