/* The roots of a rate's linear parts are tried as levels, and each is proved by dividing the rate
 * by x − level. It can miss a level that no part shows, such as √2 in x² − 2. */
#include "model/structure/invariant-levels.h"

#include "model/graph/linear-form.h"
#include "model/graph/quotient.h"
#include "model/system-private.h"

#include <math.h>

#define MOST_CANDIDATES 12
#define SAME_LEVEL 1e-12

/* A candidate may visit the first number of nodes, plus its share of the second. */
#define VISITS_FOR_EACH 100
#define VISITS_FOR_ALL 20000

typedef struct {
    double values[MOST_CANDIDATES];
    guint count;
} Candidates;

static void
propose(Candidates *self, double value)
{
    for (guint k = 0; k < self->count; k++) {
        if (fabs(self->values[k] - value) <= SAME_LEVEL * fabs(value))
            return;
    }
    if (isnormal(value) && self->count < MOST_CANDIDATES)
        self->values[self->count++] = value;
}

/* The x at which @node's operands are equal in size, if they are linear in x alone. */
static void
propose_from(Candidates *self, const SxSystem *system, const SxNode *node, const SxNode *variable)
{
    SxLinearForm form = sx_linear_form_read(node->operands[0], system->parameters);
    SxLinearForm other = sx_linear_form_read(node->operands[1], system->parameters);

    if (sx_linear_form_add(&form, &other, node->op == SX_OP_ADD ? 1 : -1) && form.n_terms == 1 &&
        form.parts[0] == variable)
        propose(self, -form.constant / form.weights[0]);
}

static Candidates
list_candidates(const SxSystem *system, guint variable, guint most_visits)
{
    const SxNode *roots[] = {SX_NODES(system->rates)[variable],
                             SX_NODES(system->reduced_rates)[variable]};
    const SxNode *x = sx_system_variable_node(system, variable);
    g_autoptr(GPtrArray) order = sx_graph_reach(system->graph, roots, G_N_ELEMENTS(roots));
    Candidates self = {{0}};

    if (order->len > 2 * most_visits || !g_ptr_array_find(order, x, NULL))
        return self;
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (sx_node_varies(node) &&
            (sx_node_is_op(node, SX_OP_ADD) || sx_node_is_op(node, SX_OP_SUBTRACT) ||
             sx_node_is_op(node, SX_OP_DIVIDE)))
            propose_from(&self, system, node, x);
    }
    propose(&self, 1);
    propose(&self, -1);
    return self;
}

static void
find_for_variable(SxSystem *self, guint variable)
{
    SxQuotientOptions options = {self->graph, self->parameters,
                                 VISITS_FOR_EACH + VISITS_FOR_ALL / self->dimension};
    Candidates candidates = list_candidates(self, variable, options.most_visits);
    guint first = self->levels->len;

    for (guint k = 0; k < candidates.count; k++) {
        SxInvariantLevel level = {variable, candidates.values[k], fabs(candidates.values[k])};
        const SxNode *gap =
            sx_graph_binary(self->graph, SX_OP_SUBTRACT, sx_system_variable_node(self, variable),
                            sx_graph_constant(self->graph, level.value));
        const SxNode *rate = sx_quotient_find(options, SX_NODES(self->rates)[variable], gap);
        const SxNode *on_level = rate ? sx_quotient_at_zero(options, rate, gap) : NULL;

        if (!rate || (on_level && on_level->kind == SX_NODE_CONSTANT && on_level->value <= 0))
            continue;
        for (guint j = first; j < self->levels->len; j++) {
            SxInvariantLevel *other = &g_array_index(self->levels, SxInvariantLevel, j);

            level.room = MIN(level.room, fabs(other->value - level.value));
            other->room = MIN(other->room, fabs(other->value - level.value));
        }
        g_array_append_val(self->levels, level);
        sx_nodes_add(self->level_rates, rate);
    }
}

void
sx_system_find_levels(SxSystem *self)
{
    if (self->levels)
        return;
    self->levels = g_array_new(FALSE, FALSE, sizeof(SxInvariantLevel));
    for (guint i = 0; i < self->dimension; i++)
        find_for_variable(self, i);
}

const SxInvariantLevel *
sx_system_get_invariant_levels(SxSystem *self, guint *count)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    sx_system_find_levels(self);
    *count = self->levels->len;
    return (const SxInvariantLevel *)self->levels->data;
}
