/* Benettin's method: tangent vectors follow the variational equation along each step of the orbit,
 * by the classical Runge–Kutta scheme, and are kept orthonormal by Gram and Schmidt. Populations
 * that last are measured by their logarithm, so that deep troughs do no harm. The variational
 * equation knows nothing of jumps, so a flow with those gets no answer. For a map, the vectors are
 * multiplied by the Jacobian of each step. */
#include "analysis/attractors/lyapunov.h"

#include "analysis/attractors/classifier.h"
#include "analysis/equilibria/stability.h"
#include "integrate/flow.h"
#include "integrate/state/underflow.h"
#include "model/tape/evaluator.h"
#include "model/tape/wide-evaluator.h"
#include "numerics/vector.h"

#include <string.h>

#define TRANSIENT 0.1       /* of the duration */
#define HEAD_START 0.02     /* of it, for a population that starts at 0 and so has no logarithm */
#define LONGEST_SUBSTEP 0.5 /* times the norm of the Jacobian */
#define MAX_WORK 1e10       /* substeps × their arithmetic */
#define SUBSTEP_OVERHEAD 200
#define TREND 4.6 /* in the logarithm: a population has died down, or taken off */
#define MAX_CHECKPOINTS 1024
#define ERROR_MARGIN 2
#define INTEGRATION_ERROR 1e-3 /* relative */
#define ORBIT_ERROR 1e-7       /* of the exponent that is largest in size */

#define CYCLE_TURNS 20
#define LEAST_MULTIPLIER 1e-3 /* a smaller one has too few digits */
#define MULTIPLIER_ERROR 1e-5
#define NEUTRAL 1e-9 /* of the largest eigenvalue */
#define ROUNDING 1e-14

/* Growth by less than e¹⁰ in all may be a transient's. */
#define LEAST_GROWTH 10

/* How much each tangent vector has grown by some time, as a logarithm. */
typedef struct {
    double time;
    double growths[SX_MAX_EXPONENTS];
} Checkpoint;

/* The logarithms of a population. */
typedef struct {
    double early_peak; /* in the first half */
    double late_peak;
    double first; /* of those that are measured */
    gboolean vanishes;
    gboolean dips; /* far below an earlier peak */
} History;

typedef struct {
    const SxSearch *search;
    guint n;
    guint count;
    double duration;
    SxEvaluator *rates; /* the reduced ones */
    SxEvaluator *jacobian;
    SxWideEvaluator *map_jacobian; /* instead of those two */
    History *histories;
    SxTinyValue *sizes;
    gboolean *by_log;
    double head_start;
    double *matrices; /* at a substep's start, middle and end */
    double *vectors;
    double *scratch;
    double work;
    double measured; /* time */
    GArray *checkpoints;
    guint stride; /* substeps between checkpoints */
    guint countdown;
    SxLyapunov *result;
} Tangents;

/* Tiny populations that go by their logarithm are raised, so that their ratios survive. */
static void
read_state(Tangents *self, const SxStep *step, double theta, double *state)
{
    guint count = 0;
    sx_step_state(step, theta, state, NULL);
    for (guint i = 0; i < self->n; i++) {
        if (self->by_log[i] && state[i] < SX_UNDERFLOW_LIMIT)
            self->sizes[count++] = (SxTinyValue){i, sx_piece_log(&step->pieces[i], theta)};
    }
    sx_underflow_raise(self->sizes, count);
    for (guint k = 0; k < count; k++)
        state[self->sizes[k].variable] = exp(self->sizes[k].raised);
}

/* Writes the Jacobian in the tangent vectors' coordinates, and returns its norm. */
static double
linearise(Tangents *self, const SxStep *step, double theta, double *matrix)
{
    guint n = self->n;
    double *state = self->scratch, *rates = state + n, norm = 0;
    read_state(self, step, theta, state);
    sx_evaluator_at(self->rates, sx_step_time(step, theta), state, rates);
    sx_evaluator_at(self->jacobian, sx_step_time(step, theta), state, matrix);
    for (guint i = 0; i < n; i++) {
        gboolean reduced = sx_system_is_proportional(self->search->system, i);
        double unit = self->by_log[i] ? state[i] : sx_search_width(self->search, i);
        double factor = (reduced ? state[i] : 1) / unit, sum = 0;
        double own = 0;
        if (reduced != self->by_log[i])
            own = reduced ? rates[i] : -rates[i] / state[i];
        for (guint j = 0; j < n; j++) {
            double *entry = &matrix[i * n + j];
            *entry *= factor * (self->by_log[j] ? state[j] : sx_search_width(self->search, j));
            *entry += i == j ? own : 0;
            sum += fabs(*entry);
        }
        norm = isnan(sum) ? INFINITY : MAX(norm, sum);
    }
    return norm;
}

static void
advance(Tangents *self, double *vector, double length)
{
    static const double nodes[] = {0, 0.5, 0.5, 1},
                        weights[] = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};
    guint n = self->n;
    double *start = self->scratch, *stage = start + n, *slope = stage + n;
    memcpy(start, vector, n * sizeof(double));
    memset(slope, 0, n * sizeof(double));
    for (guint k = 0; k < G_N_ELEMENTS(nodes); k++) {
        const double *matrix = self->matrices + (k + 1) / 2 * n * n;
        for (guint i = 0; i < n; i++)
            stage[i] = start[i] + nodes[k] * length * slope[i];
        for (guint i = 0; i < n; i++) {
            slope[i] = sx_vector_dot(n, matrix + i * n, stage);
            vector[i] += weights[k] * length * slope[i];
        }
    }
}

static void
orthonormalise(Tangents *self, gboolean measuring)
{
    guint n = self->n;
    for (guint k = 0; k < self->count; k++) {
        double *vector = self->vectors + k * n;
        for (const double *other = self->vectors; other < vector; other += n) {
            double overlap = sx_vector_dot(n, vector, other);
            for (guint i = 0; i < n; i++)
                vector[i] -= overlap * other[i];
        }
        double length = sqrt(sx_vector_dot(n, vector, vector));
        /* A map can flatten a direction altogether. Its vector then starts afresh. */
        for (guint i = 0; i < n; i++)
            vector[i] = length > 0 ? vector[i] / length : (i == k);
        if (measuring)
            self->result->rates[k] += log(length);
    }
}

/* Every other checkpoint is dropped when there are too many. */
static void
add_checkpoint(Tangents *self)
{
    Checkpoint checkpoint = {self->measured};

    if (self->countdown-- > 0)
        return;
    memcpy(checkpoint.growths, self->result->rates, sizeof checkpoint.growths);
    g_array_append_val(self->checkpoints, checkpoint);
    if (self->checkpoints->len == MAX_CHECKPOINTS) {
        for (guint k = 0; k < MAX_CHECKPOINTS / 2; k++)
            g_array_index(self->checkpoints, Checkpoint, k) =
                g_array_index(self->checkpoints, Checkpoint, 2 * k + 1);
        g_array_set_size(self->checkpoints, MAX_CHECKPOINTS / 2);
        self->stride *= 2;
    }
    self->countdown = self->stride - 1;
}

/* The growth strays from a straight line: by a bounded amount in regular motion, like a random walk
 * in chaos. Either way, the range of that over the time is of the size of the slope's error. */
static double
estimate_error(const Tangents *self, guint vector, double rate)
{
    SxRange range = {0, 0};

    for (guint k = 0; k < self->checkpoints->len; k++) {
        const Checkpoint *checkpoint = &g_array_index(self->checkpoints, Checkpoint, k);
        double deviation = checkpoint->growths[vector] - rate * checkpoint->time;

        range = (SxRange){MIN(range.lo, deviation), MAX(range.hi, deviation)};
    }
    return ERROR_MARGIN * (range.hi - range.lo) / fabs(self->measured) +
           INTEGRATION_ERROR * fabs(rate);
}

static void
finish_substep(Tangents *self, double time, double length)
{
    gboolean measuring = time / self->duration > TRANSIENT;

    self->result->time = time;
    orthonormalise(self, measuring);
    if (measuring) {
        self->measured += length;
        add_checkpoint(self);
    }
}

static gboolean
measure_step(guint orbit, const SxStep *step, gpointer data)
{
    Tangents *self = data;
    if (step->t1 / self->duration < self->head_start)
        return TRUE;

    guint size = self->n * self->n;
    double length = step->t1 - step->t0;
    double norm = linearise(self, step, 1, self->matrices);
    norm = fmax(norm, linearise(self, step, 0, self->matrices));
    double substeps = ceil(fabs(length) * norm / LONGEST_SUBSTEP + 1e-9);
    if (!(substeps < G_MAXINT))
        return FALSE;

    for (guint k = 0; k < (guint)substeps; k++) {
        self->work += 4 * size * self->count + SUBSTEP_OVERHEAD;
        if (self->work > MAX_WORK || sx_search_is_cancelled(self->search))
            return FALSE;
        linearise(self, step, (k + 0.5) / substeps, self->matrices + size);
        linearise(self, step, (k + 1) / substeps, self->matrices + 2 * size);
        for (guint v = 0; v < self->count; v++)
            advance(self, self->vectors + v * self->n, length / substeps);
        memcpy(self->matrices, self->matrices + 2 * size, size * sizeof(double));

        finish_substep(self, sx_step_time(step, (k + 1) / substeps), length / substeps);
    }
    return TRUE;
}

/* The unit in which a tangent vector measures a variable, at either end of a step. */
static SxWide
get_unit(const Tangents *self, const SxStep *step, guint variable, double theta)
{
    return self->by_log[variable] ? sx_wide_exp(sx_piece_log(&step->pieces[variable], theta))
                                  : sx_wide(sx_search_width(self->search, variable));
}

/* For a map, a step multiplies the vectors by the Jacobian. */
static gboolean
measure_iterate(guint orbit, const SxStep *step, gpointer data)
{
    Tangents *self = data;
    guint n = self->n;
    SxWide *state = sx_wide_evaluator_variables(self->map_jacobian);

    if (step->t1 == step->t0 || step->t0 / self->duration < self->head_start)
        return TRUE;
    for (guint i = 0; i < n; i++) {
        const SxPiece *piece = &step->pieces[i];

        state[i] = piece->sign ? sx_wide_multiply(sx_wide(piece->sign), sx_wide_exp(piece->c[0]))
                               : sx_wide(piece->c[0]);
    }
    sx_wide_evaluator_run(self->map_jacobian, step->t0);
    for (guint k = 0; k < n * n; k++) {
        SxWide entry = sx_wide_evaluator_output(self->map_jacobian, k);

        if (entry.mantissa != 0)
            entry = sx_wide_divide(sx_wide_multiply(entry, get_unit(self, step, k % n, 0)),
                                   get_unit(self, step, k / n, 1));
        self->matrices[k] = sx_wide_value(entry);
    }
    for (double *vector = self->vectors; vector < self->vectors + self->count * n; vector += n) {
        memcpy(self->scratch, vector, n * sizeof(double));
        for (guint i = 0; i < n; i++)
            vector[i] = sx_vector_dot(n, self->matrices + i * n, self->scratch);
    }
    self->work += n * n * (self->count + SUBSTEP_OVERHEAD / 4.0);
    finish_substep(self, step->t1, 1);
    return self->work <= MAX_WORK;
}

static gboolean
survey_step(guint orbit, const SxStep *step, gpointer data)
{
    Tangents *self = data;
    double from = step->t0 / self->duration, to = step->t1 / self->duration;
    for (guint i = 0; i < self->n; i++) {
        History *history = &self->histories[i];
        double start = sx_piece_log(&step->pieces[i], 0), end = sx_piece_log(&step->pieces[i], 1);
        if (from <= TRANSIENT)
            history->first = start;
        if (from <= 0.5)
            history->early_peak = fmax(history->early_peak, start);
        if (to > 0.5)
            history->late_peak = fmax(history->late_peak, end);
        history->dips |=
            to > TRANSIENT && end < fmax(history->early_peak, history->late_peak) - 2 * TREND;
        history->vanishes |= to >= HEAD_START && !isfinite(start + end);
    }
    return TRUE;
}

/* The logarithm of a population that dies out or takes off would hide the rate at which it does.
 * One that returns from a trough does neither, however low its later peaks. The logarithm of one
 * that is supplied by others is stiff, and so is kept for troughs. */
static void
choose_coordinates(Tangents *self, SxFlow *flow, const SxLaunch *launch)
{
    gboolean any = FALSE;
    for (guint i = 0; i < self->n; i++) {
        self->histories[i] = (History){-INFINITY, -INFINITY};
        self->by_log[i] = sx_system_is_population(self->search->system, i);
        any |= self->by_log[i];
    }
    if (!any)
        return;
    sx_flow_run(flow, launch, 1, &(SxObserver){survey_step}, self, self->search->cancellable);
    for (guint i = 0; i < self->n; i++) {
        const History *history = &self->histories[i];
        self->by_log[i] &= !history->vanishes && history->late_peak > history->first - TREND &&
                           history->late_peak < history->early_peak + TREND;
        self->by_log[i] &= history->dips || sx_system_is_proportional(self->search->system, i);
        if (self->by_log[i] && !(launch->state[i] > 0))
            self->head_start = HEAD_START;
    }
}

/* By insertion, which carries the errors along. */
static void
sort_falling(SxLyapunov *self)
{
    for (guint next = 1; next < self->count; next++) {
        double rate = self->rates[next], error = self->errors[next];
        guint k = next;

        for (; k > 0 && self->rates[k - 1] < rate; k--) {
            self->rates[k] = self->rates[k - 1];
            self->errors[k] = self->errors[k - 1];
        }
        self->rates[k] = rate;
        self->errors[k] = error;
    }
}

static gboolean
is_smooth(const SxSearch *search)
{
    return sx_system_get_model(search->system)->is_map ||
           (sx_search_n_jumps(search) == 0 && !sx_system_has_triggers(search->system));
}

SxLyapunov *
sx_lyapunov_measure(const SxSearch *search, const double *start, double duration)
{
    SxSystem *system = search->system;
    guint n = sx_search_dimension(search), count = MIN(n, SX_MAX_EXPONENTS);
    SxLyapunov *result = g_new0(SxLyapunov, 1);
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(system, SX_FORMULA_REDUCED_RATES, 1);
    g_autoptr(SxEvaluator) jacobian = sx_evaluator_new(system, SX_FORMULA_REDUCED_JACOBIAN, 1);
    g_autoptr(GArray) checkpoints = g_array_new(FALSE, FALSE, sizeof(Checkpoint));
    g_auto(SxArena) arena = {0};
    Tangents tangents = {search,
                         n,
                         count,
                         duration,
                         rates,
                         jacobian,
                         .histories = sx_arena_new(&arena, History, n),
                         .sizes = sx_arena_new(&arena, SxTinyValue, n),
                         .by_log = sx_arena_new(&arena, gboolean, n),
                         .matrices = sx_arena_new(&arena, double, 3 * n * n),
                         .vectors = sx_arena_new(&arena, double, count *n),
                         .scratch = sx_arena_new(&arena, double, 3 * n),
                         .checkpoints = checkpoints,
                         .stride = 1,
                         .result = result};

    /* Vectors along the axes could stay in an invariant subspace, and miss a larger rate. */
    for (guint k = 0; k < count * n; k++)
        tangents.vectors[k] = sin((k + 1.0) * (k + 1.0));
    orthonormalise(&tangents, FALSE);

    if (is_smooth(search)) {
        SxLaunch launch = {start, 0, duration};
        g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){search->tolerance});
        choose_coordinates(&tangents, flow, &launch);
        if (sx_system_get_model(system)->is_map)
            tangents.map_jacobian =
                sx_arena_own(&arena, sx_wide_evaluator_new(system, SX_FORMULA_MAP_JACOBIAN),
                             sx_wide_evaluator_free);
        sx_flow_run(flow, &launch, 1,
                    &(SxObserver){tangents.map_jacobian ? measure_iterate : measure_step},
                    &tangents, search->cancellable);
    }
    result->count = count;
    result->source = SX_ATTRACTOR_UNDECIDED;
    double fastest = 0;
    for (guint k = 0; k < count; k++) {
        result->rates[k] = tangents.measured != 0 ? result->rates[k] / tangents.measured : NAN;
        fastest = isinf(result->rates[k]) ? fastest : fmax(fastest, fabs(result->rates[k]));
    }
    for (guint k = 0; k < count; k++)
        result->errors[k] = estimate_error(&tangents, k, result->rates[k]) + ORBIT_ERROR * fastest;
    sort_falling(result);
    return result;
}

/* The real parts of the eigenvalues at @state; NULL if one is positive or has no value. */
static SxLyapunov *
read_equilibrium(const SxSearch *search, const double *state)
{
    SxSearch own = *search;
    own.quick = TRUE;

    g_autoptr(SxEquations) equations = sx_equations_new(&own, FALSE);
    g_autoptr(SxEquilibrium) rest = sx_stability_classify(equations, state, FALSE);
    g_autofree SxLyapunov *result = g_new0(SxLyapunov, 1);
    double largest = 0;

    for (guint k = 0; k < rest->dimension; k++)
        largest = fmax(largest, cabs(rest->eigenvalues[k]));
    result->count = MIN(rest->dimension, SX_MAX_EXPONENTS);
    result->source = SX_ATTRACTOR_EQUILIBRIUM;
    for (guint k = 0; k < result->count; k++) {
        double rate = sx_equilibrium_growth_rate(rest, k);

        result->errors[k] = NEUTRAL * largest;
        result->rates[k] = rate > -ROUNDING * largest ? 0 : rate;
        if (!(rate <= result->errors[k] && (isfinite(rate) || rest->of_map)))
            return NULL;
    }
    return g_steal_pointer(&result);
}

/* Directions without a multiplier, along the flow or across the level sets of totals, are neutral.
 * Multipliers too small to be accurate are replaced by a measurement over whole turns. */
static SxLyapunov *
read_cycle(const SxSearch *search, const SxCycle *cycle, const double *state)
{
    SxLyapunov *result = sx_lyapunov_measure(search, state, CYCLE_TURNS * cycle->period);
    guint n_neutral = sx_search_dimension(search) - cycle->n_multipliers;

    result->source = SX_ATTRACTOR_CYCLE;
    for (guint k = 0; k < result->count; k++) {
        double size = k < n_neutral ? 1 : cabs(cycle->multipliers[k - n_neutral]);

        if (size > LEAST_MULTIPLIER) {
            result->rates[k] = log(size) / cycle->period;
            result->errors[k] = k < n_neutral ? 0 : MULTIPLIER_ERROR / size / cycle->period;
        }
    }
    sort_falling(result);
    return result;
}

SxLyapunov *
sx_lyapunov_find(const SxSearch *search, GPtrArray *equilibria, GPtrArray *cycles,
                 const double *start, double duration)
{
    if (!is_smooth(search) || !(duration > 0))
        return sx_lyapunov_measure(search, start, duration);

    g_autoptr(SxClassifier) classifier = sx_classifier_new(search, equilibria, cycles);
    SxLyapunov *result = NULL;
    guint index = 0;

    if (sx_classifier_classify(classifier, start, 1, &index, search->cancellable)) {
        const SxAttractor *attractor = sx_classifier_get_attractor(classifier, index);

        /* The state of a known set of equilibria is not where this orbit ends. */
        if (attractor->kind == SX_ATTRACTOR_EQUILIBRIUM &&
            !(attractor->varies && attractor->index >= 0))
            result = read_equilibrium(search, attractor->state);
        else if (attractor->cycle && attractor->cycle->stable)
            result = read_cycle(search, attractor->cycle, attractor->state);
    }
    if (!result)
        return sx_lyapunov_measure(search, start, duration);
    result->time = duration;
    return result;
}

gboolean
sx_lyapunov_suggests_chaos(const SxLyapunov *self)
{
    return self->rates[0] > self->errors[0] && self->rates[0] * self->time > LEAST_GROWTH;
}
