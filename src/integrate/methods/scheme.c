#include "integrate/methods/scheme.h"

#include "model/tape/evaluator.h"

#include <float.h>
#include <math.h>

#define MOST_STAGES 4

/* A last step shorter than this share is a rounding error in duration / step. */
#define SLIVER 1e-6

/* Each stage looks ahead by its node along the rates of the one before. */
typedef struct {
    guint n_stages;
    double nodes[MOST_STAGES];
    double weights[MOST_STAGES];
} Tableau;

static const Tableau euler = {1, {0}, {1}};
static const Tableau runge_kutta = {4, {0, 0.5, 0.5, 1}, {1. / 6, 1. / 3, 1. / 3, 1. / 6}};

/* Orbits that take their steps together, one a lane. */
typedef struct {
    const Tableau *tableau;
    double step;
    gboolean interpolated;
    guint dimension;
    SxEvaluator *evaluator;
    SxTriggers *triggers;
    SxCourse courses[SX_LANES];
    guint64 numbers[SX_LANES]; /* of the steps at hand, from 1 */
    gboolean split[SX_LANES];  /* a reset has cut the step, and the rest of it is left */
    double sizes[SX_LANES];
    double times[SX_LANES]; /* at the end of the step at hand */
    guint count;
    double *rates; /* lane after lane */
    double *means;
} Batch;

/* Times are multiples of the step, so that no error builds up in them. */
static void
aim(Batch *self, guint lane)
{
    const SxCourse *course = &self->courses[lane];
    double size = course->position->direction * self->step;
    double time = course->start_time + (double)self->numbers[lane] * size;
    double left = (course->end_time - time) / size;

    self->times[lane] = left < SLIVER ? course->end_time : time;
    self->sizes[lane] =
        left < -SLIVER || self->split[lane] ? self->times[lane] - course->position->time : size;
}

static void
run_stage(Batch *self, guint stage)
{
    double node = self->tableau->nodes[stage];
    guint n = self->dimension;

    for (guint lane = 0; lane < self->count; lane++)
        sx_evaluator_time(self->evaluator)[lane] =
            self->courses[lane].position->time + node * self->sizes[lane];
    for (guint i = 0; i < n; i++) {
        double *x = sx_evaluator_variable(self->evaluator, i);

        for (guint lane = 0; lane < self->count; lane++)
            x[lane] = self->courses[lane].position->coordinates[i].u +
                      (stage ? node * self->sizes[lane] * self->rates[lane * n + i] : 0);
    }
    sx_evaluator_run(self->evaluator, self->count);
    for (guint i = 0; i < n; i++) {
        const double *output = sx_evaluator_output(self->evaluator, i);

        for (guint lane = 0, k = i; lane < self->count; lane++, k += n) {
            self->rates[k] = self->courses[lane].position->coordinates[i].still ? 0 : output[lane];
            self->means[k] =
                (stage ? self->means[k] : 0) + self->tableau->weights[stage] * self->rates[k];
        }
    }
}

/* Whether that is why the step at hand has no value. */
static gboolean
overflows(const Batch *self, guint lane)
{
    const SxPosition *position = self->courses[lane].position;
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(position->system, SX_FORMULA_RATES, 1);
    g_autofree double *state = g_new(double, self->dimension);
    g_autofree double *rates = g_new0(double, self->dimension);

    for (guint stage = 0; stage < self->tableau->n_stages; stage++) {
        double ahead = self->tableau->nodes[stage] * self->sizes[lane];

        for (guint i = 0; i < self->dimension; i++)
            state[i] = position->coordinates[i].u + ahead * rates[i];
        if (sx_rates_overflow(position->system, position->time + ahead, state))
            return TRUE;
        sx_evaluator_at(evaluator, position->time + ahead, state, rates);
    }
    return FALSE;
}

/* Moves along the straight line of the step, which is in the pieces and began at @from. */
static void
move_to_share(Batch *self, guint lane, double from, double share)
{
    SxCourse *course = &self->courses[lane];

    for (guint i = 0; i < self->dimension; i++)
        course->position->coordinates[i].u =
            course->pieces[i].c[0] + share * course->pieces[i].c[1];
    course->position->time = share < 1 ? from + share * self->sizes[lane] : self->times[lane];
}

/* Cuts the step short where a reset becomes due, by bisection. Like the scheme itself, it misses a
 * condition that turns true and false again within one step. */
static void
stop_at_reset(Batch *self, guint lane, double from)
{
    SxCourse *course = &self->courses[lane];
    SxRange shares = {0, 1};

    while (shares.hi - shares.lo > DBL_EPSILON) {
        double middle = (shares.lo + shares.hi) / 2;

        move_to_share(self, lane, from, middle);
        *(sx_triggers_are_due(self->triggers, course->position) ? &shares.hi : &shares.lo) = middle;
    }
    move_to_share(self, lane, from, shares.hi);
    for (guint i = 0; i < self->dimension; i++)
        course->pieces[i].c[1] *= shares.hi;
}

static gboolean
advance(Batch *self, guint lane)
{
    SxCourse *course = &self->courses[lane];
    SxPosition *position = course->position;
    const double *means = self->means + lane * self->dimension;
    double from = position->time;

    for (guint i = 0; i < self->dimension; i++) {
        if (!isfinite(means[i]))
            return sx_course_end(course, overflows(self, lane) ? SX_END_ESCAPED : SX_END_UNDEFINED);
    }
    for (guint i = 0; i < self->dimension; i++) {
        course->pieces[i] = sx_coordinate_piece(&position->coordinates[i]);
        course->pieces[i].c[1] = self->sizes[lane] * means[i];
        position->coordinates[i].u += course->pieces[i].c[1];
    }
    position->time = self->times[lane];
    if (self->interpolated && sx_triggers_are_due(self->triggers, position))
        stop_at_reset(self, lane, from);
    self->split[lane] = position->direction * (self->times[lane] - position->time) > 0;
    self->numbers[lane] += !self->split[lane];
    return sx_course_show(course, from) && sx_course_fire(course, self->triggers) &&
           sx_course_proceed(course, 1);
}

static gboolean
launch(Batch *self, SxCourse *course, const SxRun *run, guint orbit)
{
    if (!sx_course_start(course, run, orbit))
        return FALSE;
    if (fabs(run->launches[orbit].duration) / self->step > SX_HOPELESS * run->max_steps)
        return sx_course_end(course, SX_END_TOO_LONG);
    if (self->triggers)
        sx_triggers_arm(self->triggers, course->position);
    return sx_course_fire(course, self->triggers) && sx_course_proceed(course, 0);
}

static void
run_batch(Batch *self)
{
    for (guint lane = 0; lane < self->count; lane++) {
        self->numbers[lane] = 1;
        self->split[lane] = FALSE;
    }
    while (self->count > 0) {
        for (guint lane = 0; lane < self->count; lane++)
            aim(self, lane);
        for (guint stage = 0; stage < self->tableau->n_stages; stage++)
            run_stage(self, stage);
        for (guint lane = self->count; lane-- > 0;) {
            if (advance(self, lane))
                continue;

            SxCourse spent = self->courses[lane];
            self->courses[lane] = self->courses[--self->count];
            self->courses[self->count] = spent;
            self->numbers[lane] = self->numbers[self->count];
            self->split[lane] = self->split[self->count];
        }
    }
}

void
sx_scheme_run(SxSystem *system, const SxRun *run)
{
    SxMethod method = sx_system_get_study(system)->method;
    guint lanes = MIN(run->count, SX_LANES);
    guint n = sx_system_get_dimension(system);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, lanes);
    g_autoptr(SxTriggers) triggers =
        sx_system_has_triggers(system) ? sx_triggers_new(system, NULL) : NULL;
    g_autofree double *rates = g_new0(double, n *lanes);
    g_autofree double *means = g_new0(double, n *lanes);
    Batch self = {
        .tableau = method.scheme == SX_SCHEME_RK4 ? &runge_kutta : &euler,
        .step = method.step,
        .interpolated = method.interpolated && triggers,
        .dimension = n,
        .evaluator = evaluator,
        .triggers = triggers,
        .rates = rates,
        .means = means,
    };

    for (guint lane = 0; lane < lanes; lane++)
        sx_course_init(&self.courses[lane], system, FALSE);
    for (guint orbit = 0; orbit < run->count;) {
        for (; orbit < run->count && self.count < lanes; orbit++)
            self.count += launch(&self, &self.courses[self.count], run, orbit);
        run_batch(&self);
    }
    for (guint lane = 0; lane < lanes; lane++)
        sx_course_clear(&self.courses[lane]);
}
