/* The delayed values of a system.
 *
 * Each is a variable d that trails its source s by a delay τ. Its rate in the system is (s − d)/τ.
 * No orbit follows that rate, but it has the right equilibria, and a total that it conserves is one
 * that the delay equation conserves, with τ d for the integral of s over the delay. */
#include "model/evaluate.h"
#include "model/graph/shorthand.h"
#include "model/system-private.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean
is_constant(const SxExpr *delay, const SxModel *model)
{
    return !sx_expr_reads(delay, model, SX_EXPR_VARIABLE) &&
           !sx_expr_reads(delay, model, SX_EXPR_TIME) &&
           !sx_expr_reads(delay, model, SX_EXPR_STATE);
}

gboolean
sx_system_assemble_delays(SxSystem *self, SxLowering *lowering, GError **error)
{
    const SxModel *model = self->model;
    SxGraph *graph = self->graph;
    guint m = sx_model_has_delays(model) ? model->n_delayed : 0, first = model->n_variables - m;

    g_ptr_array_set_size(self->delays, (int)(2 * m));
    self->delay_values = sx_arena_new(&self->arena, double, m);
    for (guint k = 0; k < m; k++) {
        const SxVariable *variable = &model->variables[first + k];
        const SxNode *delay = sx_lowering_run(lowering, variable->delay);
        const SxNode **rate = SX_NODES(self->rates) + first + k;
        gboolean constant = is_constant(variable->delay, model);
        double value = constant ? sx_expr_evaluate(variable->delay, model, NULL) : NAN;

        if (constant && !(value >= 0 && isfinite(value))) {
            sx_source_error_set(error, SX_SOURCE_ERROR_MEANING, variable->delay->span,
                                value < 0 ? _("the delay in “%s” is negative, and the future is "
                                              "not known")
                                          : _("the delay in “%s” is not a finite number"),
                                variable->name);
            return FALSE;
        }
        SX_NODES(self->delays)[k] = sx_lowering_run(lowering, variable->source);
        SX_NODES(self->delays)[m + k] = delay;
        self->delay_values[k] = value;
        if (value > 0 && !sx_node_varies(delay))
            *rate = DIV(*rate, delay);
        else if (value > 0)
            *rate = DIV(*rate, CALL(SQRT, ADD(MUL(delay, delay), NUMBER(1e-24 * value * value))));
    }
    for (guint i = 0; m > 0 && i < first; i++) {
        const SxExpr *history = model->variables[i].history;

        sx_nodes_add(self->histories, history ? sx_lowering_run(lowering, history) : NUMBER(0));
    }
    return TRUE;
}

const double *
sx_system_get_delays(const SxSystem *self)
{
    return self->delay_values;
}

GPtrArray *
sx_delays_replace_rates(const SxSystem *self, GPtrArray *rates, gboolean by_slopes)
{
    GPtrArray *list = g_ptr_array_copy(rates, NULL, NULL);
    guint m = self->delays->len / 2;

    for (guint k = 0; k < m; k++)
        SX_NODES(list)
    [self->model->n_variables - m + k] =
        by_slopes ? sx_graph_input(self->graph, SX_NODE_STEP, 1 + self->model->n_sources + k)
                  : SX_NODES(self->delays)[k];
    return list;
}
