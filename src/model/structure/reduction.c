/* The system on a level set of its conserved totals. */
#include "model/graph/linear-form.h"
#include "model/structure/totals-private.h"
#include "model/system-private.h"

typedef struct {
    const SxTotals *totals;
    const SxFreeParameter *freed;
    guint n_freed;
    const SxNode **variables; /* the image of each of the whole system's */
} Reduction;

static const SxNode *
replace_input(SxGraph *graph, const SxNode *input, gpointer data)
{
    const Reduction *self = data;

    for (guint k = 0; input->kind == SX_NODE_PARAMETER && k < self->n_freed; k++) {
        if (self->freed[k].parameter == input->index)
            return self->variables[self->totals->n + k];
    }
    return input->kind == SX_NODE_VARIABLE ? self->variables[input->index] : NULL;
}

/* N = S + I + R has become S + I + (T − S − I), whose cancellation intervals would not see. */
static const SxNode *
cancel_sum(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer data)
{
    const SxNode *image = sx_graph_rebuild(graph, node, images);

    if (!sx_node_is_op(image, SX_OP_ADD))
        return image;

    SxLinearForm form = sx_linear_form_read(image, NULL);
    return form.n_terms == 0 ? sx_graph_constant(graph, form.constant) : image;
}

/* It has the kept variables and the first start, and no noise or events. */
static SxBinding *
reduce_binding(SxBinding *binding, const SxTotals *totals)
{
    const SxModel *whole = &binding->model;
    guint n = totals->n - totals->count;
    SxArena *arena;
    SxBinding *self = sx_binding_copy(binding, &arena);
    SxStart *start = sx_arena_new(arena, SxStart, 1);

    self->model = (SxModel){
        .variables = sx_arena_new(arena, SxVariable, n),
        .n_variables = n,
        .is_map = whole->is_map,
        .parameters = whole->parameters,
        .n_parameters = whole->n_parameters,
        .n_quantities = totals->count + whole->n_quantities,
        .period = whole->period,
    };
    self->study = (SxStudy){
        .starts = start,
        .n_starts = MIN(binding->study.n_starts, 1),
        .time = binding->study.time,
    };
    start->state = sx_arena_new(arena, double, n);
    for (guint i = 0; i < n; i++) {
        SxVariable *variable = &self->model.variables[i];

        *variable = whole->variables[totals->order[i]];
        variable->n_noise = 0;
        variable->repeats &= i > 0;
        if (self->study.n_starts > 0)
            start->state[i] = binding->study.starts->state[totals->order[i]];
    }
    return self;
}

/* @source is @whole, or the same with the @freed parameters as further variables. */
SxSystem *
sx_system_reduce_from(SxSystem *whole, SxSystem *source, SxTotals *totals,
                      const SxFreeParameter *freed, guint n_freed)
{
    guint n = totals->n, n_kept = n - totals->count;
    SxSystem *self =
        sx_system_allocate(reduce_binding(whole->binding, totals), n_kept + n_freed, whole->state);
    g_autofree const SxNode **variables = g_new0(const SxNode *, source->dimension);
    g_autoptr(GPtrArray) rates = sx_nodes_new(0);
    Reduction reduction = {totals, freed, n_freed, variables};

    self->whole = sx_system_ref(whole);
    self->held = sx_totals_ref(totals);
    for (guint i = 0; i < self->dimension; i++) {
        guint own = i < n_kept ? totals->order[i] : n + i - n_kept;

        variables[own] = sx_system_variable_node(self, i);
        self->box[i] = source->box[own];
        self->nonnegative[i] = source->nonnegative[own];
        sx_nodes_add(rates, SX_NODES(source->rates)[own]);
        sx_nodes_add(self->triggers, sx_graph_constant(self->graph, 0));
    }

    g_ptr_array_set_size(self->rates, (int)self->dimension);
    g_ptr_array_set_size(self->quantities, (int)self->model->n_quantities);
    sx_nodes_copy(totals->expansion->graph, totals->formulas, totals->count, self->graph,
                  replace_input, &reduction, SX_NODES(self->quantities));
    for (guint k = 0; k < totals->count; k++)
        variables[totals->order[n_kept + k]] = SX_NODES(self->quantities)[k];

    g_mutex_lock(&source->lock);
    sx_nodes_copy(source->graph, SX_NODES(rates), rates->len, self->graph, replace_input,
                  &reduction, SX_NODES(self->rates));
    sx_nodes_copy(source->graph, SX_NODES(source->quantities), source->quantities->len, self->graph,
                  replace_input, &reduction, SX_NODES(self->quantities) + totals->count);
    g_mutex_unlock(&source->lock);

    sx_graph_map(self->graph, SX_NODES(self->rates), self->dimension, cancel_sum, NULL,
                 SX_NODES(self->rates));
    sx_faces_classify(self);
    return sx_system_finish(self);
}

SxSystem *
sx_system_reduce(SxSystem *self, SxTotals *totals)
{
    g_return_val_if_fail(sx_totals_are_held(totals), NULL);

    return sx_system_reduce_from(self, self, totals, NULL, 0);
}

SxSystem *
sx_system_get_whole(const SxSystem *self)
{
    return self->whole;
}

SxTotals *
sx_system_get_held_totals(const SxSystem *self)
{
    return self->held;
}
