#include "solve/dormand-prince.h"

#include "model/lanes.h"

#include <math.h>

#define N_STAGES 7

/* The method is stable for h·λ down to about −3.3. */
#define STABILITY_LIMIT 2.5

/* An error in ln x is a relative one in x already; this share of |ln x| allows for rounding. */
#define WEIGHT_OF_LOG 1e-5

static const double nodes[N_STAGES] = {0, 1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1};

static const double tableau[N_STAGES][N_STAGES] = {
    {0},
    {1. / 5},
    {3. / 40, 9. / 40},
    {44. / 45, -56. / 15, 32. / 9},
    {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
    {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
    {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
};

static const double error_weights[N_STAGES] = {
    71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40,
};

/* Shampine's continuous extension: the part beyond the cubic through the ends and their slopes. */
static const double quartic_weights[N_STAGES] = {
    -12715105075. / 11282082432,  0,
    87487479700. / 32700410799,   -10690763975. / 1880347072,
    701980252875. / 199316789632, -1453857185. / 822651844,
    69997945. / 29380423,
};

/* The rows that there are for each variable; the stages' rates come last. */
enum {
    U,
    BEFORE_LAST, /* the states of the last two stages, which share their time */
    LAST,
    QUARTIC,
    WEIGHT,
    FLOOR,
    RATES,
    N_ROWS = RATES + N_STAGES,
};

/* The rows that there are once. */
enum {
    TIME,
    SIZE,
    ERROR,
    RATE_GAP,
    STATE_GAP,
    N_LANE_ROWS,
};

struct SxDormandPrince {
    SxField *field;
    SxVectors vectors;
    guint dimension;
    gsize stride;
    double *rows;
    double *lane_rows;
};

SxDormandPrince *
sx_dormand_prince_new(SxSystem *system, guint lanes)
{
    SxDormandPrince *self = g_new(SxDormandPrince, 1);

    self->field = sx_field_new(system, lanes);
    self->vectors = sx_vectors_choose();
    self->dimension = sx_system_get_dimension(system);
    self->stride = sx_lanes_pad(lanes);
    self->rows = sx_lanes_new((gsize)N_ROWS * self->dimension, self->stride);
    self->lane_rows = sx_lanes_new(N_LANE_ROWS, self->stride);
    return self;
}

void
sx_dormand_prince_free(SxDormandPrince *self)
{
    sx_field_free(self->field);
    g_aligned_free(self->rows);
    g_aligned_free(self->lane_rows);
    g_free(self);
}

SX_KERNEL double *
row(const SxDormandPrince *self, guint which, guint variable)
{
    return self->rows + ((gsize)which * self->dimension + variable) * self->stride;
}

SX_KERNEL double *
lane_row(const SxDormandPrince *self, guint which)
{
    return self->lane_rows + which * self->stride;
}

void
sx_dormand_prince_load(SxDormandPrince *self, guint lane, const SxPosition *position,
                       const double *rates)
{
    sx_field_hold(self->field, lane, position);
    lane_row(self, TIME)[lane] = position->time;
    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        row(self, U, i)[lane] = coordinate->u;
        row(self, RATES, i)[lane] = rates[i];
        row(self, WEIGHT, i)[lane] = coordinate->sign ? WEIGHT_OF_LOG : 1;
        row(self, FLOOR, i)[lane] = sx_coordinate_error_floor(coordinate);
    }
}

void
sx_dormand_prince_get_rates(const SxDormandPrince *self, guint lane, double *rates)
{
    for (guint i = 0; i < self->dimension; i++)
        rates[i] = row(self, RATES, i)[lane];
}

void
sx_dormand_prince_aim(SxDormandPrince *self, guint lane, double size)
{
    lane_row(self, SIZE)[lane] = size;
}

/* Σ weights[s] · rates[s] over the first @terms stages, which lie @gap apart. */
SX_KERNEL double
combine(const double *rates, gsize gap, const double *weights, guint terms)
{
    double sum = weights[0] * rates[0];

#pragma GCC unroll 7
    for (guint s = 1; s < terms; s++)
        sum += weights[s] * rates[s * gap];
    return sum;
}

SX_KERNEL void
run_stage(SxDormandPrince *self, guint stage, guint count)
{
    const double *size = lane_row(self, SIZE);
    const double *start = lane_row(self, TIME);
    double *time = sx_field_time(self->field);
    guint target = stage == N_STAGES - 1 ? LAST : BEFORE_LAST;
    gsize gap = self->dimension * self->stride;

    SX_EACH_LANE (lane, count)
        time[lane] = start[lane] + nodes[stage] * size[lane];
    for (guint i = 0; i < self->dimension; i++) {
        const double *u = row(self, U, i);
        const double *rates = row(self, RATES, i);
        double *state = row(self, target, i);

        SX_EACH_LANE (lane, count)
            state[lane] = u[lane] + size[lane] * combine(rates + lane, gap, tableau[stage], stage);
    }
    sx_field_evaluate_nearby(self->field, row(self, target, 0), row(self, RATES + stage, 0), count);
}

SX_KERNEL void
measure(SxDormandPrince *self, guint variable, guint count)
{
    const double *size = lane_row(self, SIZE);
    const double *u = row(self, U, variable);
    const double *before_last = row(self, BEFORE_LAST, variable);
    const double *last = row(self, LAST, variable);
    const double *weight = row(self, WEIGHT, variable);
    const double *floors = row(self, FLOOR, variable);
    const double *rates = row(self, RATES, variable);
    double *quartic = row(self, QUARTIC, variable);
    double *errors = lane_row(self, ERROR);
    double *rate_gap = lane_row(self, RATE_GAP);
    double *state_gap = lane_row(self, STATE_GAP);
    gsize gap = self->dimension * self->stride;

    SX_EACH_LANE (lane, count) {
        double larger = MAX(fabs(u[lane]), fabs(last[lane]));
        double unit = 1 / (weight[lane] * larger + floors[lane]);
        double error =
            fabs(size[lane] * combine(rates + lane, gap, error_weights, N_STAGES)) * unit;
        double worst = errors[lane];

        /* An infinite state must spoil the error too, which the product with 0 sees to. */
        errors[lane] = MAX(worst, error) + 0 * (worst + error + last[lane]);
        quartic[lane] = size[lane] * combine(rates + lane, gap, quartic_weights, N_STAGES);
        rate_gap[lane] += fabs(rates[6 * gap + lane] - rates[5 * gap + lane]) * unit;
        state_gap[lane] += fabs(last[lane] - before_last[lane]) * unit;
    }
}

SX_KERNEL void
try_step(SxDormandPrince *self, guint count)
{
    sx_field_focus(self->field, row(self, U, 0), count);
#pragma GCC unroll 7
    for (guint stage = 1; stage < N_STAGES; stage++)
        run_stage(self, stage, count);
    for (guint which = ERROR; which <= STATE_GAP; which++) {
        double *sums = lane_row(self, which);
        SX_EACH_LANE (lane, count)
            sums[lane] = 0;
    }
    for (guint i = 0; i < self->dimension; i++)
        measure(self, i, count);
}

SX_DEFINE_KERNEL_VARIANTS(try_step, SxDormandPrince *);

void
sx_dormand_prince_try(SxDormandPrince *self, guint count)
{
    try_step_for[self->vectors](self, count);
}

/* Hairer's test: the last two stages give an estimate of the dominant eigenvalue. */
SxTrial
sx_dormand_prince_get_trial(const SxDormandPrince *self, guint lane)
{
    double rate_gap = fabs(lane_row(self, SIZE)[lane]) * lane_row(self, RATE_GAP)[lane];

    return (SxTrial){lane_row(self, ERROR)[lane],
                     rate_gap > STABILITY_LIMIT * lane_row(self, STATE_GAP)[lane]};
}

const SxField *
sx_dormand_prince_get_field(const SxDormandPrince *self)
{
    return self->field;
}

void
sx_dormand_prince_accept(SxDormandPrince *self, guint lane, double time, SxPosition *position,
                         SxPiece *pieces)
{
    double size = lane_row(self, SIZE)[lane];

    lane_row(self, TIME)[lane] = position->time = time;
    for (guint i = 0; i < self->dimension; i++) {
        SxCoordinate *coordinate = &position->coordinates[i];
        double end = row(self, LAST, i)[lane];
        double end_rate = row(self, RATES + N_STAGES - 1, i)[lane];
        double rise = end - coordinate->u;
        double slope = size * row(self, RATES, i)[lane];
        double twist = 2 * rise - slope - size * end_rate;
        double quartic = row(self, QUARTIC, i)[lane];

        pieces[i] = (SxPiece){
            {coordinate->u, slope, rise - slope + twist + quartic, -twist - 2 * quartic, quartic},
            coordinate->sign,
            coordinate->extinct,
        };
        row(self, U, i)[lane] = coordinate->u = end;
        row(self, RATES, i)[lane] = end_rate;
        if (!coordinate->sign) {
            coordinate->peak = MAX(coordinate->peak, fabs(end));
            row(self, FLOOR, i)[lane] = sx_coordinate_error_floor(coordinate);
        }
    }
}
