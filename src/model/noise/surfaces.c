#include "model/noise/surfaces.h"

#include "model/noise/noise-private.h"

/* NULL if @node has no surface. */
static const SxNode *
find_level(SxGraph *graph, const SxNode *node)
{
    const SxNode *a = node->operands[0];
    const SxNode *b = node->operands[1];
    gboolean timed = !(node->reads & SX_READS(SX_NODE_VARIABLE));

    switch (node->kind == SX_NODE_OP && sx_node_varies(node) ? node->op : SX_N_OPS) {
    case SX_OP_LESS:
    case SX_OP_LESS_EQUAL:
    case SX_OP_GREATER:
    case SX_OP_GREATER_EQUAL:
        return sx_graph_binary(graph, SX_OP_SUBTRACT, a, b);
    case SX_OP_HEAV:
    case SX_OP_SIGN:
    case SX_OP_FLOOR:
    case SX_OP_CEIL:
        return a;
    case SX_OP_MOD:
        return sx_graph_binary(graph, SX_OP_DIVIDE, a, b);
    case SX_OP_MIN:
    case SX_OP_MAX:
        return timed ? sx_graph_binary(graph, SX_OP_SUBTRACT, a, b) : NULL;
    case SX_OP_ABS:
        return timed ? a : NULL;
    default:
        return NULL;
    }
}

static SxSurface *
find_or_add(const SxSystem *system, GArray *surfaces, const SxNode *level, gboolean staircase)
{
    for (guint k = 0; k < surfaces->len; k++) {
        SxSurface *surface = &g_array_index(surfaces, SxSurface, k);

        if (surface->level == level && surface->staircase == staircase)
            return surface;
    }

    SxSurface surface = {level, staircase, .variables = sx_noise_list_variables(system, level)};
    g_array_append_val(surfaces, surface);
    return &g_array_index(surfaces, SxSurface, surfaces->len - 1);
}

static void
collect(const SxSystem *system, const GPtrArray *roots, GArray *surfaces)
{
    g_autoptr(GPtrArray) nodes = sx_graph_reach(system->graph, SX_NODES(roots), roots->len);

    for (guint k = 0; k < nodes->len; k++) {
        const SxNode *node = SX_NODES(nodes)[k];
        const SxNode *level = find_level(system->graph, node);

        if (!level)
            continue;

        gboolean staircase =
            node->op == SX_OP_FLOOR || node->op == SX_OP_CEIL || node->op == SX_OP_MOD;
        SxSurface *surface = find_or_add(system, surfaces, level, staircase);
        surface->in_triggers |= roots == system->triggers;
        surface->in_equations |= roots != system->triggers;
    }
}

static void
clear_surface(gpointer data)
{
    g_array_unref(((SxSurface *)data)->variables);
}

GArray *
sx_surfaces_collect(const SxSystem *system)
{
    GArray *surfaces = g_array_new(FALSE, FALSE, sizeof(SxSurface));

    g_array_set_clear_func(surfaces, clear_surface);
    collect(system, system->rates, surfaces);
    collect(system, system->noise, surfaces);
    collect(system, system->triggers, surfaces);
    return surfaces;
}

GArray *
sx_surfaces_find(SxSystem *system)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&system->lock);

    return sx_surfaces_collect(system);
}
