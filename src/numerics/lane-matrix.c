/* Householder's QR factorisation. It takes twice the arithmetic of Gaussian elimination, but needs
 * no pivoting, so all lanes do the same. The diagonal is left as its inverse. */
#include "numerics/lane-matrix.h"

#include <math.h>

#define LEAST_PIVOT 1e-100 /* its square must not underflow */

typedef struct {
    const SxLaneMatrix *matrix;
    SxLaneCell *values;
} Substitution;

/* Applies the reflection I + @scale·v·vᵀ, and reduces the passive rows by the new first row. */
SX_KERNEL void
reflect(const SxLaneCell *restrict v, const double *restrict scale, SxLaneCell *restrict column,
        gsize active, gsize rows)
{
    SxLaneCell sum = {0}, first;

    for (gsize i = 0; i < active; i++) {
        SX_EACH_LANE (lane, SX_LANE_BLOCK)
            sum[lane] += v[i][lane] * column[i][lane];
    }
    SX_EACH_LANE (lane, SX_LANE_BLOCK) {
        sum[lane] *= scale[lane];
        first[lane] = column[0][lane] += sum[lane] * v[0][lane];
    }
    for (gsize i = 1; i < active; i++) {
        SX_EACH_LANE (lane, SX_LANE_BLOCK)
            column[i][lane] += sum[lane] * v[i][lane];
    }
    for (gsize i = active; i < rows; i++) {
        SX_EACH_LANE (lane, SX_LANE_BLOCK)
            column[i][lane] -= first[lane] * v[i][lane];
    }
}

SX_KERNEL void
triangulate(const SxLaneMatrix *self, guint pivots)
{
    for (guint k = 0; k < pivots; k++) {
        SxLaneCell *v = sx_lane_matrix_column(self, k) + k;
        gsize rows = self->rows - k, active = rows - self->passive;
        SxLaneCell square = {0}, scale, inverse;

        for (gsize i = 1; i < active; i++) {
            SX_EACH_LANE (lane, SX_LANE_BLOCK)
                square[lane] += v[i][lane] * v[i][lane];
        }
        SX_EACH_LANE (lane, SX_LANE_BLOCK) {
            double top = v[0][lane] + copysign(LEAST_PIVOT, v[0][lane]);
            double diagonal = -copysign(sqrt(square[lane] + top * top), top);

            v[0][lane] = top - diagonal;
            scale[lane] = 1 / (diagonal * v[0][lane]);
            inverse[lane] = scale[lane] * v[0][lane];
        }
        for (gsize i = active; i < rows; i++) {
            SX_EACH_LANE (lane, SX_LANE_BLOCK)
                v[i][lane] *= inverse[lane];
        }
        for (guint j = k + 1; j < self->columns; j++)
            reflect(v, scale, sx_lane_matrix_column(self, j) + k, active, rows);
        sx_lanes_copy(v[0], inverse, SX_LANE_BLOCK);
    }
}

SX_DEFINE_KERNEL_VARIANTS(triangulate, const SxLaneMatrix *);

void
sx_lane_matrix_triangulate(const SxLaneMatrix *self)
{
    triangulate_for[self->vectors](self, self->pivots);
}

SX_KERNEL void
substitute(const Substitution *self, guint pivots)
{
    const SxLaneMatrix *matrix = self->matrix;
    SxLaneCell *values = self->values;

    for (guint i = pivots; i-- > 0;) {
        const double *inverse = sx_lane_matrix_column(matrix, i)[i];
        SxLaneCell sum = {0};

        for (guint j = matrix->columns - 1; j > i; j--) {
            const double *entry = sx_lane_matrix_column(matrix, j)[i];

            SX_EACH_LANE (lane, SX_LANE_BLOCK)
                sum[lane] -= entry[lane] * values[j][lane];
        }
        SX_EACH_LANE (lane, SX_LANE_BLOCK)
            values[i][lane] = sum[lane] * inverse[lane];
    }
}

SX_DEFINE_KERNEL_VARIANTS(substitute, const Substitution *);

void
sx_lane_matrix_substitute(const SxLaneMatrix *self, SxLaneCell *values)
{
    substitute_for[self->vectors](&(Substitution){self, values}, self->pivots);
}
