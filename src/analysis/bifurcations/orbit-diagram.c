/* Each lane iterates one start at its own value of the parameter. It misses an attractor whose
 * basin holds none of the few starts, and beside a bifurcation it shows the rest of a slow
 * transient. */
#include "analysis/bifurcations/orbit-diagram.h"

#include "analysis/bifurcations/flow-sweep.h"
#include "analysis/search.h"
#include "base/parallel.h"
#include "integrate/maps/iterator.h"
#include "model/structure/totals.h"

#include <string.h>

#define RUNAWAY 1e3 /* times the size of the box */
#define STEPS_BETWEEN_CHECKS 256
#define PLAIN_OPERATIONS 12 /* with more, there are fewer steps */
#define LEAST_EFFORT 0.1

/* Of a flow. */
#define PLAIN_FLOW_OPERATIONS 30
#define MOST_VARIABLES 16
#define STEPS_A_POINT 150

typedef struct {
    SxOrbitDiagram *diagram;
    SxSystem *extended; /* with the parameter as its last variable */
    double *starts;
    SxRange *covered; /* by each block */
    GCancellable *cancellable;
} Task;

typedef struct {
    const Task *task;
    SxIterator *iterator;
    SxEvaluator *quantities; /* NULL if the coordinate is a variable */
    guint first;             /* of its runs */
    guint count;
    SxRow heights;
} Block;

gboolean
sx_orbit_diagram_applies(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    guint freedom = model->n_variables + (model->period > 0 || !sx_system_is_autonomous(system)) +
                    (model->n_resets > 0);

    return model->is_map || (model->n_variables <= MOST_VARIABLES && !sx_model_is_noisy(model) &&
                             (freedom >= 3 || sx_model_has_delays(model)));
}

static SxOrbitDiagramSize
choose_flow_size(SxSystem *system, double operations, gboolean draft)
{
    gboolean slow = sx_model_has_delays(sx_system_get_model(system));
    double effort = CLAMP(PLAIN_FLOW_OPERATIONS / operations, 0.4, 1);
    guint n_starts = draft || slow || sx_system_get_totals(system) ? 1 : 2;
    SxOrbitDiagramSize size =
        draft ? (SxOrbitDiagramSize){slow ? 64 : 128, n_starts, 50, 30, .n_exponents = 32, TRUE}
              : (SxOrbitDiagramSize){slow ? 400 : (guint)(640 * effort), n_starts, 160, 100,
                                     .n_exponents = slow ? 128 : 256};

    size.patience = STEPS_A_POINT * (size.transient + size.n_points);
    return size;
}

SxOrbitDiagramSize
sx_orbit_diagram_choose_size(SxSystem *system, gboolean draft)
{
    double operations = sx_system_count_operations(system) + sx_system_get_dimension(system);
    double effort = CLAMP(PLAIN_OPERATIONS / operations, LEAST_EFFORT, 1);
    guint n_starts = sx_system_get_totals(system) ? 1 : 3;

    if (!sx_system_get_model(system)->is_map)
        return choose_flow_size(system, operations, draft);
    if (draft)
        return (SxOrbitDiagramSize){768, n_starts, (guint)(500 * sqrt(effort)), 160, 400,
                                    128, TRUE};
    return (SxOrbitDiagramSize){effort > LEAST_EFFORT ? 2560 : 1024,
                                n_starts,
                                (guint)(8000 * effort),
                                600,
                                (guint)(12000 * effort),
                                768};
}

/* The study's first starts, and at least one that is scattered if there are several. */
static double *
choose_starts(SxSystem *system, guint count)
{
    const SxStudy *study = sx_system_get_study(system);
    SxSearch search = {system, sx_system_get_box(system)};
    gsize n = sx_system_get_dimension(system);
    double *starts = g_new(double, count *n);

    for (guint k = 0; k < count; k++) {
        if (k < study->n_starts && (k == 0 || k + 1 < count))
            memcpy(starts + k * n, study->starts[k].state, n * sizeof(double));
        else
            sx_search_scatter(&search, k, starts + k * n);
    }
    return starts;
}

static void
launch(Block *self)
{
    const SxOrbitDiagram *diagram = self->task->diagram;
    gsize n = self->iterator->n;
    g_autofree double *point = g_new(double, n + 1);

    for (guint lane = 0, run = self->first; lane < self->count; lane++, run++) {
        memcpy(point, self->task->starts + run % diagram->size.n_starts * n, n * sizeof(double));
        point[n] = sx_orbit_diagram_value(diagram, run / diagram->size.n_starts);
        sx_iterator_start(self->iterator, lane, point, 0);
    }
}

static const double *
evaluate_quantity(Block *self, guint index)
{
    const SxIterator *iterator = self->iterator;

    sx_lanes_copy(sx_evaluator_time(self->quantities), iterator->time, self->count);
    for (guint i = 0; i <= iterator->n; i++) {
        double *logs = sx_evaluator_log(self->quantities, i);

        sx_lanes_copy(sx_evaluator_variable(self->quantities, i), iterator->x[i], self->count);
        for (guint lane = 0; lane < self->count; lane++)
            logs[lane] = log(iterator->x[i][lane]);
    }
    sx_evaluator_run(self->quantities, self->count);
    return sx_evaluator_output(self->quantities, index);
}

static const double *
read_heights(Block *self)
{
    const SxOrbitDiagramView *view = &self->task->diagram->view;
    const SxIterator *iterator = self->iterator;
    const double *values = self->quantities
                               ? evaluate_quantity(self, view->coordinate - iterator->n)
                               : iterator->x[view->coordinate];

    if (!view->log)
        return values;
    for (guint lane = 0; lane < self->count; lane++) {
        SxWide value = self->quantities ? sx_wide(values[lane])
                                        : sx_iterator_get(iterator, lane, view->coordinate);

        self->heights[lane] = value.mantissa > 0 ? sx_wide_log(value) / G_LN10 : NAN;
    }
    return self->heights;
}

/* Returns whether some run has room for more. */
static gboolean
keep_points(Block *self)
{
    const SxOrbitDiagram *diagram = self->task->diagram;
    const double *heights = read_heights(self), *running = self->iterator->running;
    SxRange window = diagram->view.has_window ? diagram->view.window : (SxRange){-FLT_MAX, FLT_MAX};
    gsize most = diagram->size.n_points;
    guint *counts = diagram->counts + self->first;
    float *offsets = diagram->offsets + self->first * most;
    double origin = diagram->origin;
    gboolean wanted = FALSE;

    for (gsize lane = 0; lane < self->count; lane++) {
        if (counts[lane] == most || running[lane] == 0)
            continue;
        wanted = TRUE;
        if (heights[lane] >= window.lo && heights[lane] <= window.hi)
            offsets[lane * most + counts[lane]++] = (float)(heights[lane] - origin);
    }
    return wanted;
}

/* Such an orbit has shown no attractor, but only its way out. */
static gboolean
runs_away(const Block *self, guint lane)
{
    const SxRange *box = sx_system_get_box(self->task->diagram->system);

    for (guint i = 0; i < self->iterator->n; i++) {
        if (fabs(self->iterator->x[i][lane]) > RUNAWAY * sx_range_magnitude(box[i]))
            return TRUE;
    }
    return self->iterator->running[lane] == 0;
}

static SxRange
finish_runs(const Block *self)
{
    const SxOrbitDiagram *diagram = self->task->diagram;
    float least = INFINITY, greatest = -INFINITY;

    for (guint lane = 0, run = self->first; lane < self->count; lane++, run++) {
        const float *offsets = diagram->offsets + (gsize)run * diagram->size.n_points;

        if (runs_away(self, lane))
            diagram->counts[run] = 0;
#pragma omp simd reduction(min : least) reduction(max : greatest)
        for (guint k = 0; k < diagram->counts[run]; k++) {
            least = MIN(least, offsets[k]);
            greatest = MAX(greatest, offsets[k]);
        }
    }
    return (SxRange){diagram->origin + least, diagram->origin + greatest};
}

static void
fill_block(guint number, gpointer data)
{
    const Task *task = data;
    SxOrbitDiagramSize size = task->diagram->size;
    g_auto(SxArena) arena = {0};
    guint first = number * SX_LANES, count = MIN(size.n_columns * size.n_starts - first, SX_LANES);
    Block self = {task, sx_iterator_new(&arena, task->extended, count), NULL, first, count};

    if (task->diagram->view.coordinate >= self.iterator->n)
        self.quantities =
            sx_arena_own(&arena, sx_evaluator_new(task->extended, SX_FORMULA_QUANTITIES, count),
                         sx_evaluator_free);
    self.iterator->gives_up = TRUE;
    launch(&self);
    for (guint step = 0; step < size.transient + size.patience; step++) {
        if (step % STEPS_BETWEEN_CHECKS == 0 && g_cancellable_is_cancelled(task->cancellable))
            break;
        sx_iterator_step(self.iterator, count);
        if (step >= size.transient && !keep_points(&self))
            break;
    }
    task->covered[number] = finish_runs(&self);
}

static void
iterate_map(SxOrbitDiagram *self, double *starts, guint threads, GCancellable *cancellable)
{
    guint n_blocks = (self->size.n_columns * self->size.n_starts + SX_LANES - 1) / SX_LANES;
    g_autoptr(SxSystem) extended = sx_system_free_parameters(
        self->system, &(SxFreeParameter){self->view.sweep.parameter, self->view.sweep.range}, 1);
    g_autofree SxRange *covered = g_new0(SxRange, n_blocks);

    sx_parallel_run(n_blocks, threads, fill_block,
                    &(Task){self, extended, starts, covered, cancellable});
    for (guint k = 0; k < n_blocks; k++)
        self->covered = sx_range_hull(self->covered, covered[k]);
}

SxOrbitDiagram *
sx_orbit_diagram_new(SxSystem *system, SxOrbitDiagramView view, SxOrbitDiagramSize size,
                     guint threads, GCancellable *cancellable)
{
    g_autoptr(SxOrbitDiagram) self = g_atomic_rc_box_new(SxOrbitDiagram);
    guint n_runs = size.n_columns * size.n_starts;
    g_autofree double *starts = choose_starts(system, size.n_starts);

    *self = (SxOrbitDiagram){
        .system = sx_system_ref(system),
        .view = view,
        .size = size,
        .covered = SX_RANGE_EMPTY,
        .counts = g_new0(guint, n_runs),
        .offsets = g_new(float, (gsize)n_runs *size.n_points),
        .origin = view.has_window ? view.window.lo : 0,
    };
    if (sx_system_get_model(system)->is_map)
        iterate_map(self, starts, threads, cancellable);
    else
        sx_flow_sweep_find_points(self, starts, threads, cancellable);
    if (view.with_exponents)
        sx_flow_sweep_find_exponents(self, starts, threads, cancellable);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&self);
}

static void
clear(gpointer data)
{
    SxOrbitDiagram *self = data;

    sx_system_unref(self->system);
    g_free(self->exponents);
    g_free(self->counts);
    g_free(self->offsets);
}

SX_DEFINE_COUNTED(SxOrbitDiagram, sx_orbit_diagram, clear)

gboolean
sx_orbit_diagram_view_equal(const SxOrbitDiagramView *a, const SxOrbitDiagramView *b)
{
    return a->sweep.parameter == b->sweep.parameter && a->sweep.log == b->sweep.log &&
           sx_range_equal(a->sweep.range, b->sweep.range) && a->coordinate == b->coordinate &&
           a->log == b->log && a->has_window == b->has_window &&
           a->with_exponents == b->with_exponents && a->transient == b->transient &&
           (!a->has_window || sx_range_equal(a->window, b->window));
}
