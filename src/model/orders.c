#include "model/orders.h"

#include <string.h>

guint
sx_variable_count_primes(const SxVariable *variable)
{
    return variable->source ? 0 : (guint)strspn(variable->name + strcspn(variable->name, "'"), "'");
}

gboolean
sx_variable_is_lower_derivative(const SxModel *model, guint variable)
{
    const SxExpr *rate = model->variables[variable].rate;

    return rate->kind == SX_EXPR_VARIABLE &&
           sx_variable_count_primes(&model->variables[rate->index]) ==
               sx_variable_count_primes(&model->variables[variable]) + 1 &&
           g_str_has_prefix(rate->name, model->variables[variable].name) &&
           strlen(rate->name) == strlen(model->variables[variable].name) + 1;
}
