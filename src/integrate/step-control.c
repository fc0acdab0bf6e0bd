#include "integrate/step-control.h"

#include <float.h>
#include <math.h>

/* Guards are only sampled, so steps grow slowly enough for them to show how fast they change. */
#define MOST_GROWTH_WITH_SWITCHES 2

#define GAINS ((SxStepGains){.safety = 0.9, .damping = 0.04})
#define FIRST_CHANGE 0.01 /* of a coordinate's size, in the first step */

/* The first step's share of the longest, where the state does not tell how fast things change.
 * With switches it is also the first change, since their guards may be faster than the state. */
#define CAUTIOUS_START 1e-4

/* A forcing may set in at any time, even after a long rest. */
#define LEAST_STEPS_IF_FORCED 200

/* A step at the limit of stability adds a gain, and any other takes 1 off. Implicit steps cost five
 * times as much and share no lanes, so the threshold is too high for the slow part of a cycle to
 * reach. */
#define STIFF_SCORE 2400
#define STIFF_SCORE_AFTER_EVENT (STIFF_SCORE - 200)
#define STIFF_STEPS_AHEAD 6000
#define OVERSHOOT_SCORE 20

/* In a model this large few orbits share the lanes, so it is handed over much sooner. */
#define LARGE_MODEL 128
#define STIFF_GAIN 2
#define STIFF_GAIN_IF_LARGE 60

/* An undefined stage adds this, and a good step takes 1 off. */
#define UNDEFINED_PENALTY 8
#define UNDEFINED_SCORE 1000

/* A rejected step adds 1, and an accepted one takes this off. */
#define REJECTION_RELIEF 0.125
#define REJECTION_SCORE 3.9

/* Rounding can keep implicit steps short without a rejection, so each accepted one adds this
 * much. */
#define IMPLICIT_STEP_SCORE 0.03

#define CROWDED_INTERVAL 1e-10 /* of the time elapsed */
#define CROWDED_EVENTS 4
#define CHATTERING_EVENTS 200

struct SxStepController {
    SxRow size;
    SxRow longest;

    SxRow last_log_error;
    SxRow just_rejected;
    SxRow stiff_score;
    SxRow undefined_score;
    SxRow rejection_score;
    SxRow end_time;
    SxRow steps;
    SxRow most_steps;

    SxTrialSteps *trials;
    SxVectors vectors;
    double tolerance;
    double stretch;
    double most_growth; /* these two are the same for all orbits of a model */
    double stiff_gain;
} __attribute__((aligned(64)));

SxStepControl
sx_step_control_start(const SxPosition *position, const double *rates, double duration)
{
    guint n_switches = 0;
    gboolean autonomous = sx_system_is_autonomous(position->system);
    double longest = fabs(duration) / (autonomous ? 1 : LEAST_STEPS_IF_FORCED);

    sx_system_get_switches(position->system, &n_switches);

    double change = n_switches == 0 ? FIRST_CHANGE : CAUTIOUS_START;
    double size = autonomous && n_switches == 0 ? longest : CAUTIOUS_START * longest;
    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        double scale = coordinate->sign ? 1 : fabs(coordinate->u);

        if (rates[i] != 0)
            size =
                MIN(size, scale > 0 ? change * scale / fabs(rates[i]) : CAUTIOUS_START * longest);
    }
    size = MAX(size, DBL_EPSILON * longest);
    return (SxStepControl){
        .size = MAX(size, 64 * DBL_EPSILON * fabs(position->time)),
        .longest = longest,
        .most_growth = n_switches ? MOST_GROWTH_WITH_SWITCHES : SX_MOST_STEP_GROWTH,
        .stiff_gain = position->dimension > LARGE_MODEL ? STIFF_GAIN_IF_LARGE : STIFF_GAIN};
}

/* Steps stay in proportion to the gaps between events. Otherwise the last bounces of a ball would
 * be lost in the rounding of a long step. */
void
sx_step_control_note_event(SxStepControl *self, double elapsed)
{
    double interval = elapsed - self->last_event_time;

    self->crowded_events = interval <= CROWDED_INTERVAL * elapsed ? self->crowded_events + 1 : 0;
    self->last_event_time = elapsed;
    self->size = CLAMP(10 * interval, self->size / 8, self->size);
}

SX_KERNEL gboolean
is_stiff(double score, double size, double time_left)
{
    return (score > STIFF_SCORE) & (time_left > STIFF_STEPS_AHEAD * size);
}

gboolean
sx_step_control_is_stiff(const SxStepControl *self, double time_left)
{
    return is_stiff(self->stiff_score, self->size, time_left);
}

void
sx_step_control_leave_stiff(SxStepControl *self, const SxStepControl *before, gboolean at_event)
{
    double last_event_time = self->last_event_time;

    *self = *before;
    self->last_event_time = last_event_time;
    self->stiff_score = at_event ? STIFF_SCORE_AFTER_EVENT : 0;
}

SX_KERNEL gboolean
has_collapsed(double undefined_score, double size, double time)
{
    return (size < 4 * DBL_EPSILON * fabs(time) + DBL_MIN) | (undefined_score > UNDEFINED_SCORE);
}

gboolean
sx_step_control_has_collapsed(const SxStepControl *self, double time)
{
    return has_collapsed(self->undefined_score, self->size, time);
}

gboolean
sx_step_control_meets_undefined(const SxStepControl *self)
{
    return self->undefined_score > 0;
}

gboolean
sx_step_control_creeps(const SxStepControl *self)
{
    return self->undefined_score > UNDEFINED_SCORE;
}

gboolean
sx_step_control_struggles(const SxStepControl *self, double time, double elapsed)
{
    return self->rejection_score > REJECTION_SCORE || sx_step_control_has_collapsed(self, time) ||
           self->size < SX_SHORT_STEP * MIN(fabs(time), elapsed);
}

gboolean
sx_step_control_keeps_failing(SxStepControl *self)
{
    if (self->rejection_score <= REJECTION_SCORE)
        return FALSE;
    self->rejection_score = 0;
    return TRUE;
}

void
sx_step_control_note_trial(SxStepControl *self, gboolean accepted)
{
    self->rejection_score += accepted ? IMPLICIT_STEP_SCORE : 1;
}

void
sx_step_control_note_overshoot(SxStepControl *self)
{
    self->stiff_score += OVERSHOOT_SCORE;
}

void
sx_step_control_restart(SxStepControl *self, double size)
{
    self->size = size;
    self->undefined_score = 0;
}

gboolean
sx_step_control_is_crowded(const SxStepControl *self)
{
    return self->crowded_events >= CROWDED_EVENTS;
}

gboolean
sx_step_control_is_chattering(const SxStepControl *self)
{
    return self->crowded_events >= CHATTERING_EVENTS;
}

SxStepController *
sx_step_controller_new(SxArena *arena, SxTrialSteps *trials, double tolerance)
{
    SxStepController *self = sx_arena_new_aligned(arena, SxStepController, 1);

    self->trials = trials;
    self->vectors = sx_vectors_choose();
    self->tolerance = tolerance;
    self->stretch = 1;
    return self;
}

void
sx_step_controller_stretch(SxStepController *self, double factor)
{
    self->stretch = factor;
}

void
sx_step_controller_load(SxStepController *self, guint lane, const SxStepControl *control,
                        double end_time, guint steps)
{
    self->size[lane] = control->size;
    self->longest[lane] = self->stretch * control->longest;
    self->most_growth = control->most_growth;
    self->stiff_gain = control->stiff_gain;
    self->last_log_error[lane] = control->last_log_error;
    self->just_rejected[lane] = control->just_rejected;
    self->stiff_score[lane] = control->stiff_score;
    self->undefined_score[lane] = control->undefined_score;
    self->rejection_score[lane] = control->rejection_score;
    self->end_time[lane] = end_time;
    self->steps[lane] = 0;
    self->most_steps[lane] = steps;
}

guint
sx_step_controller_unload(const SxStepController *self, guint lane, SxStepControl *control)
{
    control->size = self->size[lane];
    control->last_log_error = self->last_log_error[lane];
    control->just_rejected = self->just_rejected[lane];
    control->stiff_score = self->stiff_score[lane];
    control->undefined_score = self->undefined_score[lane];
    control->rejection_score = self->rejection_score[lane];
    return (guint)self->steps[lane];
}

/* A step is the difference of two representable times, so that rounding does not add up. */
SX_KERNEL void
plan(SxStepController *self, guint count)
{
    SxTrialSteps *trials = self->trials;

    SX_EACH_LANE (lane, count) {
        double now = trials->now[lane], end = self->end_time[lane], size = self->size[lane];

        trials->from[lane] = now;
        trials->to[lane] = fabs(end - now) <= 1.01 * size ? end : now + copysign(size, end - now);
        self->size[lane] = MIN(size, fabs(end - now));
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(plan, SxStepController *);

void
sx_step_controller_plan(SxStepController *self, guint count)
{
    plan_for[self->vectors](self, count);
}

SX_KERNEL void
shorten(SxStepController *self, guint count)
{
    SX_EACH_LANE (lane, count) {
        double size = self->size[lane];

        self->size[lane] = MIN(size, fabs(self->trials->to[lane] - self->trials->from[lane]));
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(shorten, SxStepController *);

void
sx_step_controller_shorten(SxStepController *self, guint count)
{
    shorten_for[self->vectors](self, count);
}

SX_KERNEL void
set_sizes(SxStepController *self, guint count)
{
    SxTrialSteps *trials = self->trials;
    double unit = 1 / self->tolerance, most_growth = self->most_growth;

    SX_EACH_LANE (lane, count) {
        double error = trials->error[lane] * unit;
        double last_log_error = self->last_log_error[lane];
        double factor = sx_step_factor(GAINS, error, last_log_error,
                                       self->just_rejected[lane] != 0 ? 1 : most_growth);

        self->size[lane] = MIN(self->size[lane] * factor, self->longest[lane]);
        self->last_log_error[lane] =
            sx_lane_choose(error <= 1, MAX(sx_log_error(error), -13), last_log_error);
        trials->accepted[lane] = error <= 1 ? 1 : 0;
    }
}

SX_KERNEL void
update_scores(SxStepController *self, guint count)
{
    SxTrialSteps *trials = self->trials;
    double gain = self->stiff_gain + 1;

    SX_EACH_LANE (lane, count) {
        double accepted = trials->accepted[lane], from = trials->from[lane], to = trials->to[lane];
        double now = accepted != 0 ? to : from;
        double left = fabs(self->end_time[lane] - now), size = self->size[lane];
        double steps = self->steps[lane] + (accepted != 0 ? trials->parts[lane] : 0);
        double stiff = self->stiff_score[lane] + accepted * (gain * trials->at_limit[lane] - 1);
        double undefined = self->undefined_score[lane] +
                           (trials->error[lane] < INFINITY ? -accepted : UNDEFINED_PENALTY);
        double rejection = self->rejection_score[lane] + 1 - (1 + REJECTION_RELIEF) * accepted;
        gboolean flagged = (left == 0) | (rejection > REJECTION_SCORE) |
                           (steps >= self->most_steps[lane]) | is_stiff(stiff, size, left) |
                           has_collapsed(undefined, size, now);

        self->just_rejected[lane] = 1 - accepted;
        self->steps[lane] = steps;
        self->stiff_score[lane] = MAX(stiff, 0);
        self->undefined_score[lane] = MAX(undefined, 0);
        self->rejection_score[lane] = MAX(rejection, 0);
        trials->now[lane] = now;
        trials->flagged[lane] = flagged ? 1 : 0;
    }
}

SX_KERNEL void
update(SxStepController *self, guint count)
{
    set_sizes(self, count);
    update_scores(self, count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(update, SxStepController *);

void
sx_step_controller_update(SxStepController *self, guint count)
{
    update_for[self->vectors](self, count);
}
