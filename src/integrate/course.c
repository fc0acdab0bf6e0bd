#include "integrate/course.h"

#include "integrate/state/near-level.h"

#include <math.h>

void
sx_course_init(SxCourse *self, SxSystem *system, gboolean uses_logs)
{
    *self = (SxCourse){
        .position = sx_position_new(system, uses_logs),
        .pieces = g_new(SxPiece, 2 * sx_system_get_dimension(system)),
    };
    if (uses_logs)
        sx_position_heed_levels(self->position);
}

void
sx_course_clear(SxCourse *self)
{
    g_clear_pointer(&self->position, sx_position_free);
    g_clear_pointer(&self->pieces, g_free);
}

static gboolean
tell(SxCourse *self, const SxStep *step)
{
    self->shown = TRUE;
    return self->run->observer->step(self->orbit, step, self->run->data);
}

/* The part of @step from @theta on that its observer can take at once. */
static SxStep
translate(SxCourse *self, const SxStep *step, double *theta)
{
    return sx_near_level_translate(self->position, step, theta, self->pieces + step->dimension);
}

static gboolean
report(SxCourse *self, const SxStep *step)
{
    if (self->position->n_levels == 0 || !sx_near_level_holds_any(self->position))
        return tell(self, step);
    for (double theta = 0; theta < 1;) {
        SxStep part = translate(self, step, &theta);

        if (!tell(self, &part))
            return FALSE;
    }
    return TRUE;
}

static gboolean
report_standing(SxCourse *self, gboolean after_jump)
{
    SxStep step = sx_position_as_step(self->position, self->pieces);

    step.after_jump = after_jump;
    return report(self, &step);
}

gboolean
sx_course_end(SxCourse *self, SxEnd end)
{
    if (!self->shown)
        report_standing(self, FALSE);
    self->ended = TRUE;
    if (self->run->observer->end)
        self->run->observer->end(self->orbit, end, self->run->data);
    return FALSE;
}

static gboolean
check_state(SxCourse *self)
{
    for (guint i = 0; i < self->position->dimension; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];

        if (isnan(coordinate->u))
            return sx_course_end(self, SX_END_UNDEFINED);
        if (sx_coordinate_escapes(coordinate, coordinate->u))
            return sx_course_end(self, SX_END_ESCAPED);
    }
    return TRUE;
}

gboolean
sx_course_start(SxCourse *self, const SxRun *run, guint orbit)
{
    const SxLaunch *launch = &run->launches[orbit];

    *self = (SxCourse){
        .run = run,
        .orbit = orbit,
        .position = self->position,
        .pieces = self->pieces,
        .start_time = launch->time,
        .end_time = launch->time + launch->duration,
    };
    sx_position_start(self->position, launch->state, launch->time, launch->duration < 0 ? -1 : 1);
    if (launch->resume)
        sx_position_resume(self->position, launch->resume);
    return check_state(self);
}

gboolean
sx_course_show_step(SxCourse *self, const SxStep *step)
{
    return report(self, step) || sx_course_end(self, SX_END_STOPPED);
}

gboolean
sx_course_show(SxCourse *self, double from)
{
    const SxPosition *position = self->position;
    SxStep step = {from, position->time, position->dimension, self->pieces,
                   position->sliding != SX_NOT_SLIDING};

    return sx_course_show_step(self, &step) && check_state(self);
}

gboolean
sx_course_show_jump(SxCourse *self)
{
    return report_standing(self, TRUE) ? check_state(self) : sx_course_end(self, SX_END_STOPPED);
}

gboolean
sx_course_fire(SxCourse *self, SxTriggers *triggers)
{
    if (!triggers)
        return TRUE;

    /* A start below a threshold is shown before it jumps. */
    SxStep before = sx_position_as_step(self->position, self->pieces);
    if (!self->shown && sx_near_level_holds_any(self->position))
        before = translate(self, &before, &(double){0});

    gboolean jumped = FALSE;
    SxEnd end = sx_triggers_fire(triggers, self->position, &jumped);

    if (end != SX_END_TIME)
        return sx_course_end(self, end);
    if (jumped && !self->shown && !tell(self, &before))
        return sx_course_end(self, SX_END_STOPPED);
    return !jumped || sx_course_show_jump(self);
}

gboolean
sx_course_proceed(SxCourse *self, guint effort)
{
    self->effort += effort;
    if (!(self->position->direction * (self->end_time - self->position->time) > 0))
        return sx_course_end(self, SX_END_TIME);
    if (self->effort >= self->run->max_steps)
        return sx_course_end(self, SX_END_TOO_LONG);
    if (self->run->cancellable && g_cancellable_is_cancelled(self->run->cancellable))
        return sx_course_end(self, SX_END_CANCELLED);
    return TRUE;
}
