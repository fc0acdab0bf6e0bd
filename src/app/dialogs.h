/* The file choosers and the message that many parts of the window share. */
#pragma once

#include "app/compat/file-chooser.h"

void sx_dialogs_choose_table(GtkWindow *parent, const char *title, SxFileChosen chosen,
                             GObject *owner);
void sx_dialogs_choose_document(GtkWindow *parent, const char *title, SxFileChosen chosen,
                                GObject *owner);
void sx_dialogs_choose_destination(GtkWindow *parent, const char *title, const char *suggested_name,
                                   SxFileChosen chosen, GObject *owner);

void sx_dialogs_show_failure(GtkWindow *parent, const char *heading, const char *cause);
