#include "portrait/geometry/shape.h"

#include "portrait/geometry/curve-builder.h"

/* A boundary is cut this share of the plane outside it, which is short of the outline's frame. */
#define BOUNDARY_MARGIN 2e-4

/* A curve's kind is asked this many pixels apart, so a shorter stretch can be missed. */
#define KIND_SPACING 5.0
#define BISECTIONS 6
#define SHORT_OF_VERTEX 0.03 /* of that spacing */

typedef struct {
    const SxPlane *plane;
    SxKindFunc kind_at;
    gpointer data;
    GPtrArray *const *sorted;
    guint n_kinds;

    SxPoint across;
    guint kind;
    GArray *stretch;
} Sorter;

SxRegionShape
sx_shape_from_outline(GPtrArray *outline, const SxPlane *plane)
{
    SxCurveBuilder builder;

    sx_curve_builder_init(&builder, plane, BOUNDARY_MARGIN);
    for (guint c = 0; c < outline->len; c++) {
        const GArray *curve = outline->pdata[c];
        for (guint i = 0; i < curve->len; i++)
            sx_curve_builder_line_to(&builder,
                                     sx_plane_to_pixel(plane, g_array_index(curve, SxPoint, i)));
        sx_curve_builder_break(&builder);
    }
    return (SxRegionShape){outline, sx_curve_builder_finish(&builder), sx_curves_new()};
}

void
sx_shape_clear(SxRegionShape *self)
{
    g_clear_pointer(&self->outline, g_ptr_array_unref);
    g_clear_pointer(&self->boundary, g_ptr_array_unref);
    g_clear_pointer(&self->leaks, g_ptr_array_unref);
}

void
sx_shape_free(SxRegionShape *self)
{
    sx_shape_clear(self);
    g_free(self);
}

static void
end_stretch(Sorter *self)
{
    g_autoptr(GArray) stretch = g_steal_pointer(&self->stretch);

    if (stretch && stretch->len > 1 && self->kind < self->n_kinds)
        g_ptr_array_add(self->sorted[self->kind], g_steal_pointer(&stretch));
}

static void
begin_stretch(Sorter *self, SxPoint point, guint kind)
{
    end_stretch(self);
    self->kind = kind;
    self->stretch = sx_curve_new();
    g_array_append_val(self->stretch, point);
}

static SxPoint
find_change(const Sorter *self, SxPoint same, SxPoint other)
{
    for (guint i = 0; i < BISECTIONS; i++) {
        SxPoint middle = sx_point_between(same, other, 0.5);
        if (self->kind_at(middle, self->across, self->data) == self->kind)
            same = middle;
        else
            other = middle;
    }
    return other;
}

/* The kind is not asked at vertices, where a curve has no one direction. */
static void
sort_segment(Sorter *self, SxPoint from, SxPoint to)
{
    SxPoint scale = sx_plane_scale(self->plane);
    SxPoint run = {(to.x - from.x) * scale.x, (to.y - from.y) * scale.y};
    double length = hypot(run.x, run.y);
    guint count = (guint)ceil(length / sx_plane_spacing(self->plane, KIND_SPACING));
    SxPoint before = from;

    self->across = (SxPoint){-run.y / length / scale.x, run.x / length / scale.y};
    for (guint i = 0; i < count; i++) {
        SxPoint point = sx_point_between(from, to, (i + 1 - SHORT_OF_VERTEX) / count);
        guint kind = self->kind_at(point, self->across, self->data);

        if (!self->stretch) {
            before = sx_point_between(from, to, SHORT_OF_VERTEX / count);
            begin_stretch(self, from, self->kind_at(before, self->across, self->data));
        }
        if (kind != self->kind) {
            SxPoint change = find_change(self, before, point);
            g_array_append_val(self->stretch, change);
            begin_stretch(self, change, kind);
        }
        before = point;
    }
    if (self->stretch)
        g_array_append_val(self->stretch, to);
}

void
sx_curves_sort(const GPtrArray *curves, const SxPlane *plane, SxKindFunc kind_at, gpointer data,
               GPtrArray *const *sorted, guint n_kinds)
{
    Sorter sorter = {plane, kind_at, data, sorted, n_kinds};

    for (guint c = 0; c < curves->len; c++) {
        const GArray *curve = curves->pdata[c];
        for (guint i = 1; i < curve->len; i++)
            sort_segment(&sorter, g_array_index(curve, SxPoint, i - 1),
                         g_array_index(curve, SxPoint, i));
        end_stretch(&sorter);
    }
}
