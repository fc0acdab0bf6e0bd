/* Kuznetsov's projection formula, with A q = iω q, pᵀA = iω pᵀ and pᵀq = 1:
 *
 *     2ω l₁ = Re pᵀ[C(q, q, q̄) − 2 B(q, A⁻¹B(q, q̄)) + B(q̄, (2iω − A)⁻¹B(q, q))].
 *
 * B and C are central differences of the exact Jacobian, at the step where they agree best with
 * those at the next. A coefficient within that disagreement of 0 passes for degenerate. */
#include "analysis/bifurcations/equilibria/hopf.h"

#include "numerics/eigen.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

#define FIRST_STEP 1e-2
#define STEP_RATIO 3.0
#define N_STEPS 14
#define ROUNDING 1e-14
#define CANCELLATION 1e-9
#define SAFETY 10

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_permutation, gsl_permutation_free)

typedef struct {
    guint n;
    const double *state;
    double frequency;
    SxJacobianFunction jacobian;
    gpointer data;
    double *matrix;
    double complex *right;
    double complex *left;
} Hopf;

static gboolean
find_eigenvectors(Hopf *self)
{
    guint n = self->n;
    g_autofree double *transposed = g_new(double, (gsize)n *n);
    double complex value = CMPLX(0, self->frequency), product = 0;

    for (guint i = 0; i < n * n; i++)
        transposed[i] = self->matrix[i % n * n + i / n];
    if (!sx_eigen_find_vector(n, self->matrix, value, self->right) ||
        !sx_eigen_find_vector(n, transposed, value, self->left))
        return FALSE;
    for (guint i = 0; i < n; i++)
        product += self->left[i] * self->right[i];
    for (guint i = 0; i < n; i++)
        self->left[i] /= product;
    return TRUE;
}

/* Replaces @vector by (@shift − A)⁻¹ @vector. */
static gboolean
apply_resolvent(const Hopf *self, double complex shift, double complex *vector)
{
    guint n = self->n;
    g_autofree double complex *shifted = g_new(double complex, (gsize)n *n);
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc(n);
    gsl_matrix_complex_view a = gsl_matrix_complex_view_array((double *)shifted, n, n);
    gsl_vector_complex_view x = gsl_vector_complex_view_array((double *)vector, n);
    int sign = 0;

    for (guint i = 0; i < n * n; i++)
        shifted[i] = (i % (n + 1) == 0 ? shift : 0) - self->matrix[i];
    gsl_linalg_complex_LU_decomp(&a.matrix, order, &sign);
    for (guint i = 0; i < n; i++) {
        if (shifted[i * (n + 1)] == 0)
            return FALSE;
    }
    return gsl_linalg_complex_LU_svx(&a.matrix, order, &x.vector) == GSL_SUCCESS;
}

/* Adds up the matrices B(q, ·) and C(q, q̄, ·). */
static gboolean
differentiate(const Hopf *self, double step, double complex *second, double *third)
{
    const double complex directions[] = {1, -1, CMPLX(0, 1), CMPLX(0, -1)};
    guint n = self->n;
    g_autofree double *state = g_new(double, n);
    g_autofree double *matrix = g_new(double, (gsize)n *n);

    for (guint k = 0; k < G_N_ELEMENTS(directions); k++) {
        for (guint i = 0; i < n; i++)
            state[i] = self->state[i] + step * creal(conj(directions[k]) * self->right[i]);
        if (!self->jacobian(state, matrix, self->data))
            return FALSE;
        for (guint i = 0; i < n * n; i++) {
            second[i] += directions[k] * (matrix[i] - self->matrix[i]) / (2 * step);
            third[i] += (matrix[i] - self->matrix[i]) / (step * step);
        }
    }
    return TRUE;
}

/* The coefficient by differences of size @step. The noise is that of rounding alone. */
static SxTestValue
estimate(const Hopf *self, double step)
{
    guint n = self->n;
    g_autofree double complex *second = g_new0(double complex, (gsize)n *n);
    g_autofree double *third = g_new0(double, (gsize)n *n);
    g_autofree double complex *mean = g_new0(double complex, n);
    g_autofree double complex *harmonic = g_new0(double complex, n);
    SxTestValue sum = {0, 0}, none = {NAN, NAN};

    if (!differentiate(self, step, second, third))
        return none;
    for (guint i = 0; i < n * n; i++) {
        mean[i / n] += second[i] * conj(self->right[i % n]);
        harmonic[i / n] += second[i] * self->right[i % n];
    }
    if (!apply_resolvent(self, 0, mean) ||
        !apply_resolvent(self, CMPLX(0, 2 * self->frequency), harmonic))
        return none;
    for (guint i = 0; i < n * n; i++) {
        double complex left = self->left[i / n] / (2 * self->frequency);
        double complex term = left * (third[i] * self->right[i % n] + 2 * second[i] * mean[i % n] +
                                      conj(second[i]) * harmonic[i % n]);

        sum.value += creal(term);
        sum.noise += CANCELLATION * cabs(term) +
                     ROUNDING * cabs(left * self->matrix[i] * self->right[i % n]) / (step * step);
    }
    return sum;
}

SxTestValue
sx_hopf_coefficient(guint n, const double *state, double frequency, SxJacobianFunction jacobian,
                    gpointer data)
{
    g_autofree double *matrix = g_new(double, (gsize)n *n);
    g_autofree double complex *vectors = g_new(double complex, 2 * n);
    Hopf self = {n, state, frequency, jacobian, data, matrix, vectors, vectors + n};
    SxTestValue best = {NAN, INFINITY};
    double coarse = NAN, before = NAN;

    if (!jacobian(state, matrix, data) || !find_eigenvectors(&self))
        return best;
    for (guint k = 0; k < N_STEPS; k++) {
        SxTestValue fine = estimate(&self, FIRST_STEP / pow(STEP_RATIO, k));
        double extrapolated = fine.value + (fine.value - coarse) / (STEP_RATIO * STEP_RATIO - 1);
        double error = fabs(extrapolated - before) + fine.noise;

        if (error < best.noise)
            best = (SxTestValue){extrapolated, error};
        if (fine.noise > best.noise)
            break;
        coarse = fine.value;
        before = extrapolated;
    }
    return (SxTestValue){best.value, SAFETY * best.noise};
}

SxCriticality
sx_hopf_criticality(SxTestValue coefficient)
{
    if (!(fabs(coefficient.value) > coefficient.noise))
        return SX_CRITICALITY_DEGENERATE;
    return coefficient.value < 0 ? SX_CRITICALITY_SUPERCRITICAL : SX_CRITICALITY_SUBCRITICAL;
}
