/* The step size of one orbit, and what its history says: stiffness, collapse, endless events. */
#pragma once

#include "solve/dormand-prince.h"

typedef struct {
    double size; /* above 0 */
    double longest;
    double last_log_error;
    gboolean just_rejected;
    guint stiff_score;
    guint undefined_score;
    double last_event_time;
    guint crowded_events;
} SxPace;

SxPace sx_pace_start(const SxPosition *position, const double *rates, double duration);

/* Sets the next size. @trial's error counts in tolerances; returns whether it is accepted. */
gboolean sx_pace_judge(SxPace *self, SxTrial trial, double most_growth);

/* @elapsed is the time since the orbit's start. */
void sx_pace_note_event(SxPace *self, double elapsed);

/* Whether an implicit solver would pay for itself over @time_left. */
gboolean sx_pace_is_stiff(const SxPace *self, double time_left);

/* Whether steps no longer get anywhere. */
gboolean sx_pace_has_collapsed(const SxPace *self, double time);
gboolean sx_pace_meets_undefined(const SxPace *self);

gboolean sx_pace_is_chattering(const SxPace *self);
gboolean sx_pace_is_crowded(const SxPace *self);
