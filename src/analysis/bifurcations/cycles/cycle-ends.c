#include "analysis/bifurcations/cycles/cycle-ends.h"

#include "numerics/lu.h"

#include <math.h>

#define NEAR_HOPF 1e-2   /* box widths, and of the range */
#define NEAR_FOLD 1e-6   /* of the parameter's range */
#define AT_SADDLE 1e-4   /* of the cycle's size */
#define AT_FOLD 1e-2     /* box widths */
#define VANISHED (-16.0) /* ln of box widths */
#define FAR_OUTSIDE 10   /* box widths */

const SxBifurcation *
sx_cycle_ends_find_hopf(const SxFamily *family, const SxSolution *cycle)
{
    const SxBifurcation *nearest = NULL;
    double least = NEAR_HOPF;

    for (guint k = 0; k < family->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(family->diagram, k);

        if (point->type != SX_BIFURCATION_HOPF)
            continue;

        double distance = sx_family_distance(family, cycle, point->solution) +
                          sx_sweep_gap(family->sweeps, cycle->value, point->value) +
                          NEAR_HOPF * fabs(log(cycle->period * point->frequency / (2 * G_PI)));
        if (distance < least) {
            least = distance;
            nearest = point;
        }
    }
    return nearest;
}

guint
sx_cycle_ends_slowest_node(const SxFamily *family, const SxSolution *cycle)
{
    guint slowest = 0, stride = cycle->n_coordinates;
    double least = INFINITY;

    for (guint k = 0; k + 1 < cycle->n_nodes; k++) {
        const double *state = cycle->coordinates + k * stride;
        double speed = sx_family_separation(family, state, state + stride) /
                       (cycle->times[k + 1] - cycle->times[k]);

        if (speed < least) {
            least = speed;
            slowest = k;
        }
    }
    return slowest;
}

const SxBifurcation *
sx_cycle_ends_find_fold(const SxFamily *family, const SxSolution *cycle)
{
    for (guint k = 0; k < family->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(family->diagram, k);

        if (point->type != SX_BIFURCATION_FOLD ||
            sx_sweep_gap(family->sweeps, cycle->value, point->value) > NEAR_FOLD)
            continue;

        guint node = sx_cycle_ends_slowest_node(family, cycle);
        if (sx_family_separation(family, cycle->coordinates + node * cycle->n_coordinates,
                                 sx_bifurcation_get_state(point)) < AT_FOLD)
            return point;
    }
    return NULL;
}

static gboolean
is_saddle(guint m, const double *jacobian)
{
    g_autofree double complex *values = g_new(double complex, m);

    return sx_eigen_solve(m, jacobian, NULL, values, NULL) && creal(values[0]) > 0 &&
           creal(values[m - 1]) < 0;
}

/* The length of one Newton step from each mesh point estimates the distance to an equilibrium.
 * Logarithms cannot reach one on a face, so the step is taken in the variables themselves. */
gboolean
sx_cycle_ends_at_saddle(const SxPeriodicSolution *cycle)
{
    SxScaledSystem *scaled = cycle->scaled;
    guint m = scaled->m;
    const double *fields =
        sx_scaled_system_evaluate(scaled, cycle->nodes, cycle->n_nodes, cycle->scaled_value);
    g_autofree double *jacobian = g_new0(double, (gsize)(m + 2) * m);
    double *step = jacobian + m * m, *scales = step + m,
           near = AT_SADDLE * sx_periodic_solution_size(cycle);
    g_autoptr(SxLu) lu = sx_lu_new(m);

    for (guint k = 0; fields && k < cycle->n_nodes; k += SX_DEGREE) {
        const double *field = fields + k * scaled->field_size;
        double distance = 0;

        for (guint i = 0; i < m; i++) {
            scales[i] = scaled->signs[i] ? exp(cycle->nodes[k * m + i]) : 1;
            for (guint j = 0; j < m; j++)
                jacobian[i * m + j] = sx_scaled_system_field_row(scaled, field, i)[j];
            jacobian[i * (m + 1)] += scaled->signs[i] ? field[i] : 0;
        }
        if (!sx_lu_factor(lu, jacobian, NULL) || sx_lu_rank(lu) < m)
            continue;
        sx_lu_solve(lu, field, step);
        for (guint i = 0; i < m; i++)
            distance = fmax(distance, fabs(step[i]) * scales[i]);
        if (distance < near && is_saddle(m, jacobian))
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_cycle_ends_in_extinction(const SxPeriodicSolution *cycle)
{
    const SxScaledSystem *scaled = cycle->scaled;

    for (guint i = 0; i < scaled->m; i++) {
        if (scaled->signs[i] && sx_periodic_solution_range(cycle, i).hi < VANISHED &&
            cycle->tangent[i] < 0 &&
            fabs(cycle->tangent[cycle->n_values + 1]) < -NEAR_FOLD * cycle->tangent[i])
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_cycle_ends_outside(const SxFamily *family, const SxSolution *cycle)
{
    for (guint i = 0; i < family->n; i++) {
        SxExtent extent = cycle->extents[i];
        SxRange box = family->domain[i].limits;
        double far = FAR_OUTSIDE * family->widths[i], slack = NEAR_FOLD * family->widths[i];

        /* An open variable is bounded too, since each box width of growth costs a step. */
        if (family->domain[i].open)
            box = (SxRange){family->box[i].lo - far, family->box[i].hi + far};

        if (extent.max < box.lo - slack || extent.min > box.hi + slack ||
            extent.max > box.hi + far || extent.min < box.lo - far)
            return TRUE;
    }
    return FALSE;
}
