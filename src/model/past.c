#include "model/past.h"

#include "model/evaluate.h"

static double
default_start(const SxModel *model, const double *state, guint index)
{
    const SxVariable *variable = &model->variables[index];
    const SxExpr *formula = variable->source ? variable->source : variable->history;

    return formula ? sx_expr_evaluate(formula, model, state) : 0;
}

void
sx_start_complete(SxStart *start, const SxModel *model)
{
    for (guint i = 0; start->formulas && i < model->n_variables; i++) {
        const SxVariable *variable = &model->variables[i];

        if (!start->formulas[i] && (variable->source || variable->history))
            start->state[i] = default_start(model, start->state, i);
    }
}

gboolean
sx_start_may_omit(const SxModel *model, const double *state, guint variable)
{
    return state[variable] == default_start(model, state, variable);
}

void
sx_state_make_past_constant(double *state, const SxModel *model)
{
    for (guint i = model->n_variables - model->n_delayed; i < model->n_variables; i++)
        state[i] = default_start(model, state, i);
}
