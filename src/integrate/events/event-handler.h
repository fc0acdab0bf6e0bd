/* Does what an orbit needs between the steps of its integrator: it starts the orbit, applies the
 * switches, resets and thresholds that a step meets, and finds the reason when steps collapse. */
#pragma once

#include "integrate/active-orbit.h"
#include "integrate/state/error-floor.h"

typedef enum {
    SX_STEP_SMOOTH,
    SX_STEP_NEW_COORDINATES, /* the orbit is smooth, but a variable is now followed differently */
    SX_STEP_RESTART,         /* the position or its modes have changed */
    SX_STEP_ENDED,
} SxStepOutcome;

typedef struct SxEventHandler SxEventHandler;

/* @is_discrete is as in SxIntegratorClass. */
SxEventHandler *sx_event_handler_new(SxArena *arena, SxSystem *system, gboolean is_discrete);

/* Starts @orbit from one of the run's launches. Returns whether it goes on. */
gboolean sx_event_handler_launch(SxEventHandler *self, SxActiveOrbit *orbit, const SxFlowRun *run,
                                 guint index);

/* Evaluates the orbit's rates and guards at its position. Returns whether it goes on. */
gboolean sx_event_handler_update_rates(SxEventHandler *self, SxActiveOrbit *orbit);

/* Reports the step in the orbit's pieces, which began at @from, up to its first event. */
SxStepOutcome sx_event_handler_take_step(SxEventHandler *self, SxActiveOrbit *orbit, double from,
                                         gboolean may_cross);

/* For a delay equation, after a step with that @outcome: notes an event as a breakpoint, and acts
 * on a jump in a delayed value. */
SxStepOutcome sx_event_handler_pass_breakpoints(SxEventHandler *self, SxActiveOrbit *orbit,
                                                SxStepOutcome outcome);

/* Lowers the error floors that are out of date, and raises those that may be why steps are
 * failing. Returns whether any may have changed. */
gboolean sx_event_handler_revise_floors(SxEventHandler *self, SxActiveOrbit *orbit,
                                        SxStepScale scale);

/* The first remedy for a collapse of the steps: a variable may be rising abruptly from 0. The
 * outcome is smooth if none is. */
SxStepOutcome sx_event_handler_pass_onset(SxEventHandler *self, SxActiveOrbit *orbit);

/* The last remedy. Returns whether the orbit goes on, and ends it with the reason if not. */
gboolean sx_event_handler_resolve_collapse(SxEventHandler *self, SxActiveOrbit *orbit);
