/* The formulas of the default scheme for Itô equations. formula.h lists their outputs. */
#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"
#include "model/noise/boundaries.h"
#include "model/noise/noise-private.h"
#include "model/noise/surfaces.h"

static const SxNode *const *
get_row(const SxSystem *system, const GPtrArray *matrix, guint variable)
{
    return SX_NODES(matrix) + variable * system->model->n_sources;
}

/* Both rows have an entry for each source. */
static const SxNode *
dot(const SxSystem *system, const SxNode *const *a, const SxNode *const *b)
{
    const SxNode *sum = sx_graph_constant(system->graph, 0);

    for (guint j = 0; j < system->model->n_sources; j++)
        sum = sx_graph_add_product(system->graph, sum, a[j], b[j]);
    return sum;
}

/* A single entry is not squared, which could overflow. */
static const SxNode *
norm(const SxSystem *system, const SxNode *const *row)
{
    const SxNode *entry = row[0];
    guint count = 0;

    for (guint j = 0; j < system->model->n_sources; j++) {
        if (!sx_node_is_constant(row[j], 0)) {
            entry = row[j];
            count++;
        }
    }
    return count > 1 ? sx_graph_unary(system->graph, SX_OP_SQRT, dot(system, row, row))
                     : sx_graph_unary(system->graph, SX_OP_ABS, entry);
}

static GPtrArray *
list_levels(const SxSystem *system)
{
    g_autoptr(GArray) surfaces = sx_surfaces_collect(system);
    GPtrArray *levels = sx_nodes_new(surfaces->len);

    for (guint k = 0; k < surfaces->len; k++)
        SX_NODES(levels)[k] = g_array_index(surfaces, SxSurface, k).level;
    return levels;
}

static GPtrArray *
build_drift(const SxSystem *system)
{
    SxGraph *graph = system->graph;
    guint n = system->model->n_variables;
    g_autoptr(GPtrArray) matrix = sx_noise_matrix_new(system, TRUE);
    GPtrArray *list = sx_nodes_new(0);

    for (guint i = 0; i < n; i++) {
        const SxNode *const *row = get_row(system, matrix, i);
        const SxNode *ito = NUMBER(system->proportional[i] ? -0.5 : 0);

        sx_nodes_add(list, sx_graph_add_product(graph, SX_NODES(system->reduced_rates)[i], ito,
                                                dot(system, row, row)));
    }
    sx_nodes_add(list, SX_NODES(system->rates)[n + 1]);
    for (guint i = 0; i < n; i++)
        sx_nodes_add(list, norm(system, get_row(system, matrix, i)));
    sx_nodes_add(list, NUMBER(0));
    g_ptr_array_extend_and_steal(list, list_levels(system));
    return list;
}

static void
add_surface_amplitudes(const SxSystem *system, const GPtrArray *matrix, GPtrArray *list)
{
    guint m = system->model->n_sources;
    g_autoptr(GPtrArray) levels = list_levels(system);
    g_autoptr(GPtrArray) rows = sx_nodes_new(levels->len * m);
    g_autoptr(GPtrArray) column = sx_nodes_new(system->model->n_variables);

    for (guint j = 0; j < m && levels->len > 0; j++) {
        for (guint i = 0; i < column->len; i++)
            SX_NODES(column)[i] = get_row(system, matrix, i)[j];

        g_autoptr(GPtrArray) slopes = sx_noise_derive_along(system, levels, column);
        for (guint k = 0; k < levels->len; k++)
            SX_NODES(rows)[k * m + j] = SX_NODES(slopes)[k];
    }
    for (guint k = 0; k < levels->len; k++)
        sx_nodes_add(list, norm(system, get_row(system, rows, k)));
}

/* How the drift of the distance changes with the distance. */
static const SxNode *
find_slope(const SxSystem *system, const SxBoundary *boundary)
{
    SxGraph *graph = system->graph;
    const SxNode *sum = NUMBER(0);

    for (guint k = 0; k < boundary->terms->len; k++) {
        SxBoundaryTerm term = sx_boundary_term(boundary, k);

        sum = sx_graph_add_product(graph, sum, NUMBER(term.weight),
                                   SX_NODES(system->rates)[term.variable]);
    }
    sx_derivative_partial(graph, &sum, 1,
                          sx_system_variable_node(system, sx_boundary_term(boundary, 0).variable),
                          &sum);
    return sum;
}

static void
add_boundary(const SxSystem *system, const SxBoundary *boundary, const GPtrArray *matrix,
             GPtrArray *list)
{
    g_autoptr(GPtrArray) row = sx_boundary_mix_rows(boundary, system, matrix);

    sx_nodes_add(list, norm(system, SX_NODES(row)));
    g_ptr_array_extend_and_steal(list, sx_noise_mix_increments(system, row));
    sx_nodes_add(list, find_slope(system, boundary));
    for (guint k = 0; k < boundary->partners->len; k++) {
        guint partner = g_array_index(boundary->partners, guint, k);

        sx_nodes_add(list, dot(system, SX_NODES(row), get_row(system, matrix, partner)));
    }
}

static const SxNode *
add_up_sizes(SxGraph *graph, const SxNode *node, const SxNode *const *sizes, gpointer data)
{
    switch (node->kind == SX_NODE_OP && sx_node_varies(node) ? node->op : SX_N_OPS) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
        return sx_graph_op(graph, SX_OP_ADD, sizes);
    case SX_OP_MULTIPLY:
        return sx_graph_op(graph, SX_OP_MULTIPLY, sizes);
    case SX_OP_DIVIDE:
        return DIV(sizes[0], CALL(ABS, node->operands[1]));
    case SX_OP_NEGATE:
    case SX_OP_ABS:
    case SX_OP_SIN:
    case SX_OP_TANH:
        return sizes[0];
    case SX_OP_IF:
        return sx_graph_if(graph, node->operands[0], sizes[1], sizes[2]);
    default:
        return CALL(ABS, node);
    }
}

/* Where a variable has noise, that is larger than the rounding error of its drift. */
static GPtrArray *
build_sizes_of_terms(const SxSystem *system)
{
    GPtrArray *list = sx_nodes_new(system->model->n_variables);
    const SxNode **sizes = SX_NODES(list);

    for (guint i = 0; i < list->len; i++)
        sizes[i] = system->model->variables[i].n_noise > 0 ? sx_graph_constant(system->graph, 0)
                                                           : SX_NODES(system->reduced_rates)[i];
    sx_graph_map(system->graph, sizes, list->len, add_up_sizes, NULL, sizes);
    return list;
}

static GPtrArray *
build_noise(const SxSystem *system)
{
    g_autoptr(GPtrArray) reduced = sx_noise_matrix_new(system, TRUE);
    g_autoptr(GPtrArray) matrix = sx_noise_matrix_new(system, FALSE);
    g_autoptr(GArray) boundaries = sx_boundaries_collect(system);
    GPtrArray *list = sx_noise_mix_increments(system, reduced);
    SxMilstein milstein = sx_noise_milstein_terms(system, reduced);

    g_ptr_array_extend_and_steal(list, milstein.terms);
    g_ptr_array_extend_and_steal(list, milstein.means);
    g_ptr_array_extend_and_steal(list, build_sizes_of_terms(system));
    add_surface_amplitudes(system, matrix, list);
    for (guint k = 0; k < boundaries->len; k++)
        add_boundary(system, &g_array_index(boundaries, SxBoundary, k), matrix, list);
    return list;
}

static const SxNode *
follow_drift(SxGraph *graph, const SxNode *input, gpointer data)
{
    const SxSystem *system = data;

    if (input->kind == SX_NODE_TIME)
        return NUMBER(1);
    return input->kind == SX_NODE_VARIABLE ? SX_NODES(system->rates)[input->index] : NULL;
}

static GPtrArray *
build_surfaces(const SxSystem *system)
{
    GPtrArray *list = list_levels(system);
    GPtrArray *rates = sx_nodes_new(list->len);

    sx_derivative_along(system->graph, SX_NODES(list), list->len, follow_drift, (gpointer)system,
                        SX_NODES(rates));
    g_ptr_array_extend_and_steal(list, rates);
    return list;
}

GPtrArray *
sx_ito_formula_build(const SxSystem *system, SxFormula formula)
{
    switch (formula) {
    case SX_FORMULA_ITO_DRIFT:
        return build_drift(system);
    case SX_FORMULA_ITO_NOISE:
        return build_noise(system);
    case SX_FORMULA_SURFACES:
        return build_surfaces(system);
    default:
        g_return_val_if_reached(NULL);
    }
}
