#include "solve/stiff.h"

#include "model/lanes.h"
#include "solve/field.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

#define LANES SX_LANE_BLOCK
#define NUDGE 1.5e-8 /* √ε, for differences */

/* Points that lie this much closer together than the step is long would magnify their errors. */
#define CLOSEST_SPACING 0.02

#define MANY_FAILURES 8

struct SxStiff {
    SxPosition *position;
    guint dimension;
    SxField *field;
    double *lane_u;
    double *lane_rates;
    gsl_odeiv2_system equations;
    gsl_odeiv2_driver *driver;
    double size;
    double tolerance;
    double *floors; /* those that the driver has */
    double *damping;
    gulong known_failures;

    /* The latest points, newest first, through which the pieces are laid. */
    guint n_points;
    double times[SX_PIECE_TERMS];
    double *points;
    double *next;
};

static void
evaluate(SxStiff *self, double time, guint count)
{
    for (guint lane = 0; lane < count; lane++)
        sx_field_time(self->field)[lane] = time;
    sx_field_evaluate(self->field, self->lane_u, self->lane_rates, count);
}

static int
compute_rates(double time, const double *u, double *rates, void *data)
{
    SxStiff *self = data;

    for (guint i = 0; i < self->dimension; i++)
        self->lane_u[i * LANES] = u[i];
    evaluate(self, time, 1);
    for (guint i = 0; i < self->dimension; i++) {
        rates[i] = self->lane_rates[i * LANES];
        if (!isfinite(rates[i]))
            return GSL_EDOM;
    }
    return GSL_SUCCESS;
}

/* By differences, which serve for logarithms and for sliding alike: the matrix only steers
 * Newton's iteration. Lane 0 holds the point itself. */
static int
compute_jacobian(double time, const double *u, double *jacobian, double *time_rates, void *data)
{
    SxStiff *self = data;
    guint n = self->dimension;

    for (guint first = 0; first < n; first += LANES - 1) {
        guint columns = MIN(n - first, LANES - 1);

        for (guint k = 0; k < n * LANES; k++)
            self->lane_u[k] = u[k / LANES];
        for (guint k = 0, j = first; k < columns; k++, j++)
            self->lane_u[j * LANES + k + 1] +=
                NUDGE * (fabs(u[j]) + sx_coordinate_error_floor(&self->position->coordinates[j]));
        evaluate(self, time, columns + 1);

        for (guint k = 0, j = first; k < columns; k++, j++) {
            for (guint i = 0; i < n; i++) {
                const double *rates = self->lane_rates + i * LANES;
                double slope = (rates[k + 1] - rates[0]) / (self->lane_u[j * LANES + k + 1] - u[j]);
                jacobian[i * n + j] = isfinite(slope) ? slope : 0;
            }
        }
    }
    for (guint i = 0; i < n; i++)
        self->damping[i] = fabs(jacobian[i * n + i]);
    memset(time_rates, 0, n * sizeof(double)); /* this method does not read them */
    return GSL_SUCCESS;
}

SxStiff *
sx_stiff_new(SxPosition *position, double tolerance, double size)
{
    SxStiff *self = g_new(SxStiff, 1);
    guint n = position->dimension;

    *self = (SxStiff){
        .position = position,
        .dimension = n,
        .field = sx_field_new(position->system, LANES),
        .lane_u = sx_lanes_new(n, LANES),
        .lane_rates = sx_lanes_new(n, LANES),
        .equations = {compute_rates, compute_jacobian, n, self},
        .size = size,
        .tolerance = tolerance,
        .floors = g_new(double, n),
        .damping = g_new0(double, n),
        .n_points = 1,
        .times = {position->time},
        .points = g_new0(double, SX_PIECE_TERMS *n),
        .next = g_new(double, n),
    };
    for (guint lane = 0; lane < LANES; lane++)
        sx_field_hold(self->field, lane, position);
    for (guint i = 0; i < n; i++) {
        self->floors[i] = sx_coordinate_error_floor(&position->coordinates[i]);
        self->points[i] = position->coordinates[i].u;
    }
    self->driver = gsl_odeiv2_driver_alloc_scaled_new(&self->equations, gsl_odeiv2_step_msbdf,
                                                      position->direction * size, tolerance,
                                                      tolerance, 1, 0, self->floors);
    return self;
}

void
sx_stiff_free(SxStiff *self)
{
    g_clear_pointer(&self->driver, gsl_odeiv2_driver_free);
    sx_field_free(self->field);
    g_aligned_free(self->lane_u);
    g_aligned_free(self->lane_rates);
    g_free(self->floors);
    g_free(self->damping);
    g_free(self->points);
    g_free(self->next);
    g_free(self);
}

static void
remember(SxStiff *self, double time)
{
    guint n = self->dimension;

    memmove(self->times + 1, self->times, (SX_PIECE_TERMS - 1) * sizeof(double));
    memmove(self->points + n, self->points, (SX_PIECE_TERMS - 1) * n * sizeof(double));
    memcpy(self->points, self->next, n * sizeof(double));
    self->times[0] = time;
    self->n_points = MIN(self->n_points + 1, SX_PIECE_TERMS);
}

/* Newton's divided differences through the latest points, since GSL keeps its own polynomial to
 * itself. The start of the step comes first, so that it is met exactly. */
static void
interpolate(const SxStiff *self, guint variable, SxPiece *piece)
{
    double thetas[SX_PIECE_TERMS];
    double terms[SX_PIECE_TERMS];
    guint count = 0;

    for (; count < self->n_points; count++) {
        guint k = count < 2 ? 1 - count : count;

        thetas[count] = (self->times[k] - self->times[1]) / (self->times[0] - self->times[1]);
        terms[count] = self->points[k * self->dimension + variable];
        if (count >= 2 && (count == 2 ? 0 : thetas[count - 1]) - thetas[count] < CLOSEST_SPACING)
            break;
    }
    for (guint order = 1; order < count; order++) {
        for (guint k = count - 1; k >= order; k--)
            terms[k] = (terms[k] - terms[k - 1]) / (thetas[k] - thetas[k - order]);
    }
    memset(piece->c, 0, sizeof piece->c);
    for (guint k = count; k-- > 0;) {
        for (guint power = SX_PIECE_TERMS - 1; power > 0; power--)
            piece->c[power] = piece->c[power - 1] - thetas[k] * piece->c[power];
        piece->c[0] = terms[k] - thetas[k] * piece->c[0];
    }
}

/* GSL's step control keeps a copy of the floors, so it is replaced when they have moved. */
static void
update_floors(SxStiff *self)
{
    gboolean moved = FALSE;

    for (guint i = 0; i < self->dimension; i++) {
        double floor = sx_coordinate_error_floor(&self->position->coordinates[i]);

        if (floor > 2 * self->floors[i] || floor < self->floors[i] / 2) {
            self->floors[i] = floor;
            moved = TRUE;
        }
    }
    if (!moved || !self->driver)
        return;
    gsl_odeiv2_control_free(self->driver->c);
    self->driver->c = gsl_odeiv2_control_scaled_new(self->tolerance, self->tolerance, 1, 0,
                                                    self->floors, self->dimension);
    gsl_odeiv2_control_set_driver(self->driver->c, self->driver);
}

SxStepping
sx_stiff_get_stepping(const SxStiff *self)
{
    return (SxStepping){self->size, self->tolerance, self->damping};
}

gboolean
sx_stiff_keeps_failing(SxStiff *self)
{
    if (self->driver->e->failed_steps < self->known_failures + MANY_FAILURES)
        return FALSE;
    self->known_failures = self->driver->e->failed_steps;
    return TRUE;
}

gboolean
sx_stiff_step(SxStiff *self, double end_time, double longest, SxPiece *pieces)
{
    SxPosition *position = self->position;
    gsl_odeiv2_driver *driver = self->driver;
    double time = position->time;
    double size = position->direction * MIN(self->size, longest);

    update_floors(self);
    memcpy(self->next, self->points, self->dimension * sizeof(double));
    if (!driver ||
        gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, &self->equations, &time, end_time,
                                &size, self->next) != GSL_SUCCESS ||
        time == position->time)
        return FALSE;
    for (guint i = 0; i < self->dimension; i++) {
        if (!isfinite(self->next[i]))
            return FALSE;
    }

    self->size = fabs(size);
    remember(self, time);
    position->time = time;
    for (guint i = 0; i < self->dimension; i++) {
        SxCoordinate *coordinate = &position->coordinates[i];

        pieces[i] = sx_coordinate_piece(coordinate);
        interpolate(self, i, &pieces[i]);
        coordinate->u = self->next[i];
        if (!coordinate->sign)
            coordinate->peak = MAX(coordinate->peak, fabs(coordinate->u));
    }
    return TRUE;
}
