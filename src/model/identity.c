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
    const SxDocument *document = self->document;

    identify_nodes(self, self->rates);
    identify_nodes(self, self->quantities);
    identify_nodes(self, self->triggers);
    identify_nodes(self, self->resets);
    identify_nodes(self, self->noise);
    identify_nodes(self, self->hazards);
    identify_nodes(self, self->changes);
    for (guint k = 0; k < document->n_transitions; k++)
        identify_number(self, document->transitions[k].to * document->n_states +
                                  document->transitions[k].from);
    for (guint k = 0; k < document->n_resets; k++) {
        identify_number(self, -1.0 - document->resets[k].condition->op);
        for (guint i = 0; i < document->resets[k].n_assignments; i++)
            identify_number(self, document->resets[k].assignments[i].variable);
    }
    for (guint i = 0; i < document->n_parameters; i++)
        identify_number(self, document->parameters[i].value);
    for (guint i = 0; i < self->dimension; i++) {
        identify_number(self, self->box[i].lo);
        identify_number(self, self->box[i].hi);
        identify_number(self, self->nonnegative[i]);
        identify_number(self, i < document->n_variables && document->variables[i].has_range);
    }
    identify_number(self, document->method.scheme);
    identify_number(self, document->method.step);
    identify_number(self, document->method.interpolated);
    g_byte_array_append(self->identity, (const guint8 *)&document->seed, sizeof document->seed);
}

static gboolean
same_first_start(const SxDocument *a, const SxDocument *b)
{
    if (a->n_starts == 0 || b->n_starts == 0)
        return a->n_starts == b->n_starts;
    return memcmp(a->starts->state, b->starts->state, a->n_variables * sizeof(double)) == 0;
}

/* Of two systems with the same equations. */
static gboolean
same_level_set(SxSystem *a, SxSystem *b)
{
    if (same_first_start(a->document, b->document))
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
