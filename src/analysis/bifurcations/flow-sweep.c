/* The parameter is a variable of the system, so orbits at many values share a run. A delay must be
 * fixed for a run, so delay equations are bound to one value at a time, as maps are for their
 * exponents. An orbit that comes to rest leaves no points: the branches of equilibria show it. */
#include "analysis/bifurcations/flow-sweep.h"

#include "analysis/attractors/divergence.h"
#include "analysis/cycles/return-watch.h"
#include "base/parallel.h"
#include "model/forcing.h"
#include "model/tape/evaluator.h"

#include <string.h>

#define TOLERANCE 1e-6
#define DRAFT_LENGTH 0.3
#define COLUMNS_A_BLOCK 32

typedef struct {
    SxOrbitDiagram *diagram;
    const double *starts;
    guint n_columns;
    guint n_starts;
    SxSystem *extended; /* NULL with delays, and for a map */
    guint width;        /* the columns in a block */
    GCancellable *cancellable;
} Task;

typedef struct {
    const Task *task;
    SxSystem *system; /* NULL if the model has no meaning there */
    guint first;      /* of its runs */
    guint count;
    double *states;
    double *periods;
    SxEvaluator *quantities;
    double *scratch;
} Block;

static Block
open_block(SxArena *arena, const Task *task, guint number)
{
    const SxSweep *sweep = &task->diagram->view.sweep;
    SxSystem *given = task->diagram->system;
    SxModel model = *sx_system_get_model(given);
    gsize n = model.n_variables, stride = n + (task->extended != NULL);
    guint first = number * task->width, n_columns = MIN(task->width, task->n_columns - first);
    Block self = {task, task->extended, first * task->n_starts, n_columns * task->n_starts};
    g_autofree SxParameter *parameters =
        g_memdup2(model.parameters, model.n_parameters * sizeof *parameters);
    double *value = &parameters[sweep->parameter].value;

    model.parameters = parameters;
    self.states = sx_arena_new(arena, double, self.count *stride);
    self.periods = sx_arena_new(arena, double, self.count);
    self.scratch = sx_arena_new(arena, double, stride + model.n_quantities);
    for (guint k = 0; k < self.count; k++) {
        guint column = first + k / task->n_starts;

        *value = sx_sweep_value(sweep, (column + 0.5) / task->n_columns);
        memcpy(self.states + k * stride, task->starts + k % task->n_starts * n, n * sizeof(double));
        if (task->extended)
            self.states[k * stride + n] = *value;
        self.periods[k] = model.period > 0 ? fmax(sx_forcing_find_period(&model), 0) : 0;
    }
    if (!task->extended && (self.system = sx_system_at_value(given, sweep->parameter, *value)))
        sx_arena_own(arena, self.system, sx_system_unref);
    return self;
}

static void
keep_point(guint orbit, const SxStep *step, double theta, gpointer data)
{
    const Block *self = data;
    const SxOrbitDiagram *diagram = self->task->diagram;
    const SxOrbitDiagramView *view = &diagram->view;
    gsize run = self->first + orbit;
    double height;

    if (self->quantities) {
        double *outputs = self->scratch + step->dimension;

        sx_step_state(step, theta, self->scratch, NULL);
        sx_evaluator_at(self->quantities, sx_step_time(step, theta), self->scratch, outputs);
        height = outputs[view->coordinate - sx_system_get_model(self->system)->n_variables];
        height = view->log ? log10(height) : height;
    } else {
        const SxPiece *piece = &step->pieces[view->coordinate];

        height = view->log ? sx_piece_log(piece, theta) / G_LN10 : sx_piece_value(piece, theta);
    }
    if (fabs(height) < FLT_MAX &&
        (!view->has_window || (height >= view->window.lo && height <= view->window.hi)))
        diagram->offsets[run * diagram->size.n_points + diagram->counts[run]++] =
            (float)(height - diagram->origin);
}

static void
find_points(guint number, gpointer data)
{
    const Task *task = data;
    const SxOrbitDiagram *diagram = task->diagram;
    g_auto(SxArena) arena = {0};
    Block self = open_block(&arena, task, number);

    if (!self.system || g_cancellable_is_cancelled(task->cancellable))
        return;

    SxReturnStart *starts = sx_arena_new(&arena, SxReturnStart, self.count);
    SxEnd *ends = sx_arena_new(&arena, SxEnd, self.count);
    gboolean forced = !sx_system_is_autonomous(self.system);
    SxReturnWatch watch = {
        .cut = sx_poincare_peaks(diagram->view.coordinate),
        .tolerance = TOLERANCE,
        .transient = diagram->view.transient,
        .n_skipped = diagram->size.transient,
        .n_wanted = diagram->size.n_points,
        .max_steps = diagram->size.patience,
        .report = keep_point,
        .data = &self,
    };

    if (diagram->view.coordinate >= sx_system_get_model(self.system)->n_variables)
        self.quantities = sx_arena_own(
            &arena, sx_evaluator_new(self.system, SX_FORMULA_QUANTITIES, 1), sx_evaluator_free);
    for (gsize k = 0; k < self.count; k++)
        starts[k] = (SxReturnStart){self.states + k * sx_system_get_dimension(self.system),
                                    forced ? self.periods[k] : 0};
    sx_return_watch_run(&watch, self.system, starts, self.count, ends, task->cancellable);
    for (guint k = 0; k < self.count; k++) {
        if (ends[k] != SX_END_STOPPED)
            diagram->counts[self.first + k] = 0;
    }
}

static void
find_exponents(guint number, gpointer data)
{
    const Task *task = data;
    g_auto(SxArena) arena = {0};
    Block self = open_block(&arena, task, number);
    SxDivergence *results = sx_arena_new(&arena, SxDivergence, self.count);

    if (self.system)
        sx_divergence_measure(self.system, self.states, self.count,
                              task->diagram->size.is_draft ? DRAFT_LENGTH : 1, results,
                              task->cancellable);
    for (guint k = 0; k < self.count; k++)
        task->diagram->exponents[self.first + k] = self.system ? results[k].rate : NAN;
}

static void
run_blocks(Task task, void (*body)(guint number, gpointer data), guint threads)
{
    SxSystem *system = task.diagram->system;
    const SxSweep *sweep = &task.diagram->view.sweep;
    g_autoptr(SxSystem) extended =
        sx_system_get_model(system)->is_map || sx_model_has_delays(sx_system_get_model(system))
            ? NULL
            : sx_system_free_parameters(system, &(SxFreeParameter){sweep->parameter, sweep->range},
                                        1);

    task.extended = extended;
    task.width = extended ? COLUMNS_A_BLOCK : 1;
    sx_parallel_run((task.n_columns + task.width - 1) / task.width, threads, body, &task);
}

void
sx_flow_sweep_find_points(SxOrbitDiagram *diagram, const double *starts, guint threads,
                          GCancellable *cancellable)
{
    SxOrbitDiagramSize size = diagram->size;

    run_blocks((Task){diagram, starts, size.n_columns, size.n_starts, .cancellable = cancellable},
               find_points, threads);
    for (guint run = 0; run < size.n_columns * size.n_starts; run++) {
        for (guint k = 0; k < diagram->counts[run]; k++) {
            double height = sx_orbit_diagram_height(diagram, run, k);

            diagram->covered = sx_range_hull(diagram->covered, (SxRange){height, height});
        }
    }
}

void
sx_flow_sweep_find_exponents(SxOrbitDiagram *diagram, const double *starts, guint threads,
                             GCancellable *cancellable)
{
    diagram->exponents = g_new(double, diagram->size.n_exponents);
    run_blocks((Task){diagram, starts, diagram->size.n_exponents, 1, .cancellable = cancellable},
               find_exponents, threads);
}
