/* The sample paths of a map with random terms. An iterator holds the states, and the batch gets a
 * copy after each step. A draw depends on the path, the step and the term alone. */
#include "integrate/maps/iterator.h"
#include "integrate/methods/time-grid.h"
#include "integrate/noise/random.h"
#include "integrate/noise/simulator-private.h"

/* The batch holds this in place of a tiny value, with the rest as its depth. */
#define RAISED 1e-200

typedef struct {
    SxSimulator *simulator;
    SxPathBatch *paths;
    SxIterator *iterator;
    guint64 streams[SX_LANES];
} RandomMap;

static gpointer
create(SxSimulator *simulator)
{
    SxPathBatch *paths = &simulator->paths;
    RandomMap *self = sx_arena_new(paths->arena, RandomMap, 1);

    *self = (RandomMap){simulator, paths,
                        sx_iterator_new(paths->arena, paths->process->system, paths->capacity)};
    return self;
}

static void
reset(gpointer data, const guint64 *streams)
{
    RandomMap *self = data;
    const SxPathBatch *paths = self->paths;
    g_autofree double *zeros = g_new0(double, sx_system_get_dimension(paths->process->system));

    for (guint lane = 0; lane < paths->count; lane++) {
        self->streams[lane] = streams[lane];
        sx_iterator_start(self->iterator, lane, zeros, paths->start_time);
        for (guint i = 0; i < paths->n; i++)
            sx_iterator_set(
                self->iterator, lane, i,
                sx_wide_multiply(sx_wide(paths->x[i][lane]), sx_wide_exp(-paths->depth[i][lane])));
    }
}

static void
draw(RandomMap *self)
{
    guint n_sources = self->paths->model->n_sources;

    for (guint j = 0; j < n_sources; j++) {
        double *draws = sx_iterator_draws(self->iterator, j);
        guint64 number = self->simulator->common_steps * n_sources + j;

        SX_EACH_LANE (lane, self->paths->count)
            draws[lane] = sx_random_normals(sx_random_branch(self->streams[lane], number)).first;
    }
}

static void
copy_to_batch(RandomMap *self, guint lane)
{
    SxPathBatch *paths = self->paths;
    const SxIterator *iterator = self->iterator;

    if (iterator->running[lane] == 0)
        sx_path_batch_end(paths, lane, iterator->ends[lane]);
    if (paths->running[lane] == 0)
        return;

    paths->time[lane] = iterator->time[lane];
    for (guint i = 0; i < paths->n; i++) {
        paths->x[i][lane] = iterator->x[i][lane];
        paths->depth[i][lane] = 0;
        if (paths->x[i][lane] != 0)
            continue;

        SxWide value = sx_iterator_get(iterator, lane, i);
        if (value.mantissa != 0) {
            paths->x[i][lane] = copysign(RAISED, value.mantissa);
            paths->depth[i][lane] = log(RAISED) - sx_wide_log(value);
        } else if (paths->model->variables[i].threshold ||
                   sx_system_is_absorbing(paths->process->system, i)) {
            sx_path_batch_extinguish(paths, lane, i);
        }
    }
}

static gboolean
step(gpointer data)
{
    RandomMap *self = data;
    SxSimulator *simulator = self->simulator;
    SxPathBatch *paths = self->paths;

    if ((double)simulator->common_steps + 1 > simulator->target - paths->start_time + SX_SLIVER)
        return FALSE;

    draw(self);
    sx_iterator_step(self->iterator, paths->count);
    simulator->common_steps++;
    for (guint lane = 0; lane < paths->count; lane++) {
        copy_to_batch(self, lane);
        if (simulator->common_steps > paths->process->max_steps)
            sx_path_batch_end(paths, lane, SX_END_TOO_LONG);
    }
    if (paths->model->n_resets > 0)
        sx_path_triggers_fire(simulator->triggers, simulator->recorder);
    sx_path_recorder_update(simulator->recorder);
    return TRUE;
}

const SxPathIntegratorClass sx_random_map_class = {create, reset, step};
