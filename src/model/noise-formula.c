/* The formulas of a system of paths. G is the matrix of the noise's coefficients. */
#include "model/derivative.h"
#include "model/system-private.h"

#include <math.h>

static const SxNode *
coefficient(const SxSystem *system, guint variable, guint source, gboolean reduced)
{
    const SxNode *node = sx_system_noise_row(system, variable)[source];

    return reduced ? sx_faces_reduce(system, node, variable) : node;
}

/* G · weights. */
static GPtrArray *
mix(const SxSystem *system, const GPtrArray *weights, gboolean reduced)
{
    GPtrArray *list = sx_nodes_new(system->document->n_variables);

    for (guint i = 0; i < list->len; i++) {
        const SxNode *sum = sx_graph_constant(system->graph, 0);

        for (guint j = 0; j < weights->len; j++)
            sum = sx_graph_add_product(system->graph, sum, coefficient(system, i, j, reduced),
                                       SX_NODES(weights)[j]);
        SX_NODES(list)[i] = sum;
    }
    return list;
}

static GPtrArray *
mix_increments(const SxSystem *system, gboolean reduced)
{
    g_autoptr(GPtrArray) increments = sx_nodes_new(system->document->n_sources);

    for (guint j = 0; j < increments->len; j++)
        SX_NODES(increments)[j] = sx_graph_input(system->graph, SX_NODE_STEP, 1 + j);
    return mix(system, increments, reduced);
}

static const SxNode *
follow_vector(SxGraph *graph, const SxNode *input, gpointer data)
{
    const GPtrArray *vector = data;

    return input->kind == SX_NODE_VARIABLE && input->index < vector->len
               ? SX_NODES(vector)[input->index]
               : NULL;
}

static GPtrArray *
derive_along(const SxSystem *system, const GPtrArray *list, GPtrArray *direction)
{
    GPtrArray *derivatives = sx_nodes_new(list->len);

    sx_derivative_along(system->graph, SX_NODES(list), list->len, follow_vector, direction,
                        SX_NODES(derivatives));
    return derivatives;
}

static void
add_scaled(const SxSystem *system, GPtrArray *sums, const SxNode *factor, const GPtrArray *terms)
{
    const SxNode **sum = SX_NODES(sums);

    for (guint i = 0; i < sums->len; i++)
        sum[i] = sx_graph_add_product(system->graph, sum[i], factor, SX_NODES(terms)[i]);
}

/* The drift comes last, since it takes longest, and the rest of a sum can be ready meanwhile. */
static GPtrArray *
add_drift(const SxSystem *system, GPtrArray *step)
{
    add_scaled(system, step, sx_graph_input(system->graph, SX_NODE_STEP, 0), system->rates);
    return step;
}

/* Where a noise has vanished its slope may be infinite, as that of √x is, and must not count. */
static GPtrArray *
derive_noise_along(const SxSystem *system, const GPtrArray *noise, GPtrArray *direction)
{
    GPtrArray *slopes = derive_along(system, noise, direction);
    const SxNode **slope = SX_NODES(slopes);

    for (guint i = 0; i < slopes->len; i++) {
        if (system->population[i] && !system->proportional[i])
            slope[i] = sx_graph_if(system->graph, sx_system_variable_node(system, i), slope[i],
                                   sx_graph_constant(system->graph, 0));
    }
    return slopes;
}

static void
add_correction(const SxSystem *system, GPtrArray *step, const SxNode *factor, GPtrArray *noise)
{
    g_autoptr(GPtrArray) terms = derive_noise_along(system, noise, noise);

    add_scaled(system, step, factor, terms);
}

static gboolean
reads_other_variable(const SxSystem *system, const SxNode *root, guint variable)
{
    g_autoptr(GPtrArray) nodes = sx_graph_reach(system->graph, &root, 1);

    for (guint k = 0; k < nodes->len; k++) {
        if (SX_NODES(nodes)[k]->kind == SX_NODE_VARIABLE && SX_NODES(nodes)[k]->index != variable)
            return TRUE;
    }
    return FALSE;
}

/* Whether each variable has at most one source, whose coefficient reads no other variable. */
static gboolean
find_own_sources(const SxSystem *system, guint *sources)
{
    for (guint i = 0; i < system->document->n_variables; i++) {
        guint count = 0;

        for (guint j = 0; j < system->document->n_sources; j++) {
            const SxNode *node = coefficient(system, i, j, FALSE);

            if (sx_node_is_constant(node, 0))
                continue;
            if (count++ > 0 || reads_other_variable(system, node, i))
                return FALSE;
            sources[i] = j;
        }
    }
    return system->document->n_sources > 0;
}

/* G (ΔW + ½ G′ (ΔW² − h)) for each variable by itself, in half the general form's instructions. */
static GPtrArray *
build_separate_milstein_step(const SxSystem *system, const guint *sources)
{
    SxGraph *graph = system->graph;
    GPtrArray *step = sx_nodes_new(system->document->n_variables);
    g_autoptr(GPtrArray) halves = sx_nodes_new(step->len);

    for (guint i = 0; i < step->len; i++) {
        SX_NODES(step)[i] = coefficient(system, i, sources[i], FALSE);
        SX_NODES(halves)[i] = sx_graph_constant(graph, 0.5);
    }

    g_autoptr(GPtrArray) half_slopes = derive_noise_along(system, step, halves);
    for (guint i = 0; i < step->len; i++) {
        const SxNode *increment = sx_graph_input(graph, SX_NODE_STEP, 1 + sources[i]);
        const SxNode *excess = sx_graph_binary(
            graph, SX_OP_SUBTRACT, sx_graph_binary(graph, SX_OP_MULTIPLY, increment, increment),
            sx_graph_input(graph, SX_NODE_STEP, 0));

        SX_NODES(step)
        [i] = sx_graph_binary(
            graph, SX_OP_MULTIPLY, SX_NODES(step)[i],
            sx_graph_add_product(graph, increment, SX_NODES(half_slopes)[i], excess));
    }
    return add_drift(system, step);
}

/* Adds ½ Σ (Gⱼ·∇)Gₖ (ΔWⱼ ΔWₖ − δⱼₖ h), which is all of the second order if the noises commute. */
static GPtrArray *
build_general_milstein_step(const SxSystem *system)
{
    SxGraph *graph = system->graph;
    GPtrArray *step = mix_increments(system, FALSE);
    g_autoptr(GPtrArray) noise = mix_increments(system, FALSE);
    const SxNode *against = sx_graph_binary(graph, SX_OP_MULTIPLY, sx_graph_constant(graph, -0.5),
                                            sx_graph_input(graph, SX_NODE_STEP, 0));

    add_correction(system, step, sx_graph_constant(graph, 0.5), noise);
    for (guint j = 0; j < system->document->n_sources; j++) {
        for (guint i = 0; i < noise->len; i++)
            SX_NODES(noise)[i] = coefficient(system, i, j, FALSE);
        add_correction(system, step, against, noise);
    }
    return add_drift(system, step);
}

static GPtrArray *
build_milstein_step(const SxSystem *system)
{
    g_autofree guint *sources = g_new0(guint, system->document->n_variables);

    return find_own_sources(system, sources) ? build_separate_milstein_step(system, sources)
                                             : build_general_milstein_step(system);
}

static GPtrArray *
build_variances(const SxSystem *system, gboolean reduced)
{
    GPtrArray *list = sx_nodes_new(system->document->n_variables);

    for (guint i = 0; i < list->len; i++) {
        const SxNode *sum = sx_graph_constant(system->graph, 0);

        for (guint j = 0; j < system->document->n_sources; j++) {
            const SxNode *sigma = coefficient(system, i, j, reduced);
            sum = sx_graph_add_product(system->graph, sum, sigma, sigma);
        }
        SX_NODES(list)[i] = sum;
    }
    return list;
}

static GPtrArray *
build_log_step(const SxSystem *system)
{
    GPtrArray *list = build_variances(system, TRUE);

    for (guint i = 0; i < list->len; i++) {
        const SxNode *ito = sx_graph_constant(system->graph, system->proportional[i] ? -0.5 : 0);
        const SxNode **entry = SX_NODES(list) + i;

        *entry =
            sx_graph_add_product(system->graph, SX_NODES(system->reduced_rates)[i], ito, *entry);
    }
    g_ptr_array_extend_and_steal(list, mix_increments(system, TRUE));
    return list;
}

/* Broadie, Glasserman and Kou: a path that is seen only after each step meets a level that is
 * raised by −ζ(½)/√(2π) deviations of a step as often as the whole path meets the true one. */
static GPtrArray *
build_step_triggers(const SxSystem *system)
{
    SxGraph *graph = system->graph;
    GPtrArray *list = g_ptr_array_copy(system->triggers, NULL, NULL);
    g_autoptr(GPtrArray) variances = build_variances(system, FALSE);

    for (guint i = 0; i < variances->len; i++) {
        const SxNode **too_rare = SX_NODES(list) + system->document->n_resets + i;
        const SxNode *deviation =
            sx_graph_unary(graph, SX_OP_SQRT,
                           sx_graph_binary(graph, SX_OP_MULTIPLY, SX_NODES(variances)[i],
                                           sx_graph_input(graph, SX_NODE_STEP, 0)));

        if (sx_node_is_op(*too_rare, SX_OP_LESS_EQUAL))
            *too_rare =
                sx_graph_binary(graph, SX_OP_LESS_EQUAL, (*too_rare)->operands[0],
                                sx_graph_add_product(graph, (*too_rare)->operands[1],
                                                     sx_graph_constant(graph, 0.5826), deviation));
    }
    return list;
}

static GPtrArray *
mix_arbitrarily(const SxSystem *system, double pitch)
{
    g_autoptr(GPtrArray) weights = sx_nodes_new(system->document->n_sources);

    for (guint j = 0; j < weights->len; j++)
        SX_NODES(weights)[j] = sx_graph_constant(system->graph, sin(pitch * (j + 1) * (j + 2)));
    return mix(system, weights, FALSE);
}

static GPtrArray *
build_bracket(const SxSystem *system)
{
    g_autoptr(GPtrArray) first = mix_arbitrarily(system, 1);
    g_autoptr(GPtrArray) second = mix_arbitrarily(system, G_SQRT2);
    GPtrArray *list = derive_along(system, first, second);

    g_ptr_array_extend_and_steal(list, derive_along(system, second, first));
    return list;
}

static GPtrArray *
build_events(const SxSystem *system)
{
    GPtrArray *list = g_ptr_array_copy(system->rates, NULL, NULL);

    g_ptr_array_set_size(list, (int)system->document->n_variables);
    g_ptr_array_extend(list, system->hazards, NULL, NULL);
    g_ptr_array_extend(list, system->changes, NULL, NULL);
    return list;
}

GPtrArray *
sx_noise_formula_build(SxSystem *system, SxFormula formula)
{
    switch (formula) {
    case SX_FORMULA_EVENTS:
        return build_events(system);
    case SX_FORMULA_STEP_TRIGGERS:
        return build_step_triggers(system);
    case SX_FORMULA_NOISE_BRACKET:
        return build_bracket(system);
    case SX_FORMULA_EULER_STEP:
        return add_drift(system, mix_increments(system, FALSE));
    case SX_FORMULA_MILSTEIN_STEP:
        return build_milstein_step(system);
    case SX_FORMULA_LOG_STEP:
        return build_log_step(system);
    default:
        g_return_val_if_reached(NULL);
    }
}
