/* All that decides a system's orbits, as bytes that can be compared. */
#include "model/structure/totals.h"
#include "model/system-private.h"

#include <math.h>

#define SAME_TOTAL 1e-12

static void
append_number(SxSystem *self, double number)
{
    g_byte_array_append(self->fingerprint, (const guint8 *)&number, sizeof number);
}

static void
append_nodes(SxSystem *self, const GPtrArray *list)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(list), list->len);

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        append_number(self, node->id);
        append_number(self, node->kind * SX_N_OPS + node->op);
        append_number(self, node->value + node->index);
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            append_number(self, node->operands[i]->id);
    }
    for (guint i = 0; i < list->len; i++)
        append_number(self, SX_NODES(list)[i]->id);
}

void
sx_system_make_fingerprint(SxSystem *self)
{
    const SxModel *model = self->model;
    const SxStudy *study = self->study;

    append_nodes(self, self->rates);
    append_nodes(self, self->quantities);
    append_nodes(self, self->triggers);
    append_nodes(self, self->resets);
    append_nodes(self, self->noise);
    append_nodes(self, self->hazards);
    append_nodes(self, self->changes);
    append_nodes(self, self->draws);
    append_nodes(self, self->delays);
    append_nodes(self, self->histories);
    append_number(self, model->is_map);
    for (guint k = 0; k < model->n_transitions; k++)
        append_number(self,
                      model->transitions[k].to * model->n_states + model->transitions[k].from);
    for (guint k = 0; k < model->n_resets; k++) {
        append_number(self, -1.0 - (int)model->resets[k].condition->op);
        for (guint i = 0; i < model->resets[k].n_assignments; i++)
            append_number(self, model->resets[k].assignments[i].variable);
    }
    for (guint i = 0; i < model->n_parameters; i++)
        append_number(self, model->parameters[i].value);
    for (guint i = 0; i < self->dimension; i++) {
        append_number(self, self->box[i].lo);
        append_number(self, self->box[i].hi);
        append_number(self, self->nonnegative[i]);
        append_number(self, self->turns ? self->turns[i] : 0);
        append_number(self, i < model->n_variables && model->variables[i].has_range);
    }
    append_number(self, study->method.scheme);
    append_number(self, study->method.step);
    append_number(self, study->method.interpolated);
    g_byte_array_append(self->fingerprint, (const guint8 *)&study->seed, sizeof study->seed);
}

static gboolean
same_first_start(const SxStudy *a, const SxStudy *b, guint n)
{
    if (a->n_starts == 0 || b->n_starts == 0)
        return a->n_starts == b->n_starts;
    return memcmp(a->starts->state, b->starts->state, n * sizeof(double)) == 0;
}

/* The two systems must have the same equations. */
static gboolean
same_level_set(SxSystem *a, SxSystem *b)
{
    if (same_first_start(a->study, b->study, a->model->n_variables))
        return TRUE;

    const SxTotals *p = sx_system_get_totals(a), *q = sx_system_get_totals(b);
    if (!p || !q || sx_totals_count(p) != sx_totals_count(q))
        return p == q;
    for (guint k = 0; k < sx_totals_count(p); k++) {
        double value = sx_totals_get(p, k)->value;

        if (!(fabs(sx_totals_get(q, k)->value - value) <= SAME_TOTAL * fabs(value)))
            return FALSE;
    }
    return TRUE;
}

gboolean
sx_system_same_flow(const SxSystem *a, const SxSystem *b)
{
    /* The casts are safe: the totals are a cache, which is filled under a lock. */
    return a->fingerprint->len == b->fingerprint->len &&
           memcmp(a->fingerprint->data, b->fingerprint->data, a->fingerprint->len) == 0 &&
           same_level_set((SxSystem *)a, (SxSystem *)b);
}
