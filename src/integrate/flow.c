/* The driver: one loop that steps the busy lanes of an integrator, and then examines those that
 * the integrator has flagged. */
#include "integrate/flow.h"

#include "integrate/delay/delay-history.h"
#include "integrate/events/event-handler.h"
#include "integrate/integrator.h"
#include "integrate/noise/simulator.h"
#include "model/structure/pulses.h"

#include <math.h>

/* After a collapse, the implicit method must advance the time by this share for that to count. */
#define LEAST_RECOVERY 1e-12

#define DEFAULT_EFFORT 6e7 /* steps × (variables + 2) */

struct SxFlow {
    SxArena arena;
    SxSystem *system;
    SxFlowOptions options;
    const SxIntegratorClass *method;
    SxEventHandler *events;
    SxPulses *pulses; /* NULL if there can be none */

    /* These are made for as many lanes as have been needed. */
    SxIntegrator *integrator;
    guint capacity;
    SxActiveOrbit orbits[SX_LANES];
};

SxFlow *
sx_flow_new(SxSystem *system, SxFlowOptions options)
{
    SxFlow *self = g_new0(SxFlow, 1);
    guint n = sx_system_get_dimension(system);

    options.tolerance = options.tolerance > 0 ? options.tolerance : SX_DEFAULT_TOLERANCE;
    options.max_steps = options.max_steps ? options.max_steps : (guint)(DEFAULT_EFFORT / (n + 2));
    self->system = sx_arena_own(&self->arena, sx_system_ref(system), sx_system_unref);
    self->options = options;
    self->method = sx_integrator_choose(system, &options);
    self->events = sx_event_handler_new(&self->arena, system, self->method->is_discrete);
    if (!self->method->is_discrete)
        self->pulses = sx_arena_own(&self->arena, sx_pulses_new(system), sx_pulses_free);
    return self;
}

void
sx_flow_free(SxFlow *self)
{
    g_clear_pointer(&self->integrator, sx_integrator_free);
    sx_arena_clear(&self->arena);
    g_free(self);
}

const SxSystem *
sx_flow_get_system(const SxFlow *self)
{
    return self->system;
}

guint
sx_flow_get_max_steps(const SxFlow *self)
{
    return self->options.max_steps;
}

static void
reserve_lanes(SxFlow *self, guint count)
{
    if (count <= self->capacity)
        return;
    for (; self->capacity < count; self->capacity++)
        sx_active_orbit_init(&self->orbits[self->capacity], &self->arena, self->system,
                             !self->method->is_discrete, self->options.tolerance);
    g_clear_pointer(&self->integrator, sx_integrator_free);
    self->integrator =
        sx_integrator_new(self->method, self->orbits, count, self->options.tolerance);
}

static void
set_stop_time(const SxFlow *self, SxActiveOrbit *orbit)
{
    orbit->stop_time = sx_pulses_limit(self->pulses, orbit->position->time, orbit->end_time);
    if (orbit->position->history && !self->method->is_discrete)
        orbit->stop_time =
            sx_delay_history_plan(orbit->position->history, orbit->control.size, orbit->stop_time);
}

/* The orbit's rates and guards must be up to date. */
static void
reset_lane(SxFlow *self, guint lane)
{
    set_stop_time(self, &self->orbits[lane]);
    if (self->method->reset)
        self->method->reset(self->integrator, lane);
}

/* Passes a flagged step to the event handler, if it was accepted. */
static SxStepOutcome
handle_step(SxFlow *self, SxIntegrator *integrator, guint lane)
{
    const SxTrialSteps *trials = &integrator->trials;
    SxActiveOrbit *orbit = &integrator->orbits[lane];

    if (integrator->class->sync)
        integrator->class->sync(integrator, lane);
    if (trials->accepted[lane] == 0)
        return SX_STEP_SMOOTH;
    integrator->class->interpolate(integrator, lane, orbit->pieces);
    orbit->restarted = FALSE;

    SxStepOutcome outcome = sx_event_handler_take_step(self->events, orbit, trials->from[lane],
                                                       trials->may_cross[lane] != 0);
    if (orbit->position->history && outcome != SX_STEP_ENDED)
        return sx_event_handler_pass_breakpoints(self->events, orbit, outcome);
    return outcome;
}

/* Hands one orbit to the implicit method, up to its end or its next event. The outcome is smooth if
 * that method gives up; the explicit one then takes over again, and finds the reason. */
static SxStepOutcome
run_stiff(SxFlow *self, SxActiveOrbit *orbit)
{
    SxStepControl explicit = orbit->control;
    g_autoptr(SxIntegrator) bdf =
        sx_integrator_new(&sx_bdf_class, orbit, 1, self->options.tolerance);
    SxStepOutcome outcome = SX_STEP_SMOOTH;

    bdf->class->reset(bdf, 0);
    while (outcome == SX_STEP_SMOOTH) {
        set_stop_time(self, orbit);
        bdf->class->step(bdf, 1);
        if (bdf->failures[0] != SX_END_TIME)
            break;
        outcome = handle_step(self, bdf, 0);
        if (outcome == SX_STEP_NEW_COORDINATES) {
            orbit->control.size /= orbit->control.most_growth;
            bdf->class->reset(bdf, 0);
            outcome = SX_STEP_SMOOTH;
        }
        if (outcome == SX_STEP_SMOOTH)
            sx_event_handler_revise_floors(self->events, orbit, bdf->scale);
    }
    sx_step_control_leave_stiff(&orbit->control, &explicit, outcome == SX_STEP_RESTART);
    return outcome;
}

/* Stiffness alone can make explicit steps shorter than the rounding of the time. The outcome is
 * smooth if the implicit method makes no progress either. */
static SxStepOutcome
try_stiff(SxFlow *self, SxActiveOrbit *orbit)
{
    const SxPosition *position = orbit->position;
    double from = position->time;
    SxStepOutcome outcome = run_stiff(self, orbit);

    if (outcome == SX_STEP_SMOOTH && fabs(position->time - from) > LEAST_RECOVERY * fabs(from))
        outcome = SX_STEP_RESTART;
    if (outcome == SX_STEP_RESTART)
        sx_step_control_restart(&orbit->control, LEAST_RECOVERY * fabs(position->time));
    return outcome;
}

/* From here on, functions that return a gboolean say whether the orbit goes on. */

static gboolean
recover_from_collapse(SxFlow *self, SxActiveOrbit *orbit)
{
    if (sx_step_control_is_crowded(&orbit->control))
        return sx_active_orbit_end(orbit, SX_END_CHATTERING);

    SxStepOutcome outcome = sx_event_handler_pass_onset(self->events, orbit);
    if (outcome == SX_STEP_SMOOTH && !sx_step_control_creeps(&orbit->control))
        outcome = try_stiff(self, orbit);
    if (outcome == SX_STEP_SMOOTH)
        return sx_event_handler_resolve_collapse(self->events, orbit);
    return outcome == SX_STEP_RESTART;
}

static gboolean
restart(SxFlow *self, guint lane)
{
    if (!sx_event_handler_update_rates(self->events, &self->orbits[lane]))
        return FALSE;
    self->orbits[lane].restarted = TRUE;
    reset_lane(self, lane);
    return TRUE;
}

static gboolean
launch(SxFlow *self, guint lane, const SxFlowRun *run, guint index)
{
    SxActiveOrbit *orbit = &self->orbits[lane];

    if (!sx_event_handler_launch(self->events, orbit, run, index))
        return FALSE;
    orbit->control =
        sx_step_control_start(orbit->position, orbit->rates, run->launches[index].duration);
    reset_lane(self, lane);
    return TRUE;
}

/* Acts on what the step control of an adaptive method has noticed. */
static gboolean
review_control(SxFlow *self, guint lane, SxStepOutcome outcome)
{
    SxActiveOrbit *orbit = &self->orbits[lane];
    SxStepControl *control = &orbit->control;

    if (outcome == SX_STEP_SMOOTH && sx_position_restore_positive(orbit->position)) {
        sx_step_control_note_overshoot(control);
        outcome = SX_STEP_RESTART;
    }
    if (sx_step_control_has_collapsed(control, orbit->position->time))
        return recover_from_collapse(self, orbit) && restart(self, lane);
    if (sx_step_control_is_stiff(control, sx_active_orbit_time_left(orbit)))
        return run_stiff(self, orbit) != SX_STEP_ENDED && restart(self, lane);

    SxStepScale scale = {control->size, self->integrator->scale.tolerance};
    if (sx_event_handler_revise_floors(self->events, orbit, scale) || outcome != SX_STEP_SMOOTH)
        return restart(self, lane);
    set_stop_time(self, orbit);
    if (self->method->resume)
        self->method->resume(self->integrator, lane);
    return TRUE;
}

static gboolean
examine_lane(SxFlow *self, guint lane)
{
    SxIntegrator *integrator = self->integrator;
    SxActiveOrbit *orbit = &self->orbits[lane];

    if (integrator->failures[lane] != SX_END_TIME)
        return sx_active_orbit_end(orbit, integrator->failures[lane]);

    SxStepOutcome outcome = handle_step(self, integrator, lane);
    if (outcome == SX_STEP_ENDED)
        return FALSE;
    if (integrator->trials.accepted[lane] == 0 && orbit->run->observer->skips_uneventful)
        orbit->reported = FALSE;
    if (self->method->is_discrete)
        return outcome == SX_STEP_SMOOTH || restart(self, lane);
    return review_control(self, lane, outcome);
}

static inline gboolean
advance(SxFlow *self, guint lane, gboolean skips_uneventful)
{
    const SxTrialSteps *trials = &self->integrator->trials;
    SxActiveOrbit *orbit = &self->orbits[lane];

    if (trials->flagged[lane] != 0)
        return examine_lane(self, lane);

    gboolean uneventful = trials->turns[lane] == 0 && !orbit->restarted;
    if ((uneventful && skips_uneventful) || trials->accepted[lane] == 0)
        return TRUE;

    SxStep step = {trials->from[lane], trials->to[lane], orbit->position->dimension, orbit->pieces,
                   .uneventful = uneventful};
    self->method->interpolate(self->integrator, lane, orbit->pieces);
    orbit->restarted = FALSE;
    return sx_active_orbit_report_step(orbit, &step);
}

/* Moves the @last busy lane into one whose orbit has ended, so that the vectors stay full. */
static void
fill_gap(SxFlow *self, guint lane, guint last)
{
    if (lane == last)
        return;
    if (self->method->sync)
        self->method->sync(self->integrator, last);

    SxActiveOrbit ended = self->orbits[lane];
    self->orbits[lane] = self->orbits[last];
    self->orbits[last] = ended;
    reset_lane(self, lane);
}

static void
run_orbits(SxFlow *self, const SxFlowRun *run)
{
    gboolean skips_uneventful = run->observer->skips_uneventful;
    guint busy = 0;

    /* With delays every step is examined, since it joins the history. More lanes would then gain
     * little, and each keeps a history. */
    gboolean has_delays = sx_model_has_delays(sx_system_get_model(self->system));
    reserve_lanes(self, MIN(run->count, has_delays ? SX_LANE_BLOCK : SX_LANES));
    for (guint next = 0; next < run->count || busy > 0;) {
        for (; next < run->count && busy < self->capacity; next++)
            busy += launch(self, busy, run, next);
        if (busy == 0)
            break;
        self->method->step(self->integrator, busy);
        if (has_delays || (run->cancellable && g_cancellable_is_cancelled(run->cancellable)))
            sx_lanes_fill(self->integrator->trials.flagged, 1, busy);
        for (guint lane = busy; lane-- > 0;) {
            if (!advance(self, lane, skips_uneventful))
                fill_gap(self, lane, --busy);
        }
    }
}

void
sx_flow_run(SxFlow *self, const SxLaunch *launches, guint count, const SxObserver *observer,
            gpointer data, GCancellable *cancellable)
{
    SxFlowRun run = {launches, count, observer, data, cancellable, self->options.max_steps};

    if (self->options.noisy && sx_model_is_noisy(sx_system_get_model(self->system)))
        sx_simulator_run_paths(self->system, self->options, &run);
    else
        run_orbits(self, &run);
}
