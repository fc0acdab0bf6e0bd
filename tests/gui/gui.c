#include "gui/gui.h"

#include "lang/gallery.h"

#include <gdk/x11/gdkx.h>
#include <math.h>

/* Only a failing test waits this long. */
#define PATIENCE (60 * G_TIME_SPAN_SECOND)
/* For conditions that change without waking the main loop. */
#define POLL_INTERVAL_MS 10
#define DRAG_STEPS 4

void
sx_gui_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, NULL);

    g_autofree char *state = g_test_build_filename(G_TEST_BUILT, "state", NULL);
    g_setenv("XDG_STATE_HOME", state, TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    g_setenv("GSETTINGS_SCHEMA_DIR", SX_SCHEMA_DIR, TRUE);
    adw_init();
    /* With no time for a double click, a test's quick clicks stay single ones. */
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                 FALSE, "gtk-recent-files-enabled", FALSE, "gtk-double-click-time", 0, NULL);
}

static gboolean
keep_polling(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

void
sx_gui_iterate(gint64 began, const char *awaited)
{
    if (g_get_monotonic_time() - began > PATIENCE)
        g_error("waited in vain at %s", awaited);

    guint poll = g_timeout_add(POLL_INTERVAL_MS, keep_polling, NULL);
    g_main_context_iteration(NULL, TRUE);
    g_source_remove(poll);
}

SxSession *
sx_gui_session_new(const char *name_or_text)
{
    g_autofree char *model = sx_gallery_read(name_or_text);
    SxSession *session = sx_session_new();

    sx_session_load(session, model ? model : name_or_text);
    sx_gui_wait_until(!sx_session_is_busy(session));
    return session;
}

void
sx_gui_assert_finalizes(gpointer object)
{
    g_object_add_weak_pointer(object, &object);
    if (GTK_IS_WINDOW(object))
        gtk_window_destroy(object);
    else
        g_object_unref(object);
    sx_gui_wait_until(!object);
}

GtkWindow *
sx_gui_show(GtkWidget *child, int width, int height)
{
    GtkWindow *window = GTK_WINDOW(gtk_window_new());

    gtk_window_set_child(window, child);
    gtk_window_set_default_size(window, width, height);
    gtk_window_present(window);
    sx_gui_wait_for_frame(child);
    return window;
}

static gboolean
set_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
    return G_SOURCE_REMOVE;
}

void
sx_gui_wait_for_frame(GtkWidget *widget)
{
    gboolean painted = FALSE;

    sx_gui_wait_until(gtk_widget_get_mapped(widget) && gtk_widget_get_width(widget) > 0);
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(widget));
    gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag), &painted);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    sx_gui_wait_until(painted || !gtk_widget_get_mapped(widget));
    g_signal_handler_disconnect(clock, handler);
}

typedef gboolean (*Matches)(GtkWidget *widget, gconstpointer wanted);

static GtkWidget *
find(GtkWidget *widget, Matches matches, gconstpointer wanted, guint *skipped)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    if (matches(widget, wanted) && (*skipped)-- == 0)
        return widget;

    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, matches, wanted, skipped);
    return found;
}

static gboolean
has_id(GtkWidget *widget, gconstpointer id)
{
    return g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), id) == 0;
}

static gboolean
has_type(GtkWidget *widget, gconstpointer type)
{
    return g_type_is_a(G_OBJECT_TYPE(widget), *(const GType *)type);
}

static gboolean
has_text(GtkWidget *widget, gconstpointer text)
{
    return GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text);
}

GtkWidget *
sx_gui_find_id(GtkWidget *root, const char *id)
{
    return find(root, has_id, id, &(guint){0});
}

GtkWidget *
sx_gui_find_type(GtkWidget *root, GType type, guint skipped)
{
    return find(root, has_type, &type, &skipped);
}

GtkWidget *
sx_gui_find_label(GtkWidget *root, const char *part_of_text)
{
    return find(root, has_text, part_of_text, &(guint){0});
}

GtkWindow *
sx_gui_find_dialog(GtkWindow *parent)
{
    GListModel *windows = gtk_window_get_toplevels();

    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        if (gtk_window_get_transient_for(window) == parent &&
            gtk_widget_get_mapped(GTK_WIDGET(window)))
            return window;
    }
    return NULL;
}

void
sx_gui_xdotool(const char *format, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;
    int status;

    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *command = g_strconcat("xdotool ", words, NULL);
    gdk_display_sync(gdk_display_get_default());
    if (g_spawn_command_line_sync(command, NULL, NULL, &status, &error))
        g_spawn_check_wait_status(status, &error);
    g_assert_no_error(error);

    /* Events come before idle work, unless a frame that has begun holds them back. The first round
     * sees that frame out. */
    gdk_display_sync(gdk_display_get_default());
    for (int round = 0; round < 2; round++) {
        gboolean handled = FALSE;

        g_idle_add_full(GDK_PRIORITY_REDRAW, set_flag, &handled, NULL);
        sx_gui_wait_until(handled);
    }
}

/* GTK has deprecated all of its X11 calls, and xdotool needs this one. */
static gulong
get_xid(GtkNative *native)
{
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    return gdk_x11_surface_get_xid(gtk_native_get_surface(native));
    G_GNUC_END_IGNORE_DEPRECATIONS
}

void
sx_gui_move(GtkWidget *widget, double x, double y)
{
    double margin_x;
    double margin_y;
    graphene_point_t at;

    sx_gui_wait_for_frame(widget);

    GtkNative *native = gtk_widget_get_native(widget);
    gtk_native_get_surface_transform(native, &margin_x, &margin_y);
    g_assert_true(gtk_widget_compute_point(widget, GTK_WIDGET(native),
                                           &GRAPHENE_POINT_INIT((float)x, (float)y), &at));
    sx_gui_xdotool("mousemove --window %lu -- %ld %ld", get_xid(native), lround(at.x + margin_x),
                   lround(at.y + margin_y));
    /* Motion is held back until a frame begins, and one may be under way. */
    sx_gui_wait_for_frame(widget);
    sx_gui_wait_for_frame(widget);
}

void
sx_gui_click_at(GtkWidget *widget, double x, double y)
{
    sx_gui_move(widget, x, y);
    sx_gui_xdotool("click --delay 0 1");
}

void
sx_gui_click(GtkWidget *widget)
{
    sx_gui_wait_for_frame(widget);
    sx_gui_click_at(widget, gtk_widget_get_width(widget) / 2.0,
                    gtk_widget_get_height(widget) / 2.0);
}

void
sx_gui_drag(GtkWidget *widget, double x, double y, double to_x, double to_y)
{
    sx_gui_move(widget, x, y);
    sx_gui_xdotool("mousedown 1");
    for (int step = 1; step <= DRAG_STEPS; step++)
        sx_gui_move(widget, x + (to_x - x) * step / DRAG_STEPS, y + (to_y - y) * step / DRAG_STEPS);
    sx_gui_xdotool("mouseup 1");
}

/* There is no window manager to do it. */
static void
focus_window(GtkWidget *widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);

    sx_gui_wait_for_frame(GTK_WIDGET(root));
    sx_gui_xdotool("windowfocus %lu", get_xid(GTK_NATIVE(root)));
}

void
sx_gui_press(GtkWidget *widget, const char *keys)
{
    focus_window(widget);
    sx_gui_xdotool("key %s", keys);
}

void
sx_gui_type(GtkWidget *widget, const char *text)
{
    g_autofree char *quoted = g_shell_quote(text);

    focus_window(widget);
    sx_gui_xdotool("type --delay 1 -- %s", quoted);
}
