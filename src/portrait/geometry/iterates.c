#include "portrait/geometry/iterates.h"

#include "portrait/geometry/curve-builder.h"
#include "portrait/geometry/wrapping.h"

/* Dots reach this share of the plane beyond each edge, so that a pan shows no bare strip. */
#define MARGIN 0.25

/* In pixels. */
#define DOT_SPACING 0.8     /* a lattice this fine holds one dot a cell */
#define LEAST_LINE_STEP 2.5 /* against time, closer iterates are not joined */

#define MAX_COBWEB_STEPS 400 /* more would fill the plane with ink */

typedef struct {
    const SxOrbit *orbit;
    SxProjection *projection;
    const SxPlane *plane;
    guint count; /* of the iterates, with the start */
    double *state;
} Iterates;

static Iterates
iterates_of(const SxOrbit *orbit, SxProjection *projection)
{
    return (Iterates){orbit, projection, sx_projection_get_plane(projection),
                      sx_orbit_n_steps(orbit) + 1,
                      g_new(double, 2 * (gsize)sx_orbit_get_summary(orbit)->dimension)};
}

static void
iterates_clear(Iterates *self)
{
    g_free(self->state);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Iterates, iterates_clear)

static SxPoint
place_iterate(const Iterates *self, guint index)
{
    SxStep step = sx_orbit_get_step(self->orbit, index - (index > 0));
    double *logs =
        self->plane->x.log || self->plane->y.log || !sx_projection_is_shareable(self->projection)
            ? self->state + step.dimension
            : NULL;

    sx_step_state(&step, index > 0, self->state, logs);
    return sx_wrapping_place(self->projection, sx_step_time(&step, index > 0), self->state, logs);
}

void
sx_curves_add_dot(GPtrArray *curves, SxPoint point)
{
    g_ptr_array_add(curves,
                    g_array_append_val(g_array_sized_new(FALSE, FALSE, sizeof point, 1), point));
}

GPtrArray *
sx_iterates_as_dots(const SxOrbit *orbit, SxProjection *projection)
{
    g_auto(Iterates) self = iterates_of(orbit, projection);
    GPtrArray *dots = sx_curves_new();
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    double spacing = sx_plane_spacing(self.plane, DOT_SPACING);
    SxPoint cells = {(1 + 2 * MARGIN) * self.plane->width / spacing,
                     (1 + 2 * MARGIN) * self.plane->height / spacing};

    for (guint k = 0; k < self.count && sx_plane_is_usable(self.plane); k++) {
        SxPoint point = place_iterate(&self, k), pixel = sx_plane_to_pixel(self.plane, point);
        SxPoint cell = {(pixel.x + MARGIN * self.plane->width) / spacing,
                        (pixel.y + MARGIN * self.plane->height) / spacing};

        if (cell.x >= 0 && cell.x < cells.x && cell.y >= 0 && cell.y < cells.y &&
            g_hash_table_add(taken, GUINT_TO_POINTER((guint)cell.y << 16 | (guint)cell.x)))
            sx_curves_add_dot(dots, point);
    }
    return dots;
}

/* All pixels far beyond an edge are one. */
static guint
quantise(double pixel)
{
    return (guint)fmin(fmax(pixel / SX_CURVE_TOLERANCE + G_MAXINT16 / 2.0, 0), G_MAXUINT16);
}

/* A step that has been drawn is not drawn again, as on the way round a cycle. */
static GPtrArray *
weave_cobweb(const Iterates *self)
{
    g_autoptr(GHashTable) drawn = g_hash_table_new(NULL, NULL);
    SxPoint from = sx_plane_to_pixel(self->plane, place_iterate(self, 0));
    SxCurveBuilder builder;

    sx_curve_builder_init(&builder, self->plane, MARGIN);
    for (guint k = 1; k < MIN(self->count, MAX_COBWEB_STEPS + 1); k++) {
        SxPoint to = sx_plane_to_pixel(self->plane, place_iterate(self, k));
        guint key = quantise(from.x) << 16 | quantise(to.y);

        if (g_hash_table_add(drawn, GUINT_TO_POINTER(key))) {
            sx_curve_builder_line_to(&builder, from);
            sx_curve_builder_line_to(&builder, (SxPoint){from.x, to.y});
            sx_curve_builder_line_to(&builder, to);
        } else {
            sx_curve_builder_break(&builder);
        }
        from = to;
    }
    return sx_curve_builder_finish(&builder);
}

static GPtrArray *
join_iterates(const Iterates *self)
{
    SxCurveBuilder builder;

    sx_curve_builder_init(&builder, self->plane, MARGIN);
    for (guint k = 0; k < self->count; k++)
        sx_curve_builder_line_to(&builder, sx_plane_to_pixel(self->plane, place_iterate(self, k)));
    return sx_curve_builder_finish(&builder);
}

GPtrArray *
sx_iterates_as_curves(const SxOrbit *orbit, SxProjection *projection)
{
    g_auto(Iterates) self = iterates_of(orbit, projection);

    if (sx_plane_is_cobweb(self.plane, sx_system_get_model(sx_projection_get_system(projection))))
        return weave_cobweb(&self);

    GPtrArray *curves = sx_iterates_as_dots(orbit, projection);
    if (self.plane->x.coordinate == SX_COORDINATE_TIME &&
        sx_plane_scale(self.plane).x >= LEAST_LINE_STEP)
        g_ptr_array_extend_and_steal(curves, join_iterates(&self));
    return curves;
}
