/* The method for a piecewise-deterministic Markov process: each path follows the flow until its
 * clock runs out. Where that is so soon that the rates hardly change, one short step of Heun's
 * scheme is enough. The other lanes go to an SxFlow. */
#include "integrate/flow.h"
#include "integrate/noise/simulator-private.h"
#include "model/noise/surfaces.h"
#include "model/structure/pulses.h"

/* Rates that depend on time could be alike at the two ends of a short step by chance, so they are
 * also compared at this share of it. */
#define THIRD_SAMPLE 0.381966

/* A short step is clear of a surface if the surface is this many times as far as the rates
 * reach. */
#define MARGIN 2

/* A change in a short step that is below this share of the variable is lost in rounding. */
#define ROUNDING 1e-12

/* A clock that gains more than this in one step has met a negative rate. */
#define CLOCK_ROUNDING 1e-9

#define EFFORT_OF_A_LAUNCH 4

enum {
    TOTAL,      /* rate of events, at the start */
    SPAN,       /* of the short step */
    ARRIVAL,    /* its time */
    SHORT,      /* 1 where the short step is accurate enough, else 0 */
    UNFINISHED, /* 1 where the path has yet to reach the target */
    N_ROWS,
};

typedef struct {
    SxSimulator *simulator;
    SxPathBatch *paths;

    SxPulses *pulses;       /* NULL if there can be none */
    SxEvaluator *levels[2]; /* of the surfaces, at both ends of a step; NULL if there are none */
    double steadiness;      /* the share by which a rate may change in a short step */
    SxRow *rows;
    SxRow *drift; /* at the start, for each variable */
    SxRow *ahead;

    SxFlow *flow;
    SxLaunch launches[SX_LANES];
    guint lanes[SX_LANES]; /* of the launches */
    SxPiece *pieces;       /* for each launch, its start and then its latest step */

    SxRow due; /* 1 in the lanes that have come to an event */
} Pdmp;

static gpointer
create(SxSimulator *simulator)
{
    SxArena *arena = &simulator->arena;
    SxPathBatch *paths = &simulator->paths;
    const SxProcess *process = paths->process;
    SxFlowOptions options = {.tolerance = process->tolerance};
    Pdmp *self = sx_arena_new(arena, Pdmp, 1);

    *self = (Pdmp){
        .simulator = simulator,
        .paths = paths,
        .pulses = sx_arena_own(arena, sx_pulses_new(process->system), sx_pulses_free),
        .steadiness = sqrt(6 * process->tolerance),
        .rows = sx_arena_new_aligned(arena, SxRow, N_ROWS),
        .drift = sx_arena_new_aligned(arena, SxRow, paths->n),
        .ahead = sx_arena_new_aligned(arena, SxRow, paths->n),
        .flow = sx_arena_own(arena, sx_flow_new(process->system, options), sx_flow_free),
        .pieces = sx_arena_new(arena, SxPiece, (gsize)paths->capacity * (paths->n + 2)),
    };
    for (guint k = 0; k < 2 && process->surfaces->len > 0; k++)
        self->levels[k] = sx_path_batch_new_evaluator(paths, SX_FORMULA_SURFACES);
    return self;
}

/* The time until the clock runs out at @rate, or @left if that is less. */
SX_KERNEL double
time_to_wait(double clock, double rate, double left)
{
    double wait = clock / rate;

    return wait < left ? wait : left;
}

SX_KERNEL void
look_ahead(Pdmp *self, guint count)
{
    SxPathBatch *paths = self->paths;
    SxRow *rows = self->rows;
    const double *total = sx_jumps_evaluate(self->simulator->jumps);
    const double *clock = sx_path_batch_clock(paths);
    double target = self->simulator->target;

    SX_EACH_LANE (lane, count) {
        double span = time_to_wait(clock[lane], total[lane], target - paths->time[lane]);
        double goes = paths->time[lane] < target ? 1 : 0;

        rows[TOTAL][lane] = total[lane];
        rows[SPAN][lane] = span;
        rows[UNFINISHED][lane] = goes * paths->running[lane];
        rows[SHORT][lane] = rows[UNFINISHED][lane];
    }
    for (guint i = 0; i < paths->n; i++) {
        const double *drift = sx_jumps_get_drift(self->simulator->jumps, i);

        SX_EACH_LANE (lane, count) {
            double rate = drift[lane];

            self->drift[i][lane] = paths->moving[i][lane] != 0 ? rate : 0;
        }
    }
}

/* Compares the rates at the start with those after this @share of each short step. For the whole
 * step, it leaves their means in place of the first. */
SX_KERNEL void
check_short_steps(Pdmp *self, double share, guint count)
{
    const SxPathBatch *paths = self->paths;
    SxRow *rows = self->rows;
    double steadiness = self->steadiness;

    SX_EACH_LANE (lane, count)
        rows[ARRIVAL][lane] = paths->time[lane] + share * rows[SPAN][lane];
    for (guint i = 0; i < paths->n; i++) {
        SX_EACH_LANE (lane, count)
            self->ahead[i][lane] =
                paths->x[i][lane] + share * rows[SPAN][lane] * self->drift[i][lane];
    }

    const double *total = sx_jumps_evaluate_at(self->simulator->jumps, self->ahead, rows[ARRIVAL]);
    SX_EACH_LANE (lane, count) {
        double first = rows[TOTAL][lane];

        rows[SHORT][lane] *= fabs(total[lane] - first) <= steadiness * first ? 1 : 0;
        rows[TOTAL][lane] = share < 1 ? first : (first + total[lane]) / 2;
    }
    for (guint i = 0; i < paths->n; i++) {
        const double *drift = sx_jumps_get_drift(self->simulator->jumps, i);

        SX_EACH_LANE (lane, count) {
            double first = self->drift[i][lane];
            double rate = drift[lane];
            double second = paths->moving[i][lane] != 0 ? rate : 0;
            double excess = (fabs(second - first) - steadiness * fabs(first)) * rows[SPAN][lane];

            rows[SHORT][lane] *= excess <= ROUNDING * fabs(paths->x[i][lane]) ? 1 : 0;
            self->drift[i][lane] = share < 1 ? first : (first + second) / 2;
        }
    }
}

/* The rates at the ends of a step would not reveal a narrow region between two surfaces. */
SX_KERNEL void
avoid_surfaces(Pdmp *self, guint count)
{
    const SxPathBatch *paths = self->paths;
    const GArray *surfaces = paths->process->surfaces;
    SxRow *rows = self->rows;

    sx_path_batch_evaluate(paths, self->levels[0], paths->x, paths->time);
    sx_path_batch_evaluate(paths, self->levels[1], self->ahead, rows[ARRIVAL]);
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

            rows[SHORT][lane] *= reach > distance ? 0 : 1;
        }
    }
}

static void
avoid_pulses(Pdmp *self)
{
    SxRow *rows = self->rows;

    for (guint lane = 0; lane < self->paths->count; lane++) {
        double arrival = rows[ARRIVAL][lane];

        if (rows[SHORT][lane] != 0 &&
            sx_pulses_limit(self->pulses, self->paths->time[lane], arrival) < arrival)
            rows[SHORT][lane] = 0;
    }
}

SX_KERNEL void
take_short_steps(Pdmp *self, guint count)
{
    SxPathBatch *paths = self->paths;
    SxRow *rows = self->rows;
    double *clock = sx_path_batch_clock(paths);
    double *due = self->due;
    double target = self->simulator->target;

    look_ahead(self, count);
    if (!sx_system_is_autonomous(paths->process->system))
        check_short_steps(self, THIRD_SAMPLE, count);
    check_short_steps(self, 1, count);
    if (self->levels[0])
        avoid_surfaces(self, count);
    if (self->pulses)
        avoid_pulses(self);
    sx_path_triggers_look_ahead(self->simulator->triggers, self->ahead, rows[ARRIVAL], rows[SHORT]);
    SX_EACH_LANE (lane, count) {
        double time = paths->time[lane];
        double before = clock[lane];
        double span = time_to_wait(before, rows[TOTAL][lane], target - time);
        double after = before - span * rows[TOTAL][lane];
        double arrival = span < target - time ? time + span : target;

        due[lane] = (span < target - time ? 1 : 0) * rows[SHORT][lane];
        paths->time[lane] = rows[SHORT][lane] != 0 ? arrival : time;
        clock[lane] = rows[SHORT][lane] != 0 ? MAX(after, 0) : before;
        rows[SPAN][lane] = span;
    }
    for (guint i = 0; i < paths->n; i++) {
        SX_EACH_LANE (lane, count) {
            double before = paths->x[i][lane];
            double after = before + rows[SPAN][lane] * self->drift[i][lane];

            paths->x[i][lane] = rows[SHORT][lane] != 0 ? after : before;
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(take_short_steps, Pdmp *);

static SxPiece *
get_pieces(const Pdmp *self, guint orbit)
{
    return self->pieces + orbit * (self->paths->n + 2);
}

static double
read_clock(const SxStep *step, double theta, gpointer data)
{
    return sx_piece_polynomial(&step->pieces[step->dimension - 1], theta);
}

static gboolean
take_step(guint orbit, const SxStep *step, gpointer data)
{
    Pdmp *self = data;
    SxPathBatch *paths = self->paths;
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
    for (guint i = 0; step->after_jump && i < paths->n; i++) {
        if (pieces[i].extinct)
            sx_path_batch_extinguish(paths, lane, i);
    }
    paths->time[lane] = taken.t1;
    paths->effort[lane]++;
    sx_path_recorder_add_step(self->simulator->recorder, lane, &taken);
    return clock >= 0 && clock < read_clock(step, 0, NULL) + CLOCK_ROUNDING &&
           paths->running[lane] != 0;
}

static void
arrive(guint orbit, SxEnd end, gpointer data)
{
    Pdmp *self = data;
    SxPathBatch *paths = self->paths;
    guint lane = self->lanes[orbit];
    const SxPiece *pieces = get_pieces(self, orbit);

    if (end == SX_END_TIME)
        paths->time[lane] = self->simulator->target;
    sx_path_batch_set(paths, lane, pieces);
    sx_path_batch_clock(paths)[lane] = fmax(sx_piece_polynomial(&pieces[paths->n + 1], 1), 0);
    paths->effort[lane] += EFFORT_OF_A_LAUNCH;
    if (end != SX_END_TIME && end != SX_END_STOPPED)
        sx_path_batch_end(paths, lane, end);
}

static void
prepare_launch(Pdmp *self, guint orbit, guint lane)
{
    const SxPathBatch *paths = self->paths;
    SxPiece *pieces = get_pieces(self, orbit);
    double time = paths->time[lane];

    sx_path_recorder_flush(self->simulator->recorder, lane);
    sx_path_batch_get_all(paths, lane, pieces);
    self->lanes[orbit] = lane;
    self->launches[orbit] =
        (SxLaunch){.time = time, .duration = self->simulator->target - time, .resume = pieces};
}

static gboolean
step_to_events(gpointer data)
{
    static const SxObserver observer = {take_step, arrive};
    Pdmp *self = data;
    gboolean any = FALSE;
    guint count = 0;

    take_short_steps_for[self->paths->vectors](self, self->paths->count);
    sx_path_batch_check(self->paths);
    for (guint lane = 0; lane < self->paths->count; lane++) {
        any |= self->rows[UNFINISHED][lane] != 0;
        if (self->rows[UNFINISHED][lane] > self->rows[SHORT][lane])
            prepare_launch(self, count++, lane);
    }
    if (count > 0) {
        sx_flow_run(self->flow, self->launches, count, &observer, self,
                    self->simulator->cancellable);
        sx_path_triggers_arm(self->simulator->triggers);
    }
    if (any) {
        sx_jumps_evaluate(self->simulator->jumps);
        sx_simulator_fire(self->simulator, self->due);
    }
    return any;
}

const SxPathIntegratorClass sx_pdmp_class = {create, .step = step_to_events};
