/* The rounding noise of each equation is measured, as its departure from the linear model over
 * tiny displacements. That needs no guess at the size of its terms, and tells a double root from
 * the near miss that a vanished pair leaves behind. Poles and jumps are noisy too, but there the
 * residual is not far below the values nearby. Roots closer together than noise lets them be
 * located count as one. */
#include "analysis/equilibria/search/root-check.h"

#include "numerics/lu.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define N_NEAR 5
#define N_FAR 2
#define NEAR_RELATIVE 1e-11
#define PLATEAU_DOUBLINGS 28
#define NOISE_MARGIN 4
#define DEPTH 1e-4     /* of a root's residual, against the values at a distance FAR */
#define MULTIPLICITY 8 /* the highest for which Newton's step still bounds the error */

/* In units. */
#define NEAR 1e-14
#define FAR 1e-3
#define LEAST_UNCERTAINTY (4 * DBL_EPSILON)
#define SINGULAR_UNCERTAINTY 1e-7
#define MOST_UNCERTAINTY 1e-3
#define LIMIT_DISTANCE 1e-40

#define LIMIT_DECAY 1e-3
#define SINGULAR_CHANGE 0.5 /* of the determinant, relative */

/* Numbers in (-1, 1) without a pattern; neighbouring probes have opposite signs. */
static double
jitter(guint probe, guint variable)
{
    double position = (probe + 1) * (variable + 1) * G_SQRT2 + variable * G_PI;
    return (probe % 2 ? -1 : 1) * (0.3 + 0.7 * (position - floor(position)));
}

static double
probe_coordinate(guint probe, guint i, const double *state, const guint8 *roles, double unit)
{
    if (probe >= N_NEAR)
        return state[i] + jitter(probe, i) * FAR * unit;
    if (roles[i] != SX_ROLE_FREE)
        return state[i];
    return state[i] + jitter(probe, i) * (NEAR_RELATIVE * fabs(state[i]) + NEAR * unit);
}

/* Near a multiple root, rounding can leave an equation at one value over all the near probes, as it
 * does x² + 1/4 − x. Its noise is then the first step by which it leaves that value. */
static double
measure_plateau(SxEquations *equations, const double *state, const guint8 *roles, guint equation,
                double residual)
{
    guint n = equations->n;
    g_autofree double *point = g_new(double, 2 * (gsize)n);
    double *rates = point + n;

    for (guint k = 1; k <= PLATEAU_DOUBLINGS; k++) {
        for (guint i = 0; i < n; i++) {
            double near = probe_coordinate(k % N_NEAR, i, state, roles, equations->units[i]);

            point[i] = state[i] + ldexp(near - state[i], (int)k);
        }
        sx_equations_rates_at(equations, point, roles, rates);
        if (rates[equation] != residual)
            return fabs(rates[equation] - residual);
    }
    return 0;
}

/* Writes for each equation the largest residual that a root may have. Here and in the next, the
 * equations have their slopes at the state. */
static void
measure_noise(SxEquations *equations, const double *state, const guint8 *roles,
              const double *residual, double *allowed)
{
    guint n = equations->n;
    const double *units = equations->units;
    g_autofree double *probes = g_new0(double, (N_NEAR + N_FAR + 3) * n);
    double *rates = probes + (N_NEAR + N_FAR) * n, *far = rates + n, *near = far + n;
    for (guint k = 0; k < N_NEAR + N_FAR; k++) {
        for (guint i = 0; i < n; i++)
            probes[k * n + i] = probe_coordinate(k, i, state, roles, units[i]);
        sx_equations_set_state(equations, k, probes + k * n);
    }
    sx_evaluator_run(equations->rates, N_NEAR + N_FAR);

    const SxSparseMatrix *slopes = &equations->slopes;
    memset(allowed, 0, n * sizeof(double));
    for (guint k = 0; k < N_NEAR + N_FAR; k++) {
        sx_equations_get_rates(equations, k, roles, rates);
        for (guint i = 0; i < n; i++) {
            double *largest = k < N_NEAR ? &near[i] : &far[i];

            rates[i] -= residual[i];
            *largest = fmax(*largest, fabs(rates[i]));
        }
        for (guint j = 0; k < N_NEAR && j < n; j++) {
            for (int e = slopes->starts[j]; e < slopes->starts[j + 1]; e++)
                rates[slopes->rows[e]] -= slopes->values[e] * (probes[k * n + j] - state[j]);
        }
        for (guint i = 0; k < N_NEAR && i < n; i++)
            allowed[i] = fmax(allowed[i], fabs(rates[i]));
    }
    for (guint i = 0; i < n; i++) {
        if (near[i] == 0 && allowed[i] > 0)
            allowed[i] = fmax(allowed[i], measure_plateau(equations, state, roles, i, residual[i]));
    }
    for (guint j = 0; j < n; j++) {
        for (int e = slopes->starts[j]; e < slopes->starts[j + 1]; e++)
            allowed[slopes->rows[e]] += DBL_EPSILON / 2 * fabs(slopes->values[e] * state[j]);
    }
    for (guint i = 0; i < n; i++)
        allowed[i] = fmin(NOISE_MARGIN * allowed[i], DEPTH * far[i]);
}

/* Carries the errors of the equations over to the unknowns. */
static void
propagate(SxEquations *equations, const guint8 *roles, const double *errors, double *uncertainty)
{
    guint n = equations->n, n_free = 0;
    const double *units = equations->units;
    g_autoptr(SxLu) lu = sx_lu_new(n);
    g_autofree double *inverse = g_new(double, (gsize)n *n);
    sx_lu_factor_sparse(lu, &equations->slopes, units);
    sx_lu_invert(lu, inverse);
    for (guint j = 0; j < n; j++)
        n_free += roles[j] == SX_ROLE_FREE;

    for (guint j = 0; j < n; j++) {
        gboolean singular = roles[j] == SX_ROLE_FREE && sx_lu_rank(lu) < n_free;
        double sum = (singular ? SINGULAR_UNCERTAINTY : LEAST_UNCERTAINTY) * units[j];
        for (guint i = 0; i < n; i++)
            sum += fabs(inverse[i * n + j]) * errors[i];
        uncertainty[j] = fmin(sum, MOST_UNCERTAINTY * units[j]);
    }
}

gboolean
sx_root_check_residual(SxEquations *equations, const double *state, const guint8 *roles,
                       double *uncertainty)
{
    guint n = equations->n;
    g_autofree double *residual = g_new(double, 2 * (gsize)n);
    double *allowed = residual + n, *slopes = equations->slopes.values;
    if (!sx_equations_rates_at(equations, state, roles, residual))
        return FALSE;
    sx_equations_slopes_at(equations, state, roles);
    for (int k = 0; k < equations->slopes.starts[n]; k++)
        slopes[k] = isfinite(slopes[k]) ? slopes[k] : 0;

    measure_noise(equations, state, roles, residual, allowed);
    for (guint i = 0; i < n; i++) {
        if (fabs(residual[i]) > allowed[i])
            return FALSE;
        allowed[i] += MULTIPLICITY * fabs(residual[i]);
    }
    if (uncertainty)
        propagate(equations, roles, allowed, uncertainty);
    return TRUE;
}

void
sx_root_check_snap_to_zero(SxEquations *equations, double *state, const guint8 *roles,
                           const double *uncertainty)
{
    guint n = equations->n;
    g_autofree double *snapped = g_new0(double, n);
    gboolean moved = FALSE;
    for (guint i = 0; i < n; i++) {
        state[i] += 0.0; /* -0 becomes 0 */
        snapped[i] = fabs(state[i]) <= uncertainty[i] ? 0 : state[i];
        moved |= snapped[i] != state[i];
    }
    if (moved && sx_root_check_residual(equations, snapped, roles, NULL))
        memcpy(state, snapped, n * sizeof(double));
}

/* The size of a rate at @distance inside the faces, with the variable @closest much nearer to its
 * own: y²/x tends to 0 along every ray, yet has no limit. */
static double
rate_beside(SxEquations *equations, const double *state, const guint8 *roles, guint variable,
            double distance, guint closest)
{
    const SxSearch *search = equations->search;
    guint n = equations->n;
    g_autofree double *point = g_memdup2(state, n * sizeof(double));
    g_autofree double *rates = g_new(double, n);
    for (guint i = 0; i < n; i++) {
        if (roles[i] == SX_ROLE_ON_FACE)
            point[i] = (search->box[i].hi > 0 ? 1 : -1) * equations->units[i] *
                       pow(distance, i == closest ? 3 : 1);
    }
    sx_equations_rates_at(equations, point, NULL, rates);
    return fabs(rates[variable]);
}

static gboolean
tends_to_zero(SxEquations *equations, const double *state, const guint8 *roles, guint variable)
{
    guint n = equations->n;
    for (guint closest = 0; closest <= n; closest++) {
        if (closest < n && roles[closest] != SX_ROLE_ON_FACE)
            continue;
        double near = rate_beside(equations, state, roles, variable, LIMIT_DISTANCE, closest);
        double far = rate_beside(equations, state, roles, variable, sqrt(LIMIT_DISTANCE), closest);
        if (!(isfinite(near) && near <= LIMIT_DECAY * far))
            return FALSE;
    }
    return TRUE;
}

gboolean
sx_root_check_rests_on_faces(SxEquations *equations, const double *state, const guint8 *roles)
{
    guint n = equations->n;
    g_autofree double *rates = g_new(double, n);
    sx_equations_rates_at(equations, state, NULL, rates);
    for (guint i = 0; i < n; i++) {
        if (roles[i] != SX_ROLE_ON_FACE || rates[i] == 0)
            continue;
        if (!isnan(rates[i]) || !tends_to_zero(equations, state, roles, i))
            return FALSE;
    }
    return TRUE;
}

/* The relative change of the determinant as one coordinate moves by @shift: trace(J⁻¹ ΔJ). Both
 * samples lie on one side of the root, so that a kink through it does not count. */
static double
determinant_change(SxEquations *equations, const double *state, const double *inverse,
                   guint variable, double shift)
{
    guint n = equations->n;
    g_autofree double *point = g_memdup2(state, n * sizeof(double));
    const SxSparseMatrix *slopes = &equations->slopes;
    g_autofree double *first = NULL;
    for (guint k = 0; k < 2; k++) {
        point[variable] = state[variable] + (k + 2) * shift;
        if (!sx_equations_slopes_at(equations, point, NULL))
            return 0;
        if (k == 0)
            first = g_memdup2(slopes->values, slopes->starts[n] * sizeof(double));
    }
    double trace = 0;
    for (guint j = 0; j < n; j++) {
        for (int e = slopes->starts[j]; e < slopes->starts[j + 1]; e++) {
            if (slopes->values[e] != first[e])
                trace += inverse[(gsize)slopes->rows[e] * n + j] * (slopes->values[e] - first[e]);
        }
    }
    return fabs(trace);
}

gboolean
sx_root_check_is_singular(SxEquations *equations, const double *state, const double *uncertainty)
{
    guint n = equations->n;
    g_autofree double *matrix = g_new(double, (gsize)n *n);
    g_autoptr(SxLu) lu = sx_lu_new(n);
    sx_equations_slopes_at(equations, state, NULL);
    sx_lu_factor_sparse(lu, &equations->slopes, equations->units);
    if (sx_lu_rank(lu) < n)
        return TRUE;

    sx_lu_invert(lu, matrix);
    double change = 0;
    for (guint j = 0; j < n; j++)
        change += determinant_change(equations, state, matrix, j, uncertainty[j]);
    return !(change < SINGULAR_CHANGE);
}
