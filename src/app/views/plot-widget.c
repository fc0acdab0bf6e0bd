#include "app/views/plot-widget.h"

#include "app/jobs/diagram-jobs.h"
#include "app/jobs/frame-hold.h"
#include "app/jobs/raster-jobs.h"
#include "app/signals.h"
#include "app/ui.h"
#include "app/views/cursor-marks.h"
#include "app/views/raster-nodes.h"
#include "figure/layers/cloud.h"
#include "lang/edit/edit-appearance.h"

#include <adwaita.h>
#include <math.h>

/* In a drag the plane gets most of the time: the other plots are painted at most this often. */
#define SIDE_PLOT_INTERVAL_MS 80
#define DIAGRAM_INTERVAL_MS 25 /* its jobs set its pace */

/* The deep stage would slow the opening of a window, so it waits for the first picture, for at most
 * this long. */
#define LONGEST_OPENING G_TIME_SPAN_SECOND

#define ZOOM_PER_CLICK 1.2
#define TOUCHPAD_PIXELS_PER_CLICK 25.0

struct _SxPlotWidget {
    GtkWidget parent_instance;

    SxSession *session;
    SxPlot plot;
    SxRasterJobs *raster_jobs;
    SxRaster *raster;
    SxRasterNodes *nodes;
    GskRenderNode *node; /* of the raster, once it has been shown */
    guint update;
    gint64 updated_at;
    SxFrameHold *hold; /* only for the plane */
    double cloud_time;

    /* For a diagram or a regime map. The portrait is empty, and only supplies the document. */
    SxParameterResults results;
    SxPortrait *blank;
};

G_DEFINE_FINAL_TYPE(SxPlotWidget, sx_plot_widget, GTK_TYPE_WIDGET)

static void
take_raster(SxRaster *raster, gpointer data)
{
    SxPlotWidget *self = data;

    if (self->plot == SX_PLOT_PHASE && raster && !self->raster)
        sx_portrait_jobs_hold(sx_session_get_portrait_jobs(self->session), SX_STAGE_DEEP, 0);
    g_clear_pointer(&self->node, gsk_render_node_unref);
    g_clear_pointer(&self->raster, sx_raster_free);
    self->raster = raster;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "drawn");
}

/* Its portrait is NULL while there is nothing to show. */
static SxFigure
make_figure(SxPlotWidget *self)
{
    if (!sx_plot_needs_portrait(self->plot))
        return (SxFigure){self->plot, self->blank, .results = self->results};

    SxPortrait *portrait = sx_session_get_portrait(self->session);
    SxSelection *selection = sx_session_get_selection(self->session);
    gboolean in_space = self->plot == SX_PLOT_PHASE && portrait &&
                        sx_document_of(portrait->system)->portrait->n_view_axes == 3;
    double time = sx_selection_get_cursor_time(selection);
    gboolean has_time = self->plot == SX_PLOT_PROFILE && !isnan(time);
    return (SxFigure){in_space ? SX_PLOT_SPACE : self->plot,
                      portrait,
                      .selected = sx_selection_get_selected(selection),
                      .hovered = sx_selection_get_hovered(selection),
                      .has_time = has_time,
                      .time = has_time ? time : 0,
                      .cloud_moves = !isnan(self->cloud_time)};
}

static void
update(gpointer data)
{
    SxPlotWidget *self = data;
    GtkWidget *widget = data;
    SxSystem *system = sx_session_get_system(self->session);
    double zoom = sx_ui_get_zoom(widget);
    double width = gtk_widget_get_width(widget) / zoom;
    double height = gtk_widget_get_height(widget) / zoom;

    self->update = 0;
    self->updated_at = g_get_monotonic_time();
    if (!system || width == 0 || height == 0 || !gtk_widget_get_mapped(widget))
        return;
    if (self->plot == SX_PLOT_PHASE) {
        SxRect area = sx_figure_plot_area(system, width, height, FALSE);
        sx_session_set_plot_size(self->session, area.width, area.height);
    }

    SxFigure figure = make_figure(self);
    SxPlane view = sx_session_get_plane(self->session);
    if (!figure.portrait)
        return;
    figure.theme = sx_plot_widget_get_theme();
    figure.width = width;
    figure.height = height;
    if (figure.plot == SX_PLOT_PHASE && sx_plane_same_axes(&view, &figure.portrait->plane))
        figure.view = &view;
    sx_raster_jobs_request(self->raster_jobs, &figure, zoom, gtk_widget_get_scale_factor(widget));
}

/* Changes come several at a time, and some during layout, when no signal may be emitted. So the
 * update is deferred. */
static void
queue_update(SxPlotWidget *self)
{
    gint64 since = (g_get_monotonic_time() - self->updated_at) / G_TIME_SPAN_MILLISECOND;
    gint64 interval =
        self->plot == SX_PLOT_BIFURCATION ? DIAGRAM_INTERVAL_MS : SIDE_PLOT_INTERVAL_MS;
    gint64 delay = self->plot == SX_PLOT_PHASE ? 0 : MAX(0, interval - since);

    if (!self->update)
        self->update = g_timeout_add_once((guint)delay, update, self);
}

static void
flush_update(SxPlotWidget *self)
{
    if (!self->update)
        return;
    g_source_remove(self->update);
    update(self);
}

static void
await_portrait(gint64 deadline, gpointer data)
{
    SxPlotWidget *self = data;

    sx_portrait_jobs_wait(sx_session_get_portrait_jobs(self->session), deadline);
    flush_update(self);
}

/* The session held the slow stage back for this frame, and it may now start. */
static void
await_raster(gint64 deadline, gpointer data)
{
    SxPlotWidget *self = data;

    sx_raster_jobs_wait(self->raster_jobs, deadline);
    sx_portrait_jobs_hold(sx_session_get_portrait_jobs(self->session), SX_STAGE_SLOW, 0);
}

static void
on_content_changed(SxPlotWidget *self)
{
    if (make_figure(self).portrait) {
        queue_update(self);
    } else {
        sx_raster_jobs_cancel(self->raster_jobs);
        take_raster(NULL, self);
    }
}

static void
on_system_changed(SxPlotWidget *self)
{
    queue_update(self);
    if (self->hold && sx_session_was_dragged(self->session))
        sx_frame_hold_request(self->hold);
}

static void
snapshot_cloud(SxPlotWidget *self, GtkSnapshot *snapshot)
{
    const SxRaster *raster = self->raster;
    SxFrame frame = sx_raster_get_frame(raster);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)raster->width, (float)raster->height));

    cairo_scale(cr, raster->zoom, raster->zoom);

    SxCanvas *canvas = sx_canvas_new_cairo(cr);
    const SxTheme *theme =
        sx_figure_theme_for(sx_document_of(raster->portrait->system), sx_plot_widget_get_theme());
    g_autoptr(SxSpace) space = raster->plot == SX_PLOT_SPACE ? sx_raster_space_new(raster) : NULL;

    if (space)
        sx_cloud_draw_in_space(raster->portrait, self->cloud_time, space, canvas, theme);
    else
        sx_cloud_draw(raster->portrait, self->cloud_time, &frame, canvas, theme);
    sx_canvas_free(canvas);
    cairo_destroy(cr);
}

static void
sx_plot_widget_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxPlotWidget *self = SX_PLOT_WIDGET(widget);
    const SxRaster *raster = self->raster;

    if (!raster)
        return;
    if (!self->node)
        self->node = sx_raster_nodes_make(self->nodes, raster,
                                          gtk_native_get_renderer(gtk_widget_get_native(widget)));
    gtk_snapshot_append_node(snapshot, self->node);
    if (raster->cloud_moves && !isnan(self->cloud_time))
        snapshot_cloud(self, snapshot);
    sx_cursor_marks_snapshot(snapshot, raster, self->session, sx_plot_widget_get_theme());
}

static void
sx_plot_widget_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    queue_update(SX_PLOT_WIDGET(widget));
}

static void
sx_plot_widget_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(sx_plot_widget_parent_class)->map(widget);
    queue_update(SX_PLOT_WIDGET(widget));
}

static void
sx_plot_widget_css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    GTK_WIDGET_CLASS(sx_plot_widget_parent_class)->css_changed(widget, change);
    queue_update(SX_PLOT_WIDGET(widget));
}

static void
clear_results(SxPlotWidget *self)
{
    sx_parameter_results_clear(&self->results);
    g_clear_pointer(&self->blank, sx_portrait_unref);
}

static void
sx_plot_widget_finalize(GObject *object)
{
    SxPlotWidget *self = SX_PLOT_WIDGET(object);

    g_clear_handle_id(&self->update, g_source_remove);
    g_clear_pointer(&self->hold, sx_frame_hold_free);
    sx_raster_jobs_free(self->raster_jobs);
    sx_raster_nodes_free(self->nodes);
    g_clear_pointer(&self->node, gsk_render_node_unref);
    g_clear_pointer(&self->raster, sx_raster_free);
    clear_results(self);
    G_OBJECT_CLASS(sx_plot_widget_parent_class)->finalize(object);
}

static void
sx_plot_widget_class_init(SxPlotWidgetClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_plot_widget_finalize;
    widget_class->snapshot = sx_plot_widget_snapshot;
    widget_class->size_allocate = sx_plot_widget_size_allocate;
    widget_class->css_changed = sx_plot_widget_css_changed;
    widget_class->map = sx_plot_widget_map;
    gtk_widget_class_set_css_name(widget_class, "plot");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    sx_signal_new(klass, "drawn", G_TYPE_NONE);
}

static void
sx_plot_widget_init(SxPlotWidget *self)
{
    self->nodes = sx_raster_nodes_new();
    self->cloud_time = NAN;
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
}

SxPlotWidget *
sx_plot_widget_new(SxSession *session, SxPlot plot, const char *name)
{
    SxPlotWidget *self = g_object_new(SX_TYPE_PLOT_WIDGET, NULL);
    SxSelection *selection = sx_session_get_selection(session);

    self->session = sx_session_keep_for(session, self);
    self->plot = plot;
    self->raster_jobs = sx_raster_jobs_new(plot == SX_PLOT_PHASE, take_raster, self);
    if (plot == SX_PLOT_PHASE) {
        self->hold = sx_frame_hold_new(GTK_WIDGET(self), await_portrait, await_raster);
        sx_portrait_jobs_hold(sx_session_get_portrait_jobs(session), SX_STAGE_DEEP,
                              g_get_monotonic_time() + LONGEST_OPENING);
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    sx_signal_connect(sx_diagram_jobs_of_session(session), "held", gtk_widget_queue_draw, self);
    if (!sx_plot_needs_portrait(self->plot))
        sx_signal_connect(session, "notify::system", gtk_widget_queue_draw, self);
    else
        sx_signal_connect(session, "notify::portrait", on_content_changed, self);
    sx_signal_connect(session, "notify::system", on_system_changed, self);
    sx_signal_connect(selection, "notify::selected", queue_update, self);
    sx_signal_connect(selection, "notify::hovered", queue_update, self);
    sx_signal_connect(selection, "notify::cursor-time", gtk_widget_queue_draw, self);
    if (plot == SX_PLOT_PROFILE)
        sx_signal_connect(selection, "notify::cursor-time", queue_update, self);
    sx_signal_connect(self, "notify::scale-factor", queue_update, self);
    sx_signal_connect(adw_style_manager_get_default(), "notify::dark", queue_update, self);
    return self;
}

static gboolean
same_drawing(const SxDocument *a, const SxDocument *b)
{
    const SxViewAxis *p = &a->diagram->value;
    const SxViewAxis *q = &b->diagram->value;

    return sx_layer_set_equal(a->portrait->layers, b->portrait->layers) &&
           sx_edit_keeps_appearance(a, b) && a->diagram->period == b->diagram->period &&
           p->coordinate == q->coordinate && p->log == q->log && p->has_range == q->has_range &&
           sx_range_equal(p->range, q->range);
}

void
sx_plot_widget_set_results(SxPlotWidget *self, SxParameterResults results)
{
    SxSystem *system = sx_session_get_system(self->session);

    /* A move of the plot's own parameter moves only the cursor. */
    if (self->blank && system && sx_parameter_results_equal(results, self->results) &&
        same_drawing(sx_document_of(system), sx_document_of(self->blank->system)))
        return;

    clear_results(self);
    if (system && (results.diagram || results.regimes || results.returns)) {
        SxPlane plane = sx_session_get_plane(self->session);
        self->blank = sx_portrait_new(system, &plane, 0, NULL);
        self->results = sx_parameter_results_copy(results);
    }
    on_content_changed(self);
}

double
sx_plot_widget_get_cloud_time(SxPlotWidget *self)
{
    return self->cloud_time;
}

void
sx_plot_widget_set_cloud_time(SxPlotWidget *self, double time)
{
    if (isnan(time) != isnan(self->cloud_time))
        queue_update(self);
    self->cloud_time = time;
    if (!isnan(time))
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

const SxRaster *
sx_plot_widget_get_raster(SxPlotWidget *self)
{
    return self->raster;
}

gboolean
sx_plot_widget_is_current(SxPlotWidget *self)
{
    return self->raster && !self->update && !sx_raster_jobs_is_busy(self->raster_jobs) &&
           !sx_session_is_busy(self->session);
}

const SxTheme *
sx_plot_widget_get_theme(void)
{
    return sx_theme_get(adw_style_manager_get_dark(adw_style_manager_get_default()));
}

double
sx_plot_widget_zoom_of_scroll(GtkEventControllerScroll *controller, double dy)
{
    if (gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE)
        dy /= TOUCHPAD_PIXELS_PER_CLICK;
    return pow(ZOOM_PER_CLICK, -dy);
}
