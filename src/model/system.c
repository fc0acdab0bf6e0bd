#include "model/system-private.h"

const SxBinding *
sx_system_get_binding(const SxSystem *self)
{
    return self->binding;
}

const SxModel *
sx_system_get_model(const SxSystem *self)
{
    return self->model;
}

const SxStudy *
sx_system_get_study(const SxSystem *self)
{
    return self->study;
}

guint
sx_system_get_dimension(const SxSystem *self)
{
    return self->dimension;
}

const SxRange *
sx_system_get_box(const SxSystem *self)
{
    return self->box;
}

double
sx_system_get_centre(const SxSystem *self, guint variable)
{
    if (self->centre && !self->model->variables[variable].has_range)
        return self->centre[variable];
    return (self->box[variable].lo + self->box[variable].hi) / 2;
}

guint
sx_system_count_operations(SxSystem *self)
{
    return sx_system_get_tape(self, SX_FORMULA_RATES)->body->len;
}

gboolean
sx_system_is_autonomous(const SxSystem *self)
{
    return self->autonomous;
}

gboolean
sx_system_rests_between_events(const SxSystem *self)
{
    for (guint i = 0; i < self->model->n_variables; i++) {
        if (!sx_node_is_constant(SX_NODES(self->rates)[i], 0))
            return FALSE;
    }
    return self->autonomous;
}

gboolean
sx_system_jump_scales(const SxSystem *self, guint change)
{
    return self->scaling[change];
}

gboolean
sx_system_is_proportional(const SxSystem *self, guint variable)
{
    return self->proportional[variable];
}

gboolean
sx_system_is_population(const SxSystem *self, guint variable)
{
    return self->population[variable];
}

gboolean
sx_system_is_nonnegative(const SxSystem *self, guint variable)
{
    return self->nonnegative[variable];
}

gboolean
sx_system_is_absorbing(const SxSystem *self, guint variable)
{
    return self->absorbing[variable];
}

gboolean
sx_system_is_under_root(const SxSystem *self, guint variable)
{
    return self->under_root[variable];
}

gboolean
sx_system_reads_ratios(const SxSystem *self)
{
    return self->reads_ratios;
}

const SxSwitch *
sx_system_get_switches(const SxSystem *self, guint *count)
{
    return sx_locking_get_switches(self->locking, count);
}

gboolean
sx_system_has_triggers(const SxSystem *self)
{
    return self->has_triggers;
}

const SxTape *
sx_system_get_tape(SxSystem *self, SxFormula formula)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (!self->tapes[formula]) {
        g_autoptr(GPtrArray) outputs = sx_formula_build(self, formula);
        SxInputs inputs = {{
            [SX_NODE_PARAMETER] = self->model->n_parameters,
            [SX_NODE_TIME] = 1,
            [SX_NODE_VARIABLE] = self->dimension,
            [SX_NODE_LOG] = self->dimension,
            [SX_NODE_STEP] = 1 + self->model->n_sources + self->model->n_delayed,
        }};

        sx_system_get_switches(self, &inputs.count[SX_NODE_MODE]);
        self->tapes[formula] = sx_tape_new(self->graph, SX_NODES(outputs), outputs->len, inputs);
    }
    return self->tapes[formula];
}

const double *
sx_system_get_turns(const SxSystem *self)
{
    return self->turns;
}
