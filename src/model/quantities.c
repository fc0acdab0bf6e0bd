#include "model/quantities.h"

#include "model/evaluate.h"
#include "model/system-private.h"
#include "model/tape/evaluator.h"

static GArray *
list_values(SxSystem *system, const double *state, gboolean constant)
{
    const SxModel *model = system->model;
    GArray *list = g_array_new(FALSE, FALSE, sizeof(SxNamedValue));
    g_autoptr(SxEvaluator) evaluator = NULL;
    g_autofree double *values = g_new(double, model->n_quantities);

    for (guint k = 0; k < model->n_quantities; k++) {
        guint reads = SX_NODES(system->quantities)[k]->reads;

        if (constant ? reads != SX_READS(SX_NODE_PARAMETER) : !(reads & SX_READS(SX_NODE_VARIABLE)))
            continue;
        if (!evaluator) {
            evaluator = sx_evaluator_new(system, SX_FORMULA_QUANTITIES, 1);
            sx_evaluator_at(evaluator, 0, state, values);
        }
        g_array_append_vals(list, &(SxNamedValue){&model->quantities[k], values[k]}, 1);
    }
    return list;
}

GArray *
sx_quantities_list(SxSystem *system, const double *state)
{
    return list_values(system, state, FALSE);
}

/* In a switching environment the system holds only the first state's values. */
GArray *
sx_quantities_list_constants(SxSystem *system)
{
    g_autofree double *zeros = g_new0(double, system->dimension);
    GArray *list = list_values(system, zeros, TRUE);

    for (guint k = list->len; system->model->n_states > 0 && k-- > 0;) {
        if (sx_expr_reads(g_array_index(list, SxNamedValue, k).definition->body, system->model,
                          SX_EXPR_STATE))
            g_array_remove_index(list, k);
    }
    return list;
}
