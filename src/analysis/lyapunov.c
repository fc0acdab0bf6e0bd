/* Benettin's method: tangent vectors follow the variational equation along each step of the orbit,
 * by the classical Runge–Kutta scheme, and are kept orthonormal by Gram and Schmidt. Populations
 * that last are measured by their logarithm, so that deep troughs do no harm. The variational
 * equation knows nothing of jumps, so a model with those gets no answer. */
#include "analysis/lyapunov.h"

#include "model/evaluator.h"
#include "solve/flow.h"
#include "solve/trough.h"

#include <string.h>

#define MAX_EXPONENTS 12
#define TRANSIENT 0.1       /* of the duration */
#define HEAD_START 0.02     /* of it, for a population that starts at 0 and so has no logarithm */
#define LONGEST_SUBSTEP 0.5 /* times the norm of the Jacobian */
#define MAX_WORK 1e10       /* substeps × their arithmetic */
#define SUBSTEP_OVERHEAD 200
#define TREND 4.6 /* in the logarithm: a population has died down, or taken off */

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
    History *histories;
    SxSize *sizes;
    gboolean *by_log;
    double head_start;
    double *matrices; /* at a substep's start, middle and end */
    double *vectors;
    double *scratch;
    double work;
    double measured; /* time */
    SxLyapunov *result;
} Meter;

/* Tiny populations that go by their logarithm are raised, so that their ratios survive. */
static void
read_state(Meter *self, const SxStep *step, double theta, double *state)
{
    guint count = 0;
    sx_step_state(step, theta, state, NULL);
    for (guint i = 0; i < self->n; i++) {
        if (self->by_log[i] && state[i] < SX_TROUGH_BRINK)
            self->sizes[count++] = (SxSize){i, sx_piece_log(&step->pieces[i], theta)};
    }
    sx_trough_raise(self->sizes, count);
    for (guint k = 0; k < count; k++)
        state[self->sizes[k].variable] = exp(self->sizes[k].shown);
}

/* The derivative in the meter's coordinates; returns its norm. */
static double
linearise(Meter *self, const SxStep *step, double theta, double *matrix)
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

static double
dot(const double *a, const double *b, guint n)
{
    double sum = 0;
    for (guint i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static void
advance(Meter *self, double *vector, double length)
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
            slope[i] = dot(matrix + i * n, stage, n);
            vector[i] += weights[k] * length * slope[i];
        }
    }
}

static void
orthonormalise(Meter *self, gboolean measuring)
{
    guint n = self->n;
    for (guint k = 0; k < self->count; k++) {
        double *vector = self->vectors + k * n;
        for (const double *other = self->vectors; other < vector; other += n) {
            double overlap = dot(vector, other, n);
            for (guint i = 0; i < n; i++)
                vector[i] -= overlap * other[i];
        }
        double length = sqrt(dot(vector, vector, n));
        for (guint i = 0; i < n; i++)
            vector[i] /= length;
        if (measuring)
            self->result->rates[k] += log(length);
    }
}

static gboolean
measure_step(guint orbit, const SxStep *step, gpointer data)
{
    Meter *self = data;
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

        self->result->time = sx_step_time(step, (k + 1) / substeps);
        gboolean measuring = self->result->time / self->duration > TRANSIENT;
        orthonormalise(self, measuring);
        self->measured += measuring ? length / substeps : 0;
    }
    return TRUE;
}

static gboolean
survey_step(guint orbit, const SxStep *step, gpointer data)
{
    Meter *self = data;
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
choose_coordinates(Meter *self, SxFlow *flow, const SxLaunch *launch)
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

static int
compare_falling(gconstpointer a, gconstpointer b, gpointer data)
{
    double p = *(const double *)a, q = *(const double *)b;
    return (p < q) - (p > q);
}

SxLyapunov *
sx_lyapunov_measure(const SxSearch *search, const double *start, double duration)
{
    SxSystem *system = search->system;
    guint n = sx_search_dimension(search), count = MIN(n, MAX_EXPONENTS);
    SxLyapunov *result = g_malloc0(sizeof(SxLyapunov) + count * sizeof(double));
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(system, SX_FORMULA_REDUCED_RATES, 1);
    g_autoptr(SxEvaluator) jacobian = sx_evaluator_new(system, SX_FORMULA_REDUCED_JACOBIAN, 1);
    g_autofree gboolean *by_log = g_new0(gboolean, n);
    g_autofree History *histories = g_new(History, n);
    g_autofree SxSize *sizes = g_new(SxSize, n);
    g_autofree double *storage = g_new0(double, (3 * n + count + 3) * n);
    Meter meter = {search,
                   n,
                   count,
                   duration,
                   rates,
                   jacobian,
                   .histories = histories,
                   .sizes = sizes,
                   .by_log = by_log,
                   .matrices = storage,
                   .vectors = storage + 3 * n * n,
                   .scratch = storage + (3 * n + count) * n,
                   .result = result};

    /* Vectors along the axes could stay in an invariant subspace, and miss a larger rate. */
    for (guint k = 0; k < count * n; k++)
        meter.vectors[k] = sin((k + 1.0) * (k + 1.0));
    orthonormalise(&meter, FALSE);

    if (sx_search_n_jumps(search) == 0 && !sx_system_has_triggers(system)) {
        SxLaunch launch = {start, 0, duration};
        g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){search->tolerance});
        choose_coordinates(&meter, flow, &launch);
        sx_flow_run(flow, &launch, 1, &(SxObserver){measure_step}, &meter, search->cancellable);
    }
    result->count = count;
    for (guint k = 0; k < count; k++)
        result->rates[k] = meter.measured != 0 ? result->rates[k] / meter.measured : NAN;
    g_qsort_with_data(result->rates, (int)count, sizeof(double), compare_falling, NULL);
    return result;
}
