/* The step control is that of a flow, and populations are followed by their logarithm. Extrema come
 * from the cubic through the ends of a step, and are good to about 1e-4 of the range. A trap is
 * seen only if a step ends in it. */
#include "integrate/batch.h"

#include "integrate/methods/runge-kutta.h"
#include "integrate/state/underflow.h"
#include "integrate/step-control.h"
#include "model/angles.h"
#include "model/structure/pulses.h"
#include "model/tape/evaluator.h"

#include <math.h>

/* The step control needs no damping, since stiff orbits leave the batch. */
#define GAINS ((SxStepGains){.safety = 0.85})

#define FIRST_CHANGE 0.1 /* of a variable's size, in the first step */
#define COLLAPSE 1e-14   /* a step, as a share of the time */

/* In box widths. */
#define LEAST_SIZE 1e-3 /* of a variable that may pass through 0 */
#define LEAST_SIZE_IF_COARSE 0.2

/* Tsitouras's pair. With that of Dormand and Prince, which flows use, the benchmark of basins took
 * 7 to 15% longer. */
static const double nodes[SX_RK_STAGES] = {0, 0.161, 0.327, 0.9, 0.9800255409045097, 1, 1};

static const double tableau[SX_RK_STAGES][SX_RK_STAGES] = {
    {0},
    {0.161},
    {-0.008480655492356989, 0.335480655492357},
    {2.8971530571054935, -6.359448489975075, 4.3622954328695815},
    {5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525},
    {5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401,
     -0.028269050394068383},
    {0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081,
     2.324710524099774},
};

static const double error_weights[SX_RK_STAGES] = {
    -0.00178001105222577714, -0.0008164344596567469, 0.007880878010261995, -0.1447110071732629,
    0.5823571654525552,      -0.45808210592918697,   0.015151515151515152,
};

/* One variable in all lanes. */
typedef struct {
    SxRow u; /* ln |x| if by_log, and otherwise x */
    SxRow next;
    SxRow sign;
    SxRow lo;
    SxRow hi;
    SxRow rates[SX_RK_STAGES];

    double *input;
    const double *output;
    gboolean by_log;
    double least_size;
    SxRange allowed; /* for u; beyond it the window ends */
    double turn;     /* of an angle; else 0 */
    double limit;    /* of |x| */
} __attribute__((aligned(64))) Variable;

struct SxBatch {
    SxRow time;
    SxRow size; /* 0 for a new orbit, whose first step only finds its rates */
    SxRow error;

    SxRow speed;
    SxRow steps;
    SxRow due_steps;
    SxRow due_time;
    SxRow flagged; /* above 0 if the window is over */
    SxRow trap;    /* 1 + the index of the one that it is in, or 0 */
    SxRow inside;
    SxRow stop; /* the time that steps must not pass, because of a pulse */
    guint orbits[SX_LANES];

    SxBatchOptions options;
    SxVectors vectors;
    SxEvaluator *evaluator;
    double *time_input; /* NULL if the rates do not read it */
    SxRange logs;       /* as in field.c */
    SxPulses *pulses;   /* NULL if there can be none */
    guint n;
    Variable *variables;
    SxSummary *ranges;
} __attribute__((aligned(64)));

static void
prepare_variable(SxBatch *self, SxSystem *system, guint i)
{
    Variable *variable = &self->variables[i];
    SxRange box = sx_system_get_box(system)[i];
    double floor = self->options.floors ? self->options.floors[i] : -INFINITY;

    variable->input = sx_evaluator_variable(self->evaluator, i);
    variable->output = sx_evaluator_output(self->evaluator, i);
    variable->by_log = !self->options.coarse && sx_system_is_proportional(system, i);
    variable->least_size =
        sx_system_is_population(system, i) ? SX_LEAST_FLOOR : LEAST_SIZE * (box.hi - box.lo);
    if (self->options.coarse)
        variable->least_size = LEAST_SIZE_IF_COARSE * (box.hi - box.lo);
    variable->turn = sx_model_turn(sx_system_get_model(system), i);
    if (variable->turn > 0)
        variable->least_size = LEAST_SIZE_IF_COARSE * variable->turn;
    variable->limit = self->options.limits[i];
    variable->allowed = variable->by_log ? (SxRange){log(MAX(floor, 0)), log(variable->limit)}
                                         : (SxRange){MAX(floor, -variable->limit), variable->limit};
}

SxBatch *
sx_batch_new(SxSystem *system, const SxBatchOptions *options)
{
    SxBatch *self = g_aligned_alloc0(1, sizeof(SxBatch), G_ALIGNOF(SxBatch));

    self->options = *options;
    self->vectors = sx_vectors_choose();
    self->evaluator = sx_evaluator_new(
        system, options->coarse ? SX_FORMULA_RATES : SX_FORMULA_REDUCED_RATES, SX_LANES);
    self->time_input =
        sx_evaluator_reads_time(self->evaluator) ? sx_evaluator_time(self->evaluator) : NULL;
    self->logs = (SxRange){SX_LEAST_LOG, SX_MOST_LOG};
    self->pulses = sx_pulses_new(system);
    self->n = sx_system_get_dimension(system);
    self->variables = g_aligned_alloc0(self->n, sizeof(Variable), G_ALIGNOF(Variable));
    self->ranges = sx_summary_new(self->n);
    for (guint i = 0; i < self->n; i++)
        prepare_variable(self, system, i);
    return self;
}

void
sx_batch_free(SxBatch *self)
{
    sx_evaluator_free(self->evaluator);
    g_clear_pointer(&self->pulses, sx_pulses_free);
    g_aligned_free(self->variables);
    g_free(self->ranges);
    g_aligned_free(self);
}

SX_KERNEL void
run_stage(SxBatch *self, guint stage, guint count)
{
    double *time = self->time_input;
    SxRange logs = self->logs;

    if (time) {
        SX_EACH_LANE (lane, count)
            time[lane] = self->time[lane] + nodes[stage] * self->size[lane];
    }
    for (Variable *v = self->variables; v < self->variables + self->n; v++) {
        double *input = v->input, *next = v->by_log ? v->next : input;

        SX_EACH_LANE (lane, count)
            next[lane] =
                v->u[lane] + self->size[lane] * sx_rk_combine((const double *)v->rates + lane,
                                                              SX_LANES, tableau[stage], stage);
        if (v->by_log) {
            SX_EACH_LANE (lane, count) {
                double raised = MAX(logs.lo, next[lane]);
                input[lane] = v->sign[lane] * sx_lane_exp_within(MIN(logs.hi, raised));
            }
        }
    }
    sx_evaluator_run(self->evaluator, count);
    for (Variable *v = self->variables; v < self->variables + self->n; v++) {
        const double *output = v->output;

        SX_EACH_LANE (lane, count) {
            double rate = output[lane];
            v->rates[stage][lane] = v->sign[lane] != 0 ? rate : 0;
        }
    }
}

SX_KERNEL void
estimate_error(SxBatch *self, const Variable *v, guint count)
{
    const double *next = v->by_log ? v->next : v->input;
    double weight = v->by_log || v->turn > 0 ? 0 : 1, least_size = v->by_log ? 1 : v->least_size;

    SX_EACH_LANE (lane, count) {
        double unit = 1 / (weight * MAX(fabs(v->u[lane]), fabs(next[lane])) + least_size);
        double error =
            fabs(self->size[lane] * sx_rk_combine((const double *)v->rates + lane, SX_LANES,
                                                  error_weights, SX_RK_STAGES)) *
            unit;
        double speed = fabs(v->rates[SX_RK_STAGES - 1][lane]) * unit;

        /* The product with 0 keeps a NaN. */
        self->error[lane] = MAX(self->error[lane], error) + 0 * (self->error[lane] + error);
        self->speed[lane] = MAX(self->speed[lane], speed);
    }
}

SX_KERNEL void
accept(SxBatch *self, Variable *v, gboolean with_turns, guint count)
{
    const double *next = v->by_log ? v->next : v->input;
    double tolerance = self->options.tolerance;
    SxRange allowed = v->allowed;

    SX_EACH_LANE (lane, count) {
        gboolean good = self->error[lane] <= tolerance;
        double from = v->u[lane], to = next[lane], rise = to - from;
        double old_rate = v->rates[0][lane], rate = v->rates[SX_RK_STAGES - 1][lane];
        double first = self->size[lane] * old_rate, last = self->size[lane] * rate;
        double theta = first / (first - last);
        double bend = (1 - theta) * (first - rise) + theta * (rise - last);
        double turn = from + theta * (rise + (1 - theta) * bend);

        to = sx_lane_choose(good, to, from);
        turn = with_turns & good & (first * last < 0) ? turn : to;
        v->u[lane] = to;
        v->rates[0][lane] = sx_lane_choose(good, rate, old_rate);

        double lo = MIN(v->lo[lane], MIN(to, turn));
        v->lo[lane] = lo;
        if (with_turns)
            v->hi[lane] = MAX(v->hi[lane], MAX(to, turn));
        self->flagged[lane] += (lo < allowed.lo) | (to > allowed.hi) ? 1 : 0;
    }
}

SX_KERNEL void
control_steps(SxBatch *self, guint count)
{
    SxBatchOptions options = self->options;

    SX_EACH_LANE (lane, count) {
        double error = self->error[lane] * (1 / options.tolerance), size = self->size[lane];
        double time = self->time[lane] + (self->error[lane] <= options.tolerance ? size : 0);
        double steps = self->steps[lane] + 1;
        double factor = sx_step_factor(GAINS, error, 0, SX_MOST_STEP_GROWTH);
        double first = FIRST_CHANGE / self->speed[lane];

        first = error <= 1 ? first : 0;
        size = size == 0 ? first : size * factor;
        size = MIN(MIN(size, options.longest_step), options.duration - time);

        gboolean due = (steps >= self->due_steps[lane]) & (time >= self->due_time[lane]);
        gboolean over = (size <= COLLAPSE * time) | (steps >= options.max_steps);
        self->flagged[lane] += due | over ? 1 : 0;
        self->time[lane] = time;
        self->size[lane] = size;
        self->steps[lane] = steps;
    }
}

SX_KERNEL void
check_trap(SxBatch *self, guint trap, guint count)
{
    double tolerance = self->options.tolerance, mark = 1.0 + trap;

    SX_EACH_LANE (lane, count)
        self->inside[lane] = self->error[lane] <= tolerance ? mark : 0;
    for (guint i = 0; i < self->n; i++) {
        SxRange range = self->options.traps[trap * self->n + i];
        const double *x = self->variables[i].input;
        double turn = self->variables[i].turn, reach = (range.hi - range.lo) / 2;

        if (turn > 0) {
            for (guint lane = 0; lane < count; lane++)
                self->inside[lane] *=
                    fabs(sx_angle_difference(x[lane] - range.lo - reach, turn)) <= reach;
            continue;
        }
        SX_EACH_LANE (lane, count)
            self->inside[lane] *= (x[lane] >= range.lo) & (x[lane] <= range.hi) ? 1 : 0;
    }
    SX_EACH_LANE (lane, count)
        self->trap[lane] = MAX(self->trap[lane], self->inside[lane]);
}

SX_KERNEL void
take_step(SxBatch *self, guint count)
{
#pragma GCC unroll 7
    for (guint stage = 1; stage < SX_RK_STAGES; stage++)
        run_stage(self, stage, count);
    SX_EACH_LANE (lane, count)
        self->error[lane] = self->speed[lane] = self->flagged[lane] = self->trap[lane] = 0;
    for (guint i = 0; i < self->n; i++)
        estimate_error(self, &self->variables[i], count);
    for (guint trap = 0; trap < self->options.n_traps; trap++)
        check_trap(self, trap, count);
    for (guint i = 0; i < self->n; i++) {
        if (self->options.coarse)
            accept(self, &self->variables[i], FALSE, count);
        else
            accept(self, &self->variables[i], TRUE, count);
    }
    control_steps(self, count);
}

SX_DEFINE_KERNEL_VARIANTS(take_step, SxBatch *);

static void
begin_window(SxBatch *self, guint lane)
{
    double time = self->time[lane];

    self->due_steps[lane] = self->steps[lane] + self->options.window_steps;
    self->due_time[lane] =
        MAX(time + self->options.window_time, time / (1 - self->options.window_share));
    for (Variable *v = self->variables; v < self->variables + self->n; v++)
        v->lo[lane] = v->hi[lane] = v->u[lane];
}

static void
launch(SxBatch *self, guint lane, guint orbit, const double *state)
{
    self->orbits[lane] = orbit;
    self->time[lane] = self->size[lane] = self->steps[lane] = self->stop[lane] = 0;
    for (guint i = 0; i < self->n; i++) {
        Variable *v = &self->variables[i];

        v->sign[lane] = v->by_log ? (state[i] > 0) - (state[i] < 0) : 1;
        /* An absent population gets a value of u that does not flag the lane. */
        v->u[lane] = !v->by_log ? state[i] : state[i] == 0 ? v->allowed.hi : log(fabs(state[i]));
        v->rates[0][lane] = 0;
    }
    begin_window(self, lane);
}

static void
move_lane(SxBatch *self, guint to, guint from)
{
    double *rows[] = {self->time,      self->size,     self->steps,
                      self->due_steps, self->due_time, self->stop};

    self->orbits[to] = self->orbits[from];
    for (guint k = 0; k < G_N_ELEMENTS(rows); k++)
        rows[k][to] = rows[k][from];
    for (Variable *v = self->variables; v < self->variables + self->n; v++) {
        double *own[] = {v->u, v->sign, v->lo, v->hi, v->rates[0]};
        for (guint k = 0; k < G_N_ELEMENTS(own); k++)
            own[k][to] = own[k][from];
    }
}

static SxEnd
find_end(const SxBatch *self, guint lane)
{
    for (guint i = 0; i < self->n; i++) {
        if (fabs(self->ranges->variables[i].final) > self->variables[i].limit)
            return SX_END_ESCAPED;
    }
    if (self->time[lane] >= self->options.duration * (1 - 2 * COLLAPSE))
        return SX_END_TIME;
    if (self->size[lane] <= COLLAPSE * self->time[lane])
        return SX_END_SINGULAR;
    return self->steps[lane] >= self->options.max_steps ? SX_END_TOO_LONG : SX_END_STOPPED;
}

static SxTimeWindow
describe_window(SxBatch *self, guint lane)
{
    SxTimeWindow window = {self->ranges, .steps = (guint)self->steps[lane]};

    for (guint i = 0; i < self->n; i++) {
        const Variable *v = &self->variables[i];
        SxVariableSummary *range = &self->ranges->variables[i];
        double lo = v->lo[lane], hi = v->hi[lane], final = v->u[lane];

        if (v->by_log) {
            window.growth = MAX(window.growth, final - lo);
            lo = v->sign[lane] * exp(lo);
            hi = v->sign[lane] * exp(hi);
            final = v->sign[lane] * exp(final);
        }
        range->min = MIN(lo, hi);
        range->max = MAX(lo, hi);
        range->final = final;
    }
    self->ranges->time = self->time[lane];
    self->ranges->end = find_end(self, lane);
    return window;
}

static gboolean
is_below_floor(const SxBatch *self, guint lane)
{
    for (const Variable *v = self->variables; v < self->variables + self->n; v++) {
        if (v->lo[lane] < v->allowed.lo)
            return TRUE;
    }
    return FALSE;
}

/* Returns whether the lane's orbit goes on. */
static gboolean
report(SxBatch *self, guint lane, const SxBatchObserver *observer, gpointer data)
{
    if (self->trap[lane] != 0 && !is_below_floor(self, lane)) {
        observer->trapped(self->orbits[lane], (guint)self->trap[lane] - 1, data);
        return FALSE;
    }
    SxTimeWindow window = describe_window(self, lane);

    begin_window(self, lane);
    return observer->window(self->orbits[lane], &window, data) &&
           window.ranges->end == SX_END_STOPPED;
}

static void
stop_for_pulses(SxBatch *self, guint count)
{
    for (guint lane = 0; lane < count; lane++) {
        double time = self->time[lane];

        if (self->stop[lane] - time <= 10 * COLLAPSE * time)
            self->stop[lane] = sx_pulses_limit(self->pulses, time, self->options.duration);
        self->size[lane] = MIN(self->size[lane], self->stop[lane] - time);
    }
}

void
sx_batch_run(SxBatch *self, const double *starts, guint count, const SxBatchObserver *observer,
             gpointer data, GCancellable *cancellable)
{
    guint busy = MIN(count, SX_LANES), next = 0;

    for (; next < busy; next++)
        launch(self, next, next, starts + (gsize)next * self->n);
    while (busy > 0 && !g_cancellable_is_cancelled(cancellable)) {
        if (self->pulses)
            stop_for_pulses(self, busy);
        take_step_for[self->vectors](self, busy);
        for (guint lane = busy; lane-- > 0;) {
            if (self->flagged[lane] + self->trap[lane] == 0 || report(self, lane, observer, data))
                continue;
            if (next == count) {
                move_lane(self, lane, --busy);
            } else {
                launch(self, lane, next, starts + (gsize)next * self->n);
                next++;
            }
        }
    }
}
