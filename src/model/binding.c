#include "model/binding.h"

#include "model/evaluate.h"
#include "model/forcing.h"
#include "model/past.h"

#include <string.h>

#define copy_array(arena, items, count) copy_bytes(arena, items, (count) * sizeof *(items))

/* What a reference counts. */
typedef struct {
    SxBinding binding;
    SxArena arena;
    SxBinding *original; /* of a copy, which borrows from it */
    gpointer owner;
    GDestroyNotify release;
} Storage;

SxBinding *
sx_binding_new(const SxModel *model, const SxStudy *study, gpointer owner, GDestroyNotify release)
{
    Storage *storage = g_atomic_rc_box_new(Storage);

    *storage = (Storage){.binding = {*model, *study}, .owner = owner, .release = release};
    return &storage->binding;
}

SxBinding *
sx_binding_copy(SxBinding *self, SxArena **arena)
{
    SxBinding *copy = sx_binding_new(&self->model, &self->study, sx_binding_get_owner(self), NULL);
    Storage *storage = (Storage *)copy;

    storage->original = sx_binding_ref(self);
    *arena = &storage->arena;
    return copy;
}

static gpointer
copy_bytes(SxArena *arena, gconstpointer bytes, gsize size)
{
    return size > 0 ? memcpy(sx_arena_alloc(arena, size), bytes, size) : NULL;
}

/* Leaves @value alone if there is no formula. Returns whether it is finite. */
static gboolean
follow(const SxModel *model, const SxExpr *formula, double *value)
{
    if (formula)
        *value = sx_expr_evaluate(formula, model, NULL);
    return isfinite(*value);
}

static gboolean
follow_positive(const SxModel *model, const SxExpr *formula, double *value)
{
    return !formula || (follow(model, formula, value) && *value > 0);
}

static gboolean
follow_range(const SxModel *model, SxVariable *variable)
{
    SxRange *range = &variable->range;

    return !variable->has_range || (follow(model, variable->range_formulas[0], &range->lo) &&
                                    follow(model, variable->range_formulas[1], &range->hi) &&
                                    range->lo < range->hi && isfinite(range->hi - range->lo));
}

static gboolean
follow_start(const SxModel *model, SxStart *start, SxArena *arena)
{
    start->state = copy_array(arena, start->state, model->n_variables);
    for (guint i = 0; start->formulas && i < model->n_variables; i++) {
        if (!follow(model, start->formulas[i], &start->state[i]))
            return FALSE;
    }
    sx_start_complete(start, model);
    return TRUE;
}

static void
set_value(SxParameter *parameter, double value)
{
    parameter->value = value;
    parameter->range = sx_range_hull(parameter->range, (SxRange){value, value});
    parameter->log &= parameter->range.lo > 0;
}

SxBinding *
sx_binding_with_values(SxBinding *self, const double *values)
{
    SxArena *arena;
    g_autoptr(SxBinding) bound = sx_binding_copy(self, &arena);
    SxModel *model = &bound->model;
    SxStudy *study = &bound->study;
    gboolean valid = TRUE;

    model->parameters = copy_array(arena, model->parameters, model->n_parameters);
    for (guint i = 0; i < model->n_parameters; i++) {
        valid &= isfinite(values[i]) != 0;
        set_value(&model->parameters[i], values[i]);
    }
    model->variables = copy_array(arena, model->variables, model->n_variables);
    for (guint i = 0; i < model->n_variables; i++)
        valid &= follow_range(model, &model->variables[i]);
    study->starts = copy_array(arena, study->starts, study->n_starts);
    for (guint k = 0; k < study->n_starts; k++)
        valid &= follow_start(model, &study->starts[k], arena);

    if (!model->period_formula && model->period > 0)
        model->period = sx_forcing_find_period(model);
    valid &= follow_positive(model, model->period_formula, &model->period) &&
             follow_positive(model, model->individuals_formula, &model->individuals) &&
             follow_positive(model, study->time_formula, &study->time) &&
             follow_positive(model, study->step_formula, &study->method.step);
    return valid ? g_steal_pointer(&bound) : NULL;
}

static void
clear(gpointer data)
{
    Storage *storage = data;

    sx_arena_clear(&storage->arena);
    g_clear_pointer(&storage->original, sx_binding_unref);
    if (storage->release)
        storage->release(storage->owner);
}

SX_DEFINE_COUNTED(SxBinding, sx_binding, clear)

gpointer
sx_binding_get_owner(const SxBinding *self)
{
    return ((const Storage *)self)->owner;
}
