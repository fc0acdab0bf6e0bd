#include "integrate/events/pilot.h"

#include "integrate/events/modes.h"
#include "integrate/state/near-level.h"
#include "integrate/state/trough.h"

#include <float.h>
#include <math.h>

#define EFFORT_OF_AN_EVENT 30

/* An absent population gets its first supply over this share of the time at once. */
#define FIRST_INSTANT 1e-12

/* After a collapse, steps start again at this many times the shortest. */
#define REVIVAL 1e4

/* When steps collapse, a variable that still changes by this share a step is the cause. */
#define RUNAWAY 1e-4

/* In units of the rounding by which a crossing overshoots. Lower bounces that no longer shrink
 * are kept going by rounding. */
#define LOWEST_BOUNCE 1e5
#define MOST_STALLS 16

struct SxPilot {
    SxField *field;
    SxCrossingFinder *finder; /* NULL if there are no switches */
    SxTriggers *triggers;     /* NULL if there are none */
    SxErrorFloors *floors;
    double *rates;
    guint n_switches;
};

SxPilot *
sx_pilot_new(SxSystem *system)
{
    SxPilot *self = g_new(SxPilot, 1);

    sx_system_get_switches(system, &self->n_switches);
    self->field = sx_field_new(system, 1);
    self->finder = self->n_switches ? sx_crossing_finder_new(system) : NULL;
    self->triggers = sx_system_has_triggers(system) ? sx_triggers_new(system, self->field) : NULL;
    self->floors = sx_error_floors_new(system);
    self->rates = g_new(double, sx_system_get_dimension(system));
    return self;
}

void
sx_pilot_free(SxPilot *self)
{
    g_clear_pointer(&self->triggers, sx_triggers_free);
    g_clear_pointer(&self->finder, sx_crossing_finder_free);
    sx_field_free(self->field);
    sx_error_floors_free(self->floors);
    g_free(self->rates);
    g_free(self);
}

gboolean
sx_pilot_launch(SxPilot *self, SxCourse *course, const SxRun *run, guint orbit)
{
    if (!sx_course_start(course, run, orbit))
        return FALSE;
    if (self->finder)
        sx_modes_read(course->position, self->field);
    if (self->triggers)
        sx_triggers_arm(self->triggers, course->position);
    return sx_course_fire(course, self->triggers) && sx_course_proceed(course, 0);
}

/* A supply that is too small for a double would never move a population off 0. So each that is
 * absent starts with what its first instant brings, which may start others in turn. */
static void
seed_absent(SxPilot *self, SxCourse *course)
{
    SxPosition *position = course->position;
    double time = position->time;
    double instant = FIRST_INSTANT * MAX(fabs(time), 1e-3 * sx_course_time_left(course));

    for (gboolean any = TRUE; any && sx_trough_needs_wide(position);) {
        position->time = time + instant;
        sx_field_evaluate_at(self->field, position, NULL);
        position->time = time;
        any = FALSE;
        for (guint i = 0; i < position->dimension; i++) {
            const SxCoordinate *coordinate = &position->coordinates[i];
            SxWide rate = sx_field_get_wide_rate(self->field, i);

            if (!coordinate->may_sink || coordinate->sign || coordinate->still ||
                coordinate->u != 0 || !(rate.mantissa > 0 && isfinite(rate.mantissa)))
                continue;
            sx_trough_set(position, i, sx_wide_multiply(rate, sx_wide(instant)));
            any = instant > 0;
        }
    }
}

gboolean
sx_pilot_get_rates(SxPilot *self, SxCourse *course, double *rates, SxGuard *guards)
{
    seed_absent(self, course);
    sx_field_evaluate_at(self->field, course->position, rates);
    for (guint j = 0; j < self->n_switches; j++)
        guards[j] = sx_field_get_guard(self->field, 0, j);
    for (guint i = 0; i < course->position->dimension; i++) {
        if (isinf(rates[i]) && sx_trough_holds(&course->position->coordinates[i]))
            continue; /* its logarithm is about to leap, which a collapse of the steps will show */
        if (!isfinite(rates[i]))
            return sx_course_end(course, SX_END_UNDEFINED);
    }
    return TRUE;
}

gboolean
sx_pilot_revise_floors(SxPilot *self, SxCourse *course, SxPace *pace, SxStepping stepping)
{
    SxPosition *position = course->position;
    gboolean lowered = sx_error_floors_lower(self->floors, position, stepping);

    if (!sx_pace_keeps_failing(pace) || !sx_position_has_plain(position))
        return lowered;
    sx_error_floors_allow_onset(self->floors, position, sx_course_time_left(course), FALSE);
    sx_error_floors_allow_rounding(self->floors, position, stepping);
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
find_domain_edge(SxPilot *self, const SxPosition *position, const SxStep *step)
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
show_part(SxCourse *course, const SxStep *step, double theta)
{
    sx_position_move(course->position, step, theta);
    for (guint i = 0; i < step->dimension; i++)
        sx_piece_truncate(&course->pieces[i], theta);
    return sx_course_show(course, step->t0);
}

static SxGuard
read_guard(SxPilot *self, const SxPosition *position, guint index)
{
    sx_field_evaluate_at(self->field, position, NULL);
    return sx_field_get_guard(self->field, 0, index);
}

/* Fires what is due at a @crossing, and notes if that has turned the orbit back on the spot. */
static gboolean
fire_at_switch(SxPilot *self, SxCourse *course, SxCrossing crossing)
{
    SxPosition *position = course->position;

    position->rebound.pending &= position->rebound.index != crossing.index;
    if (!self->triggers)
        return TRUE;

    SxGuard before = read_guard(self, position, crossing.index);
    if (!sx_course_fire(course, self->triggers))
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
        return sx_course_end(course, SX_END_CHATTERING);
    return TRUE;
}

/* A ball's last bounces are too low for its height to show them. It must not fall through. */
static gboolean
fails_to_rebound(SxPilot *self, SxPosition *position, const SxStep *step)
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

static gboolean
pass_switch(SxPilot *self, SxCourse *course, SxPace *pace, SxCrossing crossing)
{
    sx_position_restore_positive(course->position);
    sx_pace_note_event(pace, fabs(course->position->time - course->start_time));
    if (sx_pace_is_chattering(pace) || !sx_modes_cross(course->position, self->field, crossing))
        return sx_course_end(course, SX_END_CHATTERING);
    return fire_at_switch(self, course, crossing) && sx_course_proceed(course, EFFORT_OF_AN_EVENT);
}

SxProgress
sx_pilot_take_step(SxPilot *self, SxCourse *course, SxPace *pace, double from, gboolean may_cross)
{
    SxPosition *position = course->position;
    SxStep step = {from, position->time, position->dimension, course->pieces};
    double escape = find_escape(position, &step);
    SxCrossing crossing = {.theta = INFINITY};
    gboolean resolved = TRUE;

    if (may_cross && self->finder)
        sx_crossing_find(self->finder, position, &step, &crossing, &resolved);
    if (!resolved)
        pace->size = MIN(pace->size, fabs(step.t1 - step.t0));
    if (crossing.theta <= 1 && crossing.theta < escape) {
        gboolean goes_on =
            show_part(course, &step, crossing.theta) && pass_switch(self, course, pace, crossing);
        return goes_on ? SX_PROGRESS_BROKEN : SX_PROGRESS_ENDED;
    }

    double last = fmin(escape, find_domain_edge(self, position, &step));
    if (last <= 1) {
        if (show_part(course, &step, last))
            sx_course_end(course, last == escape ? SX_END_ESCAPED : SX_END_UNDEFINED);
        return SX_PROGRESS_ENDED;
    }
    if (fails_to_rebound(self, position, &step)) {
        sx_course_end(course, SX_END_CHATTERING);
        return SX_PROGRESS_ENDED;
    }
    if (!sx_course_show(course, from) || !sx_course_proceed(course, 1))
        return SX_PROGRESS_ENDED;

    gboolean changed = sx_trough_pass(position, course->pieces);
    changed |= sx_near_level_pass(position);
    return changed ? SX_PROGRESS_RECAST : SX_PROGRESS_SMOOTH;
}

/* The share of its own size by which a variable grows in @span. */
static double
growth(const SxPilot *self, const SxPosition *position, guint variable, double span)
{
    const SxCoordinate *coordinate = &position->coordinates[variable];
    double change = position->direction * span * self->rates[variable];

    return coordinate->sign ? change : change / coordinate->u;
}

/* A population that falls ever faster, as when x' = −√x, reaches zero in finite time. */
static gboolean
land_plunging(SxPilot *self, SxPosition *position, double span)
{
    gboolean any = FALSE;

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        if (coordinate->level || sx_trough_holds(coordinate) ||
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

/* Gives each population what arrives within @span, if that would dwarf it. Whether any got some. */
static gboolean
flood(SxPilot *self, SxPosition *position, double span)
{
    gboolean any = FALSE;

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        SxWide gain = sx_wide_multiply(sx_field_get_wide_rate(self->field, i), sx_wide(span));

        if (!coordinate->may_sink || coordinate->level || !isfinite(gain.mantissa) ||
            !(gain.mantissa > 0 && growth(self, position, i, span) > 2))
            continue;
        sx_trough_set(position, i, gain);
        any = TRUE;
    }
    sx_field_evaluate_at(self->field, position, self->rates);
    return any;
}

/* A logarithm leaps when a supply sets in, and may pass that on to others. Returns the rounds. */
static guint
flood_trough(SxPilot *self, SxPosition *position, double span)
{
    guint rounds = 0;

    while (sx_trough_holds_any(position) && rounds <= position->dimension &&
           flood(self, position, span))
        rounds++;
    return rounds;
}

/* Blow-up can be so sudden that time stands still before the limit is reached. A variable that
 * still grows fast then, and would grow no slower at twice its size, has no pole ahead of it. */
static gboolean
is_blowing_up(SxPilot *self, SxPosition *position, double span)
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
overflows_ahead(const SxPilot *self, const SxPosition *position, double span)
{
    g_autofree double *state = g_new(double, position->dimension);

    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        double u = coordinate->u + position->direction * span * self->rates[i];

        state[i] = sx_coordinate_value(coordinate, u);
    }
    return sx_rates_overflow(position->system, position->time + position->direction * span, state);
}

/* By Euler's scheme, held in the course's pieces. */
static SxStep
step_straight(const SxPilot *self, SxCourse *course, double span)
{
    const SxPosition *position = course->position;
    SxStep step = sx_position_as_step(position, course->pieces);

    step.t1 += position->direction * span;
    for (guint i = 0; i < position->dimension; i++)
        course->pieces[i].c[1] = position->direction * span * self->rates[i];
    return step;
}

/* A branch may have no value beyond its switch, as in sqrt(max(x, 0)), so that steps can only
 * creep up to it. One short step by Euler's scheme then gets across. */
static gboolean
hop_to_switch(SxPilot *self, SxCourse *course, double span, SxCrossing *crossing)
{
    SxPosition *position = course->position;
    SxStep step = step_straight(self, course, span);
    gboolean resolved = TRUE;

    if (!self->finder || !sx_crossing_find(self->finder, position, &step, crossing, &resolved))
        return FALSE;
    show_part(course, &step, crossing->theta);
    return TRUE;
}

static gboolean
go_on_from_leap(SxPilot *self, SxCourse *course, guint effort)
{
    if (self->finder)
        sx_modes_read(course->position, self->field);
    return sx_course_show_jump(course) && sx_course_fire(course, self->triggers) &&
           sx_course_proceed(course, effort);
}

static double
shortest_step(const SxPosition *position, const SxPace *pace)
{
    return MAX(pace->size, 4 * DBL_EPSILON * fabs(position->time));
}

SxProgress
sx_pilot_pass_onset(SxPilot *self, SxCourse *course, SxPace *pace)
{
    SxPosition *position = course->position;
    double span = REVIVAL * shortest_step(position, pace);
    gboolean goes_on = FALSE;

    sx_field_evaluate_at(self->field, position, self->rates);

    guint floods = flood_trough(self, position, span);
    if (floods > 0)
        goes_on = go_on_from_leap(self, course, EFFORT_OF_AN_EVENT + floods);
    else if (sx_error_floors_allow_onset(self->floors, position, sx_course_time_left(course), TRUE))
        goes_on = sx_course_proceed(course, EFFORT_OF_AN_EVENT);
    else
        return SX_PROGRESS_SMOOTH;
    sx_pace_revive(pace, span);
    return goes_on ? SX_PROGRESS_BROKEN : SX_PROGRESS_ENDED;
}

gboolean
sx_pilot_rescue(SxPilot *self, SxCourse *course, SxPace *pace)
{
    SxPosition *position = course->position;
    double span = shortest_step(position, pace);
    SxPace collapsed = *pace;
    SxCrossing crossing;

    sx_field_evaluate_at(self->field, position, self->rates);
    sx_pace_revive(pace, REVIVAL * span);

    /* A neuron's spike may be over sooner than time can tell, and is reset all the same. */
    gboolean blows_up = is_blowing_up(self, position, span);
    if (blows_up && self->triggers && hop_to_switch(self, course, pace->size, &crossing))
        return !course->ended && pass_switch(self, course, pace, crossing);
    if (blows_up ||
        (sx_pace_meets_undefined(&collapsed) && overflows_ahead(self, position, pace->size)))
        return sx_course_end(course, SX_END_ESCAPED);
    if (land_plunging(self, position, span))
        return go_on_from_leap(self, course, EFFORT_OF_AN_EVENT);
    if (sx_trough_abandon(position))
        return go_on_from_leap(self, course, EFFORT_OF_AN_EVENT);
    if (hop_to_switch(self, course, pace->size, &crossing))
        return !course->ended && pass_switch(self, course, pace, crossing);
    return sx_course_end(course,
                         sx_pace_meets_undefined(&collapsed) ? SX_END_UNDEFINED : SX_END_SINGULAR);
}
