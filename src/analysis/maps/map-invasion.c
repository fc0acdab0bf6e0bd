/* The population, or the sum of a group, is held at a size far too small to matter, and put back
 * there after each step. Its growth is averaged in batches, whose spread gives the error. It knows
 * only the attractor that the start leads to. */
#include "analysis/maps/map-invasion.h"

#include "analysis/maps/smooth-map.h"
#include "integrate/maps/iterator.h"
#include "integrate/noise/random.h"

#include <string.h>

#define RARE 1e-100
#define N_PATHS 32
#define N_BATCHES 16 /* after as many again, which are left out */

/* A batch is a multiple of this, so that it holds whole turns of most short cycles. */
#define BATCH_UNIT 240
#define MAX_BATCH_UNITS 28

typedef struct {
    SxIterator *iterator;
    const guint *members;
    guint n_members;
    guint lanes;
    guint n_sources;
    guint64 streams[N_PATHS];
    guint64 n_draws;
} Invader;

/* Puts the sum of the members back, and returns the logarithm of the factor by which it had grown.
 */
static double
rescale(Invader *self, guint lane)
{
    SxWide sum = sx_wide(0);

    for (guint k = 0; k < self->n_members; k++) {
        SxWide value = sx_iterator_get(self->iterator, lane, self->members[k]);

        value.mantissa = fabs(value.mantissa);
        sum = sx_wide_apply(SX_OP_ADD, sum, value, value);
    }

    double growth = sx_wide_log(sum) - log(RARE);
    for (guint k = 0; k < self->n_members; k++)
        sx_iterator_set(
            self->iterator, lane, self->members[k],
            self->n_members == 1 || !isfinite(growth)
                ? sx_wide(RARE / self->n_members)
                : sx_wide_multiply(sx_iterator_get(self->iterator, lane, self->members[k]),
                                   sx_wide_exp(-growth)));
    return growth;
}

/* The mean growth of all lanes over @steps. */
static double
run_batch(Invader *self, guint steps)
{
    SxIterator *iterator = self->iterator;
    double sum = 0;

    for (guint step = 0; step < steps; step++) {
        for (guint j = 0; j < self->n_sources; j++, self->n_draws++) {
            for (guint lane = 0; lane < self->lanes; lane++)
                sx_iterator_draws(iterator, j)[lane] =
                    sx_random_normals(sx_random_branch(self->streams[lane], self->n_draws)).first;
        }
        sx_iterator_step(iterator, self->lanes);
        for (guint lane = 0; lane < self->lanes; lane++) {
            if (iterator->running[lane] == 0)
                return NAN;
            sum += rescale(self, lane);
        }
    }
    return sum / steps / self->lanes;
}

/* A threshold would end the rare population at once. */
static SxSystem *
remove_thresholds(const SxSystem *system, const GArray *group)
{
    SxArena *arena;
    g_autoptr(SxBinding) binding =
        sx_binding_copy((SxBinding *)sx_system_get_binding(system), &arena);
    SxModel *model = &binding->model;

    model->variables = memcpy(sx_arena_new(arena, SxVariable, model->n_variables), model->variables,
                              model->n_variables * sizeof(SxVariable));
    for (guint k = 0; k < group->len; k++)
        model->variables[g_array_index(group, guint, k)].threshold = NULL;

    g_autoptr(SxSystem) changed = sx_system_new_like(binding, system, NULL);
    return sx_system_for_paths(changed);
}

SxEstimate
sx_map_invasion_measure(const SxSearch *search, const double *start, const GArray *group,
                        double effort)
{
    const SxModel *model = sx_system_get_model(search->system);
    g_autoptr(SxSystem) paths = remove_thresholds(search->system, group);
    g_auto(SxArena) arena = {0};
    guint lanes = model->n_sources > 0 ? N_PATHS : 1;
    Invader self = {sx_iterator_new(&arena, paths, lanes), (const guint *)group->data, group->len,
                    lanes, model->n_sources};
    double *state = sx_arena_new(&arena, double, sx_system_get_dimension(paths));
    guint unit = BATCH_UNIT * MAX(sx_map_get_rhythm(search->system), 1);
    double units = effort / (2.0 * N_BATCHES * unit * lanes * model->n_variables);
    SxMoments batches = {0};

    memcpy(state, start, model->n_variables * sizeof(double));
    for (guint k = 0; k < group->len; k++)
        state[self.members[k]] = RARE / group->len;
    self.iterator->gives_up = TRUE;
    for (guint lane = 0; lane < lanes; lane++) {
        self.streams[lane] = sx_random_branch(sx_system_get_study(paths)->seed, lane);
        sx_iterator_start(self.iterator, lane, state, 0);
    }
    for (guint k = 0; k < 2 * N_BATCHES && !sx_search_is_cancelled(search); k++) {
        double growth = run_batch(&self, unit * (guint)CLAMP(units, 1, MAX_BATCH_UNITS));

        if (k >= N_BATCHES)
            sx_moments_add(&batches, growth);
    }
    return sx_moments_mean(&batches);
}
