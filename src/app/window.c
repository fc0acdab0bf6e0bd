#include "app/window.h"

#include "app/clipboard.h"
#include "app/document/recovery-banner.h"
#include "app/jobs/export-job.h"
#include "app/panels/panels.h"
#include "app/paper/floating-sliders.h"
#include "app/paper/forms.h"
#include "app/paper/side-panel.h"
#include "app/settings.h"
#include "app/signals.h"
#include "app/toaster.h"
#include "app/views/pane-row.h"
#include "app/views/plane-actions.h"
#include "app/views/plane-view.h"
#include "app/widgets/preset-button.h"
#include "app/window-private.h"

#define SHORT_HEIGHT 720

/* Of the height, what the plane keeps above an enlarged pane. */
#define PLANE_SHARE 0.48

struct _SxWindow {
    AdwApplicationWindow parent_instance;

    SxSession *session;
    SxFileController *controller;
    GSettings *settings; /* or NULL */
    SxJobQueue *copying;

    GtkWidget *header;
    AdwWindowTitle *title;
    AdwBin *presets;
    GtkMenuButton *gallery_button;
    GtkMenuButton *layers_button;
    GMenu *recent_menu;
    AdwBin *notices;
    AdwToastOverlay *toasts;
    GtkPaned *columns;
    AdwBin *model;
    GtkOverlay *stage;
    GtkWidget *sliders;
    AdwBin *plane;
    GtkPaned *plots;
    AdwBin *findings;

    /* As they were before the full screen. */
    gboolean had_model;
    gboolean had_panes;
    gboolean had_findings;

    gboolean is_short;
};

G_DEFINE_FINAL_TYPE(SxWindow, sx_window, ADW_TYPE_APPLICATION_WINDOW)

static void
present_style(GtkWidget *origin, SxSession *session)
{
    sx_style_form_present(origin, session, (SxStyleTarget){SX_LAYER_ORBITS, SX_WHOLE_LAYER});
}

static const struct {
    const char *action;
    void (*present)(GtkWidget *origin, SxSession *session);
} forms[] = {
    {"style", present_style},
    {"view-limits", sx_view_form_present},
    {"series-limits", sx_limits_form_present},
    {"graph", sx_graph_form_present},
    {"export-animation", sx_animation_form_present},
};

static void
present_form(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        if (g_str_equal(forms[i].action, g_action_get_name(G_ACTION(action))))
            forms[i].present(self, SX_WINDOW(self)->session);
    }
}

static void
show_sheet(SxWindow *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->findings), TRUE);
    sx_side_panel_show_sheet(adw_bin_get_child(self->findings));
}

static void
update_title(SxWindow *self)
{
    g_autofree char *file_name = sx_file_controller_dup_file_name(self->controller);
    g_autofree char *name = sx_file_controller_dup_title(self->controller);
    g_autofree char *title =
        g_strconcat(sx_session_is_modified(self->session) ? "• " : "", name, NULL);

    if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(self))) != 0)
        gtk_window_set_title(GTK_WINDOW(self), title);
    adw_window_title_set_subtitle(self->title,
                                  file_name && !g_str_equal(file_name, name) ? file_name : "");
}

static void
enable(SxWindow *self, const char *name, gboolean enabled)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), name);

    g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

static void
update_actions(SxWindow *self)
{
    gboolean has_model = sx_session_get_system(self->session) != NULL;

    enable(self, "undo", sx_session_can_undo(self->session));
    enable(self, "redo", sx_session_can_redo(self->session));
    enable(self, "overlay", has_model);
    enable(self, "import-data", has_model);
    enable(self, "export", has_model);
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++)
        enable(self, forms[i].action, has_model);
    enable(self, "copy-figure", has_model);
    gtk_widget_set_sensitive(GTK_WIDGET(self->layers_button), has_model);
}

static void
start_editing(SxWindow *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->model), TRUE);
    sx_model_panel_set_editing(adw_bin_get_child(self->model), TRUE);
}

static void
focus_sliders(SxWindow *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->model), TRUE);
    sx_model_panel_focus_sliders(adw_bin_get_child(self->model));
}

static void
on_opened(SxWindow *self)
{
    if (sx_session_get_error(self->session) || sx_file_controller_is_new(self->controller)) {
        start_editing(self);
    } else {
        sx_model_panel_set_editing(adw_bin_get_child(self->model), FALSE);
        sx_plane_view_focus(adw_bin_get_child(self->plane));
    }
}

static void
open_gallery(GSimpleAction *action, GVariant *name, gpointer self)
{
    gtk_menu_button_popdown(SX_WINDOW(self)->gallery_button);
    sx_file_controller_open_gallery(SX_WINDOW(self)->controller, g_variant_get_string(name, NULL));
}

static void
export_figure(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    AdwBin *side = SX_WINDOW(self)->findings;

    if (gtk_widget_get_visible(GTK_WIDGET(side)) &&
        sx_side_panel_shows_sheet(adw_bin_get_child(side)))
        sx_export_dialog_prefer_plot(self, SX_PLOT_SHEET);
    sx_export_dialog_present(self, SX_WINDOW(self)->session);
}

static void
copy_figure(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    sx_clipboard_copy_figure(SX_WINDOW(self)->session, SX_WINDOW(self)->copying);
}

static gboolean
is_presenting(SxWindow *self)
{
    return gtk_widget_has_css_class(GTK_WIDGET(self), "presenting");
}

/* Full screen is meant for presentations, so the plane gets the screen, with larger type. */
static void
set_presenting(SxWindow *self, gboolean presenting)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), "fullscreen");

    if (presenting == is_presenting(self))
        return;
    if (presenting) {
        self->had_model = gtk_widget_get_visible(GTK_WIDGET(self->model));
        self->had_panes = gtk_widget_get_visible(gtk_paned_get_end_child(self->plots));
        self->had_findings = gtk_widget_get_visible(GTK_WIDGET(self->findings));
        gtk_widget_add_css_class(GTK_WIDGET(self), "presenting");
    } else {
        gtk_widget_remove_css_class(GTK_WIDGET(self), "presenting");
    }
    if (self->had_panes)
        gtk_widget_activate_action(GTK_WIDGET(self), "panes.hide-all", "b", presenting);
    gtk_widget_set_visible(self->header, !presenting);
    gtk_widget_set_visible(self->sliders, presenting);
    gtk_widget_set_visible(GTK_WIDGET(self->model), !presenting && self->had_model);
    gtk_widget_set_visible(GTK_WIDGET(self->findings), !presenting && self->had_findings);
    g_simple_action_set_state(G_SIMPLE_ACTION(action), g_variant_new_boolean(presenting));
}

static void
change_fullscreen(GSimpleAction *action, GVariant *state, gpointer self)
{
    set_presenting(self, g_variant_get_boolean(state));
    if (g_variant_get_boolean(state))
        gtk_window_fullscreen(self);
    else
        gtk_window_unfullscreen(self);
}

static void
leave_fullscreen(SxWindow *self)
{
    g_action_group_change_action_state(G_ACTION_GROUP(self), "fullscreen",
                                       g_variant_new_boolean(FALSE));
}

static void
on_fullscreened(SxWindow *self)
{
    set_presenting(self, gtk_window_is_fullscreen(GTK_WINDOW(self)));
}

/* Loads the window's state from the settings, or stores it. Lasting bindings would make several
 * windows resize together. */
static void
sync_settings(SxWindow *self, gboolean storing)
{
    const struct {
        const char *key;
        gpointer object;
        const char *property;
    } states[] = {
        {"window-width", self, "default-width"},
        {"window-height", self, "default-height"},
        {"window-maximized", self, "maximized"},
        {"model-width", self->columns, "position"},
        {"show-model", self->model, "visible"},
        {"show-findings", self->findings, "visible"},
        {"panes", gtk_paned_get_end_child(self->plots), "wanted"},
    };

    for (guint i = 0; self->settings && i < G_N_ELEMENTS(states); i++) {
        g_settings_bind(self->settings, states[i].key, states[i].object, states[i].property,
                        (storing ? G_SETTINGS_BIND_SET : G_SETTINGS_BIND_GET) |
                            G_SETTINGS_BIND_NO_SENSITIVITY);
        g_settings_unbind(states[i].object, states[i].property);
    }
}

/* A short window has no room for both the plane and the plots under it. Only a change of the
 * height across the limit folds them, so the user can still open them. */
static void
on_height_changed(SxWindow *self, GParamSpec *spec, GdkSurface *surface)
{
    int height = gdk_surface_get_height(surface);
    gboolean is_short = height > 1 && height < SHORT_HEIGHT;

    if (is_short != self->is_short)
        sx_pane_row_set_folded(SX_PANE_ROW(gtk_paned_get_end_child(self->plots)), is_short);
    self->is_short = is_short;
}

static void
sx_window_realize(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(sx_window_parent_class)->realize(widget);
    sx_signal_connect(gtk_native_get_surface(GTK_NATIVE(widget)), "notify::height",
                      on_height_changed, widget);
}

static void
sx_window_unmap(GtkWidget *widget)
{
    set_presenting(SX_WINDOW(widget), FALSE);
    sync_settings(SX_WINDOW(widget), TRUE);
    GTK_WIDGET_CLASS(sx_window_parent_class)->unmap(widget);
}

static gboolean
sx_window_close_request(GtkWindow *window)
{
    SxWindow *self = SX_WINDOW(window);

    if (!sx_session_is_modified(self->session))
        return GTK_WINDOW_CLASS(sx_window_parent_class)->close_request(window);
    sx_file_controller_ask_to_close(self->controller);
    return TRUE;
}

static void
sx_window_dispose(GObject *object)
{
    SxWindow *self = SX_WINDOW(object);

    g_clear_pointer(&self->copying, sx_job_queue_free);
    g_clear_object(&self->controller);
    g_clear_object(&self->settings);
    /* GTK 4.8 can keep a closed window's action groups, and they would keep the session. */
    gtk_widget_insert_action_group(GTK_WIDGET(self), "plane", NULL);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "panes", NULL);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "win", NULL);
    if (self->session)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sx_window_parent_class)->dispose(object);
}

static void
sx_window_class_init(SxWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_window_dispose;
    widget_class->realize = sx_window_realize;
    widget_class->unmap = sx_window_unmap;
    GTK_WINDOW_CLASS(klass)->close_request = sx_window_close_request;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/window.ui");
    gtk_widget_class_bind_template_child(widget_class, SxWindow, header);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, stage);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, title);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, presets);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, gallery_button);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, layers_button);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, recent_menu);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, notices);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, columns);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, model);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, plane);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, plots);
    gtk_widget_class_bind_template_child(widget_class, SxWindow, findings);
}

static void
add_folding_action(SxWindow *self, const char *name, gpointer panel)
{
    g_autoptr(GPropertyAction) action = g_property_action_new(name, panel, "visible");

    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
}

static void
add_actions(SxWindow *self)
{
    static const GActionEntry entries[] = {
        {"open-gallery", open_gallery, "s"},
        {"export", export_figure},
        {"copy-figure", copy_figure},
        {"fullscreen", NULL, NULL, "false", change_fullscreen},
    };
    g_autoptr(GSimpleActionGroup) plane_actions = sx_plane_actions_new(self->session);

    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++)
        g_action_map_add_action_entries(G_ACTION_MAP(self),
                                        &(GActionEntry){forms[i].action, present_form}, 1, self);
    sx_action_add(self, "show-sheet", show_sheet, self);
    sx_action_add(self, "leave-fullscreen", leave_fullscreen, self);
    sx_action_add(self, "undo", sx_session_undo, self->session);
    sx_action_add(self, "redo", sx_session_redo, self->session);
    sx_action_add(self, "edit", start_editing, self);
    sx_action_add(self, "focus-sliders", focus_sliders, self);
    sx_action_add(self, "show-gallery", gtk_menu_button_popup, self->gallery_button);
    sx_action_add(self, "show-layers", gtk_menu_button_popup, self->layers_button);
    sx_window_add_file_actions(self);
    add_folding_action(self, "show-model", self->model);
    add_folding_action(self, "show-findings", self->findings);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "plane", G_ACTION_GROUP(plane_actions));
}

static void
on_pane_enlarged(SxWindow *self, GParamSpec *spec, GObject *row)
{
    gboolean enlarged;

    g_object_get(row, "enlarged", &enlarged, NULL);
    gtk_paned_set_resize_end_child(self->plots, enlarged);
    gtk_paned_set_position(
        self->plots,
        enlarged ? (int)(PLANE_SHARE * gtk_widget_get_height(GTK_WIDGET(self->plots))) : -1);
}

static void
add_panes(SxWindow *self)
{
    SxPaneRow *row = sx_pane_row_new(self->session);

    gtk_paned_set_end_child(self->plots, GTK_WIDGET(row));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "panes", sx_pane_row_get_actions(row));
    g_signal_connect_swapped(row, "notify::enlarged", G_CALLBACK(on_pane_enlarged), self);
}

static void
sx_window_init(SxWindow *self)
{
    SxSession *session = sx_session_new();

    self->session = session;
    self->controller = sx_file_controller_new(GTK_WINDOW(self), session);
    self->settings = sx_settings_new();
    self->copying = sx_export_job_queue_new(sx_clipboard_take_figure, session);

    gtk_widget_init_template(GTK_WIDGET(self));
    add_actions(self);
    adw_bin_set_child(self->presets, sx_preset_button_new(session));
    adw_bin_set_child(self->model, sx_model_panel_new(session));
    adw_bin_set_child(self->plane, sx_plane_view_new(session));
    adw_bin_set_child(self->findings, sx_side_panel_new(session));
    self->sliders = sx_floating_sliders_new(session);
    gtk_overlay_add_overlay(self->stage, self->sliders);
    adw_bin_set_child(self->notices, sx_recovery_banner_new(session, self->controller));
    sx_toaster_attach(self->toasts, session);
    add_panes(self);
    sync_settings(self, FALSE);
    if (self->settings)
        sx_settings_bind_recent_menu(self->settings, self->recent_menu);
    gtk_menu_button_set_popover(self->gallery_button, sx_gallery_popover_new());
    gtk_menu_button_set_popover(self->layers_button, sx_layers_popover_new(session));

    g_signal_connect_swapped(session, "notify::text", G_CALLBACK(update_title), self);
    g_signal_connect_swapped(session, "notify::modified", G_CALLBACK(update_title), self);
    g_signal_connect_swapped(session, "notify::system", G_CALLBACK(update_actions), self);
    g_signal_connect_swapped(session, "notify::can-undo", G_CALLBACK(update_actions), self);
    g_signal_connect_swapped(session, "notify::can-redo", G_CALLBACK(update_actions), self);
    g_signal_connect_swapped(self->controller, "changed", G_CALLBACK(update_title), self);
    g_signal_connect_swapped(self->controller, "opened", G_CALLBACK(on_opened), self);
    g_signal_connect(self, "notify::fullscreened", G_CALLBACK(on_fullscreened), NULL);
    update_title(self);
    update_actions(self);
}

SxWindow *
sx_window_new(GtkApplication *application)
{
    return g_object_new(SX_TYPE_WINDOW, "application", application, NULL);
}

SxSession *
sx_window_get_session(SxWindow *self)
{
    return self->session;
}

SxFileController *
sx_window_get_file_controller(SxWindow *self)
{
    return self->controller;
}
