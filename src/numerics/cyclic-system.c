/* Condensation and cyclic reduction. Eliminating an interval's inner unknowns leaves m equations
 * between its ends. Neighbours are then joined in pairs, level after level, until one interval is
 * left. The cost is linear in the intervals, and those of a level are solved side by side in lanes.
 *
 * Reflections keep it stable however strongly solutions grow or decay. A direction that only the
 * borders determine, as the size of a canard, is the exception: the solution may be off along it.
 */
#include "numerics/cyclic-system.h"

#include "numerics/elimination.h"

#include <math.h>
#include <string.h>

#define MAX_LEVELS 33

/* An interval of level k spans 2^k of the first level's. */
typedef struct {
    SxLaneMatrix first; /* the other matrices follow it */
    guint count;
} Level;

struct SxCyclicSystem {
    SxCyclicShape shape;
    Level levels[MAX_LEVELS];
    guint n_levels;
    SxLaneCell *values; /* room for a row of any matrix; it owns the matrices' memory too */
    double closing[];   /* the equations in the first unknowns and the extra ones */
};

static guint
count_extra_columns(const SxCyclicShape *shape)
{
    return shape->n_borders + shape->n_right_sides;
}

static SxLaneMatrix
get_matrix(const Level *level, guint interval)
{
    SxLaneMatrix matrix = level->first;

    matrix.cells += interval / SX_LANE_BLOCK * sx_lane_matrix_size(&matrix);
    return matrix;
}

static gsize
count_cells(const Level *level)
{
    return sx_lanes_pad(level->count) / SX_LANE_BLOCK * sx_lane_matrix_size(&level->first);
}

static void
lay_out(SxCyclicSystem *self)
{
    const SxCyclicShape *shape = &self->shape;
    guint m = shape->m, rest = 2 * m + count_extra_columns(shape);
    gsize size = MAX(shape->n_inner, m) + rest, used = size;

    for (guint count = shape->n_intervals, pivots = shape->n_inner;; pivots = m) {
        Level *level = &self->levels[self->n_levels++];

        *level = (Level){{NULL, pivots + m + shape->n_borders, pivots + rest, pivots,
                          shape->n_borders, shape->vectors},
                         count};
        size += count_cells(level);
        if (count == 1)
            break;
        count = (count + 1) / 2;
    }
    self->values = g_aligned_alloc(size, sizeof(SxLaneCell), sizeof(SxLaneCell));
    for (Level *level = self->levels; level < self->levels + self->n_levels; level++) {
        level->first.cells = self->values + used;
        used += count_cells(level);
    }
}

/* Copies one column of what is left of a pair of intervals' equations into @lane of their joint
 * matrix. @side is 0 for the first of the pair. */
static void
add_column(const SxLaneCell *from, guint from_lane, SxLaneCell *to, guint lane, guint side,
           const SxCyclicShape *shape)
{
    gsize m = shape->m;

    for (gsize i = 0; i < m; i++)
        to[side * m + i][lane] = from[i][from_lane];
    for (gsize b = m; b < m + shape->n_borders; b++)
        to[m + b][lane] += from[b][from_lane];
}

/* The place where two intervals meet is the inner unknown of their union. */
static void
add_interval(const SxCyclicShape *shape, const Level *below, guint interval,
             const SxLaneMatrix *joint)
{
    guint m = shape->m, side = interval % 2, lane = interval / 2 % SX_LANE_BLOCK;
    SxLaneMatrix own = get_matrix(below, interval);

    for (guint j = 0; j < own.columns - own.pivots; j++) {
        guint column = (j >= m) == side || j >= 2 * m ? m + j : j - (side ? 0 : m);

        add_column(sx_lane_matrix_column(&own, own.pivots + j) + own.pivots,
                   interval % SX_LANE_BLOCK, sx_lane_matrix_column(joint, column), lane, side,
                   shape);
    }
}

/* An interval without a partner is joined to one of length 0, whose ends are equal. */
static void
join_pairs(const SxCyclicShape *shape, const Level *below, const Level *level)
{
    guint m = shape->m;

    for (guint first = 0; first < level->count; first += SX_LANE_BLOCK) {
        SxLaneMatrix joint = get_matrix(level, first);
        guint end = MIN(2 * (first + SX_LANE_BLOCK), below->count);

        memset(joint.cells, 0, sx_lane_matrix_size(&joint) * sizeof(SxLaneCell));
        for (guint interval = 2 * first; interval < end; interval++)
            add_interval(shape, below, interval, &joint);
        for (guint i = 0; i < m; i++) {
            for (guint lane = end / 2 - first; lane < SX_LANE_BLOCK; lane++) {
                sx_lane_matrix_column(&joint, i)[m + i][lane] = 1;
                sx_lane_matrix_column(&joint, 2 * m + i)[m + i][lane] = -1;
            }
        }
        sx_lane_matrix_triangulate(&joint);
    }
}

/* The last interval ends where it starts. */
static gboolean
close_ring(SxCyclicSystem *self, const double *corner)
{
    const SxLaneMatrix *last = &self->levels[self->n_levels - 1].first;
    guint m = self->shape.m, rows = m + self->shape.n_borders;
    guint n_extra = count_extra_columns(&self->shape), columns = m + n_extra;

    for (guint i = 0; i < rows; i++) {
        double *row = self->closing + (gsize)i * columns, largest = 0;

        for (guint j = 0; j < columns; j++) {
            row[j] = sx_lane_matrix_column(last, last->pivots + m + j)[last->pivots + i][0];
            if (j < m)
                row[j] += sx_lane_matrix_column(last, last->pivots + j)[last->pivots + i][0];
            else if (i >= m)
                row[j] += corner[(i - m) * n_extra + j - m];
            largest = j < rows ? MAX(largest, fabs(row[j])) : largest;
        }
        for (guint j = 0; j < columns; j++)
            row[j] /= largest;
    }
    return sx_elimination_run(self->closing, rows, columns) != 0;
}

SxCyclicSystem *
sx_cyclic_system_new(SxCyclicShape shape, SxCyclicFill fill, gpointer data, const double *corner)
{
    gsize closing = (gsize)(shape.m + shape.n_borders) * (shape.m + count_extra_columns(&shape));
    g_autoptr(SxCyclicSystem) self = g_malloc(sizeof *self + closing * sizeof(double));

    self->shape = shape;
    self->n_levels = 0;
    lay_out(self);
    for (guint first = 0; first < shape.n_intervals; first += SX_LANE_BLOCK) {
        SxLaneMatrix matrix = get_matrix(self->levels, first);

        fill(&matrix, first, data);
        sx_lane_matrix_triangulate(&matrix);
    }
    for (guint k = 1; k < self->n_levels; k++)
        join_pairs(&shape, &self->levels[k - 1], &self->levels[k]);
    return close_ring(self, corner) ? g_steal_pointer(&self) : NULL;
}

void
sx_cyclic_system_free(SxCyclicSystem *self)
{
    g_aligned_free(self->values);
    g_free(self);
}

/* Finds the inner unknowns of a matrix of level @k, from those at its intervals' ends. */
static void
substitute(const SxCyclicSystem *self, guint k, guint first, double *solution)
{
    const SxCyclicShape *shape = &self->shape;
    SxLaneMatrix matrix = get_matrix(&self->levels[k], first);
    gsize m = shape->m, stride = m + shape->n_inner, total = shape->n_intervals * stride;
    gsize span = stride << k, count = MIN(SX_LANE_BLOCK, self->levels[k].count - first);
    SxLaneCell *ends = self->values + MAX(shape->n_inner, m), *inner = ends - matrix.pivots;

    for (gsize lane = 0, start = first * span; lane < count; lane++, start += span) {
        const double *end = solution + (start + span < total ? start + span : 0);

        for (gsize i = 0; i < m; i++) {
            ends[i][lane] = solution[start + i];
            ends[m + i][lane] = end[i];
        }
    }
    sx_lane_matrix_substitute(&matrix, inner);
    for (gsize lane = 0; lane < count; lane++) {
        gsize at = (first + lane) * span + (k == 0 ? m : span / 2);

        for (gsize i = 0; at < total && i < matrix.pivots; i++)
            solution[at + i] = inner[i][lane];
    }
}

void
sx_cyclic_system_solve(const SxCyclicSystem *self, guint right_side, double *solution)
{
    const SxCyclicShape *shape = &self->shape;
    guint m = shape->m, rows = m + shape->n_borders, n_extra = count_extra_columns(shape);
    double *extras = solution + (gsize)shape->n_intervals * (m + shape->n_inner);
    SxLaneCell *ends = self->values + MAX(shape->n_inner, m);

    sx_elimination_solve(self->closing, m + n_extra, rows, rows + right_side, extras - m);
    memmove(solution, extras - m, m * sizeof(double));
    memset(ends, 0, (2 * (gsize)m + n_extra) * sizeof(SxLaneCell));
    for (guint b = 0; b < shape->n_borders; b++)
        sx_lanes_fill(ends[2 * m + b], extras[b], SX_LANE_BLOCK);
    sx_lanes_fill(ends[m + rows + right_side], -1, SX_LANE_BLOCK);
    for (guint k = self->n_levels; k-- > 0;) {
        for (guint first = 0; first < self->levels[k].count; first += SX_LANE_BLOCK)
            substitute(self, k, first, solution);
    }
}
