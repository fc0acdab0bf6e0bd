/* Orthogonal iteration: a basis is carried through the factors, and made orthonormal again after
 * each. In that basis the product becomes block triangular wherever its eigenvalues differ much in
 * size, and each block is multiplied out with a scale of its own. What a single factor has lost to
 * rounding stays lost. */
#include "numerics/matrix-product.h"

#include "numerics/vector.h"

#include <string.h>

#define N_PASSES 3
#define DECOUPLED 1e-10
#define LEAST_MODULUS 1e-300

void
sx_matrix_multiply(guint rows, guint inner, guint columns, const double *a, const double *b,
                   double *product)
{
    memset(product, 0, (gsize)rows * columns * sizeof(double));
    for (gsize i = 0; i < rows; i++) {
        for (gsize k = 0; k < inner; k++)
            sx_vector_add_scaled(columns, product + i * columns, a[i * inner + k], b + k * columns);
    }
}

static void
set_identity(guint n, double *matrix)
{
    for (guint k = 0; k < n * n; k++)
        matrix[k] = k % (n + 1) == 0;
}

static void
rotate(guint n, double *a, double *b, gsize stride, double cosine, double sine)
{
    for (gsize k = 0; k < n * stride; k += stride) {
        double first = a[k];

        a[k] = cosine * first + sine * b[k];
        b[k] = cosine * b[k] - sine * first;
    }
}

/* QR by Givens rotations, which needs no full rank. @matrix becomes R. */
static void
triangulate(guint n, double *matrix, double *basis)
{
    set_identity(n, basis);
    for (guint j = 0; j < n; j++) {
        for (guint i = j + 1; i < n; i++) {
            double a = matrix[j * n + j], b = matrix[i * n + j], length = sqrt(a * a + b * b);

            if (length == 0)
                continue;
            rotate(n, matrix + j * n, matrix + i * n, 1, a / length, b / length);
            rotate(n, basis + j, basis + i, n, a / length, b / length);
            matrix[i * n + j] = 0;
        }
    }
}

static gboolean
splits_before(guint n, const double *turn, guint index)
{
    for (guint i = index; i < n; i++) {
        if (sx_vector_max_norm(index, turn + i * n) > DECOUPLED)
            return FALSE;
    }
    return TRUE;
}

/* Of the diagonal block of @size rows that @triangles, which are n wide, point at. */
static gboolean
solve_block(guint n, const double *triangles, guint count, guint size, double complex *logarithms)
{
    guint cells = size * size;
    g_autofree double *product = g_new(double, 3 * cells);
    double *block = product + cells, *next = block + cells, scale = 0;

    set_identity(size, product);
    for (gsize k = 0; k < count; k++) {
        for (gsize i = 0; i < size; i++)
            memcpy(block + i * size, triangles + (k * n + i) * n, size * sizeof(double));
        sx_matrix_multiply(size, size, size, block, product, next);

        double largest = fmax(sx_vector_max_norm(cells, next), LEAST_MODULUS);
        for (guint i = 0; i < cells; i++)
            product[i] = next[i] / largest;
        scale += log(largest);
    }
    if (!isfinite(scale) || !sx_eigen_solve(size, product, NULL, logarithms, NULL))
        return FALSE;
    for (guint i = 0; i < size; i++)
        logarithms[i] =
            CMPLX(scale + log(fmax(cabs(logarithms[i]), LEAST_MODULUS)), carg(logarithms[i]));
    return TRUE;
}

static int
compare_real_parts(gconstpointer a, gconstpointer b, gpointer data)
{
    double p = creal(*(const double complex *)a), q = creal(*(const double complex *)b);

    return (p < q) - (p > q);
}

gboolean
sx_matrix_product_eigenvalues(guint n, const double *factors, guint count,
                              double complex *logarithms)
{
    gsize cells = (gsize)n * n;
    g_autofree double *triangles = g_new(double, (count + 3) * cells);
    double *turn = triangles + count * cells, *basis = turn + cells, *inverse = basis + cells;

    set_identity(n, basis);
    for (guint pass = 0; pass < N_PASSES; pass++) {
        for (gsize i = 0; i < n; i++) {
            for (gsize j = 0; j < n; j++)
                inverse[i * n + j] = basis[j * n + i];
        }
        for (gsize k = 0; k < count; k++) {
            sx_matrix_multiply(n, n, n, factors + k * cells, basis, triangles + k * cells);
            triangulate(n, triangles + k * cells, basis);
        }
    }
    /* The last factor leads back to the basis from which the pass set out. */
    sx_matrix_multiply(n, n, n, inverse, basis, turn);
    for (guint first = 0, end = 1; end <= n; end++) {
        if (!splits_before(n, turn, end))
            continue;
        if (!solve_block(n, triangles + first * (n + 1), count + 1, end - first,
                         logarithms + first))
            return FALSE;
        first = end;
    }
    g_qsort_with_data(logarithms, (int)n, sizeof *logarithms, compare_real_parts, NULL);
    return TRUE;
}
