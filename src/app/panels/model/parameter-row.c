#include "app/panels/model/parameter-row.h"

#include "app/panels/model/mark-strip.h"
#include "app/panels/model/range-popover.h"
#include "app/ui.h"
#include "app/widgets/number-entry.h"
#include "app/widgets/slider.h"
#include "base/number.h"
#include "figure/math/notation.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

#define SWEEP_SECONDS 12.0 /* from one end to the other */
#define SWEEP_RESOLUTION 1e-3
#define LONGEST_FRAME 0.1 /* seconds; after a stall the sweep goes on from where it was */
/* A slider without a range of its own gets a new one for a typed value below this share of it. */
#define LEAST_SHARE 0.05

#define SMALLEST_STEP 1e-12 /* of the value, so that steps stay well above rounding */

/* Goes to and fro between the ends that the slider showed when it began. */
typedef struct {
    guint tick; /* 0 while at rest */
    SxSliderScale scale;
    double grain;
    double phase; /* rising from 0 to 1, falling from 1 to 2 */
    gint64 time;
    double written;
} Sweep;

struct _SxParameterRow {
    GtkBox parent_instance;

    GtkLabel *symbol;
    GtkLabel *label;
    GtkWidget *reset;
    SxNumberEntry *value;
    SxSlider *slider;
    SxMarkStrip *marks;
    GtkToggleButton *play;
    GtkToggleButton *fine;
    GtkMenuButton *range;
    SxNumberEntry *step;

    SxSession *session;
    guint index;
    char *name;
    double original_value;
    SxSliderScale scale;
    double entered;     /* the last value that was typed in here, if the scale did not suit it */
    SxParameter anchor; /* as it then was; stands for the original while its value is not 0 */
    Sweep sweep;
};

G_DEFINE_FINAL_TYPE(SxParameterRow, sx_parameter_row, GTK_TYPE_BOX)

static void
move(SxParameterRow *self, double value, gboolean (*apply)(SxSession *session, char *text))
{
    const SxDocument *document = sx_session_get_document(self->session);
    double from = sx_number_entry_get_value(self->value);

    if (value != from && apply(self->session, sx_edit_set_parameter(document, self->index, value)))
        sx_mark_strip_announce(self->marks, from, value);
}

static void
stop_sweep(SxParameterRow *self)
{
    gtk_toggle_button_set_active(self->play, FALSE);
}

static gboolean
advance_sweep(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    SxParameterRow *self = SX_PARAMETER_ROW(widget);
    Sweep *sweep = &self->sweep;
    gint64 now = gdk_frame_clock_get_frame_time(clock);
    double seconds = sweep->time ? (double)(now - sweep->time) / G_USEC_PER_SEC : 0;

    if (sx_session_get_error(self->session)) {
        stop_sweep(self);
        return G_SOURCE_CONTINUE;
    }
    sweep->time = now;
    sweep->phase = fmod(sweep->phase + fmin(seconds, LONGEST_FRAME) / SWEEP_SECONDS, 2);
    sweep->written = sx_slider_scale_value(sweep->scale, 1 - fabs(1 - sweep->phase), sweep->grain);
    move(self, sweep->written, sx_session_apply);
    return G_SOURCE_CONTINUE;
}

static void
on_play_toggled(SxParameterRow *self)
{
    gboolean playing = gtk_toggle_button_get_active(self->play);
    double value = sx_number_entry_get_value(self->value);
    SxSliderScale scale = sx_slider_get_shown_scale(self->slider);
    double fine_step =
        gtk_toggle_button_get_active(self->fine) ? sx_number_entry_get_value(self->step) : 0;

    gtk_button_set_icon_name(GTK_BUTTON(self->play), playing ? "media-playback-pause-symbolic"
                                                             : "media-playback-start-symbolic");
    if (!playing) {
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->sweep.tick);
        self->sweep.tick = 0;
        sx_session_end_gesture(self->session);
        return;
    }
    scale.range.lo = fmax(scale.range.lo, self->scale.range.lo);
    scale.range.hi = fmin(scale.range.hi, self->scale.range.hi);
    sx_session_begin_gesture(self->session);
    self->sweep = (Sweep){
        .tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), advance_sweep, NULL, NULL),
        .scale = scale,
        .grain = fmax(SWEEP_RESOLUTION, fine_step / (scale.range.hi - scale.range.lo)),
        .phase = sx_slider_scale_position(scale, value),
        .written = value,
    };
}

static void
on_grabbed(SxParameterRow *self)
{
    stop_sweep(self);
    sx_session_begin_gesture(self->session);
    if (!sx_session_get_error(self->session))
        gtk_widget_activate_action(GTK_WIDGET(self), "panes.follow-slider", "u", self->index);
}

static void
on_released(SxParameterRow *self)
{
    sx_session_end_gesture(self->session);
}

static void
set_value(SxParameterRow *self, double value)
{
    stop_sweep(self);
    move(self, value, sx_session_apply);
}

static void
on_stepped(SxParameterRow *self, double value)
{
    stop_sweep(self);
    move(self, value, sx_session_nudge);
}

static void
on_value_entered(SxParameterRow *self, double value)
{
    double reach = sx_range_magnitude(self->scale.range);

    self->entered = fabs(value) < LEAST_SHARE * reach || fabs(value) > reach ? value : 0;
    if (self->scale.log && value <= 0)
        sx_number_entry_refuse(self->value, _("A logarithmic slider needs a value above 0"));
    else
        set_value(self, value);
    self->entered = 0;
}

static void
set_fine_step(SxParameterRow *self, double step)
{
    stop_sweep(self);
    sx_slider_set_fine_step(self->slider, step);
    sx_number_entry_set_value(self->step, step);
}

static void
on_step_entered(SxParameterRow *self, double step)
{
    if (step <= 0)
        sx_number_entry_refuse(self->step, _("The step must be above 0"));
    else if (step < SMALLEST_STEP * fabs(sx_number_entry_get_value(self->value)))
        sx_number_entry_refuse(self->step, _("That step is too small to change the value"));
    else if (step > self->scale.range.hi - self->scale.range.lo)
        sx_number_entry_refuse(self->step, _("That step is longer than the slider"));
    else
        set_fine_step(self, step);
}

static void
on_fine_toggled(SxParameterRow *self)
{
    double step = sx_slider_scale_fine_step(self->scale, sx_number_entry_get_value(self->value));

    if (!gtk_toggle_button_get_active(self->fine)) {
        set_fine_step(self, 0);
        return;
    }
    set_fine_step(self, sx_number_round(step, step / 10));
    gtk_widget_grab_focus(GTK_WIDGET(self->slider));
}

static void
make_range_popover(GtkMenuButton *button, gpointer data)
{
    SxParameterRow *self = data;

    stop_sweep(self);
    if (gtk_menu_button_get_popover(button))
        return;

    SxRangePopover *popover = sx_range_popover_new(self->session, self->index);
    sx_range_popover_set_scale(popover, self->scale);
    gtk_menu_button_set_popover(button, GTK_WIDGET(popover));
}

static void
activate_reset(GtkWidget *widget, const char *action, GVariant *argument)
{
    SxParameterRow *self = SX_PARAMETER_ROW(widget);

    /* The button is about to vanish, and the focus should not go with it. */
    gtk_widget_grab_focus(GTK_WIDGET(self->slider));
    on_value_entered(self, self->original_value);
}

static void
activate_step(GtkWidget *widget, const char *action, GVariant *count)
{
    sx_slider_step(SX_PARAMETER_ROW(widget)->slider, g_variant_get_int32(count));
}

static void
activate_next_mark(GtkWidget *widget, const char *action, GVariant *direction)
{
    sx_mark_strip_choose_next(SX_PARAMETER_ROW(widget)->marks, g_variant_get_int32(direction));
}

static void
sx_parameter_row_unmap(GtkWidget *widget)
{
    stop_sweep(SX_PARAMETER_ROW(widget));
    GTK_WIDGET_CLASS(sx_parameter_row_parent_class)->unmap(widget);
}

static void
sx_parameter_row_finalize(GObject *object)
{
    SxParameterRow *self = SX_PARAMETER_ROW(object);

    g_free(self->name);
    G_OBJECT_CLASS(sx_parameter_row_parent_class)->finalize(object);
}

static void
sx_parameter_row_class_init(SxParameterRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_parameter_row_finalize;
    widget_class->unmap = sx_parameter_row_unmap;
    gtk_widget_class_install_action(widget_class, "parameter.reset", NULL, activate_reset);
    gtk_widget_class_install_action(widget_class, "parameter.step", "i", activate_step);
    gtk_widget_class_install_action(widget_class, "parameter.next-mark", "i", activate_next_mark);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Left, GDK_CONTROL_MASK,
                                        "parameter.next-mark", "i", -1);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Right, GDK_CONTROL_MASK,
                                        "parameter.next-mark", "i", 1);

    g_type_ensure(SX_TYPE_MARK_STRIP);
    g_type_ensure(SX_TYPE_NUMBER_ENTRY);
    g_type_ensure(SX_TYPE_SLIDER);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("parameter-row.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, symbol);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, label);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, reset);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, value);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, slider);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, marks);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, play);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, fine);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, range);
    gtk_widget_class_bind_template_child(widget_class, SxParameterRow, step);
    gtk_widget_class_bind_template_callback(widget_class, on_play_toggled);
    gtk_widget_class_bind_template_callback(widget_class, on_grabbed);
    gtk_widget_class_bind_template_callback(widget_class, on_released);
    gtk_widget_class_bind_template_callback(widget_class, set_value);
    gtk_widget_class_bind_template_callback(widget_class, on_stepped);
    gtk_widget_class_bind_template_callback(widget_class, on_value_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_step_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_fine_toggled);
}

static void
sx_parameter_row_init(SxParameterRow *self)
{
    self->original_value = NAN;
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->range, make_range_popover, self, NULL);
}

GtkWidget *
sx_parameter_row_new(SxSession *session, guint parameter)
{
    SxParameterRow *self = g_object_new(SX_TYPE_PARAMETER_ROW, NULL);

    self->session = sx_session_keep_for(session, self);
    self->index = parameter;
    sx_mark_strip_attach(self->marks, session, parameter, self->slider);
    return GTK_WIDGET(self);
}

static void
take_name(SxParameterRow *self, const char *name)
{
    g_autofree char *markup = sx_notation_name_markup(name);

    g_free(self->name);
    self->name = g_strdup(name);
    stop_sweep(self);
    gtk_toggle_button_set_active(self->fine, FALSE);
    gtk_label_set_markup(self->symbol, markup);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   name, -1);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->value), GTK_ACCESSIBLE_PROPERTY_LABEL, name,
                                   -1);
}

static void
take_original_value(SxParameterRow *self, double value)
{
    g_autofree char *hint = g_strdup_printf(_("Reset to %s"), sx_number_format(value).text);

    self->original_value = value;
    gtk_widget_set_tooltip_text(self->reset, hint);
}

/* A default range follows the value, so the knob would move away from the pointer during a drag.
 * The range of the original value is used instead. */
static SxSliderScale
steady_scale(const SxParameter *parameter, const SxParameter *original)
{
    SxSliderScale scale = {parameter->range, parameter->log};

    if (!parameter->has_range && parameter->log == original->log)
        scale.range = sx_range_hull(original->range, (SxRange){parameter->value, parameter->value});
    return scale;
}

void
sx_parameter_row_update(SxParameterRow *self)
{
    const SxParameter *parameter =
        &sx_session_get_document(self->session)->model.parameters[self->index];
    const SxDocument *typed = sx_session_get_original(self->session);
    int place = typed ? sx_document_find_parameter(typed, parameter->name) : -1;
    const SxParameter *original = place < 0 ? parameter : &typed->model.parameters[place];
    const char *label = parameter->label ? parameter->label : "";
    GtkPopover *range = gtk_menu_button_get_popover(self->range);

    if (g_strcmp0(self->name, parameter->name) != 0)
        take_name(self, parameter->name);
    if (!g_str_equal(gtk_label_get_text(self->label), label)) {
        gtk_label_set_text(self->label, label);
        gtk_widget_set_tooltip_text(GTK_WIDGET(self->label), label);
    }
    if (original->value != self->original_value)
        take_original_value(self, original->value);
    /* Someone else has set it: undo, a preset or typing. */
    if (parameter->value != self->sweep.written)
        stop_sweep(self);

    if (parameter->value == self->entered)
        self->anchor = *parameter;
    if (parameter->value == original->value)
        self->anchor.value = 0;
    self->scale = steady_scale(parameter, self->anchor.value != 0 ? &self->anchor : original);
    sx_number_entry_set_value(self->value, parameter->value);
    sx_slider_set(self->slider, self->scale, parameter->value);
    gtk_widget_set_visible(self->reset, parameter->value != original->value);
    if (range)
        sx_range_popover_set_scale(SX_RANGE_POPOVER(range), self->scale);
}

void
sx_parameter_row_focus(SxParameterRow *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->slider));
}
