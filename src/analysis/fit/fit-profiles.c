/* Intervals by profile likelihood. Each end is where the misfit has risen by the level's amount,
 * with the unknown held there and all others fitted again. The root of that rise is nearly linear,
 * so the secant method finds it; all ends share the lanes. It follows one valley, and misses values
 * that fit as well beyond a ridge. */
#include "analysis/fit/fit-report-private.h"

#define MOST_ROUNDS 60
#define MOST_STEPS 25
#define ACCURACY 1e-3 /* of the root of the rise */
#define TOLERANCE 1e-8
#define LONGEST_ADVANCE 4.0

/* An end is open if the rise falls short this many times the unknown's size away, and has
 * flattened out. */
#define FAR 1e4

/* A model may have a pole where an unknown is 0, which a long stride would miss. So 0 is approached
 * by this factor at a time, down to that share of the error, or that of the value. */
#define APPROACH 30.0
#define NEAR_ZERO_IN_ERRORS 1e-2
#define NEAR_ZERO 1e-20

/* A place is a value times the side of the end, so that places grow outward. */
typedef struct {
    double place;
    double root; /* of the rise there, as a share of the one that is sought */
} Sample;

typedef struct {
    guint unknown;
    int side;
    double *result;
    double origin;    /* the place of the estimate */
    double limit;     /* that of the bound */
    double near_zero; /* 0 may be passed from within this distance */
    double next;
    Sample inside;  /* the farthest within the interval */
    Sample before;  /* the one before that */
    Sample outside; /* the nearest beyond it; its place is infinite if there is none */
    double unknowns[SX_MAX_UNKNOWNS]; /* of the one inside */
    double drift[SX_MAX_UNKNOWNS];    /* how they follow the place there */
} End;

static double
size_of(const SxFitReport *report, guint j)
{
    return report->values[j] != 0 ? fabs(report->values[j])
                                  : sx_fit_problem_get_size(report->problem, j);
}

static End
start_end(SxFitReport *report, const SxObjective *objective, guint unknown, int side)
{
    SxFittedValue *estimate = &report->estimates[unknown];
    SxRange bounds = objective->bounds[unknown];
    gsize k = objective->k;
    double size = size_of(report, unknown), origin = side * report->values[unknown];
    End end = {
        .unknown = unknown,
        .side = side,
        .result = side > 0 ? &estimate->interval.hi : &estimate->interval.lo,
        .origin = origin,
        .limit = side > 0 ? bounds.hi : -bounds.lo,
        .near_zero =
            estimate->error < 10 * size ? NEAR_ZERO_IN_ERRORS * estimate->error : NEAR_ZERO * size,
        .inside = {origin},
        .outside = {INFINITY},
    };

    /* A huge error says little about the shape of the valley. */
    end.next = origin + (estimate->kind == SX_FITTED_AT_BOUND
                             ? size / 100
                             : fmin(report->quantile * estimate->error, size / 2));
    memcpy(end.unknowns, report->values, sizeof end.unknowns);
    for (guint j = 0; j < k && estimate->error > 0; j++)
        end.drift[j] = side * report->covariance[j * k + unknown] / pow(estimate->error, 2);
    return end;
}

static void
prepare(const SxFitReport *report, const SxObjective *objective, End *end, SxDescent *descent)
{
    end->next = fmin(end->next, end->limit);
    *descent = (SxDescent){.trial.count = objective->n, .damping = 1e-6};
    for (guint j = 0; j < objective->k; j++) {
        double error = report->estimates[j].error, from = end->unknowns[j];
        double change = end->drift[j] * (end->next - end->inside.place);

        descent->units[j] =
            fmin(error > 0 ? error : INFINITY, fmax(fabs(from), size_of(report, j)));

        /* The prediction keeps each sign, and only the descent may change one. */
        descent->trial.unknowns[j] =
            CLAMP(change * from < 0 ? from / (1 - change / from) : from + change,
                  objective->bounds[j].lo, objective->bounds[j].hi);
    }
    descent->trial.unknowns[end->unknown] = end->side * end->next;
    descent->fixed[end->unknown] = TRUE;
}

static double
find_crossing(Sample a, Sample b)
{
    return a.place + (1 - a.root) / (b.root - a.root) * (b.place - a.place);
}

static double
choose_next(const End *end)
{
    double place = end->inside.place;

    if (isinf(end->outside.place)) {
        double farthest = end->origin + LONGEST_ADVANCE * (place - end->origin);

        if (place < -end->near_zero)
            farthest = fmin(farthest, place / APPROACH);
        return end->inside.root > end->before.root
                   ? fmin(find_crossing(end->before, end->inside), farthest)
                   : farthest;
    }

    /* A rise that is very steep, or has no value, says nothing about where it began. */
    return end->outside.root > 2 ? (place + end->outside.place) / 2
                                 : find_crossing(end->inside, end->outside);
}

/* Whether the end has been found. */
static gboolean
advance(const SxFitReport *report, const SxObjective *objective, End *end, const SxTrial *trial)
{
    double rise = fmax(trial->cost - report->cost, 0);
    Sample sample = {end->next, sqrt(rise / report->variance) / report->quantile};

    if (sample.root < 1) {
        for (guint j = 0; j < objective->k; j++)
            end->drift[j] =
                (trial->unknowns[j] - end->unknowns[j]) / (sample.place - end->inside.place);
        memcpy(end->unknowns, trial->unknowns, sizeof end->unknowns);
        end->before = end->inside;
        end->inside = sample;
    } else {
        end->outside = sample;
    }
    end->next = choose_next(end);

    double distance = end->inside.place - end->origin;
    gboolean is_cornered = end->outside.place - end->inside.place <
                           ACCURACY * fmin(distance, fabs(end->inside.place) + end->near_zero);
    if (end->inside.place >= end->limit || fabs(sample.root - 1) < ACCURACY || is_cornered)
        *end->result = end->side * fmin(end->next, end->limit);
    else if (distance > FAR * size_of(report, end->unknown) && isinf(end->outside.place) &&
             end->inside.root <= 2 * end->before.root)
        *end->result = copysign(INFINITY, end->side);
    return !isnan(*end->result);
}

static guint
list_ends(SxFitReport *self, const SxObjective *objective, End *ends)
{
    guint count = 0;

    for (guint j = 0; j < objective->k; j++) {
        SxFittedValue *estimate = &self->estimates[j];
        double reach = self->quantile * estimate->error;

        if (estimate->kind == SX_FITTED_CONFOUNDED)
            continue;

        /* So small a rise would drown in the error of the orbits, and is quadratic anyway. */
        if (self->variance < 1e6 * objective->least_cost / objective->n) {
            reach = estimate->kind == SX_FITTED_AT_BOUND ? 0 : reach;
            estimate->interval = (SxRange){self->values[j] - reach, self->values[j] + reach};
            continue;
        }
        for (int side = -1; side <= 1; side += 2) {
            ends[count] = start_end(self, objective, j, side);
            if (ends[count].limit > ends[count].origin)
                count++;
            else
                *ends[count].result = self->values[j];
        }
    }
    return count;
}

void
sx_fit_report_add_intervals(SxFitReport *self, SxObjective *objective)
{
    g_autofree End *ends = g_new(End, 2 * (gsize)objective->k);
    g_autofree SxDescent *descents = g_new(SxDescent, 2 * (gsize)objective->k);
    guint count = list_ends(self, objective, ends);
    double rise = self->variance * self->quantile * self->quantile;
    SxDescentOptions options = {TOLERANCE, ACCURACY / 10 * rise / (self->cost + rise), MOST_STEPS};

    for (guint round = 0; count > 0 && round < MOST_ROUNDS; round++) {
        g_auto(SxArena) arena = {0};

        for (guint i = 0; i < count; i++)
            prepare(self, objective, &ends[i], &descents[i]);
        sx_descents_run(objective, descents, count, &options, &arena);
        if (g_cancellable_is_cancelled(objective->cancellable))
            return;
        for (guint i = count; i-- > 0;) {
            if (advance(self, objective, &ends[i], &descents[i].trial))
                ends[i] = ends[--count];
        }
    }
    for (guint j = 0; j < objective->k; j++) {
        SxFittedValue *estimate = &self->estimates[j];
        SxRange bounds = objective->bounds[j];

        if (estimate->kind != SX_FITTED_AT_BOUND &&
            (estimate->interval.lo > bounds.lo || estimate->interval.hi < bounds.hi) &&
            (isinf(estimate->interval.hi - estimate->interval.lo) ||
             estimate->kind == SX_FITTED_WITHOUT_EFFECT))
            estimate->kind = SX_FITTED_ONE_SIDED;
    }
}
