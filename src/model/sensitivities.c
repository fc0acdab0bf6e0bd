/* The variational equations of a system, by forward differentiation of its graph. */
#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"
#include "model/system-private.h"

typedef struct {
    const SxSystem *system;
    guint direction;
} Variation;

static gboolean
is_logarithmic(const SxSystem *self, guint variable)
{
    return self->proportional[variable] && !self->model->is_map;
}

gboolean
sx_system_has_log_sensitivities(const SxSystem *self, guint variable)
{
    return self->n_sensitivities > 0 && is_logarithmic(self, variable);
}

guint
sx_system_count_sensitivities(const SxSystem *self)
{
    return self->n_sensitivities;
}

static const SxNode *
vary_input(SxGraph *graph, const SxNode *input, gpointer data)
{
    const Variation *variation = data;
    const SxSystem *system = variation->system;
    guint n = system->model->n_variables, first = system->dimension - system->n_sensitivities;

    if (input->kind != SX_NODE_VARIABLE)
        return NULL;
    if (input->index >= n)
        return input->index - n == variation->direction ? NUMBER(1) : NULL;

    const SxNode *change =
        sx_system_variable_node(system, first + variation->direction * n + input->index);
    return is_logarithmic(system, input->index) ? MUL(input, change) : change;
}

void
sx_system_add_sensitivities(SxSystem *self)
{
    SxGraph *graph = self->graph;
    guint n = self->model->n_variables, n_quantities = self->model->n_quantities;
    guint first = self->dimension - self->n_sensitivities, directions = self->n_sensitivities / n;
    g_autofree const SxNode **motion = g_new(const SxNode *, n);

    for (guint i = 0; i < n; i++)
        motion[i] = self->model->is_map ? sx_map_image_node(self, i)
                                        : sx_faces_reduce(self, SX_NODES(self->rates)[i], i);
    g_ptr_array_set_size(self->quantities, (int)(n_quantities * (1 + directions)));
    for (guint d = 0; d < directions; d++) {
        const SxNode **rates = SX_NODES(self->rates) + first + d * n;
        Variation variation = {self, d};

        sx_derivative_along(graph, motion, n, vary_input, &variation, rates);
        for (guint i = 0; self->model->is_map && i < n; i++)
            rates[i] = SUB(rates[i], sx_system_variable_node(self, first + d * n + i));
        sx_derivative_along(graph, SX_NODES(self->quantities), n_quantities, vary_input, &variation,
                            SX_NODES(self->quantities) + (1 + d) * n_quantities);
    }
}
