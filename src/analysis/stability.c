/* Classification by eigenvalues and, where those are imaginary, by whether small orbits drift in
 * or out. A focus whose drift stays below the error of integration passes for a centre. */
#include "analysis/stability.h"

#include "analysis/swirl.h"

#include <math.h>
#include <string.h>

#define NEUTRAL 1e-10 /* real part, as a share of the imaginary */
#define STRAY_COMPONENT 1e-10
#define INSIDE_EDGE 1e-200 /* box widths */
#define APPROACH 1e-10     /* likewise */
#define CLOSEST_POWER 7
#define SAME_LIMIT 0.02
#define DIVERGENCE 1.5 /* of an eigenvalue, as the distance is squared */
#define MAX_APPROACHES 4
#define SIDED_DIFFERENCE 1e-30
#define PATIENCE_IN_TIME_SCALES 1e5
#define PATIENCE_IN_DOCUMENT_TIMES 1e3

/* A ring that strays this many widths outside the box says nothing of its centre. */
#define RING_REACH 0.5

static int
growth_sign(double complex eigenvalue)
{
    double threshold = NEUTRAL * fabs(cimag(eigenvalue));
    return (creal(eigenvalue) > threshold) - (creal(eigenvalue) < -threshold);
}

guint
sx_stability_n_growing(const SxEquilibrium *equilibrium, int direction)
{
    guint count = 0;
    for (guint k = 0; k < equilibrium->n_eigenvalues; k++)
        count += growth_sign(equilibrium->eigenvalues[k]) == direction;
    return count;
}

gboolean
sx_stability_attracts(const SxEquilibrium *equilibrium, int direction)
{
    return sx_stability_n_growing(equilibrium, -direction) == equilibrium->n_eigenvalues;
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

double
sx_stability_patience(const SxSearch *search, const GPtrArray *equilibria)
{
    double patience = PATIENCE_IN_DOCUMENT_TIMES * sx_system_get_document(search->system)->time;
    for (guint k = 0; equilibria && k < equilibria->len; k++)
        patience =
            MAX(patience, PATIENCE_IN_TIME_SCALES * slowest_time_scale(equilibria->pdata[k]));
    return MIN(patience, sqrt(G_MAXDOUBLE));
}

/* Where a kink such as max(x, 0) runs along an edge at 0, the side within the box counts. */
static void
evaluate_jacobian(SxEquations *equations, const double *state, double *jacobian)
{
    const SxSearch *search = sx_equations_get_search(equations);
    guint n = sx_search_dimension(search);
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

static void
zero_smallest_eigenvalue(SxEquilibrium *self)
{
    double smallest = INFINITY;
    for (guint k = 0; k < self->dimension; k++)
        smallest = fmin(smallest, cabs(self->eigenvalues[k]));
    for (guint k = 0; k < self->dimension; k++) {
        if (cabs(self->eigenvalues[k]) == smallest)
            self->eigenvalues[k] = 0;
    }
}

/* At @distance inside the faces of @self, with the variable @closest, or all if there is none
 * such, far nearer. */
static gboolean
solve_beside(SxEquations *equations, const SxEquilibrium *self, double distance, guint closest,
             double complex *values, double complex *vectors)
{
    const SxSearch *search = sx_equations_get_search(equations);
    guint n = self->dimension;
    g_autofree double *point = g_memdup2(self->state, n * sizeof(double));
    g_autofree double *jacobian = g_new0(double, (gsize)n *n);
    for (guint i = 0; i < n; i++) {
        if (point[i] == 0 && search->box[i].lo == 0)
            point[i] = sx_search_width(search, i) *
                       pow(distance, i == closest || closest == n ? CLOSEST_POWER : 1);
    }
    sx_equations_jacobian_at(equations, point, NULL, jacobian);
    return sx_eigen_solve(n, jacobian, sx_equations_get_units(equations), values, vectors);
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
classify_neutral(const SxSearch *search, const SxEquilibrium *self)
{
    guint pair = 0;
    while (growth_sign(self->eigenvalues[pair]) != 0)
        pair++;
    if (cimag(self->eigenvalues[pair]) == 0)
        return SX_EQUILIBRIUM_DEGENERATE;
    if (pair > 0)
        return SX_EQUILIBRIUM_UNSTABLE_FOCUS;
    if (search->hasty)
        return SX_EQUILIBRIUM_CENTER;
    /* Two pairs hand their energy to and fro, which would pass for a drift. */
    if (self->dimension > 3 && growth_sign(self->eigenvalues[2]) == 0)
        return SX_EQUILIBRIUM_CENTER;

    g_autoptr(SxReturnMap) map =
        sx_return_map_new(search, NULL, PATIENCE_IN_TIME_SCALES * slowest_time_scale(self));
    sx_return_map_confine(map, RING_REACH);

    g_autoptr(GArray) rings = sx_swirl_survey(map, self, pair, 1, SX_SWIRL_ALL_RADII);
    for (guint k = 0; k < rings->len; k++) {
        int drift = g_array_index(rings, SxRing, k).drift;
        if (drift != 0)
            return drift > 0 ? SX_EQUILIBRIUM_UNSTABLE_FOCUS : SX_EQUILIBRIUM_STABLE_FOCUS;
    }
    return SX_EQUILIBRIUM_CENTER;
}

static SxEquilibriumType
classify_regular(const SxSearch *search, const SxEquilibrium *self)
{
    guint growing = sx_stability_n_growing(self, 1), decaying = sx_stability_n_growing(self, -1);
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

SxEquilibrium *
sx_stability_classify(SxEquations *equations, const double *state, gboolean singular)
{
    const SxSearch *search = sx_equations_get_search(equations);
    guint n = sx_search_dimension(search);
    SxEquilibrium *self = sx_equilibrium_new(n, state);
    g_autofree double *jacobian = g_new0(double, (gsize)n *n);
    evaluate_jacobian(equations, state, jacobian);
    gboolean solved = sx_eigen_solve(n, jacobian, sx_equations_get_units(equations),
                                     self->eigenvalues, self->eigenvectors);
    if (!solved && take_limits(equations, self)) {
        solved = TRUE;
        singular = FALSE;
    }
    for (guint k = 0; k < n; k++)
        clean_eigenvector(search, state, self->eigenvectors + k * n);
    if (singular)
        zero_smallest_eigenvalue(self);
    self->type = singular || !solved ? SX_EQUILIBRIUM_DEGENERATE : classify_regular(search, self);
    return self;
}
