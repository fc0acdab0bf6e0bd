/* One orbit while it is being integrated: its position, its step control, and the reports to its
 * observer. */
#pragma once

#include "integrate/events/triggers.h"
#include "integrate/run.h"
#include "integrate/step-control.h"

typedef struct {
    const SxFlowRun *run;
    guint index; /* among the launches */
    SxPosition *position;
    double *rates;         /* at the position, when an adaptive method is reset */
    SxGuard *guards;       /* likewise, one for each switch */
    SxPiece *pieces;       /* room for one step, and for a part of it as its observer sees it */
    gboolean *nonnegative; /* as in SxStep */
    SxStepControl control;
    double start_time;
    double stop_time; /* steps must not pass it, because of a pulse or the end */
    double end_time;
    guint64 effort;     /* in explicit steps, or their worth */
    gboolean reported;  /* the observer knows the position */
    gboolean restarted; /* it has accepted no step since its start or its last discontinuity */
    gboolean is_rough;  /* Taylor's series have failed on it */
} SxActiveOrbit;

void sx_active_orbit_init(SxActiveOrbit *self, SxArena *arena, SxSystem *system, gboolean uses_logs,
                          double tolerance);

static inline double
sx_active_orbit_time_left(const SxActiveOrbit *self)
{
    return fabs(self->end_time - self->position->time);
}

/* Each of these returns whether the orbit goes on, and has told the observer if not. */

gboolean sx_active_orbit_start(SxActiveOrbit *self, const SxFlowRun *run, guint index);

/* Reports a step without checking the position, which may be out of date. */
gboolean sx_active_orbit_report_step(SxActiveOrbit *self, SxStep *step);

/* Reports the step in the pieces, which began at @from and led to the position. */
gboolean sx_active_orbit_report(SxActiveOrbit *self, double from);

/* Applies the resets and thresholds that are due. @triggers may be NULL. */
gboolean sx_active_orbit_fire(SxActiveOrbit *self, SxTriggers *triggers);

/* Reports that the orbit has jumped to its present position. */
gboolean sx_active_orbit_report_jump(SxActiveOrbit *self);

/* Counts @effort, and ends an orbit that is complete, too long or cancelled. */
gboolean sx_active_orbit_proceed(SxActiveOrbit *self, guint effort);

gboolean sx_active_orbit_end(SxActiveOrbit *self, SxEnd end);
