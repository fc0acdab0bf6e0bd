#include "analysis/fit/fit-search.h"

#include "analysis/fit/trust-region.h"

#define USUAL_STARTS 64
#define FEWEST_STARTS 8
#define BUDGET 4e7 /* operations in one step of all descents */

#define MOST_STEPS 80
#define ROUGH_GAIN 1e-4
#define FIRST_DAMPING 1e-2

/* Rough costs within this share of each other may be in either order. */
#define ROUGH_TIE 1e-3
#define FINE_TIE 1e-7

/* Minima are apart if the curvature at one would put the other so many variances higher. */
#define APART 100

/* A fit is poor if it leaves more than this share of the cost of constant values. The search then
 * goes on far from the guess, for some rounds. */
#define POOR_SHARE 0.1
#define MOST_ROUNDS 4

/* Starts lie within these factors of the guess, in turn. */
static const double spreads[] = {2, 5, 3, 10, 2, 5, 30, 1000};

/* The first observation of a variable, if that is near the start; else @otherwise. */
static double
read_first_value(const SxFitProblem *problem, guint variable, double otherwise)
{
    guint count = problem->observations->len;
    double early = sx_fit_problem_observation(problem, count - 1)->time / 10;

    for (guint i = 0; i < count && sx_fit_problem_observation(problem, i)->time <= early; i++) {
        const SxObservation *observation = sx_fit_problem_observation(problem, i);

        if (observation->coordinate == variable && observation->value != 0)
            return observation->value;
    }
    return otherwise;
}

static double
scatter(const SxObjective *objective, guint j, double guess, guint number, GRand *random)
{
    SxUnknown unknown = objective->problem->unknowns[j];
    SxRange bounds = objective->bounds[j];
    double spread = spreads[number / 2 % G_N_ELEMENTS(spreads)];
    double draw = g_rand_double_range(random, -1, 1);
    double seen = unknown.is_start ? read_first_value(objective->problem, unknown.index, NAN) : NAN;

    if (!isnan(seen) && number % 8 < 6)
        return CLAMP(seen, bounds.lo, bounds.hi);

    double value = guess != 0 ? guess * pow(spread, draw)
                              : draw * spread / 2 * sx_fit_problem_get_size(objective->problem, j);
    if (value >= bounds.lo && value <= bounds.hi)
        return value;
    return isfinite(bounds.hi - bounds.lo) ? g_rand_double_range(random, bounds.lo, bounds.hi)
                                           : fabs(value);
}

/* A guess that is far off is mostly in the wrong units. So it is multiplied by powers of the size
 * of an observation and of the time that they span, as a rate, a capacity or a rate of contact is.
 */
static double
change_units(const SxObjective *objective, guint j, double guess, GRand *random)
{
    const SxFitProblem *problem = objective->problem;
    guint any = (guint)g_rand_int_range(random, 0, (int)objective->n);
    double amount = fabs(sx_fit_problem_observation(problem, any)->value);
    double time = sx_fit_problem_observation(problem, objective->n - 1)->time / 10;
    double value = guess * pow(amount, g_rand_int_range(random, -1, 2));

    if (!problem->unknowns[j].is_start)
        value *= pow(time, MAX(g_rand_int_range(random, -2, 2), -1));
    if (g_rand_boolean(random))
        value = fabs(value);
    return isnormal(value) ? value : guess;
}

static void
place_starts(const SxObjective *objective, const double *guess, SxDescent *descents, guint count,
             guint round)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1 + round);

    for (guint i = 0; i < count; i++) {
        SxDescent *descent = &descents[i];
        guint window = MAX(objective->n >> (i % 4 == 1 ? 2 : 4), 2 * objective->k);

        descent->trial.count = i % 2 ? MIN(window, objective->n) : objective->n;
        descent->damping = FIRST_DAMPING;
        for (guint j = 0; j < objective->k; j++) {
            double middle = round > 0 ? change_units(objective, j, guess[j], random) : guess[j];

            descent->trial.unknowns[j] =
                round == 0 && i < 2 ? middle : scatter(objective, j, middle, i, random);

            /* Some starts step plainly, so that an unknown can pass through 0. */
            if (guess[j] == 0 || i % 8 == 6)
                descent->units[j] =
                    middle != 0 ? fabs(middle) : sx_fit_problem_get_size(objective->problem, j);
        }
    }
}

static double
cost_of(const SxObjective *objective, const SxDescent *descent)
{
    return descent->trial.count == objective->n ? descent->trial.cost : INFINITY;
}

static double
measure_distance(const SxObjective *objective, const double *from, const double *to)
{
    double sum = 0;

    for (guint j = 0; j < objective->k; j++) {
        double size = sx_fit_problem_get_size(objective->problem, j);

        sum += from[j] * to[j] > 0 ? fabs(log(to[j] / from[j]))
                                   : fabs(to[j] - from[j]) / size + (from[j] != 0 ? 10 : 0);
    }
    return sum;
}

static gboolean
are_apart(const SxObjective *objective, const SxTrial *minimum, const double *other)
{
    gsize k = objective->k;
    double rise = 0;

    for (gsize a = 0; a < k; a++) {
        for (gsize b = 0; b < k; b++)
            rise += (other[a] - minimum->unknowns[a]) * minimum->curvature[a * k + b] *
                    (other[b] - minimum->unknowns[b]);
    }
    return rise >
           APART * (minimum->cost / (double)(objective->n - k) + 1e6 * objective->least_cost);
}

/* The lowest descent; or with @guess, the one nearest to that among those that are about as low. */
static const SxDescent *
choose(const SxObjective *objective, const SxDescent *descents, guint count, const double *guess)
{
    const SxDescent *best = descents;

    for (guint i = 1; i < count; i++)
        best = cost_of(objective, &descents[i]) < cost_of(objective, best) ? &descents[i] : best;

    double limit = cost_of(objective, best) * (1 + ROUGH_TIE) + 1e7 * objective->least_cost;
    for (guint i = 0; guess && i < count; i++) {
        if (cost_of(objective, &descents[i]) <= limit &&
            measure_distance(objective, guess, descents[i].trial.unknowns) <
                measure_distance(objective, guess, best->trial.unknowns))
            best = &descents[i];
    }
    return best;
}

static void
find_rival(const SxObjective *objective, const SxDescent *descents, guint count,
           const SxDescent *winner, SxBestFit *best)
{
    for (guint i = 0; i < count; i++) {
        const SxTrial *trial = &descents[i].trial;

        if (descents[i].converged && trial->cost < best->rival_cost &&
            are_apart(objective, &winner->trial, trial->unknowns)) {
            memcpy(best->rival, trial->unknowns, sizeof best->rival);
            best->rival_cost = trial->cost;
        }
    }
}

/* Whether the descent's minimum has replaced @best. */
static gboolean
refine(SxObjective *objective, const SxDescent *descent, SxBestFit *best)
{
    double unknowns[SX_MAX_UNKNOWNS];

    memcpy(unknowns, descent->trial.unknowns, sizeof unknowns);

    double cost = sx_trust_region_solve(objective, unknowns);
    if (!(cost * (1 + FINE_TIE) + objective->least_cost < best->cost))
        return FALSE;
    memcpy(best->unknowns, unknowns, sizeof unknowns);
    best->cost = cost;
    return TRUE;
}

static gboolean
explain_failure(SxObjective *objective, const double *guess, GError **error)
{
    g_autofree double *numbers = g_new(double, (gsize)objective->n *(1 + objective->k));

    return sx_objective_evaluate(objective, guess, numbers, numbers + objective->n, NULL, error);
}

/* Runs rounds of @each descents until one fits well, and gives the count of them all. */
static guint
descend(SxObjective *objective, const SxFitSearchOptions *options, const double *guess,
        SxDescent *descents, guint each, SxArena *arena)
{
    SxDescentOptions rough = {SX_FIT_ROUGH, ROUGH_GAIN, MOST_STEPS, options->progress,
                              options->data};
    double poor = POOR_SHARE * sx_objective_measure_constant_fit(objective);
    guint count = 0;

    for (guint round = 0; round < (options->starts > 0 ? 1 : MOST_ROUNDS); round++) {
        place_starts(objective, guess, descents + count, each, round);
        sx_descents_run(objective, descents + count, each, &rough, arena);
        count += each;
        if (cost_of(objective, choose(objective, descents, count, NULL)) <=
            poor + 1e7 * objective->least_cost)
            break;

        /* The lowest of a later round may be worse than what has been shown. */
        rough.progress = NULL;
    }
    return count;
}

gboolean
sx_fit_search(SxObjective *objective, const SxFitSearchOptions *options, SxBestFit *best,
              GError **error)
{
    double affordable = BUDGET / sx_predictor_get_cost(objective->predictor);
    guint each = options->starts > 0 ? options->starts
                                     : (guint)CLAMP(affordable, FEWEST_STARTS, USUAL_STARTS);
    g_auto(SxArena) arena = {0};
    SxDescent *descents = sx_arena_new(&arena, SxDescent, (gsize)MOST_ROUNDS * each);
    double guess[SX_MAX_UNKNOWNS] = {0};

    sx_fit_problem_get_values(objective->problem, guess);

    guint count = descend(objective, options, guess, descents, each, &arena);
    *best = (SxBestFit){.cost = INFINITY, .starts = count, .rival_cost = INFINITY};
    memcpy(best->unknowns, guess, sizeof guess);

    /* Of fits that are equally good, the user means the one nearest to the guess. */
    const SxDescent *winner = choose(objective, descents, count, guess);
    const SxDescent *lowest = choose(objective, descents, count, NULL);
    refine(objective, winner, best);
    if ((isinf(best->cost) || are_apart(objective, &winner->trial, lowest->trial.unknowns)) &&
        refine(objective, lowest, best))
        winner = lowest;
    if (g_cancellable_set_error_if_cancelled(objective->cancellable, error))
        return FALSE;
    if (isinf(best->cost)) {
        if (!explain_failure(objective, guess, error))
            return FALSE;
        best->cost = sx_trust_region_solve(objective, best->unknowns);
    }
    find_rival(objective, descents, count, winner, best);
    return TRUE;
}
