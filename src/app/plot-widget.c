#include "app/plot-widget.h"

#include "app/cursor-marks.h"
#include "app/painter.h"

#include <adwaita.h>

struct _SxPlotWidget {
    GtkWidget parent_instance;

    SxSession *session;
    SxPlot plot;
    SxPainter *painter;
    SxRaster *raster;
    guint update;
};

G_DEFINE_FINAL_TYPE(SxPlotWidget, sx_plot_widget, GTK_TYPE_WIDGET)

static void
take_raster(SxRaster *raster, gpointer data)
{
    SxPlotWidget *self = data;

    g_clear_pointer(&self->raster, sx_raster_free);
    self->raster = raster;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "drawn");
}

static void
request_raster(SxPlotWidget *self, double width, double height)
{
    SxFigure figure = {
        .plot = self->plot,
        .portrait = sx_session_get_portrait(self->session),
        .theme = sx_plot_widget_get_theme(),
        .width = width,
        .height = height,
        .selected = sx_session_get_selected(self->session),
        .hovered = sx_session_get_hovered(self->session),
    };
    SxPlane view = sx_session_get_plane(self->session);

    if (self->plot == SX_PLOT_PHASE && sx_plane_same_axes(&view, &figure.portrait->plane))
        figure.view = &view;
    sx_painter_request(self->painter, &figure, gtk_widget_get_scale_factor(GTK_WIDGET(self)));
}

static void
update(gpointer data)
{
    SxPlotWidget *self = data;
    SxSystem *system = sx_session_get_system(self->session);
    int width = gtk_widget_get_width(GTK_WIDGET(self));
    int height = gtk_widget_get_height(GTK_WIDGET(self));

    self->update = 0;
    if (!system || width == 0 || height == 0 || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    if (self->plot == SX_PLOT_PHASE) {
        SxRect area = sx_figure_plot_area(system, width, height, FALSE);
        sx_session_set_plot_size(self->session, area.width, area.height);
    }
    if (sx_session_get_portrait(self->session))
        request_raster(self, width, height);
}

/* Changes come several at a time, and some during layout, when nothing may be announced. */
static void
queue_update(SxPlotWidget *self)
{
    if (!self->update)
        self->update = g_timeout_add_once(0, update, self);
}

static void
on_portrait_changed(SxPlotWidget *self)
{
    if (sx_session_get_portrait(self->session)) {
        queue_update(self);
    } else {
        sx_painter_forget(self->painter);
        take_raster(NULL, self);
    }
}

static void
sx_plot_widget_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxPlotWidget *self = SX_PLOT_WIDGET(widget);
    const SxRaster *raster = self->raster;

    if (!raster)
        return;
    gtk_snapshot_append_texture(
        snapshot, raster->texture,
        &GRAPHENE_RECT_INIT(0, 0, (float)raster->width, (float)raster->height));
    sx_cursor_marks_snapshot(snapshot, raster, self->session, self->plot,
                             sx_plot_widget_get_theme());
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
sx_plot_widget_finalize(GObject *object)
{
    SxPlotWidget *self = SX_PLOT_WIDGET(object);

    g_clear_handle_id(&self->update, g_source_remove);
    sx_painter_free(self->painter);
    g_clear_pointer(&self->raster, sx_raster_free);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sx_plot_widget_parent_class)->finalize(object);
}

static void
sx_plot_widget_class_init(SxPlotWidgetClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_plot_widget_finalize;
    widget_class->snapshot = sx_plot_widget_snapshot;
    widget_class->size_allocate = sx_plot_widget_size_allocate;
    widget_class->map = sx_plot_widget_map;
    gtk_widget_class_set_css_name(widget_class, "plot");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    g_signal_new("drawn", SX_TYPE_PLOT_WIDGET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void
sx_plot_widget_init(SxPlotWidget *self)
{
    self->painter = sx_painter_new(take_raster, self);
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}

static void
follow(SxPlotWidget *self, gpointer object, const char *signal, GCallback callback)
{
    g_signal_connect_object(object, signal, callback, self, G_CONNECT_SWAPPED);
}

SxPlotWidget *
sx_plot_widget_new(SxSession *session, SxPlot plot)
{
    SxPlotWidget *self = g_object_new(SX_TYPE_PLOT_WIDGET, NULL);

    self->session = g_object_ref(session);
    self->plot = plot;
    follow(self, session, "notify::portrait", G_CALLBACK(on_portrait_changed));
    follow(self, session, "notify::system", G_CALLBACK(queue_update));
    follow(self, session, "notify::selected", G_CALLBACK(queue_update));
    follow(self, session, "notify::hovered", G_CALLBACK(queue_update));
    follow(self, session, "notify::cursor-time", G_CALLBACK(gtk_widget_queue_draw));
    follow(self, self, "notify::scale-factor", G_CALLBACK(queue_update));
    follow(self, adw_style_manager_get_default(), "notify::dark", G_CALLBACK(queue_update));
    return self;
}

const SxRaster *
sx_plot_widget_get_raster(SxPlotWidget *self)
{
    return self->raster;
}

gboolean
sx_plot_widget_is_current(SxPlotWidget *self)
{
    return self->raster && !self->update && !sx_painter_is_busy(self->painter) &&
           !sx_session_is_busy(self->session);
}

const SxTheme *
sx_plot_widget_get_theme(void)
{
    return sx_theme_get(adw_style_manager_get_dark(adw_style_manager_get_default()));
}
