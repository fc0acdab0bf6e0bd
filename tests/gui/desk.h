/* A fixture with the real application and one of its windows. */
#pragma once

#include "app/views/plot-widget.h"
#include "app/window.h"
#include "gui/gui.h"

typedef struct {
    GtkWidget *window; /* NULL once it is finalised */
    SxSession *session;
    SxFileController *controller;
    SxPlotWidget *plane;
    char *folder; /* empty, and removed afterwards with its files */
} SxDesk;

typedef void (*SxDeskTest)(SxDesk *desk, gconstpointer unused);

/* The test starts on the gallery's first model, fully drawn. Afterwards the window and its
 * session must be finalised. */
void sx_desk_add_test(const char *path, SxDeskTest test);

/* Instead of g_test_run(). */
int sx_desk_run_tests(void);

/* Waits until the plane shows the whole portrait of the present text. */
const SxRaster *sx_desk_settle(SxDesk *self);

/* Where the point lies in the settled plane's plot. */
SxPoint sx_desk_place(SxDesk *self, double x, double y);

/* Waits for a dialog over @parent. */
GtkWidget *sx_desk_wait_for_dialog(GtkWidget *parent);

/* Puts the path of @name in the desk's folder into the file chooser over @parent, accepts it,
 * and returns the file's contents once it is there. */
char *sx_desk_save_in_chooser(SxDesk *self, GtkWidget *parent, const char *name);

/* Waits for a dialog that says @heading, clicks @button, and waits for it to go. */
void sx_desk_answer(SxDesk *self, const char *heading, const char *button);

/* Writes a file in the desk's folder. */
GFile *sx_desk_write(SxDesk *self, const char *name, const char *text);

/* Destroys the window and waits for it and its session to be finalised; and opens another. */
void sx_desk_close(SxDesk *self);
void sx_desk_open(SxDesk *self);
