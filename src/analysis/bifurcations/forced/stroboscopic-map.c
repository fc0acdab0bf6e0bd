/* The Jacobian comes from central differences of orbits that run side by side. Unlike the
 * variational equation, that holds across resets and jumps in the rates, and where a parameter
 * changes the period. It has about seven digits. */
#include "analysis/bifurcations/forced/stroboscopic-map.h"

#include "analysis/cycles/shooting.h"
#include "integrate/record/orbit.h"
#include "model/forcing.h"
#include "model/structure/totals.h"

#include <string.h>

#define TOLERANCE 1e-9
#define MOST_STEPS 20000
#define STEP_WORK 60 /* for each variable of each orbit */
#define JACOBIAN_ERROR 1e-6
#define STRIDE 5
#define SAME_POINT 1e-4 /* of a difference */
#define LOG_UNIT 3.0    /* beyond so many e-folds, steps grow with the depth */
#define DEEPEST 1e6

/* In box widths, in the logarithm, or as a share of a parameter's range. */
#define DIFFERENCE 1e-5
#define INVADER 1e-200
#define FELT 1e-9
#define VANISHED 1e-6

/* A rare invader's growth is cut off here, so that the solution that it invades can be followed. */
#define FASTEST_INVASION 1e3

typedef enum {
    SCALE_LINEAR,
    SCALE_LOG,
    SCALE_ABSENT,
} Scale;

struct SxStroboscopicMap {
    SxFamily *family;
    SxFamily chart;
    SxSmoothMap *map;
    SxFlow *flow;
    guint n;
    guint n_inputs;
    Scale *scales;
    double *origins; /* of the logarithms; never round, as a coordinate of 0 stands for absence */
    double *peaks;   /* of those over the periods so far */

    /* From a tiny cell to a point in it, followed by its image, its peaks and the Jacobian. */
    GHashTable *results;

    /* The orbit, then two neighbours for each input. */
    SxLaunch *launches;
    double *states;
    SxPiece *pieces; /* at the start, and then at the end */
    double *images;
    double *heights; /* the peaks of the orbit */
    gboolean failed;
};

static gboolean
is_absent(const SxFamily *family, const double *state, guint variable)
{
    return state[variable] == 0 &&
           sx_shooting_is_population(&(SxSearch){family->extended, family->box}, variable);
}

gboolean
sx_stroboscopic_map_holds(const SxStroboscopicMap *self, const double *state)
{
    for (guint i = 0; i < self->n; i++) {
        if (is_absent(self->family, state, i) != (self->scales[i] == SCALE_ABSENT) ||
            (self->scales[i] == SCALE_LOG && state[i] < 0))
            return FALSE;
    }
    return TRUE;
}

void
sx_stroboscopic_map_encode(const SxStroboscopicMap *self, double *state, const double *logs)
{
    for (guint i = 0; i < self->n; i++) {
        if (self->scales[i] == SCALE_LOG)
            state[i] = logs[i] - self->origins[i];
    }
}

void
sx_stroboscopic_map_decode(const SxStroboscopicMap *self, double *point)
{
    for (guint i = 0; i < self->n; i++) {
        if (self->scales[i] != SCALE_LINEAR)
            point[i] = self->scales[i] == SCALE_LOG ? exp(point[i] + self->origins[i]) : 0;
    }
}

static double
get_difference(const SxStroboscopicMap *self, const double *point, guint input)
{
    if (input >= self->n)
        return DIFFERENCE / 10 *
               sx_sweep_slope(&self->family->sweeps[input - self->n], point[input]);
    if (self->scales[input] == SCALE_LOG)
        return DIFFERENCE;
    return (self->scales[input] == SCALE_ABSENT ? INVADER : DIFFERENCE) *
           self->family->widths[input];
}

/* Lane 0 starts at @point. Lanes 2j + 1 and 2j + 2 start below and above it in input j. */
static gboolean
prepare_lane(SxStroboscopicMap *self, const double *point, guint lane)
{
    double *state = self->states + (gsize)lane * self->n_inputs;
    SxPiece *pieces = self->pieces + (gsize)lane * self->n_inputs;
    guint moved = lane > 0 ? (lane - 1) / 2 : G_MAXUINT;

    for (guint i = 0; i < self->n_inputs; i++) {
        Scale scale = i < self->n ? self->scales[i] : SCALE_LINEAR;
        double shift = i != moved ? 0 : (lane % 2 ? -1 : 1) * get_difference(self, point, i);

        if (scale == SCALE_LOG)
            pieces[i] = (SxPiece){{point[i] + shift + self->origins[i]}, 1};
        else
            pieces[i] = (SxPiece){{scale == SCALE_ABSENT ? fmax(shift, 0) : point[i] + shift}};
        state[i] = sx_piece_value(&pieces[i], 0);
    }

    double period = lane == 0 || moved >= self->n
                        ? sx_family_find_period(self->family, state + self->n)
                        : self->launches->duration;
    self->launches[lane] = (SxLaunch){state, sx_forcing_get_start(&self->family->model, period),
                                      period, .resume = pieces};
    return period > 0 && isfinite(period);
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    SxStroboscopicMap *self = data;
    guint lane = orbit + 1;

    self->chart.work += STEP_WORK * self->n_inputs;
    for (guint i = 0; lane == 2 * self->n_inputs && i < self->n; i++) {
        if (self->scales[i] == SCALE_LOG)
            self->heights[i] = fmax(self->heights[i], sx_piece_log(&step->pieces[i], 0));
    }
    for (guint i = 0;
         step->t1 == self->launches[lane].time + self->launches[lane].duration && i < self->n; i++)
        self->images[lane * self->n + i] =
            self->scales[i] == SCALE_LOG ? sx_piece_log(&step->pieces[i], 1) - self->origins[i]
                                         : sx_piece_value(&step->pieces[i], 1);
    return !self->failed;
}

static void
watch_end(guint lane, SxEnd end, gpointer data)
{
    ((SxStroboscopicMap *)data)->failed |= end != SX_END_TIME;
}

/* The present variables do not move an absent one, so its effect on them changes no multiplier. */
static void
differentiate_absent(const SxStroboscopicMap *self, const double *point, guint j, double *jacobian)
{
    const double *invaded = self->images + (2 * (gsize)j + 2) * self->n;
    double size = get_difference(self, point, j);
    gboolean saturates = !(invaded[j] < FASTEST_INVASION * size);

    for (guint i = 0; i < self->n; i++)
        saturates |= self->scales[i] == SCALE_ABSENT && invaded[i] > FELT * self->family->widths[i];
    for (guint i = 0; i < self->n; i++) {
        double entry = self->scales[i] == SCALE_ABSENT ? invaded[i] / size : 0;

        jacobian[i * self->n_inputs + j] = saturates ? (i == j) * FASTEST_INVASION : entry;
    }
}

/* NULL where the map has no value. The orbit itself is not run: the mean of its two neighbours in
 * the last parameter is as good, and three variables then fill just one vector. */
static double *
integrate(SxStroboscopicMap *self, const double *point)
{
    gsize n = self->n;
    guint n_lanes = 2 * self->n_inputs + 1;
    g_autofree double *result = g_new(double, self->n_inputs + (2 + self->n_inputs) * n);
    double *image = result + self->n_inputs, *jacobian = image + 2 * n;

    memcpy(result, point, self->n_inputs * sizeof(double));
    self->failed = FALSE;
    for (guint lane = 0; lane < n_lanes; lane++)
        self->failed |= !prepare_lane(self, point, lane);
    self->heights = image + n;
    for (guint i = 0; i < n; i++)
        self->heights[i] = -INFINITY;
    if (!self->failed)
        sx_flow_run(self->flow, self->launches + 1, n_lanes - 1,
                    &(SxObserver){watch_step, watch_end}, self, self->family->monitor.cancellable);
    for (guint i = 0; i < n; i++) {
        image[i] = (self->images[(n_lanes - 2) * n + i] + self->images[(n_lanes - 1) * n + i]) / 2;
        self->failed |= !isfinite(image[i]) || (self->scales[i] == SCALE_ABSENT && image[i] != 0);
    }
    for (guint j = 0; j < self->n_inputs && !self->failed; j++) {
        const double *less = self->images + (2 * j + 1) * n, *more = less + n;

        for (guint i = 0; i < n; i++)
            jacobian[i * self->n_inputs + j] =
                (more[i] - less[i]) / (2 * get_difference(self, point, j));
        if (j < n && self->scales[j] == SCALE_ABSENT)
            differentiate_absent(self, point, j, jacobian);
    }
    return self->failed ? NULL : g_steal_pointer(&result);
}

/* Continuation comes back to each point several times, but for rounding. */
static const double *
look_up(SxStroboscopicMap *self, const double *point)
{
    double *cell = g_new(double, self->n_inputs);

    for (guint j = 0; j < self->n_inputs; j++) {
        double scaled =
            j < self->n ? point[j] / get_difference(self, point, j)
                        : sx_sweep_scale(&self->family->sweeps[j - self->n], point[j]) / DIFFERENCE;

        cell[j] = j < self->n && self->scales[j] == SCALE_ABSENT ? 0 : floor(scaled / SAME_POINT);
    }

    g_autoptr(GBytes) key = g_bytes_new_take(cell, self->n_inputs * sizeof(double));
    double *result = g_hash_table_lookup(self->results, key);
    if (!result && (result = integrate(self, point)))
        g_hash_table_insert(self->results, g_steal_pointer(&key), result);
    return result;
}

static gboolean
apply(const double *point, guint step, double *image, double *jacobian, gpointer data)
{
    SxStroboscopicMap *self = data;
    const double *result = look_up(self, point);
    gsize n = self->n;

    if (!result)
        return FALSE;

    const double *own_image = result + self->n_inputs, *heights = own_image + n;
    memcpy(jacobian, heights + n, n * self->n_inputs * sizeof(double));
    self->map->vanishes = FALSE;
    for (gsize i = 0; i < n; i++) {
        image[i] = own_image[i];
        for (gsize j = 0; j < self->n_inputs; j++)
            image[i] += jacobian[i * self->n_inputs + j] *
                        (point[j] - (j < n && self->scales[j] == SCALE_ABSENT ? 0 : result[j]));
        self->peaks[i] = step > 0 ? fmax(self->peaks[i], heights[i]) : heights[i];
        self->map->vanishes |=
            self->scales[i] == SCALE_LOG && self->peaks[i] < self->origins[i] + log(VANISHED);
    }
    return TRUE;
}

static void
choose_scale(SxStroboscopicMap *self, const double *state, guint i)
{
    SxFamily *family = self->family;
    SxDomain *domain = &self->chart.domain[i];

    self->chart.box[i] = family->box[i];
    *domain = family->domain[i];
    if (is_absent(family, state, i)) {
        self->scales[i] = SCALE_ABSENT;
        *domain = (SxDomain){FALSE, {-INFINITY, INFINITY}, {family->widths[i], family->widths[i]}};
    } else if (state[i] > 0 &&
               sx_shooting_is_population(&(SxSearch){family->extended, family->box}, i)) {
        self->scales[i] = SCALE_LOG;
        self->origins[i] = log(family->widths[i]) + 1 / G_PI;
        self->chart.box[i] = (SxRange){-LOG_UNIT, 0};
        *domain = (SxDomain){TRUE, {-DEEPEST, -log(VANISHED)}, {LOG_UNIT, INFINITY}};
    } else if (domain->open) {
        domain->units.lo = family->widths[i] / LOG_UNIT;
        domain->limits = (SxRange){-family->widths[i] / VANISHED, family->widths[i] / VANISHED};
    }
}

SxStroboscopicMap *
sx_stroboscopic_map_new(SxArena *arena, SxFamily *family, const double *state)
{
    SxStroboscopicMap *self = sx_arena_new(arena, SxStroboscopicMap, 1);
    guint n = family->n, n_inputs = n + family->n_sweeps;
    gsize n_lanes = 2 * n_inputs + 1;

    *self = (SxStroboscopicMap){
        .family = family,
        .chart = *family,
        .map = sx_smooth_map_new(arena, n, family->n_sweeps, apply, self),
        .flow = sx_arena_own(arena,
                             sx_flow_new(family->extended, (SxFlowOptions){TOLERANCE, MOST_STEPS}),
                             sx_flow_free),
        .n = n,
        .n_inputs = n_inputs,
        .scales = sx_arena_new(arena, Scale, n),
        .origins = sx_arena_new(arena, double, n),
        .peaks = sx_arena_new(arena, double, n),
        .results = sx_arena_own(arena,
                                g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                      (GDestroyNotify)g_bytes_unref, g_free),
                                g_hash_table_unref),
        .launches = sx_arena_new(arena, SxLaunch, n_lanes),
        .states = sx_arena_new(arena, double, n_lanes *n_inputs),
        .pieces = sx_arena_new(arena, SxPiece, n_lanes * n_inputs),
        .images = sx_arena_new(arena, double, n_lanes *n),
    };
    self->map->error = JACOBIAN_ERROR;
    self->map->stride = STRIDE;
    self->map->turns = sx_system_get_turns(family->extended);
    self->chart.box = sx_arena_new(arena, SxRange, n);
    self->chart.domain = sx_arena_new(arena, SxDomain, n);
    for (guint i = 0; i < n; i++)
        choose_scale(self, state, i);
    return self;
}

SxSmoothMap *
sx_stroboscopic_map_get_map(SxStroboscopicMap *self)
{
    return self->map;
}

SxFamily *
sx_stroboscopic_map_enter(SxStroboscopicMap *self)
{
    self->chart.work = self->family->work;
    self->chart.max_work = self->family->max_work;
    self->chart.monitor = self->family->monitor;
    return &self->chart;
}

void
sx_stroboscopic_map_leave(SxStroboscopicMap *self)
{
    self->family->work = self->chart.work;
    self->family->notes |= self->chart.notes;
}

/* Fills in the nodes of period @turn from its @orbit. */
static void
sample_turn(SxStroboscopicMap *self, const SxOrbit *orbit, guint turn, SxSolution *sample)
{
    guint n = self->n, count = sample->n_nodes / sample->n_forcing_periods;
    double period = self->launches->duration;
    g_autofree double *state = g_new(double, 2 * (gsize)self->n_inputs);

    for (gsize k = 0; k < count; k++) {
        gsize node = (gsize)turn * count + k;
        double *coordinates = sample->coordinates + node * sample->n_coordinates;
        double *logs = sample->logs + node * sample->n_coordinates;
        double time = period * (double)k / count;

        sample->times[node] = turn * period + time;
        sx_orbit_state_at(orbit, self->launches->time + time, state, state + self->n_inputs);
        memcpy(coordinates, state, n * sizeof(double));
        memcpy(logs, state + self->n_inputs, n * sizeof(double));
        if (sample->n_coordinates > n)
            sx_evaluator_at(self->family->quantities, time, state, coordinates + n);
        for (guint i = n; i < sample->n_coordinates; i++)
            logs[i] = log(coordinates[i]);
    }
}

/* Each period starts afresh from the map's own point, since the solution may be unstable. */
SxSolution *
sx_stroboscopic_map_sample(SxFamily *family, const SxSmoothMap *map, guint period, double value)
{
    SxStroboscopicMap *self = map->data;
    SxSolution *sample =
        sx_solution_new(family->n_coordinates, (SX_CYCLE_NODES + period - 1) / period * period);
    g_autofree double *point = g_new(double, self->n_inputs);
    g_autoptr(GPtrArray) turns = g_ptr_array_new_with_free_func((GDestroyNotify)sx_orbit_unref);

    sample->value = point[self->n] = value;
    sample->n_forcing_periods = period;
    for (guint turn = 0; turn < period; turn++) {
        memcpy(point, sx_smooth_map_node(map, turn), self->n * sizeof(double));
        if (!prepare_lane(self, point, 0))
            return sample;
        g_ptr_array_extend_and_steal(
            turns, sx_orbit_record(self->flow, self->launches, 1, NULL, NULL, NULL));
        sample_turn(self, turns->pdata[turn], turn, sample);
    }
    sample->period = period * self->launches->duration;
    sx_solution_measure(sample);
    for (guint k = 0; k < period * self->n; k++) {
        const SxVariableSummary *own =
            &sx_orbit_get_summary(turns->pdata[k / self->n])->variables[k % self->n];
        SxExtent *extent = &sample->extents[k % self->n];

        *extent = (SxExtent){fmin(extent->min, own->min), fmax(extent->max, own->max),
                             MIN(own->log10_min * G_LN10, extent->log_min),
                             fmax(extent->log_max, log(own->max))};
    }
    return sample;
}
