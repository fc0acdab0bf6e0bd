/* Turns a system of paths into the one that holds while a variable is too rare to matter. */
#include "model/graph/shorthand.h"
#include "model/system-private.h"

/* Births and deaths count by their mean, as a branching process grows. A catastrophe strikes all
 * at once, so it counts by the logarithm of its factor, which may be 0 where it cannot happen. */
static const SxNode *
growth_by_jump(const SxSystem *self, const SxNode *hazard, const SxNode *change, guint variable)
{
    SxGraph *graph = self->graph;
    const SxNode *share = sx_faces_find_share(self, change, variable);

    if (!share)
        return sx_faces_divide(self, MUL(hazard, change), variable);

    const SxNode *log = CALL(LOG1P, share);
    return sx_graph_if(graph, hazard, MUL(hazard, log), NUMBER(0));
}

/* By Itô's formula, g − ½ Σ σ², and what the jumps add. */
static const SxNode *
growth_exponent(const SxSystem *self, guint variable)
{
    SxGraph *graph = self->graph;
    const SxNode *growth = sx_faces_divide(self, SX_NODES(self->rates)[variable], variable);
    const SxNode **change = SX_NODES(self->changes);

    for (guint k = 0; k < self->model->n_jumps; k++) {
        const SxJump *jump = &self->model->jumps[k];
        const SxNode *hazard = SX_NODES(self->hazards)[k];

        for (guint i = 0; i < jump->n_changes; i++, change++) {
            if (jump->changes[i].variable == variable)
                growth = ADD(growth, growth_by_jump(self, hazard, *change, variable));
        }
    }
    for (guint j = 0; j < self->model->n_sources; j++) {
        const SxNode *sigma =
            sx_faces_divide(self, sx_system_noise_row(self, variable)[j], variable);
        const SxNode *half = MUL(sigma, NUMBER(-0.5));

        growth = sx_graph_add_product(graph, growth, half, sigma);
    }
    return growth;
}

static const SxNode *
set_to_zero(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer variable)
{
    return node == variable ? NUMBER(0) : sx_graph_rebuild(graph, node, images);
}

static void
leave_out(SxSystem *self, const SxNode **nodes, guint count, guint variable)
{
    sx_graph_map(self->graph, nodes, count, set_to_zero,
                 (gpointer)sx_system_variable_node(self, variable), nodes);
}

/* A reset that multiplies the variable adds to its logarithm. */
static void
adapt_resets(SxSystem *self, guint variable)
{
    const SxNode **value = SX_NODES(self->resets);

    for (guint k = 0; k < self->model->n_resets; k++) {
        const SxReset *reset = &self->model->resets[k];

        for (guint i = 0; i < reset->n_assignments; i++, value++) {
            gboolean is_own = reset->assignments[i].variable == variable;

            if (is_own)
                *value = sx_faces_divide(self, *value, variable);
            leave_out(self, value, 1, variable);
            if (is_own)
                *value =
                    sx_graph_binary(self->graph, SX_OP_ADD, sx_system_variable_node(self, variable),
                                    sx_graph_unary(self->graph, SX_OP_LN, *value));
        }
    }
}

static void
silence(SxSystem *self, guint variable)
{
    const SxModel *model = self->model;
    const SxNode *zero = sx_graph_constant(self->graph, 0);
    const SxNode **change = SX_NODES(self->changes);

    SX_NODES(self->triggers)[model->n_resets + variable] = zero;
    for (guint j = 0; j < model->n_sources; j++)
        sx_system_noise_row(self, variable)[j] = zero;
    for (guint k = 0; k < model->n_jumps; k++) {
        for (guint i = 0; i < model->jumps[k].n_changes; i++, change++)
            *change = model->jumps[k].changes[i].variable == variable ? zero : *change;
    }
}

void
sx_system_make_rare(SxSystem *self, guint variable)
{
    GPtrArray *lists[] = {self->rates, self->triggers, self->noise, self->hazards, self->changes};

    SX_NODES(self->rates)[variable] = growth_exponent(self, variable);
    adapt_resets(self, variable);
    silence(self, variable);
    for (guint k = 0; k < G_N_ELEMENTS(lists); k++)
        leave_out(self, SX_NODES(lists[k]), lists[k]->len, variable);
}
