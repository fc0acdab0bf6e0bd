/* The plane that a document asks for, with defaults for the ranges that it does not give. */
#include "integrate/flow.h"
#include "portrait/plane/box.h"
#include "portrait/plane/projection.h"

#include <gsl/gsl_sort_double.h>

/* A log axis whose box reaches down to zero shows this much. */
#define DEFAULT_DECADES 6

#define BOX_SAMPLES 128
/* This many samples at each end are left out, as they may lie by a pole. */
#define OUTLIERS 2

/* The window asks on its main thread, so only this much of the orbits is looked at. */
#define MAX_ORBITS 8
#define MAX_STEPS 1500

/* Ranges are rounded outward by up to this share, so that most slider steps leave them alone. */
#define ROUNDING_SHARE 0.12

typedef struct {
    SxProjection *projection;
    double *state;
    double *logs;
    SxRange range;
} Sampling;

SxRange
sx_plane_variable_range(SxRange box, gboolean log)
{
    if (!log)
        return box;

    double hi = box.hi > 0 ? log10(box.hi) : 0;
    return (SxRange){box.lo > 0 ? log10(box.lo) : floor(hi) - DEFAULT_DECADES, hi};
}

static void
sample_box(Sampling *self, SxSystem *system)
{
    double values[BOX_SAMPLES];
    guint count = 0;

    for (guint i = 0; i < BOX_SAMPLES; i++) {
        for (guint v = 0; v < sx_system_get_dimension(system); v++)
            self->state[v] = sx_box_sample(system, i, v);
        values[count] = sx_projection_point(self->projection, 0, self->state, NULL).x;
        if (isfinite(values[count]))
            count++;
    }
    gsl_sort(values, 1, count);
    if (count > 2 * OUTLIERS)
        self->range = (SxRange){values[OUTLIERS], values[count - 1 - OUTLIERS]};
}

/* An escaping orbit is cut off, or it would dominate the range. */
static gboolean
sample_step(guint orbit, const SxStep *step, gpointer data)
{
    Sampling *self = data;

    sx_step_state(step, 1, self->state, self->logs);
    if (!sx_box_is_near(sx_projection_get_system(self->projection), self->state))
        return FALSE;

    double value = sx_projection_point(self->projection, step->t1, self->state, self->logs).x;
    if (isfinite(value))
        self->range = sx_range_hull(self->range, (SxRange){value, value});
    return TRUE;
}

static void
sample_orbits(Sampling *self, SxSystem *system)
{
    static const SxObserver observer = {.step = sample_step};
    const SxStudy *study = sx_system_get_study(system);
    guint count = MIN(study->n_starts, MAX_ORBITS);
    SxLaunch launches[MAX_ORBITS];

    if (count == 0)
        return;
    for (guint i = 0; i < count; i++)
        launches[i] = (SxLaunch){study->starts[i].state, 0, study->time};

    g_autoptr(SxFlow) flow =
        sx_flow_new(system, (SxFlowOptions){.tolerance = 1e-5, .max_steps = MAX_STEPS});
    sx_flow_run(flow, launches, count, &observer, self, NULL);
}

static SxRange
round_outward(SxRange range)
{
    if (!isfinite(range.hi - range.lo))
        return (SxRange){0, 1};

    double span = range.hi - range.lo;
    if (span <= 1e-12 * fabs(range.hi)) {
        double margin = range.hi == 0 ? 1 : fabs(range.hi) / 2;
        return (SxRange){range.lo - margin, range.hi + margin};
    }

    double step = sx_round_step(ROUNDING_SHARE * span);
    return (SxRange){floor(range.lo / step) * step, ceil(range.hi / step) * step};
}

static SxRange
quantity_range(SxSystem *system, SxAxis axis)
{
    guint dimension = sx_system_get_dimension(system);
    SxPlane line = {axis, axis, 1, 1};
    g_autoptr(SxProjection) projection = sx_projection_new(system, &line);
    g_autofree double *state = g_new(double, 2 * dimension);
    Sampling sampling = {projection, state, state + dimension, SX_RANGE_EMPTY};

    sample_box(&sampling, system);
    sample_orbits(&sampling, system);
    return round_outward(sampling.range);
}

static SxAxis
axis_from_view(SxSystem *system, const SxViewAxis *view)
{
    SxAxis axis = {view->coordinate, view->log, {0, 1}};

    if (view->has_range)
        axis.range = view->range;
    else if (view->coordinate < sx_system_get_dimension(system))
        axis.range =
            sx_plane_variable_range(sx_system_get_box(system)[view->coordinate], view->log);
    else
        axis.range = quantity_range(system, axis);
    return axis;
}

/* Widens the range that has the larger scale. One that starts at 0 still does. */
static SxPlane
with_equal_scales(SxPlane plane)
{
    SxPoint scale = sx_plane_scale(&plane);
    double ratio = scale.x / -scale.y;
    SxRange *range = ratio > 1 ? &plane.x.range : &plane.y.range;
    double extra = (range->hi - range->lo) * (fmax(ratio, 1 / ratio) - 1);

    if (isfinite(extra) && plane.x.log == plane.y.log)
        *range = range->lo == 0 ? (SxRange){0, range->hi + extra}
                                : (SxRange){range->lo - extra / 2, range->hi + extra / 2};
    return plane;
}

SxPlane
sx_plane_from_document(SxSystem *system, double width, double height)
{
    const SxDocument *document = sx_document_of(system);
    SxAxis first = axis_from_view(system, &document->portrait->view[0]);

    if (document->portrait->n_view_axes > 1) {
        SxPlane plane = {first, axis_from_view(system, &document->portrait->view[1]), width,
                         height};

        return document->equal_scales && document->portrait->n_view_axes == 2
                   ? with_equal_scales(plane)
                   : plane;
    }

    SxAxis time = {
        SX_COORDINATE_TIME, FALSE, {fmin(0, document->study.time), fmax(0, document->study.time)}};
    return (SxPlane){time, first, width, height};
}
