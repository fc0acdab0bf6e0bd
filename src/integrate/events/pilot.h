/* What happens to an orbit between the steps of an adaptive solver: its start, the switches and
 * triggers that a step runs into, and the reason when steps collapse. */
#pragma once

#include "integrate/course.h"
#include "integrate/pace.h"
#include "integrate/state/error-floor.h"
#include "integrate/state/field.h"

typedef enum {
    SX_PROGRESS_SMOOTH,
    SX_PROGRESS_RECAST, /* the orbit is smooth, but some coordinate is now of another kind */
    SX_PROGRESS_BROKEN, /* the position or its modes have changed, so the solver starts afresh */
    SX_PROGRESS_ENDED,
} SxProgress;

typedef struct SxPilot SxPilot;

SxPilot *sx_pilot_new(SxSystem *system);
void sx_pilot_free(SxPilot *self);

/* These return whether the orbit goes on. */
gboolean sx_pilot_launch(SxPilot *self, SxCourse *course, const SxRun *run, guint orbit);
gboolean sx_pilot_get_rates(SxPilot *self, SxCourse *course, double *rates, SxGuard *guards);
gboolean sx_pilot_rescue(SxPilot *self, SxCourse *course, SxPace *pace);

/* For when steps collapse because a supply sets in. Smooth if that is not why. */
SxProgress sx_pilot_pass_onset(SxPilot *self, SxCourse *course, SxPace *pace);

/* Lowers the error floors that are out of date, and raises those that may be why steps are
 * failing. Whether any may have changed. */
gboolean sx_pilot_revise_floors(SxPilot *self, SxCourse *course, SxPace *pace, SxStepping stepping);

/* Takes the step in the course's pieces, which began at @from, as far as it holds. */
SxProgress sx_pilot_take_step(SxPilot *self, SxCourse *course, SxPace *pace, double from,
                              gboolean may_cross);
