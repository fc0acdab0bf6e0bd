#include "integrate/events/event-handler-private.h"

#include "integrate/delay/delay-history.h"
#include "integrate/events/modes.h"
#include "integrate/state/near-level.h"
#include "integrate/state/underflow.h"

#include <float.h>
#include <math.h>

/* An absent population gets its first supply over this share of the time at once. */
#define FIRST_INSTANT 1e-12

/* In units of the rounding by which a crossing overshoots. Bounces that are lower and no longer
 * shrink are sustained by rounding alone. */
#define LOWEST_BOUNCE 1e5
#define MOST_STALLS 16

SxEventHandler *
sx_event_handler_new(SxArena *arena, SxSystem *system, gboolean is_discrete)
{
    SxEventHandler *self = sx_arena_new(arena, SxEventHandler, 1);

    sx_system_get_switches(system, &self->n_switches);
    self->is_discrete = is_discrete;
    if (!is_discrete) {
        self->field = sx_field_new(arena, system, 1);
        self->floors = sx_error_floors_new(arena, system);
        self->finder = self->n_switches ? sx_crossing_finder_new(arena, system) : NULL;
    }
    self->triggers =
        sx_system_has_triggers(system) ? sx_triggers_new(arena, system, self->field) : NULL;
    self->locates_resets = self->triggers && sx_system_get_study(system)->method.interpolated;
    self->rates = sx_arena_new(arena, double, sx_system_get_dimension(system));
    return self;
}

gboolean
sx_event_handler_launch(SxEventHandler *self, SxActiveOrbit *orbit, const SxFlowRun *run,
                        guint index)
{
    if (!sx_active_orbit_start(orbit, run, index))
        return FALSE;
    if (self->finder)
        sx_modes_read(orbit->position, self->field);
    if (self->triggers)
        sx_triggers_arm(self->triggers, orbit->position);
    return sx_active_orbit_fire(orbit, self->triggers) && sx_active_orbit_proceed(orbit, 0) &&
           sx_event_handler_update_rates(self, orbit);
}

/* A supply that is too small for a double would never move a population off 0. So each absent
 * population starts with what the first instant supplies, which may start others in turn. */
static void
seed_absent(SxEventHandler *self, SxActiveOrbit *orbit)
{
    SxPosition *position = orbit->position;
    double time = position->time;
    double instant = FIRST_INSTANT * MAX(fabs(time), 1e-3 * sx_active_orbit_time_left(orbit));

    for (gboolean any = TRUE; any && sx_underflow_needs_wide(position);) {
        position->time = time + instant;
        sx_field_evaluate_at(self->field, position, NULL);
        position->time = time;
        any = FALSE;
        for (guint i = 0; i < position->dimension; i++) {
            const SxCoordinate *coordinate = &position->coordinates[i];
            SxWide rate = sx_field_get_wide_rate(self->field, i);

            if (!coordinate->may_underflow || coordinate->sign || coordinate->still ||
                coordinate->u != 0 || !(rate.mantissa > 0 && isfinite(rate.mantissa)))
                continue;
            sx_underflow_set(position, i, sx_wide_multiply(rate, sx_wide(instant)));
            any = instant > 0;
        }
    }
}

gboolean
sx_event_handler_update_rates(SxEventHandler *self, SxActiveOrbit *orbit)
{
    double *rates = orbit->rates;

    if (self->is_discrete)
        return TRUE;
    seed_absent(self, orbit);
    sx_field_evaluate_at(self->field, orbit->position, rates);
    for (guint j = 0; j < self->n_switches; j++)
        orbit->guards[j] = sx_field_get_guard(self->field, 0, j);
    for (guint i = 0; i < orbit->position->dimension; i++) {
        if (isinf(rates[i]) && sx_underflow_holds(&orbit->position->coordinates[i]))
            continue; /* its logarithm is about to jump; the steps will collapse there */
        if (!isfinite(rates[i]))
            return sx_active_orbit_end(orbit, SX_END_UNDEFINED);
    }
    return TRUE;
}

/* Such a variable is infinitely stiff. If its supply is so small that the steps which succeed round
 * it away, they never overshoot 0, and only the failures show the stiffness. */
static gboolean
rests_under_root(const SxPosition *position)
{
    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        if (coordinate->under_root && !coordinate->sign && !coordinate->still && coordinate->u == 0)
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_event_handler_revise_floors(SxEventHandler *self, SxActiveOrbit *orbit, SxStepScale scale)
{
    SxPosition *position = orbit->position;
    gboolean lowered = sx_error_floors_lower(self->floors, position, scale);

    if (!sx_step_control_keeps_failing(&orbit->control) || !sx_position_has_plain(position))
        return lowered;
    if (rests_under_root(position))
        sx_step_control_note_overshoot(&orbit->control);
    sx_error_floors_allow_onset(self->floors, position, sx_active_orbit_time_left(orbit), FALSE);
    sx_error_floors_allow_rounding(self->floors, position, scale);
    return TRUE;
}

static double
room_left(const SxStep *step, double theta, gpointer data)
{
    const SxPosition *position = data;
    double room = INFINITY;

    for (guint i = 0; i < step->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        double u = sx_piece_polynomial(&step->pieces[i], theta);

        room = MIN(room, coordinate->sign ? SX_ESCAPE_LOG - u : 1 - fabs(u) / SX_ESCAPE_LIMIT);
    }
    return room;
}

/* A logarithm can pass the limit by far in one exact step, as when x' = x. */
static double
find_escape(const SxPosition *position, const SxStep *step)
{
    for (guint i = 0; i < position->dimension; i++) {
        if (sx_coordinate_escapes(&position->coordinates[i], position->coordinates[i].u))
            return sx_step_find_root(step, room_left, (gpointer)position);
    }
    return INFINITY;
}

static double
read_piece(const SxStep *step, double theta, gpointer piece)
{
    return sx_piece_polynomial(piece, theta);
}

/* Where a variable under a root passes 0 because its rate takes it there, and not by overshoot. */
static double
find_domain_edge(SxEventHandler *self, const SxPosition *position, const SxStep *step)
{
    double first = INFINITY;

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        if (!coordinate->under_root || coordinate->sign || coordinate->u >= 0)
            continue;
        sx_field_evaluate_at(self->field, position, self->rates);
        if (position->direction * self->rates[i] < 0)
            first = MIN(first, sx_step_find_root(step, read_piece, (gpointer)&step->pieces[i]));
    }
    return first;
}

static gboolean
report_part(SxActiveOrbit *orbit, const SxStep *step, double theta)
{
    sx_position_move(orbit->position, step, theta);
    for (guint i = 0; i < step->dimension; i++)
        sx_piece_truncate(&orbit->pieces[i], theta);
    return sx_active_orbit_report(orbit, step->t0);
}

static SxGuard
read_guard(SxEventHandler *self, const SxPosition *position, guint index)
{
    sx_field_evaluate_at(self->field, position, NULL);
    return sx_field_get_guard(self->field, 0, index);
}

/* Fires what is due at a @crossing, and notes if that has turned the orbit back on the spot. */
static gboolean
fire_at_switch(SxEventHandler *self, SxActiveOrbit *orbit, SxSwitchCrossing crossing)
{
    SxPosition *position = orbit->position;

    position->rebound.pending &= position->rebound.index != crossing.index;
    if (!self->triggers)
        return TRUE;

    SxGuard before = read_guard(self, position, crossing.index);
    if (!sx_active_orbit_fire(orbit, self->triggers))
        return FALSE;

    SxGuard after = read_guard(self, position, crossing.index);
    if (after.value != before.value || after.rate == before.rate ||
        !(crossing.upward ? after.rate < 0 : after.rate > 0))
        return TRUE;

    SxRebound last = position->rebound;
    double interval = last.index == crossing.index ? position->time - last.time : NAN;
    position->rebound = (SxRebound){crossing.index, position->time, interval, last.stalls, TRUE};
    if (before.value != 0 && !(fabs(interval * before.rate / before.value) < LOWEST_BOUNCE))
        position->rebound.stalls = 0;
    else if (interval >= last.interval && ++position->rebound.stalls == MOST_STALLS)
        return sx_active_orbit_end(orbit, SX_END_CHATTERING);
    return TRUE;
}

/* A ball's last bounces are lower than the rounding of its height. It must not fall through. */
static gboolean
fails_to_rebound(SxEventHandler *self, SxPosition *position, const SxStep *step)
{
    if (!position->rebound.pending)
        return FALSE;

    double last = read_guard(self, position, position->rebound.index).rate;
    sx_position_move(position, step, 0);
    if ((read_guard(self, position, position->rebound.index).rate > 0) != (last > 0))
        return TRUE;
    sx_position_move(position, step, 1);
    return FALSE;
}

gboolean
sx_event_handler_cross(SxEventHandler *self, SxActiveOrbit *orbit, const SxStep *step,
                       SxSwitchCrossing crossing)
{
    if (!report_part(orbit, step, crossing.theta))
        return FALSE;
    sx_position_restore_positive(orbit->position);
    sx_step_control_note_event(&orbit->control, fabs(orbit->position->time - orbit->start_time));
    if (sx_step_control_is_chattering(&orbit->control) ||
        !sx_modes_cross(orbit->position, self->field, crossing))
        return sx_active_orbit_end(orbit, SX_END_CHATTERING);
    return fire_at_switch(self, orbit, crossing) &&
           sx_active_orbit_proceed(orbit, SX_EFFORT_OF_AN_EVENT);
}

/* The θ at which a reset becomes due, by bisection. Like the method itself, this misses a condition
 * that turns true and false again within one step. */
static double
locate_reset(SxEventHandler *self, SxPosition *position, const SxStep *step)
{
    SxRange thetas = {0, 1};

    while (thetas.hi - thetas.lo > DBL_EPSILON) {
        double middle = (thetas.lo + thetas.hi) / 2;

        sx_position_move(position, step, middle);
        *(sx_triggers_are_due(self->triggers, position) ? &thetas.hi : &thetas.lo) = middle;
    }
    return thetas.hi;
}

static SxStepOutcome
take_iterate(SxEventHandler *self, SxActiveOrbit *orbit, double from)
{
    SxPosition *position = orbit->position;
    SxStep step = {from, position->time, position->dimension, orbit->pieces};
    gboolean is_cut = self->locates_resets && sx_triggers_are_due(self->triggers, position);
    gboolean goes_on = is_cut ? report_part(orbit, &step, locate_reset(self, position, &step))
                              : sx_active_orbit_report(orbit, from);

    if (!goes_on || !sx_active_orbit_fire(orbit, self->triggers) ||
        !sx_active_orbit_proceed(orbit, 0))
        return SX_STEP_ENDED;
    return is_cut ? SX_STEP_RESTART : SX_STEP_SMOOTH;
}

SxStepOutcome
sx_event_handler_take_step(SxEventHandler *self, SxActiveOrbit *orbit, double from,
                           gboolean may_cross)
{
    if (self->is_discrete)
        return take_iterate(self, orbit, from);

    SxPosition *position = orbit->position;
    SxStep step = {from, position->time, position->dimension, orbit->pieces};
    double escape = find_escape(position, &step);
    SxSwitchCrossing crossing = {.theta = INFINITY};
    gboolean resolved = TRUE;

    if (may_cross && self->finder)
        sx_crossing_find(self->finder, position, &step, &crossing, &resolved);
    if (!resolved)
        orbit->control.size = MIN(orbit->control.size, fabs(step.t1 - step.t0));
    if (crossing.theta <= 1 && crossing.theta < escape)
        return sx_event_handler_cross(self, orbit, &step, crossing) ? SX_STEP_RESTART
                                                                    : SX_STEP_ENDED;

    double last = fmin(escape, find_domain_edge(self, position, &step));
    if (last <= 1) {
        if (report_part(orbit, &step, last))
            sx_active_orbit_end(orbit, last == escape ? SX_END_ESCAPED : SX_END_UNDEFINED);
        return SX_STEP_ENDED;
    }
    if (fails_to_rebound(self, position, &step)) {
        sx_active_orbit_end(orbit, SX_END_CHATTERING);
        return SX_STEP_ENDED;
    }
    if (!sx_active_orbit_report(orbit, from) || !sx_active_orbit_proceed(orbit, 0))
        return SX_STEP_ENDED;

    gboolean changed = sx_underflow_update(position, orbit->pieces);
    changed |= sx_near_level_update(position);
    return changed ? SX_STEP_NEW_COORDINATES : SX_STEP_SMOOTH;
}

SxStepOutcome
sx_event_handler_pass_breakpoints(SxEventHandler *self, SxActiveOrbit *orbit, SxStepOutcome outcome)
{
    SxPosition *position = orbit->position;

    if (outcome == SX_STEP_RESTART)
        sx_delay_history_note_kink(position->history);
    if (!sx_delay_history_pass_breakpoints(position->history))
        return outcome;
    if (!sx_active_orbit_report_jump(orbit))
        return SX_STEP_ENDED;
    if (self->finder)
        sx_modes_read(position, self->field);
    return sx_active_orbit_fire(orbit, self->triggers) ? SX_STEP_RESTART : SX_STEP_ENDED;
}
