/* The step size of an orbit, and what its history says: stiffness, collapse, endless events. */
#pragma once

#include "integrate/state/position.h"
#include "integrate/trials.h"

typedef struct {
    double size; /* above 0 */
    double longest;
    double last_log_error;
    double just_rejected;
    double stiff_score;
    double undefined_score;
    double rejection_score;
    double last_event_time;
    guint crowded_events;
} SxPace;

SxPace sx_pace_start(const SxPosition *position, const double *rates, double duration);

/* @elapsed is the time since the orbit's start. */
void sx_pace_note_event(SxPace *self, double elapsed);

/* For the implicit solver, which has no pacer. */
void sx_pace_note_trial(SxPace *self, gboolean accepted);

/* A step has taken a population below 0, as steps do where it is stiff under a root. */
void sx_pace_note_overshoot(SxPace *self);

/* After a collapse whose cause is gone. */
void sx_pace_revive(SxPace *self, double size);

/* Whether an implicit solver would pay for itself over @time_left. */
gboolean sx_pace_is_stiff(const SxPace *self, double time_left);

/* When that solver has stopped: at an event, beyond which it may well be wanted again, or for good.
 */
void sx_pace_leave_stiff(SxPace *self, gboolean at_event);

/* Whether steps no longer get anywhere. */
gboolean sx_pace_has_collapsed(const SxPace *self, double time);
gboolean sx_pace_meets_undefined(const SxPace *self);
gboolean sx_pace_creeps(const SxPace *self); /* along the edge of the equations' domain */

/* Whether so many steps are rejected that the error floors may be too low. It says so once. */
gboolean sx_pace_keeps_failing(SxPace *self);

gboolean sx_pace_is_chattering(const SxPace *self);
gboolean sx_pace_is_crowded(const SxPace *self);

/* Keeps the paces of all lanes from one alarm to the next. */
typedef struct SxPacer SxPacer;

/* @tolerance is that of one step. It borrows @trials. */
SxPacer *sx_pacer_new(SxTrials *trials, double tolerance, double most_growth);
void sx_pacer_free(SxPacer *self);

/* It raises the alarm at @end_time, and on the last of @steps accepted steps. */
void sx_pacer_load(SxPacer *self, guint lane, const SxPace *pace, double end_time, guint steps);

/* Returns how many steps were accepted since the loading. */
guint sx_pacer_unload(const SxPacer *self, guint lane, SxPace *pace);

/* Sets the times of the next trials. */
void sx_pacer_aim(SxPacer *self, guint count);

/* Accepts or rejects them by their errors, and sets the next sizes and the alarms afresh. */
void sx_pacer_judge(SxPacer *self, guint count);
