#include "model/pattern.h"

#include "model/graph/dependents.h"
#include "model/system-private.h"

static void
find_pattern(SxSystem *self)
{
    guint n = self->dimension;
    g_autoptr(GPtrArray) both = g_ptr_array_copy(self->rates, NULL, NULL);

    g_ptr_array_extend(both, self->reduced_rates, NULL, NULL);

    const SxNode **rates = SX_NODES(both);
    g_autoptr(SxDependents) dependents = sx_dependents_new(self->graph, rates, 2 * n);
    GArray *rows =
        sx_arena_own(&self->arena, g_array_new(FALSE, FALSE, sizeof(int)), g_array_unref);
    int *starts = sx_arena_new(&self->arena, int, n + 1);

    for (guint j = 0; j < n; j++) {
        sx_dependents_find(dependents, sx_system_variable_node(self, j));
        for (guint i = 0; i < n; i++) {
            if (i == j || sx_dependents_include(dependents, rates[i]) ||
                sx_dependents_include(dependents, rates[n + i]))
                g_array_append_val(rows, i);
        }
        starts[j + 1] = (int)rows->len;
    }
    self->pattern = (SxSparseMatrix){starts, (int *)(gpointer)rows->data};
}

const SxSparseMatrix *
sx_system_get_pattern(SxSystem *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (!self->pattern.starts)
        find_pattern(self);
    return &self->pattern;
}

guint8 *
sx_system_find_nested_delays(SxSystem *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    guint m = self->model->n_delayed, first = self->model->n_variables - m;
    const SxNode **nodes = SX_NODES(self->delays);
    g_autoptr(SxDependents) dependents = sx_dependents_new(self->graph, nodes, 2 * m);
    guint8 *reads = g_new0(guint8, (gsize)m * m);

    for (guint j = 0; j < m; j++) {
        sx_dependents_find(dependents, sx_system_variable_node(self, first + j));
        for (gsize k = 0; k < m; k++)
            reads[k * m + j] = sx_dependents_include(dependents, nodes[k]) ||
                               sx_dependents_include(dependents, nodes[m + k]);
    }
    return reads;
}
