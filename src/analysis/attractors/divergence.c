/* Benettin's method with two orbits: after each interval the second is drawn back to a small
 * distance from the first, and the logarithms of those factors add up. With delays, so is its past.
 * Populations are measured by their logarithm. So deep troughs do no harm, but one that dies out
 * counts as neutral. */
#include "analysis/attractors/divergence.h"

#include "base/arena.h"
#include "integrate/record/orbit.h"

#define TOLERANCE 1e-7
#define SEPARATION 1e-5 /* in box widths, or in the logarithm */
#define N_INTERVALS 240
#define TRANSIENT_SHARE 0.3
#define PAST_SAMPLES 8

/* An interval is to take about so many steps, unless the distance then changes too much. */
#define USUAL_STEPS 50
#define FORCED_STRETCH 8 /* a run of a forced flow takes 200 steps, however short it is */
#define USUAL_MAP_STEPS 8
#define MOST_STEPS 20000
#define MOST_GROWTH 4.0
#define LONGEST 1e3 /* times the study's time */

/* In each half of the time. Less may be a transient's, or due to a change of speed. */
#define CHAOTIC_GROWTH 6

typedef struct {
    SxSystem *system;
    SxOrbit *orbits[2]; /* over the last interval */
    double factor;      /* that draws the second back */
    double time;
    double interval;
    double growths[2]; /* in each half */
    double measured;   /* time */
    gboolean lost;
} Pair;

static SxPiece
freeze(const SxPiece *piece, double theta)
{
    return (SxPiece){{sx_piece_polynomial(piece, theta)}, piece->sign, piece->extinct};
}

/* The second minus the first, in what the first one's polynomial stands for. */
static double
subtract(SxPiece first, SxPiece second)
{
    if (first.sign == second.sign)
        return second.c[0] - first.c[0];

    double gap = sx_piece_value(&second, 0) - sx_piece_value(&first, 0);
    return first.sign ? gap / sx_piece_value(&first, 0) : gap;
}

/* Writes the first orbit, moved by @factor of the way to the second, unless @values is NULL.
 * Returns their squared distance. */
static double
read_pair(const Pair *self, double time, double factor, SxPiece *values)
{
    const SxModel *model = sx_system_get_model(self->system);
    const SxRange *box = sx_system_get_box(self->system);
    double thetas[2], sum = 0;
    SxStep a = sx_orbit_find_step(self->orbits[0], time, &thetas[0]);
    SxStep b = sx_orbit_find_step(self->orbits[1], time, &thetas[1]);

    for (guint i = 0; i < a.dimension; i++) {
        SxPiece first = freeze(&a.pieces[i], thetas[0]);
        double gap = i < model->n_variables ? subtract(first, freeze(&b.pieces[i], thetas[1])) : 0;
        double share = gap / (box[i].hi - box[i].lo);

        if (first.sign)
            share =
                sx_system_is_nonnegative(self->system, i) ? gap : share * sx_piece_value(&first, 0);
        sum += share * share;
        first.c[0] += factor * gap;
        if (values)
            values[i] = first;
    }
    return sum;
}

static void
read_first(double time, SxPiece *values, gconstpointer data)
{
    read_pair(data, time, 0, values);
}

static void
read_second(double time, SxPiece *values, gconstpointer data)
{
    read_pair(data, time, ((const Pair *)data)->factor, values);
}

/* 0 without delays, and NaN if one varies. */
static double
find_longest_delay(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    double longest = 0;

    for (guint k = 0; sx_model_has_delays(model) && k < model->n_delayed; k++) {
        double delay = sx_system_get_delays(system)[k];

        longest = delay <= longest || isnan(longest) ? longest : delay;
    }
    return longest;
}

/* Prepares the launches of both orbits, with room for their @states and @pieces. */
static void
launch(const Pair *self, const double *start, double *states, SxPiece *pieces, SxLaunch *launches)
{
    const SxModel *model = sx_system_get_model(self->system);
    guint n = sx_system_get_dimension(self->system);

    for (guint k = 0; k < 2; k++, states += n, pieces += n) {
        launches[k] = (SxLaunch){states, self->time, self->lost ? 0 : self->interval};
        if (self->orbits[0] && !self->lost) {
            launches[k].past = k == 0 ? read_first : read_second;
            launches[k].past_data = self;
            launches[k].past(self->time, pieces, self);
            launches[k].resume = pieces;
        }
        for (guint i = 0; i < n; i++) {
            double nudge = i < model->n_variables ? k * SEPARATION * sin(i + 1.0) : 0;
            double size = start[i] != 0 || sx_system_is_nonnegative(self->system, i)
                              ? start[i]
                              : sx_system_get_box(self->system)[i].hi;

            states[i] =
                launches[k].resume ? sx_piece_value(&pieces[i], 0) : start[i] + nudge * size;
        }
    }
}

static double
get_stretch(const SxSystem *system)
{
    return sx_system_is_autonomous(system) || sx_system_get_model(system)->is_map ? 1
                                                                                  : FORCED_STRETCH;
}

static double
limit_interval(const Pair *self, double interval, double delay)
{
    if (sx_system_get_model(self->system)->is_map)
        return CLAMP(ceil(interval), 1, USUAL_MAP_STEPS);
    return fmax(fmin(interval, LONGEST * sx_system_get_study(self->system)->time), delay);
}

/* Takes the pair's new @orbits. @half is negative in the transient. */
static void
renormalise(Pair *self, SxOrbit **orbits, double delay, int half)
{
    double sum = 0;

    for (guint k = 0; k < 2; k++) {
        g_clear_pointer(&self->orbits[k], sx_orbit_unref);
        self->orbits[k] = sx_orbit_ref(orbits[k]);
        self->lost |= sx_orbit_get_summary(orbits[k])->end != SX_END_TIME;
    }
    if (self->lost)
        return;
    self->time += self->interval;
    for (guint k = 0; k < (delay > 0 ? PAST_SAMPLES : 1); k++)
        sum += read_pair(self, self->time - k * delay / PAST_SAMPLES, 0, NULL);
    self->factor = SEPARATION / fmax(sqrt(sum), DBL_EPSILON);
    self->lost = !isfinite(sum);

    double growth = -log(self->factor);
    if (half >= 0) {
        self->growths[half] += growth;
        self->measured += self->interval;
    }

    /* An interval that went on following the growth would favour some phases of the orbit. */
    double change = fmin(USUAL_STEPS * get_stretch(self->system) / sx_orbit_n_steps(orbits[0]),
                         MOST_GROWTH / 2 / fmax(fabs(growth), DBL_EPSILON));
    if (half < 0)
        self->interval = limit_interval(self, self->interval * sqrt(CLAMP(change, 0.5, 4)), delay);
}

void
sx_divergence_measure(SxSystem *system, const double *starts, guint count, double length,
                      SxDivergence *results, GCancellable *cancellable)
{
    g_auto(SxArena) arena = {0};
    gsize n = sx_system_get_dimension(system);
    Pair *pairs = sx_arena_new(&arena, Pair, count);
    SxLaunch *launches = sx_arena_new(&arena, SxLaunch, 2 * (gsize)count);
    double *states = sx_arena_new(&arena, double, 2 * n * count);
    SxPiece *pieces = sx_arena_new(&arena, SxPiece, 2 * n * count);
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){TOLERANCE, MOST_STEPS});
    double delay = find_longest_delay(system);
    guint n_intervals = (guint)(length * N_INTERVALS / sqrt(get_stretch(system)));
    guint n_skipped = (guint)(TRANSIENT_SHARE * n_intervals);

    for (gsize k = 0; k < count; k++) {
        pairs[k] = (Pair){system, .lost = isnan(delay)};
        pairs[k].interval =
            limit_interval(&pairs[k], sx_system_get_study(system)->time / LONGEST, delay);
    }
    for (guint round = 0; round < n_skipped + n_intervals; round++) {
        for (gsize k = 0; k < count; k++)
            launch(&pairs[k], starts + k * n, states + 2 * k * n, pieces + 2 * k * n,
                   launches + 2 * k);

        g_autoptr(GPtrArray) orbits =
            sx_orbit_record(flow, launches, 2 * count, NULL, NULL, cancellable);
        if (g_cancellable_is_cancelled(cancellable))
            break;
        for (gsize k = 0; k < count; k++)
            renormalise(&pairs[k], (SxOrbit **)orbits->pdata + 2 * k, delay,
                        round < n_skipped ? -1 : round - n_skipped >= n_intervals / 2);
    }
    for (guint k = 0; k < count; k++) {
        Pair *pair = &pairs[k];

        results[k] = (SxDivergence){
            pair->lost ? NAN : (pair->growths[0] + pair->growths[1]) / pair->measured,
            !pair->lost && fmin(pair->growths[0], pair->growths[1]) > CHAOTIC_GROWTH};
        g_clear_pointer(&pair->orbits[0], sx_orbit_unref);
        g_clear_pointer(&pair->orbits[1], sx_orbit_unref);
    }
}
