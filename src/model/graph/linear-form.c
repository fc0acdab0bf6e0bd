#include "model/graph/linear-form.h"

#include <float.h>
#include <math.h>

/* Deeper parts are taken whole, which bounds the work. */
#define MOST_DEPTH 6

#define ROUNDING (4 * DBL_EPSILON)

static double
add_or_cancel(double a, double b)
{
    return fabs(a + b) <= ROUNDING * fabs(a) && isfinite(a) ? 0 : a + b;
}

static guint
find_part(const SxLinearForm *self, const SxNode *part)
{
    guint k = 0;

    while (k < self->n_terms && self->parts[k] != part)
        k++;
    return k;
}

double
sx_linear_form_weight(const SxLinearForm *self, const SxNode *part)
{
    guint k = find_part(self, part);

    return k < self->n_terms ? self->weights[k] : 0;
}

gboolean
sx_linear_form_add(SxLinearForm *self, const SxLinearForm *other, double factor)
{
    self->constant = add_or_cancel(self->constant, factor * other->constant);
    for (guint j = 0; j < other->n_terms; j++) {
        guint k = find_part(self, other->parts[j]);

        if (k == SX_LINEAR_FORM_TERMS)
            return FALSE;
        if (k == self->n_terms) {
            self->parts[self->n_terms++] = other->parts[j];
            self->weights[k] = 0;
        }
        self->weights[k] = add_or_cancel(self->weights[k], factor * other->weights[j]);
        if (self->weights[k] == 0) {
            self->parts[k] = self->parts[--self->n_terms];
            self->weights[k] = self->weights[self->n_terms];
        }
    }
    return TRUE;
}

static SxLinearForm
read_form(const SxNode *node, const SxRange *parameters, guint depth)
{
    SxLinearForm whole = {0, 1, {node}, {1}}, sum = {0};

    if (node->kind == SX_NODE_CONSTANT)
        return (SxLinearForm){node->value};
    if (node->kind == SX_NODE_PARAMETER && parameters)
        return (SxLinearForm){parameters[node->index].lo};
    if (node->kind != SX_NODE_OP || depth == MOST_DEPTH || node->operands[2] ||
        node->op == SX_OP_CALL ||
        (node->op > SX_OP_DIVIDE && node->op != SX_OP_NEGATE && sx_node_varies(node)))
        return whole;

    SxLinearForm a = read_form(node->operands[0], parameters, depth + 1);
    SxLinearForm b = node->operands[1] ? read_form(node->operands[1], parameters, depth + 1) : sum;
    gboolean linear = FALSE;

    if (node->op == SX_OP_ADD || node->op == SX_OP_SUBTRACT)
        return sx_linear_form_add(&a, &b, node->op == SX_OP_ADD ? 1 : -1) ? a : whole;
    if (a.n_terms + b.n_terms == 0)
        return (SxLinearForm){sx_op_apply(node->op, a.constant, b.constant, 0)};
    if (node->op == SX_OP_NEGATE)
        linear = sx_linear_form_add(&sum, &a, -1);
    else if (node->op == SX_OP_MULTIPLY && a.n_terms == 0)
        linear = sx_linear_form_add(&sum, &b, a.constant);
    else if (node->op == SX_OP_MULTIPLY && b.n_terms == 0)
        linear = sx_linear_form_add(&sum, &a, b.constant);
    else if (node->op == SX_OP_DIVIDE && b.n_terms == 0)
        linear = sx_linear_form_add(&sum, &a, 1 / b.constant);
    return linear ? sum : whole;
}

SxLinearForm
sx_linear_form_read(const SxNode *node, const SxRange *parameters)
{
    return read_form(node, parameters, 0);
}
