#include "integrate/methods/implicit.h"

#include "base/lanes.h"
#include "integrate/state/field.h"
#include "model/structure/pulses.h"

#include <float.h>
#include <gsl/gsl_linalg.h>

#define LANES SX_LANE_BLOCK
#define NUDGE 1.5e-8 /* √ε, for differences */

/* The share of a logarithm that its high differences can resolve. */
#define ROUNDING_OF_LOG (100 * DBL_EPSILON)

#define FRONT_SAMPLES 4

#define MOST_ROUNDS 4
#define MOST_PATIENT_ROUNDS 100
#define OLDEST_JACOBIAN 50 /* in solutions */

/* In units of the tolerance: what the rounds that are left out may add up to, and a correction
 * that needs no second round to show that it is the last. */
#define CONVERGED 0.03
#define NEGLIGIBLE 1e-4

/* Of a variable under a root, as shares of itself: the least that a round leaves, and
 * the most that the last round changes. It matters far below its error floor. */
#define LEAST_LEFT 0.01
#define LAST_CHANGE 1e-3

struct SxImplicit {
    const SxPosition *position;
    guint dimension;
    double tolerance;
    SxField *field;
    double *lane_u;
    double *lane_rates;
    double *sizes;

    double *jacobian;
    double *damping;
    guint age; /* of the Jacobian */

    /* I − c J, factored, for variables in units of these scales: units must not choose pivots. */
    gsl_matrix *matrix;
    gsl_permutation *pivots;
    double *scales;
    double c; /* NaN if the matrix is out of date */

    double *guess;
    double *correction;
};

SxImplicit *
sx_implicit_new(const SxPosition *position, double tolerance)
{
    SxImplicit *self = g_new(SxImplicit, 1);
    guint n = position->dimension;

    *self = (SxImplicit){
        .position = position,
        .dimension = n,
        .tolerance = tolerance,
        .field = sx_field_new(position->system, LANES),
        .lane_u = sx_lanes_new(n, LANES),
        .lane_rates = sx_lanes_new(n, LANES),
        .sizes = g_new(double, n),
        .jacobian = g_new(double, (gsize)n *n),
        .damping = g_new0(double, n),
        .age = OLDEST_JACOBIAN,
        .matrix = gsl_matrix_alloc(n, n),
        .pivots = gsl_permutation_alloc(n),
        .scales = g_new(double, n),
        .c = NAN,
        .guess = g_new(double, n),
        .correction = g_new(double, n),
    };
    for (guint lane = 0; lane < LANES; lane++)
        sx_field_hold(self->field, lane, position);
    return self;
}

void
sx_implicit_free(SxImplicit *self)
{
    sx_field_free(self->field);
    g_aligned_free(self->lane_u);
    g_aligned_free(self->lane_rates);
    g_free(self->sizes);
    g_free(self->jacobian);
    g_free(self->damping);
    gsl_matrix_free(self->matrix);
    gsl_permutation_free(self->pivots);
    g_free(self->scales);
    g_free(self->guess);
    g_free(self->correction);
    g_free(self);
}

void
sx_implicit_weigh(SxImplicit *self, const double *ahead)
{
    double weight_of_log = MAX(SX_WEIGHT_OF_LOG, ROUNDING_OF_LOG / self->tolerance);

    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];
        double larger = MAX(fabs(coordinate->u), fabs(ahead[i]));

        self->sizes[i] =
            (coordinate->sign ? weight_of_log : 1) * larger + sx_coordinate_error_floor(coordinate);
    }
}

double
sx_implicit_measure(const SxImplicit *self, const double *changes)
{
    double largest = 0;

    for (guint i = 0; i < self->dimension; i++) {
        double share = fabs(changes[i]) / self->sizes[i];

        largest = isnan(share) ? INFINITY : MAX(largest, share);
    }
    return largest / self->tolerance;
}

const double *
sx_implicit_get_damping(const SxImplicit *self)
{
    return self->damping;
}

static void
evaluate(SxImplicit *self, double time, guint count)
{
    for (guint lane = 0; lane < count; lane++)
        sx_field_time(self->field)[lane] = time;
    sx_field_evaluate(self->field, self->lane_u, self->lane_rates, count);
}

static gboolean
stays_positive(const SxImplicit *self, guint variable)
{
    const SxCoordinate *coordinate = &self->position->coordinates[variable];

    return coordinate->under_root && !coordinate->sign && !coordinate->still;
}

/* By differences, which serve for logarithms and for sliding alike: the matrix only steers
 * Newton's iteration. Lane 0 holds the point itself. */
static void
find_jacobian(SxImplicit *self, double time, const double *u)
{
    guint n = self->dimension;

    for (guint first = 0; first < n; first += LANES - 1) {
        guint columns = MIN(n - first, LANES - 1);

        for (guint k = 0; k < n * LANES; k++)
            self->lane_u[k] = u[k / LANES];
        for (guint k = 0, j = first; k < columns; k++, j++)
            self->lane_u[j * LANES + k + 1] +=
                NUDGE * (stays_positive(self, j) ? u[j] + SX_LEAST_FLOOR : self->sizes[j]);
        evaluate(self, time, columns + 1);

        for (guint k = 0, j = first; k < columns; k++, j++) {
            for (guint i = 0; i < n; i++) {
                const double *rates = self->lane_rates + i * LANES;
                double slope = (rates[k + 1] - rates[0]) / (self->lane_u[j * LANES + k + 1] - u[j]);
                self->jacobian[i * n + j] = isfinite(slope) ? slope : 0;
            }
        }
    }
    for (guint i = 0; i < n; i++)
        self->damping[i] = fabs(self->jacobian[i * n + i]);
    self->age = 0;
    self->c = NAN;
}

static void
factor(SxImplicit *self, double c)
{
    guint n = self->dimension;
    int parity = 0;

    memcpy(self->scales, self->sizes, n * sizeof(double));
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++)
            self->matrix->data[i * n + j] =
                (i == j) - c * self->jacobian[i * n + j] * self->scales[j] / self->scales[i];
    }
    gsl_linalg_LU_decomp(self->matrix, self->pivots, &parity);
    self->c = c;
}

/* One round's correction to @u. FALSE if the matrix is singular. */
static gboolean
correct(SxImplicit *self, double time, double c, const double *base, const double *u)
{
    guint n = self->dimension;
    gsl_vector_view vector = gsl_vector_view_array(self->correction, n);

    if (c != self->c)
        factor(self, c);
    for (guint i = 0; i < n; i++)
        self->lane_u[i * LANES] = u[i];
    evaluate(self, time, 1);
    for (guint i = 0; i < n; i++)
        self->correction[i] =
            (c * self->lane_rates[i * LANES] + (base[i] - u[i])) / self->scales[i];
    if (gsl_linalg_LU_svx(self->matrix, self->pivots, &vector.vector) != GSL_SUCCESS)
        return FALSE;
    for (guint i = 0; i < n; i++)
        self->correction[i] *= self->scales[i];
    return TRUE;
}

/* Whether the variables under roots have settled. */
static gboolean
apply_correction(const SxImplicit *self, double *u)
{
    gboolean settled = TRUE;

    for (guint i = 0; i < self->dimension; i++) {
        double next = u[i] + self->correction[i];

        if (stays_positive(self, i)) {
            next = MAX(next, LEAST_LEFT * u[i]);
            settled &= fabs(next - u[i]) <= LAST_CHANGE * u[i] + SX_LEAST_FLOOR * NUDGE ||
                       (next < u[i] && sx_coordinate_error_floor(&self->position->coordinates[i]) *
                                               self->tolerance * NEGLIGIBLE >
                                           u[i]);
        }
        u[i] = next;
    }
    return settled;
}

static gboolean
iterate(SxImplicit *self, double time, double c, const double *base, double *u, gboolean patient)
{
    double last = NAN;

    for (guint round = 0; round < (patient ? MOST_PATIENT_ROUNDS : MOST_ROUNDS); round++) {
        if (patient) {
            sx_implicit_weigh(self, u);
            find_jacobian(self, time, u);
        }
        if (!correct(self, time, c, base, u))
            return FALSE;

        double size = sx_implicit_measure(self, self->correction), rate = size / last;
        if (isinf(size))
            return FALSE;
        if (apply_correction(self, u) &&
            (size <= MAX(NEGLIGIBLE, 2 * DBL_EPSILON / self->tolerance) ||
             (rate < 1 && rate * size < CONVERGED * (1 - rate)) ||
             (self->age == 0 && size < CONVERGED)))
            return TRUE;
        if (rate >= 1 && !patient)
            return FALSE;
        last = size;
    }
    return FALSE;
}

gboolean
sx_implicit_solve(SxImplicit *self, double time, double c, const double *base, double *u,
                  gboolean patient)
{
    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];

        if (stays_positive(self, i) && u[i] < sx_coordinate_error_floor(coordinate)) {
            u[i] = u[i] > 0 ? u[i] : MAX(coordinate->u, 0);
            patient = TRUE;
        }
    }
    memcpy(self->guess, u, self->dimension * sizeof(double));
    if (patient)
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
sx_implicit_passes_front(SxImplicit *self, double time, const double *u)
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
sx_implicit_estimate(SxImplicit *self, double step, double *changes)
{
    double time = self->position->time;

    for (guint i = 0; i < self->dimension; i++)
        self->guess[i] = self->position->coordinates[i].u;
    sx_implicit_weigh(self, self->guess);
    find_jacobian(self, time, self->guess);
    if (!correct(self, time + step, step, self->guess, self->guess))
        return FALSE;
    memcpy(changes, self->correction, self->dimension * sizeof(double));
    return isfinite(sx_implicit_measure(self, changes));
}
