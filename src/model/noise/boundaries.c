/* The candidates are the zeros of the linear and quadratic factors under the roots in the noise.
 * Each is tested by how the variance across it falls off, at a few scattered points. */
#include "model/noise/boundaries.h"

#include "model/graph/derivative.h"
#include "model/noise/noise-private.h"

#include <math.h>

#define N_PROBES 4
#define SAME_PLANE 1e-12

/* The variance is compared at distances that differ by this factor. */
#define CLOSER 1e-4

/* Zero has no scale, so a probe comes very close to it. */
#define NEAR_ZERO 1e-40

/* The powers of the distance between which a variance counts as that of a root. */
#define LEAST_POWER 0.25
#define GREATEST_POWER 1.9

typedef struct {
    const SxSystem *system;
    GPtrArray *matrix; /* G with roots of absolute values, so that no probe lies outside them */
    double *point;
    double time;
    GArray *found;
} Search;

static double
evaluate(const Search *self, const SxNode *root)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->system->graph, &root, 1);
    g_autofree double *values = g_new(double, root->id + 1);
    double value = NAN;

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = SX_NODES(order)[k];

        if (node->kind == SX_NODE_OP)
            value = sx_node_apply(node, values);
        else if (node->kind == SX_NODE_PARAMETER)
            value = self->system->model->parameters[node->index].value;
        else if (node->kind == SX_NODE_VARIABLE)
            value = self->point[node->index];
        else
            value = node->kind == SX_NODE_TIME ? self->time : node->value;
        values[node->id] = value;
    }
    return value;
}

GPtrArray *
sx_boundary_mix_rows(const SxBoundary *self, const SxSystem *system, const GPtrArray *matrix)
{
    GPtrArray *row = sx_nodes_new(system->model->n_sources);

    for (guint j = 0; j < row->len; j++) {
        const SxNode *sum = sx_graph_constant(system->graph, 0);

        for (guint k = 0; k < self->terms->len; k++) {
            SxBoundaryTerm term = sx_boundary_term(self, k);

            sum = sx_graph_add_product(system->graph, sum,
                                       sx_graph_constant(system->graph, term.weight),
                                       SX_NODES(matrix)[term.variable * row->len + j]);
        }
        SX_NODES(row)[j] = sum;
    }
    return row;
}

/* Moves the point onto the plane. Returns the size of the terms that cancel there. */
static double
place_probe(Search *self, const SxBoundary *boundary, guint probe)
{
    const SxModel *model = self->system->model;
    const SxStudy *study = self->system->study;
    double sum = boundary->offset, size = fabs(sum);

    for (guint i = 0; i < model->n_variables; i++)
        self->point[i] = 0.1 + fmod((probe + 1) * sqrt(2.1 + 1.3 * i), 0.8);
    self->point[model->n_variables] = probe % MAX(model->n_states, 1);
    self->time = study->time * self->point[0];
    for (guint k = 1; k < boundary->terms->len; k++) {
        SxBoundaryTerm term = sx_boundary_term(boundary, k);

        sum += term.weight * self->point[term.variable];
        size += fabs(term.weight * self->point[term.variable]);
    }
    self->point[sx_boundary_term(boundary, 0).variable] = -sum;
    return size;
}

static double
measure_variance(const Search *self, const GPtrArray *row)
{
    double sum = 0;

    for (guint j = 0; j < row->len; j++) {
        if (!sx_node_is_constant(SX_NODES(row)[j], 0))
            sum += pow(evaluate(self, SX_NODES(row)[j]), 2);
    }
    return sum;
}

static gboolean
vanishes_like_a_root(Search *self, const SxBoundary *boundary, const GPtrArray *row)
{
    double *moved = &self->point[sx_boundary_term(boundary, 0).variable];
    gboolean seen = FALSE;

    for (guint probe = 0; probe < MAX(N_PROBES, self->system->model->n_states); probe++) {
        double size = place_probe(self, boundary, probe), on_plane = *moved;
        double distance = size > 0 ? CLOSER * size : NEAR_ZERO;
        double on = measure_variance(self, row);

        *moved = on_plane + distance;
        double far = measure_variance(self, row);
        *moved = on_plane + CLOSER * distance;
        double near = measure_variance(self, row);

        if (MAX(near / far, on / near) > pow(CLOSER, LEAST_POWER))
            return FALSE;
        seen |= near > far * pow(CLOSER, GREATEST_POWER);
    }
    return seen;
}

static gboolean
is_close(double a, double b)
{
    return fabs(a - b) <= SAME_PLANE * fabs(a);
}

static gboolean
is_known(const Search *self, const SxBoundary *boundary)
{
    for (guint k = 0; k < self->found->len; k++) {
        const SxBoundary *other = &g_array_index(self->found, SxBoundary, k);
        gboolean same =
            other->terms->len == boundary->terms->len && is_close(other->offset, boundary->offset);

        for (guint i = 0; same && i < other->terms->len; i++)
            same =
                sx_boundary_term(other, i).variable == sx_boundary_term(boundary, i).variable &&
                is_close(sx_boundary_term(other, i).weight, sx_boundary_term(boundary, i).weight);
        if (same)
            return TRUE;
    }
    return FALSE;
}

static GArray *
list_partners(const Search *self, const GPtrArray *row)
{
    GArray *partners = g_array_new(FALSE, FALSE, sizeof(guint));

    for (guint i = 0; i < self->system->model->n_variables; i++) {
        gboolean shares = FALSE;

        for (guint j = 0; j < row->len && !shares; j++)
            shares = !sx_node_is_constant(SX_NODES(row)[j], 0) &&
                     !sx_node_is_constant(sx_system_noise_row(self->system, i)[j], 0);
        if (shares)
            g_array_append_val(partners, i);
    }
    return partners;
}

static void
consider(Search *self, double offset, GArray *terms)
{
    SxBoundary boundary = {offset, terms};

    if (terms->len == 0 || !isfinite(offset) || is_known(self, &boundary))
        return;

    g_autoptr(GPtrArray) row = sx_boundary_mix_rows(&boundary, self->system, self->matrix);
    if (!vanishes_like_a_root(self, &boundary, row))
        return;
    boundary = (SxBoundary){offset, g_array_ref(terms), list_partners(self, row)};
    g_array_append_val(self->found, boundary);
}

static void
consider_value(Search *self, guint variable, double value)
{
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(SxBoundaryTerm));

    g_array_append_vals(terms, &(SxBoundaryTerm){variable, 1}, 1);
    consider(self, -value, terms);
}

static const SxNode *
derive(const Search *self, const SxNode *node, guint variable)
{
    sx_derivative_partial(self->system->graph, &node, 1,
                          sx_system_variable_node(self->system, variable), &node);
    return node;
}

/* The point must be at 0. */
static void
consider_quadratic(Search *self, const SxNode *factor, guint variable)
{
    const SxNode *slope = derive(self, factor, variable);
    const SxNode *curvature = derive(self, slope, variable);

    if (sx_node_varies(curvature))
        return;

    double a = evaluate(self, curvature) / 2, b = evaluate(self, slope), c = evaluate(self, factor);
    double q = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2;
    consider_value(self, variable, q / a);
    consider_value(self, variable, c / q);
}

static void
consider_factor(Search *self, const SxNode *factor)
{
    g_autoptr(GArray) variables = sx_noise_list_variables(self->system, factor);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(SxBoundaryTerm));
    double unit = 0;

    memset(self->point, 0, self->system->dimension * sizeof *self->point);
    for (guint k = 0; k < variables->len; k++) {
        guint variable = g_array_index(variables, guint, k);
        const SxNode *slope = derive(self, factor, variable);

        if (variable >= self->system->model->n_variables)
            return;
        if (sx_node_varies(slope)) {
            if (variables->len == 1)
                consider_quadratic(self, factor, variable);
            return;
        }

        double weight = evaluate(self, slope);
        unit = unit != 0 ? unit : weight;
        if (weight != 0)
            g_array_append_vals(terms, &(SxBoundaryTerm){variable, weight / unit}, 1);
    }
    consider(self, evaluate(self, factor) / unit, terms);
}

/* The operands, as bits, where @node vanishes when they do; none if it is a factor itself. */
static guint
find_factors(const SxNode *node)
{
    switch (node->kind == SX_NODE_OP ? node->op : SX_N_OPS) {
    case SX_OP_MULTIPLY:
    case SX_OP_MIN:
    case SX_OP_MAX:
        return 0x3;
    case SX_OP_DIVIDE:
    case SX_OP_NEGATE:
    case SX_OP_ABS:
    case SX_OP_SQRT:
    case SX_OP_POWER:
        return 0x1;
    case SX_OP_IF:
        return 0x6;
    default:
        return 0;
    }
}

static void
consider_roots(Search *self, const GPtrArray *order)
{
    g_autofree gboolean *under_root = g_new0(gboolean, sx_graph_size(self->system->graph));

    for (guint k = order->len; k-- > 0;) {
        const SxNode *node = SX_NODES(order)[k];
        guint factors = find_factors(node);

        if (!under_root[node->id] && !sx_noise_is_root(self->system, node))
            continue;
        for (guint i = 0; i < SX_OP_MAX_OPERANDS; i++) {
            if (factors >> i & 1)
                under_root[node->operands[i]->id] = TRUE;
        }
        if (!factors && !(node->reads & SX_READS(SX_NODE_TIME)))
            consider_factor(self, node);
    }
}

static const SxNode *
take_absolute_roots(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer data)
{
    if (!sx_noise_is_root(data, node))
        return sx_graph_rebuild(graph, node, images);
    return sx_graph_rebuild(graph, node,
                            (const SxNode *[SX_OP_MAX_OPERANDS]){
                                sx_graph_unary(graph, SX_OP_ABS, images[0]), images[1]});
}

static void
clear_boundary(gpointer data)
{
    SxBoundary *self = data;

    g_array_unref(self->terms);
    g_array_unref(self->partners);
}

GArray *
sx_boundaries_collect(const SxSystem *system)
{
    const GPtrArray *noise = system->noise;
    g_autoptr(GPtrArray) order = sx_graph_reach(system->graph, SX_NODES(noise), noise->len);
    g_autoptr(GPtrArray) matrix = sx_nodes_new(noise->len);
    g_autofree double *point = g_new0(double, system->dimension);
    Search self = {system, matrix, point, .found = g_array_new(FALSE, FALSE, sizeof(SxBoundary))};
    gboolean has_roots = FALSE;

    g_array_set_clear_func(self.found, clear_boundary);
    for (guint k = 0; k < order->len; k++)
        has_roots |= sx_noise_is_root(system, SX_NODES(order)[k]);
    if (!has_roots)
        return self.found;
    sx_graph_map(system->graph, SX_NODES(noise), noise->len, take_absolute_roots, (gpointer)system,
                 SX_NODES(matrix));
    consider_roots(&self, order);
    for (guint i = 0; i < system->model->n_variables; i++)
        consider_value(&self, i, 0);
    return self.found;
}

GArray *
sx_boundaries_find(SxSystem *system)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&system->lock);

    return sx_boundaries_collect(system);
}
