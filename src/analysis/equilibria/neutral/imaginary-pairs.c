/* Orbits of many sizes start in each mode and in mixtures, and their energy in the modes is
 * averaged over windows of several turns. Modes that only hand energy to and fro also seem to
 * drift, if that is slow; so unless all trials agree, a rise must last through a far longer
 * run. It can miss a damping that is far weaker than such an exchange. */
#include "analysis/equilibria/neutral/imaginary-pairs.h"

#include "integrate/flow.h"
#include "numerics/lu.h"

#define TOLERANCE 1e-10
#define STEP_WORK 4e7 /* steps × variables, for all orbits */
#define MAX_PURE_MODES 4
#define N_MIXTURES 2

#define N_SIZES 12
#define SMALLEST 5e-4 /* box widths */
#define SIZE_RATIO 2.5

#define N_WINDOWS 8
#define WINDOW_TURNS 6 /* of the slowest mode */
#define LONG_RUN 32    /* times as long */

/* In the logarithm of the energy. */
#define LEFT 12
#define PLAIN_GROWTH 4
#define SLOW_GROWTH 0.1

#define BACKWARD_SHARE 0.1 /* of a steady drift's whole change */

typedef enum {
    TREND_NONE,
    TREND_FALLS,
    TREND_RISES,
    TREND_WAVERS,
    TREND_LEAVES,
} Trend;

typedef struct {
    double first; /* the energy */
    double noise; /* what one step may add to its logarithm */
    double sums[N_WINDOWS];
    double weights[N_WINDOWS];
    guint steps;
    Trend trend;
    double growth; /* of the logarithm */
} Trial;

typedef struct {
    const SxSearch *search;
    const SxEquilibrium *equilibrium;
    guint n;
    guint n_modal; /* two coordinates for each pair */
    double *basis; /* a vector for each of those */
    double *duals; /* likewise; their product with a deviation gives the coordinate */
    double window; /* of time */
    Trial *trials;
    double *state;
} EnergyTest;

/* Real and imaginary parts of the eigenvectors, in box widths. Returns the slowest frequency. */
static double
write_basis(const EnergyTest *self, double *vectors)
{
    const SxEquilibrium *equilibrium = self->equilibrium;
    guint n = self->n, count = 0;
    double slowest = INFINITY;

    for (guint k = 0; k < n; k++) {
        double frequency = cimag(equilibrium->eigenvalues[k]), length = 0;
        const double complex *vector = equilibrium->eigenvectors + k * n;

        if (frequency < 0 || count + (frequency > 0) >= n)
            continue;
        for (guint i = 0; i < n; i++)
            length = hypot(length, cabs(vector[i]) / sx_search_width(self->search, i));
        for (guint i = 0; i < n; i++) {
            double complex entry = vector[i] / (length * sx_search_width(self->search, i));

            vectors[count * n + i] = creal(entry);
            if (frequency > 0)
                vectors[(count + 1) * n + i] = cimag(entry);
        }
        slowest = count < self->n_modal ? MIN(slowest, frequency) : slowest;
        count += 1 + (frequency > 0);
    }
    return slowest;
}

/* Without a full set of eigenvectors, the energy is the squared distance. */
static void
write_duals(EnergyTest *self)
{
    guint n = self->n;
    g_autoptr(SxLu) lu = sx_lu_new(n);

    if (sx_lu_factor(lu, self->basis, NULL) && sx_lu_rank(lu) == n) {
        sx_lu_invert(lu, self->duals);
        return;
    }
    self->n_modal = n;
    for (guint i = 0; i < n; i++)
        self->duals[i * n + i] = 1;
}

static double
measure_energy(const EnergyTest *self, const double *state)
{
    double energy = 0;

    for (guint k = 0; k < self->n_modal; k++) {
        double coordinate = 0;

        for (guint i = 0; i < self->n; i++)
            coordinate += self->duals[k * self->n + i] * (state[i] - self->equilibrium->state[i]) /
                          sx_search_width(self->search, i);
        energy += coordinate * coordinate;
    }
    return energy;
}

/* The weights vanish smoothly at the ends of a window, so that ripples cancel. */
static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    EnergyTest *self = data;
    Trial *trial = &self->trials[orbit];
    double position = sx_step_time(step, 0.5) / self->window, sine = sin(G_PI * position);
    double weight = sine * sine * sine * sine * (step->t1 - step->t0);
    guint window = MIN((guint)position, N_WINDOWS - 1);

    sx_step_state(step, 0.5, self->state, NULL);
    double energy = measure_energy(self, self->state);
    trial->sums[window] += weight * energy;
    trial->weights[window] += weight;
    trial->steps++;
    return energy < exp(LEFT) * trial->first;
}

static Trend
find_trend(Trial *trial, SxEnd end)
{
    double up = 0, down = 0;

    if (end != SX_END_TIME)
        return end == SX_END_TOO_LONG || end == SX_END_CANCELLED ? TREND_NONE : TREND_LEAVES;
    for (guint k = 1; k < N_WINDOWS; k++) {
        double change =
            log(trial->sums[k] / trial->weights[k] / (trial->sums[k - 1] / trial->weights[k - 1]));

        up += fmax(change, 0);
        down += fmax(-change, 0);
    }
    trial->growth = up - down;
    if (MAX(up, down) < trial->noise * trial->steps)
        return TREND_NONE;
    if (MIN(up, down) > BACKWARD_SHARE * MAX(up, down))
        return TREND_WAVERS;
    if (up - down > PLAIN_GROWTH)
        return TREND_LEAVES;
    return up > down ? TREND_RISES : TREND_FALLS;
}

static void
note_end(guint orbit, SxEnd end, gpointer data)
{
    Trial *trial = &((EnergyTest *)data)->trials[orbit];

    trial->trend = find_trend(trial, end);
}

/* The trend of the smallest of @trials that shows one. Large orbits that leave say nothing about
 * small ones. If it is a rise, and no larger orbit wavers, @confirm_at gets the size at which to
 * confirm it; otherwise -1. */
static Trend
find_first_trend(const Trial *trials, int *confirm_at)
{
    int size = 0;

    while (size + 1 < N_SIZES && trials[size].trend == TREND_NONE)
        size++;

    Trend first = trials[size].trend;
    if (first == TREND_LEAVES)
        first = size == 0 ? TREND_RISES : TREND_NONE;
    for (*confirm_at = size; size < N_SIZES && trials[size].trend < TREND_WAVERS; size++) {
        if (size == *confirm_at + 1 && trials[size].trend == TREND_RISES &&
            trials[size].growth < SLOW_GROWTH)
            *confirm_at = size;
    }
    if (first != TREND_RISES || (size < N_SIZES && trials[size].trend == TREND_WAVERS))
        *confirm_at = -1;
    return first;
}

static void
run_trials(EnergyTest *self, const SxLaunch *launches, guint count)
{
    SxFlowOptions options = {TOLERANCE, (guint)(STEP_WORK / MAX(count, 4) / self->n)};
    g_autoptr(SxFlow) flow = sx_flow_new(self->search->system, options);

    sx_flow_run(flow, launches, count, &(SxObserver){watch_step, note_end}, self,
                self->search->cancellable);
}

/* An exchange of energy slows down and turns back; an instability does not. */
static gboolean
keeps_rising(EnergyTest test, guint index, SxLaunch launch)
{
    Trial trial = {test.trials[index].first, test.trials[index].noise};
    double growth = test.trials[index].growth;

    test.trials = &trial;
    test.window *= LONG_RUN;
    launch.duration *= LONG_RUN;
    run_trials(&test, &launch, 1);
    return trial.trend == TREND_LEAVES ||
           (trial.trend == TREND_RISES && trial.growth > LONG_RUN * growth / 2);
}

/* The first directions are the pure modes. */
static void
prepare_trial(EnergyTest *self, guint n_pairs, guint direction, guint size, double *start)
{
    guint n = self->n, n_pure = MIN(n_pairs, MAX_PURE_MODES);
    double radius = SMALLEST * pow(SIZE_RATIO, size);
    Trial *trial = &self->trials[direction * N_SIZES + size];

    for (guint i = 0; i < n; i++) {
        double sum = 0;

        for (guint k = 0; k < 2 * n_pairs; k++) {
            double mixed = sin((k + 1.0) * (k + 2.0) * (direction + 1)) / sqrt(n_pairs);

            sum += (direction < n_pure ? k == 2 * direction : mixed) * self->basis[k * n + i];
        }
        start[i] = self->equilibrium->state[i] + radius * sum * sx_search_width(self->search, i);
    }
    trial->first = measure_energy(self, start);
    trial->noise =
        TOLERANCE * (10 + sx_search_length(self->search, self->equilibrium->state) / radius);
}

int
sx_imaginary_pairs_drift(const SxSearch *search, const SxEquilibrium *equilibrium, guint n_pairs)
{
    guint n = equilibrium->dimension, n_directions = MIN(n_pairs, MAX_PURE_MODES) + N_MIXTURES;
    guint count = n_directions * N_SIZES;
    g_autofree double *storage = g_new0(double, (gsize)(2 * n + 1 + count) * n);
    g_autofree Trial *trials = g_new0(Trial, count);
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);
    EnergyTest self = {search, equilibrium, n, 2 * n_pairs, storage, storage + n * n};

    self.trials = trials;
    self.state = self.duals + n * n;
    self.window = WINDOW_TURNS * 2 * G_PI / write_basis(&self, self.basis);
    write_duals(&self);
    for (guint k = 0; k < count; k++) {
        double *start = self.state + (k + 1) * n;

        prepare_trial(&self, n_pairs, k / N_SIZES, k % N_SIZES, start);
        launches[k] = (SxLaunch){start, 0, N_WINDOWS * self.window};
    }
    run_trials(&self, launches, count);

    int confirm_at[MAX_PURE_MODES + N_MIXTURES];
    guint n_falling = 0, n_rising = 0;
    for (guint direction = 0; direction < n_directions; direction++) {
        Trend trend = find_first_trend(trials + direction * N_SIZES, &confirm_at[direction]);

        n_falling += trend == TREND_FALLS;
        n_rising += trend == TREND_RISES;
    }
    if (n_rising == n_directions || n_falling == n_directions)
        return n_rising > 0 ? 1 : -1;
    for (guint direction = 0; direction < n_directions; direction++) {
        guint index = direction * N_SIZES + (guint)confirm_at[direction];

        if (confirm_at[direction] >= 0 && keeps_rising(self, index, launches[index]))
            return 1;
    }
    return 0;
}
