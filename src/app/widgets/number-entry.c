#include "app/widgets/number-entry.h"

#include "app/signals.h"
#include "app/ui.h"
#include "base/number.h"
#include "lang/value.h"

#include <math.h>

#define FITTING_CHARS 9 /* as wide as the template makes it */

struct _SxNumberEntry {
    GtkEntry parent_instance;

    GtkPopover *bubble; /* made at the first refusal */
    double value;
    gboolean focused;
    gboolean typed;
    gboolean refused;
};

G_DEFINE_FINAL_TYPE(SxNumberEntry, sx_number_entry, GTK_TYPE_ENTRY)

static void
withdraw_refusal(SxNumberEntry *self)
{
    if (!self->refused)
        return;
    self->refused = FALSE;
    gtk_widget_remove_css_class(GTK_WIDGET(self), "error");
    gtk_popover_popdown(self->bubble);
}

/* Cutting the end off a long number would hide its exponent. */
static SxNumberText
shorten(double value)
{
    SxNumberText number = sx_number_format(value);

    for (int digits = FITTING_CHARS - 1; digits > 1 && strlen(number.text) > FITTING_CHARS;
         digits--)
        number = sx_number_format(
            sx_number_round(value, pow(10, floor(log10(fabs(value))) + 1 - digits)));
    return number;
}

/* A narrow entry would show 100000 as 10000. It does not shrink again, so its row holds still. */
static void
make_room(SxNumberEntry *self)
{
    int needed = (int)strlen(shorten(self->value).text);

    if (needed > gtk_editable_get_width_chars(GTK_EDITABLE(self)))
        gtk_editable_set_width_chars(GTK_EDITABLE(self), needed);
}

static void
show_value(SxNumberEntry *self)
{
    SxNumberText (*format)(double value) = self->focused ? sx_number_format : shorten;

    gtk_editable_set_text(GTK_EDITABLE(self), isnan(self->value) ? "" : format(self->value).text);
    withdraw_refusal(self);
    self->typed = FALSE;
}

static void
on_changed(SxNumberEntry *self)
{
    self->typed = TRUE;
    withdraw_refusal(self);
}

static void
on_enter(SxNumberEntry *self)
{
    self->focused = TRUE;
    if (self->typed || isnan(self->value))
        return;
    if (strlen(sx_number_format(self->value).text) > FITTING_CHARS)
        show_value(self);

    /* GTK selects only on Tab, and a popover takes the focus in another way. */
    gtk_editable_select_region(GTK_EDITABLE(self), 0, -1);
}

static void
on_leave(SxNumberEntry *self)
{
    /* A popover that opens takes the keyboard and gives it back. Selecting anew would not last,
     * since X reports the loss of the old selection late. */
    if (!self->typed &&
        gtk_widget_is_focus(GTK_WIDGET(gtk_editable_get_delegate(GTK_EDITABLE(self)))) &&
        gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_POPOVER))
        return;
    self->focused = FALSE;
    if (!self->refused)
        sx_number_entry_commit(self);
    show_value(self);
    gtk_editable_select_region(GTK_EDITABLE(self), 0, 0);
}

static gboolean
on_key_pressed(SxNumberEntry *self, guint key)
{
    if (key != GDK_KEY_Escape || !self->typed)
        return FALSE;
    show_value(self);
    return TRUE;
}

static void
sx_number_entry_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    SxNumberEntry *self = SX_NUMBER_ENTRY(widget);

    GTK_WIDGET_CLASS(sx_number_entry_parent_class)->size_allocate(widget, width, height, baseline);
    if (self->refused)
        gtk_popover_present(self->bubble);
}

static void
sx_number_entry_unmap(GtkWidget *widget)
{
    SxNumberEntry *self = SX_NUMBER_ENTRY(widget);

    /* Uncommitted text is dropped, since the entry may later be shown for another value. */
    if (self->typed)
        show_value(self);
    GTK_WIDGET_CLASS(sx_number_entry_parent_class)->unmap(widget);
}

static void
sx_number_entry_dispose(GObject *object)
{
    SxNumberEntry *self = SX_NUMBER_ENTRY(object);

    if (self->bubble)
        gtk_widget_unparent(GTK_WIDGET(g_steal_pointer(&self->bubble)));
    G_OBJECT_CLASS(sx_number_entry_parent_class)->dispose(object);
}

static void
sx_number_entry_class_init(SxNumberEntryClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_number_entry_dispose;
    widget_class->size_allocate = sx_number_entry_size_allocate;
    widget_class->unmap = sx_number_entry_unmap;
    sx_signal_new(klass, "entered", G_TYPE_DOUBLE);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("number-entry.ui"));
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_enter);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
    gtk_widget_class_bind_template_callback(widget_class, sx_number_entry_commit);
}

static void
sx_number_entry_init(SxNumberEntry *self)
{
    self->value = NAN;
    gtk_widget_init_template(GTK_WIDGET(self));
}

void
sx_number_entry_set_value(SxNumberEntry *self, double value)
{
    if (value == self->value || (isnan(value) && isnan(self->value)))
        return;
    self->value = value;
    make_room(self);
    show_value(self);
}

double
sx_number_entry_get_value(SxNumberEntry *self)
{
    return self->value;
}

void
sx_number_entry_refuse(SxNumberEntry *self, const char *reason)
{
    if (!self->bubble) {
        g_autoptr(GtkBuilder) builder =
            gtk_builder_new_from_resource(SX_PANELS_RESOURCE("refusal-bubble.ui"));
        self->bubble = GTK_POPOVER(gtk_builder_get_object(builder, "bubble"));
        gtk_widget_set_parent(GTK_WIDGET(self->bubble), GTK_WIDGET(self));
    }
    self->refused = TRUE;
    gtk_widget_add_css_class(GTK_WIDGET(self), "error");
    gtk_label_set_text(GTK_LABEL(gtk_popover_get_child(self->bubble)), reason);
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_popover_popup(self->bubble);
}

gboolean
sx_number_entry_commit(SxNumberEntry *self)
{
    g_autoptr(GError) error = NULL;
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self));
    gboolean left_empty = !*text && gtk_entry_get_placeholder_text(GTK_ENTRY(self));
    double value = NAN;

    if (!self->typed)
        return TRUE;
    withdraw_refusal(self);
    if (left_empty || sx_value_parse(text, &value, &error))
        g_signal_emit_by_name(self, "entered", value);
    else
        sx_number_entry_refuse(self, error->message);
    if (!self->refused)
        show_value(self);
    return !self->refused;
}
