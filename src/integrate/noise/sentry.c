#include "integrate/noise/sentry.h"

#include "integrate/events/triggers.h"

struct SxSentry {
    SxBundle *bundle;
    SxEvaluator *conditions; /* the resets', then a threshold for each variable */
    guint n_resets;
    SxRow *held; /* for each reset, whether its condition held when last looked at */

    /* For the one lane in which a reset is due. */
    SxTriggers *triggers;
    SxPosition *position;
    double *state;
};

SxSentry *
sx_sentry_new(SxBundle *bundle)
{
    SxSystem *system = bundle->process->system;

    if (!sx_system_has_triggers(system))
        return NULL;

    SxSentry *self = g_new(SxSentry, 1);
    *self = (SxSentry){
        .bundle = bundle,
        .conditions = sx_evaluator_new(system, SX_FORMULA_TRIGGERS, bundle->capacity),
        .n_resets = bundle->model->n_resets,
        .held = sx_rows_new(bundle->model->n_resets),
        .triggers = sx_triggers_new(system, NULL),
        .position = sx_position_new(system, FALSE),
        .state = g_new(double, sx_system_get_dimension(system)),
    };
    return self;
}

void
sx_sentry_free(SxSentry *self)
{
    if (!self)
        return;
    sx_evaluator_free(self->conditions);
    g_aligned_free(self->held);
    sx_triggers_free(self->triggers);
    sx_position_free(self->position);
    g_free(self->state);
    g_free(self);
}

void
sx_sentry_arm(SxSentry *self)
{
    if (!self || self->n_resets == 0)
        return;
    sx_bundle_evaluate(self->bundle, self->conditions, self->bundle->x, self->bundle->time);
    for (guint k = 0; k < self->n_resets; k++) {
        const double *condition = sx_evaluator_output(self->conditions, k);

        SX_EACH_LANE (lane, self->bundle->count)
            self->held[k][lane] = fabs(condition[lane]) > 0;
    }
}

/* Counts in @news, for each lane, the conditions that are not as they were. */
static void
find_news(const SxSentry *self, double *news)
{
    const SxBundle *bundle = self->bundle;

    sx_lanes_fill(news, 0, bundle->count);
    for (guint k = 0; k < self->n_resets; k++) {
        const double *condition = sx_evaluator_output(self->conditions, k);

        SX_EACH_LANE (lane, bundle->count)
            news[lane] += fabs((fabs(condition[lane]) > 0 ? 1 : 0) - self->held[k][lane]);
    }
    for (guint i = 0; i < bundle->n; i++) {
        const double *too_rare = sx_evaluator_output(self->conditions, self->n_resets + i);

        SX_EACH_LANE (lane, bundle->count)
            news[lane] += (too_rare[lane] > 0 ? 1 : 0) * bundle->moving[i][lane];
    }
}

void
sx_sentry_look_ahead(SxSentry *self, SxRow *x, const double *time, double *clear)
{
    SxRow news;

    if (!self)
        return;
    sx_bundle_evaluate(self->bundle, self->conditions, x, time);
    find_news(self, news);
    for (guint lane = 0; lane < self->bundle->count; lane++)
        clear[lane] = news[lane] == 0 ? clear[lane] : 0;
}

static void
load_position(SxSentry *self, guint lane)
{
    const SxBundle *bundle = self->bundle;
    SxPosition *position = self->position;

    for (guint i = 0; i < position->dimension; i++) {
        self->state[i] = bundle->x[i][lane];
        position->triggered[self->n_resets + i] = FALSE;
    }
    sx_position_start(position, self->state, bundle->time[lane], 1);
    for (guint k = 0; k < self->n_resets; k++)
        position->triggered[k] = self->held[k][lane] != 0;
    for (guint i = 0; i < bundle->n; i++) {
        if (bundle->moving[i][lane] == 0)
            sx_position_extinguish(position, i);
    }
}

/* Whether the state was changed. */
static gboolean
fire_resets(SxSentry *self, guint lane)
{
    SxBundle *bundle = self->bundle;
    gboolean jumped = FALSE;

    load_position(self, lane);

    SxEnd end = sx_triggers_fire(self->triggers, self->position, &jumped);
    for (guint k = 0; k < self->n_resets; k++)
        self->held[k][lane] = self->position->triggered[k];
    for (guint i = 0; jumped && i < bundle->n; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];

        if (coordinate->extinct)
            sx_bundle_extinguish(bundle, lane, i);
        else
            bundle->x[i][lane] = coordinate->u;
    }
    if (end != SX_END_TIME)
        sx_bundle_end(bundle, lane, end);
    sx_bundle_check(bundle);
    return jumped;
}

static gboolean
fire_thresholds(SxSentry *self, guint lane)
{
    gboolean any = FALSE;

    for (guint i = 0; i < self->bundle->n; i++) {
        if (self->bundle->moving[i][lane] != 0 &&
            sx_evaluator_output(self->conditions, self->n_resets + i)[lane] > 0) {
            sx_bundle_extinguish(self->bundle, lane, i);
            any = TRUE;
        }
    }
    return any;
}

gboolean
sx_sentry_fire(SxSentry *self, SxTrail *trail)
{
    gboolean any = FALSE;
    SxRow news;

    if (!self)
        return FALSE;
    sx_bundle_evaluate(self->bundle, self->conditions, self->bundle->x, self->bundle->time);
    find_news(self, news);
    for (guint lane = 0; lane < self->bundle->count; lane++) {
        if (news[lane] == 0 || self->bundle->running[lane] == 0)
            continue;
        sx_trail_catch_up(trail, lane);

        gboolean died = fire_thresholds(self, lane);
        if (fire_resets(self, lane) || died) {
            sx_trail_leap(trail, lane);
            any = self->bundle->disturbed = TRUE;
        }
    }
    return any;
}
