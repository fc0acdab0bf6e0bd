/* Minimally augmented systems: the equations of an equilibrium, and one more.
 *
 *   fold      the smallest singular value σ = wᵀA v of the Jacobian A
 *   Hopf      the sum of the two eigenvalues that come nearest to cancelling; it is smooth through
 *             a Bogdanov–Takens point, though they are not
 *             With delays the frequency is an unknown instead; see root-tests.h
 *   invasion  the absent variable's growth
 *   crossing  σ and wᵀ∂f/∂p, in place of wᵀf, whose gradient vanishes where branches cross
 *
 * The vectors are found afresh at each point, so nothing depends on the path to it. Second
 * derivatives are differences of the exact Jacobian; they steer Newton's method, and do not
 * affect where it ends. */
#include "analysis/bifurcations/equilibria/defining-system.h"

#include "analysis/bifurcations/delays/root-tests.h"
#include "numerics/vector.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#define DIFFERENCE 1e-5 /* of the box, or of a smaller population */
#define LEAST_DIFFERENCE 1e-8
#define TANGENT_NOISE 1e-8
#define PRODUCT_NOISE 1e-14 /* of the square of the largest eigenvalue */
#define NEGLIGIBLE 1e-7     /* of the largest derivative */
#define SVD_WORK 30         /* times n³ */

/* The singular value decomposition of a square matrix. Each vector is a row, and has room for the
 * parameters. */
typedef struct {
    guint m;
    guint stride;
    double *values; /* falling */
    double *left;
    double *right;
} Svd;

/* @matrix has rows as long as the face's unknowns. Free the result with g_free(). */
static Svd *
decompose(SxFace *face, const double *matrix)
{
    guint m = face->n_present, stride = face->n_unknowns;
    Svd *self = g_malloc0(sizeof *self + (2 * stride + 2) * m * sizeof(double));
    double *values = (double *)(self + 1), *left = values + 2 * m;

    *self = (Svd){m, stride, values, left, left + m * stride};
    memcpy(left, matrix, m * stride * sizeof(double));

    gsl_matrix_view u = gsl_matrix_view_array_with_tda(self->left, m, m, stride);
    gsl_matrix_view v = gsl_matrix_view_array_with_tda(self->right, m, m, stride);
    gsl_vector_view s = gsl_vector_view_array(values, m),
                    scratch = gsl_vector_view_array(values + m, m);

    if (gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &s.vector, &scratch.vector) != GSL_SUCCESS)
        gsl_vector_set_all(&s.vector, NAN);
    gsl_matrix_transpose(&u.matrix);
    gsl_matrix_transpose(&v.matrix);
    face->family->work += SVD_WORK * pow(m + 4, 3);
    return self;
}

/* @rank counts from the smallest value. */
static double *
get_vector(const Svd *self, double *vectors, guint rank)
{
    return vectors + (self->m - 1 - rank) * self->stride;
}

/* Adds @factor times wᵀ@jacobian to @row. */
static void
add_combination(const SxFace *face, double factor, const double *w, const double *jacobian,
                double *row)
{
    for (guint i = 0; i < face->n_present; i++)
        sx_vector_add_scaled(face->n_unknowns, row, factor * w[i], jacobian + i * face->n_unknowns);
}

/* Adds the gradient of wᵀJ@direction to @row, where J is the Jacobian by all the unknowns. */
static void
add_curvature(SxFace *face, const double *unknowns, gboolean reduced, const double *w,
              const double *direction, double *row)
{
    guint m = face->n_present, size = face->n_unknowns;
    g_autofree double *beside = g_new(double, (gsize)(m + 2) * size);
    double *rates = beside + size, *jacobian = rates + size;
    double length = sx_vector_norm(size, direction), step = DIFFERENCE / length;

    for (guint k = 0; k < m; k++) {
        if (sx_system_is_population(face->family->extended, face->variables[k]))
            step = fmin(step, DIFFERENCE * fabs(unknowns[k] / direction[k]));
    }
    step = fmax(step, LEAST_DIFFERENCE / length);
    for (int side = -1; side <= 1; side += 2) {
        for (guint j = 0; j < size; j++)
            beside[j] = unknowns[j] + side * step * direction[j];
        sx_face_linearise(face, beside, reduced, rates, jacobian);
        add_combination(face, side / (2 * step), w, jacobian, row);
    }
}

/* How the equilibrium moves with one parameter, apart from the direction of the null vector. */
static void
find_sensitivity(const Svd *svd, const double *jacobian, guint sweep, double *sensitivity)
{
    guint m = svd->m;

    sensitivity[m + sweep] = 1;
    for (guint k = 0; k + 1 < m; k++) {
        double projection = 0;

        for (guint i = 0; i < m; i++)
            projection += svd->left[k * svd->stride + i] * jacobian[i * svd->stride + m + sweep];
        sx_vector_add_scaled(m, sensitivity, -projection / svd->values[k],
                             svd->right + k * svd->stride);
    }
}

/* How independent two gradients are in the three @directions that the other equations leave free.
 */
static double
measure_independence(guint size, const double *const directions[3], const double *a,
                     const double *b)
{
    double sum = 0;

    for (guint k = 0; k < 3; k++) {
        const double *p = directions[k], *q = directions[(k + 1) % 3];

        sum += fabs(sx_vector_dot(size, a, p) * sx_vector_dot(size, b, q) -
                    sx_vector_dot(size, a, q) * sx_vector_dot(size, b, p));
    }
    return sum;
}

/* Turns the fold's system, already written, into a crossing's by replacing the equation wᵀf. */
static void
write_crossing(SxFace *face, const double *unknowns, const Svd *svd, double *residuals,
               double *jacobian)
{
    guint m = face->n_present, size = face->n_unknowns;
    g_autofree double *old = g_memdup2(jacobian, m * size * sizeof(double));
    g_autofree double *rates = g_memdup2(residuals, m * sizeof(double));
    g_autofree double *sensitivities = g_new0(double, 5 * size);
    double *rows = sensitivities + 2 * size, *slopes = rows + 2 * size, independence[2];
    const double *w = get_vector(svd, svd->left, 0);
    const double *directions[] = {get_vector(svd, svd->right, 0), sensitivities,
                                  sensitivities + size};

    memset(jacobian, 0, m * size * sizeof(double));
    for (guint k = 0; k + 1 < m; k++) {
        residuals[k] = sx_vector_dot(m, svd->left + k * size, rates);
        add_combination(face, 1, svd->left + k * size, old, jacobian + k * size);
    }
    for (guint k = 0; k < 2; k++) {
        find_sensitivity(svd, old, k, sensitivities + k * size);
        add_curvature(face, unknowns, TRUE, w, sensitivities + k * size, rows + k * size);
    }
    for (guint k = 0; k < 2; k++)
        independence[k] =
            measure_independence(size, directions, jacobian + m * size, rows + k * size);

    guint sweep = independence[1] > independence[0];
    add_combination(face, 1, w, old, slopes);
    residuals[m - 1] = slopes[m + sweep];
    memcpy(jacobian + (m - 1) * size, rows + sweep * size, size * sizeof(double));
}

/* The two eigenvalues whose sum is real and least for their size. */
static void
choose_pair(guint m, const double complex *values, guint pair[2])
{
    double least = INFINITY;

    pair[0] = 0;
    pair[1] = 1;
    for (guint i = 0; i < m; i++) {
        for (guint j = i + 1; j < m; j++) {
            double share =
                cabs(values[i] + values[j]) / (cabs(values[i]) + cabs(values[j]) + G_MINDOUBLE);
            gboolean real = cimag(values[i]) == 0 && cimag(values[j]) == 0;

            if ((real || values[i] == conj(values[j])) && share < least) {
                least = share;
                pair[0] = i;
                pair[1] = j;
            }
        }
    }
}

/* The pair's plane is the null space V of A² − sA + p, and its sum is the trace of (WᵀV)⁻¹WᵀA V. */
static double
write_hopf(SxFace *face, const double *unknowns, double *row)
{
    guint m = face->n_present, size = face->n_unknowns, pair[2];
    const double complex *values = sx_face_eigenvalues(face, unknowns, NULL);
    g_autofree double *a = g_new0(double, (gsize)(2 * m + 1) * size);
    double *polynomial = a + m * size, *w = polynomial + m * size, overlap[2][2];

    choose_pair(m, values, pair);

    double sum = creal(values[pair[0]] + values[pair[1]]),
           product = creal(values[pair[0]] * values[pair[1]]);
    if (!isfinite(sum + product) || !sx_face_linearise(face, unknowns, FALSE, w, a))
        return NAN;
    for (guint i = 0; i < m; i++) {
        add_combination(face, 1, a + i * size, a, polynomial + i * size);
        for (guint j = 0; j < m; j++)
            polynomial[i * size + j] += (i == j ? product : 0) - sum * a[i * size + j];
    }
    if (m == 2) {
        /* With two variables the polynomial is 0 but for rounding, and any basis will do. */
        memset(polynomial, 0, m * size * sizeof(double));
        polynomial[0] = polynomial[size + 1] = 1;
    }

    g_autofree Svd *plane = decompose(face, polynomial);
    for (guint k = 0; k < 4; k++)
        overlap[k / 2][k % 2] = sx_vector_dot(m, get_vector(plane, plane->left, k / 2),
                                              get_vector(plane, plane->right, k % 2));

    double determinant = overlap[0][0] * overlap[1][1] - overlap[0][1] * overlap[1][0];
    for (guint k = 0; k < 2; k++) {
        for (guint i = 0; i < m; i++)
            w[i] = (overlap[!k][!k] * get_vector(plane, plane->left, k)[i] -
                    overlap[k][!k] * get_vector(plane, plane->left, !k)[i]) /
                   determinant;
        add_curvature(face, unknowns, FALSE, w, get_vector(plane, plane->right, k), row);
    }
    return sum;
}

static guint
find_invader(const SxDefiningSystem *self)
{
    guint index = self->face->n_present;

    while ((int)self->face->variables[index] != self->invader)
        index++;
    return index;
}

static gboolean
has_frequency(const SxDefiningSystem *self)
{
    return self->type == SX_BIFURCATION_HOPF && self->face->linearisation;
}

static gboolean
equations(const double *unknowns, double *residuals, double *jacobian, gpointer data)
{
    SxDefiningSystem *self = data;
    SxFace *face = self->face;
    guint m = face->n_present, size = face->n_unknowns;
    double *row = memset(jacobian + m * size, 0, size * sizeof(double));

    for (guint i = 0; has_frequency(self) && i < m; i++)
        jacobian[(i + 1) * size - 1] = 0;
    if (!sx_face_linearise(face, unknowns, TRUE, residuals, jacobian))
        return FALSE;
    if (has_frequency(self))
        return sx_root_tests_write_hopf(face, unknowns, residuals + m, row);
    if (self->invader >= 0) {
        residuals[m] = sx_face_read_rate(face, find_invader(self), TRUE, row);
    } else if (self->type == SX_BIFURCATION_HOPF) {
        residuals[m] = write_hopf(face, unknowns, row);
    } else {
        g_autofree Svd *svd = decompose(face, jacobian);

        residuals[m] = svd->values[m - 1];
        add_curvature(face, unknowns, TRUE, get_vector(svd, svd->left, 0),
                      get_vector(svd, svd->right, 0), row);
        if (self->type == SX_BIFURCATION_BRANCH)
            write_crossing(face, unknowns, svd, residuals, jacobian);
    }
    return isfinite(residuals[m] + sx_vector_dot(size, row, row));
}

static guint
find_smallest(guint m, const double complex *values, guint except)
{
    guint smallest = except == 0;

    for (guint k = 0; k < m; k++) {
        if (k != except && cabs(values[k]) < cabs(values[smallest]))
            smallest = k;
    }
    return smallest;
}

static int
compare_real_parts(gconstpointer a, gconstpointer b, gpointer data)
{
    double p = creal(*(const double complex *)a), q = creal(*(const double complex *)b);

    return (p < q) - (p > q);
}

/* Writes the eigenvalues within the face that are not critical, falling, and returns their number.
 * @product gets that of a Hopf point's pair. */
static guint
find_others(SxDefiningSystem *self, const double *unknowns, double complex *others,
            SxTestValue *product)
{
    guint m = self->face->n_present, critical[2] = {m, m}, count = 0;
    const double complex *values = sx_face_eigenvalues(self->face, unknowns, NULL);

    memcpy(others, values, m * sizeof *others);
    *product = (SxTestValue){NAN, 0};
    if (self->type == SX_BIFURCATION_HOPF) {
        choose_pair(m, values, critical);
        *product = (SxTestValue){creal(values[critical[0]] * values[critical[1]]),
                                 PRODUCT_NOISE * pow(self->face->spectral_radius, 2)};
    } else if (self->invader < 0) {
        critical[0] = find_smallest(m, values, m);
        /* Near a double zero each of the two is ill-conditioned, but their sum is not. */
        if (m > 1)
            others[find_smallest(m, values, critical[0])] += values[critical[0]];
    }
    for (guint k = 0; k < m; k++) {
        if (k != critical[0] && k != critical[1])
            others[count++] = others[k];
    }
    g_qsort_with_data(others, (int)count, sizeof *others, compare_real_parts, NULL);
    return count;
}

static double
read_frequency(const SxDefiningSystem *self, const double *unknowns)
{
    return has_frequency(self) ? sx_root_tests_read_frequency(self->face, unknowns) : 0;
}

static void
test_roots(SxDefiningSystem *self, const double *unknowns, SxTestValue *values)
{
    double frequency = read_frequency(self, unknowns);
    double complex roots[SX_N_CHARACTERISTIC_ROOTS];

    sx_root_tests_run_others(self->face, unknowns, frequency, roots, values + SX_LOCUS_TEST_OTHERS);
    values[SX_LOCUS_TEST_FREQUENCY] = values[SX_LOCUS_TEST_COEFFICIENT] = (SxTestValue){NAN, 0};
    if (frequency > 0)
        values[SX_LOCUS_TEST_COEFFICIENT] =
            sx_root_tests_hopf_coefficient(self->face, unknowns, frequency);
}

static void
test_eigenvalues(SxDefiningSystem *self, const double *unknowns, SxTestValue *values)
{
    SxFace *face = self->face;
    g_autofree double complex *others = g_new(double complex, face->n_present + 1);
    guint count = find_others(self, unknowns, others, &values[SX_LOCUS_TEST_FREQUENCY]);
    double square = values[SX_LOCUS_TEST_FREQUENCY].value;

    for (guint k = 0; k < count; k++)
        values[SX_LOCUS_TEST_OTHERS + k] = sx_face_test_eigenvalue(face, others[k]);
    for (guint k = face->n_present; k < face->family->n; k++) {
        if ((int)face->variables[k] != self->invader)
            values[SX_LOCUS_TEST_OTHERS + count++] = sx_face_read_growth(face, k);
    }
    values[SX_LOCUS_TEST_COEFFICIENT] =
        square > 0 ? sx_face_hopf_coefficient(face, unknowns, sqrt(square)) : (SxTestValue){NAN, 0};
}

static void
run_tests(const double *unknowns, const double *tangent, SxTestValue *values, gpointer data)
{
    SxDefiningSystem *self = data;

    (self->face->linearisation ? test_roots : test_eigenvalues)(self, unknowns, values);
    for (guint k = 0; k < 2; k++)
        values[SX_LOCUS_TEST_SLOPE + k] = (SxTestValue){
            self->type == SX_BIFURCATION_FOLD ? tangent[self->face->n_present + k] : NAN,
            TANGENT_NOISE};
}

double
sx_defining_system_other_frequency(SxDefiningSystem *self, const double *unknowns, guint test)
{
    g_autofree double complex *others = g_new(double complex, self->face->n_present + 1);
    SxTestValue product;
    guint index = test - SX_LOCUS_TEST_OTHERS;

    if (self->face->linearisation) {
        double complex roots[SX_N_CHARACTERISTIC_ROOTS];

        sx_root_tests_run_others(self->face, unknowns, read_frequency(self, unknowns), roots, NULL);
        return sx_root_tests_get_frequency(self->face, roots[index]);
    }
    return index < find_others(self, unknowns, others, &product)
               ? sx_face_frequency(self->face, others[index])
               : 0;
}

/* Returns the size below which a rate or a singular value counts as 0. */
static double
linearise(SxFace *face, const double *unknowns, double *rates, double *jacobian)
{
    sx_face_linearise(face, unknowns, TRUE, rates, jacobian);
    return NEGLIGIBLE * sx_vector_norm(face->n_present * face->n_unknowns, jacobian);
}

gboolean
sx_defining_system_is_simple(SxDefiningSystem *self, const double *unknowns)
{
    guint m = self->face->n_present;
    g_autofree double *rates = g_new(double, (gsize)m *(m + 3));
    double negligible = linearise(self->face, unknowns, rates, rates + m);
    g_autofree Svd *svd = decompose(self->face, rates + m);

    return m < 2 || svd->values[m - 2] > negligible;
}

gboolean
sx_defining_system_holds(SxDefiningSystem *self, const double *unknowns)
{
    guint m = self->face->n_present;

    if (has_frequency(self))
        return !sx_root_tests_has_lost_frequency(self->face, unknowns);
    if (self->type == SX_BIFURCATION_HOPF) {
        g_autofree double complex *others = g_new(double complex, m);
        SxTestValue product;

        find_others(self, unknowns, others, &product);
        return product.value >= -product.noise;
    }
    if (self->type == SX_BIFURCATION_FOLD || self->invader >= 0)
        return TRUE;

    g_autofree double *rates = g_new(double, (gsize)m *(m + 3));
    double negligible = linearise(self->face, unknowns, rates, rates + m);

    return sx_vector_norm(m, rates) <= negligible + PRODUCT_NOISE;
}

static gboolean
stops(const double *unknowns, gpointer data)
{
    SxDefiningSystem *self = data;

    return sx_family_must_stop(self->face->family) || !sx_defining_system_holds(self, unknowns);
}

SxDefiningSystem *
sx_defining_system_new(SxFamily *family, const double *state, SxBifurcationType type, int invader)
{
    SxDefiningSystem *self = g_new0(SxDefiningSystem, 1);

    *self = (SxDefiningSystem){sx_face_new(family, state), type, invader};
    if (has_frequency(self))
        sx_face_add_unknown(self->face, (SxRange){-INFINITY, INFINITY});

    guint n_others = self->face->linearisation ? SX_N_CHARACTERISTIC_ROOTS - 2
                                               : family->n - (type == SX_BIFURCATION_HOPF ? 2 : 1);
    sx_face_set_problem(self->face, (SxArclengthProblem){
                                        .equations = equations,
                                        .n_tests = SX_LOCUS_TEST_OTHERS + n_others,
                                        .tests = run_tests,
                                        .stops = stops,
                                        .data = self,
                                    });
    return self;
}

void
sx_defining_system_free(SxDefiningSystem *self)
{
    sx_face_free(self->face);
    g_free(self);
}
