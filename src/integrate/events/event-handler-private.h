/* What event-handler.c and step-collapse.c share. */
#pragma once

#include "integrate/events/crossing.h"
#include "integrate/events/event-handler.h"

#define SX_EFFORT_OF_AN_EVENT 30

struct SxEventHandler {
    gboolean is_discrete;
    gboolean locates_resets; /* between the iterates of a discrete method */
    SxField *field;          /* NULL for a discrete method, like the next two */
    SxErrorFloors *floors;
    SxCrossingFinder *finder; /* also NULL if there are no switches */
    SxTriggers *triggers;     /* NULL if there are none */
    double *rates;
    guint n_switches;
};

/* Cuts @step, which is in the orbit's pieces, at the @crossing, and takes the orbit across that
 * switch. Returns whether the orbit goes on. */
gboolean sx_event_handler_cross(SxEventHandler *self, SxActiveOrbit *orbit, const SxStep *step,
                                SxSwitchCrossing crossing);
