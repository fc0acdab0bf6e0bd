#include "model/past.h"

#include "model/evaluate.h"

static double
default_start(const SxModel *model, const double *state, guint index)
{
    const SxVariable *variable = &model->variables[index];
    const SxExpr *formula = variable->source ? variable->source : variable->history;

    return formula ? sx_expr_evaluate(formula, model, state) : 0;
}

/* Fills in the variables from @first on that @given, which may be NULL, has no formula for. A
 * delayed quantity may read a delayed value that comes later, so it goes on until none changes. */
static void
fill_in(double *state, const SxModel *model, guint first, const SxExpr *const *given)
{
    gboolean changed = TRUE;

    for (guint pass = 0; changed && pass <= model->n_delayed; pass++) {
        changed = FALSE;
        for (guint i = first; i < model->n_variables; i++) {
            if ((given && given[i]) || !(model->variables[i].source || model->variables[i].history))
                continue;

            double value = default_start(model, state, i);
            changed |= value != state[i];
            state[i] = value;
        }
    }
}

void
sx_start_complete(SxStart *start, const SxModel *model)
{
    if (start->formulas)
        fill_in(start->state, model, 0, start->formulas);
}

gboolean
sx_start_may_omit(const SxModel *model, const double *state, guint variable)
{
    return state[variable] == default_start(model, state, variable);
}

void
sx_state_make_past_constant(double *state, const SxModel *model)
{
    fill_in(state, model, model->n_variables - model->n_delayed, NULL);
}
