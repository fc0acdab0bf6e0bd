#include "solve/flow.h"

#include "model/evaluator.h"
#include "solve/noise/sample.h"
#include "solve/pilot.h"
#include "solve/scheme.h"
#include "solve/stiff.h"

#include <math.h>

/* Errors add up along an orbit, so each step is held to a share of the tolerance. */
#define LOCAL_SHARE 0.1
#define STIFF_LOCAL_SHARE 0.01
#define LEAST_LOCAL_TOLERANCE 1e-14

#define DEFAULT_EFFORT 6e7 /* steps × (variables + 2) */
#define EXTRA_EFFORT_IF_STIFF 3

/* Guards are only sampled, so they must get the chance to show how fast they change. */
#define MOST_GROWTH 6
#define MOST_GROWTH_WITH_SWITCHES 2

typedef struct {
    SxCourse course;
    SxPace pace;
    double target; /* the time that the step at hand leads to */
} Lane;

struct SxFlow {
    SxSystem *system;
    SxFlowOptions options;
    double tolerance; /* of one step */
    guint n_switches;
    double most_growth;
    SxPilot *pilot;
    double *rates;

    SxDormandPrince *stepper; /* made for as many lanes as have been needed */
    guint capacity;
    Lane lanes[SX_LANES];
};

SxFlow *
sx_flow_new(SxSystem *system, SxFlowOptions options)
{
    SxFlow *self = g_new0(SxFlow, 1);
    guint n = sx_system_get_dimension(system);

    sx_system_get_switches(system, &self->n_switches);
    options.tolerance = options.tolerance > 0 ? options.tolerance : SX_DEFAULT_TOLERANCE;
    options.max_steps = options.max_steps ? options.max_steps : (guint)(DEFAULT_EFFORT / (n + 2));
    self->system = sx_system_ref(system);
    self->options = options;
    self->tolerance = MAX(LOCAL_SHARE * options.tolerance, LEAST_LOCAL_TOLERANCE);
    self->most_growth = self->n_switches ? MOST_GROWTH_WITH_SWITCHES : MOST_GROWTH;
    self->pilot = sx_pilot_new(system);
    self->rates = g_new(double, n);
    return self;
}

void
sx_flow_free(SxFlow *self)
{
    for (guint lane = 0; lane < self->capacity; lane++)
        sx_course_clear(&self->lanes[lane].course);
    g_clear_pointer(&self->stepper, sx_dormand_prince_free);
    sx_pilot_free(self->pilot);
    g_free(self->rates);
    sx_system_unref(self->system);
    g_free(self);
}

static void
reserve_lanes(SxFlow *self, guint count)
{
    if (count <= self->capacity)
        return;
    for (; self->capacity < count; self->capacity++)
        sx_course_init(&self->lanes[self->capacity].course, self->system, TRUE);
    g_clear_pointer(&self->stepper, sx_dormand_prince_free);
    self->stepper = sx_dormand_prince_new(self->system, count);
}

static double
time_left(const SxCourse *course)
{
    return fabs(course->end_time - course->position->time);
}

/* The step is a difference of two times that exist, so that rounding does not build up. */
static void
aim(SxFlow *self, guint index)
{
    Lane *lane = &self->lanes[index];
    const SxPosition *position = lane->course.position;

    lane->target = time_left(&lane->course) <= 1.01 * lane->pace.size
                       ? lane->course.end_time
                       : position->time + position->direction * lane->pace.size;
    sx_dormand_prince_aim(self->stepper, index, lane->target - position->time);
}

/* From here on, functions return whether the lane's orbit goes on. */

static gboolean
load(SxFlow *self, guint index)
{
    SxCourse *course = &self->lanes[index].course;

    if (!sx_pilot_get_rates(self->pilot, course, self->rates))
        return FALSE;
    sx_dormand_prince_load(self->stepper, index, course->position, self->rates);
    return TRUE;
}

static gboolean
launch(SxFlow *self, guint index, const SxRun *run, guint orbit)
{
    Lane *lane = &self->lanes[index];

    if (!sx_pilot_launch(self->pilot, &lane->course, run, orbit) || !load(self, index))
        return FALSE;
    lane->pace = sx_pace_start(lane->course.position, self->rates, run->launches[orbit].duration);
    return TRUE;
}

/* Up to the end or the next event. Where the implicit solver gives up, the explicit one takes
 * over again, and finds the reason. */
static gboolean
run_stiff(SxFlow *self, Lane *lane)
{
    SxCourse *course = &lane->course;
    double tolerance = MAX(STIFF_LOCAL_SHARE * self->options.tolerance, LEAST_LOCAL_TOLERANCE);
    g_autoptr(SxStiff) stiff = sx_stiff_new(course->position, tolerance, lane->pace.size / 100);
    SxProgress progress = SX_PROGRESS_SMOOTH;
    SxPace pace = lane->pace;

    while (progress == SX_PROGRESS_SMOOTH) {
        double from = course->position->time;

        if (!sx_stiff_step(stiff, course->end_time, pace.size, course->pieces))
            break;
        pace.size = MIN(self->most_growth * fabs(course->position->time - from), pace.longest);
        course->effort += EXTRA_EFFORT_IF_STIFF;
        progress = sx_pilot_take_step(self->pilot, course, &pace, from, TRUE);
    }
    lane->pace.stiff_score = 0;
    lane->pace.last_event_time = pace.last_event_time;
    return progress != SX_PROGRESS_ENDED;
}

static SxProgress
judge_trial(SxFlow *self, guint index)
{
    Lane *lane = &self->lanes[index];
    SxCourse *course = &lane->course;
    SxTrial trial = sx_dormand_prince_get_trial(self->stepper, index);
    double from = course->position->time;

    trial.error /= self->tolerance;
    lane->pace.size = MIN(lane->pace.size, time_left(course));
    if (!sx_pace_judge(&lane->pace, trial, self->most_growth))
        return SX_PROGRESS_SMOOTH;
    sx_dormand_prince_accept(self->stepper, index, lane->target, course->position, course->pieces);

    gboolean may_cross = self->n_switches > 0 &&
                         sx_pilot_may_cross(self->pilot, course, from,
                                            sx_dormand_prince_get_field(self->stepper), index);
    return sx_pilot_take_step(self->pilot, course, &lane->pace, from, may_cross);
}

static gboolean
advance(SxFlow *self, guint index)
{
    Lane *lane = &self->lanes[index];
    SxProgress progress = judge_trial(self, index);

    if (progress == SX_PROGRESS_ENDED)
        return FALSE;
    if (sx_pace_has_collapsed(&lane->pace, lane->course.position->time))
        return sx_pilot_rescue(self->pilot, &lane->course, &lane->pace) && load(self, index);
    if (sx_pace_is_stiff(&lane->pace, time_left(&lane->course)))
        return run_stiff(self, lane) && load(self, index);
    return progress == SX_PROGRESS_SMOOTH || load(self, index);
}

/* Keeps the busy lanes together, so that the vectors stay full. */
static void
replace_lane(SxFlow *self, guint index, guint last)
{
    Lane spent = self->lanes[index];

    if (index == last)
        return;
    self->lanes[index] = self->lanes[last];
    self->lanes[last] = spent;
    sx_dormand_prince_get_rates(self->stepper, last, self->rates);
    sx_dormand_prince_load(self->stepper, index, self->lanes[index].course.position, self->rates);
}

static void
run_adaptive(SxFlow *self, const SxRun *run)
{
    guint busy = 0;

    reserve_lanes(self, MIN(run->count, SX_LANES));
    for (guint orbit = 0; orbit < run->count || busy > 0;) {
        for (; orbit < run->count && busy < self->capacity; orbit++)
            busy += launch(self, busy, run, orbit);
        for (guint index = 0; index < busy; index++)
            aim(self, index);
        sx_dormand_prince_try(self->stepper, busy);
        for (guint index = busy; index-- > 0;) {
            if (!advance(self, index))
                replace_lane(self, index, --busy);
        }
    }
}

void
sx_flow_run(SxFlow *self, const SxLaunch *launches, guint count, const SxObserver *observer,
            gpointer data, GCancellable *cancellable)
{
    SxRun run = {launches, count, observer, data, cancellable, self->options.max_steps};
    const SxDocument *document = sx_system_get_document(self->system);

    if (self->options.noisy && sx_document_is_noisy(document))
        sx_sample_run(self->system, self->options, &run);
    else if (self->options.as_written && document->method.scheme != SX_SCHEME_ADAPTIVE)
        sx_scheme_run(self->system, &run);
    else
        run_adaptive(self, &run);
}
