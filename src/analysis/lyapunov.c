/* Benettin's method: tangent vectors follow the variational equation along each step of the orbit,
 * by the classical Runge–Kutta scheme, and are kept orthonormal by Gram and Schmidt. Populations
 * that last are measured by their logarithm, so that deep troughs do no harm. The variational
 * equation knows nothing of jumps, so a model with those gets no answer. */
#include "analysis/lyapunov.h"

#include "model/evaluator.h"
#include "solve/flow.h"
#include "solve/summary.h"

#include <string.h>

#define MAX_EXPONENTS 12
#define TRANSIENT 0.1       /* of the duration */
#define LONGEST_SUBSTEP 0.5 /* times the norm of the Jacobian */
#define MAX_WORK 1e10       /* substeps × their arithmetic */
#define SUBSTEP_OVERHEAD 200
#define LASTING 0.01 /* a population's peak in the second half, against that in the first */

typedef struct {
    const SxSearch *search;
    guint n;
    guint count;
    double duration;
    SxEvaluator *rates; /* the reduced ones */
    SxEvaluator *jacobian;
    SxSummary *halves[2];
    gboolean *by_log;
    double *matrices; /* at a substep's start, middle and end */
    double *vectors;
    double *scratch;
    double work;
    double measured; /* time */
    SxLyapunov *result;
} Meter;

/* The derivative in the meter's coordinates; returns its norm. */
static double
linearise(Meter *self, const SxStep *step, double theta, double *matrix)
{
    guint n = self->n;
    double *state = self->scratch, *rates = state + n, norm = 0;
    sx_step_state(step, theta, state, NULL);
    sx_evaluator_at(self->rates, sx_step_time(step, theta), state, rates);
    sx_evaluator_at(self->jacobian, sx_step_time(step, theta), state, matrix);
    for (guint i = 0; i < n; i++) {
        gboolean unreduce = !self->by_log[i] && sx_system_is_proportional(self->search->system, i);
        double factor =
            self->by_log[i] ? 1 : (unreduce ? state[i] : 1) / sx_search_width(self->search, i);
        double sum = 0;
        for (guint j = 0; j < n; j++) {
            double *entry = &matrix[i * n + j];
            *entry *= factor * (self->by_log[j] ? state[j] : sx_search_width(self->search, j));
            *entry += unreduce && i == j ? rates[i] : 0;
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
    sx_summary_add_step(self->halves[step->t0 / self->duration > 0.5], step);
    return TRUE;
}

/* The logarithm of a population that dies out would hide the rate at which it does. */
static void
choose_coordinates(Meter *self, SxFlow *flow, const SxLaunch *launch)
{
    gboolean any = FALSE;
    for (guint i = 0; i < self->n; i++) {
        self->by_log[i] =
            sx_system_is_proportional(self->search->system, i) && launch->state[i] > 0;
        any |= self->by_log[i];
    }
    if (!any)
        return;
    g_autofree SxSummary *early = self->halves[0] = sx_summary_new(self->n);
    g_autofree SxSummary *late = self->halves[1] = sx_summary_new(self->n);
    sx_flow_run(flow, launch, 1, &(SxObserver){survey_step}, self, self->search->cancellable);
    for (guint i = 0; i < self->n; i++) {
        double trend = late->variables[i].max / early->variables[i].max;
        self->by_log[i] &= trend > LASTING && trend < 1 / LASTING;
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
    g_autofree double *storage = g_new0(double, (3 * n + count + 3) * n);
    Meter meter = {search,
                   n,
                   count,
                   duration,
                   rates,
                   jacobian,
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
