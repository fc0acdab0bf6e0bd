#include "portrait/parts/field.h"

/* In pixels: the spacing on a large plane, and the least on a small one. */
#define SPACING 40.0
#define MIN_SPACING 20.0
#define MIN_ACROSS 18

GArray *
sx_field_arrows(SxProjection *projection)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    GArray *arrows = g_array_new(FALSE, FALSE, sizeof(SxArrow));

    if (!sx_projection_has_field(projection) || !sx_plane_is_usable(plane))
        return arrows;

    double spacing = sqrt(plane->width * plane->height) / MIN_ACROSS;
    SxPoint step = sx_plane_lattice_step(plane, CLAMP(spacing, MIN_SPACING, SPACING));
    SxPoint first = {ceil(plane->x.range.lo / step.x - 0.5),
                     ceil(plane->y.range.lo / step.y - 0.5)};
    guint columns = (guint)((plane->x.range.hi - plane->x.range.lo) / step.x) + 1;
    guint rows = (guint)((plane->y.range.hi - plane->y.range.lo) / step.y) + 1;
    g_autofree SxPoint *points = g_new0(SxPoint, columns * rows);
    g_autofree SxPoint *velocities = g_new(SxPoint, columns * rows);

    /* Half steps keep the arrows off the axes. */
    for (guint row = 0; row < rows; row++)
        for (guint column = 0; column < columns; column++)
            points[row * columns + column] =
                (SxPoint){(first.x + column + 0.5) * step.x, (first.y + row + 0.5) * step.y};
    sx_projection_velocities(projection, points, columns * rows, velocities);

    for (guint i = 0; i < columns * rows; i++) {
        SxArrow arrow = {points[i], velocities[i]};
        if (sx_plane_contains(plane, arrow.at) && sx_point_is_finite(arrow.velocity) &&
            (arrow.velocity.x != 0 || arrow.velocity.y != 0))
            g_array_append_val(arrows, arrow);
    }
    return arrows;
}
