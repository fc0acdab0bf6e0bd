#include "app/views/pane.h"

#include "app/document/viewport.h"
#include "app/signals.h"
#include "app/ui.h"
#include "app/views/plot-tools.h"

#include <math.h>

#define CLICK_SLACK 4.0 /* pixels */
#define KEY_STEP 2.0    /* pixels */
#define PROGRESS_INTERVAL_MS 150
#define KEY_ZOOM 1.5
#define ZOOM_RUN (500 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    SxSession *session;
    SxPlotWidget *plot;
    SxPlotTools *plot_tools;
    SxPoint pointer; /* not finite while it is elsewhere */

    guint button; /* that is held; 0 for none */
    SxPoint pressed_at;
    SxPlane pressed_axes;

    /* The raster lags behind a quick turn of the wheel. */
    SxPlane zoomed_axes;
    gint64 zoomed_at;

    guint progress_timer;

    GtkPopover *context_menu;
    GtkLabel *title;
    GtkMenuButton *menu_button;
    GtkInscription *readout;
    GtkBox *tools;
    GtkWidget *show_all_button;
    GtkActionable *enlarge_button;
    GtkOverlay *overlay;
    GtkProgressBar *progress;
    GtkWidget *waiting;
} SxPanePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(SxPane, sx_pane, ADW_TYPE_BIN)

/* NULL while there is nothing to act on. */
static const SxRaster *
get_raster(SxPane *self)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    return priv->session && sx_session_get_system(priv->session)
               ? sx_plot_widget_get_raster(priv->plot)
               : NULL;
}

static void
on_motion(SxPane *self, double x, double y)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    priv->pointer = (SxPoint){x, y};
    sx_pane_refresh(self);
}

static void
on_leave(SxPane *self)
{
    on_motion(self, NAN, NAN);
}

static void
on_drag_begin(SxPane *self, double x, double y, GtkGestureSingle *gesture)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);
    SxPaneClass *klass = SX_PANE_GET_CLASS(self);
    const SxRaster *raster = get_raster(self);

    gtk_widget_grab_focus(GTK_WIDGET(priv->plot));
    priv->pressed_at = (SxPoint){x, y};
    if (!raster || !sx_raster_contains(raster, priv->pressed_at, SX_RASTER_EDGE))
        return;
    priv->button = gtk_gesture_single_get_current_button(gesture);
    priv->pressed_axes = raster->axes;
    sx_session_begin_gesture(priv->session);
    if (priv->button == GDK_BUTTON_PRIMARY && klass->press)
        klass->press(self, raster, sx_raster_point(raster, priv->pressed_at));
}

static void
on_drag_update(SxPane *self, double dx, double dy)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);
    SxPaneClass *klass = SX_PANE_GET_CLASS(self);
    const SxRaster *raster = get_raster(self);
    SxPoint place = {priv->pressed_at.x + dx, priv->pressed_at.y + dy};

    if (!raster || !priv->button || (dx == 0 && dy == 0))
        return;
    if (priv->button == GDK_BUTTON_PRIMARY && klass->drag) {
        klass->drag(self, raster, sx_raster_point(raster, place));
    } else if (priv->button != GDK_BUTTON_PRIMARY && klass->show_all) {
        SxPlane axes = sx_viewport_panned(&priv->pressed_axes,
                                          (SxPoint){dx / raster->zoom, dy / raster->zoom});
        klass->show(self, raster, &axes);
    }
}

static void
on_drag_end(SxPane *self)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    if (priv->button)
        sx_session_end_gesture(priv->session);
    priv->button = 0;
}

static void
show_menu(SxPane *self, SxPoint place)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    sx_plot_tools_point_at(priv->plot_tools, place);
    sx_ui_pop_up_at(priv->context_menu, GTK_WIDGET(priv->plot), place.x, place.y);
}

/* The secondary button pans if it is dragged, so the menu waits for its release. */
static void
on_release(SxPane *self, double dx, double dy, GtkGestureSingle *gesture)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    on_drag_end(self);
    if (gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_SECONDARY &&
        hypot(dx, dy) < CLICK_SLACK && get_raster(self))
        show_menu(self, priv->pressed_at);
}

static void
zoom(SxPane *self, const SxRaster *raster, SxPoint pixel, double factor)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);
    gint64 now = g_get_monotonic_time();
    gboolean running =
        now - priv->zoomed_at < ZOOM_RUN && sx_plane_same_axes(&priv->zoomed_axes, &raster->axes);
    SxPlane axes = sx_viewport_zoomed(running ? &priv->zoomed_axes : &raster->axes, pixel, factor);

    if (!sx_plane_is_usable(&axes))
        return;
    priv->zoomed_axes = axes;
    priv->zoomed_at = now;
    SX_PANE_GET_CLASS(self)->show(self, raster, &axes);
}

static gboolean
on_scroll(SxPane *self, double dx, double dy, GtkEventControllerScroll *controller)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);
    const SxRaster *raster = get_raster(self);

    if (!raster || !sx_point_is_finite(priv->pointer) || priv->button)
        return FALSE;
    zoom(self, raster, sx_raster_pixel_inside(raster, priv->pointer),
         sx_plot_widget_zoom_of_scroll(controller, dy));
    return TRUE;
}

static gboolean
on_key(SxPane *self, guint key)
{
    SxPaneClass *klass = SX_PANE_GET_CLASS(self);
    const SxRaster *raster = get_raster(self);
    SxPoint pixels = {KEY_STEP * ((key == GDK_KEY_Right) - (key == GDK_KEY_Left)),
                      KEY_STEP * ((key == GDK_KEY_Down) - (key == GDK_KEY_Up))};
    gboolean in = key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add;
    gboolean out = key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract;

    if (!raster || !gtk_widget_is_focus(GTK_WIDGET(sx_pane_get_plot(self))))
        return FALSE;
    if (in || out)
        zoom(self, raster, (SxPoint){raster->axes.width / 2, raster->axes.height / 2},
             in ? KEY_ZOOM : 1 / KEY_ZOOM);
    else if (key == GDK_KEY_Menu)
        show_menu(self, (SxPoint){raster->width / 2, raster->height / 2});
    else if (key == GDK_KEY_Home && klass->show_all)
        klass->show_all(self);
    else
        return (pixels.x != 0 || pixels.y != 0) && klass->step(self, raster, pixels);
    return TRUE;
}

static void
show_all(GtkWidget *widget, const char *action, GVariant *parameter)
{
    if (get_raster(SX_PANE(widget)))
        SX_PANE_GET_CLASS(widget)->show_all(SX_PANE(widget));
}

static void
sx_pane_dispose(GObject *object)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(SX_PANE(object));

    on_drag_end(SX_PANE(object));
    g_clear_handle_id(&priv->progress_timer, g_source_remove);
    /* GTK 4.8 does not free these with the inscription. */
    if (priv->session)
        gtk_inscription_set_attributes(priv->readout, NULL);
    g_clear_object(&priv->session);
    G_OBJECT_CLASS(sx_pane_parent_class)->dispose(object);
}

static void
sx_pane_class_init(SxPaneClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_pane_dispose;
    gtk_widget_class_install_action(widget_class, "pane.show-all", NULL, show_all);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/separatrix/Separatrix/pane.ui");
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, title);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, menu_button);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, readout);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, show_all_button);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, tools);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, enlarge_button);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, overlay);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, progress);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, waiting);
    gtk_widget_class_bind_template_child_private(widget_class, SxPane, context_menu);
    gtk_widget_class_bind_template_callback(widget_class, on_release);
    gtk_widget_class_bind_template_callback(widget_class, on_motion);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_end);
    gtk_widget_class_bind_template_callback(widget_class, on_scroll);
    gtk_widget_class_bind_template_callback(widget_class, on_key);
}

static void
sx_pane_init(SxPane *self)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    priv->pointer = (SxPoint){NAN, NAN};
    gtk_widget_init_template(GTK_WIDGET(self));
}

void
sx_pane_set_up(SxPane *self, SxSession *session, SxPlot plot, const char *title, SxChoiceFill fill)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);
    g_autoptr(GMenuModel) tools = sx_plot_tools_new_menu();

    priv->session = g_object_ref(session);
    priv->plot = sx_plot_widget_new(session, plot, title);
    gtk_overlay_set_child(priv->overlay, GTK_WIDGET(priv->plot));
    priv->plot_tools = sx_plot_tools_attach(GTK_WIDGET(self), priv->plot, session, plot);
    gtk_popover_menu_set_menu_model(GTK_POPOVER_MENU(priv->context_menu), tools);
    gtk_menu_button_set_label(priv->menu_button, title);
    gtk_label_set_text(priv->title, title);
    gtk_widget_set_visible(fill ? GTK_WIDGET(priv->title) : GTK_WIDGET(priv->menu_button), FALSE);
    if (fill)
        sx_choice_menu_attach(priv->menu_button, session, fill);
    gtk_widget_set_visible(priv->show_all_button, SX_PANE_GET_CLASS(self)->show_all != NULL);
    gtk_actionable_set_action_target(priv->enlarge_button, "i", (int)plot);
    gtk_actionable_set_action_name(priv->enlarge_button, "panes.enlarge");
    sx_signal_connect(priv->plot, "drawn", sx_pane_refresh, self);
}

SxSession *
sx_pane_get_session(SxPane *self)
{
    return ((SxPanePrivate *)sx_pane_get_instance_private(self))->session;
}

SxPlotWidget *
sx_pane_get_plot(SxPane *self)
{
    return ((SxPanePrivate *)sx_pane_get_instance_private(self))->plot;
}

void
sx_pane_refresh(SxPane *self)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);
    const SxRaster *raster = get_raster(self);

    if (raster && sx_raster_contains(raster, priv->pointer, SX_RASTER_EDGE))
        SX_PANE_GET_CLASS(self)->hover(self, raster, sx_raster_point(raster, priv->pointer));
    else if (priv->session)
        SX_PANE_GET_CLASS(self)->leave(self);
}

void
sx_pane_set_readout(SxPane *self, const char *markup)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    if (g_strcmp0(markup, gtk_widget_get_tooltip_markup(GTK_WIDGET(priv->readout))) == 0)
        return;
    gtk_inscription_set_markup(priv->readout, markup ? markup : "");
    /* A narrow pane cuts it short. */
    gtk_widget_set_tooltip_markup(GTK_WIDGET(priv->readout), markup);
}

static gboolean
update_progress(gpointer data)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(data);
    double share = SX_PANE_GET_CLASS(data)->get_progress(data);

    gtk_progress_bar_set_fraction(priv->progress, share);
    gtk_widget_set_visible(GTK_WIDGET(priv->progress), share < 1);
    gtk_widget_set_visible(priv->waiting, share < 1 && !get_raster(data));
    if (share == 1)
        priv->progress_timer = 0;
    return share < 1;
}

void
sx_pane_watch_progress(SxPane *self)
{
    SxPanePrivate *priv = sx_pane_get_instance_private(self);

    if (priv->session && !priv->progress_timer)
        priv->progress_timer = g_timeout_add(PROGRESS_INTERVAL_MS, update_progress, self);
}

void
sx_pane_add_tool(SxPane *self, GtkWidget *tool)
{
    gtk_box_prepend(((SxPanePrivate *)sx_pane_get_instance_private(self))->tools, tool);
}
