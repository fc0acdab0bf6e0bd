/* Solves linear systems whose matrix is mostly zeros, by KLU. It suits a series of matrices that
 * share their pattern, as those of Newton's method do. The caller scales the matrix. */
#pragma once

#include <glib.h>

/* A square matrix in compressed columns. */
typedef struct {
    int *starts; /* where each column begins in the next two, and where the last one ends */
    int *rows;
    double *values;
} SxSparseMatrix;

/* Writes all @n × @n entries, row by row. */
void sx_sparse_matrix_expand(guint n, const SxSparseMatrix *self, double *dense);

/* Gives each column a colour, from 0 on, such that columns of one colour share no row. Returns how
 * many there are. */
guint sx_sparse_matrix_colour(guint n, const SxSparseMatrix *self, guint *colours);

typedef struct SxSparseLu SxSparseLu;

SxSparseLu *sx_sparse_lu_new(guint n);
void sx_sparse_lu_free(SxSparseLu *self);

/* Returns FALSE, and leaves nothing to solve with, if @matrix is singular. */
gboolean sx_sparse_lu_factor(SxSparseLu *self, const SxSparseMatrix *matrix);

/* Whether the factors of @matrix show it far from singular, and have not magnified its rounding. */
gboolean sx_sparse_lu_is_sound(SxSparseLu *self, const SxSparseMatrix *matrix);

/* Of the matrix that was last factored. */
gboolean sx_sparse_lu_has_negative_determinant(const SxSparseLu *self);

/* Replaces the right side in @vector by the solution. */
void sx_sparse_lu_solve(SxSparseLu *self, double *vector);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSparseLu, sx_sparse_lu_free)
