#include "app/time-view.h"

#include "app/picking.h"
#include "app/plot-widget.h"
#include "app/readout.h"
#include "app/time-span.h"

#include <glib/gi18n.h>
#include <math.h>

#define SPAN_PER_CLICK 1.25
#define KEY_STEP 0.005 /* of the time axis */

struct _SxTimeView {
    AdwBin parent_instance;

    SxSession *session;
    SxPlotWidget *plot;

    GtkOverlay *overlay;
    GtkLabel *readout;
};

G_DEFINE_FINAL_TYPE(SxTimeView, sx_time_view, ADW_TYPE_BIN)

static void
update_readout(SxTimeView *self)
{
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);
    double time = sx_session_get_cursor_time(self->session);
    SxItem item = sx_session_get_selected(self->session);

    gtk_widget_set_visible(GTK_WIDGET(self->readout), raster && !isnan(time));
    if (!raster || isnan(time))
        return;

    const GPtrArray *tracks = raster->portrait->tracks;
    if (!sx_picking_get_orbit(raster->portrait, item))
        item = tracks && tracks->len == 1 ? (SxItem){SX_ITEM_ORBIT, 0}
                                          : sx_session_get_hovered(self->session);

    g_autofree char *markup = sx_readout_moment(raster->portrait, item, time);
    gtk_label_set_markup(self->readout, markup);
}

static void
on_motion(SxTimeView *self, double x, double y)
{
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);
    SxPoint place = {x, y};
    gboolean inside = raster && sx_raster_contains(raster, place, 0);

    sx_session_set_cursor_time(
        self->session,
        inside ? sx_plane_from_pixel(&raster->axes, sx_raster_pixel(raster, place)).x : NAN);
}

static void
on_leave(SxTimeView *self)
{
    if (self->session)
        sx_session_set_cursor_time(self->session, NAN);
}

static gboolean
on_scroll(SxTimeView *self, double dx, double dy)
{
    sx_time_span_scale(self->session, pow(SPAN_PER_CLICK, dy));
    return TRUE;
}

static gboolean
on_key(SxTimeView *self, guint key)
{
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);
    double time = sx_session_get_cursor_time(self->session);

    if (!raster || (key != GDK_KEY_Left && key != GDK_KEY_Right))
        return FALSE;

    SxRange range = raster->axes.x.range;
    double step = (key == GDK_KEY_Left ? -KEY_STEP : KEY_STEP) * (range.hi - range.lo);
    sx_session_set_cursor_time(self->session,
                               isnan(time) ? range.lo : CLAMP(time + step, range.lo, range.hi));
    return TRUE;
}

static void
sx_time_view_dispose(GObject *object)
{
    g_clear_object(&SX_TIME_VIEW(object)->session);
    G_OBJECT_CLASS(sx_time_view_parent_class)->dispose(object);
}

static void
sx_time_view_class_init(SxTimeViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_time_view_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/time-view.ui");
    gtk_widget_class_bind_template_child(widget_class, SxTimeView, overlay);
    gtk_widget_class_bind_template_child(widget_class, SxTimeView, readout);
    gtk_widget_class_bind_template_callback(widget_class, on_motion);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
    gtk_widget_class_bind_template_callback(widget_class, on_scroll);
    gtk_widget_class_bind_template_callback(widget_class, on_key);
}

static void
sx_time_view_init(SxTimeView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
sx_time_view_new(SxSession *session)
{
    SxTimeView *self = g_object_new(SX_TYPE_TIME_VIEW, NULL);

    self->session = g_object_ref(session);
    self->plot = sx_plot_widget_new(session, SX_PLOT_TIME);
    gtk_overlay_set_child(self->overlay, GTK_WIDGET(self->plot));
    gtk_widget_set_focusable(GTK_WIDGET(self->plot), TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->plot), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Time series"), -1);
    g_signal_connect_object(self->plot, "drawn", G_CALLBACK(update_readout), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "notify::cursor-time", G_CALLBACK(update_readout), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
