#include "portrait/parts/parts.h"

#include "integrate/events/switching.h"
#include "portrait/geometry/plane-output.h"
#include "portrait/geometry/shape.h"

/* More than these are not drawn. */
#define MAX_SWITCHES 32

typedef enum {
    CROSSING,
    SLIDING,
    REPELLING,
    IDLE, /* another condition makes this one irrelevant here */
} Kind;

typedef struct {
    SxPlaneOutput guard;
    SxSwitch about;
    SxSwitching *switching;
    double *state;
} Line;

/* A staircase switches wherever its guard is a whole number. */
static void
evaluate_guard(const SxPoint *points, guint count, double *values, gpointer data)
{
    Line *self = data;

    sx_plane_output_evaluate(points, count, values, &self->guard);
    for (guint i = 0; self->about.staircase && i < count; i++)
        values[i] = sin(G_PI * values[i]);
}

static guint
kind_at(SxPoint point, SxPoint across, gpointer data)
{
    Line *self = data;
    SxProjection *projection = self->guard.projection;
    gboolean has_time = sx_projection_get_plane(projection)->x.coordinate == SX_COORDINATE_TIME;

    if (!self->about.jumps || !sx_projection_is_complete(projection) ||
        !sx_projection_state(projection, point, self->state))
        return CROSSING;

    SxSides sides = sx_switching_at(self->switching, self->guard.index, has_time ? point.x : 0,
                                    self->state, NULL);
    if (!sides.differ)
        return IDLE;
    if (sx_sides_attract(sides))
        return SLIDING;
    return sx_sides_repel(sides) ? REPELLING : CROSSING;
}

gpointer
sx_switch_lines_compute(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    const SxPlane *plane = &job->portrait->plane;
    SxSwitchLines *self = g_new(SxSwitchLines, 1);
    guint count;
    const SxSwitch *switches = sx_system_get_switches(system, &count);

    *self = (SxSwitchLines){sx_curves_new(), sx_curves_new(), sx_curves_new(), sx_curves_new()};
    if (count == 0 || !sx_plane_is_usable(plane))
        return self;

    GPtrArray *const sorted[] = {self->crossing, self->sliding, self->repelling};
    g_autoptr(SxSwitching) switching = sx_switching_new(system);
    g_autofree double *state = g_new0(double, sx_system_get_dimension(system));

    for (guint i = 0; i < MIN(count, MAX_SWITCHES); i++) {
        Line line = {{job->projection, SX_FORMULA_GUARDS, i}, switches[i], switching, state};
        SxRootSearch search = {evaluate_guard, &line};
        g_autoptr(SxTracer) tracer = sx_tracer_new(plane, &search, job->cancellable);
        g_autoptr(GPtrArray) curves = sx_tracer_trace(tracer, 0);

        if (switches[i].in_rates)
            sx_curves_sort(curves, plane, kind_at, &line, sorted, G_N_ELEMENTS(sorted));
        else
            g_ptr_array_extend_and_steal(self->triggers, g_steal_pointer(&curves));
    }
    return self;
}

void
sx_switch_lines_free(SxSwitchLines *self)
{
    g_ptr_array_unref(self->crossing);
    g_ptr_array_unref(self->sliding);
    g_ptr_array_unref(self->repelling);
    g_ptr_array_unref(self->triggers);
    g_free(self);
}
