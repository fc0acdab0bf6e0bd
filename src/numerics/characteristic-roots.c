/* Chebyshev collocation of the past (Breda, Maset and Vermiglio) turns the equation into a matrix,
 * whose eigenvalues Newton's method then moves onto the roots. There are enough nodes for every
 * frequency at which the delayed terms are strong enough to matter. Far to the left, a root can be
 * missed. */
#include "numerics/characteristic-roots.h"

#include "numerics/complex-lu.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

/* Nodes for the longest delay, before those for high frequencies. With many delays there are
 * fewer, since the first roots of each then fill the list. */
#define USUAL_NODES 24
#define FEWEST_NODES 8
#define USUAL_SIZE 96
#define LARGEST_SIZE 600
#define NODES_A_RADIAN 0.7

#define NO_DELAY 1e-6 /* times the fastest rate */
#define WEAK_FEEDBACK 0.4
#define SCAN_RATIO 1.2
#define MOST_SCANS 200

#define MOST_ITERATIONS 30
#define CONVERGED 1e-13
#define NEARLY_CONVERGED 1e-6 /* all that a double root allows */
#define RESOLVED 1e-3         /* an eigenvalue of the matrix that is this near to its root */
#define SAME_ROOT 1e-6
#define FAR_LEFT 25 /* the real part times the delay */
#define LARGEST_EXPONENT 300
#define EIGENVALUE_WORK 5 /* times the cube of the size */

static guint
count_delays(const SxLinearDelayEquation *self)
{
    return self->n - self->n_own;
}

static double
longest_delay(const SxLinearDelayEquation *self)
{
    double longest = 0;

    for (guint k = 0; k < count_delays(self); k++)
        longest = fmax(longest, self->delays[k]);
    return longest;
}

/* A bound on the size of any root that is not to the left of the imaginary axis. */
static double
fastest_rate(const SxLinearDelayEquation *self)
{
    double rate = 0, gain = 1;

    for (guint i = 0; i < self->n; i++) {
        double sum = 0;

        for (guint j = 0; j < self->n; j++)
            sum += fabs(self->jacobian[i * self->n + j]);
        if (i < self->n_own)
            rate = fmax(rate, sum);
        else
            gain = fmax(gain, sum);
    }
    return rate * gain;
}

static double complex
delay_factor(const SxLinearDelayEquation *self, guint variable, double complex value)
{
    double complex exponent = -value * self->delays[variable - self->n_own];

    return cexp(CMPLX(fmin(creal(exponent), LARGEST_EXPONENT), cimag(exponent)));
}

/* The matrix that is singular at the roots. Without @feedback the delayed values stay 0. */
static void
write_matrix(const SxLinearDelayEquation *self, double complex value, gboolean feedback,
             double complex *matrix)
{
    for (guint i = 0; i < self->n; i++) {
        double complex factor = i < self->n_own ? 1 : feedback ? delay_factor(self, i, value) : 0;

        for (guint j = 0; j < self->n; j++)
            matrix[i * self->n + j] = -factor * self->jacobian[i * self->n + j];
        matrix[i * (self->n + 1)] += i < self->n_own ? value : 1;
    }
}

/* Replaces @vector by M⁻¹ M' times it, where M' is the derivative by @value. */
static gboolean
iterate_vector(const SxLinearDelayEquation *self, double complex value, double complex *vector)
{
    guint n = self->n;
    g_autofree double complex *matrix = g_new(double complex, (gsize)n *(n + 1));
    double complex *before = memcpy(matrix + n * n, vector, n * sizeof *vector);

    for (guint i = self->n_own; i < n; i++) {
        vector[i] = 0;
        for (guint j = 0; j < n; j++)
            vector[i] += self->jacobian[i * n + j] * before[j];
        vector[i] *= self->delays[i - self->n_own] * delay_factor(self, i, value);
    }
    write_matrix(self, value, TRUE, matrix);
    if (sx_complex_lu_solve(n, matrix, vector))
        return TRUE;
    memcpy(vector, before, n * sizeof *vector);
    return FALSE;
}

/* The size against which the error of a root is measured, also where the root is 0. */
static double
root_scale(const SxLinearDelayEquation *self, double complex root)
{
    return cabs(root) + 1e-3 * fmin(fastest_rate(self), 1 / longest_delay(self)) + G_MINDOUBLE;
}

/* Newton's method on the root and its vector together, which is inverse iteration. */
gboolean
sx_characteristic_roots_refine(const SxLinearDelayEquation *equation, double complex *root,
                               double complex *vector)
{
    guint n = equation->n;
    g_autofree double complex *before = g_new(double complex, n);
    double scale = root_scale(equation, *root), change = INFINITY;

    /* Just beside the root the matrix is regular, and turns any vector into the eigenvector. */
    for (guint i = 0; i < n; i++)
        vector[i] = 1 + sin(1.0 + i * i) / 2;
    for (guint k = 0; k < 2; k++) {
        if (!iterate_vector(equation, *root + 1e-11 * scale, vector))
            return FALSE;
        sx_eigen_normalise(n, vector);
    }
    for (guint k = 0; k < MOST_ITERATIONS && change > CONVERGED * scale; k++) {
        double complex overlap = 0;

        memcpy(before, vector, n * sizeof *vector);
        if (!iterate_vector(equation, *root, vector))
            return isfinite(cabs(*root));
        for (guint i = 0; i < n; i++)
            overlap += conj(before[i]) * vector[i];
        *root -= 1 / overlap;
        change = 1 / cabs(overlap);
        sx_eigen_normalise(n, vector);
    }
    return change <= NEARLY_CONVERGED * scale;
}

/* By how much the delayed terms change the determinant at @frequency. Where that is below 1, they
 * cannot move a root across the imaginary axis. */
static double
measure_feedback(const SxLinearDelayEquation *self, double frequency)
{
    g_autofree double complex *matrix = g_new(double complex, (gsize)self->n * self->n);
    double complex difference = 0;

    for (int feedback = 0; feedback < 2; feedback++) {
        write_matrix(self, CMPLX(0, frequency), feedback, matrix);
        difference = sx_complex_lu_log_determinant(self->n, matrix) - difference;
    }
    return cabs(cexp(difference) - 1);
}

/* With the delayed values held at 0. Free them with g_free(). */
static double complex *
find_undelayed_roots(const SxLinearDelayEquation *self)
{
    guint n = self->n_own;
    g_autofree double *own = g_new(double, (gsize)n *n);
    double complex *values = g_new(double complex, n);

    for (guint i = 0; i < n; i++)
        memcpy(own + i * n, self->jacobian + i * self->n, n * sizeof *own);
    sx_eigen_solve(n, own, NULL, values, NULL);
    return values;
}

/* The highest frequency with strong feedback, or 0 if the usual nodes resolve it. A resonance may
 * be narrower than the scan's steps, so the frequencies without feedback are tried too. */
static double
find_highest_frequency(const SxLinearDelayEquation *self)
{
    guint n = self->n_own;
    double resolved = FEWEST_NODES / longest_delay(self), highest = fastest_rate(self);

    if (!(highest > resolved))
        return 0;
    for (guint k = 0; k < MOST_SCANS && highest > resolved; k++) {
        if (!(measure_feedback(self, highest) < WEAK_FEEDBACK))
            break;
        highest /= SCAN_RATIO;
    }

    g_autofree double complex *values = find_undelayed_roots(self);
    for (guint i = 0; i < n; i++) {
        if (cimag(values[i]) > highest &&
            !(measure_feedback(self, cimag(values[i])) < WEAK_FEEDBACK))
            highest = cimag(values[i]);
    }
    return highest > resolved ? highest : 0;
}

/* Writes the number of nodes of each delay, and returns the size of the matrix; 0 if it would be
 * too large. @is_short is set if there are fewer nodes than the frequencies need. */
static guint
choose_nodes(const SxLinearDelayEquation *self, guint *nodes, gboolean *is_short)
{
    guint m = count_delays(self), size = self->n_own;
    double usual = CLAMP(USUAL_SIZE / m, FEWEST_NODES, USUAL_NODES), total = 0;
    double room = (double)LARGEST_SIZE - self->n_own - usual * m, longest = longest_delay(self);

    if (room < 0)
        return 0;
    for (guint k = 0; k < m; k++)
        total += self->delays[k];

    double wanted = NODES_A_RADIAN * find_highest_frequency(self);
    double density = wanted > 0 ? fmin(wanted, room / total) : 0, fastest = fastest_rate(self);
    *is_short = density < wanted;
    for (guint k = 0; k < m; k++) {
        double delay = self->delays[k];

        nodes[k] = 0;
        if (delay * fastest > NO_DELAY)
            nodes[k] = (guint)fmax(FEWEST_NODES + (usual - FEWEST_NODES) * delay / longest,
                                   FEWEST_NODES + density * delay);
        size += nodes[k];
    }
    return size;
}

/* Entry (i, j) of the matrix that differentiates on the points cos(π j / count). */
static double
differentiation_weight(guint count, guint i, guint j)
{
    double x = cos(G_PI * i / count), y = cos(G_PI * j / count);

    if (i == j)
        return i == count ? -(2.0 * count * count + 1) / 6 : -x / (2 * (1 - x * x));
    return (i == count ? 2.0 : 1.0) / (j == 0 || j == count ? 2 : 1) * ((i + j) % 2 ? -1 : 1) /
           (x - y);
}

/* Adds @factor times row @variable of J to @row. @readers gives each variable from the unknowns. */
static void
add_row(const SxLinearDelayEquation *self, guint variable, double factor, const double *readers,
        guint size, double *row)
{
    for (guint j = 0; j < self->n; j++) {
        if (self->jacobian[variable * self->n + j] != 0)
            sx_vector_add_scaled(size, row, factor * self->jacobian[variable * self->n + j],
                                 readers + j * size);
    }
}

/* The unknowns are the own variables, and then for each delay its source at the nodes. */
static double *
discretise(const SxLinearDelayEquation *self, const guint *nodes, guint size)
{
    guint m = count_delays(self), own = self->n_own;
    g_autofree double *readers = g_new0(double, (gsize)(self->n + 1) * size);
    double *matrix = g_new0(double, (gsize)size *size), *spare = readers + self->n * size;

    for (guint i = 0, end = 0; i < self->n; i++) {
        end += i < own ? 1 : nodes[i - own];
        if (i < own || nodes[i - own] > 0)
            readers[i * size + end - 1] = 1;
    }
    for (guint k = 0; k < m; k++) {
        if (nodes[k] > 0)
            continue;
        add_row(self, own + k, 1, readers, size, memset(spare, 0, size * sizeof *spare));
        memcpy(readers + (own + k) * size, spare, size * sizeof *spare);
    }
    for (guint i = 0; i < own; i++)
        add_row(self, i, 1, readers, size, matrix + i * size);
    for (guint k = 0, first = own; k < m; first += nodes[k++]) {
        for (guint i = 1; i <= nodes[k]; i++) {
            double *row = matrix + (first + i - 1) * size, stretch = 2 / self->delays[k];

            add_row(self, own + k, stretch * differentiation_weight(nodes[k], i, 0), readers, size,
                    row);
            for (guint j = 1; j <= nodes[k]; j++)
                row[first + j - 1] += stretch * differentiation_weight(nodes[k], i, j);
        }
    }
    return matrix;
}

typedef struct {
    double complex value;
    gboolean is_resolved;
    double complex vector[];
} Root;

static int
compare_roots(gconstpointer a, gconstpointer b)
{
    double p = creal((*(Root *const *)a)->value), q = creal((*(Root *const *)b)->value);

    return (p < q) - (p > q);
}

static void
drop_nearest_to_zero(double complex *values, guint count)
{
    guint nearest = 0;

    for (guint k = 0; k < count; k++) {
        if (isnan(creal(values[nearest])) || cabs(values[k]) < cabs(values[nearest]))
            nearest = k;
    }
    /* Rounding can turn two real roots that almost meet into a pair. */
    for (guint k = 0; k < count; k++) {
        if (k != nearest && values[k] == conj(values[nearest]))
            values[k] = 2 * creal(values[k]);
    }
    values[nearest] = NAN;
}

/* Roots that the matrix has resolved count as often as it has them. Any other eigenvalue is only a
 * guess, which may lead to a root that is known. */
static void
remove_repeats(const SxLinearDelayEquation *self, GPtrArray *roots, gboolean drops_zero)
{
    for (guint k = roots->len; k-- > 0;) {
        const Root *root = roots->pdata[k];
        double tolerance = SAME_ROOT * root_scale(self, root->value);
        gboolean repeats = drops_zero && cabs(root->value) < tolerance;

        for (guint j = 0; j < roots->len; j++)
            repeats |= j != k && cabs(((Root *)roots->pdata[j])->value - root->value) < tolerance;
        if (repeats && !root->is_resolved)
            g_ptr_array_remove_index(roots, k);
    }
}

/* Far to the left the delayed terms swamp all else, and Newton's method stops anywhere. A root
 * there counts only if it does not involve them. */
static gboolean
is_credible(const SxLinearDelayEquation *self, double complex root)
{
    if (-creal(root) * longest_delay(self) < FAR_LEFT)
        return TRUE;

    g_autofree double complex *values = find_undelayed_roots(self);
    for (guint i = 0; i < self->n_own; i++) {
        if (cabs(values[i] - root) < SAME_ROOT * cabs(root))
            return TRUE;
    }
    return FALSE;
}

/* The roots in the upper half plane to which the first @values lead. */
static GPtrArray *
refine_all(const SxLinearDelayEquation *self, const double complex *values, guint count, guint most)
{
    GPtrArray *roots = g_ptr_array_new_with_free_func(g_free);

    for (guint k = 0, resolved = 0; k < count && resolved < most; k++) {
        if (!(cimag(values[k]) >= 0) || isnan(creal(values[k])))
            continue;

        g_autofree Root *root = g_malloc(sizeof *root + self->n * sizeof(double complex));
        root->value = values[k];
        if (!sx_characteristic_roots_refine(self, &root->value, root->vector) ||
            !is_credible(self, root->value))
            continue;

        double scale = root_scale(self, root->value);
        root->is_resolved = cabs(root->value - values[k]) < RESOLVED * scale;
        if (!root->is_resolved && fabs(cimag(root->value)) < SAME_ROOT * scale)
            root->value = creal(root->value);
        resolved += root->is_resolved * (cimag(root->value) != 0 ? 2 : 1);
        if (cimag(root->value) >= 0)
            g_ptr_array_add(roots, g_steal_pointer(&root));
    }
    return roots;
}

guint
sx_characteristic_roots_find(const SxLinearDelayEquation *equation, guint n_dropped, guint most,
                             double complex *roots, double complex *vectors, double *work)
{
    g_autofree guint *nodes = g_new(guint, count_delays(equation));
    gboolean is_short = FALSE;
    guint size = choose_nodes(equation, nodes, &is_short), n = equation->n, count = 0;
    if (size == 0)
        return 0;

    g_autofree double *matrix = discretise(equation, nodes, size);
    g_autofree double complex *values = g_new(double complex, size);
    if (work)
        *work += EIGENVALUE_WORK * pow(size + 4, 3);
    if (!sx_eigen_solve(size, matrix, NULL, values, NULL))
        return 0;
    for (guint k = 0; k < n_dropped; k++)
        drop_nearest_to_zero(values, size);

    g_autoptr(GPtrArray) found = refine_all(equation, values, size, most);
    remove_repeats(equation, found, n_dropped > 0);
    g_ptr_array_sort(found, compare_roots);
    for (guint k = 0; k < found->len; k++) {
        const Root *root = found->pdata[k];
        guint copies = cimag(root->value) != 0 ? 2 : 1;

        for (guint c = 0; c < copies && count < most; c++, count++) {
            roots[count] = c ? conj(root->value) : root->value;
            for (guint i = 0; vectors && i < n; i++)
                vectors[count * n + i] = c ? conj(root->vector[i]) : root->vector[i];
        }
    }
    /* With too few nodes, the roots that were missed might be the unstable ones. */
    return is_short && count > 0 && creal(roots[0]) < 0 ? 0 : count;
}
