#include "integrate/active-orbit.h"

#include "integrate/delay/delay-history.h"
#include "integrate/state/near-level.h"
#include "integrate/state/underflow.h"

#include <math.h>

void
sx_active_orbit_init(SxActiveOrbit *self, SxArena *arena, SxSystem *system, gboolean uses_logs,
                     double tolerance)
{
    guint n_switches = 0;

    sx_system_get_switches(system, &n_switches);
    *self = (SxActiveOrbit){
        .position = sx_position_new(arena, system, uses_logs),
        .rates = sx_arena_new(arena, double, sx_system_get_dimension(system)),
        .guards = sx_arena_new(arena, SxGuard, n_switches),
        .pieces = sx_arena_new(arena, SxPiece, 2 * sx_system_get_dimension(system)),
        .nonnegative = sx_arena_new(arena, gboolean, sx_system_get_dimension(system)),
    };
    self->position->history = sx_delay_history_new(arena, system, tolerance);
    if (uses_logs)
        self->position->levels = sx_system_get_invariant_levels(system, &self->position->n_levels);
}

/* Gives @step, which lies in the orbit's own pieces, its delayed values, and the position too. */
static void
add_to_history(SxActiveOrbit *self, const SxStep *step)
{
    SxPosition *position = self->position;
    SxPiece *pieces = self->pieces + (step->pieces - self->pieces);

    if (!sx_delay_history_add(position->history, step->t0, step->t1, pieces))
        self->effort = self->run->max_steps;
    for (guint i = step->dimension - sx_system_get_model(position->system)->n_delayed;
         i < step->dimension; i++)
        sx_position_set(position, i, sx_piece_value(&pieces[i], 1));
}

static gboolean
notify(SxActiveOrbit *self, SxStep *step)
{
    if (self->position->history)
        add_to_history(self, step);
    step->nonnegative = self->nonnegative;
    self->reported = TRUE;
    return self->run->observer->step(self->index, step, self->run->data);
}

/* Rewrites @step from @theta on in terms of the variables, as far as one polynomial will do. */
static SxStep
translate(SxActiveOrbit *self, const SxStep *step, double *theta)
{
    return sx_near_level_translate(self->position, step, theta, self->pieces + step->dimension);
}

static gboolean
report(SxActiveOrbit *self, SxStep *step)
{
    if (self->position->n_levels == 0 || !sx_near_level_holds_any(self->position))
        return notify(self, step);
    for (double theta = 0; theta < 1;) {
        SxStep part = translate(self, step, &theta);

        if (!notify(self, &part))
            return FALSE;
    }
    return TRUE;
}

static gboolean
report_standing(SxActiveOrbit *self, gboolean after_jump)
{
    SxStep step = sx_position_as_step(self->position, self->pieces);

    step.after_jump = after_jump;
    return report(self, &step);
}

gboolean
sx_active_orbit_end(SxActiveOrbit *self, SxEnd end)
{
    if (!self->reported)
        report_standing(self, FALSE);

    if (self->run->observer->end)
        self->run->observer->end(self->index, end, self->run->data);
    return FALSE;
}

static gboolean
check_state(SxActiveOrbit *self)
{
    for (guint i = 0; i < self->position->dimension; i++) {
        const SxCoordinate *coordinate = &self->position->coordinates[i];

        if (isnan(coordinate->u))
            return sx_active_orbit_end(self, SX_END_UNDEFINED);
        if (sx_coordinate_escapes(coordinate, coordinate->u))
            return sx_active_orbit_end(self, SX_END_ESCAPED);
    }
    return TRUE;
}

/* Populations stay at or above 0 only if all start there, and no reset can move them. A discrete
 * method, which takes no logarithms, may overshoot, and its iterates are the result. */
static void
find_nonnegative(SxActiveOrbit *self)
{
    const SxPosition *position = self->position;
    gboolean proved = position->uses_logs && sx_system_get_model(position->system)->n_resets == 0;

    for (guint i = 0; i < position->dimension; i++)
        proved &= !position->coordinates[i].population || sx_position_get(position, i) >= 0;
    for (guint i = 0; i < position->dimension; i++)
        self->nonnegative[i] = proved && position->coordinates[i].population;
}

static gboolean
start_history(SxActiveOrbit *self, const SxLaunch *launch)
{
    const SxModel *model = sx_system_get_model(self->position->system);
    SxStep start = sx_position_as_step(self->position, self->pieces);

    sx_delay_history_start(self->position->history, launch);
    if (sx_near_level_holds_any(self->position))
        start = translate(self, &start, &(double){0});
    add_to_history(self, &start);

    /* The proof that populations stay positive takes their past to be so. */
    gboolean is_proved = !launch->past;
    for (guint i = 0; i < model->n_variables; i++)
        is_proved &=
            !model->variables[i].history && !(model->variables[i].delay && launch->state[i] < 0);
    for (guint i = 0; i < model->n_variables; i++) {
        const SxExpr *source = model->variables[i].source;

        self->nonnegative[i] = is_proved && (source && source->kind == SX_EXPR_VARIABLE
                                                 ? self->nonnegative[source->index]
                                                 : self->nonnegative[i]);
    }
    return launch->duration >= 0 || sx_active_orbit_end(self, SX_END_IRREVERSIBLE);
}

gboolean
sx_active_orbit_start(SxActiveOrbit *self, const SxFlowRun *run, guint index)
{
    const SxLaunch *launch = &run->launches[index];

    *self = (SxActiveOrbit){
        .run = run,
        .index = index,
        .position = self->position,
        .rates = self->rates,
        .guards = self->guards,
        .pieces = self->pieces,
        .nonnegative = self->nonnegative,
        .start_time = launch->time,
        .end_time = launch->time + launch->duration,
        .restarted = TRUE,
    };
    sx_position_start(self->position, launch->state, launch->time, launch->duration < 0 ? -1 : 1);
    if (launch->resume)
        sx_underflow_resume(self->position, launch->resume);
    find_nonnegative(self);
    if (self->position->history && !start_history(self, launch))
        return FALSE;
    return check_state(self);
}

gboolean
sx_active_orbit_report_step(SxActiveOrbit *self, SxStep *step)
{
    return report(self, step) || sx_active_orbit_end(self, SX_END_STOPPED);
}

gboolean
sx_active_orbit_report(SxActiveOrbit *self, double from)
{
    const SxPosition *position = self->position;
    SxStep step = {from, position->time, position->dimension, self->pieces,
                   position->sliding != SX_NOT_SLIDING};

    return sx_active_orbit_report_step(self, &step) && check_state(self);
}

gboolean
sx_active_orbit_report_jump(SxActiveOrbit *self)
{
    return report_standing(self, TRUE) ? check_state(self)
                                       : sx_active_orbit_end(self, SX_END_STOPPED);
}

gboolean
sx_active_orbit_fire(SxActiveOrbit *self, SxTriggers *triggers)
{
    if (!triggers)
        return TRUE;

    /* A start below a threshold is reported before it jumps. */
    SxStep before = sx_position_as_step(self->position, self->pieces);
    if (!self->reported && sx_near_level_holds_any(self->position))
        before = translate(self, &before, &(double){0});

    gboolean jumped = FALSE;
    SxEnd end = sx_triggers_fire(triggers, self->position, &jumped);

    if (end != SX_END_TIME)
        return sx_active_orbit_end(self, end);
    if (jumped && !self->reported && !notify(self, &before))
        return sx_active_orbit_end(self, SX_END_STOPPED);
    return !jumped || sx_active_orbit_report_jump(self);
}

gboolean
sx_active_orbit_proceed(SxActiveOrbit *self, guint effort)
{
    self->effort += effort;
    if (!(self->position->direction * (self->end_time - self->position->time) > 0))
        return sx_active_orbit_end(self, SX_END_TIME);
    if (self->effort >= self->run->max_steps)
        return sx_active_orbit_end(self, SX_END_TOO_LONG);
    if (self->run->cancellable && g_cancellable_is_cancelled(self->run->cancellable))
        return sx_active_orbit_end(self, SX_END_CANCELLED);
    return TRUE;
}
