/* One orbit under way, as its observer sees it: every solver reports through this. */
#pragma once

#include "integrate/events/triggers.h"
#include "integrate/flow.h"
#include "integrate/state/position.h"

/* An orbit that would need its steps so many times over is given up at once. */
#define SX_HOPELESS 1e3

/* One call of sx_flow_run(). */
typedef struct {
    const SxLaunch *launches;
    guint count;
    const SxObserver *observer;
    gpointer data;
    GCancellable *cancellable;
    guint max_steps;
} SxRun;

typedef struct {
    const SxRun *run;
    guint orbit;
    SxPosition *position;
    SxPiece *pieces; /* room for one step, and for a part of it as its observer sees it */
    double start_time;
    double end_time;
    guint64 effort; /* in explicit steps, or their worth */
    gboolean shown; /* whether the observer knows the position */
    gboolean ended;
} SxCourse;

void sx_course_init(SxCourse *self, SxSystem *system, gboolean uses_logs);
void sx_course_clear(SxCourse *self);

static inline double
sx_course_time_left(const SxCourse *self)
{
    return fabs(self->end_time - self->position->time);
}

/* Each of these returns whether the orbit goes on, and has told the observer if not. */

gboolean sx_course_start(SxCourse *self, const SxRun *run, guint orbit);

/* Does not look at the position. */
gboolean sx_course_show_step(SxCourse *self, const SxStep *step);

/* Shows the step in the pieces, which began at @from and led to the position. */
gboolean sx_course_show(SxCourse *self, double from);

/* @triggers may be NULL. */
gboolean sx_course_fire(SxCourse *self, SxTriggers *triggers);

/* Shows that the position has jumped to where it is. */
gboolean sx_course_show_jump(SxCourse *self);

/* Counts @effort, and ends an orbit that is complete, too long or cancelled. */
gboolean sx_course_proceed(SxCourse *self, guint effort);

gboolean sx_course_end(SxCourse *self, SxEnd end);
