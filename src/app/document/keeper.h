/* Opens documents into a session and saves them, asking before any work is lost.
 *
 * Signals:
 *   changed (): the document has been opened, saved or reloaded
 *   opened (): the session has been given another document
 *   recovered (): that was the one from sx_keeper_recover()
 */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_KEEPER (sx_keeper_get_type())
G_DECLARE_FINAL_TYPE(SxKeeper, sx_keeper, SX, KEEPER, GObject)

/* @window, which is the parent of its dialogs, owns it. */
SxKeeper *sx_keeper_new(GtkWindow *window, SxSession *session);

/* If these fail they say why, keep the present document and return FALSE. */
gboolean sx_keeper_open_file(SxKeeper *self, GFile *file);
gboolean sx_keeper_open_gallery(SxKeeper *self, const char *name);

void sx_keeper_open_new(SxKeeper *self);
void sx_keeper_choose_and_open(SxKeeper *self);

void sx_keeper_save(SxKeeper *self);
void sx_keeper_save_as(SxKeeper *self);
gboolean sx_keeper_save_to(SxKeeper *self, GFile *file);

/* Opens @text as unsaved work on @file, which may be NULL. */
void sx_keeper_recover(SxKeeper *self, const char *text, GFile *file);

typedef enum {
    SX_DISK_SAME, /* as it was opened or last saved, or there is no file */
    SX_DISK_CHANGED,
    SX_DISK_GONE,
} SxDiskState;

SxDiskState sx_keeper_check_disk(SxKeeper *self);

/* Takes the file's present text, as a step that can be undone. Needs a file. */
void sx_keeper_reload(SxKeeper *self);

/* Asks about the unsaved work, and destroys the window once that is saved or given up. */
void sx_keeper_ask_to_close(SxKeeper *self);

/* The document's file and its name; NULL if it has none. */
GFile *sx_keeper_get_file(SxKeeper *self);
char *sx_keeper_dup_file_name(SxKeeper *self);

/* The document's own title, or else the name of where it came from. */
char *sx_keeper_dup_title(SxKeeper *self);

/* Whether the document was begun in the window, and never saved. */
gboolean sx_keeper_is_new(SxKeeper *self);
