#include "app/views/cursor-marks.h"

#include "app/jobs/diagram-jobs.h"
#include "app/views/parameter-axis.h"
#include "app/views/picking.h"
#include "figure/plots/diagram-view.h"
#include "portrait/geometry/wrapping.h"

#include <math.h>

#define DOT_RADIUS 4.5
#define DOT_RIM 1.5
#define RULE_OPACITY 0.45
#define HELD_WIDTH 3.5

typedef struct {
    GtkSnapshot *snapshot;
    const SxRaster *raster;
    SxSession *session;
    const SxTheme *theme;

    /* One of these places states, on a plot of them. */
    SxProjection *projection;
    SxSpace *space;
} Marks;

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
append_dot(const Marks *self, SxPoint place, SxColor color)
{
    double zoom = self->raster->zoom;

    if (!sx_raster_contains(self->raster, place, DOT_RIM))
        return;
    append_disc(self->snapshot, place, zoom * (DOT_RADIUS + DOT_RIM), self->theme->paper);
    append_disc(self->snapshot, place, zoom * DOT_RADIUS, color);
}

/* A rule across each axis on which @point is in range. */
static void
append_rules(const Marks *self, SxPoint point)
{
    const SxPlane *axes = &self->raster->axes;
    SxRect area = self->raster->area;
    SxPoint place = sx_raster_place(self->raster, point);
    SxColor color = sx_color_fade(self->theme->ink, RULE_OPACITY);
    double width = round(self->raster->zoom);

    if (point.x >= axes->x.range.lo && point.x <= axes->x.range.hi)
        append_box(self->snapshot, (SxRect){floor(place.x), area.y, width, area.height}, 0, color);
    if (point.y >= axes->y.range.lo && point.y <= axes->y.range.hi)
        append_box(self->snapshot, (SxRect){area.x, floor(place.y), area.width, width}, 0, color);
}

static SxPoint
place_state(const Marks *self, double time, const double *state, const double *logs)
{
    if (!self->space)
        return sx_raster_place(self->raster,
                               sx_wrapping_place(self->projection, time, state, logs));

    SxPoint at = sx_space_project(self->space, sx_space_place(self->space, time, state, logs)).at;
    return (SxPoint){self->raster->zoom * at.x, self->raster->zoom * at.y};
}

static void
append_moment(const Marks *self, SxItem item, double time)
{
    const SxPortrait *portrait = self->raster->portrait;
    guint dimension = sx_system_get_dimension(portrait->system);
    g_autofree double *state = g_new(double, dimension);
    g_autofree double *logs = g_new(double, dimension);

    if (sx_picking_state_at(portrait, item, time, state, logs))
        append_dot(self, place_state(self, time, state, logs),
                   item.kind == SX_ITEM_CYCLE ? self->theme->cycle
                                              : sx_theme_orbit_color(self->theme, item.index));
}

static void
add_held_cycle(const Marks *self, cairo_t *cr, const SxSolution *cycle)
{
    if (self->space) {
        for (guint i = 0; i < cycle->n_nodes; i++) {
            gsize node = (gsize)i * cycle->n_coordinates;
            SxPoint place = place_state(self, 0, cycle->coordinates + node, cycle->logs + node);
            if (sx_raster_contains(self->raster, place, self->raster->width))
                cairo_line_to(cr, place.x, place.y);
        }
        cairo_close_path(cr);
        return;
    }

    g_autoptr(GPtrArray) curves = sx_curves_from_solution(cycle, self->projection);
    for (guint i = 0; i < curves->len; i++) {
        const GArray *curve = curves->pdata[i];

        cairo_new_sub_path(cr);
        for (guint k = 0; k < curve->len; k++) {
            SxPoint place = sx_raster_place(self->raster, g_array_index(curve, SxPoint, k));
            cairo_line_to(cr, place.x, place.y);
        }
    }
}

static void
append_held(const Marks *self, const SxSolution *held)
{
    SxRect area = self->raster->area;
    SxColor color = self->theme->alert;
    double width = HELD_WIDTH * self->raster->zoom;

    if (held->period == 0 || sx_solution_is_discrete(held)) {
        for (gsize at = 0; at < (gsize)held->n_nodes * held->n_coordinates;
             at += held->n_coordinates)
            append_dot(self, place_state(self, 0, held->coordinates + at, held->logs + at), color);
        return;
    }

    cairo_t *cr = gtk_snapshot_append_cairo(
        self->snapshot,
        &GRAPHENE_RECT_INIT((float)area.x, (float)area.y, (float)area.width, (float)area.height));
    add_held_cycle(self, cr, held);
    cairo_set_source_rgb(cr, color.red, color.green, color.blue);
    cairo_set_line_width(cr, width);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cr, (double[]){3 * width, 1.5 * width}, held->stability == SX_UNSTABLE ? 2 : 0,
                   0);
    cairo_stroke(cr);
    cairo_destroy(cr);
}

static void
mark_states(Marks *self, const SxSolution *held, double time)
{
    const SxRaster *raster = self->raster;
    const SxPortrait *portrait = raster->portrait;
    const SxModel *model = sx_system_get_model(portrait->system);
    SxItem selected = sx_selection_get_selected(sx_session_get_selection(self->session));
    g_autoptr(SxSpace) space = raster->plot == SX_PLOT_SPACE ? sx_raster_space_new(raster) : NULL;
    g_autoptr(SxProjection) projection =
        space ? NULL : sx_projection_new(portrait->system, &raster->axes);

    self->space = space;
    self->projection = projection;
    if (held && held->n_coordinates == model->n_variables + model->n_quantities)
        append_held(self, held);
    if (isnan(time))
        return;
    if (sx_picking_get_orbit(portrait, selected)) {
        append_moment(self, selected, time);
        return;
    }
    for (guint i = 0; i < sx_count(portrait->trajectories); i++)
        append_moment(self, (SxItem){SX_ITEM_ORBIT, i}, time);
}

static void
mark_parameters(const Marks *self, const SxSolution *held)
{
    const SxDocument *document = sx_session_get_document(self->session);
    const SxRaster *raster = self->raster;
    SxPoint point = {sx_parameter_axis_locate(&raster->axes.x, &document->model),
                     raster->results.regimes
                         ? sx_parameter_axis_locate(&raster->axes.y, &document->model)
                         : NAN};

    append_rules(self, point);
    append_dot(self, sx_raster_place(raster, point), self->theme->ink);
    for (int upper = 0; held && raster->results.diagram && upper < 2; upper++)
        append_dot(self, sx_raster_place(raster, sx_diagram_view_point(&raster->axes, held, upper)),
                   self->theme->alert);
}

void
sx_cursor_marks_snapshot(GtkSnapshot *snapshot, const SxRaster *raster, SxSession *session,
                         const SxTheme *theme)
{
    Marks self = {snapshot, raster, session, theme};
    const SxSolution *held = sx_diagram_jobs_get_held(sx_diagram_jobs_of_session(session));
    double time = sx_selection_get_cursor_time(sx_session_get_selection(session));

    if (!sx_session_get_system(session) || raster->plot == SX_PLOT_RETURNS ||
        raster->plot == SX_PLOT_GRAPH || raster->plot == SX_PLOT_PROFILE)
        return;
    if (raster->results.diagram || raster->results.regimes)
        mark_parameters(&self, held);
    else if (raster->plot != SX_PLOT_PHASE && raster->plot != SX_PLOT_SPACE)
        append_rules(&self, (SxPoint){time, NAN});
    else if (held || !isnan(time))
        mark_states(&self, held, time);
}
