#include "analysis/cycles/returns.h"

#include "analysis/cycles/return-watch.h"
#include "analysis/search.h"
#include "model/tape/evaluator.h"

#define MOST_ORBITS 4
#define N_SKIPPED 60
#define N_WANTED 1500
#define STEP_ALLOWANCE 4e6 /* steps × (variables + 3) */

typedef struct {
    SxReturns *returns;
    SxEvaluator *quantities;
} Collector;

static guint
get_stride(const SxReturns *self)
{
    return 1 + 2 * self->n_coordinates;
}

static void
add_return(guint orbit, const SxStep *step, double theta, gpointer data)
{
    const Collector *self = data;
    guint n = sx_system_get_dimension(self->returns->system), count = self->returns->n_coordinates;
    GArray *rows = self->returns->orbits->pdata[orbit];
    guint at = rows->len;

    g_array_set_size(rows, at + get_stride(self->returns));

    double *row = &g_array_index(rows, double, at), *values = row + 1, *logs = values + count;
    row[0] = sx_step_time(step, theta);
    sx_step_state(step, theta, values, logs);
    sx_evaluator_at(self->quantities, row[0], values, values + n);
    for (guint i = n; i < count; i++)
        logs[i] = log(values[i]);
}

SxReturns *
sx_returns_new(SxSystem *system, SxReturnRule rule, GCancellable *cancellable)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    guint n = model->n_variables, count = CLAMP(study->n_starts, 1, MOST_ORBITS);
    g_autoptr(SxReturns) self = g_atomic_rc_box_new(SxReturns);
    g_autoptr(SxEvaluator) quantities = sx_evaluator_new(system, SX_FORMULA_QUANTITIES, 1);
    g_autofree double *scattered = g_new(double, n);
    SxReturnStart starts[MOST_ORBITS];
    double period = sx_system_is_autonomous(system) ? 0 : model->period;

    *self = (SxReturns){sx_system_ref(system), rule, n + model->n_quantities,
                        g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    sx_search_scatter(&(SxSearch){system, sx_system_get_box(system)}, 0, scattered);
    for (guint k = 0; k < count; k++) {
        starts[k] = (SxReturnStart){k < study->n_starts ? study->starts[k].state : scattered,
                                    rule.strobed ? (period > 0 ? period : 1) : 0};
        g_ptr_array_add(self->orbits, g_array_new(FALSE, FALSE, sizeof(double)));
    }

    SxReturnWatch watch = {
        .cut = rule.cut,
        .tolerance = SX_DEFAULT_TOLERANCE,
        .transient = rule.transient,
        .n_skipped = rule.transient > 0 ? 0 : N_SKIPPED,
        .n_wanted = N_WANTED,
        .max_steps = (guint)(STEP_ALLOWANCE / (n + 3)),
        .report = add_return,
        .data = &(Collector){self, quantities},
    };
    sx_return_watch_run(&watch, system, starts, count, NULL, cancellable);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&self);
}

static void
clear(gpointer data)
{
    SxReturns *self = data;

    sx_system_unref(self->system);
    g_ptr_array_unref(self->orbits);
}

SX_DEFINE_COUNTED(SxReturns, sx_returns, clear)

guint
sx_returns_count(const SxReturns *self, guint orbit)
{
    return ((const GArray *)self->orbits->pdata[orbit])->len / get_stride(self);
}

const double *
sx_returns_get(const SxReturns *self, guint orbit, guint index)
{
    return &g_array_index((GArray *)self->orbits->pdata[orbit], double,
                          (gsize)index *get_stride(self));
}
