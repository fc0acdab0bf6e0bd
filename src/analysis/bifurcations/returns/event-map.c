/* The derivative comes from central differences of orbits that run side by side, which holds across
 * resets and sliding. It is taken in all the variables, so one multiplier is 0, for the direction
 * of the flow. The others are accurate to about 1e-6. Events that come and go in the first
 * thousandth of a return are not counted, since a start may lie on a switching line. */
#include "analysis/bifurcations/returns/event-map.h"

#include "integrate/flow.h"

#include <string.h>

#define TOLERANCE 1e-10
#define STEP_FACTOR 5 /* over the longest return so far, after which an orbit is given up */
#define MAX_RESULTS 4096
#define MAX_STEPS 20000
#define STEP_WORK 200
#define LONGEST 400     /* times the expected time */
#define FIRST_PART 1e-3 /* likewise */
#define SLOW 0.5        /* of the longest time */
#define JACOBIAN_ERROR 1e-7
#define STRIDE 2
#define SAME_TIME 0.02
#define OTHER_TIME 0.2
#define BENT 0.02 /* a second difference, against the first */
#define FINER 0.01
#define STEEP 30

/* So many evaluations within this share of the range show that a branch only crawls. */
#define MAX_IN_PLACE 2500
#define ONE_PLACE 1e-3

/* Of a variable's scale. */
#define DIFFERENCE 1e-5
#define RIPPLE 1e-9
#define LEAST_SIZE 0.01

#define PARAMETER_DIFFERENCE 1e-6 /* of its range */
#define FAR_AWAY 1e4              /* box widths */

#define SLIDING G_MAXUINT /* a mode */
#define RESET_WEIGHT (1U << 20)
#define SLIDE_WEIGHT (1U << 10)

/* One orbit on its way. */
typedef struct {
    double *start;
    double *end;
    double time; /* of the return; 0 until then */
    guint events;
    guint steps;
    guint first_mode;
    guint mode;
    gboolean has_mode;

    /* The last extreme value of the section's variable, taken the way of the section. */
    double extreme;
    double extreme_time;
    gboolean has_fallen;
    gboolean rising;
} Lane;

typedef struct {
    double time; /* 0 where the map has no value */
    guint events;
    gboolean at_border;
    double values[]; /* the image, then the Jacobian */
} Result;

typedef struct {
    SxEventMap public;
    SxFamily *family;
    SxReturnChoice choice;
    double time;
    double size;
    guint n;
    SxFlow *flow;
    SxEvaluator *guards; /* NULL if the rates never jump */
    double *scratch;
    double *guard_values;
    Lane *lanes; /* the orbit itself, then two for each entry of the point */
    SxLaunch *launches;
    guint held[SX_MAX_MAP_PERIOD];
    guint n_held;
    double place; /* the parameter's value, roughly, in the last evaluations */
    guint n_in_place;
    guint most_steps;    /* that a return has taken */
    GHashTable *results; /* from the bytes of a point */
} EventMap;

/* A number for the side of each jump in the rates on which @step lies. */
static guint
read_mode(EventMap *self, const SxStep *step)
{
    guint count = 0, mode = 0;
    const SxSwitch *switches = sx_system_get_switches(self->family->extended, &count);

    if (step->sliding)
        return SLIDING;
    sx_step_state(step, 0.5, self->scratch, NULL);
    sx_evaluator_at(self->guards, 0, self->scratch, self->guard_values);
    for (guint k = 0; k < count; k++) {
        double guard = self->guard_values[k];

        if (switches[k].in_rates && switches[k].jumps)
            mode = 3 * mode + (switches[k].staircase ? fmod(floor(guard), 2) != 0 : guard > 0);
    }
    return mode;
}

static void
enter_mode(Lane *lane, guint mode)
{
    if (!lane->has_mode)
        lane->first_mode = mode;
    else if (mode != lane->mode)
        lane->events += mode == SLIDING ? SLIDE_WEIGHT : 1;
    lane->mode = mode;
    lane->has_mode = TRUE;
}

/* The events are counted round a closed orbit, so that it does not matter where that starts. */
static gboolean
finish(Lane *lane, double time)
{
    lane->time = time;
    if (lane->has_mode)
        enter_mode(lane, lane->first_mode);
    return FALSE;
}

static double
measure_turn(const SxStep *step, double theta, gpointer data)
{
    const EventMap *self = data;
    guint i = self->choice.variable;
    SxRange range = self->family->box[i];

    return self->choice.way *
           (sx_piece_value(&step->pieces[i], theta) - (self->choice.way > 0 ? range.hi : range.lo));
}

static gboolean
watch_turn(EventMap *self, Lane *lane, const SxStep *step)
{
    guint i = self->choice.variable;

    if (measure_turn(step, 1, self) < 0)
        return TRUE;

    double theta =
        measure_turn(step, 0, self) < 0 ? sx_step_find_root(step, measure_turn, self) : 0;
    sx_step_state(step, theta, lane->end, NULL);
    lane->end[i] = self->choice.way > 0 ? self->family->box[i].lo : self->family->box[i].hi;
    return finish(lane, sx_step_time(step, theta));
}

/* A peak counts once the variable has fallen, risen and begun to fall again. */
static gboolean
watch_peak(EventMap *self, Lane *lane, const SxStep *step)
{
    const SxPiece *piece = &step->pieces[self->choice.variable];
    double ripple = RIPPLE * self->size * self->family->widths[self->choice.variable];
    double thetas[SX_PIECE_TERMS - 1];
    guint count = sx_piece_turns(piece, thetas);

    thetas[count++] = 1;
    for (guint k = 0; k < count; k++) {
        double value = self->choice.way * sx_piece_value(piece, thetas[k]);

        lane->rising |= lane->has_fallen && value > lane->extreme + ripple;
        if (!lane->has_fallen) {
            lane->has_fallen = value < lane->extreme - ripple;
            lane->extreme = lane->has_fallen ? value : fmax(value, lane->extreme);
        } else if (!lane->rising) {
            lane->extreme = fmin(value, lane->extreme);
        } else if (value > lane->extreme) {
            lane->extreme = value;
            lane->extreme_time = sx_step_time(step, thetas[k]);
            sx_step_state(step, thetas[k], lane->end, NULL);
        } else if (value < lane->extreme - ripple) {
            return finish(lane, lane->extreme_time);
        }
    }
    return TRUE;
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    EventMap *self = data;
    Lane *lane = &self->lanes[orbit];
    gboolean has_begun = step->t1 > FIRST_PART * self->time;

    self->family->work += STEP_WORK;
    if (++lane->steps > STEP_FACTOR * self->most_steps && self->most_steps > 0)
        return FALSE;
    if (self->guards && has_begun && step->t1 > step->t0)
        enter_mode(lane, read_mode(self, step));
    if (step->after_jump && self->choice.kind == SX_RETURN_RESET && has_begun) {
        sx_step_state(step, 1, lane->end, NULL);
        return finish(lane, step->t1);
    }
    lane->events += step->after_jump && has_begun ? RESET_WEIGHT : 0;
    for (guint i = 0; i < self->n; i++) {
        if (!(fabs(sx_piece_value(&step->pieces[i], 1) - lane->start[i]) <
              FAR_AWAY * self->family->widths[i]))
            return FALSE;
    }
    if (self->choice.kind == SX_RETURN_RESET)
        return TRUE;
    return (self->choice.kind == SX_RETURN_TURN ? watch_turn : watch_peak)(self, lane, step);
}

static double
choose_difference(const EventMap *self, const double *point, guint input)
{
    const SxFamily *family = self->family;

    if (input == self->n)
        return PARAMETER_DIFFERENCE * sx_sweep_slope(family->sweeps, point[input]);

    double scale = self->size * family->widths[input];
    if (sx_system_is_proportional(family->extended, input))
        scale = point[input] != 0 ? fmin(scale, fabs(point[input])) : RIPPLE * scale;
    return DIFFERENCE * scale;
}

static void
run_lanes(EventMap *self, const double *point, double share)
{
    guint count = 2 * self->n + 3;

    for (guint k = 0; k < count; k++) {
        Lane *lane = &self->lanes[k];

        memcpy(lane->start, point, (self->n + 1) * sizeof(double));
        if (k > 0)
            lane->start[(k - 1) / 2] +=
                (k % 2 ? -share : share) * choose_difference(self, point, (k - 1) / 2);
        *lane = (Lane){lane->start, lane->end,
                       .extreme = self->choice.way * lane->start[self->choice.variable]};
        self->launches[k] = (SxLaunch){lane->start, 0, LONGEST * self->time};
    }
    sx_flow_run(self->flow, self->launches, count, &(SxObserver){watch_step}, self,
                self->family->monitor.cancellable);
}

/* At a border the difference is taken on the side that has the orbit's own events. */
static gboolean
differentiate(EventMap *self, guint input, double *jacobian)
{
    const Lane *own = self->lanes, *sides[2];

    for (guint k = 0; k < 2; k++) {
        const Lane *lane = &self->lanes[1 + 2 * input + k];
        gboolean alike =
            lane->events == own->events && fabs(lane->time / own->time - 1) < SAME_TIME;

        sides[k] = alike ? lane : own;
    }
    for (guint k = 0; k < 2 && sides[0] == sides[1]; k++) {
        if (self->lanes[1 + 2 * input + k].time > 0)
            sides[k] = &self->lanes[1 + 2 * input + k];
    }
    for (guint i = 0; i < self->n; i++)
        jacobian[i * (self->n + 1) + input] = (sides[1]->end[i] - sides[0]->end[i]) /
                                              (sides[1]->start[input] - sides[0]->start[input]);
    return sides[0] != sides[1];
}

/* The largest change of an image from one side of the orbit to the other, in box widths, where the
 * images are too far from a line for a difference. Otherwise 0. */
static double
measure_bend(const EventMap *self)
{
    double most = 0;

    for (const Lane *below = self->lanes + 1; below < self->lanes + 2 * self->n + 3; below += 2) {
        double first = 0, second = 0;

        for (guint i = 0; below[0].time > 0 && below[1].time > 0 && i < self->n; i++) {
            double a = below[0].end[i], b = below[1].end[i], width = self->family->widths[i];

            first = fmax(first, fabs(b - a) / width);
            second = fmax(second, fabs(a + b - 2 * self->lanes->end[i]) / width);
        }
        if (second > BENT * first && below[0].events == below[1].events &&
            fabs(below[0].time / below[1].time - 1) < OTHER_TIME)
            most = fmax(most, first);
    }
    return most;
}

/* Where the map is steep, as along a canard, the differences are made finer once. FALSE if even
 * those are too coarse, or the orbit does not return. */
static gboolean
evaluate(EventMap *self, const double *point, Result *result)
{
    const Lane *own = self->lanes;

    run_lanes(self, point, 1);
    for (const Lane *lane = own + 1; lane < own + 2 * self->n + 3; lane++)
        result->at_border |=
            lane->events != own->events || !(fabs(lane->time / own->time - 1) < OTHER_TIME);
    if (!(own->time > 0) || measure_bend(self) <= DIFFERENCE * self->size)
        return own->time > 0;
    run_lanes(self, point, FINER);
    return measure_bend(self) <= STEEP * FINER * DIFFERENCE * self->size;
}

static Result *
compute(EventMap *self, const double *point)
{
    gsize n = self->n;
    Result *result = g_malloc0(sizeof *result + n * (n + 2) * sizeof(double));
    gboolean valid = evaluate(self, point, result);

    if (sx_sweep_gap(self->family->sweeps, point[n], self->place) < ONE_PLACE) {
        self->n_in_place++;
    } else {
        self->place = point[n];
        self->n_in_place = 0;
    }
    memcpy(result->values, self->lanes->end, n * sizeof(double));
    for (guint input = 0; valid && input <= n; input++)
        valid = differentiate(self, input, result->values + n);
    result->time = valid ? self->lanes->time : 0;
    self->most_steps = MAX(self->most_steps, valid ? self->lanes->steps : 0);
    result->events = self->lanes->events;
    return result;
}

/* A point is often asked for again, so results are kept for a while. */
static gboolean
apply(const double *point, guint step, double *image, double *jacobian, gpointer data)
{
    EventMap *self = data;
    gsize n = self->n;
    g_autoptr(GBytes) key = g_bytes_new(point, (n + 1) * sizeof(double));
    Result *result = g_hash_table_lookup(self->results, key);

    if (!result) {
        if (g_hash_table_size(self->results) >= MAX_RESULTS)
            g_hash_table_remove_all(self->results);
        g_hash_table_insert(self->results, g_steal_pointer(&key), result = compute(self, point));
    }
    if (result->time == 0 ||
        (self->n_held > 0 && result->events != self->held[step % self->n_held]))
        return FALSE;

    self->public.times[step] = result->time;
    self->public.events[step] = result->events;
    self->public.at_border = result->at_border || (step > 0 && self->public.at_border);
    self->public.map->too_steep = self->n_in_place > MAX_IN_PLACE;
    memcpy(image, result->values, n * sizeof(double));
    memcpy(jacobian, result->values + n, n * (n + 1) * sizeof(double));
    return TRUE;
}

SxEventMap *
sx_event_map_new(SxArena *arena, SxFamily *family, SxReturnChoice choice, double time, double size)
{
    EventMap *self = sx_arena_new(arena, EventMap, 1);
    guint n = family->n, count = 2 * n + 3;

    *self = (EventMap){
        .public.map = sx_smooth_map_new(arena, n, 1, apply, self),
        .family = family,
        .choice = choice,
        .time = time,
        .size = CLAMP(size, LEAST_SIZE, 1),
        .n = n,
        .flow = sx_arena_own(arena,
                             sx_flow_new(family->extended, (SxFlowOptions){TOLERANCE, MAX_STEPS}),
                             sx_flow_free),
        .results = sx_arena_own(arena,
                                g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                      (GDestroyNotify)g_bytes_unref, g_free),
                                g_hash_table_unref),
        .scratch = sx_arena_new(arena, double, n + 1),
        .lanes = sx_arena_new(arena, Lane, count),
        .launches = sx_arena_new(arena, SxLaunch, count),
    };
    self->public.map->error = JACOBIAN_ERROR;
    self->public.map->stride = STRIDE;
    self->public.map->turns = sx_system_get_turns(family->extended);
    for (guint k = 0; k < count; k++)
        self->lanes[k] =
            (Lane){sx_arena_new(arena, double, n + 1), sx_arena_new(arena, double, n + 1)};
    if (sx_search_n_jumps(&(SxSearch){family->extended}) > 0) {
        self->guards = sx_arena_own(arena, sx_evaluator_new(family->extended, SX_FORMULA_GUARDS, 1),
                                    sx_evaluator_free);
        self->guard_values = sx_arena_new(arena, double, sx_evaluator_n_outputs(self->guards));
    }
    return &self->public;
}

void
sx_event_map_hold_events(SxEventMap *map, guint period)
{
    EventMap *self = (EventMap *)map;

    memcpy(self->held, map->events, period * sizeof(guint));
    self->n_held = period;
}

gboolean
sx_event_map_is_slow(const SxEventMap *map, guint period)
{
    for (guint k = 0; k < period; k++) {
        if (map->times[k] > SLOW * LONGEST * ((const EventMap *)map)->time)
            return TRUE;
    }
    return FALSE;
}

const SxEventMap *
sx_event_map_of(const SxSmoothMap *map)
{
    return map->data;
}
