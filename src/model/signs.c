/* Which variables are amounts, so that their negative values mean nothing. That none can turn
 * negative is not enough: x' = 1 − x² has a rest point at −1 that a student wants to see. So the
 * model must also look like one of populations, and must not be symmetric about 0. */
#include "model/bounds.h"
#include "model/interval-evaluator.h"
#include "model/system-private.h"
#include "model/terms.h"

typedef enum {
    EVEN,
    ODD,
    NEITHER,
} Parity;

static Parity
find_parity(const SxNode *node, const Parity *parities)
{
    Parity a = parities[node->operands[0]->id];
    Parity b = node->operands[1] ? parities[node->operands[1]->id] : a;

    if (a == NEITHER || b == NEITHER)
        return NEITHER;

    switch (node->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
    case SX_OP_NEGATE:
    case SX_OP_SIGN:
    case SX_OP_SIN:
    case SX_OP_TAN:
    case SX_OP_ATAN:
    case SX_OP_SINH:
    case SX_OP_TANH:
    case SX_OP_ERF:
        return a == b ? a : NEITHER;
    case SX_OP_MULTIPLY:
    case SX_OP_DIVIDE:
        return a == b ? EVEN : ODD;
    case SX_OP_ABS:
    case SX_OP_COS:
    case SX_OP_COSH:
        return EVEN;
    case SX_OP_IF:
        return a == EVEN && b == parities[node->operands[2]->id] ? b : NEITHER;
    default:
        return a == EVEN && b == EVEN ? EVEN : NEITHER;
    }
}

/* Whether the flow stays the same when @variable changes sign, or all do if there is none such. */
static gboolean
is_symmetric(const SxSystem *self, const GPtrArray *order, guint variable)
{
    guint n = self->document->n_variables;
    g_autofree Parity *parities = g_new0(Parity, sx_graph_size(self->graph));

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (node->kind == SX_NODE_OP)
            parities[node->id] = find_parity(node, parities);
        else if (node->kind == SX_NODE_VARIABLE && (variable == n || node->index == variable))
            parities[node->id] = ODD;
    }
    for (guint i = 0; i < n; i++) {
        if (parities[SX_NODES(self->rates)[i]->id] != (variable == n || i == variable ? ODD : EVEN))
            return FALSE;
    }
    return TRUE;
}

/* Whether the variable is lost by meeting another, as S is by β S I. If @to_another, some variable
 * must gain by the same term. */
static gboolean
loses_by_contact(const SxExpansion *expansion, guint variable, gboolean to_another)
{
    const GArray *sum = expansion->sums->pdata[variable];
    guint64 own = (guint64)1 << variable;

    for (guint k = 0; k < sum->len; k++) {
        const SxTerm *term = &g_array_index(sum, SxTerm, k);

        if (!(term->coefficient.value < 0 && (term->factors & own) && term->reads != own))
            continue;
        for (guint j = 0; j < expansion->sums->len; j++) {
            const SxTerm *gain = sx_terms_find(expansion->sums->pdata[j], term->key);

            if (!to_another || (gain && gain->coefficient.value > 0))
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean
reads_others(const SxSystem *self, guint variable)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(self->rates) + variable, 1);

    for (guint k = 0; k < order->len; k++) {
        if (SX_NODES(order)[k]->kind == SX_NODE_VARIABLE && SX_NODES(order)[k]->index != variable)
            return TRUE;
    }
    return FALSE;
}

/* As a saturating term such as x/(k + x) has. */
static gboolean
has_gap_below_zero(const SxSystem *self)
{
    guint n = self->document->n_variables;
    g_autoptr(SxIntervalEvaluator) rates =
        sx_interval_evaluator_new_for_nodes(self->graph, SX_NODES(self->rates), n, self->document);
    g_autofree SxInterval *box = g_new(SxInterval, self->dimension);
    guint rough[2] = {0, 0};

    for (guint above = 0; above < 2; above++) {
        for (guint i = 0; i < self->dimension; i++)
            box[i] = sx_interval(above && self->population[i] ? 1e-30 : -1e30, 1e30);
        sx_interval_evaluator_run(rates, sx_interval(0, 0), box);
        for (guint i = 0; i < n; i++)
            rough[above] += sx_interval_evaluator_output(rates, i).rough;
    }
    return rough[0] > rough[1];
}

/* A normal form has a parameter that changes sign, and an exercise often has none at all. */
static gboolean
has_only_rate_constants(const SxDocument *document)
{
    for (guint k = 0; k < document->n_parameters; k++) {
        if (document->parameters[k].range.lo < 0)
            return FALSE;
    }
    return document->n_parameters > 0;
}

/* As the logistic x (1 − x/K) is. */
static gboolean
has_density_dependence(const SxSystem *self, const GPtrArray *order)
{
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (sx_node_is_op(node, SX_OP_MULTIPLY) && node->operands[0] != node->operands[1] &&
            (node->operands[0]->reads & node->operands[1]->reads & SX_READS(SX_NODE_VARIABLE)) &&
            !sx_node_is_op(node->operands[1], SX_OP_MULTIPLY))
            return TRUE;
    }
    for (guint i = 0; i < self->document->n_variables; i++) {
        if (self->proportional[i])
            return TRUE;
    }
    return FALSE;
}

static gboolean
looks_like_populations(const SxSystem *self, const GPtrArray *order, const SxExpansion *expansion)
{
    for (guint i = 0; i < self->document->n_variables; i++) {
        if ((expansion && loses_by_contact(expansion, i, !self->population[i])) ||
            (self->proportional[i] && reads_others(self, i)))
            return TRUE;
    }
    return (has_only_rate_constants(self->document) && has_density_dependence(self, order)) ||
           has_gap_below_zero(self);
}

static gboolean
cannot_fall_below_zero(const SxSystem *self, const gboolean *signs, guint variable)
{
    const SxNode *rate = SX_NODES(self->rates)[variable];
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, &rate, 1);
    g_autofree SxRange *ranges = g_new0(SxRange, self->dimension);

    for (guint i = 0; i < self->dimension; i++)
        ranges[i] = (SxRange){signs[i] ? 0 : -INFINITY, INFINITY};
    ranges[variable] = (SxRange){0, 0};

    g_autofree SxRange *bounds = sx_bounds_find(self->graph, order, ranges, self->parameters);
    return !(bounds[rate->id].lo < 0);
}

static gboolean
starts_below_zero(const SxDocument *document, guint variable)
{
    for (guint k = 0; k < document->n_starts; k++) {
        if (document->starts[k].state[variable] < 0)
            return TRUE;
    }
    return FALSE;
}

/* A variable that is consumed counts even if a harvest, or a term such as N − S − I, could take it
 * below 0. */
void
sx_signs_classify(SxSystem *self)
{
    guint n = self->document->n_variables;
    g_autoptr(SxExpansion) expansion =
        n <= SX_TERM_VARIABLES ? sx_expansion_new(self, NULL, 0) : NULL;
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(self->rates), n);
    g_autofree gboolean *consumed = g_new0(gboolean, n);
    gboolean *signs = self->nonnegative;

    for (guint i = 0; expansion && i < n; i++)
        consumed[i] = loses_by_contact(expansion, i, TRUE);
    if (!looks_like_populations(self, order, expansion) || is_symmetric(self, order, n))
        return;

    for (guint i = 0; i < n; i++)
        signs[i] = !starts_below_zero(self->document, i) &&
                   !(expansion && is_symmetric(self, order, i) && !consumed[i]);
    for (gboolean struck = TRUE; struck;) {
        struck = FALSE;
        for (guint i = 0; i < n; i++) {
            if (signs[i] && !consumed[i] && !self->proportional[i] &&
                !cannot_fall_below_zero(self, signs, i)) {
                signs[i] = FALSE;
                struck = TRUE;
            }
        }
    }
}
