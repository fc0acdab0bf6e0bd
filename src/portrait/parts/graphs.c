/* The graph of a map of one variable, or of an iterate, by halving until it is straight. A gap that
 * no halving closes is a jump. A spike between two of the first samples is missed. */
#include "integrate/maps/iterator.h"
#include "lang/document.h"
#include "portrait/geometry/curve-builder.h"
#include "portrait/parts/parts.h"

#define MARGIN 0.25
#define MAX_HALVINGS 12
#define MAX_SAMPLES 40000

/* In pixels. */
#define SPACING 3.0
#define JUMP 2.0

typedef struct {
    const SxPlane *plane;
    SxIterator *iterator;
    guint steps;
    double time;
    guint n_samples;
    SxCurveBuilder builder;
} Grapher;

/* In pixels. */
static SxPoint
sample_at(Grapher *self, double across)
{
    const SxPlane *plane = self->plane;
    double x = sx_plane_from_pixel(plane, (SxPoint){across, 0}).x;

    sx_iterator_start(self->iterator, 0, &x, self->time);
    if (plane->x.log)
        sx_iterator_set(self->iterator, 0, 0, sx_wide_exp(x * G_LN10));
    for (guint k = 0; k < self->steps; k++)
        sx_iterator_step(self->iterator, 1);
    self->n_samples++;

    SxWide image = sx_iterator_get(self->iterator, 0, 0);
    if (self->iterator->running[0] == 0 || (plane->y.log && !(image.mantissa > 0)))
        return (SxPoint){across, NAN};

    double y = plane->y.log ? sx_wide_log(image) / G_LN10 : sx_wide_value(image);
    return (SxPoint){across, sx_plane_to_pixel(plane, (SxPoint){x, y}).y};
}

static void
trace_between(Grapher *self, SxPoint from, SxPoint to, guint halvings)
{
    SxPoint points[] = {from, to, sample_at(self, (from.x + to.x) / 2)};
    double bend = fabs(points[2].y - (from.y + to.y) / 2);
    gboolean is_blank = isnan(from.y) && isnan(to.y) && isnan(points[2].y);

    if (bend < SX_CURVE_TOLERANCE || is_blank ||
        sx_clip_window_excludes(&self->builder.window, points, G_N_ELEMENTS(points), 0)) {
        sx_curve_builder_line_to(&self->builder, to);
    } else if (halvings > 0 && self->n_samples < MAX_SAMPLES) {
        trace_between(self, from, points[2], halvings - 1);
        trace_between(self, points[2], to, halvings - 1);
    } else {
        if (halvings == 0 && fabs(to.y - from.y) > JUMP)
            sx_curve_builder_break(&self->builder);
        sx_curve_builder_line_to(&self->builder, to);
    }
}

static GPtrArray *
trace_graph(SxProjection *projection, guint steps)
{
    SxSystem *system = sx_projection_get_system(projection);
    const SxPlane *plane = sx_projection_get_plane(projection);
    g_auto(SxArena) arena = {0};
    Grapher self = {plane, sx_iterator_new(&arena, system, 1), steps,
                    floor(sx_document_of(system)->portrait->moment)};
    double spacing = sx_plane_spacing(plane, SPACING);
    SxPoint from = sample_at(&self, -MARGIN * plane->width);

    sx_curve_builder_init(&self.builder, plane, MARGIN);
    sx_curve_builder_line_to(&self.builder, from);
    while (from.x < (1 + MARGIN) * plane->width) {
        SxPoint to = sample_at(&self, from.x + spacing);

        trace_between(&self, from, to, MAX_HALVINGS);
        from = to;
    }
    return sx_curve_builder_finish(&self.builder);
}

gpointer
sx_graphs_compute(SxPartJob *job)
{
    const SxLayerSet *layers = &sx_document_of(job->portrait->system)->portrait->layers;

    if (!sx_plane_is_cobweb(&job->portrait->plane, sx_system_get_model(job->portrait->system)))
        return NULL;

    GPtrArray *graphs = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (SxLayer layer = SX_LAYER_GRAPH; layer <= SX_LAYER_FOURTH; layer++) {
        gboolean shown = layers->has[layer] && sx_plane_is_usable(&job->portrait->plane);

        g_ptr_array_add(graphs, shown ? trace_graph(job->projection, layer - SX_LAYER_GRAPH + 1)
                                      : sx_curves_new());
    }
    return graphs;
}
