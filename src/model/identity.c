/* All that decides a system's orbits, as bytes that can be compared. */
#include "model/system-private.h"

#include <math.h>

#define SAME_TOTAL 1e-12

static void
identify_number(SxSystem *self, double number)
{
    g_byte_array_append(self->identity, (const guint8 *)&number, sizeof number);
}

static void
identify_nodes(SxSystem *self, const GPtrArray *list)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(list), list->len);

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        identify_number(self, node->id);
        identify_number(self, node->kind * SX_N_OPS + node->op);
        identify_number(self, node->value + node->index);
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            identify_number(self, node->operands[i]->id);
    }
    for (guint i = 0; i < list->len; i++)
        identify_number(self, SX_NODES(list)[i]->id);
}

void
sx_system_identify(SxSystem *self)
{
    const SxModel *model = self->model;
    const SxStudy *study = self->study;

    identify_nodes(self, self->rates);
    identify_nodes(self, self->quantities);
    identify_nodes(self, self->triggers);
    identify_nodes(self, self->resets);
    identify_nodes(self, self->noise);
    identify_nodes(self, self->hazards);
    identify_nodes(self, self->changes);
    for (guint k = 0; k < model->n_transitions; k++)
        identify_number(self,
                        model->transitions[k].to * model->n_states + model->transitions[k].from);
    for (guint k = 0; k < model->n_resets; k++) {
        identify_number(self, -1.0 - model->resets[k].condition->op);
        for (guint i = 0; i < model->resets[k].n_assignments; i++)
            identify_number(self, model->resets[k].assignments[i].variable);
    }
    for (guint i = 0; i < model->n_parameters; i++)
        identify_number(self, model->parameters[i].value);
    for (guint i = 0; i < self->dimension; i++) {
        identify_number(self, self->box[i].lo);
        identify_number(self, self->box[i].hi);
        identify_number(self, self->nonnegative[i]);
        identify_number(self, i < model->n_variables && model->variables[i].has_range);
    }
    identify_number(self, study->method.scheme);
    identify_number(self, study->method.step);
    identify_number(self, study->method.interpolated);
    g_byte_array_append(self->identity, (const guint8 *)&study->seed, sizeof study->seed);
}

static gboolean
same_first_start(const SxStudy *a, const SxStudy *b, guint n)
{
    if (a->n_starts == 0 || b->n_starts == 0)
        return a->n_starts == b->n_starts;
    return memcmp(a->starts->state, b->starts->state, n * sizeof(double)) == 0;
}

/* Of two systems with the same equations. */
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
    /* Finding the totals changes nothing that can be seen. */
    return a->identity->len == b->identity->len &&
           memcmp(a->identity->data, b->identity->data, a->identity->len) == 0 &&
           same_level_set((SxSystem *)a, (SxSystem *)b);
}
