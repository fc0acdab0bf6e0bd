#include "numerics/sparse-lu.h"

#include <string.h>
#include <suitesparse/klu.h>

/* Pivots are chosen anew once the old ones let the entries grow by more than this factor. */
#define MOST_GROWTH 100

/* Of the largest entry in its column, for the diagonal one to be taken. */
#define LEAST_PIVOT_SHARE 0.1

#define LEAST_PIVOT_RATIO 1e-10

struct SxSparseLu {
    int n;
    klu_common common;
    klu_symbolic *ordering; /* NULL until there has been a matrix */
    klu_numeric *factors;   /* NULL if that was singular */

    /* The pattern that the ordering was chosen for. */
    int *starts;
    int *rows;
};

void
sx_sparse_matrix_expand(guint n, const SxSparseMatrix *self, double *dense)
{
    memset(dense, 0, sizeof(double) * n * n);
    for (guint j = 0; j < n; j++) {
        for (int k = self->starts[j]; k < self->starts[j + 1]; k++)
            dense[(gsize)self->rows[k] * n + j] = self->values[k];
    }
}

/* Curtis, Powell and Reid's greedy method: each colour in turn takes all the columns that it can.
 */
guint
sx_sparse_matrix_colour(guint n, const SxSparseMatrix *self, guint *colours)
{
    g_autofree guint *taken = g_new0(guint, n + 1); /* by row: 1 + the last colour to have it */
    guint count = 0;

    for (guint j = 0; j < n; j++)
        colours[j] = G_MAXUINT;
    for (guint left = n; left > 0; count++) {
        for (guint j = 0; j < n; j++) {
            int next = self->starts[j];

            if (colours[j] != G_MAXUINT)
                continue;
            while (next < self->starts[j + 1] && taken[self->rows[next]] != count + 1)
                next++;
            if (next < self->starts[j + 1])
                continue;
            for (int k = self->starts[j]; k < next; k++)
                taken[self->rows[k]] = count + 1;
            colours[j] = count;
            left--;
        }
    }
    return count;
}

SxSparseLu *
sx_sparse_lu_new(guint n)
{
    SxSparseLu *self = g_new0(SxSparseLu, 1);

    self->n = (int)n;
    self->starts = g_new0(int, n + 1);
    klu_defaults(&self->common);
    self->common.scale = -1;
    self->common.tol = LEAST_PIVOT_SHARE;
    return self;
}

void
sx_sparse_lu_free(SxSparseLu *self)
{
    klu_free_numeric(&self->factors, &self->common);
    klu_free_symbolic(&self->ordering, &self->common);
    g_free(self->starts);
    g_free(self->rows);
    g_free(self);
}

/* Choosing an ordering costs more than factoring, so it is kept while the pattern stays. */
static void
update_ordering(SxSparseLu *self, const SxSparseMatrix *matrix)
{
    gsize start_bytes = (self->n + 1) * sizeof(int);
    gsize row_bytes = matrix->starts[self->n] * sizeof(int);

    if (self->ordering && self->rows && memcmp(self->starts, matrix->starts, start_bytes) == 0 &&
        memcmp(self->rows, matrix->rows, row_bytes) == 0)
        return;
    memcpy(self->starts, matrix->starts, start_bytes);
    g_free(self->rows);
    self->rows = g_memdup2(matrix->rows, row_bytes);
    klu_free_numeric(&self->factors, &self->common);
    klu_free_symbolic(&self->ordering, &self->common);
    self->ordering = klu_analyze(self->n, matrix->starts, matrix->rows, &self->common);
}

static gboolean
check_pivots(SxSparseLu *self, const SxSparseMatrix *matrix)
{
    return klu_rcond(self->ordering, self->factors, &self->common) && self->common.rcond > 0 &&
           klu_rgrowth(matrix->starts, matrix->rows, matrix->values, self->ordering, self->factors,
                       &self->common) &&
           self->common.rgrowth * MOST_GROWTH > 1;
}

/* Factoring with the last pivots allocates nothing, which matters most for a tiny matrix. Returns
 * whether they still give accurate factors. */
static gboolean
reuse_pivots(SxSparseLu *self, const SxSparseMatrix *matrix)
{
    return self->factors &&
           klu_refactor(matrix->starts, matrix->rows, matrix->values, self->ordering, self->factors,
                        &self->common) &&
           check_pivots(self, matrix);
}

gboolean
sx_sparse_lu_factor(SxSparseLu *self, const SxSparseMatrix *matrix)
{
    update_ordering(self, matrix);
    if (reuse_pivots(self, matrix))
        return TRUE;
    klu_free_numeric(&self->factors, &self->common);
    self->factors =
        klu_factor(matrix->starts, matrix->rows, matrix->values, self->ordering, &self->common);
    return self->factors != NULL;
}

gboolean
sx_sparse_lu_is_sound(SxSparseLu *self, const SxSparseMatrix *matrix)
{
    return check_pivots(self, matrix) && self->common.rcond > LEAST_PIVOT_RATIO;
}

static gboolean
is_odd(int n, const int *permutation)
{
    g_autofree guint8 *seen = g_new0(guint8, n);
    gboolean odd = FALSE;

    for (int first = 0; first < n; first++) {
        for (int i = permutation[first]; !seen[first] && i != first; i = permutation[i]) {
            seen[i] = TRUE;
            odd = !odd;
        }
    }
    return odd;
}

gboolean
sx_sparse_lu_has_negative_determinant(const SxSparseLu *self)
{
    const double *pivots = self->factors->Udiag;
    gboolean negative = is_odd(self->n, self->factors->Pnum) != is_odd(self->n, self->ordering->Q);

    for (int i = 0; i < self->n; i++)
        negative ^= pivots[i] < 0;
    return negative;
}

void
sx_sparse_lu_solve(SxSparseLu *self, double *vector)
{
    klu_solve(self->ordering, self->factors, self->n, 1, vector, &self->common);
}
