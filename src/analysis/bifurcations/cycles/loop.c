/* The length of one Newton step from a point estimates its distance from an equilibrium. A cycle
 * may pass close to many; those of the loop are the ones at which it gains time as its period
 * grows. Newton's method then finds a saddle, or fails at the ghost of a saddle-node. A saddle that
 * takes only a few hundredths of the gain is missed. */
#include "analysis/bifurcations/cycles/loop.h"

#include "numerics/eigen.h"
#include "numerics/newton.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

/* As shares of the cycle's size. */
#define NEAR 0.03
#define APART 0.15

#define CREEPING 4       /* times the least speed */
#define SPEED_NOISE 1e-6 /* of the size, times the fastest rate */
#define LEAST_GAIN 0.03
#define LEAST_TOTAL_GAIN 0.7
#define LEAST_FACTOR 1e-12 /* by which one step shrinks a population */

/* Steps halve towards two equilibria that are close together, and grow at a ghost. */
static const SxNewtonOptions saddle_options = {
    .max_iterations = 30,
    .tolerance = 1e-10,
    .noise = 2e-6,
    .contraction = 0.7,
    .max_stalls = 1,
};

typedef struct {
    const SxPeriodicSolution *cycle;
    guint m;
    double size;
    SxLu *lu;
    double *point;
    const double *field; /* at that point */
    double *step;
    double *jacobian;
} Examiner;

/* The nodes near one equilibrium. */
typedef struct {
    guint node; /* the nearest */
    double distance;
    double gain; /* its share of the period's */
} Passage;

/* Logarithms cannot reach an equilibrium on a face, so all is measured in the variables
 * themselves. This is a variable's change for a unit change of its coordinate. */
static double
get_unit(const Examiner *self, const double *point, guint i)
{
    return self->cycle->scaled->signs[i] ? exp(point[i]) : 1;
}

/* Sets the Jacobian, which is similar to that in the variables, and Newton's step. Returns the
 * length of that. */
static double
estimate_distance(Examiner *self, const double *point, const double *field)
{
    const SxScaledSystem *scaled = self->cycle->scaled;
    guint m = self->m;
    double distance = 0;

    for (guint i = 0; i < m; i++) {
        memcpy(self->jacobian + i * m, sx_scaled_system_field_row(scaled, field, i),
               m * sizeof(double));
        self->jacobian[i * (m + 1)] += scaled->signs[i] ? field[i] : 0;
    }
    if (!sx_lu_factor(self->lu, self->jacobian, NULL) || sx_lu_rank(self->lu) < m)
        return INFINITY;
    sx_lu_solve(self->lu, field, self->step);
    for (guint i = 0; i < m; i++)
        distance = fmax(distance, fabs(self->step[i]) * get_unit(self, point, i));
    return distance / self->size;
}

static double
measure_separation(const Examiner *self, guint first, guint second)
{
    const double *a = self->cycle->nodes + first * self->m,
                 *b = self->cycle->nodes + second * self->m;
    double separation = 0;

    for (guint i = 0; i < self->m; i++)
        separation = fmax(separation, self->cycle->scaled->signs[i] ? fabs(exp(a[i]) - exp(b[i]))
                                                                    : fabs(a[i] - b[i]));
    return separation / self->size;
}

/* How fast the cycle moves sideways along @tangent, where that is fastest. */
static double
measure_reshaping(const Examiner *self, const SxMeshUpdate *tangent, const double *fields)
{
    const SxPeriodicSolution *cycle = self->cycle;
    double fastest = 0;

    for (guint k = 0; k < cycle->n_nodes; k++) {
        const double *change = tangent->values + k * self->m,
                     *rates = fields + k * cycle->scaled->field_size;
        double square = 0, along = 0, speed = G_MINDOUBLE;

        for (guint i = 0; i < self->m; i++) {
            double weight = pow(get_unit(self, cycle->nodes + k * self->m, i), 2);

            square += weight * change[i] * change[i];
            along += weight * change[i] * rates[i];
            speed += weight * rates[i] * rates[i];
        }
        fastest = fmax(fastest, square - along * along / speed);
    }
    return sqrt(fastest) / self->size;
}

static GArray *
find_passages(Examiner *self, const SxMeshUpdate *tangent, double *reshaping)
{
    const SxPeriodicSolution *cycle = self->cycle;
    GArray *passages = g_array_new(FALSE, FALSE, sizeof(Passage));
    const double *fields = sx_scaled_system_evaluate(cycle->scaled, cycle->nodes, NULL,
                                                     cycle->n_nodes, cycle->scaled_values);
    double total = sx_vector_dot(cycle->n_intervals, tangent->stretches, cycle->durations);

    if (!fields)
        return passages;
    *reshaping =
        measure_reshaping(self, tangent, fields) * sx_periodic_solution_period(cycle) / fabs(total);
    for (guint node = 0; node < cycle->n_nodes; node++) {
        guint j = node / SX_DEGREE, k = 0;
        Passage own = {node, estimate_distance(self, cycle->nodes + node * self->m,
                                               fields + node * cycle->scaled->field_size)};

        if (!(own.distance < NEAR))
            continue;
        while (k < passages->len &&
               measure_separation(self, g_array_index(passages, Passage, k).node, node) > APART)
            k++;
        if (k == passages->len)
            g_array_append_val(passages, own);

        Passage *passage = &g_array_index(passages, Passage, k);
        own.gain = passage->gain + tangent->stretches[j] * cycle->durations[j] / SX_DEGREE / total;
        if (own.distance < passage->distance)
            *passage = own;
        passage->gain = own.gain;
    }
    return passages;
}

static SxNewtonStep
find_step(const SxNewton *newton, gpointer data)
{
    Examiner *self = data;

    self->field = sx_scaled_system_evaluate(self->cycle->scaled, self->point, NULL, 1,
                                            self->cycle->scaled_values);
    return (SxNewtonStep){self->field ? estimate_distance(self, self->point, self->field) : NAN};
}

static void
take_step(const SxNewton *newton, gpointer data)
{
    Examiner *self = data;

    for (guint i = 0; i < self->m; i++)
        self->point[i] += self->cycle->scaled->signs[i] ? log(fmax(1 - self->step[i], LEAST_FACTOR))
                                                        : -self->step[i];
}

static guint
count_growing(guint m, const double complex *values)
{
    guint growing = 0;

    while (growing < m && creal(values[growing]) > 0)
        growing++;
    return growing;
}

/* Beside a fold, a finite period can put a saddle's loop where the saddle is gone. A true cycle
 * through a ghost creeps past its centre, where the small eigenvalue changes sign, whereas that
 * loop comes in beyond the centre. */
static gboolean
creeps_through(Examiner *self, const Passage *passage)
{
    const SxPeriodicSolution *cycle = self->cycle;
    guint m = self->m, least = m, most = 0;
    g_autofree double complex *values = g_new(double complex, m);
    g_autofree double *speeds = g_new(double, cycle->n_nodes);
    const double *fields = sx_scaled_system_evaluate(cycle->scaled, cycle->nodes, NULL,
                                                     cycle->n_nodes, cycle->scaled_values);
    double slowest = INFINITY;

    for (guint k = 0; fields && k < cycle->n_nodes; k++) {
        speeds[k] = measure_separation(self, passage->node, k) > APART ? INFINITY : 0;
        for (guint i = 0; i < m; i++)
            speeds[k] = fmax(speeds[k], fabs(fields[k * cycle->scaled->field_size + i]) *
                                            get_unit(self, cycle->nodes + k * m, i));
        slowest = fmin(slowest, speeds[k]);
    }

    double noise = SPEED_NOISE * self->size * sx_vector_max_norm(m * m, self->jacobian);
    for (guint k = 0; fields && k < cycle->n_nodes; k++) {
        if (speeds[k] > fmax(CREEPING * slowest, noise))
            continue;
        estimate_distance(self, cycle->nodes + k * m, fields + k * cycle->scaled->field_size);
        sx_eigen_solve(m, self->jacobian, NULL, values, NULL);
        least = MIN(least, count_growing(m, values));
        most = MAX(most, count_growing(m, values));
    }
    return least != most || least == 0 || least == m;
}

/* Adds what the equilibrium of @passage says to @near. FALSE if it is neither saddle nor ghost. */
static gboolean
examine_passage(Examiner *self, const Passage *passage, SxNearLoop *near)
{
    guint m = self->m;
    g_autofree double complex *values = g_new(double complex, m);
    const double *nearest = self->cycle->nodes + passage->node * m;

    memcpy(self->point, nearest, m * sizeof(double));

    gboolean is_ghost =
        !sx_newton_solve(&saddle_options, &(SxNewtonProblem){find_step, take_step, self});
    if (is_ghost) {
        memcpy(self->point, nearest, m * sizeof(double));
        find_step(NULL, self);
        is_ghost = creeps_through(self, passage);
        find_step(NULL, self);
    }
    if (!self->field || !sx_eigen_solve(m, self->jacobian, NULL, values, NULL))
        return FALSE;

    guint growing = count_growing(m, values);
    if (is_ghost) {
        near->loop = SX_LOOP_SADDLE_NODE;
        near->attracting &= creal(values[0] + values[1]) < 0;
    } else if (growing > 0 && growing < m) {
        near->loop = isfinite(near->distance) ? SX_LOOP_HETEROCLINIC : SX_LOOP_SADDLE;
        near->contraction += log(-creal(values[growing]) / creal(values[growing - 1]));
        near->attracting &= growing == 1;
    } else {
        return FALSE;
    }
    for (guint k = m; k < self->cycle->scaled->family->n; k++)
        near->attracting &= self->field[k] < 0;
    near->distance = fmin(near->distance, passage->distance);
    return TRUE;
}

SxNearLoop
sx_loop_examine(const SxPeriodicSolution *cycle, const SxMeshUpdate *tangent)
{
    guint m = cycle->scaled->m;
    g_autoptr(SxLu) lu = sx_lu_new(m);
    g_autofree double *point = g_new(double, (gsize)m *(m + 2));
    Examiner self = {cycle,        m, sx_periodic_solution_size(cycle), lu, point, NULL, point + m,
                     point + 2 * m};
    SxNearLoop near = {SX_LOOP_SADDLE, INFINITY, .attracting = TRUE};
    g_autoptr(GArray) passages = find_passages(&self, tangent, &near.reshaping);
    double greatest_gain = 0, total_gain = 0;

    for (guint k = 0; k < passages->len; k++) {
        const Passage *passage = &g_array_index(passages, Passage, k);

        if (passage->gain < LEAST_GAIN || !examine_passage(&self, passage, &near))
            continue;
        total_gain += passage->gain;
        if (passage->gain > greatest_gain) {
            greatest_gain = passage->gain;
            near.node = passage->node;
        }
    }
    if (total_gain < LEAST_TOTAL_GAIN)
        near.distance = INFINITY;
    near.attracting &= near.loop == SX_LOOP_SADDLE_NODE || near.contraction > 0;
    return near;
}
