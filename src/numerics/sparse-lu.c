#include "numerics/sparse-lu.h"

#include <string.h>
#include <suitesparse/klu.h>

/* Pivots are chosen anew once the old ones let the entries grow by more than this factor. */
#define MOST_GROWTH 100

struct SxSparseLu {
    int n;
    klu_common common;
    klu_symbolic *ordering; /* NULL until there has been a matrix */
    klu_numeric *factors;   /* NULL if that was singular */

    /* The pattern that the ordering was chosen for. */
    int *starts;
    int *rows;
};

SxSparseLu *
sx_sparse_lu_new(guint n)
{
    SxSparseLu *self = g_new0(SxSparseLu, 1);

    self->n = (int)n;
    self->starts = g_new0(int, n + 1);
    klu_defaults(&self->common);
    self->common.scale = -1;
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

/* Factoring with the last pivots allocates nothing, which matters most for a tiny matrix. Returns
 * whether they still give accurate factors. */
static gboolean
reuse_pivots(SxSparseLu *self, const SxSparseMatrix *matrix)
{
    return self->factors &&
           klu_refactor(matrix->starts, matrix->rows, matrix->values, self->ordering, self->factors,
                        &self->common) &&
           klu_rcond(self->ordering, self->factors, &self->common) && self->common.rcond > 0 &&
           klu_rgrowth(matrix->starts, matrix->rows, matrix->values, self->ordering, self->factors,
                       &self->common) &&
           self->common.rgrowth * MOST_GROWTH > 1;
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

void
sx_sparse_lu_solve(SxSparseLu *self, double *vector)
{
    klu_solve(self->ordering, self->factors, self->n, 1, vector, &self->common);
}
