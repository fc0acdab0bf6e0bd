/* Step size control. It also keeps scores of an orbit's recent steps, which show when the orbit is
 * stiff, when its steps have collapsed, and when its events pile up. */
#pragma once

#include "integrate/state/position.h"
#include "integrate/trial-steps.h"

#define SX_MOST_STEP_GROWTH 6
#define SX_MOST_STEP_SHRINKAGE 0.2

/* Steps that are shorter than this share of the time may be on their way into a singularity. */
#define SX_SHORT_STEP 1e-9

/* Of one orbit. */
typedef struct {
    double size; /* above 0 */
    double longest;
    double most_growth;
    double last_log_error;
    double just_rejected;
    double stiff_score;
    double stiff_gain;
    double undefined_score;
    double rejection_score;
    double last_event_time;
    guint crowded_events;
} SxStepControl;

SxStepControl sx_step_control_start(const SxPosition *position, const double *rates,
                                    double duration);

/* Goes on with steps of @size after a collapse whose cause is gone. */
void sx_step_control_restart(SxStepControl *self, double size);

/* @elapsed is the time since the orbit's start. */
void sx_step_control_note_event(SxStepControl *self, double elapsed);

/* For the implicit method, which chooses its own step sizes. */
void sx_step_control_note_trial(SxStepControl *self, gboolean accepted);

/* A step has taken a variable under a root below 0, which is a sign of stiffness. */
void sx_step_control_note_overshoot(SxStepControl *self);

/* Whether an implicit method would be faster over @time_left. */
gboolean sx_step_control_is_stiff(const SxStepControl *self, double time_left);

/* Returns to the control that the explicit method had @before. If the implicit one stopped at an
 * event, it will probably be needed again, so the orbit is handed back to it sooner. */
void sx_step_control_leave_stiff(SxStepControl *self, const SxStepControl *before,
                                 gboolean at_event);

/* Whether the steps no longer advance the time. */
gboolean sx_step_control_has_collapsed(const SxStepControl *self, double time);

/* Whether the equations had no value at some recent stage, and whether that keeps happening. */
gboolean sx_step_control_meets_undefined(const SxStepControl *self);
gboolean sx_step_control_creeps(const SxStepControl *self);

/* Whether steps are often rejected, or are short beside the @time and the time @elapsed. */
gboolean sx_step_control_struggles(const SxStepControl *self, double time, double elapsed);

/* Whether so many steps are rejected that the error floors may be too low. It resets the count. */
gboolean sx_step_control_keeps_failing(SxStepControl *self);

/* Whether a few events have come with almost no time between them, and whether very many have. */
gboolean sx_step_control_is_crowded(const SxStepControl *self);
gboolean sx_step_control_is_chattering(const SxStepControl *self);

/* Holds the SxStepControl of all lanes in vectors, for a method with an error estimate. */
typedef struct SxStepController SxStepController;

/* @tolerance is that of one step. It borrows @trials. */
SxStepController *sx_step_controller_new(SxArena *arena, SxTrialSteps *trials, double tolerance);

/* Lets steps be this many times the longest that their control allows. */
void sx_step_controller_stretch(SxStepController *self, double factor);

/* The lane will be flagged at @end_time, and on the last of @steps accepted steps. */
void sx_step_controller_load(SxStepController *self, guint lane, const SxStepControl *control,
                             double end_time, guint steps);

/* Returns how many steps were accepted since the lane was loaded. */
guint sx_step_controller_unload(const SxStepController *self, guint lane, SxStepControl *control);

/* Sets the times of the next trials. */
void sx_step_controller_plan(SxStepController *self, guint count);

/* For a method that has brought the ends of its trials closer. */
void sx_step_controller_shorten(SxStepController *self, guint count);

/* Accepts or rejects the trials by their errors, and sets the next sizes and all flags. */
void sx_step_controller_update(SxStepController *self, guint count);

/* A double's bits follow its logarithm to within 0.09, which is all that a step size needs. */
SX_KERNEL double
sx_rough_log2(double x)
{
    SxDoubleBits upper = {.value = x};

    upper.bits = upper.bits >> 12 | (SxDoubleBits){.value = 0x1p12}.bits;
    return upper.value - (0x1p12 + 1023);
}

SX_KERNEL double
sx_rough_exp2(double x)
{
    SxDoubleBits power = {.value = x + (0x1p12 + 1023)};

    power.bits <<= 12;
    return power.value;
}

/* The logarithm of an error in units of the tolerance, as sx_step_factor() takes it. */
SX_KERNEL double
sx_log_error(double error)
{
    return sx_rough_log2(MAX(error, 1e-9));
}

typedef struct {
    double safety;

    /* Above 0, this gives Gustafsson's proportional–integral control. That also weighs the error of
     * the last accepted step, and so does not oscillate at the limit of stability. */
    double damping;
} SxStepGains;

/* The factor by which a pair of orders 5 and 4 changes its step after an @error in units of the
 * tolerance. */
SX_KERNEL double
sx_step_factor(SxStepGains gains, double error, double last_log_error, double most_growth)
{
    double exponent =
        -(0.2 - 0.75 * gains.damping) * sx_log_error(error) + gains.damping * last_log_error;
    double factor = gains.safety * sx_rough_exp2(exponent);

    factor = error < INFINITY ? factor : 0;
    return MIN(MAX(factor, SX_MOST_STEP_SHRINKAGE), most_growth);
}
