/* The numbers below bring a step times the fastest rate to about 0.06 where the drift dominates,
 * and to 0.1 where the noise does. Means and variances are then right to a few parts in 1000. */
#include "integrate/noise/ito/ito-error.h"

#include <float.h>

/* The curvature of the drift along a step may be these shares of the recent speed and of the
 * noise's step, or else this share of what the noise has done to the drift. */
#define CURVATURE_OF_SPEED 6e-4
#define CURVATURE_OF_NOISE 2e-3
#define CURVATURE_OF_RESPONSE 0.04

/* Beside a boundary a path looks the same at every scale, and the drift of any variable that reads
 * it is always curved. That may be this share of its peak. */
#define CURVATURE_OF_PEAK 5e-3

/* The shares by which the noise may change the drift, and a step the noise's amplitude. */
#define RESPONSE 0.15
#define AMPLITUDE_CHANGE 0.07

/* Noise that is below this share of the drift's step need not be followed so closely. */
#define FAINT_NOISE 1e-4

/* A step's deviation may be this share of the room between two boundaries, but the steps need not
 * be shorter for that than this share of the longest: in a corner there is no room. */
#define SHARE_OF_ROOM 0.07
#define SHORTEST_IN_A_CORNER (1. / 64)

/* The most that a logarithm may change, so that a population cannot underflow in one step. */
#define MOST_LOG_CHANGE 20

#define ROUNDING 1e-13
#define ROUNDING_OF_TERMS (64 * DBL_EPSILON)
#define LEAST_CLOCK_ERROR 1e-7

/* The shares of the recent speed and of the peaks that are forgotten in a step. */
#define SOON_FORGOTTEN 0.25
#define SLOWLY_FORGOTTEN (1. / 512)
#define NEGLIGIBLE 1e-300

/* Peaks do not fade in steps that events cut to less than this share, and fade slowly in steps that
 * are shorter than the path's mean. Otherwise short steps would lead to ever shorter ones. */
#define LEAST_WEIGHT_TO_FORGET 0.2

/* A variable that rises from rest looks the same at every scale, so no step gives it a small
 * relative error. For this share of the longest step it is only kept from running away. */
#define ONSET 0x1p-12
#define MOST_ERROR_AT_ONSET 8

typedef struct {
    SxRow speed;
    SxRow peak_speed;
    SxRow peak_amplitude;
    SxRow onset_end;
} Memory;

struct SxItoError {
    SxExcess excess;
    SxRow root_of_length;
    SxRow fading; /* the share of the peaks that is forgotten */
    SxRow zeros;
    const SxItoStep *step;
    Memory *memories; /* for each component */
    const double *weights;
};

SxItoError *
sx_ito_error_new(const SxItoStep *step)
{
    SxItoError *self = sx_arena_new_aligned(step->paths->arena, SxItoError, 1);

    self->step = step;
    self->memories = sx_arena_new_aligned(step->paths->arena, Memory, step->n_components);
    return self;
}

void
sx_ito_error_start(SxItoError *self)
{
    const SxPathBatch *paths = self->step->paths;

    memset(self->memories, 0, self->step->n_components * sizeof(Memory));
    for (guint i = 0; i < self->step->n_components; i++)
        sx_lanes_fill(self->memories[i].onset_end, paths->start_time, paths->count);
}

SX_KERNEL double
find_speed(const SxStages *drift, gsize lane)
{
    return sx_larger(
        sx_larger(fabs(drift->at[SX_ITO_START][lane]), fabs(drift->at[SX_ITO_MIDDLE][lane])),
        fabs(drift->at[SX_ITO_LATE][lane]));
}

SX_KERNEL gboolean
is_at_rest(const SxComponent *component, gsize lane)
{
    return (component->drift.at[SX_ITO_START][lane] == 0) &
           (component->amplitude.at[SX_ITO_START][lane] == 0);
}

SX_KERNEL void
estimate_component(SxItoError *self, guint index, guint count)
{
    const SxItoStep *step = self->step;
    const SxComponent component = step->components[index];
    const double *const *k = component.drift.at, *const *sigma = component.amplitude.at;
    const double *length = step->length, *time = step->paths->time;
    const double *near = step->near[index];
    const double *terms = index < step->paths->n
                              ? sx_ito_step_get_output(step, SX_ITO_SIZES_OF_TERMS, index)
                              : self->zeros;
    const double *rough = step->near_any;
    const Memory *memory = &self->memories[index];
    SxExcess *excess = &self->excess;
    double onset = ONSET * step->paths->process->method.step;
    double least = index == step->paths->n ? LEAST_CLOCK_ERROR
                   : component.by_log      ? ROUNDING
                                           : DBL_MIN;
    double rounding = component.by_log ? 0 : ROUNDING;
    double most = component.by_log ? 1 : INFINITY;
    double by_change = component.by_log ? 1. / MOST_LOG_CHANGE : 0;

    SX_EACH_LANE (lane, count) {
        double h = length[lane], root = self->root_of_length[lane];
        double change = component.change[lane], middle = sigma[SX_ITO_MIDDLE][lane];
        double speed = find_speed(&component.drift, lane);
        double noise = sx_larger(middle * root, fabs(change - h * k[SX_ITO_MIDDLE][lane]));
        double floor =
            least + rounding * fabs(component.from[lane]) + ROUNDING_OF_TERMS * h * terms[lane];

        double curvature = h * fabs(sx_stages_curvature(&component.drift, lane));
        double response = h * fabs((k[SX_ITO_END][lane] - k[SX_ITO_MIDDLE][lane]) -
                                   (k[SX_ITO_MIDDLE][lane] - k[SX_ITO_START][lane]));
        double swing = root * sx_larger(fabs(sigma[SX_ITO_LATE][lane] - middle),
                                        fabs(sigma[SX_ITO_END][lane] - middle));

        double allowed =
            CURVATURE_OF_SPEED * sx_smaller(h * sx_larger(speed, memory->speed[lane]), most) +
            CURVATURE_OF_NOISE * sx_smaller(noise, most) +
            CURVATURE_OF_PEAK * rough[lane] * sx_smaller(h * memory->peak_speed[lane], most) +
            floor;
        double against_response = curvature / (CURVATURE_OF_RESPONSE * response + floor);
        double by_curvature = sx_smaller(curvature / allowed, against_response * against_response);
        double by_response =
            response /
            (RESPONSE * sx_smaller(h * sx_larger(speed, memory->peak_speed[lane]) + noise, most) +
             floor);
        double by_swing =
            swing / (AMPLITUDE_CHANGE * (root * sx_larger(middle, memory->peak_amplitude[lane]) +
                                         FAINT_NOISE * h * speed) +
                     floor);
        double by_size = by_change * (h * speed + 3 * middle * root);

        gboolean begins = (is_at_rest(&component, lane) & (h <= onset)) |
                          (time[lane] + h <= memory->onset_end[lane]);
        gboolean excused =
            begins & ((change == 0) | (curvature <= MOST_ERROR_AT_ONSET * fabs(change)));
        gboolean moves = sx_component_moves(&component, lane), counts = moves & !excused;
        double steady = sx_larger(by_curvature, by_size * by_size);
        double chance = sx_larger(by_response, near[lane] != 0 ? 0 : by_swing);
        double sum = component.to[lane] + curvature + sigma[SX_ITO_END][lane];

        excess->steady[lane] = sx_larger(counts ? steady : 0, excess->steady[lane]);
        excess->chance[lane] = sx_larger(counts ? chance : 0, excess->chance[lane]);
        excess->invalid[lane] += moves & !(fabs(sum) <= DBL_MAX) ? 1 : 0;
    }
}

SX_KERNEL void
estimate(SxItoError *self, guint count)
{
    const SxItoStep *step = self->step;
    const double *length = step->length;
    const double *crowding = step->crowding;
    double by_corner = 1 / (SHORTEST_IN_A_CORNER * step->paths->process->method.step);
    double strictness = step->paths->process->strictness;
    SxExcess *excess = &self->excess;

    SX_EACH_LANE (lane, count) {
        self->root_of_length[lane] = sqrt(length[lane]);
        excess->steady[lane] = excess->chance[lane] = excess->invalid[lane] = 0;
    }
    for (guint i = 0; i < step->n_components; i++)
        estimate_component(self, i, count);
    SX_EACH_LANE (lane, count) {
        double by_room = sx_smaller(crowding[lane] * (strictness / SHARE_OF_ROOM / SHARE_OF_ROOM),
                                    length[lane] * by_corner);

        excess->steady[lane] = sx_larger(strictness * sqrt(excess->steady[lane]), by_room);
        excess->chance[lane] *= strictness * excess->chance[lane];
    }
}

SX_DEFINE_KERNEL_VARIANTS(estimate, SxItoError *);

const SxExcess *
sx_ito_error_estimate(SxItoError *self)
{
    estimate_for[self->step->paths->vectors](self, self->step->paths->count);
    return &self->excess;
}

SX_KERNEL double
renew(double old, double kept, double present, double weight)
{
    double value = sx_larger(present, old * kept);

    return sx_lane_choose(weight != 0, sx_lane_choose(value > NEGLIGIBLE, value, 0), old);
}

/* What is remembered of a population falls with it, so that its error stays relative. */
SX_KERNEL void
remember_component(SxItoError *self, guint index, guint count)
{
    const SxItoStep *step = self->step;
    const SxComponent component = step->components[index];
    const double *weights = self->weights, *length = step->length, *time = step->paths->time;
    const double *near = step->near[index];
    Memory *memory = &self->memories[index];
    double onset = ONSET * step->paths->process->method.step;
    double least = component.population && !component.by_log ? 0 : INFINITY;

    SX_EACH_LANE (lane, count) {
        double weight = weights[lane], speed = find_speed(&component.drift, lane);
        double from = component.from[lane], to = component.to[lane];
        double ratio = sx_lane_choose(to > least, sx_smaller(to / from, 1), 1);
        double fall = sx_larger(ratio, near[lane]);
        double resting = is_at_rest(&component, lane) ? weight : 0;
        double kept = fall * (1 - self->fading[lane]);

        memory->speed[lane] =
            renew(memory->speed[lane], fall * (1 - SOON_FORGOTTEN * weight), speed, weight);
        memory->peak_speed[lane] = renew(memory->peak_speed[lane], kept, speed, weight);
        memory->peak_amplitude[lane] = renew(memory->peak_amplitude[lane], kept,
                                             component.amplitude.at[SX_ITO_MIDDLE][lane], weight);
        memory->onset_end[lane] = sx_lane_choose(resting != 0, time[lane] + length[lane] + onset,
                                                 memory->onset_end[lane]);
    }
}

SX_KERNEL void
remember(SxItoError *self, guint count)
{
    const SxPathBatch *paths = self->step->paths;
    const double *length = self->step->length, *time = paths->time, *effort = paths->effort;
    const double *weights = self->weights;
    double start = paths->start_time;

    SX_EACH_LANE (lane, count) {
        double share = sx_smaller(length[lane] * effort[lane] / (time[lane] - start), 1);

        self->fading[lane] = weights[lane] < LEAST_WEIGHT_TO_FORGET ? 0 : SLOWLY_FORGOTTEN * share;
    }
    for (guint i = 0; i < self->step->n_components; i++)
        remember_component(self, i, count);
}

SX_DEFINE_KERNEL_VARIANTS(remember, SxItoError *);

void
sx_ito_error_remember(SxItoError *self, const double *weights)
{
    self->weights = weights;
    remember_for[self->step->paths->vectors](self, self->step->paths->count);
}
