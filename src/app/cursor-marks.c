#include "app/cursor-marks.h"

#include "app/picking.h"

#include <math.h>

#define DOT_RADIUS 4.5
#define DOT_RIM 1.5
#define RULE_OPACITY 0.45

static GdkRGBA
to_rgba(SxColor color)
{
    return (GdkRGBA){(float)color.red, (float)color.green, (float)color.blue, (float)color.alpha};
}

static void
append_box(GtkSnapshot *snapshot, SxRect box, double rounding, SxColor color)
{
    GdkRGBA rgba = to_rgba(color);
    graphene_rect_t bounds =
        GRAPHENE_RECT_INIT((float)box.x, (float)box.y, (float)box.width, (float)box.height);
    GskRoundedRect outline;

    gsk_rounded_rect_init_from_rect(&outline, &bounds, (float)rounding);
    gtk_snapshot_push_rounded_clip(snapshot, &outline);
    gtk_snapshot_append_color(snapshot, &rgba, &bounds);
    gtk_snapshot_pop(snapshot);
}

static void
append_disc(GtkSnapshot *snapshot, SxPoint at, double radius, SxColor color)
{
    append_box(snapshot, (SxRect){at.x - radius, at.y - radius, 2 * radius, 2 * radius}, radius,
               color);
}

static void
append_rule(GtkSnapshot *snapshot, const SxRaster *raster, double time, const SxTheme *theme)
{
    SxPoint top = sx_raster_place(raster, (SxPoint){time, raster->axes.y.range.hi});
    SxColor color = theme->ink;

    color.alpha = RULE_OPACITY;
    if (time >= raster->axes.x.range.lo && time <= raster->axes.x.range.hi)
        append_box(snapshot, (SxRect){floor(top.x), top.y, 1, raster->area.height}, 0, color);
}

static void
append_dot(GtkSnapshot *snapshot, const SxRaster *raster, SxProjection *projection, SxItem item,
           double time, const SxTheme *theme)
{
    guint dimension = sx_system_get_dimension(raster->portrait->system);
    g_autofree double *state = g_new(double, dimension);
    g_autofree double *logs = g_new(double, dimension);

    if (!sx_picking_state_at(raster->portrait, item, time, state, logs))
        return;

    SxPoint at = sx_raster_place(raster, sx_projection_point(projection, time, state, logs));
    if (!sx_raster_contains(raster, at, DOT_RIM))
        return;
    append_disc(snapshot, at, DOT_RADIUS + DOT_RIM, theme->paper);
    append_disc(snapshot, at, DOT_RADIUS,
                item.kind == SX_ITEM_CYCLE ? theme->cycle
                                           : sx_theme_orbit_color(theme, item.index));
}

void
sx_cursor_marks_snapshot(GtkSnapshot *snapshot, const SxRaster *raster, SxSession *session,
                         SxPlot plot, const SxTheme *theme)
{
    const SxPortrait *portrait = raster->portrait;
    double time = sx_session_get_cursor_time(session);
    SxItem selected = sx_session_get_selected(session);

    if (isnan(time))
        return;
    if (plot == SX_PLOT_TIME) {
        append_rule(snapshot, raster, time, theme);
        return;
    }

    g_autoptr(SxProjection) projection = sx_projection_new(portrait->system, &raster->axes);
    if (sx_picking_get_orbit(portrait, selected)) {
        append_dot(snapshot, raster, projection, selected, time, theme);
        return;
    }
    for (guint i = 0; portrait->tracks && i < portrait->tracks->len; i++)
        append_dot(snapshot, raster, projection, (SxItem){SX_ITEM_ORBIT, i}, time, theme);
}
