/* The method for stiff orbits: the backward differentiation formulae of orders 1 to 5, for one
 * orbit.
 *
 * The recent past is kept as backward differences at an even spacing, as Shampine and Reichelt do.
 * No rate enters them directly, because in a very stiff orbit a rate is mostly rounding error.
 *
 * SUNDIALS CVODES 6.4 was measured in its place, with the same rates and error weights. At equal
 * error it took 5 to 8 times as long on Robertson's problem, HIRES, van der Pol's equation and a
 * canard, and 1.2 to 2 times as long on rings of 100 to 1,000 cells with KLU on both sides. At most
 * tolerances it took no step at all on x' = 1e25 (cos t − x). */
#include "integrate/integrator.h"
#include "integrate/methods/bdf-corrector.h"

#include <float.h>

/* Each step is held to this share of the tolerance. The limit is high because errors are estimated
 * by high differences, which magnify rounding. */
#define LOCAL_SHARE 0.01
#define LEAST_LOCAL_TOLERANCE 1e-13

#define EFFORT_OF_A_STEP 4

#define MOST_ORDER 5
#define N_DIFFERENCES (MOST_ORDER + 3)

#define SAFETY 0.8
#define MOST_GROWTH 10
#define LEAST_GROWTH 1.2 /* that is worth a new matrix */
#define SLACK 0.02       /* within which the spacing stays even, whatever is asked */
#define MOST_SHRINKAGE 0.2
#define SHORTEST_STEP (32 * DBL_EPSILON) /* as a share of the time */

/* After this many rejections in a row, the method starts again at order 1. */
#define FRESH_START 4

/* Steps that creep along the edge of the equations' domain fail about as often as not. */
#define FAILURE_PENALTY 4
#define MOST_FAILURES 1000

/* Below this h·λ, an explicit method would take much longer steps. */
#define NONSTIFF_STEP 0.5

/* A variable has settled if a second such step would move it by this share of the first. */
#define SETTLED 1e-3

typedef struct {
    SxIntegrator base;
    SxPosition *position;
    SxBdfCorrector *corrector;
    SxArena corrector_arena; /* cleared at each reset */
    guint dimension;

    double size; /* the spacing of the differences; above 0 */

    guint order; /* 0 until there is a past */
    guint even_steps;
    guint rejections;    /* in a row */
    guint failures;      /* of Newton's method, less the steps that were accepted since */
    double *differences; /* a row for each order */
    double *predicted;
    double *past;     /* the part of the step's equation that the earlier steps give */
    double *start;    /* of the step last accepted */
    guint step_order; /* likewise */
    double *next;
    double *change;
} Bdf;

static void
init(SxIntegrator *base)
{
    Bdf *self = (Bdf *)base;
    guint n = sx_system_get_dimension(base->system);

    base->scale.tolerance = MAX(LOCAL_SHARE * base->tolerance, LEAST_LOCAL_TOLERANCE);
    sx_arena_own(&base->arena, &self->corrector_arena, sx_arena_clear);
    self->dimension = n;
    self->differences = sx_arena_new(&base->arena, double, (N_DIFFERENCES + 5) * n);
    self->predicted = self->differences + N_DIFFERENCES * n;
    self->past = self->predicted + n;
    self->start = self->past + n;
    self->next = self->start + n;
    self->change = self->next + n;
}

static void
reset(SxIntegrator *base, guint lane)
{
    Bdf *self = (Bdf *)base;

    sx_arena_clear(&self->corrector_arena);
    self->position = base->orbits[0]->position;
    self->corrector = sx_bdf_corrector_new(&self->corrector_arena, self->position, &base->scale);
    base->scale.size = self->size = base->orbits[0]->control.size;
    self->order = self->even_steps = self->rejections = self->failures = 0;
    memset(self->differences, 0, sizeof(double) * N_DIFFERENCES * self->dimension);
}

static double *
difference(const Bdf *self, guint order)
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
respace(Bdf *self, double size)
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

/* The first step is predicted from one of half its size, so that their difference gives its
 * error. */
static gboolean
start_afresh(Bdf *self, double size)
{
    for (guint i = 0; i < self->dimension; i++)
        difference(self, 0)[i] = self->position->coordinates[i].u;
    self->size = size;
    self->even_steps = 0;
    self->order = sx_bdf_corrector_estimate(self->corrector, self->position->direction * size / 2,
                                            difference(self, 1));
    for (guint i = 0; i < self->dimension; i++)
        difference(self, 1)[i] *= 2;
    return self->order == 1;
}

/* Fills in next and change. Returns the error in units of the tolerance. */
static double
solve_step(Bdf *self, double time)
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
        self->past[i] = self->predicted[i] - past / harmonic[order];
    }
    sx_bdf_corrector_set_scales(self->corrector, self->predicted);
    if (!sx_bdf_corrector_solve(self->corrector, time,
                                self->position->direction * self->size / harmonic[order],
                                self->past, self->next, FALSE))
        return INFINITY;
    for (guint i = 0; i < self->dimension; i++)
        self->change[i] = self->next[i] - self->predicted[i];
    return sx_bdf_corrector_norm(self->corrector, self->change) / (order + 1);
}

static void
update_differences(Bdf *self)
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

static void
move_position(Bdf *self, double time)
{
    self->position->time = time;
    self->step_order = self->order;
    for (guint i = 0; i < self->dimension; i++) {
        SxCoordinate *coordinate = &self->position->coordinates[i];

        self->start[i] = coordinate->u;
        coordinate->u = self->next[i];
        if (!coordinate->sign)
            coordinate->peak = MAX(coordinate->peak, fabs(coordinate->u));
    }
}

/* Once the spacing has been even for long enough, takes the order that allows the longest step. */
static void
choose_order(Bdf *self)
{
    guint present = self->order;
    double best = 0;

    if (self->even_steps <= present)
        return;
    for (guint order = MAX(present, 2) - 1; order <= MIN(present + 1, MOST_ORDER); order++) {
        double error =
            sx_bdf_corrector_norm(self->corrector, difference(self, order + 1)) / (order + 1);
        double growth = MIN(SAFETY * pow(error, -1. / (order + 1)), MOST_GROWTH);

        if (growth > best) {
            best = growth;
            self->order = order;
        }
    }
    if (best < 1 || best > LEAST_GROWTH)
        self->base.scale.size = self->size * best;
    self->even_steps = 0;
}

/* A transient that is shorter than the rounding of the time is taken in one implicit step. */
static gboolean
skip_transient(Bdf *self, double time)
{
    double step = time - self->position->time;

    for (guint i = 0; i < self->dimension; i++)
        self->next[i] = self->past[i] = self->position->coordinates[i].u;
    if (!sx_bdf_corrector_solve(self->corrector, time, step, self->past, self->next, TRUE))
        return FALSE;
    memcpy(self->predicted, self->next, self->dimension * sizeof(double));
    if (!sx_bdf_corrector_solve(self->corrector, time + step, step, self->next, self->predicted,
                                TRUE))
        return FALSE;
    for (guint i = 0; i < self->dimension; i++) {
        double first = self->next[i] - self->past[i], second = self->predicted[i] - self->next[i];

        /* Where rates overflow, Newton's method can run off to a point that only seems settled. */
        if (sx_coordinate_escapes(&self->position->coordinates[i], self->next[i]))
            return FALSE;

        self->change[i] = fabs(second) < SETTLED * fabs(first) ? first : 0;
    }
    if (!(sx_bdf_corrector_norm(self->corrector, self->change) > 1))
        return FALSE;
    self->order = 0;
    move_position(self, time);
    return TRUE;
}

static gboolean
reject(Bdf *self, double error)
{
    double shrinkage = SAFETY * pow(error, -1. / (self->order + 1));

    self->base.scale.size = self->size * MAX(shrinkage, MOST_SHRINKAGE);
    if (++self->rejections >= FRESH_START)
        self->order = 0;
    self->failures += isinf(error) ? FAILURE_PENALTY : 0;
    if (self->failures > MOST_FAILURES)
        self->base.failures[0] = SX_END_SINGULAR;
    return FALSE;
}

/* Returns whether the step is accepted. */
static gboolean
try_step(Bdf *self, double end_time, double longest)
{
    double now = self->position->time, direction = self->position->direction;
    double shortest = SHORTEST_STEP * fabs(now) + DBL_MIN, left = fabs(end_time - now);
    double size = MAX(MIN(self->base.scale.size, longest), shortest);

    if (fabs(size - self->size) <= SLACK * size)
        size = self->size;

    double time = size * 1.01 >= left ? end_time : now + direction * size;

    if (self->base.scale.size < shortest && self->rejections > 0) {
        self->rejections = 0;
        self->base.scale.size = shortest;
        self->base.failures[0] = skip_transient(self, time) ? SX_END_TIME : SX_END_SINGULAR;
        return self->base.failures[0] == SX_END_TIME;
    }
    size = time == end_time ? left : size;
    if (self->order == 0 && !start_afresh(self, size))
        return reject(self, INFINITY);
    if (size != self->size)
        respace(self, size);

    double error = solve_step(self, time);
    if (!(error <= 1))
        return reject(self, error);
    if (sx_bdf_corrector_hides_growth(self->corrector) ||
        sx_bdf_corrector_passes_front(self->corrector, time, self->next))
        return reject(self, G_MAXDOUBLE);
    self->rejections = 0;
    self->failures -= self->failures > 0;
    update_differences(self);
    move_position(self, time);
    choose_order(self);
    return TRUE;
}

static void
step(SxIntegrator *base, guint count)
{
    SxActiveOrbit *orbit = base->orbits[0];
    SxStepControl *control = &orbit->control;
    double from = orbit->position->time;
    gboolean accepted = try_step((Bdf *)base, orbit->stop_time, control->size);

    base->trials.from[0] = from;
    base->trials.to[0] = orbit->position->time;
    base->trials.accepted[0] = accepted;
    base->trials.at_limit[0] = !(
        base->scale.size * sx_bdf_corrector_fastest_rate(((Bdf *)base)->corrector) < NONSTIFF_STEP);
    base->trials.flagged[0] = base->trials.may_cross[0] = 1;
    sx_step_control_note_trial(control, accepted);
    if (accepted) {
        control->size =
            MIN(control->most_growth * fabs(orbit->position->time - from), control->longest);
        orbit->effort += EFFORT_OF_A_STEP;
    }
}

/* The polynomial of the differences over the newest step. A quintic is replaced by the best quartic
 * with the same ends. */
static void
interpolate(const SxIntegrator *base, guint lane, SxPiece *pieces)
{
    static const double terms[MOST_ORDER + 1][SX_PIECE_TERMS] = {
        [2] = {0, -1. / 2, 1. / 2},
        [3] = {0, -1. / 6, 0, 1. / 6},
        [4] = {0, -1. / 12, -1. / 24, 1. / 12, 1. / 24},
        [5] = {0, -97. / 1920, -69. / 1920, 46. / 1920, 120. / 1920},
    };
    const Bdf *self = (const Bdf *)base;

    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];
        double c[SX_PIECE_TERMS] = {self->start[i], self->next[i] - self->start[i]};

#pragma GCC unroll 4
        for (guint j = 2; j <= MOST_ORDER; j++) {
            double term = j <= self->step_order ? difference(self, j)[i] : 0;

#pragma GCC unroll 4
            for (guint k = 1; k < SX_PIECE_TERMS; k++)
                c[k] += terms[j][k] * term;
        }
        pieces[i] =
            (SxPiece){{c[0], c[1], c[2], c[3], c[4]}, coordinate->sign, coordinate->extinct};
    }
}

const SxIntegratorClass sx_bdf_class = {
    .size = sizeof(Bdf),
    .init = init,
    .reset = reset,
    .step = step,
    .interpolate = interpolate,
};
