#include "analysis/ranges/auto-range.h"

#include "analysis/cycles/cycles.h"
#include "analysis/ranges/trial-orbits.h"
#include "base/range.h"

#define MAX_SEARCHED_DIMENSION 32
#define MAX_FORCED_DIMENSION 4
/* A periodic variable's range grows by this factor, unless it then holds too many equilibria. */
#define PERIODIC_GROWTH 30
#define MAX_PERIODIC_EQUILIBRIA 16

/* As shares of what is to be shown. */
#define MARGIN 0.1
#define ROOM_ROUND_FOCUS 0.4
#define NEGLIGIBLE 1e-9

/* A range leaves out 0 if its width lies between these shares of its distance from there. */
#define NARROWEST_WINDOW 0.02
#define WIDEST_WINDOW 0.6

#define BALANCED 0.6 /* the ends of a range that is made symmetric */

static gboolean
is_automatic(const SxSearch *search, guint variable)
{
    if (sx_search_turn(search, variable) > 0)
        return FALSE;
    return search->reach == SX_REACH_ALL ||
           !sx_system_get_model(search->system)->variables[variable].has_range;
}

static GPtrArray *
find_equilibria(const SxRangeSurvey *self)
{
    if (self->n > MAX_SEARCHED_DIMENSION)
        return sx_equilibria_new();

    g_autofree SxRange *box = g_memdup2(self->search->box, self->n * sizeof(SxRange));
    SxSearch search = *self->search;

    search.box = box;
    search.quick = TRUE;
    for (guint i = 0; i < self->n; i++) {
        if (self->magnitudes[i].periodic && !self->model->variables[i].has_range)
            box[i] = (SxRange){PERIODIC_GROWTH * box[i].lo, PERIODIC_GROWTH * box[i].hi};
    }

    g_autoptr(GPtrArray) found = sx_equilibria_find(&search, NULL);
    if (found->len <= MAX_PERIODIC_EQUILIBRIA || sx_box_equal(box, self->search->box, self->n))
        return g_steal_pointer(&found);
    search.box = self->search->box;
    return sx_equilibria_find(&search, NULL);
}

static SxRange
round_outward(SxRange range)
{
    if (range.lo >= 0 ? range.lo == 0 : range.hi == 0)
        return range.hi > 0 ? (SxRange){0, sx_round_up(range.hi)}
                            : (SxRange){-sx_round_up(-range.lo), 0};
    if (fmin(-range.lo, range.hi) > BALANCED * sx_range_magnitude(range))
        return (SxRange){-sx_round_up(sx_range_magnitude(range)),
                         sx_round_up(sx_range_magnitude(range))};

    double exponent = floor(log10((range.hi - range.lo) / 2)), power = pow(10, fabs(exponent));
    double steps = (range.hi - range.lo) / pow(10, exponent) < 5 ? 2 : 1; /* in a power of ten */

    /* A negative power of ten is inexact, so dividing by a positive one rounds correctly. */
    if (exponent < 0)
        return (SxRange){floor(range.lo * power * steps) / (power * steps),
                         ceil(range.hi * power * steps) / (power * steps)};
    return (SxRange){floor(range.lo / power * steps) * power / steps,
                     ceil(range.hi / power * steps) * power / steps};
}

static gboolean
may_be_circled(const SxRangeSurvey *self, const SxEquilibrium *equilibrium)
{
    for (guint i = 0; i < self->n; i++) {
        if (equilibrium->state[i] == 0 && sx_system_is_nonnegative(self->search->system, i))
            return FALSE;
    }
    return !equilibrium->curves && self->n > 1 &&
           (self->n > 2 || equilibrium->type != SX_EQUILIBRIUM_SADDLE);
}

/* In the plane, an equilibrium at the origin of a model that is not one of populations is shown
 * with all four quadrants. */
static gboolean
starts_at_zero(const SxRangeSurvey *self, guint variable)
{
    const SxSystem *system = self->search->system;
    SxRange needed = self->needed[variable];

    if (sx_system_is_nonnegative(system, variable))
        return TRUE;
    if (needed.lo < -NEGLIGIBLE * needed.hi || !(needed.hi > 0))
        return FALSE;
    return needed.lo > NEGLIGIBLE * needed.hi ||
           (self->n != 2 && sx_system_is_population(system, variable));
}

/* Equilibria that repeat without end are sought only in the box, so it must hold a whole turn. */
static SxRange
widen_to_turn(const SxRangeSurvey *self, guint variable, SxRange range)
{
    double turn = self->magnitudes[variable].turn;
    double lack = turn - (range.hi - range.lo);

    if (lack <= 0)
        return range;
    if (sx_system_is_nonnegative(self->search->system, variable))
        return (SxRange){0, fmax(range.hi, turn)};
    return (SxRange){range.lo - lack / 2, range.hi + lack / 2};
}

static SxRange
choose_range(const SxRangeSurvey *self, guint variable)
{
    SxRange range = self->needed[variable];
    double size = sx_range_magnitude(range), typical = self->magnitudes[variable].typical;

    if (!(size > NEGLIGIBLE * self->magnitudes[variable].least))
        return self->search->box[variable];

    double width = range.hi - range.lo;
    gboolean is_window = range.lo * range.hi > 0 && width > NARROWEST_WINDOW * size &&
                         width < WIDEST_WINDOW * fmin(fabs(range.lo), fabs(range.hi));
    if (!is_window) {
        range = sx_range_hull(range, (SxRange){0, 0});
        width = range.hi - range.lo;
    }

    range = (SxRange){range.lo - MARGIN * width, range.hi + MARGIN * width};
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        double x = equilibrium->state[variable], room = ROOM_ROUND_FOCUS * width;

        if (may_be_circled(self, equilibrium))
            range = sx_range_hull(range, (SxRange){x - room, x + room});
    }
    if (!is_window && starts_at_zero(self, variable))
        range.lo = 0;
    else if (!is_window)
        range = sx_range_hull(range, (SxRange){-fmin(typical, size), fmin(typical, size)});
    return round_outward(widen_to_turn(self, variable, range));
}

/* Of the equilibria at which most variables are present, a stable one if there is one. */
static double *
choose_centre(const SxRangeSurvey *self)
{
    const SxEquilibrium *best = NULL;
    guint best_rank = 0;

    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        guint rank = 1 + sx_equilibrium_is_stable(equilibrium);

        for (guint i = 0; i < self->n; i++)
            rank += equilibrium->state[i] != 0 ? 2 : 0;
        if (rank > best_rank && may_be_circled(self, equilibrium)) {
            best_rank = rank;
            best = equilibrium;
        }
    }
    return best ? g_memdup2(best->state, self->n * sizeof(double)) : NULL;
}

/* A subharmonic is often larger than what the trial orbits settle on, and has a small basin. */
static void
include_forced_cycles(SxRangeSurvey *self)
{
    if (self->search->quick || self->n > MAX_FORCED_DIMENSION || self->model->n_delayed > 0 ||
        sx_system_is_autonomous(self->search->system))
        return;

    g_autoptr(GPtrArray) cycles = sx_cycles_find(self->search, self->equilibria, NULL);
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];
        const SxVariableSummary *own = sx_orbit_get_summary(cycle->orbit)->variables;

        for (guint i = 0; cycle->stable && cycle->period > 1.5 * self->model->period && i < self->n;
             i++)
            self->needed[i] = sx_range_hull(self->needed[i], (SxRange){own[i].min, own[i].max});
    }
}

/* @centre, unless it is NULL, gets an equilibrium to hold hidden variables at, or NULL. */
static SxRange *
find_ranges(const SxSearch *search, double **centre)
{
    SxSystem *system = search->system;
    guint n = sx_search_dimension(search);
    g_autofree SxRange *needed = g_new(SxRange, n);
    g_autofree double *sizes = g_new(double, n);
    SxRangeSurvey self = {search,
                          sx_system_get_model(system),
                          sx_system_get_study(system),
                          sx_system_get_magnitudes(system),
                          n,
                          NULL,
                          needed,
                          sizes};
    g_autoptr(GPtrArray) equilibria = find_equilibria(&self);
    SxRange *box = g_memdup2(search->box, n * sizeof(SxRange));

    self.equilibria = equilibria;
    sx_trial_orbits_run(&self);
    include_forced_cycles(&self);
    for (guint i = 0; i < n; i++) {
        SxRange range = is_automatic(search, i) ? choose_range(&self, i) : box[i];

        if (range.lo < range.hi && isfinite(range.hi - range.lo))
            box[i] = range;
    }
    if (centre)
        *centre = choose_centre(&self);
    return box;
}

SxRange *
sx_auto_range_find(const SxSearch *search)
{
    return find_ranges(search, NULL);
}

gboolean
sx_auto_range_applies(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);

    for (guint i = 0; i < model->n_variables; i++) {
        if (!model->variables[i].has_range)
            return TRUE;
    }
    return FALSE;
}

SxSystem *
sx_system_with_auto_range(SxSystem *system)
{
    if (!sx_auto_range_applies(system))
        return sx_system_ref(system);

    g_autofree double *centre = NULL;
    g_autofree SxRange *box = find_ranges(&(SxSearch){system, sx_system_get_box(system)}, &centre);
    return sx_system_with_box(system, box, centre);
}
