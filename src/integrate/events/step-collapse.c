/* Finds out why an orbit's steps have collapsed. The orbit goes on if a supply has set in, a
 * population has reached 0 or a switch lies just ahead, and otherwise ends with the reason. */
#include "integrate/events/event-handler-private.h"
#include "integrate/events/modes.h"
#include "integrate/state/underflow.h"

#include <float.h>

/* After a collapse, steps start again at this many times the shortest. */
#define RESTART_FACTOR 1e4

/* When steps collapse, a variable that still changes by this share a step is the cause. */
#define RUNAWAY 1e-4

/* The share of its own size by which a variable grows in @span. */
static double
growth(const SxEventHandler *self, const SxPosition *position, guint variable, double span)
{
    const SxCoordinate *coordinate = &position->coordinates[variable];
    double change = position->direction * span * self->rates[variable];

    return coordinate->sign ? change : change / coordinate->u;
}

/* A population that falls ever faster, as when x' = −√x, reaches zero in finite time. */
static gboolean
zero_plunging(SxEventHandler *self, SxPosition *position, double span)
{
    gboolean any = FALSE;

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        if (coordinate->level || sx_underflow_holds(coordinate) ||
            !(coordinate->sign ||
              ((coordinate->population || coordinate->under_root) && coordinate->u > 0)) ||
            !(growth(self, position, i, span) < -RUNAWAY))
            continue;
        if (coordinate->sign)
            sx_position_extinguish(position, i);
        else
            sx_position_set(position, i, 0);
        any = TRUE;
    }
    return any;
}

/* Sets each population to what it is supplied within @span, if that far exceeds it. Returns whether
 * any was changed. */
static gboolean
apply_supply(SxEventHandler *self, SxPosition *position, double span)
{
    gboolean any = FALSE;

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        SxWide gain = sx_wide_multiply(sx_field_get_wide_rate(self->field, i), sx_wide(span));

        if (!coordinate->may_underflow || coordinate->level || !isfinite(gain.mantissa) ||
            !(gain.mantissa > 0 && growth(self, position, i, span) > 2))
            continue;
        sx_underflow_set(position, i, gain);
        any = TRUE;
    }
    sx_field_evaluate_at(self->field, position, self->rates);
    return any;
}

/* A logarithm jumps when a supply sets in, and that may start the supply of others. Returns the
 * number of rounds. */
static guint
spread_supply(SxEventHandler *self, SxPosition *position, double span)
{
    guint rounds = 0;

    while (sx_underflow_holds_any(position) && rounds <= position->dimension &&
           apply_supply(self, position, span))
        rounds++;
    return rounds;
}

/* Blow-up can be so sudden that the steps collapse before the escape limit is reached. It is told
 * from a pole by a variable that still grows fast, and would grow no slower at twice its size. */
static gboolean
is_blowing_up(SxEventHandler *self, SxPosition *position, double span)
{
    g_autofree double *further = g_new(double, position->dimension);

    for (guint i = 0; i < position->dimension; i++) {
        SxCoordinate *coordinate = &position->coordinates[i];
        double u = coordinate->u;

        if (coordinate->low || coordinate->level ||
            (!coordinate->sign && !(fabs(u) > coordinate->peak / 2)) ||
            !(growth(self, position, i, span) > RUNAWAY))
            continue;
        coordinate->u = coordinate->sign ? u + G_LN2 : 2 * u;
        sx_field_evaluate_at(self->field, position, further);
        coordinate->u = u;
        if (further[i] / self->rates[i] > (coordinate->sign ? 0.45 : 0.9))
            return TRUE;
    }
    return FALSE;
}

/* Whether the rates outgrow the doubles within @span. */
static gboolean
overflows_ahead(const SxEventHandler *self, const SxPosition *position, double span)
{
    g_autofree double *state = g_new(double, position->dimension);

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        double u = coordinate->u + position->direction * span * self->rates[i];

        state[i] = sx_coordinate_value(coordinate, u);
    }
    return sx_rates_overflow(position->system, position->time + position->direction * span, state);
}

/* A branch may have no value beyond its switch, as in sqrt(max(x, 0)), so that steps can only
 * creep up to it. This looks for a switch on one short step of Euler's scheme. */
static gboolean
find_switch_ahead(SxEventHandler *self, SxActiveOrbit *orbit, SxStep *step,
                  SxSwitchCrossing *crossing)
{
    const SxPosition *position = orbit->position;
    double span = position->direction * orbit->control.size;
    gboolean resolved = TRUE;

    *step = sx_position_as_step(position, orbit->pieces);
    step->t1 += span;
    for (guint i = 0; i < position->dimension; i++)
        orbit->pieces[i].c[1] = span * self->rates[i];
    return self->finder && sx_crossing_find(self->finder, position, step, crossing, &resolved);
}

static gboolean
continue_from_jump(SxEventHandler *self, SxActiveOrbit *orbit, guint effort)
{
    if (self->finder)
        sx_modes_read(orbit->position, self->field);
    return sx_active_orbit_report_jump(orbit) && sx_active_orbit_fire(orbit, self->triggers) &&
           sx_active_orbit_proceed(orbit, effort);
}

static double
shortest_step(const SxActiveOrbit *orbit)
{
    return MAX(orbit->control.size, 4 * DBL_EPSILON * fabs(orbit->position->time));
}

SxStepOutcome
sx_event_handler_pass_onset(SxEventHandler *self, SxActiveOrbit *orbit)
{
    SxPosition *position = orbit->position;
    double span = RESTART_FACTOR * shortest_step(orbit);
    gboolean goes_on = FALSE;

    sx_field_evaluate_at(self->field, position, self->rates);

    guint rounds = spread_supply(self, position, span);
    if (rounds > 0)
        goes_on = continue_from_jump(self, orbit, SX_EFFORT_OF_AN_EVENT + rounds);
    else if (sx_error_floors_allow_onset(self->floors, position, sx_active_orbit_time_left(orbit),
                                         TRUE))
        goes_on = sx_active_orbit_proceed(orbit, SX_EFFORT_OF_AN_EVENT);
    else
        return SX_STEP_SMOOTH;
    sx_step_control_restart(&orbit->control, span);
    return goes_on ? SX_STEP_RESTART : SX_STEP_ENDED;
}

gboolean
sx_event_handler_resolve_collapse(SxEventHandler *self, SxActiveOrbit *orbit)
{
    SxPosition *position = orbit->position;
    double span = shortest_step(orbit);
    gboolean undefined = sx_step_control_meets_undefined(&orbit->control);
    SxSwitchCrossing crossing;
    SxStep step;

    sx_field_evaluate_at(self->field, position, self->rates);
    sx_step_control_restart(&orbit->control, RESTART_FACTOR * span);

    /* A neuron's spike may be shorter than the rounding of the time, and must still be reset. */
    gboolean blows_up = is_blowing_up(self, position, span);
    if (blows_up && self->triggers && find_switch_ahead(self, orbit, &step, &crossing))
        return sx_event_handler_cross(self, orbit, &step, crossing);
    if (blows_up || (undefined && overflows_ahead(self, position, orbit->control.size)))
        return sx_active_orbit_end(orbit, SX_END_ESCAPED);
    if (zero_plunging(self, position, span) || sx_underflow_abandon(position))
        return continue_from_jump(self, orbit, SX_EFFORT_OF_AN_EVENT);
    if (find_switch_ahead(self, orbit, &step, &crossing))
        return sx_event_handler_cross(self, orbit, &step, crossing);
    return sx_active_orbit_end(orbit, undefined ? SX_END_UNDEFINED : SX_END_SINGULAR);
}
