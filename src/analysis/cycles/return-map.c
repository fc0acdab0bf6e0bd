/* Crossings are seen as a change of side between the ends of a step, so a graze within one step
 * goes unnoticed. */
#include "analysis/cycles/return-map.h"

#include "analysis/cycles/reversals.h"

#include <math.h>

#define ALLOWANCE 6e7 /* steps × (variables + overhead) */
#define STEP_OVERHEAD 10
#define SPARE_STEPS 20 /* added to the steps in the error bound, tolerance × steps */
#define ROUNDING 1e-13
#define REVERSALS_PER_TURN 12 /* of one variable; beyond the plane, bursts have many more */
#define REVERSALS_PER_RETURN 100
#define ON_SECTION 1e-9 /* of a turn */
#define MOST_TURNS_BACK 3
#define SINK_SHARE 0.02 /* of the distance at the start */

/* In box widths. */
#define FAR_AWAY 200
#define SINK_RADIUS 1e-4
#define NOTICEABLE_MOVE 1e-7
#define SMALLEST_SCALE 1e-3

static const SxFlowOptions accuracies[SX_N_ACCURACIES] = {
    [SX_ACCURACY_COARSE] = {.tolerance = 1e-6, .max_steps = 50000},
    [SX_ACCURACY_ROUGH] = {.tolerance = 1e-8, .max_steps = 50000},
    [SX_ACCURACY_FAIR] = {.tolerance = 1e-10, .max_steps = 200000},
    [SX_ACCURACY_FINE] = {.tolerance = 1e-12, .max_steps = 200000},
};

struct SxPassageState {
    int sense;
    int side;                 /* of the section; 0 until it has left it */
    int winding;              /* crossings of a half-line, with their signs */
    SxReversals reversals[2]; /* across the section and along it */
};

SxReturnMap *
sx_return_map_new(const SxSearch *search, const GPtrArray *equilibria, double max_time)
{
    SxReturnMap *self = g_new0(SxReturnMap, 1);
    self->search = search;
    self->max_time = max_time;
    self->max_excess = FAR_AWAY;
    self->n = sx_search_dimension(search);
    self->rates = sx_evaluator_new(search->system, SX_FORMULA_RATES, 1);
    self->state = g_new(double, self->n);
    for (int forward = 0; forward < 2; forward++) {
        self->sinks[forward] = g_ptr_array_new();
        for (guint k = 0; equilibria && k < equilibria->len; k++) {
            if (sx_equilibrium_attracts(equilibria->pdata[k], forward ? 1 : -1))
                g_ptr_array_add(self->sinks[forward], equilibria->pdata[k]);
        }
    }
    return self;
}

void
sx_return_map_free(SxReturnMap *self)
{
    for (guint k = 0; k < SX_N_ACCURACIES; k++)
        g_clear_pointer(&self->flows[k], sx_flow_free);
    g_ptr_array_unref(self->sinks[0]);
    g_ptr_array_unref(self->sinks[1]);
    sx_evaluator_free(self->rates);
    g_free(self->state);
    g_free(self->results);
    g_free(self->tracking);
    g_free(self);
}

double
sx_return_map_scale(const SxReturnMap *self, guint variable, double value)
{
    if (sx_system_is_proportional(self->search->system, variable))
        return fabs(value);
    SxRange range = sx_system_get_box(self->search->system)[variable];
    return fabs(value) +
           SMALLEST_SCALE * MIN(range.hi - range.lo, sx_search_width(self->search, variable));
}

gboolean
sx_return_map_must_stop(const SxReturnMap *self)
{
    return self->work > ALLOWANCE || sx_search_is_cancelled(self->search);
}

static SxFlow *
get_flow(SxReturnMap *self, SxAccuracy accuracy)
{
    if (!self->flows[accuracy])
        self->flows[accuracy] = sx_flow_new(self->search->system, accuracies[accuracy]);
    return self->flows[accuracy];
}

double
sx_section_height(const SxStep *step, double theta, gpointer data)
{
    const SxSection *section = data;
    return sx_piece_value(&step->pieces[section->variable], theta) - section->level;
}

SxSection
sx_section_round(const SxSearch *search, guint angle, int way)
{
    SxRange range = sx_system_get_box(search->system)[angle];

    return (SxSection){angle, way > 0 ? range.lo : range.hi,
                       .along = (angle + 1) % sx_search_dimension(search),
                       .turn = way * sx_search_turn(search, angle)};
}

/* Records a return, and gives the state that it wrote. */
static double *
add_return(SxReturnMap *self, SxPassage *passage, const SxStep *step, double theta)
{
    double *times = self->results + (passage->times - self->results);
    double *state = times + passage->wanted + passage->count * self->n;
    times[passage->count++] = sx_step_time(step, theta);
    sx_step_state(step, theta, state, NULL);
    return state;
}

static void
add_periodic_returns(SxReturnMap *self, SxPassage *passage, const SxStep *step)
{
    while (passage->count < passage->wanted && step->t1 != step->t0) {
        double time = (passage->count + 1) * passage->section.period * passage->direction;
        if (fabs(time) > fabs(step->t1))
            return;
        add_return(self, passage, step, (time - step->t0) / (step->t1 - step->t0));
    }
}

/* FALSE once the passage is over. */
static gboolean
add_turns(SxReturnMap *self, SxPassage *passage, SxPassageState *tracking, const SxStep *step)
{
    SxSection next = passage->section;
    double turn = passage->direction * next.turn;
    double first = floor((passage->start[next.variable] - next.level) / turn + ON_SECTION) + 1;

    while (passage->count < passage->wanted) {
        next.level = passage->section.level + (first + passage->count) * turn;

        double ahead = sx_section_height(step, 1, &next) / turn;
        if (ahead < 0)
            return ahead > -MOST_TURNS_BACK;

        gboolean within = sx_section_height(step, 0, &next) / turn < 0;
        add_return(self, passage, step,
                   within ? sx_step_find_root(step, sx_section_height, &next) : 0)[next.variable] =
            passage->section.level;
        tracking->reversals[0].count = tracking->reversals[1].count = 0;
    }
    return FALSE;
}

/* Handles a step that ends on the other side of the section; FALSE once the passage is over. */
static gboolean
cross(SxReturnMap *self, SxPassage *passage, SxPassageState *tracking, const SxStep *step)
{
    SxSection *section = &passage->section;
    gboolean within = sx_section_height(step, 0, section) * tracking->side < 0;
    double theta = within ? sx_step_find_root(step, sx_section_height, section) : 0;
    if (section->side != 0) {
        double along = sx_piece_value(&step->pieces[section->along], theta);
        if (section->side * (along - section->origin) <= 0)
            return TRUE;
        tracking->winding += tracking->side * tracking->sense;
        if (tracking->winding <= (int)passage->count)
            return tracking->winding > -2;
    } else if (tracking->side != tracking->sense) {
        return TRUE;
    }

    add_return(self, passage, step, theta)[section->variable] = section->level;
    tracking->reversals[0].count = tracking->reversals[1].count = 0;
    return passage->count < passage->wanted;
}

static gboolean
circles_elsewhere(const SxReturnMap *self, const SxSection *section, SxPassageState *tracking)
{
    for (guint k = 0; k < G_N_ELEMENTS(tracking->reversals); k++) {
        guint variable = k == 0 ? section->variable : section->along;
        double least = NOTICEABLE_MOVE * sx_search_width(self->search, variable);

        if (sx_reversals_update(&tracking->reversals[k], self->state[variable], least) >
            (self->n == 2 ? REVERSALS_PER_TURN : REVERSALS_PER_RETURN))
            return TRUE;
    }
    return FALSE;
}

/* Seen from a half-line, the copy of a sink that lies a turn away is another place. */
static gboolean
has_turned(const SxReturnMap *self, const SxPassage *passage, const SxEquilibrium *sink)
{
    for (guint i = 0; passage->section.side != 0 && i < self->n; i++) {
        double turn = sx_search_turn(self->search, i);

        if (turn > 0 && fabs(self->state[i] - sink->state[i]) > turn / 2)
            return TRUE;
    }
    return FALSE;
}

static gboolean
settles(SxReturnMap *self, SxPassage *passage)
{
    const GPtrArray *sinks = self->sinks[passage->direction > 0];
    self->work += sinks->len / 4.0;
    for (guint k = 0; k < sinks->len; k++) {
        const SxEquilibrium *sink = sinks->pdata[k];
        if (sx_search_is_near(self->search, self->state, sink->state, SINK_RADIUS) &&
            sx_search_distance(self->search, self->state, sink->state) <
                SINK_SHARE * sx_search_distance(self->search, passage->start, sink->state)) {
            passage->sink = has_turned(self, passage, sink) ? NULL : sink;
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    SxReturnMap *self = data;
    SxPassage *passage = &self->passages[orbit];
    SxPassageState *tracking = &self->tracking[orbit];
    passage->steps++;
    self->work += self->n + STEP_OVERHEAD;
    sx_step_state(step, 1, self->state, NULL);

    if (self->work > ALLOWANCE || !(sx_search_excess(self->search, self->state) < self->max_excess))
        return FALSE;
    if (passage->section.period != 0) {
        add_periodic_returns(self, passage, step);
        return TRUE;
    }
    if (passage->section.turn != 0)
        return add_turns(self, passage, tracking, step) && !settles(self, passage) &&
               !circles_elsewhere(self, &passage->section, tracking);
    if (step->after_jump && passage->section.side != 0)
        return FALSE;

    double height = self->state[passage->section.variable] - passage->section.level;
    if (tracking->side == 0) {
        if (fabs(height) > ROUNDING * fabs(passage->section.level))
            tracking->side = height > 0 ? 1 : -1;
    } else if (height * tracking->side < 0) {
        tracking->side = -tracking->side;
        if (!step->after_jump && !cross(self, passage, tracking, step))
            return FALSE;
    }
    return !settles(self, passage) && !circles_elsewhere(self, &passage->section, tracking);
}

static int
find_sense(SxReturnMap *self, const SxPassage *passage)
{
    if (passage->sense != 0)
        return passage->sense;
    sx_evaluator_at(self->rates, 0, passage->start, self->state);
    return self->state[passage->section.variable] > 0 ? passage->direction : -passage->direction;
}

/* Resets the passages and their storage, and returns a launch for each. */
static SxLaunch *
prepare(SxReturnMap *self, SxPassage *passages, guint count)
{
    SxLaunch *launches = g_new0(SxLaunch, count);
    gsize size = 0;
    for (guint k = 0; k < count; k++)
        size += passages[k].wanted * (self->n + 1);
    self->results = g_renew(double, self->results, size);
    self->tracking = g_renew(SxPassageState, self->tracking, count);
    self->passages = passages;

    const double *results = self->results;
    for (guint k = 0; k < count; k++) {
        SxPassage *passage = &passages[k];
        passage->count = passage->steps = 0;
        passage->sink = NULL;
        passage->times = results;
        passage->states = results + passage->wanted;
        results += passage->wanted * (self->n + 1);
        self->tracking[k] =
            (SxPassageState){.sense = find_sense(self, passage),
                             .reversals = {{passage->start[passage->section.variable]},
                                           {passage->start[passage->section.along]}}};
        double duration = passage->section.period != 0 ? passage->wanted * passage->section.period
                                                       : self->max_time;
        launches[k] = (SxLaunch){passage->start, 0, passage->direction * duration};
    }
    return launches;
}

static void
bound_error(SxPassage *passage, SxAccuracy accuracy)
{
    passage->error = accuracies[accuracy].tolerance * (passage->steps + SPARE_STEPS);
}

void
sx_return_map_run(SxReturnMap *self, SxPassage *passages, guint count, SxAccuracy accuracy)
{
    static const SxObserver observer = {.step = watch_step};
    g_autofree SxLaunch *launches = prepare(self, passages, count);

    if (count > 0 && !sx_return_map_must_stop(self))
        sx_flow_run(get_flow(self, accuracy), launches, count, &observer, self,
                    self->search->cancellable);
    for (guint k = 0; k < count; k++)
        bound_error(&passages[k], accuracy);
}

SxOrbit *
sx_return_map_trace(SxReturnMap *self, SxPassage *passage, SxAccuracy accuracy)
{
    g_autofree SxLaunch *launch = prepare(self, passage, 1);
    g_autoptr(GPtrArray) orbits = sx_orbit_record(get_flow(self, accuracy), launch, 1, watch_step,
                                                  self, self->search->cancellable);

    bound_error(passage, accuracy);
    if (passage->count < passage->wanted)
        return NULL;
    sx_orbit_end_at(orbits->pdata[0], passage->times[passage->count - 1]);
    return sx_orbit_ref(orbits->pdata[0]);
}

SxOrbit *
sx_return_map_record(SxReturnMap *self, const double *start, double duration, SxAccuracy accuracy)
{
    SxLaunch launch = {start, 0, duration};
    g_autoptr(GPtrArray) orbits = sx_orbit_record(get_flow(self, accuracy), &launch, 1, NULL, NULL,
                                                  self->search->cancellable);
    SxOrbit *orbit = orbits->pdata[0];
    return sx_orbit_get_summary(orbit)->end == SX_END_TIME ? sx_orbit_ref(orbit) : NULL;
}
