#include "app/panels/forms/noise-tools.h"

#include "app/panels/forms/noise-recipe.h"
#include "app/panels/popovers/layer-guide.h"
#include "app/ui.h"
#include "lang/edit/edit.h"

static void
activate_recipe(GSimpleAction *action, GVariant *recipe, gpointer data)
{
    SxSession *session = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) edited =
        sx_noise_recipe_apply(g_variant_get_int32(recipe), sx_session_get_system(session), &error);

    if (edited)
        sx_session_apply_with_layers(session, edited, sx_layer_guide_for_extinction(edited));
    else
        sx_session_show_message(session, error->message);
}

/* Seeds count up, which keeps them short and a figure easy to reproduce. */
static void
activate_redraw(GSimpleAction *action, GVariant *argument, gpointer data)
{
    SxSession *session = data;
    const SxDocument *document = sx_session_get_document(session);

    if (document)
        sx_session_apply(session,
                         sx_edit_set_seed(document, document->study.seed % G_MAXUINT32 + 1));
}

static GtkWidget *
build(SxSession *session, const char *id)
{
    static const GActionEntry entries[] = {
        {"recipe", activate_recipe, "i"},
        {"redraw", activate_redraw},
    };
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(SX_PANELS_RESOURCE("noise-tools.ui"));
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    GtkWidget *bin = g_object_new(ADW_TYPE_BIN, "child", gtk_builder_get_object(builder, id), NULL);

    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), session);
    sx_session_keep_for(session, actions);
    gtk_widget_insert_action_group(bin, "noise", G_ACTION_GROUP(actions));
    return bin;
}

GtkWidget *
sx_noise_menu_new(SxSession *session)
{
    return build(session, "noise_menu");
}

GtkWidget *
sx_new_noise_button_new(SxSession *session)
{
    return build(session, "new_noise");
}
