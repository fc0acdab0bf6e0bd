#include "integrate/pace.h"

#include <float.h>
#include <math.h>

#define SAFETY 0.9
#define MOST_SHRINKAGE 0.2
#define FIRST_CHANGE 0.01 /* of a coordinate's size, in the first step */

/* The first step's share of the longest, where the state does not tell how fast things change.
 * With switches it is also the first change, since their guards may be faster than the state. */
#define CAUTIOUS_START 1e-4

/* A forcing may stir at any time, also when all has been at rest for long. */
#define LEAST_STEPS_IF_FORCED 200

/* A step at the limit of stability adds 2, and any other takes 1 off. The implicit solver's steps
 * cost five times as much and share no lanes, so the slow stretch of a cycle does not call for it.
 */
#define STIFF_SCORE 2400
#define STIFF_SCORE_AFTER_EVENT (STIFF_SCORE - 200)
#define STIFF_STEPS_AHEAD 6000
#define OVERSHOOT_SCORE 20

/* An undefined stage adds this, and a good step takes 1 off. */
#define UNDEFINED_PENALTY 8
#define UNDEFINED_SCORE 1000

/* A rejected step adds 1, and an accepted one takes this off. */
#define REJECTION_RELIEF 0.125
#define REJECTION_SCORE 3.9

/* Rounding can hold implicit steps down with no rejection, so each adds this much. */
#define IMPLICIT_DOUBT 0.03

#define CROWDED_INTERVAL 1e-10 /* of the time elapsed */
#define CROWDED_EVENTS 4
#define CHATTERING_EVENTS 200

struct SxPacer {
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

    SxTrials *trials;
    SxVectors vectors;
    double tolerance;
    double most_growth;
} __attribute__((aligned(64)));

SxPace
sx_pace_start(const SxPosition *position, const double *rates, double duration)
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
    return (SxPace){.size = MAX(size, 64 * DBL_EPSILON * fabs(position->time)), .longest = longest};
}

/* Steps keep in proportion to the gaps between events, or the last bounces of a ball would be
 * lost in the rounding of a long one. */
void
sx_pace_note_event(SxPace *self, double elapsed)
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
sx_pace_is_stiff(const SxPace *self, double time_left)
{
    return is_stiff(self->stiff_score, self->size, time_left);
}

void
sx_pace_leave_stiff(SxPace *self, gboolean at_event)
{
    self->stiff_score = at_event ? STIFF_SCORE_AFTER_EVENT : 0;
}

SX_KERNEL gboolean
has_collapsed(double undefined_score, double size, double time)
{
    return (size < 4 * DBL_EPSILON * fabs(time) + DBL_MIN) | (undefined_score > UNDEFINED_SCORE);
}

gboolean
sx_pace_has_collapsed(const SxPace *self, double time)
{
    return has_collapsed(self->undefined_score, self->size, time);
}

gboolean
sx_pace_meets_undefined(const SxPace *self)
{
    return self->undefined_score > 0;
}

gboolean
sx_pace_creeps(const SxPace *self)
{
    return self->undefined_score > UNDEFINED_SCORE;
}

gboolean
sx_pace_keeps_failing(SxPace *self)
{
    if (self->rejection_score <= REJECTION_SCORE)
        return FALSE;
    self->rejection_score = 0;
    return TRUE;
}

void
sx_pace_note_trial(SxPace *self, gboolean accepted)
{
    self->rejection_score += accepted ? IMPLICIT_DOUBT : 1;
}

void
sx_pace_note_overshoot(SxPace *self)
{
    self->stiff_score += OVERSHOOT_SCORE;
}

void
sx_pace_revive(SxPace *self, double size)
{
    self->size = size;
    self->undefined_score = 0;
}

gboolean
sx_pace_is_crowded(const SxPace *self)
{
    return self->crowded_events >= CROWDED_EVENTS;
}

gboolean
sx_pace_is_chattering(const SxPace *self)
{
    return self->crowded_events >= CHATTERING_EVENTS;
}

SxPacer *
sx_pacer_new(SxTrials *trials, double tolerance, double most_growth)
{
    SxPacer *self = g_aligned_alloc0(1, sizeof(SxPacer), G_ALIGNOF(SxPacer));

    self->trials = trials;
    self->vectors = sx_vectors_choose();
    self->tolerance = tolerance;
    self->most_growth = most_growth;
    return self;
}

void
sx_pacer_free(SxPacer *self)
{
    g_aligned_free(self);
}

void
sx_pacer_load(SxPacer *self, guint lane, const SxPace *pace, double end_time, guint steps)
{
    self->size[lane] = pace->size;
    self->longest[lane] = pace->longest;
    self->last_log_error[lane] = pace->last_log_error;
    self->just_rejected[lane] = pace->just_rejected;
    self->stiff_score[lane] = pace->stiff_score;
    self->undefined_score[lane] = pace->undefined_score;
    self->rejection_score[lane] = pace->rejection_score;
    self->end_time[lane] = end_time;
    self->steps[lane] = 0;
    self->most_steps[lane] = steps;
}

guint
sx_pacer_unload(const SxPacer *self, guint lane, SxPace *pace)
{
    pace->size = self->size[lane];
    pace->last_log_error = self->last_log_error[lane];
    pace->just_rejected = self->just_rejected[lane];
    pace->stiff_score = self->stiff_score[lane];
    pace->undefined_score = self->undefined_score[lane];
    pace->rejection_score = self->rejection_score[lane];
    return (guint)self->steps[lane];
}

/* A step is a difference of two times that exist, so that rounding does not build up. */
SX_KERNEL void
aim(SxPacer *self, guint count)
{
    SxTrials *trials = self->trials;

    SX_EACH_LANE (lane, count) {
        double now = trials->now[lane], end = self->end_time[lane], size = self->size[lane];

        trials->from[lane] = now;
        trials->to[lane] = fabs(end - now) <= 1.01 * size ? end : now + copysign(size, end - now);
        self->size[lane] = MIN(size, fabs(end - now));
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(aim, SxPacer *);

void
sx_pacer_aim(SxPacer *self, guint count)
{
    aim_for[self->vectors](self, count);
}

/* A double's bits follow its logarithm to within 0.09, which is all that a step size needs. */
SX_KERNEL double
rough_log2(double x)
{
    SxDoubleBits upper = {.value = x};

    upper.bits = upper.bits >> 12 | (SxDoubleBits){.value = 0x1p12}.bits;
    return upper.value - (0x1p12 + 1023);
}

SX_KERNEL double
rough_exp2(double x)
{
    SxDoubleBits power = {.value = x + (0x1p12 + 1023)};

    power.bits <<= 12;
    return power.value;
}

/* Gustafsson's proportional–integral control, which stays calm at the limit of stability. */
SX_KERNEL void
set_sizes(SxPacer *self, guint count)
{
    SxTrials *trials = self->trials;
    double unit = 1 / self->tolerance, most_growth = self->most_growth;

    SX_EACH_LANE (lane, count) {
        double error = trials->error[lane] * unit, last_log_error = self->last_log_error[lane];
        double log_error = rough_log2(MAX(error, 1e-9));
        double factor = SAFETY * rough_exp2(-0.17 * log_error + 0.04 * last_log_error);
        double most = self->just_rejected[lane] != 0 ? 1 : most_growth;

        factor = error < INFINITY ? factor : 0;
        factor = MIN(MAX(factor, MOST_SHRINKAGE), most);
        self->size[lane] = MIN(self->size[lane] * factor, self->longest[lane]);
        self->last_log_error[lane] =
            sx_lane_choose(error <= 1, MAX(log_error, -13), last_log_error);
        trials->accepted[lane] = error <= 1 ? 1 : 0;
    }
}

SX_KERNEL void
keep_score(SxPacer *self, guint count)
{
    SxTrials *trials = self->trials;

    SX_EACH_LANE (lane, count) {
        double accepted = trials->accepted[lane], from = trials->from[lane], to = trials->to[lane];
        double now = accepted != 0 ? to : from;
        double left = fabs(self->end_time[lane] - now), size = self->size[lane];
        double steps = self->steps[lane] + accepted;
        double stiff = self->stiff_score[lane] + accepted * (3 * trials->at_limit[lane] - 1);
        double undefined = self->undefined_score[lane] +
                           (trials->error[lane] < INFINITY ? -accepted : UNDEFINED_PENALTY);
        double rejection = self->rejection_score[lane] + 1 - (1 + REJECTION_RELIEF) * accepted;
        gboolean alarm = (left == 0) | (rejection > REJECTION_SCORE) |
                         (steps >= self->most_steps[lane]) | is_stiff(stiff, size, left) |
                         has_collapsed(undefined, size, now);

        self->just_rejected[lane] = 1 - accepted;
        self->steps[lane] = steps;
        self->stiff_score[lane] = MAX(stiff, 0);
        self->undefined_score[lane] = MAX(undefined, 0);
        self->rejection_score[lane] = MAX(rejection, 0);
        trials->now[lane] = now;
        trials->alarm[lane] = alarm ? 1 : 0;
    }
}

SX_KERNEL void
judge(SxPacer *self, guint count)
{
    set_sizes(self, count);
    keep_score(self, count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(judge, SxPacer *);

void
sx_pacer_judge(SxPacer *self, guint count)
{
    judge_for[self->vectors](self, count);
}
