/* The orbit's recent past is kept as backward differences at an even spacing, as Shampine and
 * Reichelt do. No rate enters them directly: in a very stiff orbit, a rate is mostly rounding. */
#include "integrate/methods/stiff.h"

#include "integrate/methods/implicit.h"

#include <float.h>

#define MOST_ORDER 5
#define N_DIFFERENCES (MOST_ORDER + 3)

#define SAFETY 0.8
#define MOST_GROWTH 10
#define LEAST_GROWTH 1.2 /* that is worth a new matrix */
#define SLACK 0.02       /* within which the spacing stays even, whatever is asked */
#define MOST_SHRINKAGE 0.2
#define SHORTEST_STEP (32 * DBL_EPSILON) /* as a share of the time */

/* After this many rejections in a row, the past is no guide any more. */
#define FRESH_START 4

/* Steps that creep along the edge of the equations' domain fail about as often as not. */
#define FAILURE_PENALTY 4
#define MOST_FAILURES 1000

/* A variable has settled in a leap if the next step would move it this much less. */
#define LANDED 1e-3

struct SxStiff {
    SxPosition *position;
    SxImplicit *implicit;
    guint dimension;
    double tolerance;

    double size; /* the spacing of the differences; above 0 */
    double wanted;
    guint order; /* 0 until there is a past */
    guint even_steps;
    guint rejections;    /* in a row */
    guint failures;      /* of Newton's method, less the steps that were accepted since */
    double *differences; /* a row for each order */
    double *predicted;
    double *base;
    double *next;
    double *change;
};

SxStiff *
sx_stiff_new(SxPosition *position, double tolerance, double size)
{
    SxStiff *self = g_new(SxStiff, 1);
    guint n = position->dimension;
    double *rows = g_new0(double, (N_DIFFERENCES + 4) * n);

    *self = (SxStiff){
        .position = position,
        .implicit = sx_implicit_new(position, tolerance),
        .dimension = n,
        .tolerance = tolerance,
        .size = size,
        .wanted = size,
        .differences = rows,
        .predicted = rows + N_DIFFERENCES * n,
        .base = rows + (N_DIFFERENCES + 1) * n,
        .next = rows + (N_DIFFERENCES + 2) * n,
        .change = rows + (N_DIFFERENCES + 3) * n,
    };
    return self;
}

void
sx_stiff_free(SxStiff *self)
{
    sx_implicit_free(self->implicit);
    g_free(self->differences);
    g_free(self);
}

SxStepping
sx_stiff_get_stepping(const SxStiff *self)
{
    return (SxStepping){self->wanted, self->tolerance, sx_implicit_get_damping(self->implicit)};
}

static double *
difference(const SxStiff *self, guint order)
{
    return self->differences + order * self->dimension;
}

/* The weights of the differences in the value @steps after the newest point. */
static void
weigh_differences(double steps, double *weights)
{
    weights[0] = 1;
    for (guint j = 1; j <= MOST_ORDER; j++)
        weights[j] = weights[j - 1] * (steps + j - 1) / j;
}

/* Samples the polynomial at the new spacing, and takes differences again. */
static void
respace(SxStiff *self, double size)
{
    double map[MOST_ORDER + 1][MOST_ORDER + 1];

    for (guint k = 0; k <= self->order; k++)
        weigh_differences(-(double)k * size / self->size, map[k]);
    for (guint done = 1; done <= self->order; done++) {
        for (guint k = self->order; k >= done; k--) {
            for (guint j = 0; j <= self->order; j++)
                map[k][j] = map[k - 1][j] - map[k][j];
        }
    }
    for (guint k = 1; k <= self->order; k++) {
        for (guint i = 0; i < self->dimension; i++) {
            double sum = 0;

            for (guint j = k; j <= self->order; j++)
                sum += map[k][j] * difference(self, j)[i];
            difference(self, k)[i] = sum;
        }
    }
    self->size = size;
    self->even_steps = 0;
}

/* The first step is predicted from one of half its size, so that the two show its error. */
static gboolean
start_afresh(SxStiff *self, double size)
{
    for (guint i = 0; i < self->dimension; i++)
        difference(self, 0)[i] = self->position->coordinates[i].u;
    self->size = size;
    self->even_steps = 0;
    self->order = sx_implicit_estimate(self->implicit, self->position->direction * size / 2,
                                       difference(self, 1));
    for (guint i = 0; i < self->dimension; i++)
        difference(self, 1)[i] *= 2;
    return self->order == 1;
}

/* Fills in next and change. Returns the error in units of the tolerance. */
static double
solve_step(SxStiff *self, double time)
{
    static const double harmonic[MOST_ORDER + 1] = {0, 1, 3. / 2, 11. / 6, 25. / 12, 137. / 60};
    guint order = self->order;

    for (guint i = 0; i < self->dimension; i++) {
        double rise = 0, past = 0;

        for (guint j = order; j > 0; j--) {
            rise += difference(self, j)[i];
            past += harmonic[j] * difference(self, j)[i];
        }
        self->next[i] = self->predicted[i] = difference(self, 0)[i] + rise;
        self->base[i] = self->predicted[i] - past / harmonic[order];
    }
    sx_implicit_weigh(self->implicit, self->predicted);
    if (!sx_implicit_solve(self->implicit, time,
                           self->position->direction * self->size / harmonic[order], self->base,
                           self->next, FALSE))
        return INFINITY;
    for (guint i = 0; i < self->dimension; i++)
        self->change[i] = self->next[i] - self->predicted[i];
    return sx_implicit_measure(self->implicit, self->change) / (order + 1);
}

static void
remember(SxStiff *self)
{
    guint order = self->order;

    for (guint i = 0; i < self->dimension; i++) {
        difference(self, order + 2)[i] = self->change[i] - difference(self, order + 1)[i];
        difference(self, order + 1)[i] = self->change[i];
        for (guint j = order; j > 0; j--)
            difference(self, j)[i] += difference(self, j + 1)[i];
        difference(self, 0)[i] = self->next[i];
    }
    self->even_steps++;
}

/* The polynomial of the differences over the newest step. Of the fifth it takes the best quartic
 * with the same ends. */
static void
move_position(SxStiff *self, double time, SxPiece *pieces)
{
    static const double terms[MOST_ORDER + 1][SX_PIECE_TERMS] = {
        [2] = {0, -1. / 2, 1. / 2},
        [3] = {0, -1. / 6, 0, 1. / 6},
        [4] = {0, -1. / 12, -1. / 24, 1. / 12, 1. / 24},
        [5] = {0, -97. / 1920, -69. / 1920, 46. / 1920, 120. / 1920},
    };

    self->position->time = time;
    for (guint i = 0; i < self->dimension; i++) {
        SxCoordinate *coordinate = &self->position->coordinates[i];

        pieces[i] = sx_coordinate_piece(coordinate);
        pieces[i].c[1] = self->next[i] - coordinate->u;
        for (guint j = 2; j <= self->order; j++) {
            for (guint k = 1; k < SX_PIECE_TERMS; k++)
                pieces[i].c[k] += terms[j][k] * difference(self, j)[i];
        }
        coordinate->u = self->next[i];
        if (!coordinate->sign)
            coordinate->peak = MAX(coordinate->peak, fabs(coordinate->u));
    }
}

/* Once the spacing has been even for long enough, takes the order that allows the longest step. */
static void
choose_order(SxStiff *self)
{
    guint present = self->order;
    double best = 0;

    if (self->even_steps <= present)
        return;
    for (guint order = MAX(present, 2) - 1; order <= MIN(present + 1, MOST_ORDER); order++) {
        double error =
            sx_implicit_measure(self->implicit, difference(self, order + 1)) / (order + 1);
        double growth = MIN(SAFETY * pow(error, -1. / (order + 1)), MOST_GROWTH);

        if (growth > best) {
            best = growth;
            self->order = order;
        }
    }
    if (best < 1 || best > LEAST_GROWTH)
        self->wanted = self->size * best;
    self->even_steps = 0;
}

/* A transient that is over sooner than time can be told apart is taken in one implicit step. */
static gboolean
leap(SxStiff *self, double time, SxPiece *pieces)
{
    double step = time - self->position->time;

    for (guint i = 0; i < self->dimension; i++)
        self->next[i] = self->base[i] = self->position->coordinates[i].u;
    if (!sx_implicit_solve(self->implicit, time, step, self->base, self->next, TRUE))
        return FALSE;
    memcpy(self->predicted, self->next, self->dimension * sizeof(double));
    if (!sx_implicit_solve(self->implicit, time + step, step, self->next, self->predicted, TRUE))
        return FALSE;
    for (guint i = 0; i < self->dimension; i++) {
        double first = self->next[i] - self->base[i], second = self->predicted[i] - self->next[i];

        self->change[i] = fabs(second) < LANDED * fabs(first) ? first : 0;
    }
    if (!(sx_implicit_measure(self->implicit, self->change) > 1))
        return FALSE;
    self->order = 0;
    move_position(self, time, pieces);
    return TRUE;
}

static SxStiffOutcome
reject(SxStiff *self, double error)
{
    double shrinkage = SAFETY * pow(error, -1. / (self->order + 1));

    self->wanted = self->size * MAX(shrinkage, MOST_SHRINKAGE);
    if (++self->rejections >= FRESH_START)
        self->order = 0;
    self->failures += isinf(error) ? FAILURE_PENALTY : 0;
    return self->failures > MOST_FAILURES ? SX_STIFF_COLLAPSED : SX_STIFF_REJECTED;
}

SxStiffOutcome
sx_stiff_try(SxStiff *self, double end_time, double longest, SxPiece *pieces)
{
    double now = self->position->time, direction = self->position->direction;
    double shortest = SHORTEST_STEP * fabs(now) + DBL_MIN, left = fabs(end_time - now);
    double size = MAX(MIN(self->wanted, longest), shortest);

    if (fabs(size - self->size) <= SLACK * size)
        size = self->size;

    double time = size * 1.01 >= left ? end_time : now + direction * size;

    if (self->wanted < shortest && self->rejections > 0) {
        self->rejections = 0;
        self->wanted = shortest;
        return leap(self, time, pieces) ? SX_STIFF_ACCEPTED : SX_STIFF_COLLAPSED;
    }
    size = time == end_time ? left : size;
    if (self->order == 0 && !start_afresh(self, size))
        return reject(self, INFINITY);
    if (size != self->size)
        respace(self, size);

    double error = solve_step(self, time);
    if (!(error <= 1))
        return reject(self, error);
    if (sx_implicit_passes_front(self->implicit, time, self->next))
        return reject(self, G_MAXDOUBLE);
    self->rejections = 0;
    self->failures -= self->failures > 0;
    remember(self);
    move_position(self, time, pieces);
    choose_order(self);
    return SX_STIFF_ACCEPTED;
}
