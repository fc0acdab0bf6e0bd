#include "integrate/noise/ito/surface-locator.h"

#include "model/noise/surfaces.h"

#include <float.h>

/* A Brownian bridge that is less likely than e to the minus this to touch a surface has not. */
#define UNLIKELY 10

/* The shares of the wanted step to which a crossing is located. One that depends on time alone is
 * located to a tick. */
#define FINEST_FOR_TRIGGERS 0x1p-30
#define FINEST_FOR_EQUATIONS 0x1p-14

/* Under noise, it is also enough that the step is this share of the path's greatest distance. */
#define SHARE_OF_DISTANCE 2e-4

/* Endless crossings, as of a sliding path or a ball that comes to rest, are located more and more
 * roughly. They are recognised by a path that gets only a few step lengths away between them. */
#define FEW_STEPS_AWAY 30
#define ROUGHER 4
#define FINER 16
#define ROUGHEST 0x1p-4
#define ROUGHEST_FOR_NOISY_TRIGGERS 0x1p-10

/* A path that comes in fast is located more finely than that, by up to this factor, so that it
 * overshoots by no more than this share of its greatest distance. */
#define FINER_IF_FAST 8
#define MOST_OVERSHOOT 3e-5

/* The most by which one refusal narrows a crossing down. */
#define NARROWING 0x1p-6

#define ROUNDING (64 * DBL_EPSILON)
#define MOST_PUSHES 64

typedef struct {
    SxRow anchor;    /* the level at the last crossing */
    SxRow excursion; /* the greatest distance from that since */
    SxRow peak;      /* the greatest ever */
    SxRow roughness; /* the share of the wanted step to which it is located */
} History;

/* A crossing in a trial that is short enough to locate it. */
typedef struct {
    guint surface;
    guint lane;
    double side; /* 1 or −1: where it came from; 0 if it was not accepted or came back */
} Crossing;

struct SxSurfaceLocator {
    SxSurfaceFlags crossings;
    SxRow suspicions;
    SxItoStep *step;
    SxSchedule *schedule;
    const GArray *surfaces;
    History *histories;
    GArray *found; /* Crossing */
    guint surface; /* the one at hand */
    const double *accepted;

    /* For one lane at a time. */
    SxEvaluator *evaluator;
    double *state;
    double *outputs;
};

SxSurfaceLocator *
sx_surface_locator_new(SxItoStep *step, SxSchedule *schedule)
{
    const SxProcess *process = step->paths->process;
    SxArena *arena = step->paths->arena;

    if (step->n_surfaces == 0)
        return NULL;

    SxSurfaceLocator *self = sx_arena_new(arena, SxSurfaceLocator, 1);
    self->step = step;
    self->schedule = schedule;
    self->surfaces = process->surfaces;
    self->histories = sx_arena_new_aligned(arena, History, step->n_surfaces);
    self->found = sx_arena_own(arena, g_array_new(FALSE, FALSE, sizeof(Crossing)), g_array_unref);
    self->evaluator = sx_arena_own(arena, sx_evaluator_new(process->system, SX_FORMULA_SURFACES, 1),
                                   sx_evaluator_free);
    self->state = sx_arena_new(arena, double, sx_system_get_dimension(process->system));
    self->outputs = sx_arena_new(arena, double, 2 * step->n_surfaces);
    return self;
}

void
sx_surface_locator_start(SxSurfaceLocator *self)
{
    memset(self->histories, 0, self->step->n_surfaces * sizeof(History));
}

static const SxSurface *
get_surface(const SxSurfaceLocator *self, guint index)
{
    return &g_array_index(self->surfaces, SxSurface, index);
}

static const double *
get_amplitude(const SxSurfaceLocator *self, guint surface)
{
    return sx_ito_step_get_output(self->step, SX_N_ITO_LISTS, surface);
}

/* Lying on a surface is a side of its own, since a comparison may count it either way. */
SX_KERNEL double
find_side(double level, gboolean staircase)
{
    double stair = floor(level) + ceil(level), sign = (level > 0 ? 1 : 0) - (level < 0 ? 1 : 0);

    return staircase & (level == level) ? stair : sign;
}

enum {
    CLEAR,
    MAY_RETURN, /* it may have crossed and come back */
    STRADDLES,  /* a stage in between lies on another side */
    CROSSES,
};

SX_KERNEL void
classify_lanes(SxSurfaceLocator *self, guint count)
{
    const SxStages levels = self->step->levels[self->surface];
    const double *amplitude = get_amplitude(self, self->surface), *length = self->step->length;
    gboolean staircase = get_surface(self, self->surface)->staircase;
    double watched = get_surface(self, self->surface)->in_triggers ? UNLIKELY / 2. : 0;

    SX_EACH_LANE (lane, count) {
        double from = levels.at[SX_ITO_START][lane], to = levels.at[SX_ITO_END][lane];
        double side = find_side(from, staircase);
        double before = sx_surface_distance(from, staircase),
               after = sx_surface_distance(to, staircase);
        double curvature = fabs(sx_stages_curvature(&levels, lane));
        double sigma = amplitude[lane];
        gboolean by_noise = (before / sigma) * (after / sigma) < watched * length[lane];
        gboolean by_turn =
            (MIN(before, after) < 1.5 * curvature) & (fabs(to - from) < 6 * curvature);
        gboolean straddles = (find_side(levels.at[SX_ITO_MIDDLE][lane], staircase) != side) |
                             (find_side(levels.at[SX_ITO_LATE][lane], staircase) != side);
        double suspicion = (by_noise & (to != from)) | by_turn ? MAY_RETURN : CLEAR;

        suspicion = straddles ? STRADDLES : suspicion;
        suspicion = find_side(to, staircase) != side ? CROSSES : suspicion;
        self->suspicions[lane] = length[lane] > 0 ? suspicion : CLEAR;
    }
}

SX_DEFINE_KERNEL_VARIANTS(classify_lanes, SxSurfaceLocator *);

static double
get_finest(const SxSurface *surface)
{
    return surface->in_triggers ? FINEST_FOR_TRIGGERS : FINEST_FOR_EQUATIONS;
}

/* The length of a step that is short enough for a crossing, as a power of two. */
static double
find_resolution(const SxSurfaceLocator *self, guint index, guint lane)
{
    const SxSurface *surface = get_surface(self, index);
    const History *history = &self->histories[index];
    double wanted = self->schedule->wanted[lane], sigma = get_amplitude(self, index)[lane];
    double length = wanted * MAX(history->roughness[lane], get_finest(surface));

    if (surface->variables->len == 0)
        return self->schedule->tick;
    if (sigma > 0) {
        double distance =
            SHARE_OF_DISTANCE * MIN(history->peak[lane], surface->staircase ? 1 : INFINITY);
        double drift = fabs(self->step->levels[index].at[SX_ITO_MIDDLE][lane] -
                            self->step->levels[index].at[SX_ITO_START][lane]);
        double enough = MIN((distance / sigma) * (distance / sigma),
                            distance / (2 * drift) * self->step->length[lane]);

        length = fmax(length, fmin(enough, wanted * ROUGHEST_FOR_NOISY_TRIGGERS));
    } else if (surface->in_triggers) {
        const SxStages *levels = &self->step->levels[index];
        double stride = fabs(levels->at[SX_ITO_END][lane] - levels->at[SX_ITO_START][lane]);
        double enough = MOST_OVERSHOOT * history->peak[lane] / stride * self->step->length[lane];

        length = fmin(length, fmax(enough, length / FINER_IF_FAST));
    }
    return MAX(sx_round_down_to_power(length), self->schedule->tick);
}

/* The share of the step at which a straight line would first leave its side. */
static double
interpolate(double from, double to, gboolean staircase)
{
    double met = !staircase ? 0 : to > from ? ceil(from) : floor(from);
    double share = (met - from) / (to - from);

    return share >= 0 && share <= 1 ? share : 0.5;
}

/* Has the next trial stop just short of the crossing, as nearly as the noise lets that be known. */
static void
aim(SxSurfaceLocator *self, guint lane, double resolution)
{
    SxSchedule *schedule = self->schedule;
    const SxStages *levels = &self->step->levels[self->surface];
    double from = levels->at[SX_ITO_START][lane], to = levels->at[SX_ITO_END][lane];
    double time = schedule->time[lane], length = self->step->length[lane];
    double blur = get_amplitude(self, self->surface)[lane] * sqrt(length) / fabs(to - from);
    double grain =
        MAX(sx_round_down_to_power(length * fmin(fmax(blur, NARROWING), 0.5)), resolution);
    double share = interpolate(from, to, get_surface(self, self->surface)->staircase);
    double stop = floor((time + share * length) / grain) * grain;

    stop -= stop >= time + length ? grain : 0;
    if (stop <= time)
        stop = (floor(time / grain) + 1) * grain;
    schedule->stop[lane] = MIN(schedule->stop[lane], stop);
    schedule->limit[lane] = MIN(schedule->limit[lane], MAX(grain / 2, resolution));
}

/* Whether a shorter step might not move the level at all. */
static gboolean
is_near_rounding(const SxSurfaceLocator *self, guint lane)
{
    const SxSurface *surface = get_surface(self, self->surface);

    for (guint k = 0; k < surface->variables->len; k++) {
        guint i = g_array_index(surface->variables, guint, k);
        const SxComponent *component = &self->step->components[i];

        if (i < self->step->paths->n && fabs(component->to[lane] - component->from[lane]) >
                                            ROUNDING * fabs(component->from[lane]))
            return FALSE;
    }
    return self->suspicions[lane] == CROSSES && !(surface->level->reads & SX_READS(SX_NODE_TIME));
}

static void
examine(SxSurfaceLocator *self, guint lane)
{
    double resolution = find_resolution(self, self->surface, lane);
    double length = self->step->length[lane], suspicion = self->suspicions[lane];

    if (length > resolution && !is_near_rounding(self, lane)) {
        self->crossings.refused[lane] = 1;
        if (suspicion == CROSSES)
            aim(self, lane, resolution);
        else
            self->schedule->limit[lane] = MIN(self->schedule->limit[lane], length / 2);
    } else if (suspicion >= STRADDLES) {
        const SxStages *levels = &self->step->levels[self->surface];
        double side = levels->at[SX_ITO_START][lane] > levels->at[SX_ITO_END][lane] ? 1 : -1;

        g_array_append_vals(self->found,
                            &(Crossing){self->surface, lane, suspicion == CROSSES ? side : 0}, 1);
        self->crossings.switched[lane] += get_surface(self, self->surface)->in_equations;
    }
}

const SxSurfaceFlags *
sx_surface_locator_inspect(SxSurfaceLocator *self, const double *skipped)
{
    const SxPathBatch *paths = self->step->paths;

    sx_lanes_fill(self->crossings.refused, 0, paths->count);
    sx_lanes_fill(self->crossings.switched, 0, paths->count);
    g_array_set_size(self->found, 0);
    for (self->surface = 0; self->surface < self->step->n_surfaces; self->surface++) {
        classify_lanes_for[paths->vectors](self, paths->count);
        for (guint lane = 0; lane < paths->count; lane++) {
            if (self->suspicions[lane] != CLEAR && skipped[lane] == 0)
                examine(self, lane);
        }
    }
    return &self->crossings;
}

SX_KERNEL void
note_distances(SxSurfaceLocator *self, guint count)
{
    const double *accepted = self->accepted;

    for (guint k = 0; k < self->step->n_surfaces; k++) {
        const double *level = self->step->levels[k].at[SX_ITO_START];
        History *history = &self->histories[k];

        SX_EACH_LANE (lane, count) {
            double away = accepted[lane] != 0 ? fabs(level[lane] - history->anchor[lane]) : 0;
            double excursion = history->excursion[lane], peak = history->peak[lane];

            history->excursion[lane] = sx_lane_choose(away > excursion, away, excursion);
            history->peak[lane] = sx_lane_choose(away > peak, away, peak);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(note_distances, SxSurfaceLocator *);

static void
note_crossing(SxSurfaceLocator *self, const Crossing *crossing)
{
    guint lane = crossing->lane;
    const SxSurface *surface = get_surface(self, crossing->surface);
    const SxStages *levels = &self->step->levels[crossing->surface];
    History *history = &self->histories[crossing->surface];
    double sigma = get_amplitude(self, crossing->surface)[lane], length = self->step->length[lane];
    double from = levels->at[SX_ITO_START][lane], to = levels->at[SX_ITO_END][lane];
    double stride =
        fabs(to - from) + fabs(levels->at[SX_ITO_MIDDLE][lane] - from) + sigma * sqrt(length);
    double roughest = sigma > 0 && surface->in_triggers ? ROUGHEST_FOR_NOISY_TRIGGERS : ROUGHEST;
    double resolution = fmax(find_resolution(self, crossing->surface, lane), length);
    gboolean crowded =
        surface->variables->len > 0 && !(history->excursion[lane] > FEW_STEPS_AWAY * stride);

    history->roughness[lane] =
        crowded ? MIN(ROUGHER * resolution / self->schedule->wanted[lane], roughest)
                : history->roughness[lane] / FINER;
    history->anchor[lane] = surface->staircase ? to : 0;
    history->excursion[lane] = 0;
    self->schedule->limit[lane] = crowded ? resolution / 2 : INFINITY;
}

void
sx_surface_locator_remember(SxSurfaceLocator *self, const double *accepted)
{
    self->accepted = accepted;
    note_distances_for[self->step->paths->vectors](self, self->step->paths->count);
    for (guint k = 0; k < self->found->len; k++) {
        Crossing *crossing = &g_array_index(self->found, Crossing, k);

        if (accepted[crossing->lane] != 0)
            note_crossing(self, crossing);
        else
            crossing->side = 0;
    }
}

typedef struct {
    double level;
    double rate;
} Motion;

static Motion
measure(SxSurfaceLocator *self, const Crossing *crossing)
{
    sx_evaluator_at(self->evaluator, self->step->paths->time[crossing->lane], self->state,
                    self->outputs);
    return (Motion){self->outputs[crossing->surface],
                    self->outputs[self->step->n_surfaces + crossing->surface]};
}

/* Loads the lane's state, with the surface's variables taken back by this share of the step. */
static void
step_back(SxSurfaceLocator *self, const Crossing *crossing, double share)
{
    const SxPathBatch *paths = self->step->paths;
    const GArray *variables = get_surface(self, crossing->surface)->variables;
    guint lane = crossing->lane;

    for (guint i = 0; i <= paths->n; i++)
        self->state[i] = paths->x[i][lane];
    for (guint k = 0; k < variables->len; k++) {
        guint i = g_array_index(variables, guint, k);
        const SxComponent *component = &self->step->components[i];

        if (i < paths->n && sx_component_moves(component, lane))
            self->state[i] -=
                share * component->change[lane] * (component->by_log ? self->state[i] : 1);
    }
}

/* Whether the resets have left the level alone, and stopped or reversed its motion. */
static gboolean
has_bounced(SxSurfaceLocator *self, const Crossing *crossing)
{
    step_back(self, crossing, 0);

    Motion after = measure(self, crossing);
    if (after.level != self->step->levels[crossing->surface].at[SX_ITO_END][crossing->lane])
        return FALSE;
    for (guint i = 0; i < self->step->paths->n; i++)
        self->state[i] = self->step->components[i].to[crossing->lane];

    double before = measure(self, crossing).rate;
    return after.rate != before && after.rate * before <= 0;
}

static gboolean
put_back(SxSurfaceLocator *self, const Crossing *crossing)
{
    SxPathBatch *paths = self->step->paths;
    double level = self->step->levels[crossing->surface].at[SX_ITO_END][crossing->lane];

    step_back(self, crossing, 1);

    double gain = measure(self, crossing).level - level;
    double share = gain != 0 ? -level / gain : 1;
    double push = gain * crossing->side < 0 ? -0x1p-20 : 0x1p-20;

    for (int k = 0; k < MOST_PUSHES; k++) {
        step_back(self, crossing, share + ldexp(push, k));
        if (measure(self, crossing).level * crossing->side > 0) {
            for (guint i = 0; i < paths->n; i++)
                paths->x[i][crossing->lane] = self->state[i];
            return TRUE;
        }
    }
    return FALSE;
}

gboolean
sx_surface_locator_rebound(SxSurfaceLocator *self)
{
    gboolean any = FALSE;

    for (guint k = 0; k < self->found->len; k++) {
        const Crossing *crossing = &g_array_index(self->found, Crossing, k);
        const SxSurface *surface = get_surface(self, crossing->surface);

        if (crossing->side != 0 && surface->in_triggers && !surface->staircase &&
            surface->variables->len > 0 && self->step->paths->running[crossing->lane] != 0 &&
            get_amplitude(self, crossing->surface)[crossing->lane] == 0 &&
            has_bounced(self, crossing))
            any |= put_back(self, crossing);
    }
    return any;
}
