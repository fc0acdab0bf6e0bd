#include "analysis/noise/experiment.h"

#include "base/lanes.h"
#include "base/parallel.h"

#include <glib/gi18n.h>

/* Blocks are collected in order after each round. A longer round keeps the cores busier. */
#define BLOCKS_A_THREAD 8
#define MOST_VALUES_A_ROUND (1 << 17)
#define MOST_THREADS 256

typedef struct {
    const SxExperiment *experiment;
    const SxBlockWork *work;
    gpointer data;
    SxBlock *blocks;
    guint lanes;
} Round;

static void
clear(gpointer data)
{
    SxExperiment *self = data;

    sx_process_free(self->process);
    sx_system_unref(self->system);
    g_free(self->start);
}

SxExperiment *
sx_experiment_new(const SxSearch *search, const double *start, double duration, GError **error)
{
    g_autoptr(SxExperiment) self = g_atomic_rc_box_new(SxExperiment);
    SxFlowOptions options = {.tolerance = search->tolerance, .as_written = TRUE};

    *self = (SxExperiment){
        .system = sx_system_ref(search->system),
        .process = sx_process_new(sx_system_for_paths(search->system), options, duration),
        .start = g_memdup2(start, sx_search_dimension(search) * sizeof *start),
        .duration = duration,
        .tolerance = search->tolerance,
        .threads = MIN(sx_parallel_threads(search->threads), MOST_THREADS),
    };

    double step = self->process->method.step;
    if (step > 0 && duration / step > self->process->max_steps) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("a step of %g needs %.3g steps for each path, and the limit is %g; "
                      "take a longer step or a shorter time"),
                    step, duration / step, (double)self->process->max_steps);
        return NULL;
    }
    return g_steal_pointer(&self);
}

SX_DEFINE_COUNTED(SxExperiment, sx_experiment, clear)

static void
run_block(guint index, gpointer data)
{
    const Round *current = data;
    const SxExperiment *self = current->experiment;
    SxBlock *block = &current->blocks[index];
    SxLaunch launches[SX_LANES];

    for (guint lane = 0; lane < block->paths.count; lane++)
        launches[lane] = (SxLaunch){self->start, 0, self->duration, block->paths.first + lane};
    if (!block->simulator)
        block->simulator = sx_simulator_new(self->process, current->lanes);
    sx_simulator_launch(block->simulator, launches, (guint)block->paths.count);
    if (current->work->advance)
        current->work->advance(block, current->data);
    sx_simulator_advance(block->simulator, self->duration, block->cancellable);
}

static gboolean
collect(const Round *current, const SxBlock *block, GError **error)
{
    const SxExpr *rate = sx_simulator_get_negative_rate(block->simulator);

    if (g_cancellable_set_error_if_cancelled(block->cancellable, error))
        return FALSE;
    if (rate) {
        sx_source_error_set(error, SX_SOURCE_ERROR_MEANING, rate->span,
                            _("this rate becomes negative on a path; write max(…, 0) around it, "
                              "or give the negative part an event of its own"));
        return FALSE;
    }
    if (current->work->collect && !current->work->collect(block, current->data)) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _("the run was stopped"));
        return FALSE;
    }
    return TRUE;
}

gboolean
sx_experiment_run(SxExperiment *self, SxPaths paths, const SxBlockWork *work, gpointer data,
                  GCancellable *cancellable, GError **error)
{
    guint values = SX_LANES * sx_system_get_dimension(self->system) * self->threads;
    guint room = self->threads * CLAMP(MOST_VALUES_A_ROUND / values, 1, BLOCKS_A_THREAD);
    guint64 share = sx_lanes_pad(MIN(paths.count / self->threads + 1, SX_LANES));
    g_autofree SxBlock *blocks = g_new0(SxBlock, room);
    Round current = {self, work, data, blocks, (guint)share};
    gboolean done = TRUE;

    while (done && paths.count > 0) {
        guint count = 0;

        for (; count < room && paths.count > 0; count++) {
            blocks[count].paths = (SxPaths){paths.first, MIN(paths.count, share)};
            blocks[count].cancellable = cancellable;
            paths.first += blocks[count].paths.count;
            paths.count -= blocks[count].paths.count;
        }
        sx_parallel_run(count, self->threads, run_block, &current);
        for (guint k = 0; done && k < count; k++)
            done = collect(&current, &blocks[k], error);
    }
    for (guint k = 0; k < room; k++)
        g_clear_pointer(&blocks[k].simulator, sx_simulator_free);
    return done;
}
