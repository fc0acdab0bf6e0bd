/* Collocation keeps a cycle on the surface of cycles, at given coordinates along the curve and
 * across it. The secant method then moves it across until the condition holds. So the condition is
 * only asked about true cycles, and needs no derivatives: the tangent comes from two differences.
 */
#include "analysis/bifurcations/cycles/loci/locus-cycle.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "numerics/newton.h"
#include "numerics/vector.h"

#include <string.h>

#define DIFFERENCE 1e-4 /* of the cycle's size, or of an interval */
#define MAX_STRETCH 1.5 /* of an interval, in one move across */
#define MAX_ADJUSTMENTS 80
#define ADJUSTMENT_STRETCH 0.4
#define MAX_SHIFT 5e-3 /* of the ranges; an adjustment that moves further has left its curve */
#define MAX_ADJUSTMENT 0.25
#define LEAST_ADJUSTMENT 0.05 /* of the first that is tried */

/* The errors are shares of the cycle's size. */
static const SxNewtonOptions secant_options = {
    .max_iterations = 8,
    .tolerance = 1e-7,
    .noise = 1e-4,
    .contraction = 1,
    .max_stalls = 2,
};

typedef struct {
    SxLocusKind kind;
    SxPeriodicSolution *cycle;
    const double *gradients;
    double level;
    double slope;
    double excess;        /* of the function over the level, before the last move */
    double move;          /* across the curve; 0 before the first */
    SxMeshUpdate *across; /* for that move */
} Secant;

static double
evaluate(SxLocusKind kind, const SxPeriodicSolution *cycle)
{
    return kind.condition->evaluate(cycle, kind.invader);
}

static SxNewtonStep
find_move(const SxNewton *newton, gpointer data)
{
    Secant *self = data;

    if (sx_family_must_stop(self->cycle->scaled->family) ||
        !sx_collocation_correct(self->cycle, self->gradients))
        return (SxNewtonStep){NAN};

    double excess = evaluate(self->kind, self->cycle) - self->level;
    double size = sx_periodic_solution_size(self->cycle);

    if (self->move != 0 && (excess - self->excess) / self->move > 0)
        self->slope = (excess - self->excess) / self->move;
    self->excess = excess;
    self->move = -excess / self->slope;
    g_free(self->across);
    self->across = sx_mesh_update_new(self->cycle, sx_periodic_solution_tangent(self->cycle, 1));
    if (fabs(self->move) * self->across->stretch > MAX_STRETCH ||
        fabs(self->move) * self->across->shape > size)
        return (SxNewtonStep){NAN};
    return (SxNewtonStep){fabs(self->move) * self->across->length / size};
}

static void
make_move(const SxNewton *newton, gpointer data)
{
    Secant *self = data;

    sx_mesh_update_apply(self->across, self->move, self->cycle);
}

static gboolean
solve(Secant self)
{
    guint iterations =
        sx_newton_solve(&secant_options, &(SxNewtonProblem){find_move, make_move, &self});

    g_free(self.across);
    return iterations > 0;
}

/* Makes the tangents orthonormal, and keeps the direction of the first. Returns its old length. */
static double
orthonormalise(SxPeriodicSolution *cycle)
{
    guint size = cycle->n_unknowns;
    double *second = sx_periodic_solution_tangent(cycle, 1);
    g_autofree SxMeshUpdate *first = sx_mesh_update_new(cycle, cycle->tangent);

    sx_vector_scale(size, cycle->tangent, 1 / first->length);
    sx_vector_add_scaled(size, second,
                         -sx_vector_dot(size, first->gradient, second) / first->length,
                         cycle->tangent);

    g_autofree SxMeshUpdate *rest = sx_mesh_update_new(cycle, second);
    sx_vector_scale(size, second, 1 / rest->length);
    return first->length;
}

static double
differentiate(SxLocusKind kind, const SxPeriodicSolution *cycle, guint tangent, double value)
{
    g_autofree SxPeriodicSolution *beside = sx_periodic_solution_copy(cycle);
    g_autofree SxMeshUpdate *update =
        sx_mesh_update_new(cycle, sx_periodic_solution_tangent(cycle, tangent));
    double way = DIFFERENCE * fmin(sx_periodic_solution_size(cycle) / 10, 1 / update->stretch);

    sx_mesh_update_apply(update, way, beside);
    return (evaluate(kind, beside) - value) / way;
}

/* Takes @cycle, a corrected one, and turns its tangents along the curve and across it. The function
 * then rises across. */
static SxLocusCycle *
finish(SxLocusKind kind, SxPeriodicSolution *cycle)
{
    g_autoptr(SxLocusCycle) self = g_new0(SxLocusCycle, 1);
    double value = evaluate(kind, cycle), *second = sx_periodic_solution_tangent(cycle, 1);

    self->cycle = cycle;
    orthonormalise(cycle);

    double a = differentiate(kind, cycle, 0, value), b = differentiate(kind, cycle, 1, value);
    self->slope = hypot(a, b);
    self->level = kind.condition->has_free_level ? value : 0;
    if (!isnormal(self->slope))
        return NULL;
    for (guint k = 0; k < cycle->n_unknowns; k++) {
        double first = cycle->tangent[k];

        cycle->tangent[k] = (b * first - a * second[k]) / copysign(self->slope, b);
        second[k] = (a * first + b * second[k]) / self->slope;
    }
    self->turn = fabs(atan(a / b));
    self->amplitude = sx_periodic_solution_amplitude(cycle);
    self->along = sx_mesh_update_new(cycle, cycle->tangent);
    self->across = sx_mesh_update_new(cycle, second);
    kind.condition->describe(self, kind.invader);
    return g_steal_pointer(&self);
}

static void
hold_parameter(const SxPeriodicSolution *cycle, guint sweep, double sign, double *gradient)
{
    memset(gradient, 0, cycle->n_unknowns * sizeof(double));
    gradient[cycle->n_values + 1 + sweep] = copysign(1, sign);
}

/* Corrects @from after a move along the curve. @held is the sweep that is held, or −1. */
static SxLocusCycle *
correct(SxLocusKind kind, const SxLocusCycle *from, double step, double level, int held)
{
    g_autofree SxPeriodicSolution *cycle = sx_periodic_solution_copy(from->cycle);
    g_autofree double *gradients = sx_collocation_find_gradients(cycle);

    sx_mesh_update_apply(from->along, step, cycle);
    sx_mesh_update_apply(from->across, (level - from->level) / from->slope, cycle);
    if (held >= 0)
        hold_parameter(cycle, (guint)held, from->along->scaled_values[held], gradients);
    if (!solve((Secant){kind, cycle, gradients, level, from->slope}) ||
        sx_scaled_system_meets_switch(cycle->scaled, cycle->nodes, cycle->n_nodes,
                                      cycle->scaled_values))
        return NULL;

    double length = orthonormalise(cycle);
    SxLocusCycle *next =
        sx_collocation_resolve(&cycle, FALSE) ? finish(kind, g_steal_pointer(&cycle)) : NULL;

    /* The surface bends too, and that lengthens the tangent. */
    if (next && held < 0)
        next->turn = hypot(next->turn, acos(fmin(1 / length, 1)));
    return next;
}

SxLocusCycle *
sx_locus_cycle_start(SxLocusKind kind, const SxPeriodicSolution *guess, guint along)
{
    g_autofree SxPeriodicSolution *cycle = sx_periodic_solution_copy(guess);
    g_autofree double *gradients = g_new(double, 2 * cycle->n_unknowns);
    g_autofree SxMeshUpdate *branch = sx_mesh_update_new(cycle, cycle->tangent);

    hold_parameter(cycle, !along, 1, gradients);
    memcpy(gradients + cycle->n_unknowns, branch->gradient, cycle->n_unknowns * sizeof(double));
    if (!sx_collocation_correct(cycle, gradients))
        return NULL;

    g_autoptr(SxLocusCycle) near = finish(kind, g_steal_pointer(&cycle));
    return near ? correct(kind, near, 0, near->level, -1) : NULL;
}

double
sx_locus_cycle_find_edge(const SxLocusCycle *self, guint *sweep)
{
    double nearest = INFINITY;

    for (guint k = 0; k < 2; k++) {
        SxRange range = sx_sweep_scaled_range(&self->cycle->scaled->family->sweeps[k]);
        double speed = self->along->scaled_values[k];
        double way = ((speed > 0 ? range.hi : range.lo) - self->cycle->scaled_values[k]) / speed;

        if (speed != 0 && way < nearest) {
            nearest = way;
            *sweep = k;
        }
    }
    return nearest;
}

SxLocusCycle *
sx_locus_cycle_step(SxLocusKind kind, const SxLocusCycle *from, double step)
{
    guint sweep = 0;
    double edge = sx_locus_cycle_find_edge(from, &sweep);

    return step < edge ? correct(kind, from, step, from->level, -1)
                       : correct(kind, from, edge, from->level, (int)sweep);
}

gboolean
sx_locus_cycle_adjust(SxLocusKind kind, SxLocusCycle **self)
{
    int direction = (*self)->adjustment;
    double share = 1, moved = 0;

    for (guint k = 0;
         k < MAX_ADJUSTMENTS && moved < MAX_SHIFT && (*self)->adjustment * direction > 0; k++) {
        const SxLocusCycle *last = *self;
        double change =
            share * fmin(MAX_ADJUSTMENT, ADJUSTMENT_STRETCH * last->slope / last->across->stretch);
        SxLocusCycle *next = correct(kind, last, 0, last->level + direction * change, -1);

        if (next) {
            const double *p = last->cycle->scaled_values, *q = next->cycle->scaled_values;

            moved += sx_locus_cycle_measure_across(last, (double[]){q[0] - p[0], q[1] - p[1]});
            sx_locus_cycle_free(*self);
            *self = next;
        } else if ((share /= 3) < LEAST_ADJUSTMENT) {
            break;
        }
    }
    return (*self)->adjustment <= 0 || direction < 0;
}

SxLocusCycle *
sx_locus_cycle_copy(const SxLocusCycle *self)
{
    SxLocusCycle *copy = g_memdup2(self, sizeof *self);

    copy->cycle = sx_periodic_solution_copy(self->cycle);
    copy->along = sx_mesh_update_new(copy->cycle, copy->cycle->tangent);
    copy->across = sx_mesh_update_new(copy->cycle, sx_periodic_solution_tangent(copy->cycle, 1));
    return copy;
}

void
sx_locus_cycle_reverse(SxLocusCycle *self)
{
    sx_vector_scale(self->cycle->n_unknowns, self->cycle->tangent, -1);
    g_free(self->along);
    self->along = sx_mesh_update_new(self->cycle, self->cycle->tangent);
}

void
sx_locus_cycle_free(SxLocusCycle *self)
{
    g_free(self->cycle);
    g_free(self->along);
    g_free(self->across);
    g_free(self);
}
