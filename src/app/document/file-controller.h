/* Opens documents into a session and saves them, asking before any work is lost.
 *
 * Signals:
 *   changed (): the document has been opened, saved or reloaded
 *   opened (): the session has been given another document
 *   recovered (): that was the one from sx_file_controller_recover()
 */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_FILE_CONTROLLER (sx_file_controller_get_type())
G_DECLARE_FINAL_TYPE(SxFileController, sx_file_controller, SX, FILE_CONTROLLER, GObject)

/* @window, which is the parent of its dialogs, owns it. */
SxFileController *sx_file_controller_new(GtkWindow *window, SxSession *session);

/* If these fail they say why, keep the present document and return FALSE. */
gboolean sx_file_controller_open_file(SxFileController *self, GFile *file);
gboolean sx_file_controller_open_gallery(SxFileController *self, const char *name);

void sx_file_controller_open_new(SxFileController *self);
void sx_file_controller_choose_and_open(SxFileController *self);

void sx_file_controller_save(SxFileController *self);
void sx_file_controller_save_as(SxFileController *self);
gboolean sx_file_controller_save_to(SxFileController *self, GFile *file);

/* Opens @text as unsaved work on @file, which may be NULL. */
void sx_file_controller_recover(SxFileController *self, const char *text, GFile *file);

typedef enum {
    SX_DISK_SAME, /* as it was opened or last saved, or there is no file */
    SX_DISK_CHANGED,
    SX_DISK_GONE,
} SxDiskState;

SxDiskState sx_file_controller_check_disk(SxFileController *self);

/* Takes the file's present text, as a step that can be undone. Needs a file. */
void sx_file_controller_reload(SxFileController *self);

/* Asks about the unsaved work, and destroys the window once that is saved or given up. */
void sx_file_controller_ask_to_close(SxFileController *self);

/* The document's file and its name; NULL if it has none. */
GFile *sx_file_controller_get_file(SxFileController *self);
char *sx_file_controller_dup_file_name(SxFileController *self);

/* The document's own title, or else the name of where it came from. */
char *sx_file_controller_dup_title(SxFileController *self);

/* Whether the document was begun in the window, and never saved. */
gboolean sx_file_controller_is_new(SxFileController *self);
