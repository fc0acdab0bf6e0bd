/* Each test is a product over the multipliers, of which only the sign and the two least factors
 * are kept. So it cannot overflow, and is smooth where two multipliers meet. Two multipliers that
 * cross together, by symmetry, leave the sign as it is and are missed. */
#include "analysis/bifurcations/maps/periodic-problem.h"

#include <string.h>

#define TEST_NOISE 1e-11
#define TANGENT_NOISE 1e-10
#define ON_CIRCLE 1e-4
#define REAL_PAIR 1e-6
#define DIFFERENCE_STEP 1e-6
#define STEP_BY_ERROR 30
#define SAME_HALVES 1e-10
#define STEP_WORK 300
#define SHRUNK 0.03 /* in box widths */

typedef struct {
    double least[2];
    int sign;
} Product;

static void
multiply(Product *product, double complex factor)
{
    product->least[1] = fmin(product->least[1], fmax(product->least[0], cabs(factor)));
    product->least[0] = fmin(product->least[0], cabs(factor));
    if (cimag(factor) == 0 && creal(factor) < 0)
        product->sign = -product->sign;
}

static double
run_test(const SxSmoothMap *map, SxMultiplierTest test)
{
    const double complex *values = map->multipliers;
    Product product = {{G_MAXFLOAT, 1}, 1};

    for (guint i = 0; i < map->n; i++) {
        if (test != SX_MULTIPLIER_PAIR)
            multiply(&product, test == SX_MULTIPLIER_PLUS_ONE ? values[i] - 1 : values[i] + 1);
        for (guint j = 0; test == SX_MULTIPLIER_PAIR && j < i; j++) {
            if (cimag(values[i]) == 0 ? cimag(values[j]) == 0 : values[j] == conj(values[i]))
                multiply(&product, creal(values[i] * values[j]) - 1);
        }
    }
    return product.sign * product.least[0] * product.least[1];
}

static gboolean
iterate(SxPeriodicProblem *self, const double *unknowns)
{
    SxFamily *family = self->face->family;

    family->work += self->period * (STEP_WORK + pow(family->n, 3));
    return sx_smooth_map_iterate(self->map, sx_face_to_state(self->face, unknowns), self->period);
}

double
sx_periodic_problem_evaluate(SxPeriodicProblem *self, const double *unknowns)
{
    return iterate(self, unknowns) ? sx_smooth_map_find_multipliers(self->map) : NAN;
}

/* The distance of a multiplier from where @test wants it. */
static double
measure_miss(double complex multiplier, SxMultiplierTest test)
{
    if (test == SX_MULTIPLIER_PAIR)
        return fabs(cimag(multiplier)) > REAL_PAIR ? fabs(cabs(multiplier) - 1) : INFINITY;
    return cabs(test == SX_MULTIPLIER_PLUS_ONE ? multiplier - 1 : multiplier + 1);
}

static guint
find_critical(const SxSmoothMap *map, SxMultiplierTest test)
{
    guint best = 0;

    for (guint k = 1; k < map->n; k++) {
        if (measure_miss(map->multipliers[k], test) < measure_miss(map->multipliers[best], test))
            best = k;
    }
    return best;
}

gboolean
sx_periodic_problem_is_critical(const SxPeriodicProblem *self, SxMultiplierTest test)
{
    return measure_miss(self->map->multipliers[find_critical(self->map, test)], test) < ON_CIRCLE;
}

double
sx_periodic_problem_measure_others(const SxPeriodicProblem *self, SxMultiplierTest test)
{
    const double complex *values = self->map->multipliers;
    guint critical = find_critical(self->map, test);
    double largest = 0;

    for (guint k = 0; k < self->map->n; k++) {
        if (k != critical && !(test == SX_MULTIPLIER_PAIR && values[k] == conj(values[critical])))
            largest = fmax(largest, cabs(values[k]));
    }
    return largest;
}

gboolean
sx_periodic_problem_moves_absent(const SxPeriodicProblem *self, SxMultiplierTest test)
{
    const SxFamily *family = self->face->family;
    const SxSmoothMap *map = self->map;
    g_autofree double *matrix = g_new(double, (gsize)map->n * map->n);
    g_autofree double complex *vector = g_new(double complex, map->n);

    sx_smooth_map_get_monodromy(map, matrix);
    if (!sx_eigen_find_vector(map->n, matrix, map->multipliers[find_critical(map, test)], vector))
        return FALSE;
    for (guint i = 0; i < map->n; i++)
        vector[i] /= sx_face_slope(family, i, map->nodes[i]);
    sx_eigen_normalise(map->n, vector);
    return sx_family_moves_absent(family, map->nodes, vector);
}

double
sx_periodic_problem_sum_pair(const SxPeriodicProblem *self)
{
    const double complex *values = self->map->multipliers;
    double least = INFINITY, sum = NAN;

    for (guint i = 0; i < self->map->n; i++) {
        for (guint j = 0; j < i; j++) {
            if (cabs(values[i] * values[j] - 1) < least) {
                least = cabs(values[i] * values[j] - 1);
                sum = creal(values[i] + values[j]);
            }
        }
    }
    return sum;
}

/* The orbit of half the period solves the same equations, and a long step could land on it. */
static gboolean
is_halved(const SxPeriodicProblem *self)
{
    return self->period % (2 * self->map->rhythm) == 0 &&
           sx_family_separation(self->face->family, self->map->nodes,
                                sx_smooth_map_node(self->map, self->period / 2)) < SAME_HALVES;
}

/* The residuals are scaled as the unknowns are. That scale's own derivative is left out, as it
 * multiplies a residual. */
static gboolean
close_orbit(const double *unknowns, double *residuals, double *jacobian, gpointer data)
{
    SxPeriodicProblem *self = data;
    const SxFace *face = self->face;
    const SxFamily *family = face->family;
    const SxSmoothMap *map = self->map;
    guint m = face->n_present, n = family->n;

    if (!iterate(self, unknowns) || (self->tracing && is_halved(self)))
        return FALSE;
    for (guint i = 0; i < m; i++) {
        guint variable = face->variables[i];
        const double *source = map->derivative + variable * map->n_inputs;
        double *row = jacobian + i * face->n_unknowns;

        residuals[i] = sx_angle_difference(
                           sx_smooth_map_node(map, self->period)[variable] - map->nodes[variable],
                           sx_model_turn(sx_system_get_model(family->system), variable)) /
                       face->slopes[i];
        for (guint j = 0; j < m; j++)
            row[j] = source[face->variables[j]] * face->slopes[j] / face->slopes[i] - (i == j);
        for (guint k = 0; k < family->n_sweeps; k++)
            row[m + k] = source[n + k] * sx_sweep_slope(&family->sweeps[k], face->state[n + k]) /
                         face->slopes[i];
    }
    return TRUE;
}

static double
evaluate_condition(SxPeriodicProblem *self, const double *unknowns)
{
    return isnan(sx_periodic_problem_evaluate(self, unknowns))
               ? NAN
               : run_test(self->map, self->condition);
}

/* The condition's gradient comes from differences, so a map needs no second derivatives. */
static gboolean
close_critical_orbit(const double *unknowns, double *residuals, double *jacobian, gpointer data)
{
    SxPeriodicProblem *self = data;
    guint m = self->face->n_present, size = self->face->n_unknowns;
    g_autofree double *moved = g_memdup2(unknowns, size * sizeof(double));
    double *gradient = jacobian + m * size;
    double step = fmax(DIFFERENCE_STEP, STEP_BY_ERROR * self->map->error), sum = 0;

    for (guint j = 0; j < size; j++) {
        moved[j] = unknowns[j] + step;
        gradient[j] = evaluate_condition(self, moved);
        moved[j] = unknowns[j] - step;
        gradient[j] = (gradient[j] - evaluate_condition(self, moved)) / (2 * step);
        moved[j] = unknowns[j];
        sum += gradient[j];
    }
    sum += residuals[m] = evaluate_condition(self, unknowns);
    return isfinite(sum) && close_orbit(unknowns, residuals, jacobian, data);
}

static void
test_branch(const double *unknowns, const double *tangent, SxTestValue *values, gpointer data)
{
    SxPeriodicProblem *self = data;
    double largest = sx_periodic_problem_evaluate(self, unknowns);

    self->tracing = FALSE;
    for (SxMultiplierTest test = 0; test < SX_N_MULTIPLIER_TESTS; test++)
        values[test] = (SxTestValue){isnan(largest) ? NAN : run_test(self->map, test),
                                     fmax(TEST_NOISE, self->map->error) * fmax(largest, 1)};
    values[SX_PERIODIC_TEST_TURN] =
        (SxTestValue){tangent[self->face->n_present], fmax(TANGENT_NOISE, self->map->error)};
}

static void
test_locus(const double *unknowns, const double *tangent, SxTestValue *values, gpointer data)
{
    SxPeriodicProblem *self = data;
    gboolean known = !isnan(sx_periodic_problem_evaluate(self, unknowns));

    double sum = self->condition == SX_MULTIPLIER_PAIR ? sx_periodic_problem_sum_pair(self) : 0;

    values[0] = (SxTestValue){
        known ? sx_periodic_problem_measure_others(self, self->condition) - 1 : NAN, TEST_NOISE};
    values[SX_PERIODIC_TEST_RESONANCE] = (SxTestValue){known ? sum * sum - 4 : NAN, TEST_NOISE};
}

static gboolean
is_too_unstable(SxPeriodicProblem *self, const double *unknowns)
{
    return sx_periodic_problem_evaluate(self, unknowns) >
               sx_branch_get_greatest_multiplier(self->period) ||
           self->map->too_steep;
}

/* After an evaluation: whether a population that is followed by its logarithm is on its way to 0,
 * and not merely rare. */
static gboolean
meets_face(const SxPeriodicProblem *self)
{
    return self->map->vanishes && sx_periodic_problem_is_critical(self, SX_MULTIPLIER_PLUS_ONE);
}

static gboolean
stops(const double *unknowns, gpointer data)
{
    SxPeriodicProblem *self = data;
    SxFamily *family = self->face->family;

    return sx_family_must_stop(family) || is_too_unstable(self, unknowns) || meets_face(self) ||
           (family->n_sweeps > 1 && !sx_periodic_problem_is_critical(self, self->condition));
}

static void
problem_free(gpointer data)
{
    sx_face_free(((SxPeriodicProblem *)data)->face);
    g_free(data);
}

GPtrArray *
sx_periodic_problems_new(void)
{
    return g_ptr_array_new_with_free_func(problem_free);
}

SxPeriodicProblem *
sx_periodic_problems_get(GPtrArray *problems, SxFamily *family, SxSmoothMap *map,
                         const double *point, guint period, SxMultiplierTest condition)
{
    gboolean is_locus = family->n_sweeps > 1;

    for (guint k = 0; k < problems->len; k++) {
        SxPeriodicProblem *known = problems->pdata[k];

        if (known->period == period && (!is_locus || known->condition == condition) &&
            sx_face_holds(known->face, point))
            return known;
    }

    SxPeriodicProblem *self = g_new(SxPeriodicProblem, 1);
    *self = (SxPeriodicProblem){sx_face_new(family, point), map, period, condition};
    sx_face_set_problem(
        self->face,
        (SxArclengthProblem){
            .equations = is_locus ? close_critical_orbit : close_orbit,
            .n_tests = (is_locus ? SX_PERIODIC_TEST_RESONANCE : SX_PERIODIC_TEST_TURN) + 1,
            .tests = is_locus ? test_locus : test_branch,
            .stops = stops,
            .data = self,
        });
    self->face->arclength->problem.max_step *= map->stride / MAX(period / SX_MANY_PERIODS, 1);
    g_ptr_array_add(problems, self);
    return self;
}

SxArclengthCurve *
sx_periodic_problem_trace(SxPeriodicProblem *self, const SxCurvePoint *start)
{
    SxFace *face = self->face;
    const SxSmoothMap *map = self->map;
    g_autofree double *unknowns = g_new(double, face->n_unknowns);

    if (!iterate(self, start->unknowns))
        return NULL;

    g_autofree double *point = g_memdup2(face->state, map->n_inputs * sizeof(double));
    g_autofree double *nodes = g_memdup2(map->nodes, (gsize)self->period * map->n * sizeof(double));
    for (gsize step = 1; step < self->period; step++) {
        memcpy(point, nodes + step * map->n, map->n * sizeof(double));
        sx_face_to_unknowns(face, point, unknowns);
        if (sx_face_has_point(face, unknowns))
            return NULL;
    }
    self->tracing = face->family->n_sweeps == 1;

    SxArclengthCurve *curve = sx_face_trace(face, start);
    self->tracing = FALSE;
    return curve;
}

/* At the tip of an Arnold tongue the equations are singular, so a curve is lost just before it. */
static gboolean
has_shrunk(SxPeriodicProblem *self, const double *unknowns)
{
    const SxSmoothMap *map = self->map;

    if (self->period == 1 || !iterate(self, unknowns))
        return FALSE;
    for (gsize k = map->n; k < (gsize)self->period * map->n; k++) {
        if (fabs(map->nodes[k] - map->nodes[k % map->n]) >
            SHRUNK * self->face->family->widths[k % map->n])
            return FALSE;
    }
    return TRUE;
}

SxBranchEnd
sx_periodic_problem_name_end(SxPeriodicProblem *self, const SxArclengthCurve *curve, guint side)
{
    const SxCurvePoint *point = curve->points->pdata[side * (curve->points->len - 1)];

    if (curve->ends[side].reason != SX_CURVE_END_STOPPED) {
        SxBranchEnd end = sx_face_name_end(self->face, curve, side);

        return sx_branch_end_is_failure(end) && has_shrunk(self, point->unknowns)
                   ? SX_BRANCH_END_HOPF
                   : end;
    }
    if (is_too_unstable(self, point->unknowns))
        return SX_BRANCH_END_UNSTABLE;
    if (meets_face(self))
        return SX_BRANCH_END_EXTINCTION;
    return self->face->family->n_sweeps > 1 &&
                   !sx_periodic_problem_is_critical(self, self->condition)
               ? SX_BRANCH_END_RESONANCE
               : SX_BRANCH_END_TOO_LONG;
}
