/* Deviations are measured across the flow, in a frame at each mesh point, so that the trivial
 * multiplier cannot swamp the others. The variational equation is integrated over each interval by
 * the L-stable Radau IIA scheme of order 7, whose steps are solved side by side in lanes.
 *
 * That scheme damps what grows fast, and understates what decays fast. Neither matters on a stiff
 * cycle that only attracts, but on a canard the multiplier is the balance of the two. There the
 * stiff intervals are crossed by exponentials of the equation for the normal deviations, in a frame
 * that is carried along without twist. That is only of order 2. */
#include "analysis/bifurcations/cycles/collocation/monodromy.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "numerics/lane-matrix.h"
#include "numerics/matrix-product.h"
#include "numerics/vector.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

#define STAGES 4
#define MAX_SUBSTEPS 24
#define SUBSTEP_GROWTH 2.0        /* e-folds */
#define BATCH (SX_LANES / STAGES) /* substeps */
#define STIFF 8                   /* an interval's length times the norm of its Jacobian */
#define STRONG_GROWTH 20    /* e-folds in a turn, beyond which stiff intervals need exponentials */
#define EXPONENTIAL_STEPS 6 /* in an interval */
#define MAX_EXPONENT 12     /* of one factor, so that its rounding hides no direction */
#define MAX_FACTORS 50000
#define UNRESOLVED 1e-8    /* the distance from an equilibrium, as a share of the cycle's size */
#define EIGENVALUE_WORK 20 /* times (m + 4)³ */

static const double radau_points[STAGES] = {0.088587959512703947, 0.40946686444073471,
                                            0.78765946176084706, 1};
static const double radau_matrix[STAGES][STAGES] = {
    {0.11299947932315619, -0.040309220723522206, 0.025802377420336391, -0.0099046765072664239},
    {0.23438399574740026, 0.2068925739353589, -0.047857128048540719, 0.016047422806516273},
    {0.21668178462325034, 0.40612326386737331, 0.18903651817005634, -0.02418210489983294},
    {0.22046221117676838, 0.38819346884317188, 0.32884431998005974, 0.0625},
};

typedef struct {
    double duration;
    gboolean ends_interval;
} Substep;

typedef struct {
    const SxPeriodicSolution *cycle;
    const guint *members;
    guint m; /* their number */
    guint d; /* that of the deviations: one fewer, if they are measured across the flow */
    GArray *factors;
    double *direction;  /* of the flow, where the last factor ends */
    double *deviations; /* m × d: the frame there, and then what becomes of it */
    double *flow;
    double *points;
    SxRow phases; /* of the points, in the forcing */
    const double *mesh_phases;
    double *workspace;

    /* The substeps that wait for a full batch. Their stages are the points. */
    Substep substeps[BATCH];
    guint n_substeps;
    SxLaneMatrix stages;
    SxLaneCell *solutions; /* m × m, and then room for a row of the stages */
    const double *fields;  /* at the points */
} Monodromy;

static double
get_derivative(const Monodromy *self, const double *field, guint i, guint j)
{
    return sx_scaled_system_field_row(self->cycle->scaled, field,
                                      self->members[i])[self->members[j]];
}

static double
get_phase(const Monodromy *self, guint interval, double theta)
{
    return (1 - theta) * self->mesh_phases[interval] + theta * self->mesh_phases[interval + 1];
}

/* Puts it at the start of the workspace. */
static double *
read_jacobian(const Monodromy *self, const double *field)
{
    for (guint i = 0; i < self->m; i++) {
        for (guint j = 0; j < self->m; j++)
            self->workspace[i * self->m + j] = get_derivative(self, field, i, j);
    }
    return self->workspace;
}

static const double *
read_flow(const Monodromy *self, const double *field)
{
    for (guint i = 0; i < self->m; i++)
        self->flow[i] = field[self->members[i]];
    return self->flow;
}

/* Sets the frame: all but the first column of the Householder reflection that turns the first axis
 * along @flow. A group that is only driven keeps its axes. */
static void
set_frame(Monodromy *self, const double *flow)
{
    guint m = self->m;
    double *n = self->direction, length = sx_vector_norm(m, flow);

    if (self->d == m) {
        for (guint k = 0; k < m * m; k++)
            self->deviations[k] = k % (m + 1) == 0;
        return;
    }
    for (guint i = 0; i < m; i++)
        n[i] = flow[i] / length;
    for (guint i = 0; i < m; i++) {
        double v = n[i] + (i == 0 ? copysign(1, n[0]) : 0);

        for (guint j = 1; j < m; j++)
            self->deviations[i * (m - 1) + j - 1] = (i == j) - v * n[j] / (1 + fabs(n[0]));
    }
}

static double *
add_factor(Monodromy *self)
{
    guint d = self->d;

    g_array_set_size(self->factors, self->factors->len + 1);
    self->cycle->scaled->family->work += 12.0 * (d + 2) * (d + 2) * (d + 2);
    return &g_array_index(self->factors, double, (gsize)(self->factors->len - 1) * d * d);
}

/* Writes the transpose of the frame times @columns, which is m × d. */
static void
read_in_frame(const Monodromy *self, const double *columns, double *result)
{
    guint d = self->d;

    memset(result, 0, (gsize)d * d * sizeof(double));
    for (guint i = 0; i < self->m; i++) {
        for (guint j = 0; j < d; j++)
            sx_vector_add_scaled(d, result + j * d, self->deviations[i * d + j], columns + i * d);
    }
}

/* Adds the factor that takes the deviations to the frame across @flow. */
static void
change_frame(Monodromy *self, const double *flow)
{
    memcpy(self->workspace, self->deviations, (gsize)self->m * self->d * sizeof(double));
    set_frame(self, flow);
    read_in_frame(self, self->workspace, add_factor(self));
}

/* The same, after the least rotation that makes the deviations normal to @flow. */
static void
turn_frame(Monodromy *self, const double *flow)
{
    guint m = self->m, d = self->d;
    double length = sx_vector_norm(m, flow);
    double cosine = sx_vector_dot(m, flow, self->direction) / length;

    for (guint j = 0; d < m && j < d; j++) {
        double along = 0;

        for (guint i = 0; i < m; i++)
            along += flow[i] / length * self->deviations[i * d + j];
        for (guint i = 0; i < m; i++)
            self->deviations[i * d + j] -=
                along / (1 + cosine) * (self->direction[i] + flow[i] / length);
    }
    change_frame(self, flow);
}

/* The equations for the stages of the substeps from @first on, which start from the identity. */
SX_KERNEL void
write_stages(const Monodromy *self, guint first)
{
    guint m = self->m;
    gsize size = self->cycle->scaled->field_size;

    for (guint column = 0; column < STAGES * m; column++) {
        SxLaneCell *entries = sx_lane_matrix_column(&self->stages, column);
        guint s = column / m, j = column % m;

        for (guint i = 0; i < m; i++) {
            SxLaneCell slopes;

            for (guint lane = 0; lane < SX_LANE_BLOCK; lane++) {
                gsize k = MIN(first + lane, self->n_substeps - 1);

                slopes[lane] = self->substeps[k].duration *
                               get_derivative(self, self->fields + (k * STAGES + s) * size, i, j);
            }
            for (guint r = 0; r < STAGES; r++) {
                double own = r * m + i == column;

                SX_EACH_LANE (lane, SX_LANE_BLOCK)
                    entries[r * m + i][lane] = own - radau_matrix[r][s] * slopes[lane];
            }
            sx_lanes_fill(sx_lane_matrix_column(&self->stages, STAGES * m + i)[column], i == j,
                          SX_LANE_BLOCK);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(write_stages, const Monodromy *);

/* Finds the matrices that take a deviation through those substeps. The last stage is the result,
 * and its rows stand alone. */
static void
solve_stages(const Monodromy *self, guint first)
{
    gsize m = self->m, skipped = (STAGES - 1) * m;
    SxLaneCell *values = self->solutions + m * m;
    SxLaneMatrix last = self->stages;

    write_stages_for[last.vectors](self, first);
    sx_lane_matrix_triangulate(&last);
    last.cells += skipped * (last.rows + 1);
    last.columns = 2 * self->m;
    last.pivots = self->m;
    for (gsize j = 0; j < m; j++) {
        for (gsize k = 0; k < m; k++)
            sx_lanes_fill(values[m + k], k == j ? -1 : 0, SX_LANE_BLOCK);
        sx_lane_matrix_substitute(&last, values);
        memcpy(self->solutions + j * m, values, m * sizeof(SxLaneCell));
    }
}

static void
move_deviations(Monodromy *self, guint lane)
{
    gsize m = self->m, d = self->d;

    for (gsize i = 0; i < m; i++) {
        for (gsize k = 0; k < d; k++) {
            double sum = 0;

            for (gsize j = 0; j < m; j++)
                sum += self->solutions[j * m + i][lane] * self->deviations[j * d + k];
            self->workspace[i * d + k] = sum;
        }
    }
    memcpy(self->deviations, self->workspace, m * d * sizeof(double));
}

/* Takes the substeps that wait. */
static gboolean
take_substeps(Monodromy *self)
{
    SxScaledSystem *scaled = self->cycle->scaled;
    double size = STAGES * self->m;

    if (self->n_substeps == 0)
        return TRUE;
    self->fields = sx_scaled_system_evaluate(scaled, self->points, self->phases,
                                             self->n_substeps * STAGES, self->cycle->scaled_values);
    for (guint k = 0; self->fields && k < self->n_substeps; k++) {
        if (k % SX_LANE_BLOCK == 0)
            solve_stages(self, k);
        move_deviations(self, k % SX_LANE_BLOCK);
        if (self->substeps[k].ends_interval)
            change_frame(
                self, read_flow(self, self->fields + ((k + 1) * STAGES - 1) * scaled->field_size));
    }
    scaled->family->work += self->n_substeps * size * size * (size + 30) / 2;
    self->n_substeps = 0;
    return self->fields != NULL;
}

static gboolean
cross_by_radau(Monodromy *self, guint interval, double stiffness)
{
    const SxPeriodicSolution *cycle = self->cycle;
    guint count = (guint)fmin(1 + stiffness / SUBSTEP_GROWTH, MAX_SUBSTEPS), m = cycle->scaled->m;

    for (guint k = 0; k < count; k++) {
        double *points = self->points + (gsize)self->n_substeps * STAGES * m;

        for (guint i = 0; i < m; i++) {
            SxPiece piece = sx_periodic_solution_piece(cycle, cycle->nodes, interval, i);

            for (guint s = 0; s < STAGES; s++)
                points[s * m + i] = sx_piece_polynomial(&piece, (k + radau_points[s]) / count);
        }
        for (guint s = 0; s < STAGES; s++)
            self->phases[self->n_substeps * STAGES + s] =
                get_phase(self, interval, (k + radau_points[s]) / count);
        self->substeps[self->n_substeps++] =
            (Substep){cycle->durations[interval] / count, k + 1 == count};
        if (self->n_substeps == BATCH && !take_substeps(self))
            return FALSE;
    }
    return TRUE;
}

/* Adds the exponential of @h times the Jacobian across the flow, in as many factors as it needs. */
static gboolean
add_exponential(Monodromy *self, const double *field, double h)
{
    guint m = self->m, d = self->d;
    double *jacobian = read_jacobian(self, field), *moved = jacobian + m * m,
           *normal = moved + m * m;
    gsl_matrix_view exponent = gsl_matrix_view_array(normal, d, d);
    gsl_matrix_view result = gsl_matrix_view_array(moved, d, d);

    sx_matrix_multiply(m, m, d, jacobian, self->deviations, moved);
    read_in_frame(self, moved, normal);

    double count = ceil(h * sx_vector_norm(d * d, normal) / MAX_EXPONENT);
    if (!(self->factors->len + count < MAX_FACTORS))
        return FALSE;
    sx_vector_scale(d * d, normal, h / fmax(count, 1));
    gsl_linalg_exponential_ss(&exponent.matrix, &result.matrix, GSL_PREC_SINGLE);
    self->cycle->scaled->family->work += EIGENVALUE_WORK * pow(m + 4, 3);
    for (guint k = 0; k < count; k++)
        memcpy(add_factor(self), moved, (gsize)d * d * sizeof(double));
    return TRUE;
}

/* The direction comes from the polynomial: stiff rates magnify the error of a point. */
static void
turn_to(Monodromy *self, guint interval, double theta)
{
    for (guint i = 0; i < self->m; i++) {
        SxPiece p =
            sx_periodic_solution_piece(self->cycle, self->cycle->nodes, interval, self->members[i]);

        self->flow[i] = p.c[1] + theta * (2 * p.c[2] + theta * (3 * p.c[3] + theta * 4 * p.c[4]));
    }
    turn_frame(self, self->flow);
}

static gboolean
cross_by_exponentials(Monodromy *self, guint interval)
{
    const SxPeriodicSolution *cycle = self->cycle;

    if (!take_substeps(self))
        return FALSE;
    for (guint k = 0; k < EXPONENTIAL_STEPS; k++) {
        double theta = (k + 0.5) / EXPONENTIAL_STEPS;

        sx_periodic_solution_read(cycle, cycle->nodes, interval, theta,
                                  self->points + k * cycle->scaled->m);
        self->phases[k] = get_phase(self, interval, theta);
    }

    const double *fields = sx_scaled_system_evaluate(cycle->scaled, self->points, self->phases,
                                                     EXPONENTIAL_STEPS, cycle->scaled_values);
    for (guint k = 0; k < EXPONENTIAL_STEPS; k++) {
        turn_to(self, interval, (k + 0.5) / EXPONENTIAL_STEPS);
        if (!fields || !add_exponential(self, fields + k * cycle->scaled->field_size,
                                        cycle->durations[interval] / EXPONENTIAL_STEPS))
            return FALSE;
    }
    turn_to(self, interval, 1);
    return TRUE;
}

/* The integral of the largest eigenvalue, where that is positive. */
static double
measure_growth(const Monodromy *self, const double *fields)
{
    const SxPeriodicSolution *cycle = self->cycle;
    const SxScaledSystem *scaled = cycle->scaled;
    g_autofree double complex *values = g_new(double complex, self->m);
    double growth = 0;

    for (guint j = 0; j < cycle->n_intervals; j++) {
        sx_eigen_solve(self->m,
                       read_jacobian(self, fields + (j * SX_DEGREE + 1) * scaled->field_size), NULL,
                       values, NULL);
        growth += cycle->durations[j] * fmax(creal(values[0]), 0);
    }
    scaled->family->work += EIGENVALUE_WORK * pow(self->m + 4, 3) * cycle->n_intervals;
    return growth;
}

/* Writes each interval's. FALSE if the cycle comes so near an equilibrium that the error of its
 * points hides the direction of the flow. */
static gboolean
measure_stiffness(const Monodromy *self, const double *fields, double *stiffness)
{
    const SxPeriodicSolution *cycle = self->cycle;
    const SxScaledSystem *scaled = cycle->scaled;
    double unresolved = UNRESOLVED * sx_periodic_solution_size(cycle);

    for (guint k = 0; k < cycle->n_nodes; k++) {
        const double *field = fields + k * scaled->field_size;
        double rate = sx_vector_max_norm(self->m * self->m, read_jacobian(self, field));

        if (self->d < self->m &&
            sx_vector_norm(self->m, read_flow(self, field)) < unresolved * rate)
            return FALSE;
        if (k % SX_DEGREE == 1)
            stiffness[k / SX_DEGREE] = rate * cycle->durations[k / SX_DEGREE];
    }
    return TRUE;
}

GArray *
sx_monodromy_find_factors(const SxPeriodicSolution *cycle, const double *fields,
                          SxCoordinateGroup group)
{
    guint m = group.count, d = m - (group.oscillates != FALSE);
    g_autoptr(GArray) factors = g_array_new(FALSE, FALSE, d * d * sizeof(double));
    g_autofree double *stiffness = g_new0(double, cycle->n_intervals);
    g_autofree double *frame = g_new0(double, (gsize)m *(m + 3));
    g_autofree double *points = g_new0(double, (gsize)cycle->scaled->m *BATCH *STAGES);
    g_autofree double *workspace = g_new0(double, (gsize)3 * m * m);
    g_autofree double *phases = sx_periodic_solution_find_phases(cycle);
    Monodromy self = {cycle,    group.members, m,         d,      factors,
                      frame,    frame + 3 * m, frame + m, points, .mesh_phases = phases,
                      workspace};
    double *first_flow = frame + 2 * m;
    g_auto(SxArena) arena = {0};

    self.stages = (SxLaneMatrix){NULL,       STAGES * m, (STAGES + 1) * m,
                                 STAGES * m, 0,          cycle->scaled->family->vectors};
    self.stages.cells = sx_arena_new_aligned(&arena, SxLaneCell, sx_lane_matrix_size(&self.stages));
    self.solutions = sx_arena_new_aligned(&arena, SxLaneCell, (gsize)m * (m + 2));
    if (!measure_stiffness(&self, fields, stiffness))
        return NULL;

    gboolean is_canard = sx_vector_max_norm(cycle->n_intervals, stiffness) > STIFF &&
                         measure_growth(&self, fields) > STRONG_GROWTH;
    fields =
        sx_scaled_system_evaluate(cycle->scaled, cycle->nodes, phases, 1, cycle->scaled_values);
    if (!fields)
        return NULL;
    set_frame(&self, memcpy(first_flow, read_flow(&self, fields), m * sizeof(double)));
    for (guint j = 0; j < cycle->n_intervals; j++) {
        if (!(is_canard && stiffness[j] > STIFF ? cross_by_exponentials(&self, j)
                                                : cross_by_radau(&self, j, stiffness[j])))
            return NULL;
    }
    if (!take_substeps(&self))
        return NULL;
    turn_frame(&self, first_flow);
    return g_steal_pointer(&factors);
}
