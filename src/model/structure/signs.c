/* Which variables are amounts, so that their negative values mean nothing. That none can turn
 * negative is not enough: x' = 1 − x² has a rest point at −1 that a student wants to see. So the
 * model must also look like one of populations, and must not be symmetric about 0. */
#include "model/graph/bounds.h"
#include "model/graph/terms.h"
#include "model/system-private.h"
#include "model/tape/interval-evaluator.h"

#define SMALL_NUMBER 10
#define LARGE_NUMBER 100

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

/* Whether the flow is symmetric under a change of sign of @variable, or of all if that is n. */
static gboolean
is_symmetric(const SxSystem *self, const GPtrArray *order, guint variable)
{
    guint n = self->model->n_variables;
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

typedef enum {
    LOSS_BY_CONTACT = 1 << 0, /* with another variable, as in −β S I */
    LOSS_TO_ANOTHER = 1 << 1, /* which gains by the same term */
    CONSUMED = 1 << 2,        /* both in one term */
} Losses;

/* Whether the variable loses only in proportion to itself, but for a constant harvest or for the
 * linear terms of a supply such as w (N − S − I). */
static gboolean
is_compartment(const SxExpansion *expansion, guint variable)
{
    const GArray *sum = expansion->sums->pdata[variable];
    const SxTerm *constant = sx_terms_find(sum, 0);

    for (guint k = 0; k < sum->len; k++) {
        const SxTerm *term = &g_array_index(sum, SxTerm, k);

        if (term->coefficient.value < 0 && term->reads && !(term->factors >> variable & 1) &&
            !(term->linear && constant && constant->coefficient.value > 0))
            return FALSE;
    }
    return TRUE;
}

static Losses
find_losses(const SxExpansion *expansion, guint variable)
{
    const GArray *sum = expansion->sums->pdata[variable];
    guint64 own = (guint64)1 << variable;
    Losses losses = 0;

    for (guint k = 0; k < sum->len; k++) {
        const SxTerm *term = &g_array_index(sum, SxTerm, k);

        if (!(term->coefficient.value < 0 && (term->factors & own)))
            continue;
        losses |= term->reads != own ? LOSS_BY_CONTACT : 0;
        for (guint j = 0; j < expansion->sums->len; j++) {
            const SxTerm *gain = sx_terms_find(expansion->sums->pdata[j], term->key);

            if (gain && gain->coefficient.value > 0 && is_compartment(expansion, variable) &&
                is_compartment(expansion, j))
                losses |= term->reads != own ? CONSUMED : LOSS_TO_ANOTHER;
        }
    }
    return losses;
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
    guint n = self->model->n_variables;
    g_autoptr(SxIntervalEvaluator) rates =
        sx_interval_evaluator_new_for_nodes(self->graph, SX_NODES(self->rates), n, self->model);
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

/* An exercise from a book on dynamics has no parameters, and only small whole numbers. */
static gboolean
is_exercise(const GPtrArray *order)
{
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (node->kind == SX_NODE_PARAMETER ||
            (node->kind == SX_NODE_CONSTANT &&
             (node->value != floor(node->value) || fabs(node->value) > SMALL_NUMBER)))
            return FALSE;
    }
    return TRUE;
}

/* A normal form has a parameter that changes sign. A model of amounts has rate constants, or large
 * numbers, or patches. */
static gboolean
has_constants_of_amounts(const SxModel *model, const GPtrArray *order)
{
    for (guint k = 0; k < model->n_parameters; k++) {
        if (model->parameters[k].range.lo < 0)
            return FALSE;
    }
    for (guint k = 0; k < order->len; k++) {
        if (SX_NODES(order)[k]->kind == SX_NODE_CONSTANT &&
            SX_NODES(order)[k]->value >= LARGE_NUMBER)
            return TRUE;
    }
    return model->n_parameters > 0 || model->variables[model->n_variables - 1].repeats;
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
    for (guint i = 0; i < self->model->n_variables; i++) {
        if (self->proportional[i])
            return TRUE;
    }
    return FALSE;
}

static gboolean
looks_like_populations(const SxSystem *self, const GPtrArray *order, const Losses *losses)
{
    gboolean interacts = FALSE, all_proportional = TRUE, has_losses = FALSE;

    for (guint i = 0; i < self->model->n_variables; i++) {
        if (losses[i] & CONSUMED)
            return TRUE;
        interacts |= self->proportional[i] && reads_others(self, i);
        all_proportional &= self->proportional[i];
        has_losses |= losses[i] && self->population[i];
    }
    if ((interacts && all_proportional) || has_gap_below_zero(self))
        return TRUE;
    return !is_exercise(order) &&
           (interacts || has_losses ||
            (has_constants_of_amounts(self->model, order) && has_density_dependence(self, order)));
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
starts_below_zero(const SxStudy *study, guint variable)
{
    for (guint k = 0; k < study->n_starts; k++) {
        if (study->starts[k].state[variable] < 0)
            return TRUE;
    }
    return FALSE;
}

/* A map's populations are amounts, unless it is symmetric, or is a normal form whose parameter
 * changes sign. */
static void
classify_map(SxSystem *self, const GPtrArray *order)
{
    guint n = self->model->n_variables;
    gboolean signed_parameter = FALSE, grows_exponentially = FALSE;

    for (guint k = 0; k < self->model->n_parameters; k++)
        signed_parameter |= self->model->parameters[k].range.lo < 0;
    for (guint k = 0; k < order->len; k++)
        grows_exponentially |= sx_node_is_op(order->pdata[k], SX_OP_EXP);
    if ((signed_parameter && !grows_exponentially) || is_symmetric(self, order, n))
        return;
    for (guint i = 0; i < n; i++)
        self->nonnegative[i] = self->population[i] && !starts_below_zero(self->study, i) &&
                               !(n <= SX_TERM_VARIABLES && is_symmetric(self, order, i));
}

/* A variable that is consumed counts even if a harvest, or a term such as N − S − I, could take it
 * below 0. */
void
sx_signs_classify(SxSystem *self)
{
    guint n = self->model->n_variables;
    g_autoptr(SxExpansion) expansion =
        n <= SX_TERM_VARIABLES ? sx_expansion_new(self, NULL, 0) : NULL;
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(self->rates), n);
    g_autofree Losses *losses = g_new0(Losses, n);
    gboolean *signs = self->nonnegative;
    Losses all = 0;

    for (guint i = 0; expansion && i < n; i++)
        all |= losses[i] = find_losses(expansion, i);
    if (self->model->is_map && !(all & CONSUMED)) {
        classify_map(self, order);
        return;
    }

    /* An epidemic with β S I/(S + I) is symmetric too. */
    if (!looks_like_populations(self, order, losses) ||
        (!(all & CONSUMED) && is_symmetric(self, order, n)))
        return;

    for (guint i = 0; i < n; i++)
        signs[i] = !starts_below_zero(self->study, i) &&
                   !(expansion && is_symmetric(self, order, i) && !(losses[i] & CONSUMED));
    for (gboolean struck = TRUE; struck;) {
        struck = FALSE;
        for (guint i = 0; i < n; i++) {
            if (signs[i] && !(losses[i] & CONSUMED) && !self->proportional[i] &&
                !cannot_fall_below_zero(self, signs, i)) {
                signs[i] = FALSE;
                struck = TRUE;
            }
        }
    }
}
