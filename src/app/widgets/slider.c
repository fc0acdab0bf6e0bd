#include "app/widgets/slider.h"

#include "app/compat/widgets.h"
#include "app/signals.h"
#include "app/ui.h"
#include "base/number.h"

#include <math.h>

#define RULER_HALF_STEPS 20 /* steps on each side of a fine slider's middle */
#define PAGE_STEPS 10
#define GRAB_RADIUS 10 /* pixels from the knob's centre within which a press does not move it */

struct _SxSlider {
    GtkWidget parent_instance;

    GtkWidget *track;
    GtkWidget *fill;
    GtkWidget *knob;

    SxSliderScale scale;
    double value;
    double fine_step; /* 0 while coarse */
    double ruler_middle;

    gboolean dragging;
    double drag_origin;    /* the position that the drag's offset counts from */
    double drag_middle;    /* the ruler's middle when the drag began */
    gboolean drag_is_idle; /* the knob is held, and has not been moved yet */
};

G_DEFINE_FINAL_TYPE(SxSlider, sx_slider, GTK_TYPE_WIDGET)

static int
natural_size(GtkWidget *part, GtkOrientation orientation)
{
    int size;

    gtk_widget_measure(part, orientation, -1, NULL, &size, NULL, NULL);
    return size;
}

/* How many pixels the knob can move. */
static double
travel(SxSlider *self)
{
    int knob = natural_size(self->knob, GTK_ORIENTATION_HORIZONTAL);

    return MAX(gtk_widget_get_width(GTK_WIDGET(self)) - knob, 1);
}

static void
drag_to(SxSlider *self, double position)
{
    double value = sx_slider_scale_value(self->scale, position, 1 / travel(self));

    if (self->fine_step > 0) {
        int count = (int)lround((2 * position - 1) * RULER_HALF_STEPS);
        value = sx_slider_scale_step(self->scale, self->drag_middle, self->fine_step, count);
    }
    if (value != self->value)
        g_signal_emit_by_name(self, "dragged", value);
}

static void
on_drag_begin(SxSlider *self, double x, double y, GtkGesture *gesture)
{
    double knob_x = sx_slider_locate(self, self->value);

    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->dragging = TRUE;
    self->drag_middle = self->ruler_middle;
    self->drag_is_idle = fabs(x - knob_x) <= GRAB_RADIUS;
    self->drag_origin = sx_slider_scale_position(sx_slider_get_shown_scale(self), self->value);
    g_signal_emit_by_name(self, "grabbed");
    if (!self->drag_is_idle) {
        self->drag_origin += (x - knob_x) / travel(self);
        drag_to(self, self->drag_origin);
    }
}

static void
on_drag_update(SxSlider *self, double dx, double dy)
{
    if (!self->dragging || (self->drag_is_idle && fabs(dx) < 1))
        return;
    self->drag_is_idle = FALSE;
    drag_to(self, self->drag_origin + dx / travel(self));
}

static void
end_drag(SxSlider *self)
{
    if (!self->dragging)
        return;
    self->dragging = FALSE;
    g_signal_emit_by_name(self, "released");
}

static void
step_by(SxSlider *self, int count, gboolean finely)
{
    double step = self->fine_step;

    if (step == 0)
        step = finely ? sx_slider_scale_fine_step(self->scale, self->value)
                      : sx_slider_scale_coarse_step(self->scale, self->value);
    g_signal_emit_by_name(self, "stepped",
                          sx_slider_scale_step(self->scale, self->value, step, count));
}

static gboolean
on_key_pressed(SxSlider *self, guint key, guint code, GdkModifierType modifiers)
{
    gboolean finely = (modifiers & GDK_SHIFT_MASK) != 0;

    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;

    switch (key) {
    case GDK_KEY_Left:
    case GDK_KEY_Down:
        step_by(self, -1, finely);
        return TRUE;
    case GDK_KEY_Right:
    case GDK_KEY_Up:
        step_by(self, 1, finely);
        return TRUE;
    case GDK_KEY_Page_Down:
        step_by(self, -PAGE_STEPS, finely);
        return TRUE;
    case GDK_KEY_Page_Up:
        step_by(self, PAGE_STEPS, finely);
        return TRUE;
    case GDK_KEY_Home:
        g_signal_emit_by_name(self, "stepped", self->scale.range.lo);
        return TRUE;
    case GDK_KEY_End:
        g_signal_emit_by_name(self, "stepped", self->scale.range.hi);
        return TRUE;
    default:
        return FALSE;
    }
}

static void
sx_slider_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                  int *natural, int *minimum_baseline, int *natural_baseline)
{
    *minimum = *natural = natural_size(SX_SLIDER(widget)->knob, orientation);
}

static void
place(GtkWidget *part, int width, int slider_height)
{
    int height = natural_size(part, GTK_ORIENTATION_VERTICAL);

    gtk_widget_size_allocate(part, &(GtkAllocation){0, (slider_height - height) / 2, width, height},
                             -1);
}

/* The value shows only in the snapshot, so that a move needs no new layout of the window. */
static void
sx_slider_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    SxSlider *self = SX_SLIDER(widget);

    place(self->track, width, height);
    place(self->fill, width, height);
    place(self->knob, natural_size(self->knob, GTK_ORIENTATION_HORIZONTAL), height);
}

static void
snapshot_ruler(SxSlider *self, GtkSnapshot *snapshot)
{
    GtkWidget *widget = GTK_WIDGET(self);
    float middle = (float)gtk_widget_get_height(widget) / 2;
    double centre = round(self->ruler_middle / self->fine_step);
    GdkRGBA color = sx_widget_get_color(widget);

    for (int i = -RULER_HALF_STEPS; i <= RULER_HALF_STEPS; i++) {
        float x = (float)floor(sx_slider_locate(self, (centre + i) * self->fine_step));
        float reach = fmod(centre + i, PAGE_STEPS) == 0 ? 6 : 3;
        gtk_snapshot_append_color(snapshot, &color,
                                  &GRAPHENE_RECT_INIT(x, middle - reach, 1, 2 * reach));
    }
}

static void
sx_slider_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxSlider *self = SX_SLIDER(widget);
    int x = (int)lround(sx_slider_locate(self, self->value));
    int knob_left = x - natural_size(self->knob, GTK_ORIENTATION_HORIZONTAL) / 2;

    if (self->fine_step > 0) {
        snapshot_ruler(self, snapshot);
    } else {
        gtk_widget_snapshot_child(widget, self->track, snapshot);
        gtk_snapshot_push_clip(
            snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)x, (float)gtk_widget_get_height(widget)));
        gtk_widget_snapshot_child(widget, self->fill, snapshot);
        gtk_snapshot_pop(snapshot);
    }
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)knob_left, 0));
    gtk_widget_snapshot_child(widget, self->knob, snapshot);
}

static void
sx_slider_unmap(GtkWidget *widget)
{
    end_drag(SX_SLIDER(widget));
    GTK_WIDGET_CLASS(sx_slider_parent_class)->unmap(widget);
}

static void
sx_slider_dispose(GObject *object)
{
    gtk_widget_dispose_template(GTK_WIDGET(object), SX_TYPE_SLIDER);
    G_OBJECT_CLASS(sx_slider_parent_class)->dispose(object);
}

static void
sx_slider_class_init(SxSliderClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_slider_dispose;
    widget_class->measure = sx_slider_measure;
    widget_class->size_allocate = sx_slider_size_allocate;
    widget_class->snapshot = sx_slider_snapshot;
    widget_class->unmap = sx_slider_unmap;

    sx_signal_new(klass, "grabbed", G_TYPE_NONE);
    sx_signal_new(klass, "released", G_TYPE_NONE);
    sx_signal_new(klass, "rescaled", G_TYPE_NONE);
    sx_signal_new(klass, "dragged", G_TYPE_DOUBLE);
    sx_signal_new(klass, "stepped", G_TYPE_DOUBLE);

    gtk_widget_class_set_css_name(widget_class, "sx-slider");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_SLIDER);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("slider.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxSlider, track);
    gtk_widget_class_bind_template_child(widget_class, SxSlider, fill);
    gtk_widget_class_bind_template_child(widget_class, SxSlider, knob);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
    gtk_widget_class_bind_template_callback(widget_class, end_drag);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
}

static void
sx_slider_init(SxSlider *self)
{
    self->scale.range.hi = 1;
    gtk_widget_init_template(GTK_WIDGET(self));
}

/* The ruler scrolls when the value reaches its end, and recentres when the value jumps far. */
static void
follow_with_ruler(SxSlider *self)
{
    double reach = RULER_HALF_STEPS * self->fine_step;

    if (!self->dragging && fabs(self->value - self->ruler_middle) > reach + self->fine_step / 2)
        self->ruler_middle = self->value;
    self->ruler_middle = CLAMP(self->ruler_middle, self->value - reach, self->value + reach);
}

static gboolean
same_scale(SxSliderScale a, SxSliderScale b)
{
    return a.log == b.log && sx_range_equal(a.range, b.range);
}

static void
redraw(SxSlider *self, SxSliderScale shown_before)
{
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (!same_scale(shown_before, sx_slider_get_shown_scale(self)))
        g_signal_emit_by_name(self, "rescaled");
}

void
sx_slider_set(SxSlider *self, SxSliderScale scale, double value)
{
    SxSliderScale shown = sx_slider_get_shown_scale(self);

    if (self->dragging)
        scale = self->scale;
    if (value == self->value && same_scale(scale, self->scale))
        return;

    self->scale = scale;
    self->value = value;
    follow_with_ruler(self);
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_VALUE_MIN, scale.range.lo,
        GTK_ACCESSIBLE_PROPERTY_VALUE_MAX, scale.range.hi, GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, value,
        GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, sx_number_format(value).text, -1);
    redraw(self, shown);
}

void
sx_slider_set_fine_step(SxSlider *self, double step)
{
    SxSliderScale shown = sx_slider_get_shown_scale(self);

    self->fine_step = step;
    self->ruler_middle = self->value;
    redraw(self, shown);
}

SxSliderScale
sx_slider_get_shown_scale(SxSlider *self)
{
    double reach = RULER_HALF_STEPS * self->fine_step;

    if (self->fine_step == 0)
        return self->scale;
    return (SxSliderScale){
        {sx_number_round(self->ruler_middle - reach, self->fine_step / PAGE_STEPS),
         sx_number_round(self->ruler_middle + reach, self->fine_step / PAGE_STEPS)}};
}

void
sx_slider_step(SxSlider *self, int count)
{
    step_by(self, count, FALSE);
}

double
sx_slider_locate(SxSlider *self, double value)
{
    double position = sx_slider_scale_position(sx_slider_get_shown_scale(self), value);

    return natural_size(self->knob, GTK_ORIENTATION_HORIZONTAL) / 2.0 +
           travel(self) * fmin(fmax(position, 0), 1);
}
