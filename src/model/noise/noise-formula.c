/* The formulas of a system of paths, but for those of the default scheme. */
#include "model/graph/bounds.h"
#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"
#include "model/noise/noise-private.h"

#include <math.h>

gboolean
sx_noise_is_root(const SxSystem *system, const SxNode *node)
{
    if (sx_node_is_op(node, SX_OP_SQRT))
        return sx_node_varies(node);
    if (!sx_node_is_op(node, SX_OP_POWER) || !sx_node_varies(node) ||
        sx_node_varies(node->operands[1]))
        return FALSE;

    g_autoptr(GPtrArray) order = sx_graph_reach(system->graph, &node->operands[1], 1);
    g_autofree SxRange *bounds = sx_bounds_find(system->graph, order, NULL, system->parameters);
    double exponent = bounds[node->operands[1]->id].lo;
    return exponent > 0 && exponent != floor(exponent);
}

/* Takes roots of max(0, x). With 0 as the first operand, the slope of the maximum is 0 on the
 * boundary, where that of the root is infinite. */
static const SxNode *
guard_roots(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer system)
{
    if (!sx_noise_is_root(system, node))
        return sx_graph_rebuild(graph, node, images);

    const SxNode *base = sx_graph_binary(graph, SX_OP_MAX, NUMBER(0), images[0]);
    return sx_graph_rebuild(graph, node, (const SxNode *[SX_OP_MAX_OPERANDS]){base, images[1]});
}

GPtrArray *
sx_noise_matrix_new(const SxSystem *system, gboolean reduced)
{
    GPtrArray *matrix = g_ptr_array_copy(system->noise, NULL, NULL);
    const SxNode **entry = SX_NODES(matrix);

    for (guint k = 0; reduced && k < matrix->len; k++)
        entry[k] = sx_faces_reduce(system, entry[k], k / system->model->n_sources);
    sx_graph_map(system->graph, entry, matrix->len, guard_roots, (gpointer)system, entry);
    return matrix;
}

static GPtrArray *
list_zeros(const SxSystem *system, guint count)
{
    GPtrArray *list = sx_nodes_new(count);

    for (guint i = 0; i < count; i++)
        SX_NODES(list)[i] = sx_graph_constant(system->graph, 0);
    return list;
}

/* @matrix · @weights. Without sources, a 0 for each variable. */
static GPtrArray *
mix(const SxSystem *system, const GPtrArray *matrix, const GPtrArray *weights)
{
    guint m = weights->len;
    GPtrArray *list = list_zeros(system, m > 0 ? matrix->len / m : system->model->n_variables);
    const SxNode **sum = SX_NODES(list);

    for (guint i = 0; i < list->len; i++) {
        for (guint j = 0; j < m; j++)
            sum[i] = sx_graph_add_product(system->graph, sum[i], SX_NODES(matrix)[i * m + j],
                                          SX_NODES(weights)[j]);
    }
    return list;
}

GPtrArray *
sx_noise_mix_increments(const SxSystem *system, const GPtrArray *matrix)
{
    g_autoptr(GPtrArray) increments = sx_nodes_new(system->model->n_sources);

    for (guint j = 0; j < increments->len; j++)
        SX_NODES(increments)[j] = sx_graph_input(system->graph, SX_NODE_STEP, 1 + j);
    return mix(system, matrix, increments);
}

static const SxNode *
follow_vector(SxGraph *graph, const SxNode *input, gpointer data)
{
    const GPtrArray *vector = data;

    return input->kind == SX_NODE_VARIABLE && input->index < vector->len
               ? SX_NODES(vector)[input->index]
               : NULL;
}

GPtrArray *
sx_noise_derive_along(const SxSystem *system, const GPtrArray *list, const GPtrArray *direction)
{
    GPtrArray *derivatives = sx_nodes_new(list->len);

    sx_derivative_along(system->graph, SX_NODES(list), list->len, follow_vector,
                        (gpointer)direction, SX_NODES(derivatives));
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

static int
compare_numbers(gconstpointer a, gconstpointer b)
{
    return (int)*(const guint *)a - (int)*(const guint *)b;
}

GArray *
sx_noise_list_variables(const SxSystem *system, const SxNode *node)
{
    g_autoptr(GPtrArray) nodes = sx_graph_reach(system->graph, &node, 1);
    GArray *variables = g_array_new(FALSE, FALSE, sizeof(guint));

    for (guint k = 0; k < nodes->len; k++) {
        if (SX_NODES(nodes)[k]->kind == SX_NODE_VARIABLE)
            g_array_append_val(variables, SX_NODES(nodes)[k]->index);
    }
    g_array_sort(variables, compare_numbers);
    return variables;
}

static gboolean
reads_other_variable(const SxSystem *system, const SxNode *node, guint variable)
{
    g_autoptr(GArray) read = sx_noise_list_variables(system, node);

    return read->len > 1 || (read->len == 1 && g_array_index(read, guint, 0) != variable);
}

/* Whether each variable has at most one source, whose coefficient reads no other variable. */
static gboolean
find_own_sources(const SxSystem *system, guint *sources)
{
    for (guint i = 0; i < system->model->n_variables; i++) {
        guint count = 0;

        for (guint j = 0; j < system->model->n_sources; j++) {
            const SxNode *node = sx_system_noise_row(system, i)[j];

            if (sx_node_is_constant(node, 0))
                continue;
            if (count++ > 0 || reads_other_variable(system, node, i))
                return FALSE;
            sources[i] = j;
        }
    }
    return system->model->n_sources > 0;
}

/* `if x > 0 then √x else 0` has a cheaper derivative than √max(0, x). */
static const SxNode *
branch_at_roots(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer system)
{
    const SxNode *rebuilt = sx_graph_rebuild(graph, node, images);
    const SxNode *zero = NUMBER(0);

    if (!sx_noise_is_root(system, node))
        return rebuilt;

    /* A square root serves as its own test for 0. The maximum is then used once, so the tape
     * can fuse the two. */
    if (sx_node_is_op(node, SX_OP_SQRT))
        return sx_graph_if(graph, rebuilt, rebuilt, zero);
    return sx_graph_if(graph, sx_graph_binary(graph, SX_OP_MAX, zero, images[0]), rebuilt, zero);
}

static void
rewrite(const SxSystem *system, GPtrArray *list, SxGraphRule rule)
{
    sx_graph_map(system->graph, SX_NODES(list), list->len, rule, (gpointer)system, SX_NODES(list));
}

/* G (ΔW + ½ G′ (ΔW² − h)) for each variable by itself, in half the general form's instructions. */
static GPtrArray *
build_separate_milstein_step(const SxSystem *system, const guint *sources)
{
    SxGraph *graph = system->graph;
    GPtrArray *step = sx_nodes_new(system->model->n_variables);
    g_autoptr(GPtrArray) halves = sx_nodes_new(step->len);

    for (guint i = 0; i < step->len; i++) {
        SX_NODES(step)[i] = sx_system_noise_row(system, i)[sources[i]];
        SX_NODES(halves)[i] = NUMBER(0.5);
    }

    g_autoptr(GPtrArray) branched = g_ptr_array_copy(step, NULL, NULL);
    rewrite(system, branched, branch_at_roots);

    g_autoptr(GPtrArray) half_slopes = sx_noise_derive_along(system, branched, halves);
    rewrite(system, half_slopes, guard_roots);
    rewrite(system, step, guard_roots);
    for (guint i = 0; i < step->len; i++) {
        const SxNode *increment = sx_graph_input(graph, SX_NODE_STEP, 1 + sources[i]);
        const SxNode *excess =
            SUB(MUL(increment, increment), sx_graph_input(graph, SX_NODE_STEP, 0));

        SX_NODES(step)
        [i] = MUL(SX_NODES(step)[i],
                  sx_graph_add_product(graph, increment, SX_NODES(half_slopes)[i], excess));
    }
    return add_drift(system, step);
}

static GPtrArray *
get_column(const SxSystem *system, const GPtrArray *matrix, guint source)
{
    GPtrArray *column = sx_nodes_new(system->model->n_variables);

    for (guint i = 0; i < column->len; i++)
        SX_NODES(column)[i] = SX_NODES(matrix)[i * system->model->n_sources + source];
    return column;
}

/* Takes over @list and @direction. */
static void
add_derivatives(const SxSystem *system, GPtrArray *sums, const SxNode *factor, GPtrArray *list,
                GPtrArray *direction)
{
    g_autoptr(GPtrArray) terms = sx_noise_derive_along(system, list, direction);

    add_scaled(system, sums, factor, terms);
    g_ptr_array_unref(list);
    g_ptr_array_unref(direction);
}

/* ½ Σ (Gⱼ·∇)Gₖ (ΔWⱼ ΔWₖ − δⱼₖ h), which is all of the second order if the noises commute. */
SxMilstein
sx_noise_milstein_terms(const SxSystem *system, const GPtrArray *matrix)
{
    SxGraph *graph = system->graph;
    guint n = system->model->n_variables;
    SxMilstein lists = {list_zeros(system, n), list_zeros(system, n)};
    guint reads = 0;

    for (guint k = 0; k < matrix->len; k++)
        reads |= SX_NODES(matrix)[k]->reads;
    if (!(reads & SX_READS(SX_NODE_VARIABLE)))
        return lists;

    g_autoptr(GPtrArray) whole = sx_noise_matrix_new(system, FALSE);
    const SxNode *half_step = MUL(NUMBER(0.5), sx_graph_input(graph, SX_NODE_STEP, 0));

    add_derivatives(system, lists.terms, NUMBER(0.5), sx_noise_mix_increments(system, matrix),
                    sx_noise_mix_increments(system, whole));
    for (guint j = 0; j < system->model->n_sources; j++)
        add_derivatives(system, lists.means, half_step, get_column(system, matrix, j),
                        get_column(system, whole, j));
    return lists;
}

static GPtrArray *
build_euler_step(const SxSystem *system)
{
    g_autoptr(GPtrArray) matrix = sx_noise_matrix_new(system, FALSE);

    return add_drift(system, sx_noise_mix_increments(system, matrix));
}

static GPtrArray *
build_milstein_step(const SxSystem *system)
{
    g_autofree guint *sources = g_new0(guint, system->model->n_variables);

    if (find_own_sources(system, sources))
        return build_separate_milstein_step(system, sources);

    g_autoptr(GPtrArray) matrix = sx_noise_matrix_new(system, FALSE);
    GPtrArray *step = sx_noise_mix_increments(system, matrix);
    SxMilstein milstein = sx_noise_milstein_terms(system, matrix);
    const SxNode **sum = SX_NODES(step);

    for (guint i = 0; i < step->len; i++)
        sum[i] = sx_graph_binary(system->graph, SX_OP_ADD, sum[i],
                                 sx_graph_binary(system->graph, SX_OP_SUBTRACT,
                                                 SX_NODES(milstein.terms)[i],
                                                 SX_NODES(milstein.means)[i]));
    g_ptr_array_unref(milstein.terms);
    g_ptr_array_unref(milstein.means);
    return add_drift(system, step);
}

static GPtrArray *
mix_arbitrarily(const SxSystem *system, double pitch)
{
    g_autoptr(GPtrArray) weights = sx_nodes_new(system->model->n_sources);

    for (guint j = 0; j < weights->len; j++)
        SX_NODES(weights)[j] = sx_graph_constant(system->graph, sin(pitch * (j + 1) * (j + 2)));
    return mix(system, system->noise, weights);
}

static GPtrArray *
build_bracket(const SxSystem *system)
{
    g_autoptr(GPtrArray) first = mix_arbitrarily(system, 1);
    g_autoptr(GPtrArray) second = mix_arbitrarily(system, G_SQRT2);
    GPtrArray *list = sx_noise_derive_along(system, first, second);

    g_ptr_array_extend_and_steal(list, sx_noise_derive_along(system, second, first));
    return list;
}

static GPtrArray *
build_events(const SxSystem *system)
{
    GPtrArray *list = g_ptr_array_copy(system->rates, NULL, NULL);

    g_ptr_array_set_size(list, (int)system->model->n_variables);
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
    case SX_FORMULA_NOISE_BRACKET:
        return build_bracket(system);
    case SX_FORMULA_EULER_STEP:
        return build_euler_step(system);
    case SX_FORMULA_MILSTEIN_STEP:
        return build_milstein_step(system);
    default:
        return sx_ito_formula_build(system, formula);
    }
}
