#include "app/panels/popovers/gallery-tile.h"
#include "gui/panels/fixture.h"
#include "lang/gallery.h"

#define MODEL "x' = y\ny' = -x - y\n"

static GtkWidget *
new_layers_button(SxSession *session)
{
    return g_object_new(GTK_TYPE_MENU_BUTTON, "popover", sx_layers_popover_new(session), NULL);
}

static GtkWidget *
new_gallery_button(SxSession *session)
{
    return g_object_new(GTK_TYPE_MENU_BUTTON, "popover", sx_gallery_popover_new(), "valign",
                        GTK_ALIGN_START, NULL);
}

static const SxStaging layers = {MODEL, new_layers_button};
static const SxStaging gallery = {MODEL, new_gallery_button};

static gboolean
shows(SxFixture *f, SxLayer layer)
{
    return sx_session_get_document(f->session)->portrait->layers.has[layer];
}

static GtkCheckButton *
check_of(SxFixture *f, SxLayer layer)
{
    GtkWidget *label = sx_gui_find_label(f->panel, sx_layer_title(layer));

    return label ? GTK_CHECK_BUTTON(gtk_widget_get_ancestor(label, GTK_TYPE_CHECK_BUTTON)) : NULL;
}

static void
test_switching_layers(SxFixture *f, gconstpointer data)
{
    gtk_menu_button_popup(GTK_MENU_BUTTON(f->panel));
    g_assert_false(sx_session_is_modified(f->session));
    sx_gui_click(sx_gui_find_id(f->panel, "no_field"));
    g_assert_false(shows(f, SX_LAYER_ARROWS) || shows(f, SX_LAYER_STREAMLINES));
    sx_gui_click(sx_gui_find_id(f->panel, "streamlines"));
    g_assert_true(!shows(f, SX_LAYER_ARROWS) && shows(f, SX_LAYER_STREAMLINES));

    GtkCheckButton *nullclines = check_of(f, SX_LAYER_NULLCLINES);
    sx_gui_click(GTK_WIDGET(nullclines));
    g_assert_false(shows(f, SX_LAYER_NULLCLINES));
    sx_session_undo(f->session);
    g_assert_true(gtk_check_button_get_active(nullclines));

    sx_session_set_text(f->session, "x' =");
    sx_gui_click(GTK_WIDGET(nullclines));
    g_assert_true(gtk_check_button_get_active(nullclines));
}

static void
test_only_layers_that_apply(SxFixture *f, gconstpointer data)
{
    gtk_menu_button_popup(GTK_MENU_BUTTON(f->panel));
    g_assert_null(check_of(f, SX_LAYER_CONTOURS));
    g_assert_nonnull(check_of(f, SX_LAYER_CYCLES));
    sx_session_set_text(f->session, MODEL "contour x y\n");
    g_assert_nonnull(check_of(f, SX_LAYER_CONTOURS));
    sx_session_set_text(f->session, MODEL "z' = sin(t^2)\n");
    g_assert_null(check_of(f, SX_LAYER_CYCLES));
    g_assert_null(check_of(f, SX_LAYER_DENSITY));
    sx_session_set_text(f->session, MODEL "dz = dW\nview x, y, z\n");
    g_assert_nonnull(check_of(f, SX_LAYER_DENSITY));
    g_assert_null(check_of(f, SX_LAYER_REACH));
    g_assert_null(sx_gui_find_id(f->panel, "arrows"));
}

static GdkPaintable *
thumbnail(SxFixture *f, guint tile)
{
    return gtk_picture_get_paintable(
        GTK_PICTURE(sx_gui_find_type(f->panel, GTK_TYPE_PICTURE, tile)));
}

static void
note_choice(GSimpleAction *action, GVariant *name, gpointer chosen)
{
    *(char **)chosen = g_variant_dup_string(name, NULL);
}

static void
test_gallery(SxFixture *f, gconstpointer data)
{
    const GActionEntry open = {"open-gallery", note_choice, "s"};
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_autofree char *chosen = NULL;
    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    g_action_map_add_action_entries(G_ACTION_MAP(actions), &open, 1, &chosen);
    gtk_widget_insert_action_group(GTK_WIDGET(f->window), "win", G_ACTION_GROUP(actions));
    gtk_menu_button_popup(GTK_MENU_BUTTON(f->panel));
    g_assert_nonnull(sx_gui_find_type(f->panel, SX_TYPE_GALLERY_TILE, count - 1));
    g_assert_nonnull(sx_gui_find_label(f->panel, entries[count - 1].subject));
    sx_gui_wait_until(thumbnail(f, 1));

    GdkPaintable *light = thumbnail(f, 0);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       ADW_COLOR_SCHEME_FORCE_DARK);
    g_assert_true(thumbnail(f, 0) != light);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_DEFAULT);

    sx_gui_click(sx_gui_find_type(f->panel, SX_TYPE_GALLERY_TILE, 1));
    g_assert_cmpstr(chosen, ==, entries[1].name);
    g_assert_null(sx_gui_find_type(f->panel, GTK_TYPE_POPOVER, 0));
}

static void
test_gallery_search(SxFixture *f, gconstpointer data)
{
    const GActionEntry open = {"open-gallery", note_choice, "s"};
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_autofree char *chosen = NULL;

    g_action_map_add_action_entries(G_ACTION_MAP(actions), &open, 1, &chosen);
    gtk_widget_insert_action_group(GTK_WIDGET(f->window), "win", G_ACTION_GROUP(actions));
    gtk_menu_button_popup(GTK_MENU_BUTTON(f->panel));

    GtkWidget *search = sx_gui_find_id(f->panel, "search");
    sx_fixture_enter(search, "zzz");
    g_assert_nonnull(sx_gui_find_id(f->panel, "no_match"));
    g_assert_null(chosen);
    sx_fixture_enter(search, "NAGUMO fitz");
    g_assert_cmpstr(chosen, ==, "fitzhugh-nagumo");

    /* Earlier models mention these words too. */
    g_clear_pointer(&chosen, g_free);
    gtk_menu_button_popup(GTK_MENU_BUTTON(f->panel));
    sx_fixture_enter(search, "logistic growth");
    g_assert_cmpstr(chosen, ==, "logistic");
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_fixture_add("/popovers/gallery", &gallery, test_gallery);
    sx_fixture_add("/popovers/gallery-search", &gallery, test_gallery_search);
    sx_fixture_add("/popovers/switching-layers", &layers, test_switching_layers);
    sx_fixture_add("/popovers/only-layers-that-apply", &layers, test_only_layers_that_apply);
    return g_test_run();
}
