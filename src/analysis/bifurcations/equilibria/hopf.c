/* Kuznetsov's projection formula, with A q = iω q, pᵀA = iω pᵀ and pᵀq = 1:
 *
 *     2ω l₁ = Re pᵀ[C(q, q, q̄) − 2 B(q, A⁻¹B(q, q̄)) + B(q̄, (2iω − A)⁻¹B(q, q))].
 *
 * B and C are central differences of the exact Jacobian, at the step where they agree best with
 * those at the next. A coefficient within that disagreement of 0 passes for degenerate.
 *
 * With delays the formula stays, but in the row of a delayed value exp(λτ) stands for λ. For a map
 * with the multiplier μ, 1 stands for 0, μ² for 2iω, and the sum is divided by 2μ. At μ = −1 it is
 * divided by −6 instead, which gives minus the cubic coefficient of the doubling. */
#include "analysis/bifurcations/equilibria/hopf.h"

#include "numerics/complex-lu.h"

#include <math.h>

#define FIRST_STEP 1e-2
#define STEP_RATIO 3.0
#define N_STEPS 14
#define ROUNDING 1e-14
#define CANCELLATION 1e-9
#define SAFETY 10
#define RESONANT 1e-6

/* With delays, these shares of the frequency keep a matrix regular: beside the critical root, and
 * beside 0, which is a root if a total is conserved. */
#define BESIDE_ROOT 1e-12
#define BESIDE_ZERO 1e-7

typedef struct {
    guint n;
    const double *state;
    double frequency;
    SxJacobianFunction jacobian;
    gpointer data;
    double *matrix;
    double complex *right;
    double complex *left;
    const SxLinearDelayEquation *delayed; /* NULL without delays */
    const double *units;                  /* or NULL */
    double complex multiplier;            /* of a map; else 0 */
} Hopf;

static gboolean
is_delayed(const Hopf *self, guint variable)
{
    return self->delayed && variable >= self->delayed->n_own;
}

static double
get_delay(const Hopf *self, guint variable)
{
    return self->delayed->delays[variable - self->delayed->n_own];
}

/* Replaces @vector by (@shift − A)⁻¹ @vector, or by the same for the transpose of A. */
static gboolean
apply_resolvent(const Hopf *self, double complex shift, gboolean transposed, double complex *vector)
{
    guint n = self->n;
    g_autofree double complex *shifted = g_new(double complex, (gsize)n *n);

    for (guint i = 0; i < n * n; i++)
        shifted[i] = -self->matrix[transposed ? i % n * n + i / n : i];
    for (guint i = 0; i < n; i++)
        shifted[i * (n + 1)] += is_delayed(self, i) ? cexp(shift * get_delay(self, i)) : shift;
    return sx_complex_lu_solve(n, shifted, vector);
}

/* By inverse iteration. */
static gboolean
find_eigenvectors_with_delays(Hopf *self)
{
    double complex value = CMPLX(0, self->frequency), product = 0;

    for (guint i = 0; i < self->n; i++)
        self->right[i] = self->left[i] = 1 + sin(1.0 + i * i) / 2;
    for (guint k = 0; k < 2; k++) {
        if (!apply_resolvent(self, value * (1 + BESIDE_ROOT), FALSE, self->right) ||
            !apply_resolvent(self, value * (1 + BESIDE_ROOT), TRUE, self->left))
            return FALSE;
        sx_eigen_normalise(self->n, self->right);
        sx_eigen_normalise(self->n, self->left);
    }
    for (guint i = 0; i < self->n; i++)
        product +=
            self->left[i] * self->right[i] *
            (is_delayed(self, i) ? get_delay(self, i) * cexp(value * get_delay(self, i)) : 1);
    for (guint i = 0; i < self->n; i++)
        self->left[i] /= product;
    return TRUE;
}

static gboolean
find_eigenvectors(Hopf *self)
{
    guint n = self->n;
    g_autofree double *transposed = g_new(double, (gsize)n *n);
    double complex value = self->multiplier != 0 ? self->multiplier - 1 : CMPLX(0, self->frequency);
    double complex product = 0;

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
    double complex mu = self->multiplier, divisor = mu == -1  ? -6
                                                    : mu != 0 ? 2 * mu
                                                              : 2 * self->frequency;

    if (!differentiate(self, step, second, third))
        return none;
    for (guint i = 0; i < n * n; i++) {
        mean[i / n] += second[i] * conj(self->right[i % n]);
        harmonic[i / n] += second[i] * self->right[i % n];
    }
    if (!apply_resolvent(self, CMPLX(0, self->delayed ? BESIDE_ZERO * self->frequency : 0), FALSE,
                         mean) ||
        !apply_resolvent(self, mu != 0 ? mu * mu - 1 : CMPLX(0, 2 * self->frequency), FALSE,
                         harmonic))
        return none;
    for (guint i = 0; i < n * n; i++) {
        double complex left = self->left[i / n] / divisor;
        double complex term = left * (third[i] * self->right[i % n] + 2 * second[i] * mean[i % n] +
                                      conj(second[i]) * harmonic[i % n]);

        sum.value += creal(term);
        sum.noise += CANCELLATION * cabs(term) +
                     ROUNDING * cabs(left * self->matrix[i] * self->right[i % n]) / (step * step);
    }
    return sum;
}

static SxTestValue
find_coefficient(Hopf self)
{
    guint n = self.n;
    g_autofree double *matrix = g_new(double, (gsize)n *n);
    g_autofree double complex *vectors = g_new(double complex, 2 * n);
    SxTestValue best = {NAN, INFINITY};
    double coarse = NAN, before = NAN;

    self.matrix = matrix;
    self.right = vectors;
    self.left = vectors + n;
    if (!self.jacobian(self.state, matrix, self.data) ||
        !(self.delayed ? find_eigenvectors_with_delays(&self) : find_eigenvectors(&self)))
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

    double square = self.units ? 0 : 1;
    for (guint i = 0; self.units && i < n; i++)
        square += is_delayed(&self, i) ? 0 : pow(self.units[i] * cabs(self.right[i]), 2);
    return (SxTestValue){best.value / square, SAFETY * best.noise / square};
}

SxTestValue
sx_hopf_coefficient(guint n, const double *state, double frequency, SxJacobianFunction jacobian,
                    gpointer data)
{
    return find_coefficient((Hopf){n, state, frequency, jacobian, data});
}

SxTestValue
sx_hopf_coefficient_with_delays(const SxLinearDelayEquation *equation, const double *state,
                                double frequency, const double *units, SxJacobianFunction jacobian,
                                gpointer data)
{
    return find_coefficient(
        (Hopf){equation->n, state, frequency, jacobian, data, .delayed = equation, .units = units});
}

SxTestValue
sx_hopf_coefficient_in_units(guint n, const double *state, double frequency, const double *units,
                             SxJacobianFunction jacobian, gpointer data)
{
    return find_coefficient((Hopf){n, state, frequency, jacobian, data, .units = units});
}

SxTestValue
sx_hopf_coefficient_of_map(guint n, const double *state, double complex multiplier,
                           const double *units, SxJacobianFunction jacobian, gpointer data)
{
    /* At a strong resonance the normal form has other terms. */
    if (multiplier != -1 &&
        !(cabs(cpow(multiplier, 3) - 1) > RESONANT && cabs(cpow(multiplier, 4) - 1) > RESONANT))
        return (SxTestValue){NAN, INFINITY};
    return find_coefficient(
        (Hopf){n, state, 0, jacobian, data, .units = units, .multiplier = multiplier});
}

SxCriticality
sx_hopf_criticality(SxTestValue coefficient)
{
    if (!(fabs(coefficient.value) > coefficient.noise))
        return SX_CRITICALITY_DEGENERATE;
    return coefficient.value < 0 ? SX_CRITICALITY_SUPERCRITICAL : SX_CRITICALITY_SUBCRITICAL;
}
