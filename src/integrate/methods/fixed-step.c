/* Euler's scheme and the classic Runge–Kutta scheme, at the fixed step that the study names. */
#include "integrate/delay/delay-history.h"
#include "integrate/integrator.h"
#include "integrate/methods/time-grid.h"
#include "model/tape/evaluator.h"

#define MOST_STAGES 4

/* Each stage looks ahead by its node along the rates of the one before. */
typedef struct {
    guint n_stages;
    double nodes[MOST_STAGES];
    double weights[MOST_STAGES];

    /* Delays read between the steps, where a straight line would spoil the order. These weigh the
     * stages in the square and the cube of a continuous extension. */
    double bends[2][MOST_STAGES];
} Tableau;

static const Tableau euler = {1, {0}, {1}};
static const Tableau runge_kutta = {4,
                                    {0, 0.5, 0.5, 1},
                                    {1. / 6, 1. / 3, 1. / 3, 1. / 6},
                                    {{-1.5, 1, 1, -0.5}, {2. / 3, -2. / 3, -2. / 3, 2. / 3}}};

typedef struct {
    SxIntegrator base;
    const Tableau *tableau;
    double step;
    guint dimension;
    SxEvaluator *evaluator;
    double numbers[SX_LANES]; /* of the next steps */
    gboolean split[SX_LANES]; /* only the rest of that step is left */
    double sizes[SX_LANES];

    /* These have a value for each variable, lane after lane. */
    double *starts;
    double *rates;
    double *means;    /* of the stages' rates */
    double *bends[2]; /* likewise; 0 without delays */
} FixedStep;

static void
init(SxIntegrator *base)
{
    FixedStep *self = (FixedStep *)base;
    SxMethod method = sx_system_get_study(base->system)->method;
    gsize count = (gsize)sx_system_get_dimension(base->system) * base->lanes;

    self->tableau = method.scheme == SX_SCHEME_RK4 ? &runge_kutta : &euler;
    self->step = method.step;
    self->dimension = sx_system_get_dimension(base->system);
    self->evaluator =
        sx_arena_own(&base->arena, sx_evaluator_new(base->system, SX_FORMULA_RATES, base->lanes),
                     sx_evaluator_free);
    self->starts = sx_arena_new(&base->arena, double, 5 * count);
    self->rates = self->starts + count;
    self->means = self->rates + count;
    self->bends[0] = self->means + count;
    self->bends[1] = self->bends[0] + count;
    sx_lanes_fill(base->trials.flagged, 1, base->lanes);
    sx_lanes_fill(base->trials.accepted, 1, base->lanes);
}

static SxTimeGrid
get_grid(const FixedStep *self, const SxActiveOrbit *orbit)
{
    return (SxTimeGrid){orbit->start_time, orbit->end_time,
                        orbit->position->direction * self->step};
}

/* A reset may have cut a step short. The next one then takes the rest of it. */
static void
reset(SxIntegrator *base, guint lane)
{
    FixedStep *self = (FixedStep *)base;
    const SxActiveOrbit *orbit = base->orbits[lane];
    SxTimeGrid grid = get_grid(self, orbit);
    double time = orbit->position->time;
    double nearest = round((time - grid.start) / grid.step);
    double ahead = nearest > 0 ? (sx_time_grid_time(grid, nearest) - time) / grid.step : -1;
    gboolean on_grid = ahead == 0 || time == grid.start;

    self->numbers[lane] = ahead > 0 ? nearest : nearest + 1;
    self->split[lane] = !on_grid;
    base->failures[lane] =
        (grid.end - grid.start) / grid.step > SX_HOPELESS_FACTOR * orbit->run->max_steps
            ? SX_END_TOO_LONG
            : SX_END_TIME;
}

static void
plan(FixedStep *self, guint lane)
{
    const SxActiveOrbit *orbit = self->base.orbits[lane];
    SxTrialSteps *trials = &self->base.trials;
    SxTimeGrid grid = get_grid(self, orbit);
    double number = self->numbers[lane]++;

    trials->from[lane] = orbit->position->time;
    trials->to[lane] = sx_time_grid_time(grid, number);
    self->sizes[lane] =
        self->split[lane] ? trials->to[lane] - trials->from[lane] : sx_time_grid_size(grid, number);
    self->split[lane] = FALSE;
    for (guint i = 0; i < self->dimension; i++)
        self->starts[lane * self->dimension + i] = orbit->position->coordinates[i].u;
}

static void
run_stage(FixedStep *self, guint stage, guint count)
{
    double node = self->tableau->nodes[stage];
    double *time = sx_evaluator_time(self->evaluator);
    guint n = self->dimension;
    gboolean has_delays = self->base.orbits[0]->position->history != NULL;

    for (guint lane = 0; lane < count; lane++)
        time[lane] = self->base.trials.from[lane] + node * self->sizes[lane];
    for (guint i = 0; i < n; i++) {
        double *x = sx_evaluator_variable(self->evaluator, i);

        for (guint lane = 0, k = i; lane < count; lane++, k += n)
            x[lane] = self->starts[k] + (stage ? node * self->sizes[lane] * self->rates[k] : 0);
    }
    for (guint lane = 0; has_delays && lane < count; lane++)
        sx_delay_history_read(self->base.orbits[lane]->position->history, time[lane],
                              sx_evaluator_variable(self->evaluator, 0) + lane,
                              sx_lanes_pad(self->base.lanes));
    sx_evaluator_run(self->evaluator, count);
    for (guint i = 0; i < n; i++) {
        const double *output = sx_evaluator_output(self->evaluator, i);

        for (guint lane = 0, k = i; lane < count; lane++, k += n) {
            self->rates[k] =
                self->base.orbits[lane]->position->coordinates[i].still ? 0 : output[lane];
            self->means[k] =
                (stage ? self->means[k] : 0) + self->tableau->weights[stage] * self->rates[k];
            for (guint j = 0; has_delays && j < 2; j++)
                self->bends[j][k] = (stage ? self->bends[j][k] : 0) +
                                    self->tableau->bends[j][stage] * self->rates[k];
        }
    }
}

/* Whether an overflow is why the lane's step has no value. */
static gboolean
overflows(const FixedStep *self, guint lane)
{
    const SxPosition *position = self->base.orbits[lane]->position;
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(position->system, SX_FORMULA_RATES, 1);
    g_autofree double *state = g_new(double, self->dimension);
    g_autofree double *rates = g_new0(double, self->dimension);

    for (guint stage = 0; stage < self->tableau->n_stages; stage++) {
        double ahead = self->tableau->nodes[stage] * self->sizes[lane];

        for (guint i = 0; i < self->dimension; i++)
            state[i] = position->coordinates[i].u + ahead * rates[i];
        if (sx_rates_overflow(position->system, position->time + ahead, state))
            return TRUE;
        sx_evaluator_at(evaluator, position->time + ahead, state, rates);
    }
    return FALSE;
}

static void
move_orbit(FixedStep *self, guint lane)
{
    SxActiveOrbit *orbit = self->base.orbits[lane];
    const double *means = self->means + lane * self->dimension;

    if (self->base.failures[lane] != SX_END_TIME)
        return;
    for (guint i = 0; i < self->dimension; i++) {
        if (!isfinite(means[i])) {
            self->base.failures[lane] = overflows(self, lane) ? SX_END_ESCAPED : SX_END_UNDEFINED;
            return;
        }
    }
    for (guint i = 0; i < self->dimension; i++)
        orbit->position->coordinates[i].u += self->sizes[lane] * means[i];
    orbit->position->time = self->base.trials.to[lane];
    orbit->effort++;
}

static void
step(SxIntegrator *base, guint count)
{
    FixedStep *self = (FixedStep *)base;

    for (guint lane = 0; lane < count; lane++)
        plan(self, lane);
    for (guint stage = 0; stage < self->tableau->n_stages; stage++)
        run_stage(self, stage, count);
    for (guint lane = 0; lane < count; lane++)
        move_orbit(self, lane);
}

static void
interpolate(const SxIntegrator *base, guint lane, SxPiece *pieces)
{
    const FixedStep *self = (const FixedStep *)base;
    const SxCoordinate *coordinates = base->orbits[lane]->position->coordinates;

    for (guint i = 0, k = lane * self->dimension; i < self->dimension; i++, k++) {
        double size = self->sizes[lane], square = self->bends[0][k], cube = self->bends[1][k];

        pieces[i] = (SxPiece){
            {self->starts[k], size * (self->means[k] - square - cube), size * square, size * cube},
            .extinct = coordinates[i].extinct};
    }
}

const SxIntegratorClass sx_fixed_step_class = {
    .size = sizeof(FixedStep),
    .is_discrete = TRUE,
    .init = init,
    .reset = reset,
    .step = step,
    .interpolate = interpolate,
};
