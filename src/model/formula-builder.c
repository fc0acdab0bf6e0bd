/* Builds the formulas of formula.h that have no noise. */
#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"
#include "model/system-private.h"

/* How the inputs move along an orbit. */
typedef struct {
    const SxSystem *system;
    const SxNode *const *reduced_rates;
} Motion;

static GPtrArray *
copy_list(GPtrArray *list)
{
    return g_ptr_array_copy(list, NULL, NULL);
}

static GPtrArray *
map_list(SxSystem *system, const GPtrArray *list, SxGraphRule rule)
{
    GPtrArray *images = sx_nodes_new(list->len);

    sx_graph_map(system->graph, SX_NODES(list), list->len, rule, NULL, SX_NODES(images));
    return images;
}

static GPtrArray *
build_jacobian(SxSystem *system, const GPtrArray *rates)
{
    guint n = system->dimension;
    GPtrArray *matrix = sx_nodes_new(n * n);

    sx_derivative_jacobian(system->graph, SX_NODES(rates), n, SX_NODES(matrix));
    return matrix;
}

static GPtrArray *
build_map_jacobian(SxSystem *system)
{
    g_autoptr(GPtrArray) images = sx_map_formula_build_images(system);

    return build_jacobian(system, images);
}

static GPtrArray *
build_delay_jacobian(SxSystem *system)
{
    g_autoptr(GPtrArray) rates = sx_delays_replace_rates(system, system->rates, FALSE);

    return build_jacobian(system, rates);
}

/* div(weight · f), for each of @weights. */
static GPtrArray *
build_divergences(SxSystem *system, const SxNode *const *weights, guint count)
{
    GPtrArray *list = sx_nodes_new(count);

    for (guint k = 0; k < count; k++) {
        const SxNode *sum = sx_graph_constant(system->graph, 0);

        for (guint i = 0; i < system->dimension; i++) {
            const SxNode *term = sx_graph_binary(system->graph, SX_OP_MULTIPLY, weights[k],
                                                 SX_NODES(system->rates)[i]);

            sx_derivative_partial(system->graph, &term, 1, sx_system_variable_node(system, i),
                                  &term);
            sum = sx_graph_binary(system->graph, SX_OP_ADD, sum, term);
        }
        SX_NODES(list)[k] = sum;
    }
    return list;
}

static const SxNode *
read_logs(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer data)
{
    gboolean natural = sx_node_is_op(node, SX_OP_LN);

    if (!(natural || sx_node_is_op(node, SX_OP_LOG10)) || images[0]->kind != SX_NODE_VARIABLE)
        return sx_graph_rebuild(graph, node, images);
    return DIV(sx_graph_input(graph, SX_NODE_LOG, images[0]->index), NUMBER(natural ? 1 : G_LN10));
}

static const SxNode *
compute_logs(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer data)
{
    if (node->kind != SX_NODE_LOG)
        return sx_graph_rebuild(graph, node, images);
    return CALL(LN, sx_graph_input(graph, SX_NODE_VARIABLE, node->index));
}

static const SxNode *
rate_along_flow(SxGraph *graph, const SxNode *input, gpointer data)
{
    const Motion *motion = data;

    if (input->kind == SX_NODE_TIME)
        return NUMBER(1);
    if (input->kind != SX_NODE_VARIABLE && input->kind != SX_NODE_LOG)
        return NULL;

    const SxNode *rate = motion->reduced_rates[input->index];
    gboolean per_capita = motion->system->proportional[input->index];
    if (per_capita == (input->kind == SX_NODE_LOG))
        return rate;
    return sx_graph_binary(graph, per_capita ? SX_OP_MULTIPLY : SX_OP_DIVIDE, rate,
                           sx_system_variable_node(motion->system, input->index));
}

/* By way of the logs, so that the rate of ln x is g even where x underflows. For a map it is
 * the change in one step. */
static GPtrArray *
derive_along_flow(SxSystem *system, const GPtrArray *roots)
{
    if (system->model->is_map)
        return sx_map_formula_build_changes(system, roots);

    g_autoptr(GPtrArray) list = map_list(system, roots, read_logs);
    Motion motion = {system, SX_NODES(system->reduced_rates)};

    sx_derivative_along(system->graph, SX_NODES(list), list->len, rate_along_flow, &motion,
                        SX_NODES(list));
    return map_list(system, list, compute_logs);
}

static GPtrArray *
build_lyapunov(SxSystem *system)
{
    GPtrArray *list = copy_list(system->lyapunov);

    g_ptr_array_extend_and_steal(list, derive_along_flow(system, system->lyapunov));
    return list;
}

static const SxNode *
measure_margin(SxGraph *graph, const SxNode *node, const SxNode *const *margins, gpointer data)
{
    const SxNode *a = node->operands[0];
    const SxNode *b = node->operands[1];

    switch (node->kind == SX_NODE_OP ? node->op : SX_N_OPS) {
    case SX_OP_LESS:
    case SX_OP_LESS_EQUAL:
        return SUB(b, a);
    case SX_OP_GREATER:
    case SX_OP_GREATER_EQUAL:
        return SUB(a, b);
    case SX_OP_AND:
        return sx_graph_op(graph, SX_OP_MIN, margins);
    case SX_OP_OR:
        return sx_graph_op(graph, SX_OP_MAX, margins);
    case SX_OP_NOT:
        return sx_graph_op(graph, SX_OP_NEGATE, margins);
    case SX_OP_IF:
        return sx_graph_if(graph, a, margins[1], margins[2]);
    default:
        return sx_graph_if(graph, node, NUMBER(1), NUMBER(-1));
    }
}

static GPtrArray *
build_region_rates(SxSystem *system)
{
    g_autoptr(GPtrArray) margins = map_list(system, system->regions, measure_margin);

    return derive_along_flow(system, margins);
}

static const SxNode *
unlock(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer modes)
{
    return node->kind == SX_NODE_MODE ? ((const SxNode **)modes)[node->index]
                                      : sx_graph_rebuild(graph, node, images);
}

static GPtrArray *
build_guards(SxSystem *system)
{
    guint count = 0;
    const SxSwitch *switches = sx_system_get_switches(system, &count);
    g_autofree const SxNode **modes = g_new(const SxNode *, count);
    GPtrArray *list = sx_nodes_new(count);

    for (guint j = 0; j < count; j++) {
        sx_graph_map(system->graph, sx_locking_get_guards(system->locking) + j, 1, unlock, modes,
                     SX_NODES(list) + j);
        modes[j] = sx_graph_unary(system->graph, switches[j].staircase ? SX_OP_FLOOR : SX_OP_HEAV,
                                  SX_NODES(list)[j]);
    }
    return list;
}

static GPtrArray *
lock_list(SxSystem *system, const GPtrArray *list)
{
    GPtrArray *locked = sx_nodes_new(list->len);

    sx_locking_run(system->locking, SX_LOCK_KNOWN, SX_NODES(list), list->len, SX_NODES(locked));
    return locked;
}

static GPtrArray *
build_locked_rates(SxSystem *system)
{
    guint n = system->dimension;
    guint m = 0;
    g_autoptr(GPtrArray) rates = sx_delays_replace_rates(system, system->reduced_rates, TRUE);
    GPtrArray *list = lock_list(system, rates);
    const SxNode *const *guards = sx_locking_get_guards(system->locking);

    sx_system_get_switches(system, &m);
    g_ptr_array_set_size(list, (int)(n + 2 * m));
    for (guint j = 0; j < m; j++)
        SX_NODES(list)[n + j] = guards[j];
    sx_derivative_along(system->graph, guards, m, rate_along_flow,
                        &(Motion){system, SX_NODES(list)}, SX_NODES(list) + n + m);
    sx_pulses_add_arguments(system, list, n + m);
    sx_system_find_levels(system);
    g_ptr_array_extend_and_steal(list, lock_list(system, system->level_rates));
    return list;
}

GPtrArray *
sx_formula_build(SxSystem *system, SxFormula formula)
{
    switch (formula) {
    case SX_FORMULA_RATES:
        return copy_list(system->rates);
    case SX_FORMULA_JACOBIAN:
        return build_jacobian(system, system->rates);
    case SX_FORMULA_REDUCED_RATES:
        return copy_list(system->reduced_rates);
    case SX_FORMULA_REDUCED_JACOBIAN:
        return build_jacobian(system, system->reduced_rates);
    case SX_FORMULA_DIVERGENCE:
        return build_divergences(system, (const SxNode *[]){sx_graph_constant(system->graph, 1)},
                                 1);
    case SX_FORMULA_QUANTITIES:
        return map_list(system, system->quantities, read_logs);
    case SX_FORMULA_QUANTITY_RATES:
        return derive_along_flow(system, system->quantities);
    case SX_FORMULA_CONTOURS:
        return copy_list(system->contours);
    case SX_FORMULA_REGIONS:
        return map_list(system, system->regions, measure_margin);
    case SX_FORMULA_REGION_RATES:
        return build_region_rates(system);
    case SX_FORMULA_LYAPUNOV:
        return build_lyapunov(system);
    case SX_FORMULA_DULAC:
        return build_divergences(system, SX_NODES(system->dulac), system->dulac->len);
    case SX_FORMULA_GUARDS:
        return build_guards(system);
    case SX_FORMULA_TRIGGERS:
        return copy_list(system->triggers);
    case SX_FORMULA_RESETS:
        return copy_list(system->resets);
    case SX_FORMULA_MAP:
        return sx_map_formula_build_images(system);
    case SX_FORMULA_MAP_JACOBIAN:
        return build_map_jacobian(system);
    case SX_FORMULA_DELAYS:
        return copy_list(system->delays);
    case SX_FORMULA_DELAY_JACOBIAN:
        return build_delay_jacobian(system);
    case SX_FORMULA_HISTORY:
        return copy_list(system->histories);
    case SX_FORMULA_LOCKED_RATES:
        return build_locked_rates(system);
    case SX_FORMULA_TAYLOR:
        return copy_list(system->taylor_nodes);
    case SX_FORMULA_LOCKED_TRIGGERS:
        return lock_list(system, system->triggers);
    default:
        return sx_noise_formula_build(system, formula);
    }
}
