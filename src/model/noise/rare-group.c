/* Turns a system of paths into the one that holds while a group of variables is too rare to matter.
 *
 * Their equations are linearised at 0, so only their proportions x count. With T = Σx, the rate of
 * ln T is r = Σ(Ax)/T − ½ Σ(Σ(Bx)/T)² by Itô's formula, plus a martingale of mean 0. The model's
 * last variable adds up r. Each member loses r + κ ln T a head, which leaves the proportions alone
 * and holds T near 1. */
#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"
#include "model/system-private.h"

/* How often T is pulled back to 1 in the study's time, where resets move it. */
#define PULLS_IN_TIME 10

typedef struct {
    SxSystem *system;
    const gboolean *rare;
    const SxNode *total;
    const SxNode *growth;   /* r */
    const SxNode *variance; /* of ln T in a unit of time, which serves as κ */
} Group;

/* Until the members are set to 0, the inputs for their logarithms stand for their proportions. */
static const SxNode *
mark_member(SxGraph *graph, const SxNode *input, gpointer data)
{
    const Group *self = data;

    return input->kind == SX_NODE_VARIABLE && self->rare[input->index]
               ? sx_graph_input(graph, SX_NODE_LOG, input->index)
               : NULL;
}

static const SxNode *
set_to_zero(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer data)
{
    if (node->kind == SX_NODE_LOG)
        return sx_graph_input(graph, SX_NODE_VARIABLE, node->index);
    return mark_member(graph, node, data) ? NUMBER(0) : sx_graph_rebuild(graph, node, images);
}

/* @node to the first order in the members if @linear, and else without them. */
static const SxNode *
truncate_node(Group *self, const SxNode *node, gboolean linear)
{
    if (node->kind == SX_NODE_CONSTANT && !linear)
        return node;
    if (linear)
        sx_derivative_along(self->system->graph, &node, 1, mark_member, self, &node);
    sx_graph_map(self->system->graph, &node, 1, set_to_zero, self, &node);
    return node;
}

static void
adapt_noise(Group *self, guint source)
{
    SxGraph *graph = self->system->graph;
    const SxNode *sum = NUMBER(0);

    for (guint i = 0; i < self->system->model->n_variables; i++) {
        const SxNode **noise = sx_system_noise_row(self->system, i) + source;

        if (!sx_node_is_constant(*noise, 0))
            *noise = truncate_node(self, *noise, self->rare[i]);
        sum = self->rare[i] ? ADD(sum, *noise) : sum;
    }

    const SxNode *share = DIV(sum, self->total), *square = MUL(share, share);
    self->growth = sx_graph_add_product(graph, self->growth, NUMBER(-0.5), square);
    self->variance = ADD(self->variance, square);
}

/* Births, deaths and moves of the members count by their means. A catastrophe, whose rate does not
 * vanish with them, stays a jump. @changes are those of this jump. */
static void
adapt_jump(Group *self, const SxJump *jump, const SxNode **hazard, const SxNode **changes)
{
    SxGraph *graph = self->system->graph;
    const SxNode *per_member = truncate_node(self, *hazard, TRUE), *sum = NUMBER(0);

    *hazard = truncate_node(self, *hazard, FALSE);
    for (guint k = 0; k < jump->n_changes; k++) {
        guint i = jump->changes[k].variable;
        const SxNode *fixed = truncate_node(self, changes[k], FALSE);
        const SxNode **rate = SX_NODES(self->system->rates) + i;

        changes[k] = truncate_node(self, changes[k], self->rare[i]);
        if (self->rare[i]) {
            *rate = sx_graph_add_product(graph, *rate, per_member, fixed);
            sum = ADD(sum, changes[k]);
        }
    }

    const SxNode *log = CALL(LOG1P, DIV(sum, self->total));
    const SxNode *mean = sx_graph_if(graph, *hazard, MUL(*hazard, log), NUMBER(0));
    self->growth = ADD(self->growth, mean);
    self->variance = sx_graph_add_product(graph, self->variance, mean, log);
}

/* Returns whether one assigns to a member. */
static gboolean
adapt_resets(Group *self)
{
    SxSystem *system = self->system;
    const SxNode **value = SX_NODES(system->resets);
    gboolean any = FALSE;

    for (guint k = 0; k < system->model->n_resets; k++) {
        const SxReset *reset = &system->model->resets[k];

        for (guint i = 0; i < reset->n_assignments; i++, value++) {
            any |= self->rare[reset->assignments[i].variable];
            *value = truncate_node(self, *value, self->rare[reset->assignments[i].variable]);
        }
    }
    for (guint k = 0; k < system->triggers->len; k++) {
        gboolean is_own_threshold =
            k >= system->model->n_resets && self->rare[k - system->model->n_resets];

        SX_NODES(system->triggers)
        [k] = is_own_threshold ? sx_graph_constant(system->graph, 0)
                               : truncate_node(self, SX_NODES(system->triggers)[k], FALSE);
    }
    return any;
}

void
sx_system_make_group_rare(SxSystem *system, const gboolean *rare)
{
    SxGraph *graph = system->graph;
    const SxModel *model = system->model;
    const SxNode **rates = SX_NODES(system->rates), **changes = SX_NODES(system->changes);
    Group self = {system, rare, NUMBER(0), NUMBER(0), NUMBER(0)};

    for (guint i = 0; i < system->dimension; i++) {
        rates[i] = truncate_node(&self, rates[i], rare[i]);
        self.total = rare[i] ? ADD(self.total, sx_system_variable_node(system, i)) : self.total;
    }
    for (guint j = 0; j < model->n_sources; j++)
        adapt_noise(&self, j);
    for (guint k = 0; k < model->n_jumps; changes += model->jumps[k++].n_changes)
        adapt_jump(&self, &model->jumps[k], SX_NODES(system->hazards) + k, changes);
    for (guint k = model->n_jumps; k < system->hazards->len; k++)
        SX_NODES(system->hazards)[k] = truncate_node(&self, SX_NODES(system->hazards)[k], FALSE);

    const SxNode *sum = NUMBER(0);
    for (guint i = 0; i < model->n_variables; i++)
        sum = rare[i] ? ADD(sum, rates[i]) : sum;

    /* What resets add to ln T is no martingale. It is counted as it is pulled back. */
    gboolean is_reset = adapt_resets(&self);
    double pull = is_reset ? fmax(PULLS_IN_TIME / fabs(system->study->time),
                                  model->period > 0 ? 1 / model->period : 0)
                           : 0;
    const SxNode *growth = ADD(self.growth, DIV(sum, self.total));
    const SxNode *loss =
        sx_graph_add_product(graph, growth, ADD(self.variance, NUMBER(pull)), CALL(LN, self.total));

    for (guint i = 0; i < model->n_variables; i++)
        rates[i] =
            rare[i] ? SUB(rates[i], MUL(loss, sx_system_variable_node(system, i))) : rates[i];
    rates[model->n_variables - 1] = is_reset ? loss : growth;
}
