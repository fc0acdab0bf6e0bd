/* An orbit is watched in windows of steps that double. It is labelled once it keeps close to a
 * known attractor, or nearly repeats itself beside a stable periodic orbit that Newton's method
 * then finds. One that covers the same ranges again and again is on some other attractor. A chaotic
 * transient of more than some thousand steps passes for that, and so does a period above 256. */
#include "analysis/maps/map-labels.h"

#include "analysis/equilibria/stability.h"
#include "analysis/maps/map-cycle.h"
#include "analysis/maps/map-survey.h"
#include "base/parallel.h"

/* In steps. */
#define FIRST_WINDOW 32
#define STEADY_WINDOW 1024 /* from here on, ranges that repeat mean lasting motion */
#define LAST_WINDOW 8192
#define LEAST_LAST_WINDOW 256
#define TROUGH_WINDOW 256
#define WINDOW_WORK 4e5 /* steps × operations */

/* In box widths. */
#define CLOSE 1e-3
#define NEARBY 0.03
#define RESTING 1e-9
#define FAR_AWAY 1e6

#define NEIGHBOUR_SHARE 0.2 /* of the distance to another equilibrium */
#define SAME_RANGE 0.05     /* as a share of it */
#define SHRINKING 0.9

typedef struct {
    const SxSearch *search;
    const GPtrArray *equilibria;
    const GPtrArray *cycles;
    const double *starts;
    guint count;
    SxOrbitLabel *labels;
    double *radii;         /* of each equilibrium, within which an orbit is bound for it */
    gboolean seeks_cycles; /* and no labels */
} Task;

/* What is kept of an orbit from window to window. */
typedef struct {
    guint index;
    SxSummary *window;
    SxSummary *previous;
    double distance;   /* from the nearest attractor, in the last window */
    gboolean was_tiny; /* a population, at the end of it */
} Watched;

typedef struct {
    const Task *task;
    const SxSearch *search;
    guint n;
    SxMapSurvey *survey;
    SxSmoothMap *map; /* NULL until needed */
    SxArena *arena;
    double *state;
    Watched orbits[SX_LANES];
} Block;

static void
read_window(const Block *self, guint lane, SxSummary *window)
{
    const SxMapSurvey *survey = self->survey;

    window->end = survey->iterator->ends[lane];
    for (guint i = 0; i < self->n; i++) {
        window->variables[i].min = survey->least[i][lane];
        window->variables[i].max = survey->greatest[i][lane];
        window->variables[i].final = self->state[i] = survey->iterator->x[i][lane];
    }
}

static double
distance_from_point(const SxSearch *search, const SxSummary *window, const double *point)
{
    double distance = 0;

    for (guint i = 0; i < window->dimension; i++) {
        const SxVariableSummary *range = &window->variables[i];
        double reach = fmax(fabs(sx_search_difference(search, i, point[i], range->max)),
                            fabs(sx_search_difference(search, i, point[i], range->min)));

        /* Both ends of an angle's range may be near the point, and the rest far from it. */
        reach = fmax(reach, fabs(sx_search_difference(search, i, point[i], range->final)));
        distance = fmax(distance, reach / sx_search_width(search, i));
    }
    return distance;
}

static double
distance_between_ranges(const SxSearch *search, const SxSummary *a, const SxSummary *b)
{
    double distance = 0;

    for (guint i = 0; i < a->dimension; i++) {
        const SxVariableSummary *p = &a->variables[i], *q = &b->variables[i];
        double turn = sx_search_turn(search, i), width = sx_search_width(search, i);

        /* A point at the ends of an angle's range is reached from both. */
        if (!(turn > 0 && p->max - p->min > (1 - NEARBY) * turn))
            distance = fmax(distance, fmax(fabs(sx_angle_difference(p->min - q->min, turn)),
                                           fabs(sx_angle_difference(p->max - q->max, turn))) /
                                          width);
    }
    return distance;
}

/* Returns the distance of the window from the nearest known attractor, and writes that attractor's
 * label and the distance that counts as close to it. */
static double
find_nearest(const Block *self, const SxSummary *window, SxOrbitLabel *label, double *radius)
{
    const Task *task = self->task;
    double least = INFINITY;

    for (guint k = 0; k < task->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = task->equilibria->pdata[k];
        double distance = sx_equilibrium_is_stable(equilibrium)
                              ? distance_from_point(self->search, window, equilibrium->state)
                              : INFINITY;

        if (distance < least) {
            least = distance;
            *label = (SxOrbitLabel){SX_ATTRACTOR_EQUILIBRIUM, (int)k};
            *radius = task->radii[k];
        }
    }
    for (guint k = 0; k < task->cycles->len; k++) {
        const SxCycle *cycle = task->cycles->pdata[k];
        double distance =
            cycle->stable
                ? distance_between_ranges(self->search, window, sx_orbit_get_summary(cycle->orbit))
                : INFINITY;

        if (distance < NEARBY)
            distance = fmax(distance, sx_map_cycle_distance(cycle, self->search, self->state));
        if (distance < least) {
            least = distance;
            *label = (SxOrbitLabel){SX_ATTRACTOR_CYCLE, (int)k};
            *radius = CLOSE;
        }
    }
    return least;
}

/* The extrema and the first point of the map's last iteration, whose length is its time. */
static SxSummary *
summarise_turn(const SxSmoothMap *map, guint period)
{
    SxSummary *turn = sx_summary_new(map->n);

    turn->time = period;
    for (guint i = 0; i < map->n; i++) {
        SxVariableSummary *variable = &turn->variables[i];

        variable->final = map->nodes[i];
        for (guint k = 0; k < period; k++) {
            variable->min = fmin(variable->min, sx_smooth_map_node(map, k)[i]);
            variable->max = fmax(variable->max, sx_smooth_map_node(map, k)[i]);
        }
    }
    return turn;
}

/* An orbit that is not stable counts only if the window lies on it, as it may on a face. */
static gboolean
label_by_return(Block *self, guint lane, SxOrbitLabel *label)
{
    guint period = (guint)self->survey->periods[lane];

    if (period == 0)
        return FALSE;
    if (!self->map)
        self->map = sx_smooth_map_of_system(self->arena, self->search->system);
    period = sx_map_cycle_refine(self->search, self->map, self->state, period);
    if (period == 0)
        return FALSE;

    g_autofree SxSummary *turn = summarise_turn(self->map, period);
    double distance = distance_between_ranges(self->search, self->orbits[lane].window, turn);
    gboolean stable = sx_smooth_map_find_multipliers(self->map) < 1 - SX_NEUTRAL_MULTIPLIER;
    if (!(distance < (stable ? CLOSE : RESTING)) ||
        (!stable && self->survey->iterator->has_tiny[lane] != 0))
        return FALSE;

    gboolean rests = period == 1 && sx_system_is_autonomous(self->search->system);
    *label = (SxOrbitLabel){rests ? SX_ATTRACTOR_EQUILIBRIUM : SX_ATTRACTOR_CYCLE, -1,
                            g_steal_pointer(&turn)};
    return TRUE;
}

static gboolean
is_steady(const Block *self, const Watched *orbit)
{
    for (guint i = 0; i < self->n; i++) {
        const SxVariableSummary *now = &orbit->window->variables[i];
        const SxVariableSummary *before = &orbit->previous->variables[i];
        double slack =
            SAME_RANGE * (now->max - now->min) + RESTING * sx_search_width(self->search, i);

        if (!(fabs(now->min - before->min) <= slack && fabs(now->max - before->max) <= slack))
            return FALSE;
    }
    return TRUE;
}

/* Lasting motion has its extrema anywhere in a window, and a drift has them at the ends. */
static SxAttractorKind
name_last_motion(const Block *self, const Watched *orbit)
{
    for (guint i = 0; i < self->n; i++) {
        const SxVariableSummary *now = &orbit->window->variables[i];
        const SxVariableSummary *before = &orbit->previous->variables[i];
        double width = sx_search_width(self->search, i);

        if (fmax(-now->min, now->max) > FAR_AWAY * width)
            return SX_ATTRACTOR_ESCAPED;
        if (now->max - now->min > RESTING * width &&
            (now->min >= before->max || now->max <= before->min))
            return SX_ATTRACTOR_UNDECIDED;
    }
    return SX_ATTRACTOR_OTHER;
}

static gboolean
decide(Block *self, guint lane, guint steps, gboolean last)
{
    Watched *orbit = &self->orbits[lane];
    SxOrbitLabel *label = &self->task->labels[orbit->index];
    double before = orbit->distance, radius = 0;

    read_window(self, lane, orbit->window);
    if (orbit->window->end != SX_END_TIME) {
        gboolean escaped = orbit->window->end == SX_END_ESCAPED;

        *label = (SxOrbitLabel){escaped ? SX_ATTRACTOR_ESCAPED : SX_ATTRACTOR_UNDECIDED, -1};
        return TRUE;
    }

    orbit->distance = find_nearest(self, orbit->window, label, &radius);
    if (orbit->distance < radius ||
        (last && orbit->distance < NEARBY && orbit->distance < SHRINKING * before) ||
        label_by_return(self, lane, label))
        return TRUE;

    /* No orbit is listed that falls below the doubles, and such steps are very slow. */
    gboolean is_tiny = self->survey->iterator->has_tiny[lane] != 0;
    if (self->task->seeks_cycles && is_tiny && orbit->was_tiny && steps >= TROUGH_WINDOW) {
        *label = (SxOrbitLabel){SX_ATTRACTOR_UNDECIDED, -1};
        return TRUE;
    }
    orbit->was_tiny = is_tiny;

    /* Beside an attractor, or while it nearly repeats, it may only be converging slowly. */
    gboolean lasts = steps >= STEADY_WINDOW && orbit->distance > NEARBY &&
                     self->survey->periods[lane] == 0 && is_steady(self, orbit);
    if (!lasts && !last)
        return FALSE;

    *label = (SxOrbitLabel){name_last_motion(self, orbit), -1};
    if (label->kind == SX_ATTRACTOR_OTHER)
        label->late = sx_summary_copy(orbit->window);
    return TRUE;
}

/* Returns how many of the first @count lanes go on, and moves those to the front. */
static guint
run_window(Block *self, guint count, guint steps, gboolean last)
{
    guint rhythm = MAX(sx_map_get_rhythm(self->search->system), 1);

    sx_map_survey_run(self->survey, count, (steps + rhythm - 1) / rhythm * rhythm);
    for (guint lane = count; lane-- > 0;) {
        Watched *orbit = &self->orbits[lane];

        if (decide(self, lane, steps, last)) {
            *orbit = self->orbits[--count];
            sx_iterator_copy_lane(self->survey->iterator, lane, count);
        } else {
            *orbit = (Watched){orbit->index, orbit->previous, orbit->window, orbit->distance,
                               orbit->was_tiny};
        }
    }
    return count;
}

static void
label_block(guint number, gpointer data)
{
    const Task *task = data;
    const SxSearch *search = task->search;
    guint n = sx_search_dimension(search), first = number * SX_LANES;
    guint count = MIN(task->count - first, SX_LANES);
    g_auto(SxArena) arena = {0};
    Block self = {task,
                  search,
                  n,
                  sx_map_survey_new(&arena, search, count),
                  NULL,
                  &arena,
                  sx_arena_new(&arena, double, n)};
    double affordable = WINDOW_WORK / (sx_system_count_operations(search->system) + n);
    double longest = CLAMP(affordable, LEAST_LAST_WINDOW, LAST_WINDOW);

    for (guint lane = 0; lane < count; lane++) {
        sx_iterator_start(self.survey->iterator, lane, task->starts + (gsize)(first + lane) * n, 0);
        self.orbits[lane] = (Watched){first + lane, sx_arena_own(&arena, sx_summary_new(n), g_free),
                                      sx_arena_own(&arena, sx_summary_new(n), g_free), INFINITY};
    }
    for (guint steps = FIRST_WINDOW; count > 0 && !sx_search_is_cancelled(search); steps *= 2)
        count = run_window(&self, count, steps, 2 * steps > longest);
}

static void
number_equilibrium(const Task *task, const double *state, SxOrbitLabel *label)
{
    for (guint k = 0; k < task->equilibria->len && label->index < 0; k++) {
        const SxEquilibrium *equilibrium = task->equilibria->pdata[k];

        if (sx_equilibrium_distance(equilibrium, task->search, state) <
            (equilibrium->curves ? NEARBY : task->radii[k]))
            label->index = (int)k;
    }
}

/* Periodic orbits that fill a curve, or that are too many to list, count as other motion. */
static void
number_cycle(const SxSearch *search, GPtrArray *cycles, const double *state, SxOrbitLabel *label)
{
    guint period = (guint)label->late->time;

    label->index = sx_map_cycles_look_up(cycles, search, state, period);
    if (label->index >= 0)
        return;

    SxCycle *cycle =
        cycles->len < SX_MAX_MAP_CYCLES ? sx_map_cycle_new(search->system, state, period) : NULL;
    if (!cycle) {
        label->kind = SX_ATTRACTOR_OTHER;
        return;
    }
    label->index = (int)cycles->len;
    g_ptr_array_add(cycles, cycle);
}

static void
find(const SxSearch *search, const GPtrArray *equilibria, GPtrArray *cycles, const double *starts,
     guint count, SxOrbitLabel *labels, gboolean seeks_cycles)
{
    guint n = sx_search_dimension(search);
    g_autofree double *radii = g_new(double, equilibria->len);
    g_autofree double *state = g_new(double, n);
    Task task = {search, equilibria, cycles, starts, count, labels, radii, seeks_cycles};

    for (guint k = 0; k < equilibria->len; k++)
        radii[k] = fmin(CLOSE, NEIGHBOUR_SHARE * sx_stability_isolation(search, equilibria,
                                                                        equilibria->pdata[k]));
    sx_parallel_run((count + SX_LANES - 1) / SX_LANES, search->threads, label_block, &task);

    for (SxOrbitLabel *label = labels; label < labels + count; label++) {
        if (!label->late || label->kind == SX_ATTRACTOR_OTHER)
            continue;
        for (guint i = 0; i < n; i++)
            state[i] = label->late->variables[i].final;
        if (label->kind == SX_ATTRACTOR_EQUILIBRIUM)
            number_equilibrium(&task, state, label);
        else
            number_cycle(search, cycles, state, label);
        if (label->index >= 0)
            g_clear_pointer(&label->late, g_free);
    }
}

void
sx_map_labels_find(const SxSearch *search, const GPtrArray *equilibria, GPtrArray *cycles,
                   const double *starts, guint count, SxOrbitLabel *labels)
{
    find(search, equilibria, cycles, starts, count, labels, FALSE);
}

void
sx_map_labels_find_cycles(const SxSearch *search, const GPtrArray *equilibria, GPtrArray *cycles,
                          const double *starts, guint count)
{
    g_autofree SxOrbitLabel *labels = g_new0(SxOrbitLabel, count);

    find(search, equilibria, cycles, starts, count, labels, search->quick);
    for (guint k = 0; k < count; k++)
        g_free(labels[k].late);
}
