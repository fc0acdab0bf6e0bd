#include "app/panels/model/range-popover.h"

#include "app/ui.h"
#include "app/widgets/number-entry.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

/* How far down a scale that reached zero goes once it is logarithmic. */
#define LOG_DECADES 3

struct _SxRangePopover {
    GtkPopover parent_instance;

    SxNumberEntry *lower;
    SxNumberEntry *upper;
    GtkCheckButton *log;
    GtkActionable *diagram;

    SxSession *session;
    guint parameter;
    SxSliderScale scale;
};

SX_DEFINE_TEMPLATE_WIDGET(SxRangePopover, sx_range_popover, GTK_TYPE_POPOVER)

/* A value left outside would widen the range again, so it is brought in first. */
static void
write_scale(SxRangePopover *self, SxSliderScale scale)
{
    const SxDocument *document = sx_session_get_document(self->session);
    double value = document->model.parameters[self->parameter].value;
    double inside = CLAMP(value, scale.range.lo, scale.range.hi);

    sx_session_begin_gesture(self->session);
    if (inside == value ||
        sx_session_apply(self->session, sx_edit_set_parameter(document, self->parameter, inside)))
        sx_session_apply(self->session,
                         sx_edit_set_parameter_range(sx_session_get_document(self->session),
                                                     self->parameter, scale.range, scale.log));
    sx_session_end_gesture(self->session);
}

static void
on_end_entered(SxRangePopover *self, double value, SxNumberEntry *entry)
{
    SxSliderScale scale = self->scale;

    *(entry == self->lower ? &scale.range.lo : &scale.range.hi) = value;
    if (scale.range.lo >= scale.range.hi)
        sx_number_entry_refuse(entry, _("The lower end must lie below the upper end"));
    else if (!isfinite(scale.range.hi - scale.range.lo))
        sx_number_entry_refuse(entry, _("That range is too wide"));
    else if (scale.log && scale.range.lo <= 0)
        sx_number_entry_refuse(entry, _("A logarithmic slider must begin above 0"));
    else
        write_scale(self, scale);
}

static void
on_log_toggled(SxRangePopover *self)
{
    SxSliderScale scale = {self->scale.range, gtk_check_button_get_active(self->log)};

    if (scale.log == self->scale.log)
        return;
    if (scale.log && scale.range.lo <= 0) {
        double value =
            sx_session_get_document(self->session)->model.parameters[self->parameter].value;
        double decade = floor(log10(scale.range.hi)) - LOG_DECADES;
        scale.range.lo = pow(10, value > 0 ? fmin(decade, floor(log10(value))) : decade);
    }
    write_scale(self, scale);
}

static void
sx_range_popover_class_init(SxRangePopoverClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(SX_TYPE_NUMBER_ENTRY);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("range-popover.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxRangePopover, lower);
    gtk_widget_class_bind_template_child(widget_class, SxRangePopover, upper);
    gtk_widget_class_bind_template_child(widget_class, SxRangePopover, log);
    gtk_widget_class_bind_template_child(widget_class, SxRangePopover, diagram);
    gtk_widget_class_bind_template_callback(widget_class, gtk_popover_popdown);
    gtk_widget_class_bind_template_callback(widget_class, on_end_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_log_toggled);
}

SxRangePopover *
sx_range_popover_new(SxSession *session, guint parameter)
{
    SxRangePopover *self = g_object_new(SX_TYPE_RANGE_POPOVER, NULL);

    self->session = sx_session_keep_for(session, self);
    self->parameter = parameter;
    gtk_actionable_set_action_target(self->diagram, "u", parameter);
    gtk_actionable_set_action_name(self->diagram, "panes.show-diagram");
    return self;
}

void
sx_range_popover_set_scale(SxRangePopover *self, SxSliderScale scale)
{
    self->scale = scale;
    sx_number_entry_set_value(self->lower, scale.range.lo);
    sx_number_entry_set_value(self->upper, scale.range.hi);
    gtk_check_button_set_active(self->log, scale.log);
    gtk_widget_set_sensitive(GTK_WIDGET(self->log), scale.range.hi > 0);
}
