/* Lyapunov–Schmidt reduction. With q the null vector, f(x) = g·w is solved for the point x at the
 * distance s along q. For a simple zero eigenvalue w is q, and g(s) has the leading term of the
 * flow on the centre manifold. For a double one Jw = q, and Andronov's theorem reads the type off g
 * and the divergence. The distance doubles until g follows a power law on both sides.
 *
 * A map is treated by F(x) − x, or at a multiplier of −1 by its second iterate. It cannot resolve a
 * term so flat that rounding hides it, more than two zeros, or a delay equation. */
#include "analysis/theory/centre-manifold.h"

#include "analysis/domain.h"
#include "analysis/equilibria/level-set.h"
#include "base/arena.h"
#include "model/tape/evaluator.h"
#include "numerics/newton.h"

#include <glib/gi18n.h>
#include <gsl/gsl_linalg.h>

#define MAX_DIMENSION 64
#define UNIT_MULTIPLIER 1e-5

/* Distances are in the variables' units. */
#define FIRST_DISTANCE 1e-7
#define N_DOUBLINGS 21
#define STEADY_DOUBLINGS 4
#define SAME_ORDER 0.08
#define LEAST_ORDER 1.2
#define BORDERLINE 1e-3     /* a discriminant of 0 belongs to the nodes */
#define NO_DIVERGENCE 1e-12 /* of the Jacobian's size */

#define INDEX_RADIUS 1e-3
#define N_ARCS 64
#define MOST_HALVINGS 44

typedef struct {
    SxArena arena;
    const SxEquilibrium *equilibrium;
    guint n;
    gboolean second_iterate;
    SxEvaluator *rates;
    SxEvaluator *jacobian;
    double *units;
    double *point;
    double *matrix;
    double speed; /* the size of the Jacobian */

    double *q; /* these two, and all below, are in units */
    double *w;
    SxLu *bordered;
    double distance;
    double *unknowns; /* the offset from the equilibrium, then g */
    double *step;
} Reduction;

/* On the negative side, and on the positive. */
typedef struct {
    double g[2];
    double divergence[2];
} Reading;

static const struct {
    const char *name;
    const char *title;
    double index;
} kinds[] = {
    [SX_DEGENERATE_UNRESOLVED] = {NULL, NULL, NAN},
    [SX_DEGENERATE_SADDLE_NODE] = {"saddle-node", N_("Saddle-node"), 0},
    [SX_DEGENERATE_CUSP] = {"cusp", N_("Cusp"), 0},
    [SX_DEGENERATE_SADDLE] = {"saddle", N_("Weak saddle"), -1},
    [SX_DEGENERATE_STABLE_NODE] = {"stable node", N_("Weak stable node"), 1},
    [SX_DEGENERATE_UNSTABLE_NODE] = {"unstable node", N_("Weak unstable node"), 1},
    [SX_DEGENERATE_MONODROMIC] = {"focus or center", N_("Degenerate focus or center"), 1},
    [SX_DEGENERATE_ELLIPTIC] = {"elliptic", N_("Point with an elliptic sector"), 1},
    [SX_DEGENERATE_SINK] = {"sink", N_("Degenerate sink"), 1},
    [SX_DEGENERATE_SOURCE] = {"source", N_("Degenerate source"), 1},
};

const char *
sx_degenerate_kind_name(SxDegenerateKind kind)
{
    return kinds[kind].name;
}

const char *
sx_degenerate_kind_title(SxDegenerateKind kind, const SxEquilibrium *equilibrium)
{
    return kinds[kind].title ? _(kinds[kind].title) : sx_equilibrium_type_title(equilibrium->type);
}

static void
move_to(Reduction *self, const double *offset)
{
    for (guint i = 0; i < self->n; i++)
        self->point[i] = self->equilibrium->state[i] + offset[i] * self->units[i];
}

static void
evaluate_rates(Reduction *self, const double *offset, double *rates)
{
    move_to(self, offset);
    sx_evaluator_at(self->rates, 0, self->point, rates);
    if (self->second_iterate) {
        for (guint i = 0; i < self->n; i++)
            self->point[i] += rates[i];
        sx_evaluator_at(self->rates, 0, self->point, self->matrix);
    }
    for (guint i = 0; i < self->n; i++)
        rates[i] = (rates[i] + (self->second_iterate ? self->matrix[i] : 0)) / self->units[i];
}

/* Of the second iterate it is (J + 1)² − 1. */
static void
evaluate_jacobian(Reduction *self, const double *offset)
{
    guint n = self->n;
    g_autofree double *own = g_new(double, (gsize)n *n);

    move_to(self, offset);
    sx_evaluator_at(self->jacobian, 0, self->point, own);
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++) {
            double entry = (self->second_iterate ? 2 : 1) * own[i * n + j];

            for (guint k = 0; self->second_iterate && k < n; k++)
                entry += own[i * n + k] * own[k * n + j];
            self->matrix[i * n + j] = entry * self->units[j] / self->units[i];
        }
    }
}

/* Finds q and w by the singular values, and factors the matrix [J −w; q 0]. */
static gboolean
border(Reduction *self, gboolean is_double)
{
    guint n = self->n;
    double *right = sx_arena_new(&self->arena, double, (gsize)n *n);
    double *values = sx_arena_new(&self->arena, double, 2 * (gsize)n);
    double *bordered = sx_arena_new(&self->arena, double, (gsize)(n + 1) * (n + 1));
    gsl_matrix_view u = gsl_matrix_view_array(self->matrix, n, n);
    gsl_matrix_view v = gsl_matrix_view_array(right, n, n);
    gsl_vector_view s = gsl_vector_view_array(values, n);
    gsl_vector_view work = gsl_vector_view_array(values + n, n);

    evaluate_jacobian(self, self->unknowns);
    for (guint k = 0; k < n * n; k++) {
        if (!isfinite(self->matrix[k]))
            return FALSE;
        bordered[k / n * (n + 1) + k % n] = self->matrix[k];
    }
    if (gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &s.vector, &work.vector) != GSL_SUCCESS)
        return FALSE;
    self->speed = values[0];
    for (guint i = 0; i < n; i++) {
        self->q[i] = right[i * n + n - 1];
        self->w[i] = is_double ? 0 : self->q[i];
    }
    for (guint k = 0; is_double && k + 1 < n; k++) {
        double share = 0;

        for (guint i = 0; i < n; i++)
            share += self->matrix[i * n + k] * self->q[i] / values[k];
        for (guint i = 0; i < n; i++)
            self->w[i] += share * right[i * n + k];
    }
    for (guint i = 0; i < n; i++) {
        bordered[i * (n + 1) + n] = -self->w[i];
        bordered[n * (n + 1) + i] = self->q[i];
    }
    return sx_lu_factor(self->bordered, bordered, NULL) && sx_lu_rank(self->bordered) == n + 1;
}

/* The steps keep the distance along q, and use the Jacobian at the equilibrium. */
static SxNewtonStep
find_step(const SxNewton *newton, gpointer data)
{
    Reduction *self = data;
    double length = 0;

    evaluate_rates(self, self->unknowns, self->step);
    for (guint i = 0; i < self->n; i++)
        self->step[i] -= self->unknowns[self->n] * self->w[i];
    self->step[self->n] = 0;
    sx_lu_solve(self->bordered, self->step, self->step);
    for (guint i = 0; i < self->n; i++)
        length += fabs(self->step[i] / self->distance);
    return (SxNewtonStep){isfinite(self->step[self->n]) ? length : NAN, length};
}

static void
take_step(const SxNewton *newton, gpointer data)
{
    Reduction *self = data;

    for (guint i = 0; i <= self->n; i++)
        self->unknowns[i] -= self->step[i];
}

/* Within the centre manifold: the sum of the two smallest eigenvalues. */
static double
measure_divergence(Reduction *self)
{
    g_autofree double complex *values = g_new(double complex, self->n);

    evaluate_jacobian(self, self->unknowns);
    sx_eigen_solve(self->n, self->matrix, NULL, values, NULL);
    sx_eigen_sort_by_modulus(self->n, values);
    return creal(values[self->n - 1] + values[self->n - 2]);
}

static Reading
take_reading(Reduction *self, double distance, gboolean is_double)
{
    static const SxNewtonOptions options = {60, 1e-30, 1e-7, 0, 0.9, 2};
    Reading reading = {{NAN, NAN}};

    for (guint side = 0; side < 2; side++) {
        self->distance = side ? distance : -distance;
        for (guint i = 0; i <= self->n; i++)
            self->unknowns[i] = i < self->n ? self->distance * self->q[i] : 0;
        if (!sx_newton_solve(&options, &(SxNewtonProblem){find_step, take_step, self}))
            break;
        reading.g[side] = self->unknowns[self->n];
        reading.divergence[side] = is_double ? measure_divergence(self) : 0;
    }
    return reading;
}

/* For x' = y, y' = a xᵏ + b xⁿ y + …, with @half the reading at half the distance. */
static SxDegenerateKind
classify_double_zero(const Reduction *self, Reading at, Reading half, double order)
{
    double divergence = at.divergence[1];

    if (at.g[0] * at.g[1] > 0)
        return order > 3 && fabs(divergence) > NO_DIVERGENCE * self->speed &&
                       2 * log2(divergence / half.divergence[1]) < order - 1
                   ? SX_DEGENERATE_SADDLE_NODE
                   : SX_DEGENERATE_CUSP;
    if (at.g[1] > 0)
        return SX_DEGENERATE_SADDLE;
    if (divergence * divergence * (1 + BORDERLINE) + 2 * (order + 1) * at.g[1] / self->distance < 0)
        return SX_DEGENERATE_MONODROMIC;
    if (at.divergence[0] * divergence < 0)
        return SX_DEGENERATE_ELLIPTIC;
    return divergence < 0 ? SX_DEGENERATE_STABLE_NODE : SX_DEGENERATE_UNSTABLE_NODE;
}

static SxLocalType
follow_manifold(Reduction *self, gboolean is_double)
{
    Reading half = {{NAN, NAN}};
    double last_order = NAN;

    for (guint k = 0, steady = 0; k < N_DOUBLINGS; k++) {
        Reading at = take_reading(self, ldexp(FIRST_DISTANCE, (int)k), is_double);
        double left = log2(at.g[0] / half.g[0]), right = log2(at.g[1] / half.g[1]);
        double order = (left + right) / 2;

        steady = order > LEAST_ORDER && fabs(left - right) < SAME_ORDER &&
                         fabs(order - last_order) < SAME_ORDER
                     ? steady + 1
                     : 0;
        last_order = order;
        order = fabs(order - round(order)) < SAME_ORDER ? round(order) : order;
        if (steady == STEADY_DOUBLINGS - 1)
            return (SxLocalType){is_double ? classify_double_zero(self, at, half, order)
                                 : at.g[0] * at.g[1] > 0 ? SX_DEGENERATE_SADDLE_NODE
                                 : at.g[1] < 0           ? SX_DEGENERATE_STABLE_NODE
                                                         : SX_DEGENERATE_UNSTABLE_NODE,
                                 order};
        half = at;
    }
    return (SxLocalType){SX_DEGENERATE_UNRESOLVED, NAN};
}

/* The type on the centre manifold, and then with the directions across it. */
static SxLocalType
resolve(Reduction *self)
{
    const SxEquilibrium *equilibrium = self->equilibrium;
    guint zeros = 0, growing = 0, decaying = 0;

    for (guint k = 0; k < self->n; k++) {
        double complex value = equilibrium->eigenvalues[k];
        double rate = sx_equilibrium_growth_rate(equilibrium, k);
        gboolean is_zero =
            equilibrium->of_map ? cabs(value * value - 1) < UNIT_MULTIPLIER : value == 0;
        double neutral = UNIT_MULTIPLIER * (equilibrium->of_map ? 1 : fabs(cimag(value)));

        zeros += is_zero;
        growing += !is_zero && rate > neutral;
        decaying += !is_zero && rate < -neutral;
        self->second_iterate |= is_zero && creal(value) < 0;
    }
    if (zeros == 0 || zeros > (equilibrium->of_map ? 1 : 2) ||
        zeros + growing + decaying < self->n || !border(self, zeros == 2))
        return (SxLocalType){SX_DEGENERATE_UNRESOLVED, NAN};

    SxLocalType type = follow_manifold(self, zeros == 2);
    if ((type.kind == SX_DEGENERATE_STABLE_NODE && growing > 0) ||
        (type.kind == SX_DEGENERATE_UNSTABLE_NODE && decaying > 0))
        type.kind = SX_DEGENERATE_SADDLE;
    return type;
}

typedef struct {
    Reduction *reduction;
    double radius;
    gboolean inward; /* somewhere on the circle */
    gboolean outward;
} Circle;

static double
measure_direction(Circle *self, double angle)
{
    double offset[2] = {self->radius * cos(angle), self->radius * sin(angle)}, rates[2];

    evaluate_rates(self->reduction, offset, rates);

    double radial = offset[0] * rates[0] + offset[1] * rates[1];
    self->inward |= !(radial > 0);
    self->outward |= !(radial < 0);
    return rates[0] == 0 && rates[1] == 0 ? NAN : atan2(rates[1], rates[0]);
}

/* How far the field turns along an arc, which is halved until that is little. */
static double
measure_turn(Circle *self, double from, double to, guint halvings)
{
    double turn = remainder(measure_direction(self, to) - measure_direction(self, from), 2 * G_PI);

    if (!(fabs(turn) > G_PI_4))
        return turn;
    if (halvings == MOST_HALVINGS)
        return NAN;
    turn = measure_turn(self, from, (from + to) / 2, halvings + 1);
    return isnan(turn) ? turn : turn + measure_turn(self, (from + to) / 2, to, halvings + 1);
}

/* Without a linear part there is only the winding number, on two circles that must agree. */
static SxLocalType
wind_round(Reduction *self)
{
    Circle circle = {self};
    double turns[2] = {0, 0};

    for (guint k = 0; k < 2 * N_ARCS; k++) {
        circle.radius = k < N_ARCS ? INDEX_RADIUS : INDEX_RADIUS / 4;
        turns[k / N_ARCS] +=
            measure_turn(&circle, 2 * G_PI * k / N_ARCS, 2 * G_PI * (k + 1) / N_ARCS, 0) /
            (2 * G_PI);
    }

    double index = round(turns[0]) == round(turns[1]) ? round(turns[0]) + 0.0 : NAN;
    return (SxLocalType){index < 0         ? SX_DEGENERATE_SADDLE
                         : !circle.outward ? SX_DEGENERATE_SINK
                         : !circle.inward  ? SX_DEGENERATE_SOURCE
                                           : SX_DEGENERATE_UNRESOLVED,
                         NAN, index};
}

static SxLocalType
classify(const SxSearch *search, const SxEquilibrium *equilibrium)
{
    guint n = equilibrium->dimension;
    g_autofree SxDomain *domain = sx_domain_new(search);
    Reduction self = {.equilibrium = equilibrium, .n = n};
    SxArena *arena = &self.arena;

    self.rates = sx_arena_own(arena, sx_evaluator_new(search->system, SX_FORMULA_RATES, 1),
                              sx_evaluator_free);
    self.jacobian = sx_arena_own(arena, sx_evaluator_new(search->system, SX_FORMULA_JACOBIAN, 1),
                                 sx_evaluator_free);
    self.bordered = sx_arena_own(arena, sx_lu_new(n + 1), sx_lu_free);
    self.matrix = sx_arena_new(arena, double, (gsize)n *n);
    self.units = sx_arena_new(arena, double, n);
    self.point = sx_arena_new(arena, double, n);
    self.q = sx_arena_new(arena, double, n);
    self.w = sx_arena_new(arena, double, n);
    self.unknowns = sx_arena_new(arena, double, n + 1);
    self.step = sx_arena_new(arena, double, n + 1);
    for (guint i = 0; i < n; i++)
        self.units[i] = sx_domain_unit(&domain[i], equilibrium->state[i]);

    SxLocalType type = resolve(&self);
    gboolean is_planar = n == 2 && !equilibrium->of_map;
    type.index = is_planar ? kinds[type.kind].index : NAN;
    if (is_planar && type.kind == SX_DEGENERATE_UNRESOLVED)
        type = wind_round(&self);
    sx_arena_clear(arena);
    return type;
}

SxLocalType
sx_local_type_find(SxSystem *system, const SxEquilibrium *equilibrium)
{
    SxLocalType type = {SX_DEGENERATE_UNRESOLVED, NAN, NAN};
    SxSearch search = {system, sx_system_get_box(system)};

    if (sx_model_has_delays(sx_system_get_model(system)) ||
        equilibrium->dimension > MAX_DIMENSION ||
        equilibrium->type == SX_EQUILIBRIUM_NON_ISOLATED ||
        equilibrium->type >= SX_EQUILIBRIUM_STABLE_PSEUDO)
        return type;
    if (equilibrium->type != SX_EQUILIBRIUM_DEGENERATE) {
        if (equilibrium->n_eigenvalues == 2 && !equilibrium->of_map)
            type.index = equilibrium->type == SX_EQUILIBRIUM_SADDLE ? -1 : 1;
        return type;
    }

    g_autoptr(SxLevelSet) level = sx_level_set_new(&search);
    if (!level)
        return equilibrium->n_eigenvalues == equilibrium->dimension ? classify(&search, equilibrium)
                                                                    : type;

    g_autoptr(GPtrArray) reduced =
        sx_level_set_reduce_equilibria(level, &(GPtrArray){(gpointer *)&equilibrium, 1});
    return reduced->len > 0 ? classify(&level->search, reduced->pdata[0]) : type;
}
