/* Classification by eigenvalues and, where those are imaginary, by whether small orbits drift in
 * or out. A focus whose drift stays below the error of integration passes for a centre. */
#include "analysis/equilibria/stability.h"

#include "analysis/equilibria/neutral/imaginary-pairs.h"
#include "analysis/equilibria/neutral/radial-drift.h"
#include "model/structure/scales.h"
#include "model/tape/evaluator.h"

#include <math.h>
#include <string.h>

#define STRAY_COMPONENT 1e-10
#define INSIDE_EDGE 1e-200 /* box widths */
#define APPROACH 1e-10     /* likewise */
#define CLOSEST_POWER 7
#define SAME_LIMIT 0.02
#define DIVERGENCE 1.5 /* of an eigenvalue, as the distance is squared */
#define MAX_APPROACHES 4
#define SIDED_DIFFERENCE 1e-30
#define MAX_TIME_SCALES 1e5
#define MAX_STUDY_TIMES 1e3
#define MAX_PERIODS 1e4
#define N_SPEED_SAMPLES 5
#define UNIT_MULTIPLIER 1e-9
#define ON_FACE 1e-12 /* box widths */

/* Of a state at which the Jacobian is singular, in the variables' units. */
#define LEAST_UNCERTAINTY 1e-30
#define GREATEST_UNCERTAINTY 1e-3
#define ENTRY_ROUNDING 1e-14
#define MAX_PROBED_DIMENSION 32
#define MAX_PROBES 3

/* A probing orbit that strays this many widths outside the box says nothing of its centre. */
#define PROBE_REACH 0.5

gboolean
sx_stability_is_invaded(const SxSearch *search, const SxEquilibrium *equilibrium,
                        const SxStep *step, int direction)
{
    guint n = equilibrium->dimension;
    for (guint i = 0; i < n; i++) {
        const SxPiece *piece = &step->pieces[i];
        if (fabs(equilibrium->state[i]) > ON_FACE * sx_search_width(search, i) ||
            !sx_system_is_population(search->system, i) ||
            !(piece->sign != 0 || sx_piece_value(piece, 1) > 0))
            continue;
        /* Backward in time, only a population with x' = x·g is sure to stay positive. */
        if (direction < 0 && !sx_system_is_proportional(search->system, i))
            continue;
        for (guint k = 0; k < equilibrium->n_eigenvalues; k++) {
            if (direction * sx_equilibrium_growth_rate(equilibrium, k) > 0 &&
                equilibrium->eigenvectors[k * n + i] != 0)
                return TRUE;
        }
    }
    return FALSE;
}

double
sx_stability_isolation(const SxSearch *search, const GPtrArray *equilibria,
                       const SxEquilibrium *equilibrium)
{
    double nearest = INFINITY;
    for (guint k = 0; k < equilibria->len; k++) {
        if (equilibria->pdata[k] != equilibrium)
            nearest = MIN(
                nearest, sx_equilibrium_distance(equilibria->pdata[k], search, equilibrium->state));
    }
    return nearest;
}

static double
slowest_time_scale(const SxEquilibrium *equilibrium)
{
    double longest = 0;
    for (guint k = 0; k < equilibrium->dimension; k++) {
        if (cabs(equilibrium->eigenvalues[k]) > 0)
            longest = MAX(longest, 1 / cabs(equilibrium->eigenvalues[k]));
    }
    return longest;
}

/* The time in which the slowest variable crosses its range; 0 if none moves. */
static double
slowest_crossing(const SxSearch *search)
{
    guint n = sx_search_dimension(search);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(search->system, SX_FORMULA_RATES, 1);
    g_autofree double *state = g_new0(double, 3 * (gsize)n);
    double *rates = state + n, *speeds = rates + n, longest = 0;

    for (guint k = 0; k < N_SPEED_SAMPLES; k++) {
        sx_search_scatter(search, k, state);
        sx_evaluator_at(evaluator, sx_system_get_study(search->system)->time * k / G_PI, state,
                        rates);
        for (guint i = 0; i < n; i++)
            speeds[i] = fmax(speeds[i], fabs(rates[i]));
    }
    for (guint i = 0; i < n; i++)
        longest = speeds[i] > 0 ? MAX(longest, sx_search_width(search, i) / speeds[i]) : longest;
    return longest;
}

double
sx_stability_max_time(const SxSearch *search, const GPtrArray *equilibria)
{
    const SxModel *model = sx_system_get_model(search->system);
    const SxStudy *study = sx_system_get_study(search->system);
    double scale = slowest_crossing(search);
    for (guint k = 0; equilibria && k < equilibria->len; k++)
        scale = MAX(scale, slowest_time_scale(equilibria->pdata[k]));

    double max_time = MAX(MAX_STUDY_TIMES * study->time, MAX_PERIODS * model->period);
    return MIN(MAX(max_time, MAX_TIME_SCALES * scale), sqrt(G_MAXDOUBLE));
}

double *
sx_stability_outermost_sizes(const SxSearch *search, const GPtrArray *equilibria)
{
    guint n = sx_search_dimension(search);
    double *sizes = g_new(double, n);

    for (guint i = 0; i < n; i++) {
        sizes[i] = MAX(-search->box[i].lo, search->box[i].hi);
        if (i < sx_system_get_model(search->system)->n_variables)
            sizes[i] = fmax(sizes[i], sx_system_get_magnitudes(search->system)[i].greatest);
        for (guint k = 0; k < equilibria->len; k++)
            sizes[i] = fmax(sizes[i], fabs(((SxEquilibrium *)equilibria->pdata[k])->state[i]));
    }
    return sizes;
}

/* Where a kink such as max(x, 0) runs along an edge at 0, the side within the box counts. */
static void
evaluate_jacobian(SxEquations *equations, const double *state, double *jacobian)
{
    const SxSearch *search = equations->search;
    guint n = equations->n;
    if (!sx_equations_jacobian_at(equations, state, NULL, jacobian))
        return;

    g_autofree double *inside = g_memdup2(state, n * sizeof(double));
    g_autofree double *sided = g_new0(double, (gsize)n *n);
    for (guint i = 0; i < n; i++) {
        if (state[i] == 0 && search->box[i].lo == 0)
            inside[i] = INSIDE_EDGE * sx_search_width(search, i);
    }
    sx_equations_jacobian_at(equations, inside, NULL, sided);
    for (guint i = 0; i < n * n; i++) {
        if (fabs(sided[i] - jacobian[i]) > SIDED_DIFFERENCE)
            jacobian[i] = sided[i];
    }
}

/* An eigenvector that lies in a face must lie in it exactly, or its orbit would leave. */
static void
clean_eigenvector(const SxSearch *search, const double *state, double complex *vector)
{
    guint n = sx_search_dimension(search);
    double largest = 0;
    for (guint i = 0; i < n; i++)
        largest = fmax(largest, cabs(vector[i]) / sx_search_width(search, i));
    for (guint i = 0; i < n; i++) {
        if (state[i] == 0 &&
            cabs(vector[i]) / sx_search_width(search, i) < STRAY_COMPONENT * largest)
            vector[i] = 0;
    }
}

/* The eigenvalues, the largest first, at @distance along @direction, and with each entry of the
 * Jacobian moved as if by rounding. */
static void
solve_moved(SxEquations *equations, const SxEquilibrium *self, const double complex *direction,
            double distance, double complex *values)
{
    guint n = self->dimension;
    const double *units = equations->units;
    g_autofree double *point = g_new0(double, (gsize)(n + 1) * n);
    double *jacobian = point + n, length = 0;

    for (guint i = 0; i < n; i++)
        length = fmax(length, fabs(creal(direction[i])) / units[i]);
    for (guint i = 0; i < n; i++)
        point[i] = self->state[i] * (1 + ENTRY_ROUNDING * cos(i * i)) +
                   distance * creal(direction[i]) / length;
    sx_equations_jacobian_at(equations, point, NULL, jacobian);
    for (guint k = 0; k < n * n; k++)
        jacobian[k] *= 1 + ENTRY_ROUNDING * sin((k + 1.0) * (k + 1.0));
    sx_eigen_solve(n, jacobian, units, values, NULL);
    sx_eigen_sort_by_modulus(n, values);
}

/* A multiple root is found only roughly, and a multiple eigenvalue magnifies the error. The true
 * root is about as far along @direction as it takes the determinant to change by its own size. So
 * those of the @sorted eigenvalues that change as much on the way are 0. Returns how many. */
static guint
count_zeros_along(SxEquations *equations, const SxEquilibrium *self, const double complex *sorted,
                  const double complex *direction)
{
    guint n = self->dimension, count = 0;
    g_autofree double complex *moved = g_new0(double complex, n);
    double distance = LEAST_UNCERTAINTY;
    double complex ratio = 1;

    while (cabs(ratio - 1) < 4) {
        if (distance > GREATEST_UNCERTAINTY)
            return 0;
        solve_moved(equations, self, direction, distance, moved);
        ratio = 1;
        for (guint k = 0; k < n; k++)
            ratio *= moved[k] / sorted[k];
        distance *= distance < ENTRY_ROUNDING ? 100 : 4;
    }
    for (guint k = 0; k < n; k++) {
        if (fabs(cabs(moved[k]) - cabs(sorted[k])) > cabs(sorted[k]) / 10)
            count = MAX(count, n - k);
    }
    return count;
}

/* At a singular equilibrium, sets to 0 the eigenvalues that are within their uncertainty of it. */
static void
zero_smallest_eigenvalues(SxEquations *equations, SxEquilibrium *self)
{
    guint n = self->dimension, count = 1;
    g_autofree double complex *sorted = g_memdup2(self->eigenvalues, n * sizeof *sorted);

    sx_eigen_sort_by_modulus(n, sorted);
    for (guint k = 0; k < n && n <= MAX_PROBED_DIMENSION; k++) {
        if (cabs(self->eigenvalues[k]) <= cabs(sorted[n - MIN(MAX_PROBES, n)])) {
            guint zeros = count_zeros_along(equations, self, sorted, self->eigenvectors + k * n);

            count = MAX(count, zeros);
        }
    }
    for (guint k = 0; k < n; k++) {
        if (cabs(self->eigenvalues[k]) <= cabs(sorted[n - count]))
            self->eigenvalues[k] = 0;
    }
}

/* Finds the eigenvalues at @distance inside the faces of @self. The variable @closest lies much
 * nearer to its face; if that is n, all do. */
static gboolean
solve_beside(SxEquations *equations, const SxEquilibrium *self, double distance, guint closest,
             double complex *values, double complex *vectors)
{
    const SxSearch *search = equations->search;
    guint n = self->dimension;
    g_autofree double *point = g_memdup2(self->state, n * sizeof(double));
    g_autofree double *jacobian = g_new0(double, (gsize)n *n);
    for (guint i = 0; i < n; i++) {
        if (point[i] == 0 && search->box[i].lo == 0)
            point[i] = sx_search_width(search, i) *
                       pow(distance, i == closest || closest == n ? CLOSEST_POWER : 1);
    }
    sx_equations_jacobian_at(equations, point, NULL, jacobian);
    return sx_eigen_solve(n, jacobian, equations->units, values, vectors);
}

/* The limit that two eigenvalues, the second at the square of the distance, point to; or NaN. */
static double complex
extrapolate(double complex far, double complex near)
{
    if (cabs(near - far) < SAME_LIMIT * cabs(near))
        return near;
    return cimag(near) == 0 && creal(near) / creal(far) > DIVERGENCE ? creal(near) * INFINITY : NAN;
}

/* Where the Jacobian reads 0·∞ on a face, as that of x ln x does, the eigenvalues may still have
 * limits, the same from all sides. Returns whether they do, and none is 0. */
static gboolean
take_limits(SxEquations *equations, SxEquilibrium *self)
{
    guint n = self->dimension;
    if (n > MAX_APPROACHES)
        return FALSE;
    double complex far[MAX_APPROACHES], near[MAX_APPROACHES], limits[MAX_APPROACHES];
    double complex vectors[MAX_APPROACHES * MAX_APPROACHES];
    for (guint closest = 0; closest <= n; closest++) {
        if (!solve_beside(equations, self, APPROACH, closest, far, NULL) ||
            !solve_beside(equations, self, APPROACH * APPROACH, closest, near, vectors))
            return FALSE;
        for (guint k = 0; k < n; k++) {
            double complex limit = extrapolate(far[k], near[k]);
            if (isnan(creal(limit)) ||
                (closest > 0 && limit != limits[k] && !(cabs(limit / limits[k] - 1) < SAME_LIMIT)))
                return FALSE;
            limits[k] = limit;
        }
    }
    memcpy(self->eigenvalues, limits, n * sizeof *limits);
    memcpy(self->eigenvectors, vectors, n * n * sizeof *vectors);
    return TRUE;
}

static SxEquilibriumType
type_by_drift(int drift)
{
    if (drift == 0)
        return SX_EQUILIBRIUM_CENTER;
    return drift > 0 ? SX_EQUILIBRIUM_UNSTABLE_FOCUS : SX_EQUILIBRIUM_STABLE_FOCUS;
}

static SxEquilibriumType
classify_neutral(const SxSearch *search, const SxEquilibrium *self)
{
    guint n_neutral =
        self->dimension - sx_equilibrium_n_growing(self, 1) - sx_equilibrium_n_growing(self, -1);
    for (guint k = 0; k < self->dimension; k++) {
        if (self->of_map ? cimag(self->eigenvalues[k]) == 0 &&
                               fabs(sx_equilibrium_growth_rate(self, k)) < UNIT_MULTIPLIER
                         : self->eigenvalues[k] == 0)
            return SX_EQUILIBRIUM_DEGENERATE;
    }
    if (sx_equilibrium_n_growing(self, 1) > 0)
        return SX_EQUILIBRIUM_UNSTABLE_FOCUS;
    if (search->quick || self->of_map || sx_model_has_delays(sx_system_get_model(search->system)))
        return SX_EQUILIBRIUM_CENTER;
    if (n_neutral > 2)
        return type_by_drift(sx_imaginary_pairs_drift(search, self, n_neutral / 2));

    g_autoptr(SxReturnMap) map =
        sx_return_map_new(search, NULL, MAX_TIME_SCALES * slowest_time_scale(self));
    map->max_excess = PROBE_REACH;

    g_autofree SxDriftProbe *probes =
        sx_radial_drift_measure(map, self, 0, 1, SX_RADIAL_DRIFT_ALL_RADII);
    for (guint k = 0; k < SX_N_DRIFT_PROBES; k++) {
        if (probes[k].drift != 0)
            return type_by_drift(probes[k].drift);
    }
    return SX_EQUILIBRIUM_CENTER;
}

static SxEquilibriumType
classify_regular(const SxSearch *search, const SxEquilibrium *self)
{
    guint growing = sx_equilibrium_n_growing(self, 1),
          decaying = sx_equilibrium_n_growing(self, -1);
    if (growing > 0 && decaying > 0)
        return SX_EQUILIBRIUM_SADDLE;
    if (growing + decaying < self->dimension)
        return classify_neutral(search, self);
    for (guint k = 0; k < self->dimension; k++) {
        if (cimag(self->eigenvalues[k]) != 0)
            return growing ? SX_EQUILIBRIUM_UNSTABLE_FOCUS : SX_EQUILIBRIUM_STABLE_FOCUS;
    }
    return growing ? SX_EQUILIBRIUM_UNSTABLE_NODE : SX_EQUILIBRIUM_STABLE_NODE;
}

/* The eigenvalues at hand are those of F(x) − x. */
static void
turn_into_multipliers(SxEquilibrium *self)
{
    self->of_map = TRUE;
    for (guint k = 0; k < self->dimension; k++) {
        self->eigenvalues[k] += 1;
        if (cabs(self->eigenvalues[k]) < ENTRY_ROUNDING)
            self->eigenvalues[k] = 0;
    }
    sx_eigen_sort_by_distance(self->dimension, 0, self->eigenvalues, self->eigenvectors);
}

SxEquilibrium *
sx_stability_classify(SxEquations *equations, const double *state, gboolean singular)
{
    const SxSearch *search = equations->search;
    guint n = equations->n;
    SxEquilibrium *self = sx_equilibrium_new(n, state);
    g_autofree double *jacobian = g_new0(double, (gsize)n *n);
    evaluate_jacobian(equations, state, jacobian);
    gboolean solved =
        sx_eigen_solve(n, jacobian, equations->units, self->eigenvalues, self->eigenvectors);
    if (!solved && take_limits(equations, self)) {
        solved = TRUE;
        singular = FALSE;
    }
    for (guint k = 0; k < n; k++)
        clean_eigenvector(search, state, self->eigenvectors + k * n);
    if (singular)
        zero_smallest_eigenvalues(equations, self);
    if (sx_system_get_model(search->system)->is_map)
        turn_into_multipliers(self);
    self->type = singular || !solved ? SX_EQUILIBRIUM_DEGENERATE : classify_regular(search, self);
    return self;
}
