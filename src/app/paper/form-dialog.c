#include "app/paper/form-dialog.h"

#include "app/signals.h"
#include "app/ui.h"
#include "app/widgets/number-entry.h"

#include <glib/gi18n.h>

#define NUMBER_CHARACTERS 10

struct _SxFormDialog {
    AdwWindow parent_instance;

    SxSession *session;
    guint n_coordinates;
    guint n_parameters;
    GtkListBox *list;

    GtkBox *groups;
    GtkLabel *remark;
    GtkWidget *cancel_button;
    GtkButton *action_button;
};

SX_DEFINE_TEMPLATE_WIDGET(SxFormDialog, sx_form_dialog, ADW_TYPE_WINDOW)

static void
sx_form_dialog_class_init(SxFormDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("form-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFormDialog, groups);
    gtk_widget_class_bind_template_child(widget_class, SxFormDialog, remark);
    gtk_widget_class_bind_template_child(widget_class, SxFormDialog, cancel_button);
    gtk_widget_class_bind_template_child(widget_class, SxFormDialog, action_button);
}

static void
follow_session(SxFormDialog *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (!document || document->model.n_parameters != self->n_parameters ||
        document->model.n_variables + document->model.n_quantities != self->n_coordinates)
        gtk_window_close(GTK_WINDOW(self));
}

SxFormDialog *
sx_form_dialog_new(GtkWidget *origin, SxSession *session, const char *title)
{
    const SxModel *model = &sx_session_get_document(session)->model;
    SxFormDialog *self = g_object_new(SX_TYPE_FORM_DIALOG, "transient-for",
                                      gtk_widget_get_root(origin), "title", title, NULL);

    sx_ui_install_css();
    self->session = sx_session_keep_for(session, self);
    self->n_coordinates = model->n_variables + model->n_quantities;
    self->n_parameters = model->n_parameters;
    sx_signal_connect(session, "notify::system", follow_session, self);
    return self;
}

gpointer
sx_form_dialog_new_state(SxFormDialog *self, gsize size)
{
    gpointer state = g_malloc0(size);

    g_object_set_data_full(G_OBJECT(self), "sx-form-state", state, g_free);
    return state;
}

void
sx_form_dialog_begin_group(SxFormDialog *self, const char *heading)
{
    if (heading)
        gtk_box_append(self->groups, sx_ui_new_heading(heading));
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->list), "boxed-list");
    gtk_box_append(self->groups, GTK_WIDGET(self->list));
}

gpointer
sx_form_dialog_add(SxFormDialog *self, const char *label, GtkWidget *control)
{
    g_autofree char *title = g_markup_escape_text(label, -1);
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "focusable", FALSE, NULL);

    if (!self->list)
        sx_form_dialog_begin_group(self, NULL);
    gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
    gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   -1);
    adw_action_row_add_suffix(row, control);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
    return control;
}

GtkSwitch *
sx_form_dialog_add_switch(SxFormDialog *self, const char *label, gboolean on)
{
    return sx_form_dialog_add(self, label, g_object_new(GTK_TYPE_SWITCH, "active", on, NULL));
}

GtkDropDown *
sx_form_dialog_add_choice(SxFormDialog *self, const char *label, const char *const *options,
                          guint chosen)
{
    GtkWidget *choice = gtk_drop_down_new_from_strings(options);

    gtk_drop_down_set_selected(GTK_DROP_DOWN(choice), chosen);
    return sx_form_dialog_add(self, label, choice);
}

void
sx_form_dialog_add_range(SxFormDialog *self, const char *label, SxRange range,
                         GtkWidget *entries[2])
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    for (int end = 0; end < 2; end++) {
        entries[end] = g_object_new(SX_TYPE_NUMBER_ENTRY, "placeholder-text",
                                    end ? _("to") : _("from"), "width-chars", NUMBER_CHARACTERS,
                                    "max-width-chars", NUMBER_CHARACTERS, NULL);
        sx_number_entry_set_value(SX_NUMBER_ENTRY(entries[end]), end ? range.hi : range.lo);
        g_signal_connect(entries[end], "entered", G_CALLBACK(sx_number_entry_set_value), NULL);
        g_signal_connect_object(entries[end], "activate", G_CALLBACK(gtk_widget_activate_default),
                                self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
        gtk_box_append(GTK_BOX(box), entries[end]);
    }
    sx_form_dialog_add(self, label, box);
}

void
sx_form_dialog_set_remark(SxFormDialog *self, const char *text, gboolean is_error)
{
    gtk_label_set_text(self->remark, text);
    gtk_widget_set_visible(GTK_WIDGET(self->remark), *text != '\0');
    sx_ui_set_class(self->remark, "error", is_error);
    sx_ui_set_class(self->remark, "dim-label", !is_error);
}

GtkWidget *
sx_form_dialog_set_action(SxFormDialog *self, const char *label, GCallback activate, gpointer state)
{
    gtk_button_set_label(self->action_button, label);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->action_button), NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->action_button), TRUE);
    gtk_widget_set_visible(self->cancel_button, TRUE);
    g_signal_connect_swapped(self->action_button, "clicked", activate, state);
    return GTK_WIDGET(self->action_button);
}

void
sx_form_dialog_finish(SxFormDialog *self, char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) edited = sx_document_parse(text, &error);

    if (!edited) {
        sx_form_dialog_set_remark(self, error->message, TRUE);
        g_free(text);
        return;
    }
    sx_session_apply(self->session, text);
    gtk_window_close(GTK_WINDOW(self));
}
