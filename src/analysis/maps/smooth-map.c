/* Periodic points are found by single shooting: Newton's method on Fᵖ(x) − x. That fails on an
 * orbit that is very unstable, or that falls below the smallest double. */
#include "analysis/maps/smooth-map.h"

#include "model/angles.h"
#include "model/tape/evaluator.h"
#include "numerics/floquet.h"
#include "numerics/newton.h"
#include "numerics/vector.h"

#include <string.h>

#define SAME_POINT 1e-6 /* in the scales; at a doubling the root is multiple, and found roughly */
#define RESIDUAL 1e-8   /* likewise */

static const SxNewtonOptions newton_options = {
    .max_iterations = 40,
    .tolerance = 1e-13,
    .noise = 1e-8,
    .max_step = 0.5,
    .contraction = 0.9,
    .max_stalls = 4,
};

typedef struct {
    SxEvaluator *images;
    SxEvaluator *jacobian;
    guint n;
    guint dimension;
} ModelMap;

typedef struct {
    SxSmoothMap *map;
    guint period;
} Shooting;

SxSmoothMap *
sx_smooth_map_new(SxArena *arena, guint n, guint n_parameters, SxMapFunction function,
                  gpointer data)
{
    SxSmoothMap *self = sx_arena_new(arena, SxSmoothMap, 1);
    gsize cells = (gsize)n * (n + n_parameters);

    *self = (SxSmoothMap){
        .n = n,
        .n_inputs = n + n_parameters,
        .rhythm = 1,
        .stride = 1,
        .nodes = sx_arena_new(arena, double, (gsize)(SX_MAX_MAP_PERIOD + 1) * n),
        .derivative = sx_arena_new(arena, double, cells),
        .multipliers = sx_arena_new(arena, double complex, n),
        .function = function,
        .data = data,
        .point = sx_arena_new(arena, double, n + n_parameters),
        .jacobian = sx_arena_new(arena, double, cells),
        .product = sx_arena_new(arena, double, cells),
    };
    return self;
}

static void
run_at(SxEvaluator *evaluator, const ModelMap *self, const double *point, guint step)
{
    *sx_evaluator_time(evaluator) = step;
    for (guint i = 0; i < self->dimension; i++)
        *sx_evaluator_variable(evaluator, i) = point[i];
    sx_evaluator_run(evaluator, 1);
}

static gboolean
apply_model(const double *point, guint step, double *image, double *jacobian, gpointer data)
{
    const ModelMap *self = data;

    run_at(self->images, self, point, step);
    run_at(self->jacobian, self, point, step);
    for (guint i = 0; i < self->n; i++)
        image[i] = *sx_evaluator_output(self->images, i);
    for (guint k = 0; k < self->n * self->dimension; k++)
        jacobian[k] = *sx_evaluator_output(self->jacobian, k);
    return isfinite(sx_vector_max_norm(self->n, image));
}

guint
sx_map_get_rhythm(const SxSystem *system)
{
    double period = sx_system_get_model(system)->period;

    if (sx_system_is_autonomous(system))
        return 1;
    return period == floor(period) && period <= SX_MAX_MAP_PERIOD ? (guint)period : 0;
}

SxSmoothMap *
sx_smooth_map_of_system(SxArena *arena, SxSystem *system)
{
    ModelMap *model = sx_arena_new(arena, ModelMap, 1);

    *model = (ModelMap){
        sx_arena_own(arena, sx_evaluator_new(system, SX_FORMULA_MAP, 1), sx_evaluator_free),
        sx_arena_own(arena, sx_evaluator_new(system, SX_FORMULA_MAP_JACOBIAN, 1),
                     sx_evaluator_free),
        sx_system_get_model(system)->n_variables,
        sx_system_get_dimension(system),
    };

    SxSmoothMap *self =
        sx_smooth_map_new(arena, model->n, model->dimension - model->n, apply_model, model);
    self->rhythm = sx_map_get_rhythm(system);
    self->turns = sx_system_get_turns(system);
    return self;
}

/* The chain rule. Most entries of a large Jacobian are 0. */
static void
extend_derivative(SxSmoothMap *self)
{
    gsize n = self->n, width = self->n_inputs;

    for (gsize i = 0; i < n; i++) {
        const double *row = self->jacobian + i * width;
        double *sum = self->product + i * width;

        for (gsize j = 0; j < width; j++)
            sum[j] = j < n ? 0 : row[j];
        for (gsize k = 0; k < n; k++) {
            if (row[k] != 0)
                sx_vector_add_scaled(width, sum, row[k], self->derivative + k * width);
        }
    }
    memcpy(self->derivative, self->product, n * width * sizeof(double));
}

gboolean
sx_smooth_map_iterate(SxSmoothMap *self, const double *point, guint steps)
{
    gsize n = self->n;

    memmove(self->point, point, self->n_inputs * sizeof(double));
    memcpy(self->nodes, self->point, n * sizeof(double));
    for (gsize k = 0; k < n * self->n_inputs; k++)
        self->derivative[k] = k / self->n_inputs == k % self->n_inputs;
    for (guint step = 0; step < steps; step++) {
        double *image = self->nodes + (step + 1) * n;

        if (!self->function(self->point, step, image, self->jacobian, self->data))
            return FALSE;
        memcpy(self->point, image, n * sizeof(double));
        extend_derivative(self);
    }
    return isfinite(sx_vector_max_norm(self->n * self->n_inputs, self->derivative));
}

double
sx_smooth_map_get_move(const SxSmoothMap *self, guint steps, guint variable)
{
    return sx_angle_difference(sx_smooth_map_node(self, steps)[variable] - self->nodes[variable],
                               self->turns ? self->turns[variable] : 0);
}

void
sx_smooth_map_get_monodromy(const SxSmoothMap *self, double *matrix)
{
    for (gsize i = 0; i < self->n; i++)
        memcpy(matrix + i * self->n, self->derivative + i * self->n_inputs,
               self->n * sizeof(double));
}

double
sx_smooth_map_find_multipliers(SxSmoothMap *self)
{
    sx_smooth_map_get_monodromy(self, self->product);
    return sx_floquet_multipliers(self->n, self->product, self->multipliers)
               ? cabs(self->multipliers[0])
               : NAN;
}

static gboolean
shoot(const double *state, double *residuals, double *jacobian, gpointer data)
{
    const Shooting *shooting = data;
    SxSmoothMap *self = shooting->map;

    memcpy(self->point, state, self->n * sizeof(double));
    if (!sx_smooth_map_iterate(self, self->point, shooting->period))
        return FALSE;
    sx_smooth_map_get_monodromy(self, jacobian);
    for (guint i = 0; i < self->n; i++) {
        residuals[i] = sx_smooth_map_get_move(self, shooting->period, i);
        jacobian[i * self->n + i] -= 1;
    }
    return TRUE;
}

static gboolean
returns_after(const SxSmoothMap *self, const double *scales, guint steps, double tolerance)
{
    for (guint i = 0; i < self->n; i++) {
        if (!(fabs(sx_smooth_map_get_move(self, steps, i)) <= tolerance * scales[i]))
            return FALSE;
    }
    return TRUE;
}

guint
sx_smooth_map_find_periodic_point(SxSmoothMap *self, const double *scales, double *point,
                                  guint period)
{
    g_autoptr(SxLu) lu = sx_lu_new(self->n);

    memcpy(self->point, point, self->n_inputs * sizeof(double));
    if (!sx_newton_solve_dense(&newton_options, shoot, &(Shooting){self, period}, self->n, scales,
                               lu, point) ||
        !sx_smooth_map_iterate(self, point, period) ||
        !returns_after(self, scales, period, RESIDUAL))
        return 0;
    for (guint divisor = self->rhythm; divisor > 0 && divisor < period; divisor += self->rhythm) {
        if (period % divisor == 0 && returns_after(self, scales, divisor, SAME_POINT))
            return sx_smooth_map_find_periodic_point(self, scales, point, divisor);
    }
    return period;
}
