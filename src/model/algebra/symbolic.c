#include "model/algebra/symbolic.h"

#include "model/system-private.h"

typedef struct {
    SxNodeKind kind;
    const SxNode *const *images;
} Substitution;

static const SxNode *
keep_input(SxGraph *graph, const SxNode *input, gpointer data)
{
    return NULL;
}

static void
copy_outputs(SxSymbolic *self, SxFormula formula, guint first, guint count, const SxNode **copies)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->system->lock);
    g_autoptr(GPtrArray) outputs = sx_formula_build(self->system, formula);

    sx_nodes_copy(self->system->graph, SX_NODES(outputs) + first, count, self->graph, keep_input,
                  NULL, copies);
}

SxSymbolic *
sx_symbolic_new(SxSystem *system)
{
    SxSymbolic *self = g_new(SxSymbolic, 1);
    SxGraph *graph = sx_graph_new();

    *self = (SxSymbolic){
        .system = system,
        .model = system->model,
        .graph = graph,
        .lowering = sx_lowering_new(system->model, graph, sx_graph_constant(graph, system->state)),
        .rates = g_new(const SxNode *, system->dimension),
    };
    copy_outputs(self, SX_FORMULA_RATES, 0, system->dimension, self->rates);
    return self;
}

void
sx_symbolic_free(SxSymbolic *self)
{
    sx_lowering_free(self->lowering);
    sx_graph_free(self->graph);
    g_free(self->rates);
    g_free(self);
}

const SxNode *
sx_symbolic_variable(SxSymbolic *self, guint index)
{
    return sx_graph_input(self->graph, SX_NODE_VARIABLE, index);
}

const SxNode *
sx_symbolic_copy(SxSymbolic *self, SxFormula formula, guint output)
{
    const SxNode *copy = NULL;

    copy_outputs(self, formula, output, 1, &copy);
    return copy;
}

static const SxNode *
substitute_input(SxGraph *graph, const SxNode *node, const SxNode *const *operands, gpointer data)
{
    const Substitution *self = data;

    if (node->kind == self->kind && self->images[node->index])
        return self->images[node->index];
    return sx_graph_rebuild(graph, node, operands);
}

void
sx_symbolic_substitute(SxSymbolic *self, SxNodeKind kind, const SxNode *const *images,
                       const SxNode **nodes, guint count)
{
    sx_graph_map(self->graph, nodes, count, substitute_input, &(Substitution){kind, images}, nodes);
}

/* A source may itself be delayed, so this goes on until nothing changes. */
void
sx_symbolic_drop_delays(SxSymbolic *self, const SxNode **nodes, guint count)
{
    guint n = self->model->n_variables, own = n - self->model->n_delayed;
    g_autofree const SxNode **sources = g_new0(const SxNode *, n);
    gboolean changed = own < n;

    for (guint i = own; i < n; i++)
        sources[i] = sx_lowering_run(self->lowering, self->model->variables[i].source);
    for (guint round = own; changed && round < n; round++) {
        g_autofree const SxNode **before = g_memdup2(nodes, count * sizeof *nodes);

        sx_symbolic_substitute(self, SX_NODE_VARIABLE, sources, nodes, count);
        changed = memcmp(before, nodes, count * sizeof *nodes) != 0;
    }
}
