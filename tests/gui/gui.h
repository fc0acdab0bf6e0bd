/* What the tests of widgets share. They wait for conditions and never for a time, and act
 * through the X server, as a user does. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

/* Instead of g_test_init(): also starts the toolkit, without animations. */
void sx_gui_init(int *argc, char ***argv);

/* Runs the main loop until @condition holds; the test fails if it never does. */
#define sx_gui_wait_until(condition)                                                               \
    for (gint64 sx_began = g_get_monotonic_time(); !(condition);)                                  \
    sx_gui_iterate(sx_began, G_STRLOC ": " #condition)

void sx_gui_iterate(gint64 began, const char *awaited);

/* A session on a gallery model, or else on @name_or_text itself, with its whole portrait. */
SxSession *sx_gui_session_new(const char *name_or_text);

/* Drops the caller's reference, or destroys a window, and waits for it to be finalised. */
void sx_gui_assert_finalizes(gpointer object);

/* Shows @child in a window of its own and waits until it is drawn. */
GtkWindow *sx_gui_show(GtkWidget *child, int width, int height);

/* Waits until @widget is on screen and laid out. */
void sx_gui_wait_for_frame(GtkWidget *widget);

/* These search the mapped widgets from @root down, and give NULL if there is none. */
GtkWidget *sx_gui_find_id(GtkWidget *root, const char *id);
GtkWidget *sx_gui_find_type(GtkWidget *root, GType type, guint skipped);
GtkWidget *sx_gui_find_label(GtkWidget *root, const char *part_of_text);

/* A mapped window that is transient for @parent, or NULL. */
GtkWindow *sx_gui_find_dialog(GtkWindow *parent);

/* Runs xdotool with these arguments, split as by a shell, and handles the events that it made. */
void sx_gui_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Places are in the widget's own coordinates. */
void sx_gui_move(GtkWidget *widget, double x, double y);
void sx_gui_click_at(GtkWidget *widget, double x, double y);
void sx_gui_click(GtkWidget *widget);
void sx_gui_drag(GtkWidget *widget, double x, double y, double to_x, double to_y);

/* Sends xdotool's key names, such as "ctrl+z Return", or text, to @widget's window. */
void sx_gui_press(GtkWidget *widget, const char *keys);
void sx_gui_type(GtkWidget *widget, const char *text);
