/* The file choosers and message dialogs, whose API later GTK versions replace. */
#pragma once

#include <adwaita.h>

/* Not called if the user cancels, or if @owner is gone by then. */
typedef void (*SxFileChosen)(GObject *owner, GFile *file);

void sx_dialogs_choose_table(GtkWindow *parent, const char *title, SxFileChosen chosen,
                             GObject *owner);
void sx_dialogs_choose_document(GtkWindow *parent, const char *title, SxFileChosen chosen,
                                GObject *owner);
void sx_dialogs_choose_destination(GtkWindow *parent, const char *title, const char *suggested_name,
                                   SxFileChosen chosen, GObject *owner);

/* The dialog is destroyed with its parent, and has no responses yet. */
AdwMessageDialog *sx_dialogs_message_new(GtkWindow *parent, const char *heading, const char *body);
void sx_dialogs_show_failure(GtkWindow *parent, const char *heading, const char *cause);
