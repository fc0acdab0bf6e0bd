/* The fast variable is the one that crosses its range sooner at most states of the box. Its
 * nullcline attracts where its rate falls as the variable itself rises. Time scales that separate
 * only along a mixture of the variables are missed. */
#include "portrait/parts/parts.h"

#include "model/tape/evaluator.h"
#include "portrait/geometry/plane-output.h"
#include "portrait/geometry/shape.h"
#include "portrait/parts/levels.h"
#include "portrait/plane/box.h"

#define SPEED_SAMPLES 63

typedef struct {
    SxProjection *projection;
    guint variable;
} Fast;

static guint
faster_variable(SxSystem *system)
{
    const SxRange *box = sx_system_get_box(system);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
    guint second_wins = 0;

    for (guint i = 0; i < SPEED_SAMPLES; i++) {
        double state[2] = {sx_box_sample(system, i, 0), sx_box_sample(system, i, 1)};
        double rates[2];

        sx_evaluator_at(evaluator, 0, state, rates);
        second_wins +=
            fabs(rates[1]) / (box[1].hi - box[1].lo) > fabs(rates[0]) / (box[0].hi - box[0].lo);
    }
    return second_wins > SPEED_SAMPLES / 2;
}

/* For x' = x·g the slope is g on the axis and x·∂g/∂x off it. Their sum would be swamped by the
 * error in g wherever x is tiny. */
static guint
kind_at(SxPoint point, SxPoint across, gpointer data)
{
    const Fast *self = data;
    guint v = self->variable;
    SxPlaneOutput slope = {self->projection, SX_FORMULA_REDUCED_JACOBIAN, 3 * v};
    double state[2] = {1, 1};

    if (sx_system_is_proportional(sx_projection_get_system(self->projection), v))
        sx_projection_state(self->projection, point, state);
    if (state[v] == 0)
        slope = (SxPlaneOutput){self->projection, SX_FORMULA_REDUCED_RATES, v};

    double value = (state[v] < 0 ? -1 : 1) * sx_plane_output_at(slope, point);
    if (isnan(value))
        return 2;
    return value < 0 ? 0 : 1;
}

static GPtrArray *
find_nullcline(const Fast *self, const GPtrArray *known, GCancellable *cancellable)
{
    for (guint i = 0; known && i < known->len; i++) {
        const SxNullcline *nullcline = known->pdata[i];
        if (nullcline->variable == self->variable)
            return g_ptr_array_ref(nullcline->curves);
    }
    return sx_nullcline_trace(self->projection, self->variable, cancellable);
}

gpointer
sx_critical_curve_compute(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    const SxPlane *plane = &job->portrait->plane;

    if (sx_system_get_dimension(system) != 2 || !sx_projection_is_complete(job->projection) ||
        !sx_plane_is_usable(plane))
        return NULL;

    Fast fast = {job->projection, faster_variable(system)};
    g_autoptr(GPtrArray) curves =
        find_nullcline(&fast, job->portrait->nullclines, job->cancellable);
    GPtrArray *const sorted[] = {sx_curves_new(), sx_curves_new()};
    SxCriticalCurve critical = {fast.variable, sorted[0], sorted[1]};

    sx_curves_sort(curves, plane, kind_at, &fast, sorted, G_N_ELEMENTS(sorted));
    return g_memdup2(&critical, sizeof critical);
}

void
sx_critical_curve_free(SxCriticalCurve *self)
{
    g_ptr_array_unref(self->attracting);
    g_ptr_array_unref(self->repelling);
    g_free(self);
}
