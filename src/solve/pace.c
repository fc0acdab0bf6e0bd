#include "solve/pace.h"

#include "model/lanes.h"

#include <float.h>
#include <math.h>

#define SAFETY 0.9
#define MOST_SHRINKAGE 0.2
#define FIRST_CHANGE 0.01 /* of a coordinate's size, in the first step */

/* A forcing may stir at any time, also when all has been at rest for long. */
#define LEAST_STEPS_IF_FORCED 200

#define STIFF_SCORE 200
#define STIFF_STEPS_AHEAD 3000

/* An undefined stage adds this, and a good step takes 1 off. */
#define UNDEFINED_PENALTY 8
#define UNDEFINED_SCORE 1000

#define CROWDED_INTERVAL 1e-10 /* of the time elapsed */
#define CROWDED_EVENTS 4
#define CHATTERING_EVENTS 200

SxPace
sx_pace_start(const SxPosition *position, const double *rates, double duration)
{
    guint n_switches = 0;
    gboolean autonomous = sx_system_is_autonomous(position->system);
    double longest = fabs(duration) / (autonomous ? 1 : LEAST_STEPS_IF_FORCED);

    sx_system_get_switches(position->system, &n_switches);

    double size = autonomous && n_switches == 0 ? longest : MIN(longest, 1) * 1e-4;
    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        double scale = coordinate->sign ? 1 : fabs(coordinate->u) + 1e-3 * coordinate->width;

        size = fmin(size, FIRST_CHANGE * scale / fabs(rates[i]));
    }
    return (SxPace){.size = MAX(size, 64 * DBL_EPSILON * fabs(position->time)), .longest = longest};
}

/* A double's bits follow its logarithm to within 0.09, which is all that a step size needs. */
static double
rough_log2(double x)
{
    return (double)(gint64)(SxDoubleBits){.value = x}.bits * 0x1p-52 - 1023;
}

static double
rough_exp2(double x)
{
    return (SxDoubleBits){.bits = (guint64)(gint64)((x + 1023) * 0x1p52)}.value;
}

/* Gustafsson's proportional–integral control, which stays calm at the limit of stability. */
gboolean
sx_pace_judge(SxPace *self, SxTrial trial, double most_growth)
{
    if (!isfinite(trial.error)) {
        self->undefined_score += UNDEFINED_PENALTY;
        self->size *= MOST_SHRINKAGE;
        self->just_rejected = TRUE;
        return FALSE;
    }

    double log_error = rough_log2(MAX(trial.error, 1e-9));
    double factor = SAFETY * rough_exp2(-0.17 * log_error + 0.04 * self->last_log_error);
    gboolean accepted = trial.error <= 1;

    factor = CLAMP(factor, MOST_SHRINKAGE, self->just_rejected ? 1 : most_growth);
    self->size = MIN(self->size * factor, self->longest);
    self->just_rejected = !accepted;
    if (accepted) {
        self->last_log_error = MAX(log_error, -13);
        self->undefined_score -= self->undefined_score > 0;
        self->stiff_score =
            trial.at_limit ? self->stiff_score + 2 : self->stiff_score - (self->stiff_score > 0);
    }
    return accepted;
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

gboolean
sx_pace_is_stiff(const SxPace *self, double time_left)
{
    return self->stiff_score > STIFF_SCORE && time_left > STIFF_STEPS_AHEAD * self->size;
}

gboolean
sx_pace_has_collapsed(const SxPace *self, double time)
{
    return self->size < 4 * DBL_EPSILON * fabs(time) + DBL_MIN ||
           self->undefined_score > UNDEFINED_SCORE;
}

gboolean
sx_pace_meets_undefined(const SxPace *self)
{
    return self->undefined_score > 0;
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
