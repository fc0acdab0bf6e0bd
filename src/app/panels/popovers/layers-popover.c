#include "app/panels/panels.h"
#include "app/panels/popovers/layer-guide.h"
#include "app/signals.h"
#include "app/ui.h"
#include "lang/edit/edit.h"

#define SX_TYPE_LAYERS_POPOVER (sx_layers_popover_get_type())
G_DECLARE_FINAL_TYPE(SxLayersPopover, sx_layers_popover, SX, LAYERS_POPOVER, GtkPopover)

struct _SxLayersPopover {
    GtkPopover parent_instance;

    GtkWidget *field;
    GtkToggleButton *arrows;
    GtkToggleButton *streamlines;
    GtkToggleButton *no_field;
    GtkBox *first_column;
    GtkBox *second_column;
    GtkWidget *headings[SX_N_LAYER_GROUPS];
    GtkCheckButton *checks[SX_N_LAYERS]; /* NULL for the two that draw the field */

    SxSession *session;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(SxLayersPopover, sx_layers_popover, GTK_TYPE_POPOVER)

static void
update(SxLayersPopover *self)
{
    SxSystem *system = sx_session_get_system(self->session);

    gtk_widget_set_sensitive(gtk_popover_get_child(GTK_POPOVER(self)), system != NULL);
    if (!system || !gtk_widget_get_visible(GTK_WIDGET(self)))
        return;

    SxLayerSet layers = sx_document_of(system)->portrait->layers;
    SxPlane plane = sx_session_get_plane(self->session);
    /* What the text turns on can always be turned off here. */
    SxLayerSet offered = sx_layer_set_union(sx_layer_guide_applicable(system, &plane),
                                            sx_layer_set_difference(layers, sx_layer_defaults()));
    gboolean filled[SX_N_LAYER_GROUPS] = {FALSE};

    self->updating = TRUE;
    gtk_widget_set_visible(self->field,
                           offered.has[SX_LAYER_ARROWS] || offered.has[SX_LAYER_STREAMLINES]);
    gtk_toggle_button_set_active(layers.has[SX_LAYER_STREAMLINES] ? self->streamlines
                                 : layers.has[SX_LAYER_ARROWS]    ? self->arrows
                                                                  : self->no_field,
                                 TRUE);
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        gboolean shown = offered.has[layer];
        if (!self->checks[layer])
            continue;
        gtk_check_button_set_active(self->checks[layer], layers.has[layer]);
        gtk_widget_set_visible(GTK_WIDGET(self->checks[layer]), shown);
        filled[sx_layer_guide_group(layer)] |= shown;
    }
    for (SxLayerGroup group = 0; group < SX_N_LAYER_GROUPS; group++)
        gtk_widget_set_visible(self->headings[group], filled[group]);
    self->updating = FALSE;
}

static void
on_toggled(SxLayersPopover *self, GtkWidget *button)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (self->updating || !document)
        return;

    SxLayerSet layers = document->portrait->layers;
    if (GTK_IS_TOGGLE_BUTTON(button)) {
        if (!gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)))
            return;
        layers.has[SX_LAYER_ARROWS] = button == GTK_WIDGET(self->arrows);
        layers.has[SX_LAYER_STREAMLINES] = button == GTK_WIDGET(self->streamlines);
    }
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (button == GTK_WIDGET(self->checks[layer]))
            layers.has[layer] = gtk_check_button_get_active(self->checks[layer]);
    }
    if (!sx_session_apply(self->session, sx_edit_set_layers(document, layers)))
        update(self);
}

static void
sx_layers_popover_class_init(SxLayersPopoverClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("layers-popover.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, field);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, arrows);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, streamlines);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, no_field);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, first_column);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, second_column);
    gtk_widget_class_bind_template_callback(widget_class, on_toggled);
    gtk_widget_class_bind_template_callback(widget_class, update);
}

static void
add_group(SxLayersPopover *self, SxLayerGroup group)
{
    GtkBox *column = group == SX_LAYER_GROUP_PORTRAIT ? self->first_column : self->second_column;

    self->headings[group] = sx_ui_new_heading(sx_layer_guide_group_title(group));
    gtk_box_append(column, self->headings[group]);
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (sx_layer_guide_group(layer) != group || layer == SX_LAYER_ARROWS ||
            layer == SX_LAYER_STREAMLINES)
            continue;

        GtkWidget *check = gtk_check_button_new_with_label(sx_layer_title(layer));
        gtk_widget_set_tooltip_text(check, sx_layer_guide_hint(layer));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
        gtk_box_append(column, check);
        self->checks[layer] = GTK_CHECK_BUTTON(check);
    }
}

static void
sx_layers_popover_init(SxLayersPopover *self)
{
    sx_ui_install_css();
    gtk_widget_init_template(GTK_WIDGET(self));
    for (SxLayerGroup group = 0; group < SX_N_LAYER_GROUPS; group++)
        add_group(self, group);
}

GtkWidget *
sx_layers_popover_new(SxSession *session)
{
    SxLayersPopover *self = g_object_new(SX_TYPE_LAYERS_POPOVER, NULL);

    self->session = sx_session_keep_for(session, self);
    sx_signal_connect(session, "notify::system", update, self);
    update(self);
    return GTK_WIDGET(self);
}
