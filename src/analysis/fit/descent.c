#include "analysis/fit/descent.h"

#include "numerics/lu.h"

#define LONGEST_RELATIVE_STEP 1.5 /* in the logarithm */
#define DAMPING_FALL 5.0
#define DAMPING_RISE 4.0
#define LEAST_DAMPING 1e-11
#define MOST_STALLS 8
#define STEPS_A_WINDOW 5

typedef struct {
    SxDescent *descent;
    SxTrial next;
    gboolean takes_next; /* whatever its cost: it is the first, or has more observations */
    gboolean ended;
    guint stalls;
    guint window_steps;
} Runner;

typedef struct {
    SxObjective *objective;
    const SxDescentOptions *options;
    SxLu *lu;
    double *matrix;
} Solver;

static double
unit_of(const SxDescent *descent, guint j)
{
    return descent->units[j] > 0 ? descent->units[j] : descent->trial.unknowns[j];
}

/* Writes the damped step in the descent's units, and gives about how much it would gain. */
static double
find_step(const Solver *self, const SxDescent *descent, double damping, double *step)
{
    const SxTrial *trial = &descent->trial;
    gsize k = self->objective->k;
    double units[SX_MAX_UNKNOWNS], largest = G_MINDOUBLE, gain = 0;

    for (guint j = 0; j < k; j++) {
        gboolean still =
            descent->fixed[j] ||
            sx_objective_is_held(self->objective, j, trial->unknowns[j], trial->gradient[j]);

        units[j] = still ? 0 : unit_of(descent, j);
        step[j] = -units[j] * trial->gradient[j];
        largest = fmax(largest, units[j] * trial->curvature[j * k + j] * units[j]);
    }
    for (gsize a = 0; a < k; a++) {
        for (gsize b = 0; b < k; b++)
            self->matrix[a * k + b] = units[a] * trial->curvature[a * k + b] * units[b] +
                                      (a == b ? damping * largest : 0);
    }
    if (!sx_lu_factor(self->lu, self->matrix, NULL))
        return NAN;
    sx_lu_solve(self->lu, step, step);
    for (guint j = 0; j < k; j++)
        gain -= step[j] * units[j] * trial->gradient[j];
    return gain;
}

static void
take_step(const Solver *self, Runner *runner, const double *step)
{
    const SxDescent *descent = runner->descent;
    double longest = LONGEST_RELATIVE_STEP;

    for (guint j = 0; j < self->objective->k; j++)
        longest = descent->units[j] > 0 ? longest : fmax(longest, fabs(step[j]));
    for (guint j = 0; j < self->objective->k; j++) {
        double length = step[j] * LONGEST_RELATIVE_STEP / longest,
               from = descent->trial.unknowns[j];
        double to = descent->units[j] > 0 ? from + descent->units[j] * length : from * exp(length);
        SxRange bounds = self->objective->bounds[j];

        runner->next.unknowns[j] = CLAMP(to, bounds.lo, bounds.hi);
    }
}

/* Sets the runner's next trial, or ends it. */
static void
plan(const Solver *self, Runner *runner)
{
    SxDescent *descent = runner->descent;
    double step[SX_MAX_UNKNOWNS];

    runner->ended = !isfinite(descent->trial.cost);
    if (runner->ended)
        return;

    double gain = find_step(self, descent, LEAST_DAMPING, step);
    gboolean settled =
        gain <= self->options->gain * descent->trial.cost + self->objective->least_cost;
    gboolean stops = settled || isnan(gain) || runner->stalls >= MOST_STALLS;

    runner->takes_next = descent->trial.count < self->objective->n &&
                         (stops || ++runner->window_steps > STEPS_A_WINDOW);
    if (runner->takes_next) {
        memcpy(runner->next.unknowns, descent->trial.unknowns, sizeof descent->trial.unknowns);
        runner->next.count = MIN(2 * descent->trial.count, self->objective->n);
        runner->stalls = runner->window_steps = 0;
    } else if (stops) {
        runner->ended = TRUE;
        descent->converged = settled;
    } else {
        find_step(self, descent, descent->damping, step);
        take_step(self, runner, step);
    }
}

static void
judge(const Solver *self, Runner *runner)
{
    SxDescent *descent = runner->descent;
    double gain = descent->trial.cost - runner->next.cost;

    if (!runner->takes_next) {
        runner->stalls = gain > self->options->gain * descent->trial.cost ? 0 : runner->stalls + 1;
        descent->damping = gain > 0 ? fmax(descent->damping / DAMPING_FALL, LEAST_DAMPING)
                                    : descent->damping * pow(DAMPING_RISE, runner->stalls);
    }
    if (runner->takes_next || gain > 0) {
        double *spare = descent->trial.curvature;

        descent->trial = runner->next;
        runner->next.curvature = spare;
    }
}

void
sx_descents_run(SxObjective *objective, SxDescent *descents, guint count,
                const SxDescentOptions *options, SxArena *arena)
{
    gsize square = (gsize)objective->k * objective->k;
    g_autoptr(SxLu) lu = sx_lu_new(objective->k);
    Solver self = {objective, options, lu, sx_arena_new(arena, double, square)};
    g_autofree Runner *runners = g_new(Runner, count);
    g_autofree SxTrial **trials = g_new(SxTrial *, count);
    double lowest = INFINITY;

    for (guint i = 0; i < count; i++) {
        runners[i] = (Runner){&descents[i], descents[i].trial, .takes_next = TRUE};
        runners[i].next.curvature = sx_arena_new(arena, double, square);
        descents[i].trial.curvature = sx_arena_new(arena, double, square);
        descents[i].trial.cost = INFINITY;
        descents[i].converged = FALSE;
    }
    for (guint steps = 0; count > 0 && steps < options->most_steps; steps++) {
        const SxTrial *best = NULL;

        if (g_cancellable_is_cancelled(objective->cancellable))
            return;
        for (guint i = 0; i < count; i++)
            trials[i] = &runners[i].next;
        sx_objective_try(objective, trials, count, options->tolerance);
        for (guint i = count; i-- > 0;) {
            const SxTrial *trial = &runners[i].descent->trial;

            judge(&self, &runners[i]);
            if (trial->count == objective->n && trial->cost < lowest) {
                best = trial;
                lowest = trial->cost;
            }
            plan(&self, &runners[i]);
            if (runners[i].ended)
                runners[i] = runners[--count];
        }
        if (best && options->progress)
            options->progress(best->unknowns, options->data);
    }
}
