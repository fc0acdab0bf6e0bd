/* LU decomposition with complete pivoting on equilibrated rows. An entry counts as zero when it
 * cancels to rounding, so the rank does not depend on units. The rank can be overstated if the
 * entries are less accurate than that.
 *
 * No LU of LAPACK or GSL reveals the rank. Their partial pivoting takes 0.13, 0.40 and 1.0 µs at
 * n = 2, 5 and 10, where this takes 0.05, 0.22 and 1.0 µs. From n = 20 to 500 they are 2 to 4 times
 * as fast. The errors are alike. */
#include "numerics/lu.h"

#include "numerics/vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* In roundings. Along a chain of n unknowns the pivots fall as 1/n, while their errors add up. */
#define CANCELLATION(n) MAX(32, (double)(n) * (n))

/* A matrix goes to KLU from this size on, with up to this share of its entries, and stays there if
 * its pivots show that it is far from singular. */
#define LEAST_SPARSE_SIZE 40
#define MOST_SPARSE_SHARE 0.125

struct SxLu {
    guint n;
    guint rank;
    double *entries; /* L below the diagonal and U from it, in pivot order */
    double *row_factors;
    double *scales;
    double *work; /* while factoring, the largest entry that is left in each row */
    guint *rows;
    guint *columns;

    SxSparseLu *sparse; /* NULL until needed */
    gboolean is_sparse; /* it has the factors */
};

SxLu *
sx_lu_new(guint n)
{
    SxLu *self = g_new0(SxLu, 1);
    self->n = n;
    self->entries = g_new(double, (n + 3) * n);
    self->row_factors = self->entries + n * n;
    self->scales = self->row_factors + n;
    self->work = self->scales + n;
    self->rows = g_new(guint, 2 * n);
    self->columns = self->rows + n;
    return self;
}

void
sx_lu_free(SxLu *self)
{
    g_clear_pointer(&self->sparse, sx_sparse_lu_free);
    g_free(self->entries);
    g_free(self->rows);
    g_free(self);
}

static gboolean
load_row(SxLu *self, guint i, const double *source)
{
    double *row = self->entries + i * self->n;
    double largest = 0;
    for (guint j = 0; j < self->n; j++) {
        row[j] = source[j] * self->scales[j];
        if (!isfinite(row[j]))
            return FALSE;
        largest = MAX(largest, fabs(row[j]));
    }
    self->row_factors[i] = largest >= DBL_MIN ? 1 / largest : 0;
    sx_vector_scale(self->n, row, self->row_factors[i]);
    self->work[i] = largest * self->row_factors[i];
    return TRUE;
}

static void
swap_indices(guint *order, guint a, guint b)
{
    guint kept = order[a];
    order[a] = order[b];
    order[b] = kept;
}

/* Brings the largest remaining entry to (k, k); FALSE if all are zero. */
static gboolean
choose_pivot(SxLu *self, guint k)
{
    guint n = self->n, row = k, column = k;
    for (guint i = k + 1; i < n; i++)
        row = self->work[i] > self->work[row] ? i : row;

    double largest = self->work[row];
    while (column + 1 < n && fabs(self->entries[row * n + column]) != largest)
        column++;
    if (row != k) {
        self->work[row] = self->work[k];
        sx_vector_swap(n, self->entries + k * n, self->entries + row * n, 1);
        swap_indices(self->rows, k, row);
    }
    if (column != k) {
        sx_vector_swap(n, self->entries + k, self->entries + column, n);
        swap_indices(self->columns, k, column);
    }
    return largest > 0;
}

static void
eliminate(SxLu *self, guint k)
{
    guint n = self->n;
    double cancellation = CANCELLATION(n) * DBL_EPSILON;
    const double *pivot_row = self->entries + k * n;
    for (guint i = k + 1; i < n; i++) {
        double *row = self->entries + i * n;
        if (row[k] == 0)
            continue;
        row[k] /= pivot_row[k];

        double factor = row[k], largest = 0;
        for (guint j = k + 1; j < n; j++) {
            double rest = row[j] - factor * pivot_row[j];
            row[j] = fabs(rest) <= cancellation * fabs(row[j]) ? 0 : rest;
            largest = MAX(fabs(row[j]), largest);
        }
        self->work[i] = largest;
    }
}

static void
start(SxLu *self, const double *scales)
{
    self->rank = 0;
    self->is_sparse = FALSE;
    for (guint i = 0; i < self->n; i++) {
        self->scales[i] = scales ? scales[i] : 1;
        self->rows[i] = self->columns[i] = i;
    }
}

gboolean
sx_lu_factor(SxLu *self, const double *matrix, const double *scales)
{
    start(self, scales);
    for (guint i = 0; i < self->n; i++) {
        if (!load_row(self, i, matrix + i * self->n))
            return FALSE;
    }
    while (self->rank < self->n && choose_pivot(self, self->rank))
        eliminate(self, self->rank++);
    return TRUE;
}

/* Writes the equilibrated @values. An unknown with an empty column is free: its own equation counts
 * as surplus, and gives way to a 1 on the diagonal. Returns FALSE if an entry is not finite. */
static gboolean
load_sparse(SxLu *self, const SxSparseMatrix *matrix, double *values)
{
    guint n = self->n;

    memset(self->work, 0, n * sizeof(double));
    for (guint j = 0, n_free = 0; j < n; j++) {
        gboolean is_empty = TRUE;

        for (int k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
            values[k] = matrix->values[k] * self->scales[j];
            if (!isfinite(values[k]))
                return FALSE;
            is_empty &= values[k] == 0;
            self->work[matrix->rows[k]] = MAX(self->work[matrix->rows[k]], fabs(values[k]));
        }
        self->columns[is_empty ? n - ++n_free : self->rank++] = j;
    }
    for (guint k = 0; k < n; k++) {
        guint i = self->columns[k];

        self->row_factors[i] = k < self->rank && self->work[i] >= DBL_MIN ? 1 / self->work[i] : 0;
    }
    for (int k = 0; k < matrix->starts[n]; k++)
        values[k] *= self->row_factors[matrix->rows[k]];
    for (guint position = self->rank; position < n; position++) {
        guint j = self->columns[position];

        for (int k = matrix->starts[j]; k < matrix->starts[j + 1]; k++)
            values[k] = matrix->rows[k] == (int)j;
    }
    return TRUE;
}

static gboolean
try_sparse(SxLu *self, const SxSparseMatrix *matrix, const double *scales)
{
    g_autofree double *values = g_new0(double, matrix->starts[self->n]);

    if (!self->sparse)
        self->sparse = sx_sparse_lu_new(self->n);
    start(self, scales);

    SxSparseMatrix scaled = {matrix->starts, matrix->rows, values};
    self->is_sparse = load_sparse(self, matrix, values) &&
                      sx_sparse_lu_factor(self->sparse, &scaled) &&
                      sx_sparse_lu_is_sound(self->sparse, &scaled);
    return self->is_sparse;
}

gboolean
sx_lu_factor_sparse(SxLu *self, const SxSparseMatrix *matrix, const double *scales)
{
    guint n = self->n;

    if (n >= LEAST_SPARSE_SIZE && matrix->starts[n] <= MOST_SPARSE_SHARE * n * n &&
        try_sparse(self, matrix, scales))
        return TRUE;
    sx_sparse_matrix_expand(n, matrix, self->entries);
    return sx_lu_factor(self, self->entries, scales);
}

guint
sx_lu_rank(const SxLu *self)
{
    return self->rank;
}

guint
sx_lu_unknown(const SxLu *self, guint position)
{
    return self->columns[position];
}

void
sx_lu_solve(SxLu *self, const double *right_side, double *solution)
{
    guint n = self->n;
    double *y = self->work;
    if (self->is_sparse) {
        for (guint i = 0; i < n; i++)
            y[i] = self->row_factors[i] > 0 ? right_side[i] * self->row_factors[i] : 0;
        sx_sparse_lu_solve(self->sparse, y);
        for (guint i = 0; i < n; i++)
            solution[i] = y[i] * self->scales[i];
        return;
    }
    for (guint i = 0; i < self->rank; i++) {
        y[i] = right_side[self->rows[i]] * self->row_factors[self->rows[i]];
        for (guint j = 0; j < i; j++)
            y[i] -= self->entries[i * n + j] * y[j];
    }
    for (guint i = self->rank; i-- > 0;) {
        for (guint j = i + 1; j < self->rank; j++)
            y[i] -= self->entries[i * n + j] * y[j];
        y[i] /= self->entries[i * n + i];
    }
    for (guint i = 0; i < n; i++)
        solution[self->columns[i]] = i < self->rank ? y[i] * self->scales[self->columns[i]] : 0;
}

/* Takes from the solutions for the unknown at @position those for the others from @first to @end.
 */
static void
substitute(const SxLu *self, guint position, guint first, guint end, double *rows)
{
    gsize n = self->n;

    for (guint j = first; j < end; j++) {
        double entry = self->entries[position * n + j];

        if (entry != 0)
            sx_vector_add_scaled(n, rows + self->columns[position] * n, -entry,
                                 rows + self->columns[j] * n);
    }
}

/* Solves for all right sides at once, so that each zero of the factors is passed over once. */
static void
invert_dense(const SxLu *self, double *rows)
{
    gsize n = self->n;

    for (guint i = 0; i < self->rank; i++) {
        rows[self->columns[i] * n + self->rows[i]] = self->row_factors[self->rows[i]];
        substitute(self, i, 0, i, rows);
    }
    for (guint i = self->rank; i-- > 0;) {
        substitute(self, i, i + 1, self->rank, rows);
        for (gsize j = 0; j < n; j++)
            rows[self->columns[i] * n + j] /= self->entries[i * n + i];
    }
    for (gsize i = 0; i < n; i++)
        sx_vector_scale(self->n, rows + i * n, self->scales[i]);
}

void
sx_lu_invert(SxLu *self, double *columns)
{
    gsize n = self->n;
    memset(columns, 0, sizeof(double) * n * n);
    if (self->is_sparse) {
        for (gsize j = 0; j < n; j++) {
            columns[j * n + j] = 1;
            sx_lu_solve(self, columns + j * n, columns + j * n);
        }
        return;
    }
    invert_dense(self, columns);
    for (gsize i = 0; i < n; i++) {
        for (gsize j = 0; j < i; j++)
            sx_vector_swap(1, &columns[i * n + j], &columns[j * n + i], 1);
    }
}
