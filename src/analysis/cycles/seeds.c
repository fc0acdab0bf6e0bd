#include "analysis/cycles/seeds.h"

#include "analysis/domain.h"
#include "model/structure/scales.h"
#include "model/tape/evaluator.h"

#include <gsl/gsl_statistics_double.h>

#define MAX_FACE_VARIABLES 3

#define N_TRIALS 7
#define TRIAL_PERIODS 40
#define TRIAL_TOLERANCE 1e-4
#define TRIAL_STEPS 20000
#define VANISHED 1e-6 /* of the least size that the model suggests */
#define DIVERGED 1e3  /* of the greatest */
#define BOX_MARGIN 2
#define TOO_WIDE 10

/* In box widths, or in the logarithm of a population. */
#define NEAREST 0.03
#define FARTHEST 2

typedef struct {
    double late;   /* the time from which they are measured */
    double *sizes; /* for each variable, one for each trial */
    guint lost;    /* a bit for each trial that ended early */
} Trials;

static double *
add_seed(GArray *seeds, guint n)
{
    g_array_set_size(seeds, seeds->len + n);
    return &g_array_index(seeds, double, seeds->len - n);
}

static gboolean
measure_step(guint orbit, const SxStep *step, gpointer data)
{
    const Trials *trials = data;

    for (guint i = 0; i < step->dimension && step->t1 > trials->late; i++) {
        double *size = &trials->sizes[i * N_TRIALS + orbit];

        *size = fmax(*size, fabs(sx_piece_value(&step->pieces[i], 1)));
    }
    return TRUE;
}

static void
discard_lost(guint orbit, SxEnd end, gpointer data)
{
    Trials *trials = data;

    trials->lost |= (guint)(end != SX_END_TIME) << orbit;
}

/* A range of the variable's own is kept, unless it is far too wide. */
static SxRange
range_of_size(const SxSearch *search, guint variable, double size)
{
    if (sx_search_turn(search, variable) > 0)
        return search->box[variable];
    size = MIN(BOX_MARGIN * size, G_MAXDOUBLE / 4);
    if (!sx_domain_is_open(search, variable) && sx_search_width(search, variable) < TOO_WIDE * size)
        return search->box[variable];
    return (SxRange){sx_system_is_nonnegative(search->system, variable) ? 0 : -size, size};
}

/* It takes the median, since a trial may still be in a large transient or a deep trough. */
static double
find_settled_size(const Trials *trials, guint variable, SxMagnitude magnitude)
{
    double sizes[N_TRIALS];
    guint count = 0;

    for (guint k = 0; k < N_TRIALS; k++) {
        double size = trials->sizes[variable * N_TRIALS + k];

        if (!(trials->lost >> k & 1) && size > VANISHED * magnitude.least &&
            size < DIVERGED * magnitude.greatest)
            sizes[count++] = size;
    }
    return count > 0 ? gsl_stats_median(sizes, 1, count) : magnitude.typical;
}

SxRange *
sx_seeds_find_box(const SxSearch *search)
{
    const SxModel *model = sx_system_get_model(search->system);
    const SxStudy *study = sx_system_get_study(search->system);
    guint n = sx_search_dimension(search);
    SxRange *box = g_new(SxRange, n);
    const SxMagnitude *magnitudes = sx_system_get_magnitudes(search->system);
    g_autofree double *starts = g_new0(double, 2 * N_TRIALS * (gsize)n);
    Trials trials = {TRIAL_PERIODS * model->period / 2, starts + N_TRIALS * n};
    SxLaunch launches[N_TRIALS];

    for (guint i = 0; i < n; i++)
        box[i] = range_of_size(search, i, magnitudes[i].typical);
    for (guint k = 0; k < N_TRIALS; k++) {
        sx_search_scatter(&(SxSearch){search->system, box}, k, starts + k * n);
        launches[k] = (SxLaunch){k < study->n_starts ? study->starts[k].state : starts + k * n, 0,
                                 TRIAL_PERIODS * model->period};
    }

    g_autoptr(SxFlow) flow =
        sx_flow_new(search->system, (SxFlowOptions){TRIAL_TOLERANCE, TRIAL_STEPS});
    sx_flow_run(flow, launches, N_TRIALS, &(SxObserver){measure_step, discard_lost}, &trials,
                search->cancellable);
    for (guint i = 0; i < n; i++)
        box[i] = range_of_size(search, i, find_settled_size(&trials, i, magnitudes[i]));
    return box;
}

void
sx_seeds_add_known(const SxSearch *search, const GPtrArray *hints, guint most, GArray *seeds)
{
    const SxStudy *study = sx_system_get_study(search->system);
    guint n = sx_search_dimension(search);

    for (guint k = 0; hints && k < MIN(hints->len, most); k++) {
        const SxCycle *hint = hints->pdata[k];

        if (sx_orbit_get_summary(hint->orbit)->dimension == n)
            sx_orbit_state_at(hint->orbit, 0, add_seed(seeds, n), NULL);
    }
    for (guint k = 0; k < MIN(study->n_starts, most); k++)
        g_array_append_vals(seeds, study->starts[k].state, n);
}

void
sx_seeds_scatter(const SxSearch *search, guint count, GArray *seeds)
{
    for (guint k = 0; k < count; k++) {
        double *seed = add_seed(seeds, sx_search_dimension(search));

        if (k % 4 == 3)
            sx_search_scatter_near_zero(search, k, seed);
        else
            sx_search_scatter(search, k, seed);
    }
}

static gboolean
may_be_absent(const SxSearch *search, guint variable)
{
    return sx_system_is_population(search->system, variable) && search->box[variable].lo == 0;
}

/* Sets to 0 all the populations without a factor of their own that can stay there together, as the
 * exposed and the infectious can. Returns whether there are any. */
static gboolean
remove_groups(const SxSearch *search, SxEvaluator *evaluator, double *state)
{
    guint n = sx_search_dimension(search), count = 0;
    g_autofree double *alive = g_memdup2(state, n * sizeof(double));
    g_autofree double *rates = g_new0(double, n);
    double time = sx_system_get_model(search->system)->period / G_PI;

    for (guint i = 0; i < n; i++) {
        if (may_be_absent(search, i) && !sx_system_is_proportional(search->system, i)) {
            state[i] = 0;
            count++;
        }
    }
    for (guint before = 0; count != before && count > 0;) {
        before = count;
        sx_evaluator_at(evaluator, time, state, rates);
        for (guint i = 0; i < n; i++) {
            if (state[i] != alive[i] && rates[i] != 0) {
                state[i] = alive[i];
                count--;
            }
        }
    }
    return count > 0;
}

void
sx_seeds_add_faces(const SxSearch *search, GArray *seeds)
{
    guint n = sx_search_dimension(search), populations[MAX_FACE_VARIABLES], n_populations = 0;
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(search->system, SX_FORMULA_RATES, 1);
    g_autofree double *state = g_new(double, n);

    for (guint i = 0; i < n && n_populations < MAX_FACE_VARIABLES; i++) {
        if (may_be_absent(search, i) && sx_system_is_proportional(search->system, i))
            populations[n_populations++] = i;
    }
    for (guint faces = 0; faces < 1U << n_populations; faces++) {
        sx_search_scatter(search, 0, state);
        for (guint k = 0; k < n_populations; k++)
            state[populations[k]] *= !(faces >> k & 1);
        if (faces != 0)
            g_array_append_vals(seeds, state, n);
        if (remove_groups(search, evaluator, state))
            g_array_append_vals(seeds, state, n);
    }
}

/* A population that is rare on the cycle gets a larger perturbation of its logarithm. */
void
sx_seeds_surround(const SxSearch *search, const double *state, guint count, GArray *seeds)
{
    guint n = sx_search_dimension(search);

    for (guint k = 0; k < count; k++) {
        double *seed = add_seed(seeds, n);
        double distance = NEAREST * pow(FARTHEST / NEAREST, (k + 0.5) / count);

        for (guint i = 0; i < n; i++) {
            double width = sx_search_width(search, i);
            double move = distance * (2 * sx_search_sequence(k, i) - 1);

            if (state[i] > 0 && sx_system_is_population(search->system, i))
                seed[i] = fmin(state[i] * exp(move * (1 + fabs(log(width / state[i])))),
                               state[i] + FARTHEST * width);
            else
                seed[i] = state[i] + move * width / 2;
            if (may_be_absent(search, i))
                seed[i] = fabs(seed[i]);
        }
    }
}
