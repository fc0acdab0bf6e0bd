/* Orthogonal collocation at Gauss points, of order 8 at the mesh points. The linear system is
 * condensed interval by interval (a frontal method), so its cost is linear in the intervals. Unlike
 * shooting, it works however strongly nearby orbits diverge or converge. */
#include "analysis/bifurcations/cycles/collocation/collocation.h"

#include "analysis/bifurcations/cycles/collocation/mesh.h"
#include "numerics/elimination.h"
#include "numerics/newton.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

#define CONVERGED 1e-6    /* the error after such a change is about its square */
#define SMALL_CHANGE 1e-4 /* is added as it is */
#define MAX_STRETCH 3
#define MAX_REMESHINGS 5
#define RESOLVED 2.5 /* coarseness */
#define CARRIED_WEIGHT 300

const double sx_gauss_points[SX_DEGREE] = {0.06943184420297371, 0.33000947820757187,
                                           0.66999052179242813, 0.93056815579702629};
const double sx_gauss_weights[SX_DEGREE] = {0.17392742256872693, 0.32607257743127307,
                                            0.32607257743127307, 0.17392742256872693};

/* The front of an interval has the rows of its Gauss points, m rows carried over from the
 * intervals before, and the borders. Its columns are the interval's nodes, which it eliminates,
 * the next node, the first node of all, and the extras. Those are the period and the parameters,
 * and then the right sides: the residual, and a unit vector for each tangent. */
typedef struct {
    SxPeriodicSolution *cycle;
    guint m;
    guint n_borders; /* conditions: on the phase, and one for each parameter */
    guint pivots;
    guint rows;
    guint columns;
    guint n_extras;
    double basis[SX_DEGREE][SX_DEGREE + 1]; /* Lagrange's polynomials at the Gauss points */
    double slopes[SX_DEGREE][SX_DEGREE + 1];
    const double *fields;
    const double *borders[1 + SX_MAX_SWEEPS];
    double perturbation; /* added to the rates in the first interval */
    double *fronts;
} System;

typedef struct {
    SxPeriodicSolution *cycle;
    const double *gradients;
    double *change;
    SxMeshUpdate *update; /* NULL if the change is small */
} Corrector;

static void
tabulate_basis(System *self)
{
    for (guint g = 0; g < SX_DEGREE; g++) {
        for (int k = 0; k <= SX_DEGREE; k++) {
            double position = SX_DEGREE * sx_gauss_points[g], product = 1, sum = 0;

            for (int other = 0; other <= SX_DEGREE; other++) {
                product *= other == k ? 1 : (position - other) / (k - other);
                sum += other == k ? 0 : SX_DEGREE / (position - other);
            }
            self->basis[g][k] = product;
            self->slopes[g][k] = product * sum;
        }
    }
}

const double *
sx_collocation_evaluate(const SxPeriodicSolution *cycle)
{
    guint m = cycle->scaled->m;
    g_autofree double *points = g_new(double, cycle->n_values);

    for (guint j = 0; j < cycle->n_intervals; j++) {
        for (guint i = 0; i < m; i++) {
            SxPiece piece = sx_periodic_solution_piece(cycle, cycle->nodes, j, i);

            for (guint g = 0; g < SX_DEGREE; g++)
                points[(j * SX_DEGREE + g) * m + i] =
                    sx_piece_polynomial(&piece, sx_gauss_points[g]);
        }
    }
    return sx_scaled_system_evaluate(cycle->scaled, points, cycle->n_nodes, cycle->scaled_values);
}

static double *
get_front(const System *self, guint interval)
{
    return self->fronts + (gsize)interval * self->rows * self->columns;
}

/* The equation of coordinate @i at Gauss point @g, scaled to a size near 1. */
static void
write_equation(const System *self, guint interval, guint g, guint i, double *row)
{
    const SxPeriodicSolution *cycle = self->cycle;
    guint m = self->m;
    const double *field = self->fields + (interval * SX_DEGREE + g) * cycle->scaled->field_size;
    const double *derivatives = sx_scaled_system_field_row(cycle->scaled, field, i);
    const double *nodes = cycle->nodes + interval * self->pivots + i;
    double last = interval + 1 < cycle->n_intervals ? nodes[self->pivots] : cycle->nodes[i];
    double h = cycle->durations[interval], size = 1, slope = 0;
    double *extras = row + self->columns - self->n_extras;

    for (guint j = 0; j < m; j++)
        size += h * fabs(derivatives[j]) / SX_DEGREE;

    double scale = 1 / size;
    for (guint k = 0; k <= SX_DEGREE; k++) {
        for (guint j = 0; j < m; j++)
            row[k * m + j] = -scale * h * self->basis[g][k] * derivatives[j];
        row[k * m + i] += scale * self->slopes[g][k];
        slope += self->slopes[g][k] * ((k < SX_DEGREE ? nodes[k * m] : last) - nodes[0]);
    }
    extras[0] = -scale * h * field[i];
    for (guint k = 0; k < cycle->n_sweeps; k++)
        extras[1 + k] = -scale * h * derivatives[m + k];
    extras[self->n_borders] = scale * (h * field[i] - slope);
    if (interval == 0)
        extras[self->n_borders] += scale * self->perturbation / (i + G_SQRT2);
}

/* The first interval has no carried rows. In their place it equates its first node with the
 * columns of the first node of all. */
static void
open_first_front(const System *self, double *kept)
{
    guint size = self->cycle->n_values;

    for (guint i = 0; i < self->m; i++) {
        kept[i * self->columns + i] = 1;
        kept[i * self->columns + self->pivots + self->m + i] = -1;
    }
    for (guint b = 1; b < self->n_borders; b++) {
        double *extras = kept + (self->m + b + 1) * self->columns - self->n_extras;

        memcpy(extras, self->borders[b] + size, self->n_borders * sizeof(double));
        extras[self->n_borders + b] = 1;
    }
}

/* Makes the carried rows orthonormal, and the borders orthogonal to them. */
static void
orthogonalise(const System *self, double *rows)
{
    guint m = self->m, width = 2 * m + self->n_extras;

    for (guint i = 0; i < m; i++) {
        double *row = rows + i * self->columns;

        sx_vector_scale(width, row, 1 / sx_vector_norm(2 * m, row));
        for (guint k = i + 1; k < m + self->n_borders; k++) {
            double *other = rows + k * self->columns;

            sx_vector_add_scaled(width, other, -sx_vector_dot(2 * m, row, other), row);
        }
    }
}

/* Plain pivoting on a fine mesh would solve for each node from the next, backward in
 * time, where errors grow as fast as orbits converge. So the carried rows are favoured; they still
 * lose in the directions in which orbits have diverged. */
static void
carry_over(const System *self, double *before, double *kept)
{
    guint m = self->m;

    orthogonalise(self, before + self->pivots);
    for (guint i = 0; i < m + self->n_borders; i++) {
        const double *source = before + i * self->columns + self->pivots;
        double *row = kept + i * self->columns;

        for (guint j = 0; j < 2 * m + self->n_extras; j++)
            row[j < m ? j : self->pivots + j] = (i < m ? CARRIED_WEIGHT : 1) * source[j];
    }
}

static gboolean
condense(const System *self, guint interval)
{
    double *front = get_front(self, interval), *kept = front + self->pivots * self->columns;

    for (guint g = 0; g < SX_DEGREE; g++) {
        for (guint i = 0; i < self->m; i++)
            write_equation(self, interval, g, i, front + (g * self->m + i) * self->columns);
    }
    if (interval == 0)
        open_first_front(self, kept);
    else
        carry_over(self, get_front(self, interval - 1) + self->pivots * self->columns, kept);
    for (guint b = 0; b < self->n_borders; b++)
        sx_vector_add_scaled(self->pivots, kept + (self->m + b) * self->columns, 1,
                             self->borders[b] + interval * self->pivots);
    return sx_elimination_run(front, self->rows, self->columns, self->pivots, self->n_borders) != 0;
}

/* What is left once the mesh closes on itself: the first node, the period and the parameters. */
static gboolean
impose_periodicity(const System *self, double *matrix)
{
    guint m = self->m, columns = m + self->n_extras;
    const double *kept =
        get_front(self, self->cycle->n_intervals - 1) + self->pivots * self->columns;

    for (guint i = 0; i < m + self->n_borders; i++) {
        const double *source = kept + i * self->columns + self->pivots;
        double *row = matrix + i * columns, largest = 0;

        for (guint j = 0; j < columns; j++)
            row[j] = source[m + j] + (j < m ? source[j] : 0);
        for (guint j = 0; j < m + self->n_borders; j++)
            largest = MAX(largest, fabs(row[j]));
        for (guint j = 0; j < columns; j++)
            row[j] /= largest;
    }
    return sx_elimination_run(matrix, m + self->n_borders, columns, m + self->n_borders, 0) != 0;
}

static void
substitute(const System *self, const double *closing, guint right_side, double *change)
{
    guint m = self->m, n_known = 2 * m + self->n_borders;
    g_autofree double *known = g_new0(double, n_known);

    sx_elimination_solve(closing, m + self->n_extras, m + self->n_borders, m + right_side,
                         known + m);
    memcpy(known, known + m, m * sizeof(double));
    memcpy(change + self->cycle->n_values, known + 2 * m, self->n_borders * sizeof(double));
    for (guint interval = self->cycle->n_intervals; interval-- > 0;) {
        double *front = get_front(self, interval), *solution = change + interval * self->pivots;

        for (guint i = 0; i < self->pivots; i++) {
            double *rest = front + i * self->columns + self->pivots;

            rest[2 * m + right_side] -= sx_vector_dot(n_known, rest, known);
        }
        sx_elimination_solve(front, self->columns, self->pivots, self->pivots + 2 * m + right_side,
                             solution);
        memcpy(known, solution, m * sizeof(double));
    }
}

/* The phase condition: on average, the change has no part along the cycle. */
static void
write_phase_condition(const SxPeriodicSolution *cycle, double *row)
{
    guint m = cycle->scaled->m, size = cycle->n_values;

    for (guint k = 0; k < size; k += m) {
        const double *next = cycle->nodes + (k + m < size ? k + m : 0);

        for (guint i = 0; i < m; i++) {
            double value = cycle->nodes[k + i],
                   depth = cycle->scaled->signs[i] ? 1 + fabs(value) : 1;

            row[k + i] = (next[i] - value) / (depth * depth);
        }
    }
}

/* Writes Newton's change, and sets the tangents. */
static gboolean
linearise(SxPeriodicSolution *cycle, const double *gradients, double perturbation, double *change)
{
    guint m = cycle->scaled->m, size = cycle->n_unknowns, n_borders = 1 + cycle->n_sweeps;
    System self = {cycle,
                   m,
                   n_borders,
                   SX_DEGREE * m,
                   (SX_DEGREE + 1) * m + n_borders,
                   (SX_DEGREE + 2) * m + 2 * n_borders,
                   2 * n_borders};
    gsize cells = (gsize)cycle->n_intervals * self.rows * self.columns;
    g_autofree double *fronts = g_new0(double, cells);
    g_autofree double *closing = g_new0(double, (gsize)(m + n_borders) * (m + self.n_extras));
    g_autofree double *phase = g_new0(double, (gsize)n_borders *size);
    double *fixed_parameters = phase + size;

    write_phase_condition(cycle, phase);
    tabulate_basis(&self);
    self.perturbation = perturbation;
    self.fronts = fronts;
    self.borders[0] = phase;
    for (guint k = 0; k < cycle->n_sweeps; k++) {
        fixed_parameters[k * size + cycle->n_values + 1 + k] = 1;
        self.borders[1 + k] = (gradients ? gradients : fixed_parameters) + k * size;
    }
    self.fields = sx_collocation_evaluate(cycle);
    cycle->scaled->family->work += (double)cells * (self.pivots + 20) / 2;
    if (!self.fields)
        return FALSE;
    for (guint j = 0; j < cycle->n_intervals; j++) {
        if (!condense(&self, j))
            return FALSE;
    }
    if (!impose_periodicity(&self, closing))
        return FALSE;
    substitute(&self, closing, n_borders, change);
    for (guint k = 0; k < cycle->n_sweeps; k++)
        substitute(&self, closing, n_borders + 1 + k, sx_periodic_solution_tangent(cycle, k));
    return isfinite(change[0] + cycle->tangent[0]);
}

gboolean
sx_collocation_respond(SxPeriodicSolution *cycle, double *change)
{
    return linearise(cycle, NULL, 1, change);
}

/* The largest entry of @change. Those of the nodes are measured against the cycle's size. */
static double
measure_change(const SxPeriodicSolution *cycle, const double *change)
{
    guint size = cycle->n_values;
    double largest = 0;

    for (guint k = 0; k < size; k++) {
        double share = fabs(change[k]) / (1 + fabs(cycle->nodes[k]));

        largest = MAX(largest, share);
    }
    return fmax(largest / fmin(10 * sx_periodic_solution_size(cycle), 1),
                sx_vector_max_norm(1 + cycle->n_sweeps, change + size));
}

static void
add_change(SxPeriodicSolution *cycle, const double *change)
{
    sx_vector_add_scaled(cycle->n_values, cycle->nodes, 1, change);
    sx_vector_scale(cycle->n_intervals, cycle->durations, 1 + change[cycle->n_values]);
    sx_vector_add_scaled(cycle->n_sweeps, cycle->scaled_values, 1, change + cycle->n_values + 1);
}

static SxNewtonStep
find_step(const SxNewton *newton, gpointer data)
{
    Corrector *self = data;

    g_clear_pointer(&self->update, g_free);
    if (!linearise(self->cycle, self->gradients, 0, self->change))
        return (SxNewtonStep){NAN};
    /* A parameter that is held must not move by rounding. */
    if (!self->gradients)
        memset(self->change + self->cycle->n_values + 1, 0, self->cycle->n_sweeps * sizeof(double));

    double size = measure_change(self->cycle, self->change);

    /* Near a homoclinic orbit small changes are noisy, so their growth is no sign of divergence. */
    if (size < SMALL_CHANGE)
        return (SxNewtonStep){SMALL_CHANGE, .converged = size < CONVERGED};

    /* Much of a large change only shifts the phase, so only the rest is measured. */
    self->update = sx_mesh_update_new(self->cycle, self->change);
    return (SxNewtonStep){
        self->update->stretch < MAX_STRETCH ? MAX(SMALL_CHANGE, self->update->length) : NAN};
}

static void
take_step(const SxNewton *newton, gpointer data)
{
    Corrector *self = data;

    if (self->update)
        sx_mesh_update_apply(self->update, 1, self->cycle);
    else
        add_change(self->cycle, self->change);
}

guint
sx_collocation_correct(SxPeriodicSolution *cycle, const double *gradients)
{
    static const SxNewtonOptions options = {
        .max_iterations = 10,
        .contraction = 2,
        .max_stalls = 1,
    };
    g_autofree double *change = g_new0(double, cycle->n_unknowns);
    Corrector corrector = {cycle, gradients, change};
    guint iterations =
        sx_newton_solve(&options, &(SxNewtonProblem){find_step, take_step, &corrector});

    g_free(corrector.update);
    return iterations;
}

double *
sx_collocation_find_gradients(const SxPeriodicSolution *cycle)
{
    guint size = cycle->n_unknowns;
    double *gradients = g_new(double, (gsize)cycle->n_sweeps *size);

    for (guint k = 0; k < cycle->n_sweeps; k++) {
        g_autofree SxMeshUpdate *update =
            sx_mesh_update_new(cycle, sx_periodic_solution_tangent(cycle, k));

        memcpy(gradients + k * size, update->gradient, size * sizeof(double));
    }
    return gradients;
}

gboolean
sx_collocation_resolve(SxPeriodicSolution **cycle, gboolean hold_parameter)
{
    for (guint k = 0;; k++) {
        double coarseness = 0;
        g_autofree SxPeriodicSolution *fitted = sx_mesh_fit(*cycle, &coarseness);

        if (!fitted || k == MAX_REMESHINGS || (k > 0 && coarseness < RESOLVED))
            return coarseness < 2 * RESOLVED;

        g_autofree double *gradients =
            hold_parameter ? NULL : sx_collocation_find_gradients(fitted);
        if (!sx_collocation_correct(fitted, gradients))
            return k == 0 && coarseness < RESOLVED;
        g_free(*cycle);
        *cycle = g_steal_pointer(&fitted);
    }
}
