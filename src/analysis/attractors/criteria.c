/* An orbit's ranges are compared with those of the known cycles and of its previous window. In the
 * plane a spiral is not followed to its end, since it can only lead to the next cycle or to the
 * equilibrium inside; so a cycle that the search has missed is missed here too. A chaotic transient
 * that outlasts CAUTIOUS_STEPS is taken for an attractor. */
#include "analysis/attractors/criteria.h"

#include "analysis/equilibria/stability.h"

#include <math.h>
#include <string.h>

#define ROUNDING 1e-6        /* of an orbit's values */
#define RESTING_STEPS 32     /* after which standing still counts as rest */
#define SUSTAINED_STEPS 2500 /* after which steady ranges count as an attractor */
#define CAUTIOUS_STEPS 10000 /* the same, if there are known attractors to reach */
#define MAX_STEPS 20000
#define STEP_LIMIT_FACTOR 8
#define RESTING_TIME 1e-5 /* of max_time */
#define SUSTAINED_REVERSALS 4
#define ROTATING 0.999 /* of a turn */
#define WINDOW_TURNS 1.2

/* In box widths. */
#define CAPTURE 1e-3
#define AT_REST 1e-7
#define CREEPING 1e-2 /* from an equilibrium, when time is up */

/* As multiples of the outermost sizes. */
#define FAR_AWAY 30 /* for one that is still going when time is up */
#define ESCAPE 1e6

#define NEIGHBOUR_SHARE 0.02 /* of the distance to whatever else is near an equilibrium */
#define POPULATION_SHARE 0.1
#define LOG_GROWTH 1e-6

/* As shares of an orbit's size. */
#define ON_CYCLE 0.01
#define SPIRALLING 3e-4
#define CLOSED 2e-3
#define STEADY 0.1
#define STEADY_TREND 0.02
#define ROAMING 0.4

static const SxSummary *
ranges_of(const SxCriteria *self, guint cycle)
{
    return sx_orbit_get_summary(((const SxCycle *)self->cycles->pdata[cycle])->orbit);
}

double
sx_criteria_find_room(const SxCriteria *self, int equilibrium)
{
    double room = sx_stability_isolation(self->search, self->equilibria,
                                         self->equilibria->pdata[equilibrium]);
    for (guint k = 0; k < self->cycles->len; k++)
        room = MIN(room, sx_cycle_measure(self->search, ranges_of(self, k)));
    return room;
}

void
sx_criteria_surround(const SxCriteria *self, int equilibrium, double radius, double share,
                     SxRange *box)
{
    const double *centre = ((const SxEquilibrium *)self->equilibria->pdata[equilibrium])->state;
    for (guint i = 0; i < self->n; i++) {
        double reach = radius * sx_search_width(self->search, i);
        if (centre[i] != 0 && (sx_system_is_proportional(self->search->system, i) ||
                               (centre[i] > ROUNDING * reach && centre[i] < reach &&
                                sx_system_is_population(self->search->system, i))))
            reach = MIN(reach, share * fabs(centre[i]));
        box[i] = (SxRange){centre[i] - reach, centre[i] + reach};
        if (self->search->box[i].lo >= 0 && centre[i] >= 0 &&
            sx_system_is_population(self->search->system, i))
            box[i].lo = MAX(box[i].lo, 0);
    }
}

static void
prepare_equilibrium(SxCriteria *self, guint index)
{
    const SxEquilibrium *equilibrium = self->equilibria->pdata[index];
    gboolean attracts = sx_equilibrium_attracts(equilibrium, 1);
    if (attracts) {
        double radius = MIN(CAPTURE, NEIGHBOUR_SHARE * sx_criteria_find_room(self, (int)index));
        sx_criteria_surround(self, (int)index, radius, POPULATION_SHARE,
                             self->traps + self->n_traps * self->n);
        self->trap_owners[self->n_traps++] = (int)index;
    }

    double frequency = fabs(cimag(equilibrium->eigenvalues[0]));
    if ((attracts || equilibrium->type == SX_EQUILIBRIUM_CENTER) &&
        frequency > fabs(creal(equilibrium->eigenvalues[0])))
        self->window_time = MAX(self->window_time, WINDOW_TURNS * 2 * G_PI / frequency);
}

static void
prepare_cycle(SxCriteria *self, guint index)
{
    const SxCycle *cycle = self->cycles->pdata[index];
    if (!cycle->stable)
        return;
    self->window_time = MAX(self->window_time, WINDOW_TURNS * cycle->period);
    self->cycle_tolerances[index] = ON_CYCLE;
    for (guint k = 0; k < self->cycles->len; k++) {
        double difference =
            sx_cycle_compare(self->search, ranges_of(self, index), ranges_of(self, k));
        if (k != index && difference > SPIRALLING)
            self->cycle_tolerances[index] = MIN(self->cycle_tolerances[index], difference / 3);
    }
}

SxCriteria *
sx_criteria_new(SxArena *arena, const SxSearch *search, const GPtrArray *equilibria,
                const GPtrArray *cycles)
{
    SxCriteria *self = sx_arena_new(arena, SxCriteria, 1);
    *self = (SxCriteria){
        .search = search,
        .equilibria = equilibria,
        .cycles = cycles,
        .n = sx_search_dimension(search),
        .traps = sx_arena_new(arena, SxRange, (gsize)equilibria->len * sx_search_dimension(search)),
        .trap_owners = sx_arena_new(arena, int, equilibria->len),
        .max_steps = MAX_STEPS,
        .limits = sx_arena_own(arena, sx_stability_outermost_sizes(search, equilibria), g_free),
        .loops = sx_saddle_loops_find(arena, search, equilibria, cycles),
        .max_time = sx_stability_max_time(search, equilibria),
        .arena = arena,
    };
    self->planar = self->n == 2 && sx_system_is_autonomous(search->system) &&
                   sx_system_get_model(search->system)->n_resets == 0;
    for (guint k = 0; k < equilibria->len; k++)
        prepare_equilibrium(self, k);
    for (guint i = 0; i < self->n; i++)
        self->limits[i] = sx_search_turn(search, i) > 0
                              ? G_MAXDOUBLE / 2
                              : MIN(ESCAPE * self->limits[i], G_MAXDOUBLE / 2);
    self->sustained_steps =
        self->n_traps > 0 || self->loops || self->planar ? CAUTIOUS_STEPS : SUSTAINED_STEPS;
    sx_criteria_update_cycles(self);
    return self;
}

void
sx_criteria_update_cycles(SxCriteria *self)
{
    self->cycle_tolerances = sx_arena_new(self->arena, double, self->cycles->len);
    for (guint k = 0; k < self->cycles->len; k++) {
        prepare_cycle(self, k);
        if (self->cycle_tolerances[k] > 0)
            self->sustained_steps = MAX(self->sustained_steps, CAUTIOUS_STEPS);
    }
}

void
sx_criteria_raise_step_limit(SxCriteria *self)
{
    self->max_steps *= STEP_LIMIT_FACTOR;
    self->sustained_steps *= STEP_LIMIT_FACTOR;
}

static gboolean
set_label(SxOrbitLabel *label, SxAttractorKind kind, int index)
{
    label->kind = kind;
    label->index = index;
    return TRUE;
}

static gboolean
has_neutral_direction(const SxCriteria *self, const double *state)
{
    g_autoptr(SxEquations) equations = sx_equations_new(self->search, FALSE);
    g_autoptr(SxEquilibrium) rest = sx_stability_classify(equations, state, FALSE);
    SxRange sizes = {INFINITY, 0};
    for (guint k = 0; k < self->n; k++) {
        double size = cabs(rest->eigenvalues[k]);
        sizes = (SxRange){MIN(sizes.lo, size), MAX(sizes.hi, size)};
    }
    return sizes.lo <= ROUNDING * sizes.hi;
}

/* The isolated equilibrium nearest to @state within @reach; else the nearest set of them, which
 * may go on beyond the box; else -1. */
static int
find_resting_place(const SxCriteria *self, const double *state, double reach)
{
    int point = -1, set = -1;
    double set_distance = INFINITY;
    gboolean outside = !(sx_search_excess(self->search, state) < reach);
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        double distance = sx_equilibrium_distance(equilibrium, self->search, state);
        if (!equilibrium->curves && distance < reach) {
            reach = distance;
            point = (int)k;
        } else if (equilibrium->curves && distance < set_distance) {
            set_distance = distance;
            set = (int)k;
        }
    }
    if (point >= 0 || set < 0)
        return point;
    return !outside || has_neutral_direction(self, state) ? set : -1;
}

static gboolean
holds_point(const SxCriteria *self, const SxSummary *ranges, const double *state)
{
    for (guint i = 0; i < ranges->dimension; i++) {
        const SxVariableSummary *range = &ranges->variables[i];
        double turn = sx_search_turn(self->search, i), x = state[i];

        /* A rotation surrounds nothing. */
        if (turn > 0)
            x = range->max - range->min < ROTATING * turn
                    ? x - turn * floor((x - range->min) / turn)
                    : NAN;
        if (!(range->min < x && x < range->max))
            return FALSE;
    }
    return TRUE;
}

/* Whether @inner lies within @outer, with @share of its own ranges to spare on every side. */
static gboolean
holds_ranges(const SxSummary *outer, const SxSummary *inner, double share)
{
    for (guint i = 0; i < outer->dimension; i++) {
        const SxVariableSummary *a = &outer->variables[i], *b = &inner->variables[i];
        double margin = share * (b->max - b->min) + ROUNDING * fabs(b->max);
        if (!(a->min < b->min - margin && a->max > b->max + margin))
            return FALSE;
    }
    return TRUE;
}

/* The one equilibrium within @ranges, or -1. */
static int
find_sole_equilibrium(const SxCriteria *self, const SxSummary *ranges)
{
    int found = -1;
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        if (equilibrium->curves || (found >= 0 && holds_point(self, ranges, equilibrium->state)))
            return -1;
        if (holds_point(self, ranges, equilibrium->state))
            found = (int)k;
    }
    return found;
}

static gboolean
spirals_to_known(const SxCriteria *self, const SxSummary *previous, const SxSummary *ranges,
                 SxOrbitLabel *label)
{
    gboolean inward = holds_ranges(previous, ranges, SPIRALLING);
    if (!inward && !holds_ranges(ranges, previous, SPIRALLING))
        return FALSE;
    int index = find_sole_equilibrium(self, ranges);
    if (index < 0 || index != find_sole_equilibrium(self, previous))
        return FALSE;
    const SxEquilibrium *centre = self->equilibria->pdata[index];

    /* The cycles come inner ones first, and those round one equilibrium are nested. */
    double size = sx_cycle_measure(self->search, ranges);
    int next = -1;
    for (guint k = 0; k < self->cycles->len && (inward || next < 0); k++) {
        if (holds_point(self, ranges_of(self, k), centre->state) &&
            (sx_cycle_measure(self->search, ranges_of(self, k)) < size) == inward)
            next = (int)k;
    }
    if (next >= 0)
        return cabs(((const SxCycle *)self->cycles->pdata[next])->multipliers[0]) <= 1 &&
               find_sole_equilibrium(self, ranges_of(self, next)) == index &&
               set_label(label, SX_ATTRACTOR_CYCLE, next);
    return inward && sx_equilibrium_is_stable(centre) &&
           set_label(label, SX_ATTRACTOR_EQUILIBRIUM, index);
}

static gboolean
rotates(const SxCriteria *self, const SxSummary *ranges)
{
    for (guint i = 0; i < self->n; i++) {
        double turn = sx_search_turn(self->search, i);

        if (turn > 0 && ranges->variables[i].max - ranges->variables[i].min > turn)
            return TRUE;
    }
    return FALSE;
}

/* In the plane, an orbit that comes round a centre the same way twice is one of its closed ones.
 * So is one that goes round an angle beside it. */
static gboolean
circles_centre(const SxCriteria *self, const SxSummary *previous, const SxSummary *ranges)
{
    for (guint k = 0; k < self->equilibria->len && self->cycles->len == 0; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        if (equilibrium->type == SX_EQUILIBRIUM_CENTER &&
            (holds_point(self, ranges, equilibrium->state) || rotates(self, ranges)))
            return sx_cycle_compare(self->search, ranges, previous) < CLOSED;
    }
    return FALSE;
}

/* The ranges of lasting motion are steady, or else grow and shrink by turns. */
static gboolean
is_sustained(const SxCriteria *self, SxWindowHistory *history, const SxTimeWindow *window)
{
    double change = sx_cycle_compare(self->search, window->ranges, history->previous);
    double gain = sx_cycle_measure(self->search, window->ranges) /
                      sx_cycle_measure(self->search, history->previous) -
                  1;
    history->reversals += gain * history->trend < 0 && change < ROAMING;
    history->trend = gain > 0 ? 1 : -1;
    if (window->steps < self->sustained_steps ||
        holds_ranges(history->previous, window->ranges, SPIRALLING))
        return FALSE;
    return (fabs(gain) < STEADY_TREND && change < STEADY) ||
           (history->reversals >= SUSTAINED_REVERSALS && change < ROAMING && !self->planar &&
            window->steps > 2 * SUSTAINED_STEPS);
}

gboolean
sx_criteria_is_still(const SxCriteria *self, const SxTimeWindow *window, double distance)
{
    return window->growth < LOG_GROWTH && sx_cycle_measure(self->search, window->ranges) < distance;
}

static double *
final_state(const SxSummary *ranges)
{
    double *state = g_new0(double, ranges->dimension);
    for (guint i = 0; i < ranges->dimension; i++)
        state[i] = ranges->variables[i].final;
    return state;
}

/* A stiff orbit seems to be at rest until enough time has passed for its slow motion to appear. */
static gboolean
has_had_time(const SxCriteria *self, const SxTimeWindow *window)
{
    return window->steps > SUSTAINED_STEPS ||
           (window->steps > RESTING_STEPS && window->ranges->time > RESTING_TIME * self->max_time);
}

/* TRUE for a cycle that is no rotation. */
static gboolean
is_on_rotation(const SxCriteria *self, guint index, const SxSummary *ranges)
{
    const SxCycle *cycle = self->cycles->pdata[index];

    if (sx_cycle_find_rotation(cycle, self->search->system) < 0)
        return TRUE;

    g_autofree double *state = final_state(ranges);
    return sx_cycle_passes(cycle, self->search, state, self->cycle_tolerances[index]);
}

static gboolean
check_running(const SxCriteria *self, SxWindowHistory *history, const SxTimeWindow *window,
              SxOrbitLabel *label)
{
    const SxSummary *ranges = window->ranges, *previous = history->previous;
    for (guint k = 0; k < self->cycles->len; k++) {
        if (sx_cycle_compare(self->search, ranges_of(self, k), ranges) <
                self->cycle_tolerances[k] &&
            is_on_rotation(self, k, ranges))
            return set_label(label, SX_ATTRACTOR_CYCLE, (int)k);
    }
    if (sx_cycle_measure(self->search, ranges) < AT_REST) {
        g_autofree double *state = final_state(ranges);
        return window->growth < LOG_GROWTH && sx_system_is_autonomous(self->search->system) &&
               has_had_time(self, window) &&
               set_label(label, SX_ATTRACTOR_EQUILIBRIUM, find_resting_place(self, state, CAPTURE));
    }
    if (!previous)
        return FALSE;
    if (self->planar && circles_centre(self, previous, ranges))
        return set_label(label, SX_ATTRACTOR_OTHER, -1);
    return (self->planar && spirals_to_known(self, previous, ranges, label)) ||
           (is_sustained(self, history, window) && set_label(label, SX_ATTRACTOR_OTHER, -1));
}

/* Whether the orbit is far out, and farther in this window than in the one before. */
static gboolean
is_receding(const SxCriteria *self, const SxSummary *previous, const SxSummary *ranges)
{
    for (guint i = 0; i < self->n; i++) {
        const SxVariableSummary *now = &ranges->variables[i];
        double size = MAX(-now->min, now->max);
        double before = previous ? MAX(-previous->variables[i].min, previous->variables[i].max) : 0;

        if (size > self->limits[i] * (FAR_AWAY / ESCAPE) && size > before * (1 + ROUNDING))
            return TRUE;
    }
    return FALSE;
}

/* With two variables, events can only pile up at a point, such as that of a ball at rest. */
static void
check_last(const SxCriteria *self, const SxWindowHistory *history, const SxTimeWindow *window,
           SxOrbitLabel *label)
{
    SxEnd end = window->ranges->end;
    g_autofree double *state = final_state(window->ranges);
    int place = find_resting_place(self, state, end == SX_END_TIME ? CREEPING : CAPTURE);
    gboolean may_rest = end != SX_END_TOO_LONG && window->growth < LOG_GROWTH;
    if (end == SX_END_ESCAPED || is_receding(self, history->previous, window->ranges))
        set_label(label, SX_ATTRACTOR_ESCAPED, -1);
    else if (may_rest && place >= 0 &&
             (end == SX_END_TIME || !((SxEquilibrium *)self->equilibria->pdata[place])->curves))
        set_label(label, SX_ATTRACTOR_EQUILIBRIUM, place);
    else if ((end == SX_END_TIME && sx_criteria_is_still(self, window, CAPTURE)) ||
             (end == SX_END_CHATTERING && self->n <= 2))
        set_label(label, SX_ATTRACTOR_EQUILIBRIUM, -1);
}

gboolean
sx_criteria_check(const SxCriteria *self, SxWindowHistory *history, const SxTimeWindow *window,
                  SxOrbitLabel *label)
{
    if (window->ranges->end != SX_END_STOPPED) {
        check_last(self, history, window, label);
        return TRUE;
    }
    if (check_running(self, history, window, label))
        return TRUE;
    if (!history->previous)
        history->previous = sx_summary_new(self->n);
    memcpy(history->previous->variables, window->ranges->variables,
           self->n * sizeof(SxVariableSummary));
    return FALSE;
}
