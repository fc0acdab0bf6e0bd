/* Finds where the trial steps of ito-step.h cross the surfaces of model/noise/surfaces.h, or may
 * have crossed and come back, and has them shortened until each crossing lies in a step too short
 * to matter. */
#pragma once

#include "integrate/noise/ito/ito-stages.h"

/* Where each lane's next trial is to end. Times count from the start of the run. */
typedef struct {
    SxRow time;   /* at which the trial starts */
    SxRow wanted; /* the length that its error allows */
    SxRow stop;   /* the latest time for the end of the next trial alone */
    SxRow limit;  /* on its length; this doubles with each step that is taken */
    double tick;  /* every time is a multiple of it */
} SxSchedule;

/* A value a lane, 0 for no. */
typedef struct {
    SxRow refused;  /* the schedule has then been changed */
    SxRow switched; /* the equations jump within the step */
} SxSurfaceFlags;

typedef struct SxSurfaceLocator SxSurfaceLocator;

/* NULL if there are no surfaces. */
SxSurfaceLocator *sx_surface_locator_new(SxItoStep *step, SxSchedule *schedule);

/* Forgets the earlier paths. */
void sx_surface_locator_start(SxSurfaceLocator *self);

/* Looks at the trial, but not in the lanes where @skipped is not 0. */
const SxSurfaceFlags *sx_surface_locator_inspect(SxSurfaceLocator *self, const double *skipped);

/* Call this before the step is accepted in these lanes. */
void sx_surface_locator_remember(SxSurfaceLocator *self, const double *accepted);

/* Call this after the resets. A path that a reset has turned round just beyond a surface is put
 * back before it, so that a ball cannot fall through its floor when the bounces become too small to
 * follow. Returns whether any path was moved. */
gboolean sx_surface_locator_rebound(SxSurfaceLocator *self);
