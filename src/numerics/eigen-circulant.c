/* Each Fourier mode of a ring of equal cells has a small eigenproblem of its own, as in Turing's
 * analysis. Cells count as equal if they differ by little more than rounding, and their mean is
 * taken, which is right to first order in the differences. */
#include "numerics/eigen-structures.h"
#include "numerics/eigen.h"
#include "numerics/vector.h"

#include <lapack.h>

#define MOST_KINDS 8
#define SAME 1e-11 /* of the largest entry between two kinds */

typedef struct {
    guint n_kinds;
    guint n_cells;
    double *stencils;      /* for each pair of kinds, the entry at each distance round the ring */
    double complex *roots; /* of unity */
} Ring;

static gboolean
find_stencil(const double *block, gsize gap, guint n_cells, double *stencil)
{
    double allowed = SAME * sx_vector_max_norm(n_cells, block);

    memset(stencil, 0, n_cells * sizeof *stencil);
    for (gsize i = 1; i < n_cells; i++) {
        for (gsize d = 0, j = i; d < n_cells; d++, j = j + 1 < n_cells ? j + 1 : 0) {
            double difference = block[i * gap + j] - block[d];

            if (!(fabs(difference) <= allowed))
                return FALSE;
            stencil[d] += difference;
        }
    }
    for (guint d = 0; d < n_cells; d++)
        stencil[d] = block[d] + stencil[d] / n_cells;
    return TRUE;
}

static gboolean
find_stencils(Ring *self, guint n, const double *matrix)
{
    gsize kinds = self->n_kinds, cells = self->n_cells;

    for (gsize k = 0; k < kinds * kinds; k++) {
        const double *block = matrix + k / kinds * cells * n + k % kinds * cells;

        if (!find_stencil(block, n, self->n_cells, self->stencils + k * cells))
            return FALSE;
    }
    return TRUE;
}

/* It is exactly real if the coupling is the same in both directions. */
static double complex
transform(const Ring *self, const double *stencil, gsize mode)
{
    gsize m = self->n_cells;
    double real = stencil[0], imaginary = 0;

    for (gsize d = 1; 2 * d <= m; d++) {
        double complex root = self->roots[mode * d % m];

        real += (2 * d < m ? stencil[d] + stencil[m - d] : stencil[d]) * creal(root);
        imaginary += (stencil[d] - stencil[m - d]) * cimag(root);
    }
    return CMPLX(real, 2 * mode == m ? 0 : imaginary);
}

static gboolean
solve_mode(const Ring *self, guint mode, double complex *values, double complex *vectors)
{
    double complex columns[MOST_KINDS * MOST_KINDS], workspace[4 * MOST_KINDS];
    double real[MOST_KINDS * MOST_KINDS];
    lapack_int k = (lapack_int)self->n_kinds, n_workspace = G_N_ELEMENTS(workspace), status = 0;
    gboolean is_real = TRUE;

    for (lapack_int entry = 0; entry < k * k; entry++) {
        double complex value = transform(self, self->stencils + (gsize)entry * self->n_cells, mode);

        columns[entry % k * k + entry / k] = value;
        real[entry] = creal(value);
        is_real &= cimag(value) == 0;
    }
    if (is_real)
        return sx_eigen_solve(self->n_kinds, real, NULL, values, vectors);
    LAPACK_zgeev("N", "V", &k, columns, &k, values, NULL, &k, vectors, &k, workspace, &n_workspace,
                 real, &status);
    return status == 0;
}

/* A wave that runs the other way has the conjugate value. Where that is the same, the two give a
 * standing cosine and sine. */
static void
write_wave(const Ring *self, guint mode, const double complex *amplitudes, gboolean stands,
           gboolean is_reversed, double complex *vector)
{
    for (gsize kind = 0; kind < self->n_kinds; kind++) {
        for (gsize i = 0; i < self->n_cells; i++) {
            double complex wave = amplitudes[kind] * self->roots[mode * i % self->n_cells];

            if (stands)
                *vector++ = is_reversed ? cimag(wave) : creal(wave);
            else
                *vector++ = is_reversed ? conj(wave) : wave;
        }
    }
}

static gboolean
solve_ring(const Ring *self, double complex *values, double complex *vectors)
{
    gsize n = (gsize)self->n_kinds * self->n_cells, done = 0;

    for (guint mode = 0; 2 * mode <= self->n_cells; mode++) {
        double complex own[MOST_KINDS], amplitudes[MOST_KINDS * MOST_KINDS];
        guint directions = mode == 0 || 2 * mode == self->n_cells ? 1 : 2;

        if (!solve_mode(self, mode, own, amplitudes))
            return FALSE;
        for (gsize k = 0; k < (gsize)self->n_kinds * directions; k++, done++) {
            double complex value = own[k / directions];

            values[done] = k % directions ? conj(value) : value;
            if (vectors)
                write_wave(self, mode, amplitudes + k / directions * self->n_kinds,
                           cimag(value) == 0, k % directions != 0, vectors + done * n);
        }
    }
    return TRUE;
}

gboolean
sx_eigen_solve_circulant(guint n, const double *matrix, double complex *values,
                         double complex *vectors)
{
    g_autofree double *stencils = g_new0(double, (gsize)MOST_KINDS *n);
    g_autofree double complex *roots = g_new0(double complex, n);

    for (guint kinds = 1; kinds <= MOST_KINDS; kinds++) {
        Ring ring = {kinds, n / kinds, stencils, roots};

        if (n % kinds != 0 || !find_stencils(&ring, n, matrix))
            continue;
        for (guint i = 0; i < ring.n_cells; i++)
            roots[i] = CMPLX(cos(2 * G_PI * i / ring.n_cells), sin(2 * G_PI * i / ring.n_cells));
        return solve_ring(&ring, values, vectors);
    }
    return FALSE;
}
