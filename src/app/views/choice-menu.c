#include "app/views/choice-menu.h"

#include "figure/math/notation.h"

#include <glib/gi18n.h>

struct SxChoiceMenu {
    SxSession *session;
    SxChoiceFill fill;
    GMenu *model;
    GMenu *section; /* the model owns it */
    GSimpleActionGroup *actions;
    GArray *choices; /* SxChoice; an action's name is its index */
};

static void
choice_menu_free(gpointer data)
{
    SxChoiceMenu *self = data;

    g_array_unref(self->choices);
    g_object_unref(self->actions);
    g_object_unref(self->model);
    g_object_unref(self->session);
    g_free(self);
}

static void
on_chosen(GAction *action, GVariant *parameter, SxChoiceMenu *self)
{
    SxChoice choice = g_array_index(self->choices, SxChoice,
                                    g_ascii_strtoull(g_action_get_name(action), NULL, 10));

    if (choice.choose_on_axis)
        choice.choose_on_axis(self->session, choice.axis, choice.value);
    else
        choice.choose(self->session, choice.value);
}

void
sx_choice_menu_add(SxChoiceMenu *self, SxChoiceKind kind, SxChoice choice)
{
    gboolean is_option = kind == SX_CHOICE_OPTION;
    g_autofree char *name = g_strdup_printf("%u", self->choices->len);
    g_autofree char *detailed = g_strconcat("choice.", name, is_option ? "(true)" : "", NULL);
    g_autofree char *markup = choice.label ? g_markup_escape_text(choice.label, -1)
                                           : sx_notation_name_markup(choice.name);
    g_autoptr(GString) label = g_string_new(markup);

    /* A single underscore would mark a mnemonic. */
    g_string_replace(label, "_", "__", 0);

    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, detailed);
    g_autoptr(GSimpleAction) action = g_simple_action_new_stateful(
        name, is_option ? G_VARIANT_TYPE_BOOLEAN : NULL,
        kind == SX_CHOICE_COMMAND ? NULL : g_variant_new_boolean(choice.on));

    g_array_append_val(self->choices, choice);
    g_signal_connect(action, "activate", G_CALLBACK(on_chosen), self);
    g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
    g_menu_item_set_attribute(item, "use-markup", "s", "yes");
    g_menu_append_item(self->section, item);
}

static void
rebuild(GtkMenuButton *button, gpointer data)
{
    SxChoiceMenu *self = data;

    g_menu_remove_all(self->model);
    g_array_set_size(self->choices, 0);
    self->fill(self, sx_session_get_document(self->session));
}

static void
follow_session(SxSession *session, GParamSpec *spec, GtkMenuButton *button)
{
    /* What an open menu offers may no longer exist. */
    gtk_menu_button_popdown(button);
    gtk_widget_set_sensitive(GTK_WIDGET(button), sx_session_get_system(session) != NULL);
}

void
sx_choice_menu_attach(GtkMenuButton *button, SxSession *session, SxChoiceFill fill)
{
    SxChoiceMenu *self = g_new0(SxChoiceMenu, 1);

    self->session = g_object_ref(session);
    self->fill = fill;
    self->model = g_menu_new();
    self->actions = g_simple_action_group_new();
    self->choices = g_array_new(FALSE, FALSE, sizeof(SxChoice));
    gtk_widget_insert_action_group(GTK_WIDGET(button), "choice", G_ACTION_GROUP(self->actions));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(self->model));
    gtk_menu_button_set_create_popup_func(button, rebuild, self, choice_menu_free);
    g_signal_connect_object(session, "notify::system", G_CALLBACK(follow_session), button, 0);
    follow_session(session, NULL, button);
}

SxSession *
sx_choice_menu_get_session(SxChoiceMenu *self)
{
    return self->session;
}

void
sx_choice_menu_begin_section(SxChoiceMenu *self, const char *title)
{
    g_autoptr(GMenu) section = g_menu_new();

    g_menu_append_section(self->model, title, G_MENU_MODEL(section));
    self->section = section;
}

void
sx_choice_menu_add_action(SxChoiceMenu *self, const char *label, const char *detailed_action)
{
    g_menu_append(self->section, label, detailed_action);
}

void
sx_choice_menu_add_coordinates(SxChoiceMenu *self, guint axis, guint chosen, SxChooseOnAxis choose)
{
    const SxDocument *document = sx_session_get_document(self->session);

    for (guint i = 0; i < document->model.n_variables + document->model.n_quantities; i++)
        sx_choice_menu_add(self, SX_CHOICE_OPTION,
                           (SxChoice){NULL, sx_model_coordinate_name(&document->model, i),
                                      i == chosen, NULL, i, choose, axis});
}

void
sx_choice_menu_add_parameters(SxChoiceMenu *self, guint axis, guint chosen, SxChooseOnAxis choose)
{
    const SxDocument *document = sx_session_get_document(self->session);

    for (guint i = 0; i < document->model.n_parameters; i++)
        sx_choice_menu_add(self, SX_CHOICE_OPTION,
                           (SxChoice){NULL, document->model.parameters[i].name, i == chosen, NULL,
                                      i, choose, axis});
}

void
sx_choice_menu_add_log(SxChoiceMenu *self, guint axis, gboolean on, SxChooseOnAxis choose)
{
    sx_choice_menu_add(self, SX_CHOICE_SWITCH,
                       (SxChoice){_("Logarithmic"), NULL, on, NULL, !on, choose, axis});
}
