#include "analysis/fit/predictor.h"

#include "base/parallel.h"

/* An orbit may take so many times the steps of the first guess, and some more. Values that would
 * need more count as a failed trial, so that they cannot hold up the other lanes. */
#define STEP_ALLOWANCE 30
#define SPARE_STEPS 2000
#define SPARE_STEPS_AN_OBSERVATION 50

#define MOST_SENSITIVITIES 600

/* Of an unknown: the step for the derivative of a start's formula. */
#define FORMULA_STEP 1e-6

/* A difference is taken over at least this share of an unknown's size. */
#define LEAST_SCALE 1e-3

/* An orbit with delays has no lanes to share, and is compiled for itself. */
#define COST_OF_DELAYS 30

#define POSITIVE ((SxRange){1e-100, 1e100})
#define NEGATIVE ((SxRange){-1e100, -1e-100})

struct SxPredictor {
    const SxFitProblem *problem;
    const SxModel *model;
    const GArray *observations;
    gboolean logs;
    GCancellable *cancellable;
    gboolean exact;
    guint rough_steps; /* of the first guess; 0 until they are known */

    /* The parameters among the unknowns are variables of this system, and its first directions. */
    SxSystem *system;
    SxFreeParameter freed[SX_MAX_UNKNOWNS];
    guint n_freed;
    guint directions[SX_MAX_UNKNOWNS]; /* of each unknown */
    SxProbe *probe;
    double tolerance; /* of the probe */
};

static SxFlowOptions
choose_options(const SxPredictor *self, double tolerance)
{
    double steps = STEP_ALLOWANCE * (double)self->rough_steps + SPARE_STEPS +
                   SPARE_STEPS_AN_OBSERVATION * (double)self->observations->len;

    /* The method is of the fifth order. */
    steps *= pow(SX_FIT_ROUGH / tolerance, 1. / 5);
    return (SxFlowOptions){tolerance, self->rough_steps > 0 ? (guint)fmin(steps, G_MAXINT) : 0,
                           .as_written = TRUE};
}

static void
forget_system(SxPredictor *self)
{
    g_clear_pointer(&self->probe, sx_probe_free);
    g_clear_pointer(&self->system, sx_system_unref);
}

/* What is proved about a system holds only for the ranges of its free parameters. They start as
 * their signs, which proves the most, and grow if a value leaves them. */
static void
cover(SxPredictor *self, const double *unknowns)
{
    for (guint j = 0; j < self->problem->n_unknowns; j++) {
        SxRange *range = &self->freed[self->directions[j]].range;

        if (!self->problem->unknowns[j].is_start &&
            !(unknowns[j] >= range->lo && unknowns[j] <= range->hi)) {
            *range = sx_range_hull(*range, sx_range_hull((SxRange){unknowns[j], unknowns[j]},
                                                         unknowns[j] > 0   ? POSITIVE
                                                         : unknowns[j] < 0 ? NEGATIVE
                                                                           : SX_RANGE_EMPTY));
            forget_system(self);
        }
    }
}

static void
prepare(SxPredictor *self, double tolerance)
{
    if (!self->system)
        self->system =
            self->exact
                ? sx_system_with_sensitivities(self->problem->system, self->freed, self->n_freed,
                                               self->problem->n_unknowns)
                : sx_system_free_parameters(self->problem->system, self->freed, self->n_freed);
    if (tolerance != self->tolerance)
        g_clear_pointer(&self->probe, sx_probe_free);
    if (!self->probe)
        self->probe = sx_probe_new(self->system, choose_options(self, tolerance),
                                   self->observations, self->logs);
    self->tolerance = tolerance;
}

static double
scale_of(const SxPredictor *self, const double *unknowns, guint j)
{
    return fmax(fabs(unknowns[j]), LEAST_SCALE * sx_fit_problem_get_size(self->problem, j));
}

/* How the start changes with each unknown, through its formulas. */
static void
start_sensitivities(const SxPredictor *self, const double *unknowns, double *state)
{
    gsize n = self->model->n_variables, k = self->problem->n_unknowns;
    g_autofree double *work = g_new(double, 2 * n + self->model->n_parameters);
    double moved[SX_MAX_UNKNOWNS];

    memcpy(moved, unknowns, k * sizeof *moved);
    for (guint j = 0; j < k; j++) {
        double *changes = state + n + self->n_freed + self->directions[j] * n;
        double step = FORMULA_STEP * scale_of(self, unknowns, j);

        moved[j] = unknowns[j] - step;
        sx_fit_problem_expand(self->problem, moved, work + 2 * n, work);
        moved[j] = unknowns[j] + step;
        sx_fit_problem_expand(self->problem, moved, work + 2 * n, work + n);
        for (guint i = 0; i < n; i++) {
            changes[i] = (work[n + i] - work[i]) / (moved[j] - (unknowns[j] - step));
            if (changes[i] != 0 && sx_system_has_log_sensitivities(self->system, i))
                changes[i] /= state[i];
        }
        moved[j] = unknowns[j];
    }
}

static void
run_on_lanes(SxPredictor *self, const double *points, SxReading *readings, guint count,
             double tolerance)
{
    gsize k = self->problem->n_unknowns;

    for (guint i = 0; i < count; i++)
        cover(self, points + i * k);
    prepare(self, tolerance);

    gsize dimension = sx_system_get_dimension(self->system);
    g_autofree double *states = g_new(double, count *dimension);
    g_autofree double *parameters = g_new(double, self->model->n_parameters);
    for (guint i = 0; i < count; i++) {
        double *state = states + i * dimension;

        sx_fit_problem_expand(self->problem, points + i * k, parameters, state);
        for (guint f = 0; f < self->n_freed; f++)
            state[self->model->n_variables + f] = parameters[self->freed[f].parameter];
        if (self->exact)
            start_sensitivities(self, points + i * k, state);
    }
    sx_probe_run(self->probe, states, readings, count, self->cancellable);
}

typedef struct {
    const SxPredictor *predictor;
    const double *points;
    SxReading *readings;
    double tolerance;
} BoundRuns;

/* The breakpoints of an orbit need its delays as numbers, so each point gets its own system. */
static void
run_bound(guint index, gpointer data)
{
    const BoundRuns *runs = data;
    const SxPredictor *self = runs->predictor;
    g_autofree double *parameters = g_new(double, self->model->n_parameters);
    g_autofree double *state = g_new(double, self->model->n_variables);

    sx_fit_problem_expand(self->problem, runs->points + (gsize)index * self->problem->n_unknowns,
                          parameters, state);

    g_autoptr(SxSystem) system = sx_system_bind(self->problem->system, parameters);
    g_autoptr(SxProbe) probe = system ? sx_probe_new(system, choose_options(self, runs->tolerance),
                                                     self->observations, self->logs)
                                      : NULL;
    runs->readings[index].end = SX_END_UNDEFINED;
    if (probe)
        sx_probe_run(probe, state, &runs->readings[index], 1, self->cancellable);
}

static void
run_points(SxPredictor *self, const double *points, SxReading *readings, guint count,
           double tolerance)
{
    if (sx_model_has_delays(self->model))
        sx_parallel_run(count, self->problem->threads, run_bound,
                        &(BoundRuns){self, points, readings, tolerance});
    else
        run_on_lanes(self, points, readings, count, tolerance);
}

/* From a prediction's own reading, and one on each side for each unknown. A side that fails, as
 * beyond a bound it may, leaves a one-sided difference. */
static void
take_differences(const SxPredictor *self, const double *points, const SxReading *readings,
                 SxReading *result)
{
    gsize k = self->problem->n_unknowns;

    for (gsize j = 0; result->end == SX_END_TIME && j < k; j++) {
        gsize below = readings[1 + 2 * j].end == SX_END_TIME ? 1 + 2 * j : 0;
        gsize above = readings[2 + 2 * j].end == SX_END_TIME ? 2 + 2 * j : 0;

        for (gsize i = 0; i < result->count; i++)
            result->slopes[i * k + j] = (readings[above].values[i] - readings[below].values[i]) /
                                        (points[above * k + j] - points[below * k + j]);
    }
}

static void
order_slopes(const SxPredictor *self, SxReading *reading)
{
    gsize k = self->problem->n_unknowns;
    double row[SX_MAX_UNKNOWNS];

    for (gsize i = 0; reading->end == SX_END_TIME && i < reading->count; i++) {
        memcpy(row, reading->slopes + i * k, k * sizeof *row);
        for (guint j = 0; j < k; j++)
            reading->slopes[i * k + j] = row[self->directions[j]];
    }
}

void
sx_predictor_run(SxPredictor *self, SxPrediction *predictions, guint count, double tolerance)
{
    gsize k = self->problem->n_unknowns, each = self->exact ? 1 : 1 + 2 * k;
    g_auto(SxArena) arena = {0};
    double *points = sx_arena_new(&arena, double, count *each *k);
    SxReading *readings = sx_arena_new(&arena, SxReading, count * each);
    double share = cbrt(tolerance) / 10;

    for (gsize i = 0; i < count * each; i++) {
        const SxPrediction *prediction = &predictions[i / each];
        gsize side = i % each;

        memcpy(points + i * k, prediction->unknowns, k * sizeof *points);
        readings[i] = prediction->reading;
        if (side > 0) {
            guint j = (guint)(side - 1) / 2;

            points[i * k + j] +=
                (side % 2 ? -share : share) * scale_of(self, prediction->unknowns, j);
            readings[i].values = sx_arena_new(&arena, double, readings[i].count);
        }
    }
    run_points(self, points, readings, (guint)(count * each), tolerance);
    for (gsize i = 0; i < count; i++) {
        predictions[i].reading = readings[i * each];
        if (self->exact)
            order_slopes(self, &predictions[i].reading);
        else
            take_differences(self, points + i * each * k, readings + i * each,
                             &predictions[i].reading);
    }
}

static gboolean
is_smooth(const SxSystem *system)
{
    guint count = 0;
    const SxSwitch *switches = sx_system_get_switches(system, &count);

    for (guint j = 0; j < count; j++) {
        if (switches[j].jumps && !sx_system_get_model(system)->is_map)
            return FALSE;
    }
    return !sx_system_has_triggers(system) && !sx_model_has_delays(sx_system_get_model(system)) &&
           sx_system_get_study(system)->method.scheme == SX_SCHEME_ADAPTIVE;
}

/* Whether the first guess gives a prediction. */
static gboolean
try_guess(SxPredictor *self)
{
    guint count = self->observations->len;
    double unknowns[SX_MAX_UNKNOWNS];
    g_autofree double *values = g_new(double, count);
    g_autofree double *slopes = g_new(double, (gsize)count * self->problem->n_unknowns);
    SxPrediction guess = {unknowns, {count, values, slopes}};

    sx_fit_problem_get_values(self->problem, unknowns);
    self->rough_steps = 0;
    sx_predictor_run(self, &guess, 1, SX_FIT_ROUGH);
    self->rough_steps = guess.reading.end == SX_END_TIME ? MAX(guess.reading.steps, 1) : 1;
    g_clear_pointer(&self->probe, sx_probe_free);
    return guess.reading.end == SX_END_TIME;
}

SxPredictor *
sx_predictor_new(const SxFitProblem *problem, const GArray *observations, gboolean logs,
                 GCancellable *cancellable)
{
    SxPredictor *self = g_new(SxPredictor, 1);
    const SxModel *model = sx_system_get_model(problem->system);

    *self = (SxPredictor){problem, model, observations, logs, cancellable};
    for (guint j = 0; j < problem->n_unknowns; j++) {
        if (!problem->unknowns[j].is_start) {
            self->directions[j] = self->n_freed;
            self->freed[self->n_freed++] =
                (SxFreeParameter){problem->unknowns[j].index, SX_RANGE_EMPTY};
        }
    }
    for (guint j = 0, next = self->n_freed; j < problem->n_unknowns; j++) {
        if (problem->unknowns[j].is_start)
            self->directions[j] = next++;
    }
    self->exact = is_smooth(problem->system) &&
                  model->n_variables * problem->n_unknowns <= MOST_SENSITIVITIES;

    /* A sensitivity can be infinite where the orbit is not, as that of √x is at 0. */
    if (!try_guess(self) && self->exact) {
        forget_system(self);
        self->exact = FALSE;
        self->exact = !try_guess(self);
        forget_system(self);
    }
    return self;
}

void
sx_predictor_free(SxPredictor *self)
{
    forget_system(self);
    g_free(self);
}

gboolean
sx_predictor_is_exact(const SxPredictor *self)
{
    return self->exact;
}

double
sx_predictor_get_cost(const SxPredictor *self)
{
    double orbit = (self->rough_steps + (double)self->observations->len) *
                   (sx_system_count_operations(self->problem->system) + self->model->n_variables);

    return orbit * (1 + 2 * self->problem->n_unknowns) *
           (sx_model_has_delays(self->model) ? COST_OF_DELAYS : 1);
}
