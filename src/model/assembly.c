/* Fills a system's lists from its model. */
#include "model/graph/lowering.h"
#include "model/system-private.h"

static void
lower_noise(SxSystem *self, SxLowering *lowering)
{
    const SxModel *model = self->model;

    for (guint i = 0; i < model->n_variables; i++) {
        const SxVariable *variable = &model->variables[i];

        for (guint j = 0; j < model->n_sources; j++)
            sx_nodes_add(self->noise, sx_graph_constant(self->graph, 0));
        for (guint k = 0; k < variable->n_noise; k++)
            sx_system_noise_row(self, i)[variable->noise[k].source] =
                sx_lowering_run(lowering, variable->noise[k].coefficient);
    }
}

static void
lower_events(SxSystem *self, SxLowering *lowering)
{
    const SxModel *model = self->model;

    for (guint k = 0; k < model->n_jumps; k++) {
        const SxJump *jump = &model->jumps[k];

        sx_nodes_add(self->hazards, sx_lowering_run(lowering, jump->rate));
        for (guint i = 0; i < jump->n_changes; i++)
            sx_nodes_add(self->changes, sx_lowering_run(lowering, jump->changes[i].value));
    }
    for (guint k = 0; k < model->n_transitions; k++) {
        const SxTransition *transition = &model->transitions[k];
        SxExpr from = {.kind = SX_EXPR_STATE, .index = transition->from};
        const SxNode *is_open = sx_lowering_run(lowering, &from);

        sx_nodes_add(self->hazards,
                     sx_graph_if(self->graph, is_open, sx_lowering_run(lowering, transition->rate),
                                 sx_graph_constant(self->graph, 0)));
    }
}

/* The mean rate of change that the jumps give a variable. */
static const SxNode *
jump_drift(const SxSystem *self, guint variable)
{
    const SxNode *sum = sx_graph_constant(self->graph, 0);
    const SxNode **change = SX_NODES(self->changes);

    for (guint k = 0; k < self->model->n_jumps; k++) {
        const SxJump *jump = &self->model->jumps[k];

        for (guint i = 0; i < jump->n_changes; i++, change++) {
            if (jump->changes[i].variable == variable)
                sum = sx_graph_add_product(self->graph, sum, SX_NODES(self->hazards)[k], *change);
        }
    }
    return sum;
}

static void
lower_rates(SxSystem *self, SxLowering *lowering)
{
    const SxModel *model = self->model;

    for (guint i = 0; i < model->n_variables; i++) {
        const SxNode *rate = sx_lowering_run(lowering, model->variables[i].rate);

        if (!self->for_paths)
            rate = sx_graph_binary(self->graph, SX_OP_ADD, rate, jump_drift(self, i));
        if (model->is_map && model->variables[i].is_angle)
            rate = sx_map_wrap_rate(self, rate, i);
        sx_nodes_add(self->rates, rate);
    }
    while (self->rates->len < self->dimension)
        sx_nodes_add(self->rates, sx_graph_constant(self->graph, 0));

    const SxNode **clock = SX_NODES(self->rates) + self->dimension - 1;
    for (guint k = 0; self->for_paths && k < self->hazards->len; k++)
        *clock = sx_graph_binary(self->graph, SX_OP_SUBTRACT, *clock, SX_NODES(self->hazards)[k]);
}

/* An equality holds for an instant only, so it is watched as the side that the orbit is on. */
static const SxNode *
lower_trigger(SxLowering *lowering, const SxExpr *condition)
{
    SxExpr watched = *condition;

    if (watched.kind == SX_EXPR_OP && watched.op == SX_OP_EQUAL)
        watched.op = SX_OP_GREATER_EQUAL;
    return sx_lowering_run(lowering, &watched);
}

static void
lower_triggers(SxSystem *self, SxLowering *lowering)
{
    const SxModel *model = self->model;

    self->has_triggers = model->n_resets > 0;
    for (guint k = 0; k < model->n_resets; k++) {
        const SxReset *reset = &model->resets[k];

        sx_nodes_add(self->triggers, lower_trigger(lowering, reset->condition));
        for (guint i = 0; i < reset->n_assignments; i++)
            sx_nodes_add(self->resets, sx_lowering_run(lowering, reset->assignments[i].value));
    }
    for (guint i = 0; i < self->dimension; i++) {
        const SxExpr *level = i < model->n_variables ? model->variables[i].threshold : NULL;
        const SxNode *too_rare = sx_graph_constant(self->graph, 0);

        if (level)
            too_rare =
                sx_graph_binary(self->graph, SX_OP_LESS_EQUAL, sx_system_variable_node(self, i),
                                sx_lowering_run(lowering, level));
        sx_nodes_add(self->triggers, too_rare);
        self->has_triggers |= level != NULL;
    }
}

/* These come last, so that a change to them leaves the numbers of the other nodes alone. */
static void
lower_annotations(SxSystem *self, SxLowering *lowering)
{
    const SxStudy *study = self->study;

    for (guint i = 0; i < study->n_contours; i++)
        sx_nodes_add(self->contours, sx_lowering_run(lowering, study->contours[i]));
    for (guint i = 0; i < study->n_regions; i++)
        sx_nodes_add(self->regions, sx_lowering_run(lowering, study->regions[i].condition));
    if (study->lyapunov)
        sx_nodes_add(self->lyapunov, sx_lowering_run(lowering, study->lyapunov));
    if (study->dulac)
        sx_nodes_add(self->dulac, sx_lowering_run(lowering, study->dulac));
}

gboolean
sx_system_assemble(SxSystem *self, const SxFreeParameter *freed, GError **error)
{
    const SxModel *model = self->model;
    guint n = model->n_variables;
    const SxNode *environment = self->for_paths ? sx_system_variable_node(self, n)
                                                : sx_graph_constant(self->graph, self->state);
    g_autoptr(SxLowering) lowering = sx_lowering_new(model, self->graph, environment);

    for (guint i = n; freed && i < self->dimension - self->n_sensitivities; i++)
        sx_lowering_bind(lowering, freed[i - n].parameter, sx_system_variable_node(self, i));
    sx_lowering_collect_draws(lowering, self->draws, self->for_paths);
    lower_events(self, lowering);
    lower_rates(self, lowering);
    if (!sx_system_assemble_delays(self, lowering, error))
        return FALSE;
    lower_noise(self, lowering);
    for (guint i = 0; i < model->n_quantities; i++)
        sx_nodes_add(self->quantities, sx_lowering_run_quantity(lowering, i));
    lower_triggers(self, lowering);
    lower_annotations(self, lowering);
    return sx_lowering_check(lowering, error);
}
