#include "solve/triggers.h"

#include "model/evaluator.h"
#include "solve/modes.h"
#include "solve/trough.h"

#include <math.h>

#define LONGEST_CASCADE 64

struct SxTriggers {
    const SxDocument *document;
    SxField *field;
    SxEvaluator *conditions;
    SxEvaluator *assignments;
    guint n_switches;
    guint count; /* the resets, then a threshold for each variable */
    gboolean *due;
    SxSize *sizes; /* as the last evaluation saw them in a trough */
    guint n_sizes;
};

SxTriggers *
sx_triggers_new(SxSystem *system, SxField *field)
{
    SxTriggers *self = g_new0(SxTriggers, 1);

    self->document = sx_system_get_document(system);
    self->field = field;
    self->conditions =
        sx_evaluator_new(system, field ? SX_FORMULA_LOCKED_TRIGGERS : SX_FORMULA_TRIGGERS, 1);
    self->assignments = sx_evaluator_new(system, SX_FORMULA_RESETS, 1);
    sx_system_get_switches(system, &self->n_switches);
    self->count = sx_evaluator_n_outputs(self->conditions);
    self->due = g_new0(gboolean, self->count);
    self->sizes = g_new(SxSize, sx_system_get_dimension(system));
    return self;
}

void
sx_triggers_free(SxTriggers *self)
{
    sx_evaluator_free(self->conditions);
    sx_evaluator_free(self->assignments);
    g_free(self->due);
    g_free(self->sizes);
    g_free(self);
}

static void
evaluate(SxTriggers *self, SxEvaluator *evaluator, const SxPosition *position)
{
    *sx_evaluator_time(evaluator) = position->time;
    for (guint i = 0; i < position->dimension; i++)
        *sx_evaluator_variable(evaluator, i) = sx_position_get(position, i);
    self->n_sizes = sx_trough_survey(position, self->sizes);
    for (const SxSize *size = self->sizes; size < self->sizes + self->n_sizes; size++)
        *sx_evaluator_variable(evaluator, size->variable) =
            position->coordinates[size->variable].sign * exp(size->shown);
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
    evaluate(self, self->conditions, position);
    for (guint k = 0; k < self->count; k++)
        position->triggered[k] =
            holds(self, k) && (k < self->document->n_resets || position->direction < 0);
}

static gboolean
is_equality(const SxReset *reset)
{
    return reset->condition->kind == SX_EXPR_OP && reset->condition->op == SX_OP_EQUAL;
}

/* Backward in time, what is due is what could not have been passed going forward. */
static gboolean
is_due(const SxTriggers *self, const SxPosition *position, guint trigger, gboolean by_motion)
{
    guint n_resets = self->document->n_resets;
    gboolean now = holds(self, trigger);

    if (now == position->triggered[trigger])
        return FALSE;
    if (trigger >= n_resets)
        return now && !position->coordinates[trigger - n_resets].extinct;
    if (is_equality(&self->document->resets[trigger]))
        return by_motion;
    return now == (position->direction > 0);
}

gboolean
sx_triggers_are_due(SxTriggers *self, const SxPosition *position)
{
    evaluate(self, self->conditions, position);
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

    evaluate(self, self->conditions, position);
    for (guint k = 0; k < self->count; k++) {
        self->due[k] = is_due(self, position, k, by_motion);
        position->triggered[k] = holds(self, k);
        any |= self->due[k];
    }
    return any;
}

static gboolean
assign(const SxTriggers *self, guint assignment, SxPosition *position, guint variable)
{
    double value = *sx_evaluator_output(self->assignments, 2 * assignment);
    double factor = *sx_evaluator_output(self->assignments, 2 * assignment + 1);
    SxCoordinate *coordinate = &position->coordinates[variable];

    if (!isfinite(value))
        return FALSE;
    if (coordinate->sign && fabs(value) < SX_TROUGH_BRINK && isnormal(factor)) {
        coordinate->u += log(fabs(factor));
        coordinate->sign *= factor > 0 ? 1 : -1;
    } else {
        sx_trough_set(position, variable, value, self->sizes, self->n_sizes);
    }
    return TRUE;
}

/* In the order written, each from the state that those before have left. FALSE if a right side
 * has no value. */
static gboolean
apply_due(SxTriggers *self, SxPosition *position)
{
    const SxDocument *document = self->document;

    for (guint k = 0, output = 0; k < document->n_resets;
         output += document->resets[k++].n_assignments) {
        if (!self->due[k])
            continue;
        evaluate(self, self->assignments, position);
        for (guint i = 0; i < document->resets[k].n_assignments; i++) {
            if (!assign(self, output + i, position, document->resets[k].assignments[i].variable))
                return FALSE;
        }
    }
    for (guint i = 0; i < position->dimension; i++) {
        if (self->due[document->n_resets + i])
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
        if (!apply_due(self, position))
            return SX_END_UNDEFINED;
        if (self->field)
            sx_modes_read(position, self->field);
        *jumped = TRUE;
    }
    return SX_END_CHATTERING;
}
