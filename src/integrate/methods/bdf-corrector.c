#include "integrate/methods/bdf-corrector.h"

#include "base/lanes.h"
#include "integrate/state/field.h"
#include "model/pattern.h"
#include "model/structure/pulses.h"
#include "numerics/sparse-lu.h"

#include <float.h>
#include <string.h>

#define LANES SX_LANE_BLOCK
#define PERTURBATION 1.5e-8 /* √ε, for differences */

/* The share of a logarithm that its high differences can resolve. */
#define ROUNDING_OF_LOG (100 * DBL_EPSILON)

#define FRONT_SAMPLES 4

#define MOST_ITERATIONS 4
#define MOST_FULL_ITERATIONS 100
#define OLDEST_JACOBIAN 50 /* in solutions */

/* In units of the tolerance: the error that the iteration may leave, and a correction so small that
 * it needs no second iteration to confirm it. */
#define CONVERGED 0.03
#define NEGLIGIBLE 1e-4

/* For a variable under a root, as shares of its value: the least that an iteration may leave of it,
 * and the most that the last may change it. Such a variable matters far below its error floor. */
#define LEAST_LEFT 0.01
#define LAST_CHANGE 1e-3

struct SxBdfCorrector {
    const SxPosition *position;
    guint dimension;
    double tolerance;
    SxField *field;
    double *lane_u;
    double *lane_rates;
    double *sizes;
    double *weights; /* that put changes in units of the tolerance */

    /* Columns of one colour share no row, so one evaluation gives them all. */
    guint *colours;
    guint n_colours;

    SxSparseMatrix jacobian;
    double *damping; /* the sizes of that diagonal */
    guint age;       /* of the Jacobian */

    /* I − c J, for variables in units of these scales, so that their units do not choose the
     * pivots. KLU is as fast here as GSL's dense LU on 2 to 8 variables and on a full matrix of
     * 100, and a ring of 1,000 cells runs 34 times as fast with it. */
    SxSparseMatrix matrix; /* shares the pattern of the Jacobian */
    SxSparseLu *factors;
    double *scales;
    double c;       /* NaN if the matrix is out of date */
    double fastest; /* the norm of J in those units, which bounds its eigenvalues */
    gboolean hides_growth;

    double *guess;
    double *correction;
};

/* Sliding and delayed values tie together what the rates alone do not. */
static SxSparseMatrix
find_pattern(SxArena *arena, const SxPosition *position)
{
    int n = (int)position->dimension;

    if (position->sliding == SX_NOT_SLIDING && !position->history)
        return *sx_system_get_pattern(position->system);

    SxSparseMatrix full = {sx_arena_new(arena, int, n + 1), sx_arena_new(arena, int, (gsize)n *n)};
    for (int j = 0; j < n; j++) {
        full.starts[j + 1] = (j + 1) * n;
        for (int i = 0; i < n; i++)
            full.rows[j * n + i] = i;
    }
    return full;
}

SxBdfCorrector *
sx_bdf_corrector_new(SxArena *arena, const SxPosition *position, SxStepScale *scale)
{
    SxBdfCorrector *self = sx_arena_new(arena, SxBdfCorrector, 1);
    guint n = position->dimension;
    SxSparseMatrix pattern = find_pattern(arena, position);
    int *starts = pattern.starts, *rows = pattern.rows;

    *self = (SxBdfCorrector){
        .position = position,
        .dimension = n,
        .tolerance = scale->tolerance,
        .field = sx_field_new(arena, position->system, LANES),
        .lane_u = sx_arena_new_lanes(arena, n, LANES),
        .lane_rates = sx_arena_new_lanes(arena, n, LANES),
        .sizes = sx_arena_new(arena, double, n),
        .weights = sx_arena_new(arena, double, n),
        .colours = sx_arena_new(arena, guint, n),
        .jacobian = {starts, rows, sx_arena_new(arena, double, starts[n])},
        .damping = sx_arena_new(arena, double, n),
        .age = OLDEST_JACOBIAN,
        .matrix = {starts, rows, sx_arena_new(arena, double, starts[n])},
        .factors = sx_arena_own(arena, sx_sparse_lu_new(n), sx_sparse_lu_free),
        .scales = sx_arena_new(arena, double, n),
        .c = NAN,
        .guess = sx_arena_new(arena, double, n),
        .correction = sx_arena_new(arena, double, n),
    };
    self->n_colours = sx_sparse_matrix_colour(n, &pattern, self->colours);
    scale->damping = self->damping;
    for (guint lane = 0; lane < LANES; lane++)
        sx_field_hold(self->field, lane, position);
    return self;
}

void
sx_bdf_corrector_set_scales(SxBdfCorrector *self, const double *ahead)
{
    double weight_of_log = MAX(SX_WEIGHT_OF_LOG, ROUNDING_OF_LOG / self->tolerance);

    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];
        double larger = MAX(fabs(coordinate->u), fabs(ahead[i]));

        self->sizes[i] =
            (coordinate->sign ? weight_of_log : 1) * larger + sx_coordinate_error_floor(coordinate);
        self->weights[i] = 1 / (self->tolerance * self->sizes[i]);
    }
}

double
sx_bdf_corrector_norm(const SxBdfCorrector *self, const double *changes)
{
    double largest = 0;

    for (guint i = 0; i < self->dimension; i++) {
        double share = fabs(changes[i]) * self->weights[i];

        largest = isnan(share) ? INFINITY : MAX(largest, share);
    }
    return largest;
}

static void
evaluate(SxBdfCorrector *self, double time, guint count)
{
    for (guint lane = 0; lane < count; lane++)
        sx_field_time(self->field)[lane] = time;
    sx_field_evaluate(self->field, self->lane_u, self->lane_rates, count);
}

static gboolean
stays_positive(const SxBdfCorrector *self, guint variable)
{
    const SxCoordinate *coordinate = &self->position->coordinates[variable];

    return coordinate->under_root && !coordinate->sign && !coordinate->still;
}

/* From the rates in @lane, where the variable of @column was perturbed, and those in lane 0. */
static void
fill_column(SxBdfCorrector *self, guint column, guint lane)
{
    const SxSparseMatrix *jacobian = &self->jacobian;
    double step = self->lane_u[column * LANES + lane] - self->lane_u[column * LANES];

    for (int k = jacobian->starts[column]; k < jacobian->starts[column + 1]; k++) {
        const double *rates = self->lane_rates + (gsize)jacobian->rows[k] * LANES;
        double slope = (rates[lane] - rates[0]) / step;

        jacobian->values[k] = isfinite(slope) ? slope : 0;
        if (jacobian->rows[k] == (int)column)
            self->damping[column] = fabs(jacobian->values[k]);
    }
}

/* Finite differences serve for logarithms and for sliding alike, and are accurate enough because
 * the matrix only steers Newton's iteration. Lane 0 holds the point itself. */
static void
find_jacobian(SxBdfCorrector *self, double time, const double *u)
{
    guint n = self->dimension;

    for (guint k = 0; k < n * LANES; k++)
        self->lane_u[k] = u[k / LANES];
    for (guint first = 0; first < self->n_colours; first += LANES - 1) {
        guint count = MIN(self->n_colours - first, LANES - 1);

        for (guint j = 0; j < n; j++) {
            if (self->colours[j] >= first && self->colours[j] < first + count)
                self->lane_u[j * LANES + 1 + self->colours[j] - first] +=
                    PERTURBATION *
                    (stays_positive(self, j) ? u[j] + SX_LEAST_FLOOR : self->sizes[j]);
        }
        evaluate(self, time, count + 1);
        for (guint j = 0; j < n; j++) {
            if (self->colours[j] >= first && self->colours[j] < first + count) {
                fill_column(self, j, 1 + self->colours[j] - first);
                self->lane_u[j * LANES + 1 + self->colours[j] - first] = u[j];
            }
        }
    }
    self->age = 0;
    self->c = NAN;
}

/* Returns FALSE if the matrix is singular. */
static gboolean
factor(SxBdfCorrector *self, double c)
{
    const SxSparseMatrix *jacobian = &self->jacobian;

    memcpy(self->scales, self->sizes, self->dimension * sizeof(double));
    self->fastest = 0;
    for (int j = 0; j < (int)self->dimension; j++) {
        double sum = 0;

        for (int k = jacobian->starts[j]; k < jacobian->starts[j + 1]; k++) {
            int i = jacobian->rows[k];

            self->matrix.values[k] =
                (i == j) - c * jacobian->values[k] * self->scales[j] / self->scales[i];
            sum += fabs(jacobian->values[k]) * self->scales[j] / self->scales[i];
        }
        self->fastest = MAX(self->fastest, sum);
    }

    gboolean regular = sx_sparse_lu_factor(self->factors, &self->matrix);
    self->c = regular ? c : NAN;
    self->hides_growth = regular && sx_sparse_lu_has_negative_determinant(self->factors);
    return regular;
}

/* Finds one iteration's correction to @u. Returns FALSE if the matrix is singular. */
static gboolean
correct(SxBdfCorrector *self, double time, double c, const double *base, const double *u)
{
    guint n = self->dimension;

    if (c != self->c && !factor(self, c))
        return FALSE;
    for (guint i = 0; i < n; i++)
        self->lane_u[i * LANES] = u[i];
    evaluate(self, time, 1);
    for (guint i = 0; i < n; i++)
        self->correction[i] =
            (c * self->lane_rates[i * LANES] + (base[i] - u[i])) / self->scales[i];
    sx_sparse_lu_solve(self->factors, self->correction);
    for (guint i = 0; i < n; i++)
        self->correction[i] *= self->scales[i];
    return TRUE;
}

/* Whether the variables under roots have settled. */
static gboolean
apply_correction(const SxBdfCorrector *self, double *u)
{
    gboolean settled = TRUE;

    for (guint i = 0; i < self->dimension; i++) {
        double next = u[i] + self->correction[i];

        if (stays_positive(self, i)) {
            next = MAX(next, LEAST_LEFT * u[i]);
            settled &= fabs(next - u[i]) <= LAST_CHANGE * u[i] + SX_LEAST_FLOOR * PERTURBATION ||
                       (next < u[i] && sx_coordinate_error_floor(&self->position->coordinates[i]) *
                                               self->tolerance * NEGLIGIBLE >
                                           u[i]);
        }
        u[i] = next;
    }
    return settled;
}

static gboolean
iterate(SxBdfCorrector *self, double time, double c, const double *base, double *u,
        gboolean full_newton)
{
    double last = NAN;

    for (guint iteration = 0; iteration < (full_newton ? MOST_FULL_ITERATIONS : MOST_ITERATIONS);
         iteration++) {
        if (full_newton) {
            sx_bdf_corrector_set_scales(self, u);
            find_jacobian(self, time, u);
        }
        if (!correct(self, time, c, base, u))
            return FALSE;

        double size = sx_bdf_corrector_norm(self, self->correction), rate = size / last;
        if (isinf(size))
            return FALSE;
        if (apply_correction(self, u) &&
            (size <= MAX(NEGLIGIBLE, 2 * DBL_EPSILON / self->tolerance) ||
             (rate < 1 && rate * size < CONVERGED * (1 - rate)) ||
             (self->age == 0 && size < CONVERGED)))
            return TRUE;
        if (rate >= 1 && !full_newton)
            return FALSE;
        last = size;
    }
    return FALSE;
}

gboolean
sx_bdf_corrector_solve(SxBdfCorrector *self, double time, double c, const double *base, double *u,
                       gboolean full_newton)
{
    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];

        if (stays_positive(self, i) && u[i] < sx_coordinate_error_floor(coordinate)) {
            u[i] = u[i] > 0 ? u[i] : MAX(coordinate->u, 0);
            full_newton = TRUE;
        }
    }
    memcpy(self->guess, u, self->dimension * sizeof(double));
    if (full_newton)
        return iterate(self, time, c, base, u, TRUE);
    if (++self->age < OLDEST_JACOBIAN && iterate(self, time, c, base, u, FALSE))
        return TRUE;
    memcpy(u, self->guess, self->dimension * sizeof(double));
    find_jacobian(self, time, u);
    if (iterate(self, time, c, base, u, FALSE))
        return TRUE;
    self->age = OLDEST_JACOBIAN;
    return FALSE;
}

gboolean
sx_bdf_corrector_hides_growth(const SxBdfCorrector *self)
{
    return self->hides_growth;
}

double
sx_bdf_corrector_fastest_rate(const SxBdfCorrector *self)
{
    return self->fastest;
}

gboolean
sx_bdf_corrector_passes_front(SxBdfCorrector *self, double time, const double *u)
{
    const SxPosition *position = self->position;

    if (sx_field_n_arguments(self->field) == 0 ||
        fabs(time - position->time) <= SX_NARROWEST_FRONT * fabs(time))
        return FALSE;
    for (guint lane = 0; lane < FRONT_SAMPLES; lane++) {
        double share = (double)lane / (FRONT_SAMPLES - 1);

        sx_field_time(self->field)[lane] = position->time + share * (time - position->time);
        for (guint i = 0; i < self->dimension; i++)
            self->lane_u[i * LANES + lane] =
                (1 - share) * position->coordinates[i].u + share * u[i];
    }
    sx_field_evaluate(self->field, self->lane_u, self->lane_rates, FRONT_SAMPLES);
    for (guint k = 0; k < sx_field_n_arguments(self->field); k++) {
        const double *values = sx_field_arguments(self->field, k);
        SxRange range = {values[0], values[0]};

        for (guint lane = 1; lane < FRONT_SAMPLES; lane++)
            range = (SxRange){MIN(range.lo, values[lane]), MAX(range.hi, values[lane])};
        if (sx_argument_hides_front(range.lo, range.hi))
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_bdf_corrector_estimate(SxBdfCorrector *self, double step, double *changes)
{
    double time = self->position->time;

    for (guint i = 0; i < self->dimension; i++)
        self->guess[i] = self->position->coordinates[i].u;
    sx_bdf_corrector_set_scales(self, self->guess);
    find_jacobian(self, time, self->guess);
    if (!correct(self, time + step, step, self->guess, self->guess))
        return FALSE;
    memcpy(changes, self->correction, self->dimension * sizeof(double));
    return isfinite(sx_bdf_corrector_norm(self, changes));
}
