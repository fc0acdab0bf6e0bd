/* Trial orbits show how far things reach: from the study's starts, away from the unstable
 * equilibria, back in time from stable ones in the plane, and from a few scattered states. A
 * variable that runs away is left out. The window waits for all this, so the steps are few. */
#include "analysis/ranges/trial-orbits.h"

#include "analysis/cycles/reversals.h"
#include "analysis/equilibria/stability.h"
#include "base/range.h"
#include "integrate/record/orbit.h"
#include "model/structure/totals.h"

#define MAX_STARTS 16
#define MAX_PROBES 12
#define N_SCATTERED 4
#define N_PATHS 6

#define TOLERANCE 1e-4
#define MAX_STEPS 20000
#define PROBE_STEPS 2000 /* unless it has yet to oscillate, as a stiff orbit may */
#define PROBE_REVERSALS 8
#define LEAST_MOVE 1e-2  /* of a variable's value */
#define STEP_WORK 1e6    /* steps × operations, for one orbit */
#define LEAST_STEPS 1000 /* enough for a large stiff model to get under way */

#define PROBE_OFFSET 0.02 /* of a variable's size */
#define FORCED_PERIODS 100

/* As multiples of the size that a variable has so far. */
#define LOST 1e12
#define RUNAWAY 30
#define MAX_TURNS 3 /* of an angle */

#define GROWING 1.2 /* the last quarter of an orbit against the rest */
#define NEGLIGIBLE 1e-9
#define STEADY 0.05 /* its last two quarters differ by less than this share */

typedef enum {
    TRIAL_START,     /* all of it counts */
    TRIAL_PROBE,     /* likewise, unless it is still growing */
    TRIAL_ATTRACTOR, /* only where it ends up, if it settles */
} TrialKind;

static void
include_state(SxRangeSurvey *self, const double *state)
{
    for (guint i = 0; i < self->n; i++)
        self->needed[i] = sx_range_hull(self->needed[i], (SxRange){state[i], state[i]});
}

typedef struct {
    guint count;
    SxLaunch items[MAX_STARTS];
    double *states; /* room for those of MAX_PROBES launches */
} Launches;

typedef struct {
    const SxRangeSurvey *survey;
    TrialKind kind;
    guint *steps;           /* of each orbit */
    SxReversals *reversals; /* of each variable of each */
} Trials;

static gboolean
is_lost(const SxRangeSurvey *self, guint variable, double value)
{
    return !(fabs(value) < LOST * self->sizes[variable]);
}

static gboolean
watch_trial(guint orbit, const SxStep *step, gpointer data)
{
    const Trials *self = data;
    guint n = self->survey->n;
    gboolean oscillated = FALSE;

    for (guint i = 0; i < n; i++) {
        double value = sx_piece_value(&step->pieces[i], 1);
        double least = LEAST_MOVE * fabs(value) + TOLERANCE * self->survey->magnitudes[i].least;

        if (is_lost(self->survey, i, value))
            return FALSE;
        oscillated |=
            sx_reversals_update(&self->reversals[orbit * n + i], value, least) >= PROBE_REVERSALS;
    }
    return ++self->steps[orbit] < PROBE_STEPS || !oscillated || self->kind == TRIAL_START;
}

static gboolean
has_escaped(const SxRangeSurvey *self, const SxSummary *summary)
{
    for (guint i = 0; i < self->n; i++) {
        if (is_lost(self, i, summary->variables[i].final))
            return TRUE;
    }
    return summary->end == SX_END_ESCAPED || summary->end == SX_END_SINGULAR;
}

/* What a variable covers from one quarter of the orbit's steps up to another. */
static SxRange
cover(const SxOrbit *orbit, guint variable, guint from, guint to)
{
    guint count = sx_orbit_n_steps(orbit);
    SxRange range = SX_RANGE_EMPTY;

    for (guint k = from * count / 4; k < to * count / 4; k++) {
        const SxPiece *piece = &sx_orbit_get_step(orbit, k).pieces[variable];
        double end = sx_piece_value(piece, 1);

        range = sx_range_hull(range, (SxRange){end, end});
    }
    return range;
}

static gboolean
has_settled(const SxRangeSurvey *self, const SxOrbit *orbit)
{
    for (guint i = 0; i < self->n; i++) {
        SxRange before = cover(orbit, i, 2, 3), last = cover(orbit, i, 3, 4);
        double slack = STEADY * (last.hi - last.lo) + NEGLIGIBLE * self->sizes[i];

        if (!self->magnitudes[i].periodic &&
            !(fabs(before.lo - last.lo) <= slack && fabs(before.hi - last.hi) <= slack))
            return FALSE;
    }
    return TRUE;
}

static void
include_orbit(SxRangeSurvey *self, const SxOrbit *orbit, TrialKind kind)
{
    const SxSummary *summary = sx_orbit_get_summary(orbit);
    gboolean escaped = has_escaped(self, summary);

    if (kind == TRIAL_ATTRACTOR && (escaped || !has_settled(self, orbit)))
        return;

    for (guint i = 0; i < self->n; i++) {
        SxRange range = {summary->variables[i].min, summary->variables[i].max};
        gboolean grows = escaped || sx_range_magnitude(range) >
                                        GROWING * sx_range_magnitude(cover(orbit, i, 0, 3));
        double most = kind == TRIAL_START ? RUNAWAY * self->sizes[i] : 0;

        if (kind == TRIAL_ATTRACTOR)
            range = cover(orbit, i, 2, 4);
        if (self->magnitudes[i].periodic) {
            most = (kind == TRIAL_START ? MAX_TURNS : 1) * self->sizes[i];
            grows = TRUE;
        }
        if (sx_range_magnitude(range) <= most || (!grows && isfinite(range.hi - range.lo)))
            self->needed[i] = sx_range_hull(self->needed[i], range);
    }
}

static void
run_trials(SxRangeSurvey *self, const Launches *launches, TrialKind kind, gboolean noisy)
{
    SxSystem *system = self->search->system;
    double affordable =
        MAX(STEP_WORK / (sx_system_count_operations(system) + self->n), LEAST_STEPS);
    SxFlowOptions options = {
        .tolerance = TOLERANCE,
        .max_steps = (guint)MIN(affordable, MAX_STEPS),
        .noisy = noisy,
    };

    if (launches->count == 0)
        return;

    g_autofree guint *steps = g_new0(guint, launches->count);
    g_autofree SxReversals *reversals = g_new0(SxReversals, (gsize)launches->count * self->n);
    g_autoptr(SxFlow) flow = sx_flow_new(system, options);
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, launches->items, launches->count, watch_trial,
                        &(Trials){self, kind, steps, reversals}, self->search->cancellable);
    for (guint k = 0; k < orbits->len; k++)
        include_orbit(self, orbits->pdata[k], kind);
}

static void
follow_starts(SxRangeSurvey *self, gboolean noisy)
{
    const SxStudy *study = self->study;
    guint count = MIN(study->n_starts, MAX_STARTS);
    Launches launches = {0};

    for (guint k = 0; count > 0 && k < (noisy ? MAX(count, N_PATHS) : count); k++)
        launches.items[launches.count++] =
            (SxLaunch){study->starts[k % count].state, 0, study->time, k};
    run_trials(self, &launches, TRIAL_START, noisy);
}

static void
add_launch(const SxRangeSurvey *self, Launches *launches, const double *state, double duration)
{
    for (guint i = 0; i < self->n; i++) {
        if (!isfinite(state[i]) ||
            (state[i] < 0 && sx_system_is_nonnegative(self->search->system, i)))
            return;
    }
    if (launches->count == MAX_PROBES)
        return;
    state = memcpy(launches->states + launches->count * self->n, state, self->n * sizeof(double));
    launches->items[launches->count++] = (SxLaunch){state, 0, duration};
}

/* Adds a launch to each side of @equilibrium along its first eigenvector. */
static void
launch_beside(const SxRangeSurvey *self, Launches *launches, const SxEquilibrium *equilibrium,
              double duration)
{
    g_autofree double *state = g_new0(double, self->n);
    double length = 0;

    for (guint i = 0; i < self->n; i++) {
        double size =
            equilibrium->state[i] != 0 ? fabs(equilibrium->state[i]) : self->magnitudes[i].least;

        length = fmax(length, fabs(creal(equilibrium->eigenvectors[i])) / size);
    }
    for (int side = 1; side >= (cimag(equilibrium->eigenvalues[0]) == 0 ? -1 : 1); side -= 2) {
        for (guint i = 0; i < self->n; i++)
            state[i] = equilibrium->state[i] +
                       side * PROBE_OFFSET * creal(equilibrium->eigenvectors[i]) / length;
        add_launch(self, launches, state, duration);
    }
}

static void
launch_scattered(const SxRangeSurvey *self, Launches *launches, double duration)
{
    const SxTotals *totals = sx_system_get_totals(self->search->system);
    g_autofree double *state = g_new0(double, self->n);

    for (guint k = 0; k < N_SCATTERED; k++) {
        for (guint i = 0; i < self->n; i++) {
            double share = sx_search_sequence(k, i);
            double size = sx_range_magnitude(self->needed[i]) > 0
                              ? sx_range_magnitude(self->needed[i])
                              : self->magnitudes[i].typical;

            state[i] = 2 * size *
                       (sx_system_is_nonnegative(self->search->system, i) ? share : 2 * share - 1);
        }
        if (sx_totals_are_held(totals))
            sx_totals_complete(totals, state);
        add_launch(self, launches, state, duration);
    }
}

static void
probe(SxRangeSurvey *self)
{
    g_autofree double *states = g_new(double, 2 * MAX_PROBES * self->n);
    Launches unstable = {.states = states}, settling = {.states = states + MAX_PROBES * self->n};
    double duration = sx_system_is_autonomous(self->search->system)
                          ? sx_stability_max_time(self->search, self->equilibria)
                          : MAX(self->study->time, FORCED_PERIODS * self->model->period);
    gboolean neutral = FALSE;

    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];

        /* Round a center, every orbit would pass for an attractor. */
        neutral |= equilibrium->type == SX_EQUILIBRIUM_CENTER || equilibrium->curves;
        if (!equilibrium->curves && sx_equilibrium_n_growing(equilibrium, 1) > 0)
            launch_beside(self, &unstable, equilibrium, duration);
        else if (equilibrium->type == SX_EQUILIBRIUM_STABLE_FOCUS &&
                 equilibrium->n_eigenvalues == 2)
            launch_beside(self, &settling, equilibrium, -duration);
    }
    run_trials(self, &unstable, TRIAL_PROBE, FALSE);
    if (!neutral && (self->equilibria->len > 0 || self->study->n_starts == 0))
        launch_scattered(self, &settling, duration);
    run_trials(self, &settling, TRIAL_ATTRACTOR, FALSE);
}

static void
measure_sizes(SxRangeSurvey *self)
{
    for (guint i = 0; i < self->n; i++)
        self->sizes[i] =
            fmax(sx_range_magnitude(self->needed[i]), self->magnitudes[i].periodic
                                                          ? sx_range_magnitude(self->search->box[i])
                                                          : self->magnitudes[i].typical);
}

void
sx_trial_orbits_run(SxRangeSurvey *self)
{
    for (guint i = 0; i < self->n; i++)
        self->needed[i] = SX_RANGE_EMPTY;
    for (guint k = 0; k < self->study->n_starts; k++)
        include_state(self, self->study->starts[k].state);
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];

        if (!equilibrium->curves || sx_search_excess(self->search, equilibrium->state) > 0)
            include_state(self, equilibrium->state);
    }

    measure_sizes(self);
    follow_starts(self, FALSE);
    if (sx_model_is_noisy(self->model))
        follow_starts(self, TRUE);
    probe(self);
}
