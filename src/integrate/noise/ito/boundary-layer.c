#include "integrate/noise/ito/boundary-layer.h"

#include "model/noise/boundaries.h"

#include <float.h>

/* A path is near if a step's deviation is above this share of its distance. */
#define NEAR 0.15

/* Of the variance over the square of the mean: above this, the law has an atom at 0. */
#define MOST_FOR_A_SQUARE 1.5

#define ROUNDING (8 * DBL_EPSILON)

/* The outputs for each boundary in the formula of the noise. */
enum {
    AMPLITUDE,
    NORMAL_STEP,
    SLOPE,
    COVARIANCES,
};

typedef struct {
    const SxBoundary *plane;
    guint first_output; /* in the formula of the noise */
    GArray *opposites;  /* Opposite */
    double *mean;       /* of the distance after the step */
    double *drift;      /* the part of that which the step adds */
    double *deviation;
} Boundary;

/* Another boundary that limits the first variable of one, in which it has this weight. */
typedef struct {
    guint boundary;
    double weight;
} Opposite;

typedef struct {
    const Boundary *boundary;
    guint lane;
    double drawn;    /* the distance at the end of the step */
    double distance; /* at the stage in hand */
} Target;

struct SxBoundaryLayer {
    SxItoStep *step;
    guint n_boundaries;
    Boundary *boundaries;
    guint n_targets;
    Target *targets;
};

static GArray *
find_opposites(const GArray *planes, guint own)
{
    guint variable = sx_boundary_term(&g_array_index(planes, SxBoundary, own), 0).variable;
    GArray *opposites = g_array_new(FALSE, FALSE, sizeof(Opposite));

    for (guint k = 0; k < planes->len; k++) {
        const SxBoundary *other = &g_array_index(planes, SxBoundary, k);

        for (guint i = 0; k != own && i < other->terms->len; i++) {
            SxBoundaryTerm term = sx_boundary_term(other, i);

            if (term.variable == variable)
                g_array_append_vals(opposites, &(Opposite){k, term.weight}, 1);
        }
    }
    return opposites;
}

SxBoundaryLayer *
sx_boundary_layer_new(SxItoStep *step)
{
    const GArray *planes = step->paths->process->boundaries;
    SxArena *arena = step->paths->arena;
    guint output = SX_N_ITO_LISTS * step->paths->n + step->n_surfaces;

    if (planes->len == 0)
        return NULL;

    SxBoundaryLayer *self = sx_arena_new(arena, SxBoundaryLayer, 1);
    *self = (SxBoundaryLayer){
        .step = step,
        .n_boundaries = planes->len,
        .boundaries = sx_arena_new(arena, Boundary, planes->len),
        .targets = sx_arena_new(arena, Target, (gsize)planes->len * step->paths->capacity),
    };
    for (guint k = 0; k < planes->len; k++) {
        const SxBoundary *plane = &g_array_index(planes, SxBoundary, k);
        GArray *opposites = sx_arena_own(arena, find_opposites(planes, k), g_array_unref);
        SxRow *rows = sx_arena_new_aligned(arena, SxRow, 3);

        self->boundaries[k] = (Boundary){plane, output, opposites, rows[0], rows[1], rows[2]};
        output += COVARIANCES + plane->partners->len;
    }
    return self;
}

/* By the midpoint rule. A mean that rounding cannot tell from 0 is marked by a deviation of −1. */
SX_KERNEL void
predict_one(const SxItoStep *step, const Boundary *boundary, guint count)
{
    const double *amplitude = sx_evaluator_output(step->noise, boundary->first_output + AMPLITUDE);
    const double *length = step->length;
    double *mean = boundary->mean, *drifted = boundary->drift, *deviation = boundary->deviation;
    SxRow size, moves;

    sx_lanes_fill(mean, boundary->plane->offset, count);
    sx_lanes_fill(drifted, 0, count);
    sx_lanes_fill(size, 0, count);
    sx_lanes_fill(moves, 0, count);
    for (guint k = 0; k < boundary->plane->terms->len; k++) {
        SxBoundaryTerm term = sx_boundary_term(boundary->plane, k);
        SxComponent component = step->components[term.variable];

        SX_EACH_LANE (lane, count) {
            double x = component.from[lane], drift = component.drift.at[SX_ITO_MIDDLE][lane];
            double sigma = component.amplitude.at[SX_ITO_MIDDLE][lane];
            double grown = x * sx_lane_exp(length[lane] * (drift + sigma * sigma / 2));
            double moved = component.by_log ? grown : x + length[lane] * drift;
            double part = term.weight * (sx_component_moves(&component, lane) ? moved : x);

            mean[lane] += part;
            drifted[lane] += part - term.weight * x;
            size[lane] += fabs(part);
            moves[lane] += component.moving[lane] * length[lane];
        }
    }
    SX_EACH_LANE (lane, count) {
        double spread =
            fabs(mean[lane]) < ROUNDING * size[lane] ? -1 : amplitude[lane] * sqrt(length[lane]);

        deviation[lane] = moves[lane] > 0 ? spread : 0;
    }
}

SX_KERNEL void
predict(SxBoundaryLayer *self, guint count)
{
    for (guint k = 0; k < self->n_boundaries; k++)
        predict_one(self->step, &self->boundaries[k], count);
    for (guint i = 0; i < self->step->n_components; i++)
        sx_lanes_fill(self->step->near[i], 0, count);
    sx_lanes_fill(self->step->near_any, 0, count);
    sx_lanes_fill(self->step->crowding, 0, count);
}

SX_DEFINE_KERNEL_VARIANTS(predict, SxBoundaryLayer *);

/* A value of the same sign as @mean, or 0, that grows with the standard normal @z. */
static double
draw_distance(double mean, double deviation, double z)
{
    double inverse = (mean / deviation) * (mean / deviation);

    z = mean < 0 ? -z : z;
    if (inverse * MOST_FOR_A_SQUARE >= 1) {
        double square = 2 * inverse - 1 + sqrt(2 * inverse * (2 * inverse - 1));
        double shifted = sqrt(square) + z;

        return mean * shifted * shifted / (1 + square);
    }

    double share = 2 * inverse / (1 + inverse); /* of the paths that stay off the boundary */
    double tail = erfc(z / G_SQRT2) / 2;
    return tail < share ? mean / share * log(share / tail) : 0;
}

/* The factor by which the drift shrinks or swells the noise within a step. */
static double
find_damping(double length, double slope)
{
    return sx_smaller(sx_larger(1 + length * slope / 2, 0.5), 1.5);
}

static void
note_near(SxBoundaryLayer *self, const Boundary *boundary, guint lane)
{
    self->step->near_any[lane] = 1;
    for (guint k = 0; k < boundary->plane->partners->len; k++)
        self->step->near[g_array_index(boundary->plane->partners, guint, k)][lane] = 1;
    for (guint k = 0; k < boundary->opposites->len; k++) {
        Opposite opposite = g_array_index(boundary->opposites, Opposite, k);
        double room = fabs(boundary->mean[lane]) +
                      fabs(self->boundaries[opposite.boundary].mean[lane] / opposite.weight);
        double share = boundary->deviation[lane] / room;

        self->step->crowding[lane] = MAX(share * share, self->step->crowding[lane]);
    }
}

void
sx_boundary_layer_draw(SxBoundaryLayer *self)
{
    const SxPathBatch *paths = self->step->paths;

    predict_for[paths->vectors](self, paths->count);
    self->n_targets = 0;
    for (guint k = 0; k < self->n_boundaries; k++) {
        const Boundary *boundary = &self->boundaries[k];
        const double *noise =
            sx_evaluator_output(self->step->noise, boundary->first_output + NORMAL_STEP);
        const double *slope =
            sx_evaluator_output(self->step->noise, boundary->first_output + SLOPE);

        for (guint lane = 0; lane < paths->count; lane++) {
            double mean = boundary->mean[lane], deviation = boundary->deviation[lane];

            if (deviation < 0) {
                self->targets[self->n_targets++] = (Target){boundary, lane, 0};
            } else if (deviation > NEAR * fabs(mean)) {
                double spread = deviation * find_damping(self->step->length[lane], slope[lane]);

                self->targets[self->n_targets++] =
                    (Target){boundary, lane, draw_distance(mean, spread, noise[lane] / deviation)};
                note_near(self, boundary, lane);
            }
        }
    }
}

static double
find_shortfall(const SxItoStep *step, const Target *target)
{
    const SxBoundary *plane = target->boundary->plane;
    double distance = plane->offset;

    for (guint k = 0; k < plane->terms->len; k++) {
        SxBoundaryTerm term = sx_boundary_term(plane, k);

        distance += term.weight * step->components[term.variable].to[target->lane];
    }
    return target->distance - distance;
}

static void
set_component(const SxComponent *component, guint lane, double value)
{
    if (!sx_component_moves(component, lane))
        return;
    component->to[lane] = value;
    if (!component->by_log)
        component->change[lane] = value - component->from[lane];
}

/* Moves the variables as other Brownian increments would, so that conserved totals are kept. */
static void
move_partners(const SxItoStep *step, const Target *target)
{
    const Boundary *boundary = target->boundary;
    guint lane = target->lane;
    double amplitude = sx_evaluator_output(step->noise, boundary->first_output + AMPLITUDE)[lane];
    double shift = find_shortfall(step, target) / amplitude;

    for (guint k = 0; boundary->deviation[lane] > 0 && k < boundary->plane->partners->len; k++) {
        const SxComponent *partner =
            &step->components[g_array_index(boundary->plane->partners, guint, k)];
        double covariance =
            sx_evaluator_output(step->noise, boundary->first_output + COVARIANCES + k)[lane];
        double move = covariance / amplitude * shift, x = partner->to[lane];

        set_component(partner, lane,
                      partner->by_log ? x * exp(move / partner->from[lane]) : x + move);
    }
}

/* Moves only the boundary's own variables, each in proportion to its size. */
static void
meet_target(const SxItoStep *step, const Target *target)
{
    const SxBoundary *plane = target->boundary->plane;
    guint lane = target->lane;

    if (plane->terms->len == 1) {
        set_component(&step->components[sx_boundary_term(plane, 0).variable], lane,
                      target->distance - plane->offset);
        return;
    }

    double shortfall = find_shortfall(step, target), total = 0;
    for (guint k = 0; k < plane->terms->len; k++) {
        SxBoundaryTerm term = sx_boundary_term(plane, k);

        total += fabs(term.weight * step->components[term.variable].to[lane]);
    }
    for (guint k = 0; total > 0 && k < plane->terms->len; k++) {
        SxBoundaryTerm term = sx_boundary_term(plane, k);
        const SxComponent *component = &step->components[term.variable];
        double x = component->to[lane];

        set_component(component, lane, x + copysign(x, term.weight) / total * shortfall);
    }
}

/* In a corner the partners' moves disturb each other, so each distance is then set again: last
 * those of several variables, which leave a variable at 0 alone. */
void
sx_boundary_layer_place(SxBoundaryLayer *self, double share)
{
    const Target *end = self->targets + self->n_targets;

    for (Target *target = self->targets; target < end; target++) {
        double distance = target->drawn - share * target->boundary->drift[target->lane];

        target->distance = distance * target->drawn > 0 ? distance : 0;
    }
    for (const Target *target = self->targets; target < end; target++) {
        if (target->boundary->plane->partners->len > 1)
            move_partners(self->step, target);
    }
    for (int several = 0; several < 2; several++) {
        for (const Target *target = self->targets; target < end; target++) {
            if ((target->boundary->plane->terms->len > 1) == several)
                meet_target(self->step, target);
        }
    }
}
