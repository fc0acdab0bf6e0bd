/* The minimal siphons, as they are called in reaction networks. A set stays absent if interval
 * bounds show that nothing moves its members off 0. Starting from the largest such set, each member
 * in turn is dropped if some set is left without it. It misses a set that stays absent only by
 * cancellation. */
#include "model/structure/groups.h"

#include "model/graph/bounds.h"
#include "model/system-private.h"

typedef struct {
    SxSystem *paths;
    guint n;
    GPtrArray *order;
    SxRange *ranges;
    gboolean *moved;
} Finder;

static Finder
finder_new(const SxSystem *system)
{
    SxSystem *paths = sx_system_for_paths(system);
    GPtrArray *lists[] = {paths->rates, paths->noise, paths->hazards, paths->changes,
                          paths->resets};
    g_autoptr(GPtrArray) roots = sx_nodes_new(0);
    guint n = paths->model->n_variables;

    for (guint k = 0; k < G_N_ELEMENTS(lists); k++)
        g_ptr_array_extend(roots, lists[k], NULL, NULL);
    return (Finder){paths, n, sx_graph_reach(paths->graph, SX_NODES(roots), roots->len),
                    g_memdup2(paths->box, paths->dimension * sizeof(SxRange)), g_new0(gboolean, n)};
}

static void
finder_clear(Finder *self)
{
    g_free(self->moved);
    g_free(self->ranges);
    g_ptr_array_unref(self->order);
    sx_system_unref(self->paths);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finder, finder_clear)

static gboolean
vanishes(const SxRange *bounds, const SxNode *node)
{
    return sx_bounds_are_zero(bounds[node->id]);
}

/* Marks the variables that something moves while the @absent are 0. */
static void
find_moved(Finder *self, const gboolean *absent)
{
    const SxSystem *paths = self->paths;
    const SxModel *model = paths->model;
    const SxNode **change = SX_NODES(paths->changes), **reset = SX_NODES(paths->resets);

    for (guint i = 0; i < self->n; i++)
        self->ranges[i] = absent[i] ? (SxRange){0, 0} : (SxRange){-INFINITY, INFINITY};

    g_autofree SxRange *bounds =
        sx_bounds_find(paths->graph, self->order, self->ranges, paths->parameters);
    for (guint i = 0; i < self->n; i++) {
        self->moved[i] = !vanishes(bounds, SX_NODES(paths->rates)[i]);
        for (guint j = 0; j < model->n_sources; j++)
            self->moved[i] |= !vanishes(bounds, sx_system_noise_row(paths, i)[j]);
    }
    for (guint k = 0; k < model->n_jumps; k++) {
        for (guint i = 0; i < model->jumps[k].n_changes; i++, change++)
            self->moved[model->jumps[k].changes[i].variable] |=
                !vanishes(bounds, *change) && !vanishes(bounds, SX_NODES(paths->hazards)[k]);
    }
    for (guint k = 0; k < model->n_resets; k++) {
        for (guint i = 0; i < model->resets[k].n_assignments; i++, reset++)
            self->moved[model->resets[k].assignments[i].variable] |= !vanishes(bounds, *reset);
    }
}

/* Shrinks @absent to its largest part that stays absent, and returns whether any is left. Nothing
 * is once a @needed variable has gone. */
static gboolean
shrink(Finder *self, gboolean *absent, const gboolean *needed)
{
    gboolean any = TRUE;

    for (gboolean changed = TRUE; changed && any;) {
        find_moved(self, absent);
        changed = any = FALSE;
        for (guint i = 0; i < self->n; i++) {
            if (absent[i] && self->moved[i] && needed[i])
                return FALSE;
            changed |= absent[i] && self->moved[i];
            absent[i] &= !self->moved[i];
            any |= absent[i];
        }
    }
    return any;
}

/* A smallest set within the @candidates that stays absent; NULL if there is none. */
static GArray *
find_smallest(Finder *self, gboolean *candidates)
{
    gsize size = self->n * sizeof(gboolean);
    g_autofree gboolean *needed = g_malloc0(size), *trial = g_malloc(size);

    if (!shrink(self, candidates, needed))
        return NULL;

    g_autofree gboolean *absent = g_memdup2(candidates, size);
    GArray *group = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < self->n; i++) {
        if (!absent[i])
            continue;
        memcpy(trial, absent, size);
        trial[i] = FALSE;
        needed[i] = !shrink(self, trial, needed);
        if (needed[i])
            g_array_append_val(group, i);
        else
            memcpy(absent, trial, size);
    }
    return group;
}

static int
compare_groups(gconstpointer a, gconstpointer b)
{
    return (int)g_array_index(*(GArray *const *)a, guint, 0) -
           (int)g_array_index(*(GArray *const *)b, guint, 0);
}

GPtrArray *
sx_groups_find(const SxSystem *system)
{
    g_auto(Finder) self = finder_new(system);
    GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree gboolean *candidates = g_new0(gboolean, self.n);
    GArray *group;

    for (guint i = 0; i < self.n; i++) {
        candidates[i] = !sx_system_is_absorbing(system, i);
        if (!candidates[i])
            g_ptr_array_add(groups,
                            g_array_append_val(g_array_new(FALSE, FALSE, sizeof(guint)), i));
    }
    while ((group = find_smallest(&self, candidates))) {
        for (guint k = 0; k < group->len; k++)
            candidates[g_array_index(group, guint, k)] = FALSE;
        g_ptr_array_add(groups, group);
    }
    g_ptr_array_sort(groups, compare_groups);
    return groups;
}

int
sx_groups_find_leak(const SxSystem *system, const gboolean *absent)
{
    g_auto(Finder) self = finder_new(system);

    find_moved(&self, absent);
    for (guint i = 0; i < self.n; i++) {
        if (absent[i] && self.moved[i])
            return (int)i;
    }
    return -1;
}
