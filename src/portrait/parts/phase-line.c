/* The line is cut at the equilibria, and between them wherever the rate changes its sign from one
 * pixel to the next, as at a pole. */
#include "portrait/parts/parts.h"

#include <gsl/gsl_sort_double.h>

static int
direction_at(SxProjection *projection, double place)
{
    SxPoint velocity;

    sx_projection_velocities(projection, &(SxPoint){0, place}, 1, &velocity);
    return (velocity.y > 0) - (velocity.y < 0);
}

static void
add_segments(GArray *segments, SxProjection *projection, SxRange between)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    double length = between.hi - between.lo;
    guint count = (guint)ceil(length * -sx_plane_scale(plane).y / sx_plane_spacing(plane, 1));
    SxPhaseLineSegment segment = {between, 0};

    for (guint i = 0; i <= count; i++) {
        int direction =
            i < count ? direction_at(projection, between.lo + length * (i + 0.5) / count) : 0;
        if (direction == segment.direction)
            continue;

        segment.range.hi = i < count ? between.lo + length * i / count : between.hi;
        if (segment.direction != 0)
            g_array_append_val(segments, segment);
        segment = (SxPhaseLineSegment){{segment.range.hi}, direction};
    }
}

gpointer
sx_phase_line_compute(SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    const GPtrArray *shapes = portrait->equilibrium_shapes;
    SxRange range = portrait->plane.y.range;

    if (portrait->plane.x.coordinate != SX_COORDINATE_TIME ||
        !sx_system_is_autonomous(portrait->system) || !sx_projection_is_complete(job->projection) ||
        !sx_plane_is_usable(&portrait->plane))
        return NULL;

    GArray *segments = g_array_new(FALSE, FALSE, sizeof(SxPhaseLineSegment));
    g_autofree double *cuts = g_new(double, shapes->len + 2);
    guint count = 0;

    cuts[count++] = range.lo;
    cuts[count++] = range.hi;
    for (guint i = 0; i < shapes->len; i++) {
        double place = ((const SxEquilibriumShape *)shapes->pdata[i])->at.y;
        if (place > range.lo && place < range.hi)
            cuts[count++] = place;
    }
    gsl_sort(cuts, 1, count);
    for (guint i = 1; i < count; i++)
        add_segments(segments, job->projection, (SxRange){cuts[i - 1], cuts[i]});
    return segments;
}
