/* Opens documents into a session and saves them, asking before any work is lost.
 *
 * Signals:
 *   changed (): the document has another file or name
 *   opened (): the session has been given another document
 */
#pragma once

#include "app/session.h"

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

/* Whether there are changes to a file of the user's, or typed ones to any document. Playing
 * with a gallery model is not work that closing would lose. */
gboolean sx_keeper_has_unsaved_work(SxKeeper *self);

/* Asks about the unsaved work, and destroys the window once that is saved or given up. */
void sx_keeper_ask_to_close(SxKeeper *self);

/* The name of the document's file; NULL if it has none. */
char *sx_keeper_dup_file_name(SxKeeper *self);

/* Whether the document was begun in the window, and never saved. */
gboolean sx_keeper_is_new(SxKeeper *self);
