/* What a system does where a variable is 0: whether it stays there, or can pass. */
#include "model/graph/bounds.h"
#include "model/graph/factor.h"
#include "model/system-private.h"

#include <math.h>

#define JUST_BELOW_ZERO (-1e-150)

typedef struct {
    const SxSystem *system;
    guint variable;
    const gboolean *populations; /* the other variables that are not negative; NULL for none */
    double level;                /* of the variable */
} Face;

static SxRange *
bound_all(const Face *face, const SxNode *node)
{
    const SxSystem *system = face->system;
    g_autoptr(GPtrArray) order = sx_graph_reach(system->graph, &node, 1);
    g_autofree SxRange *ranges = g_memdup2(system->box, system->dimension * sizeof(SxRange));

    for (guint i = 0; i < system->model->n_variables; i++)
        ranges[i] = (SxRange){face->populations && face->populations[i] ? 0 : -INFINITY, INFINITY};
    ranges[face->variable] = (SxRange){face->level, face->level};
    return sx_bounds_find(system->graph, order, ranges, system->parameters);
}

static SxRange
bound(const Face *face, const SxNode *node)
{
    if (node->kind == SX_NODE_CONSTANT)
        return (SxRange){node->value, node->value};

    g_autofree SxRange *bounds = bound_all(face, node);
    return bounds[node->id];
}

static gboolean
vanishes(const Face *face, const SxNode *node)
{
    return sx_bounds_are_zero(bound(face, node));
}

const SxNode *
sx_faces_divide(const SxSystem *self, const SxNode *node, guint variable)
{
    if (sx_node_is_constant(node, 0))
        return node;

    g_autofree SxRange *bounds = bound_all(&(Face){self, variable}, node);
    return sx_factor_divide_out(self->graph, node, sx_system_variable_node(self, variable), bounds);
}

const SxNode *
sx_faces_reduce(const SxSystem *self, const SxNode *node, guint variable)
{
    return self->proportional[variable] ? sx_faces_divide(self, node, variable) : node;
}

const SxNode *
sx_faces_find_share(const SxSystem *self, const SxNode *node, guint variable)
{
    return vanishes(&(Face){self, variable}, node) ? sx_faces_divide(self, node, variable) : NULL;
}

static gboolean
may_be_zero(const SxNode *node, const SxRange *bounds)
{
    return node->reads & SX_READS(SX_NODE_VARIABLE) &&
           !(bounds[node->id].lo > 0 || bounds[node->id].hi < 0);
}

gboolean
sx_faces_find_ratios(const SxSystem *self)
{
    g_autoptr(GPtrArray) order =
        sx_graph_reach(self->graph, SX_NODES(self->reduced_rates), self->dimension);
    g_autofree SxRange *ranges = g_new(SxRange, self->dimension);

    for (guint i = 0; i < self->dimension; i++)
        ranges[i] = (SxRange){self->population[i] ? 0 : -INFINITY, INFINITY};

    g_autofree SxRange *bounds = sx_bounds_find(self->graph, order, ranges, self->parameters);
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        switch (node->kind == SX_NODE_OP ? node->op : SX_N_OPS) {
        case SX_OP_DIVIDE:
        case SX_OP_ATAN2:
            if (may_be_zero(node->operands[1], bounds))
                return TRUE;
            break;
        case SX_OP_POWER:
        case SX_OP_SQRT:
        case SX_OP_LN:
        case SX_OP_LOG10:
        case SX_OP_SIGN:
        case SX_OP_HEAV:
        case SX_OP_LESS:
        case SX_OP_LESS_EQUAL:
        case SX_OP_GREATER:
        case SX_OP_GREATER_EQUAL:
            if (may_be_zero(node->operands[0], bounds) ||
                (node->operands[1] && may_be_zero(node->operands[1], bounds)))
                return TRUE;
            break;
        default:
            break;
        }
    }
    return self->has_triggers;
}

static gboolean
noise_vanishes(const Face *face)
{
    for (guint j = 0; j < face->system->model->n_sources; j++) {
        if (!vanishes(face, sx_system_noise_row(face->system, face->variable)[j]))
            return FALSE;
    }
    return TRUE;
}

/* As σx is, and σ√x is not. */
static gboolean
noise_is_multiplicative(const Face *face)
{
    for (guint j = 0; j < face->system->model->n_sources; j++) {
        const SxNode *noise = sx_system_noise_row(face->system, face->variable)[j];

        if (!vanishes(face, noise) ||
            isnan(bound(face, sx_faces_divide(face->system, noise, face->variable)).lo))
            return FALSE;
    }
    return TRUE;
}

/* Whether no jump moves the variable off the face, or with @upward_allowed, below it. */
static gboolean
jumps_respect(const Face *face, gboolean upward_allowed)
{
    const SxSystem *system = face->system;
    const SxNode **change = SX_NODES(system->changes);

    for (guint k = 0; k < system->model->n_jumps; k++) {
        const SxJump *jump = &system->model->jumps[k];

        for (guint i = 0; i < jump->n_changes; i++, change++) {
            if (jump->changes[i].variable == face->variable && !vanishes(face, *change) &&
                !(upward_allowed && bound(face, *change).lo >= 0) &&
                !vanishes(face, SX_NODES(system->hazards)[k]))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean
resets_respect(const Face *face)
{
    const SxModel *model = face->system->model;
    const SxNode **value = SX_NODES(face->system->resets);

    for (guint k = 0; k < model->n_resets; k++) {
        for (guint i = 0; i < model->resets[k].n_assignments; i++, value++) {
            if (model->resets[k].assignments[i].variable == face->variable &&
                !vanishes(face, *value))
                return FALSE;
        }
    }
    return TRUE;
}

/* A variable that nothing moves is left as it is, so that it comes through exactly. */
static gboolean
is_proportional(const Face *face, const SxNode *rate)
{
    const SxSystem *system = face->system;
    gboolean noisy = system->for_paths && system->model->variables[face->variable].n_noise > 0;

    return (noisy || sx_node_varies(rate)) && vanishes(face, rate) &&
           (!noisy || noise_is_multiplicative(face));
}

/* A step of a map can leap over 0, so the face alone does not tell. */
static gboolean
has_no_negative_image(const Face *face)
{
    const SxSystem *system = face->system;
    const SxNode *image = sx_map_image_node(system, face->variable);
    g_autoptr(GPtrArray) order = sx_graph_reach(system->graph, &image, 1);
    g_autofree SxRange *ranges = g_memdup2(system->box, system->dimension * sizeof(SxRange));

    for (guint i = 0; i < system->model->n_variables; i++)
        ranges[i] = (SxRange){face->populations[i] ? 0 : -INFINITY, INFINITY};

    g_autofree SxRange *bounds = sx_bounds_find(system->graph, order, ranges, system->parameters);
    return bounds[image->id].lo >= 0;
}

static gboolean
is_population(const Face *face, const SxNode *rate)
{
    if (face->system->model->is_map)
        return has_no_negative_image(face);
    return bound(face, rate).lo >= 0 &&
           (!face->system->for_paths || (noise_vanishes(face) && jumps_respect(face, TRUE)));
}

static gboolean
is_under_root(const SxSystem *self, guint variable, const SxNode *rate)
{
    return isnan(bound(&(Face){self, variable, .level = JUST_BELOW_ZERO}, rate).lo) &&
           !isnan(bound(&(Face){self, variable}, rate).lo);
}

static gboolean
is_scaling(const SxSystem *self, const SxNode *change, guint variable)
{
    const SxNode *share = sx_faces_find_share(self, change, variable);
    g_autoptr(GPtrArray) read = share ? sx_graph_reach(self->graph, &share, 1) : NULL;

    return share && !g_ptr_array_find(read, sx_system_variable_node(self, variable), NULL);
}

static void
classify_changes(SxSystem *self)
{
    guint change = 0;

    self->scaling = g_renew(gboolean, self->scaling, self->changes->len);
    for (guint k = 0; k < self->model->n_jumps; k++) {
        const SxJump *jump = &self->model->jumps[k];

        for (guint i = 0; i < jump->n_changes; i++, change++)
            self->scaling[change] =
                is_scaling(self, SX_NODES(self->changes)[change], jump->changes[i].variable);
    }
}

/* Starts with all variables as populations, and removes those that can then become negative
 * until none is left to remove. */
void
sx_faces_classify(SxSystem *self)
{
    guint n = self->model->n_variables;

    if (self->for_paths)
        classify_changes(self);
    for (guint i = 0; i < n; i++) {
        Face face = {self, i};
        const SxNode *rate = SX_NODES(self->rates)[i];

        /* The 0 of an angle is no edge. */
        if (self->model->variables[i].is_angle) {
            self->proportional[i] = self->absorbing[i] = self->population[i] = FALSE;
            continue;
        }
        self->proportional[i] = is_proportional(&face, rate);
        self->absorbing[i] = vanishes(&face, rate) && noise_vanishes(&face) &&
                             jumps_respect(&face, FALSE) && resets_respect(&face);
        self->under_root[i] = !self->proportional[i] && is_under_root(self, i, rate);
        self->population[i] = TRUE;
    }
    for (gboolean removed = TRUE; removed;) {
        removed = FALSE;
        for (guint i = 0; i < n; i++) {
            if (self->population[i] && !self->absorbing[i] &&
                !is_population(&(Face){self, i, self->population}, SX_NODES(self->rates)[i])) {
                self->population[i] = FALSE;
                removed = TRUE;
            }
        }
    }
}
