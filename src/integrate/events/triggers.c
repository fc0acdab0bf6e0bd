#include "integrate/events/triggers.h"

#include "integrate/events/modes.h"
#include "integrate/state/underflow.h"
#include "model/tape/evaluator.h"
#include "model/tape/wide-evaluator.h"

#include <float.h>
#include <math.h>

#define LONGEST_CASCADE 64

/* Within this share of a level, the rounding of a right side would spoil the distance from it. */
#define CLOSE_TO_LEVEL 1e-8
#define PERTURBATION_AT_LEVEL 0x1p-17

struct SxTriggers {
    const SxModel *model;
    SxField *field;
    SxEvaluator *conditions;
    SxWideEvaluator *assignments;
    guint n_switches;
    guint count; /* the resets, then a threshold for each variable */
    gboolean *due;
    SxWide *values; /* of one reset's right sides */
    double *factors;
};

SxTriggers *
sx_triggers_new(SxArena *arena, SxSystem *system, SxField *field)
{
    SxTriggers *self = sx_arena_new(arena, SxTriggers, 1);
    SxFormula formula = field ? SX_FORMULA_LOCKED_TRIGGERS : SX_FORMULA_TRIGGERS;
    guint most_assignments = 0;

    self->model = sx_system_get_model(system);
    self->field = field;
    self->conditions = sx_arena_own(arena, sx_evaluator_new(system, formula, 1), sx_evaluator_free);
    self->assignments = sx_arena_own(arena, sx_wide_evaluator_new(system, SX_FORMULA_RESETS),
                                     sx_wide_evaluator_free);
    sx_system_get_switches(system, &self->n_switches);
    self->count = sx_evaluator_n_outputs(self->conditions);
    self->due = sx_arena_new(arena, gboolean, self->count);
    for (guint k = 0; k < self->model->n_resets; k++)
        most_assignments = MAX(most_assignments, self->model->resets[k].n_assignments);
    self->values = sx_arena_new(arena, SxWide, most_assignments);
    self->factors = sx_arena_new(arena, double, most_assignments);
    return self;
}

static void
evaluate_conditions(SxTriggers *self, const SxPosition *position)
{
    SxEvaluator *evaluator = self->conditions;

    *sx_evaluator_time(evaluator) = position->time;
    for (guint i = 0; i < position->dimension; i++)
        *sx_evaluator_variable(evaluator, i) =
            position->coordinates[i].sign ? sx_wide_clamped(sx_position_get_wide(position, i))
                                          : position->coordinates[i].u;
    for (guint j = 0; j < self->n_switches; j++)
        *sx_evaluator_mode(evaluator, j) = position->modes[j];
    sx_evaluator_run(evaluator, 1);
}

static gboolean
holds(const SxTriggers *self, guint trigger)
{
    return fabs(*sx_evaluator_output(self->conditions, trigger)) > 0;
}

void
sx_triggers_arm(SxTriggers *self, SxPosition *position)
{
    evaluate_conditions(self, position);
    for (guint k = 0; k < self->count; k++)
        position->triggered[k] =
            holds(self, k) && (k < self->model->n_resets || position->direction < 0);
}

static gboolean
is_equality(const SxReset *reset)
{
    return reset->condition->kind == SX_EXPR_OP && reset->condition->op == SX_OP_EQUAL;
}

/* Backward in time, a trigger is due where an orbit could not have passed going forward. */
static gboolean
is_due(const SxTriggers *self, const SxPosition *position, guint trigger, gboolean by_motion)
{
    guint n_resets = self->model->n_resets;
    gboolean now = holds(self, trigger);

    if (now == position->triggered[trigger])
        return FALSE;
    if (trigger >= n_resets)
        return now && !position->coordinates[trigger - n_resets].extinct;
    if (is_equality(&self->model->resets[trigger]))
        return by_motion;
    return now == (position->direction > 0);
}

gboolean
sx_triggers_are_due(SxTriggers *self, const SxPosition *position)
{
    evaluate_conditions(self, position);
    for (guint k = 0; k < self->count; k++) {
        if (is_due(self, position, k, TRUE))
            return TRUE;
    }
    return FALSE;
}

static gboolean
find_due(SxTriggers *self, SxPosition *position, gboolean by_motion)
{
    gboolean any = FALSE;

    evaluate_conditions(self, position);
    for (guint k = 0; k < self->count; k++) {
        self->due[k] = is_due(self, position, k, by_motion);
        position->triggered[k] = holds(self, k);
        any |= self->due[k];
    }
    return any;
}

static double
assign_from(SxTriggers *self, const SxPosition *position, guint output, guint variable, double x)
{
    sx_wide_evaluator_variables(self->assignments)[variable] = sx_wide(x);
    sx_wide_evaluator_run(self->assignments, position->time);
    sx_wide_evaluator_variables(self->assignments)[variable] =
        sx_position_get_wide(position, variable);
    return sx_wide_value(sx_wide_evaluator_output(self->assignments, output));
}

/* The factor by which an assignment multiplies its variable's tiny distance from a level, as x += p
 * (1 − x) does. NaN if the assignment is not of that kind. */
static double
find_factor(SxTriggers *self, const SxPosition *position, guint output, guint variable)
{
    const SxCoordinate *coordinate = &position->coordinates[variable];
    double level = coordinate->level ? coordinate->level->value : 0;

    if (!coordinate->level || coordinate->u > log(CLOSE_TO_LEVEL * fabs(level)) ||
        !(fabs(assign_from(self, position, output, variable, level) / level - 1) < 4 * DBL_EPSILON))
        return NAN;

    double below = level * (1 - PERTURBATION_AT_LEVEL), above = level * (1 + PERTURBATION_AT_LEVEL);
    return (assign_from(self, position, output, variable, above) -
            assign_from(self, position, output, variable, below)) /
           (above - below);
}

/* Its right sides are the outputs from @first on. FALSE if one has no value. */
static gboolean
apply_reset(SxTriggers *self, SxPosition *position, const SxReset *reset, guint first)
{
    for (guint i = 0; i < position->dimension; i++)
        sx_wide_evaluator_variables(self->assignments)[i] = sx_position_get_wide(position, i);
    sx_wide_evaluator_run(self->assignments, position->time);
    for (guint k = 0; k < reset->n_assignments; k++)
        self->values[k] = sx_wide_evaluator_output(self->assignments, first + k);
    for (guint k = 0; k < reset->n_assignments; k++)
        self->factors[k] = find_factor(self, position, first + k, reset->assignments[k].variable);

    for (guint k = 0; k < reset->n_assignments; k++) {
        guint variable = reset->assignments[k].variable;
        SxCoordinate *coordinate = &position->coordinates[variable];

        if (!isfinite(self->values[k].mantissa))
            return FALSE;
        if (isnormal(self->factors[k])) {
            coordinate->u += log(fabs(self->factors[k]));
            coordinate->sign *= self->factors[k] > 0 ? 1 : -1;
        } else {
            sx_underflow_set(position, variable, self->values[k]);
        }
    }
    return TRUE;
}

/* In the order written, each from the state that those before have left. FALSE if a right side
 * has no value. */
static gboolean
apply_due(SxTriggers *self, SxPosition *position)
{
    const SxModel *model = self->model;

    for (guint k = 0, output = 0; k < model->n_resets; output += model->resets[k++].n_assignments) {
        if (self->due[k] && !apply_reset(self, position, &model->resets[k], output))
            return FALSE;
    }
    for (guint i = 0; i < position->dimension; i++) {
        if (self->due[model->n_resets + i])
            sx_position_extinguish(position, i);
    }
    return TRUE;
}

SxEnd
sx_triggers_fire(SxTriggers *self, SxPosition *position, gboolean *jumped)
{
    *jumped = FALSE;
    for (guint round = 0; round < LONGEST_CASCADE; round++) {
        if (!find_due(self, position, round == 0))
            return SX_END_TIME;
        if (position->direction < 0)
            return SX_END_IRREVERSIBLE;
        for (guint k = 0; k < self->model->n_resets; k++) {
            if (self->due[k] && self->model->resets[k].n_assignments == 0)
                return SX_END_REACHED;
        }
        if (!apply_due(self, position))
            return SX_END_UNDEFINED;
        if (self->field)
            sx_modes_read(position, self->field);
        *jumped = TRUE;
    }
    return SX_END_CHATTERING;
}
