#include "app/panels/panels.h"
#include "app/panels/style.h"
#include "lang/edit.h"

#define ARROWS SX_LAYER_BIT(SX_LAYER_ARROWS)
#define STREAMLINES SX_LAYER_BIT(SX_LAYER_STREAMLINES)

#define SX_TYPE_LAYERS_POPOVER (sx_layers_popover_get_type())
G_DECLARE_FINAL_TYPE(SxLayersPopover, sx_layers_popover, SX, LAYERS_POPOVER, GtkPopover)

struct _SxLayersPopover {
    GtkPopover parent_instance;

    GtkWidget *field;
    GtkToggleButton *arrows;
    GtkToggleButton *streamlines;
    GtkToggleButton *no_field;
    GtkBox *list;
    GtkCheckButton *checks[SX_N_LAYERS]; /* NULL for the two that draw the field */

    SxSession *session;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(SxLayersPopover, sx_layers_popover, GTK_TYPE_POPOVER)

static gboolean
has_threshold(const SxDocument *document)
{
    for (guint i = 0; i < document->n_variables; i++) {
        if (document->variables[i].threshold)
            return TRUE;
    }
    return FALSE;
}

static gboolean
layer_applies(SxLayer layer, const SxSystem *system, gboolean has_field)
{
    const SxDocument *document = sx_system_get_document(system);
    gboolean autonomous = sx_system_is_autonomous(system);
    gboolean can_cycle = autonomous && document->n_variables > 1;
    guint n_switches;

    sx_system_get_switches(system, &n_switches);
    switch (layer) {
    case SX_LAYER_PARTICLES:
    case SX_LAYER_NULLCLINES:
        return has_field;
    case SX_LAYER_EQUILIBRIA:
        return autonomous;
    case SX_LAYER_MANIFOLDS:
    case SX_LAYER_CYCLES:
        return can_cycle;
    case SX_LAYER_CONTOURS:
        return document->n_contours > 0;
    case SX_LAYER_REGIONS:
        return document->n_regions > 0;
    case SX_LAYER_SWITCHES:
        return n_switches > 0 || sx_system_has_triggers(system);
    case SX_LAYER_ACCURATE:
        return document->method.scheme != SX_SCHEME_ADAPTIVE && !sx_document_is_noisy(document);
    case SX_LAYER_PERSISTENCE:
        return has_threshold(document);
    case SX_LAYER_CANDIDATES:
        return document->lyapunov || document->dulac;
    case SX_LAYER_FAMILY:
        return can_cycle && document->n_parameters > 0;
    case SX_LAYER_CRITICAL:
        return can_cycle && has_field;
    case SX_LAYER_CLOUD:
    case SX_LAYER_DENSITY:
    case SX_LAYER_BANDS:
    case SX_LAYER_SURVIVAL:
        return sx_document_is_noisy(document);
    default:
        return TRUE;
    }
}

static void
update(SxLayersPopover *self)
{
    SxSystem *system = sx_session_get_system(self->session);

    gtk_widget_set_sensitive(gtk_popover_get_child(GTK_POPOVER(self)), system != NULL);
    if (!system || !gtk_widget_get_visible(GTK_WIDGET(self)))
        return;

    SxLayerSet layers = sx_system_get_document(system)->layers;
    /* What the text turns on can always be turned off here. */
    SxLayerSet chosen = layers & ~sx_layer_defaults();
    SxPlane plane = sx_session_get_plane(self->session);
    g_autoptr(SxProjection) projection = sx_projection_new(system, &plane);
    gboolean has_field = sx_projection_has_field(projection);

    self->updating = TRUE;
    gtk_widget_set_visible(self->field, has_field);
    gtk_toggle_button_set_active(layers & STREAMLINES ? self->streamlines
                                 : layers & ARROWS    ? self->arrows
                                                      : self->no_field,
                                 TRUE);
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (!self->checks[layer])
            continue;
        gtk_check_button_set_active(self->checks[layer], (layers & SX_LAYER_BIT(layer)) != 0);
        gtk_widget_set_visible(GTK_WIDGET(self->checks[layer]),
                               layer_applies(layer, system, has_field) ||
                                   (chosen & SX_LAYER_BIT(layer)));
    }
    self->updating = FALSE;
}

static void
switch_layers(SxLayersPopover *self, SxLayerSet off, SxLayerSet on)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (self->updating || !document)
        return;
    if (!sx_session_apply(self->session,
                          sx_edit_set_layers(document, (document->layers & ~off) | on)))
        update(self);
}

static void
on_field_toggled(SxLayersPopover *self, GtkToggleButton *button)
{
    if (gtk_toggle_button_get_active(button))
        switch_layers(self, ARROWS | STREAMLINES,
                      button == self->arrows        ? ARROWS
                      : button == self->streamlines ? STREAMLINES
                                                    : 0);
}

static void
on_check_toggled(SxLayersPopover *self, GtkCheckButton *check)
{
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (check == self->checks[layer])
            switch_layers(self, SX_LAYER_BIT(layer),
                          gtk_check_button_get_active(check) ? SX_LAYER_BIT(layer) : 0);
    }
}

static void
sx_layers_popover_finalize(GObject *object)
{
    g_object_unref(SX_LAYERS_POPOVER(object)->session);
    G_OBJECT_CLASS(sx_layers_popover_parent_class)->finalize(object);
}

static void
sx_layers_popover_class_init(SxLayersPopoverClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_layers_popover_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("layers-popover.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, field);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, arrows);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, streamlines);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, no_field);
    gtk_widget_class_bind_template_child(widget_class, SxLayersPopover, list);
    gtk_widget_class_bind_template_callback(widget_class, on_field_toggled);
    gtk_widget_class_bind_template_callback(widget_class, update);
}

static void
sx_layers_popover_init(SxLayersPopover *self)
{
    sx_style_install();
    gtk_widget_init_template(GTK_WIDGET(self));
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (SX_LAYER_BIT(layer) & (ARROWS | STREAMLINES))
            continue;

        GtkWidget *check = gtk_check_button_new_with_label(sx_layer_title(layer));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_check_toggled), self);
        gtk_box_append(self->list, check);
        self->checks[layer] = GTK_CHECK_BUTTON(check);
    }
}

GtkWidget *
sx_layers_popover_new(SxSession *session)
{
    SxLayersPopover *self = g_object_new(SX_TYPE_LAYERS_POPOVER, NULL);

    self->session = g_object_ref(session);
    g_signal_connect_object(session, "notify::system", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}
