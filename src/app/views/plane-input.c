#include "app/views/plane-input.h"

#include "app/document/starts.h"
#include "app/document/viewport.h"
#include "app/signals.h"
#include "app/views/picking.h"

#include <math.h>

/* In pixels. */
#define DRAG_THRESHOLD 4.0
#define PICK_RADIUS 6.0

/* With one of these a press starts an orbit, whatever is under it. */
#define ALWAYS_ADD (GDK_SHIFT_MASK | GDK_CONTROL_MASK)

typedef enum {
    DRAG_NONE,
    DRAG_UNDECIDED, /* pressed, and a click unless it moves */
    DRAG_VIEW,
    DRAG_START,
} DragKind;

struct _SxPlaneInput {
    GObject parent_instance;

    SxSession *session;
    SxSelection *selection; /* the session's */
    SxPlotWidget *plot;
    SxPoint pointer; /* not finite while it is elsewhere */
    gboolean adding; /* whether ALWAYS_ADD is held */

    DragKind drag;
    SxPoint pressed_at;
    SxPick pressed;
    SxViewpoint pressed_view;

    double pinch_scale;
};

G_DEFINE_FINAL_TYPE(SxPlaneInput, sx_plane_input, G_TYPE_OBJECT)

/* NULL while there is nothing to act on. */
static const SxRaster *
get_raster(SxPlaneInput *self)
{
    return sx_session_get_system(self->session) ? sx_plot_widget_get_raster(self->plot) : NULL;
}

static SxPoint
get_point(const SxRaster *raster, SxPoint place)
{
    return sx_plane_from_pixel(&raster->axes, sx_raster_pixel(raster, place));
}

static gboolean
is_over_plane(SxPlaneInput *self)
{
    const SxRaster *raster = get_raster(self);

    return raster && sx_raster_contains(raster, self->pointer, SX_RASTER_EDGE);
}

static gboolean
is_in_space(SxPlaneInput *self)
{
    return get_raster(self) && get_raster(self)->plot == SX_PLOT_SPACE;
}

static SxItem
pick_in_space(const SxRaster *raster, SxPoint place)
{
    g_autoptr(SxSpace) space = sx_raster_space_new(raster);

    return sx_space_pick(space, raster->portrait,
                         (SxPoint){place.x / raster->zoom, place.y / raster->zoom}, PICK_RADIUS);
}

/* Picking in the 3-D view traces every orbit again, so it is done for clicks only. */
static SxPick
pick_at_pointer(SxPlaneInput *self)
{
    const SxRaster *raster = get_raster(self);

    if (!is_over_plane(self) || self->adding || is_in_space(self))
        return (SxPick){{SX_ITEM_NONE}};
    return sx_picking_find(raster->portrait, &raster->axes, get_point(raster, self->pointer));
}

static const char *
choose_cursor(SxPlaneInput *self, SxPick pick)
{
    if (self->drag == DRAG_VIEW || self->drag == DRAG_START)
        return "grabbing";
    if (!is_over_plane(self))
        return NULL;
    if (is_in_space(self))
        return "grab";
    if (pick.item.kind == SX_ITEM_NONE)
        return "crosshair";
    return pick.start ? "grab" : "pointer";
}

/* The time under the pointer, if the time series shows @item. */
static double
find_time(SxPlaneInput *self, SxItem item)
{
    const SxRaster *raster = get_raster(self);
    SxItem selected = sx_selection_get_selected(self->selection);

    if (item.kind == SX_ITEM_NONE)
        return NAN;

    gboolean shown = sx_picking_get_orbit(raster->portrait, selected)
                         ? sx_item_equal(item, selected)
                         : item.kind == SX_ITEM_ORBIT;
    return shown ? sx_picking_find_time(raster->portrait, &raster->axes, item,
                                        get_point(raster, self->pointer))
                 : NAN;
}

static void
hover(SxPlaneInput *self)
{
    gboolean dragging = self->drag == DRAG_VIEW || self->drag == DRAG_START;
    SxPick pick = dragging ? (SxPick){{SX_ITEM_NONE}} : pick_at_pointer(self);

    sx_selection_set_hovered(self->selection, pick.item);
    sx_selection_set_cursor_time(self->selection, find_time(self, pick.item));
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self->plot), choose_cursor(self, pick));
    g_signal_emit_by_name(self, "moved");
}

static void
update_pointer(SxPlaneInput *self, gpointer controller, double x, double y)
{
    self->pointer = (SxPoint){x, y};
    self->adding = (gtk_event_controller_get_current_event_state(controller) & ALWAYS_ADD) != 0;
}

static void
on_motion(GtkEventController *controller, double x, double y, SxPlaneInput *self)
{
    update_pointer(self, controller, x, y);
    hover(self);
}

static void
on_leave(SxPlaneInput *self)
{
    self->pointer = (SxPoint){NAN, NAN};
    hover(self);
}

static void
on_drawn(SxPlaneInput *self)
{
    if (isfinite(self->pointer.x))
        hover(self);
}

static void
on_drag_begin(GtkGestureSingle *gesture, double x, double y, SxPlaneInput *self)
{
    guint button = gtk_gesture_single_get_current_button(gesture);

    gtk_widget_grab_focus(GTK_WIDGET(self->plot));
    update_pointer(self, gesture, x, y);
    if (!get_raster(self) || button == GDK_BUTTON_SECONDARY)
        return;
    self->drag = DRAG_UNDECIDED;
    self->pressed_at = self->pointer;
    self->pressed = button == GDK_BUTTON_PRIMARY ? pick_at_pointer(self) : (SxPick){{SX_ITEM_NONE}};
    self->pressed_view = sx_viewport_get(self->session);
    sx_session_begin_gesture(self->session);
}

static DragKind
decide_drag(SxPlaneInput *self, const SxRaster *raster)
{
    if (self->pressed.start) {
        sx_selection_set_selected(self->selection, self->pressed.item);
        return DRAG_START;
    }
    if (self->adding && !is_in_space(self) &&
        sx_starts_add(self->session, sx_raster_pixel_inside(raster, self->pressed_at))) {
        self->pressed.item = sx_selection_get_selected(self->selection);
        return DRAG_START;
    }
    return DRAG_VIEW;
}

static void
on_drag_update(SxPlaneInput *self, double dx, double dy)
{
    const SxRaster *raster = get_raster(self);
    SxPoint place = {self->pressed_at.x + dx, self->pressed_at.y + dy};

    if (!raster)
        return;
    if (self->drag == DRAG_UNDECIDED && hypot(dx, dy) > DRAG_THRESHOLD)
        self->drag = decide_drag(self, raster);
    if (self->drag == DRAG_START)
        sx_starts_move(self->session, self->pressed.item.index,
                       sx_raster_pixel_inside(raster, place));
    else if (self->drag == DRAG_VIEW)
        sx_viewport_drag(self->session, &self->pressed_view,
                         (SxPoint){dx / raster->zoom, dy / raster->zoom});
}

void
sx_plane_input_add_orbit(SxPlaneInput *self, SxPoint place)
{
    const SxRaster *raster = get_raster(self);
    g_autoptr(SxSpace) space = is_in_space(self) ? sx_raster_space_new(raster) : NULL;

    if (space)
        sx_starts_add_in_space(self->session, space,
                               (SxPoint){place.x / raster->zoom, place.y / raster->zoom});
    else if (raster)
        sx_starts_add(self->session, sx_raster_pixel_inside(raster, place));
}

static void
click(SxPlaneInput *self)
{
    const SxRaster *raster = get_raster(self);
    SxItem item = is_in_space(self) && !self->adding ? pick_in_space(raster, self->pressed_at)
                                                     : self->pressed.item;

    if (item.kind == SX_ITEM_NONE && is_over_plane(self))
        sx_plane_input_add_orbit(self, self->pressed_at);
    else
        sx_selection_set_selected(self->selection, item);
}

static void
stop_drag(SxPlaneInput *self)
{
    if (self->drag != DRAG_NONE)
        sx_session_end_gesture(self->session);
    self->drag = DRAG_NONE;
}

static void
on_drag_end(GtkGestureSingle *gesture, double dx, double dy, SxPlaneInput *self)
{
    on_drag_update(self, dx, dy);
    if (self->drag == DRAG_UNDECIDED &&
        gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_PRIMARY)
        click(self);
    stop_drag(self);
    hover(self);
}

static void
on_secondary_press(GtkGesture *gesture, int n_press, double x, double y, SxPlaneInput *self)
{
    update_pointer(self, gesture, x, y);
    stop_drag(self);

    SxItem item = pick_at_pointer(self).item;
    if (item.kind != SX_ITEM_NONE)
        sx_selection_set_selected(self->selection, item);
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    g_signal_emit_by_name(self, "menu");
}

static gboolean
on_scroll(GtkEventControllerScroll *controller, double dx, double dy, SxPlaneInput *self)
{
    const SxRaster *raster = get_raster(self);

    if (!raster || !isfinite(self->pointer.x) || self->drag != DRAG_NONE)
        return FALSE;
    sx_viewport_zoom(self->session, sx_raster_pixel_inside(raster, self->pointer),
                     sx_plot_widget_zoom_of_scroll(controller, dy));
    return TRUE;
}

static void
on_pinch_begin(SxPlaneInput *self)
{
    stop_drag(self);
    self->pinch_scale = 1;
}

static void
on_pinch(GtkGesture *gesture, double scale, SxPlaneInput *self)
{
    const SxRaster *raster = get_raster(self);
    SxPoint middle;

    if (raster && scale > 0 && gtk_gesture_get_bounding_box_center(gesture, &middle.x, &middle.y)) {
        sx_viewport_zoom(self->session, sx_raster_pixel_inside(raster, middle),
                         scale / self->pinch_scale);
        self->pinch_scale = scale;
    }
}

static void
sx_plane_input_finalize(GObject *object)
{
    SxPlaneInput *self = SX_PLANE_INPUT(object);

    stop_drag(self);
    g_object_unref(self->plot);
    G_OBJECT_CLASS(sx_plane_input_parent_class)->finalize(object);
}

static void
sx_plane_input_class_init(SxPlaneInputClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_plane_input_finalize;
    sx_signal_new(klass, "moved", G_TYPE_NONE);
    sx_signal_new(klass, "menu", G_TYPE_NONE);
}

static void
sx_plane_input_init(SxPlaneInput *self)
{
    self->pointer = (SxPoint){NAN, NAN};
}

static gpointer
attach(SxPlaneInput *self, gpointer controller)
{
    gtk_widget_add_controller(GTK_WIDGET(self->plot), controller);
    return controller;
}

SxPlaneInput *
sx_plane_input_new(SxSession *session, SxPlotWidget *plot)
{
    SxPlaneInput *self = g_object_new(SX_TYPE_PLANE_INPUT, NULL);

    self->session = sx_session_keep_for(session, self);
    self->selection = sx_session_get_selection(session);
    self->plot = g_object_ref(plot);
    sx_signal_connect(plot, "drawn", on_drawn, self);

    gpointer motion = attach(self, gtk_event_controller_motion_new());
    g_signal_connect_object(motion, "enter", G_CALLBACK(on_motion), self, 0);
    g_signal_connect_object(motion, "motion", G_CALLBACK(on_motion), self, 0);
    sx_signal_connect(motion, "leave", on_leave, self);

    gpointer drag = attach(self, gtk_gesture_drag_new());
    gtk_gesture_single_set_button(drag, 0);
    g_signal_connect_object(drag, "drag-begin", G_CALLBACK(on_drag_begin), self, 0);
    sx_signal_connect(drag, "drag-update", on_drag_update, self);
    g_signal_connect_object(drag, "drag-end", G_CALLBACK(on_drag_end), self, 0);
    sx_signal_connect(drag, "cancel", stop_drag, self);

    gpointer secondary = attach(self, gtk_gesture_click_new());
    gtk_gesture_single_set_button(secondary, GDK_BUTTON_SECONDARY);
    g_signal_connect_object(secondary, "pressed", G_CALLBACK(on_secondary_press), self, 0);

    gpointer scroll =
        attach(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL));
    g_signal_connect_object(scroll, "scroll", G_CALLBACK(on_scroll), self, 0);

    gpointer pinch = attach(self, gtk_gesture_zoom_new());
    sx_signal_connect(pinch, "begin", on_pinch_begin, self);
    g_signal_connect_object(pinch, "scale-changed", G_CALLBACK(on_pinch), self, 0);
    return self;
}

gboolean
sx_plane_input_get_pointer(SxPlaneInput *self, SxPoint *place)
{
    *place = self->pointer;
    return is_over_plane(self);
}
