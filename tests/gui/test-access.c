/* What someone who has no pointer, or no sight of the screen, relies on. */
#include "app/widgets/slider.h"
#include "gui/desk.h"

static const char *const models[] = {"rosenzweig-macarthur", "leslie-gower-noise",
                                     "seasonal-mortality", "lorenz"};

static gboolean
is_control(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_ENTRY(widget) ||
           GTK_IS_DROP_DOWN(widget) || GTK_IS_RANGE(widget) || GTK_IS_EXPANDER(widget) ||
           SX_IS_SLIDER(widget) || SX_IS_PLOT_WIDGET(widget);
}

static void
gather_controls(GtkWidget *widget, GPtrArray *controls)
{
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget) ||
        GTK_IS_SCROLLBAR(widget) || GTK_IS_WINDOW_CONTROLS(widget))
        return;
    if (GTK_IS_EXPANDER(widget))
        gtk_expander_set_expanded(GTK_EXPANDER(widget), TRUE);
    if (is_control(widget))
        g_ptr_array_add(controls, widget);
    if (is_control(widget) && !GTK_IS_EXPANDER(widget))
        return;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gather_controls(child, controls);
}

/* The first pass opens the expanders. */
static GPtrArray *
open_model(SxDesk *desk, const char *name)
{
    GPtrArray *controls = g_ptr_array_new();

    sx_file_controller_open_gallery(desk->controller, name);
    for (int pass = 0; pass < 2; pass++) {
        sx_desk_settle(desk);
        g_ptr_array_set_size(controls, 0);
        gather_controls(desk->window, controls);
    }
    g_assert_cmpuint(controls->len, >, 30);
    return controls;
}

static void
show_error(GtkWidget *control, const char *model, const char *fault)
{
    g_test_fail_printf("In %s, a %s in a %s %s", model, G_OBJECT_TYPE_NAME(control),
                       G_OBJECT_TYPE_NAME(gtk_widget_get_parent(control)), fault);
    g_test_message("%s, tooltip %s", G_OBJECT_TYPE_NAME(control),
                   gtk_widget_get_tooltip_text(control));
}

/* GTK takes a name from any of these. */
static gboolean
has_name(GtkWidget *control)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(control);

    return gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
           gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
           gtk_widget_get_tooltip_text(control) || sx_gui_find_type(control, GTK_TYPE_LABEL, 0);
}

static void
test_names(SxDesk *desk, gconstpointer unused)
{
    for (guint k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(GPtrArray) controls = open_model(desk, models[k]);

        for (guint i = 0; i < controls->len; i++) {
            if (!has_name(controls->pdata[i]))
                show_error(controls->pdata[i], models[k], "has no name");
        }
    }
}

static void
test_keyboard_leaves_the_plane(SxDesk *desk, gconstpointer unused)
{
    gtk_widget_grab_focus(GTK_WIDGET(desk->plane));
    g_signal_emit_by_name(desk->window, "move-focus", GTK_DIR_TAB_BACKWARD);
    g_assert_false(gtk_widget_is_focus(GTK_WIDGET(desk->plane)));

    double before = sx_session_get_document(desk->session)->model.parameters[0].value;
    sx_gui_press(desk->window, "ctrl+p Right");
    g_assert_cmpfloat(sx_session_get_document(desk->session)->model.parameters[0].value, >, before);
}

static void
test_typing_replaces_an_offered_start(SxDesk *desk, gconstpointer unused)
{
    guint count = sx_session_get_document(desk->session)->study.n_starts;
    GtkWidget *tools = sx_gui_find_type(desk->window, g_type_from_name("SxOrbitTools"), 0);

    sx_gui_click(gtk_widget_get_first_child(tools));
    sx_gui_wait_until(sx_gui_find_label(tools, "Add Orbit"));
    sx_gui_wait_for_frame(sx_gui_find_label(tools, "Add Orbit"));
    sx_gui_xdotool("key 2 Return");
    sx_gui_wait_until(sx_session_get_document(desk->session)->study.n_starts > count);
    g_assert_cmpfloat(sx_session_get_document(desk->session)->study.starts[count].state[0], ==, 2);
}

static void
test_tab_reaches_every_control(SxDesk *desk, gconstpointer unused)
{
    for (guint k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(GPtrArray) missed = open_model(desk, models[k]);

        for (guint presses = 3 * missed->len; presses > 0; presses--) {
            g_signal_emit_by_name(desk->window, "move-focus", GTK_DIR_TAB_FORWARD);
            for (GtkWidget *focus = gtk_root_get_focus(GTK_ROOT(desk->window)); focus;
                 focus = gtk_widget_get_parent(focus))
                g_ptr_array_remove_fast(missed, focus);
        }
        for (guint i = 0; i < missed->len; i++)
            show_error(missed->pdata[i], models[k], "is out of the keyboard's reach");
    }
}

static void
test_shortcuts_window(SxDesk *desk, gconstpointer unused)
{
    sx_gui_press(desk->window, "ctrl+question");

    GtkWidget *dialog = sx_desk_wait_for_dialog(desk->window);
    g_assert_nonnull(strstr(G_OBJECT_TYPE_NAME(dialog), "Shortcuts"));
    sx_gui_wait_until(sx_gui_find_label(dialog, "Undo"));
    g_object_add_weak_pointer(G_OBJECT(dialog), (gpointer *)&dialog);
    sx_gui_press(dialog, "Escape");
    sx_gui_wait_until(!dialog);
}

int
main(int argc, char **argv)
{
    /* Without a backend, GTK does not keep the names. */
    g_setenv("GTK_A11Y", "test", TRUE);
    sx_gui_init(&argc, &argv);
    sx_desk_add_test("/access/names", test_names);
    sx_desk_add_test("/access/tab-reaches-every-control", test_tab_reaches_every_control);
    sx_desk_add_test("/access/shortcuts-window", test_shortcuts_window);
    sx_desk_add_test("/access/keyboard-leaves-the-plane", test_keyboard_leaves_the_plane);
    sx_desk_add_test("/access/typing-replaces-an-offered-start",
                     test_typing_replaces_an_offered_start);
    return sx_desk_run_tests();
}
