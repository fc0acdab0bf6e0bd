/* The monodromy matrix comes from the variational equation, integrated by the L-stable Radau IIA
 * scheme. The part along the flow is removed at each mesh point, so the trivial multiplier cannot
 * swamp the others. Multipliers below 1e-11 of the largest are lost in its rounding.
 *
 * In the plane, Liouville's formula is used instead: the multiplier is the exponential of the
 * integral of the divergence. On van der Pol's canard at ε = 0.001 the variational equation gives
 * 50 false bifurcations, and Liouville's formula none. */
#include "analysis/bifurcations/cycles/collocation/multipliers.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "numerics/elimination.h"
#include "numerics/floquet.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

#define INTEGRAL_NOISE 1e-9 /* of the integral of the terms' sizes */
#define LEAST_NOISE 1e-10
#define PRODUCT_NOISE 1e-6
#define LOST_BELOW 1e-11
#define STAGES 3
#define MIN_SUBSTEPS 3
#define MAX_SUBSTEPS 24

static const double radau_points[STAGES] = {0.15505102572168219, 0.64494897427831781, 1};
static const double radau_matrix[STAGES][STAGES] = {
    {0.19681547722366043, -0.06553542585019839, 0.02377097434822015},
    {0.39442431473908728, 0.29207341166522846, -0.04154875212599793},
    {0.37640306270046728, 0.51248582618842161, 0.11111111111111111},
};

/* The integral of the sum of @count entries of the field, @stride apart. */
static SxTestValue
integrate(const SxPeriodicSolution *cycle, const double *entries, guint count, guint stride)
{
    SxTestValue sum = {0, LEAST_NOISE};

    for (guint k = 0; k < cycle->n_nodes; k++) {
        double weight = cycle->durations[k / SX_DEGREE] * sx_gauss_weights[k % SX_DEGREE];

        for (guint i = 0; i < count; i++) {
            double term = weight * entries[k * cycle->scaled->field_size + i * stride];

            sum.value += term;
            sum.noise += INTEGRAL_NOISE * fabs(term);
        }
    }
    return sum;
}

/* There are enough substeps that nothing grows by much more than a factor e in one. */
static guint
count_substeps(const SxPeriodicSolution *cycle, const double *field, guint interval)
{
    double fastest = 0;

    for (guint i = 0; i < cycle->scaled->m; i++)
        fastest = fmax(fastest, fabs(sx_scaled_system_field_row(cycle->scaled, field, i)[i]));
    return (guint)fmin(MIN_SUBSTEPS + fastest * cycle->durations[interval], MAX_SUBSTEPS);
}

/* @deviations is m × m, one in each column; @workspace is scratch space. */
static gboolean
take_substep(const SxScaledSystem *scaled, const double *fields, double h, double *deviations,
             double *workspace)
{
    guint m = scaled->m, size = STAGES * m, columns = size + m;

    for (guint r = 0; r < size; r++) {
        double *row = workspace + r * columns;

        for (guint s = 0; s < STAGES; s++) {
            const double *derivatives =
                sx_scaled_system_field_row(scaled, fields + s * scaled->field_size, r % m);

            for (guint j = 0; j < m; j++)
                row[s * m + j] = -h * radau_matrix[r / m][s] * derivatives[j];
        }
        row[r] += 1;
        memcpy(row + size, deviations + r % m * m, m * sizeof(double));
    }
    if (!sx_elimination_run(workspace, size, columns, size, 0))
        return FALSE;

    /* The last stage is the result, and its rows stand alone. */
    const double *last = workspace + (size - m) * (columns + 1);
    for (guint j = 0; j < m; j++) {
        sx_elimination_solve(last, columns, m, m + j, workspace);
        for (guint i = 0; i < m; i++)
            deviations[i * m + j] = workspace[i];
    }
    scaled->family->work += (double)size * size * (columns + 30) / 2;
    return TRUE;
}

/* Removes the part along @flow and scales the rest to 1. Returns the logarithm of that scale. */
static double
project(guint m, const double *flow, double *deviations)
{
    double speed = sx_vector_dot(m, flow, flow), largest = 0;

    for (guint j = 0; j < m; j++) {
        double along = 0;

        for (guint i = 0; i < m; i++)
            along += flow[i] * deviations[i * m + j];
        for (guint i = 0; i < m; i++) {
            deviations[i * m + j] -= along / speed * flow[i];
            largest = fmax(largest, fabs(deviations[i * m + j]));
        }
    }
    for (guint k = 0; k < m * m; k++)
        deviations[k] /= largest;
    return log(largest);
}

/* Writes the monodromy matrix across the flow, and returns the logarithm of its scale. */
static double
find_monodromy(const SxPeriodicSolution *cycle, const guint *substeps, double *deviations)
{
    SxScaledSystem *scaled = cycle->scaled;
    guint m = scaled->m;
    gsize stride = STAGES * scaled->field_size;
    g_autofree double *points = g_new0(double, MAX_SUBSTEPS *STAGES *m);
    g_autofree double *workspace = g_new0(double, STAGES *m *(STAGES + 1) * m);
    double scale = 0;

    for (guint i = 0; i < m; i++)
        deviations[i * (m + 1)] = 1;
    for (guint j = 0; j < cycle->n_intervals; j++) {
        guint count = substeps[j];

        for (guint k = 0; k < count; k++) {
            for (guint s = 0; s < STAGES; s++)
                sx_periodic_solution_read(cycle, cycle->nodes, j, (k + radau_points[s]) / count,
                                          points + (k * STAGES + s) * m);
        }

        const double *fields =
            sx_scaled_system_evaluate(scaled, points, count * STAGES, cycle->scaled_value);
        for (guint k = 0; k < count; k++) {
            if (!fields || !take_substep(scaled, fields + k * stride, cycle->durations[j] / count,
                                         deviations, workspace))
                return NAN;
        }
        scale += project(m, fields + count * stride - scaled->field_size, deviations);
    }
    return scale;
}

static void
find_from_monodromy(const SxPeriodicSolution *cycle, const double *fields,
                    SxMultiplier *multipliers)
{
    guint m = cycle->scaled->m;
    g_autofree guint *substeps = g_new0(guint, cycle->n_intervals);
    g_autofree double *monodromy = g_new0(double, (gsize)m *m);
    g_autofree double complex *values = g_new(double complex, m);

    for (guint j = 0; j < cycle->n_intervals; j++)
        substeps[j] = count_substeps(cycle, fields + j * SX_DEGREE * cycle->scaled->field_size, j);

    double scale = find_monodromy(cycle, substeps, monodromy), floor = scale + log(LOST_BELOW);

    if (!sx_floquet_multipliers(m, monodromy, values))
        return;
    /* The last and smallest is the trivial one, which the projection has made 0. */
    for (guint k = 0; k + 1 < m; k++) {
        double growth = scale + log(cabs(values[k]));

        /* Of one that is lost, only the bound is known. */
        if (growth < floor)
            growth = floor < 0 ? floor : -INFINITY;
        multipliers[k] = (SxMultiplier){{growth, isinf(growth) ? INFINITY : PRODUCT_NOISE},
                                        fabs(carg(values[k]))};
    }
}

SxMultiplier *
sx_multipliers_find(const SxPeriodicSolution *cycle)
{
    const SxScaledSystem *scaled = cycle->scaled;
    guint m = scaled->m, n = scaled->family->n;
    SxMultiplier *multipliers = g_new0(SxMultiplier, n - 1);
    const double *fields = sx_collocation_evaluate(cycle);

    for (guint k = 0; k + 1 < n; k++)
        multipliers[k].growth.value = NAN;
    if (!fields)
        return multipliers;
    for (guint k = m; k < n; k++)
        multipliers[k - 1].growth = integrate(cycle, fields + k, 1, 0);
    if (m == 2)
        multipliers[0].growth =
            integrate(cycle, sx_scaled_system_field_row(scaled, fields, 0), m, m + 2);
    else
        find_from_monodromy(cycle, fields, multipliers);
    return multipliers;
}
