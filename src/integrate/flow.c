/* The driver: one loop that steps the busy lanes of each integrator, and then examines those that
 * the integrator has flagged. An orbit moves to whichever method suits its present state. */
#include "integrate/flow.h"

#include "integrate/delay/delay-history.h"
#include "integrate/events/event-handler.h"
#include "integrate/integrator.h"
#include "integrate/noise/simulator.h"
#include "model/structure/pulses.h"

#include <math.h>

/* After a collapse, the implicit method must advance the time by this share for that to count. */
#define LEAST_RECOVERY 1e-12

/* After this many implicit steps in a row that are not stiff, an orbit returns to an explicit
 * method. The first steps after a start are always short, so a few would prove nothing. */
#define MOST_NONSTIFF_STEPS 60

#define DEFAULT_EFFORT 6e7 /* steps × (variables + 2) */

enum {
    GENERAL,
    TAYLOR,
    N_METHODS,
};

struct SxFlow {
    SxArena arena;
    SxSystem *system;
    SxFlowOptions options;
    const SxIntegratorClass *method; /* the general one */
    SxEventHandler *events;
    SxPulses *pulses; /* NULL if there can be none */

    /* Each is made when first needed, with a lane for each orbit of the largest run so far. */
    SxIntegrator *integrators[N_METHODS];
    guint capacity;
    SxActiveOrbit *idle[SX_LANES];
    guint n_idle;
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

static void
free_integrators(SxFlow *self)
{
    for (guint k = 0; k < N_METHODS; k++)
        g_clear_pointer(&self->integrators[k], sx_integrator_free);
}

void
sx_flow_free(SxFlow *self)
{
    free_integrators(self);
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
    if (count > self->capacity)
        free_integrators(self);
    for (; self->capacity < count; self->capacity++) {
        SxActiveOrbit *orbit = sx_arena_new(&self->arena, SxActiveOrbit, 1);

        sx_active_orbit_init(orbit, &self->arena, self->system, !self->method->is_discrete,
                             self->options.tolerance);
        self->idle[self->n_idle++] = orbit;
    }
}

static SxIntegrator *
choose_integrator(SxFlow *self, const SxActiveOrbit *orbit)
{
    gboolean by_taylor = !self->method->is_discrete && sx_integrator_prefers_taylor(orbit);
    SxIntegrator **integrator = &self->integrators[by_taylor ? TAYLOR : GENERAL];

    if (!*integrator)
        *integrator = sx_integrator_new(by_taylor ? &sx_taylor_class : self->method, self->system,
                                        self->capacity, self->options.tolerance);
    return *integrator;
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
put_in_lane(SxFlow *self, SxIntegrator *integrator, guint lane, SxActiveOrbit *orbit)
{
    integrator->orbits[lane] = orbit;
    set_stop_time(self, orbit);
    if (integrator->class->reset)
        integrator->class->reset(integrator, lane);
}

/* Reports the first @count parts of the lane's step. Returns whether the orbit goes on. */
static inline gboolean
report_parts(SxIntegrator *integrator, guint lane, guint count)
{
    SxActiveOrbit *orbit = integrator->orbits[lane];

    for (guint part = 0; part < count; part++) {
        SxStep step = sx_integrator_get_step(integrator, lane, part);

        step.uneventful &= !orbit->restarted;
        orbit->restarted = FALSE;
        if (!(step.uneventful && orbit->run->observer->skips_uneventful) &&
            !sx_active_orbit_report_step(orbit, &step))
            return FALSE;
    }
    return TRUE;
}

/* Passes a flagged step to the event handler, if it was accepted. */
static SxStepOutcome
handle_step(SxFlow *self, SxIntegrator *integrator, guint lane)
{
    const SxTrialSteps *trials = &integrator->trials;
    SxActiveOrbit *orbit = integrator->orbits[lane];

    if (integrator->class->sync)
        integrator->class->sync(integrator, lane);
    if (trials->accepted[lane] == 0)
        return SX_STEP_SMOOTH;

    /* The limit on an orbit's effort may fall between two parts. */
    guint last = (guint)trials->parts[lane] - 1;
    guint excess = (guint)MIN(orbit->effort - MIN(orbit->effort, orbit->run->max_steps), last);
    if (!report_parts(integrator, lane, excess > 0 ? last + 1 - excess : last))
        return SX_STEP_ENDED;
    if (excess > 0) {
        sx_active_orbit_end(orbit, SX_END_TOO_LONG);
        return SX_STEP_ENDED;
    }
    orbit->restarted = FALSE;

    double from = sx_integrator_get_step(integrator, lane, last).t0;
    SxStepOutcome outcome =
        sx_event_handler_take_step(self->events, orbit, from, trials->may_cross[lane] != 0);
    if (orbit->position->history && outcome != SX_STEP_ENDED)
        return sx_event_handler_pass_breakpoints(self->events, orbit, outcome);
    return outcome;
}

/* Hands one orbit to the implicit method, up to its end or its next event, or until it has taken
 * @most_nonstiff steps in a row that are not stiff. The outcome is smooth if that method gives up;
 * the explicit one then takes over again, and finds the reason. */
static SxStepOutcome
run_stiff(SxFlow *self, SxActiveOrbit *orbit, guint most_nonstiff)
{
    SxStepControl explicit = orbit->control;
    g_autoptr(SxIntegrator) bdf =
        sx_integrator_new(&sx_bdf_class, self->system, 1, self->options.tolerance);
    SxStepOutcome outcome = SX_STEP_SMOOTH;

    put_in_lane(self, bdf, 0, orbit);
    for (guint nonstiff = 0; outcome == SX_STEP_SMOOTH;) {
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
        nonstiff = bdf->trials.at_limit[0] != 0 ? 0 : nonstiff + 1;
        if (outcome == SX_STEP_SMOOTH && nonstiff >= most_nonstiff) {
            explicit.size = MIN(explicit.size, orbit->control.size);
            outcome = SX_STEP_RESTART;
        }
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
    SxStepOutcome outcome = run_stiff(self, orbit, G_MAXUINT);

    if (outcome == SX_STEP_SMOOTH && fabs(position->time - from) > LEAST_RECOVERY * fabs(from))
        outcome = SX_STEP_RESTART;
    if (outcome == SX_STEP_RESTART)
        sx_step_control_restart(&orbit->control, LEAST_RECOVERY * fabs(position->time));
    return outcome;
}

/* Returns whether the orbit goes on. */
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

/* What becomes of an orbit after a step. */
typedef enum {
    ENDS,
    GOES_ON,
    RESTARTS, /* from its position, which its integrator does not know */
} LaneOutcome;

static LaneOutcome
restart(SxFlow *self, SxActiveOrbit *orbit)
{
    orbit->restarted = TRUE;
    return sx_event_handler_update_rates(self->events, orbit) ? RESTARTS : ENDS;
}

/* Acts on what the step control of an adaptive method has noticed. */
static LaneOutcome
review_control(SxFlow *self, SxIntegrator *integrator, guint lane, SxStepOutcome outcome)
{
    SxActiveOrbit *orbit = integrator->orbits[lane];
    SxStepControl *control = &orbit->control;
    double time = orbit->position->time;

    if (integrator->class == &sx_taylor_class &&
        sx_step_control_struggles(control, time, fabs(time - orbit->start_time))) {
        orbit->is_rough = TRUE;
        sx_step_control_restart(control, control->size);
        return restart(self, orbit);
    }
    if (outcome == SX_STEP_SMOOTH && sx_position_restore_positive(orbit->position)) {
        sx_step_control_note_overshoot(control);
        outcome = SX_STEP_RESTART;
    }
    if (sx_step_control_has_collapsed(control, time))
        return recover_from_collapse(self, orbit) ? restart(self, orbit) : ENDS;
    if (sx_step_control_is_stiff(control, sx_active_orbit_time_left(orbit)))
        return run_stiff(self, orbit, MOST_NONSTIFF_STEPS) != SX_STEP_ENDED ? restart(self, orbit)
                                                                            : ENDS;

    SxStepScale scale = {control->size, integrator->scale.tolerance};
    if (sx_event_handler_revise_floors(self->events, orbit, scale) || outcome != SX_STEP_SMOOTH)
        return restart(self, orbit);
    set_stop_time(self, orbit);
    integrator->class->resume(integrator, lane);
    return GOES_ON;
}

static LaneOutcome
examine_lane(SxFlow *self, SxIntegrator *integrator, guint lane)
{
    SxActiveOrbit *orbit = integrator->orbits[lane];

    if (integrator->failures[lane] != SX_END_TIME) {
        sx_active_orbit_end(orbit, integrator->failures[lane]);
        return ENDS;
    }

    SxStepOutcome outcome = handle_step(self, integrator, lane);
    if (outcome == SX_STEP_ENDED)
        return ENDS;
    if (integrator->trials.accepted[lane] == 0 && orbit->run->observer->skips_uneventful)
        orbit->reported = FALSE;
    if (self->method->is_discrete)
        return outcome == SX_STEP_SMOOTH ? GOES_ON : restart(self, orbit);
    return review_control(self, integrator, lane, outcome);
}

static inline LaneOutcome
advance(SxFlow *self, SxIntegrator *integrator, guint lane, gboolean skips_uneventful)
{
    const SxTrialSteps *trials = &integrator->trials;

    if (trials->flagged[lane] != 0)
        return examine_lane(self, integrator, lane);
    if (trials->accepted[lane] == 0 ||
        (skips_uneventful && trials->turns[lane] == 0 && !integrator->orbits[lane]->restarted))
        return GOES_ON;
    return report_parts(integrator, lane, (guint)trials->parts[lane]) ? GOES_ON : ENDS;
}

/* Moves the last busy lane into one whose orbit has left, so that the vectors stay full. */
static void
fill_gap(SxFlow *self, SxIntegrator *integrator, guint lane)
{
    guint last = --integrator->busy;

    if (lane == last)
        return;
    if (integrator->class->sync)
        integrator->class->sync(integrator, last);
    put_in_lane(self, integrator, lane, integrator->orbits[last]);
}

static void
add_orbit(SxFlow *self, SxIntegrator *integrator, SxActiveOrbit *orbit)
{
    put_in_lane(self, integrator, integrator->busy++, orbit);
}

static void
launch(SxFlow *self, const SxFlowRun *run, guint index)
{
    SxActiveOrbit *orbit = self->idle[self->n_idle - 1];

    if (!sx_event_handler_launch(self->events, orbit, run, index))
        return;
    self->n_idle--;
    orbit->control =
        sx_step_control_start(orbit->position, orbit->rates, run->launches[index].duration);
    add_orbit(self, choose_integrator(self, orbit), orbit);
}

/* For an orbit that @ends, or else restarts. */
static void
reassign(SxFlow *self, SxIntegrator *integrator, guint lane, gboolean ends)
{
    SxActiveOrbit *orbit = integrator->orbits[lane];
    SxIntegrator *next = ends ? NULL : choose_integrator(self, orbit);

    if (next == integrator) {
        put_in_lane(self, integrator, lane, orbit);
        return;
    }
    fill_gap(self, integrator, lane);
    if (next)
        add_orbit(self, next, orbit);
    else
        self->idle[self->n_idle++] = orbit;
}

static void
take_steps(SxFlow *self, SxIntegrator *integrator, const SxFlowRun *run, gboolean examines_all)
{
    gboolean skips_uneventful = run->observer->skips_uneventful;

    integrator->class->step(integrator, integrator->busy);
    if (examines_all || (run->cancellable && g_cancellable_is_cancelled(run->cancellable)))
        sx_lanes_fill(integrator->trials.flagged, 1, integrator->busy);
    for (guint lane = integrator->busy; lane-- > 0;) {
        LaneOutcome outcome = advance(self, integrator, lane, skips_uneventful);

        if (outcome != GOES_ON)
            reassign(self, integrator, lane, outcome == ENDS);
    }
}

static void
run_orbits(SxFlow *self, const SxFlowRun *run)
{
    /* With delays every step is examined, since it joins the history. More lanes would then gain
     * little, and each keeps a history. */
    gboolean has_delays = sx_model_has_delays(sx_system_get_model(self->system));

    reserve_lanes(self, MIN(run->count, has_delays ? SX_LANE_BLOCK : SX_LANES));
    for (guint next = 0; next < run->count || self->n_idle < self->capacity;) {
        while (next < run->count && self->n_idle > 0)
            launch(self, run, next++);
        for (guint k = 0; k < N_METHODS; k++) {
            if (self->integrators[k] && self->integrators[k]->busy > 0)
                take_steps(self, self->integrators[k], run, has_delays);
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
