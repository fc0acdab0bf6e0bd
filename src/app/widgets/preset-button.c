#include "app/widgets/preset-button.h"

#include "app/signals.h"

#include <glib/gi18n.h>

struct _SxPresetButton {
    AdwBin parent_instance;

    SxSession *session;
    GSimpleAction *choose;

    GtkMenuButton *button;
    GtkLabel *label;
    GMenu *menu;
};

G_DEFINE_FINAL_TYPE(SxPresetButton, sx_preset_button, ADW_TYPE_BIN)

static void
append_preset(GMenu *menu, const char *name, int preset)
{
    /* A menu would take an underscore for a mnemonic. */
    g_autoptr(GString) label = g_string_new(name);
    g_autofree char *action = g_strdup_printf("preset.choose(%d)", preset);

    g_string_replace(label, "_", "__", 0);
    g_menu_append(menu, label->str, action);
}

static void
fill_menu(GtkMenuButton *button, gpointer data)
{
    SxPresetButton *self = data;
    const SxDocument *document = sx_session_get_document(self->session);

    g_menu_remove_all(self->menu);
    append_preset(self->menu, _("The Model’s Own Settings"), -1);
    for (guint i = 0; document && i < document->n_presets; i++)
        append_preset(self->menu, document->presets[i].name, (int)i);
}

static void
follow_session(SxPresetButton *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    int count = document ? (int)document->n_presets : 0;
    int preset = sx_session_get_preset(self->session);

    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    gtk_label_set_text(self->label, preset >= 0 && preset < count ? document->presets[preset].name
                                                                  : _("Presets"));
    g_simple_action_set_state(self->choose, g_variant_new_int32(preset));
}

static void
on_chosen(SxPresetButton *self, GVariant *preset)
{
    sx_session_set_preset(self->session, g_variant_get_int32(preset));
}

static void
sx_preset_button_finalize(GObject *object)
{
    SxPresetButton *self = SX_PRESET_BUTTON(object);

    g_object_unref(self->choose);
    G_OBJECT_CLASS(sx_preset_button_parent_class)->finalize(object);
}

static void
sx_preset_button_class_init(SxPresetButtonClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_preset_button_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/preset-button.ui");
    gtk_widget_class_bind_template_child(widget_class, SxPresetButton, button);
    gtk_widget_class_bind_template_child(widget_class, SxPresetButton, label);
    gtk_widget_class_bind_template_child(widget_class, SxPresetButton, menu);
}

static void
sx_preset_button_init(SxPresetButton *self)
{
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->button, fill_menu, self, NULL);
    self->choose =
        g_simple_action_new_stateful("choose", G_VARIANT_TYPE_INT32, g_variant_new_int32(-1));
    sx_signal_connect(self->choose, "activate", on_chosen, self);
    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->choose));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "preset", G_ACTION_GROUP(actions));
}

GtkWidget *
sx_preset_button_new(SxSession *session)
{
    SxPresetButton *self = g_object_new(SX_TYPE_PRESET_BUTTON, NULL);

    self->session = sx_session_keep_for(session, self);
    sx_signal_connect(session, "notify::system", follow_session, self);
    sx_signal_connect(session, "notify::preset", follow_session, self);
    follow_session(self);
    return GTK_WIDGET(self);
}
