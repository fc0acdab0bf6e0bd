/* An orbit is watched through ever longer windows of time, and the ranges that it covers in each
 * are compared with those of the known cycles and of the window before. In the plane a spiral is
 * not followed to its end, since it can only lead to the next cycle or the equilibrium within; so
 * a cycle that the search has missed is missed here too. A chaotic transient that outlasts
 * MAX_STEPS passes for an attractor. */
#include "analysis/verdict.h"

#include "analysis/stability.h"

#include <math.h>

#define TOLERANCE 1e-6
#define MAX_STEPS 20000
#define RESTLESS_STEPS 4000 /* after which steady ranges count as an attractor */
#define WINDOW_STEPS 8
#define WINDOW_TURNS 1.2
#define WINDOW_SHARE 0.25 /* of the time gone by */

/* In box widths. */
#define CAPTURE 1e-3
#define AT_REST 1e-7
#define CREEPING 1e-2 /* from an equilibrium, when time is up */
#define FAR_AWAY 100

#define NEIGHBOUR_SHARE 0.02 /* of the distance to whatever else is near an equilibrium */
#define POPULATION_SHARE 0.1
#define LOG_GROWTH 1e-6

/* As shares of an orbit's size. */
#define ON_CYCLE 0.01
#define SPIRALLING 1e-4
#define STEADY 0.1
#define STEADY_TREND 0.02

struct SxJudge {
    const SxSearch *search;
    const GPtrArray *equilibria;
    const GPtrArray *cycles;
    guint n;
    double *capture;  /* for each equilibrium a radius; 0 unless it attracts */
    double *likeness; /* for each cycle a share; likewise */
    double shortest_window;
    double patience;
    gboolean spirals; /* whether the theorem of Poincaré and Bendixson holds */
};

typedef struct {
    guint steps;
    guint window_steps;
    double window_start;
    double growth; /* the fastest of any population's logarithm, in this window */
    SxSummary *window;
    SxSummary *previous;
} Watch;

typedef struct {
    const SxJudge *judge;
    Watch *watches;
    SxVerdict *verdicts;
    double *state;
} Trial;

static const SxSummary *
ranges_of(const SxJudge *self, guint cycle)
{
    return sx_orbit_get_summary(((const SxCycle *)self->cycles->pdata[cycle])->orbit);
}

static void
prepare_equilibrium(SxJudge *self, guint index)
{
    const SxEquilibrium *equilibrium = self->equilibria->pdata[index];
    if (!sx_stability_attracts(equilibrium, 1))
        return;
    double room = sx_stability_isolation(self->search, self->equilibria, equilibrium);
    for (guint k = 0; k < self->cycles->len; k++)
        room = MIN(room, sx_cycle_measure(self->search, ranges_of(self, k)));
    self->capture[index] = MIN(CAPTURE, NEIGHBOUR_SHARE * room);

    double frequency = fabs(cimag(equilibrium->eigenvalues[0]));
    if (frequency > fabs(creal(equilibrium->eigenvalues[0])))
        self->shortest_window = MAX(self->shortest_window, WINDOW_TURNS * 2 * G_PI / frequency);
}

static void
prepare_cycle(SxJudge *self, guint index)
{
    const SxCycle *cycle = self->cycles->pdata[index];
    if (!cycle->stable)
        return;
    self->shortest_window = MAX(self->shortest_window, WINDOW_TURNS * cycle->period);
    self->likeness[index] = ON_CYCLE;
    for (guint k = 0; k < self->cycles->len; k++) {
        double difference =
            sx_cycle_compare(self->search, ranges_of(self, index), ranges_of(self, k));
        if (k != index && difference > SPIRALLING)
            self->likeness[index] = MIN(self->likeness[index], difference / 3);
    }
}

SxJudge *
sx_judge_new(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *cycles)
{
    SxJudge *self = g_new(SxJudge, 1);
    *self = (SxJudge){
        .search = search,
        .equilibria = equilibria,
        .cycles = cycles,
        .n = sx_search_dimension(search),
        .capture = g_new0(double, equilibria->len),
        .likeness = g_new0(double, cycles->len),
        .patience = sx_stability_patience(search, equilibria),
    };
    self->spirals = self->n == 2 && sx_system_is_autonomous(search->system) &&
                    sx_system_get_document(search->system)->n_resets == 0;
    for (guint k = 0; k < equilibria->len; k++)
        prepare_equilibrium(self, k);
    for (guint k = 0; k < cycles->len; k++)
        prepare_cycle(self, k);
    return self;
}

void
sx_judge_free(SxJudge *self)
{
    g_free(self->capture);
    g_free(self->likeness);
    g_free(self);
}

static gboolean
pass(SxVerdict *verdict, SxAttractorKind kind, int index)
{
    verdict->kind = kind;
    verdict->index = index;
    return TRUE;
}

/* A population far below its small equilibrium value may yet die out, or already have. */
static gboolean
populations_agree(const SxJudge *self, const double *state, const double *target)
{
    for (guint i = 0; i < self->n; i++) {
        if (target[i] != 0 && sx_system_is_proportional(self->search->system, i) &&
            fabs(state[i] / target[i] - 1) > POPULATION_SHARE)
            return FALSE;
    }
    return TRUE;
}

static gboolean
is_captured(const SxJudge *self, const double *state, SxVerdict *verdict)
{
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        if (sx_search_is_near(self->search, state, equilibrium->state, self->capture[k]) &&
            populations_agree(self, state, equilibrium->state))
            return pass(verdict, SX_ATTRACTOR_EQUILIBRIUM, (int)k);
    }
    return FALSE;
}

/* The isolated equilibrium nearest to @state within @reach; else, for a state in the box, the
 * nearest set of them; else -1. */
static int
find_resting_place(const SxJudge *self, const double *state, double reach)
{
    int point = -1, set = -1;
    double set_distance = sx_search_excess(self->search, state) < reach ? INFINITY : 0;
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
    return point >= 0 ? point : set;
}

static gboolean
holds_point(const SxSummary *ranges, const double *state)
{
    for (guint i = 0; i < ranges->dimension; i++) {
        if (!(ranges->variables[i].min < state[i] && state[i] < ranges->variables[i].max))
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
        double margin = share * (b->max - b->min) + TOLERANCE * fabs(b->max);
        if (!(a->min < b->min - margin && a->max > b->max + margin))
            return FALSE;
    }
    return TRUE;
}

/* The one equilibrium within @ranges, or -1. */
static int
find_sole_equilibrium(const SxJudge *self, const SxSummary *ranges)
{
    int found = -1;
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        if (equilibrium->curves || (found >= 0 && holds_point(ranges, equilibrium->state)))
            return -1;
        if (holds_point(ranges, equilibrium->state))
            found = (int)k;
    }
    return found;
}

static gboolean
spirals_to_known(const SxJudge *self, const Watch *watch, SxVerdict *verdict)
{
    gboolean inward = holds_ranges(watch->previous, watch->window, SPIRALLING);
    if (!inward && !holds_ranges(watch->window, watch->previous, SPIRALLING))
        return FALSE;
    int index = find_sole_equilibrium(self, watch->window);
    if (index < 0 || index != find_sole_equilibrium(self, watch->previous))
        return FALSE;
    const SxEquilibrium *centre = self->equilibria->pdata[index];

    /* The cycles come inner ones first, and those round one equilibrium are nested. */
    double size = sx_cycle_measure(self->search, watch->window);
    int next = -1;
    for (guint k = 0; k < self->cycles->len && (inward || next < 0); k++) {
        if (holds_point(ranges_of(self, k), centre->state) &&
            (sx_cycle_measure(self->search, ranges_of(self, k)) < size) == inward)
            next = (int)k;
    }
    if (next >= 0)
        return self->likeness[next] > 0 &&
               find_sole_equilibrium(self, ranges_of(self, next)) == index &&
               pass(verdict, SX_ATTRACTOR_CYCLE, next);
    return inward && sx_equilibrium_is_stable(centre) &&
           pass(verdict, SX_ATTRACTOR_EQUILIBRIUM, index);
}

static gboolean
is_restless(const SxJudge *self, const Watch *watch)
{
    double trend = sx_cycle_measure(self->search, watch->window) /
                   sx_cycle_measure(self->search, watch->previous);
    gboolean shrinking = holds_ranges(watch->previous, watch->window, SPIRALLING);
    return watch->steps > RESTLESS_STEPS && !shrinking && fabs(trend - 1) < STEADY_TREND &&
           sx_cycle_compare(self->search, watch->window, watch->previous) < STEADY;
}

static gboolean
judge_window(const SxJudge *self, const Watch *watch, const double *state, SxVerdict *verdict)
{
    if (sx_cycle_measure(self->search, watch->window) < AT_REST)
        return watch->growth < LOG_GROWTH && sx_system_is_autonomous(self->search->system) &&
               watch->steps > 4 * WINDOW_STEPS &&
               pass(verdict, SX_ATTRACTOR_EQUILIBRIUM, find_resting_place(self, state, CAPTURE));
    for (guint k = 0; k < self->cycles->len; k++) {
        if (sx_cycle_compare(self->search, ranges_of(self, k), watch->window) < self->likeness[k])
            return pass(verdict, SX_ATTRACTOR_CYCLE, (int)k);
    }
    if (!watch->previous)
        return FALSE;
    return (self->spirals && spirals_to_known(self, watch, verdict)) ||
           (is_restless(self, watch) && pass(verdict, SX_ATTRACTOR_OTHER, -1));
}

/* Whether nothing that could die out is left. */
static gboolean
all_have_died(const SxJudge *self, const SxStep *step)
{
    const SxDocument *document = sx_system_get_document(self->search->system);
    gboolean any = FALSE;
    for (guint i = 0; i < self->n; i++) {
        if (document->variables[i].threshold && !step->pieces[i].extinct)
            return FALSE;
        any |= document->variables[i].threshold != NULL;
    }
    return any;
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    Trial *trial = data;
    const SxJudge *self = trial->judge;
    Watch *watch = &trial->watches[orbit];
    SxVerdict *verdict = &trial->verdicts[orbit];
    if (watch->window_steps++ == 0) {
        g_free(watch->previous);
        watch->previous = watch->window;
        watch->window = sx_summary_new(self->n);
        watch->window_start = step->t0;
        watch->growth = 0;
    }
    watch->steps++;
    sx_summary_add_step(watch->window, step);
    for (guint i = 0; i < self->n; i++) {
        trial->state[i] = watch->window->variables[i].final;
        if (step->pieces[i].sign != 0)
            watch->growth = MAX(watch->growth, step->pieces[i].c[1]);
    }
    if ((step->after_jump && all_have_died(self, step)) || is_captured(self, trial->state, verdict))
        return FALSE;

    double length = step->t1 - watch->window_start;
    if (watch->window_steps < WINDOW_STEPS ||
        length < MAX(self->shortest_window, WINDOW_SHARE * step->t1))
        return TRUE;
    watch->window_steps = 0;
    return !judge_window(self, watch, trial->state, verdict);
}

static void
watch_end(guint orbit, SxEnd end, gpointer data)
{
    Trial *trial = data;
    const SxJudge *self = trial->judge;
    Watch *watch = &trial->watches[orbit];
    SxVerdict *verdict = &trial->verdicts[orbit];
    verdict->late = watch->window ? watch->window : sx_summary_new(self->n);
    g_free(watch->previous);
    if (end == SX_END_STOPPED || end == SX_END_CANCELLED)
        return;

    for (guint i = 0; i < self->n; i++)
        trial->state[i] = verdict->late->variables[i].final;
    int place = find_resting_place(self, trial->state, end == SX_END_TIME ? CREEPING : CAPTURE);
    gboolean may_rest = end != SX_END_TOO_LONG && watch->growth < LOG_GROWTH;
    if (end == SX_END_ESCAPED || sx_search_excess(self->search, trial->state) > FAR_AWAY)
        pass(verdict, SX_ATTRACTOR_ESCAPED, -1);
    else if (may_rest && place >= 0 &&
             (end == SX_END_TIME || !((SxEquilibrium *)self->equilibria->pdata[place])->curves))
        pass(verdict, SX_ATTRACTOR_EQUILIBRIUM, place);
    else if (may_rest && end == SX_END_TIME &&
             sx_cycle_measure(self->search, verdict->late) < CAPTURE)
        pass(verdict, SX_ATTRACTOR_EQUILIBRIUM, -1);
}

void
sx_judge_run(const SxJudge *self, const double *starts, guint count, SxVerdict *verdicts,
             GCancellable *cancellable)
{
    static const SxObserver observer = {watch_step, watch_end};
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);
    g_autofree Watch *watches = g_new0(Watch, count);
    g_autofree double *state = g_new0(double, self->n);
    for (guint k = 0; k < count; k++) {
        launches[k] = (SxLaunch){starts + k * self->n, 0, self->patience};
        verdicts[k] = (SxVerdict){SX_ATTRACTOR_UNDECIDED, -1};
    }
    Trial trial = {self, watches, verdicts, state};
    g_autoptr(SxFlow) flow =
        sx_flow_new(self->search->system, (SxFlowOptions){TOLERANCE, MAX_STEPS});
    sx_flow_run(flow, launches, count, &observer, &trial, cancellable);
}
