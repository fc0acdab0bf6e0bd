#include "integrate/flow.h"

#include "integrate/events/lookout.h"
#include "integrate/events/pilot.h"
#include "integrate/methods/dormand-prince.h"
#include "integrate/methods/scheme.h"
#include "integrate/methods/stiff.h"
#include "integrate/noise/sample.h"
#include "model/structure/pulses.h"

#include <math.h>

/* Errors add up along an orbit, so each step is held to a share of the tolerance. */
#define LOCAL_SHARE 0.1
#define STIFF_LOCAL_SHARE 0.01
#define LEAST_LOCAL_TOLERANCE 1e-14

/* The implicit solver estimates errors by high differences, which magnify rounding. */
#define LEAST_STIFF_TOLERANCE 1e-13

/* The share of the time by which the implicit solver must get on from a collapse, to count. */
#define LEAST_RECOVERY 1e-12

#define DEFAULT_EFFORT 6e7 /* steps × (variables + 2) */
#define EXTRA_EFFORT_IF_STIFF 3

/* Guards are only sampled, so they must get the chance to show how fast they change. */
#define MOST_GROWTH 6
#define MOST_GROWTH_WITH_SWITCHES 2

typedef struct {
    SxCourse course;
    SxPace pace;
} Lane;

/* Ordinary steps are taken in all lanes at once. A lane's course and pace fall behind meanwhile,
 * and catch up when it raises the alarm. */
struct SxFlow {
    SxTrials trials;
    gboolean fresh[SX_LANES]; /* it has accepted no step since it was loaded */

    SxSystem *system;
    SxFlowOptions options;
    double local_tolerance;
    double most_growth;
    SxPilot *pilot;
    SxPacer *pacer;
    SxPulses *pulses; /* NULL if there can be none */
    double *rates;
    SxGuard *guards;

    /* These are made for as many lanes as have been needed. */
    SxDormandPrince *stepper;
    SxLookout *lookout;
    guint capacity;
    Lane lanes[SX_LANES];
};

SxFlow *
sx_flow_new(SxSystem *system, SxFlowOptions options)
{
    SxFlow *self = g_aligned_alloc0(1, sizeof(SxFlow), G_ALIGNOF(SxFlow));
    guint n = sx_system_get_dimension(system);
    guint n_switches = 0;

    sx_system_get_switches(system, &n_switches);
    options.tolerance = options.tolerance > 0 ? options.tolerance : SX_DEFAULT_TOLERANCE;
    options.max_steps = options.max_steps ? options.max_steps : (guint)(DEFAULT_EFFORT / (n + 2));
    self->system = sx_system_ref(system);
    self->options = options;
    self->most_growth = n_switches ? MOST_GROWTH_WITH_SWITCHES : MOST_GROWTH;
    self->pilot = sx_pilot_new(system);
    self->local_tolerance = MAX(LOCAL_SHARE * options.tolerance, LEAST_LOCAL_TOLERANCE);
    self->pacer = sx_pacer_new(&self->trials, self->local_tolerance, self->most_growth);
    self->pulses = sx_pulses_new(system);
    self->rates = g_new(double, n);
    self->guards = g_new(SxGuard, n_switches);
    return self;
}

void
sx_flow_free(SxFlow *self)
{
    for (guint lane = 0; lane < self->capacity; lane++)
        sx_course_clear(&self->lanes[lane].course);
    g_clear_pointer(&self->stepper, sx_dormand_prince_free);
    g_clear_pointer(&self->lookout, sx_lookout_free);
    sx_pilot_free(self->pilot);
    sx_pacer_free(self->pacer);
    g_clear_pointer(&self->pulses, sx_pulses_free);
    g_free(self->rates);
    g_free(self->guards);
    sx_system_unref(self->system);
    g_aligned_free(self);
}

const SxSystem *
sx_flow_get_system(const SxFlow *self)
{
    return self->system;
}

guint
sx_flow_get_max_steps(const SxFlow *self)
{
    return self->options.max_steps;
}

static void
reserve_lanes(SxFlow *self, guint count)
{
    if (count <= self->capacity)
        return;
    for (; self->capacity < count; self->capacity++)
        sx_course_init(&self->lanes[self->capacity].course, self->system, TRUE);
    g_clear_pointer(&self->stepper, sx_dormand_prince_free);
    g_clear_pointer(&self->lookout, sx_lookout_free);
    self->stepper = sx_dormand_prince_new(self->system, count, &self->trials);
    self->lookout = sx_lookout_new(self->system, count, &self->trials,
                                   sx_dormand_prince_get_field(self->stepper));
}

static double
next_stop(SxFlow *self, const SxCourse *course)
{
    return sx_pulses_limit(self->pulses, course->position->time, course->end_time);
}

static void
load_pace(SxFlow *self, guint index)
{
    const Lane *lane = &self->lanes[index];
    guint most = self->options.max_steps;

    sx_pacer_load(self->pacer, index, &lane->pace, next_stop(self, &lane->course),
                  most - (guint)MIN(lane->course.effort, most));
}

/* With the rates and guards at hand. */
static void
load(SxFlow *self, guint index)
{
    const SxPosition *position = self->lanes[index].course.position;

    sx_dormand_prince_load(self->stepper, index, position, self->rates);
    sx_lookout_load(self->lookout, index, position, self->guards);
    load_pace(self, index);
    self->fresh[index] = TRUE;
}

static void
unload(SxFlow *self, guint index)
{
    Lane *lane = &self->lanes[index];

    sx_dormand_prince_unload(self->stepper, index, lane->course.position);
    lane->course.effort += sx_pacer_unload(self->pacer, index, &lane->pace);
}

/* From here on, functions return whether the lane's orbit goes on. */

static gboolean
restart(SxFlow *self, guint index)
{
    if (!sx_pilot_get_rates(self->pilot, &self->lanes[index].course, self->rates, self->guards))
        return FALSE;
    load(self, index);
    return TRUE;
}

static gboolean
launch(SxFlow *self, guint index, const SxRun *run, guint orbit)
{
    Lane *lane = &self->lanes[index];

    if (!sx_pilot_launch(self->pilot, &lane->course, run, orbit) ||
        !sx_pilot_get_rates(self->pilot, &lane->course, self->rates, self->guards))
        return FALSE;
    lane->pace = sx_pace_start(lane->course.position, self->rates, run->launches[orbit].duration);
    load(self, index);
    return TRUE;
}

/* Up to the end or the next event. Where the implicit solver gives up, the explicit one takes
 * over again, and finds the reason. */
static SxProgress
run_stiff(SxFlow *self, Lane *lane)
{
    SxCourse *course = &lane->course;
    double tolerance = MAX(STIFF_LOCAL_SHARE * self->options.tolerance, LEAST_STIFF_TOLERANCE);
    g_autoptr(SxStiff) stiff = sx_stiff_new(course->position, tolerance, lane->pace.size);
    SxProgress progress = SX_PROGRESS_SMOOTH;
    SxPace pace = lane->pace;

    while (progress == SX_PROGRESS_SMOOTH) {
        double from = course->position->time;
        SxStiffOutcome outcome =
            sx_stiff_try(stiff, next_stop(self, course), pace.size, course->pieces);

        if (outcome == SX_STIFF_COLLAPSED)
            break;
        sx_pace_note_trial(&pace, outcome == SX_STIFF_ACCEPTED);
        if (outcome == SX_STIFF_ACCEPTED) {
            pace.size = MIN(self->most_growth * fabs(course->position->time - from), pace.longest);
            course->effort += EXTRA_EFFORT_IF_STIFF;
            progress = sx_pilot_take_step(self->pilot, course, &pace, from, TRUE);
        }
        if (progress == SX_PROGRESS_RECAST) {
            sx_stiff_free(stiff);
            stiff = sx_stiff_new(course->position, tolerance, pace.size / self->most_growth);
            progress = SX_PROGRESS_SMOOTH;
        }
        if (progress == SX_PROGRESS_SMOOTH)
            sx_pilot_revise_floors(self->pilot, course, &pace, sx_stiff_get_stepping(stiff));
    }
    sx_pace_leave_stiff(&lane->pace, progress == SX_PROGRESS_BROKEN);
    lane->pace.last_event_time = pace.last_event_time;
    return progress;
}

/* Stiffness alone can make explicit steps too short for time to tell them apart. Smooth if the
 * implicit solver gets nowhere either. */
static SxProgress
try_stiff(SxFlow *self, Lane *lane)
{
    const SxPosition *position = lane->course.position;
    double from = position->time;
    SxProgress progress = run_stiff(self, lane);

    if (progress == SX_PROGRESS_SMOOTH && fabs(position->time - from) > LEAST_RECOVERY * fabs(from))
        progress = SX_PROGRESS_BROKEN;
    if (progress == SX_PROGRESS_BROKEN)
        sx_pace_revive(&lane->pace, LEAST_RECOVERY * fabs(position->time));
    return progress;
}

/* From a collapse of the steps. */
static gboolean
recover(SxFlow *self, Lane *lane)
{
    if (sx_pace_is_crowded(&lane->pace))
        return sx_course_end(&lane->course, SX_END_CHATTERING);

    SxProgress progress = sx_pilot_pass_onset(self->pilot, &lane->course, &lane->pace);
    if (progress == SX_PROGRESS_SMOOTH && !sx_pace_creeps(&lane->pace))
        progress = try_stiff(self, lane);
    if (progress == SX_PROGRESS_SMOOTH)
        return sx_pilot_rescue(self->pilot, &lane->course, &lane->pace);
    return progress == SX_PROGRESS_BROKEN;
}

static SxProgress
take_eventful_step(SxFlow *self, guint index)
{
    Lane *lane = &self->lanes[index];
    SxCourse *course = &lane->course;

    sx_dormand_prince_get_pieces(self->stepper, index, course->position, course->pieces);
    self->fresh[index] = FALSE;
    course->effort--; /* the pilot counts this step */
    return sx_pilot_take_step(self->pilot, course, &lane->pace, self->trials.from[index],
                              sx_lookout_may_cross(self->lookout, index));
}

static gboolean
answer_alarm(SxFlow *self, guint index)
{
    Lane *lane = &self->lanes[index];
    SxCourse *course = &lane->course;
    SxProgress progress = SX_PROGRESS_SMOOTH;

    unload(self, index);
    if (self->trials.accepted[index] != 0)
        progress = take_eventful_step(self, index);
    else if (course->run->observer->skips_uneventful)
        course->shown = FALSE;

    if (progress == SX_PROGRESS_ENDED)
        return FALSE;
    if (progress == SX_PROGRESS_SMOOTH && sx_position_restore_positive(course->position)) {
        sx_pace_note_overshoot(&lane->pace);
        progress = SX_PROGRESS_BROKEN;
    }
    if (sx_pace_has_collapsed(&lane->pace, course->position->time))
        return recover(self, lane) && restart(self, index);
    if (sx_pace_is_stiff(&lane->pace, sx_course_time_left(course)))
        return run_stiff(self, lane) != SX_PROGRESS_ENDED && restart(self, index);
    if (sx_pilot_revise_floors(self->pilot, course, &lane->pace,
                               (SxStepping){lane->pace.size, self->local_tolerance}) ||
        progress != SX_PROGRESS_SMOOTH)
        return restart(self, index);
    load_pace(self, index);
    return TRUE;
}

static gboolean
show_ordinary_step(SxFlow *self, guint index)
{
    SxCourse *course = &self->lanes[index].course;
    SxStep step = {self->trials.from[index], self->trials.to[index], course->position->dimension,
                   course->pieces,
                   .uneventful = !self->fresh[index] && self->trials.turns[index] == 0};

    sx_dormand_prince_get_pieces(self->stepper, index, course->position, course->pieces);
    self->fresh[index] = FALSE;
    return sx_course_show_step(course, &step);
}

static inline gboolean
advance(SxFlow *self, guint index, gboolean skips_uneventful)
{
    const SxTrials *trials = &self->trials;

    if (trials->alarm[index] != 0)
        return answer_alarm(self, index);
    if (skips_uneventful && trials->turns[index] == 0 && !self->fresh[index])
        return TRUE;
    return trials->accepted[index] == 0 || show_ordinary_step(self, index);
}

/* Keeps the busy lanes together, so that the vectors stay full. */
static void
replace_lane(SxFlow *self, guint index, guint last)
{
    Lane spent = self->lanes[index];

    if (index == last)
        return;
    unload(self, last);
    self->lanes[index] = self->lanes[last];
    self->lanes[last] = spent;
    sx_dormand_prince_get_rates(self->stepper, last, self->rates);
    sx_lookout_get_guards(self->lookout, last, self->guards);
    load(self, index);
    self->fresh[index] = self->fresh[last];
}

static void
take_steps(SxFlow *self, guint count)
{
    sx_pacer_aim(self->pacer, count);
    sx_dormand_prince_try(self->stepper, count);
    sx_pacer_judge(self->pacer, count);
    sx_dormand_prince_accept(self->stepper, count);
    sx_lookout_watch(self->lookout, count);
}

static void
run_adaptive(SxFlow *self, const SxRun *run)
{
    gboolean skips_uneventful = run->observer->skips_uneventful;
    guint busy = 0;

    reserve_lanes(self, MIN(run->count, SX_LANES));
    for (guint orbit = 0; orbit < run->count || busy > 0;) {
        for (; orbit < run->count && busy < self->capacity; orbit++)
            busy += launch(self, busy, run, orbit);
        if (busy == 0)
            break;
        take_steps(self, busy);
        if (run->cancellable && g_cancellable_is_cancelled(run->cancellable))
            sx_lanes_fill(self->trials.alarm, 1, busy);
        for (guint index = busy; index-- > 0;) {
            if (!advance(self, index, skips_uneventful))
                replace_lane(self, index, --busy);
        }
    }
}

void
sx_flow_run(SxFlow *self, const SxLaunch *launches, guint count, const SxObserver *observer,
            gpointer data, GCancellable *cancellable)
{
    SxRun run = {launches, count, observer, data, cancellable, self->options.max_steps};
    const SxModel *model = sx_system_get_model(self->system);
    const SxStudy *study = sx_system_get_study(self->system);

    if (self->options.noisy && sx_model_is_noisy(model))
        sx_sample_run(self->system, self->options, &run);
    else if (self->options.as_written && study->method.scheme != SX_SCHEME_ADAPTIVE)
        sx_scheme_run(self->system, &run);
    else
        run_adaptive(self, &run);
}
