#include "integrate/noise/path-triggers.h"

#include "integrate/events/triggers.h"

struct SxPathTriggers {
    SxPathBatch *paths;
    SxEvaluator *conditions; /* the resets', then a threshold for each variable */
    guint n_resets;
    SxRow *held; /* for each reset, whether its condition held when last looked at */

    /* For the one lane in which a reset is due. */
    SxTriggers *triggers;
    SxPosition *position;
    double *state;
};

SxPathTriggers *
sx_path_triggers_new(SxPathBatch *paths)
{
    SxSystem *system = paths->process->system;

    if (!sx_system_has_triggers(system))
        return NULL;

    SxPathTriggers *self = sx_arena_new(paths->arena, SxPathTriggers, 1);
    *self = (SxPathTriggers){
        .paths = paths,
        .conditions = sx_path_batch_new_evaluator(paths, SX_FORMULA_TRIGGERS),
        .n_resets = paths->model->n_resets,
        .held = sx_arena_new_aligned(paths->arena, SxRow, paths->model->n_resets),
        .triggers = sx_triggers_new(paths->arena, system, NULL),
        .position = sx_position_new(paths->arena, system, FALSE),
        .state = sx_arena_new(paths->arena, double, sx_system_get_dimension(system)),
    };
    return self;
}

void
sx_path_triggers_arm(SxPathTriggers *self)
{
    if (!self || self->n_resets == 0)
        return;
    sx_path_batch_evaluate(self->paths, self->conditions, self->paths->x, self->paths->time);
    for (guint k = 0; k < self->n_resets; k++) {
        const double *condition = sx_evaluator_output(self->conditions, k);

        SX_EACH_LANE (lane, self->paths->count)
            self->held[k][lane] = fabs(condition[lane]) > 0;
    }
}

/* Counts in @changes, for each lane, the conditions that have changed. */
static void
count_changes(const SxPathTriggers *self, double *changes)
{
    const SxPathBatch *paths = self->paths;

    sx_lanes_fill(changes, 0, paths->count);
    for (guint k = 0; k < self->n_resets; k++) {
        const double *condition = sx_evaluator_output(self->conditions, k);

        SX_EACH_LANE (lane, paths->count)
            changes[lane] += fabs((fabs(condition[lane]) > 0 ? 1 : 0) - self->held[k][lane]);
    }
    for (guint i = 0; i < paths->n; i++) {
        const double *too_rare = sx_evaluator_output(self->conditions, self->n_resets + i);

        SX_EACH_LANE (lane, paths->count)
            changes[lane] += (too_rare[lane] > 0 ? 1 : 0) * paths->moving[i][lane];
    }
}

void
sx_path_triggers_look_ahead(SxPathTriggers *self, SxRow *x, const double *time, double *clear)
{
    SxRow changes;

    if (!self)
        return;
    sx_path_batch_evaluate(self->paths, self->conditions, x, time);
    count_changes(self, changes);
    for (guint lane = 0; lane < self->paths->count; lane++)
        clear[lane] = changes[lane] == 0 ? clear[lane] : 0;
}

static void
load_position(SxPathTriggers *self, guint lane)
{
    const SxPathBatch *paths = self->paths;
    SxPosition *position = self->position;

    for (guint i = 0; i < position->dimension; i++) {
        self->state[i] = paths->x[i][lane];
        position->triggered[self->n_resets + i] = FALSE;
    }
    sx_position_start(position, self->state, paths->time[lane], 1);
    for (guint k = 0; k < self->n_resets; k++)
        position->triggered[k] = self->held[k][lane] != 0;
    for (guint i = 0; i < paths->n; i++) {
        if (paths->moving[i][lane] == 0)
            sx_position_extinguish(position, i);
    }
}

/* Whether the state was changed. */
static gboolean
fire_resets(SxPathTriggers *self, guint lane)
{
    SxPathBatch *paths = self->paths;
    gboolean jumped = FALSE;

    load_position(self, lane);

    SxEnd end = sx_triggers_fire(self->triggers, self->position, &jumped);
    for (guint k = 0; k < self->n_resets; k++)
        self->held[k][lane] = self->position->triggered[k];
    for (guint i = 0; jumped && i < paths->n; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];

        if (coordinate->extinct)
            sx_path_batch_extinguish(paths, lane, i);
        else
            paths->x[i][lane] = coordinate->u;
    }
    if (end != SX_END_TIME)
        sx_path_batch_end(paths, lane, end);
    sx_path_batch_check(paths);
    return jumped;
}

static gboolean
fire_thresholds(SxPathTriggers *self, guint lane)
{
    gboolean any = FALSE;

    for (guint i = 0; i < self->paths->n; i++) {
        if (self->paths->moving[i][lane] != 0 &&
            sx_evaluator_output(self->conditions, self->n_resets + i)[lane] > 0) {
            sx_path_batch_extinguish(self->paths, lane, i);
            any = TRUE;
        }
    }
    return any;
}

gboolean
sx_path_triggers_fire(SxPathTriggers *self, SxPathRecorder *recorder)
{
    gboolean any = FALSE;
    SxRow changes;

    if (!self)
        return FALSE;
    sx_path_batch_evaluate(self->paths, self->conditions, self->paths->x, self->paths->time);
    count_changes(self, changes);
    for (guint lane = 0; lane < self->paths->count; lane++) {
        if (changes[lane] == 0 || self->paths->running[lane] == 0)
            continue;
        sx_path_recorder_flush(recorder, lane);

        gboolean died = fire_thresholds(self, lane);
        if (fire_resets(self, lane) || died) {
            sx_path_recorder_add_jump(recorder, lane);
            any = self->paths->disturbed = TRUE;
        }
    }
    return any;
}
